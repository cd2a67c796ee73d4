//! Sets how the shared library is linked.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The tests compile C programs for the same target.
    let target = env::var("TARGET").expect("cargo sets TARGET");
    println!("cargo::rustc-env=TREERANK_TARGET={target}");
    if target.contains("linux") {
        // Rust's thread support leaves destructors with the host's threads. If `dlclose` unmapped
        // them, those threads would crash on exit.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
}
