//! The whole table in machine words, for counts that fit one.

use std::ops::{Add, Mul, Sub};

use super::Shape;
use crate::error::Result;
use crate::number::divide_words;
use crate::work::{Cost, memory};

pub(super) trait Word:
    Copy + Ord + From<u32> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// A quotient that is known to be small.
    fn quotient(self, divisor: Self) -> u32;
}

impl Word for u64 {
    #[inline(always)]
    fn quotient(self, divisor: Self) -> u32 {
        (self / divisor) as u32
    }
}

impl Word for u128 {
    #[inline(always)]
    fn quotient(self, divisor: Self) -> u32 {
        divide_words(self, divisor) as u32
    }
}

pub(super) fn cost(shape: Shape) -> Cost {
    let entries =
        if shape.is_single() { 0.0 } else { (shape.spare + 2) as f64 * (shape.blocks + 1) as f64 };
    Cost {
        tables: 16.0 * entries,
        scratch: 0.0,
        setup: 4.0 * entries,
        call: 2.0 * shape.items() as f64,
    }
}

pub(super) struct Words<W> {
    shape: Shape,
    /// Row e + 1 is H(e, 1), ..., H(e, K + 1). Row 0 is zeros. Empty if there is one partition.
    rows: Vec<W>,
}

impl<W: Word> Words<W> {
    pub fn new(shape: Shape) -> Result<Self> {
        if shape.is_single() {
            return Ok(Self { shape, rows: Vec::new() });
        }
        let width = shape.blocks + 1;
        let mut rows = memory::filled((shape.spare + 2) * width, W::from(0))?;
        rows[width..][..shape.blocks].fill(W::from(1));
        for row in 2..shape.spare + 2 {
            for open in (1..=shape.blocks).rev() {
                let entry = row * width + open - 1;
                rows[entry] = W::from(open as u32) * rows[entry - width] + rows[entry + 1];
            }
        }
        Ok(Self { shape, rows })
    }

    #[inline(always)]
    pub fn rank(&self, blocks: &[u32]) -> W {
        let mut rank = W::from(0);
        if self.rows.is_empty() {
            return rank;
        }
        let width = self.shape.blocks + 1;
        let (mut entry, mut open) = (self.shape.spare * width, 1);
        for &block in &blocks[1..] {
            rank = rank + W::from(block) * self.rows[entry];
            entry = std::hint::select_unpredictable(
                block == open,
                entry + 1,
                entry.wrapping_sub(width),
            );
            open = open.max(block + 1);
        }
        rank
    }

    /// Counted from the end, a rank stays the same while blocks open: only spare items divide.
    #[inline(always)]
    pub fn unrank(&self, rank: W, blocks: &mut [u32]) {
        let (mut item, mut open) = (0, 0);
        if self.rows.is_empty() {
            (item, open) = (self.shape.spare, 0);
            blocks[..item].fill(0);
        } else {
            let width = self.shape.blocks + 1;
            let mut row = (self.shape.spare + 1) * width;
            let mut from_end = self.rows[row] - rank;
            while row > width {
                while self.rows[row + open] >= from_end {
                    blocks[item] = open as u32;
                    (item, open) = (item + 1, open + 1);
                }
                let rest = self.rows[row + open - 1] - from_end;
                row -= width;
                let weight = self.rows[row + open - 1];
                let block = rest.quotient(weight);
                from_end = W::from(block + 1) * weight - rest;
                blocks[item] = block;
                item += 1;
            }
        }
        blocks[item..].iter_mut().zip(open as u32..).for_each(|(item, block)| *item = block);
    }
}
