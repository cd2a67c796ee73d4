use std::fs;
use std::path::Path;

use crate::support::{Folder, run};

/// Each `NAME.ranks` is of version 1, and `NAME.FORMAT` holds its objects. They must never change.
#[test]
fn files_of_version_1_open() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rank_files");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut opened = 0;
    for path in paths.filter(|path| path.extension().unwrap() != "ranks") {
        let format = path.extension().unwrap().to_str().unwrap();
        let ranks = fs::read(path.with_extension("ranks")).unwrap();
        run(&format!("unrank --to {format}"), ranks).gives(&fs::read_to_string(&path).unwrap());
        opened += 1;
    }
    assert_eq!(opened, 10);
}

const NAMED: &str = "# treerank 1: trees n=3\n# names: [\"a\", \"b\", \"c\"]\n";

#[test]
fn joined_files_must_agree() {
    let two = "-1 0 0\n-1 2 0\n";
    run("unrank", format!("{NAMED}0\n\n# a note\n{NAMED}{NAMED}2\n")).gives(two);
    run("unrank", format!("{NAMED}0\n# treerank 1: trees n=4\n2\n"))
        .expect_refusal(&["line 4", "n=4", "n=3"]);
    run("unrank", format!("{NAMED}0\n# treerank 1: trees n=3\n2\n"))
        .expect_refusal(&["line 4", "\"a\""]);
    run("unrank", format!("{NAMED}0\n{}2\n", NAMED.replace('b', "z")))
        .expect_refusal(&["line 4", "\"z\""]);
    run("unrank", "# treerank 1: trees n=3\n0\n# base: 1\n2\n")
        .expect_refusal(&["line 3", "header"]);
}

#[test]
fn the_command_line_must_agree() {
    let file = format!("{NAMED}0\n");
    run("unrank Trees N=3", &file).gives("-1 0 0\n");
    run("unrank trees", &file).gives("-1 0 0\n");
    run("unrank trees n=4", &file).expect_refusal(&["line 1", "n=3", "n=4"]);
    run("unrank rooted_trees n=3", &file).expect_refusal(&["rooted_trees"]);
    run("unrank subsets", &file).expect_refusal(&["subsets"]);
    run("unrank trees", "# treerank 1: trees n=3 leaf_count=2\n0\n")
        .expect_refusal(&["leaf_count"]);
    let folder = Folder::new().with("names", "x\ny\nz\n");
    folder.run("unrank --names names", &file).expect_refusal(&["\"a\"", "\"x\""]);
    folder
        .run("unrank --names names --to edges", "# treerank 1: trees n=3\n0\n")
        .gives("x\ty\nx\tz\n");
}

#[test]
fn bare_ranks_need_a_family() {
    run("unrank trees n=3", " 0 \n\"2\"\n002.0\n").gives("-1 0 0\n-1 2 0\n-1 2 0\n");
    run("unrank", "0\n").expect_refusal(&["line 1", "family"]);
}

#[test]
fn a_rank_with_a_point_must_be_exact() {
    let unrank = |rank: &str| run("unrank", format!("# treerank 1: trees n=16\n{rank}\n"));
    unrank("9007199254740991.0").gives(&unrank("9007199254740991").output());
    for rank in ["9007199254740992.0", "9007199254740992.", "100000000000000000000.00"] {
        unrank(rank).expect_refusal(&["line 2", "2^53"]);
    }
    let first = unrank("1").output();
    unrank("1.000").gives_and_notes(&first, "1000 if the point separates thousands");
    unrank("1.00").gives(&first);
    unrank("1000.000").output();
    run("unrank trees n=16 --accept rank-points", "1.000\n").gives(&first);
}

#[test]
fn a_spreadsheets_errors_are_no_comments() {
    for error in ["#N/A", "#NUM!,,", "\"#VALUE!\"", "#N/A\t#N/A"] {
        run("unrank trees n=3", format!("0\n{error}\n2\n"))
            .expect_refusal(&["line 2", "spreadsheet"]);
    }
    run("unrank trees n=3", "\"\"\n0\n").gives_and_notes("-1 0 0\n", "missing rank");
    run("unrank trees n=3", "#WERT!\n0\n").gives_and_notes("-1 0 0\n", "warning");
    run("unrank trees n=3", "#N/A rows were removed\n#TODO\n#2\n0\n").gives("-1 0 0\n");
}

#[test]
fn a_header_may_be_saved_as_csv() {
    let header = "\"# treerank 1: trees n=3 leaves=0,2\"";
    for names in
        [r##""# names: [""a"", ""b,"", ""c""]",,"##, r##""# names: [""a"""," ""b",""""," ""c""]""##]
    {
        let text = format!("sep=;\n{header};;\n{names}\n\"# a note, too\"\n\"0\",,\n");
        run("unrank --to newick", text).gives("((c)'b,')a;\n");
    }
}

#[test]
fn a_bad_file_gives_its_line_and_cause() {
    for (text, phrases) in [
        ("# treerank 2: anything\n", ["line 1", "version 2"]),
        ("# treerank 1: trees n=3\n0\n# treerank 17: trees n=3\n", ["line 3", "version 17"]),
        ("# treerank 1: tres n=3\n", ["line 1", "tres"]),
        ("# treerank 1: trees\n", ["line 1", "`n`"]),
        ("# treerank 1: trees n=3\n# names: [\"a\", \"b\"]\n", ["line 2", "2 names"]),
        ("# treerank 1: trees n=2\n# names: [\"a\", \"a\"]\n", ["line 2", "\"a\" is repeated"]),
        ("# treerank 1: trees n=2\n# names: a, b\n", ["line 2", "JSON"]),
        ("# treerank 1: trees n=3\n0\n3\n", ["line 3", "not below the count"]),
        ("# treerank 1: trees n=3\n-1\n", ["line 2", "not a rank"]),
        ("# treerank 1: trees n=30\n1.23E+20\n", ["line 2", "rounded"]),
    ] {
        run("unrank", text).expect_refusal(&phrases);
    }
    run("rank trees", format!("{NAMED}0\n")).expect_refusal(&["rank file", "unrank"]);
}
