//! The lines at the top of a file that say how to read it.

use super::expected::{Dialect, Expected};
use super::newick::is_nexus;
use super::text::{Text, is_comment, rank_header};
use crate::failure::{Result, require};

/// The first line of an edge list whose other lines could be read in another way.
pub(crate) const PLAIN_EDGES: &str = "# edges, tab-separated, with no header";

/// The headers of CSV in which a `'` at the start of a name is an escape, for unrooted and rooted
/// objects.
pub(crate) const ESCAPED_HEADERS: [&str; 2] =
    ["source (escaped),target (escaped)", "parent (escaped),child (escaped)"];

/// Passes the comments at the top, and adds what they say to what the caller has said.
pub(super) fn read(
    text: &mut Text,
    expected: &mut Expected,
    keeps_blank_lines: bool,
) -> Result<()> {
    loop {
        // Only the start of a line is looked at, since a long one may be read as a stream.
        let (number, head) = (text.line(), text.start_of_line()?);
        let line = head.trim().trim_end_matches([',', ';']);
        let banner =
            line.strip_prefix('%').map(|rest| rest.trim_start_matches('%').to_ascii_lowercase());
        require!(
            rank_header(line.trim_start_matches('"')).is_none(),
            "line {number}: this is a rank file; treerank unrank reads it"
        );
        if line == PLAIN_EDGES {
            expected.settle(Dialect::PlainEdges, b'\t', false);
            return text.skip_line();
        } else if ESCAPED_HEADERS.contains(&&*line.replace('"', "")) {
            expected.settle(Dialect::EscapedCsv, b',', true);
            return Ok(());
        } else if let Some(banner) = banner.filter(|banner| banner.starts_with("matrixmarket ")) {
            let dense = Dialect::DenseMatrix {
                is_triangle: !banner.contains("general"),
                has_diagonal: !banner.contains("skew"),
            };
            let dialect = if banner.contains(" array") { dense } else { Dialect::MatrixMarket };
            expected.settle(dialect, b' ', true);
            text.skip_line()?;
        } else if let Some(&[delimiter]) = head.strip_prefix("sep=").map(str::as_bytes) {
            // Excel's own way to name the delimiter.
            expected.delimiter.get_or_insert(delimiter);
            text.skip_line()?;
        } else if is_comment(line) && !is_nexus(line) && expected.comments != Some(false) {
            expected.last_comment.replace_range(.., line.trim_start_matches(['#', '%']));
            text.skip_comment()?;
        } else if !keeps_blank_lines
            && head.trim().is_empty()
            && text.peek_line()?.is_some_and(|line| line.trim().is_empty())
        {
            text.skip_line()?;
        } else {
            return Ok(());
        }
    }
}
