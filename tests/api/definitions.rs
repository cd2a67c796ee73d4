//! Definitions: their spellings, their one written form, and their faults.

use proptest::prelude::*;
use treerank::ErrorKind::{InvalidArgument, TooLarge};
use treerank::Family;
use treerank::definition::{Definition, TABLE};

use crate::assert_fails;
use crate::support::random::Random;
use crate::support::spec::Spec;

/// The same definition with its words, and the entries of its sets, in another order and spelling.
fn respelt(spec: &Spec, random: &mut Random) -> String {
    let mut words = spec.text.split(' ');
    let mut text = format!(" {}", words.next().unwrap());
    for word in random.shuffled(words) {
        let [gap, equals, comma] =
            [["\t", " "], ["=", " = "], [",", " ,\n"]].map(|ways| ways[random.below(2)]);
        let (key, value) = word.split_once('=').unwrap_or((word, ""));
        let mut entries = Vec::from_iter(value.split(',').map(str::to_owned));
        if key == "edges" {
            let backward = |edge: &String| Vec::from_iter(edge.rsplit('-')).join("-");
            entries.extend([backward(&entries[0]), "0-0".into()]);
        }
        if !["degrees", "children", "constraint"].contains(&key) {
            entries = random.shuffled(entries);
        }
        text += &[gap, &key.replace('_', ["_", "-"][random.below(2)])].concat();
        if word.contains('=') {
            text += &[equals, &entries.join(comma)].concat();
        }
    }
    let any_case =
        |letter: char| if random.below(3) == 0 { letter.to_ascii_uppercase() } else { letter };
    text.chars().map(any_case).collect()
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn any_spelling_has_one_written_form_that_opens_an_equal_family(
        (n, k) in (3..40usize).prop_flat_map(|n| (Just(n), 2..n)),
        seed: u64,
    ) {
        let random = &mut Random::new(seed);
        let mut all_written = Vec::new();
        for spec in random.every_family(n, k) {
            let (family, member) = (spec.open(), random.member(&spec));
            let written = family.describe().unwrap();
            for text in [&written, &respelt(&spec, random)] {
                let twin = Family::open(text).expect(text);
                prop_assert!(twin == family, "{}", text);
                prop_assert_eq!(&twin.describe().unwrap(), &written);
                prop_assert_eq!((twin.count(), twin.rank(&member)), (family.count(), family.rank(&member)));
                prop_assert_eq!((twin.n(), twin.shape()), (n, spec.shape()));
            }
            prop_assert!(all_written.iter().all(|other| *other != family), "{}", written);
            all_written.push(family);
        }
    }
}

#[test]
fn the_written_form_is_that_of_the_contract() {
    for (given, written) in [
        ("TREES Leaf-Count = 5  N=9", "trees n=9 leaf_count=5"),
        ("trees leaves=8, 2 ,7 n=9", "trees n=9 leaves=2,7,8"),
        ("trees n=2 leaves=", "trees n=2 leaves="),
        ("trees n=6 degrees=1,1^2,4,2^1,1", "trees n=6 degrees=1^3,4,2,1"),
        ("trees n=6 degree_multiset=4,1^3,2,1", "trees n=6 degree_multiset=1^4,2,4"),
        ("forests max_children=2 roots=3 n=5", "forests n=5 roots=3 max_children=2"),
        ("forests n=3 roots=1 children=1,1,0", "rooted_trees n=3 children=1^2,0"),
        ("spanning-trees edges=2-1,1-1,1-2,2-0 n=3", "spanning_trees n=3 edges=0-2,1-2"),
        ("rooted_phylogenies BINARY n=4", "rooted_phylogenies n=4 binary"),
        ("subsets k=007 n=3", "subsets n=3 k=7"),
    ] {
        assert_eq!(
            Family::open(given).and_then(|family| family.describe()).as_deref(),
            Ok(written)
        );
    }
}

#[test]
fn every_example_in_the_table_has_members_and_every_key_has_an_example() {
    for row in TABLE {
        for example in row.examples {
            let family = Family::open(example).unwrap();
            assert!(family.shape() == row.shape && !family.is_empty(), "{example}");
        }
        let examples =
            Vec::from_iter(row.examples.iter().map(|text| Definition::parse(text).unwrap()));
        for key in row.keys.iter().filter(|key| key.name != "n") {
            let is_shown = examples.iter().any(|example| example.get(key.name).is_some());
            assert!(is_shown, "no example of {} has {}", row.name, key.name);
        }
    }
}

#[test]
fn keys_with_no_value_are_read_off_an_object() {
    for (given, object, written) in [
        ("trees leaf_count", &[1, -1, 1, 1][..], "trees n=4 leaf_count=3"),
        ("trees degrees", &[1, -1, 1, 1], "trees n=4 degrees=1,3,1^2"),
        ("rooted_trees leaves", &[1, -1, 0], "rooted_trees n=3 leaves=2"),
        (
            "forests roots children_multiset",
            &[-1, 2, -1],
            "forests n=3 roots=2 children_multiset=0^2,1",
        ),
        ("rooted_phylogenies", &[2, 2, -1], "rooted_phylogenies n=2"),
        ("set_partitions k", &[7, 3, 7], "set_partitions n=3 k=2"),
    ] {
        let mut definition = Definition::parse(given).unwrap();
        assert!(!definition.is_complete());
        definition.read_off(object).unwrap();
        assert_eq!(definition.open().unwrap().describe().unwrap(), written);
    }
}

#[test]
fn a_refused_object_leaves_the_definition_as_it_was() {
    for (given, refused, written) in [
        ("trees degrees=1,3,1,1", &[-1, 0][..], "trees n=4 degrees=1,3,1^2"),
        ("trees leaf_count", &[1, 0], "trees n=4 leaf_count=3"),
    ] {
        let mut definition = Definition::parse(given).unwrap();
        definition.read_off(refused).unwrap_err();
        assert_eq!(definition.n(), None);
        definition.read_off(&[1, -1, 1, 1]).unwrap();
        assert_eq!(definition.open().unwrap().describe().unwrap(), written);
    }
}

#[test]
fn a_bad_definition_gets_the_word_at_fault_and_what_would_do() {
    let cases: &[(&str, &[&str])] = &[
        ("", &["trees"]),
        ("tree n=4", &["tree", "trees"]),
        ("trees", &["n"]),
        ("trees n=4 leafs=2", &["leafs", "leaf_count"]),
        ("trees n=4 children=1^3,0", &["children", "degrees"]),
        ("trees n=4 n=4", &["n"]),
        ("trees n=4 leaf_count=2 leaf-count=2", &["leaf_count"]),
        ("trees n=4 leaf_count=2 max_degree=3", &["leaf_count", "max_degree"]),
        ("trees n=4 leaf_count", &["leaf_count"]),
        ("trees n=4 leaf_count=", &["leaf_count"]),
        ("trees n=four", &["four"]),
        ("trees n=-4", &["-4"]),
        ("trees n=4.0", &["4.0"]),
        ("trees n=4 leaf_count=1,2", &["leaf_count"]),
        ("trees n=4 leaves=0,4", &["4", "0 to 3"]),
        ("trees n=4 leaves=1^2", &["1", "repeated"]),
        ("trees n=4 leaves=0,,1", &["leaves"]),
        ("trees n=4 degrees=1,1,2", &["3", "4"]),
        ("trees n=4 degrees=1^3,-1", &["-1"]),
        ("trees n=4 degrees=1^3,2147483648", &["2147483648"]),
        ("trees n=4 degrees=1^", &["1^"]),
        ("forests n=4 leaf_count=2", &["roots"]),
        ("rooted_trees n=4 roots=2", &["roots", "forests"]),
        ("spanning_trees n=4", &["edges"]),
        ("spanning_trees n=4 edges=0-4", &["4", "0 to 3"]),
        ("spanning_trees n=4 edges=0-1^2", &["^2", "edges"]),
        ("spanning_trees n=4 edges=0,1", &["edge"]),
        ("rooted_phylogenies n=4 binary=0", &["binary"]),
        ("subsets n=4", &["k"]),
        ("permutations n=4 k=2", &["k"]),
        ("trees n=4 blätter=2", &["blätter"]),
    ];
    for (definition, phrases) in cases {
        phrases
            .iter()
            .for_each(|words| assert_fails(Family::open(definition), InvalidArgument, words));
    }
    assert_fails(Family::open(&format!("trees n=4 {}", "é".repeat(9000))), InvalidArgument, "éé");
}

/// Expanding any of these would take more memory than a machine has.
#[test]
fn sizes_are_checked_before_a_list_is_expanded() {
    let most = usize::MAX;
    for key in ["leaves", "degrees", "degree_multiset"] {
        for list in [format!("1^{}", most / 8), format!("1^{most},2^5")] {
            for definition in [format!("trees n=4 {key}={list}"), format!("trees {key}={list} n=4")]
            {
                assert_fails(Family::open(&definition), InvalidArgument, key);
            }
        }
    }
    let huge = most / 8;
    assert_fails(Family::open(&format!("trees n={huge} degrees=1^{huge}")), TooLarge, "100000000");
}
