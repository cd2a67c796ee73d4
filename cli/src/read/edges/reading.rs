//! Takes an edge list through the steps of a table, as far as its first object.

use super::first_lines::FirstRows;
use super::rows::{Id, Link, Row, Rows, ids};
use crate::failure::{Result, refused, require};
use crate::labels::{plain_number, whole_part};
use crate::limits::filled;
use crate::read::expected::{Dialect, Expected};
use crate::read::numbers::is_missing;
use crate::read::table::cells::{BLANKS, Cells};
use crate::read::table::columns::{Basis, Columns, describe};
use crate::read::table::delimiter;
use crate::read::table::header::Header;
use crate::read::table::headings::{Role, is_root_mark, role};
use crate::read::table::left_out::Account;
use crate::read::table::sample::{Kind, Sample};
use crate::read::text::Text;
use crate::warnings::Warnings;

/// An edge list, read as far as its first object.
pub(super) struct Reading {
    pub(super) first: FirstRows,
    /// The columns, in words.
    pub(super) source: String,
    /// The cells in a row.
    pub(super) width: usize,
}

impl Reading {
    pub(super) fn new(text: &mut Text, expected: &Expected) -> Result<Reading> {
        let delimiters = delimiter::candidates(text, expected)?;
        let failure = match text.trying(|text| Reading::with(delimiters[0], false, text, expected))
        {
            Ok(reading) => return Ok(reading),
            // With another delimiter, a forest or a graph would pass as lone names.
            Err(failure) if expected.roots != Some(1) || text.warnings.has_failed() => {
                return Err(failure);
            }
            Err(failure) => failure,
        };
        let read = |&delimiter: &u8| {
            text.trying(|text| Reading::with(delimiter, true, text, expected)).ok()
        };
        delimiters[1..].iter().find_map(read).ok_or(failure)
    }

    fn with(
        delimiter: u8,
        is_fallback: bool,
        text: &mut Text,
        expected: &Expected,
    ) -> Result<Reading> {
        let mut cells = Cells::new(delimiter, expected.comments);
        let sample = Sample::of(text, &mut cells);
        let mut header = Header::find(&sample, expected);
        let columns = Columns::choose(&sample, header.as_ref(), expected)?;
        header.as_ref().map_or(Ok(()), |header| header.skip(text, &mut cells))?;
        let start = header.as_ref().map_or(0, |header| header.records);

        let mut table = Rows::new(cells, columns, expected.dialect);
        let heading =
            |column| header.as_ref().and_then(|header| header.headings.get(column).cloned());
        table.header = start.checked_sub(1).map(|index| sample.records[index].clone());
        let mut first = FirstRows::read(table, text, expected)?;
        let mut doubtful_vertex = None;
        if expected.dialect == Dialect::Any {
            let is_vertex_table = !expected.is_graph
                && columns.child < columns.parent
                && heading(columns.child).is_none_or(|word| role(&word) != Some(Role::Child));
            doubtful_vertex = mark_roots(&mut first, is_vertex_table, expected)?;
            merge_spellings(&mut first, expected)?;
        }
        let found = first.find_object(&sample.records[start..], header.as_ref(), expected);
        if is_fallback {
            require!(
                found.is_ok() && first.extent.edges > 1 && !has_delimiter_in_name(&first),
                "the delimiter is another"
            );
        }

        let line = first.rows.first().map_or(usize::MAX, |row| row.line);
        let above = sample.records.iter().take_while(|record| record.line < line).count();
        let above = if first.table.header.is_some() { start } else { above };
        if above != start {
            header = above.checked_sub(1).map(|index| Header::plain(&sample, index));
        }
        let body = sample.body(above);
        // `a,` reads as a lone vertex, but with the parents on the right it would be a root.
        let has_gap = |row: &&_| {
            columns.basis == Basis::Position
                && expected.shape.is_rooted()
                && first.is_gap(row)
                && body.is_distinct(columns.parent)
        };
        let doubtful_vertex = doubtful_vertex.map(|(line, id)| (line, first.table.name(id)));
        let account = Account {
            body,
            header: header.as_ref(),
            columns,
            delimiter,
            doubtful_header: first.doubtful_header.as_ref(),
            doubtful_vertex: doubtful_vertex
                .or_else(|| body.rows.iter().find(has_gap).map(|row| (row.line, ""))),
            zero_entry: first.table.zero_entry,
            expected,
        };
        // What would have been a warning may explain a failure.
        found.map_err(|failure| {
            match account.report(&Warnings::new(&[], |warning| Err(refused!("{warning}")))) {
                Ok(()) => failure,
                Err(doubt) => failure.with_hint(doubt),
            }
        })?;
        account.report(&text.warnings)?;
        let source = describe(columns.left_to_right(), header.as_ref());
        Ok(Reading { width: body.width(), first, source })
    }
}

fn has_delimiter_in_name(first: &FirstRows) -> bool {
    let is_blanks = first.table.cells.delimiter == BLANKS;
    let marks: &[char] = if is_blanks { &[',', ';'] } else { &[';', '\t'] };
    ids(&first.rows).any(|id| first.table.name(id).contains(marks))
}

/// In a column of parents, takes `NA`, `-1` and the like for no parent, unless they have rows of
/// their own. Returns a name that stays a vertex and may have been meant so too, with its line.
fn mark_roots(
    first: &mut FirstRows,
    is_vertex_table: bool,
    expected: &Expected,
) -> Result<Option<(usize, Id)>> {
    const MAX_MARKS: usize = 8;
    let basis = first.table.columns.basis;
    let is_negative = |name: &str| name.starts_with('-') && Kind::of(name) != Kind::Word;
    let is_minus_one = |name: &str| whole_part(name) == Some("-1");
    let names = || first.table.names.iter().zip(0..);
    let mut marks: Vec<Id> =
        names().filter(|(name, _)| is_root_mark(name)).map(|(_, id)| id).collect();
    // Among other negative numbers, one more is a name.
    if marks.iter().filter(|&&id| is_negative(first.table.name(id))).count() > 1 {
        let is_kept =
            |name| !is_negative(name) || is_minus_one(name) && basis == Basis::ParentHeading;
        marks.retain(|&id| is_kept(first.table.name(id)));
    }
    marks.truncate(MAX_MARKS);
    let first_use = |rows: &[Row], id: Id| {
        rows.iter().find(|row| row.link.ids().any(|other| other == id)).map(|row| (row.line, id))
    };
    if basis != Basis::ParentHeading && (basis != Basis::Option || expected.is_graph) {
        let is_meant = |&id: &Id| {
            basis == Basis::Option
                || expected.format.is_some()
                    && is_negative(first.table.name(id))
                    && first.rows.iter().all(|row| row.link.child() != id)
        };
        return Ok(marks
            .into_iter()
            .find(|id| !is_meant(id))
            .and_then(|id| first_use(&first.rows, id)));
    }

    let mut has_row = filled(first.table.names.len(), false)?;
    first.rows.iter().for_each(|row| has_row[row.link.child() as usize] = true);
    let zero = ["0", "0.0"]
        .into_iter()
        .filter_map(|name| Some(first.table.names.find(name)? as Id))
        .collect::<Vec<_>>();
    let has_no_zero = zero.iter().all(|&id| !has_row[id as usize]);
    marks.extend(zero.iter().filter(|_| expected.base == 1 && has_no_zero));
    marks.retain(|&id| !has_row[id as usize]);
    // A name with several children in a tree is its root, unless it is a usual word for no value.
    let first_group = first
        .rows
        .iter()
        .skip(1)
        .position(|row| row.follows_blank)
        .map_or(&first.rows[..], |end| &first.rows[..=end]);
    let could_mark = |id: Id| {
        expected.roots != Some(1) || ids(first_group).filter(|&other| other == id).count() <= 1
    };
    let (marks, roots): (Vec<_>, Vec<_>) = marks.into_iter().partition(|&id| {
        could_mark(id) || is_missing(first.table.name(id)) || is_minus_one(first.table.name(id))
    });

    // A parent that is unlike the children, such as 0 above 1, 2, 3, may be a mark of the file's own.
    let is_small = |name: &str| {
        whole_part(name).and_then(plain_number).is_some_and(|value| value <= 2 * has_row.len() + 16)
    };
    let first_names = || names().take(1000);
    let are_numbers =
        first_names().all(|(name, id)| !has_row[id as usize] || whole_part(name).is_some());
    let are_small = first_names().all(|(name, id)| !has_row[id as usize] || is_small(name));
    let is_unlike = |&(name, id): &(&str, Id)| {
        let is_zero = zero.contains(&id) && has_no_zero && is_vertex_table && !expected.has_base;
        let is_far = !is_small(name) && (are_small || whole_part(name).is_none());
        are_numbers && !marks.contains(&id) && (is_zero || is_far)
    };
    let unlike = names()
        .filter(|&(_, id)| !has_row[id as usize])
        .filter(is_unlike)
        .take(MAX_MARKS)
        .map(|(_, id)| id)
        .find(|&id| could_mark(id));
    let doubtful = roots
        .into_iter()
        .find(|id| is_vertex_table || !zero.contains(id))
        .or(unlike.filter(|_| marks.is_empty()));
    let doubtful = doubtful.and_then(|id| first_use(&first.rows, id));

    for row in &mut first.rows {
        if let Link::Edge { parent, child } = row.link
            && marks.contains(&parent)
        {
            row.link = Link::Root(child);
        }
    }
    first.table.root_marks = marks.iter().map(|&id| first.table.name(id).to_owned()).collect();
    Ok(doubtful)
}

/// Takes `2.0` for `2`, as a column with a gap in it is saved, unless that spoils the object.
fn merge_spellings(first: &mut FirstRows, expected: &Expected) -> Result<()> {
    let (names, mut plainest) = (&first.table.names, Vec::new());
    for (name, id) in names.iter().zip(0..).filter(|(name, _)| name.contains('.')) {
        if let Some(whole) = whole_part(name).and_then(|whole| names.find(whole)) {
            if plainest.is_empty() {
                plainest.try_reserve_exact(names.len())?;
                plainest.extend(0..names.len() as Id);
            }
            plainest[id] = whole as Id;
        }
    }
    if plainest.is_empty() {
        return Ok(());
    }
    let mut merged = Vec::new();
    merged.try_reserve_exact(first.rows.len())?;
    merged.extend(
        first.rows.iter().map(|&row| Row { link: row.link.map(|id| plainest[id as usize]), ..row }),
    );
    let is_valid_apart = first.extent(0, expected).is_ok();
    let apart = std::mem::replace(&mut first.rows, merged);
    if is_valid_apart && (expected.labels.is_some() || first.extent(0, expected).is_err()) {
        first.rows = apart;
    }
    Ok(())
}
