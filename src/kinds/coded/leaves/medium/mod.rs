//! The kernel for up to 512 vertices, at which making a long number costs as much as computing it.
//!
//! Every part has its whole table and works in place on limbs on the stack, and each digit goes
//! straight onto the number that the earlier ones made.

mod guess;
mod partition;
mod scratch;
mod subset;
mod ways;
mod word;

use partition::RepeatRanker;
use scratch::{Numbers, Scratch, ScratchLengths};
use subset::{SubsetLimbs, SubsetRank};
use word::{MASK_BITS, Parts, RUN};

use super::direct::{Kernel, MAX_VERTICES};
use crate::error::Result;
use crate::kinds::coded::layout::Layout;
use crate::kinds::coded::words::UsedLetters;
use crate::number::limbs::{self, LongDivisor};
use crate::number::{Number, Radix};
use crate::order::partitions::plan::Method;
use crate::order::partitions::{PartitionRanker, Partitions};
use crate::order::permutations;
use crate::order::subsets::{Subsets, pascal};
use crate::shape::tree::{ByteCoding, Coding, Map};
use crate::vector::rows::with_rows;
use crate::vector::{Simd, vectorized};
use crate::work::{Cost, Work};

/// A bound on the bytes of the short vectors that a ranker has at any size.
const FIXED_BYTES: f64 = 4096.0;

pub(super) struct Medium {
    coding: Coding,
    /// Present if Θ fits two blocks of bytes, and the code has no zeros.
    in_bytes: Option<ByteCoding>,
    /// Those of `Parts`.
    lengths: [usize; 4],
    scratch: ScratchLengths,
    count: Vec<u64>,
    rank_size: usize,
    zeros: Option<(SubsetLimbs, LongDivisor<Vec<u64>>)>,
    letters: Letters,
    permutations: Radix,
    partitions: RepeatRanker,
    /// With few blocks in a short word, this has fewer branches to mispredict. It unranks in about
    /// five sixths of the time.
    by_places: Option<PartitionRanker>,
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
        if n <= MASK_BITS {
            // `by_places`, whose blocks and repeats together are fewer than n.
            cost.tables += (size_of::<u128>() * (n / 2 + 2).pow(2)) as f64;
        }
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
        let mut by_places = None;
        if partitions.has_tail() && partition_count.len() <= 2 && coding.n() <= MASK_BITS {
            let all = Partitions::new(coding.length(), used).expect("the family has members");
            let count = Number::try_from_limbs(&partition_count)?;
            by_places = Some(PartitionRanker::new(all, Method::Table, &count, work)?);
        }
        let lengths = Parts::lengths(coding.n(), coding.length(), used);
        let map = coding.map_size();
        Ok(Self {
            coding,
            in_bytes: ByteCoding::new(coding)
                .filter(|bytes| bytes.blocks() == 2 && zeros.is_none()),
            lengths,
            scratch: ScratchLengths {
                entries: Map::state_len(map).max(map + RUN + lengths.iter().sum::<usize>()),
                zeros: coding.zeros(),
                limbs: count.limb_count(),
            },
            count: count.limbs().to_vec(),
            rank_size: count.byte_count(),
            zeros,
            letters,
            permutations: Radix::factorial(used, work)?,
            partitions,
            by_places,
            by_partitions: LongDivisor::new(partition_count.clone()),
            partition_count,
        })
    }

    /// Never inlined, so that each size of scratch shares one copy.
    #[inline(never)]
    fn rank_in(&self, scratch: Scratch<'_>, object: &[i32], bytes: &mut [u8]) -> Option<()> {
        let (coding, Scratch { entries, zeros, mut numbers }) = (self.coding, scratch);
        if let Some(in_bytes) = &self.in_bytes {
            let word = entries[1..].first_chunk_mut()?;
            with_rows!(simd => in_bytes.read_word::<_, 2>(simd, object, word))?;
        } else {
            let map = &mut Map::new(coding.map_size(), entries);
            coding.read(object, map, zeros, Work::ALONE).ok()?;
        }
        let (word, scratch) = coding.word_and_scratch(entries, 0);
        vectorized!(simd => self.rank_word(simd, word, zeros, scratch, &mut numbers))?;
        limbs::to_be_bytes(&numbers.rank[..self.count.len()], bytes);
        Some(())
    }

    #[inline(never)]
    fn unrank_in(&self, scratch: Scratch<'_>, bytes: &[u8], object: &mut [i32]) -> Option<()> {
        let (coding, Scratch { entries, zeros, numbers }) = (self.coding, scratch);
        let rank = &mut numbers.rank[..self.count.len()];
        limbs::from_be_bytes(bytes, rank)?;
        limbs::compare(rank, &self.count).is_lt().then_some(())?;
        let (word, scratch) = coding.word_and_scratch(entries, RUN);
        vectorized!(simd => self.unrank_word(simd, numbers, word, zeros, scratch)).ok()?;
        if let Some(in_bytes) = &self.in_bytes {
            let word = entries[1..].first_chunk()?;
            return with_rows!(simd => {
                in_bytes.write_word::<_, 2>(simd, word, 0, object);
                Some(())
            });
        }
        coding.write(&mut Map::new(coding.map_size(), entries), zeros, object, Work::ALONE).ok()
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
        let blocks = parts.used().len();
        let partition = &mut rank[..self.partitions.limbs()];
        self.partitions.rank(simd, &parts.repeats[..word.len() - blocks], head, partition);

        let mut length = self.letters.count().len();
        match (&self.letters, parts.used_mask) {
            (Letters::Given(_, given), Some(used)) => (used == *given).then_some(())?,
            (Letters::Given(given, _), None) => (given[..] == *parts.used()).then_some(())?,
            (Letters::Any(sets), Some(used)) => {
                let (n, leaves) = (self.coding.n(), !used & u64::MAX >> (64 - self.coding.n()));
                upper[0] = if 2 * blocks < n {
                    sets.count[0] - 1 - pascal::rank_mask(used)
                } else {
                    pascal::rank_mask(leaves)
                };
            }
            (Letters::Any(sets), None) => {
                let leaves = sets.rank_from_end(parts.used()).ok()?;
                upper.iter_mut().zip(&leaves[..length]).for_each(|(to, limb)| *to = *limb);
            }
        }
        if let Some((sets, _)) = &self.zeros {
            let zeros = sets.reflect(&sets.rank_from_end(zeros).ok()?);
            limbs::add_product(upper, &zeros[..sets.count.len()], self.letters.count());
            length += sets.count.len();
        }
        length = self.permutations.append(upper, length, parts.digits());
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
        let (places, mut head) = (word.len() - RUN, 0);
        if let Some(by_places) = &self.by_places {
            by_places.unrank(limbs::low_wide(rank), &mut word[..places], Work::ALONE)?;
        } else {
            let blocks = parts.used().len();
            let repeats = &mut parts.repeats[..places - blocks];
            head = self.partitions.unrank(simd, &rank[..self.partitions.limbs()], repeats);
        }

        self.permutations.remove(&mut upper[..length], parts.digits());
        if let Some((sets, by_letters)) = &self.zeros {
            let (mut rank, length) = (SubsetRank::default(), sets.count.len());
            let rest = &mut upper[..length + by_letters.len()];
            by_letters.divide(rest, &mut rank[..length], scratch);
            sets.unrank(rank, zeros)?;
        }
        match &self.letters {
            Letters::Given(given, _) => parts.used().copy_from_slice(given),
            Letters::Any(sets) => sets.unrank(sets.reflect(upper), parts.used())?,
        }
        let letter_of = parts.find_letters(simd)?;
        match self.by_places {
            Some(_) => word[..places].iter_mut().for_each(|at| *at = letter_of[*at as usize]),
            None => parts.write(head, word),
        }
        Ok(())
    }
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
        self.scratch.on_stack(|scratch| self.rank_in(scratch, object, bytes))
    }

    fn unrank(&self, bytes: &[u8], object: &mut [i32]) -> Option<()> {
        self.scratch.on_stack(|scratch| self.unrank_in(scratch, bytes, object))
    }
}
