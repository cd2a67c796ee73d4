//! The words by which a table says what its columns and cells hold.

use crate::read::numbers::is_missing;

/// The columns in which known headings are looked for.
const MAX_HEADINGS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Role {
    Parent,
    /// A word for a parent that could also be a vertex's name, such as `manager`.
    Superior,
    Child,
    Id,
    Source,
    Target,
    Weight,
}

/// Reads `Parent ID`, `parent_id` and `parentName` alike.
pub(in crate::read) fn role(heading: &str) -> Option<Role> {
    const FILLERS: [&str; 8] =
        ["id", "name", "label", "index", "node", "vertex", "taxon", "(escaped)"];
    if heading.len() > 32 {
        return None;
    }
    let letters = heading.replace([' ', '_', '-', '.'], "").to_ascii_lowercase();
    let mut word = &*letters;
    while let Some(rest) = FILLERS.iter().find_map(|filler| word.strip_suffix(filler)) {
        word = rest;
    }
    match word {
        "parent" | "ancestor" => Some(Role::Parent),
        "parents" | "manager" | "boss" | "supervisor" | "reportsto" | "predecessor"
        | "predecessors" | "pred" | "father" | "ppid" => Some(Role::Superior),
        "child" | "descendant" => Some(Role::Child),
        "source" | "src" | "from" => Some(Role::Source),
        "target" | "dst" | "dest" | "destination" | "to" => Some(Role::Target),
        "weight" | "length" | "distance" | "cost" | "capacity" => Some(Role::Weight),
        "" if !letters.is_empty() => Some(Role::Id),
        _ => None,
    }
}

pub(super) fn roles<'a>(headings: impl Iterator<Item = &'a str>) -> Vec<Option<Role>> {
    headings.take(MAX_HEADINGS).map(role).collect()
}

/// The parent's column and the child's, if these headings name both.
pub(in crate::read) fn known_pair<'a>(
    headings: impl Iterator<Item = &'a str>,
) -> Option<[usize; 2]> {
    let roles = roles(headings);
    let first = |role| roles.iter().position(|&other| other == Some(role));
    if let Some(parent) = first(Role::Parent) {
        let starts_with_id = roles.starts_with(&[Some(Role::Id), Some(Role::Parent)]);
        let child = if starts_with_id { 0 } else { first(Role::Child).or(first(Role::Id))? };
        return Some([parent, child]);
    }
    let (source, target) = (first(Role::Source)?, first(Role::Target)?);
    // Far apart and late in the line, the words are more likely a title's.
    let is_header = source.abs_diff(target) == 1 || source < 2;
    is_header.then_some([source.min(target), source.max(target)])
}

/// The words of a line, whatever its delimiter is.
pub(in crate::read) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty())
}

/// Whether a name could make a line a header, whatever stands below it.
pub(crate) fn is_header_word(name: &str) -> bool {
    role(name).is_some_and(|role| !matches!(role, Role::Superior | Role::Weight))
}

/// Whether this heads row names: it is empty, or is what pandas or R's readr make of an empty one.
pub(super) fn heads_row_names(heading: &str) -> bool {
    heading.is_empty() || heading.starts_with("Unnamed: ") || heading == "...1"
}

/// What two headings share, if they are a pair like `node1` and `node2`, or `u` and `v`.
pub(in crate::read) fn paired_stem<'a>(first: &'a str, second: &str) -> Option<&'a str> {
    const PAIRS: [(char, char); 7] =
        [('1', '2'), ('a', 'b'), ('A', 'B'), ('u', 'v'), ('U', 'V'), ('i', 'j'), ('x', 'y')];
    PAIRS.iter().find_map(|&(one, other)| {
        first.strip_suffix(one).filter(|&stem| second.strip_suffix(other) == Some(stem))
    })
}

/// Whether a cell is how some program says "no parent": a word for no value, or a negative number.
#[inline]
pub(crate) fn is_root_mark(cell: &str) -> bool {
    const MARKS: [&str; 11] =
        ["\\N", "N/A", "#N/A", "-", "--", "?", "nil", "NaT", "<null>", "(null)", "[null]"];
    if cell.starts_with(|first: char| first.is_ascii_digit()) {
        return false;
    }
    let is_negative = cell.starts_with('-') && cell.parse::<f64>().is_ok_and(|value| value < 0.0);
    cell.len() <= 6
        && (is_missing(cell) || MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark)))
        || is_negative
}
