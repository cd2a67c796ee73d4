//! Conversions and arithmetic operators for [`Number`].

use std::borrow::Borrow;
use std::ops::{Add, AddAssign, Div, Mul, Rem, Sub, SubAssign};

use super::{Number, Repr};
use crate::error::Result;
use crate::work::Work;

impl Default for Number {
    fn default() -> Self {
        Number::ZERO
    }
}

impl From<&Number> for Number {
    fn from(number: &Number) -> Self {
        or_panic(number.try_clone())
    }
}

#[inline(always)]
pub(super) fn or_panic<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| panic!("{error}"))
}

impl AddAssign<&Number> for Number {
    #[inline(always)]
    fn add_assign(&mut self, other: &Number) {
        or_panic(self.try_add(other));
    }
}

/// Panics if the result would be negative.
impl SubAssign<&Number> for Number {
    #[inline(always)]
    fn sub_assign(&mut self, other: &Number) {
        self.subtract(other);
    }
}

#[inline(always)]
fn add(a: impl Into<Number>, b: &Number) -> Number {
    let mut sum = a.into();
    sum += b;
    sum
}

#[inline(always)]
fn sub(a: impl Into<Number>, b: &Number) -> Number {
    let mut difference = a.into();
    difference -= b;
    difference
}

fn mul(a: impl Borrow<Number>, b: &Number) -> Number {
    or_panic(a.borrow().times(b, Work::ALONE))
}

fn div(a: impl Borrow<Number>, b: &Number) -> Number {
    or_panic(a.borrow().divide(b, Work::ALONE)).0
}

fn rem(a: impl Borrow<Number>, b: &Number) -> Number {
    or_panic(a.borrow().divide(b, Work::ALONE)).1
}

/// Implements each operator for a number or its reference on the left, and `$right` on the right.
macro_rules! operators {
    ($right:ty, |$other:ident| $number:expr) => {
        operators!($right, |$other| $number, Add add, Sub sub, Mul mul, Div div, Rem rem);
    };
    ($right:ty, |$other:ident| $number:expr, $($operator:ident $method:ident),+) => {$(
        impl $operator<$right> for Number {
            type Output = Number;

            #[inline(always)]
            fn $method(self, $other: $right) -> Number {
                $method(self, $number)
            }
        }

        impl $operator<$right> for &Number {
            type Output = Number;

            #[inline(always)]
            fn $method(self, $other: $right) -> Number {
                $method(self, $number)
            }
        }
    )+};
}

operators!(Number, |other| &other);
operators!(&Number, |other| other);

macro_rules! unsigned {
    ($($integer:ty),+) => {$(
        impl From<$integer> for Number {
            #[inline(always)]
            fn from(integer: $integer) -> Self {
                Number(Repr::Wide(integer as u128))
            }
        }

        operators!($integer, |other| &Number::from(other));
    )+};
}

unsigned!(u8, u16, u32, u64, u128, usize);
