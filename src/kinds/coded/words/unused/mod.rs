//! Words in which given letters, or a given number of letters, are unused: the orders of Remmel and
//! Williamson (the paper's last section), in which an unused letter is a leaf.
//!
//! A word groups its places into one *block* for each letter that it uses, and a permutation says
//! which block is whose. So it is a subset, a permutation and a set partition, whose ranks are the
//! digits of its rank.

mod ranker;
mod reading;
mod stepping;

use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, OnceLock};

use rand::Rng;
pub(crate) use reading::{NO_BLOCK, block_table_len};

use super::pattern::Pattern;
use super::{OVERRUN, Refusal, Script, Stop, UsedLetters, WordRanker, Words};
use crate::error::Result;
use crate::kinds::coded::product::Product;
use crate::number::{Number, log2_factorial};
use crate::order::PARTITION_SLACK;
use crate::order::partitions::Partitions;
use crate::order::permutations;
use crate::order::sizes::SizeLaw;
use crate::order::subsets::Subsets;
use crate::work::memory::carve;
use crate::work::{Cost, Once, Work};

pub(crate) struct ByUnused {
    layout: Layout,
    partitions: Partitions,
    /// The counts of the subsets, permutations and partitions.
    parts: Once<Product<Number, 3>>,
    sizes: OnceLock<SizeLaw>,
    pattern: OnceLock<Option<Pattern>>,
}

#[derive(Clone)]
struct Layout {
    letters: usize,
    length: usize,
    /// The number of letters that occur.
    used: usize,
    /// Those letters in increasing order, if they are given.
    given: Option<Arc<Vec<u32>>>,
}

struct State<'a> {
    /// The letters that occur, in increasing order.
    used: &'a mut [u32],
    /// The block of each of those.
    order: &'a mut [u32],
    /// The block of each place.
    blocks: &'a mut [u32],
    /// Each block's first place, for stepping.
    openers: &'a mut [u32],
    /// Each block's letter, for writing.
    letter_of: &'a mut [u32],
    scratch: &'a mut [u32],
}

impl State<'_> {
    #[inline(always)]
    fn name_blocks(&mut self) {
        self.name_some_blocks(0..self.used.len());
    }

    #[inline(always)]
    fn name_some_blocks(&mut self, letters: Range<usize>) {
        for (&block, &letter) in self.order[letters.clone()].iter().zip(&self.used[letters]) {
            self.letter_of[block as usize] = letter;
        }
    }

    #[inline(always)]
    fn write(&mut self, word: &mut [u32]) {
        self.name_blocks();
        self.write_places(word, 0..word.len());
    }

    #[inline(always)]
    fn write_places(&self, word: &mut [u32], places: Range<usize>) {
        for (letter, &block) in word[places.clone()].iter_mut().zip(&self.blocks[places]) {
            *letter = self.letter_of[block as usize];
        }
    }
}

impl Layout {
    #[inline(always)]
    fn lengths(&self) -> [usize; 6] {
        let scratch = block_table_len(self.letters).max(permutations::scratch_len(self.used));
        [self.used, self.used, self.length, self.used, self.used + OVERRUN, scratch]
    }

    #[inline(always)]
    fn state<'a>(&self, state: &'a mut [u32]) -> State<'a> {
        let [used, order, blocks, openers, letter_of, scratch] = carve(state, self.lengths());
        State { used, order, blocks, openers, letter_of, scratch }
    }

    /// The sets of used letters to choose from, whose order is the reverse of the unused ones'.
    #[inline(always)]
    fn used_sets(&self) -> Subsets {
        Subsets { n: if self.given.is_some() { self.used } else { self.letters }, k: self.used }
    }
}

impl ByUnused {
    /// The words that use this many letters, which are the `given` ones if there are such. `None` if
    /// there is no such word.
    pub fn new(
        letters: usize,
        length: usize,
        used: usize,
        given: Option<Vec<u32>>,
    ) -> Option<Self> {
        Some(Self {
            partitions: Partitions::new(length, used)?,
            layout: Layout { letters, length, used, given: given.map(Arc::new) },
            parts: Once::default(),
            sizes: OnceLock::new(),
            pattern: OnceLock::new(),
        })
    }

    fn parts(&self, memory_limit: f64, work: Work<'_>) -> Result<&Product<Number, 3>> {
        self.parts.get_or_build(work, || {
            // First, since it needs the most memory.
            let partitions = self.partitions.count(memory_limit, work)?;
            let permutations = Number::factorial(self.layout.used, work)?;
            Ok(Product([self.layout.used_sets().count(work)?, permutations, partitions]))
        })
    }

    fn max_bits(&self) -> f64 {
        self.layout.used_sets().log2_count()
            + log2_factorial(self.layout.used)
            + self.partitions.log2_count()
    }
}

impl Words for ByUnused {
    fn state_len(&self) -> usize {
        self.layout.lengths().iter().sum()
    }

    fn read(&self, word: &[u32], state: &mut [u32], work: Work<'_>) -> Result<(), Refusal> {
        self.layout.read(word, state, work)
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        (self.max_bits() - PARTITION_SLACK).max(0.0)..=self.max_bits() + 1.0
    }

    fn count_cost(&self, memory_limit: f64) -> Cost {
        let parts =
            self.layout.used_sets().count_cost().after(self.partitions.count_cost(memory_limit));
        Number::product_cost(self.max_bits()).after(parts)
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        self.parts(memory_limit, work)?.count(work)
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        ranker::plan(self, memory_limit).cost
    }

    fn ranker(
        &self,
        count: &Number,
        memory_limit: f64,
        work: Work<'_>,
    ) -> Result<Box<dyn WordRanker>> {
        ranker::new(self, count, memory_limit, work)
    }

    fn used_letters(&self) -> Option<UsedLetters<'_>> {
        let given = self.layout.given.as_ref().map(|given| &given[..]);
        Some(UsedLetters { count: self.layout.used, given })
    }

    fn first(&self, word: &mut [u32], work: Work<'_>) -> Result<()> {
        let Layout { letters, used, ref given, .. } = self.layout;
        self.partitions.first(word);
        work.in_pieces(word.len(), |piece| match given {
            Some(given) => word[piece].iter_mut().for_each(|block| *block = given[*block as usize]),
            None => word[piece].iter_mut().for_each(|block| *block += (letters - used) as u32),
        })
    }

    fn prepare_to_step(&self, state: &mut [u32], _: Work<'_>) -> Result<()> {
        let mut state = self.layout.state(state);
        self.partitions.find_openers(state.blocks, state.openers);
        state.name_blocks();
        Ok(())
    }

    fn step(
        &self,
        word: &mut [u32],
        state: &mut [u32],
        script: &mut Script,
        _: Work<'_>,
    ) -> Result<Stop> {
        Ok(self.step_through(word, &mut self.layout.state(state), script))
    }

    fn draw_scratch_len(&self) -> usize {
        self.layout.used
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        used: &mut [u32],
        word: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        match &self.layout.given {
            Some(given) => used.copy_from_slice(given),
            None => self.layout.used_sets().draw_into(rng, used, work)?,
        }
        self.sizes.get_or_init(|| SizeLaw::onto(word.len(), used.len())).draw(rng, used, word, work)
    }
}
