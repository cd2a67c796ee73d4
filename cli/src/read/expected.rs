//! What the caller and the top of a file say about how to read it.

use std::str::FromStr;

use treerank::{Labelling, Shape};

use crate::format::Format;
use crate::labels::Labels;

/// A kind of table that announces itself in its first line, and leaves nothing in doubt.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// There is no such line.
    Any,
    /// As `--to edges` writes doubtful names.
    PlainEdges,
    /// As `--to csv` does.
    EscapedCsv,
    /// Matrix Market's `coordinate` format, which is the counts and then an edge list.
    MatrixMarket,
    /// Its `array` format.
    DenseMatrix { is_triangle: bool, has_diagonal: bool },
}

#[derive(Clone)]
pub(crate) struct Expected {
    pub(crate) shape: Shape,
    pub(crate) is_graph: bool,
    pub(crate) n: Option<usize>,
    /// The entries of an object.
    pub(crate) length: Option<usize>,
    pub(crate) roots: Option<usize>,
    /// With `n`, if the names are given.
    pub(crate) labels: Option<Labels>,
    pub(crate) format: Option<Format>,
    pub(crate) header: Option<bool>,
    pub(crate) delimiter: Option<u8>,
    /// Headings, or numbers from 1. It is empty unless the caller chose the columns.
    pub(crate) columns: Vec<String>,
    pub(crate) comments: Option<bool>,
    pub(crate) base: usize,
    /// Whether the caller gave the base.
    pub(crate) has_base: bool,
    pub(crate) dialect: Dialect,
    /// NumPy and others write their header as a comment.
    pub(crate) last_comment: String,
}

impl Expected {
    /// Objects of this shape, of which nothing else is known.
    pub(crate) fn of_shape(shape: Shape) -> Expected {
        Expected {
            shape,
            is_graph: false,
            n: None,
            length: None,
            roots: Some(1),
            labels: None,
            format: None,
            header: None,
            delimiter: None,
            columns: Vec::new(),
            comments: None,
            base: 0,
            has_base: false,
            dialect: Dialect::Any,
            last_comment: String::new(),
        }
    }

    pub(crate) fn of_graph() -> Expected {
        Expected { is_graph: true, roots: None, ..Expected::of_shape(Shape::UnrootedTree) }
    }

    /// Whether the names of the vertices matter.
    pub(crate) fn has_names(&self) -> bool {
        self.shape.labelling() == Labelling::Labelled
    }

    /// Takes what a file's first line says, except where the caller has said otherwise.
    pub(super) fn settle(&mut self, dialect: Dialect, delimiter: u8, has_header: bool) {
        self.dialect = dialect;
        self.delimiter.get_or_insert(delimiter);
        self.header.get_or_insert(has_header);
    }
}

/// The objects to leave out at the start of a file, such as a run's burn-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skip {
    /// So many objects.
    Objects(u64),
    /// So many millionths of the file's objects, rounded down.
    Millionths(u32),
}

impl Skip {
    /// The number to leave out, of a file that has `total` objects.
    pub(crate) fn among(self, total: u64) -> u64 {
        match self {
            Skip::Objects(objects) => objects,
            Skip::Millionths(share) => (u128::from(total) * u128::from(share) / 1_000_000) as u64,
        }
    }
}

/// Reads `1000` or `25%`.
impl FromStr for Skip {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Skip, Self::Err> {
        let skip = match text.trim().strip_suffix('%') {
            Some(percent) => (percent.trim().parse::<f64>().ok())
                .filter(|percent| (0.0..=100.0).contains(percent))
                .map(|percent| Skip::Millionths((percent * 1e4).round() as u32)),
            None => text.trim().parse().ok().map(Skip::Objects),
        };
        skip.ok_or("give a whole number, or a percentage from 0% to 100%")
    }
}
