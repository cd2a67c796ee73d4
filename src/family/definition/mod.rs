//! Definitions: one line of text that identifies a family, such as `trees n=9 leaf_count=5`.
//!
//! A definition is a name from the [`TABLE`], and then `key=value` words in any order. A list has
//! commas, `1^5` stands for five ones, and `0-3` is an edge. A constraint is Newick, as in `(0,(1,3),2)`. Most programs need only
//! [`Family::open`](crate::Family::open) and [`Family::describe`](crate::Family::describe).
//!
//! ```
//! use treerank::definition::Definition;
//!
//! // A key with no value, and a missing n, can be read off an object.
//! let mut definition = Definition::parse("trees leaves")?;
//! definition.read_off(&[-1, 0, 1, 6, 0, 0, 1, 6, 3])?;
//! assert_eq!(definition.open()?.describe()?, "trees n=9 leaves=2,4,5,7,8");
//! # Ok::<(), treerank::Error>(())
//! ```

mod constraint;
mod key;
mod parse;
mod read_off;
mod runs;
mod suggest;
mod table;
mod write;

pub use key::{Form, Key, Role};
use runs::Runs;
pub use table::{Row, TABLE};

use crate::error::{ErrorKind, Result, amount_of, error, require, require_size};
use crate::kinds::Members;
use crate::{newick, phylogeny};

/// What a key is set to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// For [`Form::Number`].
    Number(usize),
    /// For [`Form::Vertices`], [`Form::PerVertex`] and [`Form::Multiset`].
    List(Vec<i32>),
    /// For [`Form::Edges`].
    Edges(Vec<[i32; 2]>),
    /// For [`Form::Flag`].
    Flag,
    /// For [`Form::Phylogeny`]: a parent array, as in [`phylogeny`].
    Phylogeny(Vec<i32>),
}

/// A family's name and keys, of which `n` and some values may still be missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    row: &'static Row,
    /// One for each of the row's keys.
    entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Entry {
    Absent,
    /// Named, with no value.
    Blank,
    /// A list as values and their repeats, until n has bounded its length.
    Unbounded(Vec<(i32, u64)>),
    Runs(Runs),
    Given(Value),
    /// A `Value::Phylogeny` in canonical form, and its text.
    Phylogeny(Value, String),
}

impl Entry {
    fn phylogeny(tree: &[i32], row: &Row) -> Result<Self> {
        let tree =
            phylogeny::normalize(tree, row.shape.is_rooted()).map_err(|error| {
                match error.kind() {
                    ErrorKind::Malformed => error!(
                        InvalidArgument,
                        "the constraint is not a phylogeny: {}",
                        error.marked()
                    ),
                    _ => error,
                }
            })?;
        let mut text = newick::write_phylogeny(&tree, row.shape.is_rooted(), None)?;
        text.pop();
        Ok(Self::Phylogeny(Value::Phylogeny(tree), text))
    }
}

impl Definition {
    fn new(row: &'static Row) -> Self {
        Self { row, entries: vec![Entry::Absent; row.keys.len()] }
    }

    /// The family of the table that has this `name`, with these keys.
    pub(super) fn of<const N: usize>(name: &str, keys: [(&str, Value); N]) -> Result<Self> {
        let mut definition = Self::new(suggest::row_named(name)?);
        keys.into_iter().try_for_each(|(key, value)| definition.set(key, value))?;
        Ok(definition)
    }

    /// The row of the table that the name picks.
    pub fn row(&self) -> &'static Row {
        self.row
    }

    /// The value of `n`, if it has one.
    pub fn n(&self) -> Option<usize> {
        self.number("n")
    }

    /// The value of `key`, if it has one. A list that was parsed has none until `n` is known. A
    /// long list is expanded by the first call, and has none if the system refuses that memory.
    pub fn get(&self, key: &str) -> Option<&Value> {
        match self.keys().find(|(known, _)| known.name == key)? {
            (_, Entry::Given(value) | Entry::Phylogeny(value, _)) => Some(value),
            (_, Entry::Runs(runs)) => runs.value(),
            _ => None,
        }
    }

    /// Whether `key` has a value. Unlike [`get`](Self::get), this expands no list.
    pub fn has(&self, key: &str) -> bool {
        let is_given =
            |entry: &Entry| !matches!(entry, Entry::Absent | Entry::Blank | Entry::Unbounded(_));
        self.keys().any(|(known, entry)| known.name == key && is_given(entry))
    }

    /// Gives `key` a value, in place of any that it had.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a key that the family lacks, a value of the wrong form or an `n` too
    /// small for a list, and `TooLarge` for an `n` past [`MAX_SIZE`](crate::MAX_SIZE). The key then
    /// stays as it was.
    pub fn set(&mut self, key: &str, value: Value) -> Result<()> {
        let index = suggest::key_named(self.row, key)?;
        let Key { name, form, .. } = self.row.keys[index];
        let fits = match value {
            Value::Number(_) => form == Form::Number,
            Value::List(_) => form.is_list(),
            Value::Edges(_) => form == Form::Edges,
            Value::Flag => form == Form::Flag,
            Value::Phylogeny(_) => form == Form::Phylogeny,
        };
        require!(fits, InvalidArgument, "`{name}` takes {}", form.description());
        let entry = match value {
            Value::Phylogeny(tree) => Entry::phylogeny(&tree, self.row)?,
            Value::List(list) if form != Form::Vertices => {
                require_size(list.len())?;
                Entry::Runs(Runs::new(
                    list.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32)),
                )?)
            }
            value => Entry::Given(value),
        };
        let before = std::mem::replace(&mut self.entries[index], entry);
        self.bound_lists().inspect_err(|_| self.entries[index] = before)
    }

    /// Whether it has `n`, and a value for every key that it names.
    pub fn is_complete(&self) -> bool {
        self.n().is_some() && !self.entries.contains(&Entry::Blank)
    }

    /// Checks the definition and puts it in its written form. Returns the length of an object, and
    /// the members.
    pub(super) fn build(&mut self) -> Result<(usize, Members)> {
        let n = self.require_complete()?;
        let members = (self.row.members)(self, n)?;
        let length = self.row.shape.length(n).unwrap_or_else(|| self.k());
        // Last, since messages name the places in lists as they were given.
        self.standardize()?;
        Ok((length, members))
    }

    fn keys(&self) -> impl Iterator<Item = (&'static Key, &Entry)> {
        self.row.keys.iter().zip(&self.entries)
    }

    fn number(&self, key: &str) -> Option<usize> {
        match self.get(key)? {
            &Value::Number(number) => Some(number),
            _ => None,
        }
    }

    fn bound_lists(&mut self) -> Result<()> {
        let Some(n) = self.n() else { return Ok(()) };
        require_size(n)?;
        for (key, entry) in self.row.keys.iter().zip(&mut self.entries) {
            let Entry::Unbounded(runs) = entry else { continue };
            let claimed = runs.iter().fold(0u64, |sum, run| sum.saturating_add(run.1));
            require!(
                claimed <= n as u64,
                InvalidArgument,
                "`{}` has {claimed} entries, but n is {n}",
                key.name
            );
            let runs = Runs::new(runs.iter().map(|&(value, length)| (value, length as u32)))?;
            *entry = if key.form == Form::Vertices {
                Entry::Given(runs.expand()?)
            } else {
                Entry::Runs(runs)
            };
        }
        Ok(())
    }

    /// Checks that the keys go together.
    fn require_compatible(&self) -> Result<()> {
        let mut conditions = self
            .keys()
            .filter(|(key, entry)| key.role == Role::Condition && **entry != Entry::Absent);
        let (first, second) = (conditions.next(), conditions.next());
        if let Some(((first, _), (second, _))) = first.zip(second) {
            let (first, second) = (first.name, second.name);
            return Err(error!(
                InvalidArgument,
                "`{first}` and `{second}` are both conditions; give one of them"
            ));
        }
        Ok(())
    }

    /// Returns n.
    fn require_complete(&self) -> Result<usize> {
        self.require_compatible()?;
        for (key, entry) in self.keys() {
            let (family, name, example) = (self.row.name, key.name, key.form.example());
            match entry {
                Entry::Absent if key.role == Role::Required => {
                    return Err(error!(
                        InvalidArgument,
                        "`{family}` needs `{name}`, as in `{name}={example}`"
                    ));
                }
                Entry::Blank => {
                    return Err(error!(
                        InvalidArgument,
                        "`{name}` needs a value, as in `{name}={example}`"
                    ));
                }
                Entry::Runs(list) if Some(list.len()) != self.n() => {
                    let (entries, n) =
                        (amount_of(list.len(), "entry", "entries"), self.n().unwrap_or(0));
                    return Err(error!(
                        InvalidArgument,
                        "`{name}` has {entries}, but needs one for each vertex, and n is {n}"
                    ));
                }
                _ => {}
            }
        }
        let n = self.n().expect("every family requires n");
        self.row.shape.require_size(n)?;
        Ok(n)
    }
}
