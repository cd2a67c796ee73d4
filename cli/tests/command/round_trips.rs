//! Seeded properties: what is written is read back, with no option to say how.

use treerank::definition::TABLE;
use treerank::newick::Names;
use treerank::rand::rngs::ChaCha8Rng;
use treerank::rand::seq::IndexedRandom;
use treerank::rand::{RngExt, SeedableRng};
use treerank::{Family, Layout, Shape};
use treerank_cli::{Format, Labels, Objects, read_objects, write_objects};

use crate::support::run;

fn formats_of(shape: Shape) -> &'static [&'static str] {
    match shape.layout() {
        Layout::Parents if shape.allows_several_roots() => &["parents", "edges", "csv"],
        Layout::Parents if shape.is_rooted() => &["parents", "edges", "csv", "newick"],
        Layout::Parents => &["parents", "edges", "csv", "newick", "graph6", "sparse6", "prufer"],
        Layout::Phylogeny => &["parents", "newick"],
        Layout::Entries => &["parents"],
    }
}

#[test]
fn every_family_lists_in_rank_order_in_every_format() {
    let smallest = [
        "trees n=1",
        "trees n=2",
        "trees n=3",
        "rooted_trees n=2",
        "forests n=2",
        "subsets n=3 k=0",
        "rooted_phylogenies n=1",
        "unlabelled_trees n=1",
        "ordered_trees n=2",
    ];
    for family in TABLE.iter().flat_map(|row| row.examples).chain(&smallest) {
        let opened = Family::open(family).unwrap();
        let ranks: String = (0..opened.count().unwrap().to_u64().unwrap())
            .map(|rank| format!("{rank}\n"))
            .collect();
        for (format, base) in
            formats_of(opened.shape()).iter().flat_map(|format| [(format, 0), (format, 1)])
        {
            let text = run(&format!("list {family} --to {format} --base {base}"), "").output();
            let from = if *format == "prufer" { "--from prufer" } else { "" };
            run(&format!("rank {family} {from} --base {base} --bare"), &text).gives(&ranks);
            let unranked =
                run(&format!("unrank {family} --to {format} --base {base}"), &ranks).output();
            assert_eq!(unranked.trim_end(), text.trim_end());
        }
    }
}

/// Names made of pieces that mean something in some format.
fn awkward_names(n: usize, rng: &mut ChaCha8Rng) -> Names {
    const PIECES: [&[&str]; 4] = [
        &[
            "a", "B", "_", " ", "\t", "\n", "\r", "\"", "'", ",", ";", ":", "(", ")", "[", "]",
            "#", "%", "\\", "\0", "\x1a", "é", "木", "\u{feff}", "\u{a0}", "&", "{", "sep=", " # ",
        ],
        &["0", "1", "2", "3", "4", "-1", ".0", "1.0", "1e+01"],
        &[
            "parent",
            "child",
            "id",
            "source",
            "target",
            "NA",
            "None",
            "u",
            "v",
            "#NEXUS",
            "graph {",
            " ",
            "manager",
            "-",
            "=",
            "|",
            "'",
            "parent (escaped)",
        ],
        &["a", "b", "c", "A", "_", "?", "@", "B", "g", " ", "1"],
    ];
    let (pieces, longest) = (PIECES.choose(rng).unwrap(), rng.random_range(1..4));
    let mut names = Names::default();
    while names.len() < n {
        let name: String =
            (0..rng.random_range(1..=longest)).map(|_| *pieces.choose(rng).unwrap()).collect();
        names.insert(&name).unwrap();
    }
    names.sort().unwrap();
    names
}

#[test]
fn names_come_back_from_edges_and_newick() {
    let mut rng = ChaCha8Rng::seed_from_u64(12);
    for case in 0..9000 {
        let (name, format) = [
            ("trees", Format::Edges),
            ("rooted_trees", Format::Edges),
            ("forests", Format::Edges),
            ("trees", Format::Csv),
            ("rooted_trees", Format::Csv),
            ("forests", Format::Csv),
            ("trees", Format::Newick),
            ("rooted_trees", Format::Newick),
            ("unrooted_phylogenies", Format::Newick),
        ][case % 9];
        let (n, size) = (rng.random_range(1..7), rng.random_range(1..4));
        let family = format!("{name} n={n}");
        let mut sampler = Family::open(&family).unwrap().sampler(case as u64, 0).unwrap();
        let arrays = (0..size).map(|_| sampler.draw().unwrap()).collect();
        let names = awkward_names(n, &mut rng);
        let first = (0..2).find(|&first| names == Names::numbers(n, first).unwrap());
        let objects =
            Objects { arrays, labels: first.map_or(Labels::Named(names.into()), Labels::From) };
        let text = write_objects(&objects, format, name).unwrap();
        // Without n, forests that read as one are one.
        let family = if name == "forests" && size > 1 { &family } else { name };
        assert_eq!(
            read_objects(&text, None, family),
            Ok(objects),
            "{family}: {:?}",
            String::from_utf8_lossy(&text)
        );
    }
}

#[test]
fn numbered_trees_come_back_with_no_n() {
    for (name, n, first) in ["trees", "rooted_trees", "forests"]
        .into_iter()
        .flat_map(|name| (1..6).flat_map(move |n| [(name, n, 0), (name, n, 1)]))
    {
        for array in Family::open(&format!("{name} n={n}")).unwrap().cursor(..).unwrap() {
            let objects = Objects { arrays: vec![array], labels: Labels::From(first) };
            for format in [Format::Edges, Format::Parents].into_iter().take(2 - first) {
                let text = write_objects(&objects, format, name).unwrap();
                assert_eq!(
                    read_objects(&text, None, name).as_ref(),
                    Ok(&objects),
                    "{name}: {:?}",
                    String::from_utf8_lossy(&text)
                );
            }
        }
    }
}

#[test]
fn names_come_back_from_the_rank_file() {
    let mut rng = ChaCha8Rng::seed_from_u64(13);
    for _ in 0..20 {
        let objects = Objects {
            arrays: vec![vec![-1, 0, 1, 1, 0]],
            labels: Labels::Named(awkward_names(5, &mut rng).into()),
        };
        let text =
            String::from_utf8(write_objects(&objects, Format::Newick, "trees").unwrap()).unwrap();
        let ranks = run("rank trees", &text).output();
        assert!(ranks.lines().count() <= 3);
        run("unrank --to newick", ranks).gives(&text);
    }
}

#[test]
fn large_trees_come_back() {
    let tree = run("sample trees n=3000 --seed 5 --size 2", "").output();
    for format in formats_of(Shape::UnrootedTree) {
        let text = run(&format!("convert trees --to {format}"), &tree).output();
        run(&format!("convert trees --from {format}"), text).gives(&tree);
    }
}
