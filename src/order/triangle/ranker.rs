//! Ranking and unranking the steps of one round from a window of the row where it ends.
//!
//! **Ranking.** The round's *weight* is the number of whole paths that leave ours during the round
//! by an earlier choice. Count them as far as each point of the window: those *coefficients* are
//! far shorter than the entries, and the weight is the dot product of the two.
//!
//! **Unranking.** A window with its low digits cut off is the last row of a small triangle of its
//! own, in which the rank's leading digits are unranked exactly, by shorter rounds. That gives a
//! guess. Its exact weight then shows whether the rank lies before it or beyond it, and if so the
//! guess moves to its neighbour until it fits. So the result depends on no error bound. The
//! number of digits kept only ensures that one move is enough.

use super::dot::Dot;
use super::fill::REGROUPING;
use super::round::Round;
use super::short::{LANES, READING, SHORT_ROUND, Short};
use super::{PackedRow, Point};
use crate::error::Result;
use crate::number::carry_save::CarrySave;
use crate::number::digits;
use crate::vector::{Simd, vectorized};
use crate::work::{Work, memory, rates};

/// The parts into which a long round is cut, if memory allows. More would spend on packing
/// rows what they save on filling them.
pub const PARTS: usize = 6;

/// The steps in each part of a round of so many `steps` and with a window so `wide`. A round that
/// is much longer than wide saves whole fills by having more parts, up to `max_parts`.
pub fn part_length(steps: usize, wide: usize, max_parts: usize) -> usize {
    let parts = (2 * steps / wide).max(PARTS).min(max_parts);
    steps.div_ceil(parts).max(LANES - 1)
}

/// The memory that the rounds of one call share.
#[derive(Default)]
pub struct RoundRanker {
    max_parts: usize,
    counts: Vec<CarrySave>,
    coefficients: PackedRow,
    dot: Dot,
    weight: Vec<u32>,
    short: Short,
}

impl RoundRanker {
    pub fn new(max_parts: usize) -> Self {
        Self { max_parts, ..Self::default() }
    }

    /// For each point of the window, the paths to it that come before `choices`.
    pub fn coefficients(
        &mut self,
        round: Round,
        choices: &[u32],
        work: Work<'_>,
    ) -> Result<&PackedRow> {
        if round.steps().len() <= SHORT_ROUND {
            self.short.coefficients(round, choices, &mut self.coefficients)?;
            return Ok(&self.coefficients);
        }
        let window = round.window();
        let length = window.end - round.start.joins;
        memory::pad(&mut self.counts, length)?;
        let counts = &mut self.counts[..length];
        counts.iter_mut().for_each(CarrySave::clear);
        vectorized!(simd => count_earlier(simd, round, choices, counts, work))?;
        let (counts, width) = (&counts[window.start - round.start.joins..], round.triangle.width());
        self.coefficients.pack(window.start, counts, width, |length| {
            work.spend(rates::time(length, REGROUPING))
        })?;
        Ok(&self.coefficients)
    }

    /// Adds the round's weight to `total`. `row` holds its window.
    pub fn weigh(
        &mut self,
        round: Round,
        row: &PackedRow,
        choices: &[u32],
        total: &mut Vec<u32>,
        work: Work<'_>,
    ) -> Result<()> {
        self.coefficients(round, choices, work)?;
        self.dot.add_to(total, &self.coefficients, row, work)
    }

    /// Writes the round's choices and takes their weight from `rest`. Returns the point reached.
    pub fn unrank(
        &mut self,
        round: Round,
        row: &PackedRow,
        rest: &mut Vec<u32>,
        choices: &mut [u32],
        work: Work<'_>,
    ) -> Result<Point> {
        let least = round.window().map(|joins| digits::bit_length(row.entry(joins))).min();
        let dropped = least.unwrap_or(0).saturating_sub(round.precision()) / digits::BITS as usize;
        self.unrank_leading(round, (row, dropped), rest, choices, work)?;
        if dropped == 0 {
            return Ok(round.follow(choices));
        }
        let mut weight = std::mem::take(&mut self.weight);
        weight.clear();
        self.weigh(round, row, choices, &mut weight, work)?;
        let end = round.correct(choices, &mut weight, rest, |joins| Ok(row.entry(joins).into()));
        rest.truncate(digits::trimmed(rest).len());
        self.weight = weight;
        end
    }

    /// Writes the choices that `row` and `rest` give without their lowest `dropped` digits. Only if
    /// none are dropped is the weight taken from `rest`.
    ///
    /// This calls itself through `unrank` for rounds at most half as long, so at most 27 deep.
    pub fn unrank_leading(
        &mut self,
        round: Round,
        (row, dropped): (&PackedRow, usize),
        rest: &mut Vec<u32>,
        choices: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        debug_assert!(
            row.joins().start <= round.window().start && round.window().end <= row.joins().end
        );
        if round.steps().len() <= SHORT_ROUND {
            self.short.unrank(round, (row, dropped), rest, choices)?;
            return work.spend(rates::time(round.steps().len(), READING));
        }
        if dropped > 0 {
            let mut leading = memory::collected(digits::leading(rest, dropped).iter().copied())?;
            let row = row.leading(round.window(), dropped)?;
            return self.unrank_leading(round, (&row, 0), &mut leading, choices, work);
        }
        let stride = part_length(round.steps().len(), round.window().len(), self.max_parts);
        let mut rows = round.rows(stride, |joins| row.entry(joins), work)?;
        let mut start = round.start;
        while let Some(row) = rows.pop() {
            let part = Round { start, end: start.row + stride, ..round };
            start = self.unrank(part, &row, rest, choices, work)?;
        }
        self.unrank(Round { start, ..round }, row, rest, choices, work).map(drop)
    }
}

/// Pushes the numbers of earlier paths down from row to row. Count k is that of k joins in the
/// round.
#[inline(always)]
fn count_earlier(
    simd: impl Simd,
    round: Round,
    choices: &[u32],
    counts: &mut [CarrySave],
    work: Work<'_>,
) -> Result<()> {
    let Round { triangle, start, .. } = round;
    let (width, zero, mut point) = (triangle.width(), CarrySave::default(), start);
    for (row, &choice) in round.steps().zip(&choices[start.row..]) {
        let (reach, mut time) = (triangle.reach(start, row + 1), 0);
        for joins in reach.clone().rev() {
            let (fewer, own) = counts.split_at_mut(joins - start.joins);
            let joined =
                fewer.last().map_or((0, &zero), |count| (triangle.joining(row, joins - 1), count));
            own[0].combine(simd, triangle.opening(row, joins), joined, width)?;
            time += own[0].time();
        }
        if reach.start > start.joins {
            counts[reach.start - start.joins - 1] = CarrySave::default();
        }
        for branch in triangle.branches(point) {
            if let Some(count) = counts.get_mut(branch.to.joins - start.joins) {
                count.add_small(branch.before(choice))?;
            }
        }
        point = triangle.after(point, choice);
        work.spend(time)?;
    }
    Ok(())
}
