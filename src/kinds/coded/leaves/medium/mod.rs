//! The kernel for up to 512 vertices, at which making a long number costs as much as computing it.
//!
//! Every part has its whole table and works in place on limbs on the stack, and each digit goes
//! straight onto the number that the earlier ones made.

mod partition;
mod subset;
mod ways;
mod word;

use partition::RepeatRanker;
use subset::{SubsetLimbs, SubsetRank};
use word::{Parts, RUN};

use super::direct::{Kernel, MAX_RANK_SIZE, MAX_VERTICES};
use crate::error::Result;
use crate::kinds::coded::layout::{Layout, on_stack};
use crate::kinds::coded::words::UsedLetters;
use crate::number::limbs::{self, LongDivisor};
use crate::number::{Number, Radix};
use crate::order::partitions::Partitions;
use crate::order::permutations;
use crate::order::subsets::{Subsets, pascal};
use crate::shape::tree::{Coding, Map};
use crate::vector::{Simd, vectorized};
use crate::work::{Cost, Work};

/// The limbs of a number in a call beyond those of the count: for whole quads, and for a quotient.
const SPARE_LIMBS: usize = 4;
/// A bound on the bytes of the short vectors that a ranker has at any size.
const FIXED_BYTES: f64 = 4096.0;

pub(super) struct Medium {
    coding: Coding,
    /// Those of `Parts`.
    lengths: [usize; 4],
    /// The entries of a call's map and parts, which overlap.
    entries: usize,
    count: Vec<u64>,
    rank_size: usize,
    zeros: Option<(SubsetLimbs, LongDivisor<Vec<u64>>)>,
    letters: Letters,
    permutations: Radix,
    partitions: RepeatRanker,
    partition_count: Vec<u64>,
    by_partitions: LongDivisor<Vec<u64>>,
}

/// Which letters may be the used ones.
enum Letters {
    /// In increasing order, and those below 64 as a bit mask.
    Given(Vec<u32>, u64),
    Any(SubsetLimbs),
}

impl Medium {
    pub fn cost(coding: Coding, letters: UsedLetters<'_>) -> Option<Cost> {
        let n = Some(coding.n()).filter(|&n| n <= MAX_VERTICES)?;
        let zeros = Subsets { n: coding.places(), k: coding.zeros() };
        let mut cost = RepeatRanker::cost(&Partitions::new(coding.length(), letters.count)?)
            + permutations::cost(letters.count)
            + Cost { tables: FIXED_BYTES + 24.0 * n as f64, ..Cost::default() };
        if zeros.k > 0 {
            cost = cost + SubsetLimbs::cost(zeros);
        }
        if letters.given.is_none() {
            cost = cost + SubsetLimbs::cost(Subsets { n, k: letters.count });
        }
        Some(cost)
    }

    pub fn new(
        layout: Layout,
        letters: UsedLetters<'_>,
        count: &Number,
        work: Work<'_>,
    ) -> Result<Self> {
        let (coding, used) = (layout.coding, letters.count);
        let letters = match letters.given {
            Some(given) => {
                let bits = given.iter().filter_map(|&letter| 1u64.checked_shl(letter));
                Letters::Given(given.to_vec(), bits.sum())
            }
            None => Letters::Any(SubsetLimbs::new(Subsets { n: coding.n(), k: used }, work)?),
        };
        let mut zeros = None;
        if coding.zeros() > 0 {
            let by_letters = LongDivisor::new(letters.count().to_vec());
            zeros = Some((SubsetLimbs::new(layout.zero_sets(), work)?, by_letters));
        }
        let partitions = RepeatRanker::new(used, coding.length() - used, work)?;
        let partition_count = partitions.count();
        let lengths = Parts::lengths(coding.n(), coding.length(), used);
        let map = coding.map_size();
        Ok(Self {
            coding,
            lengths,
            entries: Map::state_len(map).max(map + RUN + lengths.iter().sum::<usize>()),
            count: count.limbs().to_vec(),
            rank_size: count.byte_count(),
            zeros,
            letters,
            permutations: Radix::factorial(used, work)?,
            partitions,
            by_partitions: LongDivisor::new(partition_count.clone()),
            partition_count,
        })
    }

    /// Runs `job` on the entries of a map, on room for the zeros, and on numbers that are 0.
    #[inline(always)]
    fn with_scratch<T>(&self, job: impl FnOnce(&mut [u32], &mut [u32], Numbers<'_>) -> T) -> T {
        let length = self.count.len() + SPARE_LIMBS;
        // The sizes are for about 40, 100 and 512 vertices.
        on_stack::<u32, 192, 448, { 5 * MAX_VERTICES + 64 }, T>(
            self.entries + self.coding.zeros(),
            #[inline(always)]
            |entries| {
                on_stack::<u64, 32, 64, { 3 * (MAX_RANK_SIZE / 8 + SPARE_LIMBS) }, T>(
                    3 * length,
                    #[inline(always)]
                    |limbs| {
                        let (entries, zeros) = entries.split_at_mut(self.entries);
                        let (rank, rest) = limbs.split_at_mut(length);
                        let (upper, scratch) = rest.split_at_mut(length);
                        job(entries, zeros, Numbers { rank, upper, scratch })
                    },
                )
            },
        )
    }

    /// Writes `numbers.rank`, if `word` is a member.
    #[inline(always)]
    fn rank_word(
        &self,
        simd: impl Simd,
        word: &[u32],
        zeros: &[u32],
        scratch: &mut [u32],
        numbers: &mut Numbers<'_>,
    ) -> Option<()> {
        let Numbers { rank, upper, .. } = numbers;
        let mut parts = Parts::new(scratch, self.coding.n(), self.lengths);
        let head = parts.read(simd, word, self.partitions.has_tail())?;
        let Parts { used, digits, used_mask, repeats, .. } = parts;
        let partition = &mut rank[..self.partitions.limbs()];
        self.partitions.rank(simd, &repeats[..word.len() - used.len()], head, partition);

        let mut length = self.letters.count().len();
        match (&self.letters, used_mask) {
            (Letters::Given(_, given), Some(used)) => (used == *given).then_some(())?,
            (Letters::Given(given, _), None) => (given[..] == *used).then_some(())?,
            (Letters::Any(_), Some(used)) => {
                upper[0] = pascal::rank_mask(!used & u64::MAX >> (64 - self.coding.n()));
            }
            (Letters::Any(sets), None) => {
                let leaves = sets.rank_from_end(used).ok()?;
                upper.iter_mut().zip(&leaves[..length]).for_each(|(to, limb)| *to = *limb);
            }
        }
        if let Some((sets, _)) = &self.zeros {
            let zeros = sets.reflect(&sets.rank_from_end(zeros).ok()?);
            limbs::add_product(upper, &zeros[..sets.count.len()], self.letters.count());
            length += sets.count.len();
        }
        length = self.permutations.append(upper, length, digits);
        limbs::add_product(rank, &upper[..length], &self.partition_count);
        Some(())
    }

    /// Writes the `word` and the `zeros` of `numbers.rank`, which is below the count.
    #[inline(always)]
    fn unrank_word(
        &self,
        simd: impl Simd,
        numbers: Numbers<'_>,
        word: &mut [u32],
        zeros: &mut [u32],
        scratch: &mut [u32],
    ) -> Result<()> {
        let mut parts = Parts::new(scratch, self.coding.n(), self.lengths);
        let Numbers { rank, upper, scratch } = numbers;
        let length = self.count.len() + 1 - self.by_partitions.len();
        self.by_partitions.divide(&mut rank[..=self.count.len()], &mut upper[..length], scratch);
        let repeats = &mut parts.repeats[..word.len() - RUN - parts.used.len()];
        let head = self.partitions.unrank(simd, &rank[..self.partitions.limbs()], repeats);

        self.permutations.remove(&mut upper[..length], parts.digits);
        if let Some((sets, by_letters)) = &self.zeros {
            let (mut rank, length) = (SubsetRank::default(), sets.count.len());
            let rest = &mut upper[..length + by_letters.len()];
            by_letters.divide(rest, &mut rank[..length], scratch);
            sets.unrank(rank, zeros)?;
        }
        match &self.letters {
            Letters::Given(given, _) => parts.used.copy_from_slice(given),
            Letters::Any(sets) => sets.unrank(sets.reflect(upper), parts.used)?,
        }
        parts.write(simd, head, word)
    }
}

/// The long numbers of a call.
struct Numbers<'a> {
    rank: &'a mut [u64],
    /// The digits above the partition's.
    upper: &'a mut [u64],
    scratch: &'a mut [u64],
}

impl Letters {
    #[inline(always)]
    fn count(&self) -> &[u64] {
        match self {
            Self::Given(..) => &[1],
            Self::Any(sets) => &sets.count,
        }
    }
}

impl Kernel for Medium {
    fn rank_size(&self) -> usize {
        self.rank_size
    }

    fn rank(&self, object: &[i32], bytes: &mut [u8]) -> Option<()> {
        let coding = self.coding;
        vectorized!(simd => self.with_scratch(#[inline(always)] |entries, zeros, mut numbers| {
            let mut map = Map::new(coding.map_size(), entries);
            coding.read(object, &mut map, zeros, Work::ALONE).ok()?;
            let (word, scratch) = coding.word_and_scratch(entries, 0);
            self.rank_word(simd, word, zeros, scratch, &mut numbers)?;
            limbs::to_be_bytes(&numbers.rank[..self.count.len()], bytes);
            Some(())
        }))
    }

    fn unrank(&self, bytes: &[u8], object: &mut [i32]) -> Option<()> {
        let coding = self.coding;
        vectorized!(simd => self.with_scratch(#[inline(always)] |entries, zeros, numbers| {
            let rank = &mut numbers.rank[..self.count.len()];
            limbs::from_be_bytes(bytes, rank)?;
            limbs::compare(rank, &self.count).is_lt().then_some(())?;
            let (word, scratch) = coding.word_and_scratch(entries, RUN);
            self.unrank_word(simd, numbers, word, zeros, scratch).ok()?;
            let mut map = Map::new(coding.map_size(), entries);
            coding.write(&mut map, zeros, object, Work::ALONE).ok()
        }))
    }
}
