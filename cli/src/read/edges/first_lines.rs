//! Decides whether the first rows of an edge list are titles, a header, the counts or edges.
//!
//! Each reading that they allow is tried on the first object. If exactly one is valid it is taken,
//! and if two are the user is asked.

use super::extent::Extent;
use super::rows::{Id, Link, Row, Rows, ids};
use crate::failure::{Failure, Result, amount, quoted, refused, require};
use crate::labels::{plain_number, whole_part};
use crate::limits::{MAX_ENTRIES, filled, push};
use crate::read::expected::{Dialect, Expected};
use crate::read::numbers::is_missing;
use crate::read::table::cells::Record;
use crate::read::table::header::Header;
use crate::read::table::headings::{is_root_mark, paired_stem};
use crate::read::table::sample::Kind;
use crate::read::text::{MAX_TITLE_LINES, Text};

/// The rows of the first object, and perhaps more.
pub(super) struct FirstRows {
    pub(super) table: Rows,
    pub(super) rows: Vec<Row>,
    pub(super) extent: Extent,
    /// A row that was taken for a header only since no edge joins it to the rest.
    pub(super) doubtful_header: Option<Record>,
    /// Whether the rows are all that the file has.
    has_ended: bool,
}

/// Titles and a header in words that say nothing to the reader.
struct UnusualHeader {
    rows: usize,
    /// Whether nobody would take them for edges.
    is_evident: bool,
}

impl FirstRows {
    pub(super) fn read(mut table: Rows, text: &mut Text, expected: &Expected) -> Result<Self> {
        let mut rows = Vec::new();
        let has_ended = table.read_first(text, &mut rows, expected)?;
        Ok(FirstRows { table, rows, extent: Extent::default(), doubtful_header: None, has_ended })
    }

    /// The first object, if the first `skipped` rows are a header.
    pub(super) fn extent(&self, skipped: usize, expected: &Expected) -> Result<Extent> {
        Extent::of(&self.rows[skipped..], &self.table.names, self.rows[0].line, expected)
    }

    /// Drops the rows that are no data, and sets `extent`. The first rows came from `records`.
    pub(super) fn find_object(
        &mut self,
        records: &[Record],
        header: Option<&Header>,
        expected: &Expected,
    ) -> Result<()> {
        let is_row = |record: &&Record| self.table.pair(record) != ["", ""];
        let top: Vec<_> = records.iter().filter(is_row).take(MAX_TITLE_LINES + 1).collect();
        match (header, expected.header) {
            _ if self.rows.is_empty() => Ok(()),
            (Some(header), None) if header.row_names == 0 => self.check_header(expected),
            (None, Some(true)) if !top.is_empty() => self.take_header(top[0], expected),
            (None, None) if !top.is_empty() => self.find_header(&top, expected),
            _ => self.extent(0, expected).map(|extent| self.extent = extent),
        }
    }

    /// Whether a record's child is an empty cell, although its parent is another row's child.
    pub(super) fn is_gap(&self, record: &Record) -> bool {
        let [parent, child] = self.table.pair(record);
        let is_child = |id| {
            self.rows
                .iter()
                .any(|row| row.link.edge().is_some_and(|[_, child]| child as usize == id))
        };
        child.is_empty()
            && record.len() > self.table.columns.child
            && self.table.names.find(parent).is_some_and(is_child)
    }

    /// A header in known words is one, unless its words are also names of vertices.
    fn check_header(&mut self, expected: &Expected) -> Result<()> {
        let with_header = self.extent(0, expected);
        let headings = self.table.header.as_ref().map(|header| self.table.pair(header));
        let [parent, child] = headings.unwrap_or_default().map(String::from);
        let is_name = |word: &String| self.table.names.find(word).is_some();
        let is_plain = self.table.columns.parent == 0 || !expected.shape.is_rooted();
        let is_full = !parent.is_empty() && !child.is_empty() && self.table.columns.width() == 2;
        if is_plain
            && is_full
            && expected.columns.is_empty()
            && (is_name(&parent) || is_name(&child))
        {
            let mut id = |word| self.table.names.insert(word).map(|id| id as Id);
            let link = Link::Edge { parent: id(&parent)?, child: id(&child)? };
            let line = self.rows[0].line - 1;
            self.rows.try_reserve(1)?;
            self.rows.insert(0, Row { link, follows_blank: false, line });
            if let Ok(extent) = self.extent(0, expected) {
                if with_header.is_ok() {
                    return Err(two_readings(line, "a header", &self.describe(0)));
                }
                (self.extent, self.table.header) = (extent, None);
                return Ok(());
            }
            self.rows.remove(0);
        }
        self.extent = with_header?;
        Ok(())
    }

    /// Passes the first row, as `--header yes` asks.
    fn take_header(&mut self, record: &Record, expected: &Expected) -> Result<()> {
        // pandas numbers the columns that have no names.
        let counts = counts(record).filter(|&(n, _)| n > 0);
        let is_matrix = expected.dialect == Dialect::MatrixMarket;
        require!(!is_matrix || counts.is_some(), "line {}: the matrix is not square", record.line);
        self.rows.remove(0);
        if let Some((n, edges)) = counts {
            self.add_unnamed_vertices(n, edges, record.line, expected)
                .map_err(|failure| failure.on_line(record.line))?;
        }
        if self.rows.is_empty() {
            return Ok(());
        }
        let mut counts = counts;
        if is_matrix
            && !expected.is_graph
            && !expected.shape.is_rooted()
            && counts.is_some_and(|(_, entries)| entries == Some(self.rows.len()))
        {
            // A matrix may have a diagonal, and each edge on both sides of it.
            let ends = |row: &Row| row.link.edge().map(|[a, b]| (a.min(b), a.max(b)));
            self.rows.sort_by_key(ends);
            self.rows.dedup_by_key(|row| ends(row));
            self.rows.retain(|row| ends(row).is_none_or(|(a, b)| a != b));
            self.rows.sort_by_key(|row| row.line);
            require!(!self.rows.is_empty(), "line {}: there are no edges", record.line);
            counts = counts.map(|(n, _)| (n, Some(self.rows.len())));
        }
        self.extent = self.extent(0, expected)?;
        require!(
            counts.is_none_or(|counts| self.extent.has(counts)),
            "line {}: the counts here are not those of what follows, {} and {}",
            record.line,
            amount(self.extent.vertices, "vertex", "vertices"),
            amount(self.extent.edges, "edge", "edges")
        );
        Ok(())
    }

    /// Whether counts of `n` vertices and so many `edges` fit the rows from `start`, if some of the
    /// numbers from the base that is returned are in no edge.
    fn base_with_unnamed(
        &self,
        start: usize,
        n: usize,
        edges: Option<usize>,
        expected: &Expected,
    ) -> Option<usize> {
        let rows = &self.rows[start..];
        if expected.roots == Some(1)
            || !self.has_ended
            || edges != Some(rows.len())
            || !rows.iter().all(|row| row.link.edge().is_some())
        {
            return None;
        }
        let (least, most) = ids(rows).try_fold((usize::MAX, 0), |(least, most), id| {
            plain_number(self.table.name(id)).map(|value| (value.min(least), value.max(most)))
        })?;
        let likelier = if expected.dialect == Dialect::MatrixMarket { 1 } else { expected.base };
        [likelier, 1 - likelier]
            .into_iter()
            .find(|&base| least >= base && most < n.saturating_add(base))
    }

    fn add_unnamed_vertices(
        &mut self,
        n: usize,
        edges: Option<usize>,
        line: usize,
        expected: &Expected,
    ) -> Result<()> {
        let Some(base) = self.base_with_unnamed(0, n, edges, expected) else { return Ok(()) };
        require!(n <= MAX_ENTRIES, "the line claims {n} vertices; the limit is {MAX_ENTRIES}");
        let mut is_named = filled(n, false)?;
        for id in ids(&self.rows) {
            is_named[plain_number(self.table.name(id)).expect("the names are numbers") - base] =
                true;
        }
        for label in (0..n).filter(|&label| !is_named[label]) {
            let link = Link::Vertex(self.table.names.insert(&(label + base).to_string())? as Id);
            push(&mut self.rows, Row { link, follows_blank: false, line })?;
        }
        Ok(())
    }

    /// Decides on first rows that are in no known words. `top` has their records.
    fn find_header(&mut self, top: &[&Record], expected: &Expected) -> Result<()> {
        let Some(header) = self.unusual_header(top, expected)? else {
            return self.find_counts(top[0], expected);
        };
        if !header.is_evident {
            let line = top[0].line;
            if self.extent(0, expected).is_ok() {
                return Err(two_readings(line, "a header", &self.describe(0)));
            }
            self.doubtful_header = Some(top[0].clone());
        }
        self.rows.drain(..header.rows);
        self.find_counts(top[header.rows], expected)
    }

    /// Decides whether the first row, which has this record, holds only the counts.
    fn find_counts(&mut self, record: &Record, expected: &Expected) -> Result<()> {
        let plain = self.extent(0, expected);
        let Some((n, edges)) = counts(record).filter(|_| self.rows.len() > 1) else {
            return plain.map(|extent| self.extent = extent);
        };
        // Most files are spared a second reading.
        let is_near = |size: usize| size.abs_diff(n) <= 2;
        let might_fit =
            edges.is_none() || plain.as_ref().map_or(true, |plain| is_near(plain.vertices));
        let rest = might_fit.then(|| self.extent(1, expected).ok()).flatten();
        let rest = rest.filter(|rest| rest.edges > 0);
        let fits = rest.is_some_and(|rest| rest.has((n, edges)))
            || self.base_with_unnamed(1, n, edges, expected).is_some();
        // A count alone that is also a vertex adds nothing.
        let is_same =
            |plain: Extent| rest.is_some_and(|rest| plain.has((rest.vertices, Some(rest.edges))));
        match plain {
            Ok(plain) if fits && !is_same(plain) => {
                Err(two_readings(record.line, "the counts", &self.describe(0)))
            }
            Ok(plain) => {
                self.extent = plain;
                Ok(())
            }
            Err(_) if fits => self.take_header(record, expected),
            Err(failure) if rest.is_some() => Err(failure
                .with_hint(format_args!("if line {} is a header, give --header yes", record.line))),
            Err(failure) => Err(failure),
        }
    }

    /// The rows at the top that hold words, and that no edge joins to the rest.
    fn unusual_header(
        &self,
        top: &[&Record],
        expected: &Expected,
    ) -> Result<Option<UnusualHeader>> {
        let is_number = |id| whole_part(self.table.name(id)).is_some();
        let top_rows = &self.rows[..top.len().min(self.rows.len()) - 1];
        let is_value = |id| is_number(id) || is_root_mark(self.table.name(id));
        let worded = top_rows.iter().take_while(|row| !row.link.ids().all(is_value)).count();
        if worded == 0 {
            return Ok(None);
        }
        let mut uses = filled(self.table.names.len(), 0u8)?;
        ids(&self.rows).for_each(|id| uses[id as usize] = uses[id as usize].saturating_add(1));
        let is_apart = |row: &&Row| row.link.ids().all(|id| uses[id as usize] == 1);
        let apart = top_rows[..worded].iter().take_while(is_apart).count();
        let leaves_object = |rows: usize| {
            let has_counts =
                |counts| self.extent(rows + 1, expected).is_ok_and(|rest| rest.has(counts));
            self.extent(rows, expected).is_ok_and(|rest| rest.edges > 0)
                || counts(top[rows]).is_some_and(has_counts)
        };

        let body = &self.rows[worded..];
        if ids(body).all(is_number) && body.iter().any(|row| row.link.edge().is_some()) {
            // Above numbers, "Tree 1" may be a title although it joins them.
            let is_evident = apart == worded;
            let is_header = is_evident || worded == 1 && leaves_object(1);
            return Ok(is_header.then_some(UnusualHeader { rows: worded, is_evident }));
        }
        let width = |index: usize| top[index].filled_cells().count();
        let is_header = |&rows: &usize| {
            let is_title =
                |index: usize| width(index) != width(rows) || top[index + 1].follows_blank;
            // One word alone is a vertex, wherever a vertex may stand alone.
            let is_word =
                width(rows - 1) == 1 && !top[rows - 1].cells().any(|cell| cell.contains(' '));
            (0..rows - 1).all(is_title)
                && (expected.roots == Some(1) || !is_word)
                && leaves_object(rows)
        };
        let header = |rows: usize| UnusualHeader {
            rows,
            is_evident: self.is_evident_header(top[rows - 1], top[rows]),
        };
        Ok((1..=apart).find(is_header).map(header))
    }

    /// Whether `record` heads a column of numbers, or has a pair of words unlike any name.
    fn is_evident_header(&self, record: &Record, below: &Record) -> bool {
        let chosen = self.table.columns.left_to_right();
        let heads_numbers =
            record.cells().zip(below.cells()).zip(0..).any(|((above, below), column)| {
                // A whole number may be a name, in the columns that hold names.
                let kind = Kind::of(below);
                let is_value =
                    kind == Kind::Decimal || kind == Kind::Whole && !chosen.contains(&column);
                above.starts_with(char::is_alphabetic) && !is_missing(above) && is_value
            });
        let [a, b] = chosen.map(|column| record.cell(column));
        let stem = paired_stem(a, b);
        heads_numbers
            || stem.is_some_and(|stem| {
                let is_like = |name: &&str| {
                    if stem.is_empty() { name.len() == 1 } else { name.starts_with(stem) }
                };
                self.table.names.iter().filter(is_like).count() == 2
            })
    }

    fn describe(&self, row: usize) -> String {
        let names: Vec<_> =
            self.rows[row].link.ids().map(|id| quoted(self.table.name(id))).collect();
        match &names[..] {
            [parent, child] => format!("the edge from {parent} to {child}"),
            _ => format!("the vertex {}", names[0]),
        }
    }
}

/// The numbers on a line that could hold only the counts: `n`, `n m`, or Matrix Market's `n n m`.
fn counts(record: &Record) -> Option<(usize, Option<usize>)> {
    let number = |cell| whole_part(cell)?.parse::<usize>().ok();
    match record.filled_cells().map(number).collect::<Option<Vec<_>>>()?[..] {
        [n] if !record.cell(0).is_empty() => Some((n, None)),
        [n, edges] => Some((n, Some(edges))),
        [n, columns, edges] if n == columns => Some((n, Some(edges))),
        _ => None,
    }
}

fn two_readings(line: usize, header: &str, edge: &str) -> Failure {
    refused!(
        "line {line}: this may be {header} or {edge}, and both are valid; give --header yes or --header no"
    )
}
