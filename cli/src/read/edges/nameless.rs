//! Edge lists of unlabelled and ordered trees, each of which has names of its own.

use super::dictionary::Dictionary;
use super::forest::{Forest, UNKNOWN};
use super::rows::{Id, Link, Row, Rows};
use crate::failure::Result;
use crate::labels::whole_part;
use crate::limits::{push, refill, require_entries};
use crate::read::expected::Expected;

/// Numbers the vertices of one tree in the order in which they first occur.
#[derive(Default)]
pub(super) struct Nameless {
    forest: Forest,
    /// The id of each label, and the label of each id.
    ids: Vec<Id>,
    label_of: Vec<Id>,
}

impl Nameless {
    /// Starts a tree, and returns its first row with the ids that it has from now on.
    pub(super) fn start(
        &mut self,
        table: &mut Rows,
        row: Row,
        is_last_read: bool,
        expected: &Expected,
    ) -> Result<Row> {
        const MAX_OLD_NAMES: usize = 1 << 16;
        self.ids.drain(..).for_each(|id| self.label_of[id as usize] = UNKNOWN);
        self.forest.clear(expected.shape, 0)?;
        if !is_last_read || table.names.len() < MAX_OLD_NAMES {
            return Ok(row);
        }
        // Memory must not grow with the number of trees.
        let old = std::mem::replace(&mut table.names, Dictionary::new());
        row.link.ids().try_for_each(|id| table.names.insert(old.get(id as usize)).map(drop))?;
        let new_id =
            |id: Id| table.names.find(old.get(id as usize)).expect("it was just added") as Id;
        Ok(Row { link: row.link.map(new_id), ..row })
    }

    pub(super) fn is_whole(&self, expected: &Expected) -> bool {
        self.forest.is_whole(expected.n, expected.roots)
    }

    /// `merges_spellings` takes `2.0` for `2`.
    pub(super) fn add(
        &mut self,
        table: &mut Rows,
        mut row: Row,
        merges_spellings: bool,
    ) -> Result<()> {
        for id in row.link.ids().filter(|_| merges_spellings) {
            let name = table.name(id);
            let whole = whole_part(name).filter(|whole| whole.len() < name.len());
            if let Some(whole) = whole.map(String::from) {
                let plain = table.names.insert(&whole)? as Id;
                row.link = row.link.map(|other| if other == id { plain } else { other });
            }
        }
        for id in row.link.ids() {
            while self.label_of.len() <= id as usize {
                push(&mut self.label_of, UNKNOWN)?;
            }
            if self.label_of[id as usize] == UNKNOWN {
                self.label_of[id as usize] = self.ids.len() as Id;
                push(&mut self.ids, id)?;
                self.forest.add_id()?;
            }
        }
        require_entries(self.ids.len(), "vertices").map_err(|failure| failure.on_line(row.line))?;
        let link: Link = row.link.map(|id| self.label_of[id as usize]);
        self.forest.add(Row { link, ..row }, &|label| table.name(self.ids[label as usize]).into())
    }

    /// Writes the tree that started on `line`. If it has a root, that is vertex 0, and the others
    /// follow in the order of their lines, which keeps the order of siblings.
    pub(super) fn finish(
        &mut self,
        table: &Rows,
        line: usize,
        expected: &Expected,
        parents: &mut Vec<i32>,
    ) -> Result<()> {
        if !self.is_whole(expected) {
            return Err(self
                .forest
                .shortfall(expected, line, &|label| table.name(self.ids[label as usize]).into()));
        }
        let edges = &self.forest.edges;
        if !expected.shape.is_rooted() {
            *parents = treerank::tree::from_edges(edges)?;
            return Ok(());
        }
        let mut place = Vec::new();
        refill(&mut place, self.ids.len(), 0)?;
        edges.iter().zip(1..).for_each(|(&[_, child], at)| place[child as usize] = at);
        refill(parents, self.ids.len(), -1)?;
        edges.iter().zip(1..).for_each(|(&[parent, _], at)| parents[at] = place[parent as usize]);
        Ok(())
    }
}
