//! The commands that describe the program: `families`, `completions` and `manual`.

use std::io::{self, Write};

use clap::ArgMatches;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use treerank::definition::{Form, Role, Row, TABLE};

use crate::arguments::{EXAMPLES, SUMMARY, command};
use crate::failure::Result;
use crate::process::Output;

pub(super) fn families(output: &mut Output) -> Result<()> {
    let entries: Vec<_> = TABLE.iter().map(entry).collect();
    output.text.extend_from_slice(entries.join("\n").as_bytes());
    Ok(())
}

fn entry(row: &Row) -> String {
    let mut text = format!("{}\n  {}\n", row.name, row.summary);
    for (role, title) in [
        (Role::Required, "needs"),
        (Role::Optional, "may have"),
        (Role::Condition, "at most one of"),
    ] {
        let keys = row.keys.iter().filter(|key| key.role == role);
        let keys: Vec<_> = keys.map(|key| format!("{}{}", key.name, value(key.form))).collect();
        if !keys.is_empty() {
            text += &format!("  {title}: {}\n", keys.join("  "));
        }
    }
    let example = row.examples.first().copied().unwrap_or(row.name);
    text + &format!("  example: {example}\n")
}

fn value(form: Form) -> &'static str {
    match form {
        Form::Number => "=N",
        Form::Vertices => "=V,V,...",
        Form::Edges => "=U-V,U-V,...",
        Form::Flag => "",
        Form::Phylogeny => "=NEWICK",
        Form::PerVertex | Form::Multiset => "=N,N,...",
        // The library may gain forms.
        _ => "=VALUE",
    }
}

pub(super) fn completions(matches: &ArgMatches, output: &mut Output) -> Result<()> {
    let shell = *matches.get_one::<Shell>("shell").expect("the shell is required");
    // Only here are the families' names the values of an argument, which takes any word.
    let with_families = command().mut_subcommands(|job| {
        job.mut_args(|argument| match argument.get_id() == "words" {
            true => argument.value_parser(TABLE.iter().map(|row| row.name).collect::<Vec<_>>()),
            false => argument,
        })
    });
    clap_complete::generate(shell, &mut { with_families }, "treerank", &mut output.text);
    Ok(())
}

pub(super) fn manual(output: &mut Output) -> Result<()> {
    write_manual(&mut output.text).expect("a vector takes any text");
    Ok(())
}

/// One page for all the commands.
fn write_manual(page: &mut Vec<u8>) -> io::Result<()> {
    let mut program = command().disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    let mut roff = Roff::new();
    roff.control("SH", ["DESCRIPTION"]).text([roman(SUMMARY)]).control("SH", ["COMMANDS"]);
    let mut options = clap::Command::new("treerank").disable_help_flag(true);
    for job in program.get_subcommands() {
        let own: Vec<_> = job
            .get_arguments()
            .filter(|option| option.get_long().is_some_and(|long| long != "help"))
            .collect();
        let about = job.get_about().map(ToString::to_string).unwrap_or_default();
        let names: Vec<_> =
            own.iter().filter_map(|option| Some(format!("--{}", option.get_long()?))).collect();
        let takes = if names.is_empty() {
            String::new()
        } else {
            format!(" It takes {}.", names.join(", "))
        };
        roff.control("TP", [])
            .text([bold(job.get_name())])
            .text([roman(format!("{about}.{takes}"))]);
        for option in own {
            if options.get_arguments().all(|known| known.get_id() != option.get_id()) {
                options = options.arg(option.clone());
            }
        }
    }
    page.write_all(roff.to_roff().as_bytes())?;
    Man::new(options).render_options_section(page)?;
    let families: Vec<_> = TABLE.iter().map(entry).collect();
    let examples = EXAMPLES.trim_start_matches("Examples:\n");
    let mut roff = Roff::new();
    for (title, text) in
        [("FAMILIES", &*families.join("\n")), ("FORMATS", FORMATS), ("EXAMPLES", examples)]
    {
        roff.control("SH", [title])
            .control("nf", [])
            .text([roman(text.trim_end())])
            .control("fi", []);
    }
    page.write_all(roff.to_roff().as_bytes())
}

const FORMATS: &str = "\
parents   An array on each line, or one over several lines. A root is -1.
edges     Two names on each line, parent then child: CSV, TSV or spaces.
csv       The same with a header, in which a spreadsheet takes no name for a formula.
newick    Newick, and when read the TREES blocks of NEXUS or a column of a table.
graph6    nauty's adjacency matrix.
sparse6   nauty's edge list.
prufer    Pruefer sequences, which are read only with --from.
dot       For Graphviz. It is only written.

Text may be UTF-8, UTF-16 or Windows-1252, and may be gzipped.
The pages command.md and formats.md of treerank's manual say more.";
