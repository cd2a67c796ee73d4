//! The whole table in machine integers, for counts that fit one. `table` shows the plain method.

use std::hint::select_unpredictable;
use std::ops::{Add, Mul, Sub};

use super::position::Partitions;
use crate::error::Result;
use crate::number::divide_wide;
use crate::number::limbs::{Divisor, Fraction};
use crate::work::rates::STEP;
use crate::work::{Cost, memory};

pub(super) trait Integer:
    Copy + Ord + From<u32> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// A quotient that is known to be small.
    fn quotient(self, divisor: Self) -> u32;
    fn narrow(self) -> Option<u64>;
}

macro_rules! integer {
    ($integer:ty) => {
        impl Integer for $integer {
            #[inline(always)]
            fn quotient(self, divisor: Self) -> u32 {
                divide_wide(self.into(), divisor.into()) as u32
            }

            #[inline(always)]
            fn narrow(self) -> Option<u64> {
                self.try_into().ok()
            }
        }
    };
}

integer!(u64);
integer!(u128);

/// From this many items, digits in base K are quicker by multiplying than by dividing.
const LONG_TAIL: usize = 6;

pub(super) fn cost(partitions: Partitions) -> Cost {
    /// An entry is cleared, and then computed.
    const STEPS_PER_ENTRY: f64 = 2.0;
    let entries = if partitions.is_single() {
        0.0
    } else {
        (partitions.spare + 2) as f64 * (partitions.blocks + 1) as f64
    };
    Cost {
        tables: size_of::<u128>() as f64 * entries,
        scratch: 0.0,
        setup: STEPS_PER_ENTRY * STEP * entries,
        call: STEP * partitions.items() as f64,
    }
}

pub(super) struct NativeTable<W> {
    partitions: Partitions,
    /// Row e + 1 is H(e, 1), ..., H(e, K + 1). Row 0 is zeros. Empty if there is one partition.
    rows: Vec<W>,
}

impl<W: Integer> NativeTable<W> {
    pub(super) fn new(partitions: Partitions) -> Result<Self> {
        if partitions.is_single() {
            return Ok(Self { partitions, rows: Vec::new() });
        }
        let width = partitions.blocks + 1;
        let mut rows = memory::filled((partitions.spare + 2) * width, W::from(0))?;
        rows[width..][..partitions.blocks].fill(W::from(1));
        for row in 2..partitions.spare + 2 {
            for open in (1..=partitions.blocks).rev() {
                let entry = row * width + open - 1;
                rows[entry] = W::from(open as u32) * rows[entry - width] + rows[entry + 1];
            }
        }
        Ok(Self { partitions, rows })
    }

    /// Whether there is only one partition.
    #[inline(always)]
    fn is_single(&self) -> bool {
        self.rows.is_empty()
    }

    #[inline(always)]
    pub fn rank(&self, blocks: &[u32]) -> W {
        let (mut rank, width) = (W::from(0), self.partitions.blocks + 1);
        if self.is_single() {
            return rank;
        }
        let (mut entry, mut open) = (self.partitions.spare * width, 1);
        for &block in &blocks[1..] {
            rank = rank + W::from(block) * self.rows[entry];
            let opens = block == open;
            entry = entry.wrapping_add(select_unpredictable(opens, 1, width.wrapping_neg()));
            open += u32::from(opens);
        }
        rank
    }

    /// Counted from the end, a rank stays the same while blocks open: only spare items divide.
    #[inline(always)]
    pub fn unrank(&self, rank: W, items: &mut [u32]) {
        let (mut item, mut open) = (0, 0);
        if self.is_single() {
            item = self.partitions.spare;
            items[..item].fill(0);
        } else {
            let width = self.partitions.blocks + 1;
            let mut row = (self.partitions.spare + 1) * width;
            let mut from_end = self.rows[row] - rank;
            while row > width {
                while self.rows[row + open] >= from_end {
                    items[item] = open as u32;
                    (item, open) = (item + 1, open + 1);
                }
                let total = self.rows[row + open - 1];
                let rest = total - from_end;
                if row > LONG_TAIL * width
                    && open == self.partitions.blocks
                    && let Some((rest, total)) = rest.narrow().zip(total.narrow())
                {
                    let mut fraction = Fraction::new(rest, Divisor::new(total));
                    return items[item..].fill_with(
                        #[inline(always)]
                        || fraction.next_digit(open as u64),
                    );
                }
                row -= width;
                let weight = self.rows[row + open - 1];
                let block = rest.quotient(weight);
                from_end = W::from(block + 1) * weight - rest;
                items[item] = block;
                item += 1;
            }
        }
        items[item..].iter_mut().zip(open as u32..).for_each(|(item, block)| *item = block);
    }
}
