//! Phylogenies straight from their definition.

use super::trees::{children, is_forest, path_up, rerooted};

/// The written spelling, if `parents` is a phylogeny.
pub fn written(parents: &[i32], is_rooted: bool) -> Option<Vec<i32>> {
    let n = parents.len().div_ceil(2);
    if !is_phylogeny(parents, is_rooted) {
        return None;
    }
    // An unrooted phylogeny is a rooted one on the other leaves, which hangs from leaf 0.
    let (parents, leaves, top) =
        if is_rooted { (parents.to_vec(), 0..n, -1) } else { (rerooted(parents, 0), 1..n, 0) };
    // A fork is made by the first leaf to reach it by a second way.
    let (mut is_reached, mut numbers) = (vec![false; parents.len()], vec![None; parents.len()]);
    let mut unused = n as i32..;
    for leaf in leaves.clone() {
        let mut path = path_up(&parents, leaf as i32).map(|vertex| vertex as usize);
        if let Some(fork) = path.find(|&vertex| std::mem::replace(&mut is_reached[vertex], true)) {
            numbers[fork].get_or_insert_with(|| unused.next().unwrap());
        }
    }
    let mut written = vec![-1; parents.len()];
    let forks = numbers.iter().enumerate().filter_map(|(fork, number)| Some((fork, (*number)?)));
    for (vertex, number) in leaves.map(|leaf| (leaf, leaf as i32)).chain(forks) {
        let mut above = path_up(&parents, vertex as i32).skip(1);
        written[number as usize] = above.find_map(|other| numbers[other as usize]).unwrap_or(top);
    }
    Some(written)
}

/// The leaves at or below each vertex, in increasing order.
pub fn clades(parents: &[i32]) -> Vec<Vec<i32>> {
    let mut clades = vec![Vec::new(); parents.len()];
    for leaf in 0..parents.len().div_ceil(2) as i32 {
        path_up(parents, leaf).for_each(|vertex| clades[vertex as usize].push(leaf));
    }
    clades
}

fn is_phylogeny(parents: &[i32], is_rooted: bool) -> bool {
    if !is_forest(parents) {
        return false;
    }
    let (n, children) = (parents.len().div_ceil(2), children(parents));
    let is_root = |vertex: usize| parents[vertex] < 0 && (vertex < n || children[vertex] > 0);
    let may_have = |leaf: usize| i32::from(!is_rooted && is_root(leaf));
    (0..parents.len()).filter(|&vertex| is_root(vertex)).count() == 1
        && (0..n).all(|leaf| children[leaf] <= may_have(leaf))
        && (n..parents.len()).all(|inner| parents[inner] < 0 || children[inner] > 0)
}
