//! What an object looks like: checking it, and converting it. Nothing here needs a big number.

pub mod newick;
pub(crate) mod ordered;
pub mod phylogeny;
mod rules;
pub(crate) mod sets;
mod subtrees;
pub mod tree;
pub(crate) mod unlabelled;

pub use rules::{Labelling, Layout, Shape};
