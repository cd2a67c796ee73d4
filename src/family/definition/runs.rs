//! A number for each vertex, kept as runs of equal values.
//!
//! So a short definition of a huge family takes no memory until a call is accepted.

use std::sync::OnceLock;

use super::Value;
use crate::error::Result;
use crate::work::memory;

#[derive(Clone, Debug)]
pub(super) struct Runs {
    /// Each value and how often it occurs. Neighbouring values differ.
    pub runs: Vec<(i32, u32)>,
    /// A `Value::List`, once `Definition::get` has asked for it.
    expanded: OnceLock<Value>,
}

impl Runs {
    /// The lengths sum to less than 2³².
    pub fn new(given: impl Iterator<Item = (i32, u32)> + Clone) -> Result<Self> {
        let mut runs = memory::with_capacity(given.clone().count())?;
        runs.extend(given.filter(|&(_, length)| length > 0));
        merge_neighbours(&mut runs);
        Ok(Self { runs, expanded: OnceLock::new() })
    }

    pub fn len(&self) -> usize {
        self.runs.iter().map(|&(_, length)| length as usize).sum()
    }

    pub fn sort(&mut self) {
        self.runs.sort_unstable();
        merge_neighbours(&mut self.runs);
        self.expanded.take();
    }

    pub fn expand(&self) -> Result<Value> {
        let mut list = memory::with_capacity(self.len())?;
        self.runs
            .iter()
            .for_each(|&(value, length)| list.resize(list.len() + length as usize, value));
        Ok(Value::List(list))
    }

    /// `None` if the memory for it is refused.
    pub fn value(&self) -> Option<&Value> {
        self.expanded
            .get()
            .or_else(|| self.expand().ok().map(|list| self.expanded.get_or_init(|| list)))
    }
}

fn merge_neighbours(runs: &mut Vec<(i32, u32)>) {
    runs.dedup_by(|next, run| {
        run.1 += if next.0 == run.0 { next.1 } else { 0 };
        next.0 == run.0
    });
}

impl PartialEq for Runs {
    fn eq(&self, other: &Self) -> bool {
        self.runs == other.runs
    }
}

impl Eq for Runs {}
