//! A function from vertices to vertices: the form in which a tree and its code meet.

use std::iter::successors;

use super::{small, turn_toward};
use crate::error::Result;
use crate::vector::Simd;
use crate::work::Work;
use crate::work::memory::carve;

/// Up to this many vertices a map stays in the cache, so that walking along it is quick.
pub(super) const CACHED: usize = 4096;

/// The images of n vertices, followed by scratch. Vertex 0 maps to itself.
pub(crate) struct Map<'a> {
    pub(super) n: usize,
    pub(super) entries: &'a mut [u32],
}

impl<'a> Map<'a> {
    /// The entries that a map on `n` vertices takes.
    #[inline(always)]
    pub const fn state_len(n: usize) -> usize {
        3 * n + small::PADDING
    }

    #[inline(always)]
    pub fn new(n: usize, entries: &'a mut [u32]) -> Self {
        Self { n, entries: &mut entries[..Self::state_len(n)] }
    }

    /// The images of vertices 1 to n - 2.
    #[inline(always)]
    pub fn code(&mut self) -> &mut [u32] {
        &mut self.entries[1..self.n.max(2) - 1]
    }

    /// Whether `parents` is a tree. If so, becomes that tree rooted at 0.
    #[inline(always)]
    pub(super) fn try_read_tree(
        &mut self,
        simd: impl Simd,
        parents: &[i32],
        work: Work<'_>,
    ) -> Result<bool> {
        let Some(root) = parents.iter().position(|&parent| parent < 0) else { return Ok(false) };
        let (n, mut out_of_range) = (self.n as u32, 0);
        for (image, &parent) in self.entries.iter_mut().zip(parents) {
            *image = parent as u32;
            out_of_range += u32::from(parent as u32 >= n);
        }
        self.entries[root] = root as u32;
        let is_tree = out_of_range == 1 && self.all_reach(simd, root, work)?;
        if is_tree && root != 0 {
            self.entries[root] = u32::MAX;
            turn_toward(&mut self.entries[..self.n], 0, work)?;
            self.entries[0] = 0;
        }
        Ok(is_tree)
    }

    /// The number of roots, if `parents` is a forest. Then becomes that forest, hung from vertex 0.
    #[inline(always)]
    pub(super) fn try_read_forest(
        &mut self,
        simd: impl Simd,
        parents: &[i32],
        work: Work<'_>,
    ) -> Result<Option<usize>> {
        let (mut roots, mut largest) = (0u32, 0);
        self.entries[0] = 0;
        for (image, &parent) in self.entries[1..].iter_mut().zip(parents) {
            *image = (parent.max(-1) as u32).wrapping_add(1);
            (roots, largest) = (roots + u32::from(parent < 0), largest.max(*image));
        }
        Ok(((largest as usize) < self.n && self.all_reach(simd, 0, work)?)
            .then_some(roots as usize))
    }

    /// Whether every vertex leads to `root`, which maps to itself.
    #[inline(always)]
    fn all_reach(&mut self, simd: impl Simd, root: usize, work: Work<'_>) -> Result<bool> {
        Ok(match small::all_reach(simd, self.n, self.entries, root) {
            Some(all_reach) => all_reach,
            None if self.n <= CACHED => self.list_cycle_maxima() == 1,
            None => self.peel(work)? == self.n - 1,
        })
    }

    /// Lists the largest vertex of each cycle from entry 2n on, in decreasing order. Returns how many.
    ///
    /// The plain method walks from every vertex until it meets an earlier walk, or its own and so a
    /// new cycle. The end of each walk is mispredicted, so these start `LEAP`² steps on, where
    /// nearly all of them have merged.
    pub(super) fn list_cycle_maxima(&mut self) -> usize {
        const LEAP: usize = 3;
        let n = self.n;
        let [images, walks, leaps] = carve(self.entries, [n; 3]);
        let leap = |map: &[u32], start: u32| (1..LEAP).fold(start, |at, _| map[at as usize]);
        leaps.iter_mut().zip(&*images).for_each(|(end, &image)| *end = leap(images, image));
        walks.fill(0);
        // The entry of each maximum in `walks` links it to the one before.
        let (mut found, mut latest) = (0, 0);
        // In a shallow tree they have all merged after one leap.
        let starts = if leaps[1..] == leaps[..n - 1] { 1 } else { n };
        for (walk, &start) in (1..).zip(&leaps[..starts]) {
            let mut vertex = leap(leaps, start) as usize;
            if walks[vertex] != 0 {
                continue;
            }
            while walks[vertex] == 0 {
                (walks[vertex], vertex) = (walk, images[vertex] as usize);
            }
            if walks[vertex] == walk {
                let next = |&at: &usize| Some(images[at] as usize).filter(|&next| next != vertex);
                let maximum = successors(Some(vertex), next).fold(0, usize::max);
                (walks[maximum], latest, found) = (!latest, maximum as u32, found + 1);
            }
        }
        for maximum in &mut leaps[..found] {
            (*maximum, latest) = (latest, !walks[latest as usize]);
        }
        leaps[..found].sort_unstable_by(|a, b| b.cmp(a));
        found
    }

    /// Removes vertices that nothing maps to until only cycles remain. Returns how many went, and
    /// leaves in the scratch a mark for each vertex, which is not 0 on a cycle.
    ///
    /// It goes breadth first, so that no branch depends on the tree and cache misses overlap.
    pub(super) fn peel(&mut self, work: Work<'_>) -> Result<usize> {
        let (images, scratch) = self.entries.split_at_mut(self.n);
        let (incoming, queue) = scratch.split_at_mut(self.n);
        work.in_pieces(self.n, |piece| incoming[piece].fill(0))?;
        work.in_pieces(self.n, |piece| {
            images[piece].iter().for_each(|&image| incoming[image as usize] += 1)
        })?;
        let mut end = 0;
        work.in_pieces(self.n, |piece| {
            for (vertex, &count) in (piece.start as u32..).zip(&incoming[piece]) {
                queue[end] = vertex;
                end += usize::from(count == 0);
            }
        })?;
        work.in_pieces(self.n, |piece| {
            let mut next = piece.start;
            while next < end.min(piece.end) {
                let image = images[queue[next] as usize];
                incoming[image as usize] -= 1;
                queue[end] = image;
                end += usize::from(incoming[image as usize] == 0);
                next += 1;
            }
        })?;
        Ok(end)
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::vector::forced::same_at_every_level;
    use crate::vector::vectorized;

    /// Maps in which 0 is fixed and the last vertex goes to 0: at random, as short and long cycles,
    /// as the deepest tree, as a random tree and as a star.
    fn maps(n: u32, rng: &mut ChaCha8Rng) -> Vec<Vec<u32>> {
        let mut order = Vec::from_iter(1..n - 1);
        order.shuffle(rng);
        let along = |next: &mut dyn FnMut(usize) -> u32| {
            let mut images = vec![0; n as usize];
            (0..order.len()).for_each(|at| images[order[at] as usize] = next(at));
            images
        };
        let or_root = |at: usize| order.get(at).copied().unwrap_or(0);
        vec![
            along(&mut |_| rng.random_range(0..n)),
            along(&mut |at| order[at]),
            along(&mut |at| at as u32 + 1),
            along(&mut |at| order[(at + 1) % order.len()]),
            along(&mut |at| or_root(at + 1)),
            along(&mut |at| or_root(at + rng.random_range(1..9))),
            along(&mut |_| 0),
        ]
    }

    #[test]
    fn every_size_finds_the_cycles_that_a_walk_from_each_vertex_finds() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for n in [2, 3, 16, 17, 33, 64, 65, 129, 192, 193, 224, 255, 256, 257, CACHED, CACHED + 1] {
            for images in maps(n as u32, rng) {
                let is_maximum = |&start: &u32| {
                    let ahead = successors(Some(start), |&at| Some(images[at as usize]));
                    ahead.skip(1).take(n).find(|&at| at >= start) == Some(start)
                };
                let maxima = Vec::from_iter((0..n as u32).rev().filter(is_maximum));
                let found = same_at_every_level(|| {
                    let mut entries = images.clone();
                    entries.resize(Map::state_len(n), 77);
                    let mut map = Map::new(n, &mut entries);
                    let is_tree = vectorized!(simd => map.all_reach(simd, 0, Work::ALONE));
                    let listed = vectorized!(simd => map.cycle_maxima(simd, Work::ALONE));
                    (is_tree.unwrap(), entries[listed.unwrap()].to_vec())
                });
                assert!(found == (maxima.len() == 1, maxima), "{images:?}");
            }
        }
    }
}
