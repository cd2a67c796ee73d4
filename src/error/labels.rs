//! Labels in messages, for callers that count from 1 or that have names for their vertices.
//!
//! A message is stored with a mark before each number that counts from 0.

use std::fmt::{self, Display, Formatter, Write};

pub(crate) const ONE_BASED: &str = "the array looks 1-based, but labels start at 0";

// Unicode reserves these noncharacters for a program's internal use.
const LABEL: char = '\u{FDD0}';
const INDEX: char = '\u{FDD1}';

/// A vertex, a leaf or a member of a set, in a message.
#[derive(Clone, Copy)]
pub(crate) struct Label<T>(pub T);

/// Any other number that counts from 0, such as a row's, an entry's or the end of a range.
#[derive(Clone, Copy)]
pub(crate) struct Index<T>(pub T);

impl<T: Display> Display for Label<T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{LABEL}{}", self.0)
    }
}

impl<T: Display> Display for Index<T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{INDEX}{}", self.0)
    }
}

/// Writes a `marked` message, with each label's name if it has one, and other numbers from `base`.
pub(crate) fn write_marked<'a>(
    out: &mut dyn Write,
    mut marked: &str,
    base: usize,
    name_of: &dyn Fn(usize) -> Option<&'a str>,
) -> fmt::Result {
    /// A longer name is cut short.
    const MAX_NAME: usize = 60;
    // That hint is only for callers that count from 0.
    if base > 0
        && let Some((before, after)) = marked.split_once(ONE_BASED)
    {
        write_marked(out, before.trim_end_matches("; "), base, name_of)?;
        marked = after;
    }
    while let Some(start) = marked.find([LABEL, INDEX]) {
        out.write_str(&marked[..start])?;
        let (mark, rest) = marked[start..].split_at(LABEL.len_utf8());
        let sign = usize::from(rest.starts_with('-'));
        let digits = rest[sign..].bytes().take_while(u8::is_ascii_digit).count();
        let number = rest[..sign + digits].parse::<i128>().ok();
        let label = number.filter(|_| mark.starts_with(LABEL)).and_then(|n| n.try_into().ok());
        match (label.and_then(name_of), number) {
            (Some(name), _) => {
                let end = name.char_indices().nth(MAX_NAME).map_or(name.len(), |(end, _)| end);
                let dots = if end < name.len() { "..." } else { "" };
                write!(out, "\"{}{dots}\"", name[..end].escape_debug())?;
            }
            (None, Some(number)) => write!(out, "{}", number.saturating_add(base as i128))?,
            (None, None) => out.write_str(&rest[..sign + digits])?,
        }
        marked = &rest[sign + digits..];
    }
    out.write_str(marked)
}
