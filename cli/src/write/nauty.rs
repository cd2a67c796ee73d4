//! Writes graph6 and sparse6, byte for byte as nauty does.

use crate::failure::{Result, require};
use crate::limits::MAX_TEXT_BYTES;
use crate::read::{ZERO, matrix_length, vertex_bits};

/// The edges of a tree, each as its higher end and its lower.
fn edges(parents: &[i32]) -> impl Iterator<Item = (u64, u64)> {
    let with_parents = parents.iter().zip(0..).filter(|(parent, _)| **parent >= 0);
    with_parents.map(|(&parent, child)| ((parent as u64).max(child), (parent as u64).min(child)))
}

fn push_size(n: usize, text: &mut Vec<u8>) {
    let (marks, digits): (&[u8], _) = match n {
        0..63 => (b"", 1),
        63..258_048 => (b"~", 3),
        _ => (b"~~", 6),
    };
    text.extend_from_slice(marks);
    text.extend((0..digits).rev().map(|place| ZERO + (n as u64 >> (6 * place) & 63) as u8));
}

pub(super) fn require_matrix(n: usize) -> Result<()> {
    let length = matrix_length(n as u64);
    require!(
        length < MAX_TEXT_BYTES as u64 - 16,
        "graph6 of {n} vertices takes a line of {} MiB, and the limit is {} MiB; use sparse6",
        length.div_ceil(1 << 20),
        MAX_TEXT_BYTES >> 20
    );
    Ok(())
}

pub(super) fn graph6(parents: &[i32], text: &mut Vec<u8>) -> Result<()> {
    require_matrix(parents.len())?;
    let length = matrix_length(parents.len() as u64) as usize;
    text.try_reserve(length + 9)?;
    push_size(parents.len(), text);
    let start = text.len();
    text.resize(start + length, ZERO);
    for (high, low) in edges(parents) {
        let place = high * (high - 1) / 2 + low;
        text[start + (place / 6) as usize] += 32 >> (place % 6);
    }
    text.push(b'\n');
    Ok(())
}

/// `sorted` is scratch.
pub(super) fn sparse6(parents: &[i32], sorted: &mut Vec<u64>, text: &mut Vec<u8>) -> Result<()> {
    let n = parents.len();
    text.try_reserve(n * (vertex_bits(n) as usize + 1) / 3 + 12)?;
    text.push(b':');
    push_size(n, text);
    let is_below = |(vertex, &parent): (u32, &i32)| (parent as u32) < vertex;
    // Where each parent is below its child, as in preorder, the edges are in order already.
    if n <= 32 && n > 16 && (1..).zip(&parents[1..]).map(is_below).fold(true, |all, is| all & is) {
        // Each edge is then one character: a bit that moves on to the child, and five for the parent.
        text.extend(parents[1..].iter().map(|&parent| ZERO + 32 + parent as u8));
        text.push(b'\n');
    } else if n > 0 && (1..).zip(&parents[1..]).all(is_below) {
        push_edges(
            n,
            parents[1..].iter().zip(1u64..).map(|(&parent, child)| child << 32 | parent as u64),
            text,
        );
    } else {
        sorted.clear();
        sorted.try_reserve(n)?;
        sorted.extend(edges(parents).map(|(high, low)| high << 32 | low));
        sorted.sort_unstable();
        push_edges(n, sorted.iter().copied(), text);
    }
    Ok(())
}

/// Ends a line of sparse6. The edges increase, and each has its higher end in its upper half.
fn push_edges(n: usize, edges: impl Iterator<Item = u64>, text: &mut Vec<u8>) {
    let width = vertex_bits(n);
    let (mut bits, mut held, mut current) = (0u64, 0, 0);
    for edge in edges {
        let (high, low) = (edge >> 32, edge & u64::from(u32::MAX));
        // The same vertex or the next takes one item. A later one takes a jump first.
        let (items, length) = match high - current {
            step @ 0..=1 => (step << width | low, width + 1),
            _ => ((1 << width | high) << (width + 1) | low, 2 * (width + 1)),
        };
        (bits, held, current) = (bits << length | items, held + length, high);
        while held >= 6 {
            held -= 6;
            text.push(ZERO + (bits >> held & 63) as u8);
        }
    }
    // The padding is ones. nauty's other padding is for a last vertex with no edge, which no tree has.
    if held > 0 {
        text.push(ZERO + (!(!bits << (6 - held)) & 63) as u8);
    }
    text.push(b'\n');
}
