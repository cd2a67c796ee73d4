//! A graph's adjacency matrix, as a table or in Matrix Market's `array` format.

use std::collections::HashSet;

use super::cells::{BLANKS, Cells, Record};
use super::delimiter;

use crate::failure::{Result, quoted, refused, require};
use crate::limits::{MAX_ENTRIES, push, require_entries};
use crate::read::expected::{Dialect, Expected};
use crate::read::text::Text;

pub(in crate::read) struct Matrix {
    pub(in crate::read) n: usize,
    /// The row and column of each entry that is not zero.
    pub(in crate::read) entries: Vec<[i32; 2]>,
    /// The names of the rows, or else of the columns, if there are any.
    pub(in crate::read) names: Vec<String>,
}

fn value(cell: &str) -> Option<f64> {
    match cell {
        "0" | "False" | "FALSE" => Some(0.0),
        "1" | "True" | "TRUE" => Some(1.0),
        _ => cell.replace(',', ".").parse().ok().filter(|value: &f64| !value.is_nan()),
    }
}

/// Reads the text, if it is a square table of numbers that is symmetric with zeros on its diagonal, or holds only 0
/// and 1. Its first two columns would repeat an edge or hold a loop, so it is no edge list.
pub(in crate::read) fn read(text: &mut Text, expected: &Expected) -> Result<Option<Matrix>> {
    match expected.dialect {
        Dialect::DenseMatrix { is_triangle, has_diagonal } => {
            return dense(text, is_triangle, has_diagonal).map(Some);
        }
        Dialect::Any if expected.columns.is_empty() => {}
        _ => return Ok(None),
    }
    let mut cells = Cells::new(delimiter::candidates(text, expected)?[0], expected.comments);
    cells.columns = MAX_ENTRIES;
    Ok(text.trying(|text| square(text, &mut cells)?.ok_or_else(|| refused!("no matrix"))).ok())
}

fn square(text: &mut Text, cells: &mut Cells) -> Result<Option<Matrix>> {
    let (mut top, mut record) = (Record::default(), Record::default());
    if !cells.next(text, &mut top)? || !cells.next(text, &mut record)? {
        return Ok(None);
    }
    // Only the number of rows tells column numbers from a row of entries, so all are kept till then.
    let has_row_names = top.width() + 1 == record.width()
        || top.cell(0).is_empty()
        || value(record.cell(0)).is_none()
        || record.quoted_cells == 1;
    let skipped = usize::from(has_row_names);
    let n = record.width().saturating_sub(skipped);
    let (mut entries, mut names, mut rows) = (Vec::new(), Vec::new(), 0);
    let mut add = |record: &Record| -> Result<bool> {
        if record.width() != n + skipped || rows > n {
            return Ok(false);
        }
        let start = entries.len();
        for (cell, column) in record.cells().skip(skipped).take(n).zip(0..) {
            match value(cell) {
                Some(0.0) => {}
                Some(value) => push(&mut entries, (rows as i32, column, value.to_bits()))?,
                None => {
                    entries.truncate(start);
                    return Ok(false);
                }
            }
        }
        require_entries(entries.len() / 2, "edges")?;
        if has_row_names {
            push(&mut names, record.cell(0).to_owned())?;
        }
        rows += 1;
        Ok(true)
    };
    let is_top_a_row = add(&top)?;
    loop {
        if n < 3 || !add(&record)? {
            return Ok(None);
        } else if !cells.next(text, &mut record)? {
            break;
        }
    }
    let has_header = !is_top_a_row || rows == n + 1;
    if has_header && is_top_a_row {
        if top.filled_cells().collect::<HashSet<_>>().len() < n {
            return Ok(None);
        }
        entries.retain(|entry| entry.0 > 0);
        entries.iter_mut().for_each(|entry| entry.0 -= 1);
        names.drain(..skipped);
        rows -= 1;
    }
    let headings = || top.cells().skip(top.width().saturating_sub(n)).take(n).map(String::from);
    let is_mirrored = |&(row, column, bits): &(i32, i32, u64)| {
        row != column && entries.binary_search(&(column, row, bits)).is_ok()
    };
    let is_binary = entries.iter().all(|entry| entry.2 == 1f64.to_bits());
    if rows != n || has_header && top.width() < n || !is_binary && !entries.iter().all(is_mirrored)
    {
        return Ok(None);
    }
    if has_header && !has_row_names {
        names.extend(headings());
    }
    // The columns may be in another order than the rows.
    let mut order: Vec<_> = (0..n).collect();
    order.sort_by_key(|&row| names.get(row));
    let row_of = |heading: String| {
        order
            .binary_search_by_key(&Some(&heading), |&row| names.get(row))
            .ok()
            .map(|at| order[at] as i32)
    };
    let rows_of: Option<Vec<_>> =
        headings().map(row_of).collect::<Option<_>>().filter(|_| has_header);
    let entry = |&(row, column, _): &(i32, i32, u64)| {
        [row, rows_of.as_ref().map_or(column, |rows| rows[column as usize])]
    };
    Ok(Some(Matrix { n, entries: entries.iter().map(entry).collect(), names }))
}

/// Reads Matrix Market's `array` format: the size, and then the entries by columns. A symmetric
/// matrix has only those from the diagonal down.
fn dense(text: &mut Text, is_triangle: bool, has_diagonal: bool) -> Result<Matrix> {
    let (mut cells, mut record) = (Cells::new(BLANKS, None), Record::default());
    cells.next(text, &mut record)?;
    let n = record.cell(0).parse::<usize>().ok().filter(|_| record.cell(0) == record.cell(1));
    let n = n.ok_or_else(|| refused!("line {}: the matrix is not square", record.line))?;
    require_entries(n, "vertices")?;
    let mut entries = Vec::new();
    for column in 0..n {
        let first = if is_triangle { column + usize::from(!has_diagonal) } else { 0 };
        for row in first..n {
            require!(cells.next(text, &mut record)?, "line {}: the matrix ends early", text.line());
            let mut values = record.cells().map(|cell| value(cell).ok_or(cell));
            match values.find(|value| *value != Ok(0.0)) {
                Some(Ok(_)) => push(&mut entries, [row as i32, column as i32])?,
                Some(Err(cell)) => {
                    return Err(refused!("line {}: {} is not a number", record.line, quoted(cell)));
                }
                None => {}
            }
            require_entries(entries.len() / 2, "edges")?;
        }
    }
    require!(
        !cells.next(text, &mut record)?,
        "line {}: the matrix has too many entries",
        record.line
    );
    Ok(Matrix { n, entries, names: Vec::new() })
}
