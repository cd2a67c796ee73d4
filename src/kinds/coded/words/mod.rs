//! Sets of *words*: strings of one length over the letters 0, 1, ....
//!
//! A tree's code is a word in which each vertex occurs once for each child, so every condition on
//! leaves or degrees picks a set of words. Nothing here knows of trees.

pub(crate) mod all;
mod arrangements;
pub(crate) mod bounded;
mod masks;
pub(crate) mod multiplicities;
mod pattern;
mod refill;
mod script;
pub(crate) mod unused;

use std::ops::RangeInclusive;

use rand::Rng;
pub(crate) use script::{OVERRUN, Script, Stop};

use crate::error::{Error, Result};
use crate::number::Number;
use crate::work::{Cost, Work};

/// An ordered set that has a member.
///
/// Beside each word goes its *state*: the simple objects that it is made of, and scratch.
pub(crate) trait Words: Send + Sync {
    fn state_len(&self) -> usize;
    /// Checks that `word` is a member, and takes it apart into `state`.
    fn read(&self, word: &[u32], state: &mut [u32], work: Work<'_>) -> Result<(), Refusal>;

    /// Bounds on log₂ of the count, which may be loose.
    fn log2_count(&self) -> RangeInclusive<f64>;
    fn count_cost(&self, memory_limit: f64) -> Cost;
    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number>;
    /// What `ranker` and its calls take, once the count is known.
    fn cost(&self, memory_limit: f64) -> Cost;
    fn ranker(
        &self,
        count: &Number,
        memory_limit: f64,
        work: Work<'_>,
    ) -> Result<Box<dyn WordRanker>>;

    /// Which letters occur, if that is all that the members have in common.
    fn used_letters(&self) -> Option<UsedLetters<'_>> {
        None
    }

    /// Writes the word of rank 0.
    fn first(&self, word: &mut [u32], work: Work<'_>) -> Result<()>;
    /// Adds to a state that `read` has filled what only `step` needs.
    fn prepare_to_step(&self, _state: &mut [u32], _work: Work<'_>) -> Result<()> {
        Ok(())
    }
    /// How many letters the place that changes fastest is sure to take in a row.
    fn run_length(&self) -> usize {
        1
    }
    /// Moves `word` on, noting each step in `script`, until that is full or there is another reason.
    fn step(
        &self,
        word: &mut [u32],
        state: &mut [u32],
        script: &mut Script,
        work: Work<'_>,
    ) -> Result<Stop>;

    fn draw_scratch_len(&self) -> usize;
    /// Writes a uniform member. It depends on nothing that `scratch` held.
    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        word: &mut [u32],
        work: Work<'_>,
    ) -> Result<()>;
}

/// The tables of a set of words. Ranks are below the count.
pub(crate) trait WordRanker: Send + Sync {
    /// The rank of `word`, which has been read into `state`. It may overwrite the state.
    fn rank(&self, word: &[u32], state: &mut [u32], work: Work<'_>) -> Result<Number>;
    /// Writes `word`, with `state` as scratch.
    fn unrank(
        &self,
        rank: &Number,
        word: &mut [u32],
        state: &mut [u32],
        work: Work<'_>,
    ) -> Result<()>;

    /// A quicker way for short words, if there is one.
    fn shortcut(&self) -> Option<&dyn Shortcut> {
        None
    }
}

/// Ranks that need no state.
pub(crate) trait Shortcut: Send + Sync {
    /// `None` if `word` is not a member.
    fn rank(&self, word: &[u32]) -> Option<Number>;
    fn unrank(&self, rank: &Number, word: &mut [u32]) -> Option<()>;
}

/// How many letters occur in a word, and which, in increasing order, if they are given.
#[derive(Clone, Copy)]
pub(crate) struct UsedLetters<'a> {
    pub count: usize,
    pub given: Option<&'a [u32]>,
}

/// How often a letter occurs, or how many letters do something: in the word, and in the set.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub found: usize,
    pub wanted: usize,
}

/// Why a word was not read. The shape puts it in its own terms.
pub(crate) enum Refusal {
    /// The wrong number of letters are unused.
    UnusedCount(Tally),
    /// This letter is unused and should not be, or the other way round.
    Unused {
        letter: u32,
        is_unused: bool,
        all: Tally,
    },
    /// This letter occurs the wrong number of times.
    Times {
        letter: u32,
        times: Tally,
    },
    /// This letter occurs more often than the bound.
    TooOften {
        letter: u32,
        times: Tally,
    },
    /// The wrong number of letters occur so many times.
    Share {
        times: usize,
        letters: Tally,
    },
    Interrupted(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Interrupted(error)
    }
}

/// Writes how often each letter occurs.
fn count_letters(word: &[u32], sizes: &mut [u32], work: Work<'_>) -> Result<()> {
    sizes.fill(0);
    work.in_pieces(word.len(), |piece| {
        word[piece].iter().for_each(|&letter| sizes[letter as usize] += 1)
    })
}
