//! Reads objects, graphs and names from files as people save them.

mod arrays;
mod decode;
mod edges;
mod expected;
mod graph;
mod names;
mod nauty;
mod newick;
mod nexus;
mod numbers;
mod preamble;
mod recognise;
mod table;
mod text;

pub(crate) use arrays::BASE_1;
use arrays::{Arrays, Sequences};
use edges::EdgeLists;
use expected::Dialect;
pub(crate) use expected::Expected;
pub use expected::Skip;
pub use graph::Graph;
pub(crate) use graph::graph;
pub(crate) use names::names;
pub(crate) use nauty::{ZERO, matrix_length, vertex_bits};
use newick::Trees;
pub(crate) use numbers::number;
pub(crate) use preamble::{ESCAPED_HEADERS, PLAIN_EDGES};
pub(crate) use table::cells::without_exponent;
pub(crate) use table::headings::{is_header_word, is_root_mark};
use table::trees::TreeTable;
pub(crate) use text::{Text, is_empty_row, rank_header, spreadsheet_error};
use treerank::{Layout, tree};

use crate::failure::{Failure, Result, amount, refused, require};
use crate::format::Format;
use crate::labels::Labels;

/// A stream of objects.
pub(crate) struct Reader<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) format: Format,
    pub(crate) expected: Expected,
    source: Source,
    is_first: bool,
}

enum Source {
    Parents(Box<Arrays>),
    Prufer(Box<Sequences>),
    Edges(Box<EdgeLists>),
    Newick(Box<Trees>, Option<Box<TreeTable>>),
    Nauty { edges: Vec<[i32; 2]> },
}

impl<'a> Reader<'a> {
    pub(crate) fn new(mut text: Text<'a>, mut expected: Expected) -> Result<Reader<'a>> {
        let keeps_blank_lines =
            expected.format == Some(Format::Prufer) || expected.length == Some(0);
        preamble::read(&mut text, &mut expected, keeps_blank_lines)?;
        require!(
            !matches!(expected.dialect, Dialect::DenseMatrix { .. }),
            "Matrix Market's array format is read only by --graph; save a sparse matrix"
        );
        let may_hold_trees = matches!(expected.format, None | Some(Format::Newick | Format::Csv))
            && expected.shape.layout() != Layout::Entries
            && expected.dialect == Dialect::Any;
        let table = if may_hold_trees { TreeTable::find(&mut text, &expected)? } else { None };
        let format = match expected.format {
            _ if table.is_some() => Format::Newick,
            Some(format) => format,
            None => recognise::recognise(&mut text, &expected)?,
        };
        format.require_holds(expected.shape).map_err(|failure| failure.on_line(text.line()))?;
        require!(
            expected.columns.is_empty()
                || table.is_some()
                || !matches!(format, Format::Newick | Format::Graph6 | Format::Sparse6),
            "--columns is for a table, and this is plain {}",
            format.name()
        );
        let source = match format {
            Format::Parents => Source::Parents(Arrays::of_parents(&mut text, &expected)?.into()),
            Format::Prufer => Source::Prufer(Sequences::new(&mut text, &expected)?.into()),
            Format::Edges | Format::Csv => {
                Source::Edges(EdgeLists::new(&mut text, &expected)?.into())
            }
            Format::Newick => {
                let trees = Trees::new(&expected)?;
                if table.is_none() {
                    trees.skip_titles(&mut text)?;
                }
                Source::Newick(trees.into(), table.map(Box::new))
            }
            Format::Graph6 | Format::Sparse6 => Source::Nauty { edges: Vec::new() },
            Format::Dot => return Err(refused!("the format dot is only written")),
        };
        let format = if format == Format::Csv { Format::Edges } else { format };
        Ok(Reader { text, format, expected, source, is_first: true })
    }

    /// Reads the next object, which is not yet checked, and returns its line.
    pub(crate) fn next(&mut self, object: &mut Vec<i32>) -> Result<Option<usize>> {
        let text = &mut self.text;
        let line = match &mut self.source {
            Source::Parents(arrays) => arrays.next(text, object),
            Source::Prufer(sequences) => sequences.next(text, object),
            Source::Edges(lists) => lists.next(text, object),
            Source::Newick(trees, None) => trees.next(text, object),
            Source::Newick(trees, Some(table)) => {
                let Some((cell, line)) = table.next(text)? else { return Ok(None) };
                trees.read_cell(cell, line, &text.warnings, object).map(|()| Some(line))
            }
            Source::Nauty { edges } => {
                let Some((line, n)) = nauty::next(text, edges)? else { return Ok(None) };
                require!(
                    edges.len() + 1 == n,
                    "line {line}: a graph with {} and {} is not a tree",
                    amount(n, "vertex", "vertices"),
                    amount(edges.len(), "edge", "edges")
                );
                *object =
                    tree::from_edges(edges).map_err(|error| Failure::from(error).on_line(line))?;
                Ok(Some(line))
            }
        }?;
        text.found_object();
        if std::mem::take(&mut self.is_first) && self.expected.labels.is_none() {
            names::report_similar(&self.labels(), &self.text.warnings)?;
        }
        Ok(line)
    }

    /// The names given, or those of the first object once that is read.
    pub(crate) fn labels(&self) -> Labels {
        let read = match &self.source {
            Source::Edges(lists) => lists.labels(),
            Source::Newick(trees, _) => trees.labels.as_ref(),
            Source::Parents(_) | Source::Prufer(_) | Source::Nauty { .. } => None,
        };
        self.expected.labels.as_ref().or(read).cloned().unwrap_or(Labels::From(self.expected.base))
    }

    /// Whether the next object would have to be waited for.
    pub(crate) fn is_drained(&self) -> bool {
        self.text.is_drained()
            && !matches!(&self.source, Source::Edges(lists) if !lists.is_drained())
    }
}
