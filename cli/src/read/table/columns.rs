//! Chooses a table's columns: by `--columns`, else by known headings, else by position.

use std::collections::HashSet;

use super::header::{Header, has_parents_second};
use super::headings::{Role, known_pair, paired_stem, roles, words};
use super::sample::{Body, Sample};
use crate::failure::{Result, amount, quoted, refused};
use crate::read::expected::Expected;

/// What decided on the columns.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Basis {
    Option,
    /// A heading names the parent, or the table is one column beside row names.
    ParentHeading,
    /// Headings name a source and a target.
    EdgeHeadings,
    /// They are the first two that are not row names.
    Position,
}

/// Where a row's two names are.
#[derive(Clone, Copy)]
pub(in crate::read) struct Columns {
    pub(in crate::read) parent: usize,
    pub(in crate::read) child: usize,
    pub(in crate::read) basis: Basis,
}

impl Columns {
    pub(in crate::read) fn choose(
        sample: &Sample,
        header: Option<&Header>,
        expected: &Expected,
    ) -> Result<Columns> {
        let columns = |[parent, child]: [usize; 2], basis| Columns { parent, child, basis };
        if !expected.columns.is_empty() {
            return match asked_for(sample, header, expected)?[..] {
                [a, b] if a != b => Ok(columns([a, b], Basis::Option)),
                _ => Err(refused!("edges need two different columns, as in --columns 2,3")),
            };
        }
        let commented = || words(&expected.last_comment);
        let (headings, first): (Vec<_>, _) = match header {
            Some(header) => {
                (header.headings.iter().map(String::as_str).collect(), header.row_names)
            }
            // NumPy and others write their header as a comment.
            None if known_pair(commented()).is_some_and(|[a, b]| a.max(b) == 1) => {
                (commented().take(2).collect(), 0)
            }
            None => return Ok(columns([0, 1], Basis::Position)),
        };
        let roles = roles(headings.iter().copied());
        let known = known_pair(headings.iter().copied());
        let body = sample.body(header.map_or(0, |header| header.records));
        let is_lone = first > 0 && headings.len() == first + 1;
        Ok(match known {
            // The parent is on the left, unless the targets there could only be children.
            Some([target, source])
                if roles[target] == Some(Role::Target)
                    && expected.shape.is_rooted()
                    && body.is_distinct(target)
                    && body.has_repeats(source) =>
            {
                columns([source, target], Basis::EdgeHeadings)
            }
            Some(pair) if roles[pair[0]] != Some(Role::Parent) => {
                columns(pair, Basis::EdgeHeadings)
            }
            None if headings.len() > first + 1
                && paired_stem(headings[first], headings[first + 1]).is_some()
                && !has_parents_second(body, first) =>
            {
                columns([first, first + 1], Basis::Position)
            }
            _ => match parent_and_child(body, &roles, known, first) {
                Some(pair) => columns(pair, Basis::ParentHeading),
                None if !is_lone && !expected.is_graph && has_parents_second(body, first) => {
                    columns([first + 1, first], Basis::ParentHeading)
                }
                None if !is_lone => columns([first, first + 1], Basis::Position),
                None if roles.get(first) == Some(&Some(Role::Child)) => {
                    columns([first - 1, first], Basis::EdgeHeadings)
                }
                None => columns([first, first - 1], Basis::ParentHeading),
            },
        })
    }

    pub(in crate::read) fn width(self) -> usize {
        self.parent.max(self.child) + 1
    }

    pub(in crate::read) fn left_to_right(self) -> [usize; 2] {
        [self.parent.min(self.child), self.parent.max(self.child)]
    }
}

/// Of the columns that may be the parent's and the child's, the two whose cells match best: a
/// child's column has each name once, and has the parents too. The `known` pair wins a tie.
fn parent_and_child(
    body: Body,
    roles: &[Option<Role>],
    known: Option<[usize; 2]>,
    row_names: usize,
) -> Option<[usize; 2]> {
    let with = |role| (0..roles.len()).filter(move |&column| roles[column] == role);
    let mut parents: Vec<_> = with(Some(Role::Parent)).take(4).collect();
    if parents.is_empty() {
        parents.extend(with(Some(Role::Superior)).take(4));
    }
    let mut children: Vec<_> = with(Some(Role::Child)).collect();
    if children.is_empty() {
        children.extend(with(Some(Role::Id)));
        children.extend(with(None).filter(|&column| column >= row_names));
        children.extend(row_names.checked_sub(1));
    }
    let rank = |&[parent, child]: &[usize; 2]| {
        let own: HashSet<_> = body.column(child).collect();
        let strangers: HashSet<_> = body.names(parent).filter(|name| !own.contains(name)).collect();
        // A root needs no row. Row numbers match any small numbers, so that says nothing for them.
        let is_unheaded = roles[child].is_none() && known.is_some();
        let strangers = if body.is_complete { strangers.len().min(2) } else { 0 };
        let is_like = body
            .kind(child)
            .is_some_and(|kind| body.kind(parent).is_none_or(|other| other == kind))
            || body.names(parent).any(|name| own.contains(name));
        let strangers = if is_unheaded { 2 } else { strangers.max(usize::from(child < row_names)) };
        (!is_like, is_unheaded || !body.is_distinct(child), strangers)
    };
    let pairs = parents
        .iter()
        .flat_map(|&parent| children.iter().take(8).map(move |&child| [parent, child]));
    let is_sound = |pair: &[usize; 2]| known.is_some() || matches!(rank(pair), (false, false, _));
    known.into_iter().chain(pairs).min_by_key(rank).filter(is_sound)
}

/// The columns that `--columns` names. Numbers count from 1, unless one of them is only a heading.
pub(in crate::read) fn asked_for(
    sample: &Sample,
    header: Option<&Header>,
    expected: &Expected,
) -> Result<Vec<usize>> {
    let width = sample.width();
    let by_number = |column: &String| {
        column.parse::<usize>().ok().filter(|number| (1..=width).contains(number)).map(|n| n - 1)
    };
    if let Some(columns) = expected.columns.iter().map(by_number).collect() {
        return Ok(columns);
    }
    let headings: Vec<_> = match header {
        Some(header) => header.headings.iter().map(String::as_str).collect(),
        None => words(&expected.last_comment).collect(),
    };
    let find = |column: &String| {
        let exact = headings.iter().position(|heading| heading == column);
        let in_any_case =
            || headings.iter().position(|heading| heading.eq_ignore_ascii_case(column));
        exact.or_else(in_any_case).or_else(|| by_number(column)).ok_or_else(|| {
            let top = header.map_or(0, |header| header.records - 1);
            let first =
                sample.records.get(top).map(|row| row.cells().collect::<Vec<_>>().join(", "));
            refused!(
                "there is no column {}; the table has {}, under {}",
                quoted(column),
                amount(width, "column", "columns"),
                quoted(&first.unwrap_or_default())
            )
        })
    };
    expected.columns.iter().map(find).collect()
}

/// `the columns "u" and "v"`, or their numbers if they have no headings.
pub(in crate::read) fn describe(columns: [usize; 2], header: Option<&Header>) -> String {
    let [a, b] = columns.map(|column| {
        let heading = header.and_then(|header| header.headings.get(column));
        heading
            .filter(|text| !text.is_empty())
            .map_or((column + 1).to_string(), |text| quoted(text))
    });
    format!("the columns {a} and {b}")
}
