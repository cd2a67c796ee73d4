//! Warnings: a file was read in one way, and may have been meant in another.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Display};
use std::rc::Rc;

use crate::failure::Result;

macro_rules! causes {
    ($($(#[$doc:meta])+ $cause:ident = $name:literal,)+) => {
        /// What a warning is about. A file gets at most one warning for each cause.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Cause {
            $($(#[$doc])+ $cause,)+
        }

        impl Cause {
            /// Every cause.
            pub const ALL: &[Cause] = &[$(Cause::$cause),+];

            /// The name that `--accept` takes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Cause::$cause => $name,)+
                }
            }
        }
    };
}

causes! {
    /// Other columns of a table may have been meant.
    Columns = "columns",
    /// A line was taken for a header, or may be one.
    Header = "header",
    /// Text was taken for a comment, and may be data.
    Comments = "comments",
    /// The lines may have been split in the wrong places.
    Delimiter = "delimiter",
    /// A name was taken for a vertex, and may mark a root or a missing value.
    MissingValues = "missing-values",
    /// The lines may be in another format, or another number of objects.
    Layout = "layout",
    /// A graph has an edge twice, and it counts once.
    RepeatedEdges = "repeated-edges",
    /// Two names look alike, and are two vertices.
    SimilarNames = "similar-names",
    /// A spreadsheet would take a name for a formula.
    Formulas = "formulas",
    /// An inner vertex of a phylogeny has a name that may be a taxon's.
    InnerNames = "inner-names",
    /// A tree does not have the taxa that its file lists.
    MissingTaxa = "missing-taxa",
    /// Branch lengths seem to have decimal commas.
    DecimalCommas = "decimal-commas",
    /// A tree stands outside every `TREES` block.
    StrayTrees = "stray-trees",
    /// A `TREES` block has a command that is not known.
    UnknownCommands = "unknown-commands",
    /// A rank has a point that may separate thousands.
    RankPoints = "rank-points",
}

/// One warning about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// What it is about.
    pub cause: Cause,
    /// The line, what was done, and the other reading.
    pub message: String,
    /// The options of the command that settle it, as in "give --header yes or --header no".
    pub remedy: String,
}

impl Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}; {}", self.message, self.remedy)
    }
}

/// Where the warnings about one file go. Clones share it.
#[derive(Clone)]
pub(crate) struct Warnings(Rc<Shared>);

struct Shared {
    /// The causes that were accepted beforehand, or have had their warning.
    settled: RefCell<Vec<Cause>>,
    is_muted: Cell<bool>,
    has_failed: Cell<bool>,
    report: Box<dyn Fn(Warning) -> Result<()>>,
}

impl Warnings {
    /// `report` gets each warning, and may make it an error.
    pub(crate) fn new(
        accepted: &[Cause],
        report: impl Fn(Warning) -> Result<()> + 'static,
    ) -> Warnings {
        let (settled, is_muted) = (RefCell::new(accepted.into()), Cell::new(false));
        Warnings(Rc::new(Shared {
            settled,
            is_muted,
            has_failed: Cell::new(false),
            report: Box::new(report),
        }))
    }

    pub(crate) fn ignored() -> Warnings {
        Warnings::new(Cause::ALL, |_| Ok(()))
    }

    /// Whether a warning for this cause would be reported, and so is worth looking for.
    pub(crate) fn wants(&self, cause: Cause) -> bool {
        !self.0.is_muted.get() && !self.0.settled.borrow().contains(&cause)
    }

    /// Warns of something that only `--accept` settles.
    pub(crate) fn warn(&self, cause: Cause, message: impl Display) -> Result<()> {
        self.warn_with(
            cause,
            message,
            format_args!("if that is right, give --accept {}", cause.name()),
        )
    }

    /// Warns of something that an option of its own settles.
    pub(crate) fn warn_with(
        &self,
        cause: Cause,
        message: impl Display,
        remedy: impl Display,
    ) -> Result<()> {
        if !self.wants(cause) {
            return Ok(());
        }
        self.0.settled.borrow_mut().push(cause);
        let warning = Warning { cause, message: message.to_string(), remedy: remedy.to_string() };
        (self.0.report)(warning).inspect_err(|_| self.0.has_failed.set(true))
    }

    /// Whether a warning has become an error.
    pub(crate) fn has_failed(&self) -> bool {
        self.0.has_failed.get()
    }

    /// Runs a trial reading, whose warnings do not count.
    pub(crate) fn muted<T>(&self, job: impl FnOnce() -> T) -> T {
        let was_muted = self.0.is_muted.replace(true);
        let result = job();
        self.0.is_muted.set(was_muted);
        result
    }
}
