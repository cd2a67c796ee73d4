//! The number of spanning trees: a determinant modulo enough primes, and Chinese remaindering.

use std::sync::OnceLock;

use super::factor::{Factor, Pattern, Size};
use super::{Graph, Supply, Widths, dissection, front};
use crate::error::Result;
use crate::number::Number;
use crate::number::residues::{self, LANES, Prepared, Primes};
use crate::work::{Cost, Work, memory, threads};

/// Chooses the order of elimination at first need, since that takes several passes over the graph.
#[derive(Default)]
pub(crate) struct Counter {
    plan: OnceLock<Plan>,
}

struct Plan {
    /// The order by dissection, unless the one that ranking uses is better.
    dissected: Option<Vec<u32>>,
    size: Size,
}

impl Counter {
    fn plan(&self, graph: &Graph, widths: &Widths) -> Result<&Plan> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan);
        }
        let plan = match dissection::dissect(graph)? {
            Some((order, size)) if size.terms < widths.size.terms => {
                Plan { dissected: Some(order), size }
            }
            _ => Plan { dissected: None, size: widths.size },
        };
        Ok(self.plan.get_or_init(|| plan))
    }

    pub fn cost(&self, graph: &Graph, widths: &Widths) -> Result<Cost> {
        let size = self.plan(graph, widths)?.size;
        let vectors = Supply::LARGE.vectors(*graph.log2_count().end(), graph.movable().len());
        let (primes, factor) = (vectors as usize * LANES, size.factor_cost());
        let all = Cost { setup: vectors * factor.setup, ..factor }
            + size.pattern_cost(graph.n())
            + Primes::ODD.cost(primes)
            + residues::crt_cost(primes);
        Ok(Cost { scratch: all.memory(), setup: all.setup, ..Cost::default() })
    }

    pub fn count(
        &self,
        graph: &Graph,
        widths: &Widths,
        mut supply: Supply,
        memory_limit: f64,
        mut work: Work<'_>,
    ) -> Result<Number> {
        let plan = self.plan(graph, widths)?;
        let order = match &plan.dissected {
            Some(order) => memory::collected(order.iter().copied())?,
            None => front::elimination_order(graph)?,
        };
        let pattern = Pattern::new(graph, order, work)?;
        // Each thread has a factor of its own.
        let room = memory_limit - self.cost(graph, widths)?.memory();
        let others = (room / plan.size.factor_cost().memory()) as usize;
        work.threads = work.threads.min(others.saturating_add(1));
        loop {
            match try_count(graph, &pattern, supply, work)? {
                Some(count) => return Ok(count),
                None => supply = supply.ampler(),
            }
        }
    }
}

/// The count, unless too many primes are lost.
fn try_count(
    graph: &Graph,
    pattern: &Pattern,
    supply: Supply,
    work: Work<'_>,
) -> Result<Option<Number>> {
    let bits = *graph.log2_count().end() + 1.0;
    let mut primes = supply.primes(bits, pattern.order.len(), work)?;
    let mut counts = memory::filled(primes.len(), 0)?;
    let tasks = counts.as_chunks_mut().0.iter_mut().zip(primes.as_chunks().0);
    threads::share(work, tasks, |(counts, primes), work| {
        let primes = Prepared::new(primes);
        *counts = primes.values(Factor::new(graph, pattern, &primes, work)?.count);
        Ok(())
    })?;
    let mut is_kept = counts.iter().map(|&count| count != 0);
    primes.retain(|_| is_kept.next() == Some(true));
    counts.retain(|&count| count != 0);
    let is_enough = primes.iter().map(|&prime| libm::log2(prime.into())).sum::<f64>() > bits;
    is_enough.then(|| residues::crt(&counts, &primes, work)).transpose()
}
