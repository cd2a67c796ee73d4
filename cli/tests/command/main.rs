//! Runs the built program as a user would.

mod arguments;
mod arrays;
mod edge_lists;
mod encodings;
mod limits;
mod manual;
mod newick;
mod nexus;
#[cfg(unix)]
mod pipes;
mod rank_files;
mod round_trips;
mod support;
mod tables;
mod unlabelled;
