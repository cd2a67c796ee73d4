//! What changes from one word to the next, so that a listing need not write each tree from scratch.

use super::pattern::{self, Pattern, WIDTH};
use crate::shape::tree::Edit;

/// The edits that a script holds: few enough to stay in the first-level cache.
const CAPACITY: usize = 256;
/// A step that changes more letters than this is cheaper to write from scratch, and rare.
const MAX_EDITS: usize = 8;
/// How far past its end a run may be read, and a script written.
pub(crate) const OVERRUN: usize = 12;

/// Why stepping stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The script has no room for another step.
    Full,
    /// After the steps in the script, the word has made one more that changed too much to note.
    Jumped,
    /// After the steps in the script there is no further word.
    Ended,
}

pub(crate) struct Script {
    edits: [Edit; CAPACITY + OVERRUN],
    length: usize,
    steps_left: usize,
}

impl Script {
    pub fn new() -> Self {
        Self { edits: [Edit::default(); CAPACITY + OVERRUN], length: 0, steps_left: 0 }
    }

    /// Empties the script, and lets it take this many steps at most.
    pub fn restart(&mut self, steps: usize) {
        (self.length, self.steps_left) = (0, steps);
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    pub fn edits(&mut self) -> &mut [Edit] {
        &mut self.edits[..self.length]
    }

    /// How many more steps of one edit fit.
    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.steps_left.min(CAPACITY.saturating_sub(self.length))
    }

    /// Gives `place` this many letters in turn, a step each, while there is room, and returns how many it
    /// took. They come in pieces of `OVERRUN`: `letter` gets a piece's start and an offset within it.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        word: &mut [u32],
        place: usize,
        count: usize,
        letter: impl Fn(usize, usize) -> u32,
    ) -> usize {
        let steps = self.room().min(count);
        // In whole pieces, so that the loop's end is easy to predict.
        let mut first = 0;
        while first < steps {
            let mut letters = [0; OVERRUN];
            for (offset, slot) in letters.iter_mut().enumerate() {
                *slot = letter(first, offset);
            }
            for (edit, &letter) in
                self.edits[self.length + first..][..OVERRUN].iter_mut().zip(&letters)
            {
                *edit = Edit::new(place, letter, true);
            }
            first += OVERRUN;
        }
        (self.length, self.steps_left) = (self.length + steps, self.steps_left - steps);
        if steps > 0 {
            word[place] = letter(steps - 1, 0);
        }
        steps
    }

    /// Whether a step is wanted, and any pattern would still fit after it.
    #[inline(always)]
    pub(super) fn has_room_for_pattern(&self) -> bool {
        self.steps_left > 0 && self.length + MAX_EDITS + pattern::MAX_EDITS <= CAPACITY
    }

    /// Whether the steps of `pattern` are all wanted.
    #[inline(always)]
    pub(super) fn wants(&self, pattern: &Pattern) -> bool {
        pattern.steps <= self.steps_left
    }

    /// Makes the steps of a wanted `pattern` with these places and letters, if they fit. They always
    /// fit an empty script.
    #[inline(always)]
    pub(super) fn play(
        &mut self,
        word: &mut [u32],
        pattern: &Pattern,
        places: &[u32; WIDTH],
        letters: &[u32; WIDTH],
    ) -> bool {
        let end = self.length + pattern.motions().len();
        if end > CAPACITY {
            return false;
        }
        let pick = |from: &[u32; WIDTH], index: u8| from[usize::from(index) % WIDTH];
        for (edit, motion) in self.edits[self.length..end].iter_mut().zip(pattern.motions()) {
            let place = pick(places, motion.place) as usize;
            *edit = Edit::new(place, pick(letters, motion.letter), motion.is_first);
        }
        for (&place, &letter) in places[..pattern.places].iter().zip(&pattern.last) {
            word[place as usize] = pick(letters, letter);
        }
        (self.length, self.steps_left) = (end, self.steps_left - pattern.steps);
        true
    }

    /// Makes one step, for which there is room, by writing two letters from `place` on.
    #[inline(always)]
    pub(super) fn step_pair(&mut self, word: &mut [u32], place: usize, letters: [u32; 2]) {
        let edits = [Edit::new(place, letters[0], true), Edit::new(place + 1, letters[1], false)];
        word[place..][..2].copy_from_slice(&letters);
        self.edits[self.length..][..2].copy_from_slice(&edits);
        (self.length, self.steps_left) = (self.length + 2, self.steps_left - 1);
    }

    /// Makes one step, for which there is room, by writing each letter at its place. Returns whether
    /// few enough differed to be noted.
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        word: &mut [u32],
        letters: impl Iterator<Item = (usize, u32)>,
    ) -> bool {
        let mut changed = 0;
        for (place, letter) in letters {
            // With no branch on the data: each edit is written, and kept only if it changes the word.
            self.edits[self.length + changed.min(MAX_EDITS)] =
                Edit::new(place, letter, changed == 0);
            changed += usize::from(std::mem::replace(&mut word[place], letter) != letter);
        }
        if changed <= MAX_EDITS {
            (self.length, self.steps_left) = (self.length + changed, self.steps_left - 1);
        }
        changed <= MAX_EDITS
    }
}
