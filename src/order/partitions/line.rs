//! One column of the table, H(0, j), H(1, j), ..., and its moves to other columns.
//!
//! As a power series in x, column j is column j + 1 divided by 1 - j·x. Dividing fills the table
//! leftward; multiplying walks rightward, the way a partition goes.
//!
//! A line does not fit the cache, so each entry goes through a whole *band* of columns at once,
//! against the band's previous entries. Threads take bands in turn, each just behind the last.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::Shape;
use crate::error::Result;
use crate::number::limbs;
use crate::number::loose::{Loose, Width};
use crate::number::vector::{Simd, vectorized};
use crate::work::{Work, memory, threads};

/// The bytes of a band that stay in a core's second-level cache.
const BAND_BYTES: f64 = 640.0 * 1024.0;
/// The nanoseconds of a move from which threads pay.
const WORTH_THREADS: f64 = 1e6;

pub(super) struct Line {
    shape: Shape,
    /// The column, j.
    open: usize,
    /// Entry e is `limbs[ends[e]..ends[e + 1]]`.
    ends: Vec<usize>,
    limbs: Vec<u64>,
}

/// The bytes of the line at column `open`.
pub(super) fn bytes(shape: Shape, open: usize) -> f64 {
    (shape.spare + 1) as f64 * (shape.mean_log2_ways(open) / 8.0 + 16.0) + 96.0
}

/// The bytes of the bands that move a line.
pub(super) fn band_bytes(shape: Shape) -> f64 {
    let entry = 1.125 * Width::for_factors(shape.blocks).bytes(shape.log2_count());
    (band_width(shape) + 1) as f64 * entry
}

/// The nanoseconds that filling the whole table takes.
pub(super) fn fill_time(shape: Shape) -> f64 {
    let bits = shape.mean_log2_ways(shape.blocks.div_ceil(2));
    (shape.spare + 1) as f64 * shape.blocks as f64 * Width::for_factors(shape.blocks).time(bits)
}

fn band_width(shape: Shape) -> usize {
    let entry = Width::for_factors(shape.blocks).bytes(shape.log2_count());
    ((BAND_BYTES / entry) as usize).clamp(48, 128).min(shape.blocks)
}

impl Line {
    /// The line at column `open`, filled from `source`, or from the table's edge.
    pub fn filled(
        shape: Shape,
        open: usize,
        source: Option<&Line>,
        work: Work<'_>,
    ) -> Result<Line> {
        let mut ends = memory::with_capacity(shape.spare + 2)?;
        ends.push(0);
        for limbs in shape.limbs_along(open) {
            ends.push(ends[ends.len() - 1] + limbs);
        }
        let mut limbs = memory::with_capacity(ends[shape.spare + 1])?;
        for (spare, &end) in ends[1..].iter().enumerate() {
            limbs.extend_from_slice(source.map_or(&[], |source| source.entry(spare)));
            work.spend(2 * (end - limbs.len()))?;
            limbs.resize(end, 0);
        }
        limbs[0] = 1;
        let mut line = Line { shape, open, ends, limbs };
        line.sweep::<false>(
            open..source.map_or(shape.blocks + 1, |source| source.open),
            shape.spare,
            work,
        )?;
        Ok(line)
    }

    /// Moves right to column `open`, keeping only the entries up to `spare` right.
    pub fn walk_to(&mut self, open: usize, spare: usize, work: Work<'_>) -> Result<()> {
        let columns = std::mem::replace(&mut self.open, open)..open;
        self.sweep::<true>(columns, spare, work)
    }

    pub fn open(&self) -> usize {
        self.open
    }

    pub fn entry(&self, spare: usize) -> &[u64] {
        limbs::trimmed(&self.limbs[self.ends[spare]..self.ends[spare + 1]])
    }

    fn sweep<const RIGHTWARD: bool>(
        &mut self,
        columns: Range<usize>,
        spare: usize,
        work: Work<'_>,
    ) -> Result<()> {
        if columns.is_empty() {
            return Ok(());
        }
        let width = Width::for_factors(self.shape.blocks);
        let time = columns.len() as f64
            * (spare + 1) as f64
            * width.time(32.0 * (self.ends[spare + 1] - self.ends[spare]) as f64);
        let mut work = work;
        work.threads =
            if time < WORTH_THREADS { 1 } else { work.threads.min(columns.len().div_ceil(8)) };
        let bands = columns.len().div_ceil(band_width(self.shape)).next_multiple_of(work.threads);
        // More threads get narrower bands, so that together they stay within `band_bytes`.
        let bands = bands
            .max(columns.len().div_ceil(band_width(self.shape).div_ceil(work.threads).max(32)));
        let tiles = Tiles::new(&self.ends[..spare + 2], &mut self.limbs, work.threads);
        threads::share(work, 0..bands, |band, work| {
            let index = if RIGHTWARD { band } else { bands - 1 - band };
            let edge = |index: usize| {
                (columns.start as u64 + index as u64 * columns.len() as u64 / bands as u64) as u32
            };
            let mut front = Band::<RIGHTWARD>::new(edge(index)..edge(index + 1), width);
            tiles.visit(band, work, |entry| {
                vectorized!(simd => front.pass(simd, entry));
                work.spend(
                    (front.previous.len() as f64 * width.time(64.0 * entry.len() as f64)) as usize,
                )
            })
        })
    }
}

/// Some neighbouring columns, each with the entry before the one now passing through.
struct Band<const RIGHTWARD: bool> {
    columns: Range<u32>,
    previous: Vec<Loose>,
    passing: Loose,
    width: Width,
}

impl<const RIGHTWARD: bool> Band<RIGHTWARD> {
    fn new(columns: Range<u32>, width: Width) -> Self {
        Self {
            previous: vec![Loose::default(); columns.len()],
            columns,
            passing: Loose::default(),
            width,
        }
    }

    #[inline(always)]
    fn pass(&mut self, simd: impl Simd, entry: &mut [u64]) {
        self.passing.load(entry, 0, self.width);
        let columns = self.previous.iter_mut().zip(self.columns.clone());
        if RIGHTWARD {
            for (previous, open) in columns {
                previous.scale_onto::<true, _>(simd, open, &self.passing, self.width);
                std::mem::swap(previous, &mut self.passing);
            }
            self.passing.store(entry, self.width);
        } else {
            let mut right = &self.passing;
            for (previous, open) in columns.rev() {
                previous.scale_onto::<false, _>(simd, open, right, self.width);
                right = previous;
            }
            right.store(entry, self.width);
        }
    }
}

/// A line in pieces, each of which the bands visit in order.
struct Tiles<'a> {
    tiles: Vec<Tile<'a>>,
    /// Set when a band gives up, so that those behind it do not wait for ever.
    abandoned: AtomicBool,
}

struct Tile<'a> {
    ends: &'a [usize],
    limbs: Mutex<&'a mut [u64]>,
    next_band: AtomicUsize,
}

impl<'a> Tiles<'a> {
    fn new(ends: &'a [usize], mut limbs: &'a mut [u64], threads: usize) -> Self {
        let entries = ends.len() - 1;
        let each = if threads == 1 { entries } else { entries.div_ceil(32 * threads) };
        let tiles = (0..entries).step_by(each).map(|first| {
            let ends = &ends[first..=entries.min(first + each)];
            let own = limbs.split_off_mut(..ends[ends.len() - 1] - ends[0]);
            Tile {
                ends,
                limbs: Mutex::new(own.unwrap_or_default()),
                next_band: AtomicUsize::new(0),
            }
        });
        Self { tiles: tiles.collect(), abandoned: AtomicBool::new(false) }
    }

    fn visit(
        &self,
        band: usize,
        work: Work<'_>,
        mut pass: impl FnMut(&mut [u64]) -> Result<()>,
    ) -> Result<()> {
        struct Unfinished<'a>(&'a AtomicBool);
        impl Drop for Unfinished<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }
        let unfinished = Unfinished(&self.abandoned);
        let is_abandoned = || self.abandoned.load(Ordering::Relaxed);
        for tile in &self.tiles {
            threads::wait_until(work, || {
                tile.next_band.load(Ordering::Acquire) == band || is_abandoned()
            })?;
            if is_abandoned() {
                // The band that gave up reports why.
                return Ok(());
            }
            let mut limbs = tile.limbs.lock().unwrap_or_else(PoisonError::into_inner);
            for ends in tile.ends.windows(2) {
                pass(&mut limbs[ends[0] - tile.ends[0]..ends[1] - tile.ends[0]])?;
            }
            drop(limbs);
            tile.next_band.store(band + 1, Ordering::Release);
        }
        std::mem::forget(unfinished);
        Ok(())
    }
}
