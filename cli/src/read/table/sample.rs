//! The first rows of a table, and what can be told of its columns from them.

use std::collections::{HashMap, HashSet};

use super::cells::{Cells, Record};
use super::headings::is_root_mark;
use crate::labels::whole_part;
use crate::read::expected::Expected;
use crate::read::text::{MAX_TITLE_LINES, Text};

/// Enough rows to tell one kind of column from another, and few enough to take no time.
const MAX_ROWS: usize = 1000;
const MAX_BYTES: usize = 4 << 20;

pub(in crate::read) struct Sample {
    pub(in crate::read) records: Vec<Record>,
    /// Whether it goes as far as the end of the file or of a group of rows.
    is_complete: bool,
}

impl Sample {
    /// Uses up no text. A faulty row ends the sample, and is reported when it is read in earnest.
    pub(in crate::read) fn of(text: &mut Text, cells: &mut Cells) -> Sample {
        Sample::top(text, cells, MAX_ROWS)
    }

    pub(super) fn top(text: &mut Text, cells: &mut Cells, rows: usize) -> Sample {
        cells.looking_ahead(text, |cells, text| {
            let (mut records, mut record, mut bytes) = (Vec::<Record>::new(), Record::default(), 0);
            let is_complete = loop {
                let Ok(has_row) = cells.next(text, &mut record) else { break false };
                let is_past_titles = records.len() > MAX_TITLE_LINES;
                // Some files have a blank line after every row.
                let ends_group =
                    || record.follows_blank && !records[records.len() - 1].follows_blank;
                if !has_row || is_past_titles && ends_group() {
                    break true;
                } else if records.len() == rows || bytes > MAX_BYTES && records.len() > 2 {
                    break false;
                }
                bytes += record.size();
                records.push(std::mem::take(&mut record));
            };
            Sample { records, is_complete }
        })
    }

    /// The most cells in a row.
    pub(super) fn width(&self) -> usize {
        self.records.iter().map(Record::len).max().unwrap_or(0)
    }

    /// The first group of rows from record `start` on.
    pub(in crate::read) fn body(&self, start: usize) -> Body<'_> {
        let rows = &self.records[start.min(self.records.len())..];
        let header = start.checked_sub(1).and_then(|index| self.records.get(index));
        let ends_group = |row: &Record| {
            row.follows_blank || header.is_some_and(|header| header.cells().eq(row.cells()))
        };
        match rows.iter().skip(1).position(ends_group) {
            Some(end @ 1..) => Body { rows: &rows[..=end], is_complete: true },
            _ => Body { rows, is_complete: self.is_complete },
        }
    }
}

/// What the cells of a column are, in order of generality.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Kind {
    Whole,
    Decimal,
    Word,
}

impl Kind {
    pub(in crate::read) fn of(cell: &str) -> Kind {
        let is_decimal = || {
            cell.starts_with(|first: char| !first.is_alphabetic())
                && cell.replace(',', ".").parse::<f64>().is_ok()
        };
        match whole_part(cell) {
            Some(_) => Kind::Whole,
            None if is_decimal() => Kind::Decimal,
            None => Kind::Word,
        }
    }
}

/// Rows of data.
#[derive(Clone, Copy)]
pub(in crate::read) struct Body<'a> {
    pub(in crate::read) rows: &'a [Record],
    /// Whether they are all the rows of the first object.
    pub(in crate::read) is_complete: bool,
}

/// How well two columns would serve as the ends of edges.
pub(super) struct Fit {
    /// The kind of both, unless they differ.
    pub(super) kind: Option<Kind>,
    /// There is no loop, and no edge twice.
    pub(super) is_simple: bool,
    /// The edges are connected if they must be, as far as the rows show.
    pub(super) is_connected: bool,
    /// The names are all the numbers from 0 or 1 up, as far as the rows show.
    pub(super) has_no_gaps: bool,
    /// The number of names that are in both.
    pub(super) shared: usize,
}

impl Fit {
    pub(super) fn is_valid(&self) -> bool {
        matches!(self.kind, Some(Kind::Whole | Kind::Word)) && self.is_simple && self.is_connected
    }
}

impl<'a> Body<'a> {
    pub(in crate::read) fn width(self) -> usize {
        self.rows.iter().map(Record::width).max().unwrap_or(0)
    }

    /// A column's cells, with `2.0` as `2`.
    pub(in crate::read) fn column(self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| whole_part(row.cell(column)).unwrap_or(row.cell(column)))
    }

    /// A column's cells, but for those that hold no value.
    pub(super) fn names(self, column: usize) -> impl Iterator<Item = &'a str> {
        self.column(column).filter(|cell| is_name(cell))
    }

    pub(in crate::read) fn kind(self, column: usize) -> Option<Kind> {
        self.names(column).map(Kind::of).max()
    }

    /// Whether every row has a cell of its own in this column.
    pub(in crate::read) fn is_distinct(self, column: usize) -> bool {
        let mut seen = HashSet::new();
        self.column(column).all(|cell| !cell.is_empty() && seen.insert(cell))
    }

    /// Whether a column has some name twice.
    pub(super) fn has_repeats(self, column: usize) -> bool {
        let mut seen = HashSet::new();
        !self.names(column).all(|name| seen.insert(name))
    }

    /// Whether a column could number the rows, in any order.
    pub(super) fn has_row_numbers(self, column: usize) -> bool {
        self.kind(column) == Some(Kind::Whole) && self.is_distinct(column)
    }

    /// Whether a column counts up from `first`.
    pub(in crate::read) fn counts_from(self, column: usize, first: usize) -> bool {
        self.column(column).zip(first..).all(|(cell, number)| cell.parse() == Ok(number))
    }

    /// Whether a column counts up from 0 or 1.
    pub(super) fn counts(self, column: usize) -> bool {
        self.counts_from(column, 0) || self.counts_from(column, 1)
    }

    pub(super) fn fit(self, [a, b]: [usize; 2], expected: &Expected) -> Fit {
        let is_end = |cell: &str| if expected.is_graph { !cell.is_empty() } else { is_name(cell) };
        let pairs = self.column(a).zip(self.column(b)).filter(|(a, b)| is_end(a) && is_end(b));
        let (mut ids, mut edges, mut is_simple) = (HashMap::new(), HashSet::new(), true);
        // A union-find with no compression, which is quick enough for so few rows.
        let (mut leaders, mut joins) = (Vec::new(), 0);
        for (a, b) in pairs {
            is_simple &= a != b && edges.insert((a.min(b), a.max(b)));
            let [a, b] = [a, b].map(|name| {
                let mut id = *ids.entry(name).or_insert(leaders.len());
                leaders.extend((id == leaders.len()).then_some(id));
                while leaders[id] != id {
                    id = leaders[id];
                }
                id
            });
            joins += usize::from(a != b);
            leaders[a.max(b)] = a.min(b);
        }
        let may_be_apart = !self.is_complete || !expected.is_graph && expected.roots != Some(1);
        let is_label = |name: &&str| name.parse().is_ok_and(|label: usize| label <= ids.len());
        let firsts: HashSet<_> = self.names(a).collect();
        Fit {
            kind: self.kind(a).filter(|&kind| self.kind(b) == Some(kind)),
            is_simple: is_simple && (expected.is_graph || joins == edges.len()),
            is_connected: may_be_apart || joins + 1 == ids.len(),
            has_no_gaps: !self.is_complete || ids.keys().all(is_label),
            shared: firsts.intersection(&self.names(b).collect()).count(),
        }
    }
}

fn is_name(cell: &str) -> bool {
    !cell.is_empty() && !is_root_mark(cell)
}
