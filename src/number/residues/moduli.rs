//! Arithmetic modulo one odd prime below 2³⁰ in each lane of a vector.
//!
//! A residue x is held as x·R with R = 2³², so that a product needs no division (Montgomery,
//! *Modular multiplication without trial division*, 1985).

use fearless_simd::{Bytes, SimdBase, u32x16};

use super::lanes::{multiply_halves, pairs};
use crate::vector::{Simd, is_emulated};

pub(crate) const LANES: usize = 16;

/// One residue for each lane's prime, in Montgomery's form. The default is 0, which is its own
/// form.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub(crate) struct Residues(pub [u32; LANES]);

/// Make this inside `vectorized!`.
#[derive(Clone, Copy)]
pub(crate) struct Moduli<S: Simd> {
    pub(super) simd: S,
    pub(super) primes: u32x16<S>,
    /// 1 / prime modulo R.
    pub(super) inverses: u32x16<S>,
    pub(super) r_squared: Residues,
}

impl<S: Simd> Moduli<S> {
    /// A prime may be in several lanes.
    #[inline(always)]
    pub fn new(simd: S, primes: &[u32; LANES]) -> Self {
        let (inverses, r_squared) = constants(primes);
        let (primes, inverses) =
            (u32x16::load_array_ref(simd, primes), u32x16::load_array(simd, inverses));
        Self { simd, primes, inverses, r_squared }
    }

    #[inline(always)]
    pub fn primes(&self) -> [u32; LANES] {
        self.primes.to_array()
    }

    /// The residues of one integer.
    #[inline(always)]
    pub fn of(&self, value: u32) -> Residues {
        self.of_each([value; LANES])
    }

    /// The residue of each lane's own integer.
    #[inline(always)]
    pub fn of_each(&self, values: [u32; LANES]) -> Residues {
        self.multiply(Residues(values), self.r_squared)
    }

    /// Each residue as an integer below its prime.
    #[inline(always)]
    pub fn values(&self, residues: Residues) -> [u32; LANES] {
        self.multiply(residues, Residues([1; LANES])).0
    }

    #[inline(always)]
    pub fn add(&self, a: Residues, b: Residues) -> Residues {
        let sum = self.load(a) + self.load(b);
        Residues(sum.min(sum - self.primes).to_array())
    }

    #[inline(always)]
    pub fn subtract(&self, a: Residues, b: Residues) -> Residues {
        self.made_positive(self.load(a) - self.load(b))
    }

    /// a·b / R, which is the form of the product. One factor may be any 32-bit integers.
    #[inline(always)]
    pub fn multiply(&self, a: Residues, b: Residues) -> Residues {
        if is_emulated(self.simd) {
            return multiply_scalar(&a, &b, &self.primes(), &self.inverses.to_array());
        }
        let (simd, a, b) = (self.simd, pairs(self.load(a)), pairs(self.load(b)));
        let (primes, inverses) = (pairs(self.primes), pairs(self.inverses));
        let reduced = {
            // The multiple of the prime has the product's low half, so that half cancels.
            #[inline(always)]
            |half: usize| {
                let product = multiply_halves(simd, a[half], b[half]);
                let quotient = multiply_halves(simd, product, inverses[half]);
                product - multiply_halves(simd, quotient, primes[half])
            }
        };
        self.made_positive((reduced(0) >> 32 | reduced(1)).bitcast())
    }

    /// From the lowest bit up, here and in `power_each`, so that the squarings wait for nothing
    /// else.
    #[inline(always)]
    pub fn power(&self, mut base: Residues, mut exponent: usize) -> Residues {
        let mut power = self.of(1);
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.multiply(power, base);
            }
            (base, exponent) = (self.multiply(base, base), exponent / 2);
        }
        power
    }

    /// Each lane to the power of its own exponent.
    #[inline(always)]
    pub fn power_each(&self, mut base: Residues, exponents: [u32; LANES]) -> Residues {
        let mut power = self.of(1);
        for bit in 0..30 {
            let raised = self.multiply(power, base);
            base = self.multiply(base, base);
            for (lane, exponent) in exponents.iter().enumerate() {
                power.0[lane] =
                    if exponent >> bit & 1 == 1 { raised.0[lane] } else { power.0[lane] };
            }
        }
        power
    }

    /// The inverse, or 0 in a lane that holds 0. It takes 60 products.
    #[inline(always)]
    pub fn inverse(&self, residues: Residues) -> Residues {
        self.power_each(residues, (self.primes - 2).to_array())
    }

    /// The product of `all_primes` but the lane's own.
    #[inline(always)]
    pub fn product_of_others(&self, all_primes: &[u32]) -> Residues {
        // Several products at once, so that none waits for the last.
        const CHAINS: usize = 4;
        let mut chains = [self.of(1); CHAINS];
        for primes in all_primes.chunks(CHAINS) {
            for (chain, &prime) in chains.iter_mut().zip(primes) {
                let mut factors = self.primes();
                factors.iter_mut().for_each(|own| *own = if *own == prime { 1 } else { prime });
                *chain = self.multiply(*chain, Residues(factors));
            }
        }
        // The factors were plain integers, so each has left a division by R to undo.
        let mut product = self.power(self.r_squared, all_primes.len());
        for chain in chains {
            product = self.multiply(product, chain);
        }
        product
    }

    #[inline(always)]
    pub(super) fn load(&self, residues: Residues) -> u32x16<S> {
        u32x16::load_array(self.simd, residues.0)
    }

    /// Adds the prime to the lanes that have wrapped below 0.
    #[inline(always)]
    pub(super) fn made_positive(&self, lanes: u32x16<S>) -> Residues {
        Residues(lanes.min(lanes + self.primes).to_array())
    }
}

/// `Moduli::multiply`, one lane at a time.
#[inline(never)]
fn multiply_scalar(
    a: &Residues,
    b: &Residues,
    primes: &[u32; LANES],
    inverses: &[u32; LANES],
) -> Residues {
    let mut products = Residues::default();
    for (lane, reduced) in products.0.iter_mut().enumerate() {
        let product = u64::from(a.0[lane]) * u64::from(b.0[lane]);
        let quotient = (product as u32).wrapping_mul(inverses[lane]);
        let multiple = u64::from(quotient) * u64::from(primes[lane]);
        let difference = (product.wrapping_sub(multiple) >> 32) as u32;
        *reduced = difference.min(difference.wrapping_add(primes[lane]));
    }
    products
}

/// 1 / prime modulo R, and R² modulo the prime.
pub(super) fn constants(primes: &[u32; LANES]) -> ([u32; LANES], Residues) {
    debug_assert!(primes.iter().all(|prime| prime % 2 == 1 && prime >> 30 == 0));
    // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the good bits.
    let inverse = |prime: u32| {
        (0..4).fold(prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x))))
    };
    let r_squared = |prime: u32| ((u64::MAX % u64::from(prime)) as u32 + 1) % prime;
    (primes.map(inverse), Residues(primes.map(r_squared)))
}
