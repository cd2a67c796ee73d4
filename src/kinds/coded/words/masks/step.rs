//! Steps from one short arrangement to the next.
//!
//! The plain method is `Arrangements::step`, or its twin for a bound. The last letter that can move
//! takes the next subset of the positions that it shares with later letters, and those letters then
//! fill the rest as they do in the first word. Most steps move only the last few letters, and those
//! are played from the patterns of `last_letters`.

use std::hint::select_unpredictable;
use std::iter::once;

use super::super::{Script, Stop};
use super::last_letters::{self, LastLetters};
use crate::vector::vectorized;

/// The most letters that are stepped here. A word has fewer positions than letters.
pub(in super::super) const MAX_STEPPED: usize = 64;

/// What stays the same from word to word.
pub(in super::super) struct Stepping {
    /// The first word, whose letters are in increasing order.
    first: [u8; MAX_STEPPED],
    length: usize,
    /// The letters that may occur, and where each starts in the first word.
    letters: [u8; MAX_STEPPED],
    starts: [u8; MAX_STEPPED],
    letter_count: usize,
    /// A letter that has run out of subsets grows, up to this size. It is 0 if sizes are fixed.
    max_size: u32,
}

impl Stepping {
    /// From each letter's size in the first word.
    pub fn new(sizes: impl Iterator<Item = usize>, max_size: usize) -> Self {
        let [mut first, mut letters, mut starts] = [[0; MAX_STEPPED]; 3];
        let (mut length, mut letter_count) = (0, 0);
        for (letter, size) in (0..).zip(sizes) {
            (letters[letter_count], starts[letter_count]) = (letter, length as u8);
            letter_count += usize::from(size > 0 || max_size > 0);
            first[length..][..size].iter_mut().for_each(|entry| *entry = letter);
            length += size;
        }
        Self { first, length, letters, starts, letter_count, max_size: max_size as u32 }
    }

    pub(super) fn first_word(&self) -> impl Iterator<Item = u32> {
        self.first[..self.length].iter().map(|&letter| letter.into())
    }

    /// See `Words::step`.
    pub fn step(&self, word: &mut [u32], script: &mut Script) -> Stop {
        vectorized!(_ => self.step_inlined(word, script))
    }

    #[inline(always)]
    fn step_inlined(&self, word: &mut [u32], script: &mut Script) -> Stop {
        debug_assert!(word.len() == self.length && self.length < MAX_STEPPED);
        let mut positions = [0u64; MAX_STEPPED];
        for (position, &letter) in word.iter().enumerate() {
            positions[letter as usize % MAX_STEPPED] |= 1 << position;
        }
        // `free[i]` has the positions of `letters[i]` and of all later letters.
        let mut free = [0u64; MAX_STEPPED + 1];
        for index in (0..self.letter_count).rev() {
            free[index] = free[index + 1] | positions[usize::from(self.letters[index])];
        }
        // `unfilled[i]` has the positions that are left for the entries of `first` from i on.
        let mut unfilled = [0u64; MAX_STEPPED];
        // The last letter has all that is left, so it never moves.
        let mut movable = self.letter_count.saturating_sub(1);
        while script.has_room_for_pattern() {
            let Some((index, kept, size)) = self.next_move(&free, movable) else {
                return Stop::Ended;
            };
            let letter = self.letters[index % MAX_STEPPED];
            let mut left = free[index] & !kept;
            let later = self.length - (free[index].count_ones() - size) as usize;
            let filled = (self.length - left.count_ones() as usize..self.length).map(|entry| {
                let position = left.trailing_zeros() as usize;
                unfilled[entry % MAX_STEPPED] = left;
                left &= left.wrapping_sub(1);
                let next = self.first[entry % MAX_STEPPED];
                (position, select_unpredictable(entry < later, letter, next).into())
            });
            if !script
                .step(word, once((kept.trailing_zeros() as usize, letter.into())).chain(filled))
            {
                return Stop::Jumped;
            }
            let mut next = index + 1;
            while next < self.letter_count {
                let start = later.max(self.starts[next % MAX_STEPPED].into());
                (free[next % MAX_STEPPED], next) = (unfilled[start % MAX_STEPPED], next + 1);
            }
            movable = self.play_last_letters(word, &free, index + 1, script);
        }
        Stop::Full
    }

    /// The letters from index `refilled` on are in their first word. Takes as many of the last ones
    /// as have a pattern to their last word, and returns how many letters may then be able to move.
    #[inline(always)]
    fn play_last_letters(
        &self,
        word: &mut [u32],
        free: &[u64; MAX_STEPPED + 1],
        refilled: usize,
        script: &mut Script,
    ) -> usize {
        let (count, length, max_size) = (self.letter_count, self.length, self.max_size as usize);
        for index in refilled.max(count.saturating_sub(last_letters::MAX_LETTERS))..count - 1 {
            let (starts, mut left) = (&self.starts[index..count], free[index % MAX_STEPPED]);
            let last = LastLetters { starts, length, places: left.count_ones() as usize, max_size };
            if script.steps_left() > 0
                && let Some(pattern) = last.pattern().filter(|pattern| script.wants(pattern))
            {
                let (mut places, mut letters) = ([0; _], [0; _]);
                for place in &mut places[..last_letters::MAX_PLACES] {
                    (*place, left) = (left.trailing_zeros(), left & left.wrapping_sub(1));
                }
                for (offset, letter) in letters[..last_letters::MAX_LETTERS].iter_mut().enumerate()
                {
                    *letter = self.letters[(index + offset) % MAX_STEPPED].into();
                }
                let fits = script.play(word, pattern, &places, &letters);
                debug_assert!(fits);
                return index;
            }
        }
        count - 1
    }

    /// The index, below `movable`, of the last letter that can move, the positions that it then has
    /// apart from the lowest free ones, and its size. Only the lowest of those positions is new to it.
    #[inline(always)]
    fn next_move(
        &self,
        free: &[u64; MAX_STEPPED + 1],
        movable: usize,
    ) -> Option<(usize, u64, u32)> {
        for index in (0..movable.min(MAX_STEPPED)).rev() {
            let (shared, own) = (free[index], free[index] ^ free[index + 1]);
            // The carry passes over the positions of smaller letters.
            let (sum, size) = ((own | !shared).wrapping_add(lowest(own)), own.count_ones());
            if sum & shared & !own != 0 {
                return Some((index, sum & shared, size));
            }
            if size < self.max_size && own != shared {
                return Some((index, lowest(shared), size + 1));
            }
        }
        None
    }
}

#[inline(always)]
fn lowest(mask: u64) -> u64 {
    mask & mask.wrapping_neg()
}
