//! What can go wrong.

mod labels;
mod size;
mod wording;

use std::fmt;

pub(crate) use labels::{Index, Label, ONE_BASED, write_marked};
pub use size::MAX_SIZE;
pub(crate) use size::require_size;
pub(crate) use wording::{amount_of, hint_if_one_based, range_below};

/// The result of every call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`]. Each has a status of the same name in the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad parameters, an array of the wrong length, or bad text.
    InvalidArgument,
    /// Not a tree, subset, permutation, partition or code at all.
    Malformed,
    /// A well-formed object that is not a member.
    NotInFamily,
    /// A rank that is not below the count.
    RankOutOfRange,
    /// An output shorter than the rank size.
    BufferTooSmall,
    /// There is nothing to sample.
    EmptyFamily,
    /// Past a stated limit, or the memory limit.
    TooLarge,
    /// The system refused memory.
    OutOfMemory,
    /// The progress callback stopped the call.
    Cancelled,
}

/// A failure, with a message that names its cause and place.
///
/// ```
/// use treerank::{ErrorKind, Family};
///
/// let error = Family::trees(3)?.rank(&[-1, 0, 2]).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Malformed);
/// assert_eq!(error.to_string(), "vertex 2 is its own parent");
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    /// With the marks of [`Label`] and [`Index`].
    message: String,
    rows_done: usize,
    memory_needed: Option<usize>,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            rows_done: 0,
            memory_needed: None,
        }))
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// After a batch, the first row that failed: those before it are valid. Otherwise 0.
    pub fn rows_done(&self) -> usize {
        self.0.rows_done
    }

    /// If the memory limit refused the call, a limit in bytes that is enough.
    pub fn memory_needed(&self) -> Option<usize> {
        self.0.memory_needed
    }

    /// The message with each vertex called by its name, where `name_of` gives one, and with other
    /// labels, entries and rows counted from `base`.
    ///
    /// ```
    /// let error = treerank::Family::trees(3)?.rank(&[-1, 0, 2]).unwrap_err();
    /// assert_eq!(error.message_with(1, |_| None), "vertex 3 is its own parent");
    /// let name_of = |label| ["a", "b", "c"].get(label).copied();
    /// assert_eq!(error.message_with(0, name_of), r#"vertex "c" is its own parent"#);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn message_with<'a>(
        &self,
        base: usize,
        name_of: impl Fn(usize) -> Option<&'a str>,
    ) -> String {
        let mut text = String::new();
        write_marked(&mut text, self.marked(), base, &name_of).expect("a string has room");
        text
    }

    pub(crate) fn marked(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn with_memory_needed(mut self, bytes: usize) -> Self {
        self.0.memory_needed = Some(bytes);
        self
    }

    pub(crate) fn in_row(mut self, row: usize) -> Self {
        self.0.message = format!("row {}: {}", Index(row), self.0.message);
        self.0.rows_done = row;
        self
    }

    pub(crate) fn with_hint(mut self, hint: &str) -> Self {
        self.0.message = format!("{}; {hint}", self.0.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_marked(formatter, self.marked(), 0, &|_| None)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {}

/// An [`Error`] of the given kind with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds.
macro_rules! require {
    ($holds:expr, $($error:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err($crate::error::error!($($error)+).into());
        }
    };
}

pub(crate) use {error, require};
