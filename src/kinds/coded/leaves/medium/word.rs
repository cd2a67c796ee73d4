//! Takes a word apart into its used letters, their blocks and its repeats, and puts it together.
//!
//! The plain method, in `words::unused`, keeps the block of every place. This keeps only those of
//! the repeats, since every other place opens the next block.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use super::ways::{pack, unpack};
use crate::error::Result;
use crate::kinds::coded::words::unused::{NO_BLOCK, block_table_len, list_used};
use crate::order::slots;
use crate::vector::Simd;
use crate::work::Work;
use crate::work::memory::carve;

/// The entries that are moved at once. So many may be written past the end of a word.
pub(super) const RUN: usize = 16;
const MASK_BITS: usize = 64;
/// The low half of what `pack` and `read` make of a place that opens a block.
const OPENS: u32 = 0xffff;

pub(super) struct Parts<'a> {
    /// The letters that occur, in increasing order, and the digit of each in the permutation.
    pub used: &'a mut [u32],
    pub digits: &'a mut [u32],
    /// Up to 64 letters `read` may give these, and leave `used` unwritten.
    pub used_mask: Option<u64>,
    /// As `RepeatRanker` takes them, with room for one at every place.
    pub repeats: &'a mut [u32],
    /// Each letter's block, or each block's letter.
    table: &'a mut [u32],
    letters: usize,
}

impl<'a> Parts<'a> {
    /// For words of this `length` in which this many of the `letters` are `used`.
    pub fn lengths(letters: usize, length: usize, used: usize) -> [usize; 4] {
        [used, used, length.next_multiple_of(8), block_table_len(letters.max(used + RUN))]
    }

    #[inline(always)]
    pub fn new(scratch: &'a mut [u32], letters: usize, lengths: [usize; 4]) -> Self {
        let [used, digits, repeats, table] = carve(scratch, lengths);
        Self { used, digits, used_mask: None, repeats, table, letters }
    }

    /// Returns the number of repeats in the head, if `word` uses the right number of letters. Unless
    /// it `has_tail`, that is all of them.
    #[inline(always)]
    pub fn read<S: Simd>(&mut self, simd: S, word: &[u32], has_tail: bool) -> Option<usize> {
        // With more places for each block, passing over the tail is the greater saving.
        if self.letters <= MASK_BITS && word.len() < 4 * self.used.len() {
            return self.read_in_masks(word);
        }
        let (block_of, blocks) = (&mut *self.table, self.used.len() as u32);
        block_of.fill(NO_BLOCK);
        let (mut open, mut end) = (0, word.len());
        if has_tail {
            end = 0;
            while open < blocks {
                self.repeats[end] = note(&mut block_of[*word.get(end)? as usize], &mut open);
                end += 1;
            }
        } else {
            for (&letter, place) in word.iter().zip(&mut *self.repeats) {
                *place = note(&mut block_of[letter as usize], &mut open);
            }
        }
        (open == blocks).then_some(())?;
        let head = end - blocks as usize;
        keep_repeats(simd, &mut self.repeats[..end.next_multiple_of(8)]);
        let mut all_bits = 0;
        for (&letter, above) in word[end..].iter().zip(&mut self.repeats[head..]) {
            let block = block_of[letter as usize];
            (*above, all_bits) = (blocks.wrapping_sub(block).wrapping_sub(1), all_bits | block);
        }
        (all_bits != NO_BLOCK).then_some(())?;
        list_used(simd, block_of, 0, self.used, self.digits);
        slots::to_indices(simd, self.digits.len(), self.digits, &mut [], Work::ALONE).ok()?;
        Some(head)
    }

    /// `read` where a set of letters or of places is one bit mask. No block is numbered: a letter's
    /// first place stands for its block, and a count of bits gives a number where one is needed.
    #[inline(always)]
    fn read_in_masks(&mut self, word: &[u32]) -> Option<usize> {
        // The letters are in reverse, since taking the lowest bit away is the quicker.
        let (mut first_places, mut reversed) = ([0u8; MASK_BITS], 0u64);
        for (place, &letter) in (0..word.len() as u8).zip(word).rev() {
            first_places[letter as usize % MASK_BITS] = place;
            reversed |= 1 << 63 >> (letter % 64);
        }
        (reversed.count_ones() as usize == self.used.len()).then_some(())?;
        self.used_mask = Some(reversed.reverse_bits());
        let first_place = |letter: u32| u32::from(first_places[letter as usize % MASK_BITS]);
        let count_below = |bits: u64, place: u32| (bits & !(u64::MAX << (place % 64))).count_ones();
        let mut openers = 0;
        for digit in self.digits.iter_mut().rev() {
            let place = first_place(!reversed.trailing_zeros());
            *digit = count_below(openers, place);
            (reversed, openers) = (reversed & (reversed - 1), openers | 1 << (place % 64));
        }
        let (mut places, head) = (!openers, word.len() - self.used.len());
        for (earlier, repeat) in (0..).zip(&mut self.repeats[..head]) {
            let place = places.trailing_zeros();
            let block = count_below(openers, first_place(word[place as usize]));
            (*repeat, places) =
                (pack(place - earlier, place - earlier - 1 - block), places & (places - 1));
        }
        Some(head)
    }

    /// Undoes `read`, for a `head` of this many repeats. The word has `RUN` entries to spare.
    #[inline(always)]
    pub fn write(&mut self, simd: impl Simd, head: usize, word: &mut [u32]) -> Result<()> {
        let (letter_of, blocks) = (&mut *self.table, self.used.len());
        slots::to_positions(simd, blocks, self.digits, &mut [], Work::ALONE)?;
        for (&block, &letter) in self.digits.iter().zip(&*self.used) {
            letter_of[block as usize] = letter;
        }
        let (head, tail) = self.repeats[..word.len() - RUN - blocks].split_at(head);
        let mut written = 0;
        for (earlier, &repeat) in head.iter().enumerate() {
            let (open, above) = unpack(repeat);
            copy_openers(letter_of, written..open, &mut word[earlier..]);
            (word[earlier + open], written) = (letter_of[open - 1 - above as usize], open);
        }
        copy_openers(letter_of, written..blocks, &mut word[head.len()..]);
        for (place, &above) in word[blocks + head.len()..].iter_mut().zip(tail) {
            *place = letter_of[blocks - 1 - above as usize];
        }
        Ok(())
    }
}

/// A place as a repeat, from its letter's `block`, which opens if there is none. Then the number of
/// blocks above comes out as -1.
#[inline(always)]
fn note(block: &mut u32, open: &mut u32) -> u32 {
    let (is_new, before) = (*block == NO_BLOCK, *open);
    (*block, *open) = (before.min(*block), before + u32::from(is_new));
    pack(before, before).wrapping_sub(1).wrapping_sub(*block)
}

/// Moves the `places` that open no block to the front.
#[inline(always)]
fn keep_repeats<S: Simd>(simd: S, places: &mut [u32]) {
    let mut kept = 0;
    for start in (0..places.len()).step_by(8) {
        let lanes = u32x8::from_slice(simd, &places[start..][..8]);
        let is_repeat = !(lanes & OPENS).simd_eq(OPENS);
        lanes.compress(is_repeat).store_slice(&mut places[kept..][..8]);
        kept += is_repeat.to_bitmask().count_ones() as usize;
    }
}

/// Copies the letters of these `blocks`, and then up to `RUN` more.
#[inline(always)]
fn copy_openers(letter_of: &[u32], blocks: std::ops::Range<usize>, places: &mut [u32]) {
    let mut start = blocks.start;
    loop {
        places[start..start + RUN].copy_from_slice(&letter_of[start..start + RUN]);
        start += RUN;
        if start >= blocks.end {
            break;
        }
    }
}
