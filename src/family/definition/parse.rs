//! Reads a definition.

use super::suggest::{self, quoted};
use super::{Definition, Entry, Form, Key, Row, Value, constraint};
use crate::error::{Error, MAX_SIZE, Result, error, require};
use crate::work::memory;

impl Definition {
    /// Reads a definition, which may lack `n` and may name keys with no value.
    ///
    /// # Errors
    ///
    /// `InvalidArgument`, with the word at fault and the valid choices, or `TooLarge` for an `n` past
    /// [`MAX_SIZE`].
    pub fn parse(text: &str) -> Result<Definition> {
        let mut text = Text(text);
        let mut definition = Definition::new(suggest::row_named(text.name())?);
        while !text.skip_space().is_empty() {
            let index = suggest::key_named(definition.row, text.name())?;
            let key = &definition.row.keys[index];
            require!(
                definition.entries[index] == Entry::Absent,
                InvalidArgument,
                "`{}` is given twice; give it once",
                key.name
            );
            definition.entries[index] = match (text.eat('='), key.form) {
                (true, _) => text.value(definition.row, key)?,
                (false, Form::Flag) => Entry::Given(Value::Flag),
                (false, _) => Entry::Blank,
            };
        }
        definition.require_compatible()?;
        definition.bound_lists()?;
        Ok(definition)
    }
}

/// What is left to read.
#[derive(Clone, Copy)]
struct Text<'a>(&'a str);

impl<'a> Text<'a> {
    fn skip_space(&mut self) -> &'a str {
        self.0 = self.0.trim_start();
        self.0
    }

    /// Takes `mark` and the space before it, if it comes next.
    fn eat(&mut self, mark: char) -> bool {
        self.0.trim_start().strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &'a str {
        let (text, taken);
        text = self.skip_space();
        (taken, self.0) = text.split_at(text.find(is_end).unwrap_or(text.len()));
        taken
    }

    /// A family's name or a key. Where an `=` stands in its place, the whole word.
    fn name(&mut self) -> &'a str {
        match self.take_until(|next| next.is_whitespace() || next == '=') {
            "" => self.take_until(char::is_whitespace),
            name => name,
        }
    }

    fn value(&mut self, row: &Row, key: &Key) -> Result<Entry> {
        let entry = match key.form {
            Form::Flag => {
                return Err(error!(
                    InvalidArgument,
                    "`{0}` takes no value; write `{0}` alone, or leave it out", key.name
                ));
            }
            Form::Number => Entry::Given(Value::Number(self.number(key)?)),
            Form::Edges => Entry::Given(Value::Edges(self.list(|text| {
                let start = *text;
                let first = text.number(key)?;
                if text.eat('-') { Ok([first, text.number(key)?]) } else { Err(start.fault(key)) }
            })?)),
            Form::Phylogeny => {
                let tree;
                (tree, self.0) = constraint::parse(self.0)?;
                Entry::phylogeny(&tree, row)?
            }
            Form::Vertices | Form::PerVertex | Form::Multiset => {
                Entry::Unbounded(self.list(|text| {
                    Ok((text.number(key)?, if text.eat('^') { text.number(key)? } else { 1 }))
                })?)
            }
        };
        let goes_on = self.0.starts_with(|next: char| !next.is_whitespace())
            || self.0.trim_start().starts_with(',');
        if goes_on { Err(self.fault(key)) } else { Ok(entry) }
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        // An empty list is followed by the end, or by a space and the next key.
        let next = self.0.trim_start();
        if next.is_empty() || next.len() < self.0.len() && next.starts_with(char::is_alphabetic) {
            return Ok(Vec::new());
        }
        let mut items =
            memory::with_capacity(1 + next.bytes().filter(|&byte| byte == b',').count())?;
        items.push(item(self)?);
        while self.eat(',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn number<T: std::str::FromStr>(&mut self, key: &Key) -> Result<T> {
        let start = *self;
        let digits = self.take_until(|next| !next.is_ascii_digit());
        if digits.is_empty()
            || self.0.starts_with(|next: char| next.is_alphanumeric() || next == '.')
        {
            return Err(start.fault(key));
        }
        digits.parse().map_err(|_| match key.name {
            "n" => error!(TooLarge, "n is {}; the limit is {MAX_SIZE}", quoted(digits)),
            name => error!(InvalidArgument, "{} is too large for `{name}`", quoted(digits)),
        })
    }

    #[cold]
    fn fault(mut self, key: &Key) -> Error {
        let found = match self.take_until(char::is_whitespace) {
            "" => "nothing".into(),
            word => quoted(word),
        };
        error!(
            InvalidArgument,
            "`{}` takes {}, but has {found} there",
            key.name,
            key.form.description()
        )
    }
}
