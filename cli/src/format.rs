//! The formats, and which objects each can hold.

use treerank::{Labelling, Layout, Shape};

use crate::failure::{Result, refused};

/// A way to write objects in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Arrays of numbers.
    Parents,
    /// Two names on each line.
    Edges,
    /// The same as CSV with a header, which a spreadsheet can open.
    Csv,
    /// Newick, and when read NEXUS too.
    Newick,
    /// nauty's adjacency matrix.
    Graph6,
    /// nauty's edge list.
    Sparse6,
    /// Prüfer sequences.
    Prufer,
    /// Graphviz's language, which is only written.
    Dot,
}

impl Format {
    /// Every format.
    pub const ALL: [Format; 8] = [
        Format::Parents,
        Format::Edges,
        Format::Newick,
        Format::Graph6,
        Format::Sparse6,
        Format::Prufer,
        Format::Dot,
        Format::Csv,
    ];

    /// The name that `--from` and `--to` take.
    pub fn name(self) -> &'static str {
        match self {
            Format::Parents => "parents",
            Format::Edges => "edges",
            Format::Csv => "csv",
            Format::Newick => "newick",
            Format::Graph6 => "graph6",
            Format::Sparse6 => "sparse6",
            Format::Prufer => "prufer",
            Format::Dot => "dot",
        }
    }

    pub(crate) fn usual_for(shape: Shape) -> Format {
        match shape.layout() {
            Layout::Phylogeny => Format::Newick,
            Layout::Parents | Layout::Entries => Format::Parents,
        }
    }

    /// Refuses a format that would lose the structure of this shape.
    pub(crate) fn require_holds(self, shape: Shape) -> Result<()> {
        use Format::{Csv, Dot, Edges, Graph6, Newick, Parents, Prufer, Sparse6};
        let reason = match (self, shape.layout()) {
            (Parents, _)
            | (Newick | Dot, Layout::Parents | Layout::Phylogeny)
            | (Edges | Csv, Layout::Parents) => return Ok(()),
            (_, Layout::Entries) => "holds only trees; this family's objects need parents",
            (_, Layout::Phylogeny) => {
                "cannot hold a phylogeny, whose inner vertices have no labels; use newick or parents"
            }
            (Graph6 | Sparse6 | Prufer, Layout::Parents) => match shape.labelling() {
                Labelling::Ordered => {
                    "cannot hold a root or the order of siblings; use parents, edges or newick"
                }
                Labelling::Labelled | Labelling::Unlabelled if shape.is_rooted() => {
                    "cannot hold a root, which matters in this family; use parents, edges or newick"
                }
                Labelling::Labelled | Labelling::Unlabelled => return Ok(()),
            },
        };
        Err(refused!("the format {} {reason}", self.name()))
    }
}
