//! A file's objects, with the family that they belong to and messages that say where one is bad.

use treerank::definition::Definition;
use treerank::{Error, Family, Layout, Shape};

use crate::failure::{Failure, Result, amount, refused, require};
use crate::family::open;
use crate::format::Format;
use crate::limits::extend;
use crate::read::{BASE_1, Reader};

/// Where an object stands in its file.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    line: usize,
    /// From 1.
    number: u64,
}

pub(crate) struct Objects<'a> {
    pub(crate) reader: Reader<'a>,
    shape: Shape,
    base: usize,
    pub(crate) read: u64,
}

impl<'a> Objects<'a> {
    pub(crate) fn new(reader: Reader<'a>) -> Self {
        Objects { shape: reader.expected.shape, base: reader.expected.base, reader, read: 0 }
    }

    /// Reads an object, which is not yet checked.
    pub(crate) fn next(&mut self, object: &mut Vec<i32>) -> Result<Option<Position>> {
        let number = self.read + 1;
        let line = self.reader.next(object).map_err(|failure| match self.reader.format {
            Format::Newick | Format::Edges if number > 1 => {
                failure.at(format_args!("tree {number}"))
            }
            _ => failure,
        })?;
        self.read += u64::from(line.is_some());
        Ok(line.map(|line| Position { line, number }))
    }

    /// Reads and drops the first objects.
    pub(crate) fn skip(&mut self, objects: u64) -> Result<()> {
        let mut object = Vec::new();
        while self.read < objects {
            require!(
                self.next(&mut object)?.is_some(),
                "--skip is {objects}, but the file has only {}",
                amount(self.read as usize, "object", "objects")
            );
        }
        Ok(())
    }

    /// The family of `definition`, with what it lacks read off the first object.
    pub(crate) fn family_of(
        &self,
        definition: &Definition,
        first: &[i32],
        position: Position,
    ) -> Result<Family> {
        let mut definition = definition.clone();
        if !definition.is_complete() {
            definition
                .read_off(first)
                .map_err(|error| self.blame(&error, first, position, None))?;
        }
        open(&definition)
    }

    /// Checks that an object is a member of `family`.
    pub(crate) fn check(&self, family: &Family, object: &[i32], position: Position) -> Result<()> {
        self.require_length(family.length(), object, position)?;
        family.check(object).map_err(|error| self.blame(&error, object, position, Some(family)))
    }

    fn require_length(&self, length: usize, object: &[i32], position: Position) -> Result<()> {
        if object.len() == length {
            return Ok(());
        }
        let (size, n) = (self.shape.label_count(object.len()), self.shape.label_count(length));
        let failure = if self.reader.format == Format::Parents {
            refused!("the array has {} entries, but this family's have {length}", object.len())
        } else {
            let what = if self.shape.layout() == Layout::Phylogeny { "leaves" } else { "vertices" };
            refused!("the tree has {size} {what}, but this family's have {n}")
        };
        Err(self.locate(failure, position))
    }

    /// Puts an object in canonical form, and checks it against `family` if there is one.
    pub(crate) fn canonicalize(
        &self,
        family: Option<&Family>,
        object: &mut [i32],
        position: Position,
    ) -> Result<()> {
        let length = family.map(Family::length).or(self.reader.expected.length);
        length.map_or(Ok(()), |length| self.require_length(length, object, position))?;
        let result = match family {
            Some(family) => family.canonicalize(object),
            None => self.shape.canonicalize(object),
        };
        result.map_err(|error| self.blame(&error, object, position, family))
    }

    pub(crate) fn locate(&self, failure: Failure, position: Position) -> Failure {
        match self.reader.format {
            Format::Newick | Format::Edges => {
                failure.on_line(position.line).at(format_args!("tree {}", position.number))
            }
            _ => failure.on_line(position.line),
        }
    }

    /// Adds the position, the file's own names, and any option that would make the object valid.
    fn blame(
        &self,
        error: &Error,
        object: &[i32],
        position: Position,
        family: Option<&Family>,
    ) -> Failure {
        let mut failure = self.reader.labels().explain(error, self.base);
        let is_array = self.reader.format == Format::Parents;
        if is_array && self.is_valid_in_other_base(object, family) {
            failure = failure.with_hint(if self.base == 0 {
                BASE_1
            } else {
                "if labels count from 0, give --base 0"
            });
        }
        if self.reader.format == Format::Edges && !self.reader.expected.has_names() {
            failure = failure.with_hint("here vertices are numbered in the order of the lines");
        }
        let may_be_edges = self.shape.layout() == Layout::Parents
            && position.number == 1
            && self.reader.expected.format.is_none()
            && (object.len() <= 3 || object.iter().all(|&entry| entry >= 0));
        if is_array && may_be_edges {
            failure = failure.with_hint("if this is an edge list, give --from edges");
        }
        self.locate(failure, position)
    }

    fn is_valid_in_other_base(&self, object: &[i32], family: Option<&Family>) -> bool {
        let mut shifted = Vec::new();
        if extend(&mut shifted, object).is_err() {
            return false;
        }
        if self.base == 0 {
            shifted.iter_mut().for_each(|entry| *entry = entry.saturating_sub(1));
        } else {
            // Lowering has made both 0 and the root's mark negative; try the first as the root.
            let root = object
                .iter()
                .position(|&entry| entry < 0)
                .filter(|_| self.shape.layout() != Layout::Entries);
            shifted.iter_mut().for_each(|entry| *entry = (*entry).max(-1) + 1);
            root.inspect(|&root| shifted[root] = -1);
        }
        match family.filter(|_| self.shape == Shape::Subset) {
            Some(family) => family.check(&shifted).is_ok(),
            None => self.shape.check(object).is_err() && self.shape.check(&shifted).is_ok(),
        }
    }
}
