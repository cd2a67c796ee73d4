//! Completes a definition from one of its members.

use super::{Definition, Entry, Role, Value};
use crate::error::{Result, error};
use crate::work::memory;
use crate::{Shape, tree};

impl Definition {
    /// Takes from `object` a missing `n`, and the value of each key that is named with none.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a value that no object tells, such as a bound or a subset's `n`, and
    /// `Malformed` if the object does not have the family's shape. No key is then changed.
    pub fn read_off(&mut self, object: &[i32]) -> Result<()> {
        let mut found = Vec::new();
        for (index, key) in self.row.keys.iter().enumerate() {
            let is_missing_n = index == 0 && key.role == Role::Required && self.n().is_none();
            if is_missing_n || self.entries[index] == Entry::Blank {
                let reader = key.reader.ok_or_else(|| untold(key.name, key.form.example()))?;
                found.push((key.name, reader(self.row.shape, object)?));
            }
        }
        // Only n can still be refused, and it comes first.
        found.into_iter().try_for_each(|(key, value)| self.set(key, value))
    }
}

fn untold(key: &str, example: &str) -> crate::Error {
    error!(
        InvalidArgument,
        "`{key}` cannot be read off an object; give its value, as in `{key}={example}`"
    )
}

pub(super) fn n(shape: Shape, object: &[i32]) -> Result<Value> {
    shape.length(1).ok_or_else(|| untold("n", "9"))?;
    Ok(Value::Number(shape.label_count(object.len())))
}

pub(super) fn members(_: Shape, object: &[i32]) -> Result<Value> {
    Ok(Value::Number(object.len()))
}

pub(super) fn blocks(_: Shape, object: &[i32]) -> Result<Value> {
    let mut labels = memory::collected(object.iter().copied())?;
    labels.sort_unstable();
    labels.dedup();
    Ok(Value::Number(labels.len()))
}

pub(super) fn roots(_: Shape, object: &[i32]) -> Result<Value> {
    tree::check_forest(object)?;
    Ok(Value::Number(object.iter().filter(|&&parent| parent < 0).count()))
}

/// Each vertex's degree or children, and the value that makes a leaf.
fn valences_and_leaf(shape: Shape, object: &[i32]) -> Result<(Vec<i32>, i32)> {
    Ok(if shape.is_rooted() { (tree::children(object)?, 0) } else { (tree::degrees(object)?, 1) })
}

pub(super) fn valences(shape: Shape, object: &[i32]) -> Result<Value> {
    Ok(Value::List(valences_and_leaf(shape, object)?.0))
}

fn find_leaves(shape: Shape, object: &[i32]) -> Result<Vec<i32>> {
    let (valences, of_leaf) = valences_and_leaf(shape, object)?;
    let mut leaves = memory::with_capacity(valences.len())?;
    leaves.extend(
        (0..).zip(valences).filter(|&(_, valence)| valence == of_leaf).map(|(vertex, _)| vertex),
    );
    Ok(leaves)
}

pub(super) fn leaves(shape: Shape, object: &[i32]) -> Result<Value> {
    find_leaves(shape, object).map(Value::List)
}

pub(super) fn leaf_count(shape: Shape, object: &[i32]) -> Result<Value> {
    Ok(Value::Number(find_leaves(shape, object)?.len()))
}
