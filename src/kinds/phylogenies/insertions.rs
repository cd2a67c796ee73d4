//! Rooted phylogenies of any degree, as the choices by which their leaves are inserted in turn, in
//! lexicographic order.
//!
//! With m inner vertices so far, leaf i makes a new one above any of the i + m vertices, or else
//! joins one of the m. So the ways to finish are
//!
//! ```text
//! W(leaves, m) = 1      W(i, m) = (i + m) · W(i + 1, m + 1) + m · W(i + 1, m)
//! ```
//!
//! This is a `triangle`. All of it is kept while the count fits 128 bits, and some rows beyond
//! that.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;

use crate::error::Result;
use crate::number::{Number, divide_wide, log2_factorial};
use crate::order::triangle::{self, Checkpoints, CostModel, Point, Segment, Spacing, Triangle};
use crate::work::{Cost, Work, memory, rates};

/// The most leaves whose count fits 128 bits.
const MAX_SMALL_LEAVES: usize = 28;

pub(crate) struct Insertions {
    leaves: usize,
}

impl Insertions {
    /// There is at least one leaf.
    pub fn new(leaves: usize) -> Self {
        Self { leaves }
    }

    pub fn log2_count(&self) -> RangeInclusive<f64> {
        /// More than the rounding of the logarithms.
        const SLACK: f64 = 0.01;
        let steps = self.leaves - 1;
        // The binary phylogenies number 1 · 3 · 5 · ..., with a factor for each step.
        let binary = log2_factorial(2 * steps) - log2_factorial(steps) - steps as f64;
        // The counts' exponential generating function T has 2T = x + e^T - 1. It converges at
        // x = 2 ln 2 - 1, to ln 2, and no term exceeds the whole.
        let all = log2_factorial(self.leaves) - self.leaves as f64 * libm::log2(2.0 * LN_2 - 1.0);
        (binary - SLACK).max(0.0)..=all + libm::log2(LN_2) + SLACK
    }

    pub fn count_cost(&self, _memory_limit: f64) -> Cost {
        if self.is_small() { self.small_cost() } else { self.cost_model().count_cost() }
    }

    pub fn count(&self, _memory_limit: f64, work: Work<'_>) -> Result<Number> {
        if self.is_small() {
            return Ok(SmallTable::new(self.triangle())?.ways(Point::APEX).into());
        }
        triangle::count(self.triangle(), work)
    }

    pub fn cost(&self, memory_limit: f64) -> Cost {
        if self.is_small() { self.small_cost() } else { self.spacing(memory_limit).1 }
    }

    pub fn ranker(
        &self,
        _count: &Number,
        memory_limit: f64,
        work: Work<'_>,
    ) -> Result<InsertionRanker> {
        Ok(InsertionRanker(if self.is_small() {
            Method::Small(SmallTable::new(self.triangle())?)
        } else {
            Method::Checkpoints(Checkpoints::new(
                self.triangle(),
                self.spacing(memory_limit).0,
                work,
            )?)
        }))
    }

    fn is_small(&self) -> bool {
        self.leaves <= MAX_SMALL_LEAVES
    }

    fn small_cost(&self) -> Cost {
        let entries = self.leaves.pow(2) as f64;
        Cost {
            tables: entries * size_of::<u128>() as f64,
            scratch: 0.0,
            setup: entries * rates::STEP,
            call: self.leaves as f64 * (rates::LIMB_QUOTIENT + rates::BRANCH_MISS),
        }
    }

    fn triangle(&self) -> Triangle {
        Triangle::of_insertions(self.leaves)
    }

    fn spacing(&self, memory_limit: f64) -> (Spacing, Cost) {
        self.cost_model().spacing(Cost::default(), memory_limit)
    }

    fn cost_model(&self) -> CostModel {
        CostModel::new(self.triangle(), |place| self.log2_ways(place))
    }

    /// An upper bound on log₂ W. A leaf has i + 2m choices, and the next at most 3 more.
    fn log2_ways(&self, place: Point) -> f64 {
        let steps = (self.leaves - 1 - place.row) as f64;
        let third = (place.row + 1 + 2 * place.opens()) as f64 / 3.0;
        (steps * libm::log(3.0) + libm::lgamma(third + steps) - libm::lgamma(third)) / LN_2
    }
}

/// Ranks the choices of leaves 1, 2, ... Those below i + m make an inner vertex above that vertex,
/// leaves first, and i + m + c joins inner vertex c.
pub(crate) struct InsertionRanker(Method);

enum Method {
    Small(SmallTable),
    Checkpoints(Checkpoints),
}

impl InsertionRanker {
    pub fn rank(&self, choices: &[u32], work: Work<'_>) -> Result<Number> {
        match &self.0 {
            Method::Small(table) => Ok(table.rank(choices).into()),
            Method::Checkpoints(rows) => Ok(rows.rank(Segment::ALL, choices, work)?.0),
        }
    }

    pub fn unrank(&self, rank: &Number, choices: &mut [u32], work: Work<'_>) -> Result<()> {
        match &self.0 {
            Method::Small(table) => table.unrank(rank.wide(), choices),
            Method::Checkpoints(rows) => drop(rows.unrank(Segment::ALL, rank, choices, work)?),
        }
        Ok(())
    }
}

/// The whole triangle in 128-bit entries, and the plain method on it.
struct SmallTable {
    triangle: Triangle,
    /// A square, of which only the places that paths reach are filled.
    entries: Vec<u128>,
}

impl SmallTable {
    fn new(triangle: Triangle) -> Result<Self> {
        let side = triangle.steps() + 1;
        let mut table = Self { triangle, entries: memory::filled(side * side, 1)? };
        for row in (0..triangle.steps()).rev() {
            for joins in 0..=row {
                table.entries[row * side + joins] = table.before(Point { row, joins }, u32::MAX);
            }
        }
        Ok(table)
    }

    #[inline(always)]
    fn ways(&self, place: Point) -> u128 {
        self.entries[place.row * (self.triangle.steps() + 1) + place.joins]
    }

    /// The ways to finish from `place` by a choice before `choice`.
    #[inline(always)]
    fn before(&self, place: Point, choice: u32) -> u128 {
        let branches = self.triangle.branches(place);
        branches.iter().map(|branch| u128::from(branch.before(choice)) * self.ways(branch.to)).sum()
    }

    fn rank(&self, choices: &[u32]) -> u128 {
        let (mut rank, mut place) = (0, Point::APEX);
        for &choice in choices {
            rank += self.before(place, choice);
            place = self.triangle.after(place, choice);
        }
        rank
    }

    fn unrank(&self, mut rest: u128, choices: &mut [u32]) {
        let mut place = Point::APEX;
        for choice in choices {
            let [opening, joining] = self.triangle.branches(place);
            let opened = u128::from(opening.choices.end) * self.ways(opening.to);
            let (branch, passed) = if rest < opened { (opening, 0) } else { (joining, opened) };
            let weight = self.ways(branch.to);
            let index = divide_wide(rest - passed, weight);
            rest -= passed + index * weight;
            (*choice, place) = (branch.choices.start + index as u32, branch.to);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::forced::same_at_every_level;

    const ROOMY: f64 = 1e9;

    /// `ways[i][m]` is W(i, m).
    fn plain_table(leaves: usize) -> Vec<Vec<Number>> {
        let mut ways = vec![vec![Number::ONE; leaves]; leaves + 1];
        for i in (1..leaves).rev() {
            ways[i] = (0..i).map(|m| &ways[i + 1][m + 1] * (i + m) + &ways[i + 1][m] * m).collect();
        }
        ways
    }

    /// The choices of rank `rest`, and the rank of the first member with each prefix of them.
    fn plain_unrank(ways: &[Vec<Number>], rank: &Number) -> (Vec<u32>, Vec<Number>) {
        let (mut rest, mut m, mut choices, mut firsts) = (rank.clone(), 0, Vec::new(), Vec::new());
        for (i, row) in (1..).zip(&ways[2..]) {
            let opened = &row[m + 1] * (i + m);
            let first = if rest < opened { 0 } else { i + m };
            if rest < opened {
                m += 1
            } else {
                rest -= &opened
            }
            choices.push(first as u32 + (&rest / &row[m]).wide() as u32);
            rest = &rest % &row[m];
            firsts.push(rank - &rest);
        }
        (choices, firsts)
    }

    #[test]
    fn the_counts_are_those_of_schroeders_fourth_problem() {
        let counts = [1u32, 1, 4, 26, 236, 2752, 39208, 660032, 12818912];
        for (leaves, count) in (1..).zip(counts) {
            assert_eq!(Insertions::new(leaves).count(ROOMY, Work::ALONE).unwrap(), count.into());
        }
    }

    #[test]
    fn counts_and_entries_lie_within_their_bounds() {
        for leaves in (1..40).chain([200]) {
            let (all, ways) = (Insertions::new(leaves), plain_table(leaves));
            assert_eq!(all.count(ROOMY, Work::ALONE).unwrap(), ways[1][0]);
            assert!(all.log2_count().contains(&ways[1][0].log2()), "{leaves} leaves");
            assert_eq!(all.is_small(), ways[1][0].to_u128().is_some(), "{leaves} leaves");
            for (row, joins) in
                (0..leaves).flat_map(|row| [0, row / 2, row].map(|joins| (row, joins)))
            {
                let size = ways[row + 1][row - joins].log2();
                assert!(size <= all.log2_ways(Point { row, joins }) + 1e-6);
            }
        }
    }

    #[test]
    fn every_spacing_ranks_as_the_recurrence_does() {
        for leaves in [1, 2, 5, MAX_SMALL_LEAVES, MAX_SMALL_LEAVES + 1, 170] {
            let (all, ways) = (Insertions::new(leaves), plain_table(leaves));
            let count = &ways[1][0];
            let mut ranks = vec![Number::ZERO, count - 1u32, count / 7u32];
            for first in
                plain_unrank(&ways, &(count * 5u32 / 7u32)).1.into_iter().step_by(leaves / 6 + 1)
            {
                ranks.extend([first.clone().saturating_sub(&Number::ONE), first]);
            }
            let members: Vec<_> = ranks.iter().map(|rank| plain_unrank(&ways, rank).0).collect();
            let check = |ranker: InsertionRanker, work: Work<'_>| {
                for (rank, member) in ranks.iter().zip(&members) {
                    let mut found = vec![u32::MAX; leaves - 1];
                    ranker.unrank(rank, &mut found, work).unwrap();
                    assert_eq!(&found, member, "rank {rank} of {leaves} leaves");
                    assert_eq!(&ranker.rank(member, work).unwrap(), rank);
                }
            };
            check(all.ranker(count, ROOMY, Work::ALONE).unwrap(), Work::ALONE);
            for (stride, max_parts, threads) in [(1, 2, 1), (35, 6, 1), (60, 2, 1), (leaves, 6, 3)]
            {
                let (spacing, work) = (Spacing { stride, max_parts }, Work::unwatched(threads));
                same_at_every_level(|| {
                    let rows = Checkpoints::new(all.triangle(), spacing, work).unwrap();
                    check(InsertionRanker(Method::Checkpoints(rows)), work);
                });
            }
        }
    }

    /// The size is one at which threads share both the fill and the dot products.
    #[test]
    fn threads_change_nothing() {
        let all = Insertions::new(1200);
        let run = |threads: usize| {
            let (work, mut choices) = (Work::unwatched(threads), vec![0; 1199]);
            let rank = all.count(ROOMY, work).unwrap() / 3u32;
            let rows = Checkpoints::new(all.triangle(), Spacing::roomy(300), work).unwrap();
            rows.unrank(Segment::ALL, &rank, &mut choices, work).unwrap();
            assert_eq!(rows.rank(Segment::ALL, &choices, work).unwrap().0, rank);
            (rank, choices)
        };
        assert_eq!(run(3), run(1));
    }
}
