//! Partitions into few blocks, with no table, by the explicit formula for Stirling numbers.
//! With t items to come,
//!
//! ```text
//! (K - 1)! · H(e, j) = Σ (-1)^(K - x) · (K - 1)! / ((K - x)! (x - j)!) · xᵗ      over x = j..K
//! ```
//!
//! Each item divides term x by x, and one that opens a block multiplies it by x - j: a series.

use super::position::{Head, Partitions, Position};
use crate::error::Result;
use crate::number::big::multiply_time;
use crate::number::{Number, bytes_of, log2_factorial};
use crate::order::interval::Interval;
use crate::order::series::{self, Numbers, Series};
use crate::work::{Cost, Work, memory, rates};

/// From this length a run of items in block 0 is jumped over, by computing the terms afresh.
fn long_run(position: Position) -> usize {
    /// Computing the terms takes about as long as passing one in so many of the remaining items.
    const BREAK_EVEN: usize = 16;
    /// `series` takes no fewer digits at a time.
    const MIN_RUN: usize = 64;
    MIN_RUN + position.spare / BREAK_EVEN
}

fn term_bits(partitions: Partitions) -> f64 {
    partitions.items() as f64 * libm::log2(partitions.blocks as f64) + partitions.blocks as f64
}

pub(super) fn count_cost(partitions: Partitions) -> Cost {
    /// The squarings of a power add up to one product of the full length, and its factor is another.
    const PRODUCTS_PER_TERM: f64 = 2.0;
    let limbs = term_bits(partitions) / f64::from(u64::BITS);
    let each = PRODUCTS_PER_TERM * multiply_time(limbs, limbs);
    Cost { setup: partitions.blocks as f64 * each, ..Number::product_cost(term_bits(partitions)) }
}

pub(super) fn cost(partitions: Partitions) -> Cost {
    /// `series` may hold an eighth more than the terms, while it replaces them.
    const HEADROOM: f64 = 1.125;
    /// The products of each term's length that halving the series takes, over all of its levels.
    const PRODUCTS_IN_SERIES: f64 = 60.0;
    /// The terms are computed at the start and after a long run; then the scale is divided out.
    const EVALUATIONS: f64 = 3.0;
    /// Each item enters each term's own product tree, which takes some thirty new numbers.
    const ITEM_IN_TERM: f64 = 30.0 * rates::ALLOCATION;
    /// A term and the copy of its leading bits.
    const NUMBERS_PER_TERM: f64 = 2.0;
    /// A rough cap, since the terms shrink as the head goes on.
    const MAX_SHARE: f64 = 0.5;

    let (blocks, items) = (partitions.blocks as f64, partitions.items() as f64);
    // Term x is a power of x, times a factor of about K bits.
    let term_bytes = bytes_of((items + 1.0) * log2_factorial(partitions.blocks))
        + blocks * (bytes_of(blocks) + NUMBERS_PER_TERM * size_of::<Number>() as f64);
    let terms = count_cost(partitions);
    // The share of the items in the head, which for a typical partition is of the order of K.
    let share = (blocks / items).min(MAX_SHARE);
    let reading = share * (blocks * items * ITEM_IN_TERM + PRODUCTS_IN_SERIES * terms.setup);
    Cost {
        scratch: HEADROOM * term_bytes + terms.scratch,
        call: EVALUATIONS * terms.setup + reading,
        ..Cost::default()
    }
}

/// The terms x = j..K at `position`, without their signs.
fn terms(
    partitions: Partitions,
    position: Position,
    work: Work<'_>,
) -> Result<impl Iterator<Item = Result<Number>>> {
    let (last, first) = (partitions.blocks as u32, position.open as u32);
    let left = partitions.items() - partitions.item_at(position);
    let mut factor = Number::product(last - first + 1..last, work)?;
    Ok((first..=last).map(move |x| {
        let term = Number::power(x, left, work)?.times(&factor, work)?;
        factor = factor.try_scaled(last - x, x + 1 - first)?;
        Ok(term)
    }))
}

/// The sum evaluated directly, one term at a time.
pub(super) fn count(partitions: Partitions, work: Work<'_>) -> Result<Number> {
    let mut sums = [Number::ZERO, Number::ZERO];
    for (x, term) in (1..).zip(terms(partitions, partitions.start(), work)?) {
        sums[(partitions.blocks - x) % 2].try_add(&term?)?;
    }
    let [added, subtracted] = sums;
    Ok((added - &subtracted).divide(&Number::factorial(partitions.blocks - 1, work)?, work)?.0)
}

pub(super) struct PowerSums(pub Partitions);

#[derive(Clone, Copy)]
struct Placement {
    partitions: Partitions,
    position: Position,
}

impl Placement {
    /// Term x is at index x - 1.
    fn terms(self, work: Work<'_>) -> Result<Vec<Number>> {
        let mut all = memory::with_capacity(self.partitions.blocks)?;
        all.resize(self.position.open - 1, Number::ZERO);
        for term in terms(self.partitions, self.position, work)? {
            all.push(term?);
        }
        Ok(all)
    }

    fn item(self) -> usize {
        self.partitions.item_at(self.position)
    }
}

impl Series for Placement {
    const DIRECT_BITS: u64 = 1024;

    fn is_over(&self) -> bool {
        self.partitions.is_tail(self.position)
    }

    fn largest_digit(&self) -> u32 {
        self.position.open as u32
    }

    fn is_negative(&self, term: usize) -> bool {
        (self.partitions.blocks - 1 - term) % 2 == 1
    }

    fn interval(&self, term: usize, digit: u32) -> Interval<u64> {
        let (x, open) = (term as u64 + 1, self.position.open as u64);
        if x < open {
            // This term became 0 when block x opened.
            return Interval::WHOLE;
        }
        let width = if u64::from(digit) == open { x - open } else { 1 };
        Interval { low: digit.into(), width, scale: x }
    }

    fn advance(&mut self, digit: u32) {
        self.position.advance(digit);
    }
}

impl Head for PowerSums {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Position)> {
        let (mut here, mut scaled) =
            (Placement { partitions: self.0, position: self.0.start() }, Number::ZERO);
        while !here.is_over() {
            let (mut start, mut end) = (here, here.item());
            while !here.is_over() && here.item() - end < long_run(here.position) {
                let block = blocks[here.item()];
                here.advance(block);
                if block != 0 {
                    end = here.item();
                }
            }
            if end > start.item() {
                let (mut terms, digits) = (start.terms(work)?, &blocks[start.item()..end]);
                scaled.try_add(&series::weigh(&mut start, &mut terms, digits, work)?)?;
            }
        }
        Ok((scaled.divide(&Number::factorial(self.0.blocks - 1, work)?, work)?.0, here.position))
    }

    fn unrank(
        &self,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        let scale = Number::factorial(self.0.blocks - 1, work)?;
        let mut here = Placement { partitions: self.0, position: self.0.start() };
        let mut numbers =
            Numbers { rest: rank.times(&scale, work)?, terms: Vec::new(), is_exact: true };
        let mut digits = memory::with_capacity(blocks.len())?;
        while !here.is_over() {
            // H(e, j) ≥ Kᵉ, so items go to block 0 until at most this many spare ones are left.
            let rank_bits = (numbers.rest.bits() + 1).saturating_sub(scale.bits());
            let needed = (rank_bits as f64 / libm::log2(self.0.blocks as f64)) as usize + 1;
            if needed + long_run(here.position) < here.position.spare {
                digits.resize(digits.len() + here.position.spare - needed, 0);
                here.position.spare = needed;
                numbers.terms.clear();
            }
            if numbers.terms.is_empty() {
                numbers.terms = here.terms(work)?;
            }
            series::read_some(&mut here, &mut numbers, &mut digits, work)?;
        }
        blocks[1..here.item()].copy_from_slice(&digits);
        Ok((numbers.rest.divide(&scale, work)?.0, here.position))
    }
}
