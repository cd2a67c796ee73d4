//! The sum of the products of two rows' entries, by the schoolbook method on vectors.
//!
//! Digit k of a coefficient times digit i of its entry adds to digit k + i of the sum. Taken over a
//! group of entries at once, that is a product of matrices, and a small tile of it stays in
//! registers. Carries wait until the end.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use fearless_simd::{Bytes, SimdBase, u32x16, u64x8};

use super::row::{BLOCK, PackedRow};
use crate::error::Result;
use crate::number::digits::{self, BITS, MASK};
use crate::number::residues::multiply_halves;
use crate::vector::{Simd, prefetch_at, vectorized};
use crate::work::{Work, memory, rates, threads};

/// So many products of a digit and a number below 2³⁰ fit a lane.
pub const GROUP: usize = 32;
/// The rows of a tile. With AVX2 they take half of the registers.
pub const TILE: usize = 4;
/// The nanoseconds for each product of two digits in a tile. With no load, store or carry, four
/// take the time of an ordinary lane.
pub const DIGIT_PRODUCT: f64 = rates::LANE / 4.0;
/// The products of digits from which starting threads pays.
const MIN_FOR_THREADS: usize = 10_000_000;
/// The blocks by which fetching an entry runs ahead of using it.
const LOOK_AHEAD: usize = 4;

/// A block of digits, one to a 64-bit lane.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Widened(pub [u64; BLOCK]);

impl Widened {
    #[inline(always)]
    pub fn new(block: &[u32; BLOCK]) -> Self {
        let mut lanes = [0; BLOCK];
        lanes.iter_mut().zip(block).for_each(|(lane, &digit)| *lane = digit.into());
        Self(lanes)
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, lanes: u64x8<S>) {
        (u64x8::load_array_ref(simd, &self.0) + lanes).store_array(&mut self.0);
    }
}

/// PackedRow r is the sum over e of `factors[e][r]` · `blocks[e]`, of which there are at most `GROUP`.
#[inline(always)]
pub fn tile<S: Simd>(simd: S, factors: &[[u32; TILE]], blocks: &[Widened]) -> [u64x8<S>; TILE] {
    debug_assert!(factors.len() <= GROUP, "more products could overflow a lane");
    let mut sums = [u64x8::splat(simd, 0); TILE];
    for (factors, block) in factors.iter().zip(blocks) {
        let block = u64x8::load_array_ref(simd, &block.0);
        for row in 0..TILE {
            sums[row] += multiply_halves(simd, block, u32x16::splat(simd, factors[row]).bitcast());
        }
    }
    sums
}

/// Writes the `group` of `coefficients` as factors for `tile`, `TILE` digits of each at a time.
/// Returns how many tiles they make.
pub fn lay_out(
    coefficients: &PackedRow,
    group: Range<usize>,
    factors: &mut Vec<[u32; TILE]>,
) -> Result<usize> {
    let length = group.clone().map(|joins| digits::trimmed(coefficients.entry(joins)).len()).max();
    let tiles = length.unwrap_or(0).div_ceil(TILE);
    factors.clear();
    memory::pad(factors, tiles * group.len())?;
    for (index, joins) in group.clone().enumerate() {
        for (tile, &own) in coefficients.entry(joins).as_chunks().0.iter().take(tiles).enumerate() {
            factors[tile * group.len() + index] = own;
        }
    }
    Ok(tiles)
}

/// The memory for dot products, which one call uses for all its rounds.
#[derive(Default)]
pub struct Dot {
    /// Item `TILE` + i of plane r counts towards digit i + r, so that no row of a tile needs
    /// shifting. All are 0 between products.
    planes: [Vec<u64>; TILE + 1],
    /// The coefficients of one group.
    factors: Vec<[u32; TILE]>,
}

impl Dot {
    /// The bytes that a `Dot` takes for a sum and coefficients of so many bits.
    pub fn bytes(bits: f64, coefficient_bits: f64) -> f64 {
        /// The blocks by which `multiply` may round a length up.
        const PADDING: f64 = 4.0;
        let digits = |bits: f64| digits::in_bits(bits) + PADDING * BLOCK as f64;
        let planes = (size_of::<u64>() * (TILE + 1)) as f64 * digits(bits + coefficient_bits);
        planes + digits::BYTES * GROUP as f64 * digits(coefficient_bits)
    }

    /// Adds each of `coefficients` times the entry of `row` at the same point to `total`.
    pub fn add_to(
        &mut self,
        total: &mut Vec<u32>,
        coefficients: &PackedRow,
        row: &PackedRow,
        work: Work<'_>,
    ) -> Result<()> {
        let joins = coefficients.joins();
        let middle = joins.start.midpoint(joins.end);
        let parts = work.threads.min(joins.len() / (2 * GROUP));
        let products = coefficients.entry(middle).len().saturating_mul(row.entry(middle).len());
        if parts <= 1 || products < MIN_FOR_THREADS / joins.len() {
            let length = self.multiply(coefficients, row, joins, work)?;
            return self.drain(length, total);
        }
        let (total, each) =
            (Mutex::new(total), joins.len().div_ceil(2 * parts).next_multiple_of(GROUP));
        let mut work = work;
        work.threads = parts;
        threads::share(work, joins.clone().step_by(each), |first, work| {
            let mut own = Self::default();
            let length =
                own.multiply(coefficients, row, first..joins.end.min(first + each), work)?;
            own.drain(length, &mut total.lock().unwrap_or_else(PoisonError::into_inner))
        })
    }

    /// Adds the products at `joins` to the planes. Returns how many of their items that reached.
    fn multiply(
        &mut self,
        coefficients: &PackedRow,
        row: &PackedRow,
        joins: Range<usize>,
        work: Work<'_>,
    ) -> Result<usize> {
        let mut reached = 0;
        for first in joins.clone().step_by(GROUP) {
            let group = first..joins.end.min(first + GROUP);
            let tiles = lay_out(coefficients, group.clone(), &mut self.factors)?;
            if tiles == 0 {
                continue;
            }
            let mut entries = [&[][..]; GROUP];
            for (entry, joins) in entries.iter_mut().zip(group.clone()) {
                *entry = row.entry(joins).as_chunks().0;
            }
            let entries = &entries[..group.len()];
            let blocks = entries.iter().map(|entry| entry.len()).max().unwrap_or(0);
            reached = reached.max((BLOCK * blocks + TILE * tiles).next_multiple_of(BLOCK) + BLOCK);
            for plane in &mut self.planes {
                memory::pad(plane, reached + TILE)?;
            }
            vectorized!(simd => self.multiply_group(simd, entries, blocks));
            work.spend(rates::time(
                group.len() * TILE * tiles * blocks,
                BLOCK as f64 * DIGIT_PRODUCT,
            ))?;
        }
        Ok(reached)
    }

    #[inline(always)]
    fn multiply_group<S: Simd>(&mut self, simd: S, entries: &[&[[u32; BLOCK]]], blocks: usize) {
        let mut column = [Widened::default(); GROUP];
        let mask = u64x8::splat(simd, MASK);
        let mut planes = self.planes.each_mut().map(Vec::as_mut_slice);
        for index in 0..blocks {
            for (block, entry) in column.iter_mut().zip(entries) {
                prefetch_at(entry, index + LOOK_AHEAD);
                *block = Widened::new(entry.get(index).unwrap_or(&[0; BLOCK]));
            }
            let mut start = BLOCK * index;
            let mut rest = &self.factors[..];
            while let Some((factors, later)) = rest.split_at_checked(entries.len()) {
                // Each sum's high bits go to the next plane, which leaves every plane 28 bits of
                // room.
                let (sums, mut high) = (tile(simd, factors, &column), u64x8::splat(simd, 0));
                for (row, plane) in planes.iter_mut().enumerate() {
                    let sum = sums.get(row).copied().unwrap_or(u64x8::splat(simd, 0));
                    let items = &mut plane[start + TILE..][..BLOCK];
                    (u64x8::from_slice(simd, items) + (sum & mask) + high).store_slice(items);
                    high = sum >> BITS;
                }
                (start, rest) = (start + TILE, later);
            }
        }
    }

    /// Moves the sum, which has reached `length` items, into `total`.
    fn drain(&mut self, length: usize, total: &mut Vec<u32>) -> Result<()> {
        memory::pad(total, length)?;
        let mut carry = 0;
        vectorized!(simd => for (index, block) in total[..length].as_chunks_mut().0.iter_mut().enumerate() {
            let mut sum = u64x8::load_array(simd, Widened::new(block).0);
            for (row, plane) in self.planes.iter_mut().enumerate() {
                let items = &mut plane[BLOCK * index + TILE - row..][..BLOCK];
                sum += u64x8::from_slice(simd, items);
                items.fill(0);
            }
            for (digit, sum) in block.iter_mut().zip(sum.to_array()) {
                carry += sum;
                (*digit, carry) = ((carry & MASK) as u32, carry >> BITS);
            }
        });
        let mut index = length;
        while carry != 0 {
            memory::pad(total, index + 1)?;
            carry += u64::from(total[index]);
            (total[index], carry, index) = ((carry & MASK) as u32, carry >> BITS, index + 1);
        }
        Ok(())
    }
}
