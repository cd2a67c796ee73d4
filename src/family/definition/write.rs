//! The one written form of a definition, so that equal text means the same family.

use std::fmt::{self, Display, Formatter, Write};

use super::{Definition, Entry, Form, Value, suggest};
use crate::error::Result;
use crate::work::memory;

impl Definition {
    /// Puts a complete definition in the form that is written.
    pub(super) fn standardize(&mut self) -> Result<()> {
        for (key, entry) in self.row.keys.iter().zip(&mut self.entries) {
            match entry {
                Entry::Given(Value::List(list)) => list.sort_unstable(),
                Entry::Runs(runs) if key.form == Form::Multiset => runs.sort(),
                Entry::Given(Value::Edges(edges)) => {
                    edges.retain(|[a, b]| a != b);
                    edges
                        .iter_mut()
                        .for_each(|edge| *edge = [edge[0].min(edge[1]), edge[0].max(edge[1])]);
                    // One integer is quicker to compare than two, and the ends are known to be vertices.
                    edges.sort_unstable_by_key(|&[a, b]| (a as u64) << 32 | b as u64);
                    edges.dedup();
                }
                _ => {}
            }
        }
        if self.number("roots") == Some(1) {
            // But for `roots`, the two rows have the same keys.
            self.entries.remove(suggest::key_named(self.row, "roots")?);
            self.row = suggest::row_named("rooted_trees")?;
        }
        Ok(())
    }

    /// `to_string`, or an error where that would abort for want of memory.
    pub(crate) fn try_to_string(&self) -> Result<String> {
        struct Measure(usize);
        impl Write for Measure {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0 += text.len();
                Ok(())
            }
        }
        let mut length = Measure(0);
        write!(length, "{self}").expect("measuring cannot fail");
        let mut text = String::from_utf8(memory::with_capacity(length.0)?).expect("it is empty");
        write!(text, "{self}").expect("there is room");
        Ok(text)
    }
}

/// Text that parses to the same definition.
impl Display for Definition {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(self.row.name)?;
        for (key, entry) in self.keys().filter(|(_, entry)| **entry != Entry::Absent) {
            write!(out, " {}", key.name)?;
            match entry {
                Entry::Absent | Entry::Blank | Entry::Given(Value::Flag) => {}
                Entry::Given(Value::Number(number)) => write!(out, "={number}")?,
                Entry::Phylogeny(_, text) => write!(out, "={text}")?,
                Entry::Given(Value::Phylogeny(_)) => {
                    unreachable!("a phylogeny is kept with its text")
                }
                Entry::Unbounded(runs) => write_list(out, runs.iter().copied(), write_run)?,
                Entry::Runs(list) => write_list(
                    out,
                    list.runs.iter().map(|&(value, length)| (value, length.into())),
                    write_run,
                )?,
                Entry::Given(Value::List(list)) => {
                    let runs = list.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
                    write_list(out, runs, write_run)?;
                }
                Entry::Given(Value::Edges(edges)) => {
                    write_list(out, edges.iter(), |out, [a, b]| write!(out, "{a}-{b}"))?
                }
            }
        }
        Ok(())
    }
}

fn write_list<T>(
    out: &mut Formatter<'_>,
    items: impl Iterator<Item = T>,
    write_item: impl Fn(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    out.write_char('=')?;
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.write_char(',')?;
        }
        write_item(out, item)?;
    }
    Ok(())
}

fn write_run(out: &mut Formatter<'_>, (value, times): (i32, u64)) -> fmt::Result {
    if times == 1 { write!(out, "{value}") } else { write!(out, "{value}^{times}") }
}
