use crate::support::{Folder, NAMES, T_LINE, T_RANK, edge_lines, run};

fn numbered(pattern: &str) -> String {
    edge_lines(|parent, child| {
        pattern.replace('P', &parent.to_string()).replace('C', &child.to_string())
    })
}

fn named(pattern: &str) -> String {
    edge_lines(|parent, child| pattern.replace('P', NAMES[parent]).replace('C', NAMES[child]))
}

#[test]
fn an_edge_list_is_read_however_it_was_saved() {
    let tables = [
        ("", "P C"),
        ("", "  P \t C  "),
        ("", "P\tC\t0.5"),
        ("", "P, C"),
        ("", "P,C,,"),
        ("", "P;C;0,5"),
        ("", "\"P\",\"C\""),
        ("", "\"P\" , \"C\" ,\"a note,\nover lines\""),
        ("", "\"P\" \"C\""),
        ("", "P C {'weight': 3, 'colour': 'red'}"),
        ("", "P C # a note, with a comma"),
        ("", "P,C\n,"),
        ("", "P C\n"),
        ("", "P C\n% a comment"),
        ("source,target\n", "P,C"),
        ("Source;Target;Weight\n", "P;C;1,5"),
        ("\"from\"\t\"to\"\n", "P\tC"),
        ("parent child\n", "P C"),
        ("u,v\n", "P,C"),
        ("Von,Nach,Länge\n", "P,C,3"),
        ("id,parent\n", "C,P"),
        ("Child ID,Parent ID\n", "C,P"),
        ("id,name,parent_id\n", "C,some tree,P"),
        (",source,target\n", "7,P,C"),
        ("# child parent\n", "C P"),
        ("A tree, as of 2024\n\nsource,target\n", "P,C"),
        ("A tree;;\n;;\nparent;child;\n", "P;C;"),
        ("sep=|\n", "P|C"),
        ("9 8\n", "P C"),
        ("9\n", "P C"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n9 9 8\n", "P C"),
    ];
    for (top, pattern) in tables {
        for lines in [numbered(pattern), named(pattern)] {
            for family in ["trees n=9", "rooted_trees n=9", "trees", "rooted_trees"] {
                // With the counts 9 and 8 as an edge, the numbered tree has a tenth vertex.
                if top == "9 8\n" && family == "trees" && lines.starts_with('0') {
                    continue;
                }
                run(&format!("rank {family} --bare"), format!("{top}{lines}")).gives(T_RANK);
            }
        }
    }
}

#[test]
fn a_header_in_other_words_is_noted_unless_numbers_follow() {
    for top in
        ["Von,Nach\n", "Our wood\n", "Our wood\nVon,Nach\n", "Our wood, surveyed\n\nVon,Nach\n"]
    {
        run("rank trees --bare", top.to_owned() + &numbered("P,C")).gives(T_RANK);
        run("rank trees --bare", top.to_owned() + &named("P,C"))
            .gives_and_notes(T_RANK, "--header");
    }
    run("rank trees --bare --header yes", "Von,Nach\n".to_owned() + &named("P,C")).gives(T_RANK);
    run("rank trees --header no", "Von,Nach\n".to_owned() + &named("P,C"))
        .expect_refusal(&["no path joins"]);
}

#[test]
fn two_valid_readings_are_both_named() {
    for (family, text, with, without) in [
        ("trees", "4 3\n0 1\n1 2\n2 3\n", "-1 0 1 2\n", "-1 0 1 2 3\n"),
        ("trees", "source,target\nsource,a\na,b\n", "-1 0 0\n", "-1 0 0 2\n"),
        ("forests", "x z\nb c\n", "-1 0\n", "-1 0 -1 2\n"),
        ("forests", "4 1\n0 1\n", "-1 0 -1 -1\n", ""),
    ] {
        if !without.is_empty() {
            run(&format!("rank {family}"), text).expect_refusal(&[
                "line 1",
                "the edge from",
                "--header yes",
            ]);
            run(&format!("convert {family} --header no"), text).gives(without);
        }
        run(&format!("convert {family} --header yes"), text).gives(with);
    }
    run("rank trees", "0,1\n0,1\n1,2\n").expect_refusal(&["repeated", "--header yes"]);
    run("convert trees --header yes", "0,1\n0,1\n1,2\n").gives("-1 0 1\n");
    run("rank trees --header yes", "7 6\n0 1\n1 2\n").expect_refusal(&["line 1", "counts"]);
}

#[test]
fn roots_are_marked_as_tables_mark_them() {
    for mark in ["", "NA", "NULL", "-1", "\"\"", "nan"] {
        let text = format!("id,parent\n0,{mark}\n{}", numbered("C,P.0"));
        run("rank rooted_trees", &text).gives(&format!("# treerank 1: rooted_trees n=9\n{T_RANK}"));
        run("convert trees", &text).gives(T_LINE);
    }
    run("convert forests", "\tb\nb\ta\nc\n").gives("1 -1 -1\n");
    run("convert forests", "c\nb a\n").gives("1 -1 -1\n");
    run("convert trees --to edges", "only\n").ends(0, &[]);
    run("convert rooted_trees", "child,parent\nb,NA\nNA,a\n").gives("-1 2 0\n");
    run("rank rooted_trees", named("C,P")).expect_refusal(&["second parent", "header"]);
    run("rank forests", "id,parent\na,\na,b\n").expect_refusal(&["line 3", "\"a\"", "root"]);
}

#[test]
fn names_are_sorted_and_keep_their_text() {
    let names = |text| run("rank trees", text).output().lines().nth(1).unwrap().to_owned();
    assert_eq!(names("3 1\n1 2\n"), "# base: 1");
    assert_eq!(names("9.0e+00 1.0e+01\n1e+05 10\n"), r#"# names: ["9", "10", "100000"]"#);
    assert_eq!(names("10 9\n9 100\n"), r#"# names: ["9", "10", "100"]"#);
    assert_eq!(names("1.0,2.0\n2.0,3.0\n"), r#"# names: ["1.0", "2.0", "3.0"]"#);
    assert_eq!(names("1.0,1\n1,01\n"), r#"# names: ["01", "1", "1.0"]"#);
    assert_eq!(names("b,B\nB,10\n10,9\n9,a\n"), r#"# names: ["10", "9", "a", "B", "b"]"#);
    assert_eq!(
        names("Homo sapiens,Pan\nHomo_sapiens,Ёж\n"),
        r#"# names: ["Homo sapiens", "Pan", "Ёж"]"#
    );
    assert_eq!(
        names("Smith, J;Doe, K\nDoe, K;Roe, L\n"),
        r#"# names: ["Doe, K", "Roe, L", "Smith, J"]"#
    );

    let folder =
        Folder::new().with("names", "\u{feff}c\r\nb\r\n\r\na \r\n").with("twice", "a b\na_b\n");
    folder
        .run("rank trees --names names", "c b\nc a\n")
        .gives("# treerank 1: trees n=3\n# names: [\"c\", \"b\", \"a\"]\n0\n");
    folder.run("unrank trees 0 --names names --to edges", "").gives("c\tb\nc\ta\n");
    folder.run("rank trees --names names", "c b\nc d\n").expect_refusal(&["line 2", "\"d\""]);
    folder.run("rank trees --names names", "c b\n").expect_refusal(&["lacks \"a\""]);
    folder.run("list trees n=4 --names names", "").expect_refusal(&["names: ", "3 names"]);
    folder.run("list trees --names twice", "").expect_refusal(&["twice: line 2", "\"a_b\""]);
}

#[test]
fn a_long_list_of_names_is_read_in_any_order() {
    // A path, with each name spelled in two ways and the edges scattered.
    let (n, stride) = (30_001, 7919);
    let line = |index: usize| {
        format!("v {0:05},v_{1:05}\n", index * stride % (n - 1), index * stride % (n - 1) + 1)
    };
    let path: Vec<_> = (-1..n as i32 - 1).map(|parent| parent.to_string()).collect();
    let text: String = (0..n - 1).map(line).collect();
    run("convert rooted_trees", format!("{text}\n{text}"))
        .gives(&(path.join(" ") + "\n").repeat(2));
    run("convert trees", text + "v_00000,v_20000\n").expect_refusal(&["line 30001", "cycle"]);
}

#[test]
fn small_and_large_numbers_are_names_alike() {
    let edges = "4194304 7\n7 4194303\n4194303 8\n8 99999999999999999999999\n";
    run("convert trees", edges).gives("-1 2 0 0 1\n");
}

#[test]
fn a_blank_line_ends_only_a_whole_object() {
    run("convert trees", "a b\n\nb c\n\nc d\n").gives("-1 0 1 2\n");
    run("convert trees", "a b\n\nb c\n\na c\n\n\na b\n").gives("-1 0 1\n-1 0 0\n");
    run("convert trees n=3", "a b\n\nb c\n\na c\n\na b\n").gives("-1 0 1\n-1 0 0\n");
    run("convert trees", "from,to\na,b\nb,c\nfrom,to\na,c\na,b\n").gives("-1 0 1\n-1 0 0\n");
    run("convert trees", "0 1\n1 2\n\n0.0 2.0\n0.0 1.0\n").gives("-1 0 1\n-1 0 0\n");
    run("convert forests n=2", "0\n1\n\n0 1\n").gives("-1 -1\n-1 0\n");
    run("convert forests", "0\n1\n\n0 1\n").gives("-1 0\n");
}

#[test]
fn a_bad_edge_list_gives_its_line_and_cause() {
    for (text, phrases) in [
        ("a b\nb c\nc a\n", ["line 3", "closes a cycle"]),
        ("a b\r\nb c\r\n\r\n# note\r\nc d\r\nd c\r\n", ["line 6", "repeated"]),
        ("about 0\t1\n1\t2\n1\t3\n", ["line 1", "--header"]),
        ("a b\nb b\n", ["line 2", "itself"]),
        ("a b\nb c\nd e\n", ["\"a\"", "no path joins"]),
        ("0 1\n2 3\n3 4\n", ["\"0\"", "no path joins"]),
        ("a b\nb c\n\na b\nb d\n", ["line 5", "\"d\""]),
        ("a b\nb c\n\nx y\ny z\n", ["line 4", "\"x\""]),
        ("a b\nb c\n\na b\n\na b\nb c\n", ["tree 2", "lacks \"c\""]),
        ("a,b\nb,\"c\nc,d\n", ["line 2", "quote"]),
        ("digraph {\n  a -> b;\n}\n", ["DOT", "only written"]),
    ] {
        run("rank trees", text).expect_refusal(&phrases);
    }
    run("rank trees n=4", "a b\nb c\n").expect_refusal(&["3 vertices", "n is 4"]);
    run("rank trees max_degree=2", "a b\nc b\nd b\n").expect_refusal(&["line 1", "\"b\""]);
    let message = run("rank trees", "a,\"\x1b[2J\n\"\n\"\x1b[2J\n\",a\n")
        .expect_refusal(&["line 3", r"\u{1b}[2J\n"])
        .err;
    assert_eq!(message.matches(char::is_control).count(), 1);
}

#[test]
fn a_graph_gives_n_and_the_names() {
    let count =
        |graph: &str| Folder::new().with("g", graph).run("count spanning_trees --graph g", "");
    for graph in [
        "a,b\nb,c\nc,a\n",
        "source,target\na,b\nb,a\n\nb,c\nc,c\nc,a\n",
        "Bw\n",
        ":BcN\n",
        "node1 node2\na b\nb c\nc a\n",
        "1 2 5\n2 3 5\n3 1 5\n",
    ] {
        count(graph).gives_and_notes("3\n", "3 vertices and 3 edges");
    }
    count("a b\nb c\nd\n").gives_and_notes("0\n", "\"d\"");
    count("3 3\n0 1\n1 2\n2 0\n").expect_refusal(&["g: line 1", "--header"]);
    count("5 2\n0 1\n1 2\n").expect_refusal(&["g: line 1", "--header"]);
    count("Bw\nBw\n").expect_refusal(&["line 2", "second graph"]);
    count("").expect_refusal(&["no vertices"]);

    let folder = Folder::new().with("g", "x,y\ny,z\nz,x\nz,w\n");
    let ranks = "# treerank 1: spanning_trees n=4 edges=0-3,1-2,1-3,2-3\n# names: [\"w\", \"x\", \"y\", \"z\"]\n0\n";
    folder
        .run("rank spanning_trees --graph g", "w z\nx y\ny z\n")
        .gives_and_notes(ranks, "4 edges");
    folder.run("unrank --to edges", ranks).gives("y\tx\nz\ty\nw\tz\n");
    folder.run("unrank --graph g", ranks).gives_and_notes("-1 2 3 0\n", "4 edges");
    folder
        .run("rank spanning_trees --graph g", "w x\nx y\ny z\n")
        .expect_refusal(&["\"w\"", "\"x\""]);
    folder.run("count spanning_trees n=5 --graph g", "").expect_refusal(&["4 vertices"]);
}
