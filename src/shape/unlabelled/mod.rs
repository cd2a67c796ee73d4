//! Trees and phylogenies up to isomorphism, and their canonical form.
//!
//! A *branch* is a child with all that is below it. Its *size* is its number of vertices, or in a
//! phylogeny of leaves. In canonical form an unrooted tree hangs from its centroid, and the
//! branches of each vertex are in increasing order of [`Weight`] and then of rank.

mod canonical;
mod slots;

pub(crate) use slots::Slots;

use super::phylogeny::{Dimensions, WideFork};
use super::tree;
use crate::error::Result;
use crate::work::memory::carve;
use crate::work::{Work, memory};

/// What branches are compared by first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weight {
    pub size: u32,
    /// Always 0, unless the family fixes the number of leaves.
    pub leaves: u32,
}

/// The size of an unlabelled tree, and what its canonical form depends on.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The weight of the whole tree.
    pub weight: Weight,
    pub is_phylogeny: bool,
    pub is_rooted: bool,
}

impl Outline {
    pub fn new(n: usize, is_phylogeny: bool, is_rooted: bool) -> Self {
        // A lone vertex is its own root.
        let (weight, is_rooted) = (Weight { size: n as u32, leaves: 0 }, is_rooted || n == 1);
        Self { weight, is_phylogeny, is_rooted }
    }

    #[inline(always)]
    pub fn n(self) -> usize {
        self.weight.size as usize
    }

    /// The weight of a leaf.
    #[inline(always)]
    pub fn leaf(self) -> Weight {
        Weight { size: 1, leaves: self.weight.leaves.min(1) }
    }

    /// The most vertices that a branch of this size can have.
    #[inline(always)]
    pub fn span(self, size: u32) -> usize {
        if self.is_phylogeny { 2 * size as usize - 1 } else { size as usize }
    }

    /// The length of a parent array.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.span(self.weight.size)
    }

    /// The words of scratch that `read_tree` and `read_phylogeny` need.
    pub fn scratch_len(self) -> usize {
        canonical::ARRAYS * (self.length() + 1)
    }

    /// Puts in `slots` the canonical form of `parents`, which is known to be a tree.
    pub fn read_tree(
        self,
        parents: &[i32],
        slots: &mut Slots<'_>,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        work.in_pieces(parents.len(), |piece| {
            piece.for_each(|vertex| scratch[vertex] = parents[vertex] as u32)
        })?;
        canonical::arrange(scratch, slots, work)
    }

    /// Checks `parents` and puts its canonical form in `slots`. Returns an inner vertex that is not
    /// binary, if there is one.
    pub fn read_phylogeny(
        self,
        parents: &[i32],
        slots: &mut Slots<'_>,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Option<WideFork>> {
        // The labelled phylogeny's canonical form has no vertex to pass over.
        let dimensions = Dimensions { leaves: self.n(), is_rooted: self.is_rooted };
        let [labelled, choices, reading] = carve(
            scratch,
            [dimensions.length(), dimensions.choice_count(), dimensions.scratch_len()],
        );
        let fork = dimensions.read(parents, choices, reading, work)?;
        dimensions.grow(choices, labelled, work)?;
        canonical::arrange(scratch, slots, work).map(|()| fork)
    }
}

/// Checks a tree, and rewrites it in canonical form.
pub(super) fn canonicalize_tree(parents: &mut [i32], is_rooted: bool) -> Result<()> {
    tree::check(parents)?;
    canonicalize(Outline::new(parents.len(), false, is_rooted), parents)
}

/// The same for a phylogeny.
pub(super) fn canonicalize_phylogeny(parents: &mut [i32], is_rooted: bool) -> Result<()> {
    canonicalize(Outline::new(Dimensions::of(parents, is_rooted)?.leaves, true, is_rooted), parents)
}

fn canonicalize(outline: Outline, parents: &mut [i32]) -> Result<()> {
    let mut state = memory::filled(Slots::state_len(outline) + outline.scratch_len(), 0)?;
    let (mut slots, scratch) = Slots::split(outline, &mut state);
    if outline.is_phylogeny {
        outline.read_phylogeny(parents, &mut slots, scratch, Work::ALONE)?;
    } else {
        outline.read_tree(parents, &mut slots, scratch, Work::ALONE)?;
    }
    slots.write(parents);
    Ok(())
}
