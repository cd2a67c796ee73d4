use std::io::Write;

use flate2::write::GzEncoder;

use crate::support::{Folder, run};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    let little: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    vec![
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars()
            .map(|character| if character == 'Š' { 0x8a } else { character as u8 })
            .collect(),
        [gzip(first), gzip(second)].concat(),
        gzip(&little),
        little,
    ]
}

#[test]
fn every_format_is_read_in_every_encoding() {
    // Past the first read, so that the first name that is not ASCII comes late.
    let padding = "# a comment that fills the buffer\n".repeat(4000);
    for (command, text) in [
        ("rank trees", "source,target\nZoë,Šárka\nZoë,José\n"),
        ("rank trees", "-1 0 0\n-1 2 0\n"),
        ("rank trees", "Bg\n:Bd\n"),
        ("rank rooted_phylogenies", "(Zoë,\n(Šárka,José));\n"),
        ("rank rooted_phylogenies", "#NEXUS\nbegin trees;\ntree t = (Zoë,(Šárka,José));\nend;\n"),
        ("unrank --to edges", "# treerank 1: trees n=2\n# names: [\"Zoë\", \"Šárka\"]\n0\n"),
    ] {
        let expected = run(command, text).output();
        for text in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), padding.clone() + text] {
            savings(&text).into_iter().for_each(|bytes| run(command, bytes).gives(&expected));
        }
    }
}

#[test]
fn lines_are_counted_with_any_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = format!("-1 0 0{ending}").repeat(30_000) + "-1 -1 0";
        run("rank trees", text).expect_refusal(&["line 30001:"]);
    }
}

#[test]
fn damage_is_named() {
    run("rank trees", b"Zo\xc3\xab,Jos\xc3\xa9\nZo\xc3\xab,Ren\xe9\n").expect_refusal(&[
        "line 2",
        "UTF-8",
        "--encoding",
    ]);
    let packed = gzip("-1 0 0\n".repeat(1000).as_bytes());
    run("rank trees", &packed[..packed.len() - 6]).expect_refusal(&["cut short"]);
    run("rank trees", b"PK\x03\x04....").expect_refusal(&["spreadsheet"]);
    for level in 1..=9 {
        run("rank trees", format!("BZh{level}1AY&SY....")).expect_refusal(&["bzip2"]);
    }
    run("convert trees", "BZh9,x\n").gives("-1 0\n");
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    let (first, second) = (gzip(b"-1 0 0\n"), gzip(b"-1 2 0\n"));
    for zeros in [1, 512, 200_000] {
        let padding = vec![0; zeros];
        run("rank trees --bare", [&first[..], &padding, &second, &padding].concat())
            .gives("0\n2\n");
        run("rank trees", [&first[..], &padding, b"-1 2 0\n"].concat())
            .expect_refusal(&["follows the gzip"]);
    }
}

#[test]
fn another_encoding_can_be_named() {
    run("convert trees --encoding windows-1251 --to edges", b"\xe0,\xe1\n").gives("а\tб\n");
}

#[test]
fn joined_files_keep_their_marks() {
    run("rank trees --bare", "\u{feff}-1 0 0\n\u{feff}-1 2 0\n").gives("0\n2\n");
}

#[test]
fn a_file_named_gz_is_gzipped() {
    let folder = Folder::new();
    folder.run("list trees n=3 -o trees.gz", "").gives("");
    assert!(std::fs::read(folder.0.path().join("trees.gz")).unwrap().starts_with(b"\x1f\x8b"));
    folder.run("rank trees --bare -i trees.gz", "").gives("0\n1\n2\n");
}

#[test]
fn a_quoted_name_with_zero_bytes_is_not_taken_for_utf_16() {
    run("convert trees --to newick", "'\0a\0';\n").gives("'\0a\0';\n");
}
