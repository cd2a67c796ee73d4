//! The C library. Its functions are in `src/ffi` of the `treerank` crate, and this crate adds what
//! must not be forced on a Rust program: an allocator, and steps to take at loading and unloading.

#![allow(unsafe_code)]

use treerank::c_runtime;

#[global_allocator]
static ALLOCATOR: c_runtime::Allocator = c_runtime::Allocator;

// The number puts these before the constructors, and after the destructors, of a program that is
// linked with the static archive.
#[used]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCT"))]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = ".init_array.00100"))]
static ON_LOAD: extern "C" fn() = load;

#[used]
#[cfg(all(unix, not(target_vendor = "apple")))]
#[unsafe(link_section = ".fini_array.00100")]
static ON_UNLOAD: extern "C" fn() = unload;

extern "C" fn load() {
    c_runtime::load();
}

/// Only ELF systems need this: macOS never unloads a library that has thread-local values, as
/// Rust's standard library does, and on Windows nothing is held.
#[cfg(all(unix, not(target_vendor = "apple")))]
extern "C" fn unload() {
    // SAFETY: the library is going away, or the process is.
    unsafe { c_runtime::unload() }
}
