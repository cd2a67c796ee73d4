//! From choices to a parent array: the leaves are inserted one at a time.

use super::{Dimensions, pace};
use crate::error::Result;
use crate::work::Work;

/// The parent of a root or of an unused vertex. As an `i32` it is -1.
pub(crate) const NONE: u32 = u32::MAX;

/// What one choice does to a parent array.
#[derive(Clone, Copy)]
pub(crate) struct Insertion {
    leaf: usize,
    /// The inner vertex that becomes the leaf's parent.
    pub parent: usize,
    /// If that vertex is new, the one that it goes just above.
    below: Option<usize>,
}

impl Insertion {
    /// Inserts the leaf. `parent` is `self.parent` as an entry.
    #[inline(always)]
    pub fn apply<T: Copy>(self, parents: &mut [T], parent: T) {
        if let Some(below) = self.below {
            parents[self.parent] = std::mem::replace(&mut parents[below], parent);
        }
        parents[self.leaf] = parent;
    }

    /// Takes back the latest insertion.
    #[inline(always)]
    pub fn undo(self, parents: &mut [u32]) {
        if let Some(below) = self.below {
            parents[below] = std::mem::replace(&mut parents[self.parent], NONE);
        }
    }
}

impl Dimensions {
    /// The meaning of `choice`, if so many `earlier` choices have made so many `forks`.
    ///
    /// A new fork above each leaf comes first, then one above each fork, then joining each fork.
    #[inline(always)]
    pub fn insertion(self, earlier: usize, forks: usize, choice: usize) -> Insertion {
        let placed = earlier + 1;
        let leaf = self.first_leaf() + placed;
        if choice >= placed + forks {
            return Insertion { leaf, parent: self.leaves + choice - placed - forks, below: None };
        }
        let below = choice + if choice < placed { self.first_leaf() } else { self.leaves - placed };
        Insertion { leaf, parent: self.leaves + forks, below: Some(below) }
    }

    /// Makes that insertion, and returns the number of forks after it.
    #[inline(always)]
    pub fn insert(self, earlier: usize, forks: usize, choice: u32, parents: &mut [u32]) -> usize {
        let insertion = self.insertion(earlier, forks, choice as usize);
        insertion.apply(parents, insertion.parent as u32);
        forks + usize::from(insertion.below.is_some())
    }

    /// Writes the phylogeny that `choices` make, which may be only the first few. Returns the
    /// number of its forks.
    #[inline]
    pub fn grow(self, choices: &[u32], parents: &mut [u32], work: Work<'_>) -> Result<usize> {
        work.in_pieces(parents.len(), |piece| parents[piece].fill(NONE))?;
        if self.first_leaf() == 1 {
            parents[1] = 0;
        }
        let mut forks = 0;
        for (earlier, &choice) in choices.iter().enumerate() {
            forks = self.insert(earlier, forks, choice, parents);
            pace(earlier, work)?;
        }
        Ok(forks)
    }
}
