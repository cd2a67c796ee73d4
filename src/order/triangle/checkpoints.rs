//! Ranking whole paths from checkpoints: evenly spaced rows of the triangle, which are computed
//! once and stored.

use super::fill::Fill;
use super::rolling::RollingRow;
use super::{PackedRow, Point, Round, RoundRanker, Spacing, Triangle};
use crate::error::Result;
use crate::number::{Number, digits};
use crate::work::Work;

/// The number of all paths, from a fill that keeps no row.
pub fn count(triangle: Triangle, work: Work<'_>) -> Result<Number> {
    let mut fill = Fill::new(triangle, (Point::APEX, triangle.steps), |_| &[1], work)?;
    fill.rise_to(0, work)?;
    digits::to_number(fill.to_row(work)?.entry(0))
}

/// The steps of a path from `start` to a point that is settled, or where it `ends_at` a checkpoint.
#[derive(Clone, Copy)]
pub struct Segment<'a> {
    pub start: Point,
    pub ends_at: &'a dyn Fn(Point) -> bool,
}

impl Segment<'_> {
    pub const ALL: Self = Self { start: Point::APEX, ends_at: &|_| false };
}

pub struct Checkpoints {
    triangle: Triangle,
    spacing: Spacing,
    /// The rows at multiples of the stride, from the last to the first, and the triangle's last.
    /// `None` where a rolling row takes their place.
    rows: Option<(Vec<PackedRow>, PackedRow)>,
}

impl Checkpoints {
    pub fn new(triangle: Triangle, spacing: Spacing, work: Work<'_>) -> Result<Self> {
        let whole = Round { triangle, start: Point::APEX, end: triangle.steps };
        let rows = whole.rows(spacing.stride, |_| &[1], work)?;
        Ok(Self { triangle, spacing, rows: Some((rows, PackedRow::ones(whole.window())?)) })
    }

    /// Stores nothing, and uses a rolling row. This is only for partitions and `Segment::ALL`.
    pub fn rolling(triangle: Triangle) -> Self {
        Self { triangle, spacing: Spacing::FOR_ROLLING, rows: None }
    }

    /// The weight of the steps of `segment`, and the point where it ends.
    pub fn rank(
        &self,
        segment: Segment<'_>,
        choices: &[u32],
        work: Work<'_>,
    ) -> Result<(Number, Point)> {
        let (mut ranker, mut total) = (RoundRanker::new(self.spacing.max_parts), Vec::new());
        let point = self.walk(segment, work, |round, row| {
            ranker.weigh(round, row, choices, &mut total, work)?;
            Ok(round.follow(choices))
        })?;
        Ok((digits::to_number(&total)?, point))
    }

    /// Writes the steps of `segment`. Returns the rest of the rank, and the point where it ends.
    pub fn unrank(
        &self,
        segment: Segment<'_>,
        rank: &Number,
        choices: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Point)> {
        let (mut ranker, mut rest) =
            (RoundRanker::new(self.spacing.max_parts), digits::of_number(rank)?);
        let point = self.walk(segment, work, |round, row| {
            ranker.unrank(round, row, &mut rest, choices, work)
        })?;
        Ok((digits::to_number(&rest)?, point))
    }

    /// Runs rounds, each of which returns the point that it reached.
    fn walk(
        &self,
        Segment { mut start, ends_at }: Segment<'_>,
        work: Work<'_>,
        mut run: impl FnMut(Round, &PackedRow) -> Result<Point>,
    ) -> Result<Point> {
        let (triangle, stride) = (self.triangle, self.spacing.stride);
        let round_from = |start| Round::new(triangle, start, stride);
        let Some((rows, last)) = &self.rows else {
            debug_assert_eq!(start, Point::APEX);
            let mut row = RollingRow::new(triangle, work)?;
            while !triangle.is_settled(start) {
                start = run(round_from(start), row.window(round_from(start), work)?)?;
            }
            return Ok(start);
        };
        let mut rows = rows.iter().rev().chain([last]).skip(start.row / stride).peekable();
        while let Some(row) = rows.next().filter(|_| !triangle.is_settled(start) && !ends_at(start))
        {
            let round = round_from(start);
            rows.peek().inspect(|next| next.prefetch_ends(start.joins));
            row.prefetch(round.window());
            start = run(round, row)?;
        }
        Ok(start)
    }
}
