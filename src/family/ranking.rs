//! Ranking and unranking one object, and building the tables for it.

use super::{Family, require_room};
use crate::error::{ErrorKind, Result, require};
use crate::kinds::{Kind, Ranker};
use crate::number::Number;
use crate::work::{Cost, Work, memory};

/// Reading or writing an object this long can take tens of milliseconds, so it too must heed a cancel.
const LONG_OBJECT: usize = 1 << 20;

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
        if let Some((count, ranker)) = self.ready()
            && object.len() == self.length()
            && ranker.rank_to_bytes(count, object, rank).is_some()
        {
            return Ok(());
        }
        self.rank_into_through_state(object, rank)
    }

    #[inline(never)]
    fn rank_into_through_state(&self, object: &[i32], rank: &mut [u8]) -> Result<()> {
        self.rank_through_state(object, rank.len()).map(|found| found.fill_be_bytes(rank))
    }

    /// The rank, provided that the rank size is at most `size`.
    #[inline(always)]
    pub(crate) fn rank_within(&self, object: &[i32], size: usize) -> Result<Number> {
        match self.rank_directly(object, size) {
            Some(rank) => Ok(rank),
            None => self.rank_through_state(object, size),
        }
    }

    #[inline(always)]
    fn rank_directly(&self, object: &[i32], size: usize) -> Option<Number> {
        let (count, ranker) = self.ready()?;
        (object.len() == self.length() && count.byte_count() <= size)
            .then(|| ranker.rank_directly(object))?
    }

    fn rank_through_state(&self, object: &[i32], size: usize) -> Result<Number> {
        let kind = self.kind_of(object)?;
        self.watched(
            self.ranking_time(kind, 1),
            #[inline(always)]
            |work| {
                self.with_state(
                    kind,
                    work,
                    #[inline(always)]
                    |state| {
                        kind.read(object, state, work)?;
                        self.ranker(kind, |count| require_room(count, size), work)?
                            .rank(state, work)
                    },
                )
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
            .and_then(|(_, ranker)| ranker.unrank_directly(&rank, object));
        if directly.is_some() { Ok(()) } else { self.unrank_through_state(&rank, object) }
    }

    /// `unrank_into` for a big-endian `rank`.
    #[inline(always)]
    pub(crate) fn unrank_from_bytes(&self, rank: &[u8], object: &mut [i32]) -> Result<()> {
        if let Some((count, ranker)) = self.ready()
            && object.len() == self.length()
            && ranker.unrank_from_bytes(count, rank, object).is_some()
        {
            return Ok(());
        }
        self.unrank_from_number_in(rank, object)
    }

    #[inline(never)]
    fn unrank_from_number_in(&self, bytes: &[u8], object: &mut [i32]) -> Result<()> {
        self.unrank_into(Number::try_from_be_bytes(bytes)?, object)
    }

    pub(super) fn unrank_through_state(&self, rank: &Number, object: &mut [i32]) -> Result<()> {
        let kind = self.kind(ErrorKind::RankOutOfRange)?;
        // The last report can cancel the call too, so it comes before the object is touched.
        if self.report.is_some() && self.length() >= LONG_OBJECT {
            let member =
                self.watched(self.ranking_time(kind, 1), |work| self.member(kind, rank, work))?;
            object.copy_from_slice(&member);
            return Ok(());
        }
        self.shared.states.with(
            #[inline(always)]
            |state| {
                self.watched(
                    self.ranking_time(kind, 1),
                    #[inline(always)]
                    |work| {
                        self.ranker(kind, |count| require_below(rank, count), work)?
                            .unrank(rank, state, work)
                    },
                )?;
                kind.write(state, object, Work::unwatched(self.threads))
            },
        )
    }

    /// Unranks into a new array, as part of longer `work`.
    pub(super) fn member(
        &self,
        kind: &dyn Kind,
        rank: &Number,
        work: Work<'_>,
    ) -> Result<Vec<i32>> {
        let ranker = self.ranker(kind, |count| require_below(rank, count), work)?;
        let mut member = memory::filled(self.length(), 0)?;
        self.with_state(kind, work, |state| {
            ranker.unrank(rank, state, work)?;
            kind.write(state, &mut member, work)
        })?;
        Ok(member)
    }

    /// The count and the tables, if both are built.
    #[inline(always)]
    fn ready(&self) -> Option<(&Number, &dyn Ranker)> {
        Some((self.shared.count.get()?, &**self.tables.ranker.get()?))
    }

    /// The tables, if the count passes `accept`.
    #[inline(always)]
    pub(super) fn ranker(
        &self,
        kind: &dyn Kind,
        accept: impl FnOnce(&Number) -> Result<()>,
        work: Work<'_>,
    ) -> Result<&dyn Ranker> {
        if let Some((count, ranker)) = self.ready() {
            return accept(count).map(|()| ranker);
        }
        self.first_cost(kind).admit("ranking in this family", self.memory_limit)?;
        let count = self.count_with(kind, work)?;
        accept(count)?;
        let build = || kind.ranker(count, self.memory_limit as f64, work);
        Ok(&**self.tables.ranker.get_or_build(work, build)?)
    }

    /// The nanoseconds that so many `calls` take, with the tables if those are still to be built.
    /// Work that nobody watches needs no estimate.
    #[inline(always)]
    pub(super) fn ranking_time(&self, kind: &dyn Kind, calls: usize) -> f64 {
        if self.report.is_none() {
            return 0.0;
        }
        let is_ready = self.ready().is_some();
        let cost =
            if is_ready { Cost { setup: 0.0, ..*self.cost(kind) } } else { self.first_cost(kind) };
        if !is_ready && !cost.fits(self.memory_limit as f64) {
            // The refusal comes before any report, unless the check of the object may need a cancel.
            return if self.length() >= LONG_OBJECT { self.pass_time() } else { 0.0 };
        }
        cost.setup + calls as f64 * (cost.call + self.pass_time())
    }

    /// The cost of the first rank, with the count's if that is still to be made.
    #[cold]
    fn first_cost(&self, kind: &dyn Kind) -> Cost {
        match self.shared.count.get() {
            Some(_) => *self.cost(kind),
            None => self.cost(kind).after(kind.count_cost(self.memory_limit as f64)),
        }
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
