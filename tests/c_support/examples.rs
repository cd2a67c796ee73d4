//! The programs in `examples/c`, and what they print.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::PathBuf;

use treerank::Family;

use crate::c_support::{Link, Program, output_of, scratch_folder, stdout_of};

const PAPER_RANKS: [&str; 5] = ["629889", "920196", "4596", "276211", "271"];

fn example(file: &str) -> Program {
    Program::build(&format!("examples/c/{file}"), Link::Shared)
}

fn values<'a>(output: &'a str, label: &str) -> Vec<&'a str> {
    let lines = output.lines().map(str::trim);
    lines.filter_map(|line| Some(line.strip_prefix(label)?.trim())).collect()
}

#[test]
fn first() {
    assert_eq!(example("first.c").run(&[]), "920196\n");
}

#[test]
fn tour_in_c() {
    let output = example("tour.c").run(&[]);
    let start = "123456789012345678901234567890\n16538 trees\n100 ranks\n\r  0%";
    assert!(output.starts_with(start), "{output}");
    assert!(output.ends_with("\r100%\n"), "{output}");
}

#[test]
fn families() {
    assert_eq!(
        example("families.c").run(&[]),
        "1386 in forests n=6 roots=2 leaf_count=3\nafter 5 comes (Gorilla,((Homo,Pongo),Pan));\n"
    );
}

#[test]
fn search_finds_each_tree_once_however_it_is_split_and_stopped() {
    const N: i32 = 17;
    let has_distinct_sums = |tree: &Vec<i32>| {
        let distance = |u: i32, v: i32| {
            // The later of two vertices in preorder is no ancestor of the other.
            let climb =
                |&(u, v): &(i32, i32)| (u != v).then(|| (u.min(v), tree[u.max(v) as usize]));
            std::iter::successors(Some((u, v)), climb).count()
        };
        let mut sums = BTreeSet::new();
        (0..N).all(|u| sums.insert((0..N).map(|v| distance(u, v)).sum::<usize>()))
    };
    let all = Family::open(&format!("unlabelled_trees n={N}")).unwrap().cursor(..).unwrap();
    let found = all.enumerate().filter(|(_, tree)| has_distinct_sums(tree));
    let expected = String::from_iter(found.map(|(rank, _)| format!("{rank}\n")));
    assert_eq!(expected.lines().count(), 324);

    let (search, mut output) = (example("search.c"), String::new());
    let checkpoint = |shard: &str| scratch_folder().join(format!("search-{shard}.checkpoint"));
    let command = |shard: &str, checkpoint| {
        let mut command = search.command();
        command.args([&N.to_string(), shard, "3"]).arg::<PathBuf>(checkpoint).arg("1");
        command
    };
    for shard in ["0", "1", "2"] {
        let _ = fs::remove_file(checkpoint(shard));
        // A shard has four batches, and a run after the last finds nothing more.
        (0..5).for_each(|_| output += &stdout_of(&mut command(shard, checkpoint(shard))));
    }
    assert_eq!(output, expected);
    let refused = output_of(&mut command("0", checkpoint("1")));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("not a checkpoint of this job"));
}

#[test]
fn tour_in_cpp() {
    assert_eq!(
        example("tour.cpp").run(&[]),
        "920196 of 1058400\n\
         vertex 1 has parent 5\n\
         vertex 0 is a leaf in 64 trees\n\
         16538 trees in the shard\n\
         the tree has 5 leaves; this family has 4\n"
    );
}

#[test]
fn demo_takes_the_paper_tree_and_a_large_one_there_and_back() {
    let output = example("demo.c").run(&[]);
    assert_eq!(values(&output, "rank")[..5], PAPER_RANKS);
    assert!(output.contains("1000 vertices and 368 leaves"), "{output}");
    assert_eq!(values(&output, "unrank"), ["the same tree"; 10]);
}

#[test]
fn demo_reads_a_tree_in_any_spelling() {
    let demo = example("demo.c");
    for tree in [
        "[-1, 0, 1, 6, 0, 0, 1, 6, 3]",
        "-1 0 1 6 0 0 1 6 3",
        "-1,0,1,6,0,0,1,6,3",
        " [ -1 0 1 6\n0 0 1 6 3 ] ",
        "(-9999, 0, 1, 6, 0, 0, 1, 6, 3,)",
        "[1, 6, 1, 8, 0, 0, 3, 6, -1]",
    ] {
        assert_eq!(values(&demo.run(&[&tree]), "rank"), PAPER_RANKS, "{tree}");
    }
    for tree in ["-1", "1 -1"] {
        assert_eq!(values(&demo.run(&[&tree]), "rank"), ["0"; 5], "{tree}");
    }
}

#[test]
fn demo_reads_a_large_tree_from_standard_input() {
    let path: Vec<String> = (-1..29_999).map(|parent| parent.to_string()).collect();
    let file = scratch_folder().join("path.txt");
    fs::write(&file, path.join(", ")).unwrap();
    let input = File::open(file).unwrap();
    let output = stdout_of(example("demo.c").command().arg("-").stdin(input));
    assert!(output.contains("30000 vertices and 2 leaves"), "{output}");
    assert_eq!(values(&output, "unrank"), ["the same tree"; 5]);
}

#[test]
fn demo_names_the_fault_in_bad_text() {
    let demo = example("demo.c");
    for (tree, fault) in [
        ("", "the tree is empty"),
        ("[ ]", "the tree is empty"),
        ("[-1, 0", "the closing ']' is missing"),
        ("[-1, 0] 1", "text after the closing ']'"),
        ("-1, 0]", "vertex 2 should be an integer, not \"]\""),
        ("-1,, 0", "vertex 1 should be an integer, not \",\""),
        ("-1 0 1.5", "vertex 2 should be an integer, not \"1.5\""),
        ("None, 0", "vertex 0 should be an integer, not \"None\""),
        ("-1 4294967296", "vertex 1 does not fit 32 bits"),
        ("-1 0 -1", "vertices 0 and 2 both have no parent"),
        ("2 3 0", "1-based"),
    ] {
        let output = output_of(demo.command().arg(tree));
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{tree}: {message}");
        assert!(message.contains(fault), "{tree}: {message}");
    }
}
