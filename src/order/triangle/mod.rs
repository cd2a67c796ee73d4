//! Ranking the paths through a triangle of counts, of which only some rows are stored.
//!
//! Set partitions and phylogenies are both built in steps. Each step either *joins* something that
//! is there (a block, an inner vertex) or *opens* a new one, in a number of ways that depends only
//! on the steps taken and how many of them joined. So an object is a lattice path, and the ways to
//! finish from a point obey
//!
//! ```text
//! W(last row, joins) = 1
//! W(row, joins) = opening · W(row + 1, joins) + joining · W(row + 1, joins + 1)
//! ```
//!
//! The plain method keeps all of W. To rank, it adds W at the point that each earlier choice leads
//! to; to unrank, it subtracts those while they fit. The table grows as the cube of the steps.
//!
//! Here a path is cut into *rounds*, each of which needs only a *window* of the row where it ends.
//! `ranker` ranks and unranks one round, with `short` for the shortest and `dot` for the long products.
//! `fill` computes rows, `checkpoints` stores some, and `cost` spaces those. Where hardly two rows fit,
//! `rolling` moves a single one along with the path.

mod checkpoints;
mod cost;
pub(crate) mod dot;
mod fill;
mod ranker;
mod rolling;
mod round;
mod row;
mod short;

use std::ops::Range;

pub(crate) use checkpoints::{Checkpoints, Segment, count};
pub(crate) use cost::{CostModel, MEAN_COEFFICIENT, MEAN_ENTRY, Spacing};
pub(crate) use ranker::RoundRanker;
pub(crate) use round::Round;
pub(crate) use row::{BLOCK, PackedRow};

use crate::number::carry_save::Width;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    recurrence: Recurrence,
    steps: usize,
    max_joins: usize,
    max_opens: usize,
    /// Whether rows are made for `rolling`, which needs them to extend to `max_joins`.
    is_for_rolling: bool,
}

#[derive(Clone, Copy, Debug)]
enum Recurrence {
    /// An item joins any of the open blocks, or else opens the next.
    Partitions,
    /// A leaf opens an inner vertex above any vertex, or else joins any inner vertex.
    Insertions,
}

/// Where a path is after `row` steps, of which so many were `joins`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub row: usize,
    pub joins: usize,
}

impl Point {
    pub const APEX: Self = Self { row: 0, joins: 0 };

    #[inline(always)]
    pub fn opens(self) -> usize {
        self.row - self.joins
    }
}

/// The choices that lead from one point `to` another.
pub(crate) struct Branch {
    pub choices: Range<u32>,
    pub to: Point,
}

impl Branch {
    /// How many of these choices come before `choice`.
    #[inline(always)]
    pub fn before(&self, choice: u32) -> u32 {
        choice.min(self.choices.end).saturating_sub(self.choices.start)
    }
}

impl Triangle {
    /// The steps are the items after the first, and a choice is a block.
    pub fn of_partitions(blocks: usize, spare: usize) -> Self {
        let max_opens = blocks - 1;
        Self {
            recurrence: Recurrence::Partitions,
            steps: spare + max_opens,
            max_joins: spare,
            max_opens,
            is_for_rolling: false,
        }
    }

    /// The steps are the leaves after the first.
    pub fn of_insertions(leaves: usize) -> Self {
        let steps = leaves - 1;
        Self {
            recurrence: Recurrence::Insertions,
            steps,
            max_joins: steps,
            max_opens: steps,
            is_for_rolling: false,
        }
    }

    #[inline(always)]
    pub fn steps(self) -> usize {
        self.steps
    }

    /// The ways to open from a point in `row`.
    #[inline(always)]
    fn opening(self, row: usize, joins: usize) -> u32 {
        match self.recurrence {
            Recurrence::Partitions => 1,
            Recurrence::Insertions => (2 * row + 1 - joins) as u32,
        }
    }

    /// The ways to join from a point in `row`.
    #[inline(always)]
    fn joining(self, row: usize, joins: usize) -> u32 {
        match self.recurrence {
            Recurrence::Partitions => (row + 1).saturating_sub(joins) as u32,
            Recurrence::Insertions => (row - joins) as u32,
        }
    }

    /// The two branches from `point`, in the order of their choices. One may have none.
    #[inline(always)]
    pub fn branches(self, point: Point) -> [Branch; 2] {
        let Point { row, joins } = point;
        let (opening, joining) = (self.opening(row, joins), self.joining(row, joins));
        let (opened, joined) =
            (Point { row: row + 1, joins }, Point { row: row + 1, joins: joins + 1 });
        match self.recurrence {
            Recurrence::Partitions => {
                let first = if joins < self.max_joins { 0 } else { joining };
                let end = joining + u32::from(point.opens() < self.max_opens);
                [
                    Branch { choices: first..joining, to: joined },
                    Branch { choices: joining..end, to: opened },
                ]
            }
            Recurrence::Insertions => [
                Branch { choices: 0..opening, to: opened },
                Branch { choices: opening..opening + joining, to: joined },
            ],
        }
    }

    #[inline(always)]
    fn choices(self, point: Point) -> Range<u32> {
        let [first, second] = self.branches(point);
        first.choices.start..second.choices.end
    }

    /// The point that `choice` leads to.
    #[inline(always)]
    pub fn after(self, point: Point, choice: u32) -> Point {
        let [first, second] = self.branches(point);
        std::hint::select_unpredictable(choice < first.choices.end, first.to, second.to)
    }

    /// Whether the steps from `point` on, if any, all join or all open.
    #[inline(always)]
    pub fn is_settled(self, point: Point) -> bool {
        point.row == self.steps || point.joins == self.max_joins || point.opens() == self.max_opens
    }

    /// The joins of the points in `row` that paths from `start` can reach.
    #[inline(always)]
    pub fn reach(self, start: Point, row: usize) -> Range<usize> {
        let least = start.joins.max(row.saturating_sub(self.max_opens));
        least..self.max_joins.min(row - start.opens()) + 1
    }

    /// The joins of the points in `row` that a fill from `start` makes.
    #[inline(always)]
    fn filled(self, start: Point, row: usize) -> Range<usize> {
        let reach = self.reach(start, row);
        if self.is_for_rolling { reach.start..self.max_joins + 1 } else { reach }
    }

    /// The most points in any row.
    fn widest(self) -> usize {
        self.max_joins.min(self.max_opens) + 1
    }

    /// The most ways to open and to join from a point in `row` or above.
    fn max_ways(self, row: usize) -> (u32, u32) {
        (self.opening(row, 0), self.joining(row.min(self.max_opens), 0))
    }

    fn width(self) -> Width {
        let (opening, joining) = self.max_ways(self.steps);
        Width::for_factors(((opening + joining) as usize) << u8::from(self.is_for_rolling))
    }

    /// An upper bound on log₂ of the number of paths of so many `steps` that end in `row`, with at
    /// most so many `joins`.
    fn log2_paths(self, steps: usize, joins: usize, row: usize) -> f64 {
        let (opening, joining) = self.max_ways(row);
        let (opening, joining, length) = (f64::from(opening), f64::from(joining), steps as f64);
        if joins >= steps {
            return length * libm::log2(opening + joining);
        }
        // For any x ≤ 1, the paths with at most `joins` number at most (opening + joining·x)^steps
        // / x^joins.
        let joins = joins as f64;
        let x = (opening * joins.max(1.0) / (joining * (length - joins))).min(1.0);
        length * libm::log2(opening + joining * x) - joins * libm::log2(x)
    }
}
