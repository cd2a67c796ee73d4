//! The kernel for up to 32 vertices: a tree stays in byte vectors, and a rank in registers.
//!
//! A batch takes four rows at a time through the same code, in vectors four times as wide. This
//! needs byte shuffles, which AVX2, AVX-512 and NEON have.

mod rank;
mod reading;
mod tables;
mod unrank;

use fearless_simd::{i8x16, i8x64};
use tables::Tables;

use super::direct::{Direct, Kernel};
use crate::error::Result;
use crate::kinds::Ranker;
use crate::kinds::coded::layout::Layout;
use crate::kinds::coded::words::UsedLetters;
use crate::number::Number;
use crate::number::limbs::wide_from_be_bytes;
use crate::shape::tree::{ByteCoding, Coding};
use crate::vector::Simd;
use crate::vector::rows::with_rows;
use crate::work::Cost;
use crate::work::rates::FRESH_BYTE;

/// The rows that a batch takes at a time.
const ROWS: usize = 4;

pub(super) fn cost(coding: Coding) -> Cost {
    let tables = if coding.n() <= ByteCoding::MAX_VERTICES { tables::MAX_BYTES } else { 0.0 };
    Cost { tables, setup: FRESH_BYTE * tables, ..Cost::default() }
}

/// This kernel, if it suits the family and the processor.
pub(super) fn ranker(
    layout: Layout,
    letters: UsedLetters<'_>,
    count: &Number,
) -> Result<Option<Box<dyn Ranker>>> {
    let coding = layout.coding;
    Ok(match ByteCoding::new(coding).zip(count.to_u128()) {
        Some((bytes, count)) if bytes.blocks() == 1 => {
            Tables::<1>::new(coding, bytes, letters, count)?.and_then(|it| boxed(layout, it))
        }
        Some((bytes, count)) => {
            Tables::<2>::new(coding, bytes, letters, count)?.and_then(|it| boxed(layout, it))
        }
        None => None,
    })
}

fn boxed<const B: usize>(layout: Layout, tables: Tables<B>) -> Option<Box<dyn Ranker>> {
    with_rows!(simd => Some(Box::new(Direct { layout, kernel: Small { simd, tables } }) as _))
}

/// It keeps the instruction set, so that a call need not look it up.
struct Small<S, const B: usize> {
    simd: S,
    tables: Tables<B>,
}

impl<S: Simd, const B: usize> Small<S, B> {
    /// The rank in `bytes`, if it is below the count.
    #[inline(always)]
    fn read_rank(&self, bytes: &[u8]) -> Option<u128> {
        let (excess, bytes) = bytes.split_at(bytes.len().saturating_sub(size_of::<u128>()));
        let rank = wide_from_be_bytes(bytes);
        (rank < self.tables.count && excess.iter().all(|&byte| byte == 0)).then_some(rank)
    }
}

impl<S: Simd, const B: usize> Kernel for Small<S, B> {
    #[inline(always)]
    fn rank_size(&self) -> usize {
        self.tables.rank_size
    }

    #[inline(always)]
    fn rank(&self, object: &[i32], rank: &mut [u8]) -> Option<()> {
        self.simd.vectorize(
            #[inline(always)]
            move || self.tables.rank(self.simd, object, rank),
        )
    }

    #[inline(always)]
    fn unrank(&self, rank: &[u8], object: &mut [i32]) -> Option<()> {
        self.simd.vectorize(
            #[inline(always)]
            move || {
                self.tables.unrank::<S, i8x16<S>, 1>(self.simd, [self.read_rank(rank)?], object);
                Some(())
            },
        )
    }

    fn rank_rows(&self, objects: &[i32], ranks: &mut [u8], size: usize) -> usize {
        self.simd.vectorize(
            #[inline(always)]
            move || self.tables.rank_rows::<S, i8x64<S>>(self.simd, objects, ranks, size),
        )
    }

    fn unrank_rows(&self, mut ranks: &[u8], objects: &mut [i32], size: usize) -> usize {
        self.simd.vectorize(
            #[inline(always)]
            move || {
                let (mut objects, mut done) = (objects, 0);
                while let Some(arrays) = objects.split_off_mut(..ROWS * self.tables.bytes.n()) {
                    let mut values = [0; ROWS];
                    for value in &mut values {
                        let Some(bytes) = ranks.split_off(..size) else { return done };
                        let Some(rank) = self.read_rank(bytes) else { return done };
                        *value = rank;
                    }
                    self.tables.unrank::<S, i8x64<S>, ROWS>(self.simd, values, arrays);
                    done += ROWS;
                }
                done
            },
        )
    }
}
