//! The file of `--names`, and names that look alike.

use std::collections::HashMap;

use treerank::newick::Names;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::text::Text;
use crate::failure::{Result, quoted, require};
use crate::labels::Labels;
use crate::limits::{MAX_TEXT_BYTES, require_entries, require_name, too_long};
use crate::warnings::{Cause, Warnings};

/// Reads one name from each line that is not blank.
pub(crate) fn names(text: &mut Text) -> Result<Names> {
    let (mut names, mut bytes) = (Names::default(), 0);
    loop {
        let number = text.line();
        let Some(line) = text.peek_line()? else { break };
        let name = line.trim_matches([' ', '\t']);
        bytes += name.len();
        let mut add = || {
            require_name(name)?;
            require_entries(names.len() + 1, "names")?;
            if bytes > MAX_TEXT_BYTES {
                return Err(too_long("the list of names"));
            }
            let known = names.len();
            require!(names.insert(name)? == known, "the name {} is repeated", quoted(name));
            Ok(())
        };
        if !name.is_empty() {
            add().map_err(|failure| failure.on_line(number))?;
        }
        text.skip_line()?;
    }
    require!(!names.is_empty(), "the file has no names");
    // R and spreadsheets may put every cell in quotes.
    let unquoted = |name: &str| {
        let inner = name.strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.is_empty())?;
        (!inner.replace("\"\"", "").contains('"')).then(|| inner.replace("\"\"", "\""))
    };
    if names.len() > 1 && names.iter().all(|name| unquoted(name).is_some()) {
        names = Names::new(names.iter().filter_map(unquoted))?;
    }
    Ok(names)
}

/// Warns of two names that differ only in their Unicode normal form.
pub(super) fn report_similar(labels: &Labels, warnings: &Warnings) -> Result<()> {
    let Labels::Named(names) = labels else { return Ok(()) };
    let mut composed = HashMap::new();
    for name in names.iter().filter(|name| !name.is_ascii() && !is_nfc(name)) {
        let normal: String = name.nfc().collect();
        let twin = names.find(&normal).and_then(|label| names.get(label));
        composed.try_reserve(1)?;
        if let Some(twin) = twin.or(composed.insert(normal, name)) {
            let [a, b] = [twin, name].map(|name| quoted(&name.escape_default().to_string()));
            let message = format_args!(
                "{} is spelled in two Unicode normal forms, {a} and {b}, which were read as two names",
                quoted(twin)
            );
            return warnings.warn(Cause::SimilarNames, message);
        }
    }
    Ok(())
}
