//! The arrays of one call, on the stack.

use crate::kinds::coded::leaves::direct::{MAX_RANK_SIZE, MAX_VERTICES};
use crate::work::memory::carve;

/// The limbs of a number in a call beyond those of the count: for whole quads, and for a quotient.
const SPARE_LIMBS: usize = 4;
const MAX_LIMBS: usize = MAX_RANK_SIZE / 8 + SPARE_LIMBS;
const MAX_ENTRIES: usize = 5 * MAX_VERTICES + 64;

pub(super) struct Scratch<'a> {
    /// Those of the map and of the word's parts, which overlap.
    pub entries: &'a mut [u32],
    /// For the places of a forest's zeros.
    pub zeros: &'a mut [u32],
    pub numbers: Numbers<'a>,
}

pub(super) struct Numbers<'a> {
    pub rank: &'a mut [u64],
    /// The digits above the partition's.
    pub upper: &'a mut [u64],
    pub scratch: &'a mut [u64],
}

pub(super) struct ScratchLengths {
    pub entries: usize,
    pub zeros: usize,
    /// Those of the count.
    pub limbs: usize,
}

impl ScratchLengths {
    /// Runs `job` on zeros, in the shortest arrays that hold them. Clearing the longest would take
    /// much of a small call.
    #[inline(always)]
    pub fn on_stack<T>(&self, job: impl FnOnce(Scratch<'_>) -> T) -> T {
        // These are for about 40, 110, 180, 300 and 512 vertices. The first two stay below the 2 KiB
        // from which glibc's `memset` is much slower to start.
        match (self.entries + self.zeros, self.limbs + SPARE_LIMBS) {
            (..=224, ..=8) => self.in_arrays::<224, 8, T>(job),
            (..=504, ..=20) => self.in_arrays::<504, 20, T>(job),
            (..=800, ..=30) => self.in_arrays::<800, 30, T>(job),
            (..=1300, ..=44) => self.in_arrays::<1300, 44, T>(job),
            _ => self.in_arrays::<MAX_ENTRIES, MAX_LIMBS, T>(job),
        }
    }

    /// Never inlined, so that a small call does not probe the stack for the longest arrays.
    #[inline(never)]
    fn in_arrays<const ENTRIES: usize, const LIMBS: usize, T>(
        &self,
        job: impl FnOnce(Scratch<'_>) -> T,
    ) -> T {
        let entries = &mut [0; ENTRIES];
        let [rank, upper, scratch] = &mut [[0; LIMBS]; 3];
        let [entries, zeros] = carve(entries, [self.entries, self.zeros]);
        job(Scratch { entries, zeros, numbers: Numbers { rank, upper, scratch } })
    }
}
