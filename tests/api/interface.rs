//! The lock on the Rust interface: every name, signature and trait that a release has had. A lost or
//! changed one stops this file from compiling. Add lines to it; never change one.

// The items here are checked by the compiler, and never run.
#![allow(dead_code, clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::{Add, AddAssign, ControlFlow, Div, Mul, Range, RangeFull, Rem, Sub, SubAssign};
use std::str::FromStr;

use treerank::definition::{Definition, Form, Key, Role, Row, TABLE, Value};
use treerank::newick::{self, Names, Parser, Place, Splitter, Tree, Writer};
use treerank::rand::Rng;
use treerank::{
    Cursor, Error, ErrorKind, Family, Labelling, Layout, Number, Result, Sampler, Shape, phylogeny,
    tree,
};

/// The items have this type, or are generic functions that can take it.
macro_rules! lock {
    ($($type:ty = $($item:expr),+;)*) => { $($(const _: $type = $item;)+)* };
}

macro_rules! lock_traits {
    ($($type:ty: $($bound:path),+;)*) => {$(
        const _: fn() = { fn has<T: $($bound +)+>() {} has::<$type> };
    )*};
}

macro_rules! lock_operators {
    ($($right:ty),*) => {$(
        lock_operators!(Number, &'static Number; $right);
        lock_traits! { Number: From<$right>; }
    )*};
    ($($left:ty),*; $right:ty) => {lock_traits! {$(
        $left: Add<$right, Output = Number>, Sub<$right, Output = Number>,
            Mul<$right, Output = Number>, Div<$right, Output = Number>, Rem<$right, Output = Number>;
    )*}};
}

type Report = fn(f64) -> ControlFlow<()>;

// Release 1.0.

lock! {
    usize = treerank::MAX_SIZE, treerank::DEFAULT_MEMORY_LIMIT;
    &str = treerank::VERSION;
    Number = Number::ZERO, Number::ONE;
    ErrorKind = ErrorKind::InvalidArgument, ErrorKind::Malformed, ErrorKind::NotInFamily,
        ErrorKind::RankOutOfRange, ErrorKind::BufferTooSmall, ErrorKind::EmptyFamily,
        ErrorKind::TooLarge, ErrorKind::OutOfMemory, ErrorKind::Cancelled;
    fn(&Error) -> ErrorKind = Error::kind;
    fn(&Error) -> usize = Error::rows_done;

    fn(usize) -> Result<Family> = Family::trees, Family::permutations;
    fn(usize, usize) -> Result<Family> =
        Family::trees_with_leaf_count, Family::subsets, Family::set_partitions;
    fn(usize, &[i32]) -> Result<Family> = Family::trees_with_leaves;
    fn(&[i32]) -> Result<Family> = Family::trees_with_degrees, Family::trees_with_degree_multiset;
    fn(&mut Family, usize) = Family::set_memory_limit, Family::set_threads;
    fn(&mut Family, Report) = Family::set_progress;
    fn(&mut Family) = Family::clear_progress;
    fn(&Family) -> usize = Family::length;
    fn(&Family) -> bool = Family::is_empty;
    fn(&Family) -> Result<Number> = Family::count;
    fn(&Family) -> Result<usize> = Family::rank_size;
    fn(&Family, &[i32]) -> Result<()> = Family::check;
    fn(&Family, &[i32]) -> Result<Number> = Family::rank;
    fn(&Family, &[i32], &mut [u8]) -> Result<()> = Family::rank_into;
    fn(&Family, u64) -> Result<Vec<i32>> = Family::unrank;
    fn(&Family, &'static Number, &mut [i32]) -> Result<()> = Family::unrank_into;
    fn(&Family, &[i32], &mut [u8], usize) -> Result<()> = Family::rank_many;
    fn(&Family, &[u8], &mut [i32], usize) -> Result<()> = Family::unrank_many;
    fn(&Family, u64, u64) -> Result<Range<Number>> = Family::shard;
    fn(&Family, RangeFull) -> Result<Cursor> = Family::cursor;
    fn(&Family, Range<Number>) -> Result<Cursor> = Family::cursor;
    fn(&Family, u64, u64) -> Result<Sampler> = Family::sampler;
    fn(&Family, &mut (dyn Rng + 'static), &mut [i32], usize) -> Result<()> = Family::sample_with;
    fn(&mut Cursor, &mut [i32], usize) -> Result<usize> = Cursor::fill;
    fn(&Cursor) -> Number = Cursor::rank;
    fn(&mut Sampler, &mut [i32], usize) -> Result<()> = Sampler::fill;
    fn(&mut Sampler) -> Result<Vec<i32>> = Sampler::draw;

    fn(&[u8]) -> Number = Number::from_be_bytes;
    fn(&Number) -> Vec<u8> = Number::to_be_bytes;
    fn(&Number, &mut [u8]) -> Result<()> = Number::write_be_bytes;
    fn(&Number) -> bool = Number::is_zero;
    fn(&Number) -> u64 = Number::bits;
    fn(&Number) -> Option<u64> = Number::to_u64;
    fn(&Number) -> Option<u128> = Number::to_u128;

    fn(&[i32]) -> Result<()> = tree::check;
    fn(&[i32]) -> Result<Vec<i32>> = tree::theta_inverse, tree::to_prufer, tree::degrees;
    fn(usize, &[i32]) -> Result<Vec<i32>> = tree::theta, tree::from_prufer;
    fn(&[i32]) -> Result<Vec<[i32; 2]>> = tree::to_edges;
    fn(&[[i32; 2]]) -> Result<Vec<i32>> = tree::from_edges;
    fn(&mut [i32], i32) -> Result<()> = tree::reroot;
}

lock_traits! {
    Family: Clone, Debug, Send, Sync;
    Cursor: Clone, Debug, Send, Sync, FusedIterator<Item = Vec<i32>>;
    Sampler: Debug, Send, Sync;
    Error: Clone, Eq, Send, Sync, std::error::Error;
    ErrorKind: Copy, Debug, Eq, Hash;
    Number: Clone, Debug, Default, Display, Hash, Ord, Send, Sync, FromStr<Err = Error>,
        AddAssign<&'static Number>, SubAssign<&'static Number>;
}

lock_operators!(Number, &'static Number, u8, u16, u32, u64, u128, usize);

// Release 1.1.

lock! {
    Shape = Shape::UnrootedTree, Shape::RootedForest, Shape::RootedPhylogeny,
        Shape::UnrootedPhylogeny, Shape::Subset, Shape::Permutation, Shape::SetPartition;
    fn(Shape) -> &'static str = Shape::name;
    fn(&Error) -> Option<usize> = Error::memory_needed;

    fn(&str) -> Result<Family> = Family::open;
    fn(usize) -> Result<Family> = Family::rooted_trees, Family::forests;
    fn(usize, usize) -> Result<Family> = Family::trees_with_max_degree, Family::forests_with_roots,
        Family::rooted_trees_with_leaf_count, Family::rooted_trees_with_max_children;
    fn(usize, usize, usize) -> Result<Family> =
        Family::forests_with_leaf_count, Family::forests_with_max_children;
    fn(&[i32]) -> Result<Family> =
        Family::rooted_trees_with_children, Family::rooted_trees_with_children_multiset;
    fn(usize, &[i32]) -> Result<Family> = Family::rooted_trees_with_leaves,
        Family::forests_with_children, Family::forests_with_children_multiset;
    fn(usize, usize, &[i32]) -> Result<Family> = Family::forests_with_leaves;
    fn(usize, bool) -> Result<Family> = Family::rooted_phylogenies, Family::unrooted_phylogenies;
    fn(usize, &[[i32; 2]]) -> Result<Family> = Family::spanning_trees;
    fn(&Family) -> Result<String> = Family::describe;
    fn(&Family) -> Shape = Family::shape;
    fn(&Family) -> usize = Family::n, Family::rank_size_bound;
    fn(&Family) -> Option<&str> = Family::why_empty;
    fn(&Number, Report) -> Result<String> = Number::to_decimal_with_progress;
    fn(&'static str, Report) -> Result<Number> = Number::from_decimal_with_progress;

    &[Row] = TABLE;
    fn(&Row) -> (&str, &str, Shape, &[Key], &[&str]) =
        |row| (row.name, row.summary, row.shape, row.keys, row.examples);
    fn(&Key) -> (&str, Form, Role) = |key| (key.name, key.form, key.role);
    Form = Form::Number, Form::Vertices, Form::PerVertex, Form::Multiset, Form::Edges, Form::Flag;
    Role = Role::Required, Role::Optional, Role::Condition;
    Value = Value::Flag, Value::Number(0usize), Value::List(Vec::<i32>::new()),
        Value::Edges(Vec::<[i32; 2]>::new());
    fn(&str) -> Result<Definition> = Definition::parse;
    fn(&Definition) -> &'static Row = Definition::row;
    fn(&Definition) -> Option<usize> = Definition::n;
    for<'a> fn(&'a Definition, &str) -> Option<&'a Value> = Definition::get;
    fn(&mut Definition, &str, Value) -> Result<()> = Definition::set;
    fn(&Definition) -> bool = Definition::is_complete;
    fn(&mut Definition, &[i32]) -> Result<()> = Definition::read_off;
    fn(Definition) -> Result<Family> = Definition::open;

    fn(&[i32]) -> Result<()> = tree::check_forest;
    fn(&[i32]) -> Result<Vec<i32>> = tree::children;
    fn(&[i32]) -> Result<usize> = phylogeny::leaf_count;
    fn(&[i32], bool) -> Result<()> = phylogeny::check;
    fn(&[i32], bool) -> Result<bool> = phylogeny::is_binary;
    fn(&[i32], bool) -> Result<Vec<i32>> = phylogeny::normalize;
    fn(&[i32], &[i32]) -> Result<Vec<i32>> = phylogeny::from_tree;

    fn(&str) -> Result<(Vec<i32>, Names)> = newick::read_phylogeny, newick::read_tree;
    fn(&str, &Names) -> Result<Vec<i32>> = newick::read_phylogeny_with, newick::read_tree_with;
    fn(&[i32], bool, Option<&Names>) -> Result<String> = newick::write_phylogeny;
    fn(&[i32], Option<&Names>) -> Result<String> = newick::write_tree;
    fn(Vec<String>) -> Result<Names> = Names::new, Names::sorted;
    fn(usize, usize) -> Result<Names> = Names::numbers;
    fn(&Names) -> usize = Names::len, |names| names.iter().len();
    fn(&Names) -> bool = Names::is_empty;
    fn(&Names, usize) -> Option<&str> = Names::get;
    fn(&Names, &str) -> Option<usize> = Names::find;
    fn(&mut Names, &str) -> Result<usize> = Names::insert;
    fn(&mut Names) -> Result<Vec<i32>> = Names::sort;
    Place = Place::START, Place { line: 1, column: 1 };
    fn(Place, &str) -> Place = Place::after;
    fn(&mut Splitter, &[u8]) -> Option<usize> = Splitter::find_end;
    for<'a> fn(&'a mut Parser, &'a str) -> Result<Tree<'a>> = Parser::parse;
    for<'a> fn(&'a mut Parser, &'a str, usize, Place) -> Result<Option<Tree<'a>>> = Parser::parse_at;
    fn(&Tree<'static>) -> usize = Tree::end, Tree::vertex_count, Tree::leaf_count;
    fn(&Tree<'static>, usize) -> Option<usize> = Tree::parent;
    fn(&Tree<'static>, usize) -> bool = Tree::is_leaf;
    fn(&Tree<'static>, usize) -> Option<&'static str> = Tree::label;
    fn(&Tree<'static>, usize) -> Place = Tree::place;
    fn(Tree<'static>, &'static Names, &'static Names) -> Tree<'static> = Tree::translated;
    fn(&Tree<'static>) -> Result<Names> = Tree::leaf_names, Tree::vertex_names;
    fn(&Tree<'static>, &Names, &mut Vec<i32>) -> Result<()> = Tree::to_phylogeny, Tree::to_tree;
    for<'a> fn(&'a mut Writer, &[i32], bool, Option<&Names>) -> Result<&'a str> = Writer::phylogeny;
    for<'a> fn(&'a mut Writer, &[i32], Option<&Names>) -> Result<&'a str> = Writer::tree;
}

lock_traits! {
    Family: PartialEq;
    Shape: Copy, Debug, Eq, Hash;
    Definition: Clone, Debug, Send, Sync;
    Names: Clone, Debug, Default, Eq, Send, Sync;
    Tree<'static>: Copy;
    Parser: Default;
    Writer: Default;
    Splitter: Default;
}

// Release 1.2.

lock! {
    Shape = Shape::UnlabelledTree, Shape::UnlabelledRootedTree, Shape::UnlabelledRootedPhylogeny,
        Shape::UnlabelledUnrootedPhylogeny, Shape::OrderedTree;
    &[Shape] = Shape::ALL;
    Layout = Layout::Parents, Layout::Phylogeny, Layout::Entries;
    Labelling = Labelling::Labelled, Labelling::Unlabelled, Labelling::Ordered;
    fn(Shape) -> Layout = Shape::layout;
    fn(Shape) -> Labelling = Shape::labelling;
    fn(Shape) -> bool = Shape::is_rooted, Shape::allows_several_roots;
    fn(Shape, usize) -> Option<usize> = Shape::length;
    fn(Shape, usize) -> usize = Shape::label_count;
    fn(Shape, &[i32]) -> Result<()> = Shape::check;
    fn(Shape, &mut [i32]) -> Result<()> = Shape::canonicalize;
    fn(&Family, &[i32]) -> Result<Vec<i32>> = Family::canonical;
    fn(&Family, &mut [i32]) -> Result<()> = Family::canonicalize;
    fn(&Error, usize, fn(usize) -> Option<&'static str>) -> String = Error::message_with;
    fn(&Definition, &str) -> bool = Definition::has;
    Form = Form::Phylogeny;
    fn(Vec<i32>) -> Value = Value::Phylogeny;
}
