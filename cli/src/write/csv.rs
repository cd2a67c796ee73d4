//! Writes edges as CSV with a header, which a spreadsheet can open and which reads back the same.
//!
//! Quotes do not keep a spreadsheet from running `=1+1`, but a `'` before it does. The header then
//! says that names are escaped, so that the reader drops that `'` here and in no other file.

use super::edges::{edges_of, lone_roots, needs_quotes};
use super::numbers::{WIDEST, push_number};
use crate::failure::{Result, require};
use crate::labels::{Labels, plain_number};
use crate::limits::extend;
use crate::read::{ESCAPED_HEADERS, is_header_word, is_root_mark, number};

/// Whether a spreadsheet would take a cell for a formula.
pub(super) fn is_formula(name: &str) -> bool {
    let name = name.trim_start();
    name.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !(name.starts_with('-') && name[1..].parse::<f64>().is_ok_and(f64::is_finite))
}

fn is_escaped(name: &str) -> bool {
    is_formula(name) || name.starts_with(['\'', '\t', '\r']) || name.ends_with("(escaped)")
}

/// Whether any name needs an escape, or could be read as more than a name under a plain header.
pub(super) fn needs_escapes(labels: &Labels) -> bool {
    let Labels::Named(names) = labels else { return false };
    names.iter().any(|name| {
        let is_odd_number = number(name).is_some() && plain_number(name).is_none();
        is_escaped(name)
            || is_odd_number
            || name.contains(char::is_control)
            || is_root_mark(name)
            || is_header_word(name)
            || name.starts_with(['(', '[', '{'])
    })
}

/// A parent and a child on each line, and then each root that has no child. `header` is whether the
/// object is rooted, if it is the first.
pub(super) fn write(
    parents: &[i32],
    labels: &Labels,
    header: Option<bool>,
    has_escapes: bool,
    text: &mut Vec<u8>,
) -> Result<()> {
    if let Some(is_rooted) = header {
        let headers = if has_escapes { ESCAPED_HEADERS } else { ["source,target", "parent,child"] };
        extend(text, format!("{}\n", headers[usize::from(is_rooted)]).as_bytes())?;
    }
    for (parent, child) in edges_of(parents) {
        push_name(parent, labels, b',', text)?;
        push_name(child, labels, b'\n', text)?;
    }
    for root in lone_roots(parents)? {
        extend(text, b",")?;
        push_name(root, labels, b'\n', text)?;
    }
    Ok(())
}

fn push_name(label: usize, labels: &Labels, end: u8, text: &mut Vec<u8>) -> Result<()> {
    match labels {
        Labels::From(first) => {
            text.try_reserve(WIDEST)?;
            push_number(label + first, text);
        }
        Labels::Named(names) => {
            let name = names.get(label).unwrap_or_default();
            require!(!name.is_empty(), "the format csv cannot hold an empty name; use newick");
            let escape = if is_escaped(name) { "'" } else { "" };
            if needs_quotes(name) || name.contains(' ') || !escape.is_empty() {
                extend(text, format!("\"{escape}{}\"", name.replace('"', "\"\"")).as_bytes())?;
            } else {
                extend(text, name.as_bytes())?;
            }
        }
    }
    extend(text, &[end])
}
