//! Why a run stops, and how messages are worded.

use std::collections::TryReserveError;
use std::fmt::{self, Display};

use treerank::ErrorKind;

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

/// Why a run stopped early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// The data is bad, or the job is past a limit.
    Refused(String),
    /// The library refused, or the system has too little memory.
    Library(ErrorKind, String),
    /// The reader of the output has gone, which is no fault.
    ClosedPipe,
    /// A signal with this number stopped a listing.
    Interrupted(u8),
}

impl Failure {
    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Failure::ClosedPipe => 0,
            Failure::Refused(_) | Failure::Library(..) => 1,
            Failure::Usage(_) => 2,
            Failure::Interrupted(signal) => 128 + signal,
        }
    }

    /// Puts a file or a line before the cause.
    pub(crate) fn at(self, place: impl Display) -> Failure {
        self.reworded(|cause| format!("{place}: {cause}"))
    }

    pub(crate) fn on_line(self, line: usize) -> Failure {
        self.at(format_args!("line {line}"))
    }

    pub(crate) fn with_hint(self, hint: impl Display) -> Failure {
        self.reworded(|cause| format!("{cause}; {hint}"))
    }

    fn reworded(self, change: impl FnOnce(String) -> String) -> Failure {
        match self {
            Failure::Usage(message) => Failure::Usage(change(message)),
            Failure::Refused(message) => Failure::Refused(change(message)),
            Failure::Library(kind, message) => Failure::Library(kind, change(message)),
            silent => silent,
        }
    }

    /// A library error that the command line caused.
    pub(crate) fn of_arguments(error: treerank::Error) -> Failure {
        match error.kind() {
            ErrorKind::InvalidArgument => Failure::Usage(error.to_string()),
            _ => error.into(),
        }
    }

    /// A library error, in other words than its own.
    pub(crate) fn of_library(error: &treerank::Error, message: String) -> Failure {
        let failure = Failure::Library(error.kind(), message);
        match error.memory_needed() {
            Some(bytes) => {
                failure.with_hint(format_args!("give --memory-limit {}M", bytes.div_ceil(1 << 20)))
            }
            None => failure,
        }
    }
}

impl From<treerank::Error> for Failure {
    fn from(error: treerank::Error) -> Failure {
        Failure::of_library(&error, error.to_string())
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Failure {
        Failure::Library(ErrorKind::OutOfMemory, "the system has too little memory".into())
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Usage(message) | Failure::Refused(message) | Failure::Library(_, message) => {
                formatter.write_str(message)
            }
            Failure::ClosedPipe => formatter.write_str("the output was closed"),
            Failure::Interrupted(_) => formatter.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Failure {}

macro_rules! refused {
    ($($message:tt)+) => { $crate::failure::Failure::Refused(format!($($message)+)) };
}

macro_rules! usage {
    ($($message:tt)+) => { $crate::failure::Failure::Usage(format!($($message)+)) };
}

/// Refuses the job unless the condition holds.
macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err($crate::failure::refused!($($message)+));
        }
    };
}

pub(crate) use {refused, require, usage};

/// Text from a file, in quotes and cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((cut, _)) => format!("\"{}...\"", &text[..cut]),
        None => format!("\"{text}\""),
    }
}

/// A message with escapes for all that could break its line or command a terminal.
pub(crate) fn printable(message: &str) -> String {
    let mut text = String::new();
    for character in message.chars() {
        let turns_text = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || turns_text {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

/// "1 vertex", "4 vertices".
pub(crate) fn amount(amount: usize, one: &str, many: &str) -> String {
    format!("{amount} {}", if amount == 1 { one } else { many })
}
