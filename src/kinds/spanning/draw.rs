//! A uniform tree, by Wilson's loop-erased random walks.

use rand::{Rng, RngExt};

use super::{Graph, Ticker};
use crate::error::Result;
use crate::work::{Work, rates};

/// Writes a uniform spanning tree from some root, whose entry is -1.
///
/// A step of the plain walk waits for two loads: where the choices of a vertex start, and then one of
/// them. If all vertices have few choices, `scratch` gets a row of one width for each, so that a step
/// is one load and a few random bits. A spare place in a row leads back to its own vertex. That is a
/// loop, and is erased like any other.
pub(crate) fn draw(
    graph: &Graph,
    rng: &mut dyn Rng,
    scratch: &mut [u32],
    parents: &mut [i32],
    work: Work<'_>,
) -> Result<()> {
    let (root, width) = (pick_root(graph, rng), scratch.len() / graph.n());
    if width == 0 {
        return walk(root, parents, work, |vertex| {
            let choices = graph.choices(vertex as u32);
            choices[rng.random_range(0..choices.len() as u32) as usize]
        });
    }
    let shift = width.ilog2();
    work.in_pieces(scratch.len(), |places| {
        for (entry, place) in scratch[places.clone()].iter_mut().zip(places) {
            let vertex = (place >> shift) as u32;
            *entry = *graph.choices(vertex).get(place & (width - 1)).unwrap_or(&vertex);
        }
    })?;
    let (mut bits, mut left) = (0, 0);
    walk(root, parents, work, |vertex| {
        if left < shift {
            (bits, left) = (rng.next_u64(), u64::BITS);
        }
        let place = bits as usize & (width - 1);
        (bits, left) = (bits >> shift, left - shift);
        scratch[vertex << shift | place]
    })
}

/// The rows of `draw`, or 0 if they would be wide, or so empty that most steps would stay put.
pub(crate) fn draw_scratch_len(graph: &Graph) -> usize {
    const MAX_WIDTH: usize = 8;
    let width = graph.most_choices().next_power_of_two();
    let is_worth_it = width <= MAX_WIDTH && width * graph.n() <= 2 * graph.all_choices().len();
    if is_worth_it { width * graph.n() } else { 0 }
}

/// Walks from each vertex in turn until it meets the tree. `step` makes a uniform choice.
#[inline(always)]
fn walk(
    root: usize,
    parents: &mut [i32],
    work: Work<'_>,
    mut step: impl FnMut(usize) -> u32,
) -> Result<()> {
    let mut pace = Ticker::new(work);
    // Outside the tree, a vertex holds the complement of where the walk last went from it. Writing
    // over that erases a loop.
    parents.fill(-1);
    parents[root] = 0;
    for start in 0..parents.len() {
        let mut vertex = start;
        while parents[vertex] < 0 {
            let next = step(vertex);
            parents[vertex] = !next as i32;
            vertex = next as usize;
            pace.spend(rates::RANDOM_DRAW)?;
        }
        vertex = start;
        while parents[vertex] < 0 {
            parents[vertex] = !parents[vertex];
            vertex = parents[vertex] as usize;
        }
    }
    parents[root] = -1;
    Ok(())
}

/// Any root gives a uniform tree, but the walks are long if it is out of the way, as the corner of a
/// grid is. The end of a random edge seldom is. Walks enter no block but those at 0.
fn pick_root(graph: &Graph, rng: &mut dyn Rng) -> usize {
    let ends = graph.all_choices();
    if ends.is_empty() {
        return 0;
    }
    let end = ends[rng.random_range(0..ends.len() as u32) as usize];
    if graph.head(end) == 0 && graph.choices(end).len() > 1 { end as usize } else { 0 }
}

/// The nanoseconds that `draw` takes. The walks have about n·log n steps on a grid, and fewer on most
/// graphs, but nothing that is cheap to measure tells those from graphs that need up to 2·m·n.
pub(crate) fn draw_time(graph: &Graph) -> f64 {
    /// A call that is estimated at this many nanoseconds can be cancelled.
    const WATCHED: f64 = 1e6;
    let (n, ends) = (graph.n() as f64, graph.all_choices().len() as f64);
    let (usual, longest) = (n * libm::log(n) * rates::RANDOM_DRAW, ends * n * rates::RANDOM_DRAW);
    // So a call that cannot be cancelled takes at most a hundred times `WATCHED`.
    usual.max(WATCHED.min(longest / 100.0))
}
