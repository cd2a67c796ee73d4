//! Trees and forests whose codes are a set of words: any coding goes with any set.
//!
//! A forest with a given number of roots has two digits, the places of the zeros in its code and
//! then its word. Any other object has the rank of its word.

mod conditions;
mod layout;
mod leaves;
mod listing;
mod product;
mod ranker;
mod wording;
mod words;

use std::ops::RangeInclusive;

pub(crate) use conditions::{Condition, members};
use layout::Layout;
use rand::Rng;
use ranker::CodedRanker;

use super::{Drawer, Kind, Ranker, Stepper};
use crate::error::Result;
use crate::kinds::coded::product::Product;
use crate::kinds::coded::words::{UsedLetters, Words};
use crate::number::Number;
use crate::order::subsets::{SubsetRanker, Subsets};
use crate::shape::tree::{Coding, Listing};
use crate::work::memory::carve;
use crate::work::{Cost, Work};

struct Coded {
    layout: Layout,
    words: Box<dyn Words>,
    listing: Listing,
}

impl Coded {
    fn new(coding: Coding, words: Box<dyn Words>) -> Self {
        let layout = Layout { coding, word_state: words.state_len() };
        Self { layout, listing: Listing::new(coding, words.run_length()), words }
    }

    /// What the zeros add to a cost, which is nothing if there are none.
    fn with_zeros(&self, cost: impl Fn(Subsets) -> Cost) -> Cost {
        if self.layout.coding.zeros() == 0 {
            return Cost::default();
        }
        Number::product_cost(*self.log2_count().end()).after(cost(self.layout.zero_sets()))
    }

    fn zeros_cost(&self) -> Cost {
        let cost = self.with_zeros(|zeros| zeros.cost().after(zeros.count_cost()));
        Cost { call: cost.call + cost.setup, ..cost }
    }

    /// The cost of ranking with no table for the zeros.
    fn least_cost(&self, memory_limit: f64) -> Cost {
        let zeros = self.zeros_cost();
        zeros + self.words.cost(memory_limit - zeros.memory())
    }

    /// The used letters and the cost, if the kernels for leaves serve this family within the limit.
    fn by_leaves(&self, memory_limit: f64) -> Option<(UsedLetters<'_>, Cost)> {
        let letters = self.words.used_letters()?;
        let cost = leaves::cost(self.layout, letters)?;
        cost.fits(memory_limit).then_some((letters, cost))
    }

    fn plain_ranker(
        &self,
        count: &Number,
        memory_limit: f64,
        work: Work<'_>,
    ) -> Result<Box<dyn Ranker>> {
        let zeros = self.layout.zero_sets().count(work)?;
        let each = count.divide(&zeros, work)?.0;
        let words = self.words.ranker(&each, memory_limit - self.zeros_cost().memory(), work)?;
        let spare = memory_limit - self.least_cost(memory_limit).memory();
        let of_zeros = SubsetRanker::new(self.layout.zero_sets(), spare)?;
        Ok(Box::new(CodedRanker::new(self.layout, Product([zeros, each]), of_zeros, words)))
    }

    fn draw_lengths(&self) -> [usize; 3] {
        [self.layout.coding.places(), self.layout.coding.zeros(), self.words.draw_scratch_len()]
    }
}

impl Kind for Coded {
    fn state_len(&self) -> usize {
        self.layout.lengths().iter().sum()
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (coding, mut state) = (self.layout.coding, self.layout.state(state));
        coding.read(object, &mut state.map, state.zeros, work)?;
        let read = self.words.read(coding.word(&mut state.map), state.of_word, work);
        read.map_err(|refusal| wording::explain(coding, refusal))
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], work: Work<'_>) -> Result<()> {
        let mut state = self.layout.state(state);
        self.layout.coding.write(&mut state.map, state.zeros, object, work)
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        let (words, zeros) = (self.words.log2_count(), self.layout.zero_sets().log2_count());
        words.start() + zeros..=words.end() + zeros
    }

    fn count_cost(&self, memory_limit: f64) -> Cost {
        self.with_zeros(Subsets::count_cost).after(self.words.count_cost(memory_limit))
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        let words = self.words.count(memory_limit, work)?;
        Product([self.layout.zero_sets().count(work)?, words]).count(work)
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        if let Some((_, cost)) = self.by_leaves(memory_limit) {
            return cost;
        }
        let cost = self.least_cost(memory_limit);
        let table = SubsetRanker::table_cost(self.layout.zero_sets(), memory_limit - cost.memory());
        cost + table.unwrap_or_default()
    }

    fn ranker(&self, count: &Number, memory_limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        if let Some((letters, _)) = self.by_leaves(memory_limit) {
            return leaves::ranker(self.layout, letters, count, work);
        }
        self.plain_ranker(count, memory_limit, work)
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

impl Drawer for Coded {
    fn scratch_len(&self) -> usize {
        self.draw_lengths().iter().sum()
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let (coding, [code, zeros, scratch]) =
            (self.layout.coding, carve(scratch, self.draw_lengths()));
        self.words.draw(rng, scratch, &mut code[..coding.length()], work)?;
        self.layout.zero_sets().draw_into(rng, zeros, work)?;
        coding.write_drawn(code, zeros, object, work)
    }
}
