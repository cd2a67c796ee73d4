//! Binary phylogenies, whose choices are the digits of the rank in the radices 1, 3, 5, and so on.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::Ranker;
use super::small::SmallRanker;
use crate::error::Result;
use crate::kinds::near;
use crate::number::{Number, Radix, Value, log2_factorial};
use crate::shape::phylogeny::Dimensions;
use crate::work::{Cost, Work};

pub(super) struct BinaryOrder {
    choices: usize,
}

impl BinaryOrder {
    pub fn new(choices: usize) -> Self {
        Self { choices }
    }

    /// The product of the first k odd numbers is (2k)! / (2ᵏ·k!).
    fn bits(&self) -> f64 {
        (log2_factorial(2 * self.choices) - log2_factorial(self.choices) - self.choices as f64)
            .max(0.0)
    }

    pub fn log2_count(&self) -> RangeInclusive<f64> {
        near(self.bits())
    }

    pub fn count_cost(&self) -> Cost {
        Number::product_cost(self.bits())
    }

    pub fn count(&self, work: Work<'_>) -> Result<Number> {
        Number::product((1..2 * self.choices as u32).step_by(2), work)
    }

    pub fn cost(&self) -> Cost {
        Radix::cost(self.choices, self.bits())
    }

    pub fn ranker(
        &self,
        size: Dimensions,
        count: &Number,
        work: Work<'_>,
    ) -> Result<Box<dyn Ranker>> {
        let (choices, radix) = (self.choices, Radix::odd(self.choices, work)?);
        let small = SmallRanker::new(size);
        Ok(match count.to_u128() {
            Some(_) => Box::new(Digits::<u128> { choices, radix, small, value: PhantomData }),
            None => Box::new(Digits::<Number> { choices, radix, small, value: PhantomData }),
        })
    }
}

struct Digits<V> {
    choices: usize,
    radix: Radix,
    small: Option<SmallRanker>,
    value: PhantomData<V>,
}

impl<V: Value> Ranker for Digits<V> {
    fn rank_directly(&self, object: &[i32]) -> Option<Number> {
        self.small.as_ref()?.rank(object).map(Number::from)
    }

    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        self.radix.join(&state[..self.choices], work).map(V::into_number)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        self.radix.split(V::from_number(rank.try_clone()?), &mut state[..self.choices], work)
    }
}
