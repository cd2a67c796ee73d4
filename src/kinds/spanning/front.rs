//! How the trees that agree up to a vertex divide among its choices.
//!
//! The plain method is Colbourn, Day and Nel's. Let Z be the inverse of the Laplacian in which every
//! vertex before v has only its chosen parent left, with a row of zeros for the root. Then the share
//! of the trees in which v has the parent u is Z[v][v] - Z[u][v]. Choosing u changes one row of the
//! Laplacian, so by Sherman and Morrison's formula
//!
//! ```text
//! Z[x][y] -= Z[x][v] · (Z[v][y] - Z[u][y]) / (Z[v][v] - Z[u][v])
//! ```
//!
//! That is n² products for each vertex. Here only the *front* of Z is kept:
//!
//! 1. A vertex leaves once it has its parent. Its row would equal its parent's from then on.
//! 2. A vertex enters only when it or a neighbour is about to choose. Vertices are eliminated in the
//!    reverse order, so no choice has yet touched its multipliers M or its pivot d, and Takahashi's
//!    equations give its row and column: Z[y][x] = Σ M[w][y]·Z[w][x], Z[x][y] = Σ Z[x][w]·M[w][y], and
//!    Z[y][y] = 1/d + Σ M[w][y]·Z[w][y].
//!
//! On a grid that is numbered by rows, the front is one row.

use std::ops::Range;

use super::factor::{Factor, INVERSE, Pattern, Size, TERM};
use super::{Graph, Ticker};
use crate::error::Result;
use crate::number::residues::{PRODUCT, Prepared, Residues, Sum};
use crate::vector::vectorized;
use crate::work::{Work, memory};

/// Calls `enter` on each movable vertex in the order of entry, with the width of the front before it,
/// and `leave` with the width as each leaves.
fn sweep(
    graph: &Graph,
    mut enter: impl FnMut(u32, usize),
    mut leave: impl FnMut(usize),
) -> Result<()> {
    let (mut has_entered, mut width) = (memory::filled(graph.n(), false)?, 0);
    for &vertex in graph.movable() {
        for needed in std::iter::once(vertex).chain(graph.fellows(vertex)) {
            if !std::mem::replace(&mut has_entered[needed as usize], true) {
                enter(needed, width);
                width += 1;
            }
        }
        leave(width);
        width -= 1;
    }
    Ok(())
}

/// The reverse of the order of entry.
pub(super) fn elimination_order(graph: &Graph) -> Result<Vec<u32>> {
    let mut order = memory::with_capacity(graph.movable().len())?;
    sweep(graph, |vertex, _| order.push(vertex), |_| {})?;
    order.reverse();
    Ok(order)
}

/// What the widths of the front add up to.
pub(crate) struct Widths {
    pub(super) widest: usize,
    /// The factor in `elimination_order`.
    pub(super) size: Size,
    /// The nanoseconds of all entering and leaving, for one vector of primes.
    pub(super) time: f64,
}

impl Widths {
    pub fn new(graph: &Graph) -> Result<Self> {
        let (mut widest, mut size, mut time) = (0, Size::default(), 0.0);
        let leave = |width| (widest, time) = (widest.max(width), time + Front::leave_time(width));
        sweep(graph, |_, width| size.add_column(width), leave)?;
        Ok(Self { widest, size, time: time + 4.0 * TERM * size.terms })
    }
}

/// The front of Z modulo one vector of primes. Each vertex in it has a *slot*, from 0 up.
pub(super) struct Front {
    primes: Prepared,
    /// The rows are this far apart. It is also the slot of the root, whose row stays 0.
    widest: usize,
    z: Vec<Residues>,
    sums: Vec<Sum>,
    /// The trees that agree with the choices so far, or 0 in a lane whose prime is lost.
    pub count: Residues,
}

impl Front {
    pub fn bytes(widest: usize) -> f64 {
        let entries = (widest as f64 + 4.0) * widest as f64;
        entries * size_of::<Residues>() as f64 + size_of::<Front>() as f64
    }

    pub fn new(primes: Prepared, widest: usize, work: Work<'_>) -> Result<Self> {
        // The root's row, and one for `leave` to work in.
        let mut z = memory::with_capacity(widest.saturating_mul(widest + 2))?;
        for rows in 1..=widest + 2 {
            z.resize(rows * widest, Residues::default());
            work.spend(widest)?;
        }
        let sums = memory::filled(widest, Sum::default())?;
        Ok(Self { primes, widest, z, sums, count: Residues::default() })
    }

    /// Lets the vertices of these `columns` enter, the last first. They have their `slots` already.
    pub fn enter(
        &mut self,
        pattern: &Pattern,
        factor: &Factor,
        columns: Range<usize>,
        slots: &[u32],
        work: Work<'_>,
    ) -> Result<()> {
        let (z, widest, mut pace) = (&mut self.z[..], self.widest, Ticker::new(work));
        vectorized!(simd => {
            let moduli = self.primes.moduli(simd);
            for column in columns.rev() {
                let (span, rows) = pattern.column(column);
                let (new, multipliers) = (slots[column] as usize, &factor.multipliers[span]);
                let terms = || rows.iter().map(|&row| slots[row as usize] as usize).zip(multipliers);
                for x in 0..new {
                    let (row, mut sum) = (&mut z[x * widest..][..=new], Sum::default());
                    for (w, &multiplier) in terms() {
                        sum = moduli.add_product(sum, row[w], multiplier);
                    }
                    row[new] = moduli.total(sum);
                }
                let sums = &mut self.sums[..=new];
                for (w, &multiplier) in terms() {
                    for (sum, &entry) in sums.iter_mut().zip(&z[w * widest..]) {
                        *sum = moduli.add_product(*sum, entry, multiplier);
                    }
                }
                let row = &mut z[new * widest..][..=new];
                for (entry, sum) in row.iter_mut().zip(sums) {
                    *entry = moduli.total(std::mem::take(sum));
                }
                row[new] = moduli.add(row[new], factor.inverse_pivots[column]);
                pace.spend(2.0 * TERM * new as f64 * rows.len() as f64)?;
            }
            Ok(())
        })
    }

    /// `start` plus the trees in which the vertex in slot `v` chooses one of these slots.
    pub fn plus_trees(&self, start: Residues, v: usize, parents: &[u32]) -> Residues {
        vectorized!(simd => {
            let (moduli, mut share) = (self.primes.moduli(simd), Residues::default());
            for &u in parents {
                let (own, other) = (self.z[v * self.widest + v], self.z[u as usize * self.widest + v]);
                share = moduli.add(share, moduli.subtract(own, other));
            }
            moduli.add(start, moduli.multiply(share, self.count))
        })
    }

    /// Whether the trees in which slot `v` chooses slot `u` are 0 modulo every prime that is not lost.
    pub fn bars(&self, v: usize, u: u32) -> bool {
        self.plus_trees(Residues::default(), v, &[u]) == Residues::default()
    }

    pub fn leave_time(width: usize) -> f64 {
        INVERSE + width as f64 * (width as f64 + 4.0) * PRODUCT
    }

    /// Has the vertex in slot `v` choose slot `u` and leave. The last of `width` slots moves into `v`.
    pub fn leave(&mut self, v: usize, u: usize, width: usize) {
        let (widest, last) = (self.widest, width - 1);
        let (z, change) = self.z.split_at_mut((widest + 1) * widest);
        vectorized!(simd => {
            let moduli = self.primes.moduli(simd);
            let share = moduli.subtract(z[v * widest + v], z[u * widest + v]);
            self.count = moduli.multiply(self.count, share);
            let inverse = moduli.inverse(share);
            for (y, change) in change[..width].iter_mut().enumerate() {
                let difference = moduli.subtract(z[v * widest + y], z[u * widest + y]);
                *change = moduli.multiply(difference, inverse);
            }
            change[v] = change[last];
            z.copy_within(last * widest..last * widest + width, v * widest);
            for row in z.chunks_exact_mut(widest).take(last) {
                let through = row[v];
                row[v] = row[last];
                for (entry, &change) in row[..last].iter_mut().zip(&*change) {
                    *entry = moduli.subtract(*entry, moduli.multiply(through, change));
                }
            }
        });
    }
}
