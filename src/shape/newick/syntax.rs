//! The characters of Newick: which end a word, where a tree ends, and where in the text one is.

use std::fmt;

/// Whether `byte` can be in a word: a name without quotes, or a branch length. A quote opens a name
/// only where a word would start, so `Wilson's_warbler` is one word.
#[inline(always)]
pub(super) fn is_in_word(byte: u8) -> bool {
    const IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], b' ' as usize + 1);
        while byte < 256 {
            table[byte] = !matches!(byte as u8, b'(' | b')' | b'[' | b']' | b',' | b':' | b';');
            byte += 1;
        }
        table
    };
    IN_WORD[usize::from(byte)]
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// A line ends with LF, CR LF or CR.
    pub line: usize,
    /// A tab is one column.
    pub column: usize,
}

impl Place {
    /// The first character of a file.
    pub const START: Self = Self { line: 1, column: 1 };

    /// The place just after `text`, which starts here.
    #[must_use]
    pub fn after(mut self, text: &str) -> Self {
        let mut previous = '\0';
        for character in text.chars() {
            match (std::mem::replace(&mut previous, character), character) {
                ('\r', '\n') => {}
                (_, '\r' | '\n') => self = Self { line: self.line.saturating_add(1), column: 1 },
                _ => self.column = self.column.saturating_add(1),
            }
        }
        self
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}", self.line, self.column)
    }
}

/// Finds where trees end in a stream that comes in pieces. It serves NEXUS statements too.
///
/// ```
/// let mut splitter = treerank::newick::Splitter::default();
/// assert_eq!(splitter.find_end(b"(A,'B;"), None);
/// assert_eq!(splitter.find_end(b"')[;];(A,"), Some(6));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Splitter {
    within: Within,
    /// How many bytes of a byte-order mark the text has begun with, or all once that is settled.
    mark_read: usize,
}

pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Clone, Copy, Debug, Default)]
enum Within {
    #[default]
    Nothing,
    Word,
    /// A doubled quote closes the name and opens it again.
    Quotes,
    Comments(u64),
}

impl Splitter {
    /// The offset just past the next `;` outside quotes and comments. With `None`, all of `piece`
    /// has been read, and the search goes on in the next.
    pub fn find_end(&mut self, piece: &[u8]) -> Option<usize> {
        let mut offset = self.skip_mark(piece);
        loop {
            let rest = &piece[offset..];
            let skipped = match self.within {
                Within::Nothing | Within::Word => find_any(rest, [b';', b'[', b'\'']),
                Within::Quotes => find_any(rest, [b'\'']),
                Within::Comments(_) => find_any(rest, [b'[', b']']),
            };
            if let (Within::Nothing | Within::Word, Some(&last)) =
                (self.within, rest[..skipped].last())
            {
                self.within = if is_in_word(last) { Within::Word } else { Within::Nothing };
            }
            offset += skipped + 1;
            self.within = match (self.within, *rest.get(skipped)?) {
                (_, b';') => {
                    self.within = Within::Nothing;
                    return Some(offset);
                }
                (Within::Comments(depth), b'[') => Within::Comments(depth + 1),
                (_, b'[') => Within::Comments(1),
                (Within::Comments(1) | Within::Quotes, _) => Within::Nothing,
                (Within::Comments(depth), _) => Within::Comments(depth - 1),
                (Within::Nothing, _) => Within::Quotes,
                (Within::Word, _) => Within::Word,
            };
        }
    }

    /// The parser skips a byte-order mark at the start, so a quote after it opens a name.
    fn skip_mark(&mut self, piece: &[u8]) -> usize {
        let wanted = &BYTE_ORDER_MARK.as_bytes()[self.mark_read..];
        let matched = wanted.iter().zip(piece).take_while(|(a, b)| a == b).count();
        self.mark_read += if matched == piece.len() { matched } else { wanted.len() };
        if matched == 0 || matched < wanted.len() {
            return 0;
        }
        self.within = Within::Nothing;
        matched
    }
}

/// The offset of the first of `wanted` in `bytes`, or their length.
#[inline]
pub(super) fn find_any<const N: usize>(bytes: &[u8], wanted: [u8; N]) -> usize {
    // With no early exit, the test of a block compiles to a few vector instructions.
    const BLOCK: usize = 16;
    let is_wanted = |byte: u8| wanted.iter().fold(false, |found, &one| found | (one == byte));
    let is_clear = |block: &&[u8; BLOCK]| !block.iter().fold(false, |any, &b| any | is_wanted(b));
    let clear = BLOCK * bytes.as_chunks().0.iter().take_while(is_clear).count();
    clear + bytes[clear..].iter().take_while(|&&byte| !is_wanted(byte)).count()
}
