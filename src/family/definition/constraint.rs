//! The text of a constraint: Newick with labels for names, and no lengths.

use super::suggest::quoted;
use crate::error::{Index, Label, Result, error, hint_if_one_based, require};
use crate::phylogeny;
use crate::work::memory;

/// Reads the phylogeny at the start of `text`. Returns its parent array, and the text after it.
pub(super) fn parse(text: &str) -> Result<(Vec<i32>, &str)> {
    // Each vertex but the root follows a bracket or a comma.
    let vertices = 1 + text.bytes().filter(|byte| b"(,".contains(byte)).count();
    require!(vertices <= i32::MAX as usize, TooLarge, "the constraint has {vertices} vertices");
    let (mut parents, mut leaves) =
        (memory::with_capacity(vertices)?, memory::with_capacity(vertices)?);
    let (mut rest, mut open) = (text, -1);
    loop {
        while let Some(inside) = rest.trim_start().strip_prefix('(') {
            parents.push(open);
            (rest, open) = (inside, parents.len() as i32 - 1);
        }
        rest = rest.trim_start();
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let label: i32 = rest[..digits].parse().map_err(|_| unexpected(rest, "a leaf's number"))?;
        leaves.push((label, parents.len() as i32));
        parents.push(open);
        rest = &rest[digits..];
        while open >= 0
            && let Some(outside) = rest.trim_start().strip_prefix(')')
        {
            (rest, open) = (outside, parents[open as usize]);
        }
        if open < 0 {
            let tree = phylogeny::from_tree(&parents, &by_label(leaves)?)?;
            return Ok((tree, rest.strip_prefix(';').unwrap_or(rest)));
        }
        rest = rest.trim_start().strip_prefix(',').ok_or_else(|| unexpected(rest, "`,` or `)`"))?;
    }
}

#[cold]
fn unexpected(rest: &str, wanted: &str) -> crate::Error {
    let found = rest.split_whitespace().next().map_or("nothing".into(), quoted);
    error!(
        InvalidArgument,
        "`constraint` takes a tree such as `(0,(1,3),2)`, but has {found} in place of {wanted}"
    )
}

/// The vertex of each label from 0, given pairs of a label and a vertex.
fn by_label(mut leaves: Vec<(i32, i32)>) -> Result<Vec<i32>> {
    leaves.sort_unstable();
    let labels = memory::collected(leaves.iter().map(|&(label, _)| label))?;
    if let Some(pair) = labels.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(error!(InvalidArgument, "the constraint has leaf {} twice", Label(pair[0])));
    }
    if let Some((missing, _)) = (0..).zip(&labels).find(|&(place, &label)| place != label) {
        let last = Index(labels[labels.len() - 1]);
        let error = error!(
            InvalidArgument,
            "the constraint lacks leaf {}, though it has leaf {last}",
            Label(missing)
        );
        return Err(hint_if_one_based(error, &labels, labels.len()));
    }
    memory::collected(leaves.iter().map(|&(_, vertex)| vertex))
}
