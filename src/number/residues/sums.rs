//! Sums of products, which need only one reduction, and primes with their constants precomputed.

use fearless_simd::{Bytes, SimdBase, u32x16, u64x8};

use super::lanes::{multiply_halves, pairs};
use super::moduli::{LANES, Moduli, Residues, constants};
use crate::number::Number;
use crate::vector::{Simd, vectorized};

/// A sum of products of residues in 64-bit lanes, each kept below R times its prime.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Sum([[u64; LANES / 2]; 2]);

impl<S: Simd> Moduli<S> {
    #[inline(always)]
    pub fn add_product(&self, sum: Sum, a: Residues, b: Residues) -> Sum {
        let (simd, a, b) = (self.simd, pairs(self.load(a)), pairs(self.load(b)));
        let primes = pairs(self.primes);
        let added = {
            #[inline(always)]
            |half: usize| {
                let sum = u64x8::load_array(simd, sum.0[half]);
                let sum: u32x16<S> = (sum + multiply_halves(simd, a[half], b[half])).bitcast();
                let below: u64x8<S> =
                    sum.min(sum - (primes[half] << 32).bitcast::<u32x16<S>>()).bitcast();
                below.to_array()
            }
        };
        Sum([added(0), added(1)])
    }

    #[inline(always)]
    pub fn total(&self, sum: Sum) -> Residues {
        let (simd, primes, inverses) = (self.simd, pairs(self.primes), pairs(self.inverses));
        let reduced = {
            #[inline(always)]
            |half: usize| {
                let sum = u64x8::load_array(simd, sum.0[half]);
                sum - multiply_halves(
                    simd,
                    multiply_halves(simd, sum, inverses[half]),
                    primes[half],
                )
            }
        };
        self.made_positive((reduced(0) >> 32 | reduced(1)).bitcast())
    }
}

/// What [`Moduli::new`] works out, for code that enters many short kernels with the same primes.
#[derive(Clone, Copy)]
pub(crate) struct Prepared {
    pub primes: [u32; LANES],
    inverses: [u32; LANES],
    r_squared: Residues,
}

impl Prepared {
    pub fn new(primes: &[u32; LANES]) -> Self {
        let (inverses, r_squared) = constants(primes);
        Self { primes: *primes, inverses, r_squared }
    }

    #[inline(always)]
    pub fn moduli<S: Simd>(&self, simd: S) -> Moduli<S> {
        let (primes, inverses) =
            (u32x16::load_array(simd, self.primes), u32x16::load_array(simd, self.inverses));
        Moduli { simd, primes, inverses, r_squared: self.r_squared }
    }

    /// [`Moduli::multiply`], from outside a kernel.
    pub fn product(&self, a: Residues, b: Residues) -> Residues {
        vectorized!(simd => self.moduli(simd).multiply(a, b))
    }

    /// [`Moduli::values`], from outside a kernel.
    pub fn values(&self, residues: Residues) -> [u32; LANES] {
        self.product(residues, Residues([1; LANES])).0
    }

    /// Residues, or plain integers, times `factor`.
    pub fn scaled(&self, residues: Residues, factor: u32) -> Residues {
        vectorized!(simd => {
            let moduli = self.moduli(simd);
            moduli.multiply(residues, moduli.of(factor))
        })
    }

    /// The inverse of the product of `all_primes` but the lane's own, as plain integers.
    pub fn unit_numerators(&self, all_primes: &[u32]) -> Residues {
        vectorized!(simd => {
            let moduli = self.moduli(simd);
            Residues(moduli.values(moduli.inverse(moduli.product_of_others(all_primes))))
        })
    }

    /// The residues of -1 - `number`.
    pub fn complement(&self, number: &Number) -> Residues {
        let limbs = number.limbs();
        vectorized!(simd => {
            let (moduli, mut sum) = (self.moduli(simd), Residues::default());
            for half in limbs.iter().rev().flat_map(|&limb| [(limb >> 32) as u32, limb as u32]) {
                // R² is the form of R, the base of these digits.
                sum = moduli.add(moduli.multiply(sum, self.r_squared), moduli.of(half));
            }
            moduli.subtract(Residues::default(), moduli.add(sum, moduli.of(1)))
        })
    }
}
