//! Ranking and unranking: one descent through the vertices, with all primes in step.
//!
//! The rank is the sum, over the vertices, of the trees that agree before a vertex and give it an
//! earlier parent. A [`Front`] has those numbers modulo primes. Ranking recovers their sum at the
//! end, by Chinese remaindering.
//! Unranking compares them with the rank in a [`Basis`], and drops primes as fewer trees are left.

use std::sync::{Arc, Mutex};

use super::basis::Basis;
use super::factor::{Factor, Pattern, TERM};
use super::front::{self, Front};
use super::{Graph, Supply, Widths};
use crate::error::Result;
use crate::number::Number;
use crate::number::residues::{self, LANES, PRODUCT, Prepared, Primes, Residues};
use crate::work::{Cost, Work, memory, threads};

/// Starting threads pays for a step of so many nanoseconds.
const MIN_THREADED_TIME: f64 = 500_000.0;
/// The nanoseconds that a `Basis` usually takes for one integer and one vector of primes.
const COMPARISON: f64 = 40.0 * PRODUCT;

pub(crate) struct Ranks {
    graph: Arc<Graph>,
    pattern: Pattern,
    widest: usize,
    count_bits: u64,
    table: Table,
    /// Kept where one vector of primes is enough, so that a warm call allocates nothing.
    idle: Mutex<Vec<Scratch>>,
}

struct Table {
    supply: Supply,
    primes: Vec<u32>,
    factors: Vec<Factor>,
}

impl Table {
    fn new(
        graph: &Graph,
        pattern: &Pattern,
        bits: u64,
        supply: Supply,
        work: Work<'_>,
    ) -> Result<Self> {
        let primes = supply.primes(bits as f64, pattern.order.len(), work)?;
        let mut factors = memory::collected(primes.chunks(LANES).map(|_| Factor::default()))?;
        let tasks = factors.iter_mut().zip(primes.as_chunks().0);
        threads::share(work, tasks, |(factor, primes), work| {
            Factor::new(graph, pattern, &Prepared::new(primes), work).map(|new| *factor = new)
        })?;
        Ok(Self { supply, primes, factors })
    }
}

impl Ranks {
    pub fn cost(graph: &Graph, widths: &Widths) -> Cost {
        let (size, factor) = (widths.size, widths.size.factor_cost());
        let vectors = Supply::LARGE.vectors(*graph.log2_count().end() + 1.0, graph.movable().len());
        let primes = vectors as usize * LANES;
        let (joining, searching) = (residues::crt_cost(primes), Primes::ODD.cost(primes));
        let halvings = 2.0 + libm::log2(widths.widest as f64 + 1.0);
        let comparing =
            halvings * (size.columns * COMPARISON + graph.all_choices().len() as f64 * TERM);
        let per_vector = Front::bytes(widths.widest) + (Basis::BYTES_PER_VECTOR + 256) as f64;
        let scratch = vectors * per_vector + 16.0 * graph.n() as f64 + joining.scratch;
        let own = Cost {
            tables: vectors * (factor.tables + 256.0),
            scratch: scratch.max(factor.scratch).max(searching.scratch),
            setup: vectors * factor.setup + searching.setup,
            call: vectors * (widths.time + comparing) + joining.setup,
        };
        own + size.pattern_cost(graph.n())
    }

    pub fn new(
        graph: Arc<Graph>,
        widths: &Widths,
        count: &Number,
        supply: Supply,
        memory_limit: f64,
        mut work: Work<'_>,
    ) -> Result<Self> {
        let pattern = Pattern::new(&graph, front::elimination_order(&graph)?, work)?;
        let room = memory_limit - Self::cost(&graph, widths).tables;
        work.threads = work.threads.min((room / widths.size.factor_cost().scratch) as usize).max(1);
        let (widest, count_bits) = (widths.widest, count.bits());
        let table = Table::new(&graph, &pattern, count_bits, supply, work)?;
        Ok(Self { graph, pattern, widest, count_bits, table, idle: Mutex::default() })
    }

    /// The rank of the tree with these `parents`, rooted at 0.
    pub fn rank(&self, parents: &[u32], work: Work<'_>) -> Result<Number> {
        self.descend(work, |descent| descent.rank(parents))
    }

    /// Writes the parents of every vertex but 0.
    pub fn unrank(&self, rank: &Number, parents: &mut [u32], work: Work<'_>) -> Result<()> {
        self.descend(work, |descent| descent.unrank(rank, parents))
    }

    /// Runs `job`, with more primes each time that it gives `None`.
    fn descend<T>(
        &self,
        work: Work<'_>,
        mut job: impl FnMut(Descent<'_>) -> Result<Option<T>>,
    ) -> Result<T> {
        // This never waits for the lock, whose holder may not exist in a forked child.
        let idle = self.idle.try_lock().ok().and_then(|mut idle| idle.pop());
        let mut scratch = idle.map_or_else(|| Scratch::new(self, &self.table, work), Ok)?;
        let mut found = job(Descent::new(self, &self.table, &mut scratch, work))?;
        if self.table.factors.len() == 1
            && let Ok(mut idle) = self.idle.try_lock()
            && idle.try_reserve(1).is_ok()
        {
            idle.push(scratch);
        }
        let mut supply = self.table.supply;
        loop {
            if let Some(found) = found {
                return Ok(found);
            }
            supply = supply.ampler();
            let table = Table::new(&self.graph, &self.pattern, self.count_bits, supply, work)?;
            found = job(Descent::new(self, &table, &mut Scratch::new(self, &table, work)?, work))?;
        }
    }
}

/// Vertices go by their column in the pattern here.
struct Scratch {
    fronts: Vec<Front>,
    basis: Basis,
    /// For each front, the trees that come before all those that are left, less any rank sought.
    passed: Vec<Residues>,
    /// The slot of each vertex in the front.
    slots: Vec<u32>,
    /// The vertex in each slot.
    occupants: Vec<u32>,
    /// For a vertex that has left, one further up its tree, or `ROOT`. For any other, itself.
    links: Vec<u32>,
    /// The slots that the choices of the vertex at hand lead to.
    choices: Vec<u32>,
}

const ROOT: u32 = u32::MAX;

impl Scratch {
    fn new(ranks: &Ranks, table: &Table, work: Work<'_>) -> Result<Self> {
        let mut fronts = memory::with_capacity(table.factors.len())?;
        for primes in table.primes.as_chunks().0 {
            fronts.push(Front::new(Prepared::new(primes), ranks.widest, work)?);
        }
        let columns = ranks.pattern.order.len();
        Ok(Self {
            passed: memory::filled(fronts.len(), Residues::default())?,
            fronts,
            basis: Basis::new(&table.primes, work)?,
            slots: memory::filled(columns, 0)?,
            occupants: memory::with_capacity(ranks.widest)?,
            links: memory::filled(columns, 0)?,
            choices: memory::with_capacity(columns)?,
        })
    }

    /// The slot of the first vertex in the front on the way up from `column`, unless that is the root.
    fn slot_above(&mut self, mut column: u32) -> Option<u32> {
        loop {
            let link = *self.links.get(column as usize)?;
            if link == column {
                return Some(self.slots[column as usize]);
            }
            self.links[column as usize] = self.links.get(link as usize).copied().unwrap_or(ROOT);
            column = self.links[column as usize];
        }
    }
}

struct Descent<'a> {
    ranks: &'a Ranks,
    table: &'a Table,
    scratch: &'a mut Scratch,
    /// The columns from this one on have entered.
    entered: usize,
    /// The slot of the vertex at hand.
    slot: usize,
    work: Work<'a>,
}

impl<'a> Descent<'a> {
    fn new(ranks: &'a Ranks, table: &'a Table, scratch: &'a mut Scratch, work: Work<'a>) -> Self {
        scratch.fronts.iter_mut().zip(&table.factors).for_each(|(own, new)| own.count = new.count);
        scratch.basis.restore();
        scratch.basis.drop_lost(|index| table.factors[index].count);
        scratch.occupants.clear();
        Self { ranks, table, scratch, entered: ranks.pattern.order.len(), slot: 0, work }
    }

    fn rank(mut self, parents: &[u32]) -> Result<Option<Number>> {
        let (graph, bits) = (&*self.ranks.graph, self.ranks.count_bits);
        self.scratch.passed.fill(Residues::default());
        for &vertex in graph.movable() {
            self.reach(vertex)?;
            let parent = parents[vertex as usize];
            self.choose(vertex, graph.choices(vertex).partition_point(|&other| other < parent))?;
        }
        let Scratch { basis, passed, .. } = self.scratch;
        basis.holds(bits as f64).then(|| basis.join(|at| passed[at], bits, self.work)).transpose()
    }

    fn unrank(mut self, rank: &Number, parents: &mut [u32]) -> Result<Option<()>> {
        let (graph, mut bits) = (&*self.ranks.graph, self.ranks.count_bits as f64);
        // From -1 - rank, what is passed stays negative for as long as the tree sought is left.
        for (passed, primes) in self.scratch.passed.iter_mut().zip(self.table.primes.as_chunks().0)
        {
            *passed = Prepared::new(primes).complement(rank);
            self.work.spend(rank.bits() as usize)?;
        }
        (1..graph.n()).for_each(|vertex| parents[vertex] = graph.choices(vertex as u32)[0]);
        for &vertex in graph.movable() {
            let Scratch { basis, fronts, .. } = self.scratch;
            if !basis.holds(bits) {
                return Ok(None);
            }
            bits = bits.min(basis.log2_bound(|index| fronts[index].count));
            basis.narrow_to(bits + self.table.supply.spare_bits);
            self.reach(vertex)?;
            let choice = self.search()?;
            parents[vertex as usize] = graph.choices(vertex)[choice];
            self.choose(vertex, choice)?;
        }
        Ok(Some(()))
    }

    /// The last choice of the vertex at hand that does not pass the tree sought.
    fn search(&mut self) -> Result<usize> {
        let Scratch { basis, fronts, passed, choices, .. } = self.scratch;
        let (mut last, mut beyond) = (0, choices.len());
        // A comparison is slow when it is close. Near either end of the trees that are left, that would
        // happen at vertex after vertex, but only beside choices that no tree makes.
        let in_use = &fronts[..basis.vectors_in_use()];
        let is_barred = |at: usize| in_use.iter().all(|front| front.bars(self.slot, choices[at]));
        while last + 1 < beyond && is_barred(last) {
            last += 1;
        }
        while last + 1 < beyond && is_barred(beyond - 1) {
            beyond -= 1;
        }
        while last + 1 < beyond {
            let middle = last.midpoint(beyond);
            let after =
                |at: usize| fronts[at].plus_trees(passed[at], self.slot, &choices[..middle]);
            if basis.is_negative(after) {
                last = middle
            } else {
                beyond = middle
            }
            self.work.spend(basis.vectors_in_use() * (COMPARISON as usize + middle))?;
        }
        Ok(last)
    }

    /// Brings `vertex` and its choices into the front.
    fn reach(&mut self, vertex: u32) -> Result<()> {
        let (Ranks { graph, pattern, widest, .. }, scratch) = (self.ranks, &mut *self.scratch);
        let own = pattern.place(vertex);
        let first = graph.fellows(vertex).map(|other| pattern.place(other)).fold(own, usize::min);
        let columns = first.min(self.entered)..self.entered;
        self.entered = columns.start;
        for column in columns.clone().rev() {
            scratch.slots[column] = scratch.occupants.len() as u32;
            scratch.links[column] = column as u32;
            scratch.occupants.push(column as u32);
        }
        self.slot = scratch.slots[own] as usize;
        scratch.choices.clear();
        for &choice in graph.choices(vertex) {
            let slot = scratch.slot_above(self.ranks.link(vertex, choice));
            scratch.choices.push(slot.unwrap_or(*widest as u32));
        }
        let time = columns.len() as f64 * Front::leave_time(scratch.occupants.len());
        let fronts = scratch.fronts[..scratch.basis.vectors_in_use()].iter_mut();
        share(time, self.work, fronts.zip(&self.table.factors), |(front, factor), work| {
            front.enter(pattern, factor, columns.clone(), &scratch.slots, work)
        })
    }

    /// Passes the choices before `choice`, and takes `vertex` out of the front.
    fn choose(&mut self, vertex: u32, choice: usize) -> Result<()> {
        let Scratch { fronts, basis, passed, slots, occupants, links, choices } = self.scratch;
        let (slot, width) = (self.slot, occupants.len());
        let time = Front::leave_time(width);
        let in_use = fronts[..basis.vectors_in_use()].iter_mut().zip(passed);
        share(time, self.work, in_use, |(front, passed), work| {
            *passed = front.plus_trees(*passed, slot, &choices[..choice]);
            front.leave(slot, choices[choice] as usize, width);
            work.spend(time as usize)
        })?;
        basis.drop_lost(|index| fronts[index].count);
        slots[occupants[width - 1] as usize] = slot as u32;
        let parent = self.ranks.graph.choices(vertex)[choice];
        links[occupants.swap_remove(slot) as usize] = self.ranks.link(vertex, parent);
        Ok(())
    }
}

impl Ranks {
    /// The column of a `parent` of `vertex`. The head of a block acts as its root.
    fn link(&self, vertex: u32, parent: u32) -> u32 {
        if parent == self.graph.head(vertex) { ROOT } else { self.pattern.place(parent) as u32 }
    }
}

/// Runs `tasks` of so much `time` each, on several threads if that pays.
fn share<T>(
    time: f64,
    mut work: Work<'_>,
    tasks: impl ExactSizeIterator<Item = T> + Send,
    run: impl Fn(T, Work<'_>) -> Result<()> + Sync,
) -> Result<()> {
    work.threads = work.threads.min((time * tasks.len() as f64 / MIN_THREADED_TIME) as usize + 1);
    threads::share(work, tasks, run)
}
