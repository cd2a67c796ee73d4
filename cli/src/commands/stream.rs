//! `treerank list` and `treerank sample`.

use std::hash::{BuildHasher, RandomState};
use std::ops::Bound;
use std::time::{Duration, Instant};

use treerank::{Family, Number};

use super::job::{BATCH_ENTRIES, ranks_in, writer_for};
use crate::arguments::{Options, Rank};
use crate::failure::{Failure, Result, require, usage};
use crate::family::{Request, configured, open, require_readable};
use crate::limits::filled;
use crate::process::{Output, progress, say, signals};
use crate::write::Writer;

/// The longest that a batch should keep a reader waiting.
const BATCH_TIME: Duration = Duration::from_millis(50);

struct Stream {
    family: Family,
    writer: Writer,
    /// The objects that have been written.
    done: u64,
}

impl Stream {
    fn new(options: &Options) -> Result<Stream> {
        let request = Request::of(options)?;
        require_readable(&request.definition)?;
        let family = configured(open(&request.definition)?, options);
        let writer = writer_for(
            &family,
            options.base.unwrap_or(0),
            request.labels_or_numbers(options),
            options,
        )?;
        Ok(Stream { family, writer, done: 0 })
    }

    /// Writes what `fill` makes, until it makes fewer rows than it is asked for.
    fn run(
        &mut self,
        total: Option<u64>,
        output: &mut Output,
        mut fill: impl FnMut(&mut [i32], usize) -> Result<usize>,
    ) -> Result<()> {
        let length = self.family.length();
        let max_rows = (BATCH_ENTRIES / length.max(1)).max(1);
        let (mut objects, mut rows) = (filled(max_rows * length, 0)?, 1);
        while signals::received().is_none() {
            let started = Instant::now();
            let made = fill(&mut objects[..rows * length], rows)?;
            let is_slow = started.elapsed() > BATCH_TIME;
            for row in 0..made {
                self.writer.write(&objects[row * length..][..length], &mut output.text)?;
                self.done += 1;
                output.flush_if_full()?;
            }
            if made < rows {
                break;
            }
            if is_slow {
                output.flush()?;
            } else {
                rows = max_rows.min(2 * rows);
            }
            progress::of_objects(self.done, total.map(|total| self.done as f64 / total as f64));
        }
        Ok(())
    }
}

pub(super) fn list(options: &Options, mut output: Output) -> Result<()> {
    let mut stream = Stream::new(options)?;
    // Then shards, and the parts of a run that was stopped, can be joined.
    stream.writer.ends_with_blank = true;
    let bound = |rank: &Option<Rank>| {
        rank.as_ref().map(|rank| one_rank(rank, &stream.family, options)).transpose()
    };
    let (mut first, end) = (bound(&options.start)?.unwrap_or(Number::ZERO), bound(&options.end)?);
    let result = range(&stream.family, first.clone(), end, options).and_then(|(start, end)| {
        first = start;
        let bounds =
            (Bound::Included(&first), end.as_ref().map_or(Bound::Unbounded, Bound::Excluded));
        let mut cursor = stream.family.cursor(bounds)?;
        // The bar is not worth a count that takes time.
        let end = end.or_else(|| {
            (stream.family.rank_size_bound() <= 16).then(|| stream.family.count().ok())?
        });
        let total = end.and_then(|end| (&end - &first).to_u64());
        stream.run(total, &mut output, |objects, rows| Ok(cursor.fill(objects, rows)?))
    });
    let Some(signal) = signals::received() else { return output.finish(result) };
    let next = &first + stream.done;
    let kept = match result {
        Err(failure) if output.has_failed() => Err(failure),
        _ => output.finish(Ok(())),
    };
    // Linux takes 128 KiB in one argument, and Windows 8,191 characters in a command.
    if next.bits() > 20_000 && !matches!(kept, Err(Failure::Refused(_))) {
        say(
            "the rank below may be too long for a command line; save it in a file, and name that as @FILE",
        );
    }
    match kept {
        Ok(()) => say(format_args!("interrupted; to resume, give --start {next}")),
        Err(Failure::ClosedPipe) => say(format_args!(
            "interrupted, and so was the reader, which may have missed the last objects; to resume, \
             add the objects that it took to {first}, or if it took all give --start {next}"
        )),
        Err(failure) => return Err(failure),
    }
    Err(Failure::Interrupted(signal))
}

fn one_rank(rank: &Rank, family: &Family, options: &Options) -> Result<Number> {
    let path = match rank {
        Rank::Number(rank) => return Ok(rank.clone()),
        Rank::File(path) => path,
    };
    let mut ranks = ranks_in(path, family, options)?;
    require!(
        ranks.len() == 1,
        "{}: the file holds {} ranks, and not one",
        path.display(),
        ranks.len()
    );
    Ok(ranks.remove(0))
}

/// The first rank to list, and the end if one is given.
fn range(
    family: &Family,
    start: Number,
    end: Option<Number>,
    options: &Options,
) -> Result<(Number, Option<Number>)> {
    if end.as_ref().is_some_and(|end| *end < start) {
        return Err(usage!("--end is before --start"));
    }
    let Some((index, shards)) = options.shard else { return Ok((start, end)) };
    let (shard, count) = (family.shard(index, shards)?, family.count()?);
    require!(start <= count, "--start is past the count of the family");
    require!(end.as_ref().is_none_or(|end| *end <= count), "--end is past the count of the family");
    let end = end.map_or(shard.end.clone(), |end| end.min(shard.end));
    Ok((start.max(shard.start).min(end.clone()), Some(end)))
}

pub(super) fn sample(options: &Options, output: &mut Output) -> Result<()> {
    let mut stream = Stream::new(options)?;
    // The standard library keys its hashes from the system's random source.
    let seed = options.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
    let mut sampler = stream.family.sampler(seed, options.stream.unwrap_or(0))?;
    if options.seed.is_none() {
        say(format_args!("to repeat this sample, give --seed {seed}"));
    }
    let (size, length) = (options.size.unwrap_or(1), stream.family.length());
    let mut left = size;
    stream.run(Some(size), output, |objects, rows| {
        let rows = left.min(rows as u64) as usize;
        sampler.fill(&mut objects[..rows * length], rows)?;
        left -= rows as u64;
        Ok(rows)
    })?;
    signals::received().map_or(Ok(()), |signal| Err(Failure::Interrupted(signal)))
}
