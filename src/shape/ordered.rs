//! Ordered trees, and their Łukasiewicz words: the numbers of children, read in preorder.

use super::subtrees::add_up_subtrees;
use super::tree;
use crate::error::Result;
use crate::work::memory::carve;
use crate::work::{Work, memory};

/// The words of scratch that `read` needs for `n` vertices, which also do for `write`.
pub(crate) fn scratch_len(n: usize) -> usize {
    4 * (n + 1)
}

/// Finds the word of `object`, which is known to be a tree.
pub(crate) fn read(
    object: &[i32],
    word: &mut [u32],
    scratch: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    let n = object.len();
    let [parents, sizes, children_first, places] = carve(scratch, [n + 1; 4]);
    work.in_pieces(n, |piece| {
        for vertex in piece {
            parents[vertex] = (object[vertex] as u32).min(n as u32);
            (sizes[vertex], word[vertex]) = (1, 0);
        }
    })?;
    sizes[n] = 0;
    add_up_subtrees(&parents[..n], sizes, children_first, places, work)?;
    // First, how far each vertex comes after its parent in preorder.
    work.in_pieces(n, |piece| places[piece].fill(1))?;
    places[n] = 0;
    work.in_pieces(n, |piece| {
        for vertex in piece {
            let taken = &mut places[parents[vertex] as usize];
            *taken += std::mem::replace(&mut sizes[vertex], *taken);
        }
    })?;
    let distances = sizes;
    places[children_first[n - 1] as usize] = 0;
    work.in_pieces(n - 1, |piece| {
        for vertex in piece.map(|step| children_first[n - 2 - step] as usize) {
            let of_parent = places[parents[vertex] as usize];
            places[vertex] = of_parent + distances[vertex];
            word[of_parent as usize] += 1;
        }
    })
}

/// Writes the tree of `word`, numbered in preorder.
pub(crate) fn write(word: &[u32], scratch: &mut [u32], object: &mut [i32]) {
    // A vertex is on the stack once for each child that it still lacks.
    let (stack, mut height) = (scratch, 1);
    stack[0] = u32::MAX;
    for ((parent, &children), vertex) in object.iter_mut().zip(word).zip(0..) {
        height -= 1;
        *parent = stack[height] as i32;
        stack[height..][..children as usize].fill(vertex);
        height += children as usize;
    }
}

/// Checks a tree, and renumbers it in preorder.
pub(super) fn canonicalize(object: &mut [i32]) -> Result<()> {
    tree::check(object)?;
    let mut state = memory::filled(object.len() + scratch_len(object.len()), 0)?;
    let (word, scratch) = state.split_at_mut(object.len());
    read(object, word, scratch, Work::ALONE)?;
    write(word, scratch, object);
    Ok(())
}
