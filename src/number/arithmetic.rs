//! Arithmetic that fails with an error when memory is refused. The library uses only this, and
//! subtraction in place. None of it allocates while operands and result fit 128 bits.

use std::mem::take;

use super::limbs::{self, Divisor};
use super::{Number, Repr, big, divide_wide, padded};
use crate::error::Result;
use crate::work::{Work, memory};

impl Number {
    /// Runs `job` on this number's limbs, padded to `length` or more, and appends its carry.
    fn update(&mut self, length: usize, job: impl FnOnce(&mut [u64]) -> u64) -> Result<()> {
        let length = length.max(self.limb_count());
        let mut limbs = match &mut self.0 {
            Repr::Long(limbs) if limbs.capacity() > length => take(limbs),
            _ => {
                // The margin keeps a number that grows step by step from being copied at each.
                let mut limbs = memory::with_capacity(length + length / 16 + 2)?;
                limbs.extend_from_slice(&self.limbs());
                limbs
            }
        };
        limbs.resize(length, 0);
        let carry = job(&mut limbs);
        limbs.push(carry);
        *self = Number::from_limb_vec(limbs);
        Ok(())
    }

    /// Runs `job`, which cannot lengthen it, on this number's limbs.
    fn reduce<T>(&mut self, job: impl FnOnce(&mut [u64]) -> T) -> T {
        let result;
        *self = match take(self).0 {
            Repr::Wide(wide) => {
                let mut pair = [wide as u64, (wide >> 64) as u64];
                result = job(&mut pair);
                limbs::low_wide(&pair).into()
            }
            Repr::Long(mut limbs) => {
                result = job(&mut limbs);
                Number::from_limb_vec(limbs)
            }
        };
        result
    }

    #[inline(always)]
    pub(crate) fn try_add(&mut self, other: &Number) -> Result<()> {
        if let (Repr::Wide(a), Repr::Wide(b)) = (&mut self.0, &other.0)
            && let Some(sum) = a.checked_add(*b)
        {
            *a = sum;
            return Ok(());
        }
        self.add_long(other)
    }

    fn add_long(&mut self, other: &Number) -> Result<()> {
        self.update(other.limb_count(), |sum| limbs::add(sum, &other.limbs()))
    }

    #[inline(always)]
    pub(crate) fn plus(mut self, other: &Number) -> Result<Number> {
        self.try_add(other)?;
        Ok(self)
    }

    /// Panics if `other` is larger.
    #[inline(always)]
    pub(super) fn subtract(&mut self, other: &Number) {
        match (&mut self.0, &other.0) {
            (Repr::Wide(a), Repr::Wide(b)) if *a >= *b => *a -= b,
            _ => self.subtract_long(other),
        }
    }

    fn subtract_long(&mut self, other: &Number) {
        assert!(*self >= *other, "a Number cannot be negative");
        self.reduce(|rest| limbs::subtract(rest, &other.limbs()));
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Number) -> Result<Number> {
        Ok(self.try_clone()? - other)
    }

    pub(crate) fn saturating_sub(self, other: &Number) -> Number {
        if self > *other { self - other } else { Number::ZERO }
    }

    /// self = self · factor + addend.
    #[inline]
    pub(crate) fn multiply_add(&mut self, factor: u64, addend: u64) -> Result<()> {
        let wide = |wide: u128| wide.checked_mul(factor.into())?.checked_add(addend.into());
        match self.to_u128().and_then(wide) {
            Some(wide) => *self = wide.into(),
            None => self.update(0, |limbs| limbs::scale(limbs, factor, addend))?,
        }
        Ok(())
    }

    /// Becomes the quotient, and returns the remainder.
    pub(crate) fn divide_by_limb(&mut self, divisor: u64) -> u64 {
        self.reduce(|limbs| Divisor::new(divisor).divide(limbs))
    }

    /// ⌊self · numerator / denominator⌋, with no allocation if that and `self` fit 128 bits.
    pub(crate) fn try_scaled(&self, numerator: u32, denominator: u32) -> Result<Number> {
        let (above, below) = (u128::from(numerator), u128::from(denominator));
        let wide = self.to_u128().and_then(|wide| match wide.checked_mul(above) {
            Some(product) => Some(divide_wide(product, below)),
            None => (wide / below).checked_mul(above)?.checked_add(wide % below * above / below),
        });
        if let Some(wide) = wide {
            return Ok(wide.into());
        }
        let mut limbs = self.try_to_limbs(self.limb_count() + 1)?;
        limbs::scale(&mut limbs, numerator.into(), 0);
        if denominator != 1 {
            Divisor::new(denominator.into()).divide(&mut limbs);
        }
        Ok(Number::from_limb_vec(limbs))
    }

    pub(crate) fn try_shifted_up(&self, bits: u64) -> Result<Number> {
        if self.bits() + bits <= 128 {
            return Ok(self.wide().unbounded_shl(bits as u32).into());
        }
        let zeros = (bits / 64) as usize;
        let mut limbs = memory::filled(zeros + self.limb_count() + 1, 0)?;
        self.write_limbs(&mut limbs[zeros..]);
        limbs::shift_up(&mut limbs[zeros..], (bits % 64) as u32);
        Ok(Number::from_limb_vec(limbs))
    }

    pub(crate) fn try_shifted_down(&self, bits: u64) -> Result<Number> {
        if self.bits() <= bits + 128 {
            return Ok(
                (u128::from(self.window(bits + 64)) << 64 | u128::from(self.window(bits))).into()
            );
        }
        let kept = &self.limbs()[(bits / 64) as usize..];
        let mut limbs = padded(kept, kept.len())?;
        limbs::shift_down(&mut limbs, (bits % 64) as u32);
        Ok(Number::from_limb_vec(limbs))
    }

    #[inline(always)]
    pub(crate) fn times(&self, other: &Number, work: Work<'_>) -> Result<Number> {
        match self.to_u128().zip(other.to_u128()).and_then(|(a, b)| a.checked_mul(b)) {
            Some(product) => Ok(product.into()),
            None => big::multiply(self, other, work),
        }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    pub(crate) fn divide(&self, divisor: &Number, work: Work<'_>) -> Result<(Number, Number)> {
        match (self.to_u128(), divisor.to_u128()) {
            (Some(a), Some(b)) => {
                let quotient = divide_wide(a, b);
                Ok((quotient.into(), (a - quotient * b).into()))
            }
            _ => big::divide(self, divisor, work),
        }
    }

    /// self · radix + digit.
    #[inline(always)]
    pub(crate) fn append(&self, radix: &Number, digit: &Number, work: Work<'_>) -> Result<Number> {
        self.times(radix, work)?.plus(digit)
    }

    pub(crate) fn power(base: u32, exponent: usize, work: Work<'_>) -> Result<Number> {
        let mut power = Number::ONE;
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power, work)?;
            if exponent >> bit & 1 == 1 {
                power.multiply_add(base.into(), 0)?;
            }
        }
        Ok(power)
    }
}
