//! Rows of numbers, as people, spreadsheets, JSON and NumPy write them.

use super::text::{Text, spreadsheet_error};
use crate::failure::{Result, quoted, refused, require};
use crate::limits::{MAX_NAME_BYTES, MAX_TEXT_BYTES, push, require_entries, too_long};

/// Reads rows. A row is a line or, within square brackets, the innermost pair.
#[derive(Clone, Default)]
pub(super) struct Rows {
    /// The brackets that are open.
    depth: usize,
    /// Whether a blank line counts, as an array with no entries.
    pub(super) keeps_blank_lines: bool,
}

/// The commas and semicolons of one row.
#[derive(Default)]
struct Separators {
    /// The one between the numbers so far.
    used: Option<u8>,
    last: u8,
    since_number: usize,
}

impl Separators {
    /// Checks those before a number, since skipping an empty cell would shift all the rest.
    fn before_number(&mut self, is_first: bool) -> Result<()> {
        let passed = std::mem::take(&mut self.since_number);
        require!(
            passed + usize::from(is_first) <= 1,
            "a cell is empty; a root is written -1, None, null, NA or NaN"
        );
        require!(
            passed == 0 || *self.used.get_or_insert(self.last) == self.last,
            "both commas and semicolons separate the numbers"
        );
        Ok(())
    }
}

impl Rows {
    /// Appends the next row to `entries`, and returns its line.
    pub(super) fn next(
        &mut self,
        text: &mut Text,
        entries: &mut Vec<i32>,
    ) -> Result<Option<usize>> {
        let (mut line, start) = (text.line(), entries.len());
        let (mut separators, mut has_opened, mut bytes) = (Separators::default(), false, 0);
        loop {
            let is_empty = entries.len() == start;
            let Some(byte) = text.peek()? else {
                require!(self.depth == 0, "line {line}: a [ is never closed");
                return Ok((!is_empty).then_some(line));
            };
            let mut length = 1;
            match byte {
                b'\n' | b'\r' => {
                    text.end_line()?;
                    if self.depth == 0 {
                        if !is_empty || self.keeps_blank_lines && bytes == 0 {
                            return Ok(Some(line));
                        }
                        (line, separators, bytes) = (text.line(), Separators::default(), 0);
                    }
                    continue;
                }
                b'#' | b'%' => {
                    length = text.line_end(0)?;
                    if let Some(error) = spreadsheet_error(text.rest()) {
                        return Err(refused!(
                            "line {}: {} is not a whole number",
                            text.line(),
                            quoted(error)
                        ));
                    }
                }
                b',' | b';' => {
                    separators.last = byte;
                    separators.since_number += 1;
                }
                b'[' => {
                    require!(is_empty, "line {}: a [ follows numbers", text.line());
                    self.depth += 1;
                    (line, separators, has_opened) = (text.line(), Separators::default(), true);
                }
                b']' => {
                    require!(self.depth > 0, "line {}: a ] closes nothing", text.line());
                    self.depth -= 1;
                    if has_opened || !is_empty {
                        text.skip(1);
                        return Ok(Some(line));
                    }
                }
                _ if ends_word(byte) => {}
                _ => {
                    length = text.find(0, |bytes| {
                        let end =
                            bytes.iter().take(MAX_NAME_BYTES).position(|&byte| ends_word(byte));
                        end.or((bytes.len() >= MAX_NAME_BYTES).then_some(0))
                    })?;
                    // Only a word of absurd length is cut, and it is refused.
                    length = length.max(text.rest().chars().next().map_or(0, char::len_utf8));
                    take_word(text.rest(), length, &mut separators, entries, is_empty)
                        .map_err(|failure| failure.on_line(text.line()))?;
                }
            }
            text.skip(length);
            bytes += length;
            if bytes > MAX_TEXT_BYTES {
                return Err(too_long("a line or an object").on_line(line));
            }
        }
    }
}

/// Adds the word that fills the first `length` bytes of `rest`, if it is a number.
#[inline]
fn take_word(
    rest: &str,
    length: usize,
    separators: &mut Separators,
    entries: &mut Vec<i32>,
    is_first: bool,
) -> Result<()> {
    let (word, after) = rest.split_at(length);
    let is_cut = after.bytes().next().is_some_and(|byte| !ends_word(byte));
    require!(!is_cut, "{} is too long to be a number", quoted(rest));
    match number(word) {
        Some(value) => {
            separators.before_number(is_first)?;
            push(entries, value)?;
            require_entries(entries.len(), "entries")
        }
        None if is_decoration(word, after) => Ok(()),
        None if word == "..." => Err(refused!(
            "NumPy has left out entries at the \"...\"; print the array's .tolist() instead"
        )),
        None if word.parse::<f64>().is_ok_and(|value| value.fract() == 0.0) => {
            Err(refused!("{} is too large for a label", quoted(word)))
        }
        None => Err(refused!("{} is not a whole number", quoted(word))),
    }
}

#[inline]
fn ends_word(byte: u8) -> bool {
    matches!(
        byte,
        b' ' | b'\t'
            | b'\n'
            | b'\r'
            | 0x1a
            | b','
            | b';'
            | b'"'
            | b'\''
            | b'#'
            | b'%'
            | b'['
            | b']'
            | b'('
            | b')'
            | b'{'
            | b'}'
    )
}

/// Whether a word is part of how a language prints an array: `array(`, `dtype=int32`, `"tree":`.
fn is_decoration(word: &str, after: &str) -> bool {
    let is_name = word.starts_with(|first: char| first.is_ascii_alphabetic());
    let is_assigned = word.ends_with('=') || after.starts_with(" = ") || after.starts_with(" <- ");
    let is_call_or_key = after.starts_with('(') || after.starts_with("\":");
    is_name && (is_assigned || is_call_or_key || word.starts_with("dtype="))
        || matches!(word, "=" | "<-")
        || word == ":" && after.trim_start().starts_with('[')
        || trimmed(word).is_empty()
}

fn trimmed(word: &str) -> &str {
    word.trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}')
}

/// The value of a whole number in any spelling, or -1 for a word that marks a root.
#[inline]
pub(crate) fn number(word: &str) -> Option<i32> {
    word.parse().ok().or_else(|| unusual_number(trimmed(word)))
}

fn unusual_number(word: &str) -> Option<i32> {
    if is_missing(word) {
        return Some(-1);
    }
    let (sign, digits) = word.strip_prefix('\u{2212}').map_or((1.0, word), |digits| (-1.0, digits));
    let value = sign * digits.parse::<f64>().ok()?;
    // Any negative number marks a root, so the cast may clamp it.
    (value.fract() == 0.0 && value <= f64::from(i32::MAX)).then_some(value as i32)
}

/// Whether a word is how some language writes "no value".
pub(super) fn is_missing(word: &str) -> bool {
    ["None", "null", "NA", "NaN", "<NA>"].iter().any(|mark| word.eq_ignore_ascii_case(mark))
}

/// For each word of a line that is not decoration, its value if it is a number.
pub(super) fn words(line: &str) -> impl Iterator<Item = Option<i32>> {
    let is_comment = |&(at, _): &(usize, &str)| spreadsheet_error(&line[at..]).is_none();
    let line =
        &line[..line.match_indices(['#', '%']).find(is_comment).map_or(line.len(), |(at, _)| at)];
    line.split(|character: char| character.is_ascii() && ends_word(character as u8)).filter_map(
        move |word| {
            let end = word.as_ptr().addr() - line.as_ptr().addr() + word.len();
            let value = number(word);
            (value.is_some() || !is_decoration(word, &line[end..])).then_some(value)
        },
    )
}
