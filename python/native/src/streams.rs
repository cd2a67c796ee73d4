//! Cursors and samplers.

use numpy::PyReadwriteArray2;
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::calls::run;

#[pyclass(module = "treerank._native")]
pub struct Cursor(pub treerank::Cursor);

#[pymethods]
impl Cursor {
    /// Writes the next objects to the rows of `out`, and returns how many there were.
    fn fill(&mut self, py: Python<'_>, mut out: PyReadwriteArray2<'_, i32>) -> PyResult<usize> {
        let (rows, objects) = (out.shape()[0], out.as_slice_mut()?);
        run(py, || self.0.fill(objects, rows))
    }
}

#[pyclass(module = "treerank._native")]
pub struct Sampler(pub treerank::Sampler);

#[pymethods]
impl Sampler {
    /// Draws an object for each row of `out`.
    fn fill(&mut self, py: Python<'_>, mut out: PyReadwriteArray2<'_, i32>) -> PyResult<()> {
        let (rows, objects) = (out.shape()[0], out.as_slice_mut()?);
        run(py, || self.0.fill(objects, rows))
    }
}
