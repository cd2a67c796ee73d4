//! The contract as plain, slow code on num-bigint. The tests and the fuzz targets share it.

// Each of them needs only a part.
#![allow(dead_code)]

pub mod c;
pub mod kinds;
pub mod model;
pub mod phylogenies;
pub mod random;
pub mod spec;
pub mod trees;
pub mod unlabelled;

use num_bigint::BigUint;
use treerank::Number;

pub fn number(value: &BigUint) -> Number {
    Number::from_be_bytes(&value.to_bytes_be())
}

pub fn big(value: &Number) -> BigUint {
    BigUint::from_bytes_be(&value.to_be_bytes())
}

/// The low `size` bytes of `value`, big-endian.
pub fn padded(value: &BigUint, size: usize) -> Vec<u8> {
    let mut bytes = value.to_bytes_le();
    bytes.resize(size, 0);
    bytes.reverse();
    bytes
}

pub fn sorted<T: Ord + Clone>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort();
    items
}

pub fn distinct(labels: &[i32]) -> Vec<i32> {
    let mut labels = sorted(labels);
    labels.dedup();
    labels
}

/// Renames the labels 0, 1, 2, ... in the order of their first use.
pub fn by_first_use(labels: &[i32]) -> Vec<i32> {
    let mut names = std::collections::BTreeMap::new();
    let rename = |label| {
        let next = names.len() as i32;
        *names.entry(label).or_insert(next)
    };
    labels.iter().map(rename).collect()
}

/// The block of each value of `code`, by increasing value.
pub fn blocks_by_value(code: &[i32]) -> Vec<i32> {
    let blocks: std::collections::BTreeMap<_, _> = code.iter().zip(by_first_use(code)).collect();
    blocks.into_values().collect()
}

/// For each letter of `word`, smallest first, its positions among those that smaller ones left free.
pub fn picks(word: &[i32]) -> Vec<Vec<i32>> {
    let mut free = word.to_vec();
    let take = |letter: i32| {
        let places = (0..).zip(&free).filter(|&(_, &other)| other == letter);
        let places = places.map(|(place, _)| place).collect();
        free.retain(|&other| other != letter);
        places
    };
    distinct(word).into_iter().map(take).collect()
}

/// A list as a definition takes it.
pub fn listed(entries: &[i32]) -> String {
    Vec::from_iter(entries.iter().map(i32::to_string)).join(",")
}

pub fn listed_edges(edges: &[[i32; 2]]) -> String {
    Vec::from_iter(edges.iter().map(|[u, v]| format!("{u}-{v}"))).join(",")
}
