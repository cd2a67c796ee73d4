//! The rank of a partition from its repeats, and back, in limbs.
//!
//! The plain method is `unrank_exactly`, and to rank it adds the terms that that one takes away.
//! The rest equals it, with these changes:
//!
//! 1. Terms are summed on vectors with no carries, a quad at a time.
//! 2. Unranking guesses a few repeats at a time from a double, and then makes a new double from the
//!    exact sum. The guesses are kept only if their terms add up to the rank exactly. That proves
//!    them, since no two partitions have the same rank. Otherwise the plain method runs.
//! 3. Once all blocks are open, the repeats are digits in base K. A long *tail* of them goes through
//!    `Radix`.
//! 4. The last repeats, from where the rest fits a limb, take the exact `steps`. If that is
//!    all of them, a rank is summed in one limb too.

use fearless_simd::prelude::*;

use super::ways::{
    Halves, MAX_QUADS, SEARCH, Ways, halves_of, negate_and_carry, pack, power_of_two, unpack,
};
use crate::error::Result;
use crate::kinds::coded::leaves::steps::{NarrowWays, Step, has_long_tail};
use crate::number::Radix;
use crate::number::limbs::{self, Quad};
use crate::order::digit::take_exact_digit;
use crate::order::partitions::Partitions;
use crate::vector::{is_emulated, prefetch_at};
use crate::work::{Cost, Work};

/// A new double is made once the guesses have used this share of the last one's 53 bits. One more
/// guess takes about 10, so a double rarely misleads. With 30 bits, 500 vertices took 4% longer.
const USED_UP: f64 = 1.0 / (1u64 << 27) as f64;
/// Above the rounding errors of a run of guesses, as a share of the entry at which it starts.
const ROUNDING: f64 = 1.0 / (1u64 << 50) as f64;

/// The entries of H up to which those that most ranks use stay in a core's own cache.
const CACHED_ENTRIES: usize = 8000;

/// A slice of repeats has the packed ones of the *head*, and then, for those of the tail, only the
/// number of blocks above each one's own.
pub(super) struct RepeatRanker {
    ways: Ways,
    /// The rank of the last partition.
    last: Vec<Quad>,
    tail: Option<Radix>,
    /// The number of open blocks at which the head ends. With no tail, none has this many.
    end_of_head: usize,
    /// Those of the last repeats.
    steps: Vec<Step>,
}

impl RepeatRanker {
    pub fn cost(partitions: &Partitions) -> Cost {
        let (blocks, items) = (partitions.blocks(), partitions.items());
        let tables = NarrowWays::bytes(blocks, items - blocks) as f64;
        Ways::cost(partitions) + Cost { tables, ..Cost::default() }
    }

    pub fn new(blocks: usize, repeats: usize, work: Work<'_>) -> Result<Self> {
        let ways = Ways::new(blocks, repeats, work)?;
        let mut last = vec![[0; 4]; ways.quads()];
        if blocks > 0 {
            ways.write_entry(repeats, 1, last.as_flattened_mut());
            limbs::subtract(last.as_flattened_mut(), &[1]);
        }
        let has_tail = has_long_tail(blocks, repeats);
        let tail = has_tail.then(|| Radix::uniform(blocks, repeats, work)).transpose()?;
        let has_steps = (2..=NarrowWays::MAX_BLOCKS).contains(&blocks);
        let steps = if has_steps { NarrowWays::new(blocks, repeats)?.steps(0)? } else { vec![] };
        let end_of_head = if has_tail { blocks } else { usize::MAX };
        Ok(Self { ways, last, tail, end_of_head, steps })
    }

    /// The limbs of the number of partitions.
    pub fn count(&self) -> Vec<u64> {
        let mut count = self.last.as_flattened().to_vec();
        limbs::add(&mut count, &[1]);
        limbs::trimmed(&count).to_vec()
    }

    /// The limbs that a rank is given.
    #[inline(always)]
    pub fn limbs(&self) -> usize {
        4 * self.last.len()
    }

    #[inline(always)]
    pub fn has_tail(&self) -> bool {
        self.tail.is_some()
    }

    /// Then there is one partition, which is all tail.
    #[inline(always)]
    fn has_one_block(&self) -> bool {
        self.end_of_head == 1
    }

    /// Writes over zeros the `rank` of `repeats`, of which this many are in the `head`.
    #[inline(always)]
    pub fn rank(&self, simd: impl Simd, repeats: &[u32], head: usize, rank: &mut [u64]) {
        debug_assert_eq!((repeats.len(), rank.len()), (self.ways.repeats, self.limbs()));
        if self.has_one_block() {
            return;
        }
        if self.steps.len() == repeats.len() {
            let mut tail = [0; 2];
            if let Some(radix) = self.tail.as_ref().filter(|_| head < repeats.len()) {
                radix.append(&mut tail, 0, &repeats[head..]);
            }
            rank[0] = self.last[0][0] - tail[0];
            for (step, &repeat) in self.steps.iter().zip(&repeats[..head]) {
                let (open, above) = unpack(repeat);
                rank[0] -= step.term(open, above);
            }
            return;
        }
        let mut carry = 0;
        for (index, (last, quad)) in self.last.iter().zip(rank.as_chunks_mut().0).enumerate() {
            let mut sums = difference(&[0; 4], last);
            self.ways.add(simd, index, 0, &repeats[..head], &mut sums);
            (*quad, carry) = negate_and_carry(&sums, carry);
        }
        if let Some(radix) = self.tail.as_ref().filter(|_| head < repeats.len()) {
            let mut tail = [0; 4 * MAX_QUADS + 1];
            let length = radix.append(&mut tail, 0, &repeats[head..]);
            limbs::subtract(rank, &tail[..length]);
        }
    }

    /// Writes the `repeats` of this `rank`, and returns how many are in the head.
    #[inline(always)]
    pub fn unrank(&self, simd: impl Simd, rank: &[u64], repeats: &mut [u32]) -> usize {
        debug_assert_eq!((repeats.len(), rank.len()), (self.ways.repeats, self.limbs()));
        if self.has_one_block() {
            repeats.fill(0);
            return 0;
        }
        if self.steps.len() == repeats.len() {
            return self.take_steps(self.last[0][0] - rank[0], repeats);
        }
        // Two sizes, since clearing the larger would slow the shortest calls.
        let (mut short, mut long);
        let sums: &mut [Sum] = if self.last.len() == 1 {
            short = [Sum::default(); 1];
            &mut short
        } else {
            long = [Sum::default(); MAX_QUADS];
            &mut long[..self.last.len()]
        };
        for ((sum, last), quad) in sums.iter_mut().zip(&self.last).zip(rank.as_chunks().0) {
            sum.halves = difference(quad, last);
        }
        let guessed = self.guess(simd, sums, repeats);
        match guessed {
            Some(guessed) if self.confirm(simd, sums, &repeats[..guessed]) => {
                self.finish(sums, guessed, repeats)
            }
            _ => self.unrank_exactly(rank, repeats),
        }
    }

    /// Writes the `repeats` after those that were `guessed`, from the rest in `sums`. Returns how
    /// many are in the head.
    #[inline(always)]
    fn finish(&self, sums: &[Sum], guessed: usize, repeats: &mut [u32]) -> usize {
        if guessed + self.steps.len() == repeats.len() {
            return guessed + self.take_steps(sums[0].rest[0], &mut repeats[guessed..]);
        }
        let radix = self.tail.as_ref().expect("only a tail ends the guesses early");
        let mut rest = [[0; 4]; MAX_QUADS];
        rest.iter_mut().zip(sums).for_each(|(quad, sum)| *quad = sum.rest);
        radix.remove(rest[..sums.len()].as_flattened_mut(), &mut repeats[guessed..]);
        guessed
    }

    /// Writes the last `repeats`, and returns how many of them are in the head.
    #[inline(always)]
    fn take_steps(&self, mut rest: u64, repeats: &mut [u32]) -> usize {
        let mut open = 0;
        for (head, step) in self.steps.iter().enumerate() {
            if open == self.end_of_head {
                let mut tail = step.tail(rest);
                repeats[head..].fill_with(
                    #[inline(always)]
                    || tail.next_digit(open as u64),
                );
                return head;
            }
            let above;
            (open, above) = step.take(&mut rest);
            repeats[head] = pack(open as u32, above as u32);
        }
        repeats.len()
    }

    /// The plain method.
    #[cold]
    pub fn unrank_exactly(&self, rank: &[u64], repeats: &mut [u32]) -> usize {
        let (mut rest, mut entry, mut open) = ([0; 4 * MAX_QUADS], [0; 4 * MAX_QUADS], 1);
        let (rest, entry) = (&mut rest[..rank.len()], &mut entry[..rank.len()]);
        rest.copy_from_slice(self.last.as_flattened());
        limbs::subtract(rest, rank);
        for (left, repeat) in (1..=repeats.len()).rev().zip(&mut *repeats) {
            self.ways.write_entry(left, open + 1, entry);
            while limbs::compare(rest, entry).is_lt() {
                open += 1;
                self.ways.write_entry(left, open + 1, entry);
            }
            limbs::subtract(rest, entry);
            self.ways.write_entry(left - 1, open, entry);
            *repeat = pack(open as u32, take_exact_digit(rest, entry, open as u32 - 1));
        }
        repeats.len()
    }

    /// Writes repeats that make some partition, as far as the tail or the steps, and returns how many they are.
    #[inline(always)]
    fn guess<S: Simd>(&self, simd: S, sums: &mut [Sum], repeats: &mut [u32]) -> Option<usize> {
        let Ways { rounded, reciprocals, scales, width, .. } = &self.ways;
        let (width, all, end) = (*width, repeats.len(), repeats.len() - self.steps.len());
        let (mut done, mut open, is_large) = (0, 1, rounded.len() > CACHED_ENTRIES);
        while done < end && open != self.end_of_head {
            // The indices of H(e, 0) and H(e, j).
            let mut row = (all - done) * width - 1;
            let mut at = row + open;
            let (mut rest, quads) = self.estimate(simd, sums, &repeats[..done], rounded[at]);
            let mut least_weight = rounded[at] * USED_UP;
            let scales = scales[..=all - done].iter().rev();
            for (repeat, scale) in repeats[done..end].iter_mut().zip(scales) {
                loop {
                    let passed = count_above(simd, rounded.get(at + 1..at + 1 + SEARCH)?, rest);
                    at += passed;
                    if passed < SEARCH {
                        break;
                    }
                }
                open = Some(at - row).filter(|&open| open < width)?;
                let (past, weight) = (rest - rounded[at + 1], rounded[at - width]);
                let above = (past * reciprocals[at]).floor();
                rest = if is_emulated(simd) {
                    past * scale.to_lower - above * weight
                } else {
                    above.mul_add(-weight, past * scale.to_lower)
                };
                *repeat = pack(open as u32, low_bits(above).min(open as u32 - 1));
                (done, row, at) = (done + 1, row.wrapping_sub(width), at - width);

                if is_large {
                    self.ways.prefetch(simd, quads, at);
                }
                // For the step after the next.
                let ahead = at.wrapping_sub(width).wrapping_add(2);
                prefetch_at(simd, rounded, ahead);
                prefetch_at(simd, rounded, ahead.wrapping_add(SEARCH / 2));
                prefetch_at(simd, reciprocals, ahead);
                least_weight *= scale.to_lower;
                if weight < least_weight || open == self.end_of_head {
                    break;
                }
            }
        }
        Some(done)
    }

    /// What `repeats` leave of the rank from the last partition, in the scale of the next row. It is
    /// right if that is below `bound`. Also returns the quads that it has.
    ///
    /// It is half a unit high, so that a small whole number is clear of its boundaries, and low by
    /// any rounding, so that the first rank after a prefix is never taken for the next.
    #[inline(always)]
    fn estimate(
        &self,
        simd: impl Simd,
        sums: &mut [Sum],
        repeats: &[u32],
        bound: f64,
    ) -> (f64, usize) {
        let exponent = self.ways.scales[self.ways.repeats - repeats.len()].exponent;
        let bits = (bound.to_bits() >> 52) as i32 - 1022 + exponent;
        // The rest is below 2⁶² times the unit of this half, so the halves above the next cancel.
        let unit = (bits - 31).max(0) as usize / 32;
        let quads = unit.saturating_sub(2) / 8..((unit + 1) / 8 + 1).min(sums.len());
        for (index, sum) in quads.clone().zip(&mut sums[quads.clone()]) {
            self.catch_up(simd, index, sum, repeats);
        }
        let half = |index: usize| {
            let lane = index % 8 / 2 + index % 2 * 4;
            sums.get(index / 8).map_or(0, |sum| sum.halves[lane] as i64)
        };
        let fraction = half(unit.wrapping_sub(1)) + (half(unit.wrapping_sub(2)) >> 32);
        let whole = half(unit).wrapping_add(half(unit + 1) << 32).wrapping_add(fraction >> 32);
        let negative = whole as f64 + f64::from(fraction as u32) * power_of_two(-32);
        let bias = power_of_two(-1 - exponent) - bound * ROUNDING;
        let rest = bias - negative * power_of_two(32 * unit as i32 - exponent);
        (if rest > 0.0 { rest } else { 0.0 }, quads.end)
    }

    /// Whether the `guessed` repeats are right: what they leave of the rank must be one of the ways
    /// to finish. Writes that in `sums`.
    #[inline(always)]
    fn confirm(&self, simd: impl Simd, sums: &mut [Sum], guessed: &[u32]) -> bool {
        let left = self.ways.repeats - guessed.len();
        let open = guessed.last().map_or(1, |&repeat| unpack(repeat).0);
        let (mut carry, mut borrow) = (0, 0);
        for (index, sum) in sums.iter_mut().enumerate() {
            self.catch_up(simd, index, sum, guessed);
            (sum.rest, carry) = negate_and_carry(&sum.halves, carry);
            for (limb, ways) in sum.rest.into_iter().zip(self.ways.quad(index, left, open)) {
                borrow = (i128::from(limb) - i128::from(ways) + borrow) >> 64;
            }
        }
        carry == 0 && borrow < 0
    }

    #[inline(always)]
    fn catch_up(&self, simd: impl Simd, quad: usize, sum: &mut Sum, repeats: &[u32]) {
        self.ways.add(simd, quad, sum.repeats, &repeats[sum.repeats..], &mut sum.halves);
        sum.repeats = repeats.len();
    }
}

/// One quad of the terms of this many `repeats`, less the rank from the last partition. A quad takes
/// in further terms only when it is needed.
#[derive(Clone, Copy, Default)]
#[repr(align(64), C)]
struct Sum {
    halves: Halves,
    repeats: usize,
    /// The negative of `halves` with the carries made, at the end.
    rest: Quad,
}

#[inline(always)]
fn difference(a: &Quad, b: &Quad) -> Halves {
    let (mut halves, less) = (halves_of(a), halves_of(b));
    halves.iter_mut().zip(less).for_each(|(half, less)| *half = half.wrapping_sub(less));
    halves
}

/// How many of the `SEARCH` entries come before the first that is not above `rest`.
#[inline(always)]
fn count_above<S: Simd>(simd: S, entries: &[f64], rest: f64) -> usize {
    let (lanes, mut is_above) = (<S::f64s as SimdBase<S>>::LEN, 0);
    for (index, entries) in entries.chunks_exact(lanes).enumerate() {
        is_above |=
            S::f64s::from_slice(simd, entries).simd_gt(rest).to_bitmask() << (lanes * index);
    }
    is_above.trailing_ones() as usize
}

/// A small whole number as an integer, in fewer steps than `as` takes.
#[inline(always)]
fn low_bits(whole: f64) -> u32 {
    (whole + (1u64 << 52) as f64).to_bits() as u32
}
