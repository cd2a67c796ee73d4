//! The ranks of small trees.
//!
//! The plain method ranks the subset, the permutation and the partition a position at a time, and
//! joins their ranks. This equals it, but `reading` has done most of the permutation in vectors, the
//! subset takes a look-up for each byte of its mask, and the partition takes a step for each repeat
//! only, in which a block's number is a count of bits.

use fearless_simd::i8x16;
use fearless_simd::prelude::*;

use super::reading::{EARLIEST, Reading};
use super::tables::{Tables, WIDTH};
use crate::number::limbs::wide_to_be_bytes;
use crate::order::subsets::masks;
use crate::vector::rows::{BLOCK, Blocks, blocks, row_bits};

/// The vectors of rows that go through each stage of a batch together. Their work then overlaps.
const STAGE: usize = 8;

impl<const B: usize> Tables<B> {
    /// Fills `rank` with that of `parents`, if they are a member.
    #[inline(always)]
    pub fn rank<S: Simd>(&self, simd: S, parents: &[i32], rank: &mut [u8]) -> Option<()> {
        let code: [i8x16<S>; B] = self.bytes.read(simd, parents)?;
        self.join(&self.read_one(simd, code), 0, rank)
    }

    /// `Ranker::rank_rows`.
    #[inline(always)]
    pub fn rank_rows<S: Simd, V: Blocks<S>>(
        &self,
        simd: S,
        mut objects: &[i32],
        mut ranks: &mut [u8],
        size: usize,
    ) -> usize {
        let (zero, wide_zero) = ([V::splat(simd, 0); B], V::U64::splat(simd, 0));
        let (mut codes, mut letters, mut done) = ([zero; STAGE], [zero; STAGE], 0);
        let mut readings = [Reading::new(simd, zero, zero, [(wide_zero, wide_zero); B]); STAGE];
        loop {
            let mut good = 0;
            while good < STAGE
                && let Some(arrays) = objects.split_off(..V::ROWS * self.bytes.n())
                && let Some(code) = self.bytes.read(simd, arrays)
            {
                (codes[good], good) = (code, good + 1);
            }
            for index in 0..good {
                letters[index] =
                    self.earliness(simd, codes[index], blocks!(b => V::indices(simd, b)));
            }
            for index in 0..good {
                readings[index] = self.read_code(simd, codes[index], letters[index]);
            }
            for reading in &readings[..good] {
                for row in 0..V::ROWS {
                    let Some(rank) = ranks.split_off_mut(..size) else { return done };
                    if self.join(reading, row, rank).is_none() {
                        return done;
                    }
                }
                done += V::ROWS;
            }
            if good < STAGE {
                return done;
            }
        }
    }

    /// Writes the rank of one `row` of a `reading`, if it has the right leaves.
    #[inline(always)]
    fn join<S: Simd, V: Blocks<S>>(
        &self,
        reading: &Reading<S, V, B>,
        row: usize,
        bytes: &mut [u8],
    ) -> Option<()> {
        let (used, non_places) = (row_bits(&reading.used, row), row_bits(&reading.non_places, row));
        if used.count_ones() as usize != self.used || self.given & !used != 0 {
            return None;
        }
        let key = |lane: usize| reading.keys[lane / BLOCK].row(row)[lane % BLOCK];
        let partition = self.rank_partition(!non_places, row_bits(&reading.repeats, row), key);
        let leaves = Self::rank_subset(!used & self.optional);
        let mut rank = Self::times(leaves.into(), self.leaves_weight) + u128::from(partition);
        if self.zeros > 0 {
            let zeros = Self::rank_subset(self.bytes.places() & non_places);
            rank += Self::times(zeros.into(), self.zeros_weight);
        }
        let digit = |at: usize| reading.digits[at / 2][2 * row + at % 2];
        let radix = |at: usize| reading.radices[at / 2][2 * row + at % 2];
        let mut permutation = Self::times(digit(0), radix(1).into()) + u128::from(digit(1));
        if B > 1 {
            // The radices of the second block multiply to at most 16!.
            let lower = digit(2) * radix(3) + digit(3);
            permutation = Self::times(radix(2) * radix(3), permutation) + u128::from(lower);
        }
        rank += Self::times(self.partitions, permutation);
        debug_assert!(rank < self.count);
        wide_to_be_bytes(if B == 1 { (rank as u64).into() } else { rank }, bytes);
        Some(())
    }

    /// A product that is below the count, which fits 64 bits if there is one block.
    #[inline(always)]
    fn times(factor: u64, other: u128) -> u128 {
        if B == 1 { (factor * other as u64).into() } else { u128::from(factor) * other }
    }

    #[inline(always)]
    fn rank_subset(mask: u32) -> u32 {
        if B == 1 { masks::rank_low(mask as u16) } else { masks::rank(mask) }
    }

    /// The partition's rank, from bit masks of the word's `places` and `repeats`, and the
    /// `key` of each place.
    #[inline(always)]
    fn rank_partition(&self, places: u32, mut repeats: u32, key: impl Fn(usize) -> i8) -> u64 {
        let steps = self.terms.len() + self.whole_terms.len();
        debug_assert!(self.used == 1 || repeats.count_ones() as usize == steps);
        let mut rank = self.partitions - 1;
        if B == 1 {
            // The fewer steps wait for the vectors, the sooner the processor starts on the next call.
            for terms in &self.whole_terms {
                rank -= terms[usize::from(key(repeats.trailing_zeros() as usize % BLOCK) as u8)];
                repeats &= repeats - 1;
            }
            return rank;
        }
        // A shift by a place's earliness leaves the openers before that place.
        let openers = (places & !repeats) << 1;
        for terms in &self.terms {
            let lane = repeats.trailing_zeros() as usize % (BLOCK * B);
            let open = (openers << (EARLIEST as usize - lane)).count_ones();
            let block = openers.wrapping_shl(key(lane) as u32).count_ones();
            let term = terms[open as usize % WIDTH];
            rank -= term.base - u64::from(block) * term.weight;
            repeats &= repeats - 1;
        }
        rank
    }
}
