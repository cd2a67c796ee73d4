//! Edge lists.

use super::{check, require_vertices};
use crate::error::{Error, Index, Label, Result, error, hint_if_one_based, range_below, require};
use crate::work::memory;

/// The edges of a tree, as each vertex but the root with its parent.
pub fn to_edges(parents: &[i32]) -> Result<Vec<[i32; 2]>> {
    check(parents)?;
    let mut edges = memory::with_capacity(parents.len() - 1)?;
    edges.extend(
        (0..)
            .zip(parents)
            .filter(|(_, parent)| **parent >= 0)
            .map(|(vertex, &parent)| [vertex, parent]),
    );
    Ok(edges)
}

/// The tree with these edges, in any order and direction. It has one more vertex than edges.
pub fn from_edges(edges: &[[i32; 2]]) -> Result<Vec<i32>> {
    let n = edges.len() + 1;
    require_vertices(n)?;
    if let Some(index) = edges.iter().position(|edge| edge.iter().any(|&end| end as usize >= n)) {
        let ([a, b], index, range) = (edges[index].map(Index), Index(index), range_below(n));
        let error = error!(Malformed, "edge {index} joins {a} and {b}, out of the range {range}");
        return Err(hint_if_one_based(error, edges.as_flattened(), n));
    }
    // With its neighbours XORed together, a leaf's entry is its one neighbour.
    let (mut scratch, mut parents) = (memory::filled(2 * n, 0u32)?, memory::filled(n, 0)?);
    let (degrees, leaves) = scratch.split_at_mut(n);
    for (index, &[a, b]) in edges.iter().enumerate() {
        require!(
            a != b,
            Malformed,
            "edge {} is a loop: it joins vertex {} to itself",
            Index(index),
            Label(a)
        );
        for (end, other) in [(a as usize, b), (b as usize, a)] {
            degrees[end] += 1;
            parents[end] ^= other;
        }
    }
    // Leaves are taken breadth first, so that no branch depends on the tree and cache misses overlap.
    // The root's degree is raised, so that it never becomes one.
    degrees[0] += 2;
    let (mut taken, mut end) = (0, 0);
    for (vertex, &degree) in (0..).zip(&*degrees) {
        leaves[end] = vertex;
        end += usize::from(degree == 1);
    }
    // A leaf that has lost its neighbour was in a part without the root.
    while taken < end && degrees[leaves[taken] as usize] == 1 {
        let (leaf, parent) = (leaves[taken] as i32, parents[leaves[taken] as usize] as usize);
        degrees[parent] -= 1;
        parents[parent] ^= leaf;
        leaves[end] = parent as u32;
        (taken, end) = (taken + 1, end + usize::from(degrees[parent] == 1));
    }
    if taken < edges.len() {
        return Err(first_cycle(edges, degrees));
    }
    parents[0] = -1;
    Ok(parents)
}

/// Names the first edge that closes a cycle. `leaders` is scratch for a union-find.
fn first_cycle(edges: &[[i32; 2]], leaders: &mut [u32]) -> Error {
    leaders.iter_mut().zip(0..).for_each(|(leader, vertex)| *leader = vertex);
    let closing = edges.iter().position(|edge| {
        let [a, b] = edge.map(|end| {
            let mut vertex = end as usize;
            while leaders[vertex] as usize != vertex {
                leaders[vertex] = leaders[leaders[vertex] as usize];
                vertex = leaders[vertex] as usize;
            }
            vertex
        });
        leaders[a] = b as u32;
        a == b
    });
    let index = closing.expect("edges that do not peel away hold a cycle");
    let ([a, b], index) = (edges[index].map(Label), Index(index));
    error!(
        Malformed,
        "edge {index}, between {a} and {b}, repeats an edge or closes a cycle, so the graph is not connected"
    )
}
