//! Quotients of numbers too short for Newton's method.
//!
//! The plain method is long division (Knuth, *Seminumerical Algorithms*, 4.3.1, algorithm D): guess
//! a limb of the quotient from the leading limbs, subtract that multiple, and add back if it was
//! too much. This equals it, but guesses many limbs at once where it can, by dividing the leading
//! limbs recursively, so that most of the work is in products (Burnikel and Ziegler).

use super::{
    Divisor, add, compare, multiply, multiply_scratch_len, shift_down, shift_up, subtract,
    subtract_multiple,
};

/// Guessing many limbs at once pays from so many, in the quotient and in the divisor
/// (`benches/rates.rs`).
const AT_ONCE: usize = 12;

/// A number to divide by, shifted until its top bit is set.
#[derive(Clone)]
pub(crate) struct LongDivisor<Limbs> {
    shifted: Limbs,
    shift: u32,
    top: Divisor,
}

impl<Limbs: AsRef<[u64]> + AsMut<[u64]>> LongDivisor<Limbs> {
    /// The last of `limbs` is not 0.
    #[inline]
    pub fn new(mut limbs: Limbs) -> Self {
        let shifted = limbs.as_mut();
        let shift = shifted[shifted.len() - 1].leading_zeros();
        shift_up(shifted, shift);
        Self { top: Divisor::new(shifted[shifted.len() - 1]), shifted: limbs, shift }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.shifted.as_ref().len()
    }

    /// The scratch that `divide` needs for a quotient of so many limbs.
    #[inline]
    pub fn scratch_len(&self, quotient: usize) -> usize {
        let shorter = quotient.min(self.len());
        if shorter < AT_ONCE { 0 } else { self.len() + multiply_scratch_len(shorter) }
    }

    /// Divides `rest`, and leaves the remainder there. It is as long as the divisor and the
    /// quotient, which must fit, together.
    #[inline]
    pub fn divide(&self, rest: &mut [u64], quotient: &mut [u64], scratch: &mut [u64]) {
        shift_up(rest, self.shift);
        divide(rest, self.shifted.as_ref(), self.top, quotient, scratch);
        shift_down(&mut rest[..self.len()], self.shift);
    }
}

/// The leading limbs of `rest` are less than `divisor`, whose last limb is `top`.
fn divide(
    rest: &mut [u64],
    divisor: &[u64],
    top: Divisor,
    quotient: &mut [u64],
    scratch: &mut [u64],
) {
    let (length, places) = (divisor.len(), quotient.len());
    debug_assert!(rest.len() == length + places && compare(&rest[places..], divisor).is_lt());
    if length.min(places) < AT_ONCE {
        for (place, limb) in quotient.iter_mut().enumerate().rev() {
            *limb = next_limb(&mut rest[place..=place + length], divisor, top);
        }
    } else if places >= length {
        let (low, high) = quotient.split_at_mut(places / 2);
        divide(&mut rest[low.len()..], divisor, top, high, scratch);
        divide(&mut rest[..low.len() + length], divisor, top, low, scratch);
    } else {
        let (ignored, leading) = divisor.split_at(length - places);
        let guessed = &mut rest[ignored.len()..];
        if compare(&guessed[places..], leading).is_lt() {
            divide(guessed, leading, top, quotient, scratch);
        } else {
            // The guess would overflow, so take the largest: 2^(64 · places) - 1.
            quotient.fill(u64::MAX);
            subtract(&mut guessed[places..], leading);
            add(guessed, leading);
        }
        let (product, scratch) = scratch.split_at_mut(length);
        multiply(product, quotient, ignored, scratch);
        let mut borrow = subtract(rest, product);
        while borrow != 0 {
            subtract(quotient, &[1]);
            borrow -= add(rest, divisor);
        }
    }
}

/// Divides `rest`, which has one limb more than `divisor`.
#[inline(always)]
fn next_limb(rest: &mut [u64], divisor: &[u64], top: Divisor) -> u64 {
    let length = divisor.len();
    let mut guess = u64::MAX;
    if rest[length] < top.value() {
        let left;
        (guess, left) = top.divide_shifted(rest[length], rest[length - 1]);
        // The second limb finds most guesses that are too high, with no branch.
        if let Some(second) = length.checked_sub(2) {
            let owed = u128::from(guess) * u128::from(divisor[second]);
            guess -= u64::from(owed > u128::from(left) << 64 | u128::from(rest[second]));
        }
    }
    let (low, high) = rest.split_at_mut(length);
    let mut is_negative;
    (high[0], is_negative) = high[0].overflowing_sub(subtract_multiple(low, divisor, guess, 0));
    while is_negative {
        guess -= 1;
        is_negative = add(rest, divisor) == 0;
    }
    guess
}
