//! 1ᵗ, 2ᵗ, ..., Kᵗ modulo primes. Since xᵗ is multiplicative, only a prime x needs a power.

use crate::error::Result;
use crate::number::residues::{Moduli, PRODUCT, Residues};
use crate::vector::Simd;
use crate::work::{Work, memory, rates};

/// The nanoseconds for each x: one product, and for one x in ten a power of some twenty products,
/// each of which waits for the last and so takes twice as long.
pub(super) const POWER: f64 = 5.0 * PRODUCT;

pub(super) struct Powers<'a> {
    /// A proper factor of each x, or 0.
    factors: &'a [u16],
    exponent: usize,
    /// The powers of the numbers that can be proper factors, from 0.
    cached: Vec<Residues>,
}

impl<'a> Powers<'a> {
    /// The bytes taken, with those of the factors, for x up to `last`.
    pub fn bytes(last: usize) -> f64 {
        // Only the lower half of the numbers can be proper factors.
        (last + 2) as f64 * (size_of::<u16>() + size_of::<Residues>() / 2) as f64
    }

    pub fn new(factors: &'a [u16], exponent: usize) -> Result<Self> {
        let mut cached = memory::with_capacity(factors.len().div_ceil(2))?;
        cached.push(Residues::default());
        Ok(Self { factors, exponent, cached })
    }

    /// xᵗ. It is quick if the powers of all smaller numbers up to x / 2 have been asked for in
    /// order.
    #[inline(always)]
    pub fn of(&mut self, moduli: &Moduli<impl Simd>, x: usize) -> Residues {
        let factor = u32::from(self.factors[x]);
        let other =
            (x as u32).checked_div(factor).and_then(|other| self.cached.get(other as usize));
        let power = match (self.cached.get(x), self.cached.get(factor as usize), other) {
            (Some(&power), ..) => power,
            (_, Some(&a), Some(&b)) => moduli.multiply(a, b),
            _ => moduli.power(moduli.of(x as u32), self.exponent),
        };
        if x == self.cached.len() && 2 * x < self.factors.len() {
            self.cached.push(power);
        }
        power
    }

    /// Makes `of` quick for every x.
    #[inline(always)]
    pub fn cache_all(&mut self, moduli: &Moduli<impl Simd>, work: Work<'_>) -> Result<()> {
        const AT_ONCE: usize = 1024;
        for x in 1..self.factors.len().div_ceil(2) {
            self.of(moduli, x);
            if x % AT_ONCE == 0 {
                work.spend(rates::time(AT_ONCE, POWER))?;
            }
        }
        Ok(())
    }
}
