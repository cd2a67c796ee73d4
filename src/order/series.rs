//! Ranking with no table, where the number of completions is a signed sum of terms and each digit
//! multiplies each term by a ratio of small numbers.
//!
//! Ranking composes the digits' intervals. Unranking reads a run of digits from the leading
//! bits alone, recursively, and then subtracts their weight at full precision. A digit that the
//! leading bits leave in doubt (see `digit`) goes back to the level above.

use super::digit::read_digit;
use super::interval::Interval;
use crate::error::Result;
use crate::number::Number;
use crate::work::rates::{self, ALLOCATION, LIMB_PRODUCT, LIMB_QUOTIENT, STEP};
use crate::work::{Work, memory};

/// Rounding adds a unit per term and step, and no step enlarges an error, so truncated numbers are
/// wrong by less than 2^ERROR_BITS.
const ERROR_BITS: u64 = 64;
/// Truncated numbers with fewer bits than this decide nothing.
pub(super) const MIN_BITS: u64 = 2 * ERROR_BITS;
/// Each level passes one part in so many of its bits to the next.
const SHRINK: u64 = 12;
/// It passes no fewer than this, so that most of them are above the rounding error.
const MIN_PASSED_BITS: u64 = 4 * MIN_BITS;

/// A position in an object, with the digits before it chosen.
pub(super) trait Series: Copy {
    /// The most bits at which digits are read directly, not from leading bits.
    const DIRECT_BITS: u64;

    /// Whether the digits that remain need no terms.
    fn is_over(&self) -> bool;
    fn largest_digit(&self) -> u32;
    fn is_negative(&self, term: usize) -> bool;
    /// The part of a term that the next digit keeps.
    fn interval(&self, term: usize, digit: u32) -> Interval<u64>;
    fn advance(&mut self, digit: u32);

    /// A quicker `weigh`, if there is one for terms of this size.
    fn weigh_short(
        &mut self,
        _terms: &mut [Number],
        _digits: &[u32],
        _work: Work<'_>,
    ) -> Result<Option<Number>> {
        Ok(None)
    }

    /// Reads as many digits as a quicker method can be sure of, which may be none.
    fn read_short(&mut self, _numbers: &mut Numbers, _digits: &mut Vec<u32>) -> Result<()> {
        Ok(())
    }
}

/// What unranking has left to do.
pub(super) struct Numbers {
    /// The rank among the completions.
    pub rest: Number,
    pub terms: Vec<Number>,
    pub is_exact: bool,
}

/// Advances past `digits`. Returns the number of completions that they pass over.
pub(super) fn weigh<S: Series>(
    series: &mut S,
    terms: &mut [Number],
    mut digits: &[u32],
    work: Work<'_>,
) -> Result<Number> {
    let mut weight = Number::ZERO;
    while !digits.is_empty() {
        if let Some(short) = series.weigh_short(terms, digits, work)? {
            return weight.plus(&short);
        }
        // A piece's interval is about as long as the terms, so that the products are balanced.
        let bits = terms.iter().map(Number::bits).max().unwrap_or(0);
        let bits_per_step = series.interval(terms.len() - 1, 0).scale.ilog2().max(1);
        let pieces = (digits.len() / ((bits / u64::from(bits_per_step)) as usize + 64)).max(1);
        let piece;
        (piece, digits) = digits.split_at(digits.len() / pieces);
        let start = *series;
        weight.try_add(&signed_sum(&start, terms.iter_mut(), |index, term| {
            Interval::compose(intervals(start, index, piece), work)?.narrow(term, work)
        })?)?;
        piece.iter().for_each(|&digit| series.advance(digit));
    }
    Ok(weight)
}

/// The intervals that `digits` give to one term.
#[inline(always)]
pub(super) fn intervals(
    mut series: impl Series,
    term: usize,
    digits: &[u32],
) -> impl Iterator<Item = Interval<u64>> {
    digits.iter().map(
        #[inline(always)]
        move |&digit| {
            let interval = series.interval(term, digit);
            series.advance(digit);
            interval
        },
    )
}

/// The sum of each term's `part` with the term's sign, or 0 if rounding has made that negative.
fn signed_sum<T: std::borrow::Borrow<Number>>(
    series: &impl Series,
    terms: impl Iterator<Item = T>,
    mut part: impl FnMut(usize, T) -> Result<Number>,
) -> Result<Number> {
    let mut sums = [Number::ZERO, Number::ZERO];
    for (index, term) in terms.enumerate().filter(|(_, term)| !term.borrow().is_zero()) {
        sums[usize::from(series.is_negative(index))].try_add(&part(index, term)?)?;
    }
    let [added, subtracted] = sums;
    Ok(added.saturating_sub(&subtracted))
}

/// Appends digits, for which there is room, until the series is over, or until truncated numbers can
/// tell no more.
pub(super) fn read<S: Series>(
    series: &mut S,
    numbers: &mut Numbers,
    digits: &mut Vec<u32>,
    work: Work<'_>,
) -> Result<()> {
    while !series.is_over() && read_some(series, numbers, digits, work)? {}
    Ok(())
}

/// Appends at least one digit, or returns false. With exact numbers it never does.
pub(super) fn read_some<S: Series>(
    series: &mut S,
    numbers: &mut Numbers,
    digits: &mut Vec<u32>,
    work: Work<'_>,
) -> Result<bool> {
    let known = digits.len();
    let bits = signed_sum(series, numbers.terms.iter(), |_, term| term.try_clone())?.bits();
    if bits < MIN_BITS && !numbers.is_exact {
        return Ok(false);
    }
    if bits > S::DIRECT_BITS {
        let dropped = bits - (bits / SHRINK).max(MIN_PASSED_BITS);
        let (rest, mut terms) =
            (numbers.rest.try_shifted_down(dropped)?, memory::with_capacity(numbers.terms.len())?);
        for term in &numbers.terms {
            terms.push(term.try_shifted_down(dropped)?);
        }
        let mut leading = Numbers { rest, terms, is_exact: false };
        read(&mut series.clone(), &mut leading, digits, work)?;
        let weight = weigh(series, &mut numbers.terms, &digits[known..], work)?;
        numbers.rest = std::mem::take(&mut numbers.rest).saturating_sub(&weight);
    } else {
        series.read_short(numbers, digits)?;
        /// A digit's interval, its comparison, and the updates of the rest and the term.
        const STEPS_PER_DIGIT: f64 = 5.0;
        let per_digit = STEPS_PER_DIGIT * STEP + (bits / 64) as f64 * LIMB_PRODUCT;
        work.spend(rates::time(digits.len() - known, per_digit))?;
    }
    if digits.len() == known {
        digits.extend(read_one(series, numbers, work)?);
    }
    Ok(digits.len() > known)
}

fn read_one(
    series: &mut impl Series,
    numbers: &mut Numbers,
    work: Work<'_>,
) -> Result<Option<u32>> {
    let unit = signed_sum(series, numbers.terms.iter(), |index, term| {
        // Each term is scaled twice, each time by a product and a quotient into a new number.
        let scaling = 2.0 * ALLOCATION + term.limb_count() as f64 * (LIMB_PRODUCT + LIMB_QUOTIENT);
        work.spend(rates::time(2, scaling))?;
        let one = series.interval(index, 1);
        term.try_scaled(one.low as u32, one.scale as u32)
    })?;
    let margin = (!numbers.is_exact).then(|| Number::from(1u128 << ERROR_BITS));
    let Some((digit, rest)) =
        read_digit(&numbers.rest, &unit, series.largest_digit(), margin.as_ref())?
    else {
        return Ok(None);
    };
    numbers.rest = rest;
    for (index, term) in numbers.terms.iter_mut().enumerate() {
        let kept = series.interval(index, digit);
        *term = term.try_scaled(kept.width as u32, kept.scale as u32)?;
    }
    series.advance(digit);
    Ok(Some(digit))
}
