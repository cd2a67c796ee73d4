//! Newick text: what is read, what is written, and what each message says.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use treerank::newick::{self, Names, Parser, Place, Splitter, WarningKind, Writer};
use treerank::{ErrorKind, Shape, phylogeny};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() }
}

fn rewritten(text: &str, rooted: bool) -> String {
    let (parents, names) = newick::read_phylogeny(text).unwrap();
    newick::write_phylogeny(&parents, rooted, Some(&names)).unwrap()
}

fn sorted(names: &[&str]) -> Vec<String> {
    Names::sorted(names).unwrap().iter().map(String::from).collect()
}

#[test]
fn what_programs_add_to_a_tree_is_skipped() {
    for text in [
        "((A,C),B);",
        "(B,(C,A))",
        "\u{feff}[&R] ((A:0.1,C:1e-3)95:2.5E+2,B:-0.0):0.0;\r\n",
        "((A[&rate=0.1,range={1,2}]:[&x]1.5,C:1[&&NHX:S=human])0.98/100:1,B:NaN)root;",
        "( ( A , C ) 'a clade' : 1 ,\n\tB ) ; [the end]",
        "((A,[outer [inner; it's] (still)]C),B);",
        "(((((A)genus,(C)),((B)order))));",
        "(('A':1:90:0.5,C:),B)B;",
        "((A #1,C) $2,B '#1');",
        "((A #1 :0.1,C:0.2 # 0.25)95 #2:1e-3#1,B:1$1);",
    ] {
        assert_eq!(rewritten(text, true), "((A,C),B);", "{text}");
    }
}

#[test]
fn a_network_is_refused() {
    for text in [
        "((A,(B)#H1),(#H1,C));",
        "((A,#H7:0.1::0.4),((B)#H7:0.2::0.6,C));",
        "((A,(B)x#LGT1),(y#LGT1,C));",
        "((A,B#H1),(#H1,C));",
        "((A,B#R1),(B#R1,C));",
        "((A,(B)x#1),(x#1,C));",
        "((A,(B)#1),(#1,C));",
    ] {
        let error = Parser::default().parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Malformed);
        assert!(error.to_string().contains("is a network"), "{text}: {error}");
    }
    for (text, leaves) in [
        ("((run7#1,run8#1),run7#2);", 3),
        ("((plate1#H1,plate2#H1)#1,C#1);", 3),
        ("('#H1','a#H1')[#H1];", 2),
        ("(#1,#2,#H1);", 3),
    ] {
        assert_eq!(newick::read_phylogeny(text).unwrap().1.len(), leaves, "{text}");
    }
}

#[test]
fn only_doubtful_trees_get_warnings() {
    use WarningKind::{DecimalComma, DroppedTaxon};
    let mut parser = Parser::default();
    for (text, kind, phrase) in [
        ("(((A,B))F,C);", DroppedTaxon, r#"column 9: "F" is left out"#),
        ("(((A)F:1,B)E,C);", DroppedTaxon, "sampled ancestor"),
        ("(((1)4,2),3);", DroppedTaxon, r#""4""#),
        ("(((1)F,2),3);", DroppedTaxon, r#""F""#),
        ("((B,(C,D)E)F)A;", DroppedTaxon, "rooted at that leaf"),
        ("((A:0,1,B:0,2):0,3,C:0,4);", DecimalComma, r#"column 7: "1" is read as a leaf"#),
        ("(7:12,5E-3,8: -0,25);", DecimalComma, r#""5E-3""#),
        ("((A,B)0,95,C);", DecimalComma, r#""95""#),
    ] {
        let warnings: Vec<_> =
            parser.parse(text).unwrap().warnings(Shape::RootedPhylogeny).collect();
        assert!(warnings.len() == 1 && warnings[0].kind() == kind, "{text}");
        assert!(warnings[0].to_string().contains(phrase), "{}", warnings[0]);
    }
    for text in [
        "((A,B)Hominini,C)Hominidae;",
        "(((A,B))95,((C)0.98/100,(D)#1,(E)E))root;",
        "((A,B))root;",
        "((1)genus,(2,3)family);",
        "((1:1,2:1),(3:2,4[&x]:2));",
        "((1,2)0,3);",
        "(A:0.5,1);",
    ] {
        assert_eq!(
            parser.parse(text).unwrap().warnings(Shape::RootedPhylogeny).count(),
            0,
            "{text}"
        );
    }
    for shape in [Shape::RootedForest, Shape::UnlabelledRootedPhylogeny] {
        assert_eq!(parser.parse("((B,C)F)A;").unwrap().warnings(shape).count(), 0);
    }
    let error = newick::read_phylogeny("(A:0,1,B:0,1);").unwrap_err();
    assert!(error.to_string().contains("decimal comma"), "{error}");
}

#[test]
fn unlabelled_and_ordered_trees_ignore_names() {
    let (mut parser, mut writer, mut parents) = (Parser::default(), Writer::default(), Vec::new());
    let names = Names::new(["a"]).unwrap();
    for (shape, text, expected, written) in [
        (Shape::OrderedTree, "(z,(b,a)z,(a));", &[-1, 0, 0, 2, 2, 0, 5][..], "(,(,),());"),
        (Shape::OrderedTree, ";", &[-1], ";"),
        (Shape::UnlabelledTree, "(());", &[-1, 0, 1], "(());"),
        (Shape::UnlabelledRootedTree, "((,):1,a);", &[-1, 0, 1, 1, 0], "((,),);"),
        (Shape::UnlabelledRootedPhylogeny, "((a,a),(b));", &[4, 4, 3, -1, 3], "((,),);"),
        (Shape::UnlabelledRootedPhylogeny, "a;", &[-1], ";"),
        (Shape::UnlabelledUnrootedPhylogeny, "((,),(,));", &[5, 5, 6, 6, -1, 4, 4], "(,,(,));"),
        (Shape::UnlabelledUnrootedPhylogeny, "(,);", &[2, 2, -1], "(,);"),
    ] {
        let tree = parser.parse(text).unwrap();
        assert!(tree.names(shape).unwrap().is_empty());
        tree.to_object(shape, Some(&names), &mut parents).unwrap();
        assert_eq!(parents, expected, "{text}");
        assert_eq!(writer.write(&parents, shape, Some(&names)).unwrap(), written);
    }
    // Vertex 1 comes before vertex 3, though 0 is below that.
    assert_eq!(writer.write(&[3, 2, -1, 2], Shape::OrderedTree, None).unwrap(), "(,());");
    let error = writer.write(&[0], Shape::Subset, None).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
}

#[test]
fn an_unrooted_phylogeny_is_written_from_its_first_leaf() {
    for text in ["((A,B),(C,D));", "(D,C,(B,A));", "(C,(D,(A,B)));", "((A,(B,(D,C))));"] {
        assert_eq!(rewritten(text, false), "(A,B,(C,D));", "{text}");
    }
    for rooted in [true, false] {
        assert_eq!(rewritten("(B,A);", rooted), "(A,B);");
        assert_eq!(rewritten("((A));", rooted), "A;");
    }
    assert_eq!(newick::write_phylogeny(&[1, -1, -1], false, None).unwrap(), "(0,1);");
}

#[test]
fn a_labelled_tree_keeps_its_root() {
    let parents = [-1, 0, 1, 6, 0, 0, 1, 6, 3];
    let text = "((2,((8)3,7)6)1,4,5)0;";
    assert_eq!(newick::write_tree(&parents, None).unwrap(), text);
    assert_eq!(newick::read_tree(text).unwrap(), (parents.to_vec(), Names::numbers(9, 0).unwrap()));
    let mut unindexed = Vec::new();
    Parser::default().parse(text).unwrap().to_sorted_tree(&mut unindexed).unwrap();
    assert_eq!(unindexed, parents);
    // Vertex 3 comes before vertex 1, as 0 is below it.
    assert_eq!(newick::write_tree(&[3, 2, -1, 2], None).unwrap(), "((0)3,1)2;");
    assert_eq!(newick::write_tree(&[-1], None).unwrap(), "0;");
    let names = Names::new(["z", "y", "x"]).unwrap();
    assert_eq!(newick::read_tree_with("(x,z)y;", &names).unwrap(), [1, -1, 1]);
}

#[test]
fn names_sort_by_value_or_by_lowered_code_point() {
    let huge = ["100000000000000000000000", "99999999999999999999999"];
    assert_eq!(
        sorted(&["10", huge[0], "2.0", "2", "-3", huge[1], "0", "-0", "-12", "02", "7."]),
        ["-12", "-3", "-0", "0", "02", "2", "2.0", "7.", "10", huge[1], huge[0]]
    );
    assert_eq!(sorted(&["10", "2", "2.5"]), ["10", "2", "2.5"]);
    assert_eq!(sorted(&["b", "É", "a", "B", "Z", "_", "é"]), ["_", "a", "B", "b", "Z", "É", "é"]);
    assert_eq!(sorted(&["a c", "a_b", "a0", "aa", "a"]), ["a", "a0", "a_b", "a c", "aa"]);
}

#[test]
fn a_space_matches_an_underscore() {
    let names = Names::new(["Homo sapiens", "Pan_t", "Wilson's warbler"]).unwrap();
    let parents = newick::read_phylogeny_with("((Wilson's_warbler,Homo_sapiens),'Pan t');", &names);
    assert_eq!(
        newick::write_phylogeny(&parents.unwrap(), true, Some(&names)).unwrap(),
        "(('Homo sapiens','Wilson''s warbler'),Pan_t);"
    );
    assert_eq!(names.find("pan_t"), None);
    let error = Names::new(["a b", "c", "a_b"]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert_eq!(error.to_string(), r#"the name "a_b" is repeated, at entries 0 and 2"#);
}

#[test]
fn bad_text_is_named_with_its_line_and_column() {
    for (text, message) in [
        (" [only a comment] ", "the text holds no tree"),
        ("(A,\n  (B,(C,D);", "line 2, column 3: this bracket is never closed"),
        ("((A,B)", "line 1, column 1: this bracket is never closed"),
        ("(é,\r\n\r'B,C);", "line 3, column 1: this quote is never closed"),
        ("(é,B[a [b] c,C);", "line 1, column 5: this comment is never closed"),
        ("(A,B));", "line 1, column 6: this bracket closes none that is open"),
        ("(A],B);", "line 1, column 3: this bracket closes no comment"),
        ("A,B;", "line 1, column 2: this comma is outside all brackets"),
        ("(A,B);(A,B);", "line 1, column 7: more follows the tree, but only one is read"),
        ("(A,B)\n(A,B)", r#"line 2, column 1: found "(" where ";" should be"#),
        ("(1,2,2,1);", r#"line 1, column 6: the name "2" is repeated from line 1, column 4"#),
        ("(A,,B);", "line 1, column 4: a leaf has no name"),
        ("(A,\n(B,A));", r#"line 2, column 4: the name "A" is repeated from line 1, column 2"#),
        (
            "('\x1b','\x1b');",
            r#"line 1, column 6: the name "\u{1b}" is repeated from line 1, column 2"#,
        ),
        (
            "(Homo sapiens,B);",
            "line 1, column 7: found \"sapiens\" where \",\" or \")\" should be; \
             a name that holds a space or a bracket needs single quotes",
        ),
        (
            "('A,'B');",
            "line 1, column 6: found \"B'\" where \",\" or \")\" should be; \
             the quote at line 1, column 2 may never have been closed",
        ),
        (
            "(A:0.1B:0.2,C);",
            "line 1, column 4: the branch length \"0.1B\" is not a number; \
             a name that holds a colon needs single quotes",
        ),
        (
            "#NEXUS\nbegin trees;",
            "line 2, column 1: found \"begin\" where \";\" should be; \
             this is a NEXUS file, which the treerank command reads",
        ),
    ] {
        let error = newick::read_phylogeny(text).unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::Malformed, message));
    }
    let error = newick::read_tree("(A,(B,C))D;").unwrap_err().to_string();
    assert!(
        error.starts_with("line 1, column 4: the inner vertex") && error.contains("phylogenies")
    );
}

#[test]
fn a_tree_must_have_exactly_the_names_given() {
    let names = Names::new(["A", "B", "C"]).unwrap();
    for (text, kind, message) in [
        ("(A,B,X);", ErrorKind::NotInFamily, r#"line 1, column 6: the name "X" is unknown"#),
        ("\n(A,C);", ErrorKind::NotInFamily, r#"line 2, column 1: the name "B" is missing"#),
        ("(A,B,B);", ErrorKind::Malformed, r#""B" is repeated from line 1, column 4"#),
    ] {
        let error = newick::read_phylogeny_with(text, &names).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(message), "{error}");
    }
    let error = newick::write_phylogeny(&[2, 2, -1], true, Some(&names)).unwrap_err();
    assert_eq!(error.to_string(), "3 names cannot name 2 leaves");
    let error = newick::write_tree(&[-1, -1], None).unwrap_err();
    assert!(error.to_string().ends_with("a Newick tree has one root"), "{error}");
}

#[test]
fn a_parser_reads_many_trees_through_a_translation() {
    let (keys, names) = (Names::numbers(3, 1).unwrap(), Names::new(["C", "A", "B"]).unwrap());
    let (text, origin) = ("((1,2),3); ((3,A),1);\n((1,2),4); [end]", Place { line: 7, column: 20 });
    let (mut parser, mut writer, mut parents) = (Parser::default(), Writer::default(), Vec::new());
    let (mut offset, mut results) = (0, Vec::new());
    while let Some(tree) = parser.parse_at(text, offset, origin).unwrap() {
        offset = tree.end();
        results.push(match tree.translated(&keys, &names).to_phylogeny(&names, &mut parents) {
            Ok(()) => writer.phylogeny(&parents, true, Some(&names)).unwrap().to_string(),
            Err(error) => error.to_string(),
        });
    }
    assert_eq!(results[..2], ["((C,A),B);", "(C,(A,B));"]);
    assert!(results[2].starts_with(r#"line 8, column 8: the name "4" is unknown"#));
    assert_eq!(results.len(), 3);
}

#[test]
fn a_caterpillar_of_a_million_leaves_needs_no_stack() {
    const LEAVES: usize = 1_000_000;
    let mut text = "(".repeat(LEAVES - 1) + "0";
    (1..LEAVES).for_each(|leaf| text += &format!(",{leaf})"));
    text += ";";
    let job = move || {
        let (parents, names) = newick::read_phylogeny(&text).unwrap();
        assert!(phylogeny::is_binary(&parents, true).unwrap());
        assert!(newick::write_phylogeny(&parents, true, Some(&names)).unwrap() == text);
        let unrooted = newick::write_phylogeny(&parents, false, None).unwrap();
        assert!(unrooted.starts_with("(0,1,(2,(3,") && unrooted.len() == text.len() - 2);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn many_names_are_sorted_and_matched() {
    let name = |leaf: usize| format!("Genus{} species_of_some_length{leaf}", leaf * 7 % 113);
    let given = Names::new((0..20_000).map(name)).unwrap();
    let family = treerank::Family::rooted_phylogenies(given.len(), false).unwrap();
    let member = family.sampler(1, 0).unwrap().draw().unwrap();
    let text = newick::write_phylogeny(&member, true, Some(&given)).unwrap();
    let read = newick::read_phylogeny_with(&text.replace(' ', "_"), &given).unwrap();
    assert!(phylogeny::normalize(&read, true).unwrap() == member);

    let (parents, found) = newick::read_phylogeny(&text).unwrap();
    assert!(found.len() == given.len() && found.iter().is_sorted_by_key(plain_key));
    assert!(newick::read_phylogeny_with(&text, &found).unwrap() == parents);
    let mut unindexed = Vec::new();
    Parser::default().parse(&text).unwrap().to_sorted_phylogeny(&mut unindexed).unwrap();
    assert!(unindexed == parents);
}

/// The rule of sorting, as it is stated.
fn plain_key(name: &str) -> (Vec<char>, Vec<char>) {
    let name = name.replace(' ', "_");
    (name.to_ascii_lowercase().chars().collect(), name.chars().collect())
}

fn awkward_text(pieces: usize) -> impl Strategy<Value = String> {
    const PIECES: [&str; 22] = [
        "(",
        ")",
        ",",
        ":",
        ";",
        "'",
        "''",
        "[",
        "]",
        " ",
        "_",
        "a",
        "A",
        "1",
        "é",
        "猫",
        "\n",
        "\r",
        "\0",
        "\"",
        "\u{feff}",
        "long_prefix",
    ];
    prop::collection::vec(prop::sample::select(&PIECES[..]), 0..pieces).prop_map(|all| all.concat())
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_name_comes_back_as_it_went_in(mut all in prop::collection::vec(awkward_text(5), 0..12)) {
        all.push("not a number".into());
        let mut names = Names::default();
        all.iter().for_each(|name| _ = names.insert(name).unwrap());
        names.sort().unwrap();
        all.sort_by_key(|name| plain_key(name));
        all.dedup_by_key(|name| plain_key(name));
        prop_assert_eq!(names.iter().collect::<Vec<_>>(), all.iter().collect::<Vec<_>>());

        let path: Vec<i32> = (-1..).take(names.len()).collect();
        let text = newick::write_tree(&path, Some(&names)).unwrap();
        prop_assert_eq!(Splitter::default().find_end(text.as_bytes()), Some(text.len()));
        prop_assert_eq!(newick::read_tree(&text).unwrap(), (path, names));
    }

    #[test]
    fn the_splitter_ends_a_tree_where_the_parser_does(text in awkward_text(12), cut in 0..40usize) {
        let text = format!("(x,y{text});");
        let (front, back) = text.as_bytes().split_at(cut.min(text.len()));
        let mut splitter = Splitter::default();
        let end = splitter.find_end(front).or_else(|| Some(front.len() + splitter.find_end(back)?));
        match Parser::default().parse_at(&text, 0, Place::START) {
            Ok(tree) => prop_assert_eq!(end, tree.map(|tree| tree.end())),
            Err(error) => prop_assert!(error.to_string().starts_with("line ")),
        }
    }
}

#[test]
fn the_splitter_skips_a_byte_order_mark_in_any_pieces() {
    // The second text starts with another character, and so has an apostrophe within a word.
    for (text, end) in [("\u{feff}'a;b';", 9), ("\u{fefc}'a;b';", 6)] {
        for cut in 0..end {
            let (mut splitter, (front, back)) =
                (Splitter::default(), text.as_bytes().split_at(cut));
            assert_eq!(
                (splitter.find_end(front), splitter.find_end(back)),
                (None, Some(end - cut))
            );
        }
    }
}
