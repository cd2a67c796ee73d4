//! Ranks that must never change: the rows of `known_values.txt`, which the model made.

use treerank::{Family, Number};

fn list(field: &str) -> Vec<i32> {
    field.split(',').filter(|&entry| entry != "-").map(|entry| entry.parse().unwrap()).collect()
}

fn open(name: &str, n: usize, other: &str) -> treerank::Result<Family> {
    match name {
        "trees" => Family::trees(n),
        "trees_with_leaf_count" => Family::trees_with_leaf_count(n, other.parse().unwrap()),
        "trees_with_leaves" => Family::trees_with_leaves(n, &list(other)),
        "trees_with_degrees" => Family::trees_with_degrees(&list(other)),
        "trees_with_degree_multiset" => Family::trees_with_degree_multiset(&list(other)),
        "subsets" => Family::subsets(n, other.parse().unwrap()),
        "permutations" => Family::permutations(n),
        "set_partitions" => Family::set_partitions(n, other.parse().unwrap()),
        _ => panic!("unknown family {name}"),
    }
}

#[test]
fn every_row_holds_with_the_whole_table_and_under_a_small_limit() {
    let rows = include_str!("known_values.txt").lines().filter(|line| !line.starts_with('#'));
    let mut names = std::collections::BTreeSet::new();
    for row in rows {
        let [name, n, other, rank, object] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not five fields: {row}");
        };
        let (rank, object) = (rank.parse::<Number>().unwrap(), list(object));
        let mut family = open(name, n.parse().unwrap(), other).unwrap();
        for limit in [treerank::DEFAULT_MEMORY_LIMIT, 200 << 10] {
            family.set_memory_limit(limit);
            assert_eq!(family.unrank(&rank).unwrap(), object, "{row}");
            assert_eq!(family.rank(&object).unwrap(), rank, "{row}");
        }
        names.insert(name);
    }
    assert_eq!(names.len(), 8);
}
