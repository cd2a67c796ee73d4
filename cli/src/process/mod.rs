//! The command as a process: its files, its terminal and its signals.

mod draft;
mod input;
mod output;
pub(crate) mod progress;
pub(crate) mod signals;
mod stop;

pub(crate) use input::{Input, warnings};
pub(crate) use output::Output;
pub(crate) use progress::say;
