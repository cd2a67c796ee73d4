//! Words in which no letter occurs more than c times.
//!
//! They are ordered by how often the smallest letter occurs, then by its places as a subset, and
//! then by the word that is left without it. So a word is held as an arrangement: each letter's size
//! and picks. With T(a, l) such words of length l over a letters,
//!
//! ```text
//! T(0, 0) = 1      T(a, l) = Σ C(l, m) · T(a - 1, l - m)      over m = 0..c
//! ```
//!
//! `plain` ranks by that sum. It takes T from a `table`, or where none fits, from a moving `window`.
//! `short` is the same with no allocation, and `small` the same in 128 bits.

mod plain;
mod short;
mod small;
mod table;
#[cfg(test)]
mod tests;
mod window;

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use rand::Rng;
use short::ShortRanker;
use small::SmallRanker;
use table::Table;
use window::Window;

use super::masks::{MAX_STEPPED, Stepping};
use super::refill::LatePlaces;
use super::{Refusal, Script, Shortcut, Stop, Tally, WordRanker, Words, count_letters};
use crate::error::Result;
use crate::kinds::coded::words::arrangements::Arrangements;
use crate::number::{Number, log2_factorial};
use crate::order::fill_increasing;
use crate::order::sizes::SizeLaw;
use crate::order::subsets::{self, Subsets};
use crate::work::memory::carve;
use crate::work::{Cost, Work, rates};

pub(crate) struct Bounded {
    bound: Bound,
    sizes: OnceLock<SizeLaw>,
}

#[derive(Clone, Copy, Debug)]
struct Bound {
    letters: usize,
    /// Less than the letters.
    length: usize,
    /// c, at most the length, and at least 1 unless that is 0.
    max_size: usize,
}

struct State<'a> {
    sizes: &'a mut [u32],
    picks: &'a mut [u32],
    late: &'a mut [u32],
    /// After `read` it starts with the sorted word.
    scratch: &'a mut [u32],
}

#[derive(Clone, Copy, Debug)]
enum Method {
    Table,
    Window,
}

struct BoundedRanker {
    bound: Bound,
    source: Source,
    small: Option<SmallRanker>,
}

enum Source {
    Short(ShortRanker),
    Table(Table),
    /// The window at the first letter.
    Window(Window),
}

impl Bounded {
    /// For a `length` below the number of `letters`. `None` if there is no such word.
    pub fn new(letters: usize, length: usize, max_size: usize) -> Option<Self> {
        let bound = Bound { letters, length, max_size: max_size.min(length) };
        (max_size > 0 || length == 0).then(|| Self { bound, sizes: OnceLock::new() })
    }
}

impl Bound {
    fn lengths(self) -> [usize; 4] {
        let scratch = Arrangements::scratch_len(self.letters);
        [self.letters, self.length, LatePlaces::state_len(self.length), scratch]
    }

    fn state(self, state: &mut [u32]) -> State<'_> {
        let [sizes, picks, late, scratch] = carve(state, self.lengths());
        State { sizes, picks, late, scratch }
    }

    fn arrangements(self, sizes: &[u32]) -> Arrangements<'_> {
        Arrangements { sizes, length: self.length }
    }

    /// The bits of the number of all words, with no bound.
    fn max_bits(self) -> f64 {
        self.length as f64 * libm::log2(self.letters as f64)
    }

    /// The largest set of choices that one letter has.
    fn widest_choice(self) -> Subsets {
        Subsets { n: self.length, k: self.max_size.min(self.length / 2) }
    }

    /// The nanoseconds that a binomial times an entry of T takes, on average, with adding it up.
    fn term_time(self) -> f64 {
        let (limbs, factor) =
            (self.max_bits() / 128.0 + 1.0, self.widest_choice().log2_count() / 64.0 + 2.0);
        4.0 * rates::ALLOCATION + limbs * (factor * rates::LIMB_PRODUCT + 2.0 * rates::LIMB_SUM)
    }

    fn choose(self, memory_limit: f64) -> (Method, Cost) {
        let each = plain::cost(self);
        let whole = (Method::Table, table::cost(self) + each);
        if whole.1.fits(memory_limit) {
            return whole;
        }
        Cost::choose(vec![whole, (Method::Window, window::cost(self) + each)], memory_limit)
    }

    /// The bytes of a `SmallRanker`, if there is room for one.
    fn small_bytes(self, memory_limit: f64) -> Option<f64> {
        let spare = memory_limit - self.choose(memory_limit).1.memory();
        SmallRanker::bytes(self).map(|bytes| bytes as f64).filter(|&bytes| bytes <= spare)
    }

    /// Moves to the successor. Returns the letter that moved, and where its picks start.
    fn step(self, sizes: &mut [u32], picks: &mut [u32]) -> Option<(usize, usize)> {
        let mut start = self.length;
        let letter = (0..self.letters).rev().find(|&letter| {
            start -= sizes[letter] as usize;
            let (size, places) = (sizes[letter] as usize, self.length - start);
            if subsets::step(&mut picks[start..][..size], places) {
                return true;
            }
            let can_grow = size < self.max_size.min(places);
            if can_grow {
                sizes[letter] += 1;
                fill_increasing(&mut picks[start..][..=size]);
            }
            can_grow
        })?;
        // In the first word of what is left, the last letters hold it all.
        let mut left = self.length - start - sizes[letter] as usize;
        let mut end = self.length;
        for size in sizes[letter + 1..].iter_mut().rev() {
            let own = left.min(self.max_size);
            fill_increasing(&mut picks[end - own..end]);
            (*size, left, end) = (own as u32, left - own, end - own);
        }
        Some((letter, start))
    }
}

impl Words for Bounded {
    fn state_len(&self) -> usize {
        self.bound.lengths().iter().sum()
    }

    fn read(&self, word: &[u32], state: &mut [u32], work: Work<'_>) -> Result<(), Refusal> {
        let (State { sizes, picks, scratch, .. }, max_size) =
            (self.bound.state(state), self.bound.max_size);
        count_letters(word, sizes, work)?;
        if let Some(letter) = sizes.iter().position(|&size| size as usize > max_size) {
            let times = Tally { found: sizes[letter] as usize, wanted: max_size };
            return Err(Refusal::TooOften { letter: letter as u32, times });
        }
        Ok(self.bound.arrangements(sizes).picks_of(word, picks, scratch, work)?)
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        let Bound { letters, length, .. } = self.bound;
        let with_no_repeat = log2_factorial(letters) - log2_factorial(letters - length);
        (with_no_repeat - 1.0).max(0.0)..=self.bound.max_bits() + 1.0
    }

    fn count_cost(&self, _: f64) -> Cost {
        window::count_cost(self.bound)
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        window::count(self.bound, work)
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        let cost = self.bound.choose(memory_limit).1;
        Cost { tables: cost.tables + self.bound.small_bytes(memory_limit).unwrap_or(0.0), ..cost }
    }

    fn ranker(
        &self,
        count: &Number,
        memory_limit: f64,
        work: Work<'_>,
    ) -> Result<Box<dyn WordRanker>> {
        let mut ranker = BoundedRanker::new(self.bound, self.bound.choose(memory_limit).0, work)?;
        if count.to_u128().is_some() && self.bound.small_bytes(memory_limit).is_some() {
            ranker.small = Some(SmallRanker::new(self.bound)?);
        }
        Ok(Box::new(ranker))
    }

    fn first(&self, word: &mut [u32], work: Work<'_>) -> Result<()> {
        let Bound { letters, length, max_size } = self.bound;
        work.in_pieces(length, |piece| {
            piece.for_each(|place| {
                word[place] = (letters - 1 - (length - 1 - place) / max_size) as u32
            });
        })
    }

    fn prepare_to_step(&self, state: &mut [u32], _: Work<'_>) -> Result<()> {
        LatePlaces::new(self.bound.length, self.bound.state(state).late).forget();
        Ok(())
    }

    fn step(
        &self,
        word: &mut [u32],
        state: &mut [u32],
        script: &mut Script,
        _: Work<'_>,
    ) -> Result<Stop> {
        let Bound { letters, length, max_size } = self.bound;
        if letters <= MAX_STEPPED {
            // In the first word, the last letters have all the positions.
            let size = |later: usize| length.saturating_sub(later * max_size).min(max_size);
            return Ok(Stepping::new((0..letters).rev().map(size), max_size).step(word, script));
        }
        let State { sizes, picks, late, scratch } = self.bound.state(state);
        let mut late = LatePlaces::new(self.bound.length, late);
        while script.room() > 0 {
            let Some((letter, start)) = self.bound.step(sizes, picks) else {
                return Ok(Stop::Ended);
            };
            if !late.refill(word, (letter, &picks[start..]), sizes, scratch, script) {
                return Ok(Stop::Jumped);
            }
        }
        Ok(Stop::Full)
    }

    fn draw_scratch_len(&self) -> usize {
        self.bound.letters
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        letters: &mut [u32],
        word: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        fill_increasing(letters);
        let law = || SizeLaw::bounded(word.len(), letters.len(), self.bound.max_size);
        self.sizes.get_or_init(law).draw(rng, letters, word, work)
    }
}

impl BoundedRanker {
    fn new(bound: Bound, method: Method, work: Work<'_>) -> Result<Self> {
        let source = match method {
            Method::Window => Source::Window(Window::new(bound, work)?),
            Method::Table if short::suits(bound) => Source::Short(ShortRanker::new(bound, work)?),
            Method::Table => Source::Table(Table::new(bound, work)?),
        };
        Ok(Self { bound, source, small: None })
    }
}

impl WordRanker for BoundedRanker {
    fn shortcut(&self) -> Option<&dyn Shortcut> {
        self.small.as_ref().map(|small| small as _)
    }

    fn rank(&self, _: &[u32], state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let (bound, state) = (self.bound, self.bound.state(state));
        match &self.source {
            Source::Short(short) => short.rank(&state, work),
            Source::Table(table) => plain::rank(bound, table, state, work),
            Source::Window(window) => plain::rank(bound, window.try_clone()?, state, work),
        }
    }

    fn unrank(
        &self,
        rank: &Number,
        word: &mut [u32],
        state: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let (bound, mut state) = (self.bound, self.bound.state(state));
        match &self.source {
            Source::Short(short) => short.unrank(rank, &mut state, work),
            Source::Table(table) => plain::unrank(bound, table, rank, &mut state, work),
            Source::Window(window) => {
                plain::unrank(bound, window.try_clone()?, rank, &mut state, work)
            }
        }?;
        bound.arrangements(state.sizes).word_of(state.picks, word, state.scratch, work)
    }
}
