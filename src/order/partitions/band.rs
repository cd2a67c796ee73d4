//! A band of the table around the typical path, and checkpoints for the segments of a path outside it.
//!
//! Checkpoints alone take three or four times as long as the whole table at the size where that stops
//! fitting. The band narrows as the size grows, so the time passes gradually from one to the other.

use std::f64::consts::SQRT_2;

use super::position::{Head, Partitions, Position};
use super::table::{self, Table};
use crate::error::Result;
use crate::number::Number;
use crate::order::triangle::{Checkpoints, CostModel, Segment, Spacing};
use crate::work::{Cost, Work};

/// The standard deviation of a random partition's open blocks from the typical path, in units of
/// the square root of `Partitions::saddle`. It starts at √½ and falls along the path.
const DEVIATION: f64 = 0.5;
/// Half-widths of the band, in standard deviations. Nearly all partitions stay within the largest,
/// and a band below the smallest serves too few steps to matter.
const MAX_MARGIN: f64 = 5.0;
const MIN_MARGIN: f64 = 0.25;
/// The shares of the memory limit that the checkpoints may take. If they could always take it all,
/// the band's width would drop to zero at the sizes where the closest checkpoints just fit.
const CHECKPOINT_SHARES: [f64; 3] = [1.0, 0.5, 0.3];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub spacing: Spacing,
    /// The open blocks that the band reaches on each side of the typical path.
    pub margin: usize,
}

/// The plans that fit, and what each takes for a random partition together with the `tail`.
pub(super) fn plans(
    partitions: Partitions,
    model: &CostModel,
    tail: Cost,
    memory_limit: f64,
) -> impl Iterator<Item = (Plan, Cost)> {
    let deviation = DEVIATION * libm::sqrt(partitions.saddle());
    let margin_beside = move |taken: Cost| {
        let margin = (memory_limit - taken.memory()) / (2.0 * table::column_bytes(partitions));
        let is_useful = margin >= (MIN_MARGIN * deviation).max(1.0);
        is_useful.then(|| margin.min(MAX_MARGIN * deviation) as usize)
    };
    CHECKPOINT_SHARES.into_iter().filter_map(move |share| {
        // The quick test first, since the cost of a band takes a pass over its rows.
        margin_beside(tail)?;
        let (spacing, rows) = model.spacing(tail, share * memory_limit);
        let margin = margin_beside(rows + table::cost(partitions, Some(0)))?;
        let table = table::cost(partitions, Some(margin));
        // The share of steps outside the band, by the normal distribution.
        let outside = libm::erfc(margin as f64 / deviation / SQRT_2);
        let call = outside * rows.call + (1.0 - outside) * (table.call + tail.call);
        let cost = Cost { call, ..rows + table };
        cost.fits(memory_limit).then_some((Plan { spacing, margin }, cost))
    })
}

pub(super) struct Band {
    partitions: Partitions,
    table: Table,
    rows: Checkpoints,
}

impl Band {
    pub fn new(
        partitions: Partitions,
        Plan { spacing, margin }: Plan,
        work: Work<'_>,
    ) -> Result<Self> {
        let rows = Checkpoints::new(partitions.triangle(), spacing, work)?;
        Ok(Self { partitions, table: Table::new(partitions, Some(margin), work)?, rows })
    }

    /// Runs `job` on the segment from `position` until the path is back in the band.
    fn outside<T>(&self, position: Position, job: impl FnOnce(Segment<'_>) -> T) -> T {
        let ends_at = &|position| self.table.holds(self.partitions.position(position));
        job(Segment { start: self.partitions.point(position), ends_at })
    }
}

impl Head for Band {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Position)> {
        let (mut total, mut position) = (Number::ZERO, self.partitions.start());
        while !self.partitions.is_tail(position) {
            let (weight, end) = if self.table.holds(position) {
                self.table.rank_from(position, blocks, work)?
            } else {
                let (weight, end) =
                    self.outside(position, |segment| self.rows.rank(segment, &blocks[1..], work))?;
                (weight, self.partitions.position(end))
            };
            (total, position) = (weight.plus(&total)?, end);
        }
        Ok((total, position))
    }

    fn unrank(
        &self,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        let (mut rest, mut position) = (rank, self.partitions.start());
        while !self.partitions.is_tail(position) {
            (rest, position) = if self.table.holds(position) {
                self.table.unrank_from(position, rest, blocks, work)?
            } else {
                let (rest, end) = self.outside(position, |segment| {
                    self.rows.unrank(segment, &rest, &mut blocks[1..], work)
                })?;
                (rest, self.partitions.position(end))
            };
        }
        Ok((rest, position))
    }
}
