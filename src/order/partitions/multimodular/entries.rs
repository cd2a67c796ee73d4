//! Neighbouring entries of one row modulo primes, with no fill. With t items to come and v blocks
//! still to open, inclusion–exclusion over the u of them that stay empty gives the ways to
//! finish:
//!
//! ```text
//! Σ (-1)ᵘ · (K - u)ᵗ / u!  ·  1 / (v - u)!      over u = 0..v
//! ```
//!
//! That is coefficient v of a product of two series. Only a few neighbouring coefficients are
//! wanted, so the first series goes in pieces, each with the part of the second that it meets
//! there.

use std::ops::Range;

use crate::error::Result;
use crate::number::residues::{self, Moduli, PRODUCT, Residues};
use crate::number::{Number, ntt};
use crate::order::partitions::position::Partitions;
use crate::order::partitions::powers::{POWER, Powers};
use crate::vector::Simd;
use crate::work::{Cost, Work, memory, rates};

/// A power that is computed alone costs as much as so many from a full cache.
const LONE_POWER: usize = 10;
/// The arrays of a transform's length: the two factors, and the sum of their products.
const BUFFERS: usize = 3;

/// What `Request::write` takes for a window so `wide`, in a round of `stride` steps halfway along.
pub(super) fn batch_cost(
    partitions: Partitions,
    stride: usize,
    wide: usize,
    primes: usize,
) -> Cost {
    /// The mean share of the blocks that are unopened, if they open evenly along the path. The first
    /// rounds have the most primes, and so count the most.
    const UNOPENED: f64 = 2.0 / 3.0;
    /// With few blocks, the head has about so many items for each. This is a rough fit.
    const HEAD_PER_BLOCK: f64 = 1.5;
    /// The one inverse transform, as a share of a piece.
    const INVERSE: f64 = 0.5;

    let (length, blocks) = (2 * stride, partitions.blocks as f64);
    let unopened =
        blocks * UNOPENED * (HEAD_PER_BLOCK * blocks / partitions.items() as f64).min(1.0);
    let pieces = unopened / (length + 1 - wide) as f64 + 1.0;
    // The lower half of the powers is cached, and the others take half as long.
    let powers = (blocks + unopened) / 2.0;
    // The reciprocals of the factorials, the buffers, and the roots of unity.
    let residues = partitions.blocks + BUFFERS * length + length / 2;
    Cost {
        scratch: Powers::bytes(partitions.blocks) + size_of::<Residues>() as f64 * residues as f64,
        call: (pieces + INVERSE) * piece_time(length) as f64
            + powers * POWER
            + residues::numerators_time(primes) as f64,
        ..Cost::default()
    }
}

fn piece_time(length: usize) -> usize {
    /// One for the term itself, one in the pointwise product, and as much again for the sums.
    const PRODUCTS_PER_TERM: usize = 3;
    // Each factor is transformed. A butterfly is a product, and half as much for its two sums.
    let butterflies = length * length.ilog2() as usize;
    rates::time(butterflies + butterflies / 2 + PRODUCTS_PER_TERM * length, PRODUCT)
}

/// The entries at `joins` of one row, modulo primes whose product exceeds them all.
pub(super) struct Window<'a> {
    pub joins: Range<usize>,
    pub primes: &'a [u32],
    /// For each batch of primes, each entry's numerators for the CRT, as plain integers.
    pub numerators: Vec<Residues>,
}

impl Window<'_> {
    pub fn batches(&self) -> std::slice::Chunks<'_, Residues> {
        self.numerators.chunks(self.joins.len())
    }

    pub fn entry(&self, joins: usize, work: Work<'_>) -> Result<Number> {
        let numerators = self.batches().flat_map(|batch| batch[joins - self.joins.start].0);
        residues::crt_of_numerators(numerators, self.primes, work)
    }
}

pub(super) struct Request<'a> {
    pub blocks: usize,
    pub items: usize,
    /// The values of v, at most one more than half of `length`.
    pub unopened: Range<usize>,
    /// The length of the transform.
    pub length: usize,
    pub factors: &'a [u16],
    pub primes: &'a [u32],
}

impl Request<'_> {
    /// Writes each entry's numerators. `root` has the transform's order.
    #[inline(always)]
    pub fn write(
        &self,
        moduli: &Moduli<impl Simd>,
        root: Residues,
        numerators: &mut [Residues],
        work: Work<'_>,
    ) -> Result<()> {
        debug_assert!(
            numerators.len() == self.unopened.len() && numerators.len() <= self.length / 2 + 1
        );
        let (zero, terms) = (Residues::default(), self.unopened.end);
        let reciprocals = scaled_reciprocals(moduli, terms, work)?;
        let mut powers = Powers::new(self.factors, self.items)?;
        if LONE_POWER * terms > self.blocks / 2 {
            powers.cache_all(moduli, work)?;
        }
        let (roots, levels) = (moduli.roots(self.length, root)?, self.length.ilog2());
        let mut room = memory::filled(BUFFERS * self.length, zero)?;
        let (sum, factors) = room.split_at_mut(self.length);
        // Only the lowest `piece` - 1 coefficients of a cyclic product have wrapped round.
        let piece = self.length + 1 - numerators.len();
        for first in (0..terms).step_by(piece) {
            factors.fill(zero);
            let (signed, plain) = factors.split_at_mut(self.length);
            for (term, empty) in signed.iter_mut().zip(first..terms.min(first + piece)) {
                let size =
                    moduli.multiply(powers.of(moduli, self.blocks - empty), reciprocals[empty]);
                *term = if empty % 2 == 0 { size } else { moduli.subtract(zero, size) };
            }
            let met = &reciprocals[(terms - first).saturating_sub(self.length)..terms - first];
            plain[self.length - met.len()..].copy_from_slice(met);
            for factor in [&mut *signed, &mut *plain] {
                ntt::forward(moduli, factor, 0, levels, &roots);
            }
            for ((sum, &a), &b) in sum.iter_mut().zip(&*signed).zip(&*plain) {
                *sum = moduli.add(*sum, moduli.multiply(a, b));
            }
            work.spend(piece_time(self.length) + rates::time(piece, POWER / 2.0))?;
        }
        ntt::inverse(moduli, sum, 0, levels, &roots);

        let mut divisor = moduli.product_of_others(self.primes);
        for factor in [reciprocals[0], reciprocals[0], moduli.of(self.length as u32)] {
            divisor = moduli.multiply(divisor, factor);
        }
        // With a plain integer as one factor, the product is a plain integer too.
        let scale = Residues(moduli.values(moduli.inverse(divisor)));
        for (numerator, &sum) in numerators.iter_mut().zip(&sum[piece - 1..]) {
            *numerator = moduli.multiply(sum, scale);
        }
        work.spend(piece_time(self.length) / 2 + residues::numerators_time(self.primes.len()))
    }
}

/// 1 / u! for each u below `terms`, times the last factorial so that nothing is divided.
#[inline(always)]
fn scaled_reciprocals(
    moduli: &Moduli<impl Simd>,
    terms: usize,
    work: Work<'_>,
) -> Result<Vec<Residues>> {
    const AT_ONCE: usize = 4096;
    let (one, mut all) = (moduli.of(1), memory::with_capacity(terms)?);
    let (mut product, mut factor) = (one, moduli.of(terms as u32));
    for done in 0..terms {
        all.push(product);
        factor = moduli.subtract(factor, one);
        product = moduli.multiply(product, factor);
        if done % AT_ONCE == 0 {
            work.spend(rates::time(AT_ONCE.min(terms - done), PRODUCT))?;
        }
    }
    all.reverse();
    Ok(all)
}
