//! Permutations in lexicographic order.
//!
//! Each value's index among the values not yet used is a digit of the rank, in the radices
//! n, n - 1, ..., 1, as in the paper's section "Ranking and Unranking Permutations".

use super::slots;
use crate::error::Result;
use crate::number::{Number, Radix, Value, log2_factorial};
use crate::vector::{Simd, vectorized};
use crate::work::rates::STEP;
use crate::work::{Cost, Work};

pub(crate) fn scratch_len(n: usize) -> usize {
    slots::scratch_len(n)
}

pub(crate) fn count_cost(n: usize) -> Cost {
    Number::product_cost(log2_factorial(n))
}

pub(crate) fn cost(n: usize) -> Cost {
    // Those of the tree in `slots`, at the sizes where time matters.
    const LEVELS: f64 = 10.0;
    Radix::cost(n, log2_factorial(n)) + Cost { call: LEVELS * STEP * n as f64, ..Cost::default() }
}

/// Moves to the successor. Returns false, with `values` unchanged, at the last permutation.
pub(crate) fn step(values: &mut [u32]) -> bool {
    let Some(pivot) = values.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        return false;
    };
    values[pivot + 1..].reverse();
    let next = pivot + 1 + values[pivot + 1..].partition_point(|&value| value < values[pivot]);
    values.swap(pivot, next);
    true
}

pub(crate) struct PermutationRanker(Radix);

impl PermutationRanker {
    pub fn new(n: usize, work: Work<'_>) -> Result<Self> {
        Radix::factorial(n, work).map(Self)
    }

    /// Overwrites `values`.
    #[inline(always)]
    pub fn rank<V: Value>(
        &self,
        values: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<V> {
        to_digits(values, scratch, work)?;
        self.0.join(values, work)
    }

    #[inline(always)]
    pub fn unrank(
        &self,
        simd: impl Simd,
        rank: impl Value,
        values: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        self.0.split(rank, values, work)?;
        slots::to_positions(simd, values.len(), values, scratch, work)
    }
}

fn to_digits(values: &mut [u32], scratch: &mut [u32], work: Work<'_>) -> Result<()> {
    vectorized!(simd => slots::to_indices(simd, values.len(), values, scratch, work))
}
