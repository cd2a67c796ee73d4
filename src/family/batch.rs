//! Many ranks at once, on the family's threads.

use std::ops::Range;

use super::ranking::require_below;
use super::{Family, require_room};
use crate::error::{ErrorKind, Result, require};
use crate::kinds::Kind;
use crate::number::{Number, limbs};
use crate::work::{Work, rates, threads};

/// The nanoseconds of work that a thread takes at a time.
const TASK_TIME: f64 = 200_000.0;
/// The nanoseconds that even the smallest row takes.
const ROW_TIME: f64 = 25.0 * rates::STEP;
/// The rows that a ranker is offered at a time: at most a few milliseconds of work, so that
/// a cancel need not wait.
const STRETCH: usize = 256;

impl Family {
    /// Ranks `rows` objects that lie one after another. Each rank fills an equal share of `ranks`,
    /// big-endian.
    ///
    /// # Errors
    ///
    /// Those of [`rank_into`](Self::rank_into), for the first bad row, which
    /// [`Error::rows_done`](crate::Error::rows_done) gives. The ranks before it are valid.
    ///
    /// ```
    /// let family = treerank::Family::permutations(3)?;
    /// let (mut ranks, mut objects) = ([0; 2], [0; 6]);
    /// family.rank_many(&[2, 1, 0, 0, 2, 1], &mut ranks, 2)?;
    /// assert_eq!(ranks, [5, 1]);
    /// let error = family.unrank_many(&[1, 6], &mut objects, 2).unwrap_err();
    /// assert_eq!((error.rows_done(), &objects[..3]), (1, &[0, 2, 1][..]));
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn rank_many(&self, objects: &[i32], ranks: &mut [u8], rows: usize) -> Result<()> {
        self.require_rows(objects.len(), rows)?;
        let Some(size) = row_size(ranks.len(), rows)? else { return Ok(()) };
        let object = |row: usize| &objects[row * self.length()..][..self.length()];
        let kind = self.kind_of(object(0)).map_err(|error| error.in_row(0))?;
        self.watched(self.ranking_time(kind, rows), |work| {
            // A bad first row should not wait for the tables.
            let first = self.with_state(kind, work, |state| kind.read(object(0), state, work));
            first.map_err(|error| error.in_row(0))?;
            let ranker = self.ranker(kind, |count| require_room(count, size), work)?;
            let count = self.counted()?;
            let several = |rows: Range<usize>, ranks: &mut [u8]| {
                let objects = &objects[rows.start * self.length()..rows.end * self.length()];
                ranker.rank_rows(objects, ranks, size)
            };
            self.each_row(kind, ranks, rows, work, several, |row, rank, state, work| {
                if ranker.rank_to_bytes(count, object(row), rank).is_none() {
                    kind.read(object(row), state, work)?;
                    ranker.rank(state, work)?.fill_be_bytes(rank);
                }
                Ok(())
            })
        })
    }

    /// The inverse of [`rank_many`](Self::rank_many). The ranks may have any one size.
    ///
    /// # Errors
    ///
    /// Those of [`unrank`](Self::unrank), for the first bad row. The objects before it are valid.
    pub fn unrank_many(&self, ranks: &[u8], objects: &mut [i32], rows: usize) -> Result<()> {
        self.require_rows(objects.len(), rows)?;
        let Some(size) = row_size(ranks.len(), rows)? else { return Ok(()) };
        let kind = self.kind(ErrorKind::RankOutOfRange).map_err(|error| error.in_row(0))?;
        let bytes = |row: usize| &ranks[row * size..][..size];
        let accept = |count: &Number| {
            Number::try_from_be_bytes(bytes(0))
                .and_then(|rank| require_below(&rank, count))
                .map_err(|error| error.in_row(0))
        };
        self.watched(self.ranking_time(kind, rows), |work| {
            let (ranker, count) = (self.ranker(kind, accept, work)?, self.counted()?);
            let several = |rows: Range<usize>, objects: &mut [i32]| {
                ranker.unrank_rows(&ranks[rows.start * size..rows.end * size], objects, size)
            };
            self.each_row(kind, objects, rows, work, several, |row, object, state, work| {
                // Two variables, since moving a short rank out of a `Result` stalls on its stores.
                let (short, long);
                let rank = if size <= size_of::<u128>() {
                    short = Number::from(limbs::wide_from_be_bytes(bytes(row)));
                    &short
                } else {
                    long = Number::try_from_be_bytes(bytes(row))?;
                    &long
                };
                require_below(rank, count)?;
                if ranker.unrank_directly(rank, object).is_none() {
                    ranker.unrank(rank, state, work)?;
                    kind.write(state, object, work)?;
                }
                Ok(())
            })
        })
    }

    /// Offers stretches of rows and their share of `output` to `several`, which returns how many it
    /// did. Runs `job` on each of the others.
    fn each_row<T: Send>(
        &self,
        kind: &dyn Kind,
        output: &mut [T],
        rows: usize,
        work: Work<'_>,
        several: impl Fn(Range<usize>, &mut [T]) -> usize + Sync,
        job: impl Fn(usize, &mut [T], &mut [u32], Work<'_>) -> Result<()> + Sync,
    ) -> Result<()> {
        let (cost, width) = (self.cost(kind), output.len() / rows);
        let row_time = (ROW_TIME + self.pass_time() / 2.0) as usize;
        let run_stretch = |rows: Range<usize>, output: &mut [T], state: &mut [u32], work: Work| {
            let done = several(rows.clone(), output);
            work.spend(done * row_time).map_err(|error| error.in_row(rows.start))?;
            (done..rows.len()).try_for_each(|index| {
                let (row, output) = (rows.start + index, &mut output[index * width..][..width]);
                let result = work.spend(row_time).and_then(|()| job(row, output, state, work));
                result.map_err(|error| error.in_row(row))
            })
        };
        let run = |(rows, output): (Range<usize>, &mut [T]), work: Work<'_>| {
            let done = self.with_state(kind, work, |state| {
                Ok(split_rows(rows.clone(), output, width, STRETCH)
                    .try_for_each(|(rows, output)| run_stretch(rows, output, state, work)))
            });
            done.unwrap_or_else(|refused| Err(refused.in_row(rows.start)))
        };
        // Each thread needs its own scratch. Where only one has room, the threads go to each row.
        let room = (self.memory_limit as f64 - cost.tables) / cost.scratch.max(1.0);
        let mut across_rows = work;
        across_rows.threads = work.threads.min(room as usize);
        if across_rows.threads <= 1 {
            return run((0..rows, output), work);
        }
        let each = (TASK_TIME / (cost.call + ROW_TIME)) as usize + 1;
        threads::share(across_rows, split_rows(0..rows, output, width, each), run)
    }
}

/// Splits `rows` into stretches of `each`, with their shares of an `output` of this `width`.
fn split_rows<T>(
    rows: Range<usize>,
    mut output: &mut [T],
    width: usize,
    each: usize,
) -> impl ExactSizeIterator<Item = (Range<usize>, &mut [T])> {
    rows.clone().step_by(each).map(move |first| {
        let rows = first..rows.end.min(first.saturating_add(each));
        let own = output.split_off_mut(..rows.len() * width);
        (rows, own.unwrap_or_default())
    })
}

/// The bytes of each rank, or `None` if there are no rows.
fn row_size(bytes: usize, rows: usize) -> Result<Option<usize>> {
    require!(
        bytes.is_multiple_of(rows),
        InvalidArgument,
        "{bytes} bytes of ranks are not {rows} equal rows"
    );
    Ok(bytes.checked_div(rows))
}
