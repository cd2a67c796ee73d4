//! The phylogeny of some leaves of any rooted tree.

use super::choices::on_cycle;
use crate::error::{Index, Result, error, range_below, require, require_size};
use crate::work::memory;

/// The phylogeny whose leaf i is the vertex `leaves[i]` of another parent array.
///
/// That array may have any length and numbering, as tskit's has. Vertices with one child are
/// dropped, and so are those with none of `leaves` below them. The result keeps the root, and serves
/// as an unrooted phylogeny too.
///
/// ```
/// // Vertex 0 is the root, vertex 2 has one child, and vertex 6 is not asked for.
/// let parents = treerank::phylogeny::from_tree(&[-1, 0, 0, 2, 3, 3, 0], &[5, 1, 4])?;
/// assert_eq!(parents, [4, 3, 4, -1, 3]);
/// # Ok::<(), treerank::Error>(())
/// ```
///
/// # Errors
///
/// `InvalidArgument` if `leaves` is empty, or holds a repeat or a number that is no vertex.
/// `Malformed` if one of them lies below another, or they do not all lead to one root.
pub fn from_tree(parents: &[i32], leaves: &[i32]) -> Result<Vec<i32>> {
    let n = leaves.len();
    require!(n > 0, InvalidArgument, "there are no leaves, but a phylogeny has at least one");
    require_size(n)?;
    let mut roles = memory::filled(parents.len(), Role::Unreached)?;
    name_leaves(leaves, &mut roles)?;
    find_forks(parents, leaves, &mut roles)?;

    let mut phylogeny = memory::filled(2 * n - 1, -1)?;
    for (vertex, &role) in roles.iter().enumerate() {
        let (Role::Leaf(label) | Role::Fork(label)) = role else { continue };
        let mut above = parents[vertex];
        while above >= 0 {
            if let Role::Fork(fork) = roles[above as usize] {
                phylogeny[label as usize] = fork;
                break;
            }
            above = parents[above as usize];
        }
    }
    Ok(phylogeny)
}

#[derive(Clone, Copy)]
enum Role {
    Unreached,
    /// Reached from this leaf alone.
    Above(i32),
    /// Kept, with this label.
    Leaf(i32),
    Fork(i32),
}

fn name_leaves(leaves: &[i32], roles: &mut [Role]) -> Result<()> {
    let n = roles.len();
    for (&vertex, leaf) in leaves.iter().zip(0..) {
        let role = roles.get_mut(vertex as usize).ok_or_else(|| {
            error!(
                InvalidArgument,
                "leaf {} is vertex {}, out of the range {}",
                Index(leaf),
                Index(vertex),
                range_below(n)
            )
        })?;
        if let Role::Leaf(first) = std::mem::replace(role, Role::Leaf(leaf)) {
            return Err(error!(
                InvalidArgument,
                "leaves {} and {} are both vertex {}",
                Index(first),
                Index(leaf),
                Index(vertex)
            ));
        }
    }
    Ok(())
}

/// Climbs from each leaf until it meets an earlier climb.
fn find_forks(parents: &[i32], leaves: &[i32], roles: &mut [Role]) -> Result<()> {
    let (mut next_label, last) = (leaves.len() as i32, parents.len() - 1);
    for (&start, leaf) in leaves.iter().zip(0..) {
        let mut vertex = start as usize;
        loop {
            let Ok(parent) = usize::try_from(parents[vertex]) else {
                require!(
                    leaf == 0,
                    Malformed,
                    "vertices {} and {} lead to different roots",
                    Index(leaves[0]),
                    Index(start)
                );
                break;
            };
            require!(
                parent <= last,
                Malformed,
                "vertex {} has parent {}, out of the range {}",
                Index(vertex),
                Index(parent),
                range_below(last + 1)
            );
            match roles[parent] {
                Role::Unreached => (roles[parent], vertex) = (Role::Above(leaf), parent),
                Role::Above(other) | Role::Leaf(other) if other == leaf => {
                    return Err(on_cycle(parent));
                }
                Role::Leaf(other) => {
                    return Err(error!(
                        Malformed,
                        "leaf {}, which is vertex {}, has a child, vertex {}",
                        Index(other),
                        Index(parent),
                        Index(vertex)
                    ));
                }
                Role::Above(_) => {
                    roles[parent] = Role::Fork(next_label);
                    next_label += 1;
                    break;
                }
                Role::Fork(_) => break,
            }
        }
    }
    Ok(())
}
