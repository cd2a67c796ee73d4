//! Counts and ranks of ordered trees.
//!
//! By the cycle lemma, the forests of s trees on m vertices are s/m of the *sequences*: all those
//! of m letters that sum to m - s and meet the condition. With a bound, the numbers of sequences
//! come from a table. Otherwise they are binomials or multinomials, so each follows from the one
//! before by a small ratio. A rank takes time quadratic in n.

use super::rest::{Condition, Rest};
use crate::error::Result;
use crate::kinds::Ranker;
use crate::number::{Number, log2_factorial};
use crate::order::subsets::Subsets;
use crate::work::rates::{ALLOCATION, FRESH_BYTE, LIMB_PRODUCT, LIMB_QUOTIENT, LIMB_SUM};
use crate::work::{Cost, Work, memory};

/// The nanoseconds of multiplying a number of so many bits by a small ratio.
fn scaling_time(bits: f64) -> f64 {
    ALLOCATION + bits / 64.0 * (LIMB_SUM + LIMB_PRODUCT + LIMB_QUOTIENT)
}

/// log₂ of the number of sequences of `n` letters. With a bound, this is only an upper bound.
pub(super) fn log2_sequences(condition: &Condition, n: usize) -> f64 {
    match condition {
        Condition::Multiset { times, .. } => {
            log2_factorial(n) - times.iter().map(|&times| log2_factorial(times as _)).sum::<f64>()
        }
        _ => binomials(condition, n).iter().map(|subsets| subsets.log2_count()).sum(),
    }
}

/// Sets of subsets whose numbers multiply to the number of sequences, but for any bound.
fn binomials(condition: &Condition, n: usize) -> [Subsets; 2] {
    match *condition {
        // The places of the leaves, and how the n - 1 edges are shared among the other vertices.
        Condition::LeafCount(leaves) => {
            [Subsets { n, k: leaves as usize }, Subsets { n: n - 2, k: leaves as usize - 1 }]
        }
        _ => [Subsets { n: 2 * n - 2, k: n - 1 }, Subsets { n: 0, k: 0 }],
    }
}

pub(super) fn count_cost(condition: &Condition, n: usize) -> Cost {
    let bits = log2_sequences(condition, n) + 1.0;
    let [first, second] = binomials(condition, n).map(Subsets::count_cost);
    let products = Number::product_cost(bits) + Cost { scratch: bits / 2.0, ..Cost::default() };
    match condition {
        Condition::None | Condition::LeafCount(_) => products + first + second,
        Condition::AtMost(_) => {
            first + Cost { setup: n as f64 * scaling_time(bits), ..Cost::default() } + products
        }
        // A binomial and a product for each letter. The first two take most of the time.
        Condition::Multiset { times, .. } => {
            let binomial =
                Subsets { n, k: (n - times[0] as usize).min(bits as usize) }.count_cost();
            let setup = 2.0 * binomial.setup + times.len() as f64 * products.setup / 2.0;
            Cost { setup, ..binomial + products }
        }
    }
}

pub(super) fn count(condition: &Condition, n: usize, work: Work<'_>) -> Result<Number> {
    let product = |sets: &mut dyn Iterator<Item = Subsets>| {
        let mut product = Number::ONE;
        for subsets in sets {
            product = product.times(&subsets.count(work)?, work)?;
        }
        Ok(product)
    };
    let sequences: Result<Number> = match condition {
        Condition::Multiset { times, .. } => {
            // From the largest letter, which is rare, so that the early products are short.
            let mut places = 0;
            product(&mut times.iter().rev().map(|&times| {
                places += times as usize;
                Subsets { n: places, k: times as usize }
            }))
        }
        _ => product(&mut binomials(condition, n).into_iter()),
    };
    match *condition {
        Condition::AtMost(most) => within_bound(sequences?, n as u32, most, work)?,
        _ => sequences?,
    }
    .try_scaled(1, n as u32)
}

/// How many of `all` sequences meet a bound, by inclusion and exclusion of the letters above it.
fn within_bound(all: Number, n: u32, most: u32, work: Work<'_>) -> Result<Number> {
    let (mut term, mut edges) = (all.try_clone()?, n - 1);
    let mut sums = [all, Number::ZERO];
    for above in 1..=(n - 1) / (most + 1) {
        term = term.try_scaled(n + 1 - above, above)?;
        for _ in 0..=most {
            work.spend(scaling_time(term.bits() as f64) as usize)?;
            (term, edges) = (term.try_scaled(edges, n - 1 + edges)?, edges - 1);
        }
        sums[above as usize % 2].try_add(&term)?;
    }
    let [added, removed] = sums;
    Ok(added - removed)
}

pub(super) fn cost(condition: &Condition, n: usize) -> Cost {
    /// The numbers that are alive at once, and the scalings for each vertex.
    const NUMBERS: f64 = 8.0;
    const SCALINGS: f64 = 4.0;
    let (bits, n) = (log2_sequences(condition, n) + 64.0, n as f64);
    // The numbers shrink steadily, so on average they have half their first length.
    let call = SCALINGS * n * scaling_time(bits / 2.0);
    let cost = Cost { scratch: NUMBERS * bits / 8.0, call, ..Cost::default() };
    let Condition::AtMost(_) = condition else { return cost };
    // Row m has m + 1 entries of under 2m bits, with a spare limb and the allocator's header.
    let entries = (n + 1.0) * (n + 2.0) / 2.0;
    let tables = entries * (size_of::<Number>() as f64 + 32.0 + n / 6.0);
    Cost { tables, setup: entries * entry_time(n * 2.0 / 3.0) + tables * FRESH_BYTE, ..cost }
}

/// The nanoseconds of one entry in the row for so many letters.
fn entry_time(letters: f64) -> f64 {
    2.0 * ALLOCATION + 3.0 * letters / 32.0 * LIMB_SUM
}

pub(super) struct WordRanker {
    condition: Condition,
    n: usize,
    /// The number of sequences of n letters.
    sequences: Number,
    /// With a bound, the number of sequences for each length, and each sum up to that length.
    table: Vec<Number>,
}

impl WordRanker {
    pub fn new(condition: Condition, n: usize, count: &Number, work: Work<'_>) -> Result<Self> {
        let table = match condition {
            Condition::AtMost(most) => table(n, most as usize, work)?,
            _ => Vec::new(),
        };
        Ok(Self { sequences: count.try_scaled(n as u32, 1)?, condition, n, table })
    }

    /// Goes down the word. At each place, `is_chosen` is offered each letter in increasing order,
    /// with the number of members that go on with it, until it takes one.
    fn descend(
        &self,
        scratch: &mut [u32],
        work: Work<'_>,
        mut is_chosen: impl FnMut(usize, u32, Continuations<'_>) -> Result<bool>,
    ) -> Result<()> {
        let mut rest = Rest::whole(&self.condition, self.n, scratch);
        let mut sequences = self.sequences.try_clone()?;
        // The last letter is 0.
        for place in 0..self.n - 1 {
            let (mut least, mut previous) = (0, None);
            sequences = loop {
                let letter = rest.next_letter(least).expect("the rank is below the count");
                let after = self.sequences_after(&rest, letter, &sequences, previous)?;
                work.spend(2 * scaling_time(after.bits() as f64) as usize)?;
                let (vertices, edges) = (rest.vertices - 1, rest.edges - letter);
                if is_chosen(place, letter, Continuations { sequences: &after, vertices, edges })? {
                    rest.take(letter);
                    break after;
                }
                (least, previous) = (letter + 1, Some(after));
            };
        }
        Ok(())
    }

    /// How many of `all` the sequences of `rest` start with `letter`, given that number for the
    /// `previous` letter that can come next, if there is one.
    fn sequences_after(
        &self,
        rest: &Rest<'_>,
        letter: u32,
        all: &Number,
        previous: Option<Number>,
    ) -> Result<Number> {
        let (m, e) = (rest.vertices, rest.edges);
        if let Some(quota) = self.condition.quota_of(letter) {
            return all.try_scaled(rest.quotas[quota], m);
        }
        let inner = rest.quotas.first().map(|leaves| m - leaves);
        match (inner, previous) {
            _ if !self.table.is_empty() => {
                self.table[entry(m as usize - 1, (e - letter) as usize)].try_clone()
            }
            // All sequences are C(m + e - 1, e).
            (None, Some(previous)) => previous.try_scaled(e + 1 - letter, m + e - 1 - letter),
            (None, None) if letter == 0 => all.try_scaled(m - 1, m + e - 1),
            (None, None) => all.try_scaled(m - 1, m + e - 1)?.try_scaled(e, m + e - 2),
            // With i inner vertices, they are C(m, i)·C(e - 1, i - 1).
            (Some(1), _) => all.try_scaled(1, m),
            (Some(i), Some(previous)) if letter > 1 => {
                previous.try_scaled(e + 2 - letter - i, e - letter)
            }
            (Some(i), _) => all.try_scaled(i, m)?.try_scaled(i - 1, e - 1),
        }
    }
}

/// The members that go on with one letter. Ranking need not count those of the letter that it takes.
struct Continuations<'a> {
    sequences: &'a Number,
    vertices: u32,
    edges: u32,
}

impl Continuations<'_> {
    fn count(&self) -> Result<Number> {
        self.sequences.try_scaled(self.vertices - self.edges, self.vertices)
    }
}

fn entry(letters: usize, sum: usize) -> usize {
    letters * (letters + 1) / 2 + sum
}

fn table(n: usize, most: usize, work: Work<'_>) -> Result<Vec<Number>> {
    let mut table: Vec<Number> = memory::with_capacity(entry(n, 0))?;
    table.push(Number::ONE);
    for letters in 1..n {
        work.spend(letters * entry_time(letters as f64) as usize)?;
        // An entry is the sum of a window of the row before.
        let (before, mut window) = (entry(letters - 1, 0), Number::ZERO);
        for sum in 0..letters {
            window.try_add(&table[before + sum])?;
            if sum > most {
                window -= &table[before + sum - most - 1];
            }
            table.push(window.try_clone()?);
        }
        // The row before lacks the last sum, so that entry comes from the identity that the
        // derivative of a power gives: s·W(m, s) = m·Σ c·W(m - 1, s - c) over the letters c.
        let mut last = Number::ZERO;
        for letter in 1..=most.min(letters) {
            last.try_add(&table[before + letters - letter].try_scaled(letter as u32, 1)?)?;
        }
        table.push(last);
    }
    Ok(table)
}

impl Ranker for WordRanker {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let ((word, scratch), mut rank) = (state.split_at_mut(self.n), Number::ZERO);
        self.descend(scratch, work, |place, letter, members| {
            if letter < word[place] {
                rank.try_add(&members.count()?)?;
            }
            Ok(letter == word[place])
        })?;
        Ok(rank)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let ((word, scratch), mut rank) = (state.split_at_mut(self.n), rank.try_clone()?);
        word[self.n - 1] = 0;
        self.descend(scratch, work, |place, letter, members| {
            let count = members.count()?;
            let is_chosen = rank < count;
            if !is_chosen {
                rank -= &count;
            }
            word[place] = letter;
            Ok(is_chosen)
        })
    }
}
