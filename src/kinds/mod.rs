//! A folder for each kind of family, and the traits through which `family` reaches them all.
//!
//! A kind keeps one member in a *state*: integers that it lays out as it likes, scratch included.

pub(crate) mod coded;
mod labels;
pub(crate) mod ordered;
pub(crate) mod phylogenies;
pub(crate) mod sets;
pub(crate) mod spanning;
pub(crate) mod unlabelled;

use std::ops::RangeInclusive;

use labels::{list_by_steps, read_labels, write_labels};
use rand::Rng;

use crate::error::{Error, ErrorKind, Result};
use crate::number::Number;
use crate::number::limbs::wide_from_be_bytes;
use crate::work::{Cost, Work};

/// A family that has members. Objects and states have the right lengths.
pub(crate) trait Kind: Send + Sync {
    fn state_len(&self) -> usize;

    /// Checks that `object` is a member, and puts it in `state`.
    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()>;
    /// Writes the canonical form of the member that `read` or a [`Ranker`] put in `state`, which
    /// this may overwrite. A failure leaves `object` as it was.
    fn write(&self, state: &mut [u32], object: &mut [i32], work: Work<'_>) -> Result<()>;

    /// Bounds on log₂ of the count. They may be loose: where they leave a doubt, the count is made.
    fn log2_count(&self) -> RangeInclusive<f64>;
    fn count_cost(&self, memory_limit: f64) -> Cost;
    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number>;

    /// What `ranker` and its calls take, once the count is known.
    fn cost(&self, memory_limit: f64) -> Cost;
    fn ranker(&self, count: &Number, memory_limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>>;

    /// Without one, a cursor unranks each member.
    fn stepper(&self) -> Option<&dyn Stepper> {
        None
    }
    /// Without one, a sampler unranks a uniform rank.
    fn drawer(&self) -> Option<&dyn Drawer> {
        None
    }
}

/// Lists members in order. A `cursor` begins as zeros, and after a failure it is not used again.
pub(crate) trait Stepper {
    fn cursor_len(&self) -> usize;
    /// Puts the cursor at `member`, which is in its written spelling, or else at rank 0.
    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()>;
    /// Writes members and steps past them until `objects` has so many `rows`. If that passes the last
    /// member, returns the rows written.
    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        work: Work<'_>,
    ) -> Result<Option<usize>>;
    /// The nanoseconds that one member may take beyond linear time.
    fn extra_time(&self) -> f64 {
        0.0
    }
}

pub(crate) trait Drawer {
    fn scratch_len(&self) -> usize;
    /// Writes a uniform member. It depends on nothing that `scratch` held.
    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()>;
    /// The nanoseconds that one member may take beyond linear time.
    fn extra_time(&self) -> f64 {
        0.0
    }
}

/// A kind's tables.
pub(crate) trait Ranker: Send + Sync {
    /// A shortcut that needs no state: the rank, or `None` to take the usual way.
    fn rank_directly(&self, _object: &[i32]) -> Option<Number> {
        None
    }
    /// Its inverse, for a rank below the count.
    fn unrank_directly(&self, _rank: &Number, _object: &mut [i32]) -> Option<()> {
        None
    }

    /// `rank_directly` into big-endian bytes. `None` also if they cannot hold the `count`.
    fn rank_to_bytes(&self, count: &Number, object: &[i32], rank: &mut [u8]) -> Option<()> {
        let found = self.rank_directly(object)?;
        (count.byte_count() <= rank.len()).then(|| found.fill_be_bytes(rank))
    }
    /// Its inverse. `None` also if the rank is not below the `count`.
    fn unrank_from_bytes(&self, count: &Number, rank: &[u8], object: &mut [i32]) -> Option<()> {
        let rank = Number::from((rank.len() <= 16).then(|| wide_from_be_bytes(rank))?);
        (rank < *count).then(|| self.unrank_directly(&rank, object))?
    }
    /// Ranks the first rows of a batch, if several at once are quicker, and returns how many. Each
    /// rank has `size` bytes, which are enough. It stops before a bad row, and may stop earlier.
    fn rank_rows(&self, _objects: &[i32], _ranks: &mut [u8], _size: usize) -> usize {
        0
    }
    /// Its inverse, for ranks of any `size`.
    fn unrank_rows(&self, _ranks: &[u8], _objects: &mut [i32], _size: usize) -> usize {
        0
    }

    /// The rank of the member in `state`, which this may overwrite.
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number>;
    /// Puts in `state` the member of this rank, which is below the count.
    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()>;
}

pub(crate) enum Members {
    Some(Box<dyn Kind>),
    None {
        /// With the marks of labels, as in an error's message.
        reason: String,
        /// Tells a malformed object from one that is only not a member.
        check_form: fn(&[i32]) -> Result<()>,
    },
}

impl Members {
    /// The kind, or an error of the given class that says why there is none.
    #[inline(always)]
    pub fn kind(&self, class: ErrorKind) -> Result<&dyn Kind> {
        match self {
            Self::Some(kind) => Ok(&**kind),
            Self::None { reason, .. } => Err(Error::new(class, format_args!("{EMPTY}: {reason}"))),
        }
    }

    /// The kind, or the error that `object` earns in an empty family.
    #[inline(always)]
    pub fn kind_of(&self, object: &[i32]) -> Result<&dyn Kind> {
        if let Self::None { check_form, .. } = self {
            check_form(object).map_err(|error| self.explain(error))?;
        }
        self.kind(ErrorKind::NotInFamily)
    }

    /// Adds to `error` why the family is empty, if it is.
    pub fn explain(&self, error: Error) -> Error {
        match self {
            Self::Some(_) => error,
            Self::None { reason, .. } => error.with_hint(&format!("{EMPTY}: {reason}")),
        }
    }
}

const EMPTY: &str = "the family is empty";

/// Bounds for `log2_count`, from a figure that is exact but for rounding.
fn near(log2: f64) -> RangeInclusive<f64> {
    (log2 - 1.0).max(0.0)..=log2 + 1.0
}
