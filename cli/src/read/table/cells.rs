//! Splits the lines of a table into cells.

use std::ops::Range;

use csv_core::{ReadFieldResult, ReaderBuilder};
use memchr::memchr;

use crate::failure::{Result, refused, require};
use crate::limits::{MAX_NAME_BYTES, extend, push};
use crate::read::numbers::number;
use crate::read::text::{Text, is_comment, is_empty_row};

/// As a delimiter, any run of spaces and tabs.
pub(in crate::read) const BLANKS: u8 = b' ';

/// As a delimiter, says that each row is in brackets, with commas or blanks between its cells. It is
/// not ASCII, so no option can give it.
pub(in crate::read) const BRACKETS: u8 = 0xff;

/// The first cells of a row, trimmed and unquoted.
#[derive(Clone, Default)]
pub(in crate::read) struct Record {
    text: String,
    cells: Vec<Range<usize>>,
    pub(in crate::read) line: usize,
    pub(in crate::read) follows_blank: bool,
    /// How many of the first cells were in quotes.
    pub(super) quoted_cells: usize,
}

impl Record {
    pub(in crate::read) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The cells up to the last that is not empty.
    pub(in crate::read) fn width(&self) -> usize {
        self.cells.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }

    /// About the memory that it takes.
    pub(super) fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.cells[..])
    }

    /// The cell of a column, which is empty if the row is too short.
    #[inline]
    pub(in crate::read) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |range| &self.text[range.clone()])
    }

    pub(in crate::read) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|range| &self.text[range.clone()])
    }

    pub(in crate::read) fn filled_cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// Whether the cells count up from `first`, as pandas numbers columns that have no names.
    pub(super) fn counts_from(&self, first: usize) -> bool {
        self.cells().zip(first..).all(|(cell, number)| cell.parse() == Ok(number))
    }

    /// Keeps enough of a cell that is longer than `limit` for it to be refused.
    #[inline]
    fn push(&mut self, cell: &str, limit: usize) -> Result<()> {
        let end = (limit + 1..cell.len()).find(|&end| cell.is_char_boundary(end));
        let (start, cell) = (self.text.len(), &cell[..end.unwrap_or(cell.len())]);
        self.text.try_reserve(cell.len())?;
        self.text.push_str(cell);
        push(&mut self.cells, start..self.text.len())
    }
}

pub(in crate::read) struct Cells {
    pub(in crate::read) delimiter: u8,
    /// Later cells are not kept.
    pub(in crate::read) columns: usize,
    /// The most bytes of a cell that are of use.
    pub(super) cell_limit: usize,
    /// Whether a line that starts with `#` or `%` is a comment.
    has_comment_lines: bool,
    /// Whether a `#` between blanks starts one.
    pub(super) has_inline_comments: bool,
    /// The line and the text of a cell that a comment has cut short.
    pub(super) cut_cell: Option<(usize, String)>,
    /// Whether a bracket around all the rows is open.
    is_in_list: bool,
    csv: csv_core::Reader,
    unquoted: Vec<u8>,
}

impl Cells {
    /// `has_comments` is what `--comments` says.
    pub(in crate::read) fn new(delimiter: u8, has_comments: Option<bool>) -> Cells {
        Cells {
            delimiter,
            columns: 1 << 16,
            cell_limit: MAX_NAME_BYTES,
            has_comment_lines: has_comments != Some(false),
            has_inline_comments: has_comments != Some(false),
            cut_cell: None,
            is_in_list: false,
            csv: ReaderBuilder::new().delimiter(delimiter).build(),
            unquoted: Vec::new(),
        }
    }

    /// Runs `job`, and then goes back to where the text was.
    pub(super) fn looking_ahead<T>(
        &mut self,
        text: &mut Text,
        job: impl FnOnce(&mut Cells, &mut Text) -> T,
    ) -> T {
        let state = (self.is_in_list, self.cut_cell.take());
        let result = text.looking_ahead(|text| job(self, text));
        (self.is_in_list, self.cut_cell) = state;
        result
    }

    /// Reads the next row that is not blank or a comment, and returns whether there is one.
    pub(in crate::read) fn next(&mut self, text: &mut Text, record: &mut Record) -> Result<bool> {
        record.follows_blank = false;
        record.text.clear();
        record.cells.clear();
        if self.delimiter == BRACKETS {
            return self.next_in_brackets(text, record);
        }
        let length = loop {
            let Some(line) = text.peek_line()? else { return Ok(false) };
            if line.starts_with(|first: char| first.is_ascii_alphanumeric()) {
                break line.len();
            } else if self.has_comment_lines && is_comment(line) {
                text.skip_comment()?;
            } else if is_empty_row(line) {
                record.follows_blank = true;
                text.skip_line()?;
            } else {
                break line.len();
            }
        };
        record.line = text.line();
        record.quoted_cells = 0;
        let (end, had_quotes) = self.split(text, length, record)?;
        if had_quotes {
            text.skip_lines(end)
        } else {
            text.skip(end)
        }
        text.end_line()?;
        Ok(true)
    }

    /// Returns where the record ends, which line ends within quotes put past `end`.
    fn split(
        &mut self,
        text: &mut Text,
        mut end: usize,
        record: &mut Record,
    ) -> Result<(usize, bool)> {
        let (mut at, mut had_quotes) = (0, false);
        loop {
            let line = &text.rest()[..end];
            at += line[at..].bytes().take_while(|&byte| self.is_padding(byte)).count();
            let (rest, is_kept) = (&line[at..], record.cells.len() < self.columns);
            if self.delimiter == BLANKS
                && (rest.is_empty()
                    || (rest == "#" || rest.starts_with("# ")) && self.has_inline_comments)
            {
                return Ok((end, had_quotes));
            }
            if rest.starts_with('"') {
                had_quotes = true;
                record.quoted_cells += usize::from(record.quoted_cells == record.len());
                at = self.unquote(text, at).map_err(|failure| failure.on_line(record.line))?;
                if at > end {
                    end = text.line_end(at)?;
                }
                if is_kept {
                    record.push(&String::from_utf8_lossy(&self.unquoted), self.cell_limit)?;
                }
            } else {
                let ends_cell =
                    |byte| byte == self.delimiter || self.delimiter == BLANKS && byte == b'\t';
                let cell = &rest[..rest.bytes().position(ends_cell).unwrap_or(rest.len())];
                let comment = memchr(b'#', cell.as_bytes())
                    .and_then(|_| cell.find(" # ").filter(|_| self.has_inline_comments));
                if is_kept {
                    let name = cell[..comment.unwrap_or(cell.len())].trim();
                    record
                        .push(without_exponent(name).as_deref().unwrap_or(name), self.cell_limit)?;
                    if comment.is_some() && self.cut_cell.is_none() {
                        self.cut_cell = Some((record.line, cell.chars().take(200).collect()));
                    }
                }
                at = if comment.is_some() { end } else { at + cell.len() };
            }
            if at == end {
                return Ok((end, had_quotes));
            }
            at += 1;
        }
    }

    fn is_padding(&self, byte: u8) -> bool {
        byte == b' ' || byte == b'\t' && self.delimiter != b'\t'
    }

    /// Unquotes the cell at `start`, and returns the offset of what ends it.
    fn unquote(&mut self, text: &mut Text, start: usize) -> Result<usize> {
        self.csv.reset();
        self.unquoted.clear();
        let (mut at, mut piece) = (start, [0; 256]);
        let end = loop {
            if at == text.rest().len() && !text.fill()? {
                break at;
            }
            let input = &text.rest().as_bytes()[at..];
            let (result, read, written) = self.csv.read_field(input, &mut piece);
            if self.unquoted.len() <= self.cell_limit {
                extend(&mut self.unquoted, &piece[..written])?;
            }
            at += read;
            if let ReadFieldResult::Field { .. } = result {
                break at - 1;
            }
        };
        let raw = &text.rest()[start..end];
        let closed = raw.trim_end_matches([' ', '\t']);
        require!(
            closed.len() > 1
                && closed.ends_with('"')
                && closed.matches('"').count().is_multiple_of(2),
            "a cell starts with a quote, but does not end with one"
        );
        if self.unquoted.len() <= self.cell_limit {
            self.unquoted.truncate(self.unquoted.len().saturating_sub(raw.len() - closed.len()));
        }
        Ok(end)
    }

    /// Reads `(a, b)` or `[a b]`, which is alone on its line or one of a list in `[]` or `{}`.
    fn next_in_brackets(&mut self, text: &mut Text, record: &mut Record) -> Result<bool> {
        let fault = |text: &Text| refused!("line {}: this is not a row in brackets", text.line());
        loop {
            match text.peek()? {
                None if self.is_in_list => return Err(fault(text)),
                None => return Ok(false),
                Some(b'\n' | b'\r') => text.end_line()?,
                Some(b' ' | b'\t' | b',') => text.skip(1),
                Some(b'#') => text.skip_comment()?,
                Some(b']' | b'}') if self.is_in_list => {
                    (self.is_in_list, record.follows_blank) = (false, true);
                    text.skip(1);
                }
                Some(opening @ (b'(' | b'[' | b'{')) => {
                    let filled = |bytes: &[u8]| bytes.iter().position(|byte| *byte > b' ');
                    let next = text.find(1, filled)?;
                    if !text.rest()[next..].starts_with(['(', '[']) {
                        break;
                    } else if opening == b'(' || self.is_in_list {
                        return Err(fault(text));
                    }
                    self.is_in_list = true;
                    text.skip(1);
                }
                Some(_) => return Err(fault(text)),
            }
        }
        // The closing bracket, outside quotes and outside any brackets within the row.
        let (mut depth, mut quote) = (0, None);
        let end = text.find(0, |bytes| {
            bytes.iter().position(|&byte| {
                match (quote, byte) {
                    (None, b'"' | b'\'') => quote = Some(byte),
                    (None, b'(' | b'[' | b'{') => depth += 1,
                    (None, b')' | b']' | b'}') => depth -= 1,
                    (Some(opening), _) if opening == byte => quote = None,
                    _ => {}
                }
                depth == 0
            })
        })?;
        let is_alone = self.is_in_list
            || end < text.rest().len() && {
                let line_end = text.line_end(end)?;
                matches!(text.rest()[end + 1..line_end].trim(), "" | ",")
            };
        if end == text.rest().len() || !is_alone {
            return Err(fault(text));
        }
        record.line = text.line();
        let mut rest = text.rest()[1..end].trim();
        let has_commas = rest.contains(',');
        while !rest.is_empty() && record.len() < self.columns {
            let (cell, after) = match rest.strip_prefix(['"', '\'']) {
                Some(inner) => inner.split_once(&rest[..1]).ok_or_else(|| fault(text))?,
                None if has_commas => rest.split_once(',').unwrap_or((rest, "")),
                None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
            };
            record.push(cell.trim(), self.cell_limit)?;
            rest = after.trim_start().trim_start_matches(',').trim_start();
        }
        text.skip_lines(end + 1);
        Ok(true)
    }
}

/// The digits of a whole number as NumPy and R may save it: `1.200e+01`, `1e+05`.
#[inline]
pub(crate) fn without_exponent(cell: &str) -> Option<String> {
    let [b'0'..=b'9', .., b'e' | b'E', b'+', _, _] = cell.as_bytes() else { return None };
    number(cell).map(|value| value.to_string())
}
