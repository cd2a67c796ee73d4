//! Words in which each letter occurs a given number of times.
//!
//! A word is held as its *picks*: for each letter in turn, the subset of the positions left free by
//! smaller letters that it takes. The subsets' ranks are the digits of the word's rank.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::error::Result;
use crate::number::{Number, ProductTree, Radix, fold_balanced, log2_factorial};
use crate::order::slots;
use crate::order::subsets::{self, Subsets};
use crate::vector::vectorized;
use crate::work::memory::{self, take};
use crate::work::{Cost, Work, rates};

/// A small letter's binomial and two short quotients, and the branches that its size decides.
const LETTER_TIME: f64 = 15.0 * rates::LIMB_QUOTIENT + 4.0 * rates::BRANCH_MISS;
/// Up to this size a letter's own cost is within `LETTER_TIME` for each of its places.
const SMALL_LETTER: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Arrangements<'a> {
    /// How often each letter occurs, which may be never.
    pub sizes: &'a [u32],
    /// The sum of the sizes.
    pub length: usize,
}

/// Neighbouring letters whose radices have a product that fits 128 bits, or one larger letter.
struct Group {
    letters: Range<usize>,
    first_pick: usize,
    product: Number,
}

impl Arrangements<'_> {
    /// For up to `size` letters, and words up to that long.
    pub fn scratch_len(size: usize) -> usize {
        2 * size + slots::scratch_len(size)
    }

    /// Each letter's choice, and where its picks start.
    fn choices(
        &self,
        letters: Range<usize>,
        first_pick: usize,
    ) -> impl Iterator<Item = (Subsets, usize)> {
        self.sizes[letters].iter().scan(first_pick, |next, &size| {
            let start = std::mem::replace(next, *next + size as usize);
            Some((Subsets { n: self.length - start, k: size as usize }, start))
        })
    }

    fn all_choices(&self) -> impl Iterator<Item = (Subsets, usize)> {
        self.choices(0..self.sizes.len(), 0)
    }

    pub fn estimates(&self) -> Estimates<impl Iterator<Item = (u32, u32)> + Clone> {
        Estimates { runs: self.sizes.iter().map(|&size| (size, 1)), length: self.length }
    }

    pub fn count(&self, work: Work<'_>) -> Result<Number> {
        let products = self.groups(work).map(|group| Ok(group?.product));
        let product = fold_balanced(products, |a, b| Ok(Ok(a?.times(&b?, work)?)))?;
        product.unwrap_or(Ok(Number::ONE))
    }

    fn groups(&self, work: Work<'_>) -> impl Iterator<Item = Result<Group>> {
        let radices = self.all_choices().map(move |(choice, start)| (choice.count(work), start));
        let mut radices = radices.enumerate().peekable();
        std::iter::from_fn(move || {
            let (first, (radix, first_pick)) = radices.next()?;
            Some(work.spend(rates::time(2, LETTER_TIME)).and(radix).map(|mut product| {
                let mut letters = first..first + 1;
                while let Some((_, (Ok(radix), _))) = radices.peek()
                    && let Some((a, b)) = product.to_u128().zip(radix.to_u128())
                    && let Some(wide) = a.checked_mul(b)
                {
                    (product, letters.end) = (wide.into(), letters.end + 1);
                    radices.next();
                }
                Group { letters, first_pick, product }
            }))
        })
    }

    /// The groups, least significant first, and their tree.
    fn group_tree(&self, work: Work<'_>) -> Result<(Vec<Group>, ProductTree)> {
        // Any two neighbours have a product past 128 bits.
        let mut groups = memory::with_capacity(self.estimates().log2_count() as usize / 64 + 3)?;
        for group in self.groups(work) {
            groups.push(group?);
        }
        groups.reverse();
        let tree =
            ProductTree::try_new(groups.len(), &|group| groups[group].product.try_clone(), work)?;
        Ok((groups, tree))
    }

    fn only_group(&self, count: &Number) -> Option<Group> {
        let product = count.to_u128()?.into();
        Some(Group { letters: 0..self.sizes.len(), first_pick: 0, product })
    }

    pub fn rank(
        &self,
        picks: &[u32],
        count: &Number,
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Number> {
        let mut rank_group = |group: &Group| {
            let mut rank = Number::ZERO;
            for (choice, start) in self.choices(group.letters.clone(), group.first_pick) {
                if choice.k > 0 {
                    let radix = group.radix(choice, work)?;
                    let digit = choice.rank(&picks[start..][..choice.k], &radix, scratch, work)?;
                    rank = rank.append(&radix, &digit, work)?;
                }
            }
            work.spend(rates::time(group.letters.len(), LETTER_TIME / 2.0)).map(|()| rank)
        };
        if let Some(group) = self.only_group(count) {
            return rank_group(&group);
        }
        let (groups, tree) = self.group_tree(work)?;
        tree.join(&mut |group| rank_group(&groups[group]), work)
    }

    pub fn unrank(
        &self,
        rank: Number,
        count: &Number,
        picks: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let mut unrank_group = |group: &Group, mut rest: Number| {
            let mut weight = group.product.try_clone()?;
            for (choice, start) in self.choices(group.letters.clone(), group.first_pick) {
                if choice.k > 0 {
                    let radix = group.radix(choice, work)?;
                    weight = weight.divide(&radix, work)?.0;
                    let digit;
                    (digit, rest) = rest.divide(&weight, work)?;
                    choice.unrank(digit, &radix, &mut picks[start..][..choice.k], scratch, work)?;
                }
            }
            work.spend(rates::time(group.letters.len(), LETTER_TIME))
        };
        if let Some(group) = self.only_group(count) {
            return unrank_group(&group, rank);
        }
        let (groups, tree) = self.group_tree(work)?;
        tree.split(rank, &mut |group, digit| unrank_group(&groups[group], digit), work)
    }

    /// Moves to the successor. Returns the letter that moved, after which all are at their first
    /// picks, and where its picks start. At the last word, goes back to the first.
    pub fn step(&self, picks: &mut [u32]) -> Option<(usize, usize)> {
        let mut start = self.length;
        for (letter, &size) in self.sizes.iter().enumerate().rev().filter(|&(_, &size)| size > 0) {
            start -= size as usize;
            let members = &mut picks[start..][..size as usize];
            if subsets::step(members, self.length - start) {
                return Some((letter, start));
            }
            crate::order::fill_increasing(members);
        }
        None
    }

    /// Writes the picks of the first word.
    pub fn first(&self, picks: &mut [u32]) {
        for (choice, start) in self.all_choices() {
            crate::order::fill_increasing(&mut picks[start..][..choice.k]);
        }
    }

    /// Hands `visit` each letter and where its picks start.
    #[inline(always)]
    fn each_start(&self, work: Work<'_>, mut visit: impl FnMut(usize, usize)) -> Result<()> {
        let mut start = 0;
        work.in_pieces(self.sizes.len(), |letters| {
            for (letter, &size) in letters.clone().zip(&self.sizes[letters]) {
                visit(letter, start);
                start += size as usize;
            }
        })
    }

    /// Writes the first word, whose letters are in increasing order. It gives each pick's letter.
    ///
    /// A loop for each letter would end at a place that no processor foresees. So each letter is only
    /// written at its start, over any before it that do not occur, and then carried forward.
    pub fn sorted_word(&self, word: &mut [u32], work: Work<'_>) -> Result<()> {
        word.fill(0);
        self.each_start(work, |letter, start| {
            if let Some(place) = word.get_mut(start) {
                *place = letter as u32;
            }
        })?;
        let mut letter = 0;
        work.in_pieces(word.len(), |piece| {
            for place in &mut word[piece] {
                letter = letter.max(*place);
                *place = letter;
            }
        })
    }

    /// Finds the picks of `word`, and leaves the sorted word at the start of `scratch`.
    pub fn picks_of(
        &self,
        word: &[u32],
        picks: &mut [u32],
        mut scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let (sorted, next) =
            (take(&mut scratch, self.length), take(&mut scratch, self.sizes.len()));
        self.each_start(work, |letter, start| next[letter] = start as u32)?;
        work.in_pieces(word.len(), |piece| {
            for (position, &letter) in (piece.start as u32..).zip(&word[piece]) {
                let pick = next[letter as usize] as usize;
                (picks[pick], sorted[pick]) = (position, letter);
                next[letter as usize] += 1;
            }
        })?;
        vectorized!(simd => slots::to_indices(simd, self.length, picks, scratch, work))?;
        // A letter's earlier positions were taken first, which lowered the later ones' indices.
        picks.iter_mut().zip(repeats(sorted)).for_each(|(pick, earlier)| *pick += earlier);
        Ok(())
    }

    pub fn word_of(
        &self,
        picks: &[u32],
        word: &mut [u32],
        mut scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let (sorted, positions) =
            (take(&mut scratch, self.length), take(&mut scratch, self.length));
        self.sorted_word(sorted, work)?;
        for ((position, pick), earlier) in positions.iter_mut().zip(picks).zip(repeats(sorted)) {
            *position = pick - earlier;
        }
        vectorized!(simd => slots::to_positions(simd, self.length, positions, scratch, work))?;
        work.in_pieces(self.length, |piece| {
            piece.for_each(|pick| word[positions[pick] as usize] = sorted[pick])
        })
    }
}

/// What is known of arrangements from the runs of their sizes, each a size and a number of letters.
pub(crate) struct Estimates<I> {
    pub runs: I,
    pub length: usize,
}

impl<I: Iterator<Item = (u32, u32)> + Clone> Estimates<I> {
    pub fn log2_count(&self) -> f64 {
        let repeats = self.runs.clone().filter(|&(size, _)| size > 1);
        log2_factorial(self.length)
            - repeats
                .map(|(size, letters)| f64::from(letters) * log2_factorial(size as usize))
                .sum::<f64>()
    }

    pub fn count_cost(&self) -> Cost {
        self.sum_over_letters(Subsets::count_cost) + Number::product_cost(self.log2_count())
    }

    pub fn cost(&self) -> Cost {
        // The radices depend on the sizes, which may change from call to call, so none is kept.
        let each_call = Radix::cost(self.length, self.log2_count())
            + self.sum_over_letters(|choice| choice.cost().after(choice.count_cost()));
        let long_bits = (self.log2_count() - 128.0).max(0.0);
        let letters = self.runs.clone().map(|(_, letters)| letters as usize).sum::<usize>();
        Cost {
            scratch: each_call.memory() + 2.0 * long_bits,
            call: each_call.setup + each_call.call + LETTER_TIME * (self.length + letters) as f64,
            ..Cost::default()
        }
    }

    /// The letters' costs, one after another. Small letters count among the linear work.
    fn sum_over_letters(&self, cost: impl Fn(Subsets) -> Cost) -> Cost {
        let (mut total, mut free) = (Cost::default(), self.length);
        for (size, letters) in
            self.runs.clone().map(|(size, letters)| (size as usize, letters as usize))
        {
            for earlier in 0..if size > SMALL_LETTER { letters } else { 0 } {
                total = cost(Subsets { n: free - earlier * size, k: size }).after(total);
            }
            free -= size * letters;
        }
        total
    }
}

/// For each letter of a sorted word, how often it has occurred before.
#[inline(always)]
pub(crate) fn repeats(sorted: &[u32]) -> impl Iterator<Item = u32> {
    let (mut last, mut earlier) = (u32::MAX, 0);
    sorted.iter().map(move |&letter| {
        (last, earlier) = (letter, select_unpredictable(letter == last, earlier + 1, 0));
        earlier
    })
}

impl Group {
    /// The radix of one of this group's letters.
    fn radix(&self, choice: Subsets, work: Work<'_>) -> Result<Number> {
        if self.letters.len() == 1 { self.product.try_clone() } else { choice.count(work) }
    }
}
