//! Newick text, and files of trees through the command's reader.

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use treerank::ErrorKind;
use treerank::newick::{self, Parser, Writer};
use treerank_cli::{Failure, Skip, TreeOptions, TreesFailure};

use crate::arrays::{Array, new_array, to_array};
use crate::calls::{exception, run, with_attribute};
use crate::numbers::to_str;
use crate::table::Shape;

/// A name for each label, indexed once for many trees.
#[pyclass(frozen, module = "treerank._native")]
pub struct Names(newick::Names);

#[pymethods]
impl Names {
    /// From text in which a NUL ends each name.
    #[new]
    fn new(py: Python<'_>, joined: &str) -> PyResult<Self> {
        let names = joined.split_terminator('\0');
        run(py, || newick::Names::new(names)).map(Self)
    }

    fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        self.0.iter().try_for_each(|name| list.append(to_str(py, name)?))?;
        Ok(list)
    }
}

/// The cause of a warning, and its message.
type Warning = (String, String);

/// The one tree of a text, its own names if it `keeps_names`, and its warnings. An index of the
/// names takes longer to make than the tree does to read.
#[pyfunction]
pub fn parse_newick<'py>(
    py: Python<'py>,
    text: &str,
    shape: &Shape,
    names: Option<&Names>,
    keeps_names: bool,
) -> PyResult<(Array<'py>, Option<Names>, Vec<Warning>)> {
    let (parents, own_names, warnings) = run(py, || {
        let (mut parser, mut parents) = (Parser::default(), Vec::new());
        let tree = parser.parse(text)?;
        let own_names = keeps_names.then(|| tree.names(shape.0).map(Names)).transpose()?;
        let names = names.or(own_names.as_ref()).map(|names| &names.0);
        tree.to_object(shape.0, names, &mut parents)?;
        let warnings =
            tree.warnings(shape.0).map(|it| (format!("{:?}", it.kind()), it.to_string()));
        Ok((parents, own_names, warnings.collect()))
    })?;
    Ok((to_array(py, &parents)?, own_names, warnings))
}

/// The entries of all the trees of a file, the number of trees, their names and the warnings.
#[pyfunction]
pub fn read_trees<'py>(
    py: Python<'py>,
    bytes: &[u8],
    shape: &Shape,
    names: Option<&Names>,
    skip: Option<&str>,
    column: Option<String>,
) -> PyResult<(Array<'py>, usize, Names, Vec<Warning>)> {
    let skip = skip.map(str::parse::<Skip>).transpose();
    let skip = skip.map_err(|cause| PyValueError::new_err(format!("skip: {cause}")))?;
    let copy = |names: &newick::Names| newick::Names::new(names.iter());
    let read = run(py, || {
        let names = names.map(|names| copy(&names.0)).transpose()?;
        let options = TreeOptions { names, column, skip, ..TreeOptions::default() };
        Ok(match treerank_cli::read_trees(bytes, shape.0, options) {
            Ok(trees) => Ok((trees.arrays, copy(&trees.names)?, trees.warnings)),
            Err(failed) => Err(failed),
        })
    })?;
    let (arrays, names, warnings) = read.map_err(|TreesFailure { failure, trees_read }| {
        let kind =
            if let Failure::Library(kind, _) = failure { kind } else { ErrorKind::Malformed };
        bad_row(py, trees_read, kind, &failure.to_string())
    })?;
    let length = arrays.first().map_or(0, Vec::len);
    if let Some(row) = arrays.iter().position(|array| array.len() != length) {
        let [first, other] = [0, row].map(|row| shape.0.label_count(arrays[row].len()));
        let message = format!("the tree has size {other}, but the first has {first}");
        return Err(bad_row(py, row, ErrorKind::NotInFamily, &message));
    }
    let entries = new_array(py, arrays.len() * length, |entries| {
        let rows = entries.chunks_mut(length.max(1));
        rows.zip(&arrays).for_each(|(row, array)| row.copy_from_slice(array));
        Ok(())
    })?;
    let warnings = warnings.into_iter().map(|it| (it.cause.name().to_owned(), it.message));
    Ok((entries, arrays.len(), Names(names), warnings.collect()))
}

fn bad_row(py: Python<'_>, row: usize, kind: ErrorKind, message: &str) -> PyErr {
    with_attribute(py, exception(py, kind, format!("row {row}: {message}"), None), "row", row)
}

#[pyfunction]
pub fn write_newick<'py>(
    parents: PyReadonlyArray1<'py, i32>,
    shape: &Shape,
    names: Option<&Names>,
) -> PyResult<Bound<'py, PyString>> {
    let (py, parents, mut writer) = (parents.py(), parents.as_slice()?, Writer::default());
    let (writer, names) = (&mut writer, names.map(|names| &names.0));
    to_str(py, run(py, move || writer.write(parents, shape.0, names))?)
}
