//! Conversions between parent arrays, codes, Prüfer sequences and edge lists.

use numpy::{PyReadonlyArray1, PyReadonlyArrayDyn, PyReadwriteArray1};
use pyo3::prelude::*;
use treerank::{phylogeny, tree};

use crate::arrays::{Array, to_array};
use crate::calls::run;

type Row<'py> = PyReadonlyArray1<'py, i32>;

fn convert<'py>(
    given: &Row<'py>,
    job: impl FnOnce(&[i32]) -> treerank::Result<Vec<i32>> + Send,
) -> PyResult<Array<'py>> {
    let (py, given) = (given.py(), given.as_slice()?);
    to_array(py, &run(py, || job(given))?)
}

#[pyfunction]
pub fn theta<'py>(code: Row<'py>, n: usize) -> PyResult<Array<'py>> {
    convert(&code, |code| tree::theta(n, code))
}

#[pyfunction]
pub fn theta_inverse<'py>(parents: Row<'py>) -> PyResult<Array<'py>> {
    convert(&parents, tree::theta_inverse)
}

#[pyfunction]
pub fn from_prufer<'py>(sequence: Row<'py>, n: usize) -> PyResult<Array<'py>> {
    convert(&sequence, |sequence| tree::from_prufer(n, sequence))
}

#[pyfunction]
pub fn to_prufer<'py>(parents: Row<'py>) -> PyResult<Array<'py>> {
    convert(&parents, tree::to_prufer)
}

#[pyfunction]
pub fn degrees<'py>(parents: Row<'py>) -> PyResult<Array<'py>> {
    convert(&parents, tree::degrees)
}

#[pyfunction]
pub fn children<'py>(parents: Row<'py>) -> PyResult<Array<'py>> {
    convert(&parents, tree::children)
}

#[pyfunction]
pub fn from_edges<'py>(edges: PyReadonlyArrayDyn<'py, i32>) -> PyResult<Array<'py>> {
    let (py, (edges, _)) = (edges.py(), edges.as_slice()?.as_chunks());
    to_array(py, &run(py, || tree::from_edges(edges))?)
}

/// The ends of each edge, one after another.
#[pyfunction]
pub fn to_edges<'py>(parents: Row<'py>) -> PyResult<Array<'py>> {
    convert(&parents, |parents| tree::to_edges(parents).map(Vec::into_flattened))
}

#[pyfunction]
pub fn reroot(py: Python<'_>, mut parents: PyReadwriteArray1<'_, i32>, root: i32) -> PyResult<()> {
    let parents = parents.as_slice_mut()?;
    run(py, || tree::reroot(parents, root))
}

#[pyfunction]
pub fn phylogeny_from_tree<'py>(parents: Row<'py>, leaves: Row<'py>) -> PyResult<Array<'py>> {
    let leaves = leaves.as_slice()?;
    convert(&parents, |parents| phylogeny::from_tree(parents, leaves))
}
