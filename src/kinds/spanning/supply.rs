//! The primes to work with, and what to do when too many fail.
//!
//! Elimination divides by pivots, which are ratios of counts of trees. A prime that divides such a
//! count is *lost*, or unlucky: its lane holds 0 for the count from then on, and is left out of every result. A
//! few primes are spare. If more are lost, the work starts again with more to spare. That ends, since
//! each count has only so many factors.

use crate::error::{Result, error};
use crate::number::residues::{LANES, Primes};
use crate::work::Work;

#[derive(Clone, Copy)]
pub(crate) struct Supply {
    /// Whole vectors of distinct primes whose product has more than so many bits.
    pub(super) source: fn(f64, Work<'_>) -> Result<Vec<u32>>,
    pub(super) spare_bits: f64,
}

impl Supply {
    /// The largest primes. One divides a pivot once in 2³⁰ times, so three are enough to spare.
    pub const LARGE: Supply = Supply { source: largest_primes, spare_bits: 90.0 };

    /// Primes for a number of so many `bits`, after so many `pivots`.
    pub(super) fn primes(self, bits: f64, pivots: usize, work: Work<'_>) -> Result<Vec<u32>> {
        (self.source)(self.padded(bits, pivots), work)
    }

    /// How many vectors of them there are, for an estimate.
    pub(super) fn vectors(self, bits: f64, pivots: usize) -> f64 {
        let bits = self.padded(bits, pivots);
        Primes::ODD.needed_for(bits).map_or(bits / 27.0, |primes| primes as f64) / LANES as f64
    }

    /// Long work loses a share of its primes. This allows for eight times that share.
    fn padded(self, bits: f64, pivots: usize) -> f64 {
        bits * (1.0 + pivots as f64 / f64::from(1 << 27)) + self.spare_bits
    }

    /// The supply for the next try.
    pub(super) fn ampler(self) -> Supply {
        Supply { spare_bits: 2.0 * self.spare_bits, ..self }
    }
}

fn largest_primes(bits: f64, work: Work<'_>) -> Result<Vec<u32>> {
    let too_many = || error!(TooLarge, "the number of spanning trees may have {bits:.0} bits");
    Primes::ODD.largest(Primes::ODD.needed_for(bits).ok_or_else(too_many)?, work)
}
