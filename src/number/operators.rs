//! Conversions and arithmetic operators for [`Number`].

use std::borrow::Borrow;
use std::ops::{Add, AddAssign, Div, Mul, Rem, Sub, SubAssign};

use super::{Form, Number};
use crate::work::alone;

impl Default for Number {
    fn default() -> Self {
        Number::ZERO
    }
}

impl From<&Number> for Number {
    fn from(number: &Number) -> Self {
        number.clone()
    }
}

impl AddAssign<&Number> for Number {
    #[inline(always)]
    fn add_assign(&mut self, other: &Number) {
        fn add_big(number: &mut Number, other: &Number) {
            let sum = match &other.0 {
                Form::Word(word) => std::mem::take(number).into_big() + *word,
                Form::Big(big) => std::mem::take(number).into_big() + big,
            };
            *number = Number(Form::Big(sum));
        }
        if let (Form::Word(a), Form::Word(b)) = (&mut self.0, &other.0)
            && let Some(sum) = a.checked_add(*b)
        {
            *a = sum;
        } else {
            add_big(self, other);
        }
    }
}

/// Panics if the result would be negative.
impl SubAssign<&Number> for Number {
    #[inline(always)]
    fn sub_assign(&mut self, other: &Number) {
        fn subtract_big(number: &mut Number, other: &Number) {
            *number = Number::from_big(std::mem::take(number).into_big() - &*other.as_big());
        }
        if let (Form::Word(a), Form::Word(b)) = (&mut self.0, &other.0) {
            *a = a.checked_sub(*b).expect("a Number cannot be negative");
        } else {
            subtract_big(self, other);
        }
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
    alone(|work| a.borrow().times(b, work))
}

fn div(a: impl Borrow<Number>, b: &Number) -> Number {
    alone(|work| a.borrow().divide(b, work)).0
}

fn rem(a: impl Borrow<Number>, b: &Number) -> Number {
    alone(|work| a.borrow().divide(b, work)).1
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
    ($($word:ty),+) => {$(
        impl From<$word> for Number {
            #[inline(always)]
            fn from(word: $word) -> Self {
                Number(Form::Word(word as u128))
            }
        }

        operators!($word, |other| &Number::from(other));
    )+};
}

unsigned!(u8, u16, u32, u64, u128, usize);
