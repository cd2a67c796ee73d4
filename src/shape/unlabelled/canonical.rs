//! The canonical form of an unlabelled tree, with no recursion and no big number.
//!
//! As in the isomorphism test of Aho, Hopcroft and Ullman, each branch gets a number that only its
//! equals share. Here the branches go by increasing size, and those of one size are sorted by the
//! numbers of their own branches. That takes O(n log n) time.

use std::cmp::Ordering;

use super::{Outline, Slots, Weight};
use crate::error::Result;
use crate::shape::phylogeny::pace;
use crate::shape::subtrees::add_up_subtrees;
use crate::work::Work;
use crate::work::memory::carve;

/// `arrange` needs this many arrays, each with an entry for every vertex and one more.
pub(super) const ARRAYS: usize = 7;

/// Ends a list of siblings.
const END: u32 = u32::MAX;

/// Fills `slots` from the parent array at the front of `scratch`, in which a root or an unused
/// vertex has any entry that is no vertex.
pub(super) fn arrange(scratch: &mut [u32], slots: &mut Slots<'_>, work: Work<'_>) -> Result<()> {
    let (outline, top) = (slots.outline, slots.outline.length());
    let [parents, sizes, leaves, order, numbers, heaviest, lighter] =
        carve(scratch, [top + 1; ARRAYS]);
    work.in_pieces(top + 1, |piece| {
        for vertex in piece {
            parents[vertex] = parents[vertex].min(top as u32);
            sizes[vertex] = u32::from(vertex < outline.n());
            (leaves[vertex], heaviest[vertex]) = (0, END);
        }
    })?;
    add_up_subtrees(&parents[..top], sizes, order, numbers, work)?;
    let root = match outline.is_rooted {
        true => order[top - 1] as usize,
        false => hang_from_centroid(outline, parents, sizes, order, work)?,
    };
    let order = sort_by_size(&sizes[..top], &mut numbers[..=outline.n()], order, work)?;
    let mut branches = Branches { parents, sizes, leaves, numbers, heaviest, lighter };
    branches.sort(order, outline.leaf(), work)?;
    branches.place(order, root, slots, work)
}

/// Returns the new root: the middle vertex, or the entry past all vertices for a middle edge.
fn hang_from_centroid(
    outline: Outline,
    parents: &mut [u32],
    sizes: &mut [u32],
    children_first: &[u32],
    work: Work<'_>,
) -> Result<usize> {
    let (n, top) = (outline.weight.size, outline.length());
    let mut step = 0;
    while 2 * sizes[children_first[step] as usize] < n {
        pace(step, work)?;
        step += 1;
    }
    let middle = children_first[step] as usize;
    let (mut root, mut vertex, mut size) = (middle, middle, n);
    if 2 * sizes[middle] == n {
        (root, vertex, size) = (top, parents[middle] as usize, n / 2);
        parents[middle] = top as u32;
    }
    // Turns round the path to the old root.
    let mut new_parent = top;
    while vertex != top {
        step += 1;
        pace(step, work)?;
        let (old_parent, old_size) = (parents[vertex] as usize, sizes[vertex]);
        (parents[vertex], sizes[vertex]) = (new_parent as u32, size);
        (new_parent, vertex, size) = (vertex, old_parent, n - old_size);
    }
    Ok(root)
}

/// A counting sort of the vertices that head a branch, which leaves out the root and the unused.
fn sort_by_size<'a>(
    sizes: &[u32],
    starts: &mut [u32],
    order: &'a mut [u32],
    work: Work<'_>,
) -> Result<&'a mut [u32]> {
    work.in_pieces(starts.len(), |piece| starts[piece].fill(0))?;
    work.in_pieces(sizes.len(), |piece| {
        sizes[piece].iter().for_each(|&size| starts[size as usize] += 1)
    })?;
    let mut end = 0;
    work.in_pieces(starts.len(), |piece| {
        starts[piece].iter_mut().for_each(|start| end += std::mem::replace(start, end))
    })?;
    let branches = starts[1] as usize..starts[starts.len() - 1] as usize;
    work.in_pieces(sizes.len(), |piece| {
        for vertex in piece {
            let place = &mut starts[sizes[vertex] as usize];
            order[*place as usize] = vertex as u32;
            *place += 1;
        }
    })?;
    Ok(&mut order[branches])
}

/// What is known of the branch at each vertex.
struct Branches<'a> {
    parents: &'a [u32],
    sizes: &'a [u32],
    leaves: &'a mut [u32],
    /// Numbers that increase with the weight and the rank.
    numbers: &'a mut [u32],
    /// The last child in canonical order, and for each child the one before it.
    heaviest: &'a mut [u32],
    lighter: &'a mut [u32],
}

impl Branches<'_> {
    #[inline(always)]
    fn weight(&self, vertex: u32) -> Weight {
        Weight { size: self.sizes[vertex as usize], leaves: self.leaves[vertex as usize] }
    }

    /// Compares two branches of one size, whose own branches have their numbers.
    #[inline]
    fn compare(&self, a: u32, b: u32) -> Ordering {
        let by_leaves = self.leaves[a as usize].cmp(&self.leaves[b as usize]);
        if by_leaves.is_ne() {
            return by_leaves;
        }
        let (mut a, mut b) = (self.heaviest[a as usize], self.heaviest[b as usize]);
        let mut by_ranks = Ordering::Equal;
        while a != END {
            let by_weights = self.weight(b).cmp(&self.weight(a));
            if by_weights.is_ne() {
                return by_weights;
            }
            // Of two lists of ranks, the lightest branch that differs decides.
            by_ranks = self.numbers[a as usize].cmp(&self.numbers[b as usize]).then(by_ranks);
            (a, b) = (self.lighter[a as usize], self.lighter[b as usize]);
        }
        by_ranks
    }

    /// Sorts `order`, which is by size, by weight and rank.
    fn sort(&mut self, order: &mut [u32], leaf: Weight, work: Work<'_>) -> Result<()> {
        let (sizes, mut number, mut step) = (self.sizes, 0, 0);
        for one_size in order.chunk_by_mut(|&a, &b| sizes[a as usize] == sizes[b as usize]) {
            let size = sizes[one_size[0] as usize];
            let can_differ = size > 2;
            if can_differ {
                one_size.sort_unstable_by(|&a, &b| self.compare(a, b));
            }
            for (index, &vertex) in one_size.iter().enumerate() {
                step += 1;
                pace(step, work)?;
                let is_new =
                    index == 0 || can_differ && self.compare(one_size[index - 1], vertex).is_ne();
                number += u32::from(is_new);
                let (child, parent) = (vertex as usize, self.parents[vertex as usize] as usize);
                self.numbers[child] = number;
                self.lighter[child] = std::mem::replace(&mut self.heaviest[parent], vertex);
                self.leaves[child] = self.leaves[child].max(leaf.leaves);
                self.leaves[parent] += self.leaves[child];
            }
        }
        Ok(())
    }

    /// Goes down the sorted `order`, which reaches each vertex before its children, and those
    /// heaviest first.
    fn place(
        self,
        order: &[u32],
        root: usize,
        slots: &mut Slots<'_>,
        work: Work<'_>,
    ) -> Result<()> {
        let (slot_of, ends) = (self.numbers, self.heaviest);
        work.in_pieces(slots.sizes.len(), |piece| slots.sizes[piece].fill(0))?;
        (slot_of[root], ends[root]) = (0, slots.end(0) as u32);
        work.in_pieces(order.len(), |piece| {
            for vertex in piece.map(|step| order[order.len() - 1 - step] as usize) {
                let parent = self.parents[vertex] as usize;
                let weight = Weight { size: self.sizes[vertex], leaves: self.leaves[vertex] };
                let slot = slots.place(slot_of[parent] as usize, weight, ends[parent] as usize);
                ends[vertex] = std::mem::replace(&mut ends[parent], slot as u32);
                slot_of[vertex] = slot as u32;
            }
        })
    }
}
