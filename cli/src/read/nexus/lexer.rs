//! Splits a stream of NEXUS into commands and tokens, and keeps count of the column.

use memchr::{memchr, memchr2, memchr3};
use treerank::newick::Place;

use crate::failure::{Result, require};
use crate::limits::{MAX_TEXT_BYTES, too_long};
use crate::read::text::Text;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// Its text, without quoting, is in [`Lexer::word`].
    Word,
    Punctuation(u8),
}

/// What a word is expected to be, which decides where it ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Word {
    /// Ends at punctuation, after which a quote may open.
    Keyword,
    /// A key of `TRANSLATE`. Many programs leave punctuation in it, so only `,` and `;` end it.
    Key,
    /// The same, but a comment within a taxon's name does not end it.
    Name,
}

impl Word {
    #[inline]
    fn is_punctuation(self, byte: u8) -> bool {
        matches!(byte, b',' | b';')
            || self == Word::Keyword
                && matches!(byte, b'=' | b'(' | b')' | b'{' | b'}' | b'/' | b':' | b'*')
    }
}

pub(in crate::read) struct Lexer {
    column: usize,
    pub(super) word: String,
    /// The line on which the last token started.
    pub(super) line: usize,
    /// Whether the command's `;` is still to come.
    pub(super) is_in_command: bool,
}

impl Lexer {
    pub(in crate::read) fn new() -> Lexer {
        Lexer { column: 1, word: String::new(), line: 1, is_in_command: false }
    }

    pub(in crate::read) fn place(&self, text: &Text) -> Place {
        Place { line: text.line(), column: self.column }
    }

    /// Moves past text that does not end within a CRLF.
    pub(in crate::read) fn advance(&mut self, text: &mut Text, bytes: usize) {
        let passed = &text.rest()[..bytes];
        self.column = match memchr::memrchr2(b'\n', b'\r', passed.as_bytes()) {
            Some(line_end) => passed[line_end..].chars().count(),
            None => self.column + passed.chars().count(),
        };
        text.skip_lines(bytes);
    }

    pub(in crate::read) fn skip_line(&mut self, text: &mut Text) -> Result<()> {
        self.column = 1;
        text.skip_line()
    }

    /// Moves past white space, and gives the byte after it.
    #[inline]
    pub(in crate::read) fn skip_blanks(&mut self, text: &mut Text) -> Result<Option<u8>> {
        loop {
            match text.peek()? {
                Some(b' ' | b'\t' | b'\x0b' | b'\x0c') => {
                    text.skip(1);
                    self.column += 1;
                }
                Some(b'\n' | b'\r') => {
                    text.end_line()?;
                    self.column = 1;
                }
                next => return Ok(next),
            }
        }
    }

    /// Moves past white space and comments, and gives the byte after them.
    #[inline]
    pub(super) fn peek(&mut self, text: &mut Text) -> Result<Option<u8>> {
        loop {
            match self.skip_blanks(text)? {
                Some(b'[') => self.skip_comment(text)?,
                next => return Ok(next),
            }
        }
    }

    fn skip_comment(&mut self, text: &mut Text) -> Result<()> {
        let mut depth = 0;
        let end = text.find(0, |piece| comment_end(piece, &mut depth))?;
        require!(depth == 0, "line {}: a comment is never closed", text.line());
        self.advance(text, end);
        Ok(())
    }

    /// The next token of the current command. There is none after its `;` or the end of the file.
    #[inline]
    pub(super) fn next(&mut self, text: &mut Text, kind: Word) -> Result<Option<Token>> {
        if !self.is_in_command {
            return Ok(None);
        }
        let Some(first) = self.peek(text)? else { return Ok(None) };
        self.line = text.line();
        if kind.is_punctuation(first) {
            text.skip(1);
            self.column += 1;
            self.is_in_command = first != b';';
            return Ok(self.is_in_command.then_some(Token::Punctuation(first)));
        }
        self.word.clear();
        if !(matches!(first, b'\'' | b'"') && self.read_quoted(text, first)?) {
            self.read_unquoted(text, kind)?;
        }
        Ok(Some(Token::Word))
    }

    /// Moves past whole words of letters, digits and signs on the current line, and returns how many
    /// words, or else characters, those are: at most `limit`. It equals calls of [`next`](Self::next),
    /// which are slow for a matrix with a space after each state.
    pub(super) fn skip_words(
        &mut self,
        text: &mut Text,
        counts_words: bool,
        limit: usize,
    ) -> usize {
        /// A longer word is left to `next`, since scanning it twice would cost more than it saves.
        const MAX_WORD: usize = 32;
        let (mut count, mut is_in_word, mut skipped) = (0, false, (0, 0));
        for (offset, byte) in text.rest().bytes().enumerate() {
            match byte {
                b' ' | b'\t' => (is_in_word, skipped) = (false, (offset, count)),
                b'-' | b'.' | b'?' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z'
                    if count < limit && offset - skipped.0 < MAX_WORD =>
                {
                    count += usize::from(!(counts_words && is_in_word));
                    is_in_word = true;
                }
                _ => break,
            }
        }
        text.skip(skipped.0);
        self.column += skipped.0;
        skipped.1
    }

    /// Whether the last word is this keyword.
    #[inline]
    pub(super) fn is(&self, keyword: &str) -> bool {
        self.word.eq_ignore_ascii_case(keyword)
    }

    #[inline]
    fn read_unquoted(&mut self, text: &mut Text, kind: Word) -> Result<()> {
        let ends =
            |&byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r' | b'[') || kind.is_punctuation(byte);
        loop {
            let end = text.find(0, |piece| piece.iter().position(ends))?;
            let piece = &text.rest()[..end];
            self.append(piece)?;
            self.column += if piece.is_ascii() { end } else { piece.chars().count() };
            text.skip(end);
            if kind != Word::Name || text.peek()? != Some(b'[') {
                return Ok(());
            }
            self.skip_comment(text)?;
        }
    }

    /// Reads a word in quotes, within which a quote is doubled. The standard has no double quotes,
    /// so one that is not closed on its line is an ordinary character, and this returns false.
    fn read_quoted(&mut self, text: &mut Text, quote: u8) -> Result<bool> {
        let mut end = 0;
        loop {
            end = text.find(end + 1, |piece| match quote {
                b'"' => memchr3(quote, b'\n', b'\r', piece),
                _ => memchr(quote, piece),
            })?;
            if text.rest().as_bytes().get(end) != Some(&quote) {
                require!(quote == b'"', "line {}: a quote is never closed", text.line());
                return Ok(false);
            }
            end = text.find(end + 1, |piece| (!piece.is_empty()).then_some(0))?;
            if text.rest().as_bytes().get(end) != Some(&quote) {
                break;
            }
        }
        let (quote, doubled) = if quote == b'"' { ("\"", "\"\"") } else { ("'", "''") };
        for (index, piece) in text.rest()[1..end - 1].split(doubled).enumerate() {
            self.append(if index == 0 { "" } else { quote })?;
            self.append(piece)?;
        }
        self.advance(text, end);
        Ok(true)
    }

    #[inline]
    fn append(&mut self, piece: &str) -> Result<()> {
        if self.word.len() + piece.len() > MAX_TEXT_BYTES {
            return Err(too_long("a word").on_line(self.line));
        }
        self.word.try_reserve(piece.len())?;
        self.word.push_str(piece);
        Ok(())
    }
}

/// The offset past the bracket that brings `depth` back to 0. Comments may nest.
fn comment_end(piece: &[u8], depth: &mut usize) -> Option<usize> {
    let mut end = 0;
    loop {
        end += memchr2(b'[', b']', &piece[end..])? + 1;
        *depth = if piece[end - 1] == b'[' { *depth + 1 } else { *depth - 1 };
        if *depth == 0 {
            return Some(end);
        }
    }
}

/// What follows the white space and whole `[comments]` at the start of `text`.
pub(in crate::read) fn after_comments(text: &str) -> &str {
    let mut text = text.trim_ascii_start();
    while text.starts_with('[')
        && let Some(end) = comment_end(text.as_bytes(), &mut 0)
    {
        text = text[end..].trim_ascii_start();
    }
    text
}
