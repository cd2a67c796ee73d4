//! The readers and writers on bytes in memory. `family` is a definition, perhaps only a name.

use treerank::Number;
use treerank::definition::Definition;

use crate::arguments::Options;
use crate::commands::Converter;
use crate::failure::{Failure, refused};
use crate::family::{Request, parse_rank};
use crate::format::Format;
use crate::labels::Labels;
use crate::objects;
use crate::rank_file::RankFile;
use crate::read::{self, Expected, Graph, Reader, Text};
use crate::warnings::Warnings;
use crate::write::Writer;

/// Warnings are looked for and worded, as in the command, and then dropped.
fn text(bytes: &[u8]) -> Result<Text<'_>, Failure> {
    let mut text = Text::new(bytes, None)?;
    text.warnings = Warnings::new(&[], |_| Ok(()));
    Ok(text)
}

/// All that a file holds.
#[derive(Debug, PartialEq, Eq)]
pub struct Objects {
    /// Checked, and in canonical form.
    pub arrays: Vec<Vec<i32>>,
    /// The names of the vertices.
    pub labels: Labels,
}

/// Reads a file as `treerank convert` does. With no `format`, its content tells.
pub fn read_objects(
    bytes: &[u8],
    format: Option<Format>,
    family: &str,
) -> Result<Objects, Failure> {
    read(bytes, &Options { from: format, ..Options::default() }, family)
}

/// Reads a file as `treerank convert --columns` does.
pub fn read_columns(bytes: &[u8], columns: &str, family: &str) -> Result<Objects, Failure> {
    read(bytes, &Options { columns: Some(columns.into()), ..Options::default() }, family)
}

fn read(bytes: &[u8], options: &Options, family: &str) -> Result<Objects, Failure> {
    let request = Request { definition: Definition::parse(family)?, labels: None };
    let expected = request.expected(options)?;
    let mut converter =
        Converter::new(objects::Objects::new(Reader::new(text(bytes)?, expected)?), &request);
    let (mut arrays, mut object) = (Vec::new(), Vec::new());
    while converter.next(&mut object)?.is_some() {
        arrays.push(object.clone());
    }
    Ok(Objects { arrays, labels: converter.objects.reader.labels() })
}

/// Writes a file as `treerank convert` does.
pub fn write_objects(objects: &Objects, format: Format, family: &str) -> Result<Vec<u8>, Failure> {
    let shape = Definition::parse(family)?.row().shape;
    let (mut writer, mut text) =
        (Writer::new(format, shape, 0, objects.labels.clone())?, Vec::new());
    objects.arrays.iter().try_for_each(|object| writer.write(object, &mut text))?;
    Ok(text)
}

/// Reads a file as `--graph` does.
pub fn read_graph(bytes: &[u8]) -> Result<Graph, Failure> {
    read::graph(&mut text(bytes)?, Expected::of_graph())
}

/// Reads a rank file. This opens its family, but does not count it.
pub fn read_ranks(bytes: &[u8]) -> Result<Vec<Number>, Failure> {
    let mut file = RankFile::new(text(bytes)?)?;
    let family = file.header.as_ref().ok_or_else(|| refused!("there is no header"))?.family.clone();
    let (mut ranks, mut digits) = (Vec::new(), Vec::new());
    while file.next(&family, &mut digits)?.is_some() {
        ranks.push(parse_rank(&digits, &family)?);
    }
    Ok(ranks)
}
