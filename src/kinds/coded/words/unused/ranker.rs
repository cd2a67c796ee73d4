//! The rank of a word from those of its subset, permutation and partition, and back.
//!
//! This is the plain method, for any size. The kernels in `leaves` equal it.

use super::{ByUnused, Layout, State};
use crate::error::Result;
use crate::kinds::coded::product::Product;
use crate::kinds::coded::words::WordRanker;
use crate::number::{Number, Value};
use crate::order::partitions::PartitionRanker;
use crate::order::permutations::{self, PermutationRanker};
use crate::order::subsets::SubsetRanker;
use crate::vector::vectorized;
use crate::work::rates::STEP;
use crate::work::{Cost, Work};

/// How the memory is shared: the partitions get what the rest leaves, and the subsets what is then
/// spare.
pub(super) struct Plan {
    pub cost: Cost,
    memory_left: f64,
    spare: f64,
}

pub(super) fn plan(words: &ByUnused, memory_limit: f64) -> Plan {
    let (layout, subsets) = (&words.layout, words.layout.used_sets());
    let joining = Number::product_cost(words.partitions.log2_count() + subsets.log2_count());
    // Numbering the letters, listing them, naming the blocks and writing them.
    let passes = 4.0 * STEP * layout.letters as f64;
    let others = Cost { call: passes + joining.setup, setup: 0.0, ..joining }
        + subsets.cost()
        + permutations::cost(layout.used);
    let memory_left = memory_limit - others.memory();
    let cost = others + words.partitions.cost(memory_left);
    // The subsets' table only takes memory that nothing else wants, so it causes no refusal.
    let spare = memory_limit - cost.memory();
    let table = SubsetRanker::table_cost(subsets, spare).unwrap_or_default();
    Plan { cost: cost + table, memory_left, spare }
}

pub(super) fn new(
    words: &ByUnused,
    count: &Number,
    memory_limit: f64,
    work: Work<'_>,
) -> Result<Box<dyn WordRanker>> {
    let parts = words.parts(memory_limit, work)?;
    let Plan { memory_left, spare, .. } = plan(words, memory_limit);
    let (layout, Product([_, _, partitions])) = (words.layout.clone(), parts);
    let tables = Tables {
        subsets: SubsetRanker::new(layout.used_sets(), spare)?,
        permutations: PermutationRanker::new(layout.used, work)?,
        partitions: words.partitions.ranker(partitions, memory_left, work)?,
    };
    Ok(match count.to_u128() {
        Some(_) => Box::new(General::<u128> { layout, parts: parts.narrowed()?, tables }),
        None => Box::new(General::<Number> { layout, parts: parts.narrowed()?, tables }),
    })
}

struct General<V> {
    layout: Layout,
    parts: Product<V, 3>,
    tables: Tables,
}

struct Tables {
    subsets: SubsetRanker,
    permutations: PermutationRanker,
    partitions: PartitionRanker,
}

impl<V: Value> General<V> {
    /// The rank of the unused letters, whose order is the reverse of the `used` ones'.
    fn rank_unused(&self, used: &[u32], scratch: &mut [u32], work: Work<'_>) -> Result<V> {
        let Product([count, ..]) = &self.parts;
        match self.layout.given {
            Some(_) => Ok(V::from_wide(0)),
            None => self.tables.subsets.rank_from_end(used, count, scratch, work),
        }
    }

    fn unrank_unused(
        &self,
        rank: V,
        used: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        if let Some(given) = &self.layout.given {
            used.copy_from_slice(given);
            return Ok(());
        }
        let Product([count, ..]) = &self.parts;
        self.tables.subsets.unrank(rank.reflected(count)?, count, used, scratch, work)
    }
}

impl<V: Value> WordRanker for General<V> {
    fn rank(&self, _: &[u32], state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let State { used, order, blocks, scratch, .. } = self.layout.state(state);
        let subset = self.rank_unused(used, scratch, work)?;
        let permutation = self.tables.permutations.rank(order, scratch, work)?;
        let partition = self.tables.partitions.rank(blocks, work)?;
        Ok(self.parts.join([subset, permutation, partition], work)?.into_number())
    }

    fn unrank(
        &self,
        rank: &Number,
        word: &mut [u32],
        state: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let mut state = self.layout.state(state);
        let State { used, order, blocks, scratch, .. } = &mut state;
        let [subset, permutation, partition] = V::with(rank, |rank| self.parts.split(rank, work))?;
        self.unrank_unused(subset, used, scratch, work)?;
        let permutations = &self.tables.permutations;
        vectorized!(simd => permutations.unrank(simd, permutation, order, scratch, work))?;
        self.tables.partitions.unrank(partition, blocks, work)?;
        work.in_pieces(self.layout.used, |letters| state.name_some_blocks(letters))?;
        work.in_pieces(word.len(), |places| state.write_places(word, places))
    }
}
