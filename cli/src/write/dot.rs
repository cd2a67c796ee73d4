//! Writes Graphviz's DOT. A node's ID is its label as a number, since an ID cannot hold every name.

use treerank::{Labelling, Shape};

use crate::failure::Result;
use crate::labels::Labels;
use crate::limits::{extend, filled};

pub(super) fn write(
    parents: &[i32],
    shape: Shape,
    labels: &Labels,
    text: &mut Vec<u8>,
) -> Result<()> {
    let (kind, arrow) = if shape.is_rooted() { ("digraph", "->") } else { ("graph", "--") };
    let first = if let Labels::From(first) = labels { *first } else { 0 };
    let mut line = |line: String| extend(text, line.as_bytes());
    line(format!("{kind} {{\n"))?;
    if shape.labelling() == Labelling::Ordered {
        // Graphviz then draws each vertex's edges in the order in which they are given.
        line("  ordering=out;\n".into())?;
    }
    let n = shape.label_count(parents.len());
    for vertex in 0..n {
        match labels {
            Labels::From(_) => line(format!("  {};\n", vertex + first))?,
            Labels::Named(_) => {
                line(format!("  {vertex} [label={}];\n", string(&labels.name(vertex))))?
            }
        }
    }
    let edges = parents
        .iter()
        .enumerate()
        .filter_map(|(child, &parent)| Some((usize::try_from(parent).ok()?, child)));
    let mut is_used = filled(parents.len() - n, false)?;
    edges
        .clone()
        .filter_map(|(parent, _)| parent.checked_sub(n))
        .for_each(|inner| is_used[inner] = true);
    for inner in (n..parents.len()).filter(|inner| is_used[inner - n]) {
        line(format!("  {} [label=\"\", shape=point];\n", inner + first))?;
    }
    for (parent, child) in edges {
        line(format!("  {} {arrow} {};\n", parent + first, child + first))?;
    }
    line("}\n".into())
}

/// A quoted string that Graphviz draws as `name`.
fn string(name: &str) -> String {
    // Graphviz's scanner takes 16 KiB at most in one piece.
    const PIECE: usize = 2000;
    let mut text = String::from('"');
    for (index, character) in name.chars().enumerate() {
        if index > 0 && index.is_multiple_of(PIECE) {
            text.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            '&' => text.push_str("&amp;"),
            '\n' => text.push_str("\\n"),
            '\t' => text.push(character),
            // No picture can hold these, so each is drawn as Unicode's symbol for it.
            '\0'..' ' => text.extend(char::from_u32(0x2400 + u32::from(character))),
            _ => text.push(character),
        }
    }
    text + "\""
}
