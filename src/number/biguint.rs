//! Conversions between [`Number`] and num-bigint's [`BigUint`], in linear time.

use std::ops::{Bound, Range, RangeBounds, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use num_bigint::BigUint;

use super::Number;
use super::range::RankRange;
use crate::error::Result;

impl From<&BigUint> for Number {
    fn from(big: &BigUint) -> Self {
        u128::try_from(big)
            .map_or_else(|_| Number::from_limb_vec(big.to_u64_digits()), Number::from)
    }
}

impl From<BigUint> for Number {
    fn from(big: BigUint) -> Self {
        Number::from(&big)
    }
}

impl From<&Number> for BigUint {
    fn from(number: &Number) -> Self {
        let halves = |&limb: &u64| [limb as u32, (limb >> 32) as u32];
        BigUint::new(number.limbs().iter().flat_map(halves).collect())
    }
}

impl From<Number> for BigUint {
    fn from(number: Number) -> Self {
        BigUint::from(&number)
    }
}

/// One blanket implementation would overlap with that for ranges of `Number`, at `..`.
macro_rules! ranges_of {
    ($end:ty) => {
        ranges_of!(Range<$end>, RangeFrom<$end>, RangeInclusive<$end>);
        ranges_of!(RangeTo<$end>, RangeToInclusive<$end>, (Bound<$end>, Bound<$end>));
    };
    ($($range:ty),+) => {$(
        impl RankRange for $range {
            fn first_and_end(&self) -> Result<(Number, Option<Number>)> {
                let (start, end): (Bound<&BigUint>, Bound<&BigUint>) =
                    (self.start_bound(), self.end_bound());
                (start.map(Number::from), end.map(Number::from)).first_and_end()
            }
        }
    )+};
}

ranges_of!(BigUint);
ranges_of!(&BigUint);
