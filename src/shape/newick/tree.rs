//! A parsed tree, and the matching of its labels to names.

use super::buffers::in_batches;
use super::collation::Sorted;
use super::names::{Names, Shown};
use super::syntax::Place;
use crate::error::{Error, Result, error, require_size};
use crate::shape::phylogeny::{NONE, refill};
use crate::shape::{Labelling, Layout, Shape};
use crate::work::memory;

/// The buffers of a parser.
#[derive(Debug, Default)]
pub(super) struct Parsed {
    pub vertices: Vec<Vertex>,
    pub leaves: Vec<u32>,
    /// The quoted labels, without their quoting.
    pub unquoted: String,
    /// Where the first of those starts, and then where each ends.
    pub quote_ends: Vec<usize>,
    /// How many branch lengths were skipped.
    pub lengths: usize,
    /// Whether some vertex has exactly one child.
    pub has_single_child: bool,
}

#[derive(Debug)]
pub(super) struct Vertex {
    pub parent: u32,
    /// Counted up to 2.
    pub children: u8,
    /// Where its label starts in the text, or where the vertex does if it has none.
    pub offset: usize,
    pub label: Label,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Label {
    None,
    /// In the text, from the vertex's offset.
    Word {
        length: u32,
    },
    /// In `Parsed::unquoted`, after so many others.
    Quoted {
        earlier: u32,
    },
}

/// Whether `shape` is a phylogeny rather than another tree. Newick holds nothing else.
pub(crate) fn is_phylogeny(shape: Shape) -> Result<bool> {
    match shape.layout() {
        Layout::Phylogeny => Ok(true),
        Layout::Parents => Ok(false),
        Layout::Entries => Err(error!(
            InvalidArgument,
            "the shape is {}, but Newick holds only trees and phylogenies",
            shape.name()
        )),
    }
}

/// One tree as it was written. Its vertices are numbered in preorder, so the root is 0.
///
/// A method that takes a vertex panics unless that is below [`vertex_count`](Self::vertex_count).
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    parsed: &'a Parsed,
    text: &'a str,
    end: usize,
    origin: Place,
    translation: Option<Translation<'a>>,
}

#[derive(Clone, Copy, Debug)]
struct Translation<'a> {
    keys: &'a Names,
    /// For each key, the position of its name. A key past the end has the name at its own position.
    positions: &'a [usize],
    names: &'a Names,
}

impl<'a> Translation<'a> {
    #[inline]
    fn name(self, label: &str) -> Option<&'a str> {
        let key = self.keys.find(label)?;
        self.names.get(self.positions.get(key).copied().unwrap_or(key))
    }
}

impl<'a> Tree<'a> {
    pub(super) fn new(parsed: &'a Parsed, text: &'a str, end: usize, origin: Place) -> Self {
        Self { parsed, text, end, origin, translation: None }
    }

    /// The byte offset in the text just past the tree and its `;`.
    pub fn end(&self) -> usize {
        self.end
    }

    /// The number of vertices, those with one child included.
    pub fn vertex_count(&self) -> usize {
        self.parsed.vertices.len()
    }

    /// The number of vertices with no child.
    pub fn leaf_count(&self) -> usize {
        self.parsed.leaves.len()
    }

    /// The parent, which comes before `vertex`.
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        let parent = self.parsed.vertices[vertex].parent;
        (parent != NONE).then_some(parent as usize)
    }

    /// Whether `vertex` has no child.
    pub fn is_leaf(&self, vertex: usize) -> bool {
        self.parsed.vertices[vertex].children == 0
    }

    /// Whether `vertex` has two children or more.
    pub(super) fn is_fork(&self, vertex: usize) -> bool {
        self.parsed.vertices[vertex].children > 1
    }

    pub(super) fn has_single_child(&self) -> bool {
        self.parsed.has_single_child
    }

    pub(super) fn leaves(&self) -> impl Iterator<Item = usize> {
        self.named(true)
    }

    /// The label as the text has it, unless it is in quotes.
    pub(super) fn unquoted_label(&self, vertex: usize) -> Option<&'a str> {
        let vertex = &self.parsed.vertices[vertex];
        let Label::Word { length } = vertex.label else { return None };
        Some(&self.text[vertex.offset..][..length as usize])
    }

    /// The label, without its quoting.
    #[inline]
    pub fn label(&self, vertex: usize) -> Option<&'a str> {
        let vertex = &self.parsed.vertices[vertex];
        let label = match vertex.label {
            Label::None => return None,
            Label::Word { length } => &self.text[vertex.offset..][..length as usize],
            Label::Quoted { earlier } => {
                let ends = &self.parsed.quote_ends[earlier as usize..];
                &self.parsed.unquoted[ends[0]..ends[1]]
            }
        };
        let translated = self.translation.and_then(|translation| translation.name(label));
        Some(translated.unwrap_or(label))
    }

    /// Where the label starts, or the vertex if it has none. This reads the text up to there.
    pub fn place(&self, vertex: usize) -> Place {
        self.origin.after(&self.text[..self.parsed.vertices[vertex].offset])
    }

    /// The same tree through a NEXUS `TRANSLATE` table: a label that is one of `keys` reads as the
    /// name at the same position of `names`, and any other stays.
    #[must_use]
    pub fn translated(self, keys: &'a Names, names: &'a Names) -> Self {
        self.translated_by_position(keys, &[], names)
    }

    /// As [`translated`](Self::translated), where several keys may stand for one name: key i reads
    /// as the name at `positions[i]`.
    #[must_use]
    pub fn translated_by_position(
        self,
        keys: &'a Names,
        positions: &'a [usize],
        names: &'a Names,
    ) -> Self {
        Self { translation: Some(Translation { keys, positions, names }), ..self }
    }

    /// The [sorted](Names::sorted) names that this `shape` gives its labels: those of the leaves of
    /// a phylogeny, those of all vertices of another tree, or none if it is unlabelled or ordered.
    pub fn names(&self, shape: Shape) -> Result<Names> {
        match (is_phylogeny(shape)?, shape.labelling()) {
            (true, Labelling::Labelled) => self.leaf_names(),
            (false, Labelling::Labelled) => self.vertex_names(),
            (_, Labelling::Unlabelled | Labelling::Ordered) => Ok(Names::default()),
        }
    }

    /// Replaces `parents` by the tree as an object of this `shape`. Labels come from `names`, or else
    /// from the tree's [own](Self::names). An unlabelled or ordered shape ignores all names, which
    /// may then be missing or repeated, and takes its labels in the order of the text.
    ///
    /// ```
    /// use treerank::{Shape, newick::Parser};
    ///
    /// let mut parents = Vec::new();
    /// Parser::default().parse("((x,x),);")?.to_object(Shape::OrderedTree, None, &mut parents)?;
    /// assert_eq!(parents, [-1, 0, 1, 1, 0]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn to_object(
        &self,
        shape: Shape,
        names: Option<&Names>,
        parents: &mut Vec<i32>,
    ) -> Result<()> {
        let only_leaves = is_phylogeny(shape)?;
        let labels = match (shape.labelling(), names) {
            (Labelling::Labelled, Some(names)) => self.match_names(only_leaves, names)?,
            (Labelling::Labelled, None) => self.sort_names(only_leaves)?.1.labels()?,
            (Labelling::Unlabelled | Labelling::Ordered, _) => {
                let count = self.named(only_leaves).len();
                require_size(count)?;
                memory::collected(0..count as i32)?
            }
        };
        if only_leaves {
            self.link_phylogeny(&labels, parents)
        } else {
            self.link_tree(&labels, parents)
        }
    }

    /// The [sorted](Names::sorted) names of the leaves.
    pub fn leaf_names(&self) -> Result<Names> {
        self.sort_names(true).and_then(|(names, sorted)| Names::in_order(&names, &sorted))
    }

    /// The [sorted](Names::sorted) names of all vertices.
    pub fn vertex_names(&self) -> Result<Names> {
        self.sort_names(false).and_then(|(names, sorted)| Names::in_order(&names, &sorted))
    }

    /// Replaces `parents` by the phylogeny, whose leaves must have exactly these names.
    pub fn to_phylogeny(&self, names: &Names, parents: &mut Vec<i32>) -> Result<()> {
        self.to_object(Shape::RootedPhylogeny, Some(names), parents)
    }

    /// Replaces `parents` by the tree, whose vertices must have exactly these names.
    pub fn to_tree(&self, names: &Names, parents: &mut Vec<i32>) -> Result<()> {
        self.to_object(Shape::RootedForest, Some(names), parents)
    }

    /// As [`to_phylogeny`](Self::to_phylogeny) with the tree's own [`leaf_names`](Self::leaf_names),
    /// but quicker, since it makes no index of them.
    pub fn to_sorted_phylogeny(&self, parents: &mut Vec<i32>) -> Result<()> {
        self.to_object(Shape::RootedPhylogeny, None, parents)
    }

    /// The same for [`to_tree`](Self::to_tree) with the [`vertex_names`](Self::vertex_names).
    pub fn to_sorted_tree(&self, parents: &mut Vec<i32>) -> Result<()> {
        self.to_object(Shape::RootedForest, None, parents)
    }

    /// The vertices that need a name.
    fn named(&self, only_leaves: bool) -> impl ExactSizeIterator<Item = usize> {
        let count = if only_leaves { self.leaf_count() } else { self.vertex_count() };
        let leaves = &self.parsed.leaves;
        (0..count).map(move |at| if only_leaves { leaves[at] as usize } else { at })
    }

    #[inline]
    fn name(&self, vertex: usize) -> Result<&'a str> {
        self.label(vertex).ok_or_else(|| self.unnamed(vertex))
    }

    /// The name of each vertex that needs one, in preorder, and their order.
    pub(super) fn sort_names(&self, only_leaves: bool) -> Result<(Vec<&'a str>, Sorted)> {
        let vertices = self.named(only_leaves);
        require_size(vertices.len())?;
        let mut names = memory::with_capacity(vertices.len())?;
        for vertex in vertices {
            names.push(self.name(vertex)?);
        }
        let sorted = Sorted::new(&names)?;
        match sorted.repeat {
            Some((second, first)) => Err(self.repeated(only_leaves, first, second)),
            None => Ok((names, sorted)),
        }
    }

    /// The label of each vertex that needs one, in preorder.
    fn match_names(&self, only_leaves: bool, names: &Names) -> Result<Vec<i32>> {
        let vertices = self.named(only_leaves);
        let mut labels = memory::with_capacity(vertices.len())?;
        let mut is_taken = memory::filled(names.len(), false)?;
        in_batches(vertices, |batch| {
            names.prefetch_searches(batch.iter().filter_map(|&vertex| self.label(vertex)));
            for &vertex in batch {
                let label = names.find(self.name(vertex)?).ok_or_else(|| self.unknown(vertex))?;
                if std::mem::replace(&mut is_taken[label], true) {
                    let first = labels.iter().take_while(|&&other| other != label as i32).count();
                    return Err(self.repeated(only_leaves, first, labels.len()));
                }
                labels.push(label as i32);
            }
            Ok(())
        })?;
        match is_taken.iter().position(|&is_taken| !is_taken) {
            Some(label) => Err(self.missing(only_leaves, names.name(label))),
            None => Ok(labels),
        }
    }

    /// Numbers the forks from n in preorder, and drops the vertices that have one child.
    pub(super) fn link_phylogeny(&self, labels: &[i32], parents: &mut Vec<i32>) -> Result<()> {
        // For each vertex, the fork at it or nearest above it.
        let mut forks: Vec<i32> = memory::with_capacity(self.vertex_count())?;
        refill(parents, 2 * labels.len() - 1, -1)?;
        let (mut leaves, mut next_fork) = (0, labels.len());
        for vertex in &self.parsed.vertices {
            let mut fork = forks.get(vertex.parent as usize).copied().unwrap_or(-1);
            if vertex.children == 0 {
                parents[labels[leaves] as usize] = fork;
                leaves += 1;
            } else if vertex.children > 1 {
                (parents[next_fork], fork) = (fork, next_fork as i32);
                next_fork += 1;
            }
            forks.push(fork);
        }
        Ok(())
    }

    pub(super) fn link_tree(&self, labels: &[i32], parents: &mut Vec<i32>) -> Result<()> {
        refill(parents, labels.len(), -1)?;
        for (vertex, &label) in self.parsed.vertices.iter().zip(labels).skip(1) {
            parents[label as usize] = labels[vertex.parent as usize];
        }
        Ok(())
    }

    /// The first leaf that looks like the fraction of a number with a decimal comma: digits with no
    /// length of their own, straight after a whole branch length or a support value of 0.
    pub(super) fn decimal_comma(&self) -> Option<usize> {
        let is_digit = |character: char| character.is_ascii_digit();
        // Such a leaf has no length, and neither has the root.
        if self.parsed.lengths + 1 == self.vertex_count() {
            return None;
        }
        let has_lengths = self.parsed.lengths > 0;
        let first = self.unquoted_label(self.leaves().next()?);
        if !has_lengths && first.is_some_and(|name| name.starts_with(is_digit)) {
            return None;
        }
        self.leaves().find(|&leaf| {
            let (before, rest) = self.text.split_at(self.parsed.vertices[leaf].offset);
            let Some(before) = before.strip_suffix(',').filter(|_| rest.starts_with(is_digit))
            else {
                return false;
            };
            let label = self.unquoted_label(leaf).unwrap_or_default();
            let whole = before.trim_end_matches(is_digit);
            let follows_length =
                whole.len() < before.len() && whole.trim_end_matches(['-', ' ']).ends_with(':');
            (follows_length || !has_lengths && before.ends_with(")0"))
                && !label.contains('.')
                && label.parse::<f64>().is_ok()
                && !rest[label.len()..].trim_ascii_start().starts_with([':', '['])
        })
    }

    /// Adds the likely cause to an error about names.
    fn with_comma_hint(&self, error: Error) -> Error {
        match self.decimal_comma() {
            Some(_) => error.with_hint("numbers seem to have a decimal comma, but need a point"),
            None => error,
        }
    }

    #[cold]
    fn unnamed(&self, vertex: usize) -> Error {
        let place = self.place(vertex);
        if self.is_leaf(vertex) {
            return error!(Malformed, "{place}: a leaf has no name");
        }
        error!(
            Malformed,
            "{place}: the inner vertex that opens here has no name; a tree with names only at its \
             leaves belongs to `rooted_phylogenies` or `unrooted_phylogenies`"
        )
    }

    /// `first` and `second` count the vertices that need a name.
    #[cold]
    fn repeated(&self, only_leaves: bool, first: usize, second: usize) -> Error {
        let [first, vertex] =
            [first, second].map(|at| self.named(only_leaves).nth(at).expect("it has a name"));
        let (place, name) = (self.place(vertex), Shown(self.label(vertex).unwrap_or_default()));
        let first = self.place(first);
        self.with_comma_hint(error!(Malformed, "{place}: the name {name} is repeated from {first}"))
    }

    #[cold]
    fn unknown(&self, vertex: usize) -> Error {
        let (place, name) = (self.place(vertex), Shown(self.label(vertex).unwrap_or_default()));
        self.with_comma_hint(error!(
            NotInFamily,
            "{place}: the name {name} is unknown: it is not among those expected"
        ))
    }

    #[cold]
    fn missing(&self, only_leaves: bool, name: &str) -> Error {
        let (place, part) = (self.place(0), if only_leaves { "leaves" } else { "vertices" });
        error!(NotInFamily, "{place}: the name {} is missing from this tree's {part}", Shown(name))
    }
}
