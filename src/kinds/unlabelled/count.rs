//! The number of unlabelled trees or phylogenies with no condition, with no table.
//!
//! With t(m) rooted trees of size m, the numbers f(m) of forests are their Euler transform:
//!
//! ```text
//! m·f(m) = Σ over k = 1..m of  s(k)·f(m - k),   where s(k) = Σ over d dividing k of d·t(d)
//! ```
//!
//! That takes n²/2 products. They are made modulo many primes, where they fit vector lanes, and the
//! count is put together by the Chinese remainder theorem.

use super::forests::Rules;
use crate::error::Result;
use crate::number::Number;
use crate::number::residues::{self, Primes};
use crate::shape::unlabelled::Outline;
use crate::vector::vectorized;
use crate::work::memory::carve;
use crate::work::rates::{LANE, LIMB_QUOTIENT};
use crate::work::{Cost, Work, memory};

/// The arrays of residues, each with an entry for every size.
const ARRAYS: usize = 4;

fn primes_needed(rules: Rules) -> usize {
    let bits = rules.max_bits(rules.outline.weight.size);
    // Long before the primes run out, the time limit refuses the count.
    Primes::ODD.needed_for(bits).unwrap_or(bits as usize)
}

/// For one prime: the products, and about ten divisions for each size.
fn time(n: usize) -> f64 {
    n as f64 * (n as f64 / 2.0 * LANE + 10.0 * LIMB_QUOTIENT)
}

pub(super) fn cost(rules: Rules) -> Cost {
    let (n, primes) = (rules.outline.n(), primes_needed(rules));
    let scratch = 4.0 * (ARRAYS as f64 * (n + 1) as f64 + primes as f64);
    let residues = Cost { scratch, setup: primes as f64 * time(n), ..Cost::default() };
    Primes::ODD.cost(primes) + residues + residues::crt_cost(primes)
}

pub(super) fn count(rules: Rules, work: Work<'_>) -> Result<Number> {
    let primes = Primes::ODD.largest(primes_needed(rules), work)?;
    let mut scratch = memory::filled(ARRAYS * (rules.outline.n() + 1), 0)?;
    let mut counts = memory::with_capacity(primes.len())?;
    for &prime in &primes {
        counts.push(vectorized!(_ => count_modulo(rules.outline, prime, &mut scratch, work))?);
    }
    residues::crt(&counts, &primes, work)
}

#[inline(always)]
fn count_modulo(outline: Outline, prime: u32, scratch: &mut [u32], work: Work<'_>) -> Result<u32> {
    let (n, p) = (outline.n(), u64::from(prime));
    let times = |a: u32, b: u32| (u64::from(a) * u64::from(b) % p) as u32;
    let plus = |a: u32, b: u32| (a + b).min((a + b).wrapping_sub(prime));
    // f(m) is at `forests[n - m]`, so that both factors of a sum run forward.
    let [trees, forests, sums, inverses] = carve(scratch, [n + 1; ARRAYS]);
    sums.fill(0);
    (forests[n], inverses[1]) = (1, 1);
    for m in 1..=n {
        work.spend((time(n) * (2 * m) as f64 / (n as f64 * n as f64)) as usize)?;
        if m > 1 {
            inverses[m] = times(prime - prime / m as u32, inverses[prime as usize % m]);
        }
        // s(m) still lacks m·t(m), so this counts the forests of two trees or more.
        let several = times(dot(&sums[1..=m], &forests[n + 1 - m..], p), inverses[m]);
        trees[m] = if outline.is_phylogeny && m > 1 { several } else { forests[n + 1 - m] };
        forests[n - m] = plus(several, trees[m]);
        let term = times(m as u32, trees[m]);
        sums[m..].iter_mut().step_by(m).for_each(|sum| *sum = plus(*sum, term));
    }
    if outline.is_rooted {
        return Ok(trees[n]);
    }
    // As Otter did: all forests below a root, less those with a branch of half the tree or more.
    let (total, half) = (n - usize::from(!outline.is_phylogeny), n.div_ceil(2));
    let lopsided = dot(&trees[half..=total], &forests[n - total + half..], p);
    let halves = match (n % 2, outline.is_phylogeny) {
        (1, _) => 0,
        // A phylogeny's root can have both halves, so `lopsided` has every ordered pair of them.
        (_, true) => times(trees[half], trees[half]),
        (_, false) => times(times(trees[half], trees[half] + 1), inverses[2]),
    };
    Ok((forests[n - total] + halves + prime - lopsided) % prime)
}

#[inline(always)]
fn dot(a: &[u32], b: &[u32], prime: u64) -> u32 {
    // The halves of the products are summed apart, so that neither sum overflows.
    let (mut low, mut high) = (0u64, 0u64);
    for (&a, &b) in a.iter().zip(b) {
        let product = u64::from(a) * u64::from(b);
        (low, high) = (low + (product & u64::from(u32::MAX)), high + (product >> 32));
    }
    ((((high % prime) << 32) + low) % prime) as u32
}
