//! An order of elimination that keeps the Laplacian sparse: George and Liu's nested dissection.
//!
//! One layer of a breadth-first search cuts a piece of the graph in two. It is eliminated after both
//! sides, which then never touch, and each side is cut in turn. On a square grid that takes the work
//! for each prime from n² down to n^1.5.

use std::ops::Range;

use super::Graph;
use super::factor::Size;
use crate::error::Result;
use crate::work::memory;

/// Smaller pieces gain nothing from a cut.
const MIN_CUT_SIZE: usize = 8;
/// No piece is cut after so many visits to an edge, which keeps an estimate to a fraction of a second.
/// The pieces that are left go layer by layer.
const MAX_EDGE_VISITS: usize = 12_000_000;
/// Cutting to the end looks at each edge about so many times, from each end. Half of it gains little.
const PASSES: usize = 24;
/// The mark of a vertex that has been put in a separator, or *cut*.
const CUT: u32 = u32::MAX;

/// The movable vertices in order of elimination, and a bound on the size of the factor. `None` if
/// the graph is too large even for the first searches.
pub(super) fn dissect(graph: &Graph) -> Result<Option<(Vec<u32>, Size)>> {
    if graph.all_choices().len() > MAX_EDGE_VISITS / 2 {
        return Ok(None);
    }
    let movable = graph.movable();
    let mut dissection = Dissection {
        graph,
        order: memory::collected(movable.iter().copied())?,
        pieces: memory::with_capacity(movable.len())?,
        marks: memory::filled(graph.n(), 0)?,
        borders: memory::filled(graph.n(), 0)?,
        searches: 0,
        queue: memory::with_capacity(movable.len())?,
        layers: memory::with_capacity(movable.len() + 1)?,
        looks: 0,
        size: Size::default(),
    };
    dissection.split(0..movable.len());
    let mut done = 0;
    while let Some(piece) = dissection.pieces.get(done).cloned() {
        dissection.cut(piece);
        done += 1;
    }
    Ok(Some((dissection.order, dissection.size)))
}

struct Dissection<'a> {
    graph: &'a Graph,
    order: Vec<u32>,
    /// Connected stretches of `order`, each ending in a vertex that is far from some other.
    pieces: Vec<Range<usize>>,
    /// The last search that met each vertex, or `CUT`.
    marks: Vec<u32>,
    /// The last search that came up against each vertex of a cut.
    borders: Vec<u32>,
    searches: u32,
    queue: Vec<u32>,
    /// Where in `queue` each layer of the last search starts, and where the last one ends.
    layers: Vec<usize>,
    looks: usize,
    size: Size,
}

impl Dissection<'_> {
    /// Sorts a stretch of the order into connected pieces, followed by the vertices of a cut.
    fn split(&mut self, stretch: Range<usize>) {
        let earlier = self.searches;
        self.queue.clear();
        for place in stretch.clone() {
            if self.marks[self.order[place] as usize] <= earlier {
                let start = stretch.start + self.queue.len();
                self.search(self.order[place]);
                self.pieces.push(start..stretch.start + self.queue.len());
            }
        }
        let stretch = &mut self.order[stretch];
        self.queue.extend(stretch.iter().filter(|&&vertex| self.marks[vertex as usize] == CUT));
        stretch.copy_from_slice(&self.queue);
    }

    fn cut(&mut self, piece: Range<usize>) {
        self.queue.clear();
        let border = self.search(self.order[piece.end - 1]);
        let can_finish = self.graph.all_choices().len() * PASSES / 2 < MAX_EDGE_VISITS;
        let is_worth_it = piece.len() >= MIN_CUT_SIZE && can_finish && self.looks < MAX_EDGE_VISITS;
        let Some(layer) = self.thinnest_layer().filter(|_| is_worth_it) else {
            // Going backward, a vertex meets only what is left of its layer and the one before.
            for (layer, ends) in self.layers.windows(2).enumerate() {
                let before = self.layers[layer.saturating_sub(1)];
                (ends[0]..ends[1]).for_each(|place| self.size.add_column(border + place - before));
            }
            self.queue.reverse();
            return self.order[piece].copy_from_slice(&self.queue);
        };
        for (later, &vertex) in self.queue[layer].iter().enumerate() {
            self.marks[vertex as usize] = CUT;
            self.size.add_column(border + later);
        }
        self.split(piece);
    }

    /// The layer with the fewest vertices for the size of its smaller side, unless it has no two sides.
    fn thinnest_layer(&self) -> Option<Range<usize>> {
        let side = |layer: &Range<usize>| layer.start.min(self.queue.len() - layer.end) as u64;
        let layers = self.layers.windows(2).map(|ends| ends[0]..ends[1]);
        layers
            .filter(|layer| side(layer) > 0)
            .min_by(|a, b| (a.len() as u64 * side(b)).cmp(&(b.len() as u64 * side(a))))
    }

    /// Adds the piece around `start` to the queue. Returns how many vertices of cuts it touches.
    fn search(&mut self, start: u32) -> usize {
        self.searches += 1;
        let (mut next, mut border) = (self.queue.len(), 0);
        self.marks[start as usize] = self.searches;
        self.queue.push(start);
        self.layers.clear();
        self.layers.push(next);
        while next < self.queue.len() {
            let end = self.queue.len();
            for place in next..end {
                for other in self.graph.fellows(self.queue[place]) {
                    let mark = &mut self.marks[other as usize];
                    if *mark == CUT {
                        let last =
                            std::mem::replace(&mut self.borders[other as usize], self.searches);
                        border += usize::from(last != self.searches);
                    } else if *mark != self.searches {
                        *mark = self.searches;
                        self.queue.push(other);
                    }
                    self.looks += 1;
                }
            }
            self.layers.push(end);
            next = end;
        }
        border
    }
}
