//! Short arrangements as bit masks, with a bit for each position of the word.
//!
//! The plain method, in `arrangements`, sorts the positions by letter and ranks each letter's subset
//! of the free ones. Here a letter's positions are one integer, which gives the same ranks:
//!
//! 1. A position's index among the free ones is a population count, so a rank is one sum over the
//!    positions, and no branch depends on how often a letter occurs.
//! 2. A subset of up to three members is unranked by one look into a table.
//! 3. The next subset in colexicographic order is one addition, as in Gosper's hack.

mod last_letters;
mod step;
#[cfg(test)]
mod tests;

pub(super) use step::{MAX_STEPPED, Stepping};

use crate::vector::BitFinder;

/// The most letters, and positions, that are ranked here.
pub(super) const MAX_LETTERS: usize = LANES - 1;
const LANES: usize = 32;

/// `BINOMIALS[k][n]` is C(n, k). All are below 2³⁰.
static BINOMIALS: [[u32; LANES]; LANES] = {
    let (mut table, mut entry) = ([[0; LANES]; LANES], 0);
    while entry < LANES * LANES {
        table[entry / LANES][entry % LANES] = match (entry / LANES, entry % LANES) {
            (0, _) => 1,
            (_, 0) => 0,
            (k, n) => table[k][n - 1] + table[k - 1][n - 1],
        };
        entry += 1;
    }
    table
};

#[inline(always)]
pub(super) fn binomial(n: u32, k: u32) -> u32 {
    debug_assert!(n.max(k) as usize <= MAX_LETTERS);
    BINOMIALS[k as usize % LANES][n as usize % LANES]
}

/// The positions of each letter in a word.
pub(super) struct Masks([u32; LANES]);

impl Masks {
    #[inline(always)]
    pub fn of(word: &[u32]) -> Self {
        let mut masks = [0; LANES];
        for (position, &letter) in word.iter().enumerate() {
            masks[letter as usize % LANES] |= 1 << position;
        }
        Self(masks)
    }

    /// How often `letter` occurs.
    #[inline(always)]
    pub fn size(&self, letter: u32) -> u32 {
        self.0[letter as usize % LANES].count_ones()
    }

    /// The sum, over the `letters`, of the rank of a letter's positions times its weight.
    ///
    /// The letters come in decreasing order. `weight` gets each with its size and the number of
    /// positions that it chooses from. The sum is meaningless, and may wrap, if `word` has others.
    #[inline(always)]
    pub fn weighted_sum(
        &self,
        word: &[u32],
        letters: impl Iterator<Item = u32>,
        mut weight: impl FnMut(u32, u32, u32) -> u128,
    ) -> u128 {
        let (mut free, mut weights, mut later) = ([0; LANES], [0; LANES], 0u32);
        for letter in letters {
            let lane = letter as usize % LANES;
            later |= self.0[lane];
            free[lane] = later;
            weights[lane] = weight(letter, self.size(letter), later.count_ones());
        }
        let (mut sum, mut before) = (0u128, 0);
        for &letter in word {
            let lane = letter as usize % LANES;
            let (index, earlier) =
                ((free[lane] & before).count_ones(), (self.0[lane] & before).count_ones());
            sum = sum.wrapping_add(weights[lane].wrapping_mul(binomial(index, earlier + 1).into()));
            before = 2 * before + 1;
        }
        sum
    }
}

/// Subsets of up to so many members are in a table, which then takes 20 KB. With four it would
/// not fit the first-level cache.
const MAX_TABULATED: u32 = 3;
/// Where the subsets of each size start in that table, and its length.
const TABLE_STARTS: [usize; 5] = [0, 1, 1 + 31, 1 + 31 + 465, 1 + 31 + 465 + 4495];

/// Each subset's members in decreasing order, by size and then by rank.
static SUBSETS: [[u8; 4]; TABLE_STARTS[4]] = {
    let (mut table, mut size) = ([[0; 4]; TABLE_STARTS[4]], 1);
    while size <= MAX_TABULATED as usize {
        // Those with one largest member follow the order of the subsets that have a member less.
        let (mut entry, mut largest) = (TABLE_STARTS[size], 0);
        while largest < MAX_LETTERS {
            let mut rest = 0;
            while rest < BINOMIALS[size - 1][largest] as usize {
                let [a, b, ..] = table[TABLE_STARTS[size - 1] + rest];
                table[entry] = [largest as u8, a, b, 0];
                (entry, rest) = (entry + 1, rest + 1);
            }
            largest += 1;
        }
        assert!(entry == TABLE_STARTS[size + 1]);
        size += 1;
    }
    table
};

/// Builds a word from the ranks of its letters' positions.
pub(super) struct Builder {
    /// For each occurrence so far, its index among the free positions, and its letter. A letter's
    /// indices decrease, so taking one position does not change the index of the next.
    indices: [u8; LANES + 4],
    letters: [u8; LANES + 4],
    length: usize,
}

impl Builder {
    #[inline(always)]
    pub fn new() -> Self {
        Self { indices: [0; LANES + 4], letters: [0; LANES + 4], length: 0 }
    }

    /// Adds a letter, larger than all so far, at the `size` free positions of this `rank`.
    #[inline(always)]
    pub fn push(&mut self, letter: u32, mut size: u32, mut rank: u32) {
        while size > MAX_TABULATED {
            let row = &BINOMIALS[size as usize % LANES];
            let largest = row.iter().map(|&below| u32::from(below <= rank)).sum::<u32>() - 1;
            self.append(letter, [largest as u8; 4], 1);
            (size, rank) = (size - 1, rank - binomial(largest, size));
        }
        self.append(letter, SUBSETS[TABLE_STARTS[size as usize] + rank as usize], size);
    }

    /// Writes four entries and keeps `count`, which saves a loop of unforeseeable length.
    #[inline(always)]
    fn append(&mut self, letter: u32, indices: [u8; 4], count: u32) {
        self.indices[self.length % LANES..][..4].copy_from_slice(&indices);
        self.letters[self.length % LANES..][..4].copy_from_slice(&[letter as u8; 4]);
        self.length += count as usize;
    }

    #[inline(always)]
    pub fn write(&self, finder: BitFinder, word: &mut [u32]) {
        debug_assert_eq!(word.len(), self.length);
        let mut free = u64::from(u32::MAX);
        for (&index, &letter) in self.indices.iter().zip(&self.letters).take(word.len()) {
            let position = finder.nth(free, index.into());
            free ^= position;
            word[position.trailing_zeros() as usize] = letter.into();
        }
    }
}
