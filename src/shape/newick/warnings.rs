//! Valid Newick whose writer may have meant something else.

use std::fmt;

use super::names::Shown;
use super::tree::Tree;
use crate::shape::{Labelling, Layout, Shape};

/// The cause of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A vertex with one child has a name like a taxon's, which a phylogeny drops. Sampled
    /// ancestors are written so, and so is a tree that is rooted at a leaf.
    DroppedTaxon,
    /// A leaf looks like the digits after a decimal comma, as in `(A:0,1,B:0,2);`.
    DecimalComma,
}

/// A place where a tree may not have been read as it was meant. It displays as a message that
/// begins with the line and column.
#[derive(Clone, Copy, Debug)]
pub struct Warning<'a> {
    kind: WarningKind,
    tree: Tree<'a>,
    vertex: usize,
}

impl Warning<'_> {
    /// The cause.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tree, vertex) = (self.tree, self.vertex);
        let (place, name) = (tree.place(vertex), Shown(tree.label(vertex).unwrap_or_default()));
        match self.kind {
            WarningKind::DroppedTaxon => write!(
                formatter,
                "{place}: {name} is left out, since only the leaves of a phylogeny have names, but \
                 it may be a taxon: {}",
                if vertex == 0 {
                    "the tree may be rooted at that leaf"
                } else {
                    "a sampled ancestor"
                }
            ),
            WarningKind::DecimalComma => write!(
                formatter,
                "{place}: {} is read as a leaf, but may be the digits after a decimal comma, where \
                 Newick needs a point",
                Shown(tree.unquoted_label(vertex).unwrap_or_default())
            ),
        }
    }
}

impl<'a> Tree<'a> {
    /// The first warning of each kind that reading the tree as this `shape` deserves. Support
    /// values, and names of clades with several children, get none.
    ///
    /// ```
    /// use treerank::{Shape, newick::Parser};
    ///
    /// let mut parser = Parser::default();
    /// assert_eq!(parser.parse("(((A)F,B),C);")?.warnings(Shape::RootedPhylogeny).count(), 1);
    /// assert_eq!(parser.parse("((A,B)F,C)95;")?.warnings(Shape::RootedPhylogeny).count(), 0);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn warnings(self, shape: Shape) -> impl Iterator<Item = Warning<'a>> {
        let drops_names =
            shape.layout() == Layout::Phylogeny && shape.labelling() == Labelling::Labelled;
        let found = [
            (WarningKind::DroppedTaxon, drops_names.then(|| self.dropped_taxon()).flatten()),
            (WarningKind::DecimalComma, self.decimal_comma()),
        ];
        found
            .into_iter()
            .filter_map(move |(kind, at)| Some(Warning { kind, tree: self, vertex: at? }))
    }

    fn dropped_taxon(&self) -> Option<usize> {
        if !self.has_single_child() {
            return None;
        }
        let vertices = 0..self.vertex_count();
        let is_number = |label: &str| label.bytes().all(|byte| byte.is_ascii_digit());
        let has_numbered_leaves = self.leaves().all(|leaf| self.label(leaf).is_some_and(is_number));
        let is_named_fork = |vertex: usize| {
            self.is_fork(vertex) && self.label(vertex).is_some_and(|label| !is_annotation(label))
        };
        // Numbered leaves under named clades are a taxonomy, whose clades may have one member.
        let is_taxonomy = has_numbered_leaves && vertices.clone().any(is_named_fork);
        let is_taxon = |label: &str| match is_number(label) {
            true => has_numbered_leaves && !label.is_empty(),
            false => !is_taxonomy && !is_annotation(label) && !label.eq_ignore_ascii_case("root"),
        };
        vertices.filter(|&vertex| !self.is_leaf(vertex) && !self.is_fork(vertex)).find(|&vertex| {
            // The only child comes next in preorder. If it has the same name, nothing is lost.
            self.label(vertex).is_some_and(|it| is_taxon(it) && self.label(vertex + 1) != Some(it))
        })
    }
}

/// Whether a label is a support value, such as `0.98/100`, or a mark or a calibration for PAML.
fn is_annotation(label: &str) -> bool {
    label.bytes().all(|byte| byte.is_ascii_digit() || b"./+-%*#$@<> eE".contains(&byte))
        && !label.starts_with(['e', 'E'])
}
