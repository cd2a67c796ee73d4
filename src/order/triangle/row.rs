//! Numbers for neighbouring points of one row, packed as digits.

use std::ops::Range;

use crate::error::Result;
use crate::number::carry_save::{CarrySave, Width};
use crate::number::digits;
use crate::vector::{prefetch, prefetch_at};
use crate::work::memory;

/// Each entry is padded with zeros to a multiple of so many digits, which fill a vector.
pub const BLOCK: usize = 8;

#[derive(Default)]
pub struct PackedRow {
    /// The joins of the first entry.
    first: usize,
    /// Entry i is `digits[ends[i]..ends[i + 1]]`.
    ends: Vec<usize>,
    digits: Vec<u32>,
}

impl PackedRow {
    /// The bytes that an entry of so many bits takes, with its mean padding and its offset.
    pub fn entry_bytes(bits: f64) -> f64 {
        let padded = digits::in_bits(bits) + digits::SPARE + BLOCK as f64 / 2.0;
        digits::BYTES * padded.max(BLOCK as f64) + size_of::<u64>() as f64
    }

    /// Empties this row, and makes room for entries with these numbers of digits.
    #[inline(always)]
    fn reset(&mut self, first: usize, lengths: impl ExactSizeIterator<Item = usize>) -> Result<()> {
        self.first = first;
        self.ends.clear();
        self.digits.clear();
        memory::reserve(&mut self.ends, lengths.len() + 1)?;
        self.ends.push(0);
        let mut end = 0;
        for length in lengths {
            end += length.next_multiple_of(BLOCK);
            self.ends.push(end);
        }
        memory::pad(&mut self.digits, end)
    }

    /// A row of zeros with room for `length` digits each.
    pub fn zeros(joins: Range<usize>, length: usize) -> Result<Self> {
        let mut row = Self::default();
        row.reset(joins.start, joins.map(|_| length))?;
        Ok(row)
    }

    pub fn ones(joins: Range<usize>) -> Result<Self> {
        let mut row = Self::default();
        row.write(joins, 1, |_, _| 1)?;
        Ok(row)
    }

    /// The entries at `joins`, without their lowest `dropped` digits.
    pub fn leading(&self, joins: Range<usize>, dropped: usize) -> Result<Self> {
        let (mut row, entry) =
            (Self::default(), |joins| digits::leading(self.entry(joins), dropped));
        row.reset(joins.start, joins.clone().map(|joins| entry(joins).len()))?;
        for (entry, &start) in joins.map(entry).zip(&row.ends) {
            row.digits[start..][..entry.len()].copy_from_slice(entry);
        }
        Ok(row)
    }

    /// Becomes the entries at `joins`, of which `digit` gives each of `length` digits.
    #[inline(always)]
    pub fn write(
        &mut self,
        joins: Range<usize>,
        length: usize,
        digit: impl Fn(usize, usize) -> u32,
    ) -> Result<()> {
        self.reset(joins.start, joins.clone().map(|_| length))?;
        for (joins, entry) in joins.zip(self.digits.chunks_mut(length.next_multiple_of(BLOCK))) {
            entry[..length]
                .iter_mut()
                .enumerate()
                .for_each(|(index, own)| *own = digit(joins, index));
        }
        Ok(())
    }

    /// Becomes `entries`, the first of which is that of `first` joins. Calls `spend` with the
    /// digits of each.
    #[inline(always)]
    pub fn pack(
        &mut self,
        first: usize,
        entries: &[CarrySave],
        width: Width,
        mut spend: impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        let length =
            |entry: &CarrySave| digits::needed_for_carry_save(entry.digits().len(), width.bits());
        self.reset(first, entries.iter().map(length))?;
        for (entry, ends) in entries.iter().zip(self.ends.windows(2)) {
            let own = &mut self.digits[ends[0]..ends[1]];
            digits::write_carry_save(entry.digits(), width.bits(), own);
            spend(own.len())?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn joins(&self) -> Range<usize> {
        self.first..self.first + self.ends.len() - 1
    }

    #[inline(always)]
    pub fn entry(&self, joins: usize) -> &[u32] {
        self.entries(joins..joins + 1)
    }

    #[inline(always)]
    fn entries(&self, joins: Range<usize>) -> &[u32] {
        &self.digits[self.ends[joins.start - self.first]..self.ends[joins.end - self.first]]
    }

    /// All entries, one after another.
    pub fn digits_mut(&mut self) -> &mut [u32] {
        &mut self.digits
    }

    /// Asks for a window to be brought into the cache, if it is so small that waiting would matter.
    #[inline(always)]
    pub fn prefetch(&self, joins: Range<usize>) {
        const FIRST_LEVEL_CACHE: usize = 32 << 10;
        let window = self.entries(joins);
        if size_of_val(window) <= FIRST_LEVEL_CACHE {
            prefetch(window, 0, window.len());
        }
    }

    /// The same for the offsets of the entries from `joins` on.
    #[inline(always)]
    pub fn prefetch_ends(&self, joins: usize) {
        for line in 0..3 {
            prefetch_at(&self.ends, joins.saturating_sub(self.first) + 8 * line);
        }
    }
}
