//! Families: the public, safe interface.

mod batch;
mod canonical;
mod constructors;
mod cursor;
pub mod definition;
mod ranking;
mod sampler;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

pub use cursor::Cursor;
use definition::Definition;
pub use sampler::Sampler;

use crate::Shape;
use crate::error::{Error, ErrorKind, Result, error, require};
use crate::kinds::{Kind, Members, Ranker};
use crate::number::Number;
use crate::work::memory::{ScratchPool, zeros};
use crate::work::{Cost, Meter, Once, Report, Work, rates};

/// The memory limit of a new family: 256 MiB.
pub const DEFAULT_MEMORY_LIMIT: usize = 256 << 20;

/// More threads than this are never started.
const MAX_THREADS: usize = 256;

/// A finite, ordered set of objects, each an array of [`length`](Self::length) integers.
///
/// Making a family is cheap: its count and its tables are built at first need. Any number of
/// threads may share one. A clone shares its tables too, and has its own settings.
///
/// Any call that needs the count or the tables may fail with `TooLarge`, `OutOfMemory` or
/// `Cancelled`. A failed call leaves the family usable.
#[derive(Clone)]
pub struct Family {
    shared: Arc<Shared>,
    tables: Arc<Tables>,
    memory_limit: usize,
    threads: usize,
    report: Option<Arc<Report>>,
}

/// What no setting changes.
struct Shared {
    /// In its written form.
    definition: Definition,
    length: usize,
    members: Members,
    why_empty: Option<String>,
    count: Once<Number>,
    states: ScratchPool,
}

/// What depends on the memory limit.
#[derive(Default)]
struct Tables {
    cost: OnceLock<Cost>,
    ranker: Once<Box<dyn Ranker>>,
}

impl Family {
    fn new(definition: Definition, length: usize, members: Members) -> Family {
        let (state_len, why_empty) = match &members {
            Members::Some(kind) => (kind.state_len(), None),
            Members::None { reason, .. } => (0, Some(error!(EmptyFamily, "{reason}").to_string())),
        };
        let shared = Shared {
            definition,
            length,
            members,
            why_empty,
            count: Once::default(),
            states: ScratchPool::new(state_len),
        };
        Family {
            shared: Arc::new(shared),
            tables: Arc::default(),
            memory_limit: DEFAULT_MEMORY_LIMIT,
            threads: 1,
            report: None,
        }
    }

    /// Limits the bytes of tables and of the scratch that builds them. A lower limit picks a slower
    /// method, with the same results. Tables built under another limit are dropped.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        if bytes != self.memory_limit {
            self.memory_limit = bytes;
            self.tables = Arc::default();
        }
    }

    /// Sets the threads that tables and batches may use: 1 at first, and 0 for every core. No thread
    /// outlives a call.
    pub fn set_threads(&mut self, threads: usize) {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
    }

    /// Has long calls report their progress, from 0 up to 1, about ten times a second and on the
    /// calling thread. `Break` cancels the call. Calls made from within `report` do not report.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use treerank::{ErrorKind, Family};
    ///
    /// let mut family = Family::permutations(50_000)?;
    /// family.set_progress(|_fraction| ControlFlow::Break(()));
    /// assert_eq!(family.count().unwrap_err().kind(), ErrorKind::Cancelled);
    /// family.clear_progress();
    /// assert_eq!(family.count()?.bits(), 708_357);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn set_progress(
        &mut self,
        report: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) {
        self.report = Some(Arc::new(report));
    }

    /// Undoes [`set_progress`](Self::set_progress).
    pub fn clear_progress(&mut self) {
        self.report = None;
    }

    /// The definition in its one written form, which [`open`](Self::open) reads. Equal text means
    /// the same family.
    ///
    /// ```
    /// let family = treerank::Family::open("Forests roots=1 children-multiset = 2,0,0 n=3")?;
    /// assert_eq!(family.describe()?, "rooted_trees n=3 children_multiset=0^2,2");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn describe(&self) -> Result<String> {
        self.shared.definition.try_to_string()
    }

    /// The same, as a name and keys.
    pub fn definition(&self) -> &Definition {
        &self.shared.definition
    }

    /// What the objects are.
    pub fn shape(&self) -> Shape {
        self.shared.definition.row().shape
    }

    /// The number of vertices or items, or of a phylogeny's leaves.
    pub fn n(&self) -> usize {
        self.shared.definition.n().expect("an open family has its n")
    }

    /// The number of entries in each object.
    #[inline]
    pub fn length(&self) -> usize {
        self.shared.length
    }

    /// Whether there is no member. This needs no count.
    pub fn is_empty(&self) -> bool {
        matches!(self.shared.members, Members::None { .. })
    }

    /// Why there is no member, if there is none.
    pub fn why_empty(&self) -> Option<&str> {
        self.shared.why_empty.as_deref()
    }

    /// The number of members.
    pub fn count(&self) -> Result<Number> {
        self.counted()?.try_clone()
    }

    /// The fewest bytes, at least 1, that hold the count, and so any rank.
    pub fn rank_size(&self) -> Result<usize> {
        Ok(self.counted()?.byte_count())
    }

    /// A number of bytes that is at least the rank size. This needs no count.
    pub fn rank_size_bound(&self) -> usize {
        self.bounds_on_bits().1.div_ceil(8).max(1).try_into().unwrap_or(usize::MAX)
    }

    /// Checks that `object` is a member, in any spelling. This needs no count and no table.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a wrong length, `Malformed`, or `NotInFamily`.
    pub fn check(&self, object: &[i32]) -> Result<()> {
        let kind = self.kind_of(object)?;
        self.watched(self.pass_time(), |work| {
            self.with_state(kind, work, |state| kind.read(object, state, work))
        })
    }

    /// Runs `job` on a state that holds arbitrary values.
    #[inline(always)]
    fn with_state<T>(
        &self,
        kind: &dyn Kind,
        work: Work<'_>,
        job: impl FnOnce(&mut [u32]) -> Result<T>,
    ) -> Result<T> {
        /// The pool keeps no state this long, and making one takes tens of milliseconds.
        const LONG_STATE: usize = 1 << 24;
        if work.can_be_cancelled() && kind.state_len() > LONG_STATE {
            return job(&mut zeros(kind.state_len(), work)?);
        }
        self.shared.states.with(job)
    }

    /// The members, if `object` has their length, or else the error that it earns.
    #[inline(always)]
    fn kind_of(&self, object: &[i32]) -> Result<&dyn Kind> {
        self.require_length(object.len())?;
        self.shared.members.kind_of(object)
    }

    /// The nanoseconds of a few passes over one object, such as reading or drawing it takes.
    #[inline(always)]
    fn pass_time(&self) -> f64 {
        const PASSES: f64 = 10.0;
        self.length() as f64 * (PASSES * rates::STEP)
    }

    pub(crate) fn counted(&self) -> Result<&Number> {
        static NONE: Number = Number::ZERO;
        let Members::Some(kind) = &self.shared.members else { return Ok(&NONE) };
        if let Some(count) = self.shared.count.get() {
            return Ok(count);
        }
        let cost = kind.count_cost(self.memory_limit as f64);
        cost.admit("counting this family", self.memory_limit)?;
        self.watched(cost.setup, |work| self.count_with(&**kind, work))
    }

    fn count_with(&self, kind: &dyn Kind, work: Work<'_>) -> Result<&Number> {
        self.shared.count.get_or_build(work, || kind.count(self.memory_limit as f64, work))
    }

    /// Bounds on the bits of the count, which spare computing it where they settle a question.
    fn count_bits(&self) -> (u64, u64) {
        self.shared
            .count
            .get()
            .map_or_else(|| self.bounds_on_bits(), |count| (count.bits(), count.bits()))
    }

    /// The same whether or not the count is known.
    fn bounds_on_bits(&self) -> (u64, u64) {
        let Members::Some(kind) = &self.shared.members else { return (0, 0) };
        let log2 = kind.log2_count();
        (*log2.start() as u64, *log2.end() as u64 + 2)
    }

    /// Checks that `size` bytes are at least the rank size.
    pub(crate) fn require_rank_size(&self, size: usize) -> Result<()> {
        let (least, most) = self.count_bits();
        if size as u64 >= most.div_ceil(8).max(1) {
            return Ok(());
        }
        let needed = least.div_ceil(8);
        require!(
            least == most || size as u64 >= needed,
            BufferTooSmall,
            "the output has {size} bytes; the rank size of this family is at least {needed}"
        );
        require_room(self.counted()?, size)
    }

    #[inline(always)]
    fn watched<T>(&self, estimate: f64, job: impl FnOnce(Work<'_>) -> Result<T>) -> Result<T> {
        match &self.report {
            Some(report) => Meter::watch(&**report, estimate, self.threads, job),
            None => job(Work::unwatched(self.threads)),
        }
    }

    /// The members, or an error of the given class that says why there are none.
    #[inline(always)]
    fn kind(&self, class: ErrorKind) -> Result<&dyn Kind> {
        self.shared.members.kind(class)
    }

    #[inline(always)]
    pub(crate) fn require_length(&self, length: usize) -> Result<()> {
        if length == self.length() { Ok(()) } else { Err(self.wrong_length(length)) }
    }

    #[cold]
    fn wrong_length(&self, length: usize) -> Error {
        let expected = self.length();
        let message = format_args!(
            "the array has length {length}; this family's objects have length {expected}"
        );
        self.shared.members.explain(Error::new(ErrorKind::InvalidArgument, message))
    }

    /// Checks that `entries` make `rows` objects.
    fn require_rows(&self, entries: usize, rows: usize) -> Result<()> {
        let length = self.length();
        require!(
            rows.checked_mul(length) == Some(entries),
            InvalidArgument,
            "the array has {entries} entries, which are not {rows} rows of length {length}"
        );
        Ok(())
    }

    /// A copy for a cursor or a sampler, which must not keep the tables alive.
    fn without_tables(&self) -> Family {
        Family { tables: Arc::default(), ..self.clone() }
    }
}

#[inline(always)]
fn require_room(count: &Number, size: usize) -> Result<()> {
    let needed = count.byte_count();
    require!(
        size >= needed,
        BufferTooSmall,
        "the output has {size} bytes; the rank size of this family is {needed}"
    );
    Ok(())
}

/// Families are equal if their written definitions are, whatever their settings.
impl PartialEq for Family {
    fn eq(&self, other: &Family) -> bool {
        self.shared.definition == other.shared.definition
    }
}

impl Eq for Family {}

impl fmt::Debug for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Family")
            .field("name", &self.shared.definition.row().name)
            .field("length", &self.length())
            .field("memory_limit", &self.memory_limit)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
