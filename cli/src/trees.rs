//! Reads Newick, NEXUS and tables of trees from memory, for the bindings.

use std::cell::RefCell;
use std::rc::Rc;

use treerank::Shape;
use treerank::newick::Names;

use crate::failure::Failure;
use crate::format::Format;
use crate::labels::Labels;
use crate::limits::push;
use crate::read::{Expected, Reader, Skip, Text};
use crate::warnings::{Cause, Warning, Warnings};

/// The command's options that bear on a file of trees.
#[derive(Default)]
pub struct TreeOptions {
    /// As `--names`. Without them, the first tree's names are sorted.
    pub names: Option<Names>,
    /// As `--columns`: the heading, or the number from 1, of a table's column of trees.
    pub column: Option<String>,
    /// As `--skip`.
    pub skip: Option<Skip>,
    /// As `--accept`.
    pub accepted: Vec<Cause>,
}

/// The trees of a file.
#[derive(Debug)]
pub struct Trees {
    /// A parent array for each tree.
    pub arrays: Vec<Vec<i32>>,
    /// The name of each label. It is empty if there are no trees, or their names mean nothing.
    pub names: Rc<Names>,
    /// What the command would warn of.
    pub warnings: Vec<Warning>,
}

/// Why a file's trees could not be read.
#[derive(Debug)]
pub struct TreesFailure {
    /// The cause, with the line. [`Failure::Library`] has the library's kind of error.
    pub failure: Failure,
    /// The trees before the faulty one, those that were to be skipped included.
    pub trees_read: usize,
}

/// Reads a file's bytes as the command does with `--from newick`. They may be gzipped.
pub fn read_trees(bytes: &[u8], shape: Shape, options: TreeOptions) -> Result<Trees, TreesFailure> {
    let mut arrays = Vec::new();
    match read(bytes, shape, options, &mut arrays) {
        Ok((names, warnings)) => Ok(Trees { arrays, names, warnings }),
        Err(failure) => Err(TreesFailure { failure, trees_read: arrays.len() }),
    }
}

fn read(
    bytes: &[u8],
    shape: Shape,
    options: TreeOptions,
    arrays: &mut Vec<Vec<i32>>,
) -> Result<(Rc<Names>, Vec<Warning>), Failure> {
    let expected = Expected {
        n: options.names.as_ref().map(Names::len),
        labels: options.names.map(Labels::of_any_length),
        format: Some(Format::Newick),
        columns: options.column.into_iter().collect(),
        ..Expected::of_shape(shape)
    };
    let warnings = Rc::new(RefCell::new(Vec::new()));
    let collected = Rc::clone(&warnings);
    let mut text = Text::new(bytes, None)?;
    // Only gzipped bytes can hold much more than the caller has in memory already.
    text.has_limits = bytes.starts_with(&[0x1f, 0x8b]);
    text.warnings =
        Warnings::new(&options.accepted, move |warning| push(&mut collected.borrow_mut(), warning));
    let (mut reader, mut array) = (Reader::new(text, expected)?, Vec::new());
    while reader.next(&mut array)?.is_some() {
        push(arrays, std::mem::take(&mut array))?;
    }
    let names = match arrays.first().filter(|_| reader.expected.has_names()) {
        Some(first) => reader.labels().names(shape.label_count(first.len()))?,
        None => Rc::default(),
    };
    let total = arrays.len() as u64;
    arrays.drain(..options.skip.map_or(0, |skip| skip.among(total).min(total)) as usize);
    Ok((names, warnings.take()))
}
