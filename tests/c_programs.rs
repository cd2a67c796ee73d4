//! Builds and runs the C and C++ programs in `c_tests` and `examples/c`.

mod c_support;

use c_support::{Link, Program, in_repository, read, shared_library};

/// These programs print only when they fail, so silence also shows that the library is silent.
macro_rules! silent_programs {
    ($ending:literal: $($name:ident),* $(,)?) => {$(
        #[test]
        fn $name() {
            let source = concat!("c_tests/", stringify!($name), $ending);
            assert_eq!(Program::build(source, Link::Shared).run(&[]), "");
        }
    )*};
}

silent_programs!(".c":
    ranks, canonical, definitions, conversions, newick, decimal, listing, sampling, batches,
    bad_families, bad_objects, bad_arguments,
    limits, progress, shared_family, own_threads, small_stack,
);
silent_programs!(".cpp": cpp_rank, cpp_family, cpp_ranges);

fn check_known_values(link: Link) {
    let program = Program::build("c_tests/known_values.c", link);
    for file in ["tests/known_values.txt", "tests/known_values_by_definition.txt"] {
        let rows = read(file).lines().filter(|line| !line.starts_with('#')).count();
        assert_eq!(program.run(&[&in_repository(file)]), format!("{rows} rows\n"));
    }
}

#[test]
fn known_values_with_the_shared_library() {
    check_known_values(Link::Shared);
}

#[test]
fn known_values_with_the_static_library() {
    check_known_values(Link::Static);
}

#[test]
fn unload() {
    let program = Program::build("c_tests/unload.c", Link::AtRunTime);
    assert_eq!(program.run(&[&shared_library()]), "");
}
