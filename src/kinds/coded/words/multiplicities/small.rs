//! Ranks of short words with given sizes, in 128 bits.
//!
//! The plain method is `SizesRanker`. This one takes the digits from `masks`, and divides nowhere:
//! it reads a rank as the fraction rank / count, and multiplying that by a radix gives the next digit.

use super::super::Shortcut;
use super::super::masks::{Builder, MAX_LETTERS, Masks, binomial};
use super::Sizes;
use crate::error::Result;
use crate::number::Number;
use crate::vector::{BitFinder, vectorized};
use crate::work::Work;

/// A fraction is less than 3 units of its last place too high, and must stay below that of the
/// next rank.
const MAX_COUNT_BITS: u64 = 126;

pub(super) struct SmallRanker {
    letters: usize,
    length: usize,
    /// The letters that occur, each with its size. With a multiset, the letters of an assignment.
    sizes: Vec<(u32, u32)>,
    is_multiset: bool,
    /// ⌈2^(127 + bits) / count⌉ - 1, where the count has so many `bits`.
    reciprocal: u128,
    bits: u32,
}

impl SmallRanker {
    pub fn new(sizes: &Sizes, count: &Number) -> Result<Option<Self>> {
        let (letters, bits) = (sizes.letters, count.bits());
        if letters > MAX_LETTERS || bits > MAX_COUNT_BITS {
            return Ok(None);
        }
        let scale = Number::ONE.try_shifted_up(127 + bits)?.minus(&Number::ONE)?;
        Ok(Some(Self {
            letters,
            length: sizes.length,
            sizes: match &sizes.multiset {
                Some(set) => set.sizes.iter().copied().zip(set.letters.iter().copied()).collect(),
                None => (0..).zip(sizes.each()).filter(|pair| pair.1 > 0).collect(),
            },
            is_multiset: sizes.multiset.is_some(),
            reciprocal: scale.divide(count, Work::ALONE)?.0.wide(),
            bits: bits as u32,
        }))
    }

    /// The rank of a word with the given sizes, times `weight`. Since they sum to its length, no
    /// other letter can occur if they all match.
    #[inline(always)]
    fn rank_given(&self, word: &[u32], mut weight: u128) -> Option<u128> {
        let masks = Masks::of(word);
        let matches =
            self.sizes.iter().fold(true, |all, &(letter, size)| all & (masks.size(letter) == size));
        let letters = self.sizes.iter().rev().map(|&(letter, _)| letter);
        matches.then(
            #[inline(always)]
            || weighted_sum(&masks, word, letters, &mut weight),
        )
    }

    #[inline(always)]
    fn rank_inlined(&self, word: &[u32]) -> Option<u128> {
        if !self.is_multiset {
            return self.rank_given(word, 1);
        }
        let (masks, mut sizes, mut count) = (Masks::of(word), [0; MAX_LETTERS], 1);
        let sizes = &mut sizes[..self.letters];
        sizes.iter_mut().zip(0..).for_each(|(size, letter)| *size = masks.size(letter));
        let within = weighted_sum(&masks, word, (0..self.letters as u32).rev(), &mut count);
        Some(self.rank_given(sizes, count)? + within)
    }

    /// rank / count in units of 2⁻¹²⁸, rounded up.
    #[inline(always)]
    fn fraction(&self, rank: u128) -> u128 {
        let halves = |wide: u128| [wide as u64, (wide >> 64) as u64].map(u128::from);
        // The product is rank · (reciprocal + 1), in four parts.
        let ([a, b], [c, d]) = (halves(rank), halves(self.reciprocal));
        let low = a * c + a;
        let middle = a * d + (low >> 64);
        let upper = b * c + b + u128::from(middle as u64);
        let high = b * d + (middle >> 64) + (upper >> 64);
        let low = upper << 64 | u128::from(low as u64);
        (high << 1 << (128 - self.bits) | low >> (self.bits - 1)) + 1
    }

    #[inline(always)]
    fn unrank_inlined(&self, finder: BitFinder, rank: u128, word: &mut [u32]) {
        debug_assert_eq!(word.len(), self.length);
        let (mut fraction, given) = (self.fraction(rank), self.sizes.iter().copied());
        if !self.is_multiset {
            return arrange(finder, &mut fraction, given, word);
        }
        let sizes = &mut [0; MAX_LETTERS][..self.letters];
        arrange(finder, &mut fraction, given, sizes);
        arrange(finder, &mut fraction, (0..).zip(sizes.iter().copied()), word);
    }
}

/// The rank of `word` among its arrangements times `count`, which this multiplies by their number.
#[inline(always)]
fn weighted_sum(
    masks: &Masks,
    word: &[u32],
    letters: impl Iterator<Item = u32>,
    count: &mut u128,
) -> u128 {
    masks.weighted_sum(
        word,
        letters,
        #[inline(always)]
        |_, size, free| std::mem::replace(count, count.wrapping_mul(binomial(free, size).into())),
    )
}

/// Writes the word whose digits come next in `fraction`.
#[inline(always)]
fn arrange(
    finder: BitFinder,
    fraction: &mut u128,
    sizes: impl Iterator<Item = (u32, u32)>,
    word: &mut [u32],
) {
    let (mut builder, mut free) = (Builder::new(), word.len() as u32);
    for (letter, size) in sizes {
        let radix = u128::from(binomial(free, size));
        let low = u128::from(*fraction as u64) * radix;
        let high = (*fraction >> 64) * radix + (low >> 64);
        *fraction = high << 64 | u128::from(low as u64);
        builder.push(letter, size, (high >> 64) as u32);
        free -= size;
    }
    builder.write(finder, word);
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
