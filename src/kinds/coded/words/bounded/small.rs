//! Ranks of short bounded words, in 128 bits.
//!
//! This equals `plain`, with the digits from `masks`. Its sums over a letter's smaller sizes are
//! stored, and so is a reciprocal of each entry of T.

use std::hint::select_unpredictable;

use super::super::Shortcut;
use super::super::masks::{Builder, MAX_LETTERS, Masks, binomial};
use super::Bound;
use crate::error::Result;
use crate::number::Number;
use crate::vector::{BitFinder, vectorized};
use crate::work::memory;

/// So many sizes are tried with no branch. One letter in fifty of a random word occurs more often.
const COMMON_SIZES: usize = 3;

pub(super) struct SmallRanker {
    bound: Bound,
    /// T(a, l) at `index(a, l)`.
    ways: Vec<Divisor>,
    /// For each such index, a row: the words of length l over a + 1 letters in which the smallest
    /// occurs fewer than 0, 1, 2, ... times.
    before: Vec<u128>,
    row_len: usize,
}

/// Divides numbers that are less than 2³⁰ times its value.
#[derive(Clone, Copy)]
struct Divisor {
    value: u128,
    /// Of the leading 33 bits, rounded so that an estimate is right or 1 too low.
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    fn new(value: u128) -> Self {
        let shift = (u128::BITS - value.leading_zeros()).saturating_sub(33);
        let leading = (value >> shift) as u64 + u64::from(shift > 0);
        Self { value, reciprocal: u64::MAX / leading.max(1), shift }
    }

    #[inline(always)]
    fn divide(&self, number: u128) -> (u32, u128) {
        let leading = u128::from((number >> self.shift) as u64);
        let estimate = (leading * u128::from(self.reciprocal)) >> 64;
        let rest = number - estimate * self.value;
        let is_low = rest >= self.value;
        let rest = select_unpredictable(is_low, rest.wrapping_sub(self.value), rest);
        debug_assert!(rest < self.value);
        (estimate as u32 + u32::from(is_low), rest)
    }
}

impl SmallRanker {
    /// The bytes of the tables, if this may serve.
    pub fn bytes(bound: Bound) -> Option<usize> {
        let entry = size_of::<Divisor>() + size_of::<u128>() * Self::row_len(bound);
        (bound.letters <= MAX_LETTERS).then(|| bound.letters * (bound.length + 1) * entry)
    }

    fn row_len(bound: Bound) -> usize {
        bound.max_size.max(COMMON_SIZES) + 2
    }

    /// For a family whose count fits 128 bits.
    pub fn new(bound: Bound) -> Result<Self> {
        let (entries, row_len) = (bound.letters * (bound.length + 1), Self::row_len(bound));
        let (ways, before) =
            (memory::with_capacity(entries)?, memory::with_capacity(entries * row_len)?);
        let mut ranker = Self { bound, ways, before, row_len };
        for later in 0..bound.letters {
            for length in 0..=bound.length {
                let ways = match later.checked_sub(1) {
                    None => u128::from(length == 0),
                    Some(fewer) => ranker.before(fewer, length)[row_len - 1],
                };
                ranker.ways.push(Divisor::new(ways));
                let mut sum = 0;
                for size in 0..row_len {
                    ranker.before.push(sum);
                    if size <= bound.max_size.min(length) {
                        let subsets = u128::from(binomial(length as u32, size as u32));
                        sum += subsets * ranker.ways(later, length - size).value;
                    }
                }
            }
        }
        Ok(ranker)
    }

    #[inline(always)]
    fn ways(&self, letters: usize, length: usize) -> &Divisor {
        &self.ways[letters * (self.bound.length + 1) + length]
    }

    #[inline(always)]
    fn before(&self, later: usize, length: usize) -> &[u128] {
        &self.before[(later * (self.bound.length + 1) + length) * self.row_len..][..self.row_len]
    }

    #[inline(always)]
    fn rank_inlined(&self, word: &[u32]) -> Option<u128> {
        let Bound { letters, max_size, .. } = self.bound;
        let (mut passed, mut is_member) = (0u128, true);
        let sum = Masks::of(word).weighted_sum(
            word,
            (0..letters as u32).rev(),
            #[inline(always)]
            |letter, size, free| {
                let (later, size, free) =
                    (letters - 1 - letter as usize, size as usize, free as usize);
                is_member &= size <= max_size;
                passed = passed.wrapping_add(self.before(later, free)[size.min(self.row_len - 1)]);
                self.ways(later, free - size).value
            },
        );
        is_member.then(|| passed + sum)
    }

    #[inline(always)]
    fn unrank_inlined(&self, finder: BitFinder, mut rest: u128, word: &mut [u32]) {
        let (mut builder, mut free) = (Builder::new(), self.bound.length);
        for (letter, later) in (0..).zip((0..self.bound.letters).rev()) {
            let before = self.before(later, free);
            let mut size = before[1..=COMMON_SIZES].iter().filter(|&&words| words <= rest).count();
            if before[COMMON_SIZES + 1] <= rest {
                size = before.partition_point(|&words| words <= rest) - 1;
            }
            free -= size;
            let subset;
            (subset, rest) = self.ways(later, free).divide(rest - before[size]);
            builder.push(letter, size as u32, subset);
        }
        builder.write(finder, word);
    }
}

impl Shortcut for SmallRanker {
    fn rank(&self, word: &[u32]) -> Option<Number> {
        vectorized!(_ => self.rank_inlined(word)).map(Number::from)
    }

    fn unrank(&self, rank: &Number, word: &mut [u32]) -> Option<()> {
        let rank = rank.to_u128()?;
        vectorized!(simd => self.unrank_inlined(BitFinder::new(simd), rank, word));
        Some(())
    }
}
