//! The leading digits of a window's entries, from their residues.
//!
//! An entry over the product of the primes is the sum of numerator / prime, minus an integer. So its
//! first digits after the point need only as many digits of each 1 / prime, and for all entries at
//! once they are a product of matrices. Threads take *slabs* of the digits.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use fearless_simd::{SimdBase, u64x8};

use super::entries::Window;
use crate::error::Result;
use crate::number::digits::{self, BITS, MASK};
use crate::number::residues::{LANES, Moduli};
use crate::order::triangle::dot::{self, DIGIT_PRODUCT, GROUP, TILE, Widened};
use crate::order::triangle::{BLOCK, PackedRow};
use crate::vector::{Simd, vectorized};
use crate::work::{Cost, Work, memory, rates, threads};

/// The blocks of digits in a slab, and the primes that are taken at once. Their digits and the sums
/// then stay in a core's second-level cache.
const SLAB: usize = 8;
const PANEL: usize = 4 * GROUP;

/// The sums for a block of digits: their low bits, and those that carry into the next digit.
type Sums = [Widened; 2];

/// What `leading` takes for each batch of primes.
pub(super) fn batch_cost(wide: usize, bits: f64) -> Cost {
    let digits = digits::in_bits(bits) + BLOCK as f64;
    Cost {
        scratch: (SLAB * ((wide + TILE) * size_of::<Sums>() + PANEL * size_of::<Widened>())) as f64,
        call: LANES as f64 * digits * (wide as f64 * DIGIT_PRODUCT + rates::LIMB_QUOTIENT),
        ..Cost::default()
    }
}

/// Each entry over the product of the primes, short by less than 2^-`bits`, which it must exceed.
/// Also returns the number of digits after the point.
pub(super) fn leading(
    window: &Window<'_>,
    bits: usize,
    work: Work<'_>,
) -> Result<(PackedRow, usize)> {
    // Each 1 / prime is short by less than a unit, and its numerator is below 2³⁰.
    let lost_bits = 31 + window.primes.len().ilog2() as usize;
    let length = digits::needed_for(bits + lost_bits).next_multiple_of(BLOCK);
    let row = Mutex::new(PackedRow::zeros(window.joins.clone(), length)?);
    threads::share(work, (0..length).step_by(SLAB * BLOCK), |lowest, work| {
        let slab = lowest..length.min(lowest + SLAB * BLOCK);
        let sums = sum_slab(window, &slab, length, work)?;
        let mut row = row.lock().unwrap_or_else(PoisonError::into_inner);
        for (entry, sums) in row.digits_mut().chunks_mut(length).zip(sums.chunks(SLAB)) {
            add(&mut entry[lowest..], sums);
        }
        Ok(())
    })?;
    Ok((row.into_inner().unwrap_or_else(PoisonError::into_inner), length))
}

/// For each entry, `SLAB` sums for the digits `slab` of `length`.
fn sum_slab(
    window: &Window<'_>,
    slab: &Range<usize>,
    length: usize,
    work: Work<'_>,
) -> Result<Vec<Sums>> {
    let wide = window.joins.len();
    let mut sums = memory::filled(wide.next_multiple_of(TILE) * SLAB, Sums::default())?;
    let mut columns = memory::filled(slab.len() / BLOCK * PANEL, Widened::default())?;
    for (primes, numerators) in
        window.primes.chunks(PANEL).zip(window.numerators.chunks(PANEL / LANES * wide))
    {
        write_reciprocals(primes, length - slab.end, &mut columns);
        let mut factors = [[0; TILE]; PANEL];
        for (first, sums) in (0..wide).step_by(TILE).zip(sums.chunks_mut(TILE * SLAB)) {
            for (factors, batch) in factors.chunks_mut(LANES).zip(numerators.chunks(wide)) {
                for (row, entry) in batch[first..].iter().take(TILE).enumerate() {
                    factors
                        .iter_mut()
                        .zip(entry.0)
                        .for_each(|(factor, numerator)| factor[row] = numerator);
                }
            }
            vectorized!(simd => add_products(simd, &factors[..primes.len()], &columns, sums));
        }
        work.spend(rates::time(
            primes.len() * slab.len() * wide / BLOCK,
            BLOCK as f64 * DIGIT_PRODUCT,
        ))?;
    }
    Ok(sums)
}

/// Writes the digits of each 1 / prime that follow the first `skipped`, by long division. Each
/// block of digits, from the lowest, has `PANEL` slots.
fn write_reciprocals(primes: &[u32], skipped: usize, columns: &mut [Widened]) {
    for (batch, primes) in primes.as_chunks().0.iter().enumerate() {
        let mut remainders = vectorized!(simd => {
            let moduli = Moduli::new(simd, primes);
            moduli.values(moduli.power(moduli.of(1 << BITS), skipped))
        });
        for column in columns.chunks_mut(PANEL).rev() {
            for digit in (0..BLOCK).rev() {
                for ((block, remainder), &prime) in
                    column[LANES * batch..].iter_mut().zip(&mut remainders).zip(primes)
                {
                    let dividend = u64::from(*remainder) << BITS;
                    block.0[digit] = dividend / u64::from(prime);
                    *remainder = (dividend % u64::from(prime)) as u32;
                }
            }
        }
    }
}

/// Adds the numerators of `TILE` entries times the primes' digits to those entries' sums.
#[inline(always)]
fn add_products(simd: impl Simd, factors: &[[u32; TILE]], columns: &[Widened], sums: &mut [Sums]) {
    let mask = u64x8::splat(simd, MASK);
    for (index, column) in columns.chunks(PANEL).enumerate() {
        for (factors, blocks) in factors.chunks(GROUP).zip(column.chunks(GROUP)) {
            for (row, sum) in dot::tile(simd, factors, blocks).into_iter().enumerate() {
                let [low, high] = &mut sums[row * SLAB + index];
                low.add(simd, sum & mask);
                high.add(simd, sum >> BITS);
            }
        }
    }
}

/// Adds `sums` to `digits`. What carries beyond them is the integer part, and is dropped.
fn add(digits: &mut [u32], sums: &[Sums]) {
    let mut sums = sums.iter().flat_map(|[low, high]| low.0.into_iter().zip(high.0));
    let mut carry = 0;
    for digit in digits {
        let Some((low, high)) = sums.next().or((carry != 0).then_some((0, 0))) else { return };
        carry += u64::from(*digit) + low;
        (*digit, carry) = ((carry & MASK) as u32, (carry >> BITS) + high);
    }
}
