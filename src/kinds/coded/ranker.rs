//! The rank of a tree or forest from that of its word, and back.

use super::layout::{Layout, State, on_stack};
use crate::error::Result;
use crate::kinds::Ranker;
use crate::kinds::coded::product::Product;
use crate::kinds::coded::words::{Shortcut, WordRanker};
use crate::number::Number;
use crate::order::subsets::{SubsetRanker, masks, pascal};
use crate::shape::tree::{ByteCoding, Map};
use crate::vector::Simd;
use crate::vector::rows::with_rows;
use crate::work::Work;
use crate::work::memory::carve;

/// The largest map that a shortcut puts on the stack: that of a hung forest of 64.
const MAX_SHORT_MAP: usize = 65;

pub(super) struct CodedRanker {
    layout: Layout,
    /// The number of sets of zeros, and of words.
    parts: Product<Number, 2>,
    zeros: SubsetRanker,
    words: Box<dyn WordRanker>,
    /// Present if a shortcut can take Θ in byte vectors.
    bytes: Option<ByteCoding>,
}

impl CodedRanker {
    pub fn new(
        layout: Layout,
        parts: Product<Number, 2>,
        zeros: SubsetRanker,
        words: Box<dyn WordRanker>,
    ) -> Self {
        Self { layout, parts, zeros, words, bytes: ByteCoding::new(layout.coding) }
    }

    /// The rank of the object with these `zeros` and the `word` of this rank.
    fn join(
        &self,
        zeros: &[u32],
        word: Number,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Number> {
        let Product([zero_sets, _]) = &self.parts;
        self.parts.join([self.zeros.rank(zeros, zero_sets, scratch, work)?, word], work)
    }

    /// Writes the `zeros`, and returns the rank of the word.
    fn split(
        &self,
        rank: &Number,
        zeros: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Number> {
        let ([of_zeros, word], Product([zero_sets, _])) =
            (self.parts.split(rank, work)?, &self.parts);
        self.zeros.unrank(of_zeros, zero_sets, zeros, scratch, work)?;
        Ok(word)
    }

    #[inline(always)]
    fn shortcut(&self) -> Option<&dyn Shortcut> {
        self.words.shortcut().filter(|_| self.layout.coding.map_size() <= MAX_SHORT_MAP)
    }

    /// Runs `job` on a map and room for the zeros, on the stack.
    #[inline(always)]
    fn with_map<T>(&self, job: impl FnOnce(Map<'_>, &mut [u32]) -> T) -> T {
        let coding = self.layout.coding;
        let lengths = [Map::state_len(coding.map_size()), coding.zeros()];
        on_stack::<u32, 72, 160, { Map::state_len(MAX_SHORT_MAP) + MAX_SHORT_MAP }, T>(
            lengths[0] + lengths[1],
            |entries| {
                let [map, zeros] = carve(entries, lengths);
                job(Map::new(coding.map_size(), map), zeros)
            },
        )
    }

    #[inline(always)]
    fn rank_in_bytes<S: Simd, const B: usize>(
        &self,
        simd: S,
        bytes: &ByteCoding,
        shortcut: &dyn Shortcut,
        object: &[i32],
    ) -> Option<Number> {
        let mut word = [0; _];
        let zeros = bytes.read_word::<S, B>(simd, object, &mut word)?;
        let rank = shortcut.rank(&word[..self.layout.coding.length()]);
        if zeros == 0 {
            return rank;
        }
        self.parts.join([masks::rank(zeros).into(), rank?], Work::ALONE).ok()
    }

    #[inline(always)]
    fn unrank_in_bytes<S: Simd, const B: usize>(
        &self,
        simd: S,
        bytes: &ByteCoding,
        shortcut: &dyn Shortcut,
        rank: &Number,
        object: &mut [i32],
    ) -> Option<()> {
        let (coding, mut word, mut zeros) = (self.layout.coding, [0; _], 0);
        if coding.zeros() == 0 {
            shortcut.unrank(rank, &mut word[..coding.length()])?;
        } else {
            let [of_zeros, of_word] = self.parts.split(rank, Work::ALONE).ok()?;
            zeros = pascal::unrank_mask(coding.places(), coding.zeros(), of_zeros.to_u64()?) as u32;
            shortcut.unrank(&of_word, &mut word[..coding.length()])?;
        }
        bytes.write_word::<S, B>(simd, &word, zeros, object);
        Some(())
    }
}

impl Ranker for CodedRanker {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let State { mut map, zeros, scratch, of_word } = self.layout.state(state);
        let word = self.words.rank(self.layout.coding.word(&mut map), of_word, work)?;
        if zeros.is_empty() {
            return Ok(word);
        }
        self.join(zeros, word, scratch, work)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let State { mut map, zeros, scratch, of_word } = self.layout.state(state);
        let word = self.layout.coding.word(&mut map);
        if zeros.is_empty() {
            return self.words.unrank(rank, word, of_word, work);
        }
        self.words.unrank(&self.split(rank, zeros, scratch, work)?, word, of_word, work)
    }

    fn rank_directly(&self, object: &[i32]) -> Option<Number> {
        let (shortcut, coding, work) = (self.shortcut()?, self.layout.coding, Work::ALONE);
        if let Some(bytes) = &self.bytes {
            return with_rows!(simd => match bytes.blocks() {
                1 => self.rank_in_bytes::<_, 1>(simd, bytes, shortcut, object),
                _ => self.rank_in_bytes::<_, 2>(simd, bytes, shortcut, object),
            });
        }
        self.with_map(|mut map, zeros| {
            coding.read(object, &mut map, zeros, work).ok()?;
            let rank = shortcut.rank(coding.word(&mut map));
            if zeros.is_empty() { rank } else { self.join(zeros, rank?, &mut [], work).ok() }
        })
    }

    fn unrank_directly(&self, rank: &Number, object: &mut [i32]) -> Option<()> {
        let (shortcut, coding, work) = (self.shortcut()?, self.layout.coding, Work::ALONE);
        if let Some(bytes) = &self.bytes {
            return with_rows!(simd => match bytes.blocks() {
                1 => self.unrank_in_bytes::<_, 1>(simd, bytes, shortcut, rank, object),
                _ => self.unrank_in_bytes::<_, 2>(simd, bytes, shortcut, rank, object),
            });
        }
        self.with_map(|mut map, zeros| {
            if zeros.is_empty() {
                shortcut.unrank(rank, coding.word(&mut map))?;
            } else {
                let rank = self.split(rank, zeros, &mut [], work).ok()?;
                shortcut.unrank(&rank, coding.word(&mut map))?;
            }
            coding.write(&mut map, zeros, object, work).ok()
        })
    }
}
