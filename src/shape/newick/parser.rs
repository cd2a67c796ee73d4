//! From text to vertices, in one pass. The parents found so far serve as the stack.

use std::fmt;

use super::buffers;
use super::names::Shown;
use super::network::refuse_network;
use super::syntax::{BYTE_ORDER_MARK, Place, find_any, is_in_word};
use super::tree::{Label, Parsed, Tree, Vertex};
use crate::error::{Error, MAX_SIZE, Result, error, require};
use crate::shape::phylogeny::NONE;

/// Parses one tree after another, and keeps its buffers between them.
///
/// ```
/// use treerank::newick::{Names, Parser, Place};
///
/// let (text, names) = ("(A,(B,C));\n((A,B),C);\n", Names::new(["A", "B", "C"])?);
/// let (mut parser, mut offset, mut parents) = (Parser::default(), 0, Vec::new());
/// while let Some(tree) = parser.parse_at(text, offset, Place::START)? {
///     tree.to_phylogeny(&names, &mut parents)?;
///     offset = tree.end();
/// }
/// assert_eq!(parents, [4, 4, 3, -1, 3]);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Parser(Parsed);

impl Parser {
    /// Parses a text that holds exactly one tree.
    pub fn parse<'a>(&'a mut self, text: &'a str) -> Result<Tree<'a>> {
        let tree = self.parse_at(text, 0, Place::START)?;
        let tree = tree.ok_or_else(|| error!(Malformed, "the text holds no tree"))?;
        let mut rest = Scanner { text, offset: tree.end(), origin: Place::START };
        match rest.next_byte()? {
            None => Ok(tree),
            Some(_) => Err(rest.error(format_args!("more follows the tree, but only one is read"))),
        }
    }

    /// Parses the tree at the byte `offset` of `text`, or gives `None` if only blanks and comments
    /// are left. Messages take `origin` as the place of the text's first character.
    pub fn parse_at<'a>(
        &'a mut self,
        text: &'a str,
        offset: usize,
        origin: Place,
    ) -> Result<Option<Tree<'a>>> {
        require!(
            text.is_char_boundary(offset),
            InvalidArgument,
            "no character starts at offset {offset} of the text, which has {} bytes",
            text.len()
        );
        let mut scanner = Scanner { text, offset, origin };
        if offset == 0 && text.starts_with(BYTE_ORDER_MARK) {
            scanner.offset = BYTE_ORDER_MARK.len();
        }
        if scanner.next_byte()?.is_none() {
            return Ok(None);
        }
        scanner.tree(&mut self.0)?;
        let tree = Tree::new(&self.0, text, scanner.offset, origin);
        let bytes = &text.as_bytes()[offset..scanner.offset];
        if find_any(bytes, [b'#']) < bytes.len() {
            refuse_network(&tree)?;
        }
        Ok(Some(tree))
    }
}

/// The largest phylogeny has 2 * MAX_SIZE - 1 vertices.
const MAX_VERTICES: usize = 2 * MAX_SIZE;

struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    origin: Place,
}

impl Scanner<'_> {
    fn tree(&mut self, parsed: &mut Parsed) -> Result<()> {
        parsed.vertices.clear();
        parsed.unquoted.clear();
        parsed.quote_ends.clear();
        buffers::push(&mut parsed.quote_ends, 0)?;
        parsed.leaves.clear();
        (parsed.lengths, parsed.has_single_child) = (0, false);
        // The vertex of the innermost open bracket.
        let mut open = NONE;
        loop {
            let is_leaf = self.next_byte()? != Some(b'(');
            let mut vertex = parsed.vertices.len();
            require!(
                vertex < MAX_VERTICES,
                TooLarge,
                "the tree has more than {MAX_VERTICES} vertices, the limit"
            );
            let new = Vertex { parent: open, children: 0, offset: self.offset, label: Label::None };
            buffers::push(&mut parsed.vertices, new)?;
            if let Some(parent) = parsed.vertices.get_mut(open as usize) {
                parent.children = parent.children.min(1) + 1;
            }
            if !is_leaf {
                (open, self.offset) = (vertex as u32, self.offset + 1);
                continue;
            }
            buffers::push(&mut parsed.leaves, vertex as u32)?;
            // Finish the leaf, and each inner vertex that closes after it.
            loop {
                self.label(vertex, parsed)?;
                let next = self.skip_annotations(&mut parsed.lengths)?;
                match (next, parsed.vertices.get(open as usize)) {
                    (Some(b','), Some(_)) => break,
                    (Some(b')'), Some(closed)) => {
                        parsed.has_single_child |= closed.children == 1;
                        (vertex, open) = (open as usize, closed.parent);
                    }
                    (Some(b';') | None, None) => {
                        self.offset += usize::from(next.is_some());
                        return Ok(());
                    }
                    (_, open) => return Err(self.unexpected(open, &parsed.vertices[vertex])),
                }
                self.offset += 1;
            }
            self.offset += 1;
        }
    }

    /// Moves past blanks and comments, and gives the byte after them.
    #[inline(always)]
    fn next_byte(&mut self) -> Result<Option<u8>> {
        loop {
            match self.text.as_bytes().get(self.offset) {
                Some(b' ' | b'\t'..=b'\r') => self.offset += 1,
                Some(b'[') => self.skip_comment()?,
                byte => return Ok(byte.copied()),
            }
        }
    }

    fn skip_comment(&mut self) -> Result<()> {
        let (bytes, mut end, mut depth) = (self.text.as_bytes(), self.offset + 1, 1usize);
        while depth > 0 {
            end += find_any(&bytes[end..], [b'[', b']']);
            match bytes.get(end) {
                Some(b'[') => depth += 1,
                Some(_) => depth -= 1,
                None => return Err(self.error(format_args!("this comment is never closed"))),
            }
            end += 1;
        }
        self.offset = end;
        Ok(())
    }

    /// The length of the word that starts here.
    #[inline(always)]
    fn word_len(&self) -> usize {
        self.text.as_bytes()[self.offset..].iter().take_while(|&&byte| is_in_word(byte)).count()
    }

    #[inline(always)]
    fn label(&mut self, vertex: usize, parsed: &mut Parsed) -> Result<()> {
        let Some(first) = self.next_byte()?.filter(|&byte| is_in_word(byte)) else {
            return Ok(());
        };
        parsed.vertices[vertex].offset = self.offset;
        parsed.vertices[vertex].label = if first == b'\'' {
            let earlier = parsed.quote_ends.len() as u32 - 1;
            self.unquote(&mut parsed.unquoted)?;
            buffers::push(&mut parsed.quote_ends, parsed.unquoted.len())?;
            Label::Quoted { earlier }
        } else {
            let length = u32::try_from(self.word_len())
                .map_err(|_| error!(TooLarge, "a name without quotes is 4 GiB long or more"))?;
            self.offset += length as usize;
            Label::Word { length }
        };
        Ok(())
    }

    fn unquote(&mut self, unquoted: &mut String) -> Result<()> {
        let (bytes, mut next) = (self.text.as_bytes(), self.offset + 1);
        loop {
            let quote = next + find_any(&bytes[next..], [b'\'']);
            if quote == bytes.len() {
                return Err(self.error(format_args!("this quote is never closed")));
            }
            let is_doubled = bytes.get(quote + 1) == Some(&b'\'');
            buffers::append(unquoted, &self.text[next..quote + usize::from(is_doubled)])?;
            if !is_doubled {
                self.offset = quote + 1;
                return Ok(());
            }
            next = quote + 2;
        }
    }

    /// Moves past branch lengths, which it counts, and PAML's marks, and gives the byte after them.
    /// Some programs add fields after further colons.
    #[inline(always)]
    fn skip_annotations(&mut self, lengths: &mut usize) -> Result<Option<u8>> {
        loop {
            match self.next_byte()? {
                Some(b':') => *lengths += 1,
                Some(b'#' | b'$' | b'\'') if self.skip_mark() => continue,
                next => return Ok(next),
            }
            self.offset += 1;
            self.next_byte()?;
            let rest = &self.text.as_bytes()[self.offset..];
            let plain = rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
            self.offset += match rest.get(plain) {
                Some(&byte) if is_in_word(byte) => self.unusual_length()?,
                _ => plain,
            };
        }
    }

    /// Moves past a mark such as `#1`, `$2`, `# 0.25` or `'#1'`, and returns whether one was here.
    #[cold]
    fn skip_mark(&mut self) -> bool {
        let rest = &self.text[self.offset..];
        let quote = if rest.starts_with('\'') { "'" } else { "" };
        let after = rest[quote.len()..].strip_prefix(['#', '$']).and_then(|number| {
            let number = number.trim_start_matches(' ');
            let after = number.trim_start_matches(|digit| matches!(digit, '0'..='9' | '.'));
            after.strip_prefix(quote).filter(|_| after.len() < number.len())
        });
        let after = after.filter(|after| !after.bytes().next().is_some_and(is_in_word));
        after.inspect(|after| self.offset = self.text.len() - after.len()).is_some()
    }

    /// The bytes of a length with a sign or an exponent. One that is no number may be a lost name.
    fn unusual_length(&self) -> Result<usize> {
        let word = &self.text[self.offset..][..self.word_len()];
        // A mark may follow with no space.
        let word = &word[..word.find(['#', '$']).unwrap_or(word.len())];
        if word.parse::<f64>().is_ok() || matches!(word, "" | "NA" | "None" | "?") {
            return Ok(word.len());
        }
        Err(self.error(format_args!(
            "the branch length {} is not a number; a name that holds a colon needs single quotes",
            Shown(word)
        )))
    }

    /// The error for what follows the vertex `last`, while the bracket of `open` is open.
    #[cold]
    fn unexpected(&mut self, open: Option<&Vertex>, last: &Vertex) -> Error {
        let next = self.text[self.offset..].chars().next();
        let cause = match (next, open) {
            (Some(';') | None, Some(open)) => {
                self.offset = open.offset;
                "this bracket is never closed"
            }
            (Some(')'), _) => "this bracket closes none that is open",
            (Some(']'), _) => "this bracket closes no comment",
            (Some(','), _) => "this comma is outside all brackets",
            _ => return self.unexpected_word(open.is_some(), last),
        };
        self.error(format_args!("{cause}"))
    }

    fn unexpected_word(&self, is_open: bool, last: &Vertex) -> Error {
        let found = Shown(&self.text[self.offset..][..self.word_len().max(1)]);
        let expected = if is_open { "\",\" or \")\"" } else { "\";\"" };
        let since = &self.text[last.offset..self.offset];
        let hint = match last.label {
            Label::Word { length } if since[..length as usize].eq_ignore_ascii_case("#NEXUS") => {
                "; this is a NEXUS file, which the treerank command reads"
            }
            Label::Word { length } if since[length as usize..].bytes().all(|b| b == b' ') => {
                "; a name that holds a space or a bracket needs single quotes"
            }
            Label::Quoted { .. } if since.contains([',', '\n']) => {
                let opened = self.origin.after(&self.text[..last.offset]);
                return self.error(format_args!(
                    "found {found} where {expected} should be; \
                     the quote at {opened} may never have been closed"
                ));
            }
            _ => "",
        };
        self.error(format_args!("found {found} where {expected} should be{hint}"))
    }

    #[cold]
    fn error(&self, cause: fmt::Arguments<'_>) -> Error {
        error!(Malformed, "{}: {cause}", self.origin.after(&self.text[..self.offset]))
    }
}
