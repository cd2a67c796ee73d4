//! The bijection Θ between codes and trees, of Ö. Eğecioğlu and J. B. Remmel, as Remmel and
//! Williamson describe it in their section 2.
//!
//! A code is a function f on the vertices 1 to n - 2. Θ cuts each cycle of f after its largest
//! vertex and strings the pieces, by decreasing maximum, into the path from n - 1 to 0.

use super::map::CACHED;
use super::{Map, require_sequence, small, walk, with_map};
use crate::error::Result;
use crate::vector::{Simd, vectorized};
use crate::work::{Work, memory};

/// The tree on `n` vertices whose code is `code`, which has n - 2 entries, or none if n is 1.
pub fn theta(n: usize, code: &[i32]) -> Result<Vec<i32>> {
    require_sequence("code", n, code)?;
    let (mut entries, mut parents) = (memory::filled(Map::state_len(n), 0)?, memory::filled(n, 0)?);
    let mut map = Map::new(n, &mut entries);
    map.code().iter_mut().zip(code).for_each(|(image, &vertex)| *image = vertex as u32);
    vectorized!(simd => map.write_tree(simd, &mut parents, Work::ALONE))?;
    Ok(parents)
}

/// The code of a tree. A vertex of degree d occurs in it d - 1 times.
pub fn theta_inverse(parents: &[i32]) -> Result<Vec<i32>> {
    with_map(parents, |mut map| {
        map.cut_path_into_cycles(Work::ALONE)?;
        memory::collected(map.code().iter().map(|&vertex| vertex as i32))
    })
}

impl Map<'_> {
    /// Turns a tree rooted at 0 into its code.
    #[inline(always)]
    pub(super) fn cut_path_into_cycles(&mut self, work: Work<'_>) -> Result<()> {
        let (images, path) = self.entries.split_at_mut(self.n);
        let (mut vertex, mut length) = (images[self.n - 1], 0);
        walk(
            work,
            #[inline(always)]
            || {
                vertex != 0 && {
                    path[length] = vertex;
                    (vertex, length) = (images[vertex as usize], length + 1);
                    true
                }
            },
        )?;
        // Going back from 0, each new maximum ends a cycle, which starts just before the next.
        let mut maximum = 0;
        for &vertex in path[..length].iter().rev() {
            maximum = maximum.max(vertex);
            images[maximum as usize] = vertex;
        }
        Ok(())
    }

    /// Writes the tree of this code. If `parents` is one entry short, the tree is a
    /// hung forest and it gets the forest. A failure leaves it as it was.
    #[inline(always)]
    pub(super) fn write_tree(
        &mut self,
        simd: impl Simd,
        parents: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let (lift, mut tail) = (self.n - parents.len(), self.n - 1);
        let maxima = self.cycle_maxima(simd, work)?;
        let images = &self.entries[..self.n];
        let lowered = |image: u32| image as i32 - lift as i32;
        parents
            .iter_mut()
            .zip(&images[lift..])
            .for_each(|(parent, &image)| *parent = lowered(image));
        // Vertex 0 is a cycle of its own, the last, and so ends the path.
        for &maximum in &self.entries[maxima] {
            parents[tail - lift] = lowered(images[maximum as usize]);
            tail = maximum as usize;
        }
        if lift == 0 {
            parents[0] = -1;
        }
        Ok(())
    }

    /// Lists the largest vertex of each cycle of this code, in decreasing order and ending with 0.
    /// Returns where they are among the entries.
    #[inline(always)]
    pub(super) fn cycle_maxima(
        &mut self,
        simd: impl Simd,
        work: Work<'_>,
    ) -> Result<std::ops::Range<usize>> {
        let n = self.n;
        (self.entries[0], self.entries[n - 1]) = (0, 0);
        let found = match small::cycle_maxima(simd, n, self.entries) {
            Some(found) => found,
            None if n <= CACHED => self.list_cycle_maxima(),
            None => self.cycle_maxima_by_peeling(work)?,
        };
        Ok(2 * n..2 * n + found)
    }

    fn cycle_maxima_by_peeling(&mut self, work: Work<'_>) -> Result<usize> {
        self.peel(work)?;
        let (images, scratch) = self.entries.split_at_mut(self.n);
        let (on_cycle, maxima) = scratch.split_at_mut(self.n);
        let (mut end, mut found) = (self.n, 0);
        while let Some(maximum) = on_cycle[..end].iter().rposition(|&mark| mark != 0) {
            (maxima[found], found, end) = (maximum as u32, found + 1, maximum);
            let mut vertex = maximum;
            walk(work, || {
                let was_marked = std::mem::take(&mut on_cycle[vertex]) != 0;
                vertex = images[vertex] as usize;
                was_marked
            })?;
        }
        Ok(found)
    }
}
