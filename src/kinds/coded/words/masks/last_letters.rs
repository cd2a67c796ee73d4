//! The steps that the last few letters make among their own positions, as patterns.
//!
//! Each step of an earlier letter leaves the later ones in their first word, from which they go
//! through all their words again. Those steps depend only on the [`LastLetters`], so they are
//! recorded once.

use std::sync::OnceLock;

use super::super::pattern::Pattern;
use super::super::{Script, Stop};
use super::Stepping;

/// The words of more letters or places seldom fit a pattern.
pub(super) const MAX_LETTERS: usize = 4;
pub(super) const MAX_PLACES: usize = 7;

const FIXED_PATTERNS: usize = 1 << MAX_PLACES;
const BOUNDED_PATTERNS: usize = (MAX_LETTERS - 1) * MAX_PLACES * MAX_PLACES;

/// The last 2 to `MAX_LETTERS` letters of a set of words.
#[derive(Clone, Copy)]
pub(super) struct LastLetters<'a> {
    /// Where each of them starts in the first word of the set, which has this `length`.
    pub starts: &'a [u8],
    pub length: usize,
    /// The positions that they have between them.
    pub places: usize,
    /// As in `Stepping`.
    pub max_size: usize,
}

impl LastLetters<'_> {
    /// `None` if they have no position, or too many words.
    #[inline(always)]
    pub fn pattern(self) -> Option<&'static Pattern> {
        static PATTERNS: [OnceLock<Option<Pattern>>; FIXED_PATTERNS + BOUNDED_PATTERNS] =
            [const { OnceLock::new() }; _];
        debug_assert!((2..=MAX_LETTERS).contains(&self.starts.len()));
        (1..=MAX_PLACES).contains(&self.places).then_some(())?;
        let slot = &PATTERNS[self.index()];
        slot.get().unwrap_or_else(|| self.store_in(slot)).as_ref()
    }

    /// Those with the same index have the same words.
    #[inline(always)]
    fn index(self) -> usize {
        let Self { starts, length, places, max_size } = self;
        if max_size == 0 {
            return starts.iter().map(|&start| 1 << (length - 1 - usize::from(start))).sum();
        }
        let row = (starts.len() - 2) * MAX_PLACES + places - 1;
        FIXED_PATTERNS + row * MAX_PLACES + max_size.min(places) - 1
    }

    /// Records before it takes the slot's lock, which a fork by another thread would leave held.
    #[cold]
    fn store_in(self, slot: &OnceLock<Option<Pattern>>) -> &Option<Pattern> {
        let pattern = self.record();
        slot.get_or_init(|| pattern)
    }

    fn record(self) -> Option<Pattern> {
        // In a first word, each letter starts as far from the end as it does in that of the set.
        let from_end = |letter: usize| {
            let start = self.starts.get(letter).map_or(self.length, |&start| start.into());
            (self.length - start).min(self.places)
        };
        let sizes = (0..self.starts.len()).map(|letter| from_end(letter) - from_end(letter + 1));
        let (stepping, mut script) = (Stepping::new(sizes, self.max_size), Script::new());
        Pattern::record(stepping.first_word(), |word| {
            // A single step plays no pattern.
            script.restart(1);
            stepping.step(word, &mut script) != Stop::Ended
        })
    }
}
