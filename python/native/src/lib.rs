//! `treerank._native`: the library as a Python extension module.
//!
//! The package in `python/treerank` reads whatever users pass, and hands this module private NumPy
//! arrays, which no other thread can change while the GIL is released. `_native.pyi` has the types.

#[allow(unsafe_code)]
mod arrays;
mod calls;
mod conversions;
mod family;
#[allow(unsafe_code)]
mod layout;
mod newick;
mod numbers;
#[allow(unsafe_code)]
mod scratch;
mod streams;
mod table;

use treerank::c_runtime;

/// With it, a refused allocation becomes a `MemoryError` and does not abort the interpreter.
#[global_allocator]
static ALLOCATOR: c_runtime::Allocator = c_runtime::Allocator;

// The GIL is what keeps an array still while `Family.rank_plain` copies it.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::calls::{set_reporter, stop_reporting};
    #[pymodule_export]
    use crate::conversions::{
        children, degrees, from_edges, from_prufer, phylogeny_from_tree, reroot, theta,
        theta_inverse, to_edges, to_prufer,
    };
    #[pymodule_export]
    use crate::family::Family;
    #[pymodule_export]
    use crate::layout::use_known_layout;
    #[pymodule_export]
    use crate::newick::{Names, parse_newick, read_trees, write_newick};
    #[pymodule_export]
    use crate::numbers::{from_decimal, to_decimal};
    #[pymodule_export]
    use crate::streams::{Cursor, Sampler};
    #[pymodule_export]
    use crate::table::{Shape, shapes, table};

    #[pymodule_export]
    const VERSION: &str = treerank::VERSION;

    #[pymodule_init]
    fn init(py: pyo3::Python<'_>) -> pyo3::PyResult<()> {
        treerank::c_runtime::load();
        use_known_layout(py, true).map(drop)
    }
}
