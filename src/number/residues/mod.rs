//! Multimodular arithmetic: long numbers as residues modulo many small primes, one to a vector lane.
//!
//! The Chinese remainder theorem (CRT) recovers a number x below the product M of the primes. In the
//! partial fractions of x / M, the *numerator* of a prime p is the residue divided by M / p, modulo p.

mod lanes;
mod moduli;
mod sums;
mod transform;

pub(crate) use lanes::{multiply_halves, pairs};
pub(crate) use moduli::{LANES, Moduli, Residues};
pub(crate) use sums::{Prepared, Sum};
pub(crate) use transform::root_of_unity;

use super::{Number, fold_balanced, prime_factors};
use crate::error::Result;
use crate::vector::vectorized;
use crate::work::{Cost, Work, memory, rates};

/// Every prime is below this, so that sums of four residues fit a lane.
const TOP: u32 = 1 << 30;
pub(crate) const PRIME_BITS: f64 = TOP.ilog2() as f64;
pub(crate) const RESIDUE_BYTES: f64 = size_of::<u32>() as f64;
/// The nanoseconds of one product of `Residues` among others that do not wait for it. Its six
/// multiplications of eight lanes need no load or store, and take a quarter of the usual time.
pub(crate) const PRODUCT: f64 = 12.0 * rates::LANE;

/// The primes below 2³⁰ that are one more than a multiple of `step`, a power of two from 2 up. A
/// transform of length `step` works modulo each.
#[derive(Clone, Copy)]
pub(crate) struct Primes {
    pub step: u32,
}

impl Primes {
    pub const ODD: Self = Self { step: 2 };
    /// One odd number in so many is prime near 2³⁰, or more: ln(2³⁰) / 2, with 5% to spare.
    const SPARSENESS: usize = 11;

    /// How many of the largest have a product above 2^`bits`, in whole vectors. `None` if that
    /// would take primes below 2²⁷, which need not exceed the size of an object.
    pub fn needed_for(self, bits: f64) -> Option<usize> {
        const MIN_PRIME_BITS: u32 = 27;
        let candidates = self.candidates(bits / f64::from(MIN_PRIME_BITS));
        let least = f64::from(TOP) - candidates * f64::from(self.step);
        // The primes' mean logarithm is at least that of the first and the last.
        let count = (bits + 1.0) / PRIME_BITS.midpoint(libm::log2(least.max(1.0)));
        (least > f64::from(1 << MIN_PRIME_BITS))
            .then(|| (count as usize + 1).next_multiple_of(LANES))
    }

    /// So many candidates hold `count` primes.
    fn candidates(self, count: f64) -> f64 {
        /// This covers the uneven gaps between the first few primes.
        const MARGIN: f64 = 2000.0;
        Self::SPARSENESS as f64 * count + MARGIN
    }

    /// What finding the `count` largest takes.
    pub fn cost(self, count: usize) -> Cost {
        /// The steps for each possible divisor: sieving it, testing it, and its share of the first multiples.
        const STEPS_PER_DIVISOR: f64 = 4.0;
        let candidates = self.candidates(count as f64);
        let divisors = f64::from(TOP.isqrt());
        Cost {
            scratch: candidates + size_of::<u16>() as f64 * divisors + RESIDUE_BYTES * count as f64,
            setup: (candidates + STEPS_PER_DIVISOR * divisors) * rates::STEP,
            ..Cost::default()
        }
    }

    /// The `count` largest, in decreasing order. `needed_for` says how many there may be.
    pub fn largest(self, count: usize, work: Work<'_>) -> Result<Vec<u32>> {
        // Place i stands for first - i·step.
        let first = TOP - self.step + 1;
        let mut is_prime = memory::filled(self.candidates(count as f64) as usize, true)?;
        let factors = prime_factors(TOP.isqrt() as usize, work)?;
        for divisor in (3..TOP.isqrt()).filter(|&divisor| factors[divisor as usize] == 0) {
            let halve = |value: u32, _| (value + value % 2 * divisor) / 2;
            let place = (0..self.step.ilog2()).fold(first % divisor, halve) as usize;
            let multiples = is_prime.iter_mut().skip(place).step_by(divisor as usize);
            work.spend(rates::time(multiples.len() + 16, rates::STEP))?;
            multiples.for_each(|place| *place = false);
        }
        let found = (0..).zip(is_prime).filter(|place| place.1);
        let mut primes = memory::with_capacity(count)?;
        primes.extend(found.map(|(place, _)| first - place * self.step).take(count));
        assert_eq!(primes.len(), count, "the candidates hold enough primes");
        Ok(primes)
    }
}

/// What `crt` takes for so many primes.
pub(crate) fn crt_cost(primes: usize) -> Cost {
    let numerators = primes.div_ceil(LANES) as f64 * numerators_time(primes) as f64;
    crt_of_numerators_cost(primes)
        + Cost { scratch: RESIDUE_BYTES * primes as f64, setup: numerators, ..Cost::default() }
}

/// The nanoseconds that the inverse of `Moduli::product_of_others` takes.
pub(crate) fn numerators_time(primes: usize) -> usize {
    /// The last 100 or so products each wait for the one before, and so take four times as long.
    const FINAL_PRODUCTS: usize = 4 * 100;
    rates::time(primes + FINAL_PRODUCTS, PRODUCT)
}

/// The number below the product of the distinct odd `primes` that has these `residues`, as plain
/// integers.
pub(crate) fn crt(residues: &[u32], primes: &[u32], work: Work<'_>) -> Result<Number> {
    let mut numerators = memory::with_capacity(primes.len())?;
    for (residues, own) in residues.chunks(LANES).zip(primes.chunks(LANES)) {
        let filled = |some: &[u32]| std::array::from_fn(|lane| some[lane % some.len()]);
        let (residues, lanes) = (filled(residues), filled(own));
        let found = vectorized!(simd => {
            let moduli = Moduli::new(simd, &lanes);
            moduli.multiply(Residues(residues), moduli.inverse(moduli.product_of_others(primes)))
        });
        numerators.extend(&found.0[..own.len()]);
        work.spend(numerators_time(primes.len()))?;
    }
    crt_of_numerators(numerators.into_iter(), primes, work)
}

/// What `crt_of_numerators` takes.
pub(crate) fn crt_of_numerators_cost(primes: usize) -> Cost {
    /// Adding two fractions takes three products, where a plain product tree takes one.
    const PRODUCTS: f64 = 3.0;
    let product = Number::product_cost(PRIME_BITS * primes as f64);
    Cost { setup: PRODUCTS * product.setup, ..product }
}

/// `crt` from the numerators, by summing numerator / prime and dropping the integer part.
pub(crate) fn crt_of_numerators(
    numerators: impl Iterator<Item = u32>,
    primes: &[u32],
    work: Work<'_>,
) -> Result<Number> {
    let fractions = numerators
        .zip(primes)
        .map(|(numerator, &prime)| (Number::from(numerator), Number::from(prime)));
    let sum = fold_balanced(fractions, |(a, b), (c, d)| {
        Ok((a.append(&d, &c.times(&b, work)?, work)?, b.times(&d, work)?))
    })?;
    let Some((numerator, modulus)) = sum else { return Ok(Number::ZERO) };
    Ok(numerator.divide(&modulus, work)?.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::forced::same_at_every_level;

    const MIXED: [u32; LANES] =
        [3, 5, 7, 11, 13, 257, 65537, 998244353, 1073741789, 1073741783, 17, 19, 23, 29, 31, 37];

    #[test]
    fn lanes_agree_with_plain_arithmetic() {
        for (a, b) in [(0, 1), (15, 77), (u32::MAX, u32::MAX - 1), (1073741788, 998244352)] {
            let found = same_at_every_level(|| {
                vectorized!(simd => {
                    let moduli = Moduli::new(simd, &MIXED);
                    let (a, b) = (moduli.of(a), moduli.of(b));
                    let unit = moduli.multiply(a, moduli.inverse(a));
                    [moduli.add(a, b), moduli.subtract(a, b), moduli.multiply(a, b), moduli.power(a, 3), unit]
                        .map(|residues| moduli.values(residues))
                })
            });
            let (a, b) = (i128::from(a), i128::from(b));
            for (lane, prime) in MIXED.map(i128::from).into_iter().enumerate() {
                let expected = [a + b, a - b, a * b, a * a * a, i128::from(a % prime != 0)];
                let expected = expected.map(|value| value.rem_euclid(prime) as u32);
                assert_eq!(found.map(|lanes| lanes[lane]), expected, "modulo {prime}");
            }
        }
    }

    #[test]
    fn the_primes_are_prime_and_as_many_as_promised() {
        for (step, bits) in [(2, 1.0), (2, 9e4), (2048, 1.0), (2048, 3e4), (2048, 1.1e6)] {
            let kind = Primes { step };
            let primes = kind.largest(kind.needed_for(bits).unwrap(), Work::ALONE).unwrap();
            assert!(primes.iter().map(|&prime| libm::log2(prime.into())).sum::<f64>() > bits);
            assert!(primes.is_sorted_by(|a, b| a > b));
            for prime in primes.iter().step_by(primes.len() / 16) {
                assert!(prime % step == 1 && (2..=prime.isqrt()).all(|small| prime % small != 0));
            }
        }
        assert_eq!(Primes { step: 2048 }.needed_for(2e6), None);
    }

    #[test]
    fn the_crt_recovers_a_number() {
        let mut primes = Primes::ODD.largest(37, Work::ALONE).unwrap();
        primes.extend([3, 7]);
        let modulus = Number::product(primes.iter().copied(), Work::ALONE).unwrap();
        for number in [Number::ZERO, &modulus / 1234567u32, &modulus - 1u32] {
            let residues: Vec<_> =
                primes.iter().map(|&prime| (&number % prime).wide() as u32).collect();
            assert_eq!(crt(&residues, &primes, Work::ALONE).unwrap(), number);
        }
    }
}
