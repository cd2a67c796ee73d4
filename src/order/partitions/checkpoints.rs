//! Ranking from a few lines of the table, when the whole does not fit.
//!
//! Either every so-manyth line is kept, or, when not even that fits, each call fills a single line
//! and walks it along with the partition.

use super::line::{self, Line};
use super::round::{self, Round};
use super::{Head, Place, Shape};
use crate::error::Result;
use crate::number::Number;
use crate::work::{Cost, Work, memory};

pub(super) struct Checkpoints {
    shape: Shape,
    stride: usize,
    /// The lines at columns 1, 1 + stride, ..., or none.
    kept: Vec<Line>,
}

fn kept_columns(
    shape: Shape,
    stride: usize,
) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
    (1..shape.blocks).step_by(stride)
}

pub(super) fn kept_cost(shape: Shape, stride: usize) -> Cost {
    // Lines shrink to the right, so each sample stands for itself and those after it.
    const SAMPLES: usize = 8;
    let lines = kept_columns(shape, stride).len();
    let each = lines.div_ceil(SAMPLES);
    let sample =
        |first: usize| each.min(lines - first) as f64 * line::bytes(shape, 1 + first * stride);
    let table: f64 = (0..lines).step_by(each).map(sample).sum();
    let rounds = round::cost(shape, stride);
    Cost {
        tables: table,
        scratch: rounds.scratch.max(line::band_bytes(shape, stride)),
        setup: line::fill_time(shape) + table + 20_000.0 * lines as f64,
        call: rounds.call,
    }
}

pub(super) fn one_line_cost(shape: Shape, stride: usize) -> Cost {
    let rounds = round::cost(shape, stride);
    Cost {
        tables: 0.0,
        scratch: line::bytes(shape, 1) + rounds.scratch.max(line::band_bytes(shape, shape.blocks)),
        setup: 0.0,
        call: 1.8 * line::fill_time(shape) + rounds.call,
    }
}

impl Checkpoints {
    pub fn kept(shape: Shape, stride: usize, work: Work<'_>) -> Result<Self> {
        let columns = kept_columns(shape, stride);
        let mut kept = memory::with_capacity(columns.len())?;
        for open in columns.rev() {
            kept.push(Line::filled(shape, open, kept.last(), work)?);
        }
        kept.reverse();
        Ok(Self { shape, stride, kept })
    }

    pub fn one_line(shape: Shape, stride: usize) -> Self {
        Self { shape, stride, kept: Vec::new() }
    }

    /// Runs rounds, each of which returns the place that it reached, up to the tail.
    fn rounds(
        &self,
        work: Work<'_>,
        mut run: impl FnMut(Round<'_>) -> Result<Place>,
    ) -> Result<Place> {
        let mut own =
            self.kept.is_empty().then(|| Line::filled(self.shape, 1, None, work)).transpose()?;
        let mut place = self.shape.start();
        while !self.shape.is_tail(place) {
            let index = (place.open - 1) / self.stride;
            let line = match &mut own {
                Some(line) => {
                    line.walk_to(1 + index * self.stride, place.spare, work).map(|()| &*line)?
                }
                None => &self.kept[index],
            };
            place = run(Round::new(self.shape, line, self.stride, place))?;
        }
        Ok(place)
    }
}

impl Head for Checkpoints {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Place)> {
        let mut rank = Number::ZERO;
        let place = self.rounds(work, |round| {
            let (weight, end) = round.rank(blocks, work)?;
            rank += &weight;
            Ok(end)
        })?;
        Ok((rank, place))
    }

    fn unrank(
        &self,
        mut rest: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Place)> {
        let place = self.rounds(work, |round| round.unrank(&mut rest, blocks, work))?;
        Ok((rest, place))
    }
}
