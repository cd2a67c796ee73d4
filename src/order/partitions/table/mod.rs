//! The table H, or a band of it, in one flat array of limbs.
//!
//! This is the method of the paper's section "Ranking and Unranking Algorithms for Unordered Set
//! Partitions":
//!
//! ```text
//! for each item after the first:
//!     weight = H(spare - 1, open)
//!     to rank:    rank += block · weight
//!     to unrank:  block = min(rank / weight, open), and rank -= block · weight
//!     if block == open { open += 1 } else { spare -= 1 }
//! ```
//!
//! It equals that, with these changes:
//!
//! 1. The multiples are summed on vectors, four items at a time, with no carries (`LazySum`).
//! 2. Blocks are read from one limb of the rank for as long as they are certain (`digit`),
//!    against the weights' leading bits, which have a small table of their own.
//! 3. Neighbouring rows with entries of one length form a *tier*, in which the next weight is one
//!    of two fixed distances away.
//! 4. In a table too large for the cache, weights are fetched before they are needed.

mod fill;

use std::hint::select_unpredictable;

pub(super) use fill::{column_bytes, cost};

use super::position::{Head, Partitions, Position};
use crate::error::Result;
use crate::number::Number;
use crate::number::limbs::{LazySum, Quad, Quads};
use crate::order::digit::{Leading, TopBits, take_exact_digit};
use crate::vector::{Simd, prefetch, prefetch_at, vectorized};
use crate::work::rates::{self, LANE, LIMB_QUOTIENT, STEP};
use crate::work::{Work, memory};

/// The size up to which the part of a table that most objects use stays in a core's own cache.
const CACHED_QUADS: usize = 1 << 16;
/// The same for the cache that cores share, from which the processor fetches ahead well by itself.
const SHARED_CACHE_QUADS: usize = 1 << 19;
/// The items that are summed together.
const AT_ONCE: usize = 4;
/// The items by which fetching a weight runs ahead of adding it.
const LOOK_AHEAD: usize = 8;

/// The nanoseconds to read one item: a division, and a step each in the leading bits and the walk.
const READING_AN_ITEM: f64 = LIMB_QUOTIENT + 2.0 * STEP;
/// The nanoseconds to add four limbs, whose halves take a lane each.
const ADDING_A_QUAD: f64 = 8.0 * LANE;

pub(super) struct Table {
    partitions: Partitions,
    /// For each number of spare items.
    rows: Vec<RowLayout>,
    quads: Quads,
    /// The leading bits of the entries, in the same order.
    top_bits: Vec<TopBits>,
}

#[derive(Clone, Copy)]
struct RowLayout {
    start: usize,
    first_entry: usize,
    /// The quads in each entry.
    length: u32,
    /// The lowest row of the tier.
    floor: u32,
    /// The open blocks of the first entry, and the number of entries.
    first: u32,
    width: u32,
    /// With fewer open blocks than this, the next `AT_ONCE` items stay within the entries. It is no
    /// higher than that of the row below.
    end: u32,
}

/// A position in the table, which advances within one tier.
#[derive(Clone, Copy)]
struct Walk {
    position: Position,
    /// Where the next item's weight starts, and its length.
    at: usize,
    length: usize,
    /// What `at` gains when an item joins a block, modulo the size of a `usize`.
    down: usize,
    floor: usize,
    end: usize,
}

impl Walk {
    #[inline(always)]
    fn pass(&mut self, opens: bool) {
        debug_assert!(self.has_room(1), "the walk stays in its tier");
        self.at = self.at.wrapping_add(select_unpredictable(opens, self.length, self.down));
        self.position.pass(opens);
    }

    /// What each unit of the next item's block adds to the rank.
    #[inline(always)]
    fn weight<'a>(&self, quads: &'a [Quad]) -> &'a [Quad] {
        &quads[self.at..self.at + self.length]
    }

    /// Whether the next so many `items` all have weights in this tier.
    #[inline(always)]
    fn has_room(&self, items: usize) -> bool {
        self.position.spare >= self.floor + items
    }
}

impl Table {
    /// The limbs that a rank is given.
    fn limbs(&self) -> usize {
        4 * self.rows[self.partitions.spare].length()
    }

    /// Whether the next item at `position` has its weight here. In the whole table all before the tail do.
    #[inline(always)]
    pub fn holds(&self, position: Position) -> bool {
        position.spare > 0
            && position.open >= self.rows[position.spare - 1].first as usize
            && position.open < self.rows[position.spare].end as usize
    }

    #[inline(always)]
    fn walk_from(&self, position: Position) -> Walk {
        debug_assert!(self.holds(position));
        let row = self.rows[position.spare - 1];
        Walk {
            position,
            at: row.start + row.index(position.open) * row.length(),
            length: row.length(),
            down: (row.length() * row.width()).wrapping_neg(),
            floor: row.floor as usize,
            end: self.rows[position.spare].end as usize,
        }
    }

    /// Whether entries are worth fetching ahead.
    #[inline(always)]
    fn exceeds_cache(&self) -> bool {
        self.quads.all().len() > CACHED_QUADS
    }

    /// The weight of `blocks` from `start` on, for as long as the table `holds` them or a little
    /// longer, and the position after those.
    pub fn rank_from(
        &self,
        start: Position,
        blocks: &[u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        // The spare limb lets the tail be added in place.
        let mut rank = memory::filled(self.limbs() + 1, 0)?;
        let first = self.partitions.item_at(start);
        let end = LazySum::<false>::with(&mut rank, self.limbs() / 4, |sum| {
            Ok(vectorized!(simd => self.apply(simd, start, &blocks[first..], sum)))
        })?;
        work.spend(self.adding_time(self.partitions.item_at(end) - first))?;
        Ok((Number::from_limb_vec(rank), end))
    }

    /// Writes `blocks` from `position` on, for as long as the table `holds` them. Returns the rest of
    /// the rank, and the position after them.
    pub fn unrank_from(
        &self,
        mut position: Position,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        let mut rest = rank.try_to_limbs(self.limbs())?;
        LazySum::<true>::with(&mut rest, self.limbs() / 4, |rest| {
            while self.holds(position) {
                let item = self.partitions.item_at(position);
                position = vectorized!(simd => self.read_run(simd, rest, position, blocks));
                if self.partitions.item_at(position) == item {
                    let weight = self.walk_from(position).weight(self.quads.all()).as_flattened();
                    blocks[item] = take_exact_digit(rest.settle(), weight, position.open as u32);
                    position.advance(blocks[item]);
                }
                let items = self.partitions.item_at(position) - item;
                work.spend(rates::time(items, READING_AN_ITEM) + self.adding_time(items))?;
            }
            Ok(())
        })?;
        Ok((Number::from_limb_vec(rest), position))
    }

    /// The mean entry is half the longest.
    fn adding_time(&self, items: usize) -> usize {
        rates::time(items.saturating_mul(self.limbs() / 4 / 2), ADDING_A_QUAD)
    }

    /// Gives `sum` the weights of the `items` from `position` on. Returns the position where they, or the
    /// table, ended.
    #[inline(always)]
    fn apply<const SUBTRACT: bool>(
        &self,
        simd: impl Simd,
        mut position: Position,
        mut items: &[u32],
        sum: &mut LazySum<'_, SUBTRACT>,
    ) -> Position {
        let quads = self.quads.all();
        // Unranking has fetched the weights already.
        let is_fetching = !SUBTRACT && quads.len() > SHARED_CACHE_QUADS;
        while !items.is_empty() && self.holds(position) {
            let mut walk = self.walk_from(position);
            let (mut ahead, mut upcoming) = (walk, items.iter());
            let mut to_fetch = LOOK_AHEAD;
            while walk.has_room(AT_ONCE)
                && walk.position.open < walk.end
                && let Some((&blocks, later)) = items.split_first_chunk::<AT_ONCE>()
            {
                if is_fetching {
                    for &block in upcoming.by_ref().take(std::mem::replace(&mut to_fetch, AT_ONCE))
                    {
                        prefetch(quads, ahead.at, ahead.length);
                        if ahead.has_room(1) {
                            ahead.pass(block as usize == ahead.position.open);
                        }
                    }
                }
                let mut weights = [&quads[..0]; AT_ONCE];
                for (weight, block) in weights.iter_mut().zip(blocks) {
                    *weight = walk.weight(quads);
                    walk.pass(block as usize == walk.position.open);
                }
                sum.add(simd, weights, blocks);
                items = later;
            }
            while walk.has_room(1)
                && walk.position.open < walk.end
                && let Some((&block, later)) = items.split_first()
            {
                sum.add(simd, [walk.weight(quads)], [block]);
                walk.pass(block as usize == walk.position.open);
                items = later;
            }
            position = walk.position;
        }
        position
    }

    /// Reads items from one limb of `rest` while they are certain, and takes their weights from it.
    #[inline(always)]
    fn read_run(
        &self,
        simd: impl Simd,
        rest: &mut LazySum<'_, true>,
        position: Position,
        blocks: &mut [u32],
    ) -> Position {
        let (row, above) = (self.rows[position.spare - 1], self.rows[position.spare]);
        let (width, mut walk) = (row.width(), self.walk_from(position));
        let mut entry = row.first_entry + row.index(position.open);
        let start = self.top_bits[above.first_entry + above.index(position.open)].start();
        let mut leading = Leading::new(rest.window(start), start);
        let first = self.partitions.item_at(position);
        let (quads, top_bits) = (self.quads.all(), &self.top_bits[..]);
        let exceeds_cache = self.exceeds_cache();
        for item in &mut blocks[first..] {
            if !walk.has_room(1) || walk.position.open == walk.end {
                break;
            }
            let (weight, open) = (walk.weight(quads), walk.position.open as u32);
            let unit = top_bits[entry].cut_at(start);
            let opens = leading.reaches(unit, open);
            let Some(block) = leading.read(unit, open) else { break };
            if exceeds_cache {
                prefetch(quads, walk.at, walk.length);
            } else {
                // This is done while the next item waits for its division.
                rest.add(simd, [weight], [block]);
            }
            *item = block;
            prefetch_at(top_bits, entry.wrapping_sub(AT_ONCE * (width - 1)));
            entry = entry.wrapping_add(select_unpredictable(opens, 1, width.wrapping_neg()));
            walk.pass(opens);
        }
        if exceeds_cache {
            self.apply(
                simd,
                position,
                &blocks[first..self.partitions.item_at(walk.position)],
                rest,
            );
        }
        walk.position
    }
}

impl RowLayout {
    #[inline(always)]
    fn length(self) -> usize {
        self.length as usize
    }

    #[inline(always)]
    fn width(self) -> usize {
        self.width as usize
    }

    /// Which of its entries is that of so many `open` blocks.
    #[inline(always)]
    fn index(self, open: usize) -> usize {
        open - self.first as usize
    }
}

impl Head for Table {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Position)> {
        self.rank_from(self.partitions.start(), blocks, work)
    }

    fn unrank(
        &self,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        self.unrank_from(self.partitions.start(), rank, blocks, work)
    }
}
