//! A family of the library, with its settings.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use numpy::prelude::*;
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArrayDyn};
use numpy::{PyReadwriteArray1, PyReadwriteArray2};
use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use treerank::definition::{Definition, Form, Value};
use treerank::{Error, ErrorKind, c_runtime};

use crate::arrays::{Array, copy_plain, new_array};
use crate::calls::{attempt, exception, report, run, with_attribute};
use crate::numbers::{Int, int_from_bytes, to_int, to_number, to_str, with_bytes_of};
use crate::scratch::{with_capacity, with_zeros};
use crate::streams::{Cursor, Sampler};
use crate::table::Shape;

type Object<'py> = Bound<'py, PyAny>;

/// The most entries that `rank_plain` copies, since Ctrl-C has to wait until it is done.
const MAX_PLAIN: usize = 1 << 18;

#[pyclass(frozen, module = "treerank._native")]
pub struct Family {
    family: treerank::Family,
    /// What messages call the vertices or leaves.
    names: Option<Py<PyAny>>,
    /// 0 until the first rank or unrank.
    rank_size: AtomicUsize,
}

#[pymethods]
impl Family {
    /// Opens a `definition`, to which `keys` adds values that need not go through text.
    #[new]
    fn new(
        definition: &str,
        keys: &Bound<'_, PyDict>,
        names: Option<Py<PyAny>>,
        memory_limit: Option<usize>,
        threads: usize,
    ) -> PyResult<Self> {
        let py = keys.py();
        let mut definition = run(py, || Definition::parse(definition))?;
        for key in definition.row().keys {
            if let Some(given) = keys.get_item(key.name)? {
                let value = value_of(key.form, &given)?;
                run(py, || definition.set(key.name, value))?;
            }
        }
        let mut family = run(py, || definition.open())?;
        family.set_memory_limit(memory_limit.unwrap_or(treerank::DEFAULT_MEMORY_LIMIT));
        family.set_threads(threads);
        family.set_progress(report);
        Ok(Self { family, names, rank_size: AtomicUsize::new(0) })
    }

    #[getter]
    fn n(&self) -> usize {
        self.family.n()
    }

    #[getter]
    fn length(&self) -> usize {
        self.family.length()
    }

    #[getter]
    fn shape(&self) -> Shape {
        Shape(self.family.shape())
    }

    #[getter]
    fn why_empty(&self) -> Option<&str> {
        self.family.why_empty()
    }

    #[getter]
    fn rank_size_bound(&self) -> usize {
        self.family.rank_size_bound()
    }

    fn describe<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        to_str(py, &run(py, || self.family.describe())?)
    }

    fn rank_size(&self, py: Python<'_>) -> PyResult<usize> {
        run(py, || self.family.rank_size())
    }

    fn count<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        to_int(py, &run(py, || self.family.count())?)
    }

    /// A cursor can tell that its end is in range even where the count is out of reach.
    fn has_at_least(&self, objects: &Int<'_>) -> PyResult<bool> {
        let end = to_number(objects)?;
        run(objects.py(), || match self.family.cursor(..end) {
            Err(error) if error.kind() == ErrorKind::RankOutOfRange => Ok(false),
            opened => opened.map(|_| true),
        })
    }

    fn check(&self, object: PyReadonlyArray1<'_, i32>) -> PyResult<()> {
        let (py, object) = (object.py(), object.as_slice()?);
        self.run(py, || self.family.check(object))
    }

    fn contains(&self, object: PyReadonlyArray1<'_, i32>) -> PyResult<bool> {
        let (py, object) = (object.py(), object.as_slice()?);
        run(py, || match self.family.check(object) {
            Err(error) if blames_the_object(&error) => Ok(false),
            checked => checked.map(|()| true),
        })
    }

    fn canonicalize(&self, py: Python<'_>, mut object: PyReadwriteArray1<'_, i32>) -> PyResult<()> {
        let object = object.as_slice_mut()?;
        self.run(py, || self.family.canonicalize(object))
    }

    fn rank<'py>(&self, object: PyReadonlyArray1<'py, i32>) -> PyResult<Object<'py>> {
        self.rank_of(object.py(), object.as_slice()?)
    }

    /// The rank of a plain array, list or tuple of the right length, or `None` for anything else.
    fn rank_plain<'py>(&self, item: &Object<'py>) -> PyResult<Option<Object<'py>>> {
        if self.family.length() > MAX_PLAIN {
            return Ok(None);
        }
        with_zeros(self.family.length(), |entries| {
            copy_plain(item, entries).map(|()| self.rank_of(item.py(), entries)).transpose()
        })
    }

    /// The object at an int that is not negative, or `None` for anything else.
    fn unrank<'py>(&self, rank: &Object<'py>) -> PyResult<Option<Array<'py>>> {
        let Ok(int) = rank.cast_exact() else { return Ok(None) };
        with_bytes_of(int, self.rank_size.load(Relaxed), |bytes| self.object_at(int.py(), bytes))
    }

    /// Writes the rank of each row of `objects` to that row of `ranks`, big-endian.
    fn rank_many(
        &self,
        objects: PyReadonlyArray2<'_, i32>,
        mut ranks: PyReadwriteArray2<'_, u8>,
    ) -> PyResult<()> {
        let (py, rows) = (objects.py(), objects.shape()[0]);
        let (objects, ranks) = (objects.as_slice()?, ranks.as_slice_mut()?);
        self.run_batch(py, || self.family.rank_many(objects, ranks, rows))
    }

    /// The inverse of `rank_many`.
    fn unrank_many(
        &self,
        ranks: PyReadonlyArray2<'_, u8>,
        mut objects: PyReadwriteArray2<'_, i32>,
    ) -> PyResult<()> {
        let (py, rows) = (ranks.py(), ranks.shape()[0]);
        let (ranks, objects) = (ranks.as_slice()?, objects.as_slice_mut()?);
        self.run_batch(py, || self.family.unrank_many(ranks, objects, rows))
    }

    fn shard<'py>(
        &self,
        py: Python<'py>,
        index: u64,
        shards: u64,
    ) -> PyResult<(Object<'py>, Object<'py>)> {
        let ranks = run(py, || self.family.shard(index, shards))?;
        Ok((to_int(py, &ranks.start)?, to_int(py, &ranks.end)?))
    }

    fn cursor(&self, start: &Int<'_>, stop: Option<&Int<'_>>) -> PyResult<Cursor> {
        let end = stop.map(to_number).transpose()?.map_or(Unbounded, Excluded);
        let ranks = (Included(to_number(start)?), end);
        run(start.py(), || self.family.cursor(ranks)).map(Cursor)
    }

    fn sampler(&self, py: Python<'_>, seed: u64, stream: u64) -> PyResult<Sampler> {
        run(py, || self.family.sampler(seed, stream)).map(Sampler)
    }
}

impl Family {
    #[inline(always)]
    fn object_at<'py>(&self, py: Python<'py>, rank: &[u8]) -> PyResult<Array<'py>> {
        if self.family.is_empty() {
            // Its objects may be too long to make room for, as in `subsets(5, 10**12)`.
            return Err(run(py, || self.family.unrank(0u64)).expect_err("there is no member"));
        }
        let fill =
            |object: &mut [i32]| run(py, || c_runtime::unrank_be_bytes(&self.family, rank, object));
        let object = new_array(py, self.family.length(), fill)?;
        self.note_rank_size(py)?;
        Ok(object)
    }

    #[inline]
    fn rank_of<'py>(&self, py: Python<'py>, object: &[i32]) -> PyResult<Object<'py>> {
        let size = self.rank_size.load(Relaxed);
        if size > 0 {
            return int_from_bytes(py, size, |rank| {
                self.run(py, || self.family.rank_into(object, rank))
            });
        }
        let rank = self.run(py, || self.family.rank(object))?;
        self.note_rank_size(py)?;
        to_int(py, &rank)
    }

    /// Called once a rank is known, and with it the count, which may otherwise take long.
    #[inline(always)]
    fn note_rank_size(&self, py: Python<'_>) -> PyResult<()> {
        if self.rank_size.load(Relaxed) == 0 {
            self.rank_size.store(self.rank_size(py)?, Relaxed);
        }
        Ok(())
    }

    #[inline]
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce() -> treerank::Result<T> + Send,
    ) -> PyResult<T> {
        attempt(py, job)?.map_err(|error| self.exception(py, &error))
    }

    fn run_batch(
        &self,
        py: Python<'_>,
        job: impl FnOnce() -> treerank::Result<()> + Send,
    ) -> PyResult<()> {
        let Err(error) = attempt(py, job)? else { return Ok(()) };
        let raised = self.exception(py, &error);
        let has_row = blames_the_object(&error) || error.kind() == ErrorKind::RankOutOfRange;
        Err(if has_row { with_attribute(py, raised, "row", error.rows_done()) } else { raised })
    }

    /// Why an object is no member is said with the family's names. A malformed array has only numbers.
    #[cold]
    fn exception(&self, py: Python<'_>, error: &Error) -> PyErr {
        let names = self.names.as_ref().filter(|_| error.kind() == ErrorKind::NotInFamily);
        // Only the few names that the message mentions are turned into text.
        let mentioned = std::cell::RefCell::new(Vec::new());
        error.message_with(0, |label| {
            let name = names.and_then(|names| names.bind(py).get_item(label).ok()?.str().ok());
            mentioned.borrow_mut().extend(name.map(|name| (label, name.to_string())));
            None
        });
        let mentioned = mentioned.into_inner();
        let name_of = |label| Some(&*mentioned.iter().find(|named| named.0 == label)?.1);
        exception(py, error.kind(), error.message_with(0, name_of), error.memory_needed())
    }
}

fn blames_the_object(error: &Error) -> bool {
    use ErrorKind::{InvalidArgument, Malformed, NotInFamily};
    matches!(error.kind(), InvalidArgument | Malformed | NotInFamily)
}

fn value_of(form: Form, given: &Object<'_>) -> PyResult<Value> {
    let array = || given.extract::<PyReadonlyArrayDyn<'_, i32>>();
    Ok(match form {
        Form::Flag => Value::Flag,
        Form::Number => Value::Number(given.extract()?),
        Form::Vertices | Form::PerVertex | Form::Multiset => {
            Value::List(copied(array()?.as_slice()?)?)
        }
        Form::Edges => Value::Edges(copied(array()?.as_slice()?.as_chunks().0)?),
        Form::Phylogeny => Value::Phylogeny(copied(array()?.as_slice()?)?),
        _ => {
            let message = format!("Python cannot pass a key of the form {}", form.name());
            return Err(PyNotImplementedError::new_err(message));
        }
    })
}

fn copied<T: Copy>(entries: &[T]) -> PyResult<Vec<T>> {
    let mut copy = with_capacity(entries.len())?;
    copy.extend_from_slice(entries);
    Ok(copy)
}
