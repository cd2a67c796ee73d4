//! The choice of a method to rank partitions, from their size and the memory limit alone.
//!
//! The first row that applies decides, except that a band is added to checkpoints.
//!
//! | Method | Runs when | Why |
//! | --- | --- | --- |
//! | Table | It fits, and is not both large and thin. | It has the quickest call. |
//! | Power sums | The first few calls end soonest with it. | With few blocks it needs no fill. |
//! | Checkpoints | It has the quickest call of these three. | One fill serves every call. |
//! | Multimodular | Likewise. | Checkpoints would be far apart, or none fit. |
//! | Rolling row | Likewise, if few items are spare. | It needs the least memory. |
//! | Band | Checkpoints won and left memory unused. | Most partitions stay in the band. |
//!
//! `make bench-methods` shows a size at which each method is the best by far.

use super::position::Partitions;
use super::{band, multimodular, native, power_sums, table};
use crate::number::Radix;
use crate::order::triangle::{CostModel, Spacing};
use crate::work::Cost;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    /// All of H, in the narrowest entries that hold the count.
    Table,
    PowerSums,
    Checkpoints(Spacing),
    Multimodular(multimodular::Plan),
    RollingRow,
    Band(band::Plan),
}

/// A table is *thin* with so few spare items or blocks. The rest of a rank then takes longer than
/// the partition's part, so a table of more than `LARGE_TABLE` bytes is not worth its memory.
const THIN_SPARE: usize = 64;
const THIN_BLOCKS: usize = 16;
const LARGE_TABLE: f64 = (32 << 20) as f64;
/// Where the bound on its bits is above this, the count does not fit 128 bits.
const LONG_COUNT_BITS: f64 = 144.0;
/// The estimate for a rolling row holds only with this many blocks for each spare item.
const MIN_BLOCKS_PER_SPARE: usize = 4;

/// The method to use. If none fits, the one whose needs a refusal should state.
pub(crate) fn choose(partitions: Partitions, memory_limit: f64) -> (Method, Cost) {
    let table = whole_table(partitions);
    let is_thin = (partitions.spare <= THIN_SPARE || partitions.blocks <= THIN_BLOCKS)
        && partitions.log2_count() > LONG_COUNT_BITS;
    let table_fits = table.1.fits(memory_limit);
    if partitions.is_single() || table_fits && !(is_thin && table.1.tables > LARGE_TABLE) {
        return table;
    }
    let plans = Plans::new(partitions, memory_limit);
    let in_rounds = [Some(plans.checkpoints()), plans.multimodular(), plans.rolling_row()];
    let in_rounds = Cost::quickest_call(in_rounds.into_iter().flatten(), memory_limit);
    let best = Cost::choose(in_rounds.into_iter().chain([plans.power_sums()]), memory_limit);
    match best.0 {
        _ if !best.1.fits(memory_limit) => Cost::choose([best, table], memory_limit),
        Method::Checkpoints(_) if !is_thin => {
            plans.band().filter(|band| band.1.call < best.1.call).unwrap_or(best)
        }
        _ => best,
    }
}

pub(crate) fn whole_table(partitions: Partitions) -> (Method, Cost) {
    if partitions.log2_count() <= f64::from(u128::BITS) {
        return (Method::Table, native::cost(partitions));
    }
    (Method::Table, table::cost(partitions, None) + tail_cost(partitions))
}

/// Converting the items that follow once all blocks are open.
fn tail_cost(partitions: Partitions) -> Cost {
    Radix::cost(partitions.spare, partitions.spare as f64 * libm::log2(partitions.blocks as f64))
}

/// Each other method with its best parameters, and its cost with the tail. The cost may not fit.
pub(crate) struct Plans {
    partitions: Partitions,
    model: CostModel,
    tail: Cost,
    memory_limit: f64,
}

impl Plans {
    pub fn new(partitions: Partitions, memory_limit: f64) -> Self {
        let (model, tail) = (partitions.cost_model(), tail_cost(partitions));
        Self { partitions, model, tail, memory_limit }
    }

    pub fn power_sums(&self) -> (Method, Cost) {
        (Method::PowerSums, power_sums::cost(self.partitions) + self.tail)
    }

    pub fn checkpoints(&self) -> (Method, Cost) {
        let (spacing, cost) = self.model.spacing(self.tail, self.memory_limit);
        (Method::Checkpoints(spacing), cost)
    }

    pub fn multimodular(&self) -> Option<(Method, Cost)> {
        let left = self.memory_limit - self.tail.memory();
        let plans = multimodular::plans(self.partitions, &self.model, left)
            .map(|(plan, cost)| (Method::Multimodular(plan), cost + self.tail));
        Cost::quickest_call(plans, self.memory_limit)
    }

    pub fn rolling_row(&self) -> Option<(Method, Cost)> {
        (self.partitions.spare < self.partitions.blocks / MIN_BLOCKS_PER_SPARE)
            .then(|| (Method::RollingRow, self.model.rolling_cost() + self.tail))
    }

    pub fn band(&self) -> Option<(Method, Cost)> {
        let plans = band::plans(self.partitions, &self.model, self.tail, self.memory_limit)
            .map(|(plan, cost)| (Method::Band(plan), cost));
        Cost::quickest_call(plans, self.memory_limit)
    }
}
