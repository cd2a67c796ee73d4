//! The tables of the small kernel.

use crate::error::Result;
use crate::kinds::coded::leaves::steps::{NarrowWays, Step, has_long_tail};
use crate::kinds::coded::words::UsedLetters;
use crate::number::limbs::{Divisor, Scale};
use crate::order::subsets::pascal::narrow_binomial;
use crate::shape::tree::{ByteCoding, Coding};
use crate::vector::rows::BLOCK;
use crate::work::memory;

/// More than the blocks of any partition here.
pub(super) const WIDTH: usize = ByteCoding::MAX_VERTICES;
/// The most bytes of `Tables::endings`, and the most entries of a `DigitGroup`. With these, the
/// tables that an unrank reads about fill a first-level cache. Larger ones were slower.
const MAX_ENDING_BYTES: u64 = 32 << 10;
const MAX_GROUP: u64 = 256;
/// The largest n whose factorial fits 63 bits.
const MAX_NARROW_FACTORIAL: usize = 20;
/// A bound on the bytes of all these tables. The steps of 29 repeats take the most, about 150 KiB.
pub(super) const MAX_BYTES: f64 = (256 << 10) as f64;

pub(super) type Row<const B: usize> = [[i8; BLOCK]; B];

pub(super) struct Tables<const B: usize> {
    pub bytes: ByteCoding,
    /// How many letters are used.
    pub used: usize,
    /// As bit masks, the letters that are given to be used, or else all of them as optional.
    pub given: u32,
    pub optional: u32,
    /// The places of the code that hold a 0 and are no part of the word.
    pub zeros: usize,
    /// The vertex that has the first place of the code.
    pub first_place: usize,
    /// The pairs of places, and of letters, that reach to the end of the last block.
    pub place_pairs: u8,
    pub letter_pairs: u8,

    pub count: u128,
    pub rank_size: usize,
    /// The radices of a rank's digits, but for the permutation's.
    pub zero_sets: u64,
    pub leaf_sets: u64,
    pub partitions: u64,
    /// What each unit of the first two digits adds to a rank.
    pub zeros_weight: u128,
    pub leaves_weight: u128,
    /// For each repeat in turn, by the number of open blocks. Empty if a row has one block.
    pub terms: Vec<[Term; WIDTH]>,
    /// Otherwise these, at 16 times the unopened blocks plus the blocks from the repeat's own on.
    pub whole_terms: Vec<[u64; BLOCK * BLOCK]>,

    pub by_partitions: Divisor,
    /// The digits above the partition's make a *high* number and a *low* one. With one block there
    /// is only the high one, and `high` scales the whole rank.
    pub high: Scale,
    pub low: Scale,
    pub by_low: Divisor,
    /// The count over the partitions', if there is one block.
    pub upper_count: u64,
    /// The permutation's digits, of which the first `high_groups` are in the high number.
    pub groups: Vec<DigitGroup<B>>,
    pub high_groups: usize,
    /// For each repeat in turn, but for the last few.
    pub steps: Vec<Step>,
    /// By what those steps leave of the rank: each place's block, as if no repeat came earlier.
    pub endings: Vec<Row<B>>,
    /// The number of open blocks at which a long tail starts, if one is usual, and its endings.
    pub end_of_head: usize,
    pub all_open_endings: u64,
}

/// A repeat in block b adds `base` - b · `weight` to the rank from the last partition.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    pub base: u64,
    pub weight: u64,
}

/// Neighbouring digits of the permutation's rank.
pub(super) struct DigitGroup<const B: usize> {
    pub radix: u64,
    /// For each value, a map that moves the blocks which those digits pick ahead of the free ones.
    pub shuffles: Vec<Row<B>>,
}

/// What a repeat at `lane` adds to each place's block, if `above` open blocks are above its own.
/// Without it that place would open a block, and each later place would open one block higher.
#[inline(always)]
pub(super) fn repeat_changes(lane: usize, above: usize) -> &'static [i8] {
    static CHANGES: [[i8; 2 * WIDTH]; WIDTH] = {
        let (mut changes, mut entry) = ([[0; _]; _], 0);
        while entry < WIDTH * WIDTH {
            let (above, later) = (entry / WIDTH, entry % WIDTH);
            changes[above][WIDTH + later] = if later == 0 { -1 - above as i8 } else { -1 };
            entry += 1;
        }
        changes
    };
    &CHANGES[above % WIDTH][WIDTH - lane % WIDTH..][..WIDTH]
}

impl<const B: usize> Tables<B> {
    /// `None` if a part of the rank is too long for this kernel.
    pub fn new(
        coding: Coding,
        bytes: ByteCoding,
        letters: UsedLetters<'_>,
        count: u128,
    ) -> Result<Option<Self>> {
        let (n, used, zeros) = (coding.n(), letters.count, coding.zeros());
        let factorial = |n: usize| (1..=n as u128).product::<u128>();
        let zero_sets = narrow_binomial(coding.places(), zeros);
        let leaf_sets = if letters.given.is_some() { 1 } else { narrow_binomial(n, used) };
        let upper_count = u128::from(zero_sets * leaf_sets) * factorial(used);
        let low_digits = if B == 1 { 0 } else { used.min(MAX_NARROW_FACTORIAL) };
        let (partitions, low) = (count / upper_count, factorial(low_digits));
        let high = if B == 1 { count } else { upper_count / low };
        if used == 0 || partitions.max(high) >= 1 << 63 {
            return Ok(None);
        }
        let (partitions, low, first_place) = (partitions as u64, low as u64, coding.first_place());
        let ways = NarrowWays::new(used, coding.length() - used)?;
        let fits = |&left: &usize| ways.row(left)[1] <= MAX_ENDING_BYTES / (BLOCK * B) as u64;
        let (repeats, ending) = (ways.repeats(), (1..=ways.repeats()).take_while(fits).count());
        let mut groups = digit_groups(used, used, low_digits)?;
        let high_groups = groups.len();
        groups.extend(digit_groups(used, low_digits, 0)?);
        // With one block every term is 0.
        let terms =
            (1..if used > 1 { repeats + 1 } else { 1 }).rev().map(|left| terms(&ways, left));
        let (terms, whole_terms) = match B {
            1 => (Vec::new(), memory::collected(terms.map(|terms| whole_terms(&terms, used)))?),
            _ => (memory::collected(terms)?, Vec::new()),
        };
        let each_leaf_set = factorial(used) * u128::from(partitions);
        Ok(Some(Self {
            bytes,
            used,
            given: letters.given.unwrap_or_default().iter().map(|letter| 1 << letter).sum(),
            optional: if letters.given.is_some() { 0 } else { u32::MAX >> (WIDTH - n) },
            zeros,
            first_place,
            place_pairs: ((n - 1) % BLOCK).div_ceil(2) as u8,
            letter_pairs: ((n - 1) % BLOCK + 1).div_ceil(2) as u8,
            count,
            rank_size: count.ilog2() as usize / 8 + 1,
            zero_sets,
            leaf_sets,
            partitions,
            zeros_weight: each_leaf_set * u128::from(leaf_sets),
            leaves_weight: each_leaf_set,
            terms,
            whole_terms,
            by_partitions: Divisor::new(partitions),
            high: Scale::new(high as u64),
            low: Scale::new(low),
            by_low: Divisor::new(low),
            upper_count: upper_count as u64,
            groups,
            high_groups,
            steps: ways.steps(ending)?,
            end_of_head: if has_long_tail(used, repeats) { used } else { usize::MAX },
            all_open_endings: ways.row(ending)[used],
            endings: endings(&ways, ending, first_place)?,
        }))
    }
}

/// Those of the repeat that has this many `left`, itself included.
fn terms(ways: &NarrowWays, left: usize) -> [Term; WIDTH] {
    let (mut terms, row, below) = ([Term::default(); _], ways.row(left), ways.row(left - 1));
    for open in 1..=ways.blocks() {
        terms[open] = Term { base: row[open] - below[open], weight: below[open] };
    }
    terms
}

fn whole_terms(terms: &[Term; WIDTH], blocks: usize) -> [u64; BLOCK * BLOCK] {
    let mut whole = [0; _];
    for (open, Term { base, weight }) in (1..=blocks).zip(&terms[1..]) {
        for block in 0..open {
            whole[BLOCK * (blocks - open) + blocks - block] = base - block as u64 * weight;
        }
    }
    whole
}

/// The blocks for each rank of this many `last` repeats.
fn endings<const B: usize>(
    ways: &NarrowWays,
    last: usize,
    first_place: usize,
) -> Result<Vec<Row<B>>> {
    let mut endings = vec![row_of(|lane| lane as i8 - first_place as i8)];
    for left in 1..=last {
        let mut longer = memory::with_capacity(ways.row(left)[1] as usize)?;
        for open in (1..=ways.blocks()).rev() {
            for above in 0..open {
                let changes = repeat_changes(first_place + ways.repeats() - left + open, above);
                let shorter = endings[..ways.row(left - 1)[open] as usize].iter();
                longer.extend(shorter.map(|row| row_of(|at| row.as_flattened()[at] + changes[at])));
            }
        }
        endings = longer;
    }
    Ok(endings)
}

/// The digits of a permutation of this many `blocks` whose radices go from `top` down to above `end`.
fn digit_groups<const B: usize>(
    blocks: usize,
    top: usize,
    end: usize,
) -> Result<Vec<DigitGroup<B>>> {
    let (mut groups, mut radices) = (Vec::new(), (end.max(1) + 1..=top).rev().peekable());
    while radices.peek().is_some() {
        let mut shuffles: Vec<Row<B>> = vec![row_of(|lane| lane as i8)];
        while let Some(radix) =
            radices.next_if(|radix| (shuffles.len() * radix) as u64 <= MAX_GROUP)
        {
            let (first, mut longer) =
                ((blocks - radix) as i8, memory::with_capacity(shuffles.len() * radix)?);
            for earlier in &shuffles {
                longer.extend((first..blocks as i8).map(|picked| {
                    row_of(|lane| match earlier.as_flattened()[lane] {
                        index if index == picked => first,
                        index => index + i8::from(first <= index && index < picked),
                    })
                }));
            }
            shuffles = longer;
        }
        groups.push(DigitGroup { radix: shuffles.len() as u64, shuffles });
    }
    Ok(groups)
}

#[inline(always)]
fn row_of<const B: usize>(entry: impl Fn(usize) -> i8) -> Row<B> {
    let mut row = [[0; BLOCK]; B];
    row.as_flattened_mut().iter_mut().enumerate().for_each(|(lane, place)| *place = entry(lane));
    row
}
