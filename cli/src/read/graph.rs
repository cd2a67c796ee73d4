//! The graph whose spanning trees are wanted.

use treerank::newick::Names;

use super::edges::EdgeLists;
use super::expected::{Dialect, Expected};
use super::names::report_similar;
use super::table::matrix::{self, Matrix};
use super::text::Text;
use super::{nauty, preamble, recognise};
use crate::failure::{Result, amount, quoted, refused, require};
use crate::format::Format;
use crate::labels::Labels;
use crate::warnings::Cause;

/// The graph of `--graph`.
#[derive(Debug, PartialEq, Eq)]
pub struct Graph {
    /// The number of vertices.
    pub n: usize,
    /// Each edge once, from its smaller label, and no loops.
    pub edges: Vec<[i32; 2]>,
    /// The names of the vertices.
    pub labels: Labels,
    /// What was read, in words.
    pub summary: String,
}

pub(crate) fn graph(text: &mut Text, mut expected: Expected) -> Result<Graph> {
    preamble::read(text, &mut expected, false)?;
    let numbers = |base| expected.labels.clone().unwrap_or(Labels::From(base));
    let mut is_matrix = expected.dialect == Dialect::MatrixMarket;
    let (n, mut edges, labels, source) = match recognise::recognise(text, &expected)? {
        format @ (Format::Graph6 | Format::Sparse6) => {
            let mut edges = Vec::new();
            let (_, n) = nauty::next(text, &mut edges)?.unwrap_or_default();
            if let Some((line, _)) = nauty::next(text, &mut Vec::new())? {
                return Err(refused!("line {line}: there is a second graph; --graph takes one"));
            }
            (n, edges, numbers(expected.base), format.name().to_owned())
        }
        // networkx writes a grid's edges as `(0, 0) (0, 1)`.
        Format::Newick if text.head()?.starts_with('(') && !text.head()?.contains(';') => {
            return Err(refused!(
                "this is Newick, or has tuples for names; put such names in double quotes, as a CSV file does"
            ));
        }
        Format::Newick => {
            return Err(refused!("this is Newick; a graph is edges, a matrix, graph6 or sparse6"));
        }
        _ => match matrix::read(text, &expected)? {
            Some(mut matrix) => {
                // Matrix Market counts from 1.
                let base = if expected.dialect == Dialect::Any { expected.base } else { 1 };
                let labels = label_rows(&mut matrix, &expected)?.unwrap_or_else(|| numbers(base));
                is_matrix = true;
                (matrix.n, matrix.entries, labels, "an adjacency matrix".into())
            }
            None => {
                let mut lists = EdgeLists::new(text, &expected)?;
                let (n, edges, labels) = lists.graph(text)?;
                (n, edges, labels, if is_matrix { "Matrix Market".into() } else { lists.source })
            }
        },
    };
    require!(n > 0, "the graph has no vertices");
    report_similar(&labels, &text.warnings)?;
    let listed = edges.len();
    edges.retain(|[a, b]| a != b);
    let loops = listed - edges.len();
    if let Some([a, b]) = remove_repeats(&mut edges, is_matrix) {
        let [a, b] = [a, b].map(|end| quoted(&labels.name(end as usize)));
        let message = format_args!(
            "the edge between {a} and {b} is repeated, and counts once, although a multigraph would have more spanning trees"
        );
        text.warnings.warn(Cause::RepeatedEdges, message)?;
    }
    let (vertices, distinct) =
        (amount(n, "vertex", "vertices"), amount(edges.len(), "edge", "edges"));
    let mut summary = format!("{vertices} and {distinct}, from {source}");
    if loops > 0 {
        summary += &format!(", leaving out {}", amount(loops, "loop", "loops"));
    }
    Ok(Graph { n, edges, labels, summary })
}

/// If a matrix names its rows, renumbers its entries by their labels, and returns those.
fn label_rows(matrix: &mut Matrix, expected: &Expected) -> Result<Option<Labels>> {
    if matrix.names.is_empty() {
        return Ok(None);
    }
    let labels = match &expected.labels {
        Some(labels) => labels.clone(),
        None => Labels::of(Names::sorted(&matrix.names)?)?,
    };
    let find = |name: &String| {
        let label = labels.find(name, matrix.n);
        label.ok_or_else(|| refused!("{} is not among the names of the vertices", quoted(name)))
    };
    let label_of = matrix.names.iter().map(find).collect::<Result<Vec<_>>>()?;
    for entry in &mut matrix.entries {
        *entry = entry.map(|row| label_of[row as usize] as i32);
    }
    Ok(Some(labels))
}

/// Leaves each edge once. Returns one that was repeated, unless the repeats are only the other
/// direction of an edge, in a matrix or in a list that has every edge in both.
fn remove_repeats(edges: &mut Vec<[i32; 2]>, is_matrix: bool) -> Option<[i32; 2]> {
    let ends = |&[a, b]: &[i32; 2]| [a.min(b), a.max(b)];
    edges.sort_unstable_by_key(|edge| (ends(edge), edge[0]));
    let repeat = |is_same: &dyn Fn(&[i32; 2], &[i32; 2]) -> bool| {
        edges.windows(2).find(|pair| is_same(&pair[0], &pair[1])).map(|pair| pair[0])
    };
    let (exact, reversed) = (repeat(&|a, b| a == b), repeat(&|a, b| ends(a) == ends(b)));
    let listed = edges.len();
    edges.iter_mut().for_each(|edge| *edge = ends(edge));
    edges.dedup();
    exact.or(reversed.filter(|_| !is_matrix && listed != 2 * edges.len()))
}
