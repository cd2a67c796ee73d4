//! Definitions, shapes, and the table of families.

use libc::c_char;

use super::family::{open, treerank_family};
use super::guard::guard;
use super::pointers::shared;
use super::ranks::on_family;
use super::status::treerank_status;
use super::text::{Text, terminated, utf8};
use crate::definition::{Key, Row, TABLE};
use crate::{Family, Labelling, Layout, Shape};

/// What a family's objects are: one of the numbers below. A later release may add more.
pub type treerank_shape = i32;

/// The shape of a NULL family.
pub const TREERANK_SHAPE_NONE: treerank_shape = 0;
/// A parent array with one root, which does not matter.
pub const TREERANK_SHAPE_UNROOTED_TREE: treerank_shape = 1;
/// A parent array with one root or more, which matter.
pub const TREERANK_SHAPE_ROOTED_FOREST: treerank_shape = 2;
/// A parent array of n leaves and then n - 1 inner vertices, whose root matters.
pub const TREERANK_SHAPE_ROOTED_PHYLOGENY: treerank_shape = 3;
/// A parent array of n leaves and then n - 1 inner vertices, whose root does not matter.
pub const TREERANK_SHAPE_UNROOTED_PHYLOGENY: treerank_shape = 4;
/// The members of a subset.
pub const TREERANK_SHAPE_SUBSET: treerank_shape = 5;
/// The values of a permutation.
pub const TREERANK_SHAPE_PERMUTATION: treerank_shape = 6;
/// Each item's block.
pub const TREERANK_SHAPE_SET_PARTITION: treerank_shape = 7;
/// A tree up to isomorphism.
pub const TREERANK_SHAPE_UNLABELLED_TREE: treerank_shape = 8;
/// A tree with one root, up to an isomorphism that keeps the root.
pub const TREERANK_SHAPE_UNLABELLED_ROOTED_TREE: treerank_shape = 9;
/// A rooted phylogeny, whichever leaf is where.
pub const TREERANK_SHAPE_UNLABELLED_ROOTED_PHYLOGENY: treerank_shape = 10;
/// An unrooted phylogeny, whichever leaf is where.
pub const TREERANK_SHAPE_UNLABELLED_UNROOTED_PHYLOGENY: treerank_shape = 11;
/// A tree with one root, in which siblings come in the order of their labels.
pub const TREERANK_SHAPE_ORDERED_TREE: treerank_shape = 12;

/// A rule of a shape: its entries are parents, negative at a root.
pub const TREERANK_RULE_PARENTS: u32 = 1;
/// They are the parents of n leaves and then of n - 1 inner vertices.
pub const TREERANK_RULE_PHYLOGENY: u32 = 2;
/// Another root makes another object.
pub const TREERANK_RULE_ROOTED: u32 = 4;
/// An object may have several roots.
pub const TREERANK_RULE_SEVERAL_ROOTS: u32 = 8;
/// Other labels make another object, so names matter.
pub const TREERANK_RULE_LABELLED: u32 = 16;
/// Labels only put siblings in order.
pub const TREERANK_RULE_ORDERED: u32 = 32;

fn number_of(shape: Shape) -> treerank_shape {
    (1..).zip(Shape::ALL).find(|(_, other)| **other == shape).expect("every shape is listed").0
}

pub(super) fn shape_of(number: treerank_shape) -> Option<Shape> {
    Shape::ALL.get(usize::try_from(number).ok()?.checked_sub(1)?).copied()
}

/// The rules of a shape, as a sum of the TREERANK_RULE bits, or 0 for a number that is no shape. A
/// binding that asks for these serves the shapes of later releases too.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_shape_rules(shape: treerank_shape) -> u32 {
    let Some(shape) = shape_of(shape) else { return 0 };
    let layout = match shape.layout() {
        Layout::Parents => TREERANK_RULE_PARENTS,
        Layout::Phylogeny => TREERANK_RULE_PARENTS | TREERANK_RULE_PHYLOGENY,
        Layout::Entries => 0,
    };
    let labelling = match shape.labelling() {
        Labelling::Labelled => TREERANK_RULE_LABELLED,
        Labelling::Unlabelled => 0,
        Labelling::Ordered => TREERANK_RULE_ORDERED,
    };
    let rooted = u32::from(shape.is_rooted()) * TREERANK_RULE_ROOTED;
    layout
        | labelling
        | rooted
        | (u32::from(shape.allows_several_roots()) * TREERANK_RULE_SEVERAL_ROOTS)
}

/// The name of a shape, as `treerank_families` writes it, gives its number. Any other text, or
/// NULL, gives TREERANK_SHAPE_NONE.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_shape_named(name: *const c_char) -> treerank_shape {
    // SAFETY: by the caller's contract `name` ends in NUL.
    let name = unsafe { terminated("name", name) }.unwrap_or_default();
    let shape = Shape::ALL.iter().find(|shape| shape.name().as_bytes() == name);
    shape.map_or(TREERANK_SHAPE_NONE, |&shape| number_of(shape))
}

/// Opens any family from its `definition`: a name and then key=value words, such as
/// "forests n=6 roots=2 leaves=0,3,4". In a list, 1^5 stands for five ones, and 0-3 is an edge.
/// `treerank_families` lists the names and their keys.
///
/// Free `*out` with `treerank_family_free`.
/// Errors: INVALID_ARGUMENT for a bad definition, with the word at fault; TOO_LARGE if n is past
/// 100,000,000. Nearly linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_family_open(
    definition: *const c_char,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: by the caller's contract `definition` ends in NUL, and `out` is writable.
    unsafe {
        open(out, || {
            Ok(Family::open(utf8("the definition", terminated("definition", definition)?)?)?)
        })
    }
}

/// Writes the definition of a family from any constructor, in the one spelling that is written. So
/// equal text means the same family, and `treerank_family_open` gives it back.
///
/// Errors: those of text. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_family_describe(
    family: *const treerank_family,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle, `text` and `needed`.
    unsafe {
        on_family(family, |family| {
            Text::new(text, capacity, needed)?.write("definition", &family.describe()?)
        })
    }
}

/// What the family's objects are.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_family_shape(family: *const treerank_family) -> treerank_shape {
    // SAFETY: the caller's contract covers the handle.
    let family = unsafe { shared("family", family) };
    family.map_or(TREERANK_SHAPE_NONE, |family| number_of(family.0.shape()))
}

/// Writes the table of families, with a line for each name. A line has five fields, with tabs
/// between: the name; the shape, such as "rooted_forest"; the keys, with spaces between; small
/// example definitions, with "; " between; and a summary.
///
/// A key is name:form:role. The form is number, vertices, per_vertex, multiset, edges, flag or
/// phylogeny. The role is required, optional or condition, and a definition has at most one condition.
///
/// Errors: those of text. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_families(
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers `text` and `needed`.
    guard(|| unsafe {
        Text::new(text, capacity, needed)?
            .write("table", &String::from_iter(TABLE.iter().map(line)))
    })
}

fn line(row: &Row) -> String {
    let spelt = |key: &Key| format!("{}:{}:{}", key.name, key.form.name(), key.role.name());
    let keys = Vec::from_iter(row.keys.iter().map(spelt)).join(" ");
    let (shape, examples) = (row.shape.name(), row.examples.join("; "));
    format!("{}\t{shape}\t{keys}\t{examples}\t{}\n", row.name, row.summary)
}
