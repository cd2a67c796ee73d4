//! The set of words that each condition on leaves or degrees picks.

use super::Coded;
use super::wording::{leaves, noun, vertices};
use crate::error::{ErrorKind, Index, Result, amount_of, error};
use crate::kinds::Members;
use crate::kinds::coded::words::Words;
use crate::kinds::coded::words::all::AllWords;
use crate::kinds::coded::words::bounded::Bounded;
use crate::kinds::coded::words::multiplicities::ByMultiplicities;
use crate::kinds::coded::words::unused::ByUnused;
use crate::shape::sets::{are_distinct, explain_labels};
use crate::shape::tree::{self, Coding};
use crate::work::{Work, memory};

/// The *valence* of a vertex is its degree in an unrooted tree, and its children in a forest.
#[derive(Clone, Copy)]
pub(crate) enum Condition<'a> {
    None,
    LeafCount(usize),
    Leaves(&'a [i32]),
    /// One for each vertex, as values and how often each is repeated.
    Valences(&'a [(i32, u32)]),
    ValenceMultiset(&'a [(i32, u32)]),
    MaxValence(usize),
}

/// The words, or why there are none.
type Found = Result<Box<dyn Words>, String>;

/// The number of roots in `coding` may be one that no forest has.
pub(crate) fn members(coding: Coding, condition: Condition<'_>) -> Result<Members> {
    require_well_formed(coding, condition)?;
    let found = match coding {
        Coding::Forest { n, roots } if !(1..=n).contains(&roots) => {
            Err(format!("no forest on {} has {}", vertices(n), amount_of(roots, "root", "roots")))
        }
        _ => words(coding, condition)?,
    };
    Ok(match found {
        Ok(words) => Members::Some(Box::new(Coded::new(coding, words))),
        Err(reason) if is_unrooted(coding) => Members::None { reason, check_form: tree::check },
        Err(reason) => Members::None { reason, check_form: tree::check_forest },
    })
}

fn is_unrooted(coding: Coding) -> bool {
    matches!(coding, Coding::Unrooted { .. })
}

fn valences_name(coding: Coding) -> &'static str {
    if is_unrooted(coding) { "degrees" } else { "numbers of children" }
}

/// Such as "tree on 4 vertices".
fn subject(coding: Coding) -> String {
    match coding {
        Coding::Forest { n, roots: 1 } => format!("rooted tree on {}", vertices(n)),
        Coding::Forest { n, roots } => format!("forest of {roots} trees on {}", vertices(n)),
        _ => format!("{} on {}", noun(coding), vertices(coding.n())),
    }
}

fn require_well_formed(coding: Coding, condition: Condition<'_>) -> Result<()> {
    match condition {
        Condition::Leaves(leaves) => unmarked(leaves, coding.n()).map(drop),
        Condition::Valences(valences) | Condition::ValenceMultiset(valences) => {
            let Some((place, valence)) = first_below(0, valences) else {
                return Ok(());
            };
            let name = valences_name(coding);
            Err(error!(InvalidArgument, "entry {place} of the {name} is negative: {valence}"))
        }
        _ => Ok(()),
    }
}

/// The first entry that is below `min`, with its place.
fn first_below(min: i32, runs: &[(i32, u32)]) -> Option<(Index<u32>, i32)> {
    let run = runs.iter().position(|&(value, _)| value < min)?;
    Some((Index(runs[..run].iter().map(|&(_, length)| length).sum()), runs[run].0))
}

/// The vertices that are not among `leaves`.
fn unmarked(leaves: &[i32], n: usize) -> Result<impl Iterator<Item = u32>> {
    let mut is_leaf = memory::filled(n.div_ceil(32), 0)?;
    if !are_distinct(leaves, n, &mut is_leaf, Work::ALONE)? {
        return Err(explain_labels(ErrorKind::InvalidArgument, "leaves", leaves, n));
    }
    Ok((0..n as u32).filter(move |&vertex| is_leaf[vertex as usize / 32] >> (vertex % 32) & 1 == 0))
}

fn words(coding: Coding, condition: Condition<'_>) -> Result<Found> {
    let (n, letters, length) = (coding.n(), coding.letters(), coding.length());
    // The unrooted tree on one vertex has degree 0 and no leaf, which its word does not show.
    let is_lone = is_unrooted(coding) && n == 1;
    let by_leaves = |count: usize, inner: Option<Vec<u32>>| -> Found {
        let words = n
            .checked_sub(count)
            .filter(|_| !is_lone)
            .and_then(|used| ByUnused::new(letters, length, used, inner));
        Ok(Box::new(words.ok_or_else(|| format!("no {} has {}", subject(coding), leaves(count)))?))
    };
    Ok(match condition {
        Condition::None => Ok(Box::new(AllWords { letters, length })),
        Condition::LeafCount(0)
        | Condition::Leaves([])
        | Condition::Valences([(0, 1)])
        | Condition::ValenceMultiset([(0, 1)])
        | Condition::MaxValence(_)
            if is_lone =>
        {
            return words(coding, Condition::None);
        }
        Condition::LeafCount(count) => by_leaves(count, None),
        Condition::Leaves(leaves) => {
            let mut inner = memory::with_capacity(n - leaves.len())?;
            inner.extend(unmarked(leaves, n)?);
            by_leaves(leaves.len(), Some(inner))
        }
        Condition::Valences(valences) => sizes(coding, valences)?
            .map(|sizes| Box::new(ByMultiplicities::given(sizes, length)) as _),
        Condition::ValenceMultiset(valences) => match sizes(coding, valences)? {
            Ok(sizes) => Ok(Box::new(ByMultiplicities::in_any_order(sizes, length)?)),
            Err(reason) => Err(reason),
        },
        Condition::MaxValence(most) => {
            let times = most.checked_sub(usize::from(is_unrooted(coding)));
            let words = times.and_then(|times| Bounded::new(letters, length, times));
            words.map(|words| Box::new(words) as _).ok_or_else(|| {
                format!(
                    "every {} has {} above {most}",
                    subject(coding),
                    if is_unrooted(coding) { "a degree" } else { "a number of children" }
                )
            })
        }
    })
}

/// How often each vertex occurs in the word, as runs, or why no word has these valences.
fn sizes(coding: Coding, valences: &[(i32, u32)]) -> Result<Result<Vec<(u32, u32)>, String>> {
    let (n, less) = (coding.n() as u64, u32::from(is_unrooted(coding)));
    let needed = if is_unrooted(coding) { 2 * (n - 1) } else { coding.length() as u64 };
    let (name, sum) = (
        valences_name(coding),
        valences.iter().map(|&(valence, times)| valence as u64 * u64::from(times)).sum::<u64>(),
    );
    if sum != needed {
        return Ok(Err(format!(
            "the {name} sum to {sum}, but those of a {} sum to {needed}",
            subject(coding)
        )));
    }
    if let Some((place, _)) = first_below(less as i32, valences) {
        return Ok(Err(format!(
            "entry {place} of the degrees is 0, but a tree has no isolated vertex"
        )));
    }
    memory::collected(valences.iter().map(|&(valence, times)| (valence as u32 - less, times)))
        .map(Ok)
}
