//! One function for each command.

mod convert;
mod describe;
mod job;
mod rank;
mod stream;
mod unrank;

pub(crate) use convert::Converter;

use crate::arguments::{Options, command};
use crate::failure::{Result, usage};
use crate::family::{Request, configured, open, push_decimal};
use crate::process::{Output, say, signals};

pub(crate) fn run() -> Result<()> {
    let matches = match command().try_get_matches() {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => error.exit(),
        // The help and the version are output, whose writing may fail.
        Err(text) => {
            let mut output = Output::open(None)?;
            output.text = text.to_string().into();
            return output.finish(Ok(()));
        }
    };
    let (name, matches) = matches.subcommand().expect("a command is required");
    let options = &Options::of(matches);
    if let Some(rank) = options.ranks.first().filter(|_| name != "unrank") {
        let failure = usage!("{rank} is a rank, and only unrank takes those");
        return Err(match rank.strip_prefix('@') {
            Some(path) => failure.with_hint(format_args!("to read {path}, give -i {path}")),
            None => failure.with_hint(format_args!("a size is written n={rank}")),
        });
    }
    signals::watch(name == "list");
    let mut output = Output::open(options.output.as_deref())?;
    let result = match name {
        "count" => count(options, &mut output),
        "rank" => rank::rank(options, &mut output),
        "unrank" => unrank::unrank(options, &mut output),
        "list" => return stream::list(options, output),
        "sample" => stream::sample(options, &mut output),
        "convert" => convert::convert(options, &mut output),
        "families" => describe::families(&mut output),
        "completions" => describe::completions(matches, &mut output),
        "manual" => describe::manual(&mut output),
        _ => unreachable!("the grammar has no other command"),
    };
    output.finish(result)
}

fn count(options: &Options, output: &mut Output) -> Result<()> {
    let request = Request::of(options)?;
    let family = configured(open(&request.definition)?, options);
    // A graph in pieces is more often a slip than a question.
    if let Some(path) = options.graph.as_ref().filter(|_| family.is_empty())
        && let Err(reason) = family.unrank(0u32)
    {
        let reason = request.labels_or_numbers(options).explain(&reason, 0);
        say(reason.at(path.display()));
    }
    push_decimal(&family.count()?, &mut output.text)
}
