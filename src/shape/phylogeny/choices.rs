//! From a parent array to its choices, with every check on the way.
//!
//! The leaves are taken off from the last, which undoes their insertions, and then a pass from the
//! first numbers the forks. An inner vertex keeps the number of its children and their exclusive or,
//! so when one child is left, that names it. Neither pass has a branch that depends on the tree's
//! shape, and no step waits for the one before.

use std::hint::select_unpredictable;

use super::{Dimensions, STEP_TIME, pace};
use crate::error::{
    Error, ErrorKind, Index, Label, ONE_BASED, Result, error, range_below, require,
};
use crate::work::memory::carve;
use crate::work::{Work, memory};

/// An inner vertex that keeps a phylogeny from being binary.
pub(crate) struct WideFork {
    pub vertex: usize,
    /// The smallest leaves of three branches that lead away from the root, or from leaf 0.
    pub leaves: [usize; 3],
}

impl Dimensions {
    /// The words that `read` needs. They are at least the length of a parent array.
    pub fn scratch_len(self) -> usize {
        self.layout().iter().sum()
    }

    fn layout(self) -> [usize; 2] {
        [self.length(), 2 * self.leaves]
    }

    /// The nanoseconds of `read`, which makes a pass over the vertices and four over half of them.
    pub fn read_time(self) -> f64 {
        3.0 * self.length() as f64 * STEP_TIME
    }

    /// Checks `parents` and writes its choices. Returns a fork that is not binary, if there is one.
    pub fn read(
        self,
        parents: &[i32],
        choices: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Option<WideFork>> {
        self.read_as_it_is(parents, choices, scratch, work)
            .map_err(|error| self.hint_if_one_based(error, parents, choices, scratch, work))
    }

    /// `read` for a rooted phylogeny that is known to be valid and to have no vertex with one child.
    /// It overwrites `parents`, and needs two entries of scratch for each leaf.
    pub fn read_valid(
        self,
        parents: &mut [u32],
        choices: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let children = scratch[..2 * self.leaves].as_chunks_mut().0;
        children.fill([0; 2]);
        let mut tree = Reading { size: self, parents: &[], up: parents, children, work };
        for vertex in 0..tree.top() {
            pace(vertex as usize, work)?;
            tree.attach(vertex as usize, tree.up[vertex as usize].min(tree.top()));
        }
        tree.take_leaves_off()?;
        tree.number_forks(choices).map(drop)
    }

    fn read_as_it_is(
        self,
        parents: &[i32],
        choices: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<Option<WideFork>> {
        let [up, children] = carve(scratch, self.layout());
        let children = children.as_chunks_mut().0;
        let mut tree = Reading { size: self, parents, up, children, work };
        let child_of_leaf = tree.count_children()?;
        tree.require_one_root()?;
        if self.first_leaf() == 1 {
            tree.hang_from_leaf_0(child_of_leaf)?;
        }
        tree.pass_over_single_children()?;
        tree.take_leaves_off()?;
        tree.number_forks(choices)
    }

    /// The hint is given only if following it makes a phylogeny.
    #[cold]
    fn hint_if_one_based(
        self,
        error: Error,
        parents: &[i32],
        choices: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Error {
        if error.kind() != ErrorKind::Malformed {
            return error;
        }
        let lowered = memory::collected(parents.iter().map(|parent| parent.saturating_sub(1)));
        match lowered.and_then(|lowered| self.read_as_it_is(&lowered, choices, scratch, work)) {
            Ok(_) => error.with_hint(ONE_BASED),
            Err(other) if other.kind() == ErrorKind::Cancelled => other,
            Err(_) => error,
        }
    }
}

/// A tree as it is taken apart. Above its root is one more inner vertex, the *top*.
struct Reading<'a> {
    size: Dimensions,
    /// As given, for the checks.
    parents: &'a [i32],
    /// Each vertex's parent now, which is the top if it has none.
    up: &'a mut [u32],
    /// For each inner vertex, the `COUNT` of its children and their `XOR`.
    children: &'a mut [[u32; 2]],
    work: Work<'a>,
}

const COUNT: usize = 0;
const XOR: usize = 1;

/// In the end, a fork's count gives way to this plus the number of older forks.
const NUMBERED: u32 = 1 << 31;

impl Reading<'_> {
    fn top(&self) -> u32 {
        self.up.len() as u32
    }

    #[inline(always)]
    fn children_of(&mut self, inner: u32) -> &mut [u32; 2] {
        &mut self.children[inner as usize - self.size.leaves]
    }

    #[inline(always)]
    fn attach(&mut self, vertex: usize, parent: u32) {
        self.up[vertex] = parent;
        let children = self.children_of(parent);
        *children = [children[COUNT] + 1, children[XOR] ^ vertex as u32];
    }

    /// Returns the child of a leaf, which an unrooted phylogeny may have as its root.
    fn count_children(&mut self) -> Result<Option<usize>> {
        let (n, top) = (self.size.leaves, self.top());
        self.work.in_pieces(n, |piece| self.children[piece].fill([0; 2]))?;
        let mut child_of_leaf = None;
        for (vertex, &entry) in self.parents.iter().enumerate() {
            pace(vertex, self.work)?;
            let parent = (entry as u32).min(top);
            if (parent as usize) < n || entry >= top as i32 || parent as usize == vertex {
                self.up[vertex] = parent;
                self.require_root_leaf(vertex, child_of_leaf.replace(vertex))?;
                continue;
            }
            self.attach(vertex, parent);
        }
        Ok(child_of_leaf)
    }

    /// The parent of `vertex` is no other inner vertex, and nor was that of an `earlier` one.
    #[cold]
    fn require_root_leaf(&self, vertex: usize, earlier: Option<usize>) -> Result<()> {
        let (parents, last) = (self.parents, self.parents.len() - 1);
        let parent = parents[vertex] as usize;
        require!(
            parent <= last,
            Malformed,
            "vertex {} has parent {}, out of the range {}",
            Label(vertex),
            Index(parent),
            range_below(last + 1)
        );
        require!(parent != vertex, Malformed, "vertex {} is its own parent", Label(vertex));
        let is_second = earlier.is_some_and(|earlier| parents[earlier] == parents[vertex]);
        if self.size.is_rooted || parents[parent] >= 0 || is_second {
            return Err(self.size.leaf_has_child(parents, parent, vertex));
        }
        Ok(())
    }

    /// Of the top's children, all but one must be unused.
    fn require_one_root(&mut self) -> Result<()> {
        let (n, top) = (self.size.leaves, self.top());
        let (mut childless, mut unused) = (0, 0);
        self.work.in_pieces(n - 1, |piece| {
            for (children, &up) in self.children[piece.clone()].iter().zip(&self.up[n..][piece]) {
                childless += u32::from(children[COUNT] == 0);
                unused += u32::from((children[COUNT] == 0) & (up == top));
            }
        })?;
        if childless == unused && self.children_of(top)[COUNT] == unused + 1 {
            return Ok(());
        }
        Err(self.not_one_root())
    }

    #[cold]
    fn not_one_root(&self) -> Error {
        let (n, parents) = (self.size.leaves, self.parents);
        let is_childless = |vertex: usize| vertex >= n && self.children[vertex - n][COUNT] == 0;
        let dangling = (n..parents.len()).find(|&inner| is_childless(inner) && parents[inner] >= 0);
        let mut roots =
            (0..parents.len()).filter(|&vertex| parents[vertex] < 0 && !is_childless(vertex));
        match (dangling.map(Label), roots.next().map(Label).zip(roots.next().map(Label))) {
            (Some(vertex), _) => error!(
                Malformed,
                "inner vertex {vertex} has a parent but no child; the leaves are {}",
                range_below(n)
            ),
            (None, Some((first, second))) => {
                error!(Malformed, "vertices {first} and {second} both have no parent")
            }
            (None, None) => error!(Malformed, "there is no root: every vertex in use has a parent"),
        }
    }

    /// Turns the path from leaf 0 to the root round, and puts the top in that leaf's place.
    fn hang_from_leaf_0(&mut self, child_of_leaf: Option<usize>) -> Result<()> {
        let (n, top) = (self.size.leaves as u32, self.top());
        let (mut below, mut vertex) = (0, self.up[0]);
        if vertex == top {
            child_of_leaf.into_iter().for_each(|child| self.up[child] = top);
            return Ok(());
        }
        for step in 0.. {
            if step == self.parents.len() {
                return Err(on_cycle(vertex as usize));
            }
            pace(step, self.work)?;
            self.up[vertex as usize] = if below == 0 { top } else { below };
            let Ok(above) = u32::try_from(self.parents[vertex as usize]) else { break };
            self.children_of(vertex)[XOR] ^= below ^ above;
            (below, vertex) = (vertex, above);
        }
        // The old root loses a child. If that was its only one, it leads to no leaf and goes too.
        while vertex >= n {
            pace(vertex as usize, self.work)?;
            let children = self.children_of(vertex);
            *children = [children[COUNT] - 1, children[XOR] ^ below];
            if children[COUNT] > 0 || self.up[vertex as usize] == top {
                break;
            }
            (below, vertex) = (vertex, self.up[vertex as usize]);
        }
        Ok(())
    }

    /// Puts `child` in the place of its parent `inner`. If the two are the same, nothing changes.
    #[inline(always)]
    fn lift(&mut self, child: u32, inner: u32) -> Result<()> {
        let above = self.up[inner as usize];
        if above == inner {
            // A cycle shrinks as its vertices go, down to this.
            return Err(on_cycle(inner as usize));
        }
        self.up[child as usize] = above;
        self.children_of(above)[XOR] ^= inner ^ child;
        Ok(())
    }

    fn pass_over_single_children(&mut self) -> Result<()> {
        for inner in self.size.leaves as u32..self.top() {
            pace(inner as usize, self.work)?;
            if let [1, child] = *self.children_of(inner) {
                self.lift(child, inner)?;
            }
        }
        Ok(())
    }

    /// Leaves each leaf's fork in `up`, and as each fork's `XOR` the vertex that it was made above.
    fn take_leaves_off(&mut self) -> Result<()> {
        let (first, top) = (self.size.first_leaf(), self.top());
        for leaf in (first + 1..self.size.leaves).rev() {
            pace(leaf, self.work)?;
            let fork = self.up[leaf];
            if fork == top {
                return Err(self.cycle_above(first));
            }
            let children = self.children_of(fork);
            *children = [children[COUNT] - 1, children[XOR] ^ leaf as u32];
            let heir = select_unpredictable(children[COUNT] == 1, children[XOR], fork);
            self.lift(heir, fork)?;
        }
        if self.up[first] == top { Ok(()) } else { Err(self.cycle_above(first)) }
    }

    /// The error for a leaf that never reaches the root.
    #[cold]
    fn cycle_above(&self, leaf: usize) -> Error {
        let climb =
            |vertex: usize, step| pace(step, self.work).map(|()| self.parents[vertex] as usize);
        (0..self.parents.len()).try_fold(leaf, climb).map_or_else(|cancelled| cancelled, on_cycle)
    }

    /// Writes the choices, and returns the first fork that a leaf joins.
    fn number_forks(&mut self, choices: &mut [u32]) -> Result<Option<WideFork>> {
        let (n, first) = (self.size.leaves as u32, self.size.first_leaf() as u32);
        let (mut forks, mut first_joiner) = (0, u32::MAX);
        for (choice, placed) in choices.iter_mut().zip(1..) {
            pace(placed as usize, self.work)?;
            let fork = self.up[(first + placed) as usize];
            let [mark, below] = *self.children_of(fork);
            let is_new = mark < NUMBERED;
            let number = select_unpredictable(is_new, forks, mark % NUMBERED);
            let number_below = self.children_of(below.max(n))[COUNT] % NUMBERED;
            let above = select_unpredictable(below < n, below - first, placed + number_below);
            *choice = select_unpredictable(is_new, above, placed + forks + number);
            self.children_of(fork)[COUNT] = NUMBERED + number;
            forks += u32::from(is_new);
            first_joiner = first_joiner.min(select_unpredictable(is_new, u32::MAX, first + placed));
        }
        Ok((first_joiner < n).then(|| self.wide_fork(first_joiner as usize)))
    }

    fn wide_fork(&self, joiner: usize) -> WideFork {
        let (n, first, vertex) =
            (self.size.leaves, self.size.first_leaf(), self.up[joiner] as usize);
        let maker = (first..joiner).find(|&leaf| self.up[leaf] as usize == vertex);
        let mut smallest = vertex;
        while smallest >= n {
            smallest = self.children[smallest - n][XOR] as usize;
        }
        WideFork { vertex, leaves: [smallest, maker.expect("a fork is made first"), joiner] }
    }
}

impl Dimensions {
    #[cold]
    fn leaf_has_child(self, parents: &[i32], leaf: usize, child: usize) -> Error {
        let is_root = parents[leaf] < 0;
        let (amount, hint) = match (is_root, self.is_rooted) {
            (true, false) => ("a second", "; a leaf that is the root may have one"),
            (true, true) => ("a", "; a leaf may be the root only in `unrooted_phylogenies`"),
            (false, _) => ("a", ""),
        };
        let (leaf, child, range) = (Label(leaf), Label(child), range_below(self.leaves));
        error!(
            Malformed,
            "leaf {leaf} has {amount} child, vertex {child}, but vertices {range} are leaves{hint}"
        )
    }
}

#[cold]
pub(super) fn on_cycle(vertex: usize) -> Error {
    error!(Malformed, "vertex {} is on a cycle, so it never reaches the root", Label(vertex))
}
