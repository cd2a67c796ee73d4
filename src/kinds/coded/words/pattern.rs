//! A stretch of steps that recurs, so that a listing can copy it and need not find each step again.
//!
//! Where a place takes only a few letters in turn, finding the next step costs more than writing
//! the tree. But the few places that change fastest go through the same motions time after time.

use crate::order::permutations;

/// The most places or letters that a pattern uses.
pub(super) const WIDTH: usize = 16;
/// Half a script.
pub(super) const MAX_EDITS: usize = 128;
/// The most words of a count whose edits fit: 3⁴.
const MAX_WORDS: usize = 81;

/// An edit, with a place and a letter that are indices into the caller's own.
#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    pub place: u8,
    pub letter: u8,
    pub is_first: bool,
}

pub(super) struct Pattern {
    motions: [Motion; MAX_EDITS],
    length: usize,
    pub steps: usize,
    pub places: usize,
    /// The word at which it ends.
    pub last: [u8; WIDTH],
}

impl Pattern {
    /// Counts in `base`, from all zeros. `None` if plain runs are long enough, or there are none.
    pub fn counting(base: usize) -> Option<Self> {
        let places = MAX_WORDS.checked_ilog(base).filter(|&places| places > 1)?;
        Self::record((0..places).map(|_| 0), |word| {
            let Some(place) = word.iter().rposition(|&digit| digit as usize + 1 < base) else {
                return false;
            };
            word[place] += 1;
            word[place + 1..].fill(0);
            true
        })
    }

    /// Gives four letters to four places in every order, from the increasing one. An order lists
    /// the place of each letter.
    pub fn orders() -> Self {
        let mut order = [0, 1, 2, 3];
        let pattern = Self::record(0..4, |word| {
            let has_next = permutations::step(&mut order);
            order.iter().zip(0..).for_each(|(&place, letter)| word[place as usize] = letter);
            has_next
        });
        pattern.expect("24 orders fit")
    }

    /// The words that `step` makes from the `first` until it returns false, if their edits fit.
    pub fn record(
        first: impl Iterator<Item = u32>,
        mut step: impl FnMut(&mut [u32]) -> bool,
    ) -> Option<Self> {
        let mut word = [0; WIDTH];
        let places = word.iter_mut().zip(first).map(|(place, letter)| *place = letter).count();
        let (motions, last) = ([Motion::default(); _], word.map(|letter| letter as u8));
        let mut pattern = Self { motions, length: 0, steps: 0, places, last };
        while step(&mut word[..places]) {
            let start = pattern.length;
            for (place, letter) in (0..).zip(word.map(|letter| letter as u8)) {
                if std::mem::replace(&mut pattern.last[usize::from(place)], letter) != letter {
                    let is_first = pattern.length == start;
                    *pattern.motions.get_mut(pattern.length)? = Motion { place, letter, is_first };
                    pattern.length += 1;
                }
            }
            pattern.steps += 1;
        }
        Some(pattern)
    }

    pub fn motions(&self) -> &[Motion] {
        &self.motions[..self.length]
    }
}
