//! Filling the triangle upward in place: each entry becomes opening · itself + joining · the next.
//!
//! A row does not fit the cache, so the loop is tiled with time skewing: a *tile* of entries goes through
//! a *sweep* of several rows at once. The tile slides back one entry with each row, which keeps it behind
//! the entries that it depends on. Threads take pieces of the row, each with a copy of as many entries
//! beyond its end as the sweep has rows.

use std::ops::Range;

use super::{PackedRow, Point, Triangle};
use crate::error::Result;
use crate::number::carry_save::CarrySave;
use crate::number::digits;
use crate::vector::{Simd, vectorized};
use crate::work::{Work, memory, rates, threads};

/// A tile stays in a core's first-level cache, and all that a sweep slides over in the second.
const TILE_BYTES: usize = 20 << 10;
const SWEEP_BYTES: usize = 320 << 10;
/// Sweeps of fewer rows would wait for memory, and longer ones gain nothing.
const SWEEP_ROWS: Range<usize> = 8..64;
/// A thread's piece has at least this many times the entries that it copies.
pub const MIN_PIECE: usize = 8;
/// The nanoseconds of a sweep from which starting threads pays.
const MIN_FOR_THREADS: usize = 500_000;
/// The nanoseconds that `digits::regroup` takes for each digit: a shift in and a shift out.
pub const REGROUPING: f64 = 2.0 * rates::LIMB_SUM;

/// The entries of one row that paths from `start` can reach.
pub struct Fill {
    triangle: Triangle,
    start: Point,
    row: usize,
    entries: Vec<CarrySave>,
}

impl Fill {
    /// The entries of `row`, where `entry` gives the digits for each number of joins.
    pub fn new<'a>(
        triangle: Triangle,
        (start, row): (Point, usize),
        entry: impl Fn(usize) -> &'a [u32],
        work: Work<'_>,
    ) -> Result<Self> {
        let (reach, width) = (triangle.filled(start, row), triangle.width());
        let mut entries = memory::with_capacity(reach.len())?;
        for source in reach.map(entry).map(digits::trimmed) {
            entries.push(CarrySave::from_digits(source, width)?);
            work.spend(rates::time(source.len(), REGROUPING))?;
        }
        Ok(Self { triangle, start, row, entries })
    }

    pub fn to_row(&self, work: Work<'_>) -> Result<PackedRow> {
        let (mut row, first) =
            (PackedRow::default(), self.triangle.filled(self.start, self.row).start);
        let spend = |length| work.spend(rates::time(length, REGROUPING + 4.0 * rates::FRESH_BYTE));
        row.pack(first, &self.entries, self.triangle.width(), spend)?;
        Ok(row)
    }

    pub(super) fn into_entries(self) -> Vec<CarrySave> {
        self.entries
    }

    pub fn rise_to(&mut self, row: usize, work: Work<'_>) -> Result<()> {
        while self.row > row {
            let middle = &self.entries[self.entries.len() / 2];
            let (bytes, time) = (middle.bytes().max(1), middle.time());
            let max_rows = (SWEEP_BYTES / bytes).clamp(SWEEP_ROWS.start, SWEEP_ROWS.end);
            let height = (self.row - row).div_ceil((self.row - row).div_ceil(max_rows));
            let top = self.row - height;
            let (old, new) =
                (self.triangle.filled(self.start, self.row), self.triangle.filled(self.start, top));
            let added = old.start - new.start;
            if self.entries.capacity() < old.len() + added {
                memory::reserve(&mut self.entries, old.len() + old.len() / 8 + SWEEP_ROWS.end)?;
            }
            self.entries.resize_with(old.len() + added, CarrySave::default);
            self.entries.rotate_right(added);

            let tile = (TILE_BYTES / bytes).max(2);
            let sweep =
                Sweep { triangle: self.triangle, start: self.start, rows: top..self.row, tile };
            // Several pieces for each thread, since entries grow along the row.
            let pieces = (self.entries.len() / (MIN_PIECE * height)).min(4 * work.threads);
            if work.threads > 1 && pieces > 1 && old.len() * height >= MIN_FOR_THREADS / time {
                sweep.pass_in_pieces(new.start, &mut self.entries, pieces, work)?;
            } else {
                sweep.pass(new.start, &mut self.entries, work)?;
            }
            self.entries.truncate(new.len());
            self.row = top;
        }
        Ok(())
    }
}

struct Sweep {
    triangle: Triangle,
    start: Point,
    /// The rows to make, from the last to the first.
    rows: Range<usize>,
    tile: usize,
}

impl Sweep {
    /// Moves `entries`, the first of which is that of `first` joins, through the sweep. If the row
    /// goes on beyond them, then the last of them come out wrong, one for each row.
    fn pass(&self, first: usize, entries: &mut [CarrySave], work: Work<'_>) -> Result<()> {
        for front in (0..entries.len() + self.rows.len()).step_by(self.tile) {
            work.spend(vectorized!(simd => self.pass_tile(simd, first, entries, front))?)?;
        }
        Ok(())
    }

    /// Moves the tile that starts at index `front`. Returns the nanoseconds that this took.
    #[inline(always)]
    fn pass_tile(
        &self,
        simd: impl Simd,
        first: usize,
        entries: &mut [CarrySave],
        front: usize,
    ) -> Result<usize> {
        let (triangle, width, zero) = (self.triangle, self.triangle.width(), CarrySave::default());
        let mut time = 0;
        for (slid, row) in self.rows.clone().rev().enumerate() {
            let reach = triangle.filled(self.start, row);
            let from = (first + front).saturating_sub(slid).max(first).max(reach.start);
            let to = (first + front + self.tile)
                .saturating_sub(slid)
                .min(first + entries.len())
                .min(reach.end);
            for joins in from..to {
                let Some((entry, later)) = entries[joins - first..].split_first_mut() else {
                    break;
                };
                let next = (triangle.joining(row, joins), later.first().unwrap_or(&zero));
                entry.combine(simd, triangle.opening(row, joins), next, width)?;
                time += entry.time();
            }
        }
        Ok(time)
    }

    fn pass_in_pieces(
        &self,
        first: usize,
        entries: &mut [CarrySave],
        pieces: usize,
        work: Work<'_>,
    ) -> Result<()> {
        let each = entries.len().div_ceil(pieces);
        let mut copies = memory::with_capacity(pieces)?;
        for end in (0..entries.len()).step_by(each).map(|front| front + each) {
            let mut copy = memory::with_capacity(each + self.rows.len())?;
            copy.resize_with(each.min(entries.len() + each - end), CarrySave::default);
            for entry in entries.iter().skip(end).take(self.rows.len()) {
                copy.push(entry.try_clone()?);
            }
            copies.push(copy);
        }
        let tasks = entries.chunks_mut(each).zip(copies).enumerate();
        threads::share(work, tasks, |(index, (own, mut piece)), work| {
            own.swap_with_slice(&mut piece[..own.len()]);
            self.pass(first + index * each, &mut piece, work)?;
            own.swap_with_slice(&mut piece[..own.len()]);
            Ok(())
        })
    }
}
