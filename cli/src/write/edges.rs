//! Writes edge lists that read back the same.

use super::numbers::{WIDEST, push_number};
use crate::failure::{Result, require};
use crate::labels::Labels;
use crate::limits::{extend, filled, push};
use crate::read::{PLAIN_EDGES, is_header_word, number, without_exponent};

/// A parent and a child on each line, and then each root that has no child.
pub(super) fn write(parents: &[i32], labels: &Labels, text: &mut Vec<u8>) -> Result<()> {
    for (parent, child) in edges_of(parents) {
        push_name(parent, labels, false, b'\t', text)?;
        push_name(child, labels, false, b'\n', text)?;
    }
    lone_roots(parents)?.into_iter().try_for_each(|root| push_name(root, labels, true, b'\n', text))
}

/// The roots that have no child, and so are in no edge.
pub(super) fn lone_roots(parents: &[i32]) -> Result<Vec<usize>> {
    let mut roots = Vec::new();
    if parents.len() == 1 || parents.iter().filter(|&&parent| parent < 0).count() > 1 {
        let mut has_child = filled(parents.len(), false)?;
        edges_of(parents).for_each(|(parent, _)| has_child[parent] = true);
        let is_lone = |&vertex: &usize| parents[vertex] < 0 && !has_child[vertex];
        (0..parents.len()).filter(is_lone).try_for_each(|root| push(&mut roots, root))?;
    }
    Ok(roots)
}

pub(super) fn edges_of(parents: &[i32]) -> impl Iterator<Item = (usize, usize)> + Clone {
    parents
        .iter()
        .zip(0..)
        .filter_map(|(&parent, child)| Some((usize::try_from(parent).ok()?, child)))
}

fn push_name(
    label: usize,
    labels: &Labels,
    is_alone: bool,
    end: u8,
    text: &mut Vec<u8>,
) -> Result<()> {
    match labels {
        Labels::From(first) => {
            text.try_reserve(WIDEST)?;
            push_number(label + first, text);
        }
        Labels::Named(names) => {
            let name = names.get(label).unwrap_or_default();
            require!(!name.is_empty(), "the format edges cannot hold an empty name; use newick");
            text.try_reserve(2 * name.len() + 3)?;
            if needs_quotes(name) || is_alone && name.contains(' ') {
                text.extend_from_slice(format!("\"{}\"", name.replace('"', "\"\"")).as_bytes());
            } else {
                text.extend_from_slice(name.as_bytes());
            }
        }
    }
    text.push(end);
    Ok(())
}

/// Whether a bare name would be cut, trimmed, or taken for a comment or another format.
pub(super) fn needs_quotes(name: &str) -> bool {
    name.contains(|character: char| character.is_control() || matches!(character, '"' | ',' | ';'))
        || name.starts_with(['#', '%', '(', '[', '{', '\'', ':', '>', '\u{feff}'])
        || name.trim() != name
        || without_exponent(name).is_some()
        || name.contains(" # ")
}

/// Starts the file with a comment that says how to read it, if its first lines could be taken for
/// a header, the counts or another format.
pub(super) fn settle_doubt(parents: &[i32], labels: &Labels, text: &mut Vec<u8>) -> Result<()> {
    let edges = edges_of(parents);
    let is_plain = match (edges.clone().next(), labels) {
        (None, _) => parents.len() == 1 && matches!(labels, Labels::From(_)),
        (Some((_, child)), Labels::From(first)) => {
            edges.count() - 1 != child + first || child + first == 0
        }
        (Some((parent, child)), Labels::Named(names)) => {
            let is_joined =
                |&(a, b): &(usize, usize)| [a, b].iter().any(|end| [parent, child].contains(end));
            let is_doubtful = |name: &str| {
                let first_word = name.split([' ', '#', '%']).next().unwrap_or_default();
                number(first_word).is_some()
                    || is_header_word(name)
                    || needs_quotes(name)
                    || name.contains(['{', '[', '(', '#', '='])
            };
            (parents.len() == 2 || edges.skip(1).any(|edge| is_joined(&edge)))
                && !names.iter().any(is_doubtful)
        }
    };
    if is_plain { Ok(()) } else { extend(text, format!("{PLAIN_EDGES}\n").as_bytes()) }
}
