//! The phylogenies that have every clade, or split, of a constraint.
//!
//! Each fork of the constraint is resolved independently, so a rank has a digit for each: the rank
//! of its resolution among rooted phylogenies. The state is each fork's choices, then scratch.

mod constraint;
mod witness;

use std::ops::RangeInclusive;
use std::sync::Arc;

use constraint::{Constraint, Fork};
use rand::Rng;

use super::Phylogenies;
use crate::error::{Index, Label, Result, range_below, require};
use crate::kinds::{Drawer, Kind, Members, Ranker, Stepper, write_labels};
use crate::number::{Number, ProductTree, fold_balanced};
use crate::shape::phylogeny::{Dimensions, pace};
use crate::work::memory::{self, carve};
use crate::work::{Cost, Work, rates};

pub(super) fn members(whole: Phylogenies, tree: &[i32]) -> Result<Members> {
    let (n, leaves) = (whole.size.leaves, tree.len().div_ceil(2));
    require!(leaves >= n, InvalidArgument, "the constraint lacks leaf {}", Label(leaves));
    require!(
        leaves == n,
        InvalidArgument,
        "the constraint has leaf {}, out of the range {}",
        Index(n),
        range_below(n)
    );
    if whole.size.choice_count() == 0 {
        return Ok(Members::Some(Box::new(whole)));
    }
    let constraint = Constraint::new(whole.size, tree)?;
    let mut all = memory::collected(constraint.forks.iter().map(|fork| fork.degree()))?;
    all.sort_unstable();
    let runs = || all.chunk_by(|a, b| a == b);
    let mut degrees = memory::with_capacity(runs().count())?;
    degrees.extend(runs().map(|run| (run[0], run.len())));
    Ok(Members::Some(Box::new(Resolutions { whole, constraint: Arc::new(constraint), degrees })))
}

struct Resolutions {
    /// The family with no constraint.
    whole: Phylogenies,
    constraint: Arc<Constraint>,
    /// Each number of children in increasing order, and how many forks have it.
    degrees: Vec<(usize, usize)>,
}

impl Resolutions {
    fn layout(&self) -> [usize; 3] {
        [self.whole.size.choice_count(), self.whole.state_len(), self.constraint.scratch_len()]
    }

    /// The resolutions of a fork with so many children.
    fn factor(&self, degree: usize) -> Phylogenies {
        Phylogenies::new(Dimensions { leaves: degree, is_rooted: true }, self.whole.is_binary())
    }

    fn factors(&self) -> impl Iterator<Item = (Phylogenies, usize)> {
        self.degrees.iter().map(|&(degree, forks)| (self.factor(degree), forks))
    }

    fn bits(&self) -> f64 {
        *self.log2_count().end()
    }

    /// What the digits add to the cost of the factors: a product tree with a leaf for each fork.
    fn radix_cost(&self) -> Cost {
        let (product, forks) =
            (Number::product_cost(self.bits()), self.constraint.forks.len() as f64);
        let levels = libm::log2(forks) + 1.0;
        let time = product.setup + forks * rates::ALLOCATION;
        /// A division takes about as long as so many products.
        const PRODUCTS_PER_DIVISION: f64 = 3.0;
        Cost {
            tables: forks * size_of::<Number>() as f64 + levels * self.bits() / 8.0,
            scratch: product.scratch,
            setup: time,
            call: PRODUCTS_PER_DIVISION * (time + self.whole.size.read_time()),
        }
    }

    /// Each factor gets the least memory that it needs, and an equal share of what is left.
    fn memory_limits(&self, memory_limit: f64) -> impl Fn(&Phylogenies) -> f64 {
        let least = |factor: &Phylogenies| factor.cost(0.0).memory();
        let needed = self.radix_cost().memory()
            + self.factors().map(|(factor, _)| least(&factor)).sum::<f64>();
        let share = (memory_limit - needed).max(0.0) / self.degrees.len() as f64;
        move |factor| least(factor) + share
    }

    /// Moves to the next choices of one fork, or back to its first.
    fn step(&self, choices: &mut [u32]) -> bool {
        let (mut forks, mut last_movable) = (0, None);
        for (earlier, &choice) in choices.iter().enumerate() {
            if choice + 1 < self.whole.options(earlier, forks) {
                last_movable = Some(earlier);
            }
            forks += usize::from((choice as usize) < earlier + 1 + forks);
        }
        choices[last_movable.map_or(0, |moved| moved + 1)..].fill(0);
        last_movable.inspect(|&moved| choices[moved] += 1).is_some()
    }
}

impl Kind for Resolutions {
    fn state_len(&self) -> usize {
        self.layout().iter().sum()
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        let [choices, whole, scratch] = carve(state, self.layout());
        self.whole.read(object, whole, work)?;
        self.constraint.split(self.whole.grow(whole, work)?, choices, scratch, work)
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], work: Work<'_>) -> Result<()> {
        let [choices, member, scratch] = carve(state, self.layout());
        self.constraint.join(choices, &mut member[..object.len()], scratch, work)?;
        write_labels(member, object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        // A fork of two children has one resolution.
        let factors = self.factors().filter(|(factor, _)| factor.size.leaves > 2);
        factors.fold(0.0..=0.0, |sum, (factor, forks)| {
            let (bits, forks) = (factor.log2_count(), forks as f64);
            sum.start() + forks * bits.start()..=sum.end() + forks * bits.end()
        })
    }

    fn count_cost(&self, memory_limit: f64) -> Cost {
        let factors = self.factors().map(|(factor, _)| factor.count_cost(memory_limit));
        factors.fold(Number::product_cost(self.bits()), Cost::after)
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        self.factors().try_fold(Number::ONE, |product, (factor, forks)| {
            let count = factor.count(memory_limit, work)?;
            let copies = (0..forks).map(|_| count.try_clone());
            let power = fold_balanced(copies, |a, b| Ok(Ok(a?.times(&b?, work)?)))?;
            product.times(&power.expect("some fork has this degree")?, work)
        })
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        let limit_of = self.memory_limits(memory_limit);
        self.factors().fold(self.radix_cost(), |sum, (factor, forks)| {
            let (cost, count) = (factor.cost(limit_of(&factor)), factor.count_cost(memory_limit));
            sum + Cost { call: forks as f64 * cost.call, setup: cost.setup + count.setup, ..cost }
        })
    }

    fn ranker(&self, _: &Number, memory_limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        let (limit_of, mut factors) =
            (self.memory_limits(memory_limit), memory::with_capacity(self.degrees.len())?);
        for (factor, _) in self.factors() {
            let count = factor.count(memory_limit, work)?;
            let ranker = factor.ranker(&count, limit_of(&factor), work)?;
            factors.push(Factor { degree: factor.size.leaves, count, ranker });
        }
        let digits = Digits { constraint: Arc::clone(&self.constraint), factors };
        let radix = |digit| digits.get(digit).1.count.try_clone();
        let radices = ProductTree::try_new(self.constraint.forks.len(), &radix, work)?;
        Ok(Box::new(Tables { digits, radices }))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

/// The cursor is a state, whose choices `write` leaves as they are.
impl Stepper for Resolutions {
    fn cursor_len(&self) -> usize {
        self.state_len()
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()> {
        member.map_or(Ok(()), |member| self.read(member, cursor, work))
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        work: Work<'_>,
    ) -> Result<Option<usize>> {
        for (row, object) in
            objects.chunks_exact_mut(self.whole.size.length()).take(rows).enumerate()
        {
            self.write(cursor, object, work)?;
            if !self
                .constraint
                .forks
                .iter()
                .rev()
                .any(|fork| self.step(&mut cursor[fork.choices()]))
            {
                return Ok(Some(row + 1));
            }
        }
        Ok(None)
    }

    fn extra_time(&self) -> f64 {
        self.whole.size.read_time()
    }
}

impl Drawer for Resolutions {
    fn scratch_len(&self) -> usize {
        self.state_len()
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        state: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let [choices, local, _] = carve(state, self.layout());
        for (step, fork) in self.constraint.forks.iter().enumerate() {
            pace(step, work)?;
            let (factor, own) = (self.factor(fork.degree()), &mut choices[fork.choices()]);
            factor.draw_choices(rng, local, &mut object[..factor.size.length()], work)?;
            own.copy_from_slice(&local[..own.len()]);
        }
        self.write(state, object, work)
    }

    fn extra_time(&self) -> f64 {
        self.whole.size.read_time() + Drawer::extra_time(&self.whole)
    }
}

/// The tables of the forks with one number of children.
struct Factor {
    degree: usize,
    count: Number,
    /// It uses no more of a state than the choices.
    ranker: Box<dyn Ranker>,
}

struct Digits {
    constraint: Arc<Constraint>,
    factors: Vec<Factor>,
}

impl Digits {
    /// The fork of a digit, counted from the least significant, and its tables.
    fn get(&self, digit: usize) -> (Fork, &Factor) {
        let fork = self.constraint.forks[self.constraint.forks.len() - 1 - digit];
        (fork, &self.factors[self.factors.partition_point(|factor| factor.degree < fork.degree())])
    }
}

struct Tables {
    digits: Digits,
    radices: ProductTree,
}

impl Ranker for Tables {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let mut rank_of = |digit| {
            let (fork, factor) = self.digits.get(digit);
            pace(digit, work)?;
            factor.ranker.rank(&mut state[fork.choices()], work)
        };
        self.radices.join(&mut rank_of, work)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let mut unrank = |digit, rank| {
            let (fork, factor) = self.digits.get(digit);
            pace(digit, work)?;
            factor.ranker.unrank(&rank, &mut state[fork.choices()], work)
        };
        self.radices.split(rank.try_clone()?, &mut unrank, work)
    }
}
