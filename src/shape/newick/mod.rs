//! Trees and phylogenies as Newick text, with names.
//!
//! ```
//! use treerank::newick;
//!
//! let (parents, names) = newick::read_phylogeny("((Pan:0.1,Homo:0.2)95:0.3,'Gorilla g.');")?;
//! assert_eq!(names.iter().collect::<Vec<_>>(), ["Gorilla g.", "Homo", "Pan"]);
//! assert_eq!(parents, [3, 4, 4, -1, 3]);
//! assert_eq!(newick::write_phylogeny(&parents, true, Some(&names))?, "('Gorilla g.',(Homo,Pan));");
//! assert_eq!(newick::write_phylogeny(&parents, false, None)?, "(0,1,2);");
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! Branch lengths, PAML's marks as in `(A #1,B)`, and comments, which may nest, are skipped. A
//! phylogeny also skips the labels of inner vertices, such as support values; [`Tree::warnings`]
//! tells when one may be a taxon. A name in single quotes may hold any character, with `''` for a
//! quote. The last tree of a text may lack its `;`.
//!
//! Unlabelled and ordered trees ignore names. [`Tree::to_object`] and [`Writer::write`] serve these
//! and every other [`Shape`](crate::Shape) of tree.
//!
//! Nothing here recurses, so a tree may be of any depth. The functions take one tree. For many,
//! a [`Parser`] and a [`Writer`] keep their buffers, and a [`Splitter`] finds the trees of a stream.
//!
//! A message about text begins with its line and column. Bad syntax, a repeated name, a vertex that
//! needs a name and a network in extended Newick, with tags such as `#H1`, are `Malformed`. A tree
//! with other names than those given is `NotInFamily`.

mod buffers;
mod collation;
mod names;
mod network;
mod parser;
mod syntax;
mod tree;
mod warnings;
mod writer;

pub use names::Names;
pub use parser::Parser;
pub use syntax::{Place, Splitter};
pub use tree::Tree;
pub(crate) use tree::is_phylogeny;
pub use warnings::{Warning, WarningKind};
pub use writer::Writer;

use crate::error::Result;

/// Reads one phylogeny, and gives its parent array and the [sorted](Names::sorted) names of its
/// leaves. The array keeps the root, and serves rooted and unrooted families alike.
pub fn read_phylogeny(text: &str) -> Result<(Vec<i32>, Names)> {
    let (mut parser, mut parents) = (Parser::default(), Vec::new());
    let tree = parser.parse(text)?;
    let (names, sorted) = tree.sort_names(true)?;
    tree.link_phylogeny(&sorted.labels()?, &mut parents)?;
    Ok((parents, Names::in_order(&names, &sorted)?))
}

/// Reads one phylogeny whose leaves have exactly these names.
pub fn read_phylogeny_with(text: &str, names: &Names) -> Result<Vec<i32>> {
    let mut parents = Vec::new();
    Parser::default().parse(text)?.to_phylogeny(names, &mut parents)?;
    Ok(parents)
}

/// Reads one tree in which every vertex has a name, and gives its parent array, with the root as
/// written, and the [sorted](Names::sorted) names.
pub fn read_tree(text: &str) -> Result<(Vec<i32>, Names)> {
    let (mut parser, mut parents) = (Parser::default(), Vec::new());
    let tree = parser.parse(text)?;
    let (names, sorted) = tree.sort_names(false)?;
    tree.link_tree(&sorted.labels()?, &mut parents)?;
    Ok((parents, Names::in_order(&names, &sorted)?))
}

/// Reads one tree whose vertices have exactly these names.
pub fn read_tree_with(text: &str, names: &Names) -> Result<Vec<i32>> {
    let mut parents = Vec::new();
    Parser::default().parse(text)?.to_tree(names, &mut parents)?;
    Ok(parents)
}

/// The text of one phylogeny, as [`Writer::phylogeny`] writes it.
pub fn write_phylogeny(parents: &[i32], rooted: bool, names: Option<&Names>) -> Result<String> {
    let mut writer = Writer::default();
    writer.phylogeny(parents, rooted, names)?;
    Ok(writer.into_text())
}

/// The text of one labelled tree, as [`Writer::tree`] writes it.
pub fn write_tree(parents: &[i32], names: Option<&Names>) -> Result<String> {
    let mut writer = Writer::default();
    writer.tree(parents, names)?;
    Ok(writer.into_text())
}
