//! The number of partitions from its residues:
//!
//! ```text
//! K! · S(N, K) = Σ (-1)^(K - x) · C(K, x) · xᴺ
//! ```
//!
//! modulo enough primes, one to a vector lane. The Chinese remainder theorem then gives the count.

use super::position::Partitions;
use super::powers::{POWER, Powers};
use crate::error::Result;
use crate::number::residues::{self, LANES, Moduli, PRODUCT, Primes, RESIDUE_BYTES, Residues};
use crate::number::{Number, prime_factors};
use crate::vector::{Simd, vectorized};
use crate::work::{Cost, Work, memory, rates, threads};

/// The nanoseconds for each term of the sum: its power, and the three products in `numerator`.
const TERM: f64 = POWER + 3.0 * PRODUCT;
/// Each thread has its own table of powers, which the memory limit allows for only when small.
const MAX_BLOCKS_FOR_THREADS: usize = 1 << 16;

/// `None` if there are not enough primes, which happens only far past the time limit.
pub(super) fn cost(partitions: Partitions) -> Option<Cost> {
    let primes = Primes::ODD.needed_for(partitions.log2_count())?;
    let batch = partitions.blocks as f64 * TERM + residues::numerators_time(primes) as f64;
    let sums = Cost {
        scratch: Powers::bytes(partitions.blocks) + RESIDUE_BYTES * primes as f64,
        setup: (primes / LANES) as f64 * batch,
        ..Cost::default()
    };
    Some(sums + Primes::ODD.cost(primes) + residues::crt_of_numerators_cost(primes))
}

pub(super) fn count(partitions: Partitions, work: Work<'_>) -> Result<Number> {
    let needed = Primes::ODD.needed_for(partitions.log2_count()).expect("this method has a cost");
    let primes = Primes::ODD.largest(needed, work)?;
    let factors = prime_factors(partitions.blocks, work)?;
    let mut numerators = memory::filled(primes.len(), 0)?;
    let mut batches = work;
    batches.threads = if partitions.blocks <= MAX_BLOCKS_FOR_THREADS { work.threads } else { 1 };
    let tasks = numerators.as_chunks_mut::<LANES>().0.iter_mut().zip(primes.as_chunks().0);
    threads::share(batches, tasks, |(numerators, own), work| {
        let powers = Powers::new(&factors, partitions.items())?;
        *numerators = vectorized!(simd => numerator(&Moduli::new(simd, own), partitions, powers, &primes, work))?;
        Ok(())
    })?;
    residues::crt_of_numerators(numerators.into_iter(), &primes, work)
}

/// For each prime, the count divided by the product of all the other primes.
#[inline(always)]
fn numerator(
    moduli: &Moduli<impl Simd>,
    partitions: Partitions,
    mut powers: Powers<'_>,
    all_primes: &[u32],
    work: Work<'_>,
) -> Result<[u32; LANES]> {
    const AT_ONCE: usize = 256;
    // After step x, `falling` is K! / (K - x)!, and `sum` is x! times the sum so far. Plain
    // integers serve as factors, so that both have also been divided by Montgomery's R at each
    // step.
    let plain = |value: usize| Residues([value as u32; LANES]);
    let (mut falling, mut sum) = (moduli.of(1), Residues::default());
    for x in 1..=partitions.blocks {
        falling = moduli.multiply(falling, plain(partitions.blocks + 1 - x));
        let term = moduli.multiply(falling, powers.of(moduli, x));
        sum = moduli.subtract(term, moduli.multiply(sum, plain(x)));
        if x % AT_ONCE == 0 {
            work.spend(rates::time(AT_ONCE, TERM))?;
        }
    }
    work.spend(residues::numerators_time(all_primes.len()))?;
    // So the count is sum / (falling² · Rᴷ).
    let r = moduli.of_each(moduli.of(1).0);
    let mut divisor = moduli.product_of_others(all_primes);
    for factor in [falling, falling, moduli.power(r, partitions.blocks)] {
        divisor = moduli.multiply(divisor, factor);
    }
    Ok(moduli.values(moduli.multiply(sum, moduli.inverse(divisor))))
}
