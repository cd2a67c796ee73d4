//! Numbers of any size, and ways to write them as digits.
//!
//! A *limb* is 64 bits of a number. A number is *narrow* if it fits one, *wide* if it fits two, and
//! otherwise *long*.
//!
//! # Representations
//!
//! | Representation | What it is | Its job |
//! | --- | --- | --- |
//! | [`Number`] | A `u128`, or a vector of limbs | Every rank and count, and all general arithmetic |
//! | [`limbs`] | The same limbs, in a slice that the caller owns | Arithmetic with no allocation |
//! | [`limbs::LazySum`] | Limbs with sums of half-limbs beside them | Adding many multiples of table entries |
//! | [`carry_save`] | Digits of up to 57 bits in 64-bit lanes | Filling a table: long numbers times small factors |
//! | [`digits`] | Digits of 29 bits | Dot products of long numbers |
//! | [`residues`] | Residues modulo 30-bit primes | Alternating sums and determinants |
//!
//! The last four exist because vector instructions have no carry and multiply only 32 bits by 32. Each
//! leaves as much room in a lane as its job needs, and no more. [`ntt`] is the one transform, for long
//! products and for polynomials of residues.
//!
//! # Why the arithmetic is not num-bigint's
//!
//! A `BigUint` aborts the process when memory is refused, and the C library must return an error. Nor
//! can its long operations report progress or be cancelled. So num-bigint serves Rust callers, through
//! the conversions in `biguint`, and the tests, as the reference. It is also slower on long numbers.
//! This is num-bigint 0.5's time over ours, from `make bench-rates` on an AMD Zen 5 with AVX-512:
//!
//! | Limbs | Product | Quotient | To decimal |
//! | ---: | ---: | ---: | ---: |
//! | 10 | 1.2× | 0.8× | 0.9× |
//! | 100 | 0.9× | 1.5× | 1.2× |
//! | 1,000 | 4.0× | 2.3× | 1.1× |
//! | 100,000 | 15× | 11× | 2.7× |

mod arithmetic;
pub(crate) mod big;
#[cfg(feature = "num-bigint")]
mod biguint;
pub(crate) mod carry_save;
mod decimal;
pub(crate) mod digits;
mod encoding;
pub(crate) mod limbs;
pub(crate) mod ntt;
mod ntt_product;
mod operators;
mod primes;
mod product;
mod radix;
mod range;
pub(crate) mod residues;
#[cfg(test)]
mod tests;
mod value;

use std::cmp::Ordering;
use std::ops::Deref;

pub(crate) use primes::prime_factors;
pub(crate) use product::{ProductTree, fold_balanced};
pub(crate) use radix::Radix;
pub use range::RankRange;
pub(crate) use value::Value;

use crate::error::Result;
use crate::work::memory;

/// A rank or a count: an unsigned integer of any size. Below 2¹²⁸ it needs no allocation.
///
/// It converts from Rust's unsigned integers, parses and prints in decimal, and has the usual
/// arithmetic. The operators panic if a result would be negative, on division by 0, and if memory is
/// refused.
///
/// With the default feature `num-bigint`, `From` converts it to and from `BigUint`, and every method
/// that takes a rank takes a `BigUint` too. Big-endian bytes carry it to any other big-number type.
///
/// ```
/// use treerank::Number;
///
/// let big: Number = "340282366920938463463374607431768211456".parse()?;
/// assert_eq!(&big - 1u32, Number::from(u128::MAX));
/// assert_eq!(Number::from_be_bytes(&big.to_be_bytes()), big);
/// assert_eq!((&big / &big).to_u64(), Some(1));
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Wide(u128),
    /// More than two limbs, of which the last is not 0, so that each value has one form.
    Long(Vec<u64>),
}

/// A number's limbs, least significant first, with no 0 at the end.
pub(crate) enum Limbs<'a> {
    Wide([u64; 2]),
    Long(&'a [u64]),
}

impl Deref for Limbs<'_> {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Limbs::Wide(pair) => limbs::trimmed(pair),
            Limbs::Long(limbs) => limbs,
        }
    }
}

impl Number {
    /// The number 0.
    pub const ZERO: Number = Number(Repr::Wide(0));
    /// The number 1.
    pub const ONE: Number = Number(Repr::Wide(1));

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_u128() == Some(0)
    }

    /// The fewest bits that hold this number.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Wide(wide) => u64::from(u128::BITS - wide.leading_zeros()),
            Repr::Long(limbs) => {
                64 * limbs.len() as u64 - u64::from(limbs[limbs.len() - 1].leading_zeros())
            }
        }
    }

    /// The value, if it fits 64 bits.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        self.to_u128()?.try_into().ok()
    }

    /// The value, if it fits 128 bits.
    #[inline]
    pub fn to_u128(&self) -> Option<u128> {
        match self.0 {
            Repr::Wide(wide) => Some(wide),
            Repr::Long(_) => None,
        }
    }

    /// The value of a number that is known to fit 128 bits.
    #[inline(always)]
    pub(crate) fn wide(&self) -> u128 {
        self.to_u128().expect("the number fits 128 bits")
    }

    #[inline(always)]
    pub(crate) fn limbs(&self) -> Limbs<'_> {
        match &self.0 {
            Repr::Wide(wide) => Limbs::Wide([*wide as u64, (wide >> 64) as u64]),
            Repr::Long(limbs) => Limbs::Long(limbs),
        }
    }

    #[inline(always)]
    pub(crate) fn limb_count(&self) -> usize {
        self.limbs().len()
    }

    #[inline]
    pub(crate) fn try_from_limbs(limbs: &[u64]) -> Result<Number> {
        let limbs = limbs::trimmed(limbs);
        Ok(Number(match as_wide(limbs) {
            Some(wide) => Repr::Wide(wide),
            None => Repr::Long(padded(limbs, limbs.len())?),
        }))
    }

    #[inline]
    pub(crate) fn from_limb_vec(mut limbs: Vec<u64>) -> Number {
        limbs.truncate(limbs::trimmed(&limbs).len());
        Number(as_wide(&limbs).map_or(Repr::Long(limbs), Repr::Wide))
    }

    /// Fills `limbs`, which must be long enough.
    #[inline]
    pub(crate) fn write_limbs(&self, limbs: &mut [u64]) {
        let (low, high) = limbs.split_at_mut(self.limb_count());
        low.copy_from_slice(&self.limbs());
        high.fill(0);
    }

    /// The limbs, followed by zeros up to `length`, which must be enough.
    pub(crate) fn try_to_limbs(&self, length: usize) -> Result<Vec<u64>> {
        padded(&self.limbs(), length)
    }

    #[inline]
    pub(crate) fn try_clone(&self) -> Result<Number> {
        match &self.0 {
            Repr::Wide(wide) => Ok(Number(Repr::Wide(*wide))),
            Repr::Long(limbs) => Number::try_from_limbs(limbs),
        }
    }

    /// The 64 bits from bit `start` up.
    pub(crate) fn window(&self, start: u64) -> u64 {
        let limbs = self.limbs();
        limbs::window(limbs.get((start / 64) as usize..).unwrap_or(&[]), (start % 64) as usize)
    }

    pub(crate) fn log2(&self) -> f64 {
        let dropped = self.bits().saturating_sub(64);
        libm::log2(self.window(dropped) as f64) + dropped as f64
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Wide(a), Repr::Wide(b)) => a.cmp(b),
            (Repr::Wide(_), Repr::Long(_)) => Ordering::Less,
            (Repr::Long(_), Repr::Wide(_)) => Ordering::Greater,
            (Repr::Long(a), Repr::Long(b)) => {
                a.len().cmp(&b.len()).then_with(|| limbs::compare(a, b))
            }
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[inline(always)]
fn as_wide(limbs: &[u64]) -> Option<u128> {
    match *limbs {
        [] => Some(0),
        [low] => Some(low.into()),
        [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
        _ => None,
    }
}

#[inline]
fn padded(limbs: &[u64], length: usize) -> Result<Vec<u64>> {
    debug_assert!(limbs.len() <= length);
    let mut all = memory::with_capacity(length)?;
    all.extend_from_slice(limbs);
    all.resize(length, 0);
    Ok(all)
}

/// Most processors divide 64-bit integers far faster than 128-bit ones.
#[inline(always)]
pub(crate) fn divide_wide(a: u128, b: u128) -> u128 {
    if (a | b) >> 64 == 0 { u128::from(a as u64 / b as u64) } else { a / b }
}

/// The bytes in so many bits, for estimates.
pub(crate) fn bytes_of(bits: f64) -> f64 {
    bits / f64::from(u8::BITS)
}

/// log₂(n!), to about ten digits.
pub(crate) fn log2_factorial(n: usize) -> f64 {
    libm::lgamma(n as f64 + 1.0) * std::f64::consts::LOG2_E
}
