//! Numbers in carry-save form, which vectors can multiply by a small factor.
//!
//! Each 64-bit lane holds a digit narrow enough to leave room for the factor. A carry moves one
//! place per operation and no further, so a digit may be a little above its range.

use fearless_simd::{SimdBase, SimdInt, i64x8};

use super::digits;
use crate::error::Result;
use crate::vector::{Simd, times_small};
use crate::work::{memory, rates};

const LANES: usize = 8;
/// A number that outgrows its memory takes this share more. Doubling would waste the memory limit.
const HEADROOM: usize = 16;
/// The nanoseconds for an operation apart from its digits: finding the two numbers.
const OPERATION_TIME: f64 = 2.0 * rates::STEP;
/// The nanoseconds for each digit of an operation, from the fill of 10,000 vertices' triangle.
const DIGIT_TIME: f64 = 0.875 * rates::LANE;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Block([i64; LANES]);

/// The bits in each digit.
#[derive(Clone, Copy)]
pub(crate) struct Width(u32);

impl Width {
    /// The widest digits for operations whose two factors add up to at most `largest`, which is
    /// below 2³⁰. A digit stays below twice its range, so a sum of products fits 64 bits. There are
    /// at most 57 bits in any case.
    pub fn for_factors(largest: usize) -> Self {
        Self(62 - largest.max(32).ilog2())
    }

    pub fn bits(self) -> u32 {
        self.0
    }

    /// The bytes that a number of so many bits takes.
    pub fn bytes(self, bits: f64) -> f64 {
        let blocks = bits / f64::from(self.0) / LANES as f64 + 1.0;
        blocks * size_of::<Block>() as f64 * (1.0 + 1.0 / HEADROOM as f64)
            + size_of::<CarrySave>() as f64
    }

    /// The nanoseconds that one operation on a number of so many bits takes.
    pub fn time(self, bits: f64) -> f64 {
        OPERATION_TIME + DIGIT_TIME * bits / f64::from(self.0)
    }
}

#[derive(Default)]
pub(crate) struct CarrySave(Vec<Block>);

impl CarrySave {
    /// The number with these 29-bit digits.
    #[inline(always)]
    pub fn from_digits(source: &[u32], width: Width) -> Result<Self> {
        let length = digits::bit_length(source).div_ceil(width.0 as usize);
        let (mut blocks, mut index) =
            (memory::filled(length.div_ceil(LANES), Block::default())?, 0);
        digits::regroup(source.iter().map(|&digit| digit.into()), digits::BITS, width.0, |digit| {
            blocks[index / LANES].0[index % LANES] = digit as i64;
            index += 1;
        });
        Ok(Self(blocks))
    }

    /// The digits up to the last that is not 0, lowest first.
    #[inline(always)]
    pub fn digits(&self) -> impl ExactSizeIterator<Item = u64> {
        let digit = |index: usize| self.0[index / LANES].0[index % LANES] as u64;
        let top = (0..self.0.len() * LANES).rfind(|&index| digit(index) != 0);
        (0..top.map_or(0, |top| top + 1)).map(digit)
    }

    pub fn try_clone(&self) -> Result<Self> {
        memory::collected(self.0.iter().copied()).map(Self)
    }

    /// Becomes 0, and keeps its memory.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// The nanoseconds that one operation on this number takes.
    #[inline(always)]
    pub fn time(&self) -> usize {
        OPERATION_TIME as usize + rates::time(LANES * self.0.len(), DIGIT_TIME)
    }

    /// Adds a number no larger than the factors, once between operations.
    #[inline(always)]
    pub fn add_small(&mut self, addend: u32) -> Result<()> {
        if addend > 0 {
            self.grow(1)?;
            self.0[0].0[0] += i64::from(addend);
        }
        Ok(())
    }

    /// Becomes own_factor · self + factor · other.
    #[inline(always)]
    pub fn combine<S: Simd>(
        &mut self,
        simd: S,
        own_factor: u32,
        (factor, other): (u32, &CarrySave),
        width: Width,
    ) -> Result<()> {
        debug_assert!(
            u64::from(own_factor) + u64::from(factor) < 1 << (63 - width.0),
            "a lane could overflow"
        );
        self.grow(other.0.len())?;
        let (zero, mask) = (i64x8::splat(simd, 0), i64x8::splat(simd, (1 << width.0) - 1));
        let mut carries = zero;
        let mut settle = {
            #[inline(always)]
            |sum: i64x8<S>, block: &mut Block| {
                let high = (sum.cast_unsigned() >> width.0).cast_signed();
                let previous = std::mem::replace(&mut carries, high);
                ((sum & mask) + previous.slide::<{ LANES - 1 }>(high)).store_array(&mut block.0);
            }
        };
        let times = {
            #[inline(always)]
            |block: &Block, factor| times_small(simd, i64x8::load_array_ref(simd, &block.0), factor)
        };
        let (shared, rest) = self.0.split_at_mut(other.0.len());
        if own_factor == 1 {
            for (block, other) in shared.iter_mut().zip(&other.0) {
                settle(i64x8::load_array_ref(simd, &block.0) + times(other, factor), block);
            }
        } else {
            for (block, other) in shared.iter_mut().zip(&other.0) {
                settle(times(block, own_factor) + times(other, factor), block);
            }
        }
        for block in rest {
            settle(times(block, own_factor), block);
        }
        let (length, carry) = (self.0.len(), carries.as_array()[LANES - 1]);
        if carry != 0 {
            self.grow(length + 1)?;
            self.0[length].0[0] = carry;
        }
        Ok(())
    }

    /// Takes away factor · other, which must not exceed it. Digits may then be negative, so `width`
    /// needs a bit to spare, and only this and `normalize` may follow.
    #[inline(always)]
    pub fn subtract<S: Simd>(
        &mut self,
        simd: S,
        factor: u32,
        other: &CarrySave,
        width: Width,
    ) -> Result<()> {
        self.grow(other.0.len())?;
        let (zero, mask) = (i64x8::splat(simd, 0), i64x8::splat(simd, (1 << width.0) - 1));
        let mut carries = zero;
        for (index, block) in self.0.iter_mut().enumerate() {
            let mut sum = i64x8::load_array_ref(simd, &block.0);
            if let Some(other) = other.0.get(index) {
                sum -= times_small(simd, i64x8::load_array_ref(simd, &other.0), factor);
            }
            let previous = std::mem::replace(&mut carries, sum >> width.0);
            ((sum & mask) + previous.slide::<{ LANES - 1 }>(carries)).store_array(&mut block.0);
        }
        let length = self.0.len();
        match carries.as_array()[LANES - 1] {
            0 => {}
            // The top digit keeps a borrow, or the number would grow at every step.
            -1 => self.0[length - 1].0[LANES - 1] -= 1 << width.0,
            carry => {
                self.grow(length + 1)?;
                self.0[length].0[0] = carry;
            }
        }
        Ok(())
    }

    /// Brings every digit back into its range after `subtract`.
    pub fn normalize(&mut self, width: Width) {
        let mut carry = 0;
        for digit in self.0.iter_mut().flat_map(|block| &mut block.0) {
            carry += *digit;
            (*digit, carry) = (carry & ((1 << width.0) - 1), carry >> width.0);
        }
        assert_eq!(carry, 0, "a difference is neither negative nor longer than it was");
        let used = self.digits().len();
        self.0.truncate(used.div_ceil(LANES));
    }

    #[inline(always)]
    fn grow(&mut self, blocks: usize) -> Result<()> {
        #[cold]
        fn extend(all: &mut Vec<Block>, blocks: usize) -> Result<()> {
            if all.capacity() < blocks {
                memory::reserve(all, blocks + blocks / HEADROOM)?;
            }
            all.resize(blocks, Block::default());
            Ok(())
        }
        if self.0.len() < blocks { extend(&mut self.0, blocks) } else { Ok(()) }
    }
}
