//! Numbers as 29-bit digits, lowest first. Vectors multiply two such digits in one instruction, and
//! a 64-bit lane has room to add up many products.
//!
//! Leading zeros are allowed everywhere.

use std::cmp::Ordering;

use super::Number;
use crate::error::Result;
use crate::work::memory;

pub const BITS: u32 = 29;
pub const MASK: u64 = (1 << BITS) - 1;
pub const BYTES: f64 = size_of::<u32>() as f64;
/// The digits by which `needed_for_carry_save` may exceed `in_bits`.
pub const SPARE: f64 = 2.0;

/// The digits in so many bits, for estimates.
pub fn in_bits(bits: f64) -> f64 {
    bits / f64::from(BITS)
}

/// The digits that hold so many bits.
#[inline(always)]
pub fn needed_for(bits: usize) -> usize {
    bits.div_ceil(BITS as usize)
}

/// Rewrites digits of `from` bits as digits of `to` bits.
#[inline(always)]
pub fn regroup(source: impl Iterator<Item = u64>, from: u32, to: u32, mut emit: impl FnMut(u64)) {
    let mask = u64::MAX >> (64 - to);
    let (mut pending, mut bits) = (0u128, 0);
    for digit in source {
        while bits >= to {
            emit(pending as u64 & mask);
            (pending, bits) = (pending >> to, bits - to);
        }
        pending += u128::from(digit) << (bits % 64);
        bits += from;
    }
    while pending != 0 {
        emit(pending as u64 & mask);
        pending >>= to;
    }
}

/// The digits that `write_carry_save` writes for so many of `from` bits.
#[inline(always)]
pub fn needed_for_carry_save(length: usize, from: u32) -> usize {
    length.checked_sub(1).map_or(0, |top| top * from as usize / BITS as usize + 3)
}

/// `regroup` with no branch, from a `CarrySave` number to `digits` that are 0. Each of its digits has
/// from 30 to 58 bits, and so falls on two or three of these.
#[inline(always)]
pub fn write_carry_save(source: impl ExactSizeIterator<Item = u64>, from: u32, digits: &mut [u32]) {
    debug_assert!((BITS + 1..=2 * BITS).contains(&from));
    let (length, mut carry) = (source.len(), 0);
    let (mut start, mut offset) = (0, 0);
    for (index, digit) in source.enumerate() {
        let sum = digit + carry;
        carry = if index + 1 < length { sum >> from } else { 0 };
        let (digit, three) = (sum - (carry << from), &mut digits[start..start + 3]);
        let upper = digit >> (BITS - offset);
        three[0] |= (digit << offset & MASK) as u32;
        (three[1], three[2]) = ((upper & MASK) as u32, (upper >> BITS) as u32);
        let passed = 1 + u32::from(offset + from >= 2 * BITS);
        (start, offset) = (start + passed as usize, offset + from - passed * BITS);
    }
}

pub fn of_number(number: &Number) -> Result<Vec<u32>> {
    let limbs = number.try_to_limbs(number.limb_count())?;
    let mut digits = memory::with_capacity(needed_for(64 * limbs.len()))?;
    regroup(limbs.into_iter(), 64, BITS, |digit| digits.push(digit as u32));
    Ok(digits)
}

pub fn to_number(digits: &[u32]) -> Result<Number> {
    let digits = trimmed(digits);
    let mut limbs = memory::with_capacity(digits.len() / 2 + 1)?;
    regroup(digits.iter().map(|&digit| digit.into()), BITS, 64, |limb| limbs.push(limb));
    Ok(Number::from_limb_vec(limbs))
}

#[inline(always)]
pub fn trimmed(digits: &[u32]) -> &[u32] {
    &digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)]
}

#[inline(always)]
pub fn bit_length(digits: &[u32]) -> usize {
    let Some((top, lower)) = trimmed(digits).split_last() else { return 0 };
    lower.len() * BITS as usize + top.ilog2() as usize + 1
}

/// The number without its lowest `dropped` digits.
#[inline(always)]
pub fn leading(digits: &[u32], dropped: usize) -> &[u32] {
    trimmed(digits.get(dropped..).unwrap_or_default())
}

#[inline(always)]
pub fn compare(a: &[u32], b: &[u32]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// rest -= factor · other, which must not exceed it.
#[inline(always)]
pub fn subtract_multiple(rest: &mut [u32], factor: u32, other: &[u32]) {
    let (low, high) = rest.split_at_mut(other.len().min(rest.len()));
    let mut carry = 0;
    let mut settle = |digit: &mut u32, taken: i64| {
        carry += i64::from(*digit) - taken;
        (*digit, carry) = (carry as u32 & MASK as u32, carry >> BITS);
    };
    for (digit, &other) in low.iter_mut().zip(other) {
        settle(digit, i64::from(factor) * i64::from(other));
    }
    high.iter_mut().for_each(|digit| settle(digit, 0));
    debug_assert_eq!(carry, 0);
}

/// Subtracts `weight` from `rest`, which is as long, as often as it fits but at most `max` times.
/// Returns how often.
#[inline(always)]
pub fn take_multiples(rest: &mut [u32], weight: &[u32], max: u32) -> u32 {
    /// Three digits give a quotient below 2²⁹ to far better than this.
    const TOLERANCE: f64 = 1.0 / 1024.0;
    let top = trimmed(weight).len();
    let size = |digits: &[u32]| {
        let digit =
            |below: usize| digits.get(top.wrapping_sub(below)).map_or(0, |&digit| i64::from(digit));
        (digit(0) << BITS | digit(1)) as f64 * (1u64 << (2 * BITS)) as f64
            + (digit(2) << BITS | digit(3)) as f64
    };
    let is_far_larger = rest.iter().skip(top + 1).any(|&digit| digit != 0);
    let quotient = if is_far_larger { f64::INFINITY } else { size(rest) / size(weight) };
    let mut taken = ((quotient - TOLERANCE) as u32).min(max);
    subtract_multiple(rest, taken, weight);
    if taken < ((quotient + TOLERANCE) as u32).min(max) && compare(rest, weight).is_ge() {
        subtract_multiple(rest, 1, weight);
        taken += 1;
    }
    taken
}
