//! A round: the steps of a path between two rows, and the paths next to it in the order.

use std::borrow::Cow;
use std::ops::Range;

use super::fill::Fill;
use super::{PackedRow, Point, Triangle};
use crate::error::Result;
use crate::number::digits;
use crate::work::{Work, memory};

/// Bits beyond those that keep a guess within one path of the answer. With them, about one random
/// guess in 2⁸ needs correcting.
const GUARD_BITS: usize = 8;

/// The steps from `start` to the row `end`.
#[derive(Clone, Copy)]
pub struct Round {
    pub triangle: Triangle,
    pub start: Point,
    pub end: usize,
}

impl Round {
    /// The steps from `start` to the next row that is a multiple of `stride`, or is the last.
    #[inline(always)]
    pub fn new(triangle: Triangle, start: Point, stride: usize) -> Self {
        Self { triangle, start, end: triangle.steps.min((start.row + 1).next_multiple_of(stride)) }
    }

    /// The joins of the points where the round can end.
    #[inline(always)]
    pub fn window(self) -> Range<usize> {
        self.triangle.reach(self.start, self.end)
    }

    #[inline(always)]
    pub(super) fn steps(self) -> Range<usize> {
        self.start.row..self.end
    }

    /// The point where the round ends. Here and below, `choices` are those of the whole path.
    #[inline(always)]
    pub fn follow(self, choices: &[u32]) -> Point {
        choices[self.steps()]
            .iter()
            .fold(self.start, |point, &choice| self.triangle.after(point, choice))
    }

    pub(super) fn log2_paths(self) -> usize {
        let joins = self.window().end - 1 - self.start.joins;
        self.triangle.log2_paths(self.steps().len(), joins, self.end) as usize + 1
    }

    /// The bits to keep of the window's least entry, if each entry is then off by less than 1.
    /// Every path adds that error once, and the sum must stay below any one path's entry.
    pub fn precision(self) -> usize {
        self.log2_paths() + GUARD_BITS
    }

    /// Moves the round's choices to those of the next path or the one before, if there is one.
    fn step(self, choices: &mut [u32], is_forward: bool) -> bool {
        let extremes = |point: Point| {
            let all = self.triangle.choices(point);
            if is_forward { (all.start, all.end - 1) } else { (all.end - 1, all.start) }
        };
        let (mut point, mut last_free) = (self.start, None);
        for &choice in &choices[self.steps()] {
            if choice != extremes(point).1 {
                last_free = Some(point);
            }
            point = self.triangle.after(point, choice);
        }
        let Some(mut point) = last_free else { return false };
        choices[point.row] =
            if is_forward { choices[point.row] + 1 } else { choices[point.row] - 1 };
        while point.row + 1 < self.end {
            point = self.triangle.after(point, choices[point.row]);
            choices[point.row] = extremes(point).0;
        }
        true
    }

    /// Moves a guess of this `weight` to the path that `rest` falls in, or else to the last, and
    /// takes that path's weight from `rest`. `entry` gives the window. Returns the point reached.
    pub fn correct<'a>(
        self,
        choices: &mut [u32],
        weight: &mut [u32],
        rest: &mut [u32],
        entry: impl Fn(usize) -> Result<Cow<'a, [u32]>>,
    ) -> Result<Point> {
        while digits::compare(weight, rest).is_gt() && self.step(choices, false) {
            digits::subtract_multiple(weight, 1, &entry(self.follow(choices).joins)?);
        }
        digits::subtract_multiple(rest, 1, weight);
        loop {
            let end = self.follow(choices);
            let ways = entry(end.joins)?;
            if digits::compare(rest, &ways).is_lt() || !self.step(choices, true) {
                return Ok(end);
            }
            digits::subtract_multiple(rest, 1, &ways);
        }
    }

    /// The rows `stride`, 2·`stride`, ... steps into the round, from the last to the first, short
    /// of its end. `entry` gives the window.
    pub fn rows<'a>(
        self,
        stride: usize,
        entry: impl Fn(usize) -> &'a [u32],
        work: Work<'_>,
    ) -> Result<Vec<PackedRow>> {
        let numbers = self.steps().step_by(stride).skip(1).rev();
        let mut rows = memory::with_capacity(numbers.len())?;
        let mut fill = Fill::new(self.triangle, (self.start, self.end), entry, work)?;
        for row in numbers {
            fill.rise_to(row, work)?;
            rows.push(fill.to_row(work)?);
        }
        Ok(rows)
    }
}
