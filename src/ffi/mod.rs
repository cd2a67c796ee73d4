//! The C interface. Each function turns pointers into slices, calls safe Rust and maps the error.
//!
//! The comments on the exported items become `include/treerank.h`. Its opening comment, in
//! `cbindgen.toml`, states the *caller's contract* on which every `unsafe` block here rests.

#![allow(non_camel_case_types)]

// cbindgen keeps this order in the header.
mod status;

mod last_failure;

mod family;

#[allow(dead_code, reason = "the numbers of the shapes are there for the header")]
mod definition;

mod constructors;

mod ranks;

mod canonical;

mod cursor;

mod sampler;

mod tree;

mod names;

mod newick;

mod decimal;

mod guard;

mod pointers;

mod progress;

pub mod runtime;

mod text;

#[cfg(test)]
mod tests;
