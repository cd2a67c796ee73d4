//! The one way into the library: it releases the GIL, and turns errors into exceptions.
//!
//! A long call takes the GIL back about ten times a second to report its progress, and that is when
//! Python runs signal handlers. An exception from a handler or from the reporter cancels the call,
//! and waits as the thread's current exception until the call has returned.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pyo3::exceptions::{PyIndexError, PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use treerank::{Error, ErrorKind, c_runtime};

static REPORTER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
static HAS_STOPPED_REPORTING: AtomicBool = AtomicBool::new(false);

/// Sets the function that long calls pass their progress to.
#[pyfunction]
pub fn set_reporter(py: Python<'_>, reporter: Py<PyAny>) {
    REPORTER.get_or_init(py, || reporter);
}

/// From now on, long calls run no Python code.
#[pyfunction]
pub fn stop_reporting() {
    HAS_STOPPED_REPORTING.store(true, Relaxed);
}

/// The progress callback of every long call.
pub fn report(fraction: f64) -> ControlFlow<()> {
    let ask_python = |py: Python<'_>| {
        if PyErr::occurred(py) {
            return ControlFlow::Break(());
        }
        let Some(reporter) = REPORTER.get(py).filter(|_| !HAS_STOPPED_REPORTING.load(Relaxed))
        else {
            return ControlFlow::Continue(());
        };
        match py.check_signals().and_then(|()| reporter.call1(py, (fraction,))) {
            Ok(_) => ControlFlow::Continue(()),
            Err(raised) => {
                raised.restore(py);
                ControlFlow::Break(())
            }
        }
    };
    Python::try_attach(ask_python).unwrap_or(ControlFlow::Continue(()))
}

/// Runs `job` without the GIL. The outer error is a panic, or an exception raised in a report.
#[inline]
pub fn attempt<T: Send>(
    py: Python<'_>,
    job: impl FnOnce() -> treerank::Result<T> + Send,
) -> PyResult<treerank::Result<T>> {
    let outcome = py.detach(|| c_runtime::call(job));
    if PyErr::occurred(py) {
        return Err(PyErr::fetch(py));
    }
    outcome.map_err(|message| {
        with_attribute(py, PyRuntimeError::new_err(message), "status", c_runtime::PANIC_STATUS)
    })
}

/// Runs `job` without the GIL, and raises its error.
#[inline]
pub fn run<T: Send>(
    py: Python<'_>,
    job: impl FnOnce() -> treerank::Result<T> + Send,
) -> PyResult<T> {
    attempt(py, job)?.map_err(|error| raise(py, &error))
}

/// The exception for an error of the library.
#[cold]
pub fn raise(py: Python<'_>, error: &Error) -> PyErr {
    exception(py, error.kind(), error.to_string(), error.memory_needed())
}

/// An exception with the C `status`, and for a `MemoryError` also `memory_needed`, as attributes.
#[cold]
pub fn exception(py: Python<'_>, kind: ErrorKind, message: String, memory: Option<usize>) -> PyErr {
    let raised = match kind {
        ErrorKind::RankOutOfRange => PyIndexError::new_err(message),
        ErrorKind::TooLarge | ErrorKind::OutOfMemory => {
            let raised = PyMemoryError::new_err(message);
            with_attribute(py, raised, "memory_needed", memory)
        }
        ErrorKind::InvalidArgument
        | ErrorKind::Malformed
        | ErrorKind::NotInFamily
        | ErrorKind::EmptyFamily => PyValueError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    };
    with_attribute(py, raised, "status", c_runtime::status(kind))
}

pub fn with_attribute<'py>(
    py: Python<'py>,
    raised: PyErr,
    name: &str,
    value: impl IntoPyObject<'py>,
) -> PyErr {
    raised.value(py).setattr(name, value).err().unwrap_or(raised)
}
