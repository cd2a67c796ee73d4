//! Ways to write a labelled tree down, and conversions among them in linear time.
//!
//! A tree on n vertices is a parent array with exactly one negative entry, at any vertex. Trees are
//! written rooted at 0, with `parents[0] == -1`. A rooted forest has a negative entry at each root.
//!
//! ```
//! use treerank::tree;
//!
//! let parents = tree::theta(9, &[1, 1, 6, 0, 0, 3, 6])?;
//! assert_eq!(parents, [-1, 0, 1, 6, 0, 0, 1, 6, 3]);
//! assert_eq!(tree::degrees(&parents)?, [3, 3, 1, 2, 1, 1, 3, 1, 1]);
//! assert_eq!(tree::from_prufer(9, &tree::to_prufer(&parents)?)?, parents);
//! assert_eq!(tree::from_edges(&tree::to_edges(&parents)?)?, parents);
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! Every function fails with `Malformed` if its input is not a tree or a code, `InvalidArgument` for
//! no vertices or a wrong length, `TooLarge` past [`MAX_SIZE`](crate::MAX_SIZE), and `OutOfMemory`.

mod byte_coding;
mod coding;
mod diagnosis;
mod edges;
mod listing;
mod map;
mod paths;
mod prufer;
mod small;
mod theta;

pub(crate) use byte_coding::ByteCoding;
pub(crate) use coding::Coding;
pub use edges::{from_edges, to_edges};
pub(crate) use listing::{Edit, Lister, Listing};
pub(crate) use map::Map;
use paths::from_paths;
pub use prufer::{from_prufer, to_prufer};
pub use theta::{theta, theta_inverse};

use crate::error::{Result, error, hint_if_one_based, require, require_size};
use crate::vector::vectorized;
use crate::work::{Work, memory, rates};

/// The number of neighbours of each vertex.
pub fn degrees(parents: &[i32]) -> Result<Vec<i32>> {
    check(parents)?;
    count_children(
        parents,
        memory::collected(parents.iter().map(|&parent| i32::from(parent >= 0)))?,
    )
}

/// The number of children of each vertex of a rooted forest.
pub fn children(parents: &[i32]) -> Result<Vec<i32>> {
    check_forest(parents)?;
    count_children(parents, memory::filled(parents.len(), 0)?)
}

fn count_children(parents: &[i32], mut counts: Vec<i32>) -> Result<Vec<i32>> {
    parents.iter().filter(|&&parent| parent >= 0).for_each(|&parent| counts[parent as usize] += 1);
    Ok(counts)
}

/// Writes the same tree with `root` as its root. A `root` that is no vertex is `InvalidArgument`.
pub fn reroot(parents: &mut [i32], root: i32) -> Result<()> {
    check(parents)?;
    let last = parents.len() as i32 - 1;
    require!(
        (0..=last).contains(&root),
        InvalidArgument,
        "the root is {root}; the vertices are 0 to {last}"
    );
    turn_toward(parents, root, Work::ALONE)
}

/// Makes `root` the root of a tree whose root's entry is no vertex. It gets -1, in either type.
pub(crate) fn turn_toward<T: Label>(parents: &mut [T], root: i32, work: Work<'_>) -> Result<()> {
    let (mut child, mut vertex) = (-1, root);
    walk(work, || {
        (child, vertex) = (vertex, parents[vertex as usize].replace(child));
        vertex >= 0
    })
}

/// An entry of a caller's array or of a map.
pub(crate) trait Label {
    fn replace(&mut self, label: i32) -> i32;
}

impl Label for i32 {
    fn replace(&mut self, label: i32) -> i32 {
        std::mem::replace(self, label)
    }
}

impl Label for u32 {
    fn replace(&mut self, label: i32) -> i32 {
        std::mem::replace(self, label as u32) as i32
    }
}

/// Takes steps along a path until one returns false. On a huge tree that can be cancelled.
#[inline(always)]
fn walk(work: Work<'_>, mut step: impl FnMut() -> bool) -> Result<()> {
    const AT_ONCE: usize = 1 << 16;
    while (0..AT_ONCE).all(
        #[inline(always)]
        |_| step(),
    ) {
        work.spend(rates::time(AT_ONCE, rates::CACHE_MISS))?;
    }
    Ok(())
}

/// Checks that `parents` is a tree.
pub fn check(parents: &[i32]) -> Result<()> {
    with_map(parents, |_| Ok(()))
}

/// Checks that `parents` is a rooted forest: every vertex leads to one with a negative entry.
pub fn check_forest(parents: &[i32]) -> Result<()> {
    require_vertices(parents.len())?;
    let mut entries = memory::filled(Map::state_len(parents.len() + 1), 0)?;
    let mut map = Map::new(parents.len() + 1, &mut entries);
    match vectorized!(simd => map.try_read_forest(simd, parents, Work::ALONE))? {
        Some(_) => Ok(()),
        None => Err(diagnosis::explain_forest(parents, &mut map, Work::ALONE)),
    }
}

/// Checks `parents`, and hands it to `job` rooted at 0.
fn with_map<T>(parents: &[i32], job: impl FnOnce(Map<'_>) -> Result<T>) -> Result<T> {
    require_vertices(parents.len())?;
    let mut entries = memory::filled(Map::state_len(parents.len()), 0)?;
    read_rooted(parents, &mut entries, Work::ALONE)?;
    job(Map::new(parents.len(), &mut entries))
}

/// Checks that `parents` is a tree, and writes it, rooted at 0, at the start of a map's `entries`.
pub(crate) fn read_rooted(parents: &[i32], entries: &mut [u32], work: Work<'_>) -> Result<()> {
    let mut map = Map::new(parents.len(), entries);
    let is_tree = vectorized!(simd => map.try_read_tree(simd, parents, work))?;
    if is_tree { Ok(()) } else { Err(diagnosis::explain_tree(parents, &mut map, work)) }
}

pub(crate) fn require_vertices(n: usize) -> Result<()> {
    require!(n > 0, InvalidArgument, "n is 0, but a tree has at least one vertex");
    require_size(n)
}

/// Checks a code or a Prüfer sequence, called `name`.
fn require_sequence(name: &str, n: usize, sequence: &[i32]) -> Result<()> {
    require_vertices(n)?;
    let (length, expected) = (sequence.len(), n.saturating_sub(2));
    require!(
        length == expected,
        InvalidArgument,
        "the {name} has length {length}; {n} vertices need {expected}"
    );
    match sequence.iter().position(|&vertex| vertex as usize >= n) {
        Some(place) => {
            let (vertex, last) = (sequence[place], n - 1);
            let error = error!(
                Malformed,
                "entry {place} of the {name} is {vertex}, out of the range 0 to {last}"
            );
            Err(hint_if_one_based(error, sequence, n))
        }
        None => Ok(()),
    }
}
