//! A window on a stream of text, which counts lines and can go back to a mark.

use std::io::Read;

use encoding_rs::Encoding;
use memchr::{memchr2, memchr2_iter};

use super::decode::Decoder;
use crate::failure::{Result, require};
use crate::limits::{MAX_IDLE_BYTES, MAX_IDLE_LINES, MAX_TEXT_BYTES, too_long};
use crate::warnings::Warnings;

/// Joining files leaves their byte-order marks at the starts of lines, and DOS ends one with ^Z.
const STRAY_MARKS: [char; 2] = ['\u{feff}', '\x1a'];

/// The most lines that titles and a header take.
pub(super) const MAX_TITLE_LINES: usize = 10;

pub(crate) struct Text<'a> {
    decoder: Decoder<'a>,
    window: String,
    position: usize,
    line: usize,
    /// The bytes that have left the window.
    dropped: u64,
    /// Positions to go back to, with their lines. All from the first is kept.
    marks: Vec<(usize, usize)>,
    /// The bytes and the lines up to the end of the last object.
    last_object: (u64, usize),
    /// The start of each comment that was passed lately, with its line.
    pub(super) comments: Vec<(usize, String)>,
    /// What a reader decided that its user should know, and that is not in doubt.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Warnings,
    /// Whether the limits on a tree and its names hold. They need not for text that is in memory.
    pub(crate) has_limits: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn new(source: impl Read + 'a, encoding: Option<&'static Encoding>) -> Result<Self> {
        let decoder = Decoder::new(Box::new(source), encoding)?;
        let (window, notes) = (String::new(), Vec::new());
        Ok(Text {
            decoder,
            window,
            position: 0,
            line: 1,
            dropped: 0,
            marks: Vec::new(),
            notes,
            last_object: (0, 1),
            comments: Vec::new(),
            warnings: Warnings::ignored(),
            has_limits: true,
        })
    }

    /// The number of the current line, from 1.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// What has been read and not yet used.
    #[inline]
    pub(super) fn rest(&self) -> &str {
        &self.window[self.position..]
    }

    /// The part that has been used, of the text that has been read.
    pub(crate) fn fraction_used(&self) -> f64 {
        (self.dropped + self.position as u64) as f64
            / (self.dropped + self.window.len() as u64).max(1) as f64
    }

    /// Whether the next object would have to be waited for.
    pub(crate) fn is_drained(&self) -> bool {
        let rest = self.rest();
        rest.len() <= 2 && rest.trim_ascii().is_empty()
    }

    /// Starts the count of text that holds no object again.
    #[inline]
    pub(crate) fn found_object(&mut self) {
        self.last_object = (self.dropped + self.position as u64, self.line);
    }

    /// Lengthens `rest`, or returns false at the end of the file.
    pub(super) fn fill(&mut self) -> Result<bool> {
        let used = self.marks.first().map_or(self.position, |&(position, _)| position);
        if self.has_limits && self.window.len() - used > MAX_TEXT_BYTES {
            return Err(too_long("a line or an object").on_line(self.line));
        }
        let (bytes, line) = self.last_object;
        require!(
            !self.has_limits
                || self.dropped + self.position as u64 <= bytes + MAX_IDLE_BYTES
                    && self.line <= line + MAX_IDLE_LINES,
            "line {line}: no object follows within the limit of {} MiB or {MAX_IDLE_LINES} lines",
            MAX_IDLE_BYTES >> 20
        );
        if 2 * used >= self.window.len() {
            self.window.drain(..used);
            self.position -= used;
            self.dropped += used as u64;
            self.marks.iter_mut().for_each(|(position, _)| *position -= used);
        }
        let length = self.window.len();
        while self.window.len() == length {
            match self.decoder.decode(&mut self.window) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(failure) => return Err(failure.on_line(self.line + line_ends(self.rest()))),
            }
        }
        Ok(true)
    }

    /// The offset in `rest` that `search` finds at or after `from`, or else the end of the file.
    #[inline]
    pub(super) fn find(
        &mut self,
        mut from: usize,
        mut search: impl FnMut(&[u8]) -> Option<usize>,
    ) -> Result<usize> {
        loop {
            let rest = self.rest().as_bytes();
            if let Some(offset) = search(&rest[from..]) {
                return Ok(from + offset);
            }
            from = rest.len();
            if !self.fill()? {
                return Ok(from);
            }
        }
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<u8>> {
        if self.position == self.window.len() {
            self.fill()?;
        }
        Ok(self.window.as_bytes().get(self.position).copied())
    }

    /// The offset in `rest` of the first line end at or after `from`.
    #[inline]
    pub(super) fn line_end(&mut self, from: usize) -> Result<usize> {
        self.find(from, |bytes| memchr2(b'\n', b'\r', bytes))
    }

    /// Passes bytes that hold no line end.
    #[inline]
    pub(super) fn skip(&mut self, bytes: usize) {
        self.position += bytes;
    }

    /// Passes bytes that may hold line ends, but do not stop within one.
    pub(super) fn skip_lines(&mut self, bytes: usize) {
        self.line += line_ends(&self.rest()[..bytes]);
        self.position += bytes;
    }

    /// Passes the line end that comes next, if any does.
    #[inline]
    pub(super) fn end_line(&mut self) -> Result<()> {
        let Some(ending @ (b'\r' | b'\n')) = self.peek()? else { return Ok(()) };
        self.position += 1;
        self.line += 1;
        if ending == b'\r' && self.peek()? == Some(b'\n') {
            self.position += 1;
        }
        Ok(())
    }

    /// The rest of the current line, which stays current. `None` at the end of the file.
    #[inline]
    pub(crate) fn peek_line(&mut self) -> Result<Option<&str>> {
        self.skip_stray_marks()?;
        if self.peek()?.is_none() {
            return Ok(None);
        }
        let end = self.line_end(0)?;
        Ok(Some(&self.rest()[..end]))
    }

    #[inline]
    pub(super) fn skip_stray_marks(&mut self) -> Result<()> {
        while self.peek()?.is_some()
            && let Some(after) = self.rest().strip_prefix(STRAY_MARKS)
        {
            self.position = self.window.len() - after.len();
        }
        Ok(())
    }

    /// The first few dozen characters of the rest of the current line.
    pub(super) fn start_of_line(&mut self) -> Result<&str> {
        const BYTES: usize = 256;
        self.skip_stray_marks()?;
        while self.rest().len() < BYTES && line_ends(self.rest()) == 0 && self.fill()? {}
        let ends =
            |&(at, character): &(usize, char)| at >= BYTES || matches!(character, '\n' | '\r');
        let rest = self.rest();
        Ok(&rest[..rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)])
    }

    pub(crate) fn skip_line(&mut self) -> Result<()> {
        self.position += self.line_end(0)?;
        self.end_line()
    }

    /// Passes a line that was taken for a comment, and keeps its start for a second look.
    pub(super) fn skip_comment(&mut self) -> Result<()> {
        const MAX_KEPT: usize = 1000;
        if self.comments.len() < MAX_KEPT {
            let start = self.start_of_line()?.trim().to_owned();
            self.comments.push((self.line, start));
        }
        self.skip_line()
    }

    /// The start of `rest`: as much as recognising a format needs.
    pub(super) fn head(&mut self) -> Result<&str> {
        const BYTES: usize = 256 << 10;
        const LINES: usize = 32;
        self.skip_stray_marks()?;
        while self.rest().len() < BYTES && line_ends(self.rest()) < LINES && self.fill()? {}
        let rest = self.rest();
        let end = (BYTES..rest.len()).find(|&end| rest.is_char_boundary(end));
        Ok(&rest[..end.unwrap_or(rest.len())])
    }

    /// Runs `job`, and then goes back to where it started. Its warnings do not count.
    pub(super) fn looking_ahead<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.warnings.clone().muted(|| self.marking(job, |_| true))
    }

    /// Runs `job`, and goes back if it fails.
    pub(super) fn trying<T>(&mut self, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.marking(job, Result::is_err)
    }

    fn marking<T>(&mut self, job: impl FnOnce(&mut Self) -> T, goes_back: fn(&T) -> bool) -> T {
        self.marks.push((self.position, self.line));
        let comments = self.comments.len();
        let result = job(self);
        let mark = self.marks.pop().expect("the mark was set above");
        if goes_back(&result) {
            (self.position, self.line) = mark;
            self.comments.truncate(comments);
        }
        result
    }
}

/// Counts LF, CRLF and CR alike.
pub(super) fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).count()
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(['#', '%']) && spreadsheet_error(line).is_none()
}

/// The version and the definition, if `line` is the first line of a rank file.
pub(crate) fn rank_header(line: &str) -> Option<(&str, &str)> {
    let after_name = line.strip_prefix('#')?.trim_start().strip_prefix("treerank ")?;
    let (version, definition) = after_name.split_once(':')?;
    let version = version.trim();
    let is_number =
        version.starts_with(|first: char| first.is_ascii_digit()) && !version.contains(' ');
    is_number.then_some((version, definition))
}

/// The error that `text` starts with, if a formula left one. It would pass for a comment.
pub(crate) fn spreadsheet_error(text: &str) -> Option<&'static str> {
    const ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?"];
    ERRORS.into_iter().find(|error| text.starts_with(error))
}

/// The lines of `head` that are neither blank nor comments, trimmed.
pub(super) fn filled_lines(head: &str) -> impl Iterator<Item = &str> + Clone {
    head.split(['\n', '\r'])
        .map(|line| line.trim_start_matches(STRAY_MARKS).trim())
        .filter(|line| !is_comment(line) && !is_empty_row(line))
}

/// Whether a line is blank, or a spreadsheet's row of empty cells.
pub(crate) fn is_empty_row(line: &str) -> bool {
    line.split([',', ';', '\t']).all(|cell| matches!(cell.trim(), "" | "\"\""))
}
