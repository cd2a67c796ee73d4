//! Ranks that must never change: the rows of `known_values*.txt`, which the model made.

use std::collections::BTreeSet;

use treerank::{DEFAULT_MEMORY_LIMIT, Family, Labelling, Number};

use crate::support::kinds::every_kind;

fn list(field: &str) -> Vec<i32> {
    field.split(',').filter(|&entry| entry != "-").map(|entry| entry.parse().unwrap()).collect()
}

fn rows<const FIELDS: usize>(file: &str) -> impl Iterator<Item = [&str; FIELDS]> {
    let lines = file.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| Vec::from_iter(line.split('\t')).try_into().expect(line))
}

/// Each row's definition, rank and object. One of release 1.0 names a constructor and its arguments.
fn every_row() -> impl Iterator<Item = (String, &'static str, &'static str)> {
    let by_arguments =
        rows(include_str!("../known_values.txt")).map(|[name, n, value, rank, object]| {
            let definition = match (name.split_once("_with_"), value) {
                (Some((name, key)), "-") => format!("{name} n={n} {key}="),
                (Some((name, key)), _) => format!("{name} n={n} {key}={value}"),
                (None, "-") => format!("{name} n={n}"),
                (None, k) => format!("{name} n={n} k={k}"),
            };
            (definition, rank, object)
        });
    by_arguments
        .chain(rows(BY_DEFINITION).map(|[text, _, rank, object]| (text.into(), rank, object)))
}

const BY_DEFINITION: &str = include_str!("../known_values_by_definition.txt");

#[test]
fn every_row_holds_with_the_whole_table_and_under_a_small_limit() {
    for rows in Vec::from_iter(every_row()).chunk_by(|a, b| a.0 == b.0) {
        let mut family = Family::open(&rows[0].0).unwrap();
        for limit in [DEFAULT_MEMORY_LIMIT, 200 << 10] {
            family.set_memory_limit(limit);
            // A family with only one method needs all of its table.
            let needed = family.unrank(0u8).err().and_then(|error| error.memory_needed());
            let has_one_method = family.shape().labelling() != Labelling::Labelled;
            family.set_memory_limit(needed.filter(|_| has_one_method).unwrap_or(limit));
            for (definition, rank, object) in rows {
                let (rank, object) = (rank.parse::<Number>().unwrap(), list(object));
                assert_eq!(family.unrank(&rank).as_ref(), Ok(&object), "{rank} in {definition}");
                assert_eq!(family.rank(&object), Ok(rank), "{object:?} in {definition}");
            }
        }
    }
}

#[test]
fn every_count_and_written_definition_holds() {
    for (definition, count) in BTreeSet::from_iter(rows(BY_DEFINITION).map(|[a, b, _, _]| (a, b))) {
        let family = Family::open(definition).unwrap();
        assert_eq!(family.describe().unwrap(), definition);
        assert_eq!(family.count(), count.parse(), "{definition}");
    }
}

#[test]
fn every_kind_of_family_has_rows_on_both_sides_of_64_and_128_bits() {
    let kind_and_words = |(definition, rank, _): (String, &str, _)| {
        let keys = definition.split(' ').filter_map(|word| word.split('=').next());
        let kind = Vec::from_iter(keys.filter(|&key| key != "n")).join(" ");
        (kind, rank.parse::<Number>().unwrap().bits().div_ceil(64))
    };
    let known = BTreeSet::from_iter(every_row().map(kind_and_words));
    for wanted in every_kind().iter().flat_map(|kind| (1..=3).map(|words| (kind.clone(), words))) {
        // The model would take minutes over such a family.
        let is_too_slow = wanted.0.starts_with("unlabelled") && wanted.0.ends_with("leaf_count");
        assert!(known.contains(&wanted) || is_too_slow && wanted.1 == 3, "no row for {wanted:?}");
    }
}
