//! The rank file: a header that names the family and its vertices, and then a rank on each line.

use std::borrow::Cow;

use treerank::Family;
use treerank::definition::Definition;
use treerank::newick::Names;

use crate::failure::{Failure, Result, amount, quoted, refused, require};
use crate::family::{open, require_readable};
use crate::labels::{Labels, whole_part};
use crate::limits::{MAX_ENTRIES, MAX_TEXT_BYTES, extend, too_long};
use crate::read::{Text, is_empty_row, rank_header, spreadsheet_error};
use crate::warnings::{Cause, Warnings};

const VERSION: &str = "1";

/// What a rank needs to name an object.
pub(crate) struct Header {
    pub(crate) family: Family,
    pub(crate) labels: Labels,
    pub(crate) line: usize,
}

pub(crate) fn write_header(family: &Family, labels: &Labels, text: &mut Vec<u8>) -> Result<()> {
    extend(text, format!("# treerank {VERSION}: ").as_bytes())?;
    extend(text, family.describe()?.as_bytes())?;
    match labels {
        Labels::From(0) => {}
        Labels::From(first) => extend(text, format!("\n# base: {first}").as_bytes())?,
        Labels::Named(names) => {
            let start = text.len();
            extend(text, b"\n# names: [")?;
            for (label, name) in names.iter().enumerate() {
                extend(text, if label == 0 { b"" } else { b", " })?;
                text.try_reserve(6 * name.len() + 2)?;
                serde_json::to_writer(&mut *text, name).expect("a vector takes any string");
            }
            extend(text, b"]")?;
            if text.len() - start > MAX_TEXT_BYTES {
                return Err(too_long("the line of names"));
            }
        }
    }
    extend(text, b"\n")
}

/// What follows `word` in a comment that starts with it.
fn after<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.strip_prefix('#')?.trim_start().strip_prefix(word)
}

/// A comment that was saved as a row of CSV, without the quoting of its cells. Any other line stays.
fn without_csv_quotes(line: &str) -> Result<Cow<'_, str>> {
    if !line.starts_with("\"#") {
        return Ok(line.into());
    }
    let (mut text, mut characters) = (String::new(), line.chars().peekable());
    text.try_reserve(line.len())?;
    let (mut is_quoted, mut starts_cell) = (false, true);
    while let Some(character) = characters.next() {
        match character {
            '"' if is_quoted && characters.next_if_eq(&'"').is_some() => text.push('"'),
            '"' if is_quoted || starts_cell => is_quoted = !is_quoted,
            _ => text.push(character),
        }
        starts_cell = !is_quoted && matches!(character, ',' | ';' | '\t');
    }
    Ok(text.into())
}

/// Checks that a line which starts with `#` is a comment, and not what a failed formula leaves in
/// place of a rank.
fn check_comment(line: &str, number: usize, warnings: &Warnings) -> Result<()> {
    let cell = line.split([',', ';', '\t']).next().unwrap_or_default();
    require!(
        spreadsheet_error(cell) != Some(cell),
        "line {number}: {} is not a rank, but the error of a spreadsheet's formula",
        quoted(cell)
    );
    // Other languages have their own words, such as #WERT!, #NV and #N/D.
    let is_capitals = !cell.contains(|letter: char| letter.is_lowercase() || letter == ' ');
    if is_capitals && (cell.ends_with(['!', '?']) || cell.starts_with("#N/") || cell == "#NV") {
        let message = format_args!(
            "line {number}: {} is taken for a comment, but may be the error of a spreadsheet's formula",
            quoted(cell)
        );
        warnings.warn(Cause::Comments, message)?;
    }
    Ok(())
}

/// Checks a `rank` that its `cell` writes with a point and zeros after it.
fn check_point(rank: &str, cell: &str, number: usize, warnings: &Warnings) -> Result<()> {
    require!(
        rank.parse::<u64>().is_ok_and(|rank| rank < 1 << f64::MANTISSA_DIGITS),
        "line {number}: {} was written as a floating-point number, and from 2^53 up those are rounded; save the ranks as integers or as text",
        quoted(cell)
    );
    if rank.len() <= 3 && !rank.starts_with('0') && cell.len() == rank.len() + ".000".len() {
        let message = format_args!(
            "line {number}: {} is read as {rank}, but is {rank}000 if the point separates thousands",
            quoted(cell)
        );
        warnings.warn(Cause::RankPoints, message)?;
    }
    Ok(())
}

pub(crate) struct RankFile<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) header: Option<Header>,
    /// Those of `text`, which is borrowed while a line is looked at.
    warnings: Warnings,
}

impl<'a> RankFile<'a> {
    /// Reads up to the first rank.
    pub(crate) fn new(text: Text<'a>) -> Result<Self> {
        let mut file = RankFile { warnings: text.warnings.clone(), text, header: None };
        file.header = file.next_header()?;
        Ok(file)
    }

    /// Moves past the comments before the next rank, and returns the first header among them.
    fn next_header(&mut self) -> Result<Option<Header>> {
        let (mut header, mut has_labels) = (None::<Header>, false);
        loop {
            let number = self.text.line();
            let Some(line) = self.text.peek_line()?.map(str::trim) else { break };
            if line.starts_with(|first: char| first.is_ascii_digit()) {
                break;
            }
            let line = &*without_csv_quotes(line)?;
            let on_line = |failure: Failure| failure.on_line(number);
            if let Some((version, definition)) = rank_header(line) {
                if header.is_some() {
                    break;
                }
                header = Some(read_header(version, definition, number).map_err(on_line)?);
            } else if let Some(labels) = read_labels(line, header.as_ref()).map_err(on_line)? {
                let header = header.as_mut().filter(|_| !has_labels);
                let header =
                    header.ok_or_else(|| on_line(refused!("names belong once under a header")))?;
                (header.labels, has_labels) = (labels, true);
            } else if line.starts_with('#') {
                check_comment(line, number, &self.warnings)?;
            } else if line == "\"\"" {
                // pandas writes a missing value so.
                self.warnings.warn(
                    Cause::Comments,
                    format_args!(
                        "line {number}: an empty cell is skipped, and may be a missing rank"
                    ),
                )?;
            } else if !is_empty_row(line) && !matches!(line, "sep=," | "sep=;" | "sep=") {
                break;
            }
            self.text.skip_line()?;
        }
        Ok(header)
    }

    /// Puts the next rank's digits in `digits`, and returns its line. Any further header must agree
    /// with `family` and with the first one's names.
    pub(crate) fn next(&mut self, family: &Family, digits: &mut Vec<u8>) -> Result<Option<usize>> {
        while let Some(further) = self.next_header()? {
            let labels = self.header.as_ref().map_or(&Labels::From(0), |header| &header.labels);
            further.require_family(family, "the ranks before it are of")?;
            further.require_labels(labels, "the ranks before it have")?;
        }
        let number = self.text.line();
        let Some(line) = self.text.peek_line()? else { return Ok(None) };
        let cell = line.trim().trim_end_matches([',', ';']).trim_matches('"');
        let Some(rank) = whole_part(cell).filter(|rank| !rank.starts_with('-')) else {
            let failure = refused!(
                "line {number}: {} is not a rank, which is digits alone",
                quoted(line.trim())
            );
            let is_rounded =
                cell.contains(['e', 'E']) && cell.replace(',', ".").parse::<f64>().is_ok();
            return Err(if is_rounded {
                failure.with_hint("a spreadsheet may have rounded it")
            } else {
                failure
            });
        };
        if rank.len() < cell.len() {
            check_point(rank, cell, number, &self.warnings)?;
        }
        digits.clear();
        extend(digits, rank.as_bytes())?;
        self.text.skip_line()?;
        Ok(Some(number))
    }
}

impl Header {
    pub(crate) fn require_family(&self, family: &Family, whose: &str) -> Result<()> {
        if self.family == *family {
            Ok(())
        } else {
            Err(self.other_family(whose, &family.describe()?))
        }
    }

    pub(crate) fn other_family(&self, whose: &str, other: &str) -> Failure {
        let own = quoted(&self.family.describe().unwrap_or_default());
        refused!("line {}: the header is of {own}, but {whose} {}", self.line, quoted(other))
    }

    pub(crate) fn require_labels(&self, labels: &Labels, whose: &str) -> Result<()> {
        if self.labels.matches(labels) {
            return Ok(());
        }
        let differs = |&label: &usize| {
            self.labels.name(label).replace(' ', "_") != labels.name(label).replace(' ', "_")
        };
        let label = (0..self.family.n()).find(differs).unwrap_or(0);
        Err(refused!(
            "line {}: the header's names have {} where {whose} {}",
            self.line,
            quoted(&self.labels.name(label)),
            quoted(&labels.name(label))
        ))
    }
}

fn read_header(version: &str, definition: &str, line: usize) -> Result<Header> {
    require!(
        version == VERSION,
        "the rank file is of version {}, but this treerank reads only version {VERSION}",
        version.chars().take(20).collect::<String>()
    );
    let definition = Definition::parse(definition.trim_end_matches([',', ';']))?;
    require_readable(&definition)?;
    let family = open(&definition).map_err(|failure| refused!("{failure}"))?;
    Ok(Header { family, labels: Labels::From(0), line })
}

fn read_labels(line: &str, header: Option<&Header>) -> Result<Option<Labels>> {
    if let Some(base) = after(line, "base:") {
        return match base.trim().trim_end_matches([',', ';']) {
            "0" => Ok(Some(Labels::From(0))),
            "1" => Ok(Some(Labels::From(1))),
            other => Err(refused!("the base is {}, but must be 0 or 1", quoted(other))),
        };
    }
    let Some(json) = after(line, "names:") else { return Ok(None) };
    let n = header.map(|header| header.family.n());
    let names = read_names(json)?;
    require!(
        n.is_none_or(|n| n == names.len()),
        "the header has {}, but n is {}",
        amount(names.len(), "name", "names"),
        n.unwrap_or(0)
    );
    Labels::of(names).map(Some)
}

/// Reads a JSON array one string at a time, so that millions take no more memory than their text.
fn read_names(json: &str) -> Result<Names> {
    let malformed = || refused!("the names are not a JSON array of strings");
    let mut rest = json
        .trim()
        .trim_end_matches([',', ';'])
        .strip_prefix('[')
        .ok_or_else(malformed)?
        .trim_start();
    let mut names = Names::default();
    while rest != "]" {
        if !names.is_empty() {
            rest = rest.strip_prefix(',').ok_or_else(malformed)?;
        }
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let name = strings.next().and_then(Result::ok).ok_or_else(malformed)?;
        let known = names.len();
        require!(known < MAX_ENTRIES, "there are more than the limit of {MAX_ENTRIES} names");
        require!(names.insert(&name)? == known, "the name {} is repeated", quoted(&name));
        rest = rest[strings.byte_offset()..].trim_start();
    }
    Ok(names)
}
