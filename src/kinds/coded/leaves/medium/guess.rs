//! Guesses a partition's repeats from its rank in floating point, and confirms them exactly.
//!
//! The plain method is `RepeatRanker::unrank_exactly`. This takes its steps on a double, for a *run*
//! of a few repeats, and then makes a new double from the exact sum of their terms. The guesses are
//! confirmed if those terms add up to the rank. That proves them, since no two partitions have the
//! same rank.

use fearless_simd::prelude::*;

use super::ways::{
    Halves, MAX_QUADS, RowScale, SEARCH, Ways, difference, negate_and_carry, pack, power_of_two,
    unpack,
};
use crate::number::limbs::Quad;
use crate::vector::{is_emulated, prefetch_at};

/// Above the rounding errors of a run, as a share of the entry at which it starts.
const ROUNDING: f64 = 1.0 / (1u64 << 50) as f64;

/// The repeats in a run. A fixed number keeps every branch predictable.
pub(super) fn run_length(blocks: usize) -> usize {
    /// A run takes so many bits on average, ten fewer than `ROUNDING` leaves, so few end in doubt.
    const RUN_BITS: f64 = 40.0;
    /// A repeat takes about so many for its place, and the rest for its block.
    const PLACE_BITS: f64 = 2.0;
    libm::round(RUN_BITS / (libm::log2(blocks as f64 + 1.0) + PLACE_BITS)) as usize
}

pub(super) struct Guesser<'a> {
    ways: &'a Ways,
    /// The terms so far, less the rank from the last partition. Zeros come before and after the quads.
    halves: &'a mut [Halves],
    /// How many terms each quad has. It takes in further ones only when it is needed.
    terms: [u16; MAX_QUADS],
}

impl<'a> Guesser<'a> {
    /// `halves` are zeros, for two more quads than the `rank` and the `last` one have.
    #[inline(always)]
    pub fn new(ways: &'a Ways, halves: &'a mut [Halves], rank: &[u64], last: &[Quad]) -> Self {
        for (index, (last, quad)) in last.iter().zip(rank.as_chunks().0).enumerate() {
            halves[1 + index] = difference(quad, last);
        }
        Self { ways, halves, terms: [0; _] }
    }

    /// Writes the first `repeats` of some partition, in runs of this `length`, and returns how many
    /// they are. It stops early if a run ends with `last_open` blocks open.
    #[inline(always)]
    pub fn guess(
        &mut self,
        simd: impl Simd,
        repeats: &mut [u32],
        length: usize,
        last_open: usize,
    ) -> Option<usize> {
        let Ways { rounded, scales, width, repeats: all, .. } = self.ways;
        let (mut done, mut open, end) = (0, 1, repeats.len());
        while done < end && open != last_open {
            let left = all - done;
            let bound = rounded[left * width + open - 1];
            let (rest, quads) = self.estimate(simd, &repeats[..done], bound);
            let run = &mut repeats[done..end.min(done + length)];
            let (rest, weight) = self.guess_run(simd, (left, open), rest, quads, run)?;
            let to_last_row = scales[left].exponent - scales[left - run.len()].exponent;
            let mut kept = run.len();
            if rest + 2.0 * ROUNDING * bound * power_of_two(to_last_row) >= weight {
                // A guess may be too low, unless it is the highest choice. The first nearly never is.
                let highest = pack(open as u32, open as u32 - 1);
                kept = run.iter().take_while(|&&repeat| repeat == highest).count().max(1);
            }
            (done, open) = (done + kept, unpack(run[kept - 1]).0);
        }
        Some(done)
    }

    /// Whether the `guessed` repeats are right: the `rest` that they leave of the rank must be one of
    /// the ways to finish.
    #[inline(always)]
    pub fn confirm(&mut self, simd: impl Simd, guessed: &[u32], rest: &mut [u64]) -> bool {
        let left = self.ways.repeats - guessed.len();
        let open = guessed.last().map_or(1, |&repeat| unpack(repeat).0);
        let (mut carry, mut borrow) = (0, 0);
        for (index, quad) in rest.as_chunks_mut().0.iter_mut().enumerate() {
            self.catch_up(simd, index, guessed);
            (*quad, carry) = negate_and_carry(&self.halves[1 + index], carry);
            for (limb, ways) in quad.iter().zip(self.ways.quad(index, left, open)) {
                borrow = (i128::from(*limb) - i128::from(ways) + borrow) >> 64;
            }
        }
        carry == 0 && borrow < 0
    }

    /// Guesses a `run` from the `rest` of the rank, with so many repeats `left` and blocks `open`.
    /// Returns what is then left of it, and the last weight.
    #[inline(always)]
    fn guess_run<S: Simd>(
        &self,
        simd: S,
        (left, open): (usize, usize),
        mut rest: f64,
        quads: usize,
        run: &mut [u32],
    ) -> Option<(f64, f64)> {
        let Ways { rounded, reciprocals, scales, width, .. } = self.ways;
        let (width, reciprocals) = (*width, &reciprocals[..rounded.len()]);
        // The indices of H(e, 0) and H(e, j).
        let mut row = left * width - 1;
        let (mut at, mut weight) = (row + open, 0.0);
        for (repeat, scale) in run.iter_mut().zip(scales[..=left].iter().rev()) {
            loop {
                let passed = count_above(simd, rounded.get(at + 1..at + 1 + SEARCH)?, rest);
                at += passed;
                if passed < SEARCH {
                    break;
                }
            }
            let past = rest - rounded[at + 1];
            let above = (past * reciprocals[at]).floor();
            let open = at.wrapping_sub(row) as u32;
            (row, at) = (row.wrapping_sub(width), at - width);
            weight = rounded[at];
            rest = if is_emulated(simd) {
                past * scale.to_lower - above * weight
            } else {
                above.mul_add(-weight, past * scale.to_lower)
            };
            debug_assert!((open as usize) < width, "the 0 that ends a row stops a search");
            *repeat = pack(open, low_bits(above).min(open - 1));

            self.ways.prefetch(quads, at);
            // For the next two steps.
            let ahead = at.wrapping_sub(width).wrapping_add(2);
            prefetch_at(rounded, ahead);
            prefetch_at(rounded, ahead.wrapping_add(SEARCH));
            prefetch_at(reciprocals, at.wrapping_add(1));
            prefetch_at(reciprocals, ahead);
        }
        Some((rest, weight))
    }

    #[inline(always)]
    fn catch_up(&mut self, simd: impl Simd, quad: usize, repeats: &[u32]) {
        let earlier = usize::from(std::mem::replace(&mut self.terms[quad], repeats.len() as u16));
        if earlier < repeats.len() {
            self.ways.add(simd, quad, earlier, &repeats[earlier..], &mut self.halves[1 + quad]);
        }
    }

    /// What `repeats` leave of the rank from the last partition, in the scale of the next row. It is
    /// right if that is below `bound`. Also returns the quads that it has.
    ///
    /// It is half a unit high, so that a small whole number is clear of its boundaries, and low by
    /// any rounding, so that the first rank after a prefix is never taken for the next.
    #[inline(always)]
    fn estimate(&mut self, simd: impl Simd, repeats: &[u32], bound: f64) -> (f64, usize) {
        let ways = self.ways;
        let RowScale { exponent, half, .. } = ways.scales[ways.repeats - repeats.len()];
        let bits = (bound.to_bits() >> 52) as i32 - 1022 + exponent;
        // The rest is below 2⁶² times the unit of this half, so the halves above the next cancel.
        let unit = (bits - 31).max(0) as usize / 32;
        let (lowest, top) = (unit.saturating_sub(2) / 8, (unit + 1) / 8);
        self.catch_up(simd, lowest, repeats);
        if top > lowest && top < ways.quads() {
            self.catch_up(simd, top, repeats);
        }
        let halves = &self.halves.as_flattened()[8 + unit - 2..][..4];
        let fraction = halves[1] as i64 + (halves[0] as i64 >> 32);
        let whole = (halves[2].wrapping_add(halves[3] << 32) as i64).wrapping_add(fraction >> 32);
        let negative = whole as f64 + f64::from(fraction as u32) * power_of_two(-32);
        let rest = half - bound * ROUNDING - negative * power_of_two(32 * unit as i32 - exponent);
        (if rest > 0.0 { rest } else { 0.0 }, unit / 8 + 1)
    }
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
