//! Mixed radix with small digits, in nearly linear time.
//!
//! The plain method is Horner's rule, a digit at a time, and repeated division to go back. This
//! equals it on three scales: digits are packed into *groups* that fit a limb, groups into *runs*
//! by Horner's rule, and runs into the number by a product tree. Places count from the least
//! significant digit, so one radix also serves any shorter string of digits.

use std::mem::replace;
use std::ops::Range;

use super::limbs::{self, Divisor, Fraction};
use super::{Number, ProductTree, Value, bytes_of};
use crate::error::Result;
use crate::vector::vectorized;
use crate::work::rates::{self, LIMB_PRODUCT, LIMB_QUOTIENT, STEP, TRANSFORMED_LIMB};
use crate::work::{Cost, Work, memory};

/// Up to this many limbs, dividing by one at a time beats divide and conquer.
const GROUPS_PER_RUN: usize = 24;
/// The limbs that a group is multiplied into or divided out of, on average.
const MEAN_RUN: f64 = GROUPS_PER_RUN as f64 / 2.0;
/// Up to this many places, a weight for each takes negligible memory.
const FEW_PLACES: usize = 2048;

pub(crate) struct Radix {
    /// The radix at place p is `first + p · growth`.
    first: u32,
    growth: i32,
    /// Each place's weight within its group, the highest place first, if there are few places. If
    /// the radix is the same at every place, those of one group serve for all.
    weights: Vec<u64>,
    groups: Vec<Group>,
    runs: ProductTree,
}

/// Neighbouring places whose radices have a product that fits a limb.
struct Group {
    places: Range<u32>,
    product: Divisor,
}

impl Radix {
    pub fn uniform(base: usize, length: usize, work: Work<'_>) -> Result<Self> {
        Self::new(base as u32, 0, length, work)
    }

    /// The radices `length`, ..., 2, 1.
    pub fn factorial(length: usize, work: Work<'_>) -> Result<Self> {
        Self::new(1, 1, length, work)
    }

    /// The radices 1, 3, ..., 2 · `length` - 1.
    pub fn odd(length: usize, work: Work<'_>) -> Result<Self> {
        Self::new((2 * length.max(1) - 1) as u32, -2, length, work)
    }

    /// For `length` digits that make a number of so many bits.
    pub fn cost(length: usize, bits: f64) -> Cost {
        let digits = Cost { call: STEP * length as f64, ..Cost::default() };
        if bits <= 128.0 {
            return digits;
        }
        /// A quotient by Newton's method takes about so many products.
        const PRODUCTS_IN_QUOTIENT: f64 = 4.0;
        /// For each limb of the number: a `Group` of four limbs, and room for groups that are not full.
        const GROUP_LIMBS: f64 = 6.0;
        let limbs = bits / f64::from(u64::BITS);
        // Each level of the tree multiplies halves of the number, and stores one of them.
        let halves = libm::log2(1.0 + limbs / GROUPS_PER_RUN as f64) / 2.0;
        let products = halves * TRANSFORMED_LIMB;
        digits
            + Cost {
                tables: bytes_of(bits) * (halves + GROUP_LIMBS),
                scratch: Number::product_cost(bits).scratch,
                setup: limbs * (MEAN_RUN * LIMB_PRODUCT + products),
                call: limbs * (MEAN_RUN * LIMB_QUOTIENT + PRODUCTS_IN_QUOTIENT * products),
            }
    }

    fn new(first: u32, growth: i32, length: usize, work: Work<'_>) -> Result<Self> {
        let radix_at = |place: u32| radix_at(first, growth, place);
        let largest = radix_at(0).max(radix_at(length.saturating_sub(1) as u32)).max(1);
        let mut groups = memory::with_capacity(length / (64 / (largest.ilog2() as usize + 1)) + 1)?;
        let (mut start, mut product) = (0, 1u64);
        work.in_pieces(length, |piece| {
            for place in piece.start as u32..piece.end as u32 {
                product = product.checked_mul(radix_at(place)).unwrap_or_else(|| {
                    groups.push(Group { places: start..place, product: Divisor::new(product) });
                    start = place;
                    radix_at(place)
                });
            }
        })?;
        groups.push(Group { places: start..length as u32, product: Divisor::new(product) });
        let weighed = match growth {
            0 if first > 1 => &groups[..1],
            _ if length <= FEW_PLACES => &groups[..],
            _ => &[],
        };
        let mut weights = Vec::new();
        for group in weighed {
            let times_radix =
                |weight: &mut u64, place| Some(replace(weight, *weight * radix_at(place)));
            weights.extend(group.places.clone().scan(1, times_radix));
        }
        weights.reverse();
        let run_product = |run: usize| {
            work.spend(rates::time(GROUPS_PER_RUN, MEAN_RUN * LIMB_PRODUCT))?;
            let mut limbs = [0; GROUPS_PER_RUN + 1];
            limbs[0] = 1;
            for (group, length) in run_of(&groups, run).iter().zip(1..) {
                limbs[length] = limbs::scale(&mut limbs[..length], group.product.value(), 0);
            }
            Number::try_from_limbs(&limbs)
        };
        let runs = ProductTree::try_new(groups.len().div_ceil(GROUPS_PER_RUN), &run_product, work)?;
        Ok(Self { first, growth, weights, groups, runs })
    }

    /// The number with these digits, the most significant first.
    #[inline(always)]
    pub fn join<V: Value>(&self, digits: &[u32], work: Work<'_>) -> Result<V> {
        match &self.groups[..] {
            [group] => Ok(V::from_wide(self.join_group(group, digits).into())),
            _ => self.join_long(digits, work).map(V::from_number),
        }
    }

    fn join_long(&self, digits: &[u32], work: Work<'_>) -> Result<Number> {
        let mut join_run = |run: usize| {
            let (groups, mut limbs) = (run_of(&self.groups, run), [0; GROUPS_PER_RUN + 1]);
            work.spend(rates::time(groups.len(), MEAN_RUN * LIMB_QUOTIENT))?;
            let length = self.append_groups(groups, &mut limbs, 0, digits);
            Number::try_from_limbs(&limbs[..length])
        };
        self.runs.join(&mut join_run, work)
    }

    /// Appends `digits` to the number in the first `length` of `limbs`, and returns its new length.
    /// This takes quadratic time. One limb must be spare, and to a number that is not 0 only a
    /// digit for every place can be appended.
    #[inline(always)]
    pub fn append(&self, limbs: &mut [u64], length: usize, digits: &[u32]) -> usize {
        self.append_groups(&self.groups, limbs, length, digits)
    }

    #[inline(always)]
    fn append_groups(
        &self,
        groups: &[Group],
        limbs: &mut [u64],
        mut length: usize,
        digits: &[u32],
    ) -> usize {
        for group in groups.iter().rev().skip_while(|group| group.is_beyond(digits.len())) {
            let value = self.join_group(group, digits);
            limbs[length] = limbs::scale(&mut limbs[..length], group.product.value(), value);
            length += usize::from(limbs[length] != 0);
        }
        length
    }

    #[inline(always)]
    fn join_group(&self, group: &Group, digits: &[u32]) -> u64 {
        let digits = &digits[group.span(digits.len())];
        if !self.weights.is_empty() {
            // Unlike Horner's rule, this has no step that waits for the last.
            let lower = if self.growth == 0 { 0 } else { group.places.start as usize };
            let weights = &self.weights[self.weights.len() - lower - digits.len()..];
            return digits
                .iter()
                .zip(weights)
                .map(|(&digit, weight)| u64::from(digit) * weight)
                .sum();
        }
        let mut radices = self.radices_below(group.places.start + digits.len() as u32);
        digits.iter().fold(0, |value, &digit| value * radices() + u64::from(digit))
    }

    /// Writes the digits of `number`, which must have no more, the most significant first.
    #[inline(always)]
    pub fn split(&self, number: impl Value, digits: &mut [u32], work: Work<'_>) -> Result<()> {
        match &self.groups[..] {
            [group] => self.split_group(group, number.to_wide() as u64, digits),
            _ => self.split_long(number.into_number(), digits, work)?,
        }
        Ok(())
    }

    fn split_long(&self, number: Number, digits: &mut [u32], work: Work<'_>) -> Result<()> {
        let mut split_run = |run: usize, number: Number| {
            let (groups, mut limbs) = (run_of(&self.groups, run), [0; GROUPS_PER_RUN]);
            let limbs = &mut limbs[..number.limb_count()];
            number.write_limbs(limbs);
            self.remove_groups(groups, limbs, digits);
            work.spend(rates::time(groups.len(), MEAN_RUN * LIMB_QUOTIENT))
        };
        self.runs.split(number, &mut split_run, work)
    }

    /// Undoes `append`.
    #[inline(always)]
    pub fn remove(&self, limbs: &mut [u64], digits: &mut [u32]) {
        self.remove_groups(&self.groups, limbs, digits);
    }

    fn remove_groups(&self, groups: &[Group], limbs: &mut [u64], digits: &mut [u32]) {
        let groups = &groups[..groups.partition_point(|group| !group.is_beyond(digits.len()))];
        let (mut length, (pairs, last)) = (limbs.len(), groups.as_chunks::<2>());
        vectorized!(_ => {
            for [lower, upper] in pairs {
                length = limbs::trimmed(&limbs[..length]).len();
                let divisors = [lower.product, upper.product];
                let [low, high] = Divisor::divide_in_turn(divisors, &mut limbs[..length]);
                self.split_group(lower, low, digits);
                self.split_group(upper, high, digits);
            }
            if let [group] = last {
                self.split_group(group, group.product.divide(&mut limbs[..length]), digits);
            }
        });
    }

    #[inline(always)]
    fn split_group(&self, group: &Group, value: u64, digits: &mut [u32]) {
        let span = group.span(digits.len());
        let digits = &mut digits[span];
        let (mut fraction, mut radices) =
            (Fraction::new(value, group.product), self.radices_below(group.places.end));
        for _ in digits.len()..group.places.len() {
            fraction.next_digit(radices());
        }
        digits.fill_with(|| fraction.next_digit(radices()));
    }

    /// Gives the radices of the places below `end`, from the top down.
    #[inline(always)]
    fn radices_below(&self, end: u32) -> impl FnMut() -> u64 {
        let (mut radix, growth) = (radix_at(self.first, self.growth, end), i64::from(self.growth));
        move || {
            radix = radix.wrapping_add_signed(-growth);
            radix
        }
    }
}

#[inline(always)]
fn radix_at(first: u32, growth: i32, place: u32) -> u64 {
    u64::from(first).wrapping_add_signed(i64::from(growth) * i64::from(place))
}

impl Group {
    /// Where this group's digits lie among `length`.
    #[inline(always)]
    fn span(&self, length: usize) -> Range<usize> {
        let from_end = |place: u32| length.saturating_sub(place as usize);
        from_end(self.places.end)..from_end(self.places.start)
    }

    #[inline(always)]
    fn is_beyond(&self, length: usize) -> bool {
        self.places.start as usize >= length
    }
}

fn run_of(groups: &[Group], run: usize) -> &[Group] {
    &groups[run * GROUPS_PER_RUN..groups.len().min((run + 1) * GROUPS_PER_RUN)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_radix_equals_horners_rule() {
        let work = Work::ALONE;
        for length in [0, 1, 2, 19, 20, 21, 40, 41, 64, 300, 2100] {
            let kinds = [
                (Radix::uniform(1, length, work), vec![1; length]),
                (Radix::uniform(3, length + 50, work), vec![3; length]),
                (Radix::uniform(1 << 16, length, work), vec![1 << 16; length]),
                (Radix::factorial(length, work), Vec::from_iter((1..=length as u32).rev())),
                (Radix::odd(length, work), Vec::from_iter((0..length as u32).map(|i| 2 * i + 1))),
            ];
            for (radix, radices) in kinds {
                let radix = radix.unwrap();
                for digit in [
                    |_: u32, _: u32| 0u32,
                    |_, radix| radix - 1,
                    |place, radix| place * place / 7 % radix,
                ] {
                    let digits = Vec::from_iter((0..).zip(&radices).map(|(i, &r)| digit(i, r)));
                    let pairs = radices.iter().zip(&digits);
                    let expected = pairs.fold(Number::ZERO, |sum, (&r, &d): (_, &u32)| sum * r + d);
                    assert_eq!(radix.join(&digits, work).as_ref(), Ok(&expected));
                    let mut found = vec![u32::MAX; length];
                    radix.split(expected, &mut found, work).unwrap();
                    assert_eq!(found, digits);
                }
            }
        }
    }
}
