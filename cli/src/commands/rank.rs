//! `treerank rank`.

use treerank::{Family, Number};

use super::job::{batch_rows, open_objects};
use crate::arguments::Options;
use crate::failure::{Failure, Result, refused};
use crate::family::{Request, configured, open, push_decimal};
use crate::labels::Labels;
use crate::limits::{extend, refill};
use crate::objects::{Objects, Position};
use crate::process::{Input, Output, progress};
use crate::rank_file::write_header;

pub(super) fn rank(options: &Options, output: &mut Output) -> Result<()> {
    let request = Request::of(options)?;
    let expected = request.expected(options)?;
    request.require_can_be_read_off()?;
    let given = request.definition.is_complete().then(|| open(&request.definition)).transpose()?;
    options.from.map_or(Ok(()), |format| format.require_holds(request.shape()))?;

    let has_names = expected.has_names();
    let (input, mut objects) = open_objects(options, expected)?;
    let blame = |failure| input.blame(failure);
    let mut object = Vec::new();
    let mut position = objects.next(&mut object).map_err(blame)?;
    let family = match (given, position) {
        (Some(family), _) => family,
        (None, Some(position)) => {
            objects.family_of(&request.definition, &object, position).map_err(blame)?
        }
        (None, None) => {
            return Err(blame(refused!("there is no object to read the family's keys off")));
        }
    };
    let family = configured(family, options);
    position.map_or(Ok(()), |position| objects.check(&family, &object, position)).map_err(blame)?;
    let size = if position.is_some() { family.rank_size()? } else { 0 };
    if !options.is_bare {
        let labels = if has_names { objects.reader.labels() } else { Labels::From(0) };
        write_header(&family, &labels, &mut output.text)?;
    }

    let mut batch = Batch {
        family: &family,
        size,
        objects: Vec::new(),
        positions: Vec::new(),
        ranks: Vec::new(),
    };
    let max_rows = batch_rows(&family, options);
    let mut fault = Ok(());
    while let Some(at) = position {
        if object.len() == family.length() {
            extend(&mut batch.objects, &object)?;
            batch.positions.push(at);
        } else {
            fault = objects.check(&family, &object, at);
            break;
        }
        let would_wait = objects.reader.is_drained();
        if would_wait || batch.positions.len() >= max_rows {
            batch.rank(&objects, &input, output)?;
            if would_wait {
                output.flush()?
            } else {
                output.flush_if_full()?
            }
            progress::of_objects(objects.read, input.fraction(&objects.reader.text));
        }
        (position, fault) = match objects.next(&mut object) {
            Ok(position) => (position, Ok(())),
            Err(failure) => (None, Err(failure)),
        };
    }
    // An earlier object's fault comes first, and the ranks before a fault are written.
    batch.rank(&objects, &input, output)?;
    fault.map_err(blame)
}

struct Batch<'a> {
    family: &'a Family,
    /// The bytes of a rank.
    size: usize,
    objects: Vec<i32>,
    positions: Vec<Position>,
    ranks: Vec<u8>,
}

impl Batch<'_> {
    /// Ranks the objects, writes their ranks, and empties the batch.
    fn rank(&mut self, objects: &Objects, input: &Input, output: &mut Output) -> Result<()> {
        let (rows, length) = (self.positions.len(), self.family.length());
        if rows == 0 {
            return Ok(());
        }
        refill(&mut self.ranks, rows * self.size, 0)?;
        let result = self.family.rank_many(&self.objects, &mut self.ranks, rows);
        let done = result.as_ref().map_or_else(|error| error.rows_done(), |()| rows);
        for rank in self.ranks.chunks(self.size).take(done) {
            push_decimal(&Number::from_be_bytes(rank), &mut output.text)?;
        }
        if let Err(error) = result {
            let object = &self.objects[done * length..][..length];
            objects
                .check(self.family, object, self.positions[done])
                .map_err(|failure| input.blame(failure))?;
            return Err(Failure::from(error));
        }
        self.objects.clear();
        self.positions.clear();
        Ok(())
    }
}
