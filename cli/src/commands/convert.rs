//! `treerank convert`.

use treerank::Family;
use treerank::definition::Definition;

use super::job::{self, format_for, open_objects};
use crate::arguments::Options;
use crate::failure::Result;
use crate::family::{Request, open};
use crate::labels::Labels;
use crate::objects::{Objects, Position};
use crate::process::{Output, progress};

/// Reads objects in canonical form. A family's name alone says only which shape they have,
/// so they may differ in size. With any key, they must be members.
pub(crate) struct Converter<'a> {
    pub(crate) objects: Objects<'a>,
    /// Until the first object has completed it.
    definition: Option<Definition>,
    family: Option<Family>,
}

impl<'a> Converter<'a> {
    pub(crate) fn new(objects: Objects<'a>, request: &Request) -> Self {
        let definition = request.has_keys().then(|| request.definition.clone());
        Converter { objects, definition, family: None }
    }

    pub(crate) fn next(&mut self, object: &mut Vec<i32>) -> Result<Option<Position>> {
        let Some(position) = self.objects.next(object)? else { return Ok(None) };
        if let Some(definition) = self.definition.take() {
            self.family = Some(self.objects.family_of(&definition, object, position)?);
        }
        self.objects.canonicalize(self.family.as_ref(), object, position)?;
        Ok(Some(position))
    }
}

pub(super) fn convert(options: &Options, output: &mut Output) -> Result<()> {
    let request = Request::of(options)?;
    let (shape, expected) = (request.shape(), request.expected(options)?);
    if request.has_keys() {
        request.require_can_be_read_off()?;
        request.definition.is_complete().then(|| open(&request.definition)).transpose()?;
    }
    format_for(shape, options).require_holds(shape)?;
    let base = options.to_base.unwrap_or(expected.base);

    let (input, objects) = open_objects(options, expected)?;
    let blame = |failure| input.blame(failure);
    let mut converter = Converter::new(objects, &request);
    let (mut writer, mut object) = (None, Vec::new());
    while let Some(position) = converter.next(&mut object).map_err(blame)? {
        let objects = &converter.objects;
        let writer = match &mut writer {
            Some(writer) => writer,
            None => {
                let labels = match (objects.reader.labels(), options.to_base) {
                    (Labels::From(_), Some(base)) => Labels::From(base),
                    (labels, _) => labels,
                };
                writer.insert(job::writer(shape, base, labels, options)?)
            }
        };
        writer
            .write(&object, &mut output.text)
            .map_err(|failure| blame(objects.locate(failure, position)))?;
        if objects.reader.is_drained() {
            output.flush()?
        } else {
            output.flush_if_full()?
        }
        if objects.read.is_multiple_of(64) || object.len() > 1000 {
            progress::of_objects(objects.read, input.fraction(&objects.reader.text));
        }
    }
    Ok(())
}
