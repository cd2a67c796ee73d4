//! Finds what separates a table's cells.

use std::cmp::Reverse;

use super::cells::{BLANKS, BRACKETS, Cells, Record};
use crate::failure::Result;
use crate::read::expected::Expected;
use crate::read::numbers::number;
use crate::read::text::{Text, filled_lines};

/// The delimiters that a file may have, the likeliest first. There is at least one.
pub(in crate::read) fn candidates(text: &mut Text, expected: &Expected) -> Result<Vec<u8>> {
    Ok(match expected.delimiter {
        Some(delimiter) => vec![delimiter],
        None if has_bracketed_rows(text) => vec![BRACKETS],
        None => by_votes(text.head()?),
    })
}

/// Whether the first rows are tuples or lists, as Python, NumPy and JSON print edges.
pub(in crate::read) fn has_bracketed_rows(text: &mut Text) -> bool {
    let start = text.rest().trim_start();
    // A first row that is this long is an array.
    start.starts_with(['(', '[', '{'])
        && start.bytes().take(1 << 16).any(|byte| b")]}".contains(&byte))
        && text.looking_ahead(|text| {
            let (mut cells, mut record) = (Cells::new(BRACKETS, None), Record::default());
            (0..4).all(|row| match cells.next(text, &mut record) {
                Ok(true) => record.len() >= 2,
                Ok(false) => row > 0,
                Err(_) => false,
            })
        })
}

fn by_votes(head: &str) -> Vec<u8> {
    // Only the text outside quotes counts.
    let unquoted = |line: &str| -> String {
        if line.matches('"').count().is_multiple_of(2) {
            line.split('"').step_by(2).collect::<Vec<_>>().join("_")
        } else {
            line.into()
        }
    };
    let raw = head.split(['\n', '\r']).filter(|line| filled_lines(line).next().is_some());
    let all: Vec<_> = raw.take(32).map(|line| unquoted(line.trim_matches(' '))).collect();
    let lines: Vec<_> = all.iter().filter(|line| line.contains([' ', '\t', ',', ';'])).collect();
    // These occur in names too, so every line must agree, and one must have no usual delimiter.
    let is_regular = |mark: &u8| {
        let marks = |line: &String| line.matches(char::from(*mark)).count();
        lines.len() < all.len()
            && all.iter().any(|line| *line != all[0])
            && all.iter().all(|line| marks(line) == marks(&all[0]).max(1))
    };
    if let Some(mark) = b"|:".iter().copied().find(is_regular) {
        return vec![mark];
    }
    let votes = |delimiter: u8| {
        lines.iter().filter(|line| has_delimiter(line, char::from(delimiter))).count()
    };
    let mut found: Vec<_> = b"\t;,".iter().copied().filter(|&mark| votes(mark) > 0).collect();
    found.sort_by_key(|&mark| Reverse(votes(mark)));
    // A title may have spaces where the table has none, but then the last line is the table's.
    let is_usual = |&mark: &u8| {
        2 * votes(mark) >= lines.len()
            || lines.last().is_some_and(|line| has_delimiter(line, char::from(mark)))
                && votes(mark) + 3 >= lines.len()
    };
    let usual = found.iter().take_while(|mark| is_usual(mark)).count();
    // Where names between tabs hold spaces, splitting at those too could hide a fault.
    let has_spaced_name = |line: &&String| {
        line.contains('\t') && line.split('\t').take(2).any(|cell| cell.trim().contains(' '))
    };
    if usual == 0 || found[0] != b'\t' || !lines.iter().any(has_spaced_name) {
        found.insert(usual, BLANKS);
    }
    found
}

/// Whether `delimiter` separates the names, and is not just in a note after two with spaces between.
fn has_delimiter(line: &str, delimiter: char) -> bool {
    let Some((first, _)) = line.split_once(delimiter) else { return false };
    let words: Vec<_> = first.split(' ').filter(|word| !word.is_empty()).take(3).collect();
    match words[..] {
        [_, _, third] if third.starts_with(['{', '#']) => false,
        [a, b, ..] if number(a).is_some() && number(b).is_some() => false,
        _ => true,
    }
}
