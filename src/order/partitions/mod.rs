//! Partitions of N items into K blocks, as each item's block numbered by first use, in
//! lexicographic order.
//!
//! After the first item, each item either opens a block or is one of the N - K *spare* items that
//! join an open one. With e spare items to come and j blocks open, the ways to finish are
//!
//! ```text
//! H(0, j) = 1      H(e, K + 1) = 0      H(e, j) = j · H(e - 1, j) + H(e, j + 1)
//! ```
//!
//! and an item that goes to block b adds b · H(e - 1, j) to the rank. H(e, j) is the manual's
//! W(e + K - j, j). The methods differ in how they obtain H; `plan` picks one, and
//! `docs/large-sizes.md` explains them. They rank the *head* of a partition, which ends when all
//! blocks are open or no spare item is left. The *tail* after it is a number in base K, or is forced.

mod band;
mod bounds;
pub(crate) mod count;
mod multimodular;
mod native;
pub(crate) mod plan;
mod position;
mod power_sums;
mod powers;
mod stirling_mod_primes;
mod table;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::number::{Number, Radix, Value};
use crate::order::triangle::{Checkpoints, Segment};
use crate::work::{Cost, Work};
use band::Band;
pub(crate) use bounds::PARTITION_SLACK;
use multimodular::Multimodular;
use native::NativeTable;
use plan::Method;
pub(crate) use position::Partitions;
use position::{Head, Position};
use table::Table;

impl Partitions {
    pub fn count_cost(&self, memory_limit: f64) -> Cost {
        count::choose(*self, memory_limit).1
    }

    pub fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        count::choose(*self, memory_limit).0.count(*self, work)
    }

    pub fn cost(&self, memory_limit: f64) -> Cost {
        plan::choose(*self, memory_limit).1
    }

    /// A ranker for partitions of which there are `count`.
    pub fn ranker(
        &self,
        count: &Number,
        memory_limit: f64,
        work: Work<'_>,
    ) -> Result<PartitionRanker> {
        let method = plan::choose(*self, memory_limit).0;
        PartitionRanker::new(*self, method, count, work)
    }

    pub fn first(&self, blocks: &mut [u32]) {
        let (zeros, opening) = blocks.split_at_mut(self.spare);
        zeros.fill(0);
        super::fill_increasing(opening);
    }

    /// Finds each block's first item, which `step` needs and updates.
    pub fn find_openers(&self, blocks: &[u32], openers: &mut [u32]) {
        for (item, &block) in blocks.iter().enumerate().rev() {
            openers[block as usize] = item as u32;
        }
    }

    /// Moves to the successor, if there is one, and returns the first item that changed.
    #[inline(always)]
    pub fn step(&self, blocks: &mut [u32], openers: &mut [u32]) -> Option<usize> {
        let last = self.blocks().checked_sub(1)?;
        let (mut item, mut highest) = (blocks.len() - 1, last);
        loop {
            if item == 0 {
                return None;
            } else if openers[highest] as usize == item {
                highest -= 1;
            } else if (blocks[item] as usize) < last {
                break;
            }
            item -= 1;
        }
        blocks[item] += 1;
        if blocks[item] as usize > highest {
            highest += 1;
            openers[highest] = item as u32;
        }
        // The smallest ending: block 0 until the unopened blocks need all that is left.
        let first_opener = blocks.len() - (last - highest);
        for (block, later) in blocks[item + 1..].iter_mut().zip(item + 1..) {
            *block = 0;
            if later >= first_opener {
                highest += 1;
                (*block, openers[highest]) = (highest as u32, later as u32);
            }
        }
        Some(item)
    }
}

/// Writes `labels` as `blocks` numbered by first use, and returns the number of blocks. `block_of`
/// is scratch with an entry for every label.
#[inline(always)]
pub(crate) fn number_blocks(
    labels: &[u32],
    blocks: &mut [u32],
    block_of: &mut [u32],
    work: Work<'_>,
) -> Result<usize> {
    const UNUSED: u32 = u32::MAX;
    work.in_pieces(block_of.len(), |piece| block_of[piece].fill(UNUSED))?;
    let mut opened = 0;
    work.in_pieces(labels.len(), |piece| {
        for (&label, block) in labels[piece.clone()].iter().zip(&mut blocks[piece]) {
            let known = &mut block_of[label as usize];
            let is_new = *known == UNUSED;
            *known = opened.min(*known);
            *block = *known;
            opened += u32::from(is_new);
        }
    })?;
    Ok(opened as usize)
}

impl Head for (Partitions, Checkpoints) {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Position)> {
        let (partitions, rows) = self;
        rows.rank(Segment::ALL, &blocks[1..], work)
            .map(|(weight, end)| (weight, partitions.position(end)))
    }

    fn unrank(
        &self,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        let (partitions, rows) = self;
        rows.unrank(Segment::ALL, &rank, &mut blocks[1..], work)
            .map(|(rest, end)| (rest, partitions.position(end)))
    }
}

pub(crate) struct PartitionRanker(ByCount);

/// The count fits 64 bits, or 128, or neither.
enum ByCount {
    Narrow(NativeTable<u64>),
    Wide(NativeTable<u128>),
    Big(HeadAndTail),
}

struct HeadAndTail {
    partitions: Partitions,
    head: Box<dyn Head>,
    tail: Radix,
}

impl PartitionRanker {
    pub fn new(
        partitions: Partitions,
        method: Method,
        count: &Number,
        work: Work<'_>,
    ) -> Result<Self> {
        let head: Box<dyn Head> = match method {
            Method::Table if count.to_u64().is_some() => {
                return Ok(Self(ByCount::Narrow(NativeTable::new(partitions)?)));
            }
            Method::Table if count.to_u128().is_some() => {
                return Ok(Self(ByCount::Wide(NativeTable::new(partitions)?)));
            }
            Method::Table => Box::new(Table::new(partitions, None, work)?),
            Method::Band(plan) => Box::new(Band::new(partitions, plan, work)?),
            Method::Checkpoints(spacing) => {
                Box::new((partitions, Checkpoints::new(partitions.triangle(), spacing, work)?))
            }
            Method::RollingRow => {
                Box::new((partitions, Checkpoints::rolling(partitions.triangle())))
            }
            Method::Multimodular(plan) => Box::new(Multimodular::new(partitions, plan, work)?),
            Method::PowerSums => Box::new(power_sums::PowerSums(partitions)),
        };
        let tail = Radix::uniform(partitions.blocks, partitions.spare, work)?;
        Ok(Self(ByCount::Big(HeadAndTail { partitions, head, tail })))
    }

    #[inline(always)]
    pub fn rank<V: Value>(&self, blocks: &[u32], work: Work<'_>) -> Result<V> {
        match &self.0 {
            ByCount::Narrow(table) => Ok(V::from_wide(table.rank(blocks).into())),
            ByCount::Wide(table) => Ok(V::from_wide(table.rank(blocks))),
            ByCount::Big(big) => big.rank(blocks, work).map(V::from_number),
        }
    }

    #[inline(always)]
    pub fn unrank(&self, rank: impl Value, blocks: &mut [u32], work: Work<'_>) -> Result<()> {
        match &self.0 {
            ByCount::Narrow(table) => table.unrank(rank.to_wide() as u64, blocks),
            ByCount::Wide(table) => table.unrank(rank.to_wide(), blocks),
            ByCount::Big(big) => big.unrank(rank.into_number(), blocks, work)?,
        }
        Ok(())
    }
}

impl HeadAndTail {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<Number> {
        let (weight, position) = self.head.rank(blocks, work)?;
        if position.spare == 0 {
            return Ok(weight);
        }
        weight.plus(&self.tail.join(&blocks[self.partitions.item_at(position)..], work)?)
    }

    fn unrank(&self, rank: Number, blocks: &mut [u32], work: Work<'_>) -> Result<()> {
        blocks[0] = 0;
        let (rest, position) = self.head.unrank(rank, blocks, work)?;
        let tail = &mut blocks[self.partitions.item_at(position)..];
        if position.spare > 0 {
            return self.tail.split(rest, tail, work);
        }
        tail.iter_mut().zip(position.open as u32..).for_each(|(item, block)| *item = block);
        Ok(())
    }
}
