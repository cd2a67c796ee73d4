//! Uniform random members.

use std::fmt;

use rand::rngs::ChaCha8Rng;
use rand::{Rng, SeedableRng};

use super::Family;
use crate::error::{ErrorKind, Result};
use crate::work::memory;

/// Draws members uniformly and independently, in expected linear time, with no table.
///
/// One seed and stream give the same objects on every platform, however the rows are batched,
/// within a release. Different streams are independent.
///
/// ```
/// let family = treerank::Family::trees_with_leaf_count(1000, 10)?;
/// let tree = family.sampler(7, 0)?.draw()?;
/// let degrees = treerank::tree::degrees(&tree)?;
/// assert_eq!(degrees.iter().filter(|&&degree| degree == 1).count(), 10);
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct Sampler {
    family: Family,
    rng: ChaCha8Rng,
    scratch: Vec<u32>,
}

impl Family {
    /// A sampler on one `stream` of the ChaCha8 generator with this `seed`.
    ///
    /// # Errors
    ///
    /// `EmptyFamily` if there is nothing to draw.
    pub fn sampler(&self, seed: u64, stream: u64) -> Result<Sampler> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream);
        Ok(Sampler { scratch: self.draw_scratch()?, family: self.without_tables(), rng })
    }

    /// Draws `rows` members, one after another, with the caller's own generator.
    ///
    /// # Errors
    ///
    /// `EmptyFamily`, or `InvalidArgument` unless `objects` holds exactly `rows` objects.
    ///
    /// ```
    /// use treerank::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    ///
    /// let family = treerank::Family::set_partitions(8, 4)?;
    /// let mut blocks = [0; 8];
    /// family.sample_with(&mut Xoshiro256PlusPlus::seed_from_u64(1), &mut blocks, 1)?;
    /// family.check(&blocks)?;
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn sample_with<R: Rng + ?Sized>(
        &self,
        mut rng: &mut R,
        objects: &mut [i32],
        rows: usize,
    ) -> Result<()> {
        self.draw_rows(&mut rng, &mut self.draw_scratch()?, objects, rows)
    }

    fn draw_scratch(&self) -> Result<Vec<u32>> {
        memory::filled(self.kind(ErrorKind::EmptyFamily)?.draw_scratch_len(), 0)
    }

    fn draw_rows(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        objects: &mut [i32],
        rows: usize,
    ) -> Result<()> {
        self.require_rows(objects.len(), rows)?;
        let (kind, length) = (self.kind(ErrorKind::EmptyFamily)?, self.length());
        let row_time = 20 * length;
        self.watched(rows as f64 * row_time as f64, |work| {
            // Objects of length 0 need no drawing.
            objects.chunks_mut(length.max(1)).try_for_each(|object| {
                kind.draw(rng, scratch, object);
                work.spend(row_time)
            })
        })
    }
}

impl Sampler {
    /// Draws `rows` members, one after another.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `objects` holds exactly `rows` objects. After `Cancelled` the sampler
    /// is where it was.
    pub fn fill(&mut self, objects: &mut [i32], rows: usize) -> Result<()> {
        let position = self.rng.get_word_pos();
        let drawn = self.family.draw_rows(&mut self.rng, &mut self.scratch, objects, rows);
        drawn.inspect_err(|_| self.rng.set_word_pos(position))
    }

    /// Draws one member.
    pub fn draw(&mut self) -> Result<Vec<i32>> {
        let mut object = memory::filled(self.family.length(), 0)?;
        self.fill(&mut object, 1)?;
        Ok(object)
    }

    pub(crate) fn family(&self) -> &Family {
        &self.family
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Sampler").field("family", &self.family).finish_non_exhaustive()
    }
}
