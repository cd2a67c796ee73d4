//! The rank of a small binary phylogeny, straight from its array.
//!
//! The plain method is `Dimensions::read`, which takes the leaves off from the last, and then the
//! mixed radix. There each step waits for the stores of the last. Here the parents stay in two
//! vectors of bytes, and one comparison finds a fork's children.
//!
//! Only the usual spellings are ranked. The plain method ranks any other array, or names its fault.

use std::hint::select_unpredictable;

use fearless_simd::{Select, SimdBase, SimdMask, u8x32};

use crate::shape::phylogeny::Dimensions;
use crate::vector::{Simd, is_emulated, vectorized};

/// The rooted phylogenies with so many leaves are the most whose count fits 128 bits.
const MAX_LEAVES: usize = 29;
const LANES: usize = 32;
/// The lane of a fork above the root, which is its own parent.
const TOP: u8 = LANES as u8 - 1;

pub(super) struct SmallRanker {
    size: Dimensions,
    /// What each leaf's choice is multiplied by.
    weights: [u128; MAX_LEAVES],
}

/// Sets of vertices are masks, with the leaves in the low half and the forks in the high half.
struct Tree<S: Simd> {
    /// The lane of the fork above each leaf, and above each fork.
    parents: [u8x32<S>; 2],
    /// The vertices that have not been taken off.
    alive: u64,
}

impl SmallRanker {
    pub fn new(size: Dimensions) -> Option<Self> {
        if size.choice_count() == 0 || size.leaves > MAX_LEAVES {
            return None;
        }
        let (mut weights, mut weight) = ([0; MAX_LEAVES], 1);
        for earlier in (0..size.choice_count()).rev() {
            weights[size.first_leaf() + 1 + earlier] = weight;
            weight *= 2 * earlier as u128 + 1;
        }
        Some(Self { size, weights })
    }

    pub fn rank(&self, object: &[i32]) -> Option<u128> {
        vectorized!(simd => if is_emulated(simd) { None } else { self.rank_with(simd, object) })
    }

    #[inline(always)]
    fn rank_with<S: Simd>(&self, simd: S, object: &[i32]) -> Option<u128> {
        let (n, first) = (self.size.leaves.min(MAX_LEAVES), self.size.first_leaf());
        debug_assert_eq!(object.len(), 2 * n - 1);
        let mut tree = Tree::read(simd, object, n, self.size.is_rooted)?;
        let spare_forks = (tree.alive >> LANES).count_ones() - self.size.choice_count() as u32;
        // The vertex that each leaf went above, and for each fork the leaves placed before it.
        let (mut below, mut older, mut is_binary) = ([0u8; MAX_LEAVES], [0u8; LANES], true);
        for leaf in (first + 1..n).rev() {
            let fork = tree.parents[0].swizzle_dyn(u8x32::splat(simd, leaf as u8));
            tree.alive &= !(1 << leaf);
            let siblings = tree.remove(fork);
            is_binary &= siblings.is_power_of_two();
            below[leaf] = siblings.trailing_zeros() as u8;
            older[usize::from(fork[0]) % LANES] = (leaf - first) as u8;
        }
        // Each step has taken a fork of its own, unless there were several roots.
        let spare = (tree.alive >> LANES) as u32;
        let is_whole = spare.count_ones() == spare_forks
            && (spare == 0 || object[n + spare.trailing_zeros() as usize] < 0);
        if !is_binary || !is_whole || tree.parents[0][first] != TOP {
            return None;
        }
        let mut rank = 0;
        for (placed, (&vertex, weight)) in
            (1..).zip(below[first + 1..n].iter().zip(&self.weights[first + 1..]))
        {
            let vertex = usize::from(vertex);
            let above_fork = placed + usize::from(older[vertex % LANES]) - 1;
            let choice = select_unpredictable(vertex < LANES, vertex - first, above_fork);
            rank += weight * choice as u128;
        }
        Some(rank)
    }
}

impl<S: Simd> Tree<S> {
    /// The tree, with the top in the place of leaf 0 if it is unrooted.
    #[inline(always)]
    fn read(simd: S, object: &[i32], n: usize, is_rooted: bool) -> Option<Self> {
        let top = n as u8 + TOP;
        let (mut parents, mut is_in_range) = ([top; 2 * LANES], true);
        for (parent, &entry) in parents.iter_mut().zip(object) {
            is_in_range &= entry < object.len() as i32;
            *parent = (entry as u32).min(top.into()) as u8;
        }
        is_in_range.then_some(())?;
        let old_root = if is_rooted { 0 } else { hang_from_leaf_0(object, &mut parents, top)? };
        let load = |start: usize| {
            u8x32::from_slice(simd, &parents[start..][..LANES]) - u8x32::splat(simd, n as u8)
        };
        let alive = ((1 << (n - 1)) - 1) << LANES | ((1 << n) - 1 - u64::from(!is_rooted));
        let mut tree = Self { parents: [load(0), load(n)], alive };
        // A parent that is a leaf has wrapped round.
        let [leaves, forks] = tree.parents;
        let last = u8x32::splat(simd, TOP);
        if (leaves.simd_gt(last).to_bitmask() | forks.simd_gt(last).to_bitmask() << LANES) & alive
            != 0
        {
            return None;
        }
        if let Some(lane) = old_root.checked_sub(n) {
            let fork = u8x32::splat(simd, lane as u8);
            match tree.children(fork).count_ones() {
                0 => return None,
                1 => tree.remove(fork).is_power_of_two().then_some(())?,
                _ => {}
            }
        }
        Some(tree)
    }

    /// `fork` has one lane's number in every lane.
    #[inline(always)]
    fn children(&self, fork: u8x32<S>) -> u64 {
        let [leaves, forks] = self.parents;
        (leaves.simd_eq(fork).to_bitmask() | forks.simd_eq(fork).to_bitmask() << LANES) & self.alive
    }

    /// Takes `fork` off, and gives its children to its parent. Returns them, but for the fork
    /// itself: a cycle shrinks as its leaves go, until a fork is its own parent.
    #[inline(always)]
    fn remove(&mut self, fork: u8x32<S>) -> u64 {
        self.alive &= !(1 << (LANES + usize::from(fork[0]) % LANES));
        let (children, above) = (self.children(fork), self.parents[1].swizzle_dyn(fork));
        for parents in &mut self.parents {
            *parents = parents.simd_eq(fork).select(above, *parents);
        }
        children
    }
}

/// Reverses the path from leaf 0 to the root, and returns that root.
#[inline(always)]
fn hang_from_leaf_0(object: &[i32], parents: &mut [u8; 2 * LANES], top: u8) -> Option<usize> {
    let Ok(mut vertex) = usize::try_from(object[0]) else {
        parents[object.iter().position(|&parent| parent == 0)?] = top;
        return Some(0);
    };
    let mut child = top;
    for _ in object {
        parents[vertex] = child;
        let Ok(above) = usize::try_from(object[vertex]) else { return Some(vertex) };
        (child, vertex) = (vertex as u8, above);
    }
    None
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::vector::forced::same_at_every_level;
    use crate::work::Work;

    fn plain_rank(size: Dimensions, object: &[i32]) -> Option<u128> {
        let (mut choices, mut scratch) =
            (vec![0; size.choice_count()], vec![0; size.scratch_len()]);
        let wide_fork = size.read(object, &mut choices, &mut scratch, Work::ALONE).ok()?;
        let digits = choices.iter().zip((1..).step_by(2));
        wide_fork
            .is_none()
            .then(|| digits.fold(0, |rank, (&digit, radix)| rank * radix + u128::from(digit)))
    }

    /// The same at every level, and never other than the plain method's.
    fn checked_rank(size: Dimensions, object: &[i32]) -> Option<u128> {
        let ranker = SmallRanker::new(size).unwrap();
        let rank = same_at_every_level(|| vectorized!(simd => ranker.rank_with(simd, object)));
        assert!(rank.is_none() || rank == plain_rank(size, object), "{object:?}");
        rank
    }

    #[test]
    fn no_array_of_three_or_four_leaves_gets_a_wrong_rank() {
        for (leaves, is_rooted) in [(2, true), (3, true), (3, false), (4, true), (4, false)] {
            let size = Dimensions { leaves, is_rooted };
            // With four leaves, only leaves 0 and 1 are tried as parents.
            let entries = Vec::from_iter(
                (-1..size.length() as i32).filter(|entry| leaves < 4 || ![2, 3].contains(entry)),
            );
            let mut ranked = 0;
            for index in 0..entries.len().pow(size.length() as u32) {
                let entry = |place| entries[index / entries.len().pow(place) % entries.len()];
                let object = Vec::from_iter((0..size.length() as u32).map(entry));
                ranked += usize::from(checked_rank(size, &object).is_some());
            }
            assert!(ranked > 0);
        }
    }

    #[test]
    fn usual_spellings_are_ranked_at_every_size_and_damaged_ones_never_wrongly() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for (leaves, round) in
            (3..=MAX_LEAVES).flat_map(|leaves| (0..24).map(move |round| (leaves, round)))
        {
            let size = Dimensions { leaves, is_rooted: round % 2 == 0 };
            // A rooted spelling serves an unrooted family too. The first rounds take the extreme ranks.
            let spelt = Dimensions { leaves, is_rooted: round % 4 < 3 };
            let choice =
                |earlier| [0, 2 * earlier, rng.random_range(0..=2 * earlier)][(round / 4).min(2)];
            let (choices, mut grown) = (
                Vec::from_iter((0..spelt.choice_count() as u32).map(choice)),
                vec![0; size.length()],
            );
            spelt.grow(&choices, &mut grown, Work::ALONE).unwrap();
            let mut labels = Vec::from_iter(0..size.length());
            labels[leaves..].shuffle(rng);
            let mut object = vec![-1; size.length()];
            for (&label, &parent) in labels.iter().zip(&grown) {
                object[label] = labels.get(parent as usize).map_or(-1, |&parent| parent as i32);
            }
            assert!(checked_rank(size, &object).is_some(), "{object:?}");
            for _ in 0..3 {
                object[rng.random_range(0..size.length())] =
                    rng.random_range(-2..=2 * leaves as i32);
                checked_rank(size, &object);
            }
        }
    }
}
