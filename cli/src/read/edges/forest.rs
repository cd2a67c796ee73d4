//! Builds a forest row by row, and says which row spoils it.

use std::borrow::Cow;
use std::hint::black_box;

use treerank::{Shape, tree};

use super::rows::{Id, Link, Row, ids};
use crate::failure::{Failure, Result, amount, quoted, refused};
use crate::limits::{filled, push, refill};
use crate::read::expected::Expected;

/// Stands for a label that has not been looked up.
pub(super) const UNKNOWN: Id = Id::MAX;

/// How a message names a vertex.
pub(super) type Naming<'a> = &'a dyn Fn(Id) -> Cow<'a, str>;

#[derive(Clone, Copy, Default)]
struct Vertex {
    has_parent: bool,
    is_root: bool,
    is_listed: bool,
}

#[derive(Default)]
pub(super) struct Forest {
    is_rooted: bool,
    /// A union-find's links plus one, or 0 for a vertex that no row has named.
    leaders: Vec<Id>,
    vertices: Vec<Vertex>,
    /// Parent, then child.
    pub(super) edges: Vec<[i32; 2]>,
    pub(super) size: usize,
}

impl Forest {
    /// Starts again, on ids below `ids`.
    pub(super) fn clear(&mut self, shape: Shape, ids: usize) -> Result<()> {
        (self.is_rooted, self.size) = (shape.is_rooted(), 0);
        self.edges.clear();
        refill(&mut self.leaders, ids, 0)?;
        refill(&mut self.vertices, ids, Vertex::default())
    }

    /// Makes room for one more id.
    pub(super) fn add_id(&mut self) -> Result<()> {
        push(&mut self.leaders, 0)?;
        push(&mut self.vertices, Vertex::default())
    }

    pub(super) fn has(&self, id: Id) -> bool {
        self.leaders[id as usize] != 0
    }

    fn pieces(&self) -> usize {
        self.size - self.edges.len()
    }

    /// Whether nothing more is needed for an object.
    pub(super) fn is_whole(&self, n: Option<usize>, roots: Option<usize>) -> bool {
        self.size > 0
            && n.is_none_or(|n| self.size == n)
            && roots.is_none_or(|roots| self.pieces() <= roots)
    }

    fn leader(&mut self, mut id: Id) -> Id {
        if !self.has(id) {
            self.leaders[id as usize] = id + 1;
            self.size += 1;
        }
        loop {
            let next = self.leaders[id as usize] - 1;
            if next == id {
                return id;
            }
            let after = self.leaders[next as usize];
            self.leaders[id as usize] = after;
            id = after - 1;
        }
    }

    pub(super) fn add(&mut self, row: Row, name: Naming) -> Result<()> {
        let fault =
            |id: Id, fault: &str| refused!("line {}: {} {fault}", row.line, quoted(&name(id)));
        match row.link {
            Link::Vertex(id) | Link::Root(id) => {
                self.leader(id);
                let vertex = &mut self.vertices[id as usize];
                vertex.is_root |= self.is_rooted && matches!(row.link, Link::Root(_));
                if std::mem::replace(&mut vertex.is_listed, true) {
                    return Err(fault(id, "is repeated"));
                }
                if vertex.is_root && vertex.has_parent {
                    return Err(fault(id, "is marked as a root, but has a parent"));
                }
            }
            Link::Edge { parent, child } => {
                let (above, below) = (self.leader(parent), self.leader(child));
                if parent == child {
                    return Err(fault(child, "is joined to itself"));
                }
                if above == below {
                    let pair = [parent as i32, child as i32];
                    let is_repeat =
                        self.edges.iter().any(|&[a, b]| pair == [a, b] || pair == [b, a]);
                    let what = if is_repeat { "is repeated" } else { "closes a cycle" };
                    let (parent, child) = (quoted(&name(parent)), quoted(&name(child)));
                    return Err(refused!(
                        "line {}: the edge from {parent} to {child} {what}",
                        row.line
                    ));
                }
                let vertex = &mut self.vertices[child as usize];
                if self.is_rooted && std::mem::replace(&mut vertex.has_parent, true) {
                    return Err(fault(child, "has a second parent").with_hint(CHILD_FIRST));
                }
                if self.is_rooted && vertex.is_root {
                    return Err(fault(child, "has a parent, but is marked as a root"));
                }
                self.leaders[above.max(below) as usize] = above.min(below) + 1;
                push(&mut self.edges, [parent as i32, child as i32])?;
            }
        }
        Ok(())
    }

    /// Says how the rows, which start on `line`, fall short of an object.
    pub(super) fn shortfall(&mut self, expected: &Expected, line: usize, name: Naming) -> Failure {
        let Some(first) = (0..self.vertices.len() as Id).find(|&id| self.has(id)) else {
            return refused!("line {line}: there are no edges");
        };
        let leader = self.leader(first);
        let apart = (first..self.vertices.len() as Id)
            .find(|&id| self.has(id) && self.leader(id) != leader);
        match (apart, expected.roots) {
            (Some(apart), Some(roots)) if self.pieces() > roots => refused!(
                "line {line}: the edges from here on make {}, not {roots}: no path joins {} and {}",
                amount(self.pieces(), "tree", "separate trees"),
                quoted(&name(first)),
                quoted(&name(apart))
            ),
            _ => refused!(
                "line {line}: the edges from here on have {}, but n is {}",
                amount(self.size, "vertex", "vertices"),
                expected.n.unwrap_or(0)
            ),
        }
    }

    /// Brings the vertices of these rows into the cache together, which is far quicker than in turn.
    pub(super) fn warm(&self, rows: &[Row]) {
        let leader = |id: Id| self.leaders[id as usize].saturating_sub(1);
        black_box(ids(rows).fold(0, |sum, id| sum ^ leader(id)));
        black_box(ids(rows).fold(0, |sum, id| sum ^ leader(leader(id))));
    }
}

/// The parent array of a whole forest on `n` vertices.
pub(super) fn parents(shape: Shape, n: usize, edges: &[[i32; 2]]) -> Result<Vec<i32>> {
    if !shape.is_rooted() {
        return Ok(tree::from_edges(edges)?);
    }
    let mut parents = filled(n, -1)?;
    edges.iter().for_each(|&[parent, child]| parents[child as usize] = parent);
    Ok(parents)
}

const CHILD_FIRST: &str =
    "a line is parent then child, unless a header or --columns 2,1 says otherwise";
