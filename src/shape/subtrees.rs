//! The sizes of a rooted tree's subtrees, with no recursion.

use crate::error::Result;
use crate::work::Work;

/// Adds to each vertex's size those of its descendants, and lists the vertices in `children_first`.
///
/// A root's parent is the entry past all vertices, which the other arrays must have too. The search
/// is breadth first, so that no branch depends on the tree and cache misses overlap.
#[inline]
pub(super) fn add_up_subtrees(
    parents: &[u32],
    sizes: &mut [u32],
    children_first: &mut [u32],
    scratch: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    let (n, waiting) = (parents.len(), scratch);
    work.in_pieces(n, |piece| waiting[piece].fill(0))?;
    waiting[n] = 1;
    work.in_pieces(n, |piece| {
        parents[piece].iter().for_each(|&parent| waiting[parent as usize] += 1)
    })?;
    let mut end = 0;
    work.in_pieces(n, |piece| {
        for vertex in piece {
            children_first[end] = vertex as u32;
            end += usize::from(waiting[vertex] == 0);
        }
    })?;
    work.in_pieces(n, |piece| {
        for step in piece {
            debug_assert!(step < end, "the array has no cycle");
            let vertex = children_first[step] as usize;
            let parent = parents[vertex] as usize;
            sizes[parent] += sizes[vertex];
            waiting[parent] -= 1;
            children_first[end] = parent as u32;
            end += usize::from(waiting[parent] == 0);
        }
    })
}
