//! Where the parts of a tree or forest lie in a state, or on the stack.

use crate::order::subsets::Subsets;
use crate::shape::tree::{Coding, Map};
use crate::work::memory::carve;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub coding: Coding,
    /// The length of the words' state.
    pub word_state: usize,
}

pub(super) struct State<'a> {
    pub map: Map<'a>,
    pub zeros: &'a mut [u32],
    /// For ranking the zeros.
    pub scratch: &'a mut [u32],
    pub of_word: &'a mut [u32],
}

impl Layout {
    /// The sets of places that the zeros may take.
    #[inline(always)]
    pub fn zero_sets(self) -> Subsets {
        Subsets { n: self.coding.places(), k: self.coding.zeros() }
    }

    #[inline(always)]
    pub fn lengths(self) -> [usize; 4] {
        let zeros = self.zero_sets();
        [Map::state_len(self.coding.map_size()), zeros.k, zeros.scratch_len(), self.word_state]
    }

    #[inline(always)]
    pub fn state(self, state: &mut [u32]) -> State<'_> {
        let [map, zeros, scratch, of_word] = carve(state, self.lengths());
        State { map: Map::new(self.coding.map_size(), map), zeros, scratch, of_word }
    }
}

/// Runs `job` on `length` zeros, in the shortest of three arrays that holds them. Clearing the
/// longest would take much of a small call.
#[inline(always)]
pub(super) fn on_stack<T: Copy + Default, const A: usize, const B: usize, const C: usize, R>(
    length: usize,
    job: impl FnOnce(&mut [T]) -> R,
) -> R {
    let (mut short, mut middling, mut long);
    job(if length <= A {
        short = [T::default(); A];
        &mut short[..length]
    } else if length <= B {
        middling = [T::default(); B];
        &mut middling[..length]
    } else {
        long = [T::default(); C];
        &mut long[..length]
    })
}
