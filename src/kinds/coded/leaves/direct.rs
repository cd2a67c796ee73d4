//! Makes a `Ranker` of a kernel, which only goes straight between parent arrays and bytes.

use crate::error::Result;
use crate::kinds::Ranker;
use crate::kinds::coded::layout::{Layout, State, on_stack};
use crate::number::Number;
use crate::work::Work;

/// Beyond this the table of H outgrows the caches, and the plain method's is about as quick.
pub(super) const MAX_VERTICES: usize = 512;
/// A rank is below n^(n - 1).
pub(super) const MAX_RANK_SIZE: usize = MAX_VERTICES * MAX_VERTICES.ilog2() as usize / 8;

/// Ranks are big-endian. A call that gives `None` has changed no output.
pub(super) trait Kernel: Send + Sync {
    fn rank_size(&self) -> usize;
    /// Fills `rank`, which has at least the rank size, if `object` is a member.
    fn rank(&self, object: &[i32], rank: &mut [u8]) -> Option<()>;
    /// Writes `object`, if `rank` is below the count.
    fn unrank(&self, rank: &[u8], object: &mut [i32]) -> Option<()>;

    /// These two are those of `Ranker`.
    fn rank_rows(&self, _objects: &[i32], _ranks: &mut [u8], _size: usize) -> usize {
        0
    }
    fn unrank_rows(&self, _ranks: &[u8], _objects: &mut [i32], _size: usize) -> usize {
        0
    }
}

pub(super) struct Direct<K> {
    pub layout: Layout,
    pub kernel: K,
}

impl<K: Kernel> Direct<K> {
    #[inline(always)]
    fn with_bytes<T>(&self, job: impl FnOnce(&mut [u8]) -> T) -> T {
        // Whole limbs, so that each load takes what one store wrote.
        on_stack::<u8, 16, 64, MAX_RANK_SIZE, T>(self.kernel.rank_size().next_multiple_of(8), job)
    }

    #[inline(always)]
    fn rank_as_number(&self, object: &[i32]) -> Option<Result<Number>> {
        self.with_bytes(|rank| {
            self.kernel.rank(object, rank).map(|()| Number::try_from_be_bytes(rank))
        })
    }
}

impl<K: Kernel> Ranker for Direct<K> {
    // A state is passed only by a family's first call and by cursors, so it goes through an array.
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let State { mut map, zeros, .. } = self.layout.state(state);
        let object = &mut [0; MAX_VERTICES][..self.layout.coding.n()];
        self.layout.coding.write(&mut map, zeros, object, work)?;
        self.rank_as_number(object).expect("a state holds a member")
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let State { mut map, zeros, .. } = self.layout.state(state);
        let object = &mut [0; MAX_VERTICES][..self.layout.coding.n()];
        self.unrank_directly(rank, object).expect("the rank is below the count");
        self.layout.coding.read(object, &mut map, zeros, work)
    }

    fn rank_directly(&self, object: &[i32]) -> Option<Number> {
        self.rank_as_number(object)?.ok()
    }

    fn unrank_directly(&self, rank: &Number, object: &mut [i32]) -> Option<()> {
        self.with_bytes(|bytes| {
            rank.fill_be_bytes(bytes);
            self.kernel.unrank(bytes, object)
        })
    }

    fn rank_to_bytes(&self, _: &Number, object: &[i32], rank: &mut [u8]) -> Option<()> {
        if rank.len() < self.kernel.rank_size() { None } else { self.kernel.rank(object, rank) }
    }

    fn unrank_from_bytes(&self, _: &Number, rank: &[u8], object: &mut [i32]) -> Option<()> {
        self.kernel.unrank(rank, object)
    }

    fn rank_rows(&self, objects: &[i32], ranks: &mut [u8], size: usize) -> usize {
        self.kernel.rank_rows(objects, ranks, size)
    }

    fn unrank_rows(&self, ranks: &[u8], objects: &mut [i32], size: usize) -> usize {
        let (n, done) = (self.layout.coding.n(), self.kernel.unrank_rows(ranks, objects, size));
        let rest = ranks.chunks_exact(size.max(1)).zip(objects.chunks_exact_mut(n)).skip(done);
        done + rest.map_while(|(rank, object)| self.kernel.unrank(rank, object)).count()
    }
}
