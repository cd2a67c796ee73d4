//! The manual's snippets are excerpts of programs that the tests run, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<(PathBuf, String)> {
    let docs =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain(["README.md", "CHANGELOG.md"].map(|name| Path::new(ROOT).join(name)))
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
fn each_snippet_is_an_excerpt_of_a_tested_program() {
    let mut snippets = 0;
    for (page, text) in pages() {
        let (mut lines, mut previous) = (text.lines().map(str::trim), "");
        while let Some(line) = lines.next() {
            let marker = std::mem::replace(&mut previous, line);
            let Some(language) = line.strip_prefix("```") else { continue };
            let snippet: Vec<_> = lines.by_ref().take_while(|&line| line != "```").collect();
            if ["sh", "text"].contains(&language) {
                continue;
            }
            let source =
                marker.strip_prefix("<!-- from: ").and_then(|rest| rest.strip_suffix(" -->"));
            let source = source.unwrap_or_else(|| panic!("{page:?}: no source for {snippet:?}"));
            let program = fs::read_to_string(Path::new(ROOT).join(source)).unwrap();
            let program: Vec<_> = program.lines().map(str::trim).collect();
            let is_excerpt = program.windows(snippet.len()).any(|window| window == snippet);
            assert!(is_excerpt, "{page:?}: {source} lacks {snippet:#?}");
            snippets += 1;
        }
    }
    assert!(snippets > 0);
}

/// The anchor that a heading gets when it is rendered.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    for (page, text) in pages() {
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?}: nothing at {link}");
            if !wanted.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let mut anchors = text.lines().filter(|line| line.starts_with('#')).map(anchor);
                assert!(anchors.any(|anchor| anchor == wanted), "{page:?}: no heading for {link}");
            }
        }
    }
}
