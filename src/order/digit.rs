//! Reading the digits of a rank from its leading bits, while they are certain.
//!
//! Every order here is read a digit at a time. Where each unit of a digit has a `weight`, the digit
//! is `rest` / `weight` or the `largest` allowed, whichever is less, and `left` = `rest` - digit ·
//! `weight` goes on to the next. The plain method divides long numbers for each digit.
//!
//! A digit has few bits, so the leading bits of the numbers nearly always decide it. A guess is the
//! digit exactly when
//!
//! ```text
//! 0 ≤ left, which holds anyway for the digit 0, and
//! left < weight, which is not required of the largest digit.
//! ```
//!
//! So if rounding may have put `left` too high by some amount, and too low against `weight` by
//! another, a guess that clears each bound by that much is certain. Each method only has to bound
//! its own rounding. Where a guess is in doubt it stops, and goes on with more bits, so no digit is
//! ever wrong and ranks at a boundary are only slower.

use std::hint::select_unpredictable;

use crate::error::Result;
use crate::number::{Number, divide_wide, limbs};

/// The test above, given whether each bound is cleared by enough.
#[inline(always)]
fn is_certain(digit: u32, largest: u32, clears_zero: bool, clears_weight: bool) -> bool {
    (clears_zero || digit == 0) && (clears_weight || digit == largest)
}

/// Reads a digit exactly, and leaves in `rest`, which is no shorter than `weight`, what is left.
pub(crate) fn take_exact_digit(rest: &mut [u64], weight: &[u64], largest: u32) -> u32 {
    debug_assert!(rest.len() >= limbs::trimmed(weight).len());
    let (weight, bits) = (limbs::trimmed(weight), limbs::bit_length(weight));
    // The leading bits give the digit, or one more.
    let dropped = bits.saturating_sub(64);
    let mut digit = largest;
    if bits > 0 && limbs::bit_length(rest) <= dropped + 128 {
        let [low, high] = [0, 64].map(|up| u128::from(limbs::window(rest, dropped + up)));
        let guess = divide_wide(high << 64 | low, limbs::window(weight, dropped).into());
        digit = guess.min(largest.into()) as u32;
    }
    if limbs::subtract_multiple(rest, weight, digit.into(), 0) != 0 {
        limbs::add(rest, weight);
        digit -= 1;
    }
    digit
}

/// The digit and what is left. With a `margin`, by which rounding may have moved that either way,
/// there is no answer unless it is certain.
pub(super) fn read_digit(
    rest: &Number,
    weight: &Number,
    largest: u32,
    margin: Option<&Number>,
) -> Result<Option<(u32, Number)>> {
    let (digit, left) = if let Some((rest, weight)) = rest.to_u128().zip(weight.to_u128()) {
        let digit = if weight == 0 {
            largest.into()
        } else {
            divide_wide(rest, weight).min(largest.into())
        };
        (digit as u32, (rest - digit * weight).into())
    } else {
        let mut left = rest.try_to_limbs(rest.limb_count().max(weight.limb_count()))?;
        (take_exact_digit(&mut left, &weight.limbs(), largest), Number::from_limb_vec(left))
    };
    if let Some(margin) = margin
        && !is_certain(digit, largest, left >= *margin, left.try_clone()?.plus(margin)? < *weight)
    {
        return Ok(None);
    }
    Ok(Some((digit, left)))
}

/// Whether a digit that is 0 or 1 is 1, if rounding of up to `margin` either way leaves that
/// certain.
#[inline(always)]
pub(super) fn read_bit(rest: u64, weight: u64, margin: u64) -> Option<bool> {
    // Either digit has one bound to clear, and it is the same one.
    (rest.abs_diff(weight) > margin).then_some(rest >= weight)
}

/// The leading 63 bits of a weight. A table keeps them apart from the weights, so that reading
/// finds them in the cache.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct TopBits {
    bits: u64,
    start: u32,
}

impl TopBits {
    #[inline(always)]
    pub fn of(limbs: &[u64]) -> Self {
        let start = limbs::bit_length(limbs).saturating_sub(63);
        Self { bits: limbs::window(limbs, start), start: start as u32 }
    }

    /// The bit at which to cut, so that anything up to this number fits a limb.
    #[inline(always)]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The number from bit `start` up, which is no lower than its own `start`.
    #[inline(always)]
    pub fn cut_at(self, start: usize) -> u64 {
        debug_assert!(start >= self.start());
        self.bits >> (start as u32 - self.start).min(63)
    }
}

/// One limb of a rank, to be read against weights that are cut off at the same bit.
///
/// Cutting lowers a weight by less than 1. So what is left is never too low, and each digit may put
/// it too high by itself.
pub(super) struct Leading {
    rest: u64,
    excess: u64,
    is_exact: bool,
}

impl Leading {
    /// From bit `start` up, which may be 1 too high unless `start` is 0.
    #[inline(always)]
    pub fn new(rest: u64, start: usize) -> Self {
        Self { rest, excess: 1, is_exact: start == 0 }
    }

    /// Whether the next digit will be `largest`. This is known sooner than the digit.
    #[inline(always)]
    pub fn reaches(&self, weight: u64, largest: u32) -> bool {
        u128::from(self.rest) >= u128::from(weight) * u128::from(largest)
    }

    /// The next digit, if it is certain. After `None`, nothing more can be read.
    #[inline(always)]
    pub fn read(&mut self, weight: u64, largest: u32) -> Option<u32> {
        let digit = self.rest.checked_div(weight)?.min(largest.into());
        self.take(digit, digit * weight, largest).then_some(digit as u32)
    }

    /// `read` for a digit that is 0 or 1.
    #[inline(always)]
    pub fn read_bit(&mut self, weight: u64) -> Option<bool> {
        let bit = self.rest >= weight;
        self.take(bit.into(), select_unpredictable(bit, weight, 0), 1).then_some(bit)
    }

    #[inline(always)]
    fn take(&mut self, digit: u64, taken: u64, largest: u32) -> bool {
        (self.rest, self.excess) = (self.rest - taken, self.excess + digit);
        self.rest >= self.excess || rarely(is_certain(digit as u32, largest, self.is_exact, true))
    }
}

/// Keeps a test off the common path, where its outcome could not be predicted.
#[cold]
fn rarely(outcome: bool) -> bool {
    outcome
}
