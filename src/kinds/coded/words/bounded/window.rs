//! A few neighbouring entries of one row of T, which follow the word down the rows.
//!
//! Row a holds the coefficients of Pᵃ, where P is the series of exp cut off after the power c.
//! Comparing those of P · (Pᵃ)' = a · P' · Pᵃ extends a row, and the recurrence of `table`, solved
//! for its last term, gives the row below:
//!
//! ```text
//! l · T(a, l)     = Σ ((a + 1) · m - l) · C(l, m) · T(a, l - m)      over m = 1..c
//! T(a - 1, l - c) = (a · T(a, l) - T(a, l + 1)) / (a · C(l, c))
//! ```

use std::collections::VecDeque;

use super::Bound;
use super::plain::Ways;
use crate::error::Result;
use crate::number::Number;
use crate::order::subsets::Subsets;
use crate::work::{Cost, Work, memory};

pub(super) struct Window {
    max_size: usize,
    /// The row, a.
    letters: usize,
    /// The length of the first entry.
    start: usize,
    /// At most c + 2.
    entries: VecDeque<Number>,
}

fn bytes(bound: Bound) -> f64 {
    // One that holds no long number is smaller than the object.
    let bits = bound.max_bits() + (bound.max_size + 1) as f64 * libm::log2(bound.letters as f64);
    if bound.max_bits() <= 128.0 { 0.0 } else { (bound.max_size + 6) as f64 * (bits / 8.0 + 64.0) }
}

pub(super) fn count_cost(bound: Bound) -> Cost {
    if bound.max_size == bound.length {
        return Number::product_cost(bound.max_bits());
    }
    let setup = bound.length as f64 * (bound.max_size + 1) as f64 * bound.term_time();
    Cost { scratch: bytes(bound), setup, ..Cost::default() }
}

pub(super) fn cost(bound: Bound) -> Cost {
    let (entries, entry_time) =
        ((bound.max_size + 2) as f64, (bound.max_size + 4) as f64 * bound.term_time());
    Cost {
        tables: bytes(bound),
        scratch: 2.0 * bytes(bound),
        setup: (bound.length as f64 + entries) * entry_time,
        call: bound.letters as f64 * entries * entry_time,
    }
}

pub(super) fn count(bound: Bound, work: Work<'_>) -> Result<Number> {
    if bound.max_size == bound.length {
        return Number::power(bound.letters as u32, bound.length, work);
    }
    Window::new(bound, work)?.get(bound.letters, bound.length)
}

impl Window {
    /// The window that ends at the count.
    pub fn new(bound: Bound, work: Work<'_>) -> Result<Self> {
        let mut window = Self::empty(bound.max_size, bound.letters, 0)?;
        window.entries.push_back(Number::ONE);
        window.extend_to(bound.length, work)?;
        Ok(window)
    }

    fn empty(max_size: usize, letters: usize, start: usize) -> Result<Self> {
        Ok(Self { max_size, letters, start, entries: memory::with_capacity(max_size + 2)?.into() })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::empty(self.max_size, self.letters, self.start)?;
        for entry in &self.entries {
            copy.entries.push_back(entry.try_clone()?);
        }
        Ok(copy)
    }

    fn extend_to(&mut self, last: usize, work: Work<'_>) -> Result<()> {
        for length in self.start + self.entries.len()..=last {
            let (mut sums, mut choices) = ([Number::ZERO, Number::ZERO], Number::ONE);
            for (size, entry) in (1..=self.max_size as u64).zip(self.entries.iter().rev()) {
                choices = choices.try_scaled(length as u32 + 1 - size as u32, size as u32)?;
                let (gain, loss) = ((self.letters as u64 + 1) * size, length as u64);
                let factor = choices.times(&gain.abs_diff(loss).into(), work)?;
                sums[usize::from(gain < loss)].try_add(&factor.times(entry, work)?)?;
            }
            let [mut sum, subtracted] = sums;
            sum -= &subtracted;
            sum.divide_by_limb(length as u64);
            if self.entries.len() == self.max_size + 2 {
                self.entries.pop_front();
                self.start += 1;
            }
            self.entries.push_back(sum);
            work.spend(0)?;
        }
        Ok(())
    }
}

impl Ways for Window {
    fn next_letter(&mut self, places: usize, work: Work<'_>) -> Result<()> {
        self.extend_to(places + self.max_size + 1, work)?;
        let mut below =
            Self::empty(self.max_size, self.letters - 1, places.saturating_sub(self.max_size))?;
        let letters = Number::from(self.letters);
        for length in below.start + self.max_size..=places + self.max_size {
            let (entry, next) =
                (&self.entries[length - self.start], &self.entries[length + 1 - self.start]);
            let divisor =
                Subsets { n: length, k: self.max_size }.count(work)?.times(&letters, work)?;
            below
                .entries
                .push_back((entry.times(&letters, work)? - next).divide(&divisor, work)?.0);
        }
        *self = below;
        Ok(())
    }

    fn get(&self, _: usize, length: usize) -> Result<Number> {
        self.entries[length - self.start].try_clone()
    }
}
