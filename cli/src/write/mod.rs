//! Writes objects as text.

mod csv;
mod dot;
mod edges;
mod nauty;
mod numbers;

use std::rc::Rc;

use numbers::push_row;
use treerank::newick::{self, Names};
use treerank::{Labelling, Layout, Shape, tree};

use crate::failure::{Result, quoted, require};
use crate::format::Format;
use crate::labels::Labels;
use crate::limits::extend;
use crate::warnings::{Cause, Warnings};

pub(crate) struct Writer {
    format: Format,
    shape: Shape,
    /// The first label in `parents` and `prufer`.
    base: usize,
    labels: Labels,
    /// Whether a blank line follows each edge list, so that outputs can be joined, or only separates them.
    pub(crate) ends_with_blank: bool,
    is_first: bool,
    /// Whether `csv` escapes names.
    is_escaped: bool,
    newick: newick::Writer,
    newick_names: Option<Rc<Names>>,
    sorted_edges: Vec<u64>,
}

impl Writer {
    pub(crate) fn new(format: Format, shape: Shape, base: usize, labels: Labels) -> Result<Writer> {
        format.require_holds(shape)?;
        Ok(Writer {
            format,
            shape,
            base,
            is_escaped: format == Format::Csv && csv::needs_escapes(&labels),
            labels,
            ends_with_blank: false,
            is_first: true,
            newick: newick::Writer::default(),
            newick_names: None,
            sorted_edges: Vec::new(),
        })
    }

    /// Refuses at once what could not be written for `n` vertices.
    pub(crate) fn require_size(&self, n: usize) -> Result<()> {
        if self.format == Format::Graph6 { nauty::require_matrix(n) } else { Ok(()) }
    }

    /// Warns if `edges` would hold a name that a spreadsheet runs.
    pub(crate) fn report_formulas(&self, warnings: &Warnings) -> Result<()> {
        let (Format::Edges, Labels::Named(names)) = (self.format, &self.labels) else {
            return Ok(());
        };
        names.iter().find(|name| csv::is_formula(name)).map_or(Ok(()), |name| {
            let message =
                format_args!("a spreadsheet would take the name {} for a formula", quoted(name));
            warnings.warn_with(
                Cause::Formulas,
                message,
                "give --to csv, in which it stays text, or --accept formulas",
            )
        })
    }

    /// Appends an object that is in canonical form. A failure appends nothing.
    #[inline]
    pub(crate) fn write(&mut self, object: &[i32], text: &mut Vec<u8>) -> Result<()> {
        let length = text.len();
        self.append(object, text).inspect_err(|_| text.truncate(length))
    }

    fn append(&mut self, object: &[i32], text: &mut Vec<u8>) -> Result<()> {
        let is_first = std::mem::take(&mut self.is_first);
        match self.format {
            Format::Parents => {
                debug_assert!(
                    self.shape.layout() != Layout::Entries
                        || object.iter().all(|&entry| entry >= 0)
                );
                push_row(object, self.base, text)
            }
            Format::Prufer => push_row(&tree::to_prufer(object)?, self.base, text),
            Format::Graph6 => nauty::graph6(object, text),
            Format::Sparse6 => nauty::sparse6(object, &mut self.sorted_edges, text),
            Format::Dot => dot::write(object, self.shape, &self.labels, text),
            Format::Newick => self.append_newick(object, text),
            Format::Edges | Format::Csv => {
                if !is_first && !self.ends_with_blank {
                    extend(text, b"\n")?;
                }
                if self.format == Format::Csv {
                    let header = is_first.then(|| self.shape.is_rooted());
                    csv::write(object, &self.labels, header, self.is_escaped, text)?;
                } else {
                    if is_first {
                        edges::settle_doubt(object, &self.labels, text)?;
                    }
                    edges::write(object, &self.labels, text)?;
                }
                extend(text, if self.ends_with_blank { b"\n" } else { b"" })
            }
        }
    }

    fn append_newick(&mut self, object: &[i32], text: &mut Vec<u8>) -> Result<()> {
        let n = self.shape.label_count(object.len());
        if self.labels != Labels::From(0)
            && self.shape.labelling() == Labelling::Labelled
            && self.newick_names.as_ref().is_none_or(|names| names.len() != n)
        {
            self.newick_names = Some(self.labels.names(n)?);
        }
        if self.shape.allows_several_roots() {
            let roots = object.iter().filter(|&&parent| parent < 0).count();
            require!(
                roots == 1,
                "the format newick cannot hold a forest of {roots} roots; use parents or edges"
            );
        }
        let tree = self.newick.write(object, self.shape, self.newick_names.as_deref())?;
        extend(text, tree.as_bytes())?;
        extend(text, b"\n")
    }
}
