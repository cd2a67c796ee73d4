//! All words, as numbers whose base is the number of letters.

use std::ops::RangeInclusive;

use rand::{Rng, RngExt};

use super::{Refusal, Script, Shortcut, Stop, WordRanker, Words};
use crate::error::Result;
use crate::kinds::near;
use crate::number::{Number, Radix};
use crate::work::{Cost, Work};

pub(crate) struct AllWords {
    pub letters: usize,
    pub length: usize,
}

impl AllWords {
    fn bits(&self) -> f64 {
        self.length as f64 * libm::log2(self.letters as f64)
    }
}

impl Words for AllWords {
    fn state_len(&self) -> usize {
        0
    }

    fn read(&self, _: &[u32], _: &mut [u32], _: Work<'_>) -> Result<(), Refusal> {
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        near(self.bits())
    }

    fn count_cost(&self, _: f64) -> Cost {
        Number::product_cost(self.bits())
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        Number::power(self.letters as u32, self.length, work)
    }

    fn cost(&self, _: f64) -> Cost {
        Radix::cost(self.length, self.bits())
    }

    fn ranker(&self, _: &Number, _: f64, work: Work<'_>) -> Result<Box<dyn WordRanker>> {
        Ok(Box::new(Radix::uniform(self.letters, self.length, work)?))
    }

    fn first(&self, word: &mut [u32], _: Work<'_>) -> Result<()> {
        word.fill(0);
        Ok(())
    }

    fn run_length(&self) -> usize {
        self.letters
    }

    fn step(
        &self,
        word: &mut [u32],
        _: &mut [u32],
        script: &mut Script,
        _: Work<'_>,
    ) -> Result<Stop> {
        let Some(last) = self.length.checked_sub(1) else { return Ok(Stop::Ended) };
        let letters = self.letters as u32;
        loop {
            let next = word[last] + 1;
            script.run(word, last, (letters - next) as usize, |first, offset| {
                next + (first + offset) as u32
            });
            if script.room() == 0 {
                return Ok(Stop::Full);
            }
            let Some(place) = word.iter().rposition(|&letter| letter + 1 < letters) else {
                return Ok(Stop::Ended);
            };
            let raised = (place, word[place] + 1);
            if !script.step(
                word,
                std::iter::once(raised).chain((place + 1..=last).map(|later| (later, 0))),
            ) {
                return Ok(Stop::Jumped);
            }
        }
    }

    fn draw_scratch_len(&self) -> usize {
        0
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        _: &mut [u32],
        word: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let letters = self.letters as u32;
        work.in_pieces(word.len(), |piece| word[piece].fill_with(|| rng.random_range(0..letters)))
    }
}

impl WordRanker for Radix {
    fn rank(&self, word: &[u32], _: &mut [u32], work: Work<'_>) -> Result<Number> {
        self.join(word, work)
    }

    fn unrank(&self, rank: &Number, word: &mut [u32], _: &mut [u32], work: Work<'_>) -> Result<()> {
        self.split(rank.try_clone()?, word, work)
    }

    fn shortcut(&self) -> Option<&dyn Shortcut> {
        Some(self)
    }
}

impl Shortcut for Radix {
    fn rank(&self, word: &[u32]) -> Option<Number> {
        self.join(word, Work::ALONE).ok()
    }

    fn unrank(&self, rank: &Number, word: &mut [u32]) -> Option<()> {
        self.split(rank.try_clone().ok()?, word, Work::ALONE).ok()
    }
}
