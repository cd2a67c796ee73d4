//! Tells a file's format from its content.

use treerank::Layout;

use super::arrays::{Survey, all_make_one, find_header, is_title, may_have_header};
use super::expected::{Dialect, Expected};
use super::newick::{is_lone_name, is_nexus};
use super::nexus::after_comments;
use super::numbers::words;
use super::table::delimiter::has_bracketed_rows;
use super::table::headings::{self, known_pair};
use super::text::{MAX_TITLE_LINES, Text, filled_lines};
use super::{edges, nauty};
use crate::failure::{Result, refused};
use crate::format::Format;

pub(super) fn recognise(text: &mut Text, expected: &Expected) -> Result<Format> {
    let has_edges = expected.shape.layout() == Layout::Parents;
    let is_unusual = |delimiter: u8| !b",;\t ".contains(&delimiter);
    if !expected.columns.is_empty() {
        let is_pair = expected.is_graph || has_edges && expected.columns.len() == 2;
        return Ok(if is_pair { Format::Edges } else { Format::Parents });
    } else if expected.dialect != Dialect::Any || expected.delimiter.is_some_and(is_unusual) {
        return Ok(Format::Edges);
    }
    let head = text.head()?;
    if let Some(name) = foreign_format(head, expected) {
        return Err(refused!("this is {name}; save the edges as a list or as CSV"));
    } else if has_edges && !head.contains(';') && is_list_of_edges(text, expected)? {
        return Ok(Format::Edges);
    }
    match by_characters(text, expected)? {
        Some(format @ (Format::Newick | Format::Graph6 | Format::Sparse6)) => Ok(format),
        _ if expected.is_graph => Ok(Format::Edges),
        format => match by_header(text, expected)?.or(format) {
            Some(format) => Ok(format),
            None => numbers_format(text, expected),
        },
    }
}

/// The name of a format of graphs that is not read.
fn foreign_format(head: &str, expected: &Expected) -> Option<&'static str> {
    let is_banner = |line: &&str| !line.starts_with("/*") && !line.starts_with("//");
    let lines = || filled_lines(head).filter(is_banner).take(32);
    // An edge list that the command wrote may have any names, with a tab between them.
    let first = lines().next().filter(|line| !line.contains('\t'))?.to_ascii_lowercase();
    let starts = |words: &[&str]| words.iter().any(|word| first.starts_with(word));
    let has_line = |start: &str| lines().any(|line| line.starts_with(start));
    let is_dimacs = |line: &str| {
        const PROBLEMS: [&str; 8] = ["edge", "edges", "col", "sp", "max", "min", "tw", "ds"];
        let words: Vec<_> = line.split_whitespace().take(5).collect();
        matches!(words[..], ["p", problem, n, _] if PROBLEMS.contains(&problem) && n.parse::<u64>().is_ok())
    };
    let dot = first.trim_start_matches("strict ").trim_start_matches("di");
    let is_dot = (dot.starts_with("graph ") || dot.starts_with("graph{")) && dot.contains('{');
    let is_gml = starts(&["creator \"", "graph", "version "])
        && (has_line("graph [") || has_line("graph[") || lines().any(|line| line == "["));
    let is_json = first.trim_start_matches(['[', ' ']).starts_with('{')
        && lines().take(3).any(|line| line.contains(':'))
        || first == "[" && has_line("{");
    let formats = [
        (is_dot, "Graphviz's DOT, which is only written"),
        (is_gml, "GML, which is not read"),
        (starts(&["*vertices", "*network"]), "Pajek's format, which is not read"),
        (starts(&["c", "p "]) && lines().any(is_dimacs), "DIMACS, which is not read"),
        (
            starts(&["<?xml", "<graphml", "<gexf"]),
            "XML, such as GraphML or GEXF, which is not read",
        ),
        (starts(&["leda.graph"]), "LEDA's format, which is not read"),
        (starts(&["dl n=", "dl n =", "dl nr="]), "UCINET's DL, which is not read"),
        // Elsewhere, JSON may hold an array.
        (is_json && expected.is_graph, "JSON or a dictionary, which is not read"),
    ];
    formats.into_iter().find_map(|(is_it, name)| is_it.then_some(name))
}

/// Whether rows in brackets are edges, and not arrays or Newick.
fn is_list_of_edges(text: &mut Text, expected: &Expected) -> Result<bool> {
    if !has_bracketed_rows(text) || expected.is_graph {
        return Ok(expected.is_graph && has_bracketed_rows(text));
    }
    let (_, _, sample) = find_header(text, expected)?;
    Ok(sample.records.len() > 1
        && sample.records.iter().all(|row| row.len() == 2 || row.cell(2).starts_with('{'))
        && !Survey::of(text, expected)?.any_is_valid[expected.base]
        && !all_make_one(text, expected, expected.base)
        && edges::is_valid(text, expected))
}

/// What a table's header shows: beside row names stand edges or whole arrays, and other headers
/// that say where the data is are those of edges.
fn by_header(text: &mut Text, expected: &Expected) -> Result<Option<Format>> {
    if !may_have_header(text)? {
        return Ok(None);
    }
    let (Some(header), ..) = find_header(text, expected)? else { return Ok(None) };
    if expected.shape.layout() != Layout::Parents {
        return Ok((header.row_names > 0).then_some(Format::Parents));
    }
    let is_arrays = header.row_names > 0
        && header.headings.len() >= header.row_names + 3
        && header.headings.iter().all(|heading| headings::role(heading).is_none())
        && {
            let survey = Survey::of(text, expected)?;
            survey.each_has_root && survey.any_is_valid[expected.base]
                || survey.each_is_valid.contains(&true)
        };
    Ok(Some(if is_arrays { Format::Parents } else { Format::Edges }))
}

/// The format, unless the text is lines of numbers that could be `parents` or `edges`.
fn by_characters(text: &mut Text, expected: &Expected) -> Result<Option<Format>> {
    let (head, layout) = (text.head()?, expected.shape.layout());
    let lines: Vec<_> = filled_lines(head).take(MAX_TITLE_LINES + 4).collect();
    // A tree of one vertex with no name is a lone `;`.
    let is_lone_vertex =
        !expected.has_names() && head.lines().next().is_some_and(|line| line.trim() == ";");
    if is_lone_vertex
        || head.split(['\n', '\r']).take(MAX_TITLE_LINES + 4).any(|line| {
            is_nexus(line.trim_start())
                && (line.trim().len() == 6 || head.trim_start().starts_with(line.trim()))
        })
    {
        return Ok(Some(Format::Newick));
    }
    let Some(&first) = lines.first() else { return Ok(Some(Format::Parents)) };
    if is_newick(head, &lines) {
        return Ok(Some(Format::Newick));
    }
    if let Some(format) = nauty_format(&lines, expected) {
        return Ok(Some(format));
    }
    if expected.is_graph {
        return Ok(Some(Format::Edges));
    }
    let titles = lines.iter().take(MAX_TITLE_LINES).take_while(|line| is_title(line)).count();
    let is_newick_tree = |line: &&str| {
        after_comments(line.trim_start_matches('"')).starts_with('(') && line.contains(',')
    };
    if let Some(titles) =
        lines.iter().position(is_newick_tree).filter(|&titles| titles > 0 || first.starts_with('"'))
        && (layout == Layout::Phylogeny || lines[titles].trim_end_matches('"').ends_with(';'))
    {
        return Ok(Some(Format::Newick));
    }
    let has_edge_header =
        lines[..titles].iter().any(|line| known_pair(headings::words(line)).is_some());
    let body = lines.get(titles).filter(|_| !has_edge_header);
    if layout == Layout::Entries || layout == Layout::Phylogeny && body.is_some() {
        return Ok(Some(Format::Parents));
    }
    let Some(line) = body else { return Ok(Some(Format::Edges)) };
    let start: Vec<_> = words(line).take(64).collect();
    // "x 0 1 1" is an array with a slip in it.
    if start.len() > 3
        && start[2..].iter().all(Option::is_some)
        && start[0].is_some() != start[1].is_some()
    {
        return Ok(Some(Format::Parents));
    }
    let Some(pair) = start
        .iter()
        .take(2)
        .copied()
        .collect::<Option<Vec<_>>>()
        .filter(|pair| !pair.is_empty() || line.starts_with(['[', '{']))
    else {
        return Ok(Some(Format::Edges));
    };
    let has_root = pair.iter().any(|&entry| entry < 0);
    let is_bracketed = line
        .split(|next: char| next.is_ascii_digit())
        .next()
        .is_some_and(|before| before.contains(['[', '(', '{']));
    let starts_empty = start.len() > 2 && line.starts_with([',', ';']);
    if is_bracketed || starts_empty {
        Ok(Some(Format::Parents))
    } else if start.contains(&None) {
        // "-1 0 x 1" is an array with a slip in it, and "0 1 red" is an edge.
        Ok(Some(if has_root && (start.len() > 3 || lines.len() == 1) {
            Format::Parents
        } else {
            Format::Edges
        }))
    } else {
        Ok(None)
    }
}

fn is_newick(head: &str, lines: &[&str]) -> bool {
    let tree = after_comments(head);
    if !tree.starts_with('(') {
        let is_in_comment = tree.starts_with("[&");
        return is_in_comment
            || lines.iter().all(|line| line == &lines[0] && is_lone_name(after_comments(line)))
            || lines.len() > 1 && tree.starts_with('\'') && tree.trim_end().ends_with("';");
    }
    // A tuple of Python's has no semicolon, and no second bracket within it.
    let line = tree.split(['\n', '\r']).next().unwrap_or_default().trim_end();
    let is_tuple = line.ends_with(')')
        && !line[1..].contains('(')
        && words(line).all(|word| word.is_some())
        && words(line).flatten().any(|entry| entry <= 0)
        && !head.contains(';');
    // "(a) b" is an edge between names in brackets.
    let is_edge =
        lines.len() > 1 && !head.contains(';') && !line.contains(',') && line.contains(')');
    !is_tuple && !is_edge
}

/// Whether all lines are the same, as in edge lists of a single vertex.
fn is_one_name(head: &str) -> bool {
    let mut lines = filled_lines(head);
    let first = lines.next();
    lines.all(|line| Some(line) == first)
}

fn nauty_format(lines: &[&str], expected: &Expected) -> Option<Format> {
    let first = lines[0];
    let is_sparse = |line: &str| line.strip_prefix([':', ';', '&']).is_some_and(nauty::is_coded);
    if first.starts_with(">>sparse6<<") || is_sparse(first) {
        return Some(Format::Sparse6);
    }
    // A word of letters may be a title or a vertex, and damaged graph6 is better called that.
    let has_sign = first.bytes().any(|byte| !byte.is_ascii_alphabetic() && byte != b'_');
    let are_coded = lines.iter().all(|line| nauty::is_coded(line) || is_sparse(line));
    let is_valid = nauty::is_graph6(first);
    let is_table = lines.len() > 1 && lines.iter().all(|line| line.contains('|'));
    let is_array = first.starts_with("[[") || first.bytes().all(|byte| b"[]".contains(&byte));
    let may_be_names = !is_valid
        && (expected.shape.is_rooted() && expected.shape.layout() == Layout::Parents
            || !has_sign && lines.len() == 1
            || is_table
            || is_array);
    let is_graph6 = are_coded && !may_be_names
        || is_valid && lines.iter().all(|line| !line.contains([' ', '\t', ',', ';']));
    (first.starts_with(">>graph6<<") || first.starts_with(">>digraph6<<") || is_graph6)
        .then_some(Format::Graph6)
}

/// Chooses between `parents` and `edges` for lines of numbers.
fn numbers_format(text: &mut Text, expected: &Expected) -> Result<Format> {
    let line = filled_lines(text.head()?).find(|line| !is_title(line)).unwrap_or_default();
    let has_root = words(line).take(2).flatten().any(|entry| entry < 0);
    let survey = Survey::of(text, expected)?;
    let (lines, widest) = (survey.widths.len(), survey.widths.iter().copied().max().unwrap_or(0));
    let is_parents = |text: &mut Text, base: usize| {
        survey.each_is_valid[base] && expected.length.is_none_or(|length| widest == length)
            || lines > 1 && all_make_one(text, expected, base)
    };
    // Any array could be an edge and further columns, so only short lines make a real rival.
    let has_rival = lines > 1 && (widest == 2 || widest == 3 && !has_root);
    let is_edges = |text: &mut Text| edges::is_valid(text, expected);
    if is_parents(text, expected.base) {
        if has_rival && is_edges(text) {
            return Err(refused!(
                "line {}: the numbers from here on are valid both as parents and as edges; \
                 give --from parents or --from edges",
                text.line()
            ));
        }
        return Ok(Format::Parents);
    }
    // It is no valid array. If it is meant as one, it is read as one, for the sake of the message.
    let other_base = 1 - expected.base;
    let is_meant = match widest {
        0 => has_root || !is_edges(text),
        1 if !has_root && is_one_name(text.head()?) => false,
        1 => lines > 1 && (has_root || expected.roots == Some(1) || is_parents(text, other_base)),
        2 => survey.each_has_root && survey.any_is_valid[expected.base] && !is_edges(text),
        3 => {
            has_root
                || survey.each_is_valid[other_base]
                || survey.any_is_valid.contains(&true) && !is_edges(text)
        }
        _ => has_root || lines == 1 || survey.any_is_valid.contains(&true) || !is_edges(text),
    };
    Ok(if is_meant { Format::Parents } else { Format::Edges })
}
