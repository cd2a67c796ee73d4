//! Set partitions. The state is each item's block, then twice as much scratch. A cursor
//! keeps the blocks and each block's first item.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use rand::Rng;

use crate::error::{Result, amount_of, require};
use crate::kinds::{
    Drawer, Kind, Members, Ranker, Stepper, list_by_steps, read_labels, write_labels,
};
use crate::number::Number;
use crate::order::partitions::{PartitionRanker, Partitions, number_blocks};
use crate::order::sizes::SizeLaw;
use crate::order::{PARTITION_SLACK, fill_increasing};
use crate::shape::sets::check_partition;
use crate::work::memory::carve;
use crate::work::{Cost, Work};

pub(crate) fn all(n: usize, k: usize) -> Members {
    match Partitions::new(n, k) {
        Some(partitions) => {
            Members::Some(Box::new(SetPartitions { partitions, sizes: OnceLock::new() }))
        }
        None => {
            let reason =
                format!("{} cannot fill exactly {}", amount_of(n, "item", "items"), blocks_text(k));
            Members::None { reason, check_form: check_partition }
        }
    }
}

fn blocks_text(blocks: usize) -> String {
    amount_of(blocks, "block", "blocks")
}

/// Writes labels below n that group the items as `object` does. Overwrites `by_label`.
fn small_labels(object: &[i32], labels: &mut [u32], by_label: &mut [u32]) {
    read_labels(object, labels);
    if labels.iter().all(|&label| (label as usize) < object.len()) {
        return;
    }
    fill_increasing(by_label);
    by_label.sort_unstable_by_key(|&item| object[item as usize]);
    for (block, label) in
        by_label.chunk_by(|&a, &b| object[a as usize] == object[b as usize]).zip(0..)
    {
        block.iter().for_each(|&item| labels[item as usize] = label);
    }
}

struct SetPartitions {
    partitions: Partitions,
    sizes: OnceLock<SizeLaw>,
}

impl SetPartitions {
    fn lengths(&self) -> [usize; 3] {
        [self.partitions.items(); 3]
    }
}

impl Kind for SetPartitions {
    fn state_len(&self) -> usize {
        self.lengths().iter().sum()
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        check_partition(object)?;
        let [blocks, labels, scratch] = carve(state, self.lengths());
        small_labels(object, labels, scratch);
        let (found, wanted) =
            (number_blocks(labels, blocks, scratch, work)?, self.partitions.blocks());
        require!(
            found == wanted,
            NotInFamily,
            "the partition has {}; this family has {wanted}",
            blocks_text(found)
        );
        Ok(())
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], _: Work<'_>) -> Result<()> {
        write_labels(state, object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        let most = self.partitions.log2_count();
        (most - PARTITION_SLACK).max(0.0)..=most + 1.0
    }

    fn count_cost(&self, memory_limit: f64) -> Cost {
        self.partitions.count_cost(memory_limit)
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        self.partitions.count(memory_limit, work)
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        self.partitions.cost(memory_limit)
    }

    fn ranker(&self, count: &Number, memory_limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        let ranker = self.partitions.ranker(count, memory_limit, work)?;
        Ok(Box::new(Tables { items: self.partitions.items(), ranker }))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

impl Stepper for SetPartitions {
    fn cursor_len(&self) -> usize {
        self.partitions.items() + self.partitions.blocks()
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], _: Work<'_>) -> Result<()> {
        let (blocks, openers) = cursor.split_at_mut(self.partitions.items());
        match member {
            Some(member) => read_labels(member, blocks),
            None => self.partitions.first(blocks),
        }
        self.partitions.find_openers(blocks, openers);
        Ok(())
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        _: Work<'_>,
    ) -> Result<Option<usize>> {
        Ok(list_by_steps(cursor, objects, rows, |cursor| {
            let (blocks, openers) = cursor.split_at_mut(self.partitions.items());
            self.partitions.step(blocks, openers).is_some()
        }))
    }
}

impl Drawer for SetPartitions {
    fn scratch_len(&self) -> usize {
        self.state_len()
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let [blocks, labels, names] = carve(scratch, self.lengths());
        let names = &mut names[..self.partitions.blocks()];
        fill_increasing(names);
        self.sizes
            .get_or_init(|| SizeLaw::onto(labels.len(), names.len()))
            .draw(rng, names, labels, work)?;
        number_blocks(labels, blocks, names, work)?;
        self.write(blocks, object, work)
    }
}

struct Tables {
    items: usize,
    ranker: PartitionRanker,
}

impl Ranker for Tables {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        self.ranker.rank(&state[..self.items], work)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        self.ranker.unrank(rank.try_clone()?, &mut state[..self.items], work)
    }
}
