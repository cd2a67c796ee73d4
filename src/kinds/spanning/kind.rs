//! Spanning trees as a [`Kind`].
//!
//! The state begins with the parent array rooted at 0. Checking an object takes the rest.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand::Rng;

use super::draw::{draw, draw_scratch_len, draw_time};
use super::graph::{MAX_EDGES, Unreachable};
use super::{Counter, Graph, Lister, Ranks, Supply, Widths};
use crate::error::{Index, Label, Result, error, hint_if_one_based, range_below, require};
use crate::kinds::{Drawer, Kind, Members, Ranker, Stepper, write_labels};
use crate::number::Number;
use crate::shape::tree::{self, Map};
use crate::work::{Cost, Work};

pub(crate) fn members(n: usize, edges: &[[i32; 2]]) -> Result<Members> {
    tree::require_vertices(n)?;
    require_edges(n, edges)?;
    Ok(match Graph::new(n, edges)? {
        Ok(graph) => Members::Some(Box::new(SpanningTrees {
            widths: Widths::new(&graph)?,
            counter: Counter::default(),
            graph: Arc::new(graph),
        })),
        Err(Unreachable(vertex)) => {
            let reason = format!(
                "the graph is in pieces: no path joins vertices {} and {}",
                Label(0),
                Label(vertex)
            );
            Members::None { reason, check_form: tree::check }
        }
    })
}

fn require_edges(n: usize, edges: &[[i32; 2]]) -> Result<()> {
    let given = edges.len();
    require!(given <= MAX_EDGES, TooLarge, "there are {given} edges; the limit is {MAX_EDGES}");
    let Some(index) = edges.iter().position(|edge| edge.iter().any(|&end| end as usize >= n))
    else {
        return Ok(());
    };
    let ([a, b], index, range) = (edges[index].map(Index), Index(index), range_below(n));
    let error = error!(InvalidArgument, "edge {index} joins {a} and {b}, out of the range {range}");
    Err(hint_if_one_based(error, edges.as_flattened(), n))
}

struct SpanningTrees {
    graph: Arc<Graph>,
    widths: Widths,
    counter: Counter,
}

impl Kind for SpanningTrees {
    fn state_len(&self) -> usize {
        Map::state_len(self.graph.n())
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        tree::read_rooted(object, state, work)?;
        let is_stray = |&vertex: &usize| {
            object[vertex] >= 0 && !self.graph.has_edge(vertex as u32, object[vertex] as u32)
        };
        let mut stray = None;
        work.in_pieces(object.len(), |mut some| stray = stray.or_else(|| some.find(is_stray)))?;
        stray.map_or(Ok(()), |vertex| {
            let (parent, vertex) = (Label(object[vertex]), Label(vertex));
            Err(error!(
                NotInFamily,
                "the tree joins vertex {vertex} to {parent}, but the graph has no such edge"
            ))
        })
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], _: Work<'_>) -> Result<()> {
        write_labels(state, object);
        object[0] = -1;
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        self.graph.log2_count()
    }

    /// With no memory even for an estimate, `count` is left to fail or to refuse.
    fn count_cost(&self, _: f64) -> Cost {
        self.counter.cost(&self.graph, &self.widths).unwrap_or_default()
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        let cost = self.counter.cost(&self.graph, &self.widths)?;
        cost.admit("counting this family", memory_limit as usize)?;
        self.counter.count(&self.graph, &self.widths, Supply::LARGE, memory_limit, work)
    }

    fn cost(&self, _: f64) -> Cost {
        Ranks::cost(&self.graph, &self.widths)
    }

    fn ranker(&self, count: &Number, memory_limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        let graph = self.graph.clone();
        Ok(Box::new(Ranks::new(graph, &self.widths, count, Supply::LARGE, memory_limit, work)?))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(&*self.graph)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(&*self.graph)
    }
}

impl Ranker for Ranks {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        Ranks::rank(self, state, work)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        Ranks::unrank(self, rank, state, work)
    }
}

impl Stepper for Graph {
    fn cursor_len(&self) -> usize {
        Lister::cursor_len(self)
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()> {
        Lister::new(self, cursor).start(member, work)
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        work: Work<'_>,
    ) -> Result<Option<usize>> {
        Lister::new(self, cursor).list(&mut objects[..rows * self.n()], work)
    }
}

impl Drawer for Graph {
    fn scratch_len(&self) -> usize {
        draw_scratch_len(self)
    }

    fn extra_time(&self) -> f64 {
        draw_time(self)
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        tree: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        draw(self, rng, scratch, tree, work)?;
        tree::turn_toward(tree, 0, work)
    }
}
