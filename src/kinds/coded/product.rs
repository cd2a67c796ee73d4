//! The product rule: an object made of independent parts has their ranks as the digits of its own.

use crate::error::Result;
use crate::number::{Number, Value};
use crate::work::Work;

/// The number of choices for each part, the most significant first.
pub(crate) struct Product<V, const N: usize>(pub [V; N]);

impl<const N: usize> Product<Number, N> {
    pub fn count(&self, work: Work<'_>) -> Result<Number> {
        self.0.iter().try_fold(Number::ONE, |count, radix| count.times(radix, work))
    }

    /// The same in a type that holds the count.
    pub fn narrowed<V: Value>(&self) -> Result<Product<V, N>> {
        let mut radices = std::array::from_fn(|_| V::from_wide(0));
        for (copy, radix) in radices.iter_mut().zip(&self.0) {
            *copy = V::from_number(radix.try_clone()?);
        }
        Ok(Product(radices))
    }
}

impl<V: Value, const N: usize> Product<V, N> {
    /// The rank of the whole from those of the parts.
    #[inline(always)]
    pub fn join(&self, digits: [V; N], work: Work<'_>) -> Result<V> {
        let mut rank = digits[0].with_digit(&self.0[1], &digits[1], work)?;
        for (radix, digit) in self.0[2..].iter().zip(&digits[2..]) {
            rank = rank.with_digit(radix, digit, work)?;
        }
        Ok(rank)
    }

    /// The inverse of `join`.
    #[inline(always)]
    pub fn split(&self, rank: &V, work: Work<'_>) -> Result<[V; N]> {
        let mut digits = std::array::from_fn(|_| V::from_wide(0));
        (digits[N - 2], digits[N - 1]) = rank.split_digit(&self.0[N - 1], work)?;
        for part in (1..N - 1).rev() {
            (digits[part - 1], digits[part]) = digits[part].split_digit(&self.0[part], work)?;
        }
        Ok(digits)
    }
}
