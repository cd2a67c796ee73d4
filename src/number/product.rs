//! Products of many numbers, and digits in a radix of many numbers, by product trees.

use std::ops::Range;

use super::{Number, bytes_of};
use crate::error::Result;
use crate::work::rates::{ALLOCATION, LIMB_PRODUCT, TRANSFORMED_LIMB};
use crate::work::{Cost, Work, memory};

/// Combines `items` in order, pairing results of about equal size.
pub(crate) fn fold_balanced<T>(
    items: impl Iterator<Item = T>,
    mut combine: impl FnMut(T, T) -> Result<T>,
) -> Result<Option<T>> {
    let mut pending: Vec<T> = Vec::new();
    for (index, mut item) in items.enumerate() {
        for _ in 0..index.trailing_ones() {
            item = combine(pending.pop().expect("one item for each set bit"), item)?;
        }
        pending.push(item);
    }
    let last = pending.pop();
    last.map(|last| pending.into_iter().try_rfold(last, |right, left| combine(left, right)))
        .transpose()
}

impl Number {
    pub(crate) fn product(factors: impl Iterator<Item = u32>, work: Work<'_>) -> Result<Number> {
        let mut factors = factors.peekable();
        let wides = std::iter::from_fn(|| {
            let mut wide = u128::from(factors.next()?);
            while let Some(factor) = factors.next_if(|_| wide >> 96 == 0) {
                wide *= u128::from(factor);
            }
            Some(Number::from(wide))
        });
        Ok(fold_balanced(wides, |a, b| a.times(&b, work))?.unwrap_or(Number::ONE))
    }

    /// What a product or a power of so many bits takes.
    pub(crate) fn product_cost(bits: f64) -> Cost {
        if bits <= 128.0 {
            return Cost::default();
        }
        // Factors, product, and two transforms modulo each of three primes, each rounded up to a
        // power of two.
        const COPIES: f64 = 16.0;
        let limbs = bits / f64::from(u64::BITS);
        // Each level multiplies halves. Those too short for a transform add up to one more level.
        let level = TRANSFORMED_LIMB / 2.0;
        let levels = libm::log2(1.0 + limbs * LIMB_PRODUCT / level);
        Cost {
            scratch: COPIES * bytes_of(bits),
            setup: limbs * (ALLOCATION + levels * level),
            ..Cost::default()
        }
    }

    pub(crate) fn factorial(n: usize, work: Work<'_>) -> Result<Number> {
        Number::product(1..=n as u32, work)
    }
}

/// A mixed radix whose radices are any numbers, the least significant first.
pub(crate) struct ProductTree {
    /// At each boundary between radices, the product of the lower side of the range split there.
    lower_products: Vec<Number>,
}

impl ProductTree {
    /// A tree over `length` radices, at least one.
    pub fn try_new(
        length: usize,
        radix: &impl Fn(usize) -> Result<Number>,
        work: Work<'_>,
    ) -> Result<Self> {
        let mut tree = Self { lower_products: memory::filled(length, Number::ZERO)? };
        tree.build(0..length, false, radix, work)?;
        Ok(tree)
    }

    fn build(
        &mut self,
        range: Range<usize>,
        needs_product: bool,
        radix: &impl Fn(usize) -> Result<Number>,
        work: Work<'_>,
    ) -> Result<Number> {
        if range.len() == 1 {
            return radix(range.start);
        }
        let middle = range.start.midpoint(range.end);
        self.lower_products[middle] = self.build(range.start..middle, true, radix, work)?;
        let upper = self.build(middle..range.end, needs_product, radix, work)?;
        if needs_product { upper.times(&self.lower_products[middle], work) } else { Ok(upper) }
    }

    /// The number with these digits.
    pub fn join(
        &self,
        digit: &mut impl FnMut(usize) -> Result<Number>,
        work: Work<'_>,
    ) -> Result<Number> {
        self.join_range(0..self.lower_products.len(), digit, work)
    }

    fn join_range(
        &self,
        range: Range<usize>,
        digit: &mut impl FnMut(usize) -> Result<Number>,
        work: Work<'_>,
    ) -> Result<Number> {
        if range.len() == 1 {
            return digit(range.start);
        }
        let middle = range.start.midpoint(range.end);
        let upper = self.join_range(middle..range.end, digit, work)?;
        let lower = self.join_range(range.start..middle, digit, work)?;
        upper.append(&self.lower_products[middle], &lower, work)
    }

    /// Hands over each digit of `number`.
    pub fn split(
        &self,
        number: Number,
        digit: &mut impl FnMut(usize, Number) -> Result<()>,
        work: Work<'_>,
    ) -> Result<()> {
        self.split_range(0..self.lower_products.len(), number, digit, work)
    }

    fn split_range(
        &self,
        range: Range<usize>,
        number: Number,
        digit: &mut impl FnMut(usize, Number) -> Result<()>,
        work: Work<'_>,
    ) -> Result<()> {
        if range.len() == 1 {
            return digit(range.start, number);
        }
        let middle = range.start.midpoint(range.end);
        let (upper, lower) = number.divide(&self.lower_products[middle], work)?;
        drop(number);
        self.split_range(middle..range.end, upper, digit, work)?;
        self.split_range(range.start..middle, lower, digit, work)
    }
}
