//! The first or the last tree that begins with given parents.
//!
//! The plain method gives each vertex in turn its first choice that still lets all vertices reach 0,
//! at the price of a search for each. But that tree is also the cheapest one if a step along the
//! choices of a vertex costs more than all steps of later vertices together, and Edmonds' algorithm
//! finds it in O(m log n). Each vertex takes its cheapest choice. A cycle becomes one *group*, which
//! then takes its cheapest way out. With these costs no arithmetic is left: that is the next choice
//! outside the group of the last member that has one.

use super::{Graph, Ticker};
use crate::error::Result;
use crate::work::memory::carve;
use crate::work::{Work, rates};

/// No vertex or group. The root is in no group and no heap, so its label is free for this.
const NONE: u32 = 0;

/// Which of the trees that agree with a given one before some vertex.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    First,
    /// The first in which that vertex has a later parent than it has now.
    Next,
    Last,
}

/// Groups 0 to n - 1 are the vertices, and cycles are numbered on from there.
pub(super) struct Completion<'a> {
    graph: &'a Graph,
    groups: usize,
    /// The cycle that each group became part of.
    cycles: &'a mut [u32],
    /// The same with short cuts, as a union-find.
    leaders: &'a mut [u32],
    /// The member by which each group is left. It is the top of a skew heap of the members.
    leavers: &'a mut [u32],
    /// The parent that this member takes.
    exits: &'a mut [u32],
    /// The vertex that began the walk on which each group was met.
    walks: &'a mut [u32],
    heap_children: &'a mut [[u32; 2]],
    /// How many of its choices each vertex has passed over.
    passed: &'a mut [u32],
}

impl<'a> Completion<'a> {
    fn lengths(n: usize) -> [usize; 7] {
        [2, 2, 2, 2, 2, 2, 1].map(|times| times * n)
    }

    pub fn scratch_len(n: usize) -> usize {
        Self::lengths(n).iter().sum()
    }

    pub fn new(graph: &'a Graph, scratch: &'a mut [u32]) -> Self {
        let [cycles, leaders, leavers, exits, walks, children, passed] =
            carve(scratch, Self::lengths(graph.n()));
        let heap_children = children.as_chunks_mut().0;
        Self { graph, groups: 0, cycles, leaders, leavers, exits, walks, heap_children, passed }
    }

    /// Looks for the `goal` among the trees that agree with `parents` before the vertex `free`.
    /// Returns whether there is one.
    pub fn find(&mut self, parents: &[u32], free: u32, goal: Goal, work: Work<'_>) -> Result<bool> {
        let (graph, mut pace) = (self.graph, Ticker::new(work));
        self.groups = 0;
        for vertex in 0..graph.n() as u32 {
            self.add_group(vertex);
            pace.spend(rates::STEP)?;
        }
        self.heap_children.fill([NONE; 2]);
        self.passed.fill(0);
        if goal == Goal::Next {
            let now = parents[free as usize];
            self.passed[free as usize] = graph.choices(free).partition_point(|&u| u <= now) as u32;
        }
        let choice = |vertex: u32, passed: usize| match goal {
            _ if vertex < free => (passed == 0).then_some(&parents[vertex as usize]),
            Goal::Last => graph.choices(vertex).iter().nth_back(passed),
            _ => graph.choices(vertex).get(passed),
        };
        for walk in 1..graph.n() as u32 {
            let mut group = walk as usize;
            // What an earlier walk has met leads to the root.
            while group != 0 && self.walks[group] == NONE {
                pace.spend(rates::BRANCH_MISS)?;
                let leaver = self.leavers[group] as usize;
                if leaver == NONE as usize {
                    return Ok(false);
                }
                let Some(&exit) = choice(leaver as u32, self.passed[leaver] as usize) else {
                    let [left, right] = self.heap_children[leaver];
                    self.leavers[group] = self.meld(left, right);
                    continue;
                };
                let next = self.leader(exit);
                if next == group {
                    self.passed[leaver] += 1;
                    continue;
                }
                (self.exits[group], self.walks[group]) = (exit, walk);
                group =
                    if self.walks[next] == walk { self.contract(next, &mut pace)? } else { next };
            }
        }
        Ok(true)
    }

    /// Hands `visit` each vertex but 0 with its parent in the tree that was found.
    pub fn expand(&mut self, work: Work<'_>, mut visit: impl FnMut(usize, u32)) -> Result<()> {
        let mut pace = Ticker::new(work);
        for group in (1..self.groups).rev() {
            if self.walks[group] != NONE {
                let mut inner = self.leavers[group] as usize;
                visit(inner, self.exits[group]);
                // This way out overrules those of the groups between, and so opens their cycles.
                while inner != group {
                    self.walks[inner] = NONE;
                    inner = self.cycles[inner] as usize;
                }
            }
            pace.spend(rates::STEP)?;
        }
        Ok(())
    }

    fn add_group(&mut self, leaver: u32) -> usize {
        let group = self.groups;
        self.groups += 1;
        (self.leaders[group], self.leavers[group], self.walks[group]) =
            (group as u32, leaver, NONE);
        group
    }

    /// The largest group that holds `vertex`.
    fn leader(&mut self, vertex: u32) -> usize {
        let mut group = vertex as usize;
        while self.leaders[group] as usize != group {
            self.leaders[group] = self.leaders[self.leaders[group] as usize];
            group = self.leaders[group] as usize;
        }
        group
    }

    /// Makes a group of the cycle through `member`.
    fn contract(&mut self, mut member: usize, pace: &mut Ticker<'_>) -> Result<usize> {
        let cycle = self.add_group(NONE);
        while member != cycle {
            (self.cycles[member], self.leaders[member]) = (cycle as u32, cycle as u32);
            self.leavers[cycle] = self.meld(self.leavers[cycle], self.leavers[member]);
            member = self.leader(self.exits[member]);
            pace.spend(4.0 * rates::BRANCH_MISS)?;
        }
        Ok(cycle)
    }

    /// Joins two skew heaps, each with its largest vertex on top.
    fn meld(&mut self, a: u32, b: u32) -> u32 {
        let (mut top, mut other) = (a.max(b), a.min(b));
        while other != NONE {
            let [left, right] = self.heap_children[top as usize];
            self.heap_children[top as usize] = [right.max(other), left];
            (top, other) = (right.max(other), right.min(other));
        }
        a.max(b)
    }
}
