//! Recognises networks in extended Newick, which a parser would otherwise take for trees.
//!
//! A vertex with several parents is written once under each, with the same tag, as in
//! `((A,(B)#H1),(#H1,C));` (Cardona, Rosselló and Valiente, *Extended Newick: it is time for a
//! standard representation of phylogenetic networks*, BMC Bioinformatics 9, 2008).

use super::buffers;
use super::names::Shown;
use super::tree::Tree;
use crate::error::{Result, error};

/// A label of the form `name#tag`, without quotes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tagged<'a> {
    tag: &'a str,
    name: &'a str,
    is_leaf: bool,
    vertex: usize,
}

impl<'a> Tagged<'a> {
    fn at(tree: &Tree<'a>, vertex: usize) -> Option<Self> {
        let label = tree.unquoted_label(vertex)?;
        let hash = label.bytes().rposition(|byte| byte == b'#')?;
        let (name, tag) = (&label[..hash], &label[hash + 1..]);
        let number = tag.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        let is_tag = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
        is_tag.then(|| Self { tag, name, is_leaf: tree.is_leaf(vertex), vertex })
    }

    /// Whether the tag says hybridisation, recombination or lateral gene transfer. PAML's branch
    /// marks, such as `#1`, have no type.
    fn has_type(self) -> bool {
        let letters = self.tag.trim_end_matches(|digit: char| digit.is_ascii_digit());
        ["H", "R", "LGT"].iter().any(|known| letters.eq_ignore_ascii_case(known))
    }
}

/// Fails if a leaf is a further copy of a vertex. Leaves such as `run7#1` and `run8#1`, which is how
/// some sequencing centres name samples, are not.
pub(super) fn refuse_network(tree: &Tree<'_>) -> Result<()> {
    let labels = || (0..tree.vertex_count()).filter_map(|vertex| Tagged::at(tree, vertex));
    // Such samples are common, and are not worth a sort.
    if labels().all(|label| label.is_leaf && !label.name.is_empty() && !label.has_type()) {
        return Ok(());
    }
    let mut tagged = Vec::new();
    labels().try_for_each(|label| buffers::push(&mut tagged, label))?;
    tagged.sort_unstable();
    let Some(leaf) = tagged.chunk_by(|a, b| a.tag == b.tag).find_map(copy_among) else {
        return Ok(());
    };
    Err(error!(
        Malformed,
        "{}: this is a network, not a tree: {} marks a vertex with several parents; if it is part \
         of a name, put the name in single quotes",
        tree.place(leaf.vertex),
        Shown(&format!("#{:.20}", leaf.tag))
    ))
}

/// A leaf that stands for another vertex, among the sorted labels with one tag.
fn copy_among<'a>(labels: &[Tagged<'a>]) -> Option<Tagged<'a>> {
    let leaf = *labels.iter().find(|label| label.is_leaf)?;
    let (has_inner, is_bare) = (labels.iter().any(|label| !label.is_leaf), leaf.name.is_empty());
    if has_inner && is_bare || leaf.has_type() && (has_inner || is_bare && labels.len() > 1) {
        return Some(leaf);
    }
    // Among equal labels, an inner vertex sorts first.
    let is_copy = |pair: &&[Tagged<'_>]| {
        pair[0].name == pair[1].name && pair[1].is_leaf && (!pair[0].is_leaf || leaf.has_type())
    };
    labels.windows(2).find(is_copy).map(|pair| pair[1])
}
