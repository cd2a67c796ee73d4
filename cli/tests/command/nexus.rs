//! NEXUS files. Labels stand for the same taxa as in DendroPy, but a name keeps the tree's spelling.

use crate::support::run;

const CONVERT: &str = "convert rooted_phylogenies";

fn nexus(blocks: &str, trees: &str) -> String {
    format!("#NEXUS\n{blocks}\nbegin trees;\n{trees}\nend;\n")
}

fn taxa(labels: &str) -> String {
    format!("begin taxa; dimensions ntax=3; taxlabels {labels}; end;")
}

#[test]
fn a_tree_command_has_many_spellings() {
    for command in [
        "tree* t=",
        "TREE *t =",
        "tree[x]t[&p=1]=[&R]",
        "utree 'a=(b;' =",
        "tree \"a;b\"=",
        "tree it's =",
    ] {
        run(CONVERT, nexus("", &format!("{command}((A,C),B);"))).gives("((A,C),B);\n");
    }
}

#[test]
fn other_blocks_hide_no_tree() {
    for command in [
        "text taxon=1 text='From Smith (1990)';",
        "text text='one; two [';",
        "text tree=1 text=\"Smith's (1990); 'draft\";",
        "text text=Smith's;",
        "charstatelabels 1 size/'5\" or less;' long;",
        "set symbols=\"0 1\n2\";",
        "[end; [begin trees;] tree t = (A,B);]",
        "usertype x (stepmatrix) = 2 (0 1);",
    ] {
        let second = format!(
            "tree t = ((A,B),C); end;\nbegin notes; {command} end;\nbegin trees; tree u = ((A,C),B);"
        );
        run(CONVERT, nexus("", &second)).gives("((A,B),C);\n((A,C),B);\n");
    }
}

#[test]
fn each_block_has_its_own_table() {
    let block = |table| format!("begin trees; translate {table}; tree t = ((1,2),3); end;\n");
    let text = format!("#NEXUS\n{}{}", block("1 a, 2 b, 3 c"), block("1 c, 2 b, 3 a,"));
    run(CONVERT, text).gives("((a,b),c);\n(a,(b,c));\n");
}

#[test]
fn a_label_is_a_key_or_a_name_or_a_number() {
    for (labels, trees, expected) in [
        ("Ho[x]mo B C", "tree t = ((1,2),3);", "((B,Homo),C);"),
        ("[1] 'a b' [2] c/d [3] e(f)", "tree t = ((1,3),2);", "(('a b','e(f)'),'c/d');"),
        ("Z Y 2001", "tree t = ((1,2),3);", "(2001,(Y,Z));"),
        ("Z Y 2001", "tree t = ((1,2001),Y);", "((2001,Z),Y);"),
        ("\nPan t\nPan p\nG\n", "tree t = ((1,3),2);", "((G,'Pan t'),'Pan p');"),
        (
            "Pan t\nPan p\nG",
            "translate 1 G, 2 Pan p, 3 Pan t; tree t = ((1,2),3);",
            "((G,'Pan p'),'Pan t');",
        ),
        ("3 1 2", "tree t = ((1,2),3);", "((1,2),3);"),
        ("Z Y X", "translate z Z; tree t = ((z,2),3);", "(X,(Y,Z));"),
        (
            "Z Y X",
            "translate a Z; tree t = ((A,2),3); tree u = ((1,X),2);",
            "(X,(Y,Z));\n((X,Z),Y);",
        ),
        ("Z Y X", "translate 1 X, 2 Y[y]y, 3 Z; tree t = ((1,2),3);", "((X,Yy),Z);"),
        ("Z Y X", "tree t = ((z,y),x);", "(x,(y,z));"),
    ] {
        run(CONVERT, nexus(&taxa(labels), trees)).gives(&format!("{expected}\n"));
    }
}

#[test]
fn trees_use_the_taxa_that_they_link_to() {
    let blocks = "begin taxa; title 'The one'; taxlabels C B A; end;\nbegin taxa; title two; taxlabels X Y Z; end;";
    let linked = |link: &str| {
        run(CONVERT, nexus(blocks, &format!("title Trees_(all); {link} tree t = ((1,2),3);")))
    };
    linked("link taxa=the_ONE;").gives("(A,(B,C));\n");
    linked("link characters = m taxa = 'The one';").gives("(A,(B,C));\n");
    linked("link taxa=two;").gives("((X,Y),Z);\n");
    linked("").gives("((X,Y),Z);\n");
    linked("link taxa=three;").gives_and_notes("((X,Y),Z);\n", "\"three\"");
    linked("link taxa=two\ntree u = ((1,3),2);").expect_refusal(&["line 6", "LINK"]);
}

#[test]
fn a_matrix_names_the_taxa() {
    let data = |format: &str, rows: &str| {
        format!("begin data; dimensions ntax=3 nchar=4; format {format};\nmatrix\n{rows}\n;\nend;")
    };
    let tree = "tree t = ((1,2),3);";
    for (format, rows) in [
        ("datatype=dna gap=-", "Z ACGT\n'Y y' AC-T\nX AC??"),
        ("missing=?", "Z A C G ? 'Y y' A C GT X A C\nG T"),
        ("tokens", "Z red red tan red 'Y y' a b c d X a b c d"),
        ("interleave=no", "Z AC\nGT\n'Y y'\nA C [3] G T X ACGT"),
        ("symbols=\"0 1\"", "Z 0{01}(0 1)1\n'Y y' (0,1)000\nX 000{0 1}"),
        ("interleave", "Z AC\n'Y y' AC\nX A C\n\n[3]\nZ GT\nY_y GT\nX GT"),
        ("datatype=continuous", "Z 0.1 -2 3e-2 4\n'Y y' 1 2 3 4\nX 1 2 3 4.5"),
    ] {
        run(CONVERT, nexus(&data(format, rows), tree)).gives("(X,('Y y',Z));\n");
    }
    let listed = taxa("X Y Z") + &data("", "Z ACGT\nY ACGT\nX ACGT");
    run(CONVERT, nexus(&listed, tree)).gives("((X,Y),Z);\n");
    for unclear in
        [data("", "Z ACG\nY ACGT\nX ACGT"), data("transpose", "a 000\nb 000\nc 000\nd 000")]
    {
        run(CONVERT, nexus(&unclear, tree)).gives_and_notes("((1,2),3);\n", "matches no taxon");
        run(CONVERT, nexus(&unclear, "tree t = ((X,Y),Z);")).gives("((X,Y),Z);\n");
    }
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let (abc, first) = (taxa("A B C"), "tree t = (A,B);");
    for (text, output, cause, phrase) in [
        (
            nexus("", first) + "tree u = (B,A);\ntree v = (A,B);",
            "(A,B);\n",
            "stray-trees",
            "line 6",
        ),
        (nexus("", first) + "(A,B);", "(A,B);\n", "stray-trees", "line 6"),
        (
            nexus("begin tree; tree u = [&R] (A,B); end;", first),
            "(A,B);\n",
            "stray-trees",
            "line 2",
        ),
        (
            nexus("begin networks; network n = (A,B); end;", first),
            "(A,B);\n",
            "stray-trees",
            "line 2",
        ),
        (nexus("", "// tree u = (A,B);"), "", "stray-trees", "line 4"),
        (nexus("no semicolon here", first), "", "stray-trees", "line 4"),
        (
            nexus("", "translat 1 A, 2 B; tree t = (1,2);"),
            "(1,2);\n",
            "unknown-commands",
            "\"translat\"",
        ),
        (nexus(&abc, first), "(A,B);\n", "missing-taxa", "\"C\" is left out"),
        (nexus("begin taxa; dimensions ntax=3; end;", first), "(A,B);\n", "missing-taxa", "3 taxa"),
        (
            nexus("", "translate 1 A, 2 B, 3 C; tree t = (1,2);"),
            "(A,B);\n",
            "missing-taxa",
            "\"C\"",
        ),
        (nexus("", "translate 1 A, 2 B; tree t = (1,2,3);"), "(3,A,B);\n", "missing-taxa", "\"3\""),
        (nexus(&abc, "tree t = (1,2,D);"), "(A,B,D);\n", "missing-taxa", "\"D\""),
    ] {
        let outcome = run(CONVERT, &text);
        assert_eq!(
            outcome.err.matches("treerank: warning: ").count(),
            1,
            "{text}: {}",
            outcome.err
        );
        assert!(outcome.err.contains(&format!("--accept {cause}")), "{}", outcome.err);
        outcome.gives_and_notes(output, phrase);
        run(&format!("{CONVERT} --strict"), &text).expect_refusal(&[phrase]);
        run(&format!("{CONVERT} --strict --accept {cause}"), &text).gives(output);
    }
    let sampled = nexus(&abc, "tree t = ((1)3,2);");
    run(CONVERT, sampled).gives_and_notes("(A,B);\n", "\"C\" is left out");
}

#[test]
fn a_bad_file_gives_its_line_and_cause() {
    for (trees, phrases) in [
        ("translate\n1 a,\n2 b c;", ["line 6", "TRANSLATE", "\"b\""]),
        ("translate 1 a, 2 a;", ["line 4", "repeated", "\"a\""]),
        ("[open\ntree t = (a,b);", ["line 4", "comment", "never closed"]),
        ("title\n'open;\ntree t = (a,b);", ["line 5", "quote", "never closed"]),
        ("tree t = (a,b);\ntre u = (a,b);", ["line 5", "unknown", "\"tre\""]),
        ("tree t (a,b);", ["line 4", "TREE", "="]),
        ("tree 'é' = [&R]\n (a,b); tree é = (a,b c);", ["tree 2", "line 5, column 23", "\"c\""]),
    ] {
        run(CONVERT, nexus("", trees)).expect_refusal(&phrases);
    }
}

#[test]
fn a_token_may_span_two_reads() {
    let end = "[[c]]'a''b' \"c\"\"d\" e[\r\n]f;end;begin trees;tree t=((1,2),3);";
    for before_edge in 0..end.len() {
        let start = "#NEXUS\nbegin taxa; taxlabels ";
        let padding = " ".repeat((64 << 10) - start.len() - before_edge);
        let folder = crate::support::Folder::new().with("trees", format!("{start}{padding}{end}"));
        folder
            .run("convert rooted_phylogenies --from newick -i trees", "")
            .gives("(('a''b','c\"d'),ef);\n");
    }
}
