//! Positions that are taken one after another, and the index of each among those still free.
//!
//! The plain method keeps a list of the free positions, and searches it and closes the gap for
//! each. Here they are set bits, and what differs with the size is how the free ones in the lower
//! masks are counted: one mask has none below it, a few have a vector of counts, and many have a
//! tree. Positions that fit a byte are instead compared with all earlier ones, a vector at a time.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{i8x32, i16x32};

use crate::error::Result;
use crate::vector::{BitFinder, apart, count_set};
use crate::work::Work;
use crate::work::rates::{self, STEP};

/// The masks that one vector counts.
const MASKS: usize = 32;
/// The positions that fit a byte with a value to spare, and the bytes that are compared at once.
const BYTE_POSITIONS: usize = 255;
const LANES: usize = 32;

pub(crate) fn scratch_len(positions: usize) -> usize {
    if positions <= 64 * MASKS { 0 } else { Slots::scratch_len(positions) }
}

/// Replaces each of `values`, which are distinct and below `positions`, by its index among the
/// positions that no earlier one took.
#[inline(always)]
pub(crate) fn to_indices<S: Simd>(
    simd: S,
    positions: usize,
    values: &mut [u32],
    scratch: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    if positions <= 64 {
        let mut free = u64::MAX;
        values.iter_mut().for_each(|value| *value = take_bit(&mut free, *value));
    } else if positions <= BYTE_POSITIONS {
        apart!(simd => compare_with_earlier::<S, false>(simd, values));
    } else if positions <= 64 * MASKS {
        let (mut free, mut below) = ([u64::MAX; MASKS], all_free(simd));
        for value in values {
            let mask = *value as usize / 64 % MASKS;
            *value = below.to_array()[mask] as u32 + take_bit(&mut free[mask], *value);
            below -= i16x32::from_slice(simd, &ABOVE[MASKS - 1 - mask..][..MASKS]);
        }
    } else {
        let mut slots = Slots::new(positions, scratch);
        for piece in values.chunks_mut(PIECE) {
            slots.positions_to_indices(piece);
            work.spend(slots.time(piece.len()))?;
        }
    }
    Ok(())
}

/// The inverse of `to_indices`.
#[inline(always)]
pub(crate) fn to_positions<S: Simd>(
    simd: S,
    positions: usize,
    values: &mut [u32],
    scratch: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    let finder = BitFinder::new(simd);
    if positions <= 64 {
        let mut free = u64::MAX;
        for value in values {
            *value = take_nth_bit(finder, &mut free, *value);
        }
    } else if positions <= BYTE_POSITIONS {
        apart!(simd => compare_with_earlier::<S, true>(simd, values));
    } else if positions <= 64 * MASKS {
        let (mut free, mut below) = ([u64::MAX; MASKS], all_free(simd));
        for value in values {
            let is_above = below.simd_gt(i16x32::splat(simd, *value as i16));
            let mask = (MASKS - 1 - count_set(simd, is_above)) % MASKS;
            let index = *value - below.to_array()[mask] as u32;
            *value = 64 * mask as u32 + take_nth_bit(finder, &mut free[mask], index);
            below += is_above.select(i16x32::splat(simd, -1), i16x32::splat(simd, 0));
        }
    } else {
        let mut slots = Slots::new(positions, scratch);
        for piece in values.chunks_mut(PIECE) {
            slots.indices_to_positions(simd, piece);
            work.spend(slots.time(piece.len()))?;
        }
    }
    Ok(())
}

/// `to_indices` in bytes: an index is its position less the earlier positions that are smaller. In
/// the `INVERSE`, an index rises by one for each earlier index, nearest first, that is not above it.
#[inline(always)]
fn compare_with_earlier<S: Simd, const INVERSE: bool>(simd: S, values: &mut [u32]) {
    // Bytes compare as signed, so each is 128 lower. Those before the first exceed all others.
    const FRONT: usize = 2 * LANES;
    let mut bytes = [i8::MAX; FRONT + BYTE_POSITIONS];
    let mut results = [0; LANES + BYTE_POSITIONS];
    bytes[FRONT..]
        .iter_mut()
        .zip(&*values)
        .for_each(|(byte, &value)| *byte = value as i8 ^ i8::MIN);
    let mut end = values.len();
    while end > 0 {
        let own = i8x32::from_slice(simd, &bytes[FRONT + end - LANES..][..LANES]);
        // An index is kept one higher, so that "greater" serves as the test.
        let mut result = if INVERSE { own + 1 } else { own };
        let earlier = &bytes[FRONT - LANES + 1 - 4..FRONT + end - 1];
        for four in earlier.windows(LANES + 3).rev().step_by(4) {
            for shift in (0..4).rev() {
                let earlier = i8x32::from_slice(simd, &four[shift..][..LANES]);
                let (minus_one, zero) = (i8x32::splat(simd, -1), i8x32::splat(simd, 0));
                if INVERSE {
                    result -= result.simd_gt(earlier).select(minus_one, zero);
                } else {
                    result += own.simd_gt(earlier).select(minus_one, zero);
                }
            }
        }
        (if INVERSE { result - 1 } else { result }).store_slice(&mut results[end..][..LANES]);
        end = end.saturating_sub(LANES);
    }
    values
        .iter_mut()
        .zip(&results[LANES..])
        .for_each(|(to, &byte)| *to = u32::from(byte as u8 ^ 128));
}

/// The positions below each mask.
#[inline(always)]
fn all_free<S: Simd>(simd: S) -> i16x32<S> {
    i16x32::from_fn(
        simd,
        #[inline(always)]
        |mask| 64 * mask as i16,
    )
}

/// Zeros and then ones, of which a window marks the masks above one.
static ABOVE: [i16; 2 * MASKS] = {
    let (mut marks, mut place) = ([0; 2 * MASKS], MASKS);
    while place < 2 * MASKS {
        (marks[place], place) = (1, place + 1);
    }
    marks
};

/// The values that go through the tree between two looks for a cancel.
const PIECE: usize = 1 << 15;

/// A complete binary tree over masks of 32 positions, which counts at each node the free positions
/// to its left.
struct Slots<'a> {
    /// Node i has children 2i and 2i + 1. The second half is the masks.
    nodes: &'a mut [u32],
    depth: u32,
}

impl<'a> Slots<'a> {
    #[inline(always)]
    fn scratch_len(positions: usize) -> usize {
        2 * positions.div_ceil(32).next_power_of_two()
    }

    /// All free. So are some past the last, which no index reaches.
    #[inline(always)]
    fn new(positions: usize, scratch: &'a mut [u32]) -> Self {
        let nodes = &mut scratch[..Self::scratch_len(positions)];
        let depth = (nodes.len() / 2).ilog2();
        for level in 0..depth {
            nodes[1 << level..2 << level].fill(16 << (depth - level));
        }
        nodes[1 << depth..].fill(u32::MAX);
        Self { nodes, depth }
    }

    /// Takes each position in turn, and replaces it by its index among those free until then.
    #[inline(always)]
    fn positions_to_indices(&mut self, positions: &mut [u32]) {
        for place in positions {
            let mut node = (1 << self.depth) + *place as usize / 32;
            let mut free = self.nodes[node].into();
            let mut index = take_bit(&mut free, *place % 32);
            self.nodes[node] = free as u32;
            for _ in 0..self.depth {
                let is_right = (node & 1) as u32;
                node /= 2;
                index += self.nodes[node] * is_right;
                self.nodes[node] -= 1 - is_right;
            }
            *place = index;
        }
    }

    /// The inverse of `positions_to_indices`.
    #[inline(always)]
    fn indices_to_positions(&mut self, simd: impl Simd, indices: &mut [u32]) {
        // A level at a time, so that no step waits for the one before. Meanwhile each entry is its
        // node's first position plus its index within the node.
        for level in 0..self.depth {
            let (lefts, span_bits) =
                (&mut self.nodes[1 << level..2 << level], 5 + self.depth - level);
            for place in &mut *indices {
                let left = &mut lefts[(*place >> span_bits) as usize];
                let is_right = *place % (1 << span_bits) >= *left;
                *place += select_unpredictable(is_right, (1 << (span_bits - 1)) - *left, 0);
                *left -= u32::from(!is_right);
            }
        }
        let (masks, finder) = (&mut self.nodes[1 << self.depth..], BitFinder::new(simd));
        for place in indices {
            let mask = &mut masks[*place as usize / 32];
            let mut free = u64::from(*mask);
            *place = *place / 32 * 32 + take_nth_bit(finder, &mut free, *place % 32);
            *mask = free as u32;
        }
    }

    fn time(&self, values: usize) -> usize {
        rates::time(values * self.depth as usize, STEP)
    }
}

/// Takes a `position` from the `free` ones, and returns its index among them.
#[inline(always)]
pub(crate) fn take_bit(free: &mut u64, position: u32) -> u32 {
    let bit = 1 << (position % 64);
    *free &= !bit;
    (*free & (bit - 1)).count_ones()
}

#[inline(always)]
fn take_nth_bit(finder: BitFinder, free: &mut u64, index: u32) -> u32 {
    let bit = finder.nth(*free, index);
    *free ^= bit;
    bit.trailing_zeros()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::vector::forced::same_at_every_level;
    use crate::vector::vectorized;

    #[test]
    fn every_size_equals_a_search_of_the_free_list() {
        for n in [0, 1, 32, 33, 64, 65, 96, 97, 98, 99, 255, 256, 700, 2047, 2048, 2049, 5000] {
            let mut free = Vec::from_iter(0..n as u32);
            let mut positions = free.clone();
            positions.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
            let indices = Vec::from_iter(positions.iter().map(|position| {
                let index = free.binary_search(position).unwrap();
                free.remove(index);
                index as u32
            }));
            let found = same_at_every_level(|| {
                let (mut values, mut scratch) = (positions.clone(), vec![0; scratch_len(n)]);
                vectorized!(simd => to_indices(simd, n, &mut values, &mut scratch, Work::ALONE))
                    .unwrap();
                let indices = values.clone();
                vectorized!(simd => to_positions(simd, n, &mut values, &mut scratch, Work::ALONE))
                    .unwrap();
                (indices, values)
            });
            assert!(found == (indices, positions), "{n} positions");
        }
    }
}
