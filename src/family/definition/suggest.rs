//! Finds a name in the table, or lists the valid ones.

use super::{Row, TABLE};
use crate::error::{Result, error};

/// A longer word is cut short in a message, and is near no name.
const LONGEST: usize = 40;

pub(super) fn row_named(word: &str) -> Result<&'static Row> {
    let names = Vec::from_iter(TABLE.iter().map(|row| row.name));
    let index = position(&names, &with_two_ls(word)).ok_or_else(|| {
        let all = names.join(", ");
        match word {
            "" => error!(InvalidArgument, "the definition is empty; it starts with one of {all}"),
            _ => error!(
                InvalidArgument,
                "there is no family {}{} The families are {all}",
                quoted(word),
                guess(&names, word)
            ),
        }
    })?;
    Ok(&TABLE[index])
}

/// `unlabeled` is read as `unlabelled`.
fn with_two_ls(word: &str) -> String {
    const AMERICAN: &str = "unlabeled";
    let word = String::from_iter(word.chars().take(LONGEST));
    match word.split_at_checked(AMERICAN.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(AMERICAN) => format!("unlabelled{rest}"),
        _ => word,
    }
}

/// The index of a key of `row`.
pub(super) fn key_named(row: &Row, word: &str) -> Result<usize> {
    let names = Vec::from_iter(row.keys.iter().map(|key| key.name));
    position(&names, word).ok_or_else(|| {
        let (family, all) = (row.name, names.join(", "));
        let has_it = |other: &&Row| other.keys.iter().any(|key| is_spelling(key.name, word));
        let elsewhere =
            TABLE.iter().find(has_it).map(|other| format!(", while `{}` has that one", other.name));
        let (word, guess, elsewhere) =
            (quoted(word), guess(&names, word), elsewhere.unwrap_or_default());
        error!(InvalidArgument, "`{family}` has no key {word}{guess} Its keys are {all}{elsewhere}")
    })
}

/// `word` in backticks, short and printable whatever it holds.
pub(super) fn quoted(word: &str) -> String {
    let shown = String::from_iter(word.chars().take(LONGEST).flat_map(char::escape_debug));
    format!("`{shown}{}`", if word.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

fn standard(word: &str) -> impl Iterator<Item = u8> {
    word.bytes().map(|byte| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() })
}

fn is_spelling(name: &str, word: &str) -> bool {
    name.bytes().eq(standard(word))
}

fn position(names: &[&str], word: &str) -> Option<usize> {
    names.iter().position(|name| is_spelling(name, word))
}

/// Ends a sentence, with a question if some name is near `word`.
fn guess(names: &[&str], word: &str) -> String {
    /// A shared stem this long, such as `leaf` or `max_`, says more than a few edits do.
    const STEM: usize = 4;
    let word = Vec::from_iter(standard(word).take(LONGEST));
    let nearness = |name: &str| {
        let has_stem = name.bytes().zip(&word).take_while(|(a, b)| a == *b).count() >= STEM;
        let edits = edit_distance(name.as_bytes(), &word);
        (has_stem || 2 * edits < name.len()).then_some((!has_stem, edits))
    };
    match names.iter().filter_map(|&name| Some((nearness(name)?, name))).min() {
        Some((_, name)) => format!("; did you mean `{name}`?"),
        None => ".".into(),
    }
}

/// Levenshtein's.
fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    let mut row = Vec::from_iter(0..=b.len());
    for letter in a {
        let mut diagonal = row[0];
        row[0] += 1;
        for (index, other) in b.iter().enumerate() {
            let best = (diagonal + usize::from(letter != other))
                .min(row[index] + 1)
                .min(row[index + 1] + 1);
            diagonal = std::mem::replace(&mut row[index + 1], best);
        }
    }
    row[b.len()]
}
