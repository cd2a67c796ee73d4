//! The number-theoretic transform with its own prime in each lane.

use super::moduli::{Moduli, Residues};
use crate::error::Result;
use crate::number::ntt::{self, Butterflies};
use crate::vector::Simd;
use crate::work::memory;

/// A root of unity of this `order`, a power of two that divides each prime minus one.
#[inline(always)]
pub(crate) fn root_of_unity(moduli: &Moduli<impl Simd>, order: usize) -> Residues {
    let (mut root, one) = (Residues::default(), moduli.of(1));
    let exponents = moduli.primes().map(|prime| prime / order as u32);
    // Half of all bases are not squares, and those give a root of the full order.
    let mut base = 3;
    while root.0.contains(&0) {
        let candidate = moduli.power_each(moduli.of(base), exponents);
        let halfway = moduli.power(candidate, order / 2);
        for (lane, root) in root.0.iter_mut().enumerate() {
            if halfway.0[lane] != one.0[lane] {
                *root = candidate.0[lane];
            }
        }
        base += 2;
    }
    root
}

impl<S: Simd> Moduli<S> {
    /// The roots for a transform of this `length`, from 4 up, given a `root` of unity of that order.
    #[inline(always)]
    pub fn roots(&self, length: usize, root: Residues) -> Result<Vec<Residues>> {
        let mut roots = memory::filled(length / 2, self.of(1))?;
        for level in 0..roots.len().ilog2() {
            ntt::extend_roots(self, &mut roots, level, self.power(root, length >> (level + 2)));
        }
        Ok(roots)
    }
}

impl<S: Simd> Butterflies for Moduli<S> {
    type Vector = Residues;
    type Root = Residues;

    #[inline(always)]
    fn split(&self, [low, high]: [Residues; 2], root: Residues) -> [Residues; 2] {
        let product = self.multiply(high, root);
        [self.add(low, product), self.subtract(low, product)]
    }

    #[inline(always)]
    fn merge(&self, [low, high]: [Residues; 2], root: Residues) -> [Residues; 2] {
        [self.add(low, high), self.multiply(self.subtract(high, low), root)]
    }

    #[inline(always)]
    fn root_product(&self, a: Residues, b: Residues) -> Residues {
        self.multiply(a, b)
    }

    #[inline(always)]
    fn minus_one(&self) -> Residues {
        self.subtract(Residues::default(), self.of(1))
    }
}
