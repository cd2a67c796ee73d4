//! A connected graph, kept as the parents that each vertex can have in a tree rooted at 0.
//!
//! A spanning tree is one spanning tree of each *block*, or biconnected component. Every path from a
//! block to 0 leaves it by one vertex, its *head*. So a vertex takes its parent from the block in
//! which it is not the head, and the end of a bridge has no choice at all.

use std::ops::{Range, RangeInclusive};

use crate::error::Result;
use crate::number::log2_factorial;
use crate::work::memory;

/// Twice this many fit the 32 bits of a place among the choices.
pub(crate) const MAX_EDGES: usize = i32::MAX as usize;

pub(crate) struct Graph {
    choices: Lists,
    /// The head of each vertex's block.
    heads: Vec<u32>,
    /// The vertices with two choices or more, increasing.
    movable: Vec<u32>,
    most_choices: usize,
    log2_count: RangeInclusive<f64>,
}

/// The graph is in pieces: no path joins this vertex to 0.
#[derive(Debug, PartialEq)]
pub(crate) struct Unreachable(pub usize);

impl Graph {
    /// The ends of `edges` are below `n`. Loops and repeats are ignored.
    pub fn new(n: usize, edges: &[[i32; 2]]) -> Result<Result<Graph, Unreachable>> {
        if (n - 1) / 2 > edges.len() {
            return far_too_few(edges).map(Err);
        }
        let mut choices = Lists::of_neighbours(n, edges)?;
        let search = Search::from_zero(&choices)?;
        if let Some(vertex) = search.visits.iter().position(|visit| visit.time == UNSEEN) {
            return Ok(Err(Unreachable(vertex)));
        }
        // Any choice of an earlier neighbour for each vertex is a tree.
        let least = log2_product(search.visits[1..].iter().map(|visit| visit.earlier as usize));
        let heads = search.heads()?;
        choices.retain(|vertex, other| vertex == 0 || heads[other as usize] != vertex);
        let mut movable = memory::with_capacity(n)?;
        movable.extend((1..n as u32).filter(|&vertex| choices.of(vertex).len() > 1));
        let most_choices = (0..n as u32).map(|vertex| choices.of(vertex).len()).fold(0, usize::max);
        let mut graph = Graph { choices, heads, movable, most_choices, log2_count: 0.0..=0.0 };
        // Far more than the rounding errors of the sums.
        const SLACK: f64 = 1e-6;
        graph.log2_count = least * (1.0 - SLACK)..=graph.log2_upper_bound() * (1.0 + SLACK);
        Ok(Ok(graph))
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.heads.len()
    }

    /// The parents that `vertex` can have, increasing. For 0, its neighbours.
    #[inline(always)]
    pub fn choices(&self, vertex: u32) -> &[u32] {
        self.choices.of(vertex)
    }

    /// The choices of `vertex` but for the head of its block. Each has `vertex` among its own.
    #[inline(always)]
    pub(super) fn fellows(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let head = self.head(vertex);
        self.choices(vertex).iter().copied().filter(move |&other| other != head)
    }

    #[inline(always)]
    pub(super) fn head(&self, vertex: u32) -> u32 {
        self.heads[vertex as usize]
    }

    /// The vertices whose parent is not the same in every tree, increasing.
    #[inline(always)]
    pub(super) fn movable(&self) -> &[u32] {
        &self.movable
    }

    pub(super) fn most_choices(&self) -> usize {
        self.most_choices
    }

    /// The choices of all vertices, one after another.
    pub(super) fn all_choices(&self) -> &[u32] {
        &self.choices.items
    }

    pub fn has_edge(&self, a: u32, b: u32) -> bool {
        self.choices(a).binary_search(&b).is_ok() || self.choices(b).binary_search(&a).is_ok()
    }

    /// Bounds on log₂ of the number of spanning trees.
    pub fn log2_count(&self) -> RangeInclusive<f64> {
        self.log2_count.clone()
    }

    /// A tree is a choice for each vertex. It is also a subset of the edges, which says more where
    /// most vertices have two.
    fn log2_upper_bound(&self) -> f64 {
        let choices = self.movable.iter().map(|&vertex| self.choices(vertex).len());
        let fellows = self.movable.iter().map(|&vertex| self.fellows(vertex).count());
        let (by_choices, ends) = (
            log2_product(choices.clone()),
            choices.zip(fellows).map(|(all, inner)| 2 * all - inner),
        );
        let (edges, taken) = (ends.sum::<usize>() / 2, self.movable.len());
        by_choices
            .min(log2_factorial(edges) - log2_factorial(taken) - log2_factorial(edges - taken))
    }
}

/// Multiplies for as long as it safely can, since a logarithm of each would take longer than the search.
fn log2_product(factors: impl Iterator<Item = usize>) -> f64 {
    let (mut logarithm, mut product) = (0.0, 1.0);
    for factor in factors {
        product *= factor as f64;
        if product > 1e200 {
            logarithm += libm::log2(std::mem::replace(&mut product, 1.0));
        }
    }
    logarithm + libm::log2(product)
}

/// Finds a vertex that no edge touches, in memory that does not grow with n.
fn far_too_few(edges: &[[i32; 2]]) -> Result<Unreachable> {
    let mut is_touched = memory::filled(2 * edges.len() + 1, false)?;
    for &end in edges.as_flattened() {
        is_touched.get_mut(end as usize).into_iter().for_each(|mark| *mark = true);
    }
    // If that is 0 itself, every other vertex will do.
    Ok(Unreachable(is_touched.iter().take_while(|&&mark| mark).count().max(1)))
}

/// An increasing list for each vertex.
struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    fn of_neighbours(n: usize, edges: &[[i32; 2]]) -> Result<Lists> {
        // Each start begins as its list's end, and comes down as the list is filled.
        let mut starts = memory::filled(n + 1, 0u32)?;
        edges.as_flattened().iter().for_each(|&end| starts[end as usize] += 1);
        (0..n).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut items = memory::filled(2 * edges.len(), 0)?;
        for (end, other) in edges.iter().rev().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            starts[end as usize] -= 1;
            items[starts[end as usize] as usize] = other as u32;
        }
        starts
            .windows(2)
            .for_each(|ends| items[ends[0] as usize..ends[1] as usize].sort_unstable());
        let (mut lists, mut last) = (Lists { starts, items }, None);
        lists.retain(|vertex, other| {
            vertex != other && last.replace((vertex, other)) != Some((vertex, other))
        });
        Ok(lists)
    }

    #[inline(always)]
    fn places(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    #[inline(always)]
    fn of(&self, vertex: u32) -> &[u32] {
        &self.items[self.places(vertex)]
    }

    fn retain(&mut self, mut keeps: impl FnMut(u32, u32) -> bool) {
        let (n, mut kept) = (self.starts.len() - 1, 0);
        for vertex in 0..n as u32 {
            let places = self.places(vertex);
            self.starts[vertex as usize] = kept as u32;
            for place in places {
                self.items[kept] = self.items[place];
                kept += usize::from(keeps(vertex, self.items[place]));
            }
        }
        self.starts[n] = kept as u32;
        self.items.truncate(kept);
    }
}

const UNSEEN: u32 = u32::MAX;

/// Hopcroft and Tarjan's depth-first search for blocks.
struct Search {
    /// The vertices, as they were first seen.
    order: Vec<u32>,
    visits: Vec<Visit>,
}

#[derive(Clone, Copy)]
struct Visit {
    /// The vertex's place in the order.
    time: u32,
    /// The earliest time of a vertex next to its subtree.
    low: u32,
    parent: u32,
    /// How many neighbours it has looked at, and how many of those were seen before it.
    tried: u32,
    earlier: u32,
}

impl Search {
    fn from_zero(neighbours: &Lists) -> Result<Search> {
        let n = neighbours.starts.len() - 1;
        let unseen = Visit { time: UNSEEN, low: UNSEEN, parent: 0, tried: 0, earlier: 0 };
        let (mut order, mut visits) = (memory::with_capacity(n)?, memory::filled(n, unseen)?);
        let (mut vertex, mut visit) = (0, Visit { time: 0, ..unseen });
        order.push(0);
        loop {
            let mut child = None;
            for &other in &neighbours.of(vertex)[visit.tried as usize..] {
                let time = visits[other as usize].time;
                visit.tried += 1;
                if time == UNSEEN {
                    child = Some(other);
                    break;
                }
                visit.low = visit.low.min(time);
                visit.earlier += u32::from(time < visit.time);
            }
            visits[vertex as usize] = visit;
            if let Some(child) = child {
                (vertex, visit) =
                    (child, Visit { time: order.len() as u32, parent: vertex, ..unseen });
                order.push(child);
            } else if vertex == 0 {
                return Ok(Search { order, visits });
            } else {
                let above = visits[visit.parent as usize];
                (vertex, visit) = (visit.parent, Visit { low: above.low.min(visit.low), ..above });
            }
        }
    }

    /// A subtree that touches nothing above its parent begins a block. Others go on with their parent's.
    fn heads(self) -> Result<Vec<u32>> {
        let mut heads = memory::filled(self.visits.len(), 0)?;
        for vertex in self.order.into_iter().map(|vertex| vertex as usize) {
            let Visit { low, parent, .. } = self.visits[vertex];
            let is_first = low >= self.visits[parent as usize].time;
            heads[vertex] = if is_first { parent } else { heads[parent as usize] };
        }
        Ok(heads)
    }
}
