//! The spanning trees of a graph, in the lexicographic order of their parent arrays rooted at 0.
//!
//! Listing and drawing work on the graph alone. Counting and ranking work on its Laplacian, modulo
//! many primes. `docs/spanning-trees.md` cites the methods.

mod basis;
mod completion;
mod count;
mod dissection;
mod draw;
mod factor;
mod front;
mod graph;
mod kind;
mod list;
mod ranks;
mod supply;
#[cfg(test)]
mod tests;

use count::Counter;
use front::Widths;
use graph::Graph;
pub(crate) use kind::members;
use list::Lister;
use ranks::Ranks;
use supply::Supply;

use crate::error::Result;
use crate::work::Work;

/// Adds up steps that are too short to report one by one.
struct Ticker<'a> {
    work: Work<'a>,
    unreported: usize,
}

impl<'a> Ticker<'a> {
    /// The nanoseconds that are reported at once.
    const AT_ONCE: usize = 20_000;

    fn new(work: Work<'a>) -> Self {
        Self { work, unreported: 0 }
    }

    #[inline(always)]
    fn spend(&mut self, nanos: f64) -> Result<()> {
        self.unreported += nanos as usize;
        if self.unreported < Self::AT_ONCE {
            return Ok(());
        }
        self.work.spend(std::mem::take(&mut self.unreported))
    }
}
