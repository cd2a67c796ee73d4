//! Ranks of unlabelled trees, from the table.
//!
//! Everything here counts from the last member: a *corank* is the count less one, less the rank.
//! The lightest forests then come first, so a corank is a sum of the table's entries, and does not
//! depend on the limit. If the heaviest branches of a forest are j of weight w, of which there are
//! M multisets, its corank is
//!
//! ```text
//! (the forests with fewer than j of weight w, and none heavier)
//!     + (the corank of the other branches)·M + (the colexicographic rank of the j coranks)
//! ```

use super::forests::{Forests, parts_after, plus};
use super::multisets::{multichoose, take_largest};
use super::table::Table;
use crate::error::Result;
use crate::kinds::Ranker;
use crate::number::Number;
use crate::shape::unlabelled::{Slots, Weight};
use crate::work::{Work, memory};

/// The words of scratch for each slot.
pub(super) const WORDS_PER_SLOT: usize = 4;

pub(super) struct TableRanker {
    table: Table,
    last_rank: Number,
}

impl TableRanker {
    pub fn new(table: Table) -> Result<Self> {
        Ok(Self { last_rank: table.members()? - 1u32, table })
    }

    fn split<'a>(&self, state: &'a mut [u32]) -> Result<(Slots<'a>, Coranks<'a>)> {
        let (slots, scratch) = Slots::split(self.table.rules.outline, state);
        let coranks = match self.last_rank.to_u128() {
            Some(_) => Coranks::in_words(scratch),
            None => Coranks::Long(memory::filled(slots.sizes.len(), Number::ZERO)?),
        };
        Ok((slots, coranks))
    }
}

impl Ranker for TableRanker {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let (table, (slots, mut coranks)) = (&self.table, self.split(state)?);
        for slot in (1..slots.sizes.len()).rev().filter(|&slot| slots.sizes[slot] > 2) {
            let corank = table.corank(&slots, slot, &mut coranks, work)?;
            coranks.put(slot, corank);
        }
        let mut corank = table.corank(&slots, 0, &mut coranks, work)?;
        if slots.has_middle_edge() {
            corank.try_add(table.count(table.rules.around_vertex()))?;
        }
        self.last_rank.minus(&corank)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (table, (mut slots, mut coranks)) = (&self.table, self.split(state)?);
        let (mut forests, mut corank) = (table.rules.around_vertex(), self.last_rank.minus(rank)?);
        if let Some(halves) = table.rules.around_edge()
            && corank >= *table.count(forests)
        {
            corank -= table.count(forests);
            forests = halves;
        }
        table.grow(forests, corank, &mut slots, &mut coranks, work)
    }
}

/// The corank of the branch at each slot.
pub(super) enum Coranks<'a> {
    /// Where they fit 128 bits, a call allocates nothing.
    Wide(&'a mut [[u32; WORDS_PER_SLOT]]),
    Long(Vec<Number>),
}

impl<'a> Coranks<'a> {
    pub fn in_words(scratch: &'a mut [u32]) -> Self {
        Self::Wide(scratch.as_chunks_mut().0)
    }

    #[inline(always)]
    fn put(&mut self, slot: usize, corank: Number) {
        match self {
            Self::Wide(all) => {
                let wide = corank.wide();
                all[slot] = std::array::from_fn(|word| (wide >> (32 * word)) as u32);
            }
            Self::Long(all) => all[slot] = corank,
        }
    }

    #[inline(always)]
    fn take(&mut self, slot: usize) -> Number {
        match self {
            Self::Wide(all) => {
                all[slot].iter().rfold(0, |wide, &word| wide << 32 | u128::from(word)).into()
            }
            Self::Long(all) => std::mem::take(&mut all[slot]),
        }
    }
}

impl Table {
    /// The corank of the forest below `slot`, from those of its branches.
    #[inline(always)]
    fn corank(
        &self,
        slots: &Slots<'_>,
        slot: usize,
        coranks: &mut Coranks<'_>,
        work: Work<'_>,
    ) -> Result<Number> {
        let (parts, end) = (self.rules.at(slots, slot).parts, slots.end(slot));
        let (mut total, mut corank) = (Weight::default(), Number::ZERO);
        let mut heavier = slots.children(slot).count() as u32;
        let mut first = slots.children(slot).next().unwrap_or(end);
        while first < end {
            let (weight, span) = (slots.weight(first), slots.end(first) - first);
            let (mut copies, mut next) = (1, first + span);
            while next < end && slots.weight(next) == weight {
                (copies, next) = (copies + 1, next + span);
            }
            (total, heavier) = (plus(total, weight, copies), heavier - copies);
            // There is one forest of leaves alone, and one tree of size 2.
            if weight.size > 1 {
                let forests = Forests { total, parts: parts_after(parts, heavier), limit: weight };
                let index = self.rules.index(weight);
                let lighter = self.up_to(forests, index - 1);
                corank = corank.append(self.multisets(index, copies), lighter, work)?;
                for fewer in 1..copies {
                    corank.try_add(&self.with_copies(forests, index, fewer, work)?)?;
                }
                for copy in (0..copies).filter(|_| weight.size > 2) {
                    let own = coranks.take(first + copy as usize * span);
                    corank.try_add(&multichoose(own, copies - copy, work)?)?;
                }
            }
            first = next;
        }
        Ok(corank)
    }

    /// How many of `forests` have exactly so many `copies` of their limit, which is at `index`.
    #[inline]
    fn with_copies(
        &self,
        forests: Forests,
        index: usize,
        copies: u32,
        work: Work<'_>,
    ) -> Result<Number> {
        let rest = forests.after(forests.limit, copies).expect("a forest has at least so many");
        self.multisets(index, copies).times(self.up_to(rest, index - 1), work)
    }

    /// Fills `slots` with the tree whose root has the forest of this `corank`.
    pub(super) fn grow(
        &self,
        forests: Forests,
        corank: Number,
        slots: &mut Slots<'_>,
        coranks: &mut Coranks<'_>,
        work: Work<'_>,
    ) -> Result<()> {
        self.place_branches(forests, corank, slots, 0, coranks, work)?;
        for slot in 1..slots.sizes.len() {
            if slots.sizes[slot] > 1 {
                let forests = self.rules.below(slots.weight(slot));
                self.place_branches(forests, coranks.take(slot), slots, slot, coranks, work)?;
            }
        }
        Ok(())
    }

    /// Gives the vertex at `slot` the weights and the coranks of its branches.
    fn place_branches(
        &self,
        mut forests: Forests,
        mut corank: Number,
        slots: &mut Slots<'_>,
        slot: usize,
        coranks: &mut Coranks<'_>,
        work: Work<'_>,
    ) -> Result<()> {
        let mut end = slots.end(slot);
        while forests.total.size > 0 {
            let (weight, index) = self.first_above(forests, &corank);
            forests.limit = weight;
            corank -= self.up_to(forests, index - 1);
            let mut copies = 1;
            while let count = self.with_copies(forests, index, copies, work)?
                && corank >= count
            {
                corank -= &count;
                copies += 1;
            }
            let mut multiset;
            (corank, multiset) = corank.divide(self.multisets(index, copies), work)?;
            for _ in 0..copies {
                end = slots.place(slot, weight, end);
            }
            for copy in 0..copies {
                let (trees, taken) = (self.multisets(index, 1), copies - copy);
                let child = end + copy as usize * slots.outline.span(weight.size);
                coranks.put(child, take_largest(&mut multiset, trees, taken, work)?);
            }
            forests = forests.after(weight, copies).expect("they fit");
        }
        slots.close(slot, end);
        Ok(())
    }
}
