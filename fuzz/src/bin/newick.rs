//! Any text is refused with its place, or is a tree that is written and read back the same.

#![no_main]

use treerank::newick::{self, Parser, Place, Splitter};
use treerank::{ErrorKind, Result, phylogeny};
use treerank_fuzz::support::{phylogenies, trees};
use treerank_fuzz::unescaped_length;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&piece, rest)) = bytes.split_first() else { return };
    let text = &*String::from_utf8_lossy(rest);
    if let Some((parents, names)) = placed(newick::read_phylogeny(text)) {
        assert_eq!(newick::read_phylogeny_with(text, &names).as_ref(), Ok(&parents));
        for rooted in [true, false] {
            let written = newick::write_phylogeny(&parents, rooted, Some(&names)).unwrap();
            let (again, same_names) = newick::read_phylogeny(&written).expect(&written);
            assert_eq!(same_names, names, "{written}");
            let expected = phylogenies::written(&parents, rooted).expect("it is a phylogeny");
            assert_eq!(phylogeny::normalize(&again, rooted), Ok(expected), "{written}");
        }
    }
    if let Some((parents, names)) = placed(newick::read_tree(text)) {
        assert!(trees::is_tree(&parents));
        let written = newick::write_tree(&parents, Some(&names)).unwrap();
        assert_eq!(newick::read_tree(&written), Ok((parents, names)), "{written}");
    }
    read_as_a_stream(text, 1 + usize::from(piece % 16));
});

/// The splitter ends each tree where the parser does, however the text is cut into pieces.
fn read_as_a_stream(text: &str, piece: usize) {
    let (mut parser, mut splitter, mut start) = (Parser::default(), Splitter::default(), 0);
    while let Some(Some(tree)) = placed(parser.parse_at(text, start, Place::START)) {
        let mut pieces = text.as_bytes()[start..].chunks(piece).enumerate();
        let end =
            pieces.find_map(|(at, bytes)| Some(start + at * piece + splitter.find_end(bytes)?));
        assert_eq!(tree.end(), end.unwrap_or(text.len()));
        start = tree.end();
    }
}

#[track_caller]
fn placed<T>(result: Result<T>) -> Option<T> {
    let check = |error: &treerank::Error| {
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Malformed, "{message}");
        let has_place = message.starts_with("line ") || message.contains("holds no tree");
        assert!(has_place && unescaped_length(&message) < 600, "{message}");
    };
    result.inspect_err(check).ok()
}
