//! Listing a range of ranks, and cutting a family into ranges.

use std::fmt;
use std::ops::{Bound, Range, RangeBounds};

use super::Family;
use super::kinds::Members;
use crate::error::{Result, require};
use crate::number::Number;
use crate::work::memory;

/// The nanoseconds of listing between looks at whether the call is cancelled.
const TIME_AT_ONCE: usize = 100_000;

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
    pub fn cursor(&self, range: impl RangeBounds<Number>) -> Result<Cursor> {
        let first = match range.start_bound() {
            Bound::Included(first) => first.clone(),
            Bound::Excluded(before) => before + 1u32,
            Bound::Unbounded => Number::ZERO,
        };
        let end = match range.end_bound() {
            Bound::Included(last) => Some(last + 1u32),
            Bound::Excluded(end) => Some(end.clone()),
            Bound::Unbounded => None,
        };
        let total = self.range_size(&first, end)?;
        let mut state = Vec::new();
        if let (Members::Some(kind), 1..) = (&self.shared.members, total) {
            state = memory::filled(kind.state_len(), 0)?;
            if first.is_zero() {
                kind.first(&mut state);
            } else {
                self.unrank_state(&**kind, &first, &mut state)?;
            }
            kind.prepare_to_step(&mut state);
        }
        Ok(Cursor { family: self.without_tables(), state, first, listed: 0, total })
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
        let size = end.as_ref().or(count).and_then(|end| (end - first).to_u128());
        Ok(size.unwrap_or(u128::MAX))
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
        Ok(count * index / shards..count * (index + 1) / shards)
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
        let Members::Some(kind) = &self.family.shared.members else { return Ok(0) };
        let rows = (self.total - self.listed).min(rows as u128) as usize;
        let length = self.family.length();
        let mut saved = None;
        let listed = self.family.watched(rows as f64 * row_time(length) as f64, |work| {
            if work.can_be_cancelled() {
                saved = Some(memory::collected(self.state.iter().copied())?);
            }
            let at_once = TIME_AT_ONCE / row_time(length) + 1;
            for first in (0..rows).step_by(at_once) {
                let some = at_once.min(rows - first);
                work.spend(some * row_time(length))?;
                let objects = &mut objects[first * length..][..some * length];
                if let Some(last) = kind.list(&mut self.state, objects, some) {
                    return Ok((first + last, false));
                }
            }
            Ok((rows, true))
        });
        if let (Err(_), Some(saved)) = (&listed, saved) {
            self.state = saved;
        }
        listed.map(|(rows, has_more)| self.moved(rows, has_more))
    }

    fn moved(&mut self, rows: usize, has_more: bool) -> usize {
        self.listed += rows as u128;
        if !has_more {
            self.total = self.listed;
        }
        rows
    }

    /// The rank of the next member, or the range's end once there is none.
    pub fn rank(&self) -> Number {
        &self.first + self.listed
    }

    pub(crate) fn family(&self) -> &Family {
        &self.family
    }
}

/// The nanoseconds that listing one object takes.
fn row_time(length: usize) -> usize {
    10 + 4 * length
}

impl Iterator for Cursor {
    type Item = Vec<i32>;

    fn next(&mut self) -> Option<Vec<i32>> {
        let Members::Some(kind) = &self.family.shared.members else { return None };
        if self.listed == self.total {
            return None;
        }
        let mut object = vec![0; self.family.length()];
        let has_more = kind.list(&mut self.state, &mut object, 1).is_none();
        self.moved(1, has_more);
        Some(object)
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
