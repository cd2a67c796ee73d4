//! k-subsets of 0..n in colexicographic order: the rank is Σ C(vᵢ, i) over v₁ < ... < v_k.
//!
//! Taking complements reverses the order, so the methods for large n see at most n / 2 members.

mod binomial;
mod dense;
pub(crate) mod pascal;
mod sparse;

use binomial::binomial;
use rand::{Rng, RngExt};

use crate::error::Result;
use crate::number::{Number, Value, log2_factorial};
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
    fn is_sparse(self, fits_word: bool) -> bool {
        fits_word || self.smaller_side() <= self.n.isqrt()
    }

    pub fn cost(self) -> Cost {
        let (bits, members) = (self.log2_count(), self.smaller_side() as f64);
        if self.is_sparse(bits <= 128.0) {
            let binomial = self.count_cost();
            Cost { call: members * (200.0 + binomial.setup), setup: 0.0, ..binomial }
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
            Some(rank) => Ok(V::from_word(rank)),
            None => self
                .rank_large(members, &count.clone().into_number(), scratch, work)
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
            Ok(opposite.reversed(count))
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
            return self.unrank_large(
                rank.into_number(),
                &count.clone().into_number(),
                members,
                scratch,
                work,
            );
        }
        pascal::unrank(self.n, rank.to_word(), members);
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
            opposite.unrank_large(rank.reversed(count), count, others, &mut [], work)?;
            complement(others, members);
            Ok(())
        } else if self.is_sparse(count.to_u128().is_some()) {
            sparse::unrank(rank, members, work)
        } else {
            dense::unrank(self.n, rank, count, members, work)
        }
    }

    /// Draws a uniform subset in expected time that is about linear in k.
    pub fn draw(self, rng: &mut dyn Rng, members: &mut [u32]) {
        const SPARSE: usize = 16;
        let (n, mut chosen) = (self.n as u32, 0);
        if self.k * SPARSE >= self.n {
            let mut candidate = 0;
            while chosen < self.k {
                members[chosen] = candidate;
                chosen +=
                    usize::from(rng.random_range(0..n - candidate) < (self.k - chosen) as u32);
                candidate += 1;
            }
        }
        // Drawing again for each repeat treats all labels alike, so it is uniform.
        while chosen < self.k {
            members[chosen..].fill_with(|| rng.random_range(0..n));
            members.sort_unstable();
            chosen = 1;
            for next in 1..self.k {
                members[chosen] = members[next];
                chosen += usize::from(members[chosen] != members[chosen - 1]);
            }
        }
    }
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
            pascal::unrank(n, rank.word(), &mut found[0]);
            sparse::unrank(rank.clone(), &mut found[1], work)?;
            dense::unrank(n, rank, &count, &mut found[2], work)?;
            prop_assert!(found.iter().all(|found| *found == members));
        }
    }
}
