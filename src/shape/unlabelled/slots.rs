//! An unlabelled tree in canonical form, laid out so that a branch can change in place.

use std::iter::successors;

use super::{Outline, Weight};
use crate::work::memory::carve;

/// The vertices in preorder, in a row of slots.
///
/// A branch takes as many slots as it could have vertices, whatever its shape. The branches of a
/// vertex are packed against the end of its own slots, so any unused slots, of size 0, follow the
/// vertex directly.
///
/// Slot 0 is the root, and has every slot. If an unrooted tree has a middle edge, slot 0 stands for
/// that edge, and its two branches are the halves. Otherwise an unrooted tree's slot 1 is unused.
pub(crate) struct Slots<'a> {
    pub outline: Outline,
    pub sizes: &'a mut [u32],
    pub leaves: &'a mut [u32],
    /// The slot of each vertex's parent.
    pub parents: &'a mut [u32],
    /// Scratch for writing.
    pub labels: &'a mut [u32],
}

impl<'a> Slots<'a> {
    /// The words for each slot.
    pub const ARRAYS: usize = 4;

    /// The number of slots. A tree has one more than it has vertices, for a middle edge.
    #[inline(always)]
    pub fn count(outline: Outline) -> usize {
        outline.length() + usize::from(!outline.is_phylogeny)
    }

    pub fn state_len(outline: Outline) -> usize {
        Self::ARRAYS * Self::count(outline)
    }

    /// The slots at the front of `state`, and the rest of it.
    #[inline(always)]
    pub fn split(outline: Outline, state: &'a mut [u32]) -> (Self, &'a mut [u32]) {
        let (own, rest) = state.split_at_mut(Self::state_len(outline));
        let [sizes, leaves, parents, labels] = carve(own, [Self::count(outline); 4]);
        (Self { outline, sizes, leaves, parents, labels }, rest)
    }

    #[inline(always)]
    pub fn weight(&self, slot: usize) -> Weight {
        Weight { size: self.sizes[slot], leaves: self.leaves[slot] }
    }

    /// The slot after the branch at `slot`.
    #[inline(always)]
    pub fn end(&self, slot: usize) -> usize {
        if slot == 0 { self.sizes.len() } else { slot + self.outline.span(self.sizes[slot]) }
    }

    /// The slots of a vertex's children, lightest first.
    #[inline(always)]
    pub fn children(&self, slot: usize) -> impl Iterator<Item = usize> {
        let end = self.end(slot);
        let first = (slot + 1..end).find(|&child| self.sizes[child] != 0);
        successors(first, move |&child| Some(self.end(child)).filter(|&next| next < end))
    }

    /// Starts a branch of `parent` that ends before slot `end`, and returns its slot.
    #[inline(always)]
    pub fn place(&mut self, parent: usize, weight: Weight, end: usize) -> usize {
        let slot = end - self.outline.span(weight.size);
        (self.sizes[slot], self.leaves[slot]) = (weight.size, weight.leaves);
        self.parents[slot] = parent as u32;
        slot
    }

    /// Marks as unused the slots between a vertex and its first child.
    #[inline(always)]
    pub fn close(&mut self, parent: usize, first_child: usize) {
        if first_child > parent + 1 {
            self.sizes[parent + 1..first_child].fill(0);
        }
    }

    #[inline(always)]
    pub fn has_middle_edge(&self) -> bool {
        !self.outline.is_rooted && self.sizes[1] != 0
    }

    /// Writes the parent array.
    pub fn write(&mut self, object: &mut [i32]) {
        if self.outline.is_phylogeny {
            return self.write_phylogeny(object);
        }
        object.iter_mut().zip(self.tree_parents()).for_each(|(entry, parent)| *entry = parent);
    }

    /// The parent array of a tree that is no phylogeny.
    #[inline(always)]
    pub fn tree_parents(&self) -> impl Iterator<Item = i32> {
        // Slots 0 and 1 are both vertex 0, which joins the second half to the first.
        let parent = |(vertex, &slot): (usize, &u32)| match vertex {
            0 => -1,
            _ => slot.saturating_sub(1) as i32,
        };
        self.parents[1..].iter().enumerate().map(parent)
    }

    fn write_phylogeny(&mut self, object: &mut [i32]) {
        object.fill(-1);
        let (n, root) = (self.outline.weight.size, usize::from(self.has_middle_edge()));
        let root_is_leaf = n as usize == 1 + root;
        self.labels[..=root].fill(if root_is_leaf { 0 } else { n });
        // The next label for an inner vertex, and for a leaf.
        let mut next = [n + 1, u32::from(root_is_leaf)];
        for slot in (root + 1..self.sizes.len()).filter(|&slot| self.sizes[slot] != 0) {
            let label = &mut next[usize::from(self.sizes[slot] == 1)];
            self.labels[slot] = *label;
            object[*label as usize] = self.labels[self.parents[slot] as usize] as i32;
            *label += 1;
        }
    }
}
