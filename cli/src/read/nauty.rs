//! Reads graph6 and sparse6, as B. D. McKay's `formats.txt` in nauty defines them.
//!
//! Each character from `?` to `~` holds six bits. A line gives n, and then the upper triangle of the
//! adjacency matrix by columns (graph6), or after a `:` a list of edges (sparse6).

use super::text::{Text, is_comment};
use crate::failure::{Result, amount, quoted, refused, require};
use crate::limits::{MAX_ENTRIES, push, require_entries};

/// The character for six zero bits.
pub(crate) const ZERO: u8 = b'?';

/// The bits that sparse6 gives to a vertex.
pub(crate) fn vertex_bits(n: usize) -> u32 {
    usize::BITS - n.saturating_sub(1).leading_zeros()
}

/// The characters of graph6's matrix.
pub(crate) fn matrix_length(n: u64) -> u64 {
    (n.saturating_mul(n.saturating_sub(1)) / 2).div_ceil(6)
}

pub(super) fn is_coded(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| (ZERO..=b'~').contains(&byte))
}

/// Whether a line is graph6 of the right length.
pub(super) fn is_graph6(line: &str) -> bool {
    is_coded(line)
        && split_size(line.as_bytes()).is_ok_and(|(n, rest)| rest.len() as u64 == matrix_length(n))
}

fn split_size(code: &[u8]) -> Result<(u64, &[u8])> {
    let (marks, digits) = match code {
        [b'~', b'~', ..] => (2, 6),
        [b'~', ..] => (1, 3),
        _ => (0, 1),
    };
    let (size, rest) = code[marks..]
        .split_at_checked(digits)
        .ok_or_else(|| refused!("the line ends within the number of vertices"))?;
    Ok((size.iter().fold(0, |n, byte| n << 6 | u64::from(byte - ZERO)), rest))
}

/// Reads the next graph into `edges`, and returns its line and its number of vertices.
pub(super) fn next(text: &mut Text, edges: &mut Vec<[i32; 2]>) -> Result<Option<(usize, usize)>> {
    loop {
        let number = text.line();
        let Some(line) = text.peek_line()? else { return Ok(None) };
        let mut line = line.trim();
        if line.starts_with('>') {
            line = line.trim_start_matches(">>graph6<<").trim_start_matches(">>sparse6<<");
        }
        let n = if line.is_empty() || is_comment(line) {
            None
        } else {
            Some(decode(line, edges).map_err(|failure| failure.on_line(number))?)
        };
        text.skip_line()?;
        if let Some(n) = n {
            return Ok(Some((number, n)));
        }
    }
}

fn decode(line: &str, edges: &mut Vec<[i32; 2]>) -> Result<usize> {
    require!(
        !line.starts_with(';'),
        "incremental sparse6 is not read; nauty's copyg -s writes plain sparse6"
    );
    require!(
        !line.starts_with('&') && !line.starts_with(">>digraph6<<"),
        "digraph6 is not read; nauty's underlyingg writes the undirected graph"
    );
    let sparse = line.strip_prefix(':');
    let code = sparse.unwrap_or(line);
    if let Some(stray) = code.chars().find(|character| !('?'..='~').contains(character)) {
        return Err(refused!(
            "{} is no character of graph6 or sparse6",
            quoted(&stray.to_string())
        ));
    }
    let (n, rest) = split_size(code.as_bytes())?;
    require!(n <= MAX_ENTRIES as u64, "the line claims {n} vertices; the limit is {MAX_ENTRIES}");
    edges.clear();
    match sparse {
        Some(_) => decode_list(n as usize, rest, edges)?,
        None => decode_matrix(n, rest, edges)?,
    }
    Ok(n as usize)
}

#[inline(always)]
fn add(edges: &mut Vec<[i32; 2]>, low: u64, high: u64) -> Result<()> {
    require_entries(edges.len() + 1, "edges")?;
    push(edges, [low as i32, high as i32])
}

fn decode_matrix(n: u64, code: &[u8], edges: &mut Vec<[i32; 2]>) -> Result<()> {
    require!(
        code.len() as u64 == matrix_length(n),
        "graph6 of {} has {} characters after the size, but this line has {}",
        amount(n as usize, "vertex", "vertices"),
        matrix_length(n),
        code.len()
    );
    // The column, and the place of its first bit.
    let (mut column, mut start) = (1, 0);
    for (byte, first) in code.iter().zip((0u64..).step_by(6)).filter(|(byte, _)| **byte != ZERO) {
        for place in (0..6).filter(|bit| (byte - ZERO) << bit & 32 != 0).map(|bit| first + bit) {
            while place >= start + column {
                (column, start) = (column + 1, start + column);
            }
            require!(column < n, "the bits that pad the line are not zero");
            add(edges, place - start, column)?;
        }
    }
    Ok(())
}

/// Each item is a bit that moves on to the next vertex, and a vertex: an earlier one to join it to,
/// or a later one to jump to.
fn decode_list(n: usize, code: &[u8], edges: &mut Vec<[i32; 2]>) -> Result<()> {
    let width = vertex_bits(n);
    let (mut bits, mut held, mut current) = (0u64, 0, 0);
    for byte in code {
        require!(current < n as u64, "the line goes on past its last vertex");
        (bits, held) = (bits << 6 | u64::from(byte - ZERO), held + 6);
        while held > width {
            held -= width + 1;
            current += bits >> (held + width) & 1;
            let other = bits >> held & ((1 << width) - 1);
            if other > current {
                current = other;
            } else if current < n as u64 {
                add(edges, other, current)?;
            }
        }
    }
    Ok(())
}
