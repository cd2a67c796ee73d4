//! Tables, which are read in separate steps.
//!
//! 1. [`delimiter`] and [`cells`] split the lines into cells.
//! 2. [`header`] and [`columns`] choose the columns, from a [`sample`] of the first rows.
//! 3. A builder makes the object from those cells: [`trees`], [`matrix`], or the readers of edges
//!    and of arrays.
//! 4. [`left_out`] looks at all that was not used, and warns if it may have been meant as data.

pub(super) mod cells;
pub(super) mod columns;
pub(super) mod delimiter;
pub(super) mod header;
pub(super) mod headings;
pub(super) mod left_out;
pub(super) mod matrix;
pub(super) mod sample;
pub(super) mod trees;
