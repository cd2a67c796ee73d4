//! The one place that decides how to multiply and divide long numbers.
//!
//! Up to a few hundred limbs, `limbs` does both. Beyond, a product goes to `ntt_product`,
//! and a quotient to Newton's method on top of it.

use super::limbs::{self, LongDivisor};
use super::{Number, ntt_product};
use crate::error::Result;
use crate::vector;
use crate::work::rates::{self, ALLOCATION, LIMB_PRODUCT, TRANSFORMED_LIMB};
use crate::work::{Work, memory};

// `benches/rates.rs` times both sides of each threshold.
/// The transform is faster from this many limbs in the shorter factor, and this product of lengths.
const TRANSFORM: Threshold = Threshold { limbs: 80, area: 50_000 };
/// A reciprocal is faster from this many limbs in the divisor, and this product with the
/// quotient's.
const RECIPROCAL: Threshold = Threshold { limbs: 160, area: 900_000 };
/// Extra bits that keep an estimated quotient within one or two of the true one.
const GUARD_BITS: u64 = 32;
/// Limbs of a long operand that are taken between two checks for cancellation.
const CHUNK: usize = 1 << 14;

struct Threshold {
    limbs: u64,
    area: u64,
}

impl Threshold {
    /// Wide vectors make the transform pay at half the length.
    fn is_met(&self, limbs: usize, other: usize) -> bool {
        let (limbs, area) = (limbs as u64, limbs as u64 * other as u64);
        let meets = |gain: u64| gain * limbs >= self.limbs && gain * gain * area >= self.area;
        meets(2) && (meets(1) || vector::is_wide())
    }
}

/// The nanoseconds that a product of numbers with so many limbs takes.
pub(crate) fn multiply_time(a: f64, b: f64) -> f64 {
    // The product and the scratch are allocated.
    2.0 * ALLOCATION + a.max(b) * TRANSFORMED_LIMB.min(a.min(b) * LIMB_PRODUCT)
}

pub(super) fn multiply(a: &Number, b: &Number, work: Work<'_>) -> Result<Number> {
    let (a, b) = (&*a.limbs(), &*b.limbs());
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Ok(Number::ZERO);
    } else if TRANSFORM.is_met(short.len(), long.len()) {
        return ntt_product::multiply(short, long, work).map(Number::from_limb_vec);
    }
    // The spare limb lets a sum follow in place.
    let mut product = memory::with_capacity(short.len() + long.len() + 1)?;
    product.resize(short.len() + long.len(), 0);
    if long.len() <= CHUNK {
        work.spend(multiply_time(short.len() as f64, long.len() as f64) as usize)?;
        let mut scratch = memory::filled(limbs::multiply_scratch_len(short.len()), 0)?;
        limbs::multiply(&mut product, short, long, &mut scratch);
    } else {
        for (index, piece) in long.chunks(CHUNK).enumerate() {
            work.spend(rates::time(short.len() * piece.len(), LIMB_PRODUCT))?;
            limbs::add_product(&mut product[index * CHUNK..], short, piece);
        }
    }
    Ok(Number::from_limb_vec(product))
}

/// The quotient and the remainder.
pub(super) fn divide(
    dividend: &Number,
    divisor: &Number,
    work: Work<'_>,
) -> Result<(Number, Number)> {
    assert!(!divisor.is_zero(), "a Number cannot be divided by 0");
    if dividend < divisor {
        Ok((Number::ZERO, dividend.try_clone()?))
    } else if RECIPROCAL.is_met(divisor.limb_count(), quotient_len(dividend, divisor)) {
        by_reciprocal(dividend, divisor, work)
    } else {
        by_long_division(dividend, divisor, work)
    }
}

fn quotient_len(dividend: &Number, divisor: &Number) -> usize {
    dividend.limb_count() - divisor.limb_count() + 1
}

fn by_long_division(
    dividend: &Number,
    divisor: &Number,
    work: Work<'_>,
) -> Result<(Number, Number)> {
    let mut rest = dividend.try_to_limbs(dividend.limb_count() + 1)?;
    let mut quotient = memory::filled(quotient_len(dividend, divisor), 0)?;
    let divisor = LongDivisor::new(divisor.try_to_limbs(divisor.limb_count())?);
    let mut scratch = memory::filled(divisor.scratch_len(quotient.len()), 0)?;
    for (index, piece) in quotient.chunks_mut(CHUNK).enumerate().rev() {
        work.spend(2 * multiply_time(piece.len() as f64, divisor.len() as f64) as usize)?;
        let rest = &mut rest[index * CHUNK..][..piece.len() + divisor.len()];
        divisor.divide(rest, piece, &mut scratch);
    }
    // A copy, so that a short remainder does not keep the dividend's memory.
    Ok((Number::from_limb_vec(quotient), Number::try_from_limbs(&rest[..divisor.len()])?))
}

fn by_reciprocal(dividend: &Number, divisor: &Number, work: Work<'_>) -> Result<(Number, Number)> {
    // Half of the quotient at a time halves the reciprocal, which is the most expensive part.
    let quotient_bits = dividend.bits() - divisor.bits() + 1;
    let rounds = quotient_bits.div_ceil(divisor.bits().max(quotient_bits / 16)).max(2);
    let precision = quotient_bits.div_ceil(rounds) + GUARD_BITS;
    let inverse = reciprocal(divisor, precision, work)?;
    let (mut quotient, mut remainder) = (Number::ZERO, dividend.try_clone()?);
    while remainder >= *divisor {
        // Every rounding is downward, so the estimate is never too large.
        let excess = remainder.bits() - divisor.bits();
        let shift = excess.saturating_sub(precision);
        let leading = remainder.try_shifted_down(divisor.bits() + shift - GUARD_BITS)?;
        let estimate = leading.times(&inverse, work)?.try_shifted_down(precision + GUARD_BITS)?;
        let estimate = estimate.max(Number::ONE);
        remainder -= &estimate.times(divisor, work)?.try_shifted_up(shift)?;
        quotient.try_add(&estimate.try_shifted_up(shift)?)?;
    }
    Ok((quotient, remainder.try_clone()?))
}

/// 2^(bits(divisor) + precision) / divisor, or a few units less.
fn reciprocal(divisor: &Number, precision: u64, work: Work<'_>) -> Result<Number> {
    let power_of_two = |exponent: u64| Number::ONE.try_shifted_up(exponent);
    let dropped = divisor.bits().saturating_sub(precision + GUARD_BITS);
    let scale = divisor.bits() - dropped;
    let rounded_up = divisor.try_shifted_down(dropped)?.plus(&u32::from(dropped > 0).into())?;
    if precision < 64 * RECIPROCAL.limbs {
        return Ok(by_long_division(&power_of_two(scale + precision)?, &rounded_up, work)?.0);
    }
    // Newton's step x + x(1 - dx) doubles the precision, and approaches from below.
    let half = precision / 2 + GUARD_BITS;
    let rough = reciprocal(divisor, half, work)? - 1u32;
    let shortfall = power_of_two(scale + half)? - rough.times(&rounded_up, work)?;
    let ignored = (scale + half).saturating_sub(precision + GUARD_BITS);
    let correction = rough.times(&shortfall.try_shifted_down(ignored)?, work)?;
    let correction = correction.try_shifted_down(scale + 2 * half - precision - ignored)?;
    rough.try_shifted_up(precision - half)?.plus(&correction)
}
