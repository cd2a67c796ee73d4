//! A constraint tree, and the way between a phylogeny that resolves it and each fork's choices.
//!
//! At a fork of the constraint with d children, a member branches as a rooted phylogeny of d leaves:
//! the fork's *resolution*. An unrooted constraint hangs from leaf 0, as every unrooted phylogeny does.

use std::ops::Range;

use super::witness::missing_clade;
use crate::error::Result;
use crate::shape::phylogeny::{Dimensions, NONE, pace};
use crate::work::Work;
use crate::work::memory::{self, carve};

pub(super) struct Constraint {
    size: Dimensions,
    /// In canonical form.
    parents: Vec<u32>,
    /// In preorder.
    pub forks: Vec<Fork>,
    /// Each fork's children, in the order of their smallest leaves.
    children: Vec<u32>,
    smallest_leaves: Vec<u32>,
    pub max_degree: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Fork {
    vertex: u32,
    /// Its number of children.
    degree: u32,
    first_child: u32,
    first_choice: u32,
}

impl Fork {
    pub fn degree(self) -> usize {
        self.degree as usize
    }

    /// Where its resolution's choices are among all.
    pub fn choices(self) -> Range<usize> {
        self.first_choice as usize..self.first_choice as usize + self.degree() - 1
    }

    pub fn resolution(self) -> Dimensions {
        Dimensions { leaves: self.degree(), is_rooted: true }
    }
}

impl Constraint {
    /// For a size that leaves at least one choice.
    pub fn new(size: Dimensions, tree: &[i32]) -> Result<Self> {
        let (n, first) = (size.leaves, size.first_leaf());
        let parents = memory::collected(size.normalize(tree, &mut Vec::new())?.iter().copied())?;
        let fork_above = |vertex: usize| {
            Some(parents[vertex] as usize).filter(|above| (n..parents.len()).contains(above))
        };
        let mut starts = memory::filled(parents.len() + 1, 0)?;
        (first..parents.len()).filter_map(fork_above).for_each(|fork| starts[fork + 1] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);

        // A climb from each leaf in turn reaches a vertex first if that is its smallest leaf.
        let mut children = memory::filled(starts[parents.len()] as usize, 0)?;
        let mut smallest_leaves = memory::filled(parents.len(), NONE)?;
        let (mut ends, mut root) = (memory::collected(starts.iter().copied())?, 0);
        for leaf in first..n {
            let mut vertex = leaf;
            while smallest_leaves[vertex] == NONE {
                smallest_leaves[vertex] = leaf as u32;
                let Some(fork) = fork_above(vertex) else {
                    root = vertex as u32;
                    break;
                };
                children[ends[fork] as usize] = vertex as u32;
                ends[fork] += 1;
                vertex = fork;
            }
        }

        let fork_count = children.len() - size.choice_count();
        let (mut forks, mut stack) =
            (memory::with_capacity(fork_count)?, memory::with_capacity(fork_count)?);
        let mut first_choice = 0;
        stack.push(root);
        while let Some(vertex) = stack.pop() {
            let (first_child, end) = (starts[vertex as usize], ends[vertex as usize]);
            forks.push(Fork { vertex, degree: end - first_child, first_child, first_choice });
            first_choice += end - first_child - 1;
            let own = &children[first_child as usize..end as usize];
            stack.extend(own.iter().rev().filter(|&&child| child as usize >= n));
        }
        let max_degree = forks.iter().map(|fork| fork.degree()).max().unwrap_or(0);
        Ok(Self { size, parents, forks, children, smallest_leaves, max_degree })
    }

    fn children(&self, fork: Fork) -> &[u32] {
        &self.children[fork.first_child as usize..][..fork.degree()]
    }

    fn layout(&self) -> [usize; 5] {
        let (length, local) = (self.size.length(), 2 * self.max_degree);
        [length, length, length, local, local]
    }

    pub fn scratch_len(&self) -> usize {
        self.layout().iter().sum()
    }

    /// Checks that `member`, in canonical form, has every clade, and writes each fork's choices.
    ///
    /// The forks are taken from the bottom up. From the member's vertices for a fork's children, a
    /// climb goes on past each vertex whose children have all been reached. The member has the
    /// fork's clade exactly if that leaves no vertex half reached.
    pub fn split(
        &self,
        member: &[u32],
        choices: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let [images, unreached, local_labels, resolution, local_scratch] =
            carve(scratch, self.layout());
        work.in_pieces(member.len(), |piece| {
            piece.for_each(|vertex| {
                (images[vertex], unreached[vertex], local_labels[vertex]) = (vertex as u32, 0, NONE)
            })
        })?;
        work.in_pieces(member.len(), |piece| {
            member[piece]
                .iter()
                .filter(|&&parent| parent != NONE)
                .for_each(|&parent| unreached[parent as usize] += 1)
        })?;
        let mut steps = 0..;
        for &fork in self.forks.iter().rev() {
            let resolution = &mut resolution[..fork.resolution().length()];
            resolution.fill(NONE);
            let (mut next_label, mut half_reached) = (fork.degree(), 0);
            for ((index, &child), step) in self.children(fork).iter().enumerate().zip(&mut steps) {
                pace(step, work)?;
                let (mut vertex, mut label) = (images[child as usize] as usize, index);
                while unreached[vertex] == 0 && (half_reached > 0 || index + 1 < fork.degree()) {
                    vertex = member[vertex] as usize;
                    if local_labels[vertex] == NONE {
                        if next_label == resolution.len() {
                            return Err(self.missing_clade(fork, member));
                        }
                        local_labels[vertex] = next_label as u32;
                        (next_label, half_reached) = (next_label + 1, half_reached + 1);
                    }
                    resolution[label] = local_labels[vertex];
                    label = local_labels[vertex] as usize;
                    unreached[vertex] -= 1;
                    half_reached -= usize::from(unreached[vertex] == 0);
                }
                images[fork.vertex as usize] = vertex as u32;
            }
            if half_reached > 0 {
                return Err(self.missing_clade(fork, member));
            }
            fork.resolution().read_valid(
                resolution,
                &mut choices[fork.choices()],
                local_scratch,
                work,
            )?;
        }
        Ok(())
    }

    #[cold]
    fn missing_clade(&self, fork: Fork, member: &[u32]) -> crate::Error {
        missing_clade(self.size, &self.parents, fork.vertex as usize, member)
            .unwrap_or_else(|refused| refused)
    }

    /// The inverse of `split`.
    ///
    /// A resolution's leaf i stands for the smallest leaf of the fork's child i. If it makes a fork
    /// there, that leaf makes the same one in the member, and forks are numbered as they are made.
    pub fn join(
        &self,
        choices: &[u32],
        member: &mut [u32],
        scratch: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let [images, made, _, resolution, labels] = carve(scratch, self.layout());
        let n = self.size.leaves;
        work.in_pieces(member.len(), |piece| {
            piece.for_each(|vertex| {
                (images[vertex], made[vertex], member[vertex]) = (vertex as u32, NONE, NONE)
            })
        })?;
        for (step, &fork) in self.forks.iter().enumerate() {
            pace(step, work)?;
            let mut forks = 0;
            for (placed, (&choice, leaf)) in
                (1..).zip(choices[fork.choices()].iter().zip(self.later_leaves(fork)))
            {
                if choice < placed + forks {
                    (made[leaf], forks) = (0, forks + 1);
                }
            }
        }
        made[..n]
            .iter_mut()
            .filter(|fork| **fork != NONE)
            .zip(n as u32..)
            .for_each(|(fork, label)| *fork = label);

        let mut root = 0;
        for (step, &fork) in self.forks.iter().rev().enumerate() {
            pace(step, work)?;
            let resolution = &mut resolution[..fork.resolution().length()];
            let used = fork.degree()
                + fork.resolution().grow(&choices[fork.choices()], resolution, work)?;
            let children = self.children(fork).iter().map(|&child| images[child as usize]);
            let forks = self.later_leaves(fork).map(|leaf| made[leaf]).filter(|&fork| fork != NONE);
            labels
                .iter_mut()
                .zip(children.chain(forks))
                .for_each(|(label, vertex)| *label = vertex);
            for (&vertex, &parent) in labels[..used].iter().zip(&*resolution) {
                match parent {
                    NONE => root = vertex,
                    _ => member[vertex as usize] = labels[parent as usize],
                }
            }
            images[fork.vertex as usize] = root;
        }
        if !self.size.is_rooted {
            member[root as usize] = 0;
        }
        Ok(())
    }

    /// The smallest leaf of each child but the first.
    fn later_leaves(&self, fork: Fork) -> impl Iterator<Item = usize> {
        self.children(fork)[1..].iter().map(|&child| self.smallest_leaves[child as usize] as usize)
    }
}
