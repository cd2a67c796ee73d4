//! Arithmetic in place on slices of 64-bit limbs, least significant first.
//!
//! This file has the operations that take one pass.

mod bytes;
mod divisor;
mod lazy_sum;
mod product;
mod quotient;

use std::cmp::Ordering;

pub(crate) use bytes::{from_be_bytes, to_be_bytes, wide_from_be_bytes, wide_to_be_bytes};
pub(crate) use divisor::{Divisor, Fraction, Scale};
pub(crate) use lazy_sum::{LazySum, Quad, Quads};
pub(crate) use product::{add_product, multiply, multiply_scratch_len};
pub(crate) use quotient::LongDivisor;

#[inline(always)]
pub(crate) fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

#[inline(always)]
pub(crate) fn bit_length(limbs: &[u64]) -> usize {
    let limbs = trimmed(limbs);
    limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
}

/// The value of the first two limbs.
#[inline(always)]
pub(crate) fn low_wide(limbs: &[u64]) -> u128 {
    u128::from(limbs[1]) << 64 | u128::from(limbs[0])
}

/// The 64 bits from bit `start` up.
#[inline(always)]
pub(crate) fn window(limbs: &[u64], start: usize) -> u64 {
    let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    ((limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64)) as u64
}

/// a·b + c + d as its low and high limbs, which cannot overflow.
#[inline(always)]
fn multiply_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let wide = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (wide as u64, (wide >> 64) as u64)
}

/// limbs = limbs · factor + addend. Returns the carry.
#[inline(always)]
pub(crate) fn scale(limbs: &mut [u64], factor: u64, addend: u64) -> u64 {
    limbs.iter_mut().fold(addend, |mut carry, limb| {
        (*limb, carry) = multiply_add(*limb, factor, carry, 0);
        carry
    })
}

/// sum += source · factor + addend, where `sum` is no shorter. Returns the carry.
#[inline(always)]
pub(crate) fn add_multiple(sum: &mut [u64], source: &[u64], factor: u64, addend: u64) -> u64 {
    let (low, high) = sum.split_at_mut(source.len());
    let mut carry = addend;
    for (limb, &other) in low.iter_mut().zip(source) {
        (*limb, carry) = multiply_add(other, factor, *limb, carry);
    }
    ripple(high, carry, u64::overflowing_add)
}

/// rest -= source · factor + addend, where `rest` is no shorter. Returns the borrow.
#[inline(always)]
pub(crate) fn subtract_multiple(rest: &mut [u64], source: &[u64], factor: u64, addend: u64) -> u64 {
    let (low, high) = rest.split_at_mut(source.len());
    let mut borrow = addend;
    for (limb, &other) in low.iter_mut().zip(source) {
        // The complement of a difference is a sum.
        (*limb, borrow) = multiply_add(other, factor, !*limb, borrow);
        *limb = !*limb;
    }
    ripple(high, borrow, u64::overflowing_sub)
}

#[inline(always)]
fn ripple(limbs: &mut [u64], mut carry: u64, apply: impl Fn(u64, u64) -> (u64, bool)) -> u64 {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        let (value, overflowed) = apply(*limb, carry);
        (*limb, carry) = (value, overflowed.into());
    }
    carry
}

/// Compares numbers of one length.
#[inline(always)]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    debug_assert_eq!(a.len(), b.len());
    a.iter().rev().cmp(b.iter().rev())
}

/// sum += source, where `sum` is no shorter. Returns the carry.
#[inline(always)]
pub(crate) fn add(sum: &mut [u64], source: &[u64]) -> u64 {
    carry_through(sum, source, u64::overflowing_add)
}

/// rest -= source, where `rest` is no shorter. Returns the borrow.
#[inline(always)]
pub(crate) fn subtract(rest: &mut [u64], source: &[u64]) -> u64 {
    carry_through(rest, source, u64::overflowing_sub)
}

#[inline(always)]
fn carry_through(
    target: &mut [u64],
    source: &[u64],
    apply: impl Fn(u64, u64) -> (u64, bool) + Copy,
) -> u64 {
    let (low, high) = target.split_at_mut(source.len());
    let mut carry = false;
    for (limb, &other) in low.iter_mut().zip(source) {
        let (partial, first) = apply(*limb, other);
        let (value, second) = apply(partial, carry.into());
        (*limb, carry) = (value, first | second);
    }
    ripple(high, carry.into(), apply)
}

/// Shifts up by fewer than 64 bits. Returns those that leave.
#[inline(always)]
pub(crate) fn shift_up(limbs: &mut [u64], bits: u32) -> u64 {
    limbs.iter_mut().fold(0, |entering, limb| {
        let leaving = *limb >> 1 >> (63 - bits);
        *limb = *limb << bits | entering;
        leaving
    })
}

/// Shifts down by fewer than 64 bits.
#[inline(always)]
pub(crate) fn shift_down(limbs: &mut [u64], bits: u32) {
    limbs.iter_mut().rfold(0, |entering, limb| {
        let leaving = *limb << 1 << (63 - bits);
        *limb = *limb >> bits | entering;
        leaving
    });
}
