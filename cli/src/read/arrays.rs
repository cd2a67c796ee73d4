//! The formats `parents` and `prufer`: an array on each line, or one over several lines.

use std::ops::Range;

use treerank::{Layout, Shape, tree};

use super::expected::Expected;
use super::numbers::{Rows, number, words};
use super::table::cells::{Cells, Record};
use super::table::columns::asked_for;
use super::table::delimiter;
use super::table::header::Header;
use super::table::sample::Sample;
use super::text::{MAX_TITLE_LINES, Text, filled_lines};
use crate::failure::{Result, amount, quoted, refused, require};
use crate::limits::{MAX_ENTRIES, extend, push, require_entries};
use crate::warnings::Cause;

/// The rows that decide how a file is laid out.
const FIRST_FEW: usize = 4;

/// Whether a line is words above the numbers, and not an array with a slip in it.
pub(super) fn is_title(line: &str) -> bool {
    let words: Vec<_> = words(line).take(64).collect();
    let numbers = words.iter().flatten().count();
    !words.is_empty() && (2 * numbers < words.len() || words[0].is_none() && numbers <= 2)
}

/// Passes the lines above the first numbers.
fn skip_title(text: &mut Text, header: Option<bool>) -> Result<()> {
    let lines = filled_lines(text.head()?);
    let titles = lines.clone().take(MAX_TITLE_LINES).take_while(|line| is_title(line)).count();
    let has_body = { lines }.nth(titles).is_some();
    let mut left = match header {
        Some(true) => titles.max(1),
        None if has_body => titles,
        _ => 0,
    };
    while left > 0
        && let Some(line) = text.peek_line()?
    {
        left -= filled_lines(line).count();
        text.skip_line()?;
    }
    Ok(())
}

/// Looks for a row such as `0,1,2`, which pandas writes above columns that have no names. Passes it if
/// it `cannot_be_data`. Otherwise returns its line, since it is in doubt.
fn pass_column_numbers(
    text: &mut Text,
    expected: &Expected,
    cannot_be_data: bool,
) -> Result<Option<usize>> {
    const DELIMITERS: [char; 3] = [',', ';', '\t'];
    let counts_up = |line: &str| {
        line.split(DELIMITERS).zip(0usize..).all(|(cell, column)| cell.parse() == Ok(column))
    };
    let is_numbered = expected.header.is_none()
        && expected.columns.is_empty()
        && text.start_of_line()?.split(DELIMITERS).take(2).eq(["0", "1"])
        && text.peek_line()?.is_some_and(counts_up);
    // A lone row is read, for the sake of the message.
    if is_numbered && cannot_be_data && filled_lines(text.head()?).nth(1).is_some() {
        return text.skip_line().map(|()| None);
    }
    Ok(is_numbered.then(|| text.line()))
}

/// The header of a table, if the text starts with one, with the cells and the sample that showed it.
pub(super) fn find_header(
    text: &mut Text,
    expected: &Expected,
) -> Result<(Option<Header>, Cells, Sample)> {
    let mut cells = Cells::new(delimiter::candidates(text, expected)?[0], expected.comments);
    let sample = Sample::of(text, &mut cells);
    Ok((Header::find(&sample, expected), cells, sample))
}

/// Whether the next line could be a header or a title.
pub(super) fn may_have_header(text: &mut Text) -> Result<bool> {
    let line = text.start_of_line()?;
    Ok(line.starts_with([',', ';', '\t', '"', '|']) || line.starts_with(" 0") || is_title(line))
}

/// Where the rows of numbers come from.
enum Source {
    Text(Rows),
    /// Some columns of a table: those listed, or else those under headings and any after them.
    Table {
        cells: Box<Cells>,
        record: Record,
        columns: Vec<usize>,
        headed: Range<usize>,
        has_roots: bool,
    },
}

impl Source {
    /// Passes any titles and header.
    fn open(text: &mut Text, expected: &Expected) -> Result<Source> {
        let has_columns = !expected.columns.is_empty();
        if has_columns || may_have_header(text)? {
            let (header, mut cells, sample) = find_header(text, expected)?;
            let headed =
                header.as_ref().map_or(0..0, |header| header.row_names..header.headings.len());
            if has_columns || headed.start > 0 {
                let columns = asked_for(&sample, header.as_ref(), expected)?;
                match header {
                    Some(header) => header.skip(text, &mut cells)?,
                    None => skip_title(text, expected.header)?,
                }
                cells.columns = headed.start + MAX_ENTRIES + 1;
                let has_roots = expected.shape.layout() != Layout::Entries;
                return Ok(Source::Table {
                    cells: cells.into(),
                    record: Record::default(),
                    columns,
                    headed,
                    has_roots,
                });
            }
        }
        if expected.header.is_some()
            || !text.peek()?.is_some_and(|byte| matches!(byte, b'-' | b'0'..=b'9'))
        {
            skip_title(text, expected.header)?;
        }
        Ok(Source::Text(Rows::default()))
    }

    /// Appends the next row to `entries`, and returns its line.
    #[inline]
    fn next(&mut self, text: &mut Text, entries: &mut Vec<i32>) -> Result<Option<usize>> {
        let (cells, record, columns, headed, has_roots) = match self {
            Source::Text(rows) => return rows.next(text, entries),
            Source::Table { cells, record, columns, headed, has_roots } => {
                (cells, record, &*columns, &*headed, *has_roots)
            }
        };
        if !cells.next(text, record)? {
            return Ok(None);
        }
        let others = if columns.is_empty() {
            headed.start..record.width().max(headed.end.min(record.len()))
        } else {
            0..0
        };
        for column in columns.iter().copied().chain(others) {
            let (cell, line) = (record.cell(column), record.line);
            let is_root = has_roots && cell.is_empty() && column < record.len();
            let entry = number(cell).or(is_root.then_some(-1));
            push(
                entries,
                entry.ok_or_else(|| {
                    refused!("line {line}: {} is not a whole number", quoted(cell))
                })?,
            )?;
        }
        require_entries(entries.len(), "entries").map(|()| Some(record.line))
    }
}

/// Makes labels count from 0. Block numbers are arbitrary, and so need no change.
fn lower(shape: Shape, array: &mut [i32], base: usize) {
    if base == 1 && shape != Shape::SetPartition {
        array.iter_mut().filter(|entry| **entry >= 0).for_each(|entry| *entry -= 1);
    }
}

/// For bases 0 and 1, whether `array` is an object.
fn validity(shape: Shape, array: &[i32]) -> [bool; 2] {
    let mut lowered = Vec::new();
    [0, 1].map(|base| {
        lowered.clear();
        let has_root =
            shape.layout() == Layout::Entries || array.iter().any(|&entry| entry < base as i32);
        has_root && extend(&mut lowered, array).is_ok() && {
            lower(shape, &mut lowered, base);
            shape.check(&lowered).is_ok()
        }
    })
}

/// What the first few rows of a file look like.
pub(super) struct Survey {
    pub(super) widths: Vec<usize>,
    /// For bases 0 and 1, whether any of them is an object.
    pub(super) any_is_valid: [bool; 2],
    /// And whether each is.
    pub(super) each_is_valid: [bool; 2],
    /// Whether each has a negative entry.
    pub(super) each_has_root: bool,
}

impl Survey {
    pub(super) fn of(text: &mut Text, expected: &Expected) -> Result<Survey> {
        text.looking_ahead(|text| {
            let (mut rows, mut row) = (Source::open(text, expected)?, Vec::new());
            let mut survey = Survey {
                widths: Vec::new(),
                each_has_root: true,
                any_is_valid: [false; 2],
                each_is_valid: [true; 2],
            };
            while survey.widths.len() < FIRST_FEW {
                row.clear();
                match rows.next(text, &mut row) {
                    Ok(Some(_)) => {}
                    Ok(None) => break,
                    // The reading proper will meet the same fault.
                    Err(_) => {
                        survey.each_is_valid = [false; 2];
                        break;
                    }
                }
                let is_valid = validity(expected.shape, &row);
                survey.any_is_valid =
                    [0, 1].map(|base| survey.any_is_valid[base] || is_valid[base]);
                survey.each_is_valid =
                    [0, 1].map(|base| survey.each_is_valid[base] && is_valid[base]);
                survey.each_has_root &= row.iter().any(|&entry| entry < 0);
                survey.widths.push(row.len());
            }
            Ok(survey)
        })
    }
}

/// Whether all the rows together make one object in this base.
pub(super) fn all_make_one(text: &mut Text, expected: &Expected, base: usize) -> bool {
    let read = |text: &mut Text| -> Result<bool> {
        let (mut rows, mut array) = (Source::open(text, expected)?, Vec::new());
        let (mut roots, mut gaps, mut previous) = (0, 0, None);
        loop {
            let start = array.len();
            let Some(line) = rows.next(text, &mut array)? else { break };
            roots += array[start..].iter().filter(|&&entry| entry < base as i32).count();
            // Groups of pairs are edge lists, of which a pipe may bring any number.
            gaps +=
                usize::from(array.len() - start == 2 && previous.is_some_and(|at| line > at + 1));
            previous = Some(line);
            let is_too_long = expected.length.is_some_and(|length| array.len() > length);
            if is_too_long || gaps > 100 || expected.roots.is_some_and(|most| roots > most) {
                return Ok(false);
            }
        }
        if expected.shape.layout() != Layout::Entries && roots == 0 {
            return Ok(false);
        }
        lower(expected.shape, &mut array, base);
        Ok(expected.length.is_none_or(|length| array.len() == length)
            && expected.shape.check(&array).is_ok())
    };
    text.looking_ahead(read).unwrap_or(false)
}

/// Whether a file whose objects have no known length is one object over several lines.
fn is_one_object(text: &mut Text, expected: &Expected) -> Result<bool> {
    let survey = Survey::of(text, expected)?;
    let [first, others @ ..] = &survey.widths[..] else { return Ok(false) };
    let is_even = others.iter().all(|width| width == first);
    let only_entry = expected.base as i32 - i32::from(expected.shape.allows_several_roots());
    // Any start of a forest or a partition, as a column, is a row of objects of one item.
    let is_column = is_even
        && *first == 1
        && (expected.shape.allows_several_roots() || expected.shape == Shape::SetPartition)
        && filled_lines(text.head()?).flat_map(words).flatten().any(|entry| entry > only_entry);
    if others.is_empty() || is_even && !is_column && survey.each_is_valid.contains(&true) {
        return Ok(false);
    }
    let is_one = (0..2).any(|base| all_make_one(text, expected, base));
    if is_one && *first > 1 && expected.roots != Some(1) && survey.any_is_valid[expected.base] {
        let remedy = "give n, which says how long an object is";
        text.warnings.warn_with(
            Cause::Layout,
            "read all the lines as one object, but each may be one",
            remedy,
        )?;
    }
    // A faulty column is still a column.
    Ok(is_one || is_even && *first == 1)
}

pub(super) struct Arrays {
    rows: Source,
    shape: Shape,
    base: usize,
    /// The entries of each array, if that is known.
    length: Option<usize>,
    is_one_object: bool,
    /// That of a first row which may be a header. It gets a warning if another object follows.
    doubtful_line: Option<usize>,
    is_first: bool,
}

impl Arrays {
    pub(super) fn of_parents(text: &mut Text, expected: &Expected) -> Result<Arrays> {
        // No vertex is its own parent.
        let has_parents = expected.shape.layout() != Layout::Entries;
        let doubtful_line = pass_column_numbers(text, expected, has_parents && expected.base == 0)?;
        let is_one_object = expected.length.is_none() && is_one_object(text, expected)?;
        Ok(Arrays { is_one_object, doubtful_line, ..Arrays::new(text, expected, expected.length)? })
    }

    fn new(text: &mut Text, expected: &Expected, length: Option<usize>) -> Result<Arrays> {
        let mut rows = Source::open(text, expected)?;
        if let Source::Text(rows) = &mut rows {
            rows.keeps_blank_lines = length == Some(0);
        }
        let (shape, base) = (expected.shape, expected.base);
        Ok(Arrays {
            rows,
            shape,
            base,
            length,
            is_one_object: false,
            doubtful_line: None,
            is_first: true,
        })
    }

    pub(super) fn next(&mut self, text: &mut Text, array: &mut Vec<i32>) -> Result<Option<usize>> {
        array.clear();
        let Some(line) = self.rows.next(text, array)? else { return Ok(None) };
        let (width, is_first) = (array.len(), std::mem::take(&mut self.is_first));
        if let Some(line) = self.doubtful_line.take_if(|_| !is_first) {
            let message =
                format!("line {line}: took the row for an object, but it may number the columns");
            text.warnings.warn_with(Cause::Header, message, "give --header yes or --header no")?;
        }
        if is_first && (self.is_one_object || self.length.is_some_and(|length| width < length)) {
            while self.length.is_none_or(|length| array.len() <= length)
                && self.rows.next(text, array)?.is_some()
            {}
        }
        if let Some(length) = self.length {
            let (found, is_alone) = (amount(width, "entry", "entries"), array.len() == width);
            require!(
                array.len() == length,
                "line {line}: the array has {found}, but this family's have {length}{}",
                if is_alone { "" } else { ", and the lines together do not make one either" }
            );
        }
        let is_from_one =
            self.base == 1 && matches!(self.shape, Shape::Subset | Shape::Permutation);
        require!(
            !is_from_one || !array.contains(&0),
            "line {line}: the array holds 0, but with --base 1 labels start at 1"
        );
        lower(self.shape, array, self.base);
        Ok(Some(line))
    }
}

pub(super) struct Sequences {
    arrays: Arrays,
    n: Option<usize>,
}

impl Sequences {
    pub(super) fn new(text: &mut Text, expected: &Expected) -> Result<Sequences> {
        if expected.n.is_none() {
            let head = text.head()?;
            require!(
                head.is_empty() || !head.trim().is_empty(),
                "an empty Prüfer sequence is the tree on 1 vertex or that on 2; give n=1 or n=2"
            );
        }
        let length = expected.n.map(|n| n.saturating_sub(2));
        let doubtful_line = pass_column_numbers(text, expected, expected.base == 1)?;
        let arrays = Arrays { doubtful_line, ..Arrays::new(text, expected, length)? };
        Ok(Sequences { arrays, n: expected.n })
    }

    pub(super) fn next(
        &mut self,
        text: &mut Text,
        parents: &mut Vec<i32>,
    ) -> Result<Option<usize>> {
        let Some(line) = self.arrays.next(text, parents)? else { return Ok(None) };
        let n = self.n.unwrap_or(parents.len() + 2);
        let base = self.arrays.base;
        if let Some(place) = parents.iter().position(|&label| label as usize >= n) {
            let failure = refused!(
                "line {line}: number {} of the Prüfer sequence is not a vertex from {base} to {}",
                place + 1,
                n + base - 1
            );
            let is_from_one = parents.iter().all(|&label| (1..=n as i32).contains(&label));
            return Err(if base == 0 && is_from_one { failure.with_hint(BASE_1) } else { failure });
        }
        *parents = tree::from_prufer(n, parents)?;
        Ok(Some(line))
    }
}

pub(crate) const BASE_1: &str = "if labels count from 1, give --base 1";
