//! Accounts for what the reading of a table left out. All warnings about tables come from here.

use std::collections::HashSet;

use super::cells::{BLANKS, BRACKETS, Cells, Record};
use super::columns::{Basis, Columns, describe};
use super::header::{Header, is_word_pair};
use super::headings::{Role, role};
use super::sample::{Body, Kind};
use crate::failure::{Result, quoted};
use crate::labels::whole_part;
use crate::read::expected::{Dialect, Expected};
use crate::read::text::Text;
use crate::warnings::{Cause, Warnings};

/// The columns among which another pair is looked for.
const MAX_COLUMNS: usize = 8;

/// How the first object of an edge list was read.
pub(in crate::read) struct Account<'a> {
    pub(in crate::read) body: Body<'a>,
    pub(in crate::read) header: Option<&'a Header>,
    pub(in crate::read) columns: Columns,
    pub(in crate::read) delimiter: u8,
    /// A row that was taken for a header only since no edge joins it to the rest.
    pub(in crate::read) doubtful_header: Option<&'a Record>,
    /// A name that was taken for a vertex and may say that there is none, with its line.
    pub(in crate::read) doubtful_vertex: Option<(usize, &'a str)>,
    /// The line of a Matrix Market entry whose value is zero.
    pub(in crate::read) zero_entry: Option<usize>,
    pub(in crate::read) expected: &'a Expected,
}

impl Account<'_> {
    pub(in crate::read) fn report(&self, warnings: &Warnings) -> Result<()> {
        let Some(first) = self.body.rows.first() else { return Ok(()) };
        if let Some(record) = self.doubtful_header {
            let (line, row) = (record.line, quoted_row(record));
            let message =
                format!("line {line}: took {row} for a header, since no edge joins it to the rest");
            warnings.warn_with(Cause::Header, message, "give --header yes or --header no")?;
        }
        if let Some(line) = self.zero_entry {
            warnings.warn(
                Cause::Layout,
                format!("line {line}: took an entry whose value is 0 for an edge"),
            )?;
        }
        if self.expected.dialect != Dialect::Any {
            return Ok(());
        } else if self.columns.basis != Basis::Option {
            self.report_columns(first, warnings)?;
        }
        self.report_names(warnings)
    }

    fn report_columns(&self, first: &Record, warnings: &Warnings) -> Result<()> {
        let (chosen, line) = (self.columns.left_to_right(), first.line);
        let read = format!("read the edges from {}", describe(chosen, self.header));
        let option = |[a, b]: [usize; 2]| format!("--columns {},{}", a + 1, b + 1);
        let keep = option([self.columns.parent, self.columns.child]);
        let warn = |line: usize, doubt: String, other: Option<[usize; 2]>| {
            let other = other.map_or("if that is right, give ".into(), |other| {
                format!("give {} or ", option(other))
            });
            warnings.warn_with(
                Cause::Columns,
                format!("line {line}: {read}, {doubt}"),
                other + &keep,
            )
        };
        let kinds = [self.columns.parent, self.columns.child].map(|at| self.body.kind(at));
        if let Some(row) = self.row_with_more_names() {
            let doubt = format!(
                "but {} may hold more names, as in an adjacency list, or names with spaces",
                quoted_row(row)
            );
            warn(row.line, doubt, None)?;
        } else if let Some(other) = self.other_pair() {
            warn(line, format!("but {} may be meant", describe(other, self.header)), Some(other))?;
        } else if self.columns.basis == Basis::ParentHeading
            && kinds == [Some(Kind::Whole), Some(Kind::Word)]
            && self.body.names(self.columns.child).all(|name| Kind::of(name) == Kind::Word)
        {
            let message = format!("line {line}: {read}, but the parents may be numbers of rows");
            let remedy = format!("give --columns {} or {keep}", self.columns.parent + 1);
            warnings.warn_with(Cause::Columns, message, remedy)?;
        } else if self.expected.is_graph
            && self.body.width() > 2
            && self.body.rows.iter().all(|row| chosen.iter().any(|&at| row.cell(at).is_empty()))
        {
            warn(line, "but no row fills both".into(), None)?;
        } else if self.may_be_matrix() {
            warn(line, "but the table may be an adjacency matrix".into(), None)?;
        } else if self.columns.basis == Basis::Position
            && kinds.contains(&Some(Kind::Decimal))
            && kinds[0] != kinds[1]
            && !kinds.contains(&None)
        {
            warn(line, "but one of them holds fractions, as weights do".into(), None)?;
        } else if self.expected.shape.is_rooted()
            && self.role(self.columns.parent) == Some(Role::Target)
        {
            warn(line, "with the target as the parent".into(), Some([chosen[1], chosen[0]]))?;
        }
        let is_alone = self.header.is_none() && self.body.rows.len() == 1;
        if is_alone && first.filled_cells().count() > 2 && self.expected.format.is_none() {
            let message =
                format!("line {line}: read as one edge, with its further columns ignored");
            warnings.warn_with(
                Cause::Columns,
                message,
                format!("if that is right, give {keep}"),
            )?;
        }
        let is_numbered = first.len() > 2 && first.counts_from(0);
        let below = Body { rows: &self.body.rows[1..], ..self.body };
        if is_numbered
            && self.header.is_none()
            && self.expected.header.is_none()
            && below.kind(2) > Some(Kind::Whole)
        {
            let message = format!(
                "line {line}: took {} for an edge, but it may number the columns",
                quoted_row(first)
            );
            warnings.warn_with(Cause::Header, message, "give --header yes or --header no")?;
        }
        Ok(())
    }

    fn role(&self, column: usize) -> Option<Role> {
        role(self.header?.headings.get(column)?)
    }

    /// Whether the table has its rows' names as headings, or is about square with zeros on a diagonal.
    fn may_be_matrix(&self) -> bool {
        let (rows, width) = (self.body.rows, self.body.width());
        let has_zeros_from = |first| {
            let is_zero =
                |(row, column): (&Record, usize)| whole_part(row.cell(column)) == Some("0");
            rows.iter().zip(first..width).all(is_zero)
        };
        let headings = self.header.map_or(&[][..], |header| &header.headings[header.row_names..]);
        let has_same_names = headings.len() >= 3
            && (headings.len() > 3 && headings.len() == rows.len()
                || self.body.kind(0) == Some(Kind::Word))
            && headings
                .iter()
                .take(3)
                .all(|heading| self.body.column(0).any(|name| name == heading));
        has_same_names
            || width >= 4 && (3..=width).contains(&rows.len()) && (0..2).any(has_zeros_from)
    }

    /// In a table with no header, a row that is longer than others by cells like the names.
    fn row_with_more_names(&self) -> Option<&Record> {
        let (body, kind) = (self.body, self.body.kind(1)?);
        // networkx ends a row with the edge's attributes, in braces.
        let length =
            |row: &Record| row.filled_cells().take_while(|cell| !cell.starts_with('{')).count();
        let longest =
            body.rows.iter().find(|row| length(row) > 2 && Kind::of(row.cell(2)) == kind)?;
        let names: HashSet<_> = body.column(0).chain(body.column(1)).collect();
        let has_other_length = |least| {
            body.rows.iter().map(length).any(|other| other >= least && other != length(longest))
        };
        let is_ragged = has_other_length(2)
            || has_other_length(1) && body.names(2).any(|name| names.contains(name));
        let is_split_name = kind == Kind::Word && self.delimiter == BLANKS;
        let is_doubtful = is_ragged && (body.is_distinct(0) || is_split_name)
            || is_split_name && !body.fit([0, 1], self.expected).is_connected;
        (self.header.is_none() && kind != Kind::Decimal && is_doubtful).then_some(longest)
    }

    /// Two columns that look more like the ends of edges than the chosen ones do.
    fn other_pair(&self) -> Option<[usize; 2]> {
        let (body, [left, right]) = (self.body, self.columns.left_to_right());
        let headings = self.header.map_or(&[][..], |header| &header.headings);
        let is_headed_pair = |[a, b]: [usize; 2]| {
            headings.get(a).zip(headings.get(b)).is_some_and(|(a, b)| is_word_pair(a, b))
        };
        let fit = |pair| body.fit(pair, self.expected);
        // Where the header is short, the first column may be row names.
        let is_headed = headings.len() >= body.width();
        match self.columns.basis {
            Basis::ParentHeading if is_headed => {
                let child = (0..headings.len()).find(|&at| self.role(at) == Some(Role::Child))?;
                let pair = [self.columns.parent, child];
                return (child != self.columns.child && fit(pair).is_valid()).then_some(pair);
            }
            Basis::EdgeHeadings if is_headed => return None,
            _ if body.width() <= 2 || is_headed && is_headed_pair([left, right]) => return None,
            _ => {}
        }
        let chosen = fit([left, right]);
        let is_plausible =
            matches!(chosen.kind, Some(Kind::Whole | Kind::Word)) && chosen.is_connected;
        let is_better = |&pair: &[usize; 2]| {
            let other = fit(pair);
            // Row numbers share names with any column of small numbers.
            let follows_row_numbers = pair == [1, 2]
                && left == 0
                && body.has_row_numbers(0)
                && (body.is_complete || self.expected.is_graph || body.is_distinct(1));
            let shares_more = match (follows_row_numbers, body.is_complete) {
                (true, _) => other.shared > 0,
                (false, true) => other.shared > chosen.shared,
                // Few rows of a large file share few names, and some by chance.
                (false, false) => other.shared > 2 * chosen.shared + 10,
            };
            match other.kind {
                // Coordinates are a pair too, and are no edges.
                Some(Kind::Word | Kind::Whole)
                    if is_headed_pair(pair) && headings[pair[0]] != "x" =>
                {
                    other.is_connected
                }
                Some(Kind::Word | Kind::Whole) if !is_plausible => {
                    other.is_valid() || other.shared > 0 && other.is_connected
                }
                Some(Kind::Word) => shares_more && (other.is_valid() || chosen.shared == 0),
                Some(Kind::Whole) => shares_more && other.is_valid() && other.has_no_gaps,
                Some(Kind::Decimal) | None => false,
            }
        };
        let first = self.header.map_or(0, |header| header.row_names);
        let usable = || {
            (first..body.width().min(first + MAX_COLUMNS))
                .filter(|&at| self.role(at) != Some(Role::Weight))
        };
        let mut pairs: Vec<_> =
            usable().flat_map(|a| usable().filter(move |&b| b > a).map(move |b| [a, b])).collect();
        pairs.sort_by_key(|&[a, b]| (!is_headed_pair([a, b]), b - a));
        pairs.into_iter().filter(|&pair| pair != [left, right]).find(is_better)
    }

    /// Warns of names that do not look like names.
    fn report_names(&self, warnings: &Warnings) -> Result<()> {
        let (columns, expected) = (self.columns, self.expected);
        if let Some((line, name)) = self.doubtful_vertex {
            let what = if name.is_empty() { "an empty cell".into() } else { quoted(name) };
            let message = format!(
                "line {line}: {what} may mark a root or a missing value, and was not read so"
            );
            let remedy = match columns.basis {
                _ if whole_part(name) == Some("0") && !expected.has_base => {
                    "give --base 1 if it marks a root, or else --base 0"
                }
                Basis::Position | Basis::EdgeHeadings if !expected.is_graph => {
                    "if it marks a root, give --columns with the parents first, or else --accept missing-values"
                }
                _ => "if it is a vertex, give --accept missing-values",
            };
            warnings.warn_with(Cause::MissingValues, message, remedy)?;
        }
        if expected.delimiter.is_some() || columns.basis == Basis::Option {
            return Ok(());
        }
        let is_fragment = |cell: &&str| {
            let is_unbalanced = |[open, close]: [char; 2]| {
                (cell.starts_with(open) || cell.ends_with(close))
                    && cell.contains(open) != cell.contains(close)
            };
            [['(', ')'], ['[', ']'], ['{', '}']].into_iter().any(is_unbalanced) || *cell == "{}"
        };
        let is_split = |row: &&Record| {
            row.quoted_cells == 0
                && columns.left_to_right().map(|at| row.cell(at)).iter().any(is_fragment)
        };
        let rows = self.body.rows;
        let has_no_edge = expected.is_graph && rows.len() > 1 && self.body.width() == 1;
        let Some(row) = rows.iter().find(is_split).or(rows.first().filter(|_| has_no_edge)) else {
            return Ok(());
        };
        let message = format!(
            "line {}: {} may have been split in the wrong places",
            row.line,
            quoted_row(row)
        );
        warnings.warn_with(
            Cause::Delimiter,
            message,
            "give --delimiter, and put names that hold it in double quotes",
        )
    }
}

fn quoted_row(record: &Record) -> String {
    quoted(&record.filled_cells().take(50).collect::<Vec<_>>().join(" "))
}

/// Warns of the comments passed so far that may be data. `is_vertex` knows the names so far, of
/// which `has_words` says whether any is not a number, and the data starts on `first_line`.
pub(in crate::read) fn report_comments(
    text: &mut Text,
    cells: &mut Cells,
    (first_line, width): (usize, usize),
    is_graph: bool,
    has_words: impl Fn() -> bool,
    is_vertex: impl Fn(&str) -> bool,
) -> Result<()> {
    const REMEDY: &str = "give --comments no or --comments yes";
    if let Some((line, cell)) = cells.cut_cell.take() {
        let message = format!("line {line}: took the end of {} for a comment", quoted(&cell));
        text.warnings.warn_with(Cause::Comments, message, REMEDY)?;
    }
    let delimiter = cells.delimiter;
    for (line, comment) in std::mem::take(&mut text.comments) {
        let row: Vec<_> = match delimiter {
            BLANKS | BRACKETS => comment.split_whitespace().collect(),
            _ => comment
                .split(char::from(delimiter))
                .map(|cell| cell.trim().trim_matches('"'))
                .collect(),
        };
        // The LGL format has a line `# vertex` above each vertex's neighbours.
        let heads_group = is_graph && comment.strip_prefix("# ").is_some_and(&is_vertex);
        let [first, rest @ ..] = &row[..] else { continue };
        let bare = first.trim_start_matches(['#', '%']);
        // A row that was commented out starts with the name of a vertex.
        let could_be_name =
            !bare.is_empty() && !is_vertex(bare.trim()) && row.len() == width.max(2);
        let is_among_rows = line > first_line && !bare.starts_with(' ') && delimiter != BLANKS;
        let joins_vertex = rest.iter().any(|cell| is_vertex(cell));
        if heads_group
            || !rest.is_empty() && is_vertex(first)
            || could_be_name && (joins_vertex || is_among_rows) && has_words()
        {
            let message = format!(
                "line {line}: took {} for a comment, but it may be a row",
                quoted(&comment)
            );
            return text.warnings.warn_with(Cause::Comments, message, REMEDY);
        }
    }
    Ok(())
}

/// Warns that a table has a further column of trees.
pub(super) fn report_trees(
    row: &Record,
    [chosen, other]: [usize; 2],
    warnings: &Warnings,
) -> Result<()> {
    let (line, chosen, other) = (row.line, chosen + 1, other + 1);
    let message = format!(
        "line {line}: read the trees of column {chosen}, and left out those of column {other}"
    );
    warnings.warn_with(
        Cause::Columns,
        message,
        format!("give --columns {chosen} or --columns {other}"),
    )
}
