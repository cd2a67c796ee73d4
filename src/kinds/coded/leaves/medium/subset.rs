//! Ranks of subsets of up to 512 positions, in limbs on the stack.

use crate::error::Result;
use crate::number::limbs;
use crate::order::subsets::{SubsetTable, Subsets, pascal};
use crate::work::{Cost, Work};

/// C(512, 256) has 508 bits.
pub(super) type SubsetRank = [u64; 8];

pub(super) struct SubsetLimbs {
    n: usize,
    last: SubsetRank,
    /// The limbs of the count.
    pub count: Vec<u64>,
    /// Present if Pascal's triangle is too small.
    table: Option<SubsetTable>,
}

impl SubsetLimbs {
    pub fn cost(subsets: Subsets) -> Cost {
        if subsets.n > pascal::LARGEST { SubsetTable::cost(subsets) } else { Cost::default() }
    }

    pub fn new(subsets: Subsets, work: Work<'_>) -> Result<Self> {
        let (count, mut last) = (subsets.count(work)?, SubsetRank::default());
        count.write_limbs(&mut last);
        limbs::subtract(&mut last, &[1]);
        let table = (subsets.n > pascal::LARGEST).then(|| SubsetTable::new(subsets)).transpose()?;
        Ok(Self { n: subsets.n, last, count: count.limbs().to_vec(), table })
    }

    /// The same rank, counted from the other end.
    #[inline(always)]
    pub fn reflect(&self, rank: &[u64]) -> SubsetRank {
        let mut reflected = self.last;
        limbs::subtract(&mut reflected, &rank[..self.count.len()]);
        reflected
    }

    /// The rank of `members` from the last subset, which is the rank of the other positions.
    #[inline(always)]
    pub fn rank_from_end(&self, members: &[u32]) -> Result<SubsetRank> {
        let mut rank = self.last;
        match (&self.table, pascal::rank(self.n, members)) {
            (Some(table), _) => table.subtract_rank(members, &mut rank)?,
            (None, from_start) => {
                let wide =
                    limbs::low_wide(&rank) - from_start.expect("the triangle is large enough");
                (rank[0], rank[1]) = (wide as u64, (wide >> 64) as u64);
            }
        }
        Ok(rank)
    }

    #[inline(always)]
    pub fn unrank(&self, mut rank: SubsetRank, members: &mut [u32]) -> Result<()> {
        match &self.table {
            // The table would be walked a position at a time.
            _ if members.len() == 1 => members[0] = rank[0] as u32,
            Some(table) => table.unrank(&mut rank, members)?,
            None => pascal::unrank(self.n, limbs::low_wide(&rank), members),
        }
        Ok(())
    }
}
