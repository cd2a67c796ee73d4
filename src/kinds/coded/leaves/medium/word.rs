//! Takes a word apart into its used letters, their blocks and its repeats, and puts it together.
//!
//! The plain method, in `words::unused`, keeps the block of every place. This keeps only those of
//! the repeats, since every other place opens the next block.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use super::ways::{pack, unpack};
use crate::error::Result;
use crate::kinds::coded::words::unused::{NO_BLOCK, block_table_len};
use crate::order::slots;
use crate::work::Work;
use crate::work::memory::carve;

/// The entries that are moved at once. So many may be written past the end of a word.
pub(super) const RUN: usize = 16;
pub(super) const MASK_BITS: usize = 64;
/// Those of the vectors that compress a list.
const LANES: usize = 8;
/// The low half of what `pack` and `read` make of a place that opens a block.
const OPENS: u32 = 0xffff;

pub(super) struct Parts<'a> {
    blocks: usize,
    /// These two have `LANES` entries to spare.
    used: &'a mut [u32],
    digits: &'a mut [u32],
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
        let table = block_table_len(letters.max(used + RUN));
        [used + LANES, used + LANES, length.next_multiple_of(LANES), table]
    }

    #[inline(always)]
    pub fn new(scratch: &'a mut [u32], letters: usize, lengths: [usize; 4]) -> Self {
        let [used, digits, repeats, table] = carve(scratch, lengths);
        Self { blocks: used.len() - LANES, used, digits, used_mask: None, repeats, table, letters }
    }

    /// The letters that occur, in increasing order.
    #[inline(always)]
    pub fn used(&mut self) -> &mut [u32] {
        &mut self.used[..self.blocks]
    }

    /// The digit of each of those in the permutation.
    #[inline(always)]
    pub fn digits(&mut self) -> &mut [u32] {
        &mut self.digits[..self.blocks]
    }

    /// Returns the number of repeats in the head, if `word` uses the right number of letters. Unless
    /// it `has_tail`, that is all of them.
    #[inline(always)]
    pub fn read<S: Simd>(&mut self, simd: S, word: &[u32], has_tail: bool) -> Option<usize> {
        if self.letters <= MASK_BITS {
            return if has_tail { self.read_few_blocks(word) } else { self.read_many_blocks(word) };
        }
        let (block_of, blocks) = (&mut *self.table, self.blocks as u32);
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
        keep_repeats(simd, &mut self.repeats[..end.next_multiple_of(LANES)]);
        let mut all_bits = 0;
        for (&letter, above) in word[end..].iter().zip(&mut self.repeats[head..]) {
            let block = block_of[letter as usize];
            (*above, all_bits) = (blocks.wrapping_sub(block).wrapping_sub(1), all_bits | block);
        }
        (all_bits != NO_BLOCK).then_some(())?;
        list_used(simd, block_of, self.used, self.digits);
        slots::to_indices(simd, self.blocks, self.digits(), &mut [], Work::ALONE).ok()?;
        Some(head)
    }

    /// `read` for a word with a tail, where a set of letters is one bit mask.
    #[inline(always)]
    fn read_few_blocks(&mut self, word: &[u32]) -> Option<usize> {
        let (mut block_of, blocks) = ([u8::MAX; MASK_BITS], self.blocks as u32);
        let (mut used, mut open, mut end) = (0u64, 0, 0);
        while open < blocks {
            let letter = *word.get(end)? as usize % MASK_BITS;
            let block = open.min(block_of[letter].into());
            // What an opener writes, the next repeat overwrites.
            self.repeats[end - open as usize] = pack(open, open).wrapping_sub(block + 1);
            (block_of[letter], used) = (block as u8, used | 1 << letter);
            (open, end) = (used.count_ones(), end + 1);
        }
        let (head, mut all_bits) = (end - blocks as usize, 0);
        for (&letter, above) in word[end..].iter().zip(&mut self.repeats[head..]) {
            let block = u32::from(block_of[letter as usize % MASK_BITS]);
            (*above, all_bits) = ((blocks - 1).wrapping_sub(block), all_bits | block);
        }
        self.used_mask = Some(used);
        let mut free = u64::MAX;
        for digit in self.digits() {
            let block = block_of[used.trailing_zeros() as usize % MASK_BITS];
            (*digit, used) = (slots::take_bit(&mut free, block.into()), used & (used - 1));
        }
        (all_bits != u8::MAX.into()).then_some(head)
    }

    /// `read` for a word with no tail, where a set of letters or of places is one bit mask. No block
    /// is numbered: a letter's first place stands for it, and a count of bits gives its number.
    #[inline(always)]
    fn read_many_blocks(&mut self, word: &[u32]) -> Option<usize> {
        // The first place has the top bit, so that one shift drops all places after a given one.
        // The letters are in reverse too, since taking the lowest bit away is the quicker.
        let (mut first_bits, mut reversed) = ([0; MASK_BITS], 0u64);
        for (&letter, bit) in word.iter().rev().zip((MASK_BITS - word.len()) as u8..) {
            first_bits[letter as usize % MASK_BITS] = bit;
            reversed |= 1 << 63 >> (letter % 64);
        }
        (reversed.count_ones() as usize == self.blocks).then_some(())?;
        self.used_mask = Some(reversed.reverse_bits());
        let first_bit = |letter: u32| u32::from(first_bits[letter as usize % MASK_BITS]) % 64;
        let mut openers = 0u64;
        for digit in self.digits().iter_mut().rev() {
            let bit = first_bit(!reversed.trailing_zeros());
            *digit = (openers >> bit).count_ones();
            (reversed, openers) = (reversed & (reversed - 1), openers | 1 << bit);
        }
        let (mut places, head) = (!openers.reverse_bits(), word.len() - self.blocks);
        for (earlier, repeat) in (0..).zip(&mut self.repeats[..head]) {
            let place = places.trailing_zeros();
            let (open, to_own) = (place - earlier, openers >> first_bit(word[place as usize]));
            (*repeat, places) = (pack(open, open) - to_own.count_ones(), places & (places - 1));
        }
        Some(head)
    }

    /// Finds each block's letter, which `write` needs.
    #[inline(always)]
    pub fn find_letters(&mut self, simd: impl Simd) -> Result<&[u32]> {
        slots::to_positions(simd, self.blocks, self.digits(), &mut [], Work::ALONE)?;
        for (&block, &letter) in self.digits.iter().zip(&self.used[..self.blocks]) {
            self.table[block as usize] = letter;
        }
        Ok(self.table)
    }

    /// Undoes `read`, for a `head` of this many repeats. The word has `RUN` entries to spare.
    #[inline(always)]
    pub fn write(&self, head: usize, word: &mut [u32]) {
        let (letter_of, blocks) = (&*self.table, self.blocks);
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
    for start in (0..places.len()).step_by(LANES) {
        let lanes = u32x8::from_slice(simd, &places[start..][..LANES]);
        let is_repeat = !(lanes & OPENS).simd_eq(OPENS);
        lanes.compress(is_repeat).store_slice(&mut places[kept..][..LANES]);
        kept += is_repeat.to_bitmask().count_ones() as usize;
    }
}

/// Lists the letters that have a block, with their blocks in `order`. Both lists have entries to
/// spare.
#[inline(always)]
fn list_used<S: Simd>(simd: S, block_of: &[u32], used: &mut [u32], order: &mut [u32]) {
    let (mut letters, mut listed) = (u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]), 0);
    let order = &mut order[..used.len()];
    for blocks in block_of.as_chunks().0 {
        let blocks = u32x8::load_array_ref(simd, blocks);
        let is_used = !blocks.simd_eq(NO_BLOCK);
        letters.compress(is_used).store_slice(&mut used[listed..][..LANES]);
        blocks.compress(is_used).store_slice(&mut order[listed..][..LANES]);
        (letters, listed) =
            (letters + LANES as u32, listed + is_used.to_bitmask().count_ones() as usize);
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
