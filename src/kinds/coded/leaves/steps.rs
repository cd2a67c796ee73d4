//! Unranks the repeats of a partition whose rank from the last fits 63 bits.
//!
//! The plain method opens blocks while the rank is below H(e, j + 1), takes that entry away, and
//! divides by H(e - 1, j). This equals it, but a table guesses j from the rank's length and leading
//! bits, a comparison corrects the guess, and the quotient is a product by a stored reciprocal.

use crate::error::Result;
use crate::number::limbs::{Fraction, Scale};
use crate::work::memory;

/// The bits after its leading one that index a guess. One guess in about 100 is then too low.
const GUESS_BITS: u32 = 6;

/// Whether the *tail*, the repeats after all blocks are open, is usually long enough to pay for the
/// wrongly predicted branch that finds it. With three places for each block it has about ten.
pub(super) fn has_long_tail(blocks: usize, repeats: usize) -> bool {
    blocks > 0 && blocks + repeats >= 3 * blocks
}

/// The first rows of H, for as long as they fit 63 bits.
pub(super) struct NarrowWays {
    /// Each row has 0, and then H(e, 1) to H(e, K + 1).
    entries: Vec<u64>,
    width: usize,
}

/// The tables for one repeat.
pub(super) struct Step {
    /// By the number of open blocks.
    cases: Vec<Case>,
    /// By `guess_index`: the fewest blocks that can be open.
    guesses: Vec<u8>,
    /// That of H(e, K).
    all_open: Scale,
}

#[derive(Clone, Copy, Default)]
struct Case {
    /// H(e, j + 1) and H(e - 1, j).
    start: u64,
    weight: u64,
    /// 2^(63 + `shift`) / `weight`, rounded up. It gives exact quotients below 2⁶³ (T. Granlund and
    /// P. Montgomery, *Division by invariant integers using multiplication*, 1994, theorem 4.2).
    reciprocal: u64,
    shift: u32,
}

impl NarrowWays {
    pub const MAX_BLOCKS: usize = u8::MAX as usize;

    /// A bound on the bytes of these rows and their steps.
    pub fn bytes(blocks: usize, repeats: usize) -> usize {
        // H(e, 1) is at least K^e.
        let rows = 1 + repeats.min(63 / blocks.max(2).ilog2() as usize);
        rows * ((blocks + 2) * (size_of::<Case>() + 8) + (64 << GUESS_BITS) + size_of::<Step>())
    }

    /// For at most this many `repeats`.
    pub fn new(blocks: usize, repeats: usize) -> Result<Self> {
        debug_assert!((1..=Self::MAX_BLOCKS).contains(&blocks));
        let (mut row, mut entries) = (vec![0u64; blocks + 2], Vec::new());
        row[1..=blocks].fill(1);
        while row[1] < 1 << 63 && entries.len() <= repeats * row.len() {
            entries.extend_from_slice(&row);
            for open in (1..=blocks).rev() {
                row[open] = row[open].saturating_mul(open as u64).saturating_add(row[open + 1]);
            }
        }
        memory::require_no_debt().map(|()| Self { entries, width: blocks + 2 })
    }

    pub fn blocks(&self) -> usize {
        self.width - 2
    }

    /// The last row.
    pub fn repeats(&self) -> usize {
        self.entries.len() / self.width - 1
    }

    pub fn row(&self, left: usize) -> &[u64] {
        &self.entries[left * self.width..][..self.width]
    }

    /// The steps in turn, but for this many `last` ones.
    pub fn steps(&self, last: usize) -> Result<Vec<Step>> {
        let rows = (last + 1..=self.repeats()).rev();
        rows.map(|left| Step::new(self.row(left), self.row(left - 1))).collect()
    }
}

impl Step {
    fn new(row: &[u64], below: &[u64]) -> Result<Self> {
        let mut cases = memory::filled(row.len() - 1, Case::default())?;
        let mut guesses = memory::filled(guess_index(row[1] - 1) + 1, 0)?;
        let mut end = guesses.len();
        for open in 1..cases.len() {
            let (start, weight) = (row[open + 1], below[open]);
            let shift = weight.next_power_of_two().ilog2();
            let reciprocal = (1u128 << (63 + shift)).div_ceil(weight.into()) as u64;
            cases[open] = Case { start, weight, reciprocal, shift };
            guesses[guess_index(start)..end].fill(open as u8);
            end = guess_index(start);
        }
        Ok(Self { cases, guesses, all_open: Scale::new(row[row.len() - 2]) })
    }

    /// The `rank` of this repeat and the later ones as a fraction, if all blocks are open. Each digit
    /// in base K is then the number of blocks above a repeat's own.
    #[inline(always)]
    pub fn tail(&self, rank: u64) -> Fraction {
        self.all_open.fraction(rank)
    }

    /// What this repeat adds to the rank.
    #[inline(always)]
    pub fn term(&self, open: usize, above: u32) -> u64 {
        self.cases[open].start + u64::from(above) * self.cases[open].weight
    }

    /// Takes this repeat's term from `rank`. Returns the number of open blocks, and how many of
    /// them are above its own.
    #[inline(always)]
    pub fn take(&self, rank: &mut u64) -> (usize, usize) {
        let mut open = usize::from(self.guesses[guess_index(*rank)]);
        while *rank < self.cases[open].start {
            open = next_guess(open);
        }
        let Case { start, weight, reciprocal, shift } = self.cases[open];
        let past = *rank - start;
        let above = ((u128::from(2 * past) * u128::from(reciprocal)) >> 64) as u64 >> shift;
        debug_assert_eq!(above, past / weight);
        *rank = past - above * weight;
        (open, above as usize)
    }
}

/// An index that grows with `rank`.
#[inline(always)]
fn guess_index(rank: u64) -> usize {
    let dropped = (rank | 1 << GUESS_BITS).ilog2() - GUESS_BITS;
    ((u64::from(dropped) << GUESS_BITS) + (rank >> dropped)) as usize
}

/// Marks the correction of a guess as rare.
#[cold]
#[inline(always)]
fn next_guess(open: usize) -> usize {
    open + 1
}
