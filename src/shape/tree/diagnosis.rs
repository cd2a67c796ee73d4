//! Says why an array is not a tree, or not a forest.

use super::Map;
use crate::error::{Error, Index, Label, ONE_BASED, Result, error, range_below};
use crate::vector::vectorized;
use crate::work::{Work, memory};

const SELF_ROOT: &str = "the root seems to point to itself, but its entry must be negative";
pub(super) const SEVERAL_ROOTS: &str = "the family `forests` allows several roots";

/// The error for `parents`, which is not a tree. Overwrites `map`.
#[cold]
pub(super) fn explain_tree(parents: &[i32], map: &mut Map<'_>, work: Work<'_>) -> Error {
    let mut roots = (0..parents.len()).filter(|&vertex| parents[vertex] < 0);
    if let (None, Some(first), Some(second)) = (out_of_range(parents), roots.next(), roots.next()) {
        let (first, second) = (Label(first), Label(second));
        let error = error!(Malformed, "vertices {first} and {second} both have no parent");
        return if super::check_forest(parents).is_ok() {
            error.with_hint(SEVERAL_ROOTS)
        } else {
            error
        };
    }
    explain(
        parents,
        map,
        work,
        |map, changed| vectorized!(simd => map.try_read_tree(simd, changed, work)),
    )
}

/// The same for a forest.
#[cold]
pub(super) fn explain_forest(parents: &[i32], map: &mut Map<'_>, work: Work<'_>) -> Error {
    explain(parents, map, work, |map, changed| {
        Ok(vectorized!(simd => map.try_read_forest(simd, changed, work))?.is_some())
    })
}

fn explain(
    parents: &[i32],
    map: &mut Map<'_>,
    work: Work<'_>,
    is_valid: impl Fn(&mut Map<'_>, &[i32]) -> Result<bool>,
) -> Error {
    let mut explained = || -> Result<Error> {
        let error = first_fault(parents, map, work)?;
        // A hint is given only if following it mends the array, and the smallest change comes first.
        let mut is_valid_after = |change: fn(i32, i32) -> i32| {
            let changed =
                parents.iter().enumerate().map(|(vertex, &parent)| change(vertex as i32, parent));
            memory::collected(changed).map_or(Ok(false), |changed| is_valid(map, &changed))
        };
        let is_one_based = is_valid_after(|_, parent| parent.saturating_sub(1))?;
        Ok(if is_valid_after(|vertex, parent| if parent == vertex { -1 } else { parent })? {
            // With a 0 as its root, a 1-based array can pass for one whose vertex 0 points to itself.
            let error = error.with_hint(SELF_ROOT);
            if is_one_based { error.with_hint(ONE_BASED) } else { error }
        } else if is_one_based
            || is_valid_after(
                |vertex, parent| if parent == vertex + 1 { -1 } else { parent.saturating_sub(1) },
            )?
        {
            error.with_hint(ONE_BASED)
        } else {
            error
        })
    };
    explained().unwrap_or_else(|interrupted| interrupted)
}

fn out_of_range(parents: &[i32]) -> Option<usize> {
    parents.iter().position(|&parent| parent >= parents.len() as i32)
}

/// `map` holds `parents`, hung if they are a forest, unless one is out of range or there is no root.
fn first_fault(parents: &[i32], map: &mut Map<'_>, work: Work<'_>) -> Result<Error> {
    let n = parents.len();
    if let Some(vertex) = out_of_range(parents) {
        let (parent, vertex, range) = (Index(parents[vertex]), Label(vertex), range_below(n));
        return Ok(error!(
            Malformed,
            "vertex {vertex} has parent {parent}, out of the range {range}"
        ));
    }
    let root = parents.iter().position(|&parent| parent < 0);
    let own_parent = (0..n).find(|&vertex| parents[vertex] == vertex as i32).map(Label);
    Ok(match (root, own_parent) {
        (None, None) => error!(Malformed, "there is no root: every vertex has a parent"),
        (None, Some(vertex)) => {
            error!(Malformed, "there is no root, and vertex {vertex} is its own parent")
        }
        (_, Some(vertex)) => error!(Malformed, "vertex {vertex} is its own parent"),
        (Some(root), None) => {
            map.peel(work)?;
            let marks = &map.entries[2 * map.n - n..];
            let on_cycle = (0..n).find(|&vertex| vertex != root && marks[vertex] != 0);
            let vertex = Label(on_cycle.expect("only a cycle is left to be at fault"));
            let goal =
                if map.n > n { "a root".into() } else { format!("the root, {}", Label(root)) };
            error!(Malformed, "vertex {vertex} is on a cycle, so it never reaches {goal}")
        }
    })
}
