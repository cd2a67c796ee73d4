//! Files of unlabelled and ordered trees, in which names mean nothing, and constraints.

use crate::support::{Folder, NAMES, T_LINE, edge_lines, run};

#[test]
fn names_may_be_missing_and_may_differ_between_trees() {
    let named = edge_lines(|parent, child| format!("{},{}", NAMES[parent], NAMES[child]));
    let numbered = edge_lines(|parent, child| format!("{},{}", 9 - child, 9 - parent));
    let ranks = "# treerank 1: unlabelled_trees n=9\n16\n16\n";
    for family in ["unlabelled_trees", "unlabeled_trees n=9"] {
        run(&format!("rank {family}"), format!("{named}\n{numbered}")).gives(ranks);
        run(&format!("rank {family}"), "((,((a),a)),,x)x;\n(,,(,(,())));\n").gives(ranks);
    }
    run("convert unlabelled_trees", T_LINE).gives("-1 0 0 2 2 0 5 5 7\n");
    run("convert unlabelled_trees", "a b\nb c\n\nx y\n").gives("-1 0 0\n-1 0\n");
    run("convert unlabelled_rooted_phylogenies", "(c,(a,a));").gives("(,(,));\n");
    run("convert unlabelled_trees", ";\n();\n").gives("-1\n-1 0\n");
    Folder::new()
        .with("names", "a\nb\n")
        .run("list unlabelled_trees --names names", "")
        .expect_bad_usage(&["names mean nothing"]);
}

#[test]
fn many_trees_with_names_of_their_own_are_read_as_a_stream() {
    let tree = |index| format!("a{index} b{index}\nb{index} c{index}\nb{index} d{index}\n\n");
    let text: String = (0..30_000).map(tree).collect();
    run("rank unlabelled_trees --bare", text).gives(&"1\n".repeat(30_000));
}

#[test]
fn siblings_keep_the_order_of_the_text() {
    run("convert ordered_trees", "r z\nr a\nz y\n").gives("-1 0 1 0\n");
    run("convert ordered_trees", "z y\nr a\nr z\n").gives("-1 0 0 2\n");
    run("convert ordered_trees", "id,parent\n3,1\n4,3\n2,1\n1,\n").gives("-1 0 1 0\n");
    run("convert ordered_trees --to newick", "((y)z,a)r;").gives("((),);\n");
    assert!(run("unrank ordered_trees n=3 0 --to dot", "").output().contains("ordering=out"));
    for format in ["graph6", "sparse6", "prufer"] {
        run(&format!("list ordered_trees n=3 --to {format}"), "")
            .expect_refusal(&["order of siblings"]);
        run(&format!("rank ordered_trees --from {format}"), "")
            .expect_refusal(&["order of siblings"]);
        run(&format!("list unlabelled_rooted_trees n=3 --to {format}"), "")
            .expect_refusal(&["root"]);
    }
}

#[test]
fn a_constraint_gives_n_and_the_names() {
    let folder = Folder::new()
        .with("c", "(a,(b,d,e),c);\n")
        .with("two", "(a,b);(a,b);")
        .with("twice", "(a,(b,a));");
    folder.run("count rooted_phylogenies binary --constraint c", "").gives("9\n");
    let job = "rank rooted_phylogenies binary --constraint c";
    let ranks = "# treerank 1: rooted_phylogenies n=5 binary constraint=(0,(1,3,4),2)\n# names: [\"a\", \"b\", \"c\", \"d\", \"e\"]\n2\n";
    folder.run(job, "((a,c),((b,d),e));").gives(ranks);
    folder.run("unrank --constraint c", ranks).gives("((a,c),((b,d),e));\n");
    folder.run(job, "((a,b),((c,d),e));").expect_refusal(&["line 1", "\"b\""]);
    folder.run(job, "((a,c),((b,d),f));").expect_refusal(&["\"f\""]);
    folder.run("count rooted_phylogenies --constraint two", "").expect_refusal(&["second tree"]);
    folder.run("count rooted_phylogenies --constraint twice", "").expect_refusal(&["\"a\""]);
    folder.run("count rooted_phylogenies n=4 --constraint c", "").expect_refusal(&["5 leaves"]);
    folder.run("count trees --constraint c", "").expect_bad_usage(&["--constraint is for"]);
}
