//! Ranks of subsets of one size, with a table where that is quicker and memory is spare.

use super::{SubsetTable, Subsets, pascal};
use crate::error::Result;
use crate::number::{Number, Value, limbs};
use crate::work::{Cost, Work};

/// With a larger table, misses of the cache take as long as computing the binomials would.
const MAX_BYTES: f64 = (16 << 20) as f64;
/// Below one member in this many positions, a binomial for each member beats a step for each
/// position.
const SPARSE: usize = 100;

pub(crate) struct SubsetRanker {
    subsets: Subsets,
    table: Option<SubsetTable>,
}

impl SubsetRanker {
    /// What a table adds to `Subsets::cost`, if one is worth having and fits the `spare` bytes.
    pub fn table_cost(subsets: Subsets, spare: f64) -> Option<Cost> {
        let is_dense = subsets.n > pascal::LARGEST
            && subsets.smaller_side().saturating_mul(SPARSE) > subsets.n;
        Some(SubsetTable::cost(subsets))
            .filter(|cost| is_dense && cost.tables <= spare.min(MAX_BYTES))
    }

    pub fn new(subsets: Subsets, spare: f64) -> Result<Self> {
        let table = Self::table_cost(subsets, spare).map(|_| SubsetTable::new(subsets));
        Ok(Self { subsets, table: table.transpose()? })
    }

    /// `Subsets::rank`, counted from the last subset.
    pub fn rank_from_end<V: Value>(
        &self,
        members: &[u32],
        count: &V,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<V> {
        let Some(table) = &self.table else {
            return self.subsets.rank(members, count, scratch, work)?.reflected(count);
        };
        with_limbs(table, count, |rank| {
            limbs::subtract(rank, &[1]);
            table.subtract_rank(members, rank)?;
            Number::try_from_limbs(rank).map(V::from_number)
        })
    }

    #[inline]
    pub fn rank<V: Value>(
        &self,
        members: &[u32],
        count: &V,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<V> {
        match self.table {
            Some(_) => self.rank_from_end(members, count, scratch, work)?.reflected(count),
            None => self.subsets.rank(members, count, scratch, work),
        }
    }

    #[inline]
    pub fn unrank<V: Value>(
        &self,
        rank: V,
        count: &V,
        members: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        match &self.table {
            Some(table) => with_limbs(table, &rank, |rank| table.unrank(rank, members)),
            None => self.subsets.unrank(rank, count, members, scratch, work),
        }
    }
}

/// Runs `job` on the limbs of `value`, as many as `table` takes, on the stack.
fn with_limbs<T>(table: &SubsetTable, value: &impl Value, job: impl FnOnce(&mut [u64]) -> T) -> T {
    // Entries of more limbs are too many for `MAX_BYTES`.
    let limbs = &mut [0; 16][..table.limbs()];
    value.as_number(|value| value.write_limbs(limbs));
    job(limbs)
}
