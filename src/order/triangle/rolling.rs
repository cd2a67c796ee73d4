//! One row of the partitions' triangle, which each call fills and then moves down along its path.
//!
//! There is one way to open, so the recurrence can be solved for the next row, from the most joins
//! to the fewest:
//!
//! ```text
//! W(row + 1, joins) = W(row, joins) - joining · W(row + 1, joins + 1)
//! ```
//!
//! That takes a fill and a half for each call, but no memory beyond the row.

use super::fill::Fill;
use super::{PackedRow, Point, Round, Triangle};
use crate::error::Result;
use crate::number::carry_save::CarrySave;
use crate::vector::vectorized;
use crate::work::Work;

pub struct RollingRow {
    triangle: Triangle,
    row: usize,
    /// One for each number of joins from 0.
    entries: Vec<CarrySave>,
    window: PackedRow,
}

impl RollingRow {
    /// The top row. With no way to join from a point that has more joins than steps, it extends
    /// beyond the apex.
    pub fn new(triangle: Triangle, work: Work<'_>) -> Result<Self> {
        let triangle = Triangle { is_for_rolling: true, ..triangle };
        let mut fill = Fill::new(triangle, (Point::APEX, triangle.steps), |_| &[1], work)?;
        fill.rise_to(0, work)?;
        Ok(Self { triangle, row: 0, entries: fill.into_entries(), window: PackedRow::default() })
    }

    /// Moves to the end of `round`, which starts in this row, and returns its window.
    pub fn window(&mut self, round: Round, work: Work<'_>) -> Result<&PackedRow> {
        debug_assert_eq!(round.start.row, self.row);
        let (triangle, width) = (self.triangle, self.triangle.width());
        let (rows, least) = (self.row..round.end, round.start.joins);
        // Each row follows one entry behind the last, so that all pass while those are in the cache.
        for passed in 0..triangle.max_joins - least + rows.len() {
            let time = vectorized!(simd => {
                let mut time = 0;
                for (behind, row) in rows.clone().enumerate() {
                    let joins = (triangle.max_joins + behind).wrapping_sub(passed + 1);
                    let first = triangle.reach(round.start, row + 1).start;
                    if (first..triangle.max_joins).contains(&joins) {
                        let (own, next) = self.entries[joins..].split_at_mut(1);
                        own[0].subtract(simd, triangle.joining(row, joins), &next[0], width)?;
                        time += own[0].time();
                    }
                }
                Result::<_>::Ok(time)
            })?;
            work.spend(time)?;
        }
        self.row = round.end;
        let window = &mut self.entries[round.window()];
        window.iter_mut().for_each(|entry| entry.normalize(width));
        self.window.pack(round.window().start, window, width, |length| work.spend(length))?;
        Ok(&self.window)
    }
}
