//! From parent arrays to text.
//!
//! The plain method is a depth-first walk, which in a large tree misses the cache at each step. This
//! one measures the text of each subtree, which gives every part its offset, and then fills it in.

use std::hint::select_unpredictable;
use std::mem::{replace, take};

use super::buffers;
use super::names::Names;
use super::tree::is_phylogeny;
use crate::error::{Result, amount_of, require};
use crate::shape::phylogeny::{Dimensions, NONE, refill};
use crate::shape::{Labelling, Shape, tree};

/// Writes one tree after another, and keeps its buffers between them.
///
/// A text ends with `;`. Children come in the order of the smallest label at or below each, so one
/// tree has one text. With no names the labels are written, from 0. A name is quoted where some
/// reader would need that, and reads back as it went in.
#[derive(Debug, Default)]
pub struct Writer {
    parents: Vec<u32>,
    builder: TextBuilder,
}

/// What is written for a label.
#[derive(Clone, Copy)]
enum Naming<'a> {
    Names(&'a Names),
    Numbers,
    Nothing,
}

impl<'a> Naming<'a> {
    fn of(names: Option<&'a Names>) -> Self {
        names.map_or(Self::Numbers, Self::Names)
    }

    fn require_count(self, needed: usize, one: &str, many: &str) -> Result<()> {
        let Self::Names(names) = self else { return Ok(()) };
        require!(
            names.len() == needed,
            InvalidArgument,
            "{} cannot name {}",
            amount_of(names.len(), "name", "names"),
            amount_of(needed, one, many)
        );
        Ok(())
    }
}

impl Writer {
    /// The text of an object of any `shape` of tree. An unlabelled or ordered one ignores `names`
    /// and is written with none, and outside phylogenies its siblings keep the order of their labels.
    ///
    /// ```
    /// use treerank::{Shape, newick::Writer};
    ///
    /// assert_eq!(Writer::default().write(&[-1, 0, 0, 1, 1], Shape::OrderedTree, None)?, "((,),);");
    /// # Ok::<(), treerank::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`phylogeny`](Self::phylogeny) or [`tree`](Self::tree), and `InvalidArgument` for a
    /// shape that is no tree.
    pub fn write(&mut self, parents: &[i32], shape: Shape, names: Option<&Names>) -> Result<&str> {
        let naming = match shape.labelling() {
            Labelling::Labelled => Naming::of(names),
            Labelling::Unlabelled | Labelling::Ordered => Naming::Nothing,
        };
        if is_phylogeny(shape)? {
            return self.write_phylogeny(parents, shape.is_rooted(), naming);
        }
        self.write_tree(parents, naming)
    }

    /// The text of a phylogeny. An unrooted one is written from leaf 0's neighbour, and with two
    /// leaves as `(A,B);`.
    ///
    /// # Errors
    ///
    /// Those of [`phylogeny::check`](crate::phylogeny::check), and `InvalidArgument` unless there
    /// is one name for each leaf.
    pub fn phylogeny(
        &mut self,
        parents: &[i32],
        rooted: bool,
        names: Option<&Names>,
    ) -> Result<&str> {
        self.write_phylogeny(parents, rooted, Naming::of(names))
    }

    fn write_phylogeny(
        &mut self,
        parents: &[i32],
        rooted: bool,
        naming: Naming<'_>,
    ) -> Result<&str> {
        let dimensions = Dimensions::of(parents, rooted || parents.len() == 1)?;
        naming.require_count(dimensions.leaves, "leaf", "leaves")?;
        let parents = dimensions.normalize(parents, &mut self.parents)?;
        if !dimensions.is_rooted {
            // Leaf 0's neighbour is a fork, unless it is the only other leaf.
            let neighbour = parents.iter().position(|&parent| parent == 0);
            let top = neighbour.expect("leaf 0 is the root").max(dimensions.leaves);
            parents.iter_mut().filter(|parent| **parent == 0).for_each(|only| *only = top as u32);
            (parents[0], parents[top]) = (top as u32, NONE);
        }
        self.builder.order_by_smallest_label(parents, dimensions.leaves)?;
        self.builder.write(parents, dimensions.leaves, naming)
    }

    /// The text of a tree in which every vertex has a name, from the root of `parents`.
    ///
    /// # Errors
    ///
    /// Those of [`tree::check`], and `InvalidArgument` unless there is one name for each vertex.
    pub fn tree(&mut self, parents: &[i32], names: Option<&Names>) -> Result<&str> {
        self.write_tree(parents, Naming::of(names))
    }

    fn write_tree(&mut self, parents: &[i32], naming: Naming<'_>) -> Result<&str> {
        tree::check(parents).map_err(|error| {
            let has_several_roots = parents.iter().filter(|&&parent| parent < 0).count() > 1;
            if has_several_roots { error.with_hint("a Newick tree has one root") } else { error }
        })?;
        naming.require_count(parents.len(), "vertex", "vertices")?;
        refill(&mut self.parents, parents.len(), NONE)?;
        self.parents.iter_mut().zip(parents).for_each(|(up, &parent)| *up = parent.max(-1) as u32);
        match naming {
            Naming::Nothing => self.builder.order_by_own_label(&self.parents)?,
            Naming::Names(_) | Naming::Numbers => {
                self.builder.order_by_smallest_label(&self.parents, parents.len())?;
            }
        }
        self.builder.write(&self.parents, parents.len(), naming)
    }

    pub(super) fn into_text(self) -> String {
        self.builder.text
    }
}

#[derive(Debug, Default)]
struct TextBuilder {
    /// The names as they are written, one after another.
    name_texts: String,
    /// The vertices, each after its parent and its earlier siblings.
    order: Vec<u32>,
    is_ordered: Vec<bool>,
    /// Each vertex's first child and next sibling.
    links: Vec<[u32; 2]>,
    spans: Vec<Span>,
    text: String,
}

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    name_len: usize,
    /// The length of the children's texts, each with the comma or bracket after it. Once the vertex
    /// has its offset, where its next child goes.
    children: usize,
}

impl Span {
    fn len(self) -> usize {
        usize::from(self.children > 0) + self.children + self.name_len
    }
}

impl TextBuilder {
    /// Writes a valid tree in which the vertices below `named`, which include all leaves, have labels.
    /// Its vertices have been put in order.
    fn write(&mut self, parents: &[u32], named: usize, naming: Naming<'_>) -> Result<&str> {
        self.render_names(parents.len(), named, naming)?;
        for &vertex in self.order[1..].iter().rev() {
            let length = self.spans[vertex as usize].len();
            self.spans[parents[vertex as usize] as usize].children += length + 1;
        }
        let (mut text, length) =
            (take(&mut self.text).into_bytes(), self.spans[self.order[0] as usize].len());
        refill(&mut text, length + 1, b',')?;
        self.place_brackets(parents, &mut text);
        text[length] = b';';
        self.place_names(named, &mut text);
        self.text = String::from_utf8(text).expect("names are copied whole");
        Ok(&self.text)
    }

    fn render_names(&mut self, vertices: usize, named: usize, naming: Naming<'_>) -> Result<()> {
        refill(&mut self.spans, vertices, Span::default())?;
        self.name_texts.clear();
        for (label, span) in self.spans[..named].iter_mut().enumerate() {
            let start = self.name_texts.len();
            match naming {
                Naming::Names(names) => write_name(names.name(label), &mut self.name_texts)?,
                Naming::Numbers => write_number(label, &mut self.name_texts)?,
                Naming::Nothing => {}
            }
            span.name_len = self.name_texts.len() - start;
        }
        Ok(())
    }

    /// A climb from each label in turn is the first to reach a vertex exactly if that label is the
    /// smallest at or below it.
    fn order_by_smallest_label(&mut self, parents: &[u32], named: usize) -> Result<()> {
        refill(&mut self.is_ordered, parents.len(), false)?;
        refill(&mut self.order, parents.len(), 0)?;
        let mut length = 0;
        for label in 0..named {
            let (mut vertex, start) = (label, length);
            while let Some(is_ordered @ false) = self.is_ordered.get_mut(vertex) {
                (*is_ordered, self.order[length]) = (true, vertex as u32);
                (vertex, length) = (parents[vertex] as usize, length + 1);
            }
            self.order[start..length].reverse();
        }
        self.order.truncate(length);
        Ok(())
    }

    /// Breadth first, with siblings in the order of their labels.
    fn order_by_own_label(&mut self, parents: &[u32]) -> Result<()> {
        refill(&mut self.links, parents.len(), [NONE; 2])?;
        refill(&mut self.order, parents.len(), 0)?;
        for (vertex, &parent) in parents.iter().enumerate().rev() {
            match self.links.get_mut(parent as usize) {
                Some([first, _]) => self.links[vertex][1] = replace(first, vertex as u32),
                None => self.order[0] = vertex as u32,
            }
        }
        let mut length = 1;
        for next in 0..parents.len() {
            let mut child = self.links[self.order[next] as usize][0];
            while child != NONE {
                self.order[length] = child;
                (child, length) = (self.links[child as usize][1], length + 1);
            }
        }
        Ok(())
    }

    /// A leaf's brackets go to the last byte, which is overwritten later. That saves a branch.
    fn place_brackets(&mut self, parents: &[u32], text: &mut [u8]) {
        for &vertex in &self.order {
            let span = self.spans[vertex as usize];
            let start = self.spans.get_mut(parents[vertex as usize] as usize).map_or(0, |parent| {
                parent.children += span.len() + 1;
                parent.children - span.len() - 1
            });
            let open = select_unpredictable(span.children > 0, start, text.len() - 1);
            (text[open], text[open + span.children]) = (b'(', b')');
            self.spans[vertex as usize].children = start + usize::from(span.children > 0);
        }
    }

    /// By now, each vertex's name goes where a further child would.
    fn place_names(&self, named: usize, text: &mut [u8]) {
        let mut name_texts = self.name_texts.as_bytes();
        for span in &self.spans[..named] {
            let name;
            (name, name_texts) = name_texts.split_at(span.name_len);
            text[span.children..][..name.len()].copy_from_slice(name);
        }
    }
}

fn write_name(name: &str, text: &mut String) -> Result<()> {
    // NEXUS readers split a word at most punctuation, so little of it goes without quotes.
    let is_plain = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '.' | '-');
    let is_plain_ascii = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_');
    let is_usual = name.bytes().fold(true, |all, byte| all & is_plain_ascii(byte));
    if !name.is_empty() && (is_usual || name.chars().all(is_plain)) {
        return buffers::append(text, name);
    }
    // Each piece between quotes is quoted, which doubles the quotes that were there.
    name.split('\'').try_for_each(|piece| {
        ["'", piece, "'"].into_iter().try_for_each(|part| buffers::append(text, part))
    })
}

fn write_number(number: usize, text: &mut String) -> Result<()> {
    let (mut digits, mut rest) = ([0; 20], number);
    let length = number.checked_ilog10().unwrap_or(0) as usize + 1;
    for digit in digits[..length].iter_mut().rev() {
        (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    buffers::reserve(text, length)?;
    text.extend(digits[..length].iter().map(|&digit| char::from(digit & 0x7f)));
    Ok(())
}
