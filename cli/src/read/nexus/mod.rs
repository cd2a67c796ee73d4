//! The commands of a NEXUS file that bear on its trees (Maddison, Swofford and Maddison, *NEXUS: an
//! extensible file format for systematic information*, Systematic Biology 46, 1997).
//!
//! [`Nexus::read_command`] takes in what it knows of a command. All the rest of the file goes
//! through [`Nexus::skip_rest`], which reports any tree that would be lost there.

mod lexer;
mod taxa;

use std::collections::VecDeque;

pub(super) use lexer::{Lexer, after_comments};
use lexer::{Token, Word};
use taxa::{Matrix, Taxa, Translation, folded};
use treerank::newick::Tree;
use treerank::{Layout, Shape};

use super::text::Text;
use crate::failure::{Result, amount, quoted, require};
use crate::limits::require_name;
use crate::warnings::{Cause, Warnings};

/// How many blocks of taxa a `LINK` can reach back. It bounds the memory for a stream of them.
const MAX_TAXA_BLOCKS: usize = 1000;

#[derive(Clone, Copy, Default, PartialEq)]
enum BlockKind {
    Taxa,
    /// Any with a matrix whose rows are taxa.
    Data,
    Trees,
    /// Any other block, or none.
    #[default]
    Other,
}

#[derive(Default)]
struct Block {
    kind: BlockKind,
    title: Option<String>,
    /// The title of its taxa.
    link: Option<String>,
    matrix: Matrix,
    /// Whether it has had `TAXLABELS`.
    has_labels: bool,
    translation: Translation,
    /// The trees since its start or its last `TRANSLATE`.
    trees: u64,
}

#[derive(Default)]
pub(super) struct Nexus {
    block: Block,
    /// The latest first.
    taxa: VecDeque<Taxa>,
    /// The first word of the current command, in lower case.
    command: String,
}

impl Nexus {
    /// Reads a command. If it is a tree, this stops before its Newick and returns true.
    pub(super) fn read_command(&mut self, lexer: &mut Lexer, text: &mut Text) -> Result<bool> {
        lexer.is_in_command = true;
        self.command.clear();
        if lexer.peek(text)? == Some(b'(') || lexer.next(text, Word::Keyword)? != Some(Token::Word)
        {
            return self.skip_rest(lexer, text).map(|()| false);
        }
        // No keyword is longer, and a message needs no more.
        self.command.extend(lexer.word.chars().take(32).map(|letter| letter.to_ascii_lowercase()));
        let line = lexer.line;
        match (self.block.kind, &*self.command) {
            (BlockKind::Trees, "tree" | "utree") => {
                return self.start_tree(lexer, text).map(|()| true);
            }
            (_, "begin") => {
                lexer.next(text, Word::Keyword)?;
                let kind = match &*folded(word(lexer)?) {
                    "taxa" => BlockKind::Taxa,
                    "data" | "characters" | "distances" | "unaligned" => BlockKind::Data,
                    "trees" => BlockKind::Trees,
                    _ => BlockKind::Other,
                };
                self.block = Block { kind, ..Block::default() };
            }
            (_, "end" | "endblock") => self.block = Block::default(),
            (_, "taxlabels") => {
                let names = taxa::read_labels(lexer, text, self.block.matrix.taxa)?;
                self.block.has_labels = true;
                self.add_taxa(Taxa { names, ..self.declared_taxa() });
            }
            (BlockKind::Taxa | BlockKind::Data | BlockKind::Trees, "title") => {
                lexer.next(text, Word::Name)?;
                self.block.title = Some(folded(word(lexer)?));
            }
            (BlockKind::Taxa | BlockKind::Data, "dimensions" | "format")
            | (BlockKind::Trees, "link") => {
                self.read_settings(lexer, text)?;
                if self.block.kind == BlockKind::Taxa && !self.block.has_labels {
                    self.add_taxa(self.declared_taxa());
                }
            }
            // A matrix may have any of the taxa in any order, so it counts only where none are listed.
            (BlockKind::Data, "matrix")
                if self.taxa.iter().all(|taxa| taxa.is_from_matrix || taxa.names.is_empty()) =>
            {
                let names = self.block.matrix.read_names(lexer, text)?;
                self.add_taxa(Taxa { names, is_from_matrix: true, ..self.declared_taxa() });
            }
            (BlockKind::Trees, "translate") => {
                let is_taxon =
                    |name: &str| self.taxa.iter().any(|taxa| taxa.names.find(name).is_some());
                self.block.translation = Translation::read(lexer, text, is_taxon)?;
                self.block.trees = 0;
            }
            (BlockKind::Trees, "id" | "blockid" | "properties" | "dimensions") => {}
            (BlockKind::Trees, _) => {
                self.skip_rest(lexer, text)?;
                let command = quoted(&self.command);
                let message = format_args!(
                    "line {line}: the unknown command {command} in a TREES block is left out"
                );
                text.warnings.warn(Cause::UnknownCommands, message)?;
            }
            (BlockKind::Taxa | BlockKind::Data | BlockKind::Other, _) => {}
        }
        self.skip_rest(lexer, text).map(|()| false)
    }

    /// Moves to the end of the command, and reports a tree in what it leaves out: a `TREE` command
    /// outside a `TREES` block or after a missing `;`, or Newick with no command.
    fn skip_rest(&self, lexer: &mut Lexer, text: &mut Text) -> Result<()> {
        let is_tree_command = |word: &str| {
            ["tree", "utree", "network"].iter().any(|command| word.eq_ignore_ascii_case(command))
        };
        let allows_brackets = self.block.kind != BlockKind::Trees
            || matches!(&*self.command, "" | "properties" | "link");
        let (mut is_in_tree_command, mut previous) =
            (self.command.is_empty() || is_tree_command(&self.command), None);
        let mut previous_line = lexer.line;
        while let Some(token) = lexer.next(text, Word::Keyword)? {
            let line = lexer.line;
            if token == Token::Word {
                is_in_tree_command |= line > previous_line && is_tree_command(&lexer.word);
                lexer.skip_words(text, true, usize::MAX);
            } else if token == Token::Punctuation(b'(') {
                let command = &self.command;
                require!(
                    allows_brackets,
                    "line {line}: a tree stands in the unknown statement {}, or a ; is missing before it",
                    quoted(command)
                );
                let starts_tree = match previous {
                    None => is_in_tree_command,
                    Some(previous) => is_in_tree_command && previous == Token::Punctuation(b'='),
                };
                if starts_tree {
                    let message = format_args!(
                        "line {line}: a tree is left out, since it is not a TREE command of its own between BEGIN TREES; and END;"
                    );
                    text.warnings.warn(Cause::StrayTrees, message)?;
                }
            }
            (previous, previous_line) = (Some(token), line);
        }
        Ok(())
    }

    /// Reads settings of the forms `key` and `key=value`, up to the end of their command.
    fn read_settings(&mut self, lexer: &mut Lexer, text: &mut Text) -> Result<()> {
        let matrix = &mut self.block.matrix;
        while let Some(token) = lexer.next(text, Word::Keyword)? {
            if token != Token::Word {
                continue;
            }
            let (key, has_equals) = (folded(word(lexer)?), lexer.peek(text)? == Some(b'='));
            require!(
                has_equals || self.command != "link" || !matches!(&*key, "tree" | "utree"),
                "line {}: the LINK before this tree has no closing ;",
                lexer.line
            );
            let has_value = has_equals
                && lexer.next(text, Word::Keyword)?.is_some()
                && lexer.next(text, if key == "taxa" { Word::Name } else { Word::Keyword })?
                    == Some(Token::Word);
            let is_on = !(has_value && lexer.is("no"));
            match &*key {
                "ntax" => matrix.taxa = lexer.word.parse().ok(),
                "nchar" => matrix.characters = lexer.word.parse().ok(),
                "interleave" | "interleaved" => matrix.is_interleaved = is_on,
                "tokens" => matrix.has_tokens = is_on,
                "datatype" => matrix.has_tokens |= lexer.is("continuous"),
                "transpose" | "nolabels" => matrix.lacks_names |= is_on,
                "labels" => matrix.lacks_names |= !is_on,
                "taxa" if has_value => self.block.link = Some(folded(word(lexer)?)),
                _ => {}
            }
        }
        Ok(())
    }

    fn declared_taxa(&self) -> Taxa {
        Taxa { title: self.block.title.clone(), count: self.block.matrix.taxa, ..Taxa::default() }
    }

    fn add_taxa(&mut self, taxa: Taxa) {
        self.taxa.retain(|earlier| earlier.title.is_some() && earlier.title != taxa.title);
        self.taxa.truncate(MAX_TAXA_BLOCKS - 1);
        self.taxa.push_front(taxa);
    }

    /// Moves past a tree's name and its `=`.
    fn start_tree(&mut self, lexer: &mut Lexer, text: &mut Text) -> Result<()> {
        while let Some(token) = lexer.next(text, Word::Keyword)?
            && token != Token::Punctuation(b'=')
        {}
        require!(
            lexer.is_in_command && text.peek()?.is_some(),
            "line {}: the TREE statement has no = and tree",
            lexer.line
        );
        self.block.trees += 1;
        if self.block.trees > 1 {
            return Ok(());
        }
        let link = self.block.link.as_ref();
        let linked = link.and_then(|_| self.taxa.iter().find(|taxa| taxa.title.as_ref() == link));
        if let Some(link) = link.filter(|_| linked.is_none() && self.taxa.len() > 1) {
            let message = format_args!(
                "line {}: no TAXA block has the title {} that LINK gives, so the last one is used",
                lexer.line,
                quoted(link)
            );
            text.warnings.warn(Cause::MissingTaxa, message)?;
        }
        self.block.translation.complete(linked.or(self.taxa.front()).unwrap_or(&Taxa::default()))
    }

    /// The tree with the names of taxa for its labels.
    pub(super) fn translate<'a>(&'a self, tree: Tree<'a>) -> Tree<'a> {
        self.block.translation.apply(tree)
    }

    /// Warns if a translated tree, which starts on `line`, does not have the taxa of its block.
    pub(super) fn compare_taxa(
        &self,
        tree: &Tree,
        shape: Shape,
        line: usize,
        warnings: &Warnings,
    ) -> Result<()> {
        let translation = &self.block.translation;
        let (size, one, many) = match shape.layout() {
            Layout::Phylogeny => (tree.leaf_count(), "leaf", "leaves"),
            Layout::Parents | Layout::Entries => (tree.vertex_count(), "vertex", "vertices"),
        };
        // Later trees of a block have the names of its first, or are refused.
        let is_complete = size >= translation.taxon_count;
        if is_complete && self.block.trees > 1
            || translation.taxon_count == 0
            || !warnings.wants(Cause::MissingTaxa)
        {
            return Ok(());
        }
        let names = tree.names(shape)?;
        let message = if let Some(name) = translation.unknown_name(&names)? {
            format!(
                "{} is taken as a name, though it matches no taxon that the file lists",
                quoted(name)
            )
        } else if !is_complete {
            let missing = translation.missing_name(&names)?.filter(|_| !names.is_empty());
            format!(
                "the tree has {}, but the file has {} taxa{}",
                amount(size, one, many),
                translation.taxon_count,
                missing.map_or(String::new(), |name| format!(", and {} is left out", quoted(name)))
            )
        } else {
            return Ok(());
        };
        warnings.warn(Cause::MissingTaxa, format_args!("line {line}: {message}"))
    }
}

/// The last word, which is about to be copied.
fn word(lexer: &Lexer) -> Result<&str> {
    require_name(&lexer.word).map_err(|failure| failure.on_line(lexer.line))?;
    Ok(&lexer.word)
}
