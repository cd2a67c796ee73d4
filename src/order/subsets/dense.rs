//! Subsets with many members, as a series with one digit for each position from the top down.
//!
//! Of the C(m, i) ways to choose i members from m positions, the share (m - i) / m leaves out the
//! top position, and comes first.

use std::hint::select_unpredictable;

use crate::error::Result;
use crate::number::Number;
use crate::number::limbs::{self, Divisor};
use crate::order::digit::read_bit;
use crate::order::interval::{Interval, in_limbs};
use crate::order::series::{self, MIN_BITS, Numbers, Series};
use crate::work::rates::{self, LIMB_PRODUCT, LIMB_QUOTIENT, STEP, TRANSFORMED_LIMB};
use crate::work::{Cost, Work, memory};

/// Up to here a pass over the limbs for each limb's worth of steps beats binary splitting.
const SHORT_BITS: u64 = 64 * 160;
/// The time of that pass, for each limb.
const NARROWING: f64 = LIMB_QUOTIENT + 2.0 * LIMB_PRODUCT;

#[derive(Clone, Copy)]
struct Choosing {
    positions: u64,
    members: u64,
}

pub(super) fn cost(n: usize, bits: f64) -> Cost {
    let limbs = bits / 64.0;
    let short = (SHORT_BITS / 64) as f64;
    let levels = libm::log2(1.0 + limbs / short);
    // Six steps fill a limb. At each level of splitting, a step is a third of one in five products.
    let per_step =
        5.0 * STEP + limbs.min(short) * NARROWING / 6.0 + levels * TRANSFORMED_LIMB * 5.0 / 3.0;
    let digits = if bits > SHORT_BITS as f64 { 4.0 * n as f64 } else { 0.0 };
    let scratch = digits + 2.0 * Number::product_cost(bits.max(129.0)).scratch;
    Cost { scratch, call: n as f64 * per_step, ..Cost::default() }
}

pub(super) fn rank(n: usize, members: &[u32], count: &Number, work: Work<'_>) -> Result<Number> {
    // Members that fill the lowest positions add nothing.
    let packed = members.iter().zip(0..).take_while(|&(&member, index)| member == index).count();
    let Some(&lowest) = members.get(packed) else {
        return Ok(Number::ZERO);
    };
    let mut digits = memory::filled(n - lowest as usize, 0)?;
    members[packed..].iter().for_each(|&member| digits[n - 1 - member as usize] = 1);
    let mut start = Choosing { positions: n as u64, members: members.len() as u64 };
    series::weigh(&mut start, &mut [count.try_clone()?], &digits, work)
}

pub(super) fn unrank(
    n: usize,
    rank: Number,
    count: &Number,
    members: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    let mut place = Choosing { positions: n as u64, members: members.len() as u64 };
    let mut numbers = Numbers { rest: rank, terms: vec![count.try_clone()?], is_exact: true };
    let mut digits = memory::with_capacity(n)?;
    series::read(&mut place, &mut numbers, &mut digits, work)?;
    let mut next = place.members as usize;
    crate::order::fill_increasing(&mut members[..next]);
    for (&digit, position) in digits.iter().rev().zip(place.positions as u32..) {
        let Some(member) = members.get_mut(next) else { break };
        *member = position;
        next += digit as usize;
    }
    Ok(())
}

impl Series for Choosing {
    const DIRECT_BITS: u64 = 2 * SHORT_BITS;

    #[inline(always)]
    fn is_over(&self) -> bool {
        self.members == 0 || self.members == self.positions
    }

    fn largest_digit(&self) -> u32 {
        1
    }

    fn is_negative(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn interval(&self, _: usize, digit: u32) -> Interval<u64> {
        let others = self.positions - self.members;
        let (low, width) = select_unpredictable(digit == 1, (others, self.members), (0, others));
        Interval { low, width, scale: self.positions }
    }

    #[inline(always)]
    fn advance(&mut self, digit: u32) {
        self.positions -= 1;
        self.members -= u64::from(digit);
    }

    fn weigh_short(
        &mut self,
        terms: &mut [Number],
        digits: &[u32],
        work: Work<'_>,
    ) -> Result<Option<Number>> {
        if terms[0].bits() > SHORT_BITS {
            return Ok(None);
        }
        let length = terms[0].limb_count();
        let (mut total, mut weight) = (terms[0].try_to_limbs(length)?, memory::filled(length, 0)?);
        for steps in in_limbs(series::intervals(*self, 0, digits)) {
            work.spend(rates::time(4 + total.len(), NARROWING))?;
            narrow(&mut total, steps, |quotient, factor, addend| {
                limbs::add_multiple(&mut weight, quotient, factor, addend);
            });
        }
        digits.iter().for_each(|&digit| self.advance(digit));
        terms[0] = Number::from_limb_vec(total);
        Ok(Some(Number::from_limb_vec(weight)))
    }

    fn read_short(&mut self, numbers: &mut Numbers, digits: &mut Vec<u32>) -> Result<()> {
        const MAX_AT_ONCE: usize = 1 << 16;
        let length = numbers.terms[0].limb_count();
        let (mut total, mut rest) =
            (numbers.terms[0].try_to_limbs(length)?, numbers.rest.try_to_limbs(length + 1)?);
        let (least_bits, pause) =
            (if numbers.is_exact { 0 } else { MIN_BITS }, digits.len() + MAX_AT_ONCE);
        while limbs::bit_length(&total) as u64 >= least_bits && digits.len() < pause {
            let (start, known) = (*self, digits.len());
            self.read_run(&rest, &total, digits);
            if digits.len() == known {
                break;
            }
            for steps in in_limbs(series::intervals(start, 0, &digits[known..])) {
                narrow(&mut total, steps, |quotient, factor, addend| {
                    // Only rounding in cut-off numbers can take the rest below zero.
                    if limbs::subtract_multiple(&mut rest, quotient, factor, addend) != 0 {
                        rest.fill(0);
                    }
                });
            }
        }
        (numbers.terms[0], numbers.rest) =
            (Number::from_limb_vec(total), Number::from_limb_vec(rest));
        Ok(())
    }
}

impl Choosing {
    /// Reads digits from the leading 63 bits, while they are certain.
    #[inline(always)]
    fn read_run(&mut self, rest: &[u64], total: &[u64], digits: &mut Vec<u32>) {
        const MAX_STEPS: u64 = 128;
        let bits = limbs::bit_length(total);
        let (mut rest, mut total) = match bits.checked_sub(63) {
            Some(start) => (limbs::window(rest, start), limbs::window(total, start)),
            // The half unit keeps an exact rank clear of the boundaries.
            None => ((2 * rest[0] + 1) << (62 - bits), total[0] << (63 - bits)),
        };
        // Each step errs by less than `positions`, and so do all that follow it.
        let margin = self.positions * MAX_STEPS * MAX_STEPS;
        let mut here = *self;
        digits.extend((0..MAX_STEPS).map_while(|_| {
            let share = (here.positions - here.members) * u64::MAX.checked_div(here.positions)?;
            let without = ((u128::from(total) * u128::from(share)) >> 64) as u64;
            if here.is_over() {
                return None;
            }
            let is_member = read_bit(rest, without, margin)?;
            (rest, total) = select_unpredictable(
                is_member,
                (rest.wrapping_sub(without), total - without),
                (rest, without),
            );
            here.advance(is_member.into());
            Some(u32::from(is_member))
        }));
        *self = here;
    }
}

/// `Interval::narrow` on limbs. The share below goes to `below` as quotient · factor + addend.
#[inline(always)]
fn narrow(total: &mut Vec<u64>, steps: Interval<u64>, below: impl FnOnce(&[u64], u64, u64)) {
    let scale = Divisor::new(steps.scale);
    let remainder = scale.divide(total);
    let fraction = |part: u64| scale.divide_wide(u128::from(remainder) * u128::from(part)).0;
    below(total, steps.low, fraction(steps.low));
    limbs::scale(total, steps.width, fraction(steps.width));
    total.truncate(limbs::trimmed(total).len());
}
