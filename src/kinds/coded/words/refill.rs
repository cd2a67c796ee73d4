//! Rewrites the end of an arrangement after a step.
//!
//! The plain method writes the whole word from its picks. But a step moves one late letter among the
//! places that it shares with later letters, and those then fill the rest in order. So only these
//! places are visited, and a list of them is kept from step to step.

use super::Script;
use crate::work::memory::carve;

/// The places of the letters from `lowest` on, in increasing order.
pub(super) struct LatePlaces<'a> {
    lowest: &'a mut u32,
    count: &'a mut u32,
    places: &'a mut [u32],
}

impl<'a> LatePlaces<'a> {
    fn lengths(length: usize) -> [usize; 3] {
        [1, 1, length + 1]
    }

    pub fn state_len(length: usize) -> usize {
        Self::lengths(length).iter().sum()
    }

    pub fn new(length: usize, state: &'a mut [u32]) -> Self {
        let [lowest, count, places] = carve(state, Self::lengths(length));
        Self { lowest: &mut lowest[0], count: &mut count[0], places }
    }

    /// Has the next step look at the whole word.
    pub fn forget(&mut self) {
        *self.lowest = u32::MAX;
    }

    /// Gives `letter` the `picks` among its places and those of later letters, which occur as often
    /// as `sizes` says. Returns whether the script took the step.
    pub fn refill(
        &mut self,
        word: &mut [u32],
        (letter, picks): (usize, &[u32]),
        sizes: &[u32],
        scratch: &mut [u32],
        script: &mut Script,
    ) -> bool {
        let moved = letter as u32;
        if moved < *self.lowest {
            *self.count = keep_late(0..word.len() as u32, word, moved, self.places) as u32;
            *self.lowest = moved;
        }
        let count =
            keep_late(self.places[..*self.count as usize].iter().copied(), word, moved, scratch);
        let (mut picks, mut later, mut left) =
            (picks[..sizes[letter] as usize].iter().peekable(), letter, 0);
        let letters = (0..).zip(&scratch[..count]).map(|(index, &place)| {
            if picks.next_if(|&&pick| pick == index).is_some() {
                return (place as usize, moved);
            }
            while left == 0 {
                later += 1;
                left = sizes[later];
            }
            left -= 1;
            (place as usize, later as u32)
        });
        script.step(word, letters)
    }
}

/// Writes those of `places` whose letter is at least `lowest`, and returns how many.
fn keep_late(
    places: impl Iterator<Item = u32>,
    word: &[u32],
    lowest: u32,
    kept: &mut [u32],
) -> usize {
    places.fold(0, |count, place| {
        kept[count] = place;
        count + usize::from(word[place as usize] >= lowest)
    })
}
