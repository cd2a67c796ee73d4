//! The command line: its grammar and help, and the options that it gives.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use encoding_rs::Encoding;
use treerank::Number;

use crate::format::Format;
use crate::read::{Expected, Skip};
use crate::warnings::Cause;

pub(crate) const EXAMPLES: &str = "\
Examples:
  treerank count trees n=9 leaf_count=5
  treerank rank trees leaf_count -i tree.txt
  treerank unrank trees n=9 leaf_count=5 600000 --to edges
  treerank list trees n=10 max_degree=3 --shard 3/64 --to sparse6
  treerank sample rooted_trees n=1000 leaf_count=50 --size 10 --seed 1 --to dot
  treerank count spanning_trees --graph network.csv
  treerank rank unrooted_phylogenies -i run1.t > run1.ranks
  treerank unrank -i run1.ranks --to newick
  treerank convert trees -i tree.g6 --to parents
  treerank families";

pub(crate) const SUMMARY: &str = "\
A family is a name and its keys, such as `trees n=9 leaf_count=5`. Each of its objects has a rank,
its position from 0. Labels in a definition always count from 0.

The exit status is 0, or 1 for bad data or a refused job, or 2 for bad usage.";

pub(crate) fn command() -> Command {
    let examples = |name: &str| {
        let lines = EXAMPLES.lines().filter(|line| line.split_whitespace().nth(1) == Some(name));
        lines.fold(String::from("Examples:"), |text, line| text + "\n" + line)
    };
    let job = |name: &'static str, about: &'static str| {
        let family = Arg::new("words").value_name("FAMILY").num_args(1..).required(true);
        let family = family.help("A family's name and keys; `treerank families` lists them");
        Command::new(name)
            .about(about)
            .arg(family)
            .args(common().map(|option| option.display_order(100)))
            .after_help(examples(name))
    };
    let shell = Arg::new("shell").required(true).value_parser(value_parser!(clap_complete::Shell));
    Command::new("treerank")
        .version(treerank::VERSION)
        .about("Count, rank, unrank, list, sample and convert trees")
        .after_help(format!("{SUMMARY}\n\n{EXAMPLES}"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([
            job("count", "Print how many objects a family has"),
            job("rank", "Write the rank of each object in a file").args([
                input(),
                from(),
                skip(),
                bare(),
            ]),
            job("unrank", "Write the object of each rank, from the arguments or a rank file")
                .mut_arg("words", |words| {
                    let help =
                        "A family's name and keys, unless the rank file has them, and any ranks";
                    words.required(false).value_name("FAMILY|RANK|@FILE").help(help)
                })
                .args([input(), to()]),
            job("list", "Write a family's objects in the order of their ranks")
                .arg(to())
                .args(range()),
            job("sample", "Write objects drawn uniformly at random").arg(to()).args(draws()),
            job("convert", "Write the objects of a file in another format").args([
                input(),
                from(),
                skip(),
                to(),
                to_base(),
            ]),
            Command::new("families")
                .about("List every family, with its keys and an example")
                .arg(output()),
            Command::new("completions").about("Print the completions for a shell").arg(shell),
            Command::new("manual").about("Print the manual page, in roff"),
        ])
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn file(name: &'static str, help: &'static str) -> Arg {
    option(name, "FILE", help).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
}

fn input() -> Arg {
    file("input", "The file to read, which may be gzipped [default: standard input]").short('i')
}

fn output() -> Arg {
    file(
        "output",
        "The file to write, which a failed run leaves as it was [default: standard output]",
    )
    .short('o')
}

fn formats(allows: fn(&Format) -> bool) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.into_iter().filter(allows).map(Format::name)).map(
        |name| {
            let is_named = |format: &Format| format.name().eq_ignore_ascii_case(&name);
            Format::ALL.into_iter().find(is_named).expect("the name is a format's")
        },
    )
}

fn from() -> Arg {
    option("from", "FORMAT", "The input's format, which is otherwise recognised by its content")
        .value_parser(formats(|&format| format != Format::Dot))
        .ignore_case(true)
}

fn to() -> Arg {
    option(
        "to",
        "FORMAT",
        "The output's format: otherwise newick for phylogenies, and parents for the rest",
    )
    .value_parser(formats(|_| true))
    .ignore_case(true)
}

fn base(name: &'static str, help: &'static str) -> Arg {
    let values = PossibleValuesParser::new(["0", "1"]).map(|base| usize::from(base == "1"));
    option(name, "0|1", help).value_parser(values).hide_possible_values(true)
}

fn yes_or_no(name: &'static str, help: &'static str) -> Arg {
    let values = PossibleValuesParser::new(["yes", "no"]).map(|answer| answer == "yes");
    option(name, "yes|no", help).value_parser(values).hide_possible_values(true)
}

fn to_base() -> Arg {
    base("to-base", "The first label in the output, if it differs from that of --base")
}

fn bare() -> Arg {
    Arg::new("bare")
        .long("bare")
        .action(ArgAction::SetTrue)
        .help("Write only ranks, with no header")
}

fn skip() -> Arg {
    option("skip", "N|P%", "Leave out the first N objects, or the first P percent, as a burn-in")
        .value_parser(Skip::from_str)
}

fn common() -> [Arg; 14] {
    let cause =
        PossibleValuesParser::new(Cause::ALL.iter().map(|cause| cause.name())).map(|name| {
            *Cause::ALL.iter().find(|cause| cause.name() == name).expect("the name is a cause's")
        });
    [
        output(),
        base(
            "base",
            "The first label in parents and prufer, and in output with no names; with 1, a root is 0",
        ),
        file("names", "One name on each line, for vertex 0, vertex 1, ..."),
        file("graph", "For spanning_trees: a graph as edges, a matrix, graph6 or sparse6"),
        file("constraint", "For phylogenies: a tree in Newick, whose clades every member has"),
        yes_or_no("header", "Whether a table's first line is a header or counts"),
        yes_or_no("comments", "Whether # and % start comments in a table [default: yes]"),
        option("columns", "A,B", "The columns of a table to read: headings, or numbers from 1"),
        option(
            "delimiter",
            "CHARACTER",
            "The delimiter between columns: a character, tab or space",
        )
        .value_parser(delimiter),
        Arg::new("strict").long("strict").action(ArgAction::SetTrue).help("Make warnings errors"),
        option("accept", "CAUSE", "Give no warning for these causes, which each warning names")
            .value_parser(cause)
            .value_delimiter(',')
            .action(ArgAction::Append)
            .hide_possible_values(true),
        option(
            "encoding",
            "NAME",
            "The encoding of files with no byte-order mark, such as shift_jis",
        )
        .value_parser(encoding),
        option("threads", "N", "The threads to use; 0 is every core [default: 1]")
            .value_parser(value_parser!(usize)),
        option(
            "memory-limit",
            "SIZE",
            "The most memory for tables, such as 500M or 2G [default: 256M]",
        )
        .value_parser(size),
    ]
}

fn range() -> [Arg; 3] {
    let rank = |text: &str| match text.strip_prefix('@') {
        Some(path) => Ok(Rank::File(path.into())),
        None => text.parse().map(Rank::Number),
    };
    [
        option("shard", "I/M", "List only part I, from 0, of M nearly equal parts")
            .value_parser(shard),
        option("start", "RANK|@FILE", "The first rank to list, in the whole family")
            .value_parser(rank),
        option("end", "RANK|@FILE", "The rank before which to stop").value_parser(rank),
    ]
}

fn draws() -> [Arg; 3] {
    [
        option("size", "N", "How many objects to draw [default: 1]"),
        option("seed", "S", "The seed; without one, a random seed is taken and printed"),
        option("stream", "S", "Which of the seed's independent streams to use [default: 0]"),
    ]
    .map(|option| option.value_parser(value_parser!(u64)))
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("give one ASCII character other than a quote, or tab or space"),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("give a name such as utf-8, utf-16le, windows-1251 or shift_jis")
}

/// Bytes, or with K, M, G or T, so many powers of 1,024.
fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    match (amount.trim().parse::<f64>(), power) {
        (Ok(amount), Some(power)) if amount >= 0.0 => {
            Ok((amount * 1024f64.powi(power as i32)) as usize)
        }
        _ => Err("give a number of bytes, or a size such as 500M or 2G"),
    }
}

fn shard(text: &str) -> Result<(u64, u64), String> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    match text.split_once('/').and_then(|(index, shards)| number(index).zip(number(shards))) {
        None | Some((_, 0)) => Err("give a shard and the number of shards, such as 3/64".into()),
        Some((index, shards)) if index >= shards => {
            Err(format!("the shards are 0 to {}", shards - 1))
        }
        Some(shard) => Ok(shard),
    }
}

/// The value of `--start` or `--end`.
#[derive(Clone)]
pub(crate) enum Rank {
    Number(Number),
    /// A file that holds it, since a large rank is too long for a command line.
    File(PathBuf),
}

/// The options of one command. Those that it lacks are `None`.
#[derive(Default)]
pub(crate) struct Options {
    pub(crate) definition: Option<String>,
    /// Digits, or `@` and the path of a file of ranks.
    pub(crate) ranks: Vec<String>,
    pub(crate) input: Option<PathBuf>,
    pub(crate) output: Option<PathBuf>,
    pub(crate) names: Option<PathBuf>,
    pub(crate) graph: Option<PathBuf>,
    pub(crate) constraint: Option<PathBuf>,
    pub(crate) from: Option<Format>,
    pub(crate) to: Option<Format>,
    pub(crate) header: Option<bool>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) comments: Option<bool>,
    pub(crate) columns: Option<String>,
    pub(crate) skip: Option<Skip>,
    pub(crate) is_strict: bool,
    pub(crate) accepted: Vec<Cause>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) base: Option<usize>,
    pub(crate) to_base: Option<usize>,
    pub(crate) shard: Option<(u64, u64)>,
    pub(crate) start: Option<Rank>,
    pub(crate) end: Option<Rank>,
    pub(crate) size: Option<u64>,
    pub(crate) seed: Option<u64>,
    pub(crate) stream: Option<u64>,
    pub(crate) is_bare: bool,
    pub(crate) threads: Option<usize>,
    pub(crate) memory_limit: Option<usize>,
}

impl Options {
    /// Adds the options that say how to read a table.
    pub(crate) fn for_table(&self, expected: Expected) -> Expected {
        let columns = self.columns.iter().flat_map(|columns| columns.split(','));
        Expected {
            header: self.header,
            delimiter: self.delimiter,
            comments: self.comments,
            columns: columns.map(|column| column.trim().into()).collect(),
            base: self.base.unwrap_or(0),
            has_base: self.base.is_some(),
            ..expected
        }
    }

    pub(crate) fn of(matches: &ArgMatches) -> Options {
        fn get<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Option<T> {
            matches.try_get_one(name).ok().flatten().cloned()
        }
        let (mut words, mut ranks) = (Vec::<&str>::new(), Vec::new());
        let mut is_value = false;
        for word in matches.try_get_many::<String>("words").ok().flatten().into_iter().flatten() {
            let is_digits = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
            if !is_value && (is_digits || word.starts_with('@')) {
                ranks.push(word.clone());
            } else {
                words.push(word);
            }
            is_value = word.trim_end().ends_with(['=', ',']);
        }
        let path = |name| get::<PathBuf>(matches, name).filter(|path| path.as_os_str() != "-");
        Options {
            definition: (!words.is_empty()).then(|| words.join(" ")),
            ranks,
            input: path("input"),
            output: path("output"),
            names: get(matches, "names"),
            graph: get(matches, "graph"),
            constraint: get(matches, "constraint"),
            from: get(matches, "from"),
            to: get(matches, "to"),
            header: get(matches, "header"),
            delimiter: get(matches, "delimiter"),
            comments: get(matches, "comments"),
            columns: get(matches, "columns"),
            skip: get(matches, "skip"),
            is_strict: get(matches, "strict") == Some(true),
            accepted: matches
                .try_get_many("accept")
                .ok()
                .flatten()
                .into_iter()
                .flatten()
                .copied()
                .collect(),
            encoding: get(matches, "encoding"),
            base: get(matches, "base"),
            to_base: get(matches, "to-base"),
            shard: get(matches, "shard"),
            start: get(matches, "start"),
            end: get(matches, "end"),
            size: get(matches, "size"),
            seed: get(matches, "seed"),
            stream: get(matches, "stream"),
            is_bare: get(matches, "bare") == Some(true),
            threads: get(matches, "threads"),
            memory_limit: get(matches, "memory-limit"),
        }
    }
}
