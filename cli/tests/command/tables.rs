//! Tables with row names, headers and further columns, and the warnings about them.

use crate::support::{Folder, Outcome, run};

fn count(options: &str, graph: &str) -> Outcome {
    Folder::new().with("g", graph).run(&format!("count spanning_trees --graph g {options}"), "")
}

#[test]
fn a_triangle_is_read_however_it_was_saved() {
    let market = "%%MatrixMarket matrix";
    for (text, source) in [
        (",u,v\n0,0,1\n1,0,2\n2,1,2\n", r#"the columns "u" and "v""#),
        (",0,1\n0,0,1\n1,0,2\n2,1,2\n", r#"the columns "0" and "1""#),
        (",Unnamed: 0,Von,Nach\n0,0,a,b\n1,1,a,c\n2,2,b,c\n", r#""Von" and "Nach""#),
        ("\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",1,3\n\"3\",2,3\n", r#""V1" and "V2""#),
        ("\"from\" \"to\"\n\"1\" 1 2\n\"2\" 1 3\n\"3\" 2 3\n", r#""from" and "to""#),
        ("\"from\",\"to\"\n\"0\",\"1\",1\n\"1\",\"2\",3\n\"2\",\"0\",9\n", r#""from" and "to""#),
        ("source,type,target\na,pp,b\nb,pp,c\nc,pp,a\n", r#""source" and "target""#),
        ("id,u,v\n7,a,b\n8,a,c\n9,b,c\n", r#""u" and "v""#),
        ("u,v,weight\n1,2,3\n2,3,1\n1,3,2\n", r#""u" and "v""#),
        ("a|b\nb|c\nc|a\n", "the columns 1 and 2"),
        ("0 1\n1 0\n0 2\n2 0\n1 2\n2 1\n", "the columns 1 and 2"),
        ("0 1\n0 2\n#1 2\n1 2\n2 2\n", "leaving out 1 loop"),
        ("(0, 1)\n(0, 2)\n(1, 2)\n", "the columns 1 and 2"),
        ("[('a', 'b, c'), ('a', 'd'), ('d', 'b, c')]\n", "the columns 1 and 2"),
        ("[[1,2],\n [1,3],\n [2,3]]\n", "the columns 1 and 2"),
        (",a,b,c,\na,0,1,1,\nb,1,0,1,\nc,1,1,0,\n", "an adjacency matrix"),
        ("0 1 1\n1 0 1\n1 1 0\n", "an adjacency matrix"),
        (",a,b,c\na,0,2.5,1\nb,2.5,0,3\nc,1,3,0\n", "an adjacency matrix"),
        (
            &format!("{market} coordinate pattern symmetric\n3 3 3\n2 1\n3 1\n3 2\n"),
            "Matrix Market",
        ),
        (
            &format!("{market} coordinate real general\n%\n3 3 4\n2 1 1\n1 2 1\n3 1 2\n3 2 2\n"),
            "Matrix",
        ),
        (&format!("{market} array integer symmetric\n3 3\n0\n1\n1\n0\n1\n0\n"), "matrix"),
    ] {
        let outcome =
            count("--strict", text).ends(0, &["g: 3 vertices and 3 edges, from ", source]);
        assert_eq!(outcome.out, "3\n", "{text}");
    }
    let columns_in_another_order = ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n";
    count("", columns_in_another_order).gives_and_notes("1\n", "3 vertices and 2 edges");
}

#[test]
fn a_doubt_gets_one_warning_that_its_option_ends() {
    for (text, kept, option, settled) in [
        ("source,target\na,b\nb,c\nc,#d\n#d,a\n", "1", "--comments no", "4"),
        ("#d,a\na,b\nb,c\nc,#d\n", "1", "--comments yes", "1"),
        ("A,B\nB,Unit # 4\nA,Unit # 5\n", "3", "--comments no", "1"),
        ("0 1 2\n1 2\n2\n", "1", "--columns 1,2", "1"),
        ("0 1 2 3\n1 2 3\n2 3\n3\n", "1", "--columns 1,2", "1"),
        ("a\tpp\tb\nb\tpp\tc\nc\tpp\ta\n", "1", "--columns 1,3", "3"),
        ("0,a,b\n1,a,c\n2,b,c\n", "0", "--columns 2,3", "3"),
        ("0,0,1\n1,0,2\n2,1,2\n", "1", "--columns 2,3", "3"),
        ("w,u,v\n0.5,a,b\n0.25,a,c\n0.75,b,c\n", "0", "--columns 2,3", "3"),
        ("0 1\n0 1\n1 2\n0 2\n1 2\n", "3", "--accept repeated-edges", "3"),
        ("a,\u{e9}\ne\u{301},b\na,b\n", "1", "--accept similar-names", "1"),
        ("a,b\nb,NA\nNA,a\n", "3", "--accept missing-values", "3"),
        ("0-1\n1-2\n0-2\n", "0", "--delimiter", ""),
        ("| u | v |\n|---|---|\n| 0 | 1 |\n| 0 | 2 |\n| 1 | 2 |\n", "0", "--columns", ""),
    ] {
        let warned = count("", text).ends(0, &["treerank: warning: g: ", option]);
        assert_eq!((warned.out.trim(), warned.err.matches("warning").count()), (kept, 1), "{text}");
        assert_eq!(count("--strict", text).expect_refusal(&[option]).out, "");
        if !settled.is_empty() {
            assert_eq!(count(&format!("--strict {option}"), text).ends(0, &[]).out.trim(), settled);
        }
    }
}

#[test]
fn other_formats_of_graphs_are_refused_by_name() {
    for (text, name) in [
        ("*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2\n", "Pajek"),
        ("c a path\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("graph [\n  node [\n    id 0\n  ]\n]\n", "GML"),
        ("Creator \"igraph\"\nVersion 1\ngraph\n[\n  directed 0\n]\n", "GML"),
        ("<?xml version='1.0'?>\n<graphml/>\n", "GraphML"),
        ("/* a note */\ngraph {\n  0 -- 1;\n}\n", "DOT"),
    ] {
        count("", text).expect_refusal(&[name]);
        run("rank trees", text).expect_refusal(&[name]);
    }
    count("", "(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n").expect_refusal(&["tuples", "double quotes"]);
    count("", "{\"nodes\": [], \"edges\": []}").expect_refusal(&["JSON"]);
    count("", "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n")
        .expect_refusal(&["square"]);
}

#[test]
fn a_column_of_parents_gains_no_vertex() {
    let r =
        "\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",6,1\n\"3\",6,2\n\"4\",5,7\n\"5\",7,3\n\"6\",7,4\n";
    run("rank trees --bare", r).gives("14396\n");
    run("rank trees", ",0\n0,-9999\n1,0\n2,1\n").gives("# treerank 1: trees n=3\n1\n");
    run("rank rooted_trees", ",parent\n0,-1\n1,0\n2,1\n")
        .gives("# treerank 1: rooted_trees n=3\n1\n");
    let from_one = |rank| format!("# treerank 1: rooted_trees n=3\n# base: 1\n{rank}\n");
    let vector = "\"\",\"x\"\n\"1\",0\n\"2\",1\n\"3\",2\n";
    run("rank rooted_trees --base 1", vector).gives(&from_one(1));
    run("convert rooted_trees", vector).gives_and_notes("-1 0 1 2\n", "--base 1");
    run("convert rooted_trees --base 0", vector).gives("-1 0 1 2\n");
    for mark in ["\\N", "N/A", "#N/A", "-", "-9999"] {
        run("rank rooted_trees", format!("id,parent\n1,{mark}\n2,1\n3,1\n")).gives(&from_one(0));
    }
    run("rank rooted_trees", "employee_id,manager_id\n1,NULL\n2,1\n3,1\n").gives(&from_one(0));
    run("convert forests", "name,id,parent\nAlice,1,\nBob,2,1\nCarol,3,1\n").gives("-1 0 0\n");
    run("convert rooted_trees", "id,parent\n1,ROOT\n2,1\n").gives_and_notes("2 0 -1\n", "warning");
    let headerless = "1,NULL\n2,1\n3,1\n";
    assert_eq!(run("rank rooted_trees", headerless).expect_refusal(&["--columns"]).out, "");
    run("rank rooted_trees --columns 2,1", headerless).gives(&from_one(0));
    run("convert rooted_trees", "target,source\nb,a\nc,a\n").gives("-1 0 0\n");
    let by_row = "name,parent\nA,-1\nB,0\nC,1\n";
    run("convert forests", by_row).ends(0, &["warning", "--columns 2 or"]);
    run("convert forests --columns 2", by_row).gives("-1 0 1\n");
    // An empty parent on the first line is still a root.
    run("convert rooted_trees", ",0\n0,1\n1,2\n").gives("-1 0 1\n");
}

#[test]
fn numbered_columns_above_arrays_are_a_header_or_a_doubt() {
    for family in ["trees", "trees n=3", "forests", "forests --from parents"] {
        let outcome = run(&format!("convert {family} --strict"), "0,1,2\n-1,0,0\n-1,0,1\n");
        outcome.gives("-1 0 0\n-1 0 1\n");
    }
    let prufer = "convert trees --from prufer --strict";
    run(&format!("{prufer} --base 1"), "0,1\n1,1\n").gives("0 1 1 1\n");
    run(prufer, "0,1\n1,1\n").expect_refusal(&["--header"]);
    let (job, rows) = ("rank permutations --bare", "0,1,2\n2,1,0\n");
    run(job, rows).gives_and_notes("0\n5\n", "--header yes or --header no");
    run(&format!("{job} --strict --header yes"), rows).gives("5\n");
    run(&format!("{job} --strict --header no"), rows).gives("0\n5\n");
    run(&format!("{job} --strict"), "0 1 2\n2 1 0\n").gives("0\n5\n");
}

#[test]
fn columns_are_chosen_by_heading_or_number() {
    let table = "note,kid,Above\nx,1,0\ny,2,0\nz,0,\n";
    for columns in ["Above,kid", "above,2", "3,2"] {
        run(&format!("convert rooted_trees --columns {columns}"), table).gives("-1 0 0\n");
    }
    run("convert rooted_trees --columns up", "name,up\na,\nb,0\nc,1\n").gives("-1 0 1\n");
    run("convert permutations --columns 3,2", ",a,b\n0,1,0\n1,0,1\n").gives("0 1\n1 0\n");
    run("convert trees --columns kid,aunt", table).expect_refusal(&["no column \"aunt\""]);
    run("convert trees --columns 1,4", table).expect_refusal(&["no column \"4\"", "3 columns"]);
    run("convert trees --columns 2,2", table).expect_refusal(&["two different columns"]);
}

#[test]
fn arrays_lose_their_row_names() {
    run("convert trees", ",0,1,2\n0,-1,0,0\n1,-1,2,0\n").gives("-1 0 0\n-1 2 0\n");
    run("convert trees", ",0,1,2,\n0,-1,0,0,\n").gives("-1 0 0\n");
    run("convert set_partitions", "\"\",\"x\"\n\"1\",7\n\"2\",8\n\"3\",7\n").gives("0 1 0\n");
    run("convert trees", "(0, 1)\n(0, 2)\n(2, 3)\n").gives("-1 0 0 2\n");
}

#[test]
fn trees_are_read_from_a_column() {
    let job = "rank rooted_phylogenies --bare";
    for text in [
        "Iteration\tPosterior\tpsi\n0\t-9.1\t((A,B),C);\n1\t-9.2\t((A,C),B);\n",
        "Iteration\tpsi\n0\t[&R]((A[&index=1]:1,B),C);\nIteration\tpsi\n1\t((A,C),B);\n",
        ",tree,p\n0,\"((A,B),C);\",1\n1,\"((A,C),B)\",1\n",
        "\"x\"\n\"1\" \"((A,B),C);\"\n\"2\" \"((A,C),B);\"\n",
        "first\t((A,B),C);\nsecond\t((A,C),B);\n",
    ] {
        run(job, text).gives("2\n0\n");
        run(&format!("{job} --from newick"), text).gives("2\n0\n");
    }
    let two = "i\tgene\tspecies\n0\t((A,B),C);\t((A,C),B);\n";
    run(job, two).gives_and_notes("2\n", "--columns 3");
    run(&format!("{job} --columns species"), two).gives("0\n");
    run(job, "i\tpsi\n0\t((A,B),C);\n1\tNA\n").expect_refusal(&["line 3", "no tree"]);
    run(job, "i\tpsi\n0\tNA\n1\t((A,B),C);\n").expect_refusal(&["line 2", "no tree"]);
}

#[test]
fn skip_leaves_out_the_first_objects() {
    let trees = "((A,B),C);\n((A,C),B);\n(A,(B,C));\n(A,B,C);\n((A,B),C);\n";
    let all = run("rank rooted_phylogenies --bare", trees).output();
    let folder = Folder::new().with("t", trees);
    for (skip, left_out) in [("0", 0), ("2", 2), ("25%", 1), ("40%", 2), ("99.5%", 4)] {
        let job = format!("rank rooted_phylogenies --bare --skip {skip}");
        run(&job, trees).gives(&all[2 * left_out..]);
        folder.run(&format!("{job} -i t"), "").gives(&all[2 * left_out..]);
    }
    run("convert trees --skip 6", "-1 0\n").expect_refusal(&["only 1 object"]);
    run("convert trees --skip 101%", "").expect_bad_usage(&["100%"]);
}

#[test]
fn csv_keeps_formulas_as_text() {
    let tree = "(('=1+1','@c')'''x',-5)NA;\n";
    let csv = run("convert rooted_trees --to csv", tree).output();
    assert_eq!(
        csv,
        "parent (escaped),child (escaped)\nNA,\"''x\"\nNA,-5\n\"''x\",\"'=1+1\"\n\"''x\",\"'@c\"\n"
    );
    run("rank rooted_trees", csv).gives(&run("rank rooted_trees", tree).output());
    let with_line_end = "('a\tb\n\t')c;\n";
    let csv = run("convert rooted_trees --to csv", with_line_end).output();
    run("convert rooted_trees --to newick", csv).gives(with_line_end);
    run("convert trees --to csv", "-1 0\n-1 0\n").gives("source,target\n0,1\n\n0,1\n");
    run("convert forests --to csv", "-1 0 -1\n").gives("parent,child\n0,1\n,2\n");
    run("convert trees --to edges", "(=1)a;").ends(0, &["warning", "formula", "--to csv"]);
    assert_eq!(
        run("convert trees --to edges --strict", "(=1)a;").expect_refusal(&["formula"]).out,
        ""
    );
    // In any other file, an apostrophe is part of the name.
    run("convert trees --to newick", "source,target\n'=1,a\n").gives("(a)'''=1';\n");
}

#[test]
fn a_rank_may_come_from_a_file() {
    let folder = Folder::new().with("one", "1\n").with("two", "# treerank 1: trees n=3\n2\n0\n");
    folder.run("list trees n=3 --start @one", "").gives("-1 0 1\n-1 2 0\n");
    folder.run("list trees n=3 --end @one", "").gives("-1 0 0\n");
    folder.run("unrank trees n=3 @one 0 @two", "").gives("-1 0 1\n-1 0 0\n-1 2 0\n-1 0 0\n");
    folder.run("list trees n=3 --start @two", "").expect_refusal(&["2 ranks"]);
    folder.run("unrank trees n=4 @two", "").expect_refusal(&["two: line 1", "trees n=3"]);
    folder.run("unrank trees n=4 @none", "").expect_refusal(&["none: cannot open"]);
}

#[test]
fn a_message_blames_the_right_thing() {
    let message = run("rank trees", "[".repeat(5000)).expect_refusal(&["never closed"]).err;
    assert!(!message.contains("graph6"));
    run("rank trees", "&B?o\n").expect_refusal(&["underlyingg"]);
}

#[cfg(target_os = "linux")]
#[test]
fn endless_text_and_a_full_disk_are_failures() {
    let folder = Folder::new();
    folder.shell("treerank --help >/dev/full").expect_refusal(&["cannot write"]);
    let blanks = "yes \"$(printf '%4000s')\" | treerank rank trees n=3 --from graph6";
    folder.shell(blanks).expect_refusal(&["no object", "512 MiB"]);
}
