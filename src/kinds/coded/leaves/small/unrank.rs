//! The small trees of given ranks.
//!
//! The plain method divides the rank into its digits, and unranks the subset, the permutation and
//! the partition a position at a time. This equals it, with these changes:
//!
//! 1. The rank is read as a fraction, so a product gives each digit. Several digits of the
//!    permutation together pick a stored shuffle.
//! 2. The partition takes a step for each repeat only. Those are in `steps`.
//! 3. The last few repeats come whole from a table. In a single call, a long tail of them is read as
//!    a fraction too.
//! 4. The rows of a batch take each step in turn, so that none waits for its own last step.

use fearless_simd::i8x16;
use fearless_simd::prelude::*;

use super::tables::{DigitGroup, Tables, repeat_changes};
use crate::number::limbs::{Fraction, low_wide};
use crate::order::subsets::pascal::unrank_mask;
use crate::vector::rows::{BLOCK, Blocks, blocks, compress, expand, from_blocks, lookup};

impl<const B: usize> Tables<B> {
    /// Writes the parent arrays of R = `V::ROWS` ranks, which are below the count.
    #[inline(always)]
    pub fn unrank<S: Simd, V: Blocks<S>, const R: usize>(
        &self,
        simd: S,
        ranks: [u128; R],
        arrays: &mut [i32],
    ) {
        let (mut high, mut low, mut partitions) =
            ([Fraction::ZERO; R], [Fraction::ZERO; R], [0; R]);
        for row in 0..R {
            (high[row], low[row], partitions[row]) = self.split(ranks[row]);
        }

        let (n, mut zeros, mut used) = (self.bytes.n(), [0; R], [0; R]);
        for row in 0..R {
            if self.zeros > 0 {
                let rank = high[row].next_digit(self.zero_sets).into();
                zeros[row] = unrank_mask((n - 1).min(BLOCK * B), self.zeros, rank) as u32;
            }
            let leaves = high[row].next_digit(self.leaf_sets).into();
            used[row] = match self.optional {
                0 => self.given,
                _ => !unrank_mask(n.min(BLOCK * B), n - self.used, leaves) as u32,
            };
        }

        // For each block, the index of its letter among the used ones.
        let vertices: [i8x16<S>; B] = blocks!(b => i8x16::indices(simd, b));
        let mut owners = [vertices; R];
        if B == 1 {
            permute(simd, &self.groups, &mut high, &mut owners);
        } else {
            permute(simd, &self.groups[..self.high_groups], &mut high, &mut owners);
            permute(simd, &self.groups[self.high_groups..], &mut low, &mut owners);
        }

        let letters: [[i8x16<S>; B]; R] = blocks!(row => compress(vertices, used[row]));
        let (letters, owners) =
            (side_by_side::<S, V, B, R>(letters), side_by_side::<S, V, B, R>(owners));
        let letter_of: [V; B] = blocks!(b => lookup(letters, owners[b]));
        // This comes last, since its long chain of steps would keep later work waiting.
        let blocks = self.unrank_partitions(simd, partitions);
        let blocks: [V; B] = side_by_side(if self.zeros == 0 {
            blocks
        } else {
            // A zero gets the block -1, and so the letter -1 below.
            blocks!(row => expand(blocks[row], !zeros[row]))
        });
        let code: [V; B] = blocks!(b => lookup(letter_of, blocks[b]) | blocks[b].min(0));
        self.bytes.write(simd, code, arrays);
    }

    /// The high and the low number as fractions, and the partition's rank from the last.
    #[inline(always)]
    fn split(&self, rank: u128) -> (Fraction, Fraction, u64) {
        debug_assert!(rank < self.count);
        let mut limbs = [rank as u64, (rank >> 64) as u64];
        if B == 1 {
            let high = self.high.fraction(limbs[0]);
            let upper = high.leading_digit(self.upper_count);
            return (high, Fraction::ZERO, (upper + 1) * self.partitions - 1 - limbs[0]);
        }
        let partition = self.by_partitions.divide(&mut limbs);
        let (high, low) = self.by_low.divide_wide(low_wide(&limbs));
        (self.high.fraction(high), self.low.fraction(low), self.partitions - 1 - partition)
    }

    /// The block of each place, from `ranks` that count from the last partition.
    #[inline(always)]
    fn unrank_partitions<S: Simd, const R: usize>(
        &self,
        simd: S,
        mut ranks: [u64; R],
    ) -> [[i8x16<S>; B]; R] {
        let mut blocks = [[i8x16::splat(simd, 0); B]; R];
        let mut add_repeat = {
            #[inline(always)]
            |row: usize, lane: usize, above: usize| {
                let changes = repeat_changes(lane, above).as_chunks().0;
                blocks[row] =
                    blocks!(b => blocks[row][b] + i8x16::load_array_ref(simd, &changes[b]));
            }
        };
        let (mut open, end) = (0, self.first_place + self.steps.len());
        for (earlier, step) in (self.first_place..).zip(&self.steps) {
            if R == 1 && open == self.end_of_head {
                let mut tail = step.tail(ranks[0]);
                for earlier in earlier..end {
                    add_repeat(0, earlier + open, tail.next_digit(open as u64) as usize);
                }
                ranks[0] = tail.leading_digit(self.all_open_endings);
                break;
            }
            for (row, rank) in ranks.iter_mut().enumerate() {
                let above;
                (open, above) = step.take(rank);
                add_repeat(row, earlier + open, above);
            }
        }
        from_blocks(
            #[inline(always)]
            |row| {
                let ending = &self.endings[ranks[row] as usize];
                blocks!(b => blocks[row][b] + i8x16::load_array_ref(simd, &ending[b]))
            },
        )
    }
}

/// Takes the digits of `groups` from each row's fraction, and applies their shuffles to `owners`.
#[inline(always)]
fn permute<S: Simd, const B: usize, const R: usize>(
    simd: S,
    groups: &[DigitGroup<B>],
    fractions: &mut [Fraction; R],
    owners: &mut [[i8x16<S>; B]; R],
) {
    for group in groups {
        for row in 0..R {
            let shuffle = &group.shuffles[fractions[row].next_digit(group.radix) as usize];
            let shuffle: [i8x16<S>; B] = blocks!(b => i8x16::load_array_ref(simd, &shuffle[b]));
            owners[row] = blocks!(b => lookup(shuffle, owners[row][b]));
        }
    }
}

#[inline(always)]
fn side_by_side<S: Simd, V: Blocks<S>, const B: usize, const R: usize>(
    rows: [[i8x16<S>; B]; R],
) -> [V; B] {
    blocks!(b => V::from_rows(
        #[inline(always)]
        |row| rows[row][b],
    ))
}
