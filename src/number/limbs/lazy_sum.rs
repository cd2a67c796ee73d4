//! Sums of small multiples of long numbers, with delayed carries.
//!
//! The plain method is `add_multiple` for each term, in which each limb waits for the carry of the
//! last. Here the two halves of each limb are summed apart in 64-bit lanes, so that the loop runs
//! on vectors, and the carries are propagated once.

use super::{add, subtract, window};
use crate::error::Result;
use crate::vector::{Simd, add_halves};
use crate::work::memory;

/// Limbs that one vector instruction takes.
pub(crate) type Quad = [u64; 4];

/// Quads that start at a cache line, so that loading one never takes two.
pub(crate) struct Quads {
    limbs: Vec<u64>,
    start: usize,
}

impl Quads {
    /// None yet, but room for so many.
    pub fn with_capacity(quads: usize) -> Result<Self> {
        const LINE: usize = 64;
        let limbs = memory::with_capacity::<u64>(quads.saturating_mul(4).saturating_add(LINE / 8))?;
        let start = limbs.as_ptr().addr().wrapping_neg() % LINE / 8;
        Ok(Self { limbs, start })
    }

    /// Grows, within the room, to so many quads by appending zeros, and returns them all.
    pub fn grow_to(&mut self, quads: usize) -> &mut [Quad] {
        self.limbs.resize(self.start + 4 * quads, 0);
        self.limbs[self.start..].as_chunks_mut().0
    }

    #[inline(always)]
    pub fn all(&self) -> &[Quad] {
        self.limbs[self.start..].as_chunks().0
    }
}

/// A number, and terms that are still to be added to it or, with `SUBTRACT`, taken from it.
pub(crate) struct LazySum<'a, const SUBTRACT: bool> {
    total: &'a mut [u64],
    halves: &'a mut [Halves],
    /// The sum of the factors so far. No half overflows while it fits 32 bits.
    factor_sum: u64,
}

/// Aligned, since a load that follows a store across two cache lines is slow.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Halves([u64; 8]);

impl<const SUBTRACT: bool> LazySum<'_, SUBTRACT> {
    /// Runs `job`, whose terms have at most so many `quads`, and leaves the result in `total`. That
    /// has no fewer limbs, and the result fits it.
    #[inline(always)]
    pub fn with<R>(
        total: &mut [u64],
        quads: usize,
        job: impl FnOnce(&mut LazySum<'_, SUBTRACT>) -> Result<R>,
    ) -> Result<R> {
        // Two sizes on the stack, since clearing the larger would slow the shortest calls.
        let (mut short, mut medium, mut long);
        let halves = if quads <= 2 {
            short = [Halves::default(); 2];
            &mut short[..quads]
        } else if quads <= 12 {
            medium = [Halves::default(); 12];
            &mut medium[..quads]
        } else {
            long = memory::filled(quads, Halves::default())?;
            &mut long[..]
        };
        let mut sum = LazySum { total, halves, factor_sum: 0 };
        let result = job(&mut sum)?;
        sum.settle();
        Ok(result)
    }

    /// Accumulates `N` terms of one length, each times its factor. The factors' sum is below 2³¹.
    #[inline(always)]
    pub fn add<const N: usize>(&mut self, simd: impl Simd, terms: [&[Quad]; N], factors: [u32; N]) {
        if self.factor_sum >= 1 << 31 {
            self.settle();
        }
        self.factor_sum += u64::from(factors.iter().sum::<u32>());
        debug_assert!(self.factor_sum >> 32 == 0, "a half could overflow");
        let length = terms[0].len();
        let halves = &mut self.halves[..length];
        for (index, Halves(halves)) in halves.iter_mut().enumerate() {
            let mut sums = *halves;
            for (term, &factor) in terms.iter().zip(&factors) {
                add_halves(simd, &mut sums, &term[..length][index], factor);
            }
            *halves = sums;
        }
    }

    /// Accumulates the terms that start at these indices of `quads`. They have the greatest length.
    #[inline(always)]
    pub fn add_all(
        &mut self,
        simd: impl Simd,
        quads: &[Quad],
        starts: impl ExactSizeIterator<Item = usize> + Clone,
    ) {
        self.factor_sum += starts.len() as u64;
        debug_assert!(self.factor_sum >> 32 == 0, "a half could overflow");
        for (index, Halves(halves)) in self.halves.iter_mut().enumerate() {
            let (quads, mut sums) = (&quads[index..], *halves);
            for start in starts.clone() {
                add_halves(simd, &mut sums, &quads[start], 1);
            }
            *halves = sums;
        }
    }

    /// Propagates the carries, and returns the number.
    pub fn settle(&mut self) -> &mut [u64] {
        let (low, high) = self.total.split_at_mut(4 * self.halves.len());
        // The complement of a difference is a sum.
        let (mut carry, flip) = (0u128, if SUBTRACT { u64::MAX } else { 0 });
        for (Halves(halves), limbs) in self.halves.iter_mut().zip(low.as_chunks_mut::<4>().0) {
            for lane in 0..4 {
                let term = u128::from(halves[lane]) + (u128::from(halves[4 + lane]) << 32);
                carry += term + u128::from(limbs[lane] ^ flip);
                (limbs[lane], carry) = (carry as u64 ^ flip, carry >> 64);
            }
            *halves = [0; 8];
        }
        if carry != 0 {
            let lost =
                if SUBTRACT { subtract(high, &[carry as u64]) } else { add(high, &[carry as u64]) };
            debug_assert_eq!(lost, 0);
        }
        self.factor_sum = 0;
        self.total
    }
}

impl LazySum<'_, true> {
    /// The 64 bits from bit `start` up of what is left, which is not negative. They may be 1 too
    /// high, unless `start` is 0.
    #[inline(always)]
    pub fn window(&self, start: usize) -> u64 {
        // Limbs further down would add less than 1 to the lowest here, or take less than 2³³.
        let first = (start / 64).saturating_sub(2);
        let (mut limbs, mut carry) = ([0; 4], i128::from(first > 0));
        for (index, limb) in (first..4 * self.halves.len()).zip(&mut limbs) {
            let Halves(halves) = &self.halves[index / 4];
            let term = i128::from(halves[index % 4]) + (i128::from(halves[4 + index % 4]) << 32);
            carry += i128::from(self.total[index]) - term;
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        window(&limbs, start - 64 * first)
    }
}
