//! Finds a header that says where the data is: by its words, or by standing beside row names.
//!
//! Any other header leaves the columns as they are, and is told from data by the builder.

use treerank::Layout;

use super::cells::{Cells, Record};
use super::headings::{Role, heads_row_names, is_root_mark, known_pair, paired_stem, role, roles};
use super::sample::{Body, Kind, Sample};
use crate::failure::Result;
use crate::read::expected::Expected;
use crate::read::text::{MAX_TITLE_LINES, Text};

#[derive(Clone)]
pub(in crate::read) struct Header {
    /// The records that it takes, with the titles above it.
    pub(in crate::read) records: usize,
    /// A heading for each column, which is empty above row names.
    pub(in crate::read) headings: Vec<String>,
    /// How many columns on the left hold row names.
    pub(in crate::read) row_names: usize,
}

impl Header {
    pub(in crate::read) fn find(sample: &Sample, expected: &Expected) -> Option<Header> {
        if expected.header == Some(false) {
            return None;
        }
        let top = &sample.records[..sample.records.len().min(MAX_TITLE_LINES + 1)];
        let width = sample.width();
        let has_words = |record: &Record| {
            // A number is a heading only if no column has that number.
            let is_asked_for = |cell: &str| {
                !cell.parse().is_ok_and(|number| (1..=width).contains(&number))
                    && !cell.is_empty()
                    && expected.columns.iter().any(|column| column.eq_ignore_ascii_case(cell))
            };
            known_pair(record.cells()).is_some() || record.cells().any(is_asked_for)
        };
        if let Some(index) = top.iter().position(has_words) {
            let is_title = |record: &Record| {
                let is_name = |cell: &str| {
                    top[index..].iter().flat_map(|row| row.cells().take(2)).any(|name| name == cell)
                };
                stands_apart(record, &top[index]) || !record.filled_cells().take(2).any(is_name)
            };
            return top[..index].iter().all(is_title).then(|| Header::at(sample, index, expected));
        }
        let is_title = |record: &Record| Kind::of(record.cell(0)) == Kind::Word;
        let titles = top.iter().take_while(|record| is_title(record)).count();
        (0..top.len().min(titles + 1))
            .filter(|&index| top[..index].iter().all(|title| stands_apart(title, &top[index])))
            .map(|index| Header::at(sample, index, expected))
            .find(|header| header.is_evident(sample.body(header.records), expected))
    }

    /// Record `index` as a header.
    pub(in crate::read) fn at(sample: &Sample, index: usize, expected: &Expected) -> Header {
        let (record, body) = (&sample.records[index], sample.body(index + 1));
        let mut headings: Vec<_> =
            record.cells().take(record.width().max(1)).map(String::from).collect();
        if lacks_first_heading(record, body, expected) {
            headings.insert(0, String::new());
        }
        let unheaded = headings.iter().take_while(|heading| heads_row_names(heading)).count();
        let is_edge_number = |at: usize| {
            headings.len() > at + 2
                && Kind::of(&headings[at]) == Kind::Word
                && (is_word_pair(&headings[at + 1], &headings[at + 2])
                    || headings[at + 1..at + 3] == ["0", "1"])
                && body.has_row_numbers(at)
                && (role(&headings[at]) == Some(Role::Id) || body.rows.len() > 2 && body.counts(at))
        };
        let row_names = unheaded + usize::from(is_edge_number(unheaded));
        Header { records: index + 1, row_names: row_names.min(headings.len() - 1), headings }
    }

    /// Record `index` as a header with no row names below it.
    pub(in crate::read) fn plain(sample: &Sample, index: usize) -> Header {
        let headings = sample.records[index].cells().map(String::from).collect();
        Header { records: index + 1, headings, row_names: 0 }
    }

    /// Whether headings that name no known pair still cannot be a row of data.
    fn is_evident(&self, body: Body, expected: &Expected) -> bool {
        let headings = &self.headings[self.row_names..];
        let is_in = |column: usize, word: &str| body.column(column).any(|cell| cell == word);
        let is_word = |heading: &String| Kind::of(heading) == Kind::Word && !is_root_mark(heading);
        let are_words = headings.iter().all(|heading| {
            is_word(heading) && !is_in(0, heading) && !is_in(1, heading) || heading.is_empty()
        });
        // pandas numbers the columns that have no names.
        let are_numbered = |first: usize| {
            headings.iter().zip(first..).all(|(heading, number)| heading.parse() == Ok(number))
        };
        let has_parent = roles(headings.iter().map(String::as_str))
            .iter()
            .any(|role| matches!(role, Some(Role::Parent | Role::Superior)));
        match (self.row_names, headings) {
            _ if body.rows.is_empty() => false,
            (0, _) => {
                are_words
                    && (has_parent || has_parents_second(body, 0))
                    && headings.len() == body.width()
                    && (body.is_complete || body.kind(0) == Some(Kind::Whole))
                    && (0..headings.len().min(8)).any(|column| body.is_distinct(column))
                    && headings.len() > 1
            }
            (1, [_]) if expected.shape.layout() != Layout::Parents => body.is_distinct(0),
            // With no header, `,x` says that x is a root, so the rows below must rule that out.
            (1, [x]) => {
                let is_path = body.counts_from(1, 1);
                body.is_distinct(0)
                    && body.rows.iter().all(|row| row.filled_cells().count() <= 2)
                    && (x == "0" || !is_in(0, x))
                    && (has_parent
                        || Some(Kind::of(x)) != body.kind(0)
                        || is_in(1, x)
                        || body.names(1).count() < body.rows.len()
                        || !body.is_complete && body.counts_from(0, 0) && !is_path)
            }
            (row_names, _) => {
                let is_like_first = body.kind(0) == body.kind(row_names);
                let has_third_name = body.kind(row_names) == body.kind(row_names + 1);
                body.column(0).all(|cell| !cell.is_empty())
                    && (are_words || are_numbered(0) || are_numbered(1))
                    && (body.kind(0) == Some(Kind::Whole)
                        || !is_like_first
                        || has_parent
                        || has_third_name && body.rows.len() > 1)
            }
        }
    }

    /// Passes the titles and the header.
    pub(in crate::read) fn skip(&self, text: &mut Text, cells: &mut Cells) -> Result<()> {
        (0..self.records).try_for_each(|_| cells.next(text, &mut Record::default()).map(drop))
    }
}

/// Whether the column `first` has each name once, and the next one marks a root.
pub(super) fn has_parents_second(body: Body, first: usize) -> bool {
    let has_mark = |column| body.column(column).any(is_root_mark);
    // An empty cell could also leave a vertex alone, but then no child would come twice.
    let has_gap =
        body.column(first + 1).any(str::is_empty) && (first > 0 || body.has_repeats(first + 1));
    let has_name = body.names(first + 1).any(|name| body.column(first).any(|other| other == name));
    body.is_distinct(first) && !has_mark(first) && (has_mark(first + 1) || has_gap) && has_name
}

/// Whether two headings are words that go together, such as `u` and `v`.
pub(super) fn is_word_pair(first: &str, second: &str) -> bool {
    Kind::of(first) == Kind::Word && paired_stem(first, second).is_some()
}

fn stands_apart(title: &Record, header: &Record) -> bool {
    title.filled_cells().count() != header.filled_cells().count() || header.follows_blank
}

/// Whether the rows start with row names that have no heading, as R's `write.table` leaves them,
/// rather than ending with a column that has none.
fn lacks_first_heading(header: &Record, body: Body, expected: &Expected) -> bool {
    let is_shorter = |row: &Record| row.len() == header.len() + 1;
    let are_words = header.cells().all(|cell| !cell.is_empty() && Kind::of(cell) == Kind::Word);
    if body.rows.is_empty()
        || !body.rows.iter().all(is_shorter)
        || !body.is_distinct(0)
        || !(are_words || header.counts_from(0) && body.counts_from(0, 0))
    {
        return false;
    }
    let is_quoted = header.quoted_cells > 0 && body.rows[0].quoted_cells > 0;
    let is_numbered = body.has_row_numbers(0) && (is_quoted || body.counts(0));
    if header.len() == 1 {
        let is_parent = matches!(role(header.cell(0)), Some(Role::Parent | Role::Superior));
        return is_parent || header.cell(0) == "x" && (is_quoted || is_numbered);
    }
    let [a, b] = known_pair(header.cells()).unwrap_or([0, 1]);
    let (plain, shifted) = (body.fit([a, b], expected), body.fit([a + 1, b + 1], expected));
    // R quotes row names even where they are numbers, and quotes no other numbers.
    let is_quoted_as_in_r =
        is_quoted && is_numbered && body.rows.iter().any(|row| row.quoted_cells != 2);
    is_quoted_as_in_r && (body.rows[0].quoted_cells == 1 || shifted.is_valid() || !plain.is_valid())
        || !are_words && header.len() > 2
        || !plain.is_valid() && shifted.is_valid() && (is_numbered || is_quoted)
}
