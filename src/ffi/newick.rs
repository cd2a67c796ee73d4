//! Newick text, and phylogenies from other libraries' parent arrays.

use libc::c_char;

use super::definition::{shape_of, treerank_shape};
use super::guard::{Outcome, guard};
use super::names::treerank_names;
use super::pointers::{Buffer, create, per_vertex};
use super::status::treerank_status;
use super::text::{Text, utf8};
use crate::error::{error, require};
use crate::newick::{Parser, Place, Splitter, Writer, is_phylogeny};
use crate::{Result, Shape, phylogeny};

/// The shape with this number, if Newick can hold it.
fn tree_shape(number: treerank_shape) -> Result<Shape> {
    let shape = shape_of(number)
        .ok_or_else(|| error!(InvalidArgument, "no shape has the number {number}"))?;
    is_phylogeny(shape).map(|_| shape)
}

/// Only the first tree is decoded, so that reading each tree of a long text takes linear time.
fn through_first_tree(bytes: &[u8]) -> &[u8] {
    &bytes[..Splitter::default().find_end(bytes).unwrap_or(bytes.len())]
}

fn decoded(bytes: &[u8]) -> Outcome<&str> {
    let text = utf8("the Newick text", bytes)?;
    // A name that held a NUL could not be handed back.
    match text.find('\0') {
        Some(place) => {
            Err(error!(InvalidArgument, "byte {place} of the Newick text is NUL").into())
        }
        None => Ok(text),
    }
}

/// Collects the names in the first tree of the `size` bytes of `newick`: those of its leaves if `shape`
/// is a phylogeny, and otherwise those of all its vertices. They are sorted by value if all are whole
/// numbers, and otherwise by code point after lowering ASCII letters. An unlabelled or ordered shape
/// has no names.
///
/// Free `*out` with `treerank_names_free`. Errors: those of `treerank_from_newick`. Nearly linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_names_from_newick(
    newick: *const c_char,
    size: usize,
    shape: treerank_shape,
    out: *mut *mut treerank_names,
) -> treerank_status {
    // SAFETY: the caller's contract covers `newick`, which is only read, and `out`.
    guard(|| unsafe {
        create(out, || {
            let (shape, newick) =
                (tree_shape(shape)?, Buffer::new("newick", newick.cast::<u8>(), size)?);
            let text = decoded(through_first_tree(newick.read()))?;
            Ok(treerank_names(Parser::default().parse(text)?.names(shape)?))
        })
    })
}

/// Reads a tree of this `shape` from the `size` bytes of `newick`, which need no NUL after them. Branch
/// lengths, PAML's marks and comments are skipped, and so are a phylogeny's inner names. Labels come
/// from `names`, or if that is NULL from those that `treerank_names_from_newick` would give. An
/// unlabelled or ordered shape ignores all names, and takes its labels in the order of the text.
///
/// `parents` has room for `capacity` entries. Unless NULL, `*length` gets the number that the tree has,
/// even if they do not fit: 2n - 1 for a phylogeny on n leaves, and otherwise one for each vertex.
///
/// If `used` is NULL, the text must hold exactly one tree. Otherwise the first is read, and `*used`
/// gets the offset at which the next starts. Then a length of 0 means that no tree was left.
///
/// Errors: MALFORMED for bad syntax, a repeated or absent name or a network, with its line and column;
/// NOT_IN_FAMILY if the tree's names are not `names`; INVALID_ARGUMENT for a shape that is no tree,
/// or text that is not UTF-8; BUFFER_TOO_SMALL. Linear time, and a sort if `names` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_from_newick(
    newick: *const c_char,
    size: usize,
    shape: treerank_shape,
    names: *const treerank_names,
    parents: *mut i32,
    capacity: usize,
    length: *mut usize,
    used: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and the buffers, which are checked to be apart.
    guard(|| unsafe {
        let (shape, names) = (tree_shape(shape)?, names.as_ref().map(|names| &names.0));
        let is_whole = used.is_null();
        let newick = Buffer::new("newick", newick.cast::<u8>(), size)?;
        let mut parents = Buffer::new("parents", parents, capacity)?.apart_from(&newick)?;
        let mut length =
            Buffer::optional("length", length)?.apart_from(&newick)?.apart_from(&parents)?;
        let used = Buffer::optional("used", used)?.apart_from(&newick)?.apart_from(&parents)?;
        let mut used = used.apart_from(&length)?;

        let text =
            decoded(if is_whole { newick.read() } else { through_first_tree(newick.read()) })?;
        let mut parser = Parser::default();
        let tree = if is_whole {
            Some(parser.parse(text)?)
        } else {
            parser.parse_at(text, 0, Place::START)?
        };
        let mut found = Vec::new();
        tree.map_or(Ok(()), |tree| tree.to_object(shape, names, &mut found))?;
        length.set(found.len());
        require!(
            found.len() <= capacity,
            BufferTooSmall,
            "`parents` has capacity {capacity}; the tree needs {}",
            found.len()
        );
        parents.write()[..found.len()].copy_from_slice(&found);
        used.set(text.len());
        Ok(())
    })
}

/// Writes as `text` what may have been misread in the first tree of the `size` bytes of `newick`, taken
/// as this `shape`: a taxon on an inner vertex, which a phylogeny drops, or numbers with decimal commas.
/// Each warning is a line that ends with a line feed. With no warning, the text is empty.
///
/// Errors: MALFORMED for bad syntax or a network; INVALID_ARGUMENT for a shape that is no tree, or text
/// that is not UTF-8; those of text. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_newick_warnings(
    newick: *const c_char,
    size: usize,
    shape: treerank_shape,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the buffers, which are checked to be apart.
    guard(|| unsafe {
        let (shape, newick) =
            (tree_shape(shape)?, Buffer::new("newick", newick.cast::<u8>(), size)?);
        let text = Text::new(text, capacity, needed)?.apart_from(&newick)?;
        let mut parser = Parser::default();
        let tree = parser.parse(decoded(through_first_tree(newick.read()))?)?;
        let lines: String = tree.warnings(shape).map(|warning| format!("{warning}\n")).collect();
        text.write("list of warnings", &lines)
    })
}

/// Writes a tree of this `shape` as Newick `text`, with children in the order of their smallest labels.
/// If `names` is NULL, the labels stand for themselves. An unrooted phylogeny is written from leaf
/// 0's neighbour, and any other tree from its root. An unlabelled or ordered shape is written with no
/// names, as in "((,),);", and an ordered tree's siblings keep the order of their own labels.
///
/// Errors: MALFORMED; INVALID_ARGUMENT for a shape that is no tree, a forest of several trees, or the
/// wrong number of names; those of text. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_to_newick(
    parents: *const i32,
    length: usize,
    shape: treerank_shape,
    names: *const treerank_names,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and the buffers, which are checked to be apart.
    guard(|| unsafe {
        let (shape, names) = (tree_shape(shape)?, names.as_ref().map(|names| &names.0));
        let parents = Buffer::new("parents", parents, length)?;
        let text = Text::new(text, capacity, needed)?.apart_from(&parents)?;
        text.write("tree", Writer::default().write(parents.read(), shape, names)?)
    })
}

/// Writes the `phylogeny`, of 2n - 1 entries, that another library's parent array holds. That may have
/// any `length` and numbering: leaf i is its vertex `leaves[i]`, for i below `n`. Vertices with one
/// child, and branches that lead to no leaf, are dropped.
///
/// Errors: MALFORMED unless the leaves are childless and in one tree, and those of conversions.
/// Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_phylogeny_from_tree(
    parents: *const i32,
    length: usize,
    leaves: *const i32,
    n: usize,
    phylogeny: *mut i32,
) -> treerank_status {
    // SAFETY: the caller's contract covers the three arrays. The output is checked to be apart.
    guard(|| unsafe {
        let parents = Buffer::new("parents", parents, length)?;
        let leaves = per_vertex("leaves", leaves, n)?;
        let output = Buffer::new("phylogeny", phylogeny, 2 * n - 1)?;
        let mut output = output.apart_from(&parents)?.apart_from(&leaves)?;
        output.write().copy_from_slice(&phylogeny::from_tree(parents.read(), leaves.read())?);
        Ok(())
    })
}
