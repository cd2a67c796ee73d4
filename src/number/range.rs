//! Ranges of ranks.

use std::ops::{Bound, RangeBounds};

use super::Number;
use crate::error::Result;

/// A range of ranks: `..`, or any range whose ends are [`Number`]s or references to them. With the
/// `num-bigint` feature, the ends may be `BigUint`s or references to those.
pub trait RankRange {
    /// The first rank, and the one after the last unless the range has no end.
    ///
    /// # Errors
    ///
    /// `OutOfMemory`.
    fn first_and_end(&self) -> Result<(Number, Option<Number>)>;
}

impl<R: RangeBounds<Number>> RankRange for R {
    fn first_and_end(&self) -> Result<(Number, Option<Number>)> {
        let first = match self.start_bound() {
            Bound::Included(first) => first.try_clone()?,
            Bound::Excluded(before) => Number::ONE.plus(before)?,
            Bound::Unbounded => Number::ZERO,
        };
        let end = match self.end_bound() {
            Bound::Included(last) => Some(Number::ONE.plus(last)?),
            Bound::Excluded(end) => Some(end.try_clone()?),
            Bound::Unbounded => None,
        };
        Ok((first, end))
    }
}
