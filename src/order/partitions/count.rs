//! The choice of a method to count partitions with no table: the quickest that fits.

use super::bounds::PARTITION_SLACK;
use super::position::Partitions;
use super::{power_sums, stirling_mod_primes};
use crate::error::Result;
use crate::number::Number;
use crate::order::triangle::{self, CostModel};
use crate::work::{Cost, Work};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Counting {
    Single,
    /// Best when few items are spare.
    Recurrence,
    /// Best for few blocks.
    PowerSums,
    /// Best otherwise.
    ModuloPrimes,
}

/// A count of at most so many bits may fit 128, given the slack in its bound.
const SMALL_COUNT_BITS: f64 = 128.0 + PARTITION_SLACK;

pub(crate) fn choose(partitions: Partitions, memory_limit: f64) -> (Counting, Cost) {
    if partitions.is_single() {
        return (Counting::Single, Cost::default());
    }
    let bits = partitions.log2_count();
    if bits <= SMALL_COUNT_BITS {
        // A row of such numbers is too small to matter.
        let cost = CostModel::new(partitions.triangle(), |_| bits).count_cost();
        return (Counting::Recurrence, Cost { scratch: 0.0, ..cost });
    }
    Cost::choose(methods(partitions), memory_limit)
}

pub(crate) fn methods(partitions: Partitions) -> impl Iterator<Item = (Counting, Cost)> {
    let always = [
        (Counting::Recurrence, partitions.cost_model().count_cost()),
        (Counting::PowerSums, power_sums::count_cost(partitions)),
    ];
    let modular = stirling_mod_primes::cost(partitions);
    always.into_iter().chain(modular.map(|cost| (Counting::ModuloPrimes, cost)))
}

impl Counting {
    pub fn count(self, partitions: Partitions, work: Work<'_>) -> Result<Number> {
        match self {
            Self::Single => Ok(Number::ONE),
            Self::Recurrence => triangle::count(partitions.triangle(), work),
            Self::PowerSums => power_sums::count(partitions, work),
            Self::ModuloPrimes => stirling_mod_primes::count(partitions, work),
        }
    }
}
