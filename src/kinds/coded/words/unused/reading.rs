//! Takes a word apart into its letters, their order, and the block of each place.
//!
//! The plain method numbers the letters by first use, and then lists those that got a number. This
//! equals it, but a place only looks its block up once all are open, and the list skips unused
//! letters a vector at a time.

use fearless_simd::{SimdBase, SimdMask, u32x16};

use super::{Layout, State};
use crate::error::Result;
use crate::kinds::coded::words::{Refusal, Tally};
use crate::vector::{Simd, vectorized};
use crate::work::Work;

/// The block of a letter that does not occur. With four equal bytes, a short table would be filled
/// by a call of `memset`, which is slower.
pub(crate) const NO_BLOCK: u32 = u32::MAX >> 1;
const LANES: usize = 16;

/// The entries of a table of each letter's block, which are whole vectors.
#[inline(always)]
pub(crate) fn block_table_len(letters: usize) -> usize {
    letters.next_multiple_of(LANES)
}

impl Layout {
    pub(super) fn read(
        &self,
        word: &[u32],
        state: &mut [u32],
        work: Work<'_>,
    ) -> Result<(), Refusal> {
        let State { used, order, blocks, scratch, .. } = self.state(state);
        let block_of = &mut scratch[..block_table_len(self.letters)];
        work.in_pieces(block_of.len(), |piece| block_of[piece].fill(NO_BLOCK))?;
        let mut found = 0;
        work.in_pieces(word.len(), |piece| {
            found = number_letters(
                &word[piece.clone()],
                &mut blocks[piece],
                block_of,
                found,
                self.used as u32,
            );
        })?;
        if found as usize != self.used {
            return Err(self.refusal(block_of, found as usize));
        }
        let mut listed = 0;
        work.in_pieces(block_of.len(), |piece| {
            let (first, part) = (piece.start as u32, &block_of[piece]);
            let (used, order) = (&mut used[listed..], &mut order[listed..]);
            listed += vectorized!(simd => list_used(simd, part, first, used, order));
        })?;
        match &self.given {
            Some(given) if given[..] != *used => Err(self.refusal(block_of, self.used)),
            _ => Ok(()),
        }
    }

    /// Names a letter at which a word's unused ones differ from the set's, or else their number.
    #[cold]
    fn refusal(&self, block_of: &[u32], used: usize) -> Refusal {
        let all = Tally { found: self.letters - used, wanted: self.letters - self.used };
        let Some(given) = &self.given else { return Refusal::UnusedCount(all) };
        let is_unused = |letter: u32| block_of[letter as usize] == NO_BLOCK;
        let mut given = given.iter().peekable();
        let differs = |letter: &u32| is_unused(*letter) == given.next_if_eq(&letter).is_some();
        let letter = (0..self.letters as u32).find(differs).expect("the sets differ");
        Refusal::Unused { letter, is_unused: is_unused(letter), all }
    }
}

/// Numbers letters by first use, from `open` on, and returns how many have a number. Most often
/// that is `expected`.
#[inline(always)]
fn number_letters(
    word: &[u32],
    blocks: &mut [u32],
    block_of: &mut [u32],
    mut open: u32,
    expected: u32,
) -> u32 {
    let mut places = word.iter().zip(blocks);
    while open < expected
        && let Some((&letter, block)) = places.next()
    {
        let known = &mut block_of[letter as usize];
        let is_new = *known == NO_BLOCK;
        *known = open.min(*known);
        (*block, open) = (*known, open + u32::from(is_new));
    }
    for (&letter, block) in places {
        *block = block_of[letter as usize];
        if *block == NO_BLOCK {
            (block_of[letter as usize], open) = (open, open + 1);
        }
    }
    open
}

/// Lists the used letters from `first` on, with their blocks. Returns how many there are.
#[inline(always)]
fn list_used(
    simd: impl Simd,
    block_of: &[u32],
    first: u32,
    used: &mut [u32],
    order: &mut [u32],
) -> usize {
    let (order, mut listed) = (&mut order[..used.len()], 0);
    for (start, part) in (0..).step_by(64).zip(block_of.chunks(64)) {
        let mut marks = 0;
        for (index, lanes) in part.as_chunks::<LANES>().0.iter().enumerate() {
            let is_unused =
                u32x16::load_array_ref(simd, lanes).simd_eq(u32x16::splat(simd, NO_BLOCK));
            marks |= u64::from(!is_unused.to_bitmask() as u16) << (LANES * index);
        }
        while marks != 0 {
            let offset = marks.trailing_zeros();
            (used[listed], order[listed]) = (first + start + offset, part[offset as usize]);
            (marks, listed) = (marks & (marks - 1), listed + 1);
        }
    }
    listed
}
