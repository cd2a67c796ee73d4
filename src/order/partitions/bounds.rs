//! Saddle-point bounds on the size of the entries of H, and the path of a typical partition.

use std::f64::consts::LOG2_E;

use super::position::{Partitions, Position};
use crate::order::triangle::{CostModel, Point};

/// The bounds here, `Partitions::log2_count` among them, are too high by fewer bits than this.
pub(crate) const PARTITION_SLACK: f64 = 32.0;

impl Partitions {
    /// The saddle point: the y for which j / (y - j) items join on average while j blocks are open.
    pub(super) fn saddle(self) -> f64 {
        libm::exp2(self.bound_near(self.spare, 1).slope)
    }

    /// The blocks that a typical partition has open, from the spare items that it has left.
    pub(super) fn typical_path(self) -> impl Fn(usize) -> usize {
        let y = self.saddle();
        let joined = move |open: f64| -y * libm::log1p(-open / y) - open;
        move |spare| {
            let (mut low, mut high) = (1, self.blocks);
            while low < high {
                let middle = low.midpoint(high);
                if joined(middle as f64) < self.spare.saturating_sub(spare) as f64 {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            low
        }
    }

    /// An upper bound on log₂ of the ways to finish from a point of the triangle.
    pub(super) fn log2_ways_from(self, point: Point) -> f64 {
        let Position { spare, open } = self.position(point);
        self.log2_ways(spare, open)
    }

    pub(super) fn cost_model(self) -> CostModel {
        CostModel::new(self.triangle(), |point| self.log2_ways_from(point))
    }

    pub fn log2_count(self) -> f64 {
        if self.is_single() { 0.0 } else { self.log2_ways(self.spare, 1) }
    }

    /// An upper bound on log₂ H(spare, open).
    pub(super) fn log2_ways(self, spare: usize, open: usize) -> f64 {
        self.bound_near(spare, open).at(spare)
    }

    /// The mean of `log2_ways` along a column, or a little more.
    pub(super) fn mean_log2_ways(self, open: usize) -> f64 {
        // The bound is concave, so the midpoint rule errs upward.
        const SAMPLES: usize = 4;
        let sample =
            |i: usize| self.log2_ways((self.spare * (2 * i + 1)).div_ceil(2 * SAMPLES), open);
        (0..SAMPLES).map(sample).sum::<f64>() / SAMPLES as f64
    }

    /// The limbs that suffice for H(0, open), H(1, open), ..., never decreasing.
    pub(super) fn limbs_along(self, open: usize) -> impl Iterator<Item = usize> {
        let (mut bound, mut renew_at, mut limbs) = (self.bound_near(1, open), 2, 1);
        (0..=self.spare).map(move |spare| {
            if spare == renew_at {
                renew_at += 1 + 2 * spare.isqrt();
                bound = self.bound_near(spare.midpoint(renew_at), open);
            }
            limbs = limbs.max(bound.at(spare) as usize / 64 + 1);
            limbs
        })
    }

    /// A column's generating function is 1 / Π (1 - i·x) over i = open..K. Each of its terms is at
    /// most the whole, so H(e, open) ≤ yᵉ / Π (1 - i / y) for any y > K. This finds a good y for one e.
    fn bound_near(self, spare: usize, open: usize) -> Bound {
        // The last factor is kept apart. The others' logarithms are convex, so an integral from
        // `from` to `to` bounds their sum.
        let last = self.blocks as f64;
        let (from, to) = (open as f64 - 0.5, last - 0.5);
        // Bisect for the logarithm of y - K. Any y gives a valid bound.
        let (mut low, mut high) = (-20.0, 40.0);
        for _ in 0..22 {
            let middle = (low + high) / 2.0;
            let gap = libm::exp(middle);
            let others = (last + gap) * libm::log1p((to - from) / (gap + 0.5)) - (to - from);
            *(if last / gap + others > spare as f64 { &mut low } else { &mut high }) = middle;
        }
        let gap = libm::exp(high);
        let y = last + gap;
        let integral = |end: f64| end + (y - end) * libm::log1p(-end / y);
        let intercept = libm::log1p(last / gap) + integral(to) - integral(from);
        /// More bits than the rounding of these logarithms can lose.
        const ROUNDING: f64 = 0.01;
        Bound { intercept: intercept * LOG2_E + ROUNDING, slope: libm::log2(y) }
    }
}

#[derive(Clone, Copy)]
struct Bound {
    intercept: f64,
    slope: f64,
}

impl Bound {
    fn at(self, spare: usize) -> f64 {
        self.intercept + self.slope * spare as f64
    }
}
