//! Edge lists of labelled objects, all of which have the same names.

use treerank::newick::Names;

use super::forest::{Forest, UNKNOWN, parents};
use super::rows::{Id, Row, Rows, ids};
use crate::failure::{Result, quoted, refused};
use crate::labels::{Labels, plain_number, whole_part};
use crate::limits::{filled, push};
use crate::read::expected::Expected;

/// Gives each name its label, and builds one object at a time.
pub(super) struct Named {
    pub(super) labels: Labels,
    pub(super) n: usize,
    /// The label of each id, as far as it has been looked up.
    label_of: Vec<Id>,
    /// Whether the first object gave the names, so that none of its ids needs looking up.
    has_all_labels: bool,
    /// The names by their whole parts, and the label of each, once a name has needed them.
    by_value: Option<(Names, Vec<Id>)>,
    forest: Forest,
}

impl Named {
    /// Takes the names that are given, or else sorts those of the `first` object.
    pub(super) fn new(table: &Rows, first: &[Row], expected: &Expected) -> Result<Named> {
        let mut label_of = filled(table.names.len(), UNKNOWN)?;
        let (labels, n) = match &expected.labels {
            Some(labels) => (labels.clone(), expected.n.unwrap_or(0)),
            None => sort_names(table, first, &mut label_of)?,
        };
        Ok(Named {
            labels,
            n,
            label_of,
            has_all_labels: expected.labels.is_none(),
            by_value: None,
            forest: Forest::default(),
        })
    }

    /// The edges of the first object's rows, between labels.
    pub(super) fn edges(
        &mut self,
        table: &Rows,
        rows: impl ExactSizeIterator<Item = Row>,
    ) -> Result<Vec<[i32; 2]>> {
        let mut edges = Vec::new();
        edges.try_reserve_exact(rows.len())?;
        if self.has_all_labels {
            // With no branch on a label, many can be fetched from memory at once.
            let label = |id: Id| self.label_of[id as usize] as i32;
            edges.extend(rows.filter_map(|row| row.link.edge()).map(|edge| edge.map(label)));
            return Ok(edges);
        }
        for row in rows {
            edges.extend(
                self.labelled(table, row)?.link.edge().map(|edge| edge.map(|end| end as i32)),
            );
        }
        Ok(edges)
    }

    pub(super) fn start(&mut self, expected: &Expected) -> Result<()> {
        self.forest.clear(expected.shape, self.n)
    }

    pub(super) fn is_whole(&self, expected: &Expected) -> bool {
        self.forest.is_whole(Some(self.n), expected.roots)
    }

    /// Adds a row to the object that started on `line`.
    pub(super) fn add(&mut self, table: &Rows, row: Row, line: usize) -> Result<()> {
        let row = self.labelled(table, row)?;
        let added = self.forest.add(row, &|label| self.labels.name(label as usize));
        // After a blank line, the row may well be the next object's.
        added.map_err(|fault| {
            self.require_all(line).err().filter(|_| row.follows_blank).unwrap_or(fault)
        })
    }

    pub(super) fn finish(&mut self, line: usize, expected: &Expected) -> Result<Vec<i32>> {
        self.require_all(line)?;
        if !self.forest.is_whole(None, expected.roots) {
            return Err(self
                .forest
                .shortfall(expected, line, &|label| self.labels.name(label as usize)));
        }
        parents(expected.shape, self.n, &self.forest.edges)
    }

    fn require_all(&self, line: usize) -> Result<()> {
        match (0..self.n).find(|&label| !self.forest.has(label as Id)) {
            Some(label) => {
                Err(refused!("line {line}: the object lacks {}", quoted(&self.labels.name(label))))
            }
            None => Ok(()),
        }
    }

    /// The row with labels in place of ids.
    #[inline]
    fn labelled(&mut self, table: &Rows, row: Row) -> Result<Row> {
        for id in row.link.ids() {
            if self.label_of.get(id as usize).is_none_or(|&label| label == UNKNOWN) {
                self.look_up(table, id, row.line)?;
            }
        }
        Ok(Row { link: row.link.map(|id| self.label_of[id as usize]), ..row })
    }

    fn look_up(&mut self, table: &Rows, id: Id, line: usize) -> Result<()> {
        while self.label_of.len() <= id as usize {
            push(&mut self.label_of, UNKNOWN)?;
        }
        let (name, n) = (table.name(id), self.n);
        self.label_of[id as usize] = self.find(name)?.ok_or_else(|| {
            refused!("line {line}: {} is not among the names of the {n} vertices", quoted(name))
        })?;
        Ok(())
    }

    /// Finds a name as it stands, or else a number in another spelling.
    fn find(&mut self, name: &str) -> Result<Option<Id>> {
        let whole = whole_part(name);
        let find = |name| self.labels.find(name, self.n).map(|label| label as Id);
        let found = find(name).or_else(|| find(whole?));
        let (None, Some(whole), Labels::Named(names)) = (found, whole, &self.labels) else {
            return Ok(found);
        };
        if self.by_value.is_none() {
            let (values, labels) = self.by_value.insert(Default::default());
            for (name, label) in names.iter().zip(0..) {
                if let Some(whole) = whole_part(name)
                    && values.insert(whole)? == labels.len()
                {
                    push(labels, label)?;
                }
            }
        }
        Ok(self.by_value.as_ref().and_then(|(values, labels)| Some(labels[values.find(whole)?])))
    }
}

/// Sorts the names that `rows` use, notes the label of each, and returns them with their number.
fn sort_names(table: &Rows, rows: &[Row], label_of: &mut [Id]) -> Result<(Labels, usize)> {
    ids(rows).for_each(|id| label_of[id as usize] = 0);
    let n = label_of.iter().filter(|&&label| label != UNKNOWN).count();
    let used = || table.names.iter().zip(&*label_of).filter(|(_, label)| **label != UNKNOWN);
    // Distinct numbers within a range of n are all of it, and so need no sorting.
    let is_within = |first: &usize| {
        used().all(|(name, _)| {
            plain_number(name).is_some_and(|value| (*first..first + n).contains(&value))
        })
    };
    if let Some(first) = (0..2).find(is_within) {
        for (name, label) in
            table.names.iter().zip(label_of).filter(|(_, label)| **label != UNKNOWN)
        {
            *label = (plain_number(name).expect("checked above") - first) as Id;
        }
        return Ok((Labels::From(first), n));
    }
    let mut listed = Vec::new();
    listed.try_reserve_exact(n)?;
    listed.extend(used().map(|(name, _)| name));
    let mut names = Names::new(listed)?;
    let sorted = names.sort()?;
    label_of
        .iter_mut()
        .filter(|label| **label != UNKNOWN)
        .zip(sorted)
        .for_each(|(label, new)| *label = new as Id);
    Ok((Labels::of(names)?, n))
}
