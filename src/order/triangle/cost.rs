//! What fills and rounds cost, from a sample of the sizes of a triangle's entries.

use super::dot::{DIGIT_PRODUCT, Dot, GROUP, TILE};
use super::fill::{MIN_PIECE, REGROUPING};
use super::ranker::{PARTS, part_length};
use super::row::{BLOCK, PackedRow};
use super::short::{DIGIT_STEP, LANES, READING, SHORT_ROUND};
use super::{Point, Triangle};
use crate::number::{bytes_of, digits};
use crate::work::{Cost, rates};

/// Entries shrink evenly along a path, so the mean one has this share of the count's bits.
pub const MEAN_ENTRY: f64 = 0.5;
/// Coefficients grow evenly from nothing, so the mean one has this share of the longest one's bits.
pub const MEAN_COEFFICIENT: f64 = 0.5;
/// A path leaves behind the entries of fewer joins, so going along it is at most this of a fill.
const PATH_SHARE_OF_FILL: f64 = 0.5;
/// The numbers of the count's length that a call holds: two, each as limbs and as digits.
const LONG_NUMBERS: f64 = 4.0;

/// The rows that are sampled, and the entries in each.
const SAMPLED_ROWS: usize = 16;
const SAMPLED_ENTRIES: usize = 3;
/// Sampling underestimates the mean size of an entry by less than this factor.
const SAMPLING_ERROR: f64 = 1.02;
/// Closer checkpoints than this save no time, at 1,700 vertices or at 3,000. Their rounds just fill a
/// vector.
const MIN_STRIDE: usize = LANES - 1;
/// The values of `Spacing::max_parts` that are tried. Fewer parts save memory, and cost fills.
const MAX_PARTS: [usize; 5] = [2, 3, PARTS, PARTS.pow(2), PARTS.pow(3)];

#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// The steps from one checkpoint to the next.
    pub stride: usize,
    /// The most parts into which unranking cuts a round. Each part holds a row.
    pub max_parts: usize,
}

impl Spacing {
    /// A rolling row can give any window, so its rounds are the shortest.
    pub(crate) const FOR_ROLLING: Self = Self { stride: MIN_STRIDE, max_parts: PARTS };

    /// The spacing with as many parts as are quickest in a round that is no longer than wide.
    pub fn roomy(stride: usize) -> Self {
        Self { stride, max_parts: PARTS }
    }
}

/// The points of a row, or of a window, and the mean bits of their entries.
#[derive(Clone, Copy, Default)]
struct RowSize {
    points: f64,
    bits: f64,
}

impl RowSize {
    fn packed_bytes(self) -> f64 {
        self.points * PackedRow::entry_bytes(self.bits) + size_of::<PackedRow>() as f64
    }

    /// Packing or unpacking.
    fn regrouping_time(self) -> f64 {
        /// A `CarrySave` entry is allocated once, and outgrows its memory about twice.
        const ALLOCATIONS: f64 = 3.0;
        self.digits() * REGROUPING + self.points * ALLOCATIONS * rates::ALLOCATION
    }

    fn digits(self) -> f64 {
        self.points * (digits::in_bits(self.bits) + BLOCK as f64)
    }
}

pub struct CostModel {
    triangle: Triangle,
    log2_count: f64,
    /// The mean row and the largest.
    mean: RowSize,
    largest: RowSize,
}

impl CostModel {
    /// `log2_ways` is an upper bound on log₂ W, concave or nearly straight along a row.
    pub fn new(triangle: Triangle, log2_ways: impl Fn(Point) -> f64) -> Self {
        let middle = |length: usize, index: usize, parts: usize| {
            (length as u64 * (2 * index + 1) as u64 / (2 * parts) as u64) as usize
        };
        let sample = |row: usize| {
            let reach = triangle.reach(Point::APEX, row);
            let point = |index| Point {
                row,
                joins: reach.start + middle(reach.len(), index, SAMPLED_ENTRIES),
            };
            let bits = (0..SAMPLED_ENTRIES).map(point).map(&log2_ways).sum::<f64>();
            RowSize { points: reach.len() as f64, bits: bits / SAMPLED_ENTRIES as f64 }
        };
        let rows: [RowSize; SAMPLED_ROWS] =
            std::array::from_fn(|index| sample(middle(triangle.steps, index, SAMPLED_ROWS)));
        let points = rows.iter().map(|row| row.points).sum::<f64>();
        let bits = rows.iter().map(|row| row.points * row.bits).sum::<f64>();
        // Rows may be largest at a bend, where they stop widening.
        let bends = [triangle.max_joins, triangle.max_opens].map(sample);
        let largest = rows
            .into_iter()
            .chain(bends)
            .max_by(|a, b| a.packed_bytes().total_cmp(&b.packed_bytes()));
        let largest = largest.unwrap_or_default();
        Self {
            triangle,
            log2_count: log2_ways(Point::APEX),
            mean: RowSize {
                points: points / SAMPLED_ROWS as f64,
                bits: bits / points * SAMPLING_ERROR,
            },
            largest: RowSize { bits: largest.bits * SAMPLING_ERROR, ..largest },
        }
    }

    /// What `count` takes.
    pub fn count_cost(&self) -> Cost {
        Cost {
            scratch: self.fill_bytes(self.largest) + LONG_NUMBERS * bytes_of(self.log2_count),
            setup: self.fill_time(),
            ..Cost::default()
        }
    }

    /// The best spacing for `Checkpoints`, and what it takes together with the `rest` of a call.
    pub fn spacing(&self, rest: Cost, memory_limit: f64) -> (Spacing, Cost) {
        /// Strides this close together leave at most one part in so many of the memory limit unused.
        const FINENESS: usize = 16;
        let wider = |&stride: &usize| {
            (stride < self.triangle.steps).then_some(stride + stride.div_ceil(FINENESS))
        };
        let spacings = std::iter::successors(Some(MIN_STRIDE), wider).flat_map(|stride| {
            let is_long = stride > self.triangle.widest();
            let parts = MAX_PARTS.into_iter().filter(move |&parts| is_long || parts <= PARTS);
            parts.map(move |max_parts| Spacing { stride, max_parts })
        });
        let costs = spacings.map(|spacing| (spacing, self.checkpoints_cost(spacing) + rest));
        Cost::quickest_call(costs, memory_limit).expect("there is a spacing")
    }

    /// What `Checkpoints::rolling` takes.
    pub fn rolling_cost(&self) -> Cost {
        let (spacing, bits) = (Spacing::FOR_ROLLING, self.log2_count);
        let row = RowSize {
            points: (self.triangle.max_joins + 1) as f64,
            bits: self.largest.bits.max(bits * MEAN_ENTRY),
        };
        let window = RowSize { points: (spacing.stride + 1) as f64, bits };
        let own = Cost {
            // The window is copied when it outgrows its memory.
            scratch: self.fill_bytes(row) + 2.0 * window.packed_bytes(),
            call: (1.0 + PATH_SHARE_OF_FILL) * self.fill_time()
                + self.rounds(spacing.stride) * window.regrouping_time(),
            ..Cost::default()
        };
        own + self.weighing(spacing.stride, bits) + self.guessing(spacing)
    }

    fn checkpoints_cost(&self, spacing: Spacing) -> Cost {
        /// So few checkpoints may all fall where the rows are largest.
        const FEW: f64 = 2.0;
        /// A rough allowance for more of them being larger than the mean, as a share of the largest row.
        const EXCESS: f64 = 0.25;
        let rows = self.triangle.steps as f64 / spacing.stride as f64;
        let stored = match self.triangle.steps.div_ceil(spacing.stride).saturating_sub(1) as f64 {
            few @ ..=FEW => few * self.largest.packed_bytes(),
            _ => rows * self.mean.packed_bytes() + EXCESS * self.largest.packed_bytes(),
        };
        let last = RowSize {
            points: self.triangle.reach(Point::APEX, self.triangle.steps).len() as f64,
            bits: 1.0,
        };
        let (weighing, guessing) =
            (self.weighing(spacing.stride, self.log2_count), self.guessing(spacing));
        let fetching = rows * rates::CACHE_MISS
            + rows
                * self.window(spacing.stride, self.log2_count * MEAN_ENTRY).digits()
                * rates::LANE;
        // Where the guess is exact it needs no weighing, but a rank still does.
        let is_exact = self.leading_bits(spacing.stride, self.log2_count) >= self.log2_count;
        let call =
            if is_exact { weighing.call.max(guessing.call) } else { weighing.call + guessing.call };
        let scratch = if is_exact {
            weighing.scratch.max(guessing.scratch)
        } else {
            weighing.scratch + guessing.scratch
        };
        Cost {
            tables: stored + last.packed_bytes(),
            scratch: scratch.max(self.fill_bytes(self.largest)),
            setup: self.fill_time() + stored * (rates::FRESH_BYTE + REGROUPING / digits::BYTES),
            call: call + fetching,
        }
    }

    /// What `RoundRanker::coefficients` takes over a whole path, in rounds of so many steps.
    pub fn coefficients(&self, steps: usize) -> Cost {
        /// A short round holds the result, and a table that whole columns pad to three such windows.
        const WINDOWS_IN_SHORT: f64 = 4.0;
        /// The coefficients fill a triangle and grow evenly, so the mean one has this share of the bits.
        const MEAN_IN_SWEEP: f64 = 1.0 / 3.0;
        let window = self.window(steps, self.log2_paths(steps));
        if steps <= SHORT_ROUND {
            let digits = digits::in_bits(window.bits) + digits::SPARE;
            let scratch = WINDOWS_IN_SHORT * window.packed_bytes();
            let call = self.short_time(steps, digits * MEAN_COEFFICIENT);
            return Cost { scratch, call, ..Cost::default() };
        }
        let pushing = self.sweep_time(steps, window.bits * MEAN_IN_SWEEP);
        Cost {
            scratch: self.fill_bytes(window) + window.packed_bytes(),
            call: pushing + self.rounds(steps) * window.regrouping_time(),
            ..Cost::default()
        }
    }

    /// What `RoundRanker::weigh` takes over a whole path, if entries have at most so many bits.
    fn weighing(&self, steps: usize, bits: f64) -> Cost {
        let coefficient_bits = self.log2_paths(steps);
        let coefficient_digits = digits::in_bits(coefficient_bits * MEAN_COEFFICIENT) + TILE as f64;
        let window = self.window(steps, bits.min(self.log2_count * MEAN_ENTRY));
        // As in `Dot::add_to`, a thread takes at least two groups.
        let threads = (window.points / (2 * GROUP) as f64).max(1.0);
        let dot = Cost {
            scratch: threads * Dot::bytes(bits, coefficient_bits) + LONG_NUMBERS * bytes_of(bits),
            call: self.rounds(steps) * window.digits() * coefficient_digits * DIGIT_PRODUCT,
            ..Cost::default()
        };
        self.coefficients(steps) + dot
    }

    /// What the guesses of `RoundRanker::unrank` take over a whole path.
    pub fn guessing(&self, spacing: Spacing) -> Cost {
        /// `Short::fill` adds the digits of the paths to those of the entries, which are twice as many.
        const TABLE_HEADROOM: f64 = 1.5;
        /// The window is cut to its leading digits, and unpacked for the fill.
        const WINDOW_REGROUPINGS: f64 = 2.0;
        let (mut steps, mut bits) = (spacing.stride.min(self.triangle.steps), self.log2_count);
        let (mut total, mut fill, mut weighing_scratch) = (Cost::default(), 0.0, 0.0);
        loop {
            let leading = self.leading_bits(steps, bits);
            let window = self.window(steps, leading);
            if steps <= SHORT_ROUND {
                let digits = digits::in_bits(leading) + digits::SPARE;
                let call = self.short_time(steps, digits)
                    + self.triangle.steps as f64 * (READING + digits * rates::LIMB_SUM);
                let lanes = (window.points as usize).next_multiple_of(LANES);
                let table = (steps * lanes * size_of::<u32>()) as f64 * TABLE_HEADROOM * digits;
                let scratch = table + fill + weighing_scratch;
                return total + Cost { scratch, call, ..Cost::default() };
            }
            let part = part_length(steps, window.points as usize, spacing.max_parts);
            let (parts, copies) =
                (steps.div_ceil(part) as f64, f64::from(u8::from(leading < bits)));
            // The fill stops at the end of the first part. Each part packs a row, of half the window
            // on average.
            total.call += self.sweep_time(steps, leading) * (1.0 - 1.0 / parts)
                + self.rounds(steps)
                    * (parts / 2.0 + WINDOW_REGROUPINGS)
                    * window.regrouping_time();
            total.scratch += (parts - 1.0 + copies) * window.packed_bytes();
            fill = self.fill_bytes(window).max(fill);
            if self.leading_bits(part, leading) < leading {
                let weighing = self.weighing(part, leading);
                total.call += weighing.call;
                weighing_scratch = weighing.scratch.max(weighing_scratch);
            }
            (steps, bits) = (part, leading);
        }
    }

    /// The most bits that a round keeps of entries of so many `bits`: its precision, and as much
    /// again by which the window's entries differ, each rounded up to a digit.
    pub fn leading_bits(&self, steps: usize, bits: f64) -> f64 {
        (2.0 * (self.log2_paths(steps) + f64::from(digits::BITS))).min(bits)
    }

    pub fn log2_paths(&self, steps: usize) -> f64 {
        let Triangle { steps: all, max_joins, .. } = self.triangle;
        self.triangle.log2_paths(steps.min(all), max_joins, all).min(self.log2_count)
    }

    /// Moving so many `digits` through each row of each short round, whose rows widen evenly.
    fn short_time(&self, steps: usize, digits: f64) -> f64 {
        /// Setting up a column's factors and ending its carries take as long as so many digits.
        const COLUMN_OVERHEAD: f64 = 4.0;
        // The mean row has half of the last one's points, and half a column of padding.
        let columns =
            ((steps / 2).min(self.triangle.widest()) as f64 / LANES as f64 + 0.5).max(1.0);
        self.triangle.steps as f64 * columns * (digits + COLUMN_OVERHEAD) * DIGIT_STEP
    }

    fn rounds(&self, steps: usize) -> f64 {
        self.triangle.steps.div_ceil(steps) as f64
    }

    /// The window of a round, with entries of at most so many bits. It is no larger than a row.
    fn window(&self, steps: usize, bits: f64) -> RowSize {
        let points = (steps + 1).min(self.triangle.widest()) as f64;
        RowSize { points, bits: bits.min(self.largest.points * self.largest.bits / points) }
    }

    fn fill_bytes(&self, row: RowSize) -> f64 {
        /// The entry that is being copied as it grows, and one for rounding.
        const SPARE_ENTRIES: f64 = 2.0;
        let with_copies = row.points * (1.0 + 1.0 / MIN_PIECE as f64);
        (with_copies + SPARE_ENTRIES) * self.triangle.width().bytes(row.bits)
    }

    fn fill_time(&self) -> f64 {
        self.triangle.steps as f64 * self.mean.points * self.triangle.width().time(self.mean.bits)
    }

    /// One operation on a number of so many bits at each point that each round can reach.
    fn sweep_time(&self, steps: usize, bits: f64) -> f64 {
        let wide = (steps + 1).min(self.triangle.widest()) as f64;
        // The mean row of a round, which widens evenly until it is so `wide`.
        let points = wide * (1.0 - wide / 2.0 / (steps + 1) as f64);
        (self.triangle.steps as f64 * points * self.triangle.width().time(bits))
            .min(self.fill_time() * PATH_SHARE_OF_FILL)
    }
}
