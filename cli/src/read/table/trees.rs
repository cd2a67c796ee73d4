//! A table with a column of Newick trees, as RevBayes writes or as a CSV file holds them.

use treerank::Layout;

use super::cells::{BLANKS, Cells, Record};
use super::columns::asked_for;
use super::header::Header;
use super::left_out::report_trees;
use super::sample::Sample;
use crate::failure::{Failure, Result, refused};
use crate::format::Format;
use crate::limits::MAX_TEXT_BYTES;
use crate::read::expected::Expected;
use crate::read::newick::is_nexus;
use crate::read::nexus::after_comments;
use crate::read::text::{MAX_TITLE_LINES, Text};

pub(in crate::read) struct TreeTable {
    cells: Cells,
    column: usize,
    /// The column's heading, which joined files repeat.
    heading: Option<String>,
    record: Record,
}

impl TreeTable {
    /// Passes the header, if the text is a table of trees.
    pub(in crate::read) fn find(text: &mut Text, expected: &Expected) -> Result<Option<TreeTable>> {
        // Plain Newick must not be kept waiting for further lines.
        let start = text.start_of_line()?.trim_start();
        let is_plain = start.starts_with(['(', '[', '#', '\''])
            || start.ends_with(';') && !start.contains('(');
        if is_plain && expected.columns.is_empty()
            || expected.columns.len() > 1
            || !text.head()?.contains('(')
            || text.head()?.lines().any(is_nexus)
        {
            return Ok(None);
        }
        // Elsewhere a tuple may be a vertex's name, so only a `;` shows that a cell is a tree.
        let is_sure = expected.shape.layout() == Layout::Phylogeny
            || expected.format == Some(Format::Newick)
            || !expected.columns.is_empty();
        let is_tree = |cell: &str| {
            is_bracketed(cell) && (cell.ends_with(';') || is_sure && cell.contains(','))
        };
        let delimiters =
            expected.delimiter.map_or(vec![b'\t', b',', b';', BLANKS], |given| vec![given]);
        for delimiter in delimiters {
            let mut cells = Cells::new(delimiter, Some(true));
            (cells.cell_limit, cells.has_inline_comments) = (MAX_TEXT_BYTES, false);
            let sample = Sample::top(text, &mut cells, MAX_TITLE_LINES + 1);
            let has_tree = |row: &Record| row.cells().any(is_tree);
            let Some(first) = sample.records.iter().position(has_tree) else { continue };
            let row = &sample.records[first];
            let is_other = |cell: &str| !is_tree(cell) && !cell.starts_with(['[', '#', '%']);
            let has_other_cells = row.filled_cells().any(is_other)
                && (delimiter != BLANKS || first > 0 && row.quoted_cells > 0);
            let has_header =
                first > 0 && sample.records[first - 1].len() == row.len() && row.len() > 1;
            if !(has_other_cells
                || has_header && delimiter != BLANKS
                || !expected.columns.is_empty())
            {
                continue;
            }
            let header = first.checked_sub(1).map(|index| {
                let mut header = Header::at(&sample, index, expected);
                // R's write.table gives row names no heading.
                header
                    .headings
                    .splice(..0, (header.headings.len() + 1 == row.len()).then(String::new));
                header
            });
            let mut trees = (0..row.len()).filter(|&column| is_tree(row.cell(column)));
            let column = match expected.columns[..] {
                [] => trees.next().expect("the row has a tree"),
                _ => asked_for(&sample, header.as_ref(), expected)?[0],
            };
            if let Some(other) = trees.next().filter(|_| expected.columns.is_empty()) {
                report_trees(row, [column, other], &text.warnings)?;
            }
            // If a whole row stands above it, the row above the first tree is no header.
            if let [.., header, above] = &sample.records[..first]
                && row.len() > 1
                && header.filled_cells().count() + 1 >= row.len().max(3)
                && header.len() == above.len()
            {
                return Err(no_tree(above, column));
            }
            header.as_ref().map_or(Ok(()), |header| header.skip(text, &mut cells))?;
            let heading = header.and_then(|header| header.headings.get(column).cloned());
            cells.columns = column + 2;
            return Ok(Some(TreeTable { cells, column, heading, record: Record::default() }));
        }
        Ok(None)
    }

    /// The next tree's text, and its line.
    pub(in crate::read) fn next(&mut self, text: &mut Text) -> Result<Option<(&str, usize)>> {
        while self.cells.next(text, &mut self.record)? {
            let is_heading = |column| Some(self.record.cell(column)) == self.heading.as_deref();
            let cell = self.record.cell(self.column);
            if !cell.starts_with('(')
                && (self.column.saturating_sub(1)..=self.column).any(is_heading)
            {
                continue;
            } else if !after_comments(cell).starts_with('(') {
                return Err(no_tree(&self.record, self.column));
            }
            return Ok(Some((self.record.cell(self.column), self.record.line)));
        }
        Ok(None)
    }
}

fn no_tree(row: &Record, column: usize) -> Failure {
    refused!("line {}: column {} holds no tree", row.line, column + 1)
}

fn is_bracketed(cell: &str) -> bool {
    let tree = after_comments(cell);
    tree.starts_with('(') && tree.matches('(').count() == tree.matches(')').count()
}
