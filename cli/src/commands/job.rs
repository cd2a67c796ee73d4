//! What the commands share: their input, their writer and their batches.

use std::path::Path;

use treerank::{Family, Number, Shape};

use crate::arguments::Options;
use crate::failure::{Result, require};
use crate::family::parse_rank;
use crate::format::Format;
use crate::labels::Labels;
use crate::limits::{MAX_ENTRIES, push};
use crate::objects::Objects;
use crate::process::{Input, warnings};
use crate::rank_file::RankFile;
use crate::read::{Expected, Reader, Skip};
use crate::warnings::Warnings;
use crate::write::Writer;

/// The entries that are handed to the library at a time: enough to share among threads, and few
/// enough to stay in the cache.
pub(super) const BATCH_ENTRIES: usize = 1 << 15;

/// Opens the input, and passes the objects that `--skip` leaves out.
pub(super) fn open_objects(
    options: &Options,
    expected: Expected,
) -> Result<(Input, Objects<'static>)> {
    let (mut input, mut total) = (Input::open(options.input.as_deref())?, 0);
    if let Some(Skip::Millionths(_)) = options.skip {
        input.make_rereadable()?;
        let mut text = input.text(options)?;
        text.warnings = Warnings::ignored();
        let count = || {
            let (mut objects, mut object) =
                (Objects::new(Reader::new(text, expected.clone())?), Vec::new());
            while objects.next(&mut object)?.is_some() {}
            Ok(objects.read)
        };
        total = count().map_err(|failure| input.blame(failure))?;
    }
    let blame = |failure| input.blame(failure);
    let mut objects = Objects::new(Reader::new(input.text(options)?, expected).map_err(blame)?);
    input.tell_notes(&mut objects.reader.text);
    objects.skip(options.skip.map_or(0, |skip| skip.among(total))).map_err(blame)?;
    Ok((input, objects))
}

/// The ranks in the file of an argument `@FILE`. If it has a header, that must be of `family`.
pub(super) fn ranks_in(path: &Path, family: &Family, options: &Options) -> Result<Vec<Number>> {
    Input::read(path, options, |text| {
        let (mut file, mut ranks, mut digits) = (RankFile::new(text)?, Vec::new(), Vec::new());
        file.header
            .as_ref()
            .map_or(Ok(()), |header| header.require_family(family, "the command line's is"))?;
        while let Some(line) = file.next(family, &mut digits)? {
            push(
                &mut ranks,
                parse_rank(&digits, family).map_err(|failure| failure.on_line(line))?,
            )?;
        }
        require!(!ranks.is_empty(), "the file holds no rank");
        Ok(ranks)
    })
}

pub(super) fn format_for(shape: Shape, options: &Options) -> Format {
    options.to.unwrap_or(Format::usual_for(shape))
}

/// A writer of objects of this shape, unless the format could not hold them.
pub(super) fn writer(
    shape: Shape,
    base: usize,
    labels: Labels,
    options: &Options,
) -> Result<Writer> {
    let writer = Writer::new(format_for(shape, options), shape, base, labels)?;
    writer.report_formulas(&warnings(options, String::new()))?;
    Ok(writer)
}

/// The same for a family's objects, which may also be too large for the format.
pub(super) fn writer_for(
    family: &Family,
    base: usize,
    labels: Labels,
    options: &Options,
) -> Result<Writer> {
    let writer = writer(family.shape(), base, labels, options)?;
    writer.require_size(family.n())?;
    Ok(writer)
}

/// The rows of a batch.
pub(super) fn batch_rows(family: &Family, options: &Options) -> usize {
    let threads = match options.threads {
        Some(0) => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads.unwrap_or(1).min(256),
    };
    let length = family.length().max(1);
    (BATCH_ENTRIES / length).max(1).max(threads.min(MAX_ENTRIES / length))
}
