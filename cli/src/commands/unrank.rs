//! `treerank unrank`.

use treerank::{Family, Number};

use super::job::{batch_rows, ranks_in, writer_for};
use crate::arguments::Options;
use crate::failure::{Failure, Result, refused, usage};
use crate::family::{Request, configured, open, parse_rank, require_readable};
use crate::labels::Labels;
use crate::limits::{filled, refill};
use crate::process::{Input, Output, progress};
use crate::rank_file::{Header, RankFile};
use crate::write::Writer;

pub(super) fn unrank(options: &Options, output: &mut Output) -> Result<()> {
    if options.ranks.is_empty() {
        return unrank_file(options, output);
    }
    if options.input.is_some() {
        return Err(usage!("give the ranks either as arguments or with -i"));
    }
    let request = Request::of(options)?;
    require_readable(&request.definition)?;
    let family = configured(open(&request.definition)?, options);
    let mut writer = writer_for(
        &family,
        options.base.unwrap_or(0),
        request.labels_or_numbers(options),
        options,
    )?;
    let mut object = filled(family.length(), 0)?;
    for word in &options.ranks {
        let ranks = match word.strip_prefix('@') {
            Some(path) => ranks_in(path.as_ref(), &family, options)?,
            None => vec![parse_rank(word.as_bytes(), &family)?],
        };
        for rank in ranks {
            family.unrank_into(rank, &mut object)?;
            writer.write(&object, &mut output.text)?;
            output.flush_if_full()?;
        }
    }
    Ok(())
}

fn unrank_file(options: &Options, output: &mut Output) -> Result<()> {
    let request = options.definition.is_some().then(|| Request::of(options)).transpose()?;
    let input = Input::open(options.input.as_deref())?;
    let blame = |failure| input.blame(failure);
    let mut file = RankFile::new(input.text(options)?).map_err(blame)?;
    let (family, labels) = match (&file.header, request) {
        (Some(header), request) => agree(header, request, options, &input)?,
        (None, Some(request)) => {
            require_readable(&request.definition)?;
            (open(&request.definition)?, request.labels_or_numbers(options))
        }
        (None, None) => {
            return Err(blame(refused!(
                "line {}: no header names the family; give it, as in `treerank unrank trees n=9`",
                file.text.line()
            )));
        }
    };
    let is_from_one = file.header.as_ref().is_some_and(|header| header.labels == Labels::From(1));
    let base = options.base.unwrap_or(usize::from(is_from_one));
    let family = configured(family, options);
    let writer = writer_for(&family, base, labels, options)?;

    let mut batch = Batch {
        family: &family,
        writer,
        ranks: Vec::new(),
        bytes: Vec::new(),
        objects: Vec::new(),
    };
    let (max_rows, mut digits, mut done) = (batch_rows(&family, options), Vec::new(), 0);
    let fault = loop {
        let rank = file.next(&family, &mut digits).and_then(|line| {
            let rank = |line| {
                Ok((parse_rank(&digits, &family).map_err(|failure| failure.on_line(line))?, line))
            };
            line.map(rank).transpose()
        });
        match rank {
            Ok(Some(rank)) => batch.ranks.push(rank),
            Ok(None) => break Ok(()),
            Err(failure) => break Err(blame(failure)),
        }
        done += 1;
        file.text.found_object();
        let would_wait = file.text.is_drained();
        if would_wait || batch.ranks.len() >= max_rows {
            batch.unrank(&input, output)?;
            if would_wait {
                output.flush()?;
            }
            progress::of_objects(done, input.fraction(&file.text));
        }
    };
    batch.unrank(&input, output)?;
    fault
}

/// The header's family and names, which the command line may repeat but not contradict.
fn agree(
    header: &Header,
    request: Option<Request>,
    options: &Options,
    input: &Input,
) -> Result<(Family, Labels)> {
    let mut request = match request {
        Some(request) => request,
        None => Request::with(header.family.definition().clone(), options)?,
    };
    request.complete_from(header.family.definition())?;
    let blame = |failure| input.blame(failure);
    let family = open(&request.definition).map_err(|failure| match failure {
        Failure::Usage(_) => {
            blame(header.other_family("the command line's is", request.definition.row().name))
        }
        failure => failure,
    })?;
    header.require_family(&family, "the command line's is").map_err(blame)?;
    let labels = match (request.labels, &header.labels) {
        (Some(labels @ Labels::Named(_)), Labels::Named(_)) => {
            header.require_labels(&labels, "those given have").map_err(blame)?;
            header.labels.clone()
        }
        (_, Labels::Named(_)) | (None, Labels::From(1)) => header.labels.clone(),
        (Some(labels), _) => labels,
        (None, _) => Labels::From(options.base.unwrap_or(0)),
    };
    Ok((family, labels))
}

struct Batch<'a> {
    family: &'a Family,
    writer: Writer,
    /// With the line of each.
    ranks: Vec<(Number, usize)>,
    bytes: Vec<u8>,
    objects: Vec<i32>,
}

impl Batch<'_> {
    /// Writes the objects of the ranks, and empties the batch.
    fn unrank(&mut self, input: &Input, output: &mut Output) -> Result<()> {
        let (rows, length) = (self.ranks.len(), self.family.length());
        let Some(bits) = self.ranks.iter().map(|(rank, _)| rank.bits()).max() else {
            return Ok(());
        };
        let size = bits.div_ceil(8).max(1) as usize;
        refill(&mut self.bytes, rows * size, 0)?;
        for ((rank, _), bytes) in self.ranks.iter().zip(self.bytes.chunks_mut(size)) {
            rank.write_be_bytes(bytes)?;
        }
        refill(&mut self.objects, rows * length, 0)?;
        let result = self.family.unrank_many(&self.bytes, &mut self.objects, rows);
        let done = result.as_ref().map_or_else(|error| error.rows_done(), |()| rows);
        for (row, (_, line)) in self.ranks.iter().enumerate().take(done) {
            let written =
                self.writer.write(&self.objects[row * length..][..length], &mut output.text);
            written.map_err(|failure| input.blame(failure.on_line(*line)))?;
            output.flush_if_full()?;
        }
        if let Err(error) = result {
            // Alone, the rank gets a message that names no row.
            let (rank, line) = &self.ranks[done];
            let alone = self.family.unrank_into(rank.clone(), &mut self.objects[..length]);
            return Err(input.blame(Failure::from(alone.err().unwrap_or(error)).on_line(*line)));
        }
        self.ranks.clear();
        Ok(())
    }
}
