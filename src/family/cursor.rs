//! Listing a range of ranks, and cutting a family into ranges.

use std::fmt;
use std::ops::Range;

use super::{Family, zeros};
use crate::error::{Result, require};
use crate::kinds::{Members, Stepper};
use crate::number::{Number, RankRange};
use crate::work::{Work, memory, rates};

/// The nanoseconds of listing between looks at whether the call is cancelled.
const TIME_AT_ONCE: f64 = 400_000.0;

/// Lists a range of a family in order, by stepping from each member to the next.
///
/// As an [`Iterator`] it allocates each object; [`fill`](Self::fill) does not.
///
/// ```
/// use treerank::{Family, Number};
///
/// let family = Family::subsets(4, 2)?;
/// let mut cursor = family.cursor(..)?;
/// assert_eq!(cursor.next(), Some(vec![0, 1]));
/// // A later run can go on from the cursor's rank.
/// let rest: Vec<_> = family.cursor(cursor.rank()..Number::from(3u32))?.collect();
/// assert_eq!(rest, [[0, 2], [1, 2]]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone)]
pub struct Cursor {
    family: Family,
    /// The next member, unless the cursor has ended.
    state: Vec<u32>,
    first: Number,
    listed: u128,
    /// The members in the range. No program lists 2¹²⁸, so that stands for more, or unknown.
    total: u128,
}

impl Family {
    /// A cursor over the ranks in `range`. One that starts at 0 needs no table.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the range ends before it starts, and `RankOutOfRange` if it goes past
    /// the count.
    pub fn cursor(&self, range: impl RankRange) -> Result<Cursor> {
        let (first, end) = range.first_and_end()?;
        let total = self.range_size(&first, end)?;
        let mut cursor =
            Cursor { family: self.without_tables(), state: Vec::new(), first, listed: 0, total };
        let (Members::Some(kind), 1..) = (&self.shared.members, total) else { return Ok(cursor) };
        let Some(stepper) = kind.stepper() else {
            // Building the tables now leaves nothing for the iterator to fail at.
            self.unrank_through_state(&cursor.first, &mut memory::filled(self.length(), 0)?)?;
            cursor.total = self.range_size(&cursor.first, Some(self.count()?))?.min(total);
            return Ok(Cursor { family: self.clone(), ..cursor });
        };
        let is_first = cursor.first.is_zero();
        let unranking = if is_first { 0.0 } else { self.ranking_time(&**kind, 1) };
        cursor.state =
            self.watched(unranking + self.pass_time() + stepper.extra_time(), |work| {
                let member =
                    (!is_first).then(|| self.member(&**kind, &cursor.first, work)).transpose()?;
                let mut state = zeros(stepper.cursor_len(), work)?;
                stepper.start(member.as_deref(), &mut state, work).map(|()| state)
            })?;
        Ok(cursor)
    }

    /// Checks a range, and returns `Cursor::total` for it.
    fn range_size(&self, first: &Number, end: Option<Number>) -> Result<u128> {
        if let Some(end) = &end {
            let (first_text, end_text) = (|| first.brief(), || end.brief());
            require!(
                first <= end,
                InvalidArgument,
                "the range's end, {}, is before its first rank, {}",
                end_text(),
                first_text()
            );
        }
        let (name, highest) = end.as_ref().map_or(("first rank", first), |end| ("end", end));
        // Well below the count, the count itself is not needed.
        let mut count = None;
        if self.is_empty() || !highest.is_zero() && highest.bits() >= self.count_bits().0 {
            let count = count.insert(self.counted()?);
            if highest > count {
                let error = crate::error::error!(
                    RankOutOfRange,
                    "the range's {name}, {}, is past the count, {}",
                    highest.brief(),
                    count.brief()
                );
                return Err(self.shared.members.explain(error));
            }
        }
        let size = end.as_ref().or(count).map(|end| end.minus(first)).transpose()?;
        Ok(size.and_then(|size| size.to_u128()).unwrap_or(u128::MAX))
    }

    /// Part `index` of `shards` nearly equal ranges that cover the family:
    /// ⌊index · count / shards⌋ up to ⌊(index + 1) · count / shards⌋.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `index` is below `shards`.
    pub fn shard(&self, index: u64, shards: u64) -> Result<Range<Number>> {
        require!(shards > 0, InvalidArgument, "the number of shards is 0, but must be at least 1");
        require!(
            index < shards,
            InvalidArgument,
            "the shard index is {index}, out of the range 0 to {}",
            shards - 1
        );
        let count = self.counted()?;
        let edge = |index: u64| -> Result<Number> {
            let mut edge = count.try_clone()?;
            edge.multiply_add(index, 0)?;
            edge.divide_by_limb(shards);
            Ok(edge)
        };
        Ok(edge(index)?..edge(index + 1)?)
    }
}

impl Cursor {
    /// Writes up to `rows` members, one after another, and returns how many. Fewer than `rows` means
    /// that the range has ended.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `objects` holds exactly `rows` objects. After `Cancelled` the cursor
    /// is where it was.
    pub fn fill(&mut self, objects: &mut [i32], rows: usize) -> Result<usize> {
        self.family.require_rows(objects.len(), rows)?;
        let rows = (self.total - self.listed).min(rows as u128) as usize;
        let (Members::Some(kind), 1..) = (&self.family.shared.members, rows) else { return Ok(0) };
        let objects = &mut objects[..rows * self.family.length()];
        let ended = match kind.stepper() {
            Some(stepper) => self.family.step(stepper, &mut self.state, objects, rows)?,
            None => self.unrank_rows(objects, rows).map(|()| None)?,
        };
        self.listed += ended.unwrap_or(rows) as u128;
        if ended.is_some() {
            self.total = self.listed;
        }
        Ok(ended.unwrap_or(rows))
    }

    /// Lists a family that has no stepper.
    fn unrank_rows(&self, objects: &mut [i32], rows: usize) -> Result<()> {
        let (size, mut rank) = (self.family.rank_size()?, self.try_rank()?);
        let mut ranks = memory::filled(size.saturating_mul(rows), 0)?;
        for bytes in ranks.chunks_mut(size) {
            rank.fill_be_bytes(bytes);
            rank.try_add(&Number::ONE)?;
        }
        self.family.unrank_many(&ranks, objects, rows)
    }

    pub(crate) fn try_rank(&self) -> Result<Number> {
        Number::from(self.listed).plus(&self.first)
    }

    /// The rank of the next member, or the range's end once there is none.
    pub fn rank(&self) -> Number {
        &self.first + self.listed
    }

    pub(crate) fn family(&self) -> &Family {
        &self.family
    }
}

impl Family {
    /// `Stepper::list` with progress, which after a cancel leaves `state` as it was.
    fn step(
        &self,
        stepper: &dyn Stepper,
        state: &mut Vec<u32>,
        objects: &mut [i32],
        rows: usize,
    ) -> Result<Option<usize>> {
        let length = self.length();
        let row_time = (length + 5) as f64 * rates::STEP;
        let mut saved = None;
        let listed = self.watched(rows as f64 * (row_time + stepper.extra_time()), |work| {
            if work.can_be_cancelled() {
                saved = Some(copied(state, work)?);
            }
            let at_once = (TIME_AT_ONCE / row_time) as usize + 1;
            for first in (0..rows).step_by(at_once) {
                let some = at_once.min(rows - first);
                work.spend(some * row_time as usize)?;
                let objects = &mut objects[first * length..][..some * length];
                if let Some(last) = stepper.list(state, objects, some, work)? {
                    return Ok(Some(first + last));
                }
            }
            Ok(None)
        });
        if let (Err(_), Some(saved)) = (&listed, saved) {
            *state = saved;
        }
        listed
    }
}

fn copied(state: &[u32], work: Work<'_>) -> Result<Vec<u32>> {
    let mut copy = memory::with_capacity(state.len())?;
    work.in_pieces(state.len(), |piece| copy.extend_from_slice(&state[piece])).map(|()| copy)
}

impl Iterator for Cursor {
    type Item = Vec<i32>;

    fn next(&mut self) -> Option<Vec<i32>> {
        if self.listed == self.total {
            return None;
        }
        let (mut object, report) = (vec![0; self.family.length()], self.family.report.take());
        let rows =
            self.fill(&mut object, 1).expect("only a lack of memory stops unwatched listing");
        self.family.report = report;
        (rows == 1).then_some(object)
    }
}

impl std::iter::FusedIterator for Cursor {}

impl fmt::Debug for Cursor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rank = self.rank().brief();
        formatter
            .debug_struct("Cursor")
            .field("rank", &format_args!("{rank}"))
            .finish_non_exhaustive()
    }
}
