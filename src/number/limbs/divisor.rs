//! Division by one limb, as a multiplication by its reciprocal.
//!
//! N. Möller and T. Granlund, *Improved division by invariant integers*, IEEE Transactions on
//! Computers 60 (2011), algorithm 4.

use super::multiply_add;

/// A limb to divide by, with its reciprocal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    /// The limb, shifted until its top bit is set.
    shifted: u64,
    shift: u32,
    reciprocal: u64,
}

impl Divisor {
    #[inline(always)]
    pub fn new(limb: u64) -> Self {
        let shift = limb.leading_zeros();
        let shifted = limb << shift;
        let reciprocal = (u128::from(!shifted) << 64 | u128::from(u64::MAX)) / u128::from(shifted);
        Self { shifted, shift, reciprocal: reciprocal as u64 }
    }

    #[inline(always)]
    pub fn value(self) -> u64 {
        self.shifted >> self.shift
    }

    /// The quotient, which must fit a limb, and the remainder.
    #[inline(always)]
    pub fn divide_wide(self, wide: u128) -> (u64, u64) {
        let wide = wide << (self.shift % 64);
        let (quotient, remainder) = self.divide_shifted((wide >> 64) as u64, wide as u64);
        (quotient, remainder >> self.shift)
    }

    /// Replaces `limbs` by the quotient. Returns the remainder.
    #[inline(always)]
    pub fn divide(self, limbs: &mut [u64]) -> u64 {
        Self::divide_in_turn([self], limbs)[0]
    }

    /// `divide` by each of `divisors` in turn. They share one pass, in which each works while the
    /// others wait for their products.
    #[inline(always)]
    pub fn divide_in_turn<const N: usize>(divisors: [Self; N], limbs: &mut [u64]) -> [u64; N] {
        let mut remainders = [0; N];
        for limb in limbs.iter_mut().rev() {
            for (divisor, remainder) in divisors.iter().zip(&mut remainders) {
                let (high, low) = (*limb >> 1 >> (63 - divisor.shift), *limb << divisor.shift);
                (*limb, *remainder) = divisor.divide_shifted(*remainder | high, low);
            }
        }
        std::array::from_fn(|index| remainders[index] >> divisors[index].shift)
    }

    /// `divide_wide` for a dividend that is already shifted. So is the remainder.
    #[inline(always)]
    pub(super) fn divide_shifted(self, high: u64, low: u64) -> (u64, u64) {
        debug_assert!(high < self.shifted, "the quotient fits a limb");
        let (fraction, carry) = multiply_add(high, self.reciprocal, low, 0);
        let quotient = carry.wrapping_add(high).wrapping_add(1);
        let remainder = low.wrapping_sub(quotient.wrapping_mul(self.shifted));
        let (quotient, remainder) = std::hint::select_unpredictable(
            remainder > fraction,
            (quotient.wrapping_sub(1), remainder.wrapping_add(self.shifted)),
            (quotient, remainder),
        );
        if remainder >= self.shifted {
            return rarely((quotient + 1, remainder - self.shifted));
        }
        (quotient, remainder)
    }
}

#[cold]
fn rarely<T>(value: T) -> T {
    value
}

/// A value as a 64-bit fraction of the product of its digits' radices. Each multiplication yields
/// a digit, the most significant first.
#[derive(Clone, Copy)]
pub(crate) struct Fraction(u64);

impl Fraction {
    pub const ZERO: Self = Self(0);

    #[inline(always)]
    pub fn new(value: u64, product: Divisor) -> Self {
        let (rounded_down, remainder) = product.divide_wide(u128::from(value) << 64);
        Self(rounded_down + u64::from(remainder != 0))
    }

    /// The first digit if its radix were this one, which may take 64 bits.
    #[inline(always)]
    pub fn leading_digit(self, radix: u64) -> u64 {
        multiply_add(self.0, radix, 0, 0).1
    }

    #[inline(always)]
    pub fn next_digit(&mut self, radix: u64) -> u32 {
        let digit;
        (self.0, digit) = multiply_add(self.0, radix, 0, 0);
        digit as u32
    }
}

/// A quicker way to make fractions of a product that is below 2⁶³: its reciprocal, to 128 bits.
#[derive(Clone, Copy)]
pub(crate) struct Scale(u128);

impl Scale {
    pub fn new(product: u64) -> Self {
        debug_assert!(product < 1 << 63);
        Self(u128::MAX / u128::from(product))
    }

    /// Rounding takes less than 2 away, so adding 2 gives at least the true fraction. The next
    /// value's is more than 2 higher.
    #[inline(always)]
    pub fn fraction(self, value: u64) -> Fraction {
        Fraction(((u128::from(value) * self.0) >> 64) as u64 + 2)
    }
}
