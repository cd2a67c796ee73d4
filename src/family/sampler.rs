//! Uniform random members.

use std::fmt;

use rand::rngs::ChaCha8Rng;
use rand::{Rng, SeedableRng};

use super::{Family, zeros};
use crate::error::{ErrorKind, Result};
use crate::kinds::Drawer;
use crate::number::Number;
use crate::work::{memory, rates};

/// Draws members uniformly and independently, mostly in expected linear time and with no table. A
/// spanning tree takes as long as a random walk needs to meet the tree. Unlabelled families unrank
/// a uniform rank, except for trees of 400 vertices or more with no condition.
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
        let needs_tables = self.kind(ErrorKind::EmptyFamily)?.drawer().is_none();
        let family = if needs_tables { self.clone() } else { self.without_tables() };
        Ok(Sampler { scratch: self.draw_scratch()?, family, rng })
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
        let length = self.kind(ErrorKind::EmptyFamily)?.drawer().map_or(0, Drawer::scratch_len);
        self.watched(length as f64 * 4.0 * rates::FRESH_BYTE, |work| zeros(length, work))
    }

    fn draw_rows(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        objects: &mut [i32],
        rows: usize,
    ) -> Result<()> {
        self.require_rows(objects.len(), rows)?;
        let Some(drawer) = self.kind(ErrorKind::EmptyFamily)?.drawer() else {
            return self.unrank_at_random(rng, objects, rows);
        };
        self.watched(rows as f64 * (self.pass_time() + drawer.extra_time()), |work| {
            // Objects of length 0 need no drawing.
            objects.chunks_mut(self.length().max(1)).try_for_each(|object| {
                drawer.draw(rng, scratch, object, work)?;
                work.spend(self.pass_time() as usize)
            })
        })
    }

    /// Draws from a family that has no drawer.
    fn unrank_at_random(&self, rng: &mut dyn Rng, objects: &mut [i32], rows: usize) -> Result<()> {
        let kind = self.kind(ErrorKind::EmptyFamily)?;
        self.watched(self.ranking_time(kind, rows), |work| {
            let ranker =
                self.ranker(kind, |_| Ok(()), work).map_err(|error| match error.kind() {
                    ErrorKind::TooLarge => error.with_hint("this family draws by unranking"),
                    _ => error,
                })?;
            let count = self.counted()?;
            self.with_state(kind, work, |state| {
                objects.chunks_mut(self.length().max(1)).try_for_each(|object| {
                    ranker.unrank(&uniform_below(count, rng)?, state, work)?;
                    kind.write(state, object, work)?;
                    work.spend(self.pass_time() as usize)
                })
            })
        })
    }
}

/// A count that fits 128 bits needs no allocation.
fn uniform_below(count: &Number, rng: &mut dyn Rng) -> Result<Number> {
    let length = count.limb_count();
    let (mut short, mut long) = ([0; 2], memory::filled(if length > 2 { length } else { 0 }, 0)?);
    let limbs = short.get_mut(..length).unwrap_or(&mut long);
    // With no more bits than the count, at least every other try is below it.
    loop {
        limbs.fill_with(|| rng.next_u64());
        limbs[length - 1] >>= 64 * length as u64 - count.bits();
        let rank = Number::try_from_limbs(limbs)?;
        if rank < *count {
            return Ok(rank);
        }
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
