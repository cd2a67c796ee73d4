//! Turns the chosen cells of a table into rows of numbers that stand for names.

use std::collections::VecDeque;

use super::dictionary::Dictionary;
use crate::failure::Result;
use crate::limits::{push, require_entries, require_name};
use crate::read::expected::{Dialect, Expected};
use crate::read::table::cells::{Cells, Record};
use crate::read::table::columns::Columns;
use crate::read::text::Text;

/// A name's number, in the order in which the names first occur.
pub(super) type Id = u32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    Edge {
        parent: Id,
        child: Id,
    },
    /// A name alone.
    Vertex(Id),
    /// A name with no parent.
    Root(Id),
}

impl Link {
    pub(super) fn ids(self) -> impl Iterator<Item = Id> {
        let (first, second) = match self {
            Link::Edge { parent, child } => (parent, Some(child)),
            Link::Vertex(id) | Link::Root(id) => (id, None),
        };
        [first].into_iter().chain(second)
    }

    /// The vertex that the row is about.
    pub(super) fn child(self) -> Id {
        let (Link::Edge { child: id, .. } | Link::Vertex(id) | Link::Root(id)) = self;
        id
    }

    pub(super) fn edge(self) -> Option<[Id; 2]> {
        match self {
            Link::Edge { parent, child } => Some([parent, child]),
            Link::Vertex(_) | Link::Root(_) => None,
        }
    }

    pub(super) fn map(self, change: impl Fn(Id) -> Id) -> Link {
        match self {
            Link::Edge { parent, child } => {
                Link::Edge { parent: change(parent), child: change(child) }
            }
            Link::Vertex(id) => Link::Vertex(change(id)),
            Link::Root(id) => Link::Root(change(id)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) link: Link,
    pub(super) follows_blank: bool,
    pub(super) line: usize,
}

pub(super) fn ids(rows: &[Row]) -> impl Iterator<Item = Id> {
    rows.iter().flat_map(|row| row.link.ids())
}

pub(super) struct Rows {
    pub(super) cells: Cells,
    pub(super) columns: Columns,
    pub(super) names: Dictionary,
    /// The header, which joined files repeat.
    pub(super) header: Option<Record>,
    /// The cells that stand for no parent, once the first object has shown them.
    pub(super) root_marks: Vec<String>,
    /// The line of a Matrix Market entry whose value is zero.
    pub(super) zero_entry: Option<usize>,
    dialect: Dialect,
    record: Record,
    /// Records that have been read ahead.
    waiting: VecDeque<Record>,
    /// Records whose room can be used again.
    spare: Vec<Record>,
}

impl Rows {
    pub(super) fn new(mut cells: Cells, columns: Columns, dialect: Dialect) -> Rows {
        cells.columns = columns.width() + usize::from(dialect == Dialect::MatrixMarket);
        Rows {
            cells,
            columns,
            names: Dictionary::new(),
            header: None,
            root_marks: Vec::new(),
            zero_entry: None,
            dialect,
            record: Record::default(),
            waiting: VecDeque::new(),
            spare: Vec::new(),
        }
    }

    /// The parent's cell and the child's.
    pub(super) fn pair<'a>(&self, record: &'a Record) -> [&'a str; 2] {
        [self.columns.parent, self.columns.child].map(|column| record.cell(column))
    }

    pub(super) fn name(&self, id: Id) -> &str {
        self.names.get(id as usize)
    }

    fn next_record(&mut self, text: &mut Text) -> Result<bool> {
        let Some(record) = self.waiting.pop_front() else {
            return self.cells.next(text, &mut self.record);
        };
        self.spare.push(std::mem::replace(&mut self.record, record));
        Ok(true)
    }

    pub(super) fn next(&mut self, text: &mut Text) -> Result<Option<Row>> {
        let mut follows_blank = false;
        while self.next_record(text)? {
            let line = self.record.line;
            follows_blank |= self.record.follows_blank;
            if self.is_header() {
                follows_blank = true;
            } else if let Some(link) = self.link().map_err(|failure| failure.on_line(line))? {
                return Ok(Some(Row { link, follows_blank, line }));
            }
        }
        Ok(None)
    }

    /// Whether the current record repeats the header. One of numbers alone would be an edge.
    fn is_header(&self) -> bool {
        self.header.as_ref().is_some_and(|header| {
            self.record.cells().eq(header.cells().take(self.cells.columns))
                && !self.record.cells().all(|cell| cell.parse::<u64>().is_ok())
        })
    }

    /// What the current record says, unless both of its cells are empty.
    fn link(&mut self) -> Result<Option<Link>> {
        let [mut parent, child] = self.pair(&self.record);
        if self.root_marks.iter().any(|mark| mark == parent) {
            parent = "";
        }
        if self.dialect == Dialect::MatrixMarket
            && self.record.len() == 3
            && self.record.cell(2).parse() == Ok(0.0)
            && parent != child
        {
            self.zero_entry.get_or_insert(self.record.line);
        }
        let is_escaped = self.dialect == Dialect::EscapedCsv;
        let mut id = |cell: &str| -> Result<Option<Id>> {
            let name = if is_escaped { cell.strip_prefix('\'').unwrap_or(cell) } else { cell };
            require_name(name)?;
            Ok(if name.is_empty() { None } else { Some(self.names.insert(name)? as Id) })
        };
        // From left to right, since a name keeps its first spelling.
        let (parent, child) = if self.columns.parent < self.columns.child {
            (id(parent)?, id(child)?)
        } else {
            let child = id(child)?;
            (id(parent)?, child)
        };
        Ok(match (parent, child) {
            (Some(parent), Some(child)) => Some(Link::Edge { parent, child }),
            (None, Some(child)) if self.columns.parent < self.record.len() => {
                Some(Link::Root(child))
            }
            (Some(id), None) | (None, Some(id)) => Some(Link::Vertex(id)),
            (None, None) => None,
        })
    }

    /// Reads some records ahead, so that their names are fetched from memory together.
    fn read_ahead(&mut self, text: &mut Text) -> Result<()> {
        const RECORDS: usize = 32;
        for _ in 0..RECORDS {
            let mut record = self.spare.pop().unwrap_or_default();
            if !self.cells.next(text, &mut record)? {
                break;
            }
            self.waiting.push_back(record);
        }
        self.names.warm(self.waiting.iter().flat_map(|record| self.pair(record)));
        Ok(())
    }

    /// Reads to the end of the file, or until the rows must hold more than one object, and returns
    /// whether the file has ended.
    pub(super) fn read_first(
        &mut self,
        text: &mut Text,
        rows: &mut Vec<Row>,
        expected: &Expected,
    ) -> Result<bool> {
        // Fewer names stay in the cache.
        const MANY_NAMES: usize = 10_000;
        // Trees with names of their own never outnumber their names, so groups of rows are counted.
        const MAX_GROUPS: usize = 1000;
        let (mut groups, has_names) = (0, expected.has_names());
        while expected.is_graph || rows.len() <= 2 * self.names.len() + 16 && groups < MAX_GROUPS {
            if self.waiting.is_empty() && self.names.len() > MANY_NAMES {
                self.read_ahead(text)?;
            }
            let Some(row) = self.next(text)? else { return Ok(true) };
            groups += usize::from(
                !has_names
                    && row.follows_blank
                    && rows.last().is_some_and(|last| !last.follows_blank),
            );
            push(rows, row)?;
            require_entries(self.names.len(), "vertices")
                .and(require_entries(if expected.is_graph { rows.len() } else { 0 }, "edges"))
                .map_err(|failure| failure.on_line(row.line))?;
        }
        Ok(false)
    }
}
