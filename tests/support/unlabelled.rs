//! Unlabelled and ordered trees straight from their definitions.

use std::cmp::Reverse;

/// A size, and the leaves if the family has a leaf count, or else 0.
pub type Weight = (usize, usize);

/// A rooted tree. Its fields are in the order in which the contract compares them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch {
    pub weight: Weight,
    heaviest_first: Vec<Reverse<Weight>>,
    pub children: Vec<Branch>,
}

/// A tree as the contract orders it. The branch of a middle edge has the halves as its children.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unlabelled {
    AtEdge(Branch),
    AtVertex(Branch),
}

/// What an unlabelled family's order depends on.
#[derive(Clone, Copy)]
pub struct Rules {
    pub n: usize,
    pub is_phylogeny: bool,
    pub is_rooted: bool,
    pub has_leaf_count: bool,
}

impl Rules {
    fn joined(self, mut children: Vec<Branch>) -> Branch {
        children.sort();
        let weights = || children.iter().rev().map(|child| child.weight);
        let own = match children.len() {
            0 => (1, self.has_leaf_count.into()),
            _ => (usize::from(!self.is_phylogeny), 0),
        };
        let weight = weights().fold(own, |sum, weight| (sum.0 + weight.0, sum.1 + weight.1));
        Branch { weight, heaviest_first: weights().map(Reverse).collect(), children }
    }

    /// `parents` is a tree, or a phylogeny in which no inner vertex has one child.
    pub fn read(self, parents: &[i32]) -> Unlabelled {
        let children = children_of(parents);
        let is_root = |&v: &usize| parents[v] < 0 && (v < self.n || !children[v].is_empty());
        let mut tree = self.below((0..parents.len()).find(is_root).unwrap(), &children);
        // The root moves toward any branch with half of the tree.
        while !self.is_rooted
            && let Some(heavy) = tree.children.pop_if(|child| 2 * child.weight.0 >= self.n)
        {
            let rest = self.joined(tree.children);
            if 2 * heavy.weight.0 == self.n {
                return Unlabelled::AtEdge(self.joined(vec![rest, heavy]));
            }
            tree = self.joined(heavy.children.into_iter().chain([rest]).collect());
        }
        Unlabelled::AtVertex(tree)
    }

    fn below(self, vertex: usize, children: &[Vec<usize>]) -> Branch {
        self.joined(children[vertex].iter().map(|&child| self.below(child, children)).collect())
    }

    pub fn written(self, tree: &Unlabelled) -> Vec<i32> {
        let mut parents = vec![-1; if self.is_phylogeny { 2 * self.n - 1 } else { self.n }];
        let mut pending = match tree {
            Unlabelled::AtVertex(root) => vec![(root, None)],
            Unlabelled::AtEdge(edge) => vec![(&edge.children[1], None), (&edge.children[0], None)],
        };
        // The next labels for a leaf and for a phylogeny's inner vertex.
        let (mut next, mut root) = ([0, self.n as i32], None);
        while let Some((branch, parent)) = pending.pop() {
            let next = &mut next[usize::from(self.is_phylogeny && !branch.children.is_empty())];
            parents[*next as usize] = parent.or(root).unwrap_or(-1);
            pending.extend(branch.children.iter().rev().map(|child| (child, Some(*next))));
            root.get_or_insert(*next);
            *next += 1;
        }
        parents
    }
}

fn children_of(parents: &[i32]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); parents.len()];
    for (child, &parent) in parents.iter().enumerate().filter(|(_, parent)| **parent >= 0) {
        children[parent as usize].push(child);
    }
    children
}

/// An ordered tree, numbered in preorder.
pub fn in_preorder(parents: &[i32]) -> Vec<i32> {
    let (children, mut written) = (children_of(parents), Vec::new());
    let mut pending = vec![(parents.iter().position(|&parent| parent < 0).unwrap(), -1)];
    while let Some((vertex, parent)) = pending.pop() {
        pending.extend(children[vertex].iter().rev().map(|&child| (child, written.len() as i32)));
        written.push(parent);
    }
    written
}
