//! From each tree to the next, with no count.
//!
//! The plain method finds the last vertex that can take a later parent, gives it the next, and gives
//! every vertex after it its first. A vertex can take a parent if that still reaches 0 without it.
//! Nearly always only the last few vertices change, so the [`Tail`] does this on bit sets, in time
//! that does not grow with the graph. When it runs out, a [`Completion`] does it on the whole graph.

use super::completion::{Completion, Goal};
use super::{Graph, Ticker};
use crate::error::Result;
use crate::work::memory::carve;
use crate::work::{Work, memory, rates};

/// The most vertices in the tail. The bit after theirs stands for the root.
const TAIL: usize = 31;
const ROOT: usize = TAIL;

/// A tree, and what it takes to step on from it.
pub(crate) struct Lister<'a> {
    tail: Tail<'a>,
    scratch: &'a mut [u32],
}

impl<'a> Lister<'a> {
    fn lengths(graph: &Graph) -> [usize; 4] {
        // A cursor is copied whenever a call could be cancelled, so the scratch, which is large and
        // seldom used, is part of it only where a warm call must not allocate.
        let may_fit_128_bits = *graph.log2_count().start() <= 128.0;
        let scratch = if may_fit_128_bits { Completion::scratch_len(graph.n()) } else { 0 };
        [graph.n(), graph.n(), LEVEL_ARRAYS * (TAIL + 1), scratch]
    }

    pub fn cursor_len(graph: &Graph) -> usize {
        Self::lengths(graph).iter().sum()
    }

    #[inline]
    pub fn new(graph: &'a Graph, cursor: &'a mut [u32]) -> Self {
        let vertices = &graph.movable()[graph.movable().len().saturating_sub(TAIL)..];
        let [parents, leads, levels, scratch] = carve(cursor, Self::lengths(graph));
        let [exits, subtrees, allowed, taken, tops] = levels.as_chunks_mut().0 else {
            unreachable!("there are LEVEL_ARRAYS of them")
        };
        let tail = Tail { graph, vertices, parents, leads, exits, subtrees, allowed, taken, tops };
        Self { tail, scratch }
    }

    /// Goes to `tree`, which is rooted at 0, or else to the first tree.
    pub fn start(&mut self, tree: Option<&[i32]>, work: Work<'_>) -> Result<()> {
        match tree {
            Some(tree) => {
                self.tail.parents.iter_mut().zip(tree).for_each(|(to, &u)| *to = u as u32)
            }
            None => _ = self.on_whole_graph(work, |mut whole| whole.go_to(1, Goal::First))?,
        }
        self.tail.prepare(work)
    }

    /// Writes trees and steps past them until `trees` is full. If the last is among them, returns how
    /// many it wrote.
    pub fn list(&mut self, trees: &mut [i32], work: Work<'_>) -> Result<Option<usize>> {
        for (row, tree) in trees.chunks_exact_mut(self.tail.parents.len()).enumerate() {
            tree.iter_mut().zip(&*self.tail.parents).for_each(|(entry, &own)| *entry = own as i32);
            if !self.tail.step() {
                if !self.on_whole_graph(work, |whole| whole.step())? {
                    return Ok(Some(row + 1));
                }
                self.tail.prepare(work)?;
            }
        }
        Ok(None)
    }

    #[cold]
    fn on_whole_graph(
        &mut self,
        work: Work<'_>,
        job: fn(Whole<'_>) -> Result<bool>,
    ) -> Result<bool> {
        let (graph, mut scratch) = (self.tail.graph, &mut *self.scratch);
        let mut allocated;
        if scratch.is_empty() {
            let length = Completion::scratch_len(graph.n());
            allocated = memory::with_capacity(length)?;
            work.in_pieces(length, |piece| allocated.resize(piece.end, 0))?;
            scratch = &mut allocated;
        }
        let completion = Completion::new(graph, scratch);
        job(Whole { graph, parents: self.tail.parents, completion, work })
    }
}

/// The steps that take the whole graph into account.
struct Whole<'a> {
    graph: &'a Graph,
    parents: &'a mut [u32],
    completion: Completion<'a>,
    work: Work<'a>,
}

impl Whole<'_> {
    /// Moves on from a tree whose tail has run out, or returns false.
    fn step(mut self) -> Result<bool> {
        let Some(latest) = self.candidate(0) else { return Ok(false) };
        if self.go_to(latest, Goal::Next)? {
            return Ok(true);
        }
        // Trying each in turn could take quadratic time, so gallop and then halve. The candidates
        // before `stuck` cannot move, and the first that can, if any, is at most `bound`.
        let (mut stuck, mut bound) = (1, 1);
        while self.is_last_from(bound)? {
            (stuck, bound) = (bound + 1, 2 * bound + 1);
        }
        while stuck < bound {
            let middle = stuck.midpoint(bound);
            if self.is_last_from(middle)? { stuck = middle + 1 } else { bound = middle }
        }
        self.candidate(stuck).map_or(Ok(false), |vertex| self.go_to(vertex, Goal::Next))
    }

    /// Counting back from the tail, the vertex at `index` among those that have a later choice.
    fn candidate(&self, index: usize) -> Option<u32> {
        let earlier = self.graph.movable().iter().rev().skip(TAIL).copied();
        let parent = |vertex: u32| Some(&self.parents[vertex as usize]);
        earlier.filter(|&vertex| self.graph.choices(vertex).last() != parent(vertex)).nth(index)
    }

    /// Whether there is a candidate at `index`, and no later tree agrees with this one before it.
    fn is_last_from(&mut self, index: usize) -> Result<bool> {
        let Some(free) = self.candidate(index) else { return Ok(false) };
        let mut is_same = self.completion.find(self.parents, free, Goal::Last, self.work)?;
        self.completion
            .expand(self.work, |vertex, last| is_same &= self.parents[vertex] == last)?;
        Ok(is_same)
    }

    /// Goes to the `goal` among the trees that agree with this one before `free`, if there is one.
    fn go_to(&mut self, free: u32, goal: Goal) -> Result<bool> {
        if !self.completion.find(self.parents, free, goal, self.work)? {
            return Ok(false);
        }
        self.parents[0] = u32::MAX;
        self.completion.expand(self.work, |vertex, parent| self.parents[vertex] = parent)?;
        Ok(true)
    }
}

const LEVEL_ARRAYS: usize = 5;
type ByLevel<'a> = &'a mut [u32; TAIL + 1];

/// The last movable vertices. Each has a *level*, in their order, and that bit in a set.
///
/// At any moment the levels before some level are fixed, and the others are free.
struct Tail<'a> {
    graph: &'a Graph,
    vertices: &'a [u32],
    parents: &'a mut [u32],
    /// For each vertex of the graph, the bit of the first level on its way up, or of the root.
    leads: &'a mut [u32],
    /// The levels that the choices of each level lead to.
    exits: ByLevel<'a>,
    /// Each free level, or the root, with the fixed levels that hang from it.
    subtrees: ByLevel<'a>,
    /// For each fixed level, the levels that could reach the root without it.
    allowed: ByLevel<'a>,
    /// For each fixed level, how many of its choices it has tried.
    taken: ByLevel<'a>,
    /// For each fixed level, the one whose subtree it joined.
    tops: ByLevel<'a>,
}

impl Tail<'_> {
    /// Fixes every level as `parents` has it.
    fn prepare(&mut self, work: Work<'_>) -> Result<()> {
        self.find_leads(work)?;
        *self.subtrees = std::array::from_fn(|level| 1 << level);
        for (exits, &vertex) in self.exits.iter_mut().zip(self.vertices) {
            let choices = self.graph.choices(vertex).iter();
            *exits = choices.fold(0, |exits, &choice| exits | self.leads[choice as usize]);
        }
        for (level, &vertex) in self.vertices.iter().enumerate() {
            let parent = self.parents[vertex as usize];
            self.open(level, self.graph.choices(vertex).partition_point(|&other| other < parent));
        }
        Ok(())
    }

    fn find_leads(&mut self, work: Work<'_>) -> Result<()> {
        let mut pace = Ticker::new(work);
        self.leads.fill(0);
        self.leads[0] = 1 << ROOT;
        (0..).zip(self.vertices).for_each(|(level, &v)| self.leads[v as usize] = 1 << level);
        for mut vertex in 1..self.leads.len() {
            let mut known = vertex;
            while self.leads[known] == 0 {
                known = self.parents[known] as usize;
                pace.spend(rates::STEP)?;
            }
            while vertex != known {
                self.leads[vertex] = self.leads[known];
                vertex = self.parents[vertex] as usize;
            }
        }
        Ok(())
    }

    /// Moves to the next tree that differs only in the tail, or returns false.
    #[inline(always)]
    fn step(&mut self) -> bool {
        for level in (0..self.vertices.len().min(TAIL)).rev() {
            self.subtrees[self.tops[level] as usize & TAIL] ^= self.subtrees[level];
            if self.fix(level, self.taken[level] as usize) {
                (level + 1..self.vertices.len().min(TAIL)).for_each(|later| self.open(later, 0));
                return true;
            }
        }
        false
    }

    /// Finds what the first free level is allowed, and fixes it.
    #[inline(always)]
    fn open(&mut self, level: usize, skipped: usize) {
        let (mut reached, mut before) = (self.subtrees[ROOT], 0);
        while reached != before {
            before = reached;
            for free in level + 1..self.vertices.len().min(TAIL) {
                reached |= if self.exits[free] & reached == 0 { 0 } else { self.subtrees[free] };
            }
        }
        self.allowed[level] = reached;
        let has_parent = self.fix(level, skipped);
        debug_assert!(has_parent, "the earlier levels left a way to the root");
    }

    /// Gives the first free level its first allowed choice after those `skipped`, if there is one.
    #[inline(always)]
    fn fix(&mut self, level: usize, skipped: usize) -> bool {
        let vertex = self.vertices[level];
        for (place, &parent) in self.graph.choices(vertex).iter().enumerate().skip(skipped) {
            let lead = self.leads[parent as usize];
            if lead & self.allowed[level] != 0 {
                let mut top = ROOT;
                for free in level + 1..self.vertices.len().min(TAIL) {
                    top = if self.subtrees[free] & lead == 0 { top } else { free };
                }
                self.subtrees[top] |= self.subtrees[level];
                (self.tops[level], self.taken[level]) = (top as u32, place as u32 + 1);
                self.parents[vertex as usize] = parent;
                return true;
            }
        }
        false
    }
}
