//! The `treerank` command, and its readers and writers for the bindings, tests and fuzzers.
//!
//! The command is what stays stable. This interface may change in any release.

// The readers keep some things that only the command uses.
#![cfg_attr(not(feature = "command"), allow(dead_code, unused_imports, unused_macros))]

mod failure;
mod format;
mod labels;
mod limits;
mod read;
mod trees;
mod warnings;

pub use failure::Failure;
pub use format::Format;
pub use labels::Labels;
pub use read::{Graph, Skip};
pub use trees::{TreeOptions, Trees, TreesFailure, read_trees};
pub use warnings::{Cause, Warning};

#[cfg(feature = "command")]
mod arguments;
#[cfg(feature = "command")]
mod commands;
#[cfg(feature = "command")]
mod family;
#[cfg(feature = "command")]
mod in_memory;
#[cfg(feature = "command")]
mod objects;
#[cfg(feature = "command")]
mod process;
#[cfg(feature = "command")]
mod rank_file;
#[cfg(feature = "command")]
mod write;

#[cfg(feature = "command")]
pub use in_memory::{Objects, read_columns, read_graph, read_objects, read_ranks, write_objects};

/// Runs the command on the process's arguments.
#[cfg(feature = "command")]
pub fn main() -> std::process::ExitCode {
    let result = commands::run();
    process::progress::clear();
    process::signals::die_if_fatal();
    let Err(failure) = result else { return std::process::ExitCode::SUCCESS };
    if !matches!(failure, Failure::ClosedPipe | Failure::Interrupted(_)) {
        process::say(&failure);
    }
    failure.exit_status().into()
}
