//! Phylogenies, in the lexicographic order of the choices by which their leaves are inserted.
//!
//! The state is the choices, then scratch. An unrooted phylogeny has the choices of a rooted one
//! with a leaf less, so only its [`Dimensions`] tells the two apart.

mod binary;
mod constrained;
mod draw;
mod insertions;
mod list;
mod offspring;
mod small;

use std::ops::RangeInclusive;

use self::binary::BinaryOrder;
use self::insertions::{InsertionRanker, Insertions};
use super::{Drawer, Kind, Members, Ranker, Stepper, write_labels};
use crate::error::{Error, Index, Label, Result, error};
use crate::number::Number;
use crate::shape::phylogeny::{Dimensions, WideFork};
use crate::work::{Cost, Work};

/// `n` is at least 1, and a `constraint` is a phylogeny of any size.
pub(crate) fn members(
    n: usize,
    is_rooted: bool,
    is_binary: bool,
    constraint: Option<&[i32]>,
) -> Result<Members> {
    let all = Phylogenies::new(Dimensions { leaves: n, is_rooted }, is_binary);
    match constraint {
        Some(tree) => constrained::members(all, tree),
        None => Ok(Members::Some(Box::new(all))),
    }
}

struct Phylogenies {
    size: Dimensions,
    order: Order,
}

enum Order {
    Binary(BinaryOrder),
    Any(Insertions),
}

impl Phylogenies {
    fn new(size: Dimensions, is_binary: bool) -> Self {
        let order = if is_binary {
            Order::Binary(BinaryOrder::new(size.choice_count()))
        } else {
            Order::Any(Insertions::new(size.choice_count() + 1))
        };
        Self { size, order }
    }

    /// How many choices a leaf has, if so many `earlier` choices have made so many `forks`.
    #[inline(always)]
    fn options(&self, earlier: usize, forks: usize) -> u32 {
        (earlier + 1 + if self.is_binary() { forks } else { 2 * forks }) as u32
    }

    /// The canonical form of the member in `state`, which it overwrites but for the choices.
    #[inline(always)]
    fn grow<'a>(&self, state: &'a mut [u32], work: Work<'_>) -> Result<&'a [u32]> {
        let (choices, scratch) = state.split_at_mut(self.size.choice_count());
        let parents = &mut scratch[..self.size.length()];
        self.size.grow(choices, parents, work)?;
        Ok(parents)
    }

    fn is_binary(&self) -> bool {
        matches!(self.order, Order::Binary(_))
    }

    #[cold]
    fn not_binary(&self, fork: &WideFork, object: &[i32]) -> Error {
        let (n, vertex, [a, b, c]) = (self.size.leaves, Index(fork.vertex), fork.leaves.map(Label));
        if !self.size.is_rooted {
            return error!(
                NotInFamily,
                "inner vertex {vertex} has four neighbours or more, toward leaves {}, {a}, {b} and \
                 {c}, but the family is binary; `unrooted_phylogenies n={n}` allows that",
                Label(0)
            );
        }
        let error = error!(
            NotInFamily,
            "inner vertex {vertex} has three children or more, above leaves {a}, {b} and {c}, \
             but the family is binary; `rooted_phylogenies n={n}` allows that"
        );
        let children = object.iter().filter(|&&parent| parent == fork.vertex as i32).count();
        if object[fork.vertex] < 0 && children == 3 {
            return error.with_hint(
                "a root with three children often marks an unrooted tree, \
                 which belongs to `unrooted_phylogenies`",
            );
        }
        error
    }
}

impl Kind for Phylogenies {
    fn state_len(&self) -> usize {
        self.size.choice_count() + self.size.scratch_len()
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (choices, scratch) = state.split_at_mut(self.size.choice_count());
        match self.size.read(object, choices, scratch, work)? {
            Some(fork) if self.is_binary() => Err(self.not_binary(&fork, object)),
            _ => Ok(()),
        }
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], work: Work<'_>) -> Result<()> {
        write_labels(self.grow(state, work)?, object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        match &self.order {
            Order::Binary(order) => order.log2_count(),
            Order::Any(order) => order.log2_count(),
        }
    }

    fn count_cost(&self, memory_limit: f64) -> Cost {
        match &self.order {
            Order::Binary(order) => order.count_cost(),
            Order::Any(order) => order.count_cost(memory_limit),
        }
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        match &self.order {
            Order::Binary(order) => order.count(work),
            Order::Any(order) => order.count(memory_limit, work),
        }
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        let reading = Cost { call: self.size.read_time(), ..Cost::default() };
        reading
            + match &self.order {
                Order::Binary(order) => order.cost(),
                Order::Any(order) => order.cost(memory_limit),
            }
    }

    fn ranker(&self, count: &Number, memory_limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        Ok(match &self.order {
            Order::Binary(order) => order.ranker(self.size, count, work)?,
            Order::Any(order) => Box::new(Tables {
                choices: self.size.choice_count(),
                ranker: order.ranker(count, memory_limit, work)?,
            }),
        })
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

struct Tables {
    choices: usize,
    ranker: InsertionRanker,
}

impl Ranker for Tables {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        self.ranker.rank(&state[..self.choices], work)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        self.ranker.unrank(rank, &mut state[..self.choices], work)
    }
}
