//! Phylogenies as parent arrays: checking them, and converting to the spelling that is written.
//!
//! A phylogeny on the leaves 0 to n - 1 is a parent array of length 2n - 1. The entries from n on
//! are its inner vertices, in any numbering. One with no parent and no child is unused, and one
//! with a single child is passed over. In an unrooted phylogeny the root is only how the array is
//! written, and may also be a leaf with one child.
//!
//! ```
//! use treerank::phylogeny;
//!
//! // ((0,2),((1,3),4))
//! let parents = [5, 6, 5, 6, 7, 8, 7, 8, -1];
//! assert_eq!(phylogeny::leaf_count(&parents)?, 5);
//! assert!(phylogeny::is_binary(&parents, true)?);
//! assert_eq!(phylogeny::normalize(&parents, true)?, [6, 7, 6, 7, 8, -1, 5, 8, 5]);
//! assert_eq!(phylogeny::normalize(&parents, false)?, [-1, 6, 5, 6, 7, 0, 7, 5, -1]);
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! Every function takes linear time. It fails with `Malformed` if its input is not a phylogeny,
//! `InvalidArgument` for an even length, `TooLarge` past [`MAX_SIZE`](crate::MAX_SIZE) leaves, and
//! `OutOfMemory`.

mod choices;
mod growth;
mod pruning;

pub(crate) use choices::WideFork;
pub(crate) use growth::NONE;
pub use pruning::from_tree;

use crate::error::{Result, require, require_size};
use crate::work::{Work, memory, rates};

/// The number of leaves, which the length of the array gives.
pub fn leaf_count(parents: &[i32]) -> Result<usize> {
    let length = parents.len();
    require!(
        length % 2 == 1,
        InvalidArgument,
        "the array has length {length}, but a phylogeny of n leaves has length 2n - 1"
    );
    require_size(length / 2 + 1)?;
    Ok(length / 2 + 1)
}

/// Checks that `parents` is a phylogeny, `rooted` or not.
pub fn check(parents: &[i32], rooted: bool) -> Result<()> {
    is_binary(parents, rooted).map(drop)
}

/// Whether every inner vertex has two children if `rooted`, and three neighbours if not.
pub fn is_binary(parents: &[i32], rooted: bool) -> Result<bool> {
    let size = Dimensions::of(parents, rooted)?;
    let mut words = memory::filled(size.choice_count() + size.scratch_len(), 0)?;
    let (choices, scratch) = words.split_at_mut(size.choice_count());
    Ok(size.read(parents, choices, scratch, Work::ALONE)?.is_none())
}

/// The same phylogeny as a family writes it. Two arrays have the same branching exactly if they
/// give the same result.
pub fn normalize(parents: &[i32], rooted: bool) -> Result<Vec<i32>> {
    let mut words = Vec::new();
    let written = Dimensions::of(parents, rooted)?.normalize(parents, &mut words)?;
    memory::collected(written.iter().map(|&parent| parent as i32))
}

/// [`normalize`], in place.
pub(super) fn canonicalize(parents: &mut [i32], rooted: bool) -> Result<()> {
    let mut words = Vec::new();
    let written = Dimensions::of(parents, rooted)?.normalize(parents, &mut words)?;
    parents.iter_mut().zip(written).for_each(|(entry, parent)| *entry = *parent as i32);
    Ok(())
}

/// The size of a phylogeny, and whether its root matters. A *fork* is an inner vertex.
///
/// A phylogeny grows from one leaf, or two if it is unrooted, and each later leaf makes a *choice*
/// of where to go. The unrooted one is a rooted one that hangs from leaf 0.
#[derive(Clone, Copy)]
pub(crate) struct Dimensions {
    pub leaves: usize,
    pub is_rooted: bool,
}

impl Dimensions {
    pub fn of(parents: &[i32], is_rooted: bool) -> Result<Self> {
        Ok(Self { leaves: leaf_count(parents)?, is_rooted })
    }

    /// The length of a parent array.
    pub fn length(self) -> usize {
        2 * self.leaves - 1
    }

    /// The leaf from which the rooted part grows.
    pub fn first_leaf(self) -> usize {
        usize::from(!self.is_rooted && self.leaves > 1)
    }

    pub fn choice_count(self) -> usize {
        self.leaves - self.first_leaf() - 1
    }

    /// Checks `parents`, and gives its written spelling, which it keeps in `words`.
    pub fn normalize<'a>(self, parents: &[i32], words: &'a mut Vec<u32>) -> Result<&'a mut [u32]> {
        refill(words, self.choice_count() + self.scratch_len(), 0)?;
        let (choices, scratch) = words.split_at_mut(self.choice_count());
        self.read(parents, choices, scratch, Work::ALONE)?;
        let written = &mut scratch[..self.length()];
        self.grow(choices, written, Work::ALONE)?;
        Ok(written)
    }
}

/// Makes `items` so many copies of `value`, in the room that it has if that is enough.
pub(super) fn refill<T: Clone>(items: &mut Vec<T>, length: usize, value: T) -> Result<()> {
    items.clear();
    if items.capacity() < length {
        *items = memory::with_capacity(length)?;
    }
    items.resize(length, value);
    Ok(())
}

/// A step of a pass over a phylogeny looks at two vertices that may be anywhere.
const STEP_TIME: f64 = 2.0 * rates::STEP;

/// Reports progress once in many steps of a pass, so that the pass can be cancelled.
#[inline(always)]
pub(crate) fn pace(step: usize, work: Work<'_>) -> Result<()> {
    const STEPS: usize = 4096;
    if step % STEPS == STEPS - 1 { work.spend(rates::time(STEPS, STEP_TIME)) } else { Ok(()) }
}
