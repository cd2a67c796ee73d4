//! All of T in one array of limbs.
//!
//! A further place can take any letter but one that has already occurred c times, so
//!
//! ```text
//! T(a, l + 1) = a · (T(a, l) - C(l, c) · T(a - 1, l - c))
//! ```

use super::Bound;
use super::plain::Ways;
use crate::error::Result;
use crate::number::Number;
use crate::work::{Cost, Work, memory};

pub(super) struct Table {
    /// For each length, where its entries start and the limbs that each takes.
    columns: Vec<(usize, usize)>,
    limbs: Vec<u64>,
}

/// Enough for T(a, length), which is at most aˡ.
fn entry_limbs(bound: Bound, length: usize) -> usize {
    Bound { length, ..bound }.max_bits() as usize / 64 + 1
}

pub(super) fn cost(bound: Bound) -> Cost {
    let entries = bound.letters as f64 * (bound.length + 1) as f64;
    // A further limb for each entry is room for the binomials of `short`.
    let tables =
        8.0 * entries * (bound.max_bits() / 128.0 + 2.0) + 16.0 * (bound.length + 1) as f64;
    Cost { tables, setup: entries * bound.term_time(), ..Cost::default() }
}

impl Table {
    /// The rows from no letter up to all but one.
    pub fn new(bound: Bound, work: Work<'_>) -> Result<Self> {
        let (mut columns, mut total) = (memory::with_capacity(bound.length + 1)?, 0);
        for width in (0..=bound.length).map(|length| entry_limbs(bound, length)) {
            columns.push((total, width));
            total += width * bound.letters;
        }
        let mut table = Self { columns, limbs: memory::with_capacity(total)? };
        let (time, mut choices) = (bound.term_time() as usize, Number::ONE);
        for length in 0..=bound.length {
            // With l one less than this length, that is l - c, and `choices` is C(l, c).
            let rest = length.checked_sub(bound.max_size + 1);
            for letters in 0..bound.letters {
                let mut ways = Number::ONE;
                if let Some(shorter) = length.checked_sub(1) {
                    ways = Number::try_from_limbs(table.entry(letters, shorter))?;
                    if let Some((fewer, rest)) = letters.checked_sub(1).zip(rest) {
                        ways -= &choices
                            .times(&Number::try_from_limbs(table.entry(fewer, rest))?, work)?;
                    }
                    ways.multiply_add(letters as u64, 0)?;
                }
                let start = table.limbs.len();
                table.limbs.resize(start + table.columns[length].1, 0);
                ways.write_limbs(&mut table.limbs[start..]);
                work.spend(time)?;
            }
            if let Some(rest) = rest {
                choices = choices.try_scaled(length as u32, rest as u32 + 1)?;
            }
        }
        Ok(table)
    }

    /// T(letters, length). No entry has more limbs than one of a greater length.
    #[inline(always)]
    pub fn entry(&self, letters: usize, length: usize) -> &[u64] {
        let (start, width) = self.columns[length];
        &self.limbs[start + letters * width..][..width]
    }
}

impl Ways for &Table {
    fn get(&self, later: usize, length: usize) -> Result<Number> {
        Number::try_from_limbs(self.entry(later, length))
    }
}
