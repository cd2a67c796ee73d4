//! Finds leaves that show that a phylogeny lacks a clade of the constraint.

use crate::error::{Error, Label, Result, error};
use crate::shape::phylogeny::{Dimensions, NONE};
use crate::work::memory;

/// The error for a `member` that lacks the clade of `fork`. Both trees are in canonical form.
///
/// Take the clade's first leaf a, and its leaf b that meets a highest in the member. Some leaf c from
/// outside meets a no higher, so the member has no clade with a and b but not c.
pub(super) fn missing_clade(
    size: Dimensions,
    constraint: &[u32],
    fork: usize,
    member: &[u32],
) -> Result<Error> {
    let leaves = size.first_leaf()..size.leaves;
    let in_constraint = meeting_heights(constraint, fork)?;
    let is_inside = |leaf: &usize| in_constraint[*leaf] == 0;
    let a = leaves.clone().find(is_inside).expect("a clade has leaves");
    let heights = meeting_heights(member, a)?;
    let b = leaves.clone().filter(is_inside).max_by_key(|&leaf| heights[leaf]).unwrap_or(a);
    let c = leaves.filter(|leaf| !is_inside(leaf)).min_by_key(|&leaf| heights[leaf]);
    let [a, b, c, first] = [a, b, c.expect("no tree lacks the clade of all leaves"), 0].map(Label);
    Ok(if size.is_rooted {
        error!(
            NotInFamily,
            "the constraint has a clade with leaves {a} and {b} but not {c}, and the tree has no such clade"
        )
    } else {
        error!(
            NotInFamily,
            "the constraint splits leaves {a} and {b} from leaves {first} and {c}, and the tree has no such split"
        )
    })
}

/// For each vertex, how many edges above `start` its path to the root meets that of `start`.
fn meeting_heights(parents: &[u32], start: usize) -> Result<Vec<u32>> {
    let path = |vertex: usize| {
        std::iter::successors(Some(vertex), |&below| {
            Some(parents[below] as usize).filter(|&above| above < parents.len())
        })
    };
    let mut heights = memory::filled(parents.len(), NONE)?;
    path(start).zip(0..).for_each(|(vertex, height)| heights[vertex] = height);
    for vertex in 0..parents.len() {
        if let Some(known) = path(vertex).find(|&above| heights[above] != NONE) {
            let height = heights[known];
            path(vertex)
                .take_while(|&above| above != known)
                .for_each(|above| heights[above] = height);
        }
    }
    Ok(heights)
}
