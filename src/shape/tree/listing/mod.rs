//! Writes tree after tree, given the few entries in which each code differs from the last.
//!
//! The plain method applies the edits and runs all of Θ for each tree. `in_bytes` does just that
//! where there is a `ByteCoding`, whose Θ is some forty vector instructions with no branch. Elsewhere,
//! and if one entry takes many values in a row, `relink` keeps the last tree and mends it.
//!
//! Both see the code as *images*: a function on the object's own vertices. The last vertex, a root
//! of a forest and vertex 0 of an unrooted tree have none.

mod in_bytes;
mod relink;

use relink::Relinker;

use super::{ByteCoding, Coding, Map};
use crate::error::Result;
use crate::vector::rows::with_rows;
use crate::vector::vectorized;
use crate::work::Work;
use crate::work::memory::carve;

/// A new value for one place of a word, or for one vertex's image.
#[derive(Clone, Copy, Default)]
pub(crate) struct Edit {
    /// With `FIRST` set on the first edit of each step.
    marked_place: u32,
    pub value: u32,
}

const FIRST: u32 = 1 << 31;

impl Edit {
    #[inline(always)]
    pub fn new(place: usize, value: u32, is_first: bool) -> Self {
        Self { marked_place: place as u32 | (FIRST * u32::from(is_first)), value }
    }

    #[inline(always)]
    pub(super) fn place(self) -> usize {
        (self.marked_place & !FIRST) as usize
    }

    #[inline(always)]
    pub(super) fn is_first(self) -> bool {
        self.marked_place & FIRST != 0
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, places_up: u32, values_down: u32) {
        self.marked_place = self.marked_place.wrapping_add(places_up);
        self.value = self.value.wrapping_sub(values_down);
    }
}

impl Coding {
    /// Turns edits to the word into edits to the images.
    #[inline(always)]
    fn translate(self, edits: &mut [Edit], vertex_of: &[u32]) {
        if self.zeros() > 0 {
            edits.iter_mut().for_each(|edit| {
                *edit = Edit::new(vertex_of[edit.place()] as usize, edit.value, edit.is_first())
            });
        } else {
            let (first, lowered) = self.offsets();
            edits.iter_mut().for_each(|edit| edit.shift(first, lowered));
        }
    }
}

/// From runs of this many steps, `relink` beats `in_bytes`: by a third at 28 with AVX-512, and by
/// half with AVX2.
const LONG_RUN: usize = 22;

/// How the objects of one family are listed.
pub(crate) struct Listing {
    coding: Coding,
    /// Present if `in_bytes` writes them.
    bytes: Option<ByteCoding>,
}

/// The object at which a cursor stands.
pub(crate) struct Lister<'a> {
    coding: Coding,
    bytes: Option<&'a ByteCoding>,
    vertex_of: &'a mut [u32],
    images: &'a mut [u32],
    of_relinker: &'a mut [u32],
}

impl Listing {
    /// `run` is `Words::run_length`.
    pub fn new(coding: Coding, run: usize) -> Self {
        Self { coding, bytes: ByteCoding::new(coding).filter(|_| run < LONG_RUN) }
    }

    #[inline(always)]
    fn lengths(&self) -> [usize; 3] {
        let vertices = if self.coding.zeros() > 0 { self.coding.length() } else { 0 };
        match self.bytes {
            Some(_) => [vertices, ByteCoding::MAX_VERTICES, 0],
            None => [vertices, self.coding.n(), Relinker::state_len(self.coding.n())],
        }
    }

    pub fn state_len(&self) -> usize {
        self.lengths().iter().sum()
    }

    #[inline(always)]
    pub fn lister<'a>(&'a self, state: &'a mut [u32]) -> Lister<'a> {
        let [vertex_of, images, of_relinker] = carve(state, self.lengths());
        Lister { coding: self.coding, bytes: self.bytes.as_ref(), vertex_of, images, of_relinker }
    }
}

impl Lister<'_> {
    /// Goes to the object with this word and these zeros. Overwrites `map`.
    pub fn load(
        &mut self,
        word: &[u32],
        zeros: &[u32],
        map: &mut Map<'_>,
        work: Work<'_>,
    ) -> Result<()> {
        self.coding.find_vertices(zeros, self.vertex_of);
        self.coding.write_images(word, self.vertex_of, self.images);
        if self.bytes.is_some() {
            return Ok(());
        }
        Relinker::new(self.images, self.of_relinker).load(self.coding, map, work)
    }

    /// Applies `edits` to the word, and writes the object before each step, and then the last one too
    /// if `rows` has room for it.
    pub fn write(&mut self, edits: &mut [Edit], rows: &mut [i32]) {
        let Some(bytes) = self.bytes else { return self.relink(edits, rows) };
        with_rows!(simd => {
            self.coding.translate(edits, self.vertex_of);
            match bytes.blocks() {
                1 => in_bytes::write::<_, 1>(simd, bytes, self.images, edits, rows),
                _ => in_bytes::write::<_, 2>(simd, bytes, self.images, edits, rows),
            }
            Some(())
        })
        .expect("a processor that has a byte coding has rows");
    }

    fn relink(&mut self, edits: &mut [Edit], rows: &mut [i32]) {
        const LANES: usize = 16;
        if self.coding.n() < LANES {
            // So small a tree comes here only on a processor that has no byte shuffles.
            self.coding.translate(edits, self.vertex_of);
            return Relinker::new(self.images, self.of_relinker).write::<1>(edits, rows);
        }
        vectorized!(_ => {
            self.coding.translate(edits, self.vertex_of);
            Relinker::new(self.images, self.of_relinker).write::<LANES>(edits, rows);
        });
    }
}
