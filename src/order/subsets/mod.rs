//! k-subsets of 0..n in colexicographic order: the rank is Σ C(vᵢ, i) over v₁ < ... < v_k.
//!
//! Taking complements reverses the order, so the methods for large n see at most n / 2 members.

mod binomial;
mod dense;
pub(crate) mod masks;
pub(crate) mod pascal;
mod ranker;
mod sparse;
mod table;

use std::ops::Range;

use binomial::binomial;
use rand::{Rng, RngExt};
pub(crate) use ranker::SubsetRanker;
pub(crate) use table::SubsetTable;

use crate::error::Result;
use crate::number::{Number, Value, log2_factorial};
use crate::work::rates::{self, RANDOM_DRAW};
use crate::work::{Cost, Work};

/// The k-subsets of 0..n, for k ≤ n. A subset is its members in increasing order.
#[derive(Clone, Copy)]
pub(crate) struct Subsets {
    pub n: usize,
    pub k: usize,
}

impl Subsets {
    fn smaller_side(self) -> usize {
        self.k.min(self.n - self.k)
    }

    pub fn scratch_len(self) -> usize {
        self.smaller_side()
    }

    pub fn log2_count(self) -> f64 {
        log2_factorial(self.n) - log2_factorial(self.k) - log2_factorial(self.n - self.k)
    }

    #[inline(always)]
    pub fn count(self, work: Work<'_>) -> Result<Number> {
        binomial(self.n, self.k, work)
    }

    pub fn count_cost(self) -> Cost {
        binomial::cost(self.smaller_side(), self.log2_count())
    }

    /// Whether a binomial for each member is less work than a step for each position.
    fn is_sparse(self, is_wide: bool) -> bool {
        is_wide || self.smaller_side() <= self.n.isqrt()
    }

    pub fn cost(self) -> Cost {
        let (bits, members) = (self.log2_count(), self.smaller_side() as f64);
        if self.is_sparse(bits <= 128.0) {
            let binomial = self.count_cost();
            Cost { call: members * (sparse::PER_MEMBER + binomial.setup), setup: 0.0, ..binomial }
        } else {
            dense::cost(self.n, bits)
        }
    }

    #[inline(always)]
    pub fn rank<V: Value>(
        self,
        members: &[u32],
        count: &V,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<V> {
        match pascal::rank(self.n, members) {
            Some(rank) => Ok(V::from_wide(rank)),
            None => count
                .as_number(|count| self.rank_large(members, count, scratch, work))
                .map(V::from_number),
        }
    }

    fn rank_large(
        self,
        members: &[u32],
        count: &Number,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Number> {
        if self.k > self.smaller_side() {
            let others = &mut scratch[..self.n - self.k];
            complement(members, others);
            let opposite =
                Self { k: others.len(), ..self }.rank_large(others, count, &mut [], work)?;
            opposite.reflected(count)
        } else if self.is_sparse(count.to_u128().is_some()) {
            sparse::rank(members, work)
        } else {
            dense::rank(self.n, members, count, work)
        }
    }

    #[inline(always)]
    pub fn unrank<V: Value>(
        self,
        rank: V,
        count: &V,
        members: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        if self.n > pascal::LARGEST {
            let rank = rank.into_number();
            return count.as_number(|count| self.unrank_large(rank, count, members, scratch, work));
        }
        pascal::unrank(self.n, rank.to_wide(), members);
        Ok(())
    }

    fn unrank_large(
        self,
        rank: Number,
        count: &Number,
        members: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        if self.k > self.smaller_side() {
            let others = &mut scratch[..self.n - self.k];
            let opposite = Self { k: others.len(), ..self };
            opposite.unrank_large(rank.reflected(count)?, count, others, &mut [], work)?;
            complement(others, members);
            Ok(())
        } else if self.is_sparse(count.to_u128().is_some()) {
            sparse::unrank(rank, members, work)
        } else {
            dense::unrank(self.n, rank, count, members, work)
        }
    }

    /// Draws a uniform subset in expected time that is about linear in k.
    pub fn draw_into(self, rng: &mut dyn Rng, members: &mut [u32], work: Work<'_>) -> Result<()> {
        /// Below one member in this many positions, sorting the members beats a draw for each
        /// position.
        const SPARSE: usize = 16;
        const PIECE: u32 = 1 << 16;
        let (n, mut chosen) = (self.n as u32, 0);
        if self.k.saturating_mul(SPARSE) >= self.n {
            let mut candidate = 0;
            while chosen < self.k {
                members[chosen] = candidate;
                chosen +=
                    usize::from(rng.random_range(0..n - candidate) < (self.k - chosen) as u32);
                candidate += 1;
                if candidate % PIECE == 0 {
                    work.spend(rates::time(PIECE as usize, RANDOM_DRAW))?;
                }
            }
        }
        // Drawing again for each repeat treats all labels alike, so it is uniform.
        while chosen < self.k {
            let fresh = &mut members[chosen..];
            work.in_pieces(fresh.len(), |piece| fresh[piece].fill_with(|| rng.random_range(0..n)))?;
            sort(members, 0..n, work)?;
            chosen = 1;
            work.in_pieces(self.k - 1, |piece| {
                for next in piece {
                    members[chosen] = members[next + 1];
                    chosen += usize::from(members[chosen] != members[chosen - 1]);
                }
            })?;
        }
        Ok(())
    }
}

/// Sorts `values`, which lie in `range`. Many are first halved by value, so that a cancel need not
/// wait for one long sort.
fn sort(values: &mut [u32], range: Range<u32>, work: Work<'_>) -> Result<()> {
    const AT_ONCE: usize = 1 << 20;
    if values.len() <= AT_ONCE || range.len() == 1 {
        values.sort_unstable();
        return work.spend(rates::time(values.len(), RANDOM_DRAW));
    }
    let (middle, mut lower) = (range.start.midpoint(range.end), 0);
    work.in_pieces(values.len(), |piece| {
        for next in piece {
            values.swap(lower, next);
            lower += usize::from(values[lower] < middle);
        }
    })?;
    let (low, high) = values.split_at_mut(lower);
    sort(low, range.start..middle, work)?;
    sort(high, middle..range.end, work)
}

/// Writes, in increasing order, the smallest values that are not in `members`.
pub(crate) fn complement(members: &[u32], others: &mut [u32]) {
    // With no branch on the data: each value is written, and kept only if it is not a member.
    let (mut skipped, mut written) = (0, 0);
    while let Some(other) = others.get_mut(written) {
        *other = (skipped + written) as u32;
        let is_member = usize::from(members.get(skipped) == Some(other));
        (skipped, written) = (skipped + is_member, written + 1 - is_member);
    }
}

/// Moves to the successor. Returns false, with `members` unchanged, at the last subset.
#[inline(always)]
pub(crate) fn step(members: &mut [u32], n: usize) -> bool {
    let above = |index: usize| members.get(index + 1).map_or(n as u32, |&member| member);
    let Some(free) = (0..members.len()).find(|&index| members[index] + 1 < above(index)) else {
        return false;
    };
    members[free] += 1;
    super::fill_increasing(&mut members[..free]);
    true
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::subsequence;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        /// Sizes up to 131 straddle the borders at 64 and 128 bits.
        #[test]
        fn every_method_agrees((n, members) in (2..=131u32).prop_flat_map(|n| {
            (Just(n as usize), subsequence(Vec::from_iter(0..n), 0..=n as usize / 2))
        })) {
            let (work, k) = (Work::ALONE, members.len());
            let count = Number::from(pascal::binomial(n, k));
            let rank = Number::from(pascal::rank(n, &members).unwrap());
            prop_assert_eq!(&sparse::rank(&members, work)?, &rank);
            prop_assert_eq!(&dense::rank(n, &members, &count, work)?, &rank);
            let mut found = [vec![0; k], vec![0; k], vec![0; k]];
            pascal::unrank(n, rank.wide(), &mut found[0]);
            sparse::unrank(rank.clone(), &mut found[1], work)?;
            dense::unrank(n, rank, &count, &mut found[2], work)?;
            prop_assert!(found.iter().all(|found| *found == members));
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(60))]

        /// Packing the lowest members puts the rank at a boundary, where leading bits cannot tell.
        #[test]
        fn table_and_series_agree((n, mut members, packed) in (2..=600u32).prop_flat_map(|n| {
            (Just(n as usize), subsequence(Vec::from_iter(0..n), 0..=n as usize), 0..n as usize)
        })) {
            let (work, k) = (Work::ALONE, members.len());
            crate::order::fill_increasing(&mut members[..packed.min(k)]);
            let subsets = Subsets { n, k };
            let (table, count) = (SubsetTable::new(subsets)?, subsets.count(work)?);
            let boundary: Number = subsets.rank(&members, &count, &mut vec![0; n], work)?;
            for rank in [&boundary + &count - 1u32, &boundary / 3u32, &count - 1u32, boundary] {
                let (rank, mut found) = (rank % &count, vec![0; k]);
                subsets.unrank(rank.clone(), &count, &mut members, &mut vec![0; n], work)?;
                table.unrank(&mut rank.try_to_limbs(table.limbs())?, &mut found)?;
                prop_assert_eq!(&found, &members);
                let mut rest = count.try_to_limbs(table.limbs())?;
                table.subtract_rank(&members, &mut rest)?;
                prop_assert_eq!(Number::from_limb_vec(rest), &count - rank);
            }
        }
    }

    #[test]
    fn many_values_are_sorted_by_halves() {
        let mut values =
            Vec::from_iter((0..2_500_000u32).map(|i| i.wrapping_mul(2_654_435_761) % 999));
        let mut expected = values.clone();
        expected.sort_unstable();
        sort(&mut values, 0..999, Work::ALONE).unwrap();
        assert!(values == expected);
    }
}
