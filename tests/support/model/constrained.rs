//! Phylogenies under a constraint, with a digit for each of its forks.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::digits::Digits;
use super::{Model, Order};
use crate::support::phylogenies::clades;
use crate::support::spec::{Spec, spec};

pub struct Resolutions {
    /// The forks in preorder, each as the leaves of its children.
    forks: Vec<Vec<Vec<i32>>>,
    /// The rooted phylogenies for each number of children.
    models: BTreeMap<usize, Model>,
}

impl Resolutions {
    pub fn new(spec: &Spec, constraint: &[i32]) -> Self {
        let (clades, mut forks) = (clades(constraint), Vec::new());
        let first_leaf = usize::from(!spec.shape().is_rooted());
        let vertices =
            Vec::from_iter((first_leaf..clades.len()).filter(|&v| !clades[v].is_empty()));
        let mut stack = Vec::from_iter(vertices.iter().copied().max_by_key(|&v| clades[v].len()));
        while let Some(fork) = stack.pop() {
            let mut children = vertices.clone();
            children.retain(|&vertex| constraint[vertex] == fork as i32);
            children.sort_by_key(|&child| clades[child][0]);
            if !children.is_empty() {
                forks.push(Vec::from_iter(children.iter().map(|&child| clades[child].clone())));
            }
            stack.extend(children.iter().rev());
        }
        let binary = if spec.has("binary") { "binary" } else { "" };
        let model = |d: usize| (d, Model::new(&spec!("rooted_phylogenies n={d} {binary}")));
        Self { models: forks.iter().map(Vec::len).map(model).collect(), forks }
    }
}

impl Order for Resolutions {
    fn count(&self) -> BigUint {
        self.forks.iter().map(|fork| &self.models[&fork.len()].count).product()
    }

    fn choices(&self) -> usize {
        self.forks.len()
    }

    fn append(&self, rank: &mut Digits, member: &[i32]) {
        let clades = clades(member);
        let vertex_of = BTreeMap::from_iter(clades.iter().zip(0..));
        for children in &self.forks {
            // The member's vertices from these children up to the fork, numbered as they are met.
            let mut vertices = Vec::from_iter(children.iter().map(|child| vertex_of[child]));
            let (size, mut parents) = (children.concat().len(), Vec::new());
            while let Some(&vertex) = vertices.get(parents.len()) {
                let above = member[vertex] as usize;
                let is_top = clades[vertex].len() == size;
                if !is_top && !vertices.contains(&above) {
                    vertices.push(above);
                }
                let parent = vertices.iter().position(|&other| other == above && !is_top);
                parents.push(parent.map_or(-1, |parent| parent as i32));
            }
            parents.resize(2 * children.len() - 1, -1);
            let model = &self.models[&children.len()];
            rank.value = &rank.value * &model.count + model.rank(&parents) * rank.allow(1);
        }
    }
}
