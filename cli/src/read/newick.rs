//! Streams of Newick trees: bare, among the lines of ms, or in the `TREES` blocks of a NEXUS file.

use std::rc::Rc;

use treerank::newick::{Names, Parser, Place, Splitter, WarningKind};
use treerank::{Labelling, Shape};

use super::expected::Expected;
use super::nexus::{Lexer, Nexus, after_comments};
use super::text::{Text, is_comment, is_empty_row, line_ends};
use crate::failure::{Failure, Result, amount, quoted, refused, require};
use crate::labels::Labels;
use crate::limits::{MAX_ENTRIES, require_entries};
use crate::warnings::{Cause, Warnings};

/// The most lines of titles before the first tree.
const MAX_TITLES: usize = 14;

/// What stands between the trees.
enum Container {
    Plain,
    /// The output of ms and its successors, in which `//` starts each replicate.
    Ms,
    Nexus(Box<Nexus>),
}

pub(super) struct Trees {
    shape: Shape,
    /// Whether a first line such as `Trees;` is a title, rather than a tree of one vertex.
    allows_one_word_title: bool,
    parser: Parser,
    lexer: Lexer,
    container: Container,
    /// The last line that was looked at whole and not skipped. Looking again after each of its trees
    /// would take quadratic time.
    kept_line: usize,
    /// Those given, or those of the first tree.
    names: Option<Rc<Names>>,
    pub(super) labels: Option<Labels>,
    /// Given names settle every doubt about which the leaves are.
    has_given_names: bool,
    /// As in `Text`.
    has_limits: bool,
}

impl Trees {
    pub(super) fn new(expected: &Expected) -> Result<Trees> {
        let shape = expected.shape;
        let labels = expected.labels.clone().filter(|_| shape.labelling() == Labelling::Labelled);
        let names = labels.as_ref().map(|labels| labels.names(expected.n.unwrap_or(0)));
        Ok(Trees {
            shape,
            allows_one_word_title: expected.format.is_none()
                && shape.labelling() == Labelling::Labelled,
            parser: Parser::default(),
            lexer: Lexer::new(),
            container: Container::Plain,
            kept_line: 0,
            has_given_names: names.is_some(),
            has_limits: true,
            names: names.transpose()?,
            labels,
        })
    }

    /// Moves past the lines before the first tree, if one comes soon, and notes each.
    pub(super) fn skip_titles(&self, text: &mut Text) -> Result<()> {
        // Looking ahead would make a program wait that sends one tree at a time.
        let first = after_comments(text.start_of_line()?).trim_end();
        let starts_long_name = first.starts_with('\'') && first.matches('\'').count() % 2 == 1;
        if first.starts_with(['(', ';'])
            || starts_long_name && !self.allows_one_word_title
            || starts_quoted_tree(first)
            || is_nexus(first)
            || !self.allows_one_word_title && is_lone_name(first)
        {
            return Ok(());
        }
        let Some((lines, is_ms)) = text.looking_ahead(count_title_lines)? else { return Ok(()) };
        for _ in 0..lines {
            let (number, line) = (text.line(), text.peek_line()?.unwrap_or_default());
            if !is_ms && !is_comment(line) && !is_empty_row(line) {
                let note = format!("line {number}: took {} for a title", quoted(line.trim()));
                text.notes.push(note);
            }
            text.skip_line()?;
        }
        Ok(())
    }

    /// Reads the next tree, and returns its line.
    pub(super) fn next(
        &mut self,
        text: &mut Text,
        parents: &mut Vec<i32>,
    ) -> Result<Option<usize>> {
        self.has_limits = text.has_limits;
        while let Some(first) = self.skip_other_lines(text)? {
            if let Container::Nexus(nexus) = &mut self.container
                && !nexus.read_command(&mut self.lexer, text)?
            {
                continue;
            }
            let is_nexus = matches!(self.container, Container::Nexus(_));
            let place = self.lexer.place(text);
            if first == b'"' && !is_nexus && starts_quoted_tree(text.start_of_line()?) {
                let cell = self.take_quoted_line(text)?;
                self.read_cell(&cell, place.line, &text.warnings, parents)?;
                return Ok(Some(place.line));
            }
            let mut splitter = Splitter::default();
            let end = text.find(0, |piece| splitter.find_end(piece))?;
            let line = self.read(&text.rest()[..end], place, &text.warnings, parents)?;
            self.lexer.advance(text, end);
            require!(line.is_some() || !is_nexus, "line {}: no tree follows the =", place.line);
            if line.is_some() {
                return Ok(line);
            }
        }
        Ok(None)
    }

    /// Reads the one tree in a cell of a table. It may lack its `;`.
    pub(super) fn read_cell(
        &mut self,
        cell: &str,
        line: usize,
        warnings: &Warnings,
        parents: &mut Vec<i32>,
    ) -> Result<()> {
        let end = Splitter::default().find_end(cell.as_bytes()).unwrap_or(cell.len());
        let found = self.read(&cell[..end], Place { line, column: 1 }, warnings, parents)?;
        require!(found.is_some(), "line {line}: the cell holds no tree");
        require!(
            after_comments(&cell[end..]).is_empty(),
            "line {line}: more follows the tree in its cell, which may hold only one"
        );
        Ok(())
    }

    /// Moves past white space and whole lines that hold no tree or command, and gives the next byte.
    fn skip_other_lines(&mut self, text: &mut Text) -> Result<Option<u8>> {
        loop {
            let Some(next) = self.lexer.skip_blanks(text)? else { return Ok(None) };
            if next == b'(' {
                return Ok(Some(next));
            }
            if text.rest().starts_with(['\u{feff}', '\x1a']) {
                text.skip_stray_marks()?;
                continue;
            }
            if next == b'#' && is_nexus(text.start_of_line()?) {
                self.container = Container::Nexus(Box::default());
                self.lexer.advance(text, "#NEXUS".len());
                continue;
            }
            let may_be_text =
                matches!(next, b'/' | b',') || matches!(self.container, Container::Ms);
            if !(matches!(next, b'#' | b'%') || may_be_text && text.line() != self.kept_line) {
                return Ok(Some(next));
            }
            let line = text.peek_line()?.unwrap_or_default();
            let is_tree = line.len() >= 3 && is_lone_name(line);
            let is_text = next != b'[' && !line.contains(['(', ')', ';']);
            if is_text && line.starts_with("//") && matches!(self.container, Container::Plain) {
                self.container = Container::Ms;
            }
            let is_skipped = is_comment(line) && !is_tree
                || next == b',' && is_empty_row(line)
                || is_text && matches!(self.container, Container::Ms);
            if !is_skipped {
                self.kept_line = text.line();
                return Ok(Some(next));
            }
            self.lexer.skip_line(text)?;
        }
    }

    /// Takes a line that is one cell of a CSV file, and gives its text.
    fn take_quoted_line(&mut self, text: &mut Text) -> Result<String> {
        let (line, mut is_quoted) = (text.line(), false);
        let end = text.find(0, |piece| {
            piece.iter().position(|&byte| {
                is_quoted ^= byte == b'"';
                !is_quoted && matches!(byte, b'\n' | b'\r')
            })
        })?;
        let row = text.rest()[1..end].trim_end_matches([',', ';', ' ', '\t']);
        let inner = row
            .strip_suffix('"')
            .filter(|inner| inner.split("\"\"").all(|piece| !piece.contains('"')));
        let inner = inner.ok_or_else(|| {
            refused!(
                "line {line}: a tree in double quotes must end with one, and be alone on its line"
            )
        })?;
        let mut cell = String::new();
        cell.try_reserve(inner.len())?;
        cell.extend(inner.split("\"\"").flat_map(|piece| [piece, "\""]));
        cell.pop();
        self.lexer.advance(text, end);
        Ok(cell)
    }

    /// Reads the text of one tree, and returns the tree's line, unless there are only comments.
    fn read(
        &mut self,
        newick: &str,
        place: Place,
        warnings: &Warnings,
        parents: &mut Vec<i32>,
    ) -> Result<Option<usize>> {
        let (shape, on_line) = (self.shape, |failure: Failure| failure.on_line(place.line));
        // Each vertex but the root follows a bracket or a comma, and parsing takes memory for each.
        if self.has_limits && newick.len() > MAX_ENTRIES {
            require_entries(vertex_count(newick), "vertices").map_err(on_line)?;
        }
        let Some(mut tree) = self.parser.parse_at(newick, 0, place)? else { return Ok(None) };
        if let Container::Nexus(nexus) = &self.container {
            tree = nexus.translate(tree);
        }
        if self.names.is_none() && shape.labelling() == Labelling::Labelled {
            let names = tree.names(shape)?;
            let n = names.len();
            let labels = if self.has_limits {
                Labels::of(names).map_err(on_line)?
            } else {
                Labels::of_any_length(names)
            };
            self.names = Some(self.labels.insert(labels).names(n)?);
        }
        tree.to_object(shape, self.names.as_deref(), parents)?;
        let line = match newick.starts_with('(') {
            true => place.line,
            false => place.line + line_ends(&newick[..newick.len() - after_comments(newick).len()]),
        };
        require!(
            parents.len() <= MAX_ENTRIES,
            "line {line}: the tree has {}; the limit is {}",
            amount(tree.leaf_count(), "leaf", "leaves"),
            MAX_ENTRIES / 2
        );
        if self.has_given_names {
            return Ok(Some(line));
        }
        for warning in tree.warnings(shape) {
            let is_comma = warning.kind() == WarningKind::DecimalComma;
            warnings
                .warn(if is_comma { Cause::DecimalCommas } else { Cause::InnerNames }, warning)?;
        }
        if let Container::Nexus(nexus) = &self.container {
            nexus.compare_taxa(&tree, shape, line, warnings)?;
        }
        Ok(Some(line))
    }
}

/// The number of lines before the first tree, and whether that is the output of ms. It is `None` if
/// no tree comes soon, or if a line is a damaged tree, since the parser then names the cause.
fn count_title_lines(text: &mut Text) -> Result<Option<(usize, bool)>> {
    let (first, mut titles, mut has_lone_name) = (text.line(), 0, false);
    while titles <= MAX_TITLES {
        let lines = text.line() - first;
        let Some(line) = text.peek_line()?.map(str::trim) else { break };
        let tree = after_comments(line);
        let is_remark = titles > 0 && tree.contains(')') && !tree.contains([',', ';']);
        if line.starts_with('[') && (tree.is_empty() || tree.starts_with('[')) {
            // The parser reads on from a comment, so what follows it is not known here.
            return Ok((!has_lone_name).then_some((lines, false)));
        } else if tree.starts_with('(') && !is_remark || starts_quoted_tree(line) || is_nexus(line)
        {
            return Ok(Some((lines, false)));
        } else if line == "//" || line.starts_with("//\t") {
            return Ok(Some((lines, true)));
        } else if !is_comment(line) && !is_empty_row(line) {
            if line.contains(['(', ')']) && line.ends_with([';', ','])
                || line.rfind('[') > line.rfind(']')
            {
                break;
            }
            (titles, has_lone_name) = (titles + 1, has_lone_name || is_lone_name(tree));
        }
        text.skip_line()?;
    }
    Ok(None)
}

pub(super) fn is_nexus(text: &str) -> bool {
    text.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("#NEXUS"))
}

fn starts_quoted_tree(line: &str) -> bool {
    line.starts_with("\"(") || line.starts_with("\"[&")
}

/// Whether a line is a tree of one vertex.
pub(super) fn is_lone_name(line: &str) -> bool {
    line.strip_suffix(';').is_some_and(|name| {
        let is_quoted = name.len() > 1 && name.starts_with('\'') && name.ends_with('\'');
        is_quoted || !name.is_empty() && !name.contains([' ', '\t', ',', ';', '"'])
    })
}

/// The opening brackets and commas of a tree, outside its comments and quotes.
fn vertex_count(newick: &str) -> usize {
    let (mut count, mut depth, mut is_quoted, mut previous) = (0, 0usize, false, b' ');
    for byte in newick.bytes() {
        match byte {
            // An apostrophe within a word opens no quote, and a doubled one opens it again.
            b'\'' if depth == 0 => {
                is_quoted = !is_quoted && (previous <= b' ' || b"(),]'".contains(&previous))
            }
            _ if is_quoted => {}
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            b'(' | b',' if depth == 0 => count += 1,
            _ => {}
        }
        previous = byte;
    }
    count
}
