//! The choice among the ways to count partitions with no table.

use super::line::{self, Line};
use super::{Shape, power_sums, stirling_mod_primes};
use crate::error::Result;
use crate::number::Number;
use crate::work::{Cost, Work};

#[derive(Clone, Copy, Debug)]
pub(super) enum Counting {
    Single,
    /// Best when few items are spare.
    Recurrence,
    /// Best for few blocks.
    PowerSums,
    ModuloPrimes,
}

pub(super) fn choose(shape: Shape, memory_limit: f64) -> (Counting, Cost) {
    if shape.is_single() {
        return (Counting::Single, Cost::default());
    }
    // A line of words is too small to matter: it takes less than the object.
    let is_small = shape.log2_count() <= 160.0;
    let scratch =
        if is_small { 0.0 } else { line::bytes(shape, 1) + line::band_bytes(shape, shape.blocks) };
    let methods = vec![
        (Counting::Recurrence, Cost { scratch, setup: line::fill_time(shape), ..Cost::default() }),
        (Counting::PowerSums, power_sums::count_cost(shape)),
        (Counting::ModuloPrimes, stirling_mod_primes::cost(shape)),
    ];
    Cost::choose(methods, memory_limit)
}

impl Counting {
    pub fn count(self, shape: Shape, work: Work<'_>) -> Result<Number> {
        match self {
            Self::Single => Ok(Number::ONE),
            Self::Recurrence => {
                Ok(Number::from_limbs(Line::filled(shape, 1, None, work)?.entry(shape.spare)))
            }
            Self::PowerSums => power_sums::count(shape, work),
            Self::ModuloPrimes => stirling_mod_primes::count(shape, work),
        }
    }
}
