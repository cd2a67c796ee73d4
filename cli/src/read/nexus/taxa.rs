//! The commands of NEXUS that name taxa, and what a label in a tree then stands for.

use std::mem::take;

use treerank::newick::{Names, Tree};

use super::lexer::{Lexer, Token, Word};
use crate::failure::{Result, quoted, refused, require};
use crate::labels::plain_number;
use crate::limits::{MAX_NAME_BYTES, push, require_entries, require_name};
use crate::read::text::Text;

/// What a block says of its taxa.
#[derive(Default)]
pub(super) struct Taxa {
    /// In lower case, and with `_` for a space.
    pub(super) title: Option<String>,
    /// From `NTAX`.
    pub(super) count: Option<usize>,
    /// In the order of their numbers. It is empty if they are unknown.
    pub(super) names: Names,
    pub(super) is_from_matrix: bool,
}

/// What `DIMENSIONS` and `FORMAT` say of a block's matrix.
#[derive(Clone, Copy, Default)]
pub(super) struct Matrix {
    pub(super) taxa: Option<usize>,
    pub(super) characters: Option<usize>,
    pub(super) is_interleaved: bool,
    /// Whether a state is a word, rather than one character of a word.
    pub(super) has_tokens: bool,
    /// Whether its rows start with something other than a taxon's name.
    pub(super) lacks_names: bool,
}

/// Adds a name from `line`, and returns whether it is new.
fn insert(names: &mut Names, name: &str, line: usize) -> Result<bool> {
    require_name(name)
        .and_then(|()| require_entries(names.len() + 1, "names"))
        .map_err(|failure| failure.on_line(line))?;
    Ok(names.len() == names.insert(name)?)
}

fn insert_new(names: &mut Names, name: &str, line: usize) -> Result<()> {
    require!(
        insert(names, name, line)?,
        "line {line}: the name {} is repeated; a name with spaces needs 'quotes'",
        quoted(name)
    );
    Ok(())
}

/// Adds a word to a name. Past the limit on names, which `insert` checks, it adds no more.
fn join(name: &mut String, word: &str) {
    if require_name(name).is_ok() {
        name.extend((!name.is_empty()).then_some(' '));
        name.extend(word.chars().take(MAX_NAME_BYTES + 1));
    }
}

/// Reads the rest of `TAXLABELS`. ape writes a name on each line and does not quote spaces, so the
/// lines are the names if they are `count` in number and the words are not.
pub(super) fn read_labels(
    lexer: &mut Lexer,
    text: &mut Text,
    count: Option<usize>,
) -> Result<Names> {
    let (mut words, mut lines) = (Ok(Names::default()), Ok(Names::default()));
    let add = |names: &mut Result<Names>, name: &str, line: usize| {
        if let Ok(Err(failure)) = names.as_mut().map(|names| insert_new(names, name, line)) {
            *names = Err(failure);
        }
    };
    let mut joined = String::new();
    while let Some(token) = lexer.next(text, Word::Name)? {
        if token == Token::Word {
            add(&mut words, &lexer.word, lexer.line);
            join(&mut joined, &lexer.word);
        }
        if matches!(lexer.peek(text)?, None | Some(b';')) || text.line() > lexer.line {
            add(&mut lines, &take(&mut joined), lexer.line);
        }
    }
    let fits = |names: &Result<Names>| names.as_ref().is_ok_and(|names| Some(names.len()) == count);
    if fits(&lines) && !fits(&words) { lines } else { words }
}

impl Matrix {
    /// Reads the names of the rows of `MATRIX`. If those do not fit the dimensions, it stops there
    /// and gives none, since most trees do not need them.
    pub(super) fn read_names(self, lexer: &mut Lexer, text: &mut Text) -> Result<Names> {
        let mut names = Names::default();
        let mut fits = !self.lacks_names;
        while fits && lexer.next(text, Word::Name)?.is_some() {
            fits = require_name(&lexer.word).is_ok()
                && (insert(&mut names, &lexer.word, lexer.line)? || self.is_interleaved)
                && self.taxa.is_none_or(|taxa| names.len() <= taxa)
                && self.skip_states(lexer, text)?;
        }
        fits &= self.taxa.is_none_or(|taxa| names.len() == taxa);
        Ok(if fits { names } else { Names::default() })
    }

    /// Moves past a row's states, and returns whether they are as many as they should be.
    fn skip_states(self, lexer: &mut Lexer, text: &mut Text) -> Result<bool> {
        let (line, mut states, mut is_in_set) = (lexer.line, 0, false);
        // Otherwise the row ends with its line.
        let wanted = self.characters.filter(|_| !self.is_interleaved);
        loop {
            lexer.peek(text)?;
            if !is_in_set && wanted.map_or(text.line() > line, |wanted| states >= wanted) {
                break;
            }
            // A set of states, as in `{AG}` or `(0 1)`, counts once.
            match lexer.next(text, Word::Keyword)? {
                None => break,
                Some(Token::Punctuation(b'(' | b'{')) => is_in_set = true,
                Some(Token::Punctuation(b')' | b'}')) => (states, is_in_set) = (states + 1, false),
                Some(_) if is_in_set => {}
                Some(Token::Word) if !self.has_tokens => states += lexer.word.chars().count(),
                Some(_) => states += 1,
            }
            if !is_in_set {
                let left = wanted.map_or(usize::MAX, |wanted| wanted.saturating_sub(states));
                states += lexer.skip_words(text, self.has_tokens, left);
            }
        }
        Ok(wanted.is_none_or(|wanted| states == wanted))
    }
}

/// What the labels in the trees of one block stand for. A label is a key of `TRANSLATE`, or else a
/// taxon's name, or else a taxon's number.
#[derive(Default)]
pub(super) struct Translation {
    keys: Names,
    /// For each key, the position of its name.
    positions: Vec<usize>,
    names: Names,
    /// The number of taxa that a tree should have, or 0 if that is unknown.
    pub(super) taxon_count: usize,
    has_all_names: bool,
}

impl Translation {
    /// Reads the rest of `TRANSLATE`. A name may be several words only if it `is_taxon`.
    pub(super) fn read(
        lexer: &mut Lexer,
        text: &mut Text,
        is_taxon: impl Fn(&str) -> bool,
    ) -> Result<Translation> {
        let mut table = Translation::default();
        let error = |lexer: &Lexer, cause: &str| refused!("line {}: TRANSLATE {cause}", lexer.line);
        while let Some(key) = lexer.next(text, Word::Key)? {
            if key != Token::Word {
                return Err(error(lexer, "needs a key or its closing ; here"));
            }
            insert_new(&mut table.keys, &lexer.word, lexer.line)?;
            if lexer.next(text, Word::Name)? != Some(Token::Word) {
                return Err(error(lexer, &format!("gives no name for {}", quoted(&lexer.word))));
            }
            require_name(&lexer.word).map_err(|failure| failure.on_line(lexer.line))?;
            let (mut name, line) = (lexer.word.clone(), lexer.line);
            let first_word = name.len();
            while lexer.next(text, Word::Key)? == Some(Token::Word) {
                join(&mut name, &lexer.word);
            }
            if name.len() > first_word && !is_taxon(&name) {
                return Err(refused!(
                    "line {line}: TRANSLATE needs a comma after {}; a name with spaces needs 'quotes'",
                    quoted(&name[..first_word])
                ));
            }
            push(&mut table.positions, table.names.len())?;
            insert_new(&mut table.names, &name, line)?;
        }
        if lexer.is_in_command { Err(error(lexer, "has no closing ;")) } else { Ok(table) }
    }

    /// Adds the other labels that stand for a taxon: its number, and a key in another letter case.
    pub(super) fn complete(&mut self, taxa: &Taxa) -> Result<()> {
        let entries = self.keys.len();
        self.has_all_names = !taxa.names.is_empty();
        self.taxon_count = match taxa.count {
            Some(count) if entries > 0 => count,
            count => count.unwrap_or(0).max(taxa.names.len()).max(entries),
        };
        for name in taxa.names.iter() {
            self.names.insert(name)?;
        }
        for (name, number) in taxa.names.iter().zip(1usize..) {
            self.add_key(&number.to_string(), self.names.find(name).expect("it was inserted"))?;
        }
        for entry in 0..entries {
            let key = self.keys.get(entry).unwrap_or_default();
            if key.bytes().any(|byte| byte.is_ascii_alphabetic()) {
                for other in [key.to_ascii_lowercase(), key.to_ascii_uppercase()] {
                    self.add_key(&other, entry)?;
                }
            }
        }
        Ok(())
    }

    /// Does nothing if `key` already stands for a taxon.
    fn add_key(&mut self, key: &str, position: usize) -> Result<()> {
        if self.names.find(key).is_none() && self.keys.insert(key)? == self.positions.len() {
            push(&mut self.positions, position)?;
        }
        Ok(())
    }

    pub(super) fn apply<'a>(&'a self, tree: Tree<'a>) -> Tree<'a> {
        match self.keys.is_empty() {
            true => tree,
            false => tree.translated_by_position(&self.keys, &self.positions, &self.names),
        }
    }

    /// One of a tree's `names` that should have been a taxon of the file, and is none.
    pub(super) fn unknown_name<'a>(&self, names: &'a Names) -> Result<Option<&'a str>> {
        let is_expected = |name: &&str| {
            self.has_all_names || self.taxon_count > 0 && plain_number(name).is_some()
        };
        first_absent(names.iter().filter(is_expected), &self.names)
    }

    /// A taxon that is not among a tree's `names`.
    pub(super) fn missing_name(&self, names: &Names) -> Result<Option<&str>> {
        first_absent(self.names.iter(), names)
    }
}

/// NEXUS ignores letter case.
pub(super) fn folded(name: &str) -> String {
    name.to_ascii_lowercase().replace(' ', "_")
}

fn first_absent<'a>(names: impl Iterator<Item = &'a str>, from: &Names) -> Result<Option<&'a str>> {
    let (mut absent, mut known) =
        (names.filter(|name| from.find(name).is_none()).peekable(), Names::default());
    if absent.peek().is_some() {
        from.iter().try_for_each(|name| known.insert(&folded(name)).map(drop))?;
    }
    Ok(absent.find(|name| known.find(&folded(name)).is_none()))
}
