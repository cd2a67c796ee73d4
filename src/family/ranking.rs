//! Ranking and unranking one object, and building the tables for it.

use super::kinds::{Kind, Ranker};
use super::{Family, require_room};
use crate::error::{ErrorKind, Result, require};
use crate::number::Number;
use crate::work::{Cost, Work, memory};

impl Family {
    /// The position of `object` among the members, from 0.
    ///
    /// # Errors
    ///
    /// Those of [`check`](Self::check).
    pub fn rank(&self, object: &[i32]) -> Result<Number> {
        self.rank_within(object, usize::MAX)
    }

    /// Fills `rank` with the rank of `object`, big-endian, with zeros in front.
    ///
    /// # Errors
    ///
    /// Those of [`check`](Self::check), or `BufferTooSmall` for fewer bytes than the rank size.
    #[inline]
    pub fn rank_into(&self, object: &[i32], rank: &mut [u8]) -> Result<()> {
        match self.rank_directly(object, rank.len()) {
            Some(word) => Number::from(word).fill_be_bytes(rank),
            None => self.rank_through_state(object, rank.len())?.fill_be_bytes(rank),
        }
        Ok(())
    }

    /// The rank, provided that the rank size is at most `size`.
    #[inline(always)]
    pub(crate) fn rank_within(&self, object: &[i32], size: usize) -> Result<Number> {
        match self.rank_directly(object, size) {
            Some(word) => Ok(word.into()),
            None => self.rank_through_state(object, size),
        }
    }

    #[inline(always)]
    fn rank_directly(&self, object: &[i32], size: usize) -> Option<u128> {
        let (count, ranker) = self.ready()?;
        (object.len() == self.length() && count.byte_count() <= size)
            .then(|| ranker.rank_directly(object))?
    }

    fn rank_through_state(&self, object: &[i32], size: usize) -> Result<Number> {
        self.reading(
            object,
            #[inline(always)]
            |kind, state| {
                let accept = |count: &Number| require_room(count, size);
                self.with_ranker(kind, 1, accept, |ranker, work| ranker.rank(state, work))
            },
        )
    }

    /// The member at position `rank`.
    ///
    /// # Errors
    ///
    /// `RankOutOfRange` unless `rank` is below the count.
    pub fn unrank(&self, rank: impl Into<Number>) -> Result<Vec<i32>> {
        self.kind(ErrorKind::RankOutOfRange)?;
        let mut object = memory::filled(self.length(), 0)?;
        self.unrank_into(rank, &mut object)?;
        Ok(object)
    }

    /// [`unrank`](Self::unrank) into `object`, which a failure leaves as it was.
    ///
    /// ```
    /// let family = treerank::Family::subsets(9, 5)?;
    /// let mut members = [0; 5];
    /// family.unrank_into(71u32, &mut members)?;
    /// assert_eq!(members, [0, 1, 2, 6, 8]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    #[inline]
    pub fn unrank_into(&self, rank: impl Into<Number>, object: &mut [i32]) -> Result<()> {
        self.require_length(object.len())?;
        let rank = rank.into();
        let directly = self
            .ready()
            .filter(|(count, _)| rank < **count)
            .and_then(|(_, ranker)| ranker.unrank_directly(rank.to_u128()?, object));
        if directly.is_some() { Ok(()) } else { self.unrank_through_state(&rank, object) }
    }

    fn unrank_through_state(&self, rank: &Number, object: &mut [i32]) -> Result<()> {
        let kind = self.kind(ErrorKind::RankOutOfRange)?;
        self.shared.states.with(
            #[inline(always)]
            |state| {
                self.unrank_state(kind, rank, state)?;
                kind.write(state, object);
                Ok(())
            },
        )
    }

    #[inline(always)]
    pub(super) fn unrank_state(
        &self,
        kind: &dyn Kind,
        rank: &Number,
        state: &mut [u32],
    ) -> Result<()> {
        let accept = |count: &Number| require_below(rank, count);
        self.with_ranker(kind, 1, accept, |ranker, work| ranker.unrank(rank, state, work))
    }

    /// The count and the tables, if both are built.
    #[inline(always)]
    fn ready(&self) -> Option<(&Number, &dyn Ranker)> {
        Some((self.shared.count.get()?, &**self.tables.ranker.get()?))
    }

    /// Runs `job`, which ranks or unranks so many `calls`, if the count passes `accept`.
    #[inline(always)]
    pub(super) fn with_ranker<T>(
        &self,
        kind: &dyn Kind,
        calls: usize,
        accept: impl FnOnce(&Number) -> Result<()>,
        job: impl FnOnce(&dyn Ranker, Work<'_>) -> Result<T>,
    ) -> Result<T> {
        let Some((count, ranker)) = self.ready() else {
            return self.with_new_ranker(kind, calls, accept, job);
        };
        accept(count)?;
        let cost = self.cost(kind);
        memory::probe(cost.scratch as usize)?;
        self.watched(
            calls as f64 * cost.call,
            #[inline(always)]
            |work| job(ranker, work),
        )
    }

    #[cold]
    fn with_new_ranker<T>(
        &self,
        kind: &dyn Kind,
        calls: usize,
        accept: impl FnOnce(&Number) -> Result<()>,
        job: impl FnOnce(&dyn Ranker, Work<'_>) -> Result<T>,
    ) -> Result<T> {
        let (limit, mut cost) = (self.memory_limit as f64, *self.cost(kind));
        if self.shared.count.get().is_none() {
            cost = cost.after(kind.count_cost(limit));
        }
        cost.admit("ranking in this family", self.memory_limit)?;
        self.watched(cost.setup + calls as f64 * cost.call, |work| {
            let count = self.count_with(kind, work)?;
            accept(count)?;
            let ranker = self.tables.ranker.get_or_build(work, || {
                memory::probe(cost.memory() as usize)?;
                kind.ranker(count, limit, work)
            })?;
            job(&**ranker, work)
        })
    }

    #[inline(always)]
    pub(super) fn cost(&self, kind: &dyn Kind) -> &Cost {
        self.tables.cost.get_or_init(|| kind.cost(self.memory_limit as f64))
    }
}

#[inline(always)]
pub(super) fn require_below(rank: &Number, count: &Number) -> Result<()> {
    require!(
        rank < count,
        RankOutOfRange,
        "the rank, {}, is not below the count, {}",
        rank.brief(),
        count.brief()
    );
    Ok(())
}
