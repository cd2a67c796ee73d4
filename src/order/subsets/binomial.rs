//! Binomial coefficients of any size.

use super::pascal;
use crate::error::Result;
use crate::number::{Number, prime_factors};
use crate::work::rates::{self, LIMB_QUOTIENT, STEP};
use crate::work::{Cost, Work, memory};

/// No binomial with a smaller side above this fits 128 bits.
const STEPWISE: u32 = 66;
/// The time of taking a prime out of a factor.
const DIVIDING: f64 = STEP + LIMB_QUOTIENT;

/// For a binomial of this many bits, whose smaller side is `k`.
pub(super) fn cost(k: usize, bits: f64) -> Cost {
    if bits <= 128.0 {
        return Cost::default();
    }
    // The sieve is freed before the product, whose scratch covers the rest of it.
    // A factor, of four bytes, is divided about five times.
    let setup = 5.0 * DIVIDING * k as f64;
    let cancelling = Cost { scratch: 5.0 * k as f64, setup, ..Cost::default() };
    cancelling + Number::product_cost(bits)
}

#[inline(always)]
pub(super) fn binomial(n: usize, k: usize, work: Work<'_>) -> Result<Number> {
    match k {
        _ if k > n => Ok(Number::ZERO),
        0 => Ok(Number::ONE),
        1 => Ok(n.into()),
        _ if n <= pascal::LARGEST => Ok(pascal::binomial(n, k).into()),
        _ => large(n as u32, k.min(n - k) as u32, work),
    }
}

fn large(n: u32, k: u32, work: Work<'_>) -> Result<Number> {
    if k <= STEPWISE { stepwise(n, k) } else { by_cancelling(n, k, work) }
}

fn stepwise(n: u32, k: u32) -> Result<Number> {
    (1..=k).try_fold(Number::ONE, |binomial, i| binomial.try_scaled(n - k + i, i))
}

/// Divides k! out of the factors n - k + 1, ..., n before multiplying them, so that no number is
/// longer than the result. It has a prime once for each multiple, up to k, of each of its powers.
fn by_cancelling(n: u32, k: u32, work: Work<'_>) -> Result<Number> {
    let (first, k) = (n - k + 1, k as usize);
    let mut factors = memory::collected(first..n + 1)?;
    let sieve = prime_factors(k, work)?;
    for prime in (2..=k).filter(move |&number| sieve[number] == 0) {
        let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime));
        for power in powers.take_while(|&power| power <= k) {
            let offset = (first.next_multiple_of(power as u32) - first) as usize;
            let multiples = factors[offset..].iter_mut().step_by(power).take(k / power);
            work.spend(rates::time(2 + multiples.len(), DIVIDING))?;
            multiples.for_each(|factor| *factor /= prime as u32);
        }
    }
    Number::product(factors.into_iter(), work)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_equals_pascals_triangle() {
        for (n, k) in (0..=pascal::LARGEST).flat_map(|n| (0..=n).map(move |k| (n, k))) {
            let expected = Number::from(pascal::binomial(n, k));
            assert_eq!(stepwise(n as u32, k as u32).as_ref(), Ok(&expected));
            assert_eq!(by_cancelling(n as u32, k as u32, Work::ALONE), Ok(expected));
        }
    }
}
