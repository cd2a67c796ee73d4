//! What is said of letters, put in terms of vertices.

use crate::error::{Error, Label, amount_of, error};
use crate::kinds::coded::words::{Refusal, Tally};
use crate::shape::tree::Coding;

pub(super) fn leaves(count: usize) -> String {
    amount_of(count, "leaf", "leaves")
}

pub(super) fn vertices(count: usize) -> String {
    amount_of(count, "vertex", "vertices")
}

fn children(count: usize) -> String {
    amount_of(count, "child", "children")
}

/// What one object is called.
pub(super) fn noun(coding: Coding) -> &'static str {
    match coding {
        Coding::Unrooted { .. } | Coding::Forest { roots: 1, .. } => "tree",
        _ => "forest",
    }
}

#[cold]
pub(super) fn explain(coding: Coding, refusal: Refusal) -> Error {
    let (noun, is_unrooted) = (noun(coding), matches!(coding, Coding::Unrooted { .. }));
    let number = |times: usize| times + usize::from(is_unrooted);
    let amount = |times: usize| {
        if is_unrooted { format!("degree {}", number(times)) } else { children(times) }
    };
    let leaf_counts = |all: Tally| {
        format!("the {noun} has {}; this family has {}", leaves(all.found), all.wanted)
    };
    match refusal {
        Refusal::UnusedCount(all) => error!(NotInFamily, "{}", leaf_counts(all)),
        Refusal::Unused { letter, is_unused, all } => {
            let letter = Label(letter);
            let error = match is_unused {
                true => error!(
                    NotInFamily,
                    "vertex {letter} is a leaf in the {noun}, but not in this family"
                ),
                false => error!(
                    NotInFamily,
                    "vertex {letter} is a leaf in this family, but not in the {noun}"
                ),
            };
            if all.found == all.wanted { error } else { error.with_hint(&leaf_counts(all)) }
        }
        Refusal::Times { letter, times } => {
            let letter = Label(letter);
            let (found, wanted) = (amount(times.found), number(times.wanted));
            error!(NotInFamily, "vertex {letter} has {found}; in this family it has {wanted}")
        }
        Refusal::TooOften { letter, times } => {
            let letter = Label(letter);
            let (found, most) = (amount(times.found), number(times.wanted));
            error!(NotInFamily, "vertex {letter} has {found}; this family allows at most {most}")
        }
        Refusal::Share { times, letters } => {
            let (found, link) = (vertices(letters.found), if is_unrooted { "of" } else { "with" });
            let (amount, wanted) = (amount(times), letters.wanted);
            error!(NotInFamily, "the {noun} has {found} {link} {amount}; this family has {wanted}")
        }
        Refusal::Interrupted(error) => error,
    }
}
