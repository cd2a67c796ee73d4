//! The library's table of families, and the rules of its shapes.

use pyo3::prelude::*;
use treerank::definition::{Key, TABLE};
use treerank::{Labelling, Layout};

/// What an object is. Python asks this for a shape's rules, and keeps no list of shapes.
#[pyclass(frozen, module = "treerank._native")]
pub struct Shape(pub treerank::Shape);

#[pymethods]
impl Shape {
    #[getter]
    fn name(&self) -> &'static str {
        self.0.name()
    }

    #[getter]
    fn layout(&self) -> &'static str {
        match self.0.layout() {
            Layout::Parents => "parents",
            Layout::Phylogeny => "phylogeny",
            Layout::Entries => "entries",
        }
    }

    #[getter]
    fn labelling(&self) -> &'static str {
        match self.0.labelling() {
            Labelling::Labelled => "labelled",
            Labelling::Unlabelled => "unlabelled",
            Labelling::Ordered => "ordered",
        }
    }

    #[getter]
    fn is_rooted(&self) -> bool {
        self.0.is_rooted()
    }

    #[getter]
    fn allows_several_roots(&self) -> bool {
        self.0.allows_several_roots()
    }

    /// The length of an array in a family with this `n`, if `n` alone decides it.
    fn length(&self, n: usize) -> Option<usize> {
        self.0.length(n)
    }

    fn label_count(&self, length: usize) -> usize {
        self.0.label_count(length)
    }
}

#[pyfunction]
pub fn shapes() -> Vec<Shape> {
    treerank::Shape::ALL.iter().copied().map(Shape).collect()
}

type Text = &'static str;
type Row = (Text, Text, Vec<[Text; 3]>, &'static [Text], Text);

/// Each family's name, shape, keys, examples and summary. A key is its name, form and role.
#[pyfunction]
pub fn table() -> Vec<Row> {
    let describe = |key: &Key| [key.name, key.form.name(), key.role.name()];
    let rows = TABLE.iter().map(|row| {
        let keys = row.keys.iter().map(describe).collect();
        (row.name, row.shape.name(), keys, row.examples, row.summary)
    });
    rows.collect()
}
