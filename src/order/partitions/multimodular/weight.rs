//! A round's weight from the residues of its window.
//!
//! Modulo each prime, the entries' numerators are first summed against digit k of every coefficient,
//! which is a product of matrices. Horner's rule over k then leaves the weight's numerator.

use fearless_simd::{SimdBase, u64x8};

use super::entries::Window;
use crate::error::Result;
use crate::number::Number;
use crate::number::digits::{self, BITS, MASK};
use crate::number::residues::{self, LANES, Residues};
use crate::order::triangle::dot::{self, DIGIT_PRODUCT, GROUP, TILE, Widened};
use crate::order::triangle::{BLOCK, MEAN_COEFFICIENT, PackedRow};
use crate::vector::{Simd, vectorized};
use crate::work::{Cost, Work, memory, rates, threads};

/// What `of` takes for each batch of primes, with coefficients of at most so many bits.
pub(super) fn batch_cost(wide: usize, bits: f64) -> Cost {
    // A tile of padding, and one for the carries.
    let digits = digits::in_bits(bits) + (2 * TILE) as f64;
    let each_digit = wide as f64 * MEAN_COEFFICIENT * DIGIT_PRODUCT + rates::LIMB_QUOTIENT;
    Cost {
        scratch: digits * size_of::<Widened>() as f64,
        call: LANES as f64 * digits * each_digit,
        ..Cost::default()
    }
}

pub(super) fn of(coefficients: &PackedRow, window: &Window<'_>, work: Work<'_>) -> Result<Number> {
    let firsts = window.joins.clone().step_by(GROUP);
    let (mut groups, mut max_tiles) = (memory::with_capacity(firsts.len())?, 0);
    for first in firsts {
        let mut factors = Vec::new();
        let tiles =
            dot::lay_out(coefficients, first..window.joins.end.min(first + GROUP), &mut factors)?;
        max_tiles = max_tiles.max(tiles);
        groups.push(factors);
    }
    let products = TILE * groups.iter().map(Vec::len).sum::<usize>();
    let mut numerators = memory::filled(window.primes.len(), 0)?;
    let tasks = numerators.chunks_mut(LANES).zip(window.primes.chunks(LANES)).zip(window.batches());
    threads::share(work, tasks, |((numerators, primes), entries), work| {
        let mut sums = memory::filled(TILE * max_tiles + 1, Widened::default())?;
        for (half, (numerators, primes)) in
            numerators.chunks_mut(BLOCK).zip(primes.chunks(BLOCK)).enumerate()
        {
            vectorized!(simd => sum_by_digit(simd, &groups, entries, half, &mut sums));
            for sum in sums.iter_mut().rev().map(std::mem::take) {
                for ((numerator, &prime), sum) in numerators.iter_mut().zip(primes).zip(sum.0) {
                    *numerator =
                        (((u64::from(*numerator) << BITS) + sum) % u64::from(prime)) as u32;
                }
            }
        }
        work.spend(rates::time(products, LANES as f64 * DIGIT_PRODUCT))
    })?;
    residues::crt_of_numerators(numerators.into_iter(), window.primes, work)
}

/// Adds to sum k the products of digit k of each coefficient and one `half` of its entry's lanes.
#[inline(always)]
fn sum_by_digit(
    simd: impl Simd,
    groups: &[Vec<[u32; TILE]>],
    entries: &[Residues],
    half: usize,
    sums: &mut [Widened],
) {
    let (mut blocks, mask) = ([Widened::default(); GROUP], u64x8::splat(simd, MASK));
    for (factors, entries) in groups.iter().zip(entries.chunks(GROUP)) {
        for (block, entry) in blocks.iter_mut().zip(entries) {
            *block = Widened::new(&entry.0.as_chunks().0[half]);
        }
        for (index, factors) in factors.chunks(entries.len()).enumerate() {
            let sums = &mut sums[TILE * index..][..TILE + 1];
            for (row, sum) in dot::tile(simd, factors, &blocks).into_iter().enumerate() {
                sums[row].add(simd, sum & mask);
                sums[row + 1].add(simd, sum >> BITS);
            }
        }
    }
}
