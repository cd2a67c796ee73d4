use crate::support::{Folder, run};

const RANKS: &str =
    "# treerank 1: rooted_phylogenies n=5\n# names: [\"a\", \"b\", \"c\", \"d\", \"e\"]\n19\n";

#[test]
fn a_phylogeny_is_read_however_it_was_written() {
    for text in [
        "((a,c),(b,d,e));",
        "((e,d,b),(c,a))\n",
        "[&R] ((a:0.1,c:1e-3)95:0.2,\n (b[&rate={1,2}],('d'),e)inner:0)root;\n",
        "[a long\ncomment; (of] [two)] ((a,c),(b,d,e));",
        "# by some program\n((a,c),(b,d,e));",
        "#NEXUS\nBEGIN TREES;\n TREE * t = [&R] ((a,c),(b,d,e));\nEND;\nleft over ]",
        "#nexus\n[it's; a comment]\nbegin data; matrix 'a;' AC(GT) ; end;\nbegin trees;\n\
         translate 1 e, 2 'd', 3 [note] c,\n 4 b, 5 a;\n tree 'a = b' [&lnP=-3] = ((5,3),(4,2,1));\n",
        "#NEXUS\nbegin taxa; taxlabels e d c b a; end;\nbegin trees; utree t=((5,3),(4,2,1)); end;",
    ] {
        run("rank rooted_phylogenies", text).gives(RANKS);
    }
    run("rank rooted_phylogenies", "Our tree\n((a,c),(b,d,e));").gives_and_notes(RANKS, "title");
    run("unrank", RANKS).gives("((a,c),(b,d,e));\n");
}

#[test]
fn a_lone_name_over_several_lines_is_no_title() {
    run("convert rooted_trees --from newick --to parents", "'a\n(b,c)';").gives("-1\n");
}

#[test]
fn text_in_memory_has_no_limit_on_a_name() {
    let (name, shape) = ("x".repeat(100_000), treerank::Shape::RootedPhylogeny);
    let text = format!("(a,{name});");
    let trees = treerank_cli::read_trees(text.as_bytes(), shape, Default::default()).unwrap();
    assert_eq!(trees.names.get(1), Some(&*name));
}

#[test]
fn trees_are_found_among_other_lines() {
    let ms = "ms 3 2 -T -t 1\n1 2 3\n\n//\n((1,2),3);\nsegsites: 2\npositions: 0.1 0.5\n01\n00\n10\n\n//\t0.5\n[12]((1:1,3:1):1,2:2);\ntime:\t1\t2\nsegsites: 0\n";
    for options in ["", "--from newick"] {
        let rank =
            |text: &str| run(&format!("rank rooted_phylogenies --bare --strict {options}"), text);
        for text in [
            "ms 3 2 -T\n1 2 3\n\n//\n((1,2),3);\n\n//\n((1,3),2);\n",
            ms,
            "\"((A,B),C);\"\n\"((A,C),B)\",,\n,,\n",
            "\"(('a \"\"b\"\"',\nB),C);\"\r\n(('a \"b\"',C),B);",
            "((A #1,B),C);\n((A,C) $1,B '#2');",
        ] {
            rank(text).gives("2\n0\n");
        }
        rank(&ms.repeat(2)).gives("2\n0\n2\n0\n");
        for title in ["Our trees [run 1]", "3 2", "tree", "Trees\n(draft)\n\n# a note\n[another]"] {
            rank(&format!("{title}\n((A,B),C);\n\"((A,C),B);\""))
                .gives_and_notes("2\n0\n", "title");
        }
        rank("((A,B),C);\n//((A,C),B);\n").expect_refusal(&["line 2"]);
        rank("A,B),C);\n((A,B),C);").expect_refusal(&["line 1"]);
        rank("\"((A,B),C);((A,C),B);\"").expect_refusal(&["line 1", "only one"]);
        rank("((A,B),C);\n\"((A,C),B);\n").expect_refusal(&["line 2", "double quotes"]);
        rank(&ms.replace("[12](", "")).expect_refusal(&["line 13"]);
    }
    run("convert rooted_phylogenies --from newick", "A;\n(A);\n").gives("A;\nA;\n");
    run("convert rooted_phylogenies --from newick", "A;\n[the end]\n").gives("A;\n");
}

#[test]
fn unlabelled_and_ordered_trees_need_no_names() {
    let text = "((a,a),b);\n(,(,));\n((x:1,y:2)90,z)root;";
    run("convert unlabelled_rooted_phylogenies", text).gives(&"(,(,));\n".repeat(3));
    run("convert ordered_trees --to newick", text).gives("((,),);\n(,(,));\n((,),);\n");
    run("rank unlabelled_rooted_phylogenies", text)
        .gives("# treerank 1: unlabelled_rooted_phylogenies n=3\n0\n0\n0\n");
    run("convert unlabelled_rooted_trees --from newick", ";\n();\nA;").gives("-1\n-1 0\n-1\n");
    let nexus = "#NEXUS\nbegin trees; translate 1 a, 2 b, 3 c; tree t = ((1,2),3); end;";
    run("convert unlabelled_rooted_phylogenies", nexus).gives("(,(,));\n");
}

#[test]
fn a_network_is_refused() {
    run("rank rooted_phylogenies", "((A,(B)#H1),(#H1,C));").expect_refusal(&["line 1", "network"]);
}

#[test]
fn a_doubtful_tree_gets_one_warning() {
    for (tree, written, cause) in [
        ("(((A,B))F,C);", "((A,B),C);", "inner-names"),
        ("(((A)F,B),C);", "((A,B),C);", "inner-names"),
        ("((B,(C,D)E)F)A;", "(B,(C,D));", "inner-names"),
        ("(A:0,1,B:0,2);", "(1,2,A,B);", "decimal-commas"),
    ] {
        let (text, written) = (tree.repeat(2), format!("{written}\n").repeat(2));
        let outcome = run("convert rooted_phylogenies", &text);
        assert!(outcome.err.starts_with("treerank: warning: ") && outcome.err.lines().count() == 1);
        outcome.gives_and_notes(&written, &format!("--accept {cause}"));
        run(&format!("convert rooted_phylogenies --accept {cause}"), &text).gives(&written);
        assert_eq!(
            run("convert rooted_phylogenies --strict", &text).expect_refusal(&["line 1"]).out,
            ""
        );
    }
    let folder = Folder::new().with("taxa", "A\nB\nC\n");
    folder.run("convert rooted_phylogenies --names taxa", "(((A)F,B),C);").gives("((A,B),C);\n");
}

#[test]
fn an_unrooted_phylogeny_is_written_from_the_first_leafs_neighbour() {
    run("convert unrooted_phylogenies", "((D,C),(B,A));").gives("(A,B,(C,D));\n");
    run("convert unrooted_phylogenies", "(B,A);").gives("(A,B);\n");
    run("convert unrooted_phylogenies", "A;\n").gives("A;\n");
    run("list unrooted_phylogenies n=3 --base 1", "").gives("(1,2,3);\n");
    let folder = Folder::new().with("taxa", "Pan\nHomo\n");
    folder.run("list rooted_phylogenies --names taxa", "").gives("(Pan,Homo);\n");
}

#[test]
fn outside_phylogenies_every_vertex_needs_a_name() {
    run("convert rooted_trees", "(a,(c)d)b;").gives("1 -1 3 1\n");
    run("convert trees --to newick", "(a,(c)d)b;").gives("(((c)d)b)a;\n");
    run("rank trees", "(a,(b,c));").expect_refusal(&["line 1", "phylogenies"]);
    run("rank trees", "(0,1,2);").expect_refusal(&["phylogenies"]);
}

#[test]
fn a_bad_tree_gives_its_number_line_and_cause() {
    for (text, phrases) in [
        ("(a,b,c);\n\n(a,b,\nd);", ["tree 2", "line 4", "\"d\""]),
        ("(a,b,c);\n(a,b);", ["tree 2", "line 2", "\"c\""]),
        ("(a,b,a);", ["line 1", "\"a\"", "repeated"]),
        ("(a,b,c); (a,(b,c);", ["tree 2", "line 1", "column"]),
        ("(a,b,c);\n(a,(b,", ["tree 2", "line 2", "column"]),
    ] {
        run("rank rooted_phylogenies", text).expect_refusal(&phrases);
    }
    run("rank rooted_phylogenies binary", "(a,(b,c));\n(a,b,c);")
        .expect_refusal(&["tree 2", "line 2"]);
}
