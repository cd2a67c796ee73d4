//! Sparse Gaussian elimination of the Laplacian, modulo a vector of primes.
//!
//! The matrix has a row for each movable vertex: its number of choices on the diagonal, and -1 for
//! each other vertex of its block that it can choose. By Kirchhoff's theorem its determinant counts
//! the trees. It is symmetric, so it is (I - M)·D·(I - M)ᵀ with the *multipliers* M below the diagonal
//! and the *pivots* D on it. They are found a row at a time, as in Davis's LDL.

use std::ops::Range;

use super::{Graph, Ticker};
use crate::error::Result;
use crate::number::residues::{Moduli, PRODUCT, Prepared, Residues, Sum};
use crate::vector::{Simd, vectorized};
use crate::work::{Cost, Work, memory, rates};

/// The nanoseconds of an inverse: 60 products, each of which waits for the last.
pub(super) const INVERSE: f64 = 200.0 * PRODUCT;
/// The nanoseconds of adding a product to a `Sum`.
pub(super) const TERM: f64 = 0.75 * PRODUCT;

/// A bound on a factor, from bounds on the lengths of its columns.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub columns: f64,
    pub entries: f64,
    /// The products that finding it takes.
    pub terms: f64,
}

impl Size {
    pub fn add_column(&mut self, entries: usize) {
        let entries = entries as f64;
        self.columns += 1.0;
        self.entries += entries;
        self.terms += entries * (entries + 1.0) / 2.0;
    }

    /// What the `Pattern` takes, in a graph of `n` vertices.
    pub fn pattern_cost(self, n: usize) -> Cost {
        let tables = 8.0 * self.entries + 36.0 * self.columns + 4.0 * n as f64;
        Cost { tables, setup: 4.0 * rates::STEP * (self.entries + n as f64), ..Cost::default() }
    }

    /// What one `Factor` takes.
    pub fn factor_cost(self) -> Cost {
        Cost {
            tables: (self.entries + self.columns) * size_of::<Residues>() as f64,
            scratch: self.columns * size_of::<Sum>() as f64,
            setup: self.terms * TERM + self.entries * 4.0 * PRODUCT + self.columns * INVERSE,
            call: 0.0,
        }
    }
}

/// Where the multipliers are not 0. Rows and columns are places in the order of elimination.
pub(super) struct Pattern {
    pub order: Vec<u32>,
    /// Each vertex's place in `order`.
    places: Vec<u32>,
    column_starts: Vec<usize>,
    /// The rows of each column, increasing.
    rows: Vec<u32>,
    row_starts: Vec<usize>,
    /// The columns of each row, increasing.
    columns: Vec<u32>,
}

impl Pattern {
    pub fn new(graph: &Graph, order: Vec<u32>, work: Work<'_>) -> Result<Self> {
        let mut places = memory::filled(graph.n(), 0)?;
        (0..).zip(&order).for_each(|(place, &vertex)| places[vertex as usize] = place);
        let starts = || memory::filled(order.len() + 1, 0);
        let (mut column_starts, mut row_starts) = (starts()?, starts()?);
        for_each_entry(graph, &order, &places, work, |row, column| {
            column_starts[column + 1] += 1;
            row_starts[row + 1] += 1;
        })?;
        for place in 0..order.len() {
            column_starts[place + 1] += column_starts[place];
            row_starts[place + 1] += row_starts[place];
        }
        let entries = || memory::filled(row_starts[order.len()], 0);
        let (mut rows, mut columns) = (entries()?, entries()?);
        let mut ends = memory::collected(column_starts.iter().copied())?;
        for_each_entry(graph, &order, &places, work, |row, column| {
            rows[ends[column]] = row as u32;
            ends[column] += 1;
        })?;
        ends.copy_from_slice(&row_starts);
        for (column, span) in (0..).zip(column_starts.windows(2)) {
            for &row in &rows[span[0]..span[1]] {
                columns[ends[row as usize]] = column;
                ends[row as usize] += 1;
            }
            work.spend(rates::time(span[1] - span[0], rates::STEP))?;
        }
        Ok(Self { order, places, column_starts, rows, row_starts, columns })
    }

    #[inline(always)]
    pub fn place(&self, vertex: u32) -> usize {
        self.places[vertex as usize] as usize
    }

    /// Where a column's multipliers are in a factor, and their rows.
    #[inline(always)]
    pub fn column(&self, column: usize) -> (Range<usize>, &[u32]) {
        let span = self.column_starts[column]..self.column_starts[column + 1];
        (span.clone(), &self.rows[span])
    }
}

/// Visits the entries row by row. Those of a row lie on the paths up from its vertex's neighbours in
/// the elimination tree, where the parent of a column is its first row.
fn for_each_entry(
    graph: &Graph,
    order: &[u32],
    places: &[u32],
    work: Work<'_>,
    mut visit: impl FnMut(usize, usize),
) -> Result<()> {
    let unset = || memory::filled(order.len(), u32::MAX);
    let (mut first_rows, mut last_rows, mut pace) = (unset()?, unset()?, Ticker::new(work));
    for (row, &vertex) in (0..).zip(order) {
        for mut column in graph.fellows(vertex).map(|other| places[other as usize] as usize) {
            while column < row as usize && last_rows[column] != row {
                visit(row as usize, column);
                last_rows[column] = row;
                first_rows[column] = first_rows[column].min(row);
                column = first_rows[column] as usize;
                pace.spend(rates::STEP)?;
            }
        }
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct Factor {
    pub multipliers: Vec<Residues>,
    pub inverse_pivots: Vec<Residues>,
    /// The number of trees, or 0 in a lane whose prime is lost.
    pub count: Residues,
}

impl Factor {
    pub fn new(
        graph: &Graph,
        pattern: &Pattern,
        primes: &Prepared,
        work: Work<'_>,
    ) -> Result<Self> {
        let mut factor = Factor {
            multipliers: memory::with_capacity(pattern.rows.len())?,
            inverse_pivots: memory::with_capacity(pattern.order.len())?,
            count: Residues::default(),
        };
        for (column, span) in pattern.column_starts.windows(2).enumerate() {
            factor.multipliers.resize(span[1], Residues::default());
            if column % 64 == 0 {
                work.spend(0)?;
            }
        }
        let mut sums = memory::filled(pattern.order.len(), Sum::default())?;
        vectorized!(simd => factor.eliminate(primes.moduli(simd), graph, pattern, &mut sums, work))?;
        Ok(factor)
    }

    #[inline(always)]
    fn eliminate(
        &mut self,
        moduli: Moduli<impl Simd>,
        graph: &Graph,
        pattern: &Pattern,
        sums: &mut [Sum],
        work: Work<'_>,
    ) -> Result<()> {
        let one = moduli.of(1);
        self.count = one;
        for (row, &vertex) in pattern.order.iter().enumerate() {
            for other in graph.fellows(vertex) {
                if let Some(sum) = sums[..row].get_mut(pattern.place(other)) {
                    *sum = moduli.add_product(Sum::default(), one, one);
                }
            }
            let columns = &pattern.columns[pattern.row_starts[row]..pattern.row_starts[row + 1]];
            let (mut lessened, mut terms) = (Sum::default(), 0u64);
            for column in columns.iter().map(|&column| column as usize) {
                let entry = moduli.total(std::mem::take(&mut sums[column]));
                let multiplier = moduli.multiply(entry, self.inverse_pivots[column]);
                lessened = moduli.add_product(lessened, entry, multiplier);
                let (span, rows) = pattern.column(column);
                for (place, &above) in self.multipliers[span].iter_mut().zip(rows) {
                    terms += 1;
                    if above as usize == row {
                        *place = multiplier;
                        break;
                    }
                    sums[above as usize] = moduli.add_product(sums[above as usize], entry, *place);
                }
            }
            let choices = moduli.of(graph.choices(vertex).len() as u32);
            let pivot = moduli.subtract(choices, moduli.total(lessened));
            self.count = moduli.multiply(self.count, pivot);
            self.inverse_pivots.push(moduli.inverse(pivot));
            let size = Size { columns: 1.0, entries: columns.len() as f64, terms: terms as f64 };
            work.spend(size.factor_cost().setup as usize)?;
        }
        Ok(())
    }
}
