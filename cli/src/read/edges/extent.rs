//! Finds where an edge list's first object ends.

use std::borrow::Cow;

use super::dictionary::Dictionary;
use super::forest::Forest;
use super::rows::{Id, Row, ids};
use crate::failure::{Failure, Result, quoted, refused};
use crate::limits::filled;
use crate::read::expected::Expected;

/// The rows whose vertices are fetched from memory together.
const AHEAD: usize = 32;

/// The size of the first object.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) rows: usize,
    pub(super) vertices: usize,
    pub(super) edges: usize,
}

impl Extent {
    /// The first object of `rows`, or why they hold none. A message gives `line` if they are empty.
    pub(super) fn of(
        rows: &[Row],
        names: &Dictionary,
        line: usize,
        expected: &Expected,
    ) -> Result<Extent> {
        let extent = |rows: &[Row], vertices| {
            let edges = rows.iter().filter_map(|row| row.link.edge()).count();
            Extent { rows: rows.len(), vertices, edges }
        };
        if expected.is_graph {
            let mut is_named = filled(names.len(), false)?;
            ids(rows).for_each(|id| is_named[id as usize] = true);
            return Ok(extent(rows, is_named.iter().filter(|&&is_named| is_named).count()));
        }
        let name = |id: Id| Cow::from(names.get(id as usize));
        let mut forest = Forest::default();
        forest.clear(expected.shape, names.len())?;
        // The earliest blank line after which the object was whole and as large as it has been.
        let mut whole: Option<(usize, usize)> = None;
        let mut fault = None;
        for (index, &row) in rows.iter().enumerate() {
            if index.is_multiple_of(AHEAD) {
                forest.warm(&rows[index..rows.len().min(index + AHEAD)]);
            }
            if row.follows_blank && forest.is_whole(expected.n, expected.roots) {
                if expected.n.is_some() {
                    return Ok(extent(&rows[..index], forest.size));
                }
                // Where names mean nothing, the next object may well bring new ones.
                let stays =
                    |&(_, size): &(usize, usize)| size == forest.size || !expected.has_names();
                whole = whole.filter(stays).or(Some((index, forest.size)));
            }
            fault = forest.add(row, &name).err();
            if fault.is_some() {
                break;
            }
        }
        if fault.is_none() && forest.is_whole(expected.n, expected.roots) {
            return Ok(extent(rows, forest.size));
        }
        if let Some((end, size)) =
            whole.filter(|&(_, size)| size == forest.size || !expected.has_names())
        {
            return Ok(extent(&rows[..end], size));
        }
        let line = rows.first().map_or(line, |row| row.line);
        let fault = fault
            .or_else(|| missing_name(&forest, names, expected).map(|failure| failure.on_line(line)))
            .unwrap_or_else(|| forest.shortfall(expected, line, &name));
        let Some((end, _)) = whole else { return Err(fault) };
        forest.clear(expected.shape, names.len())?;
        rows[..end].iter().try_for_each(|&row| forest.add(row, &name))?;
        let stranger = |row: &Row| Some((row.line, row.link.ids().find(|&id| !forest.has(id))?));
        let (line, id) = rows[end..].iter().find_map(stranger).expect("the forest grew");
        Err(fault.with_hint(format_args!(
            "or, if the blank line before line {} ends an object, {} on line {line} is not among its names",
            rows[end].line,
            quoted(&name(id))
        )))
    }

    /// Whether these are its counts. One alone may be of the vertices or of the edges.
    pub(super) fn has(self, (first, second): (usize, Option<usize>)) -> bool {
        match second {
            Some(edges) => (first, edges) == (self.vertices, self.edges),
            None => first == self.vertices || first == self.edges,
        }
    }
}

/// Says which of the names that were given the first object lacks.
fn missing_name(forest: &Forest, names: &Dictionary, expected: &Expected) -> Option<Failure> {
    let (labels, n) = expected.labels.as_ref().zip(expected.n.filter(|&n| forest.size < n))?;
    let has = |name: &str| names.find(name).is_some_and(|id| forest.has(id as Id));
    let name = (0..n).map(|label| labels.name(label)).find(|name| !has(name))?;
    Some(refused!("the object lacks {}", quoted(&name)))
}
