//! Builds trees, forests and graphs from the rows of a table: the formats `edges` and `csv`.

mod dictionary;
mod extent;
mod first_lines;
mod forest;
mod named;
mod nameless;
mod reading;
mod rows;

use std::collections::VecDeque;

use first_lines::FirstRows;
use named::Named;
use nameless::Nameless;
use reading::Reading;
use rows::{Row, Rows};

use super::expected::{Dialect, Expected};
use super::table::left_out::report_comments;
use super::text::Text;
use crate::failure::Result;
use crate::labels::{Labels, whole_part};

enum Builder {
    Named(Named),
    Nameless(Nameless),
}

pub(super) struct EdgeLists {
    expected: Expected,
    table: Rows,
    /// Rows that have been read ahead.
    waiting: VecDeque<Row>,
    /// The rows of the first object, until it has been read.
    first_rows: Option<usize>,
    builder: Builder,
    /// The line on which the data starts, and the cells in a row.
    layout: (usize, usize),
    /// The columns, in words.
    pub(super) source: String,
}

impl EdgeLists {
    pub(super) fn new(text: &mut Text, expected: &Expected) -> Result<Self> {
        let Reading { first: FirstRows { table, rows, extent, .. }, source, width } =
            Reading::new(text, expected)?;
        let builder = match expected.has_names() {
            true => Builder::Named(Named::new(&table, &rows[..extent.rows], expected)?),
            false => Builder::Nameless(Nameless::default()),
        };
        Ok(EdgeLists {
            expected: expected.clone(),
            table,
            layout: (rows.first().map_or(0, |row| row.line - 1), width),
            waiting: rows.into(),
            first_rows: Some(extent.rows),
            builder,
            source,
        })
    }

    pub(super) fn labels(&self) -> Option<&Labels> {
        match &self.builder {
            Builder::Named(named) => Some(&named.labels),
            Builder::Nameless(_) => None,
        }
    }

    pub(super) fn is_drained(&self) -> bool {
        self.waiting.len() <= 1
    }

    /// All the rows as a graph: its number of vertices, its edges and its names.
    pub(super) fn graph(&mut self, text: &mut Text) -> Result<(usize, Vec<[i32; 2]>, Labels)> {
        self.report_comments(text)?;
        let Builder::Named(named) = &mut self.builder else { unreachable!("a graph has names") };
        Ok((named.n, named.edges(&self.table, self.waiting.drain(..))?, named.labels.clone()))
    }

    pub(super) fn next(
        &mut self,
        text: &mut Text,
        parents: &mut Vec<i32>,
    ) -> Result<Option<usize>> {
        let line = self.build(text, parents);
        // A row that passed for a comment may be why the object is faulty.
        self.report_comments(text).and(line)
    }

    fn build(&mut self, text: &mut Text, parents: &mut Vec<i32>) -> Result<Option<usize>> {
        let first_rows = self.first_rows.take();
        let expected = &self.expected;
        if let (Some(rows @ 1..), None, Builder::Named(named)) =
            (first_rows, &expected.labels, &mut self.builder)
        {
            // This object gave the names, and finding its end has already checked it.
            let line = self.waiting[0].line;
            let edges = named.edges(&self.table, self.waiting.drain(..rows))?;
            self.waiting.shrink_to_fit();
            *parents = forest::parents(expected.shape, named.n, &edges)?;
            return Ok(Some(line));
        }
        let next_row = |waiting: &mut VecDeque<Row>, table: &mut Rows, text: &mut Text| {
            waiting.pop_front().map_or_else(|| table.next(text), |row| Ok(Some(row)))
        };
        let Some(mut row) = next_row(&mut self.waiting, &mut self.table, text)? else {
            return Ok(None);
        };
        let line = row.line;
        match &mut self.builder {
            Builder::Named(named) => named.start(expected)?,
            Builder::Nameless(tree) => {
                row = tree.start(&mut self.table, row, self.waiting.is_empty(), expected)?
            }
        }
        let merges_spellings = first_rows.is_none() && expected.dialect == Dialect::Any;
        for taken in 1.. {
            let is_whole = match &mut self.builder {
                Builder::Named(named) => {
                    named.add(&self.table, row, line).map(|()| named.is_whole(expected))
                }
                Builder::Nameless(tree) => tree
                    .add(&mut self.table, row, merges_spellings)
                    .map(|()| tree.is_whole(expected)),
            }?;
            let Some(next) = next_row(&mut self.waiting, &mut self.table, text)? else { break };
            if first_rows.map_or(next.follows_blank && is_whole, |rows| taken == rows) {
                self.waiting.push_front(next);
                break;
            }
            row = next;
        }
        match &mut self.builder {
            Builder::Named(named) => *parents = named.finish(line, expected)?,
            Builder::Nameless(tree) => tree.finish(&self.table, line, expected, parents)?,
        }
        Ok(Some(line))
    }

    fn report_comments(&mut self, text: &mut Text) -> Result<()> {
        if self.expected.comments.is_some() || self.expected.dialect != Dialect::Any {
            return Ok(());
        }
        let names = &self.table.names;
        let has_words = || names.iter().rev().take(100).any(|name| whole_part(name).is_none());
        let is_vertex = |name: &str| !name.is_empty() && names.find(name).is_some();
        report_comments(
            text,
            &mut self.table.cells,
            self.layout,
            self.expected.is_graph,
            has_words,
            is_vertex,
        )
    }
}

/// Whether a file is a valid edge list, or would be with `--header`.
pub(super) fn is_valid(text: &mut Text, expected: &Expected) -> bool {
    [expected.header, Some(false)].into_iter().any(|header| {
        let expected = Expected { header, ..expected.clone() };
        text.looking_ahead(|text| {
            Reading::new(text, &expected).is_ok_and(|reading| reading.first.extent.edges > 0)
        })
    })
}
