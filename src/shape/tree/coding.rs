//! How a tree or a forest is written as a word.
//!
//! An unrooted tree's word is its code under Θ. A forest is first *hung*: each label goes up by one,
//! and the roots get the new parent 0. In the code of that tree, 0 occurs once for each root but one.
//! Where the number of roots is given, the word is the rest of the code, each letter less one.

use std::hint::select_unpredictable;

use super::{Map, diagnosis, from_paths};
use crate::error::{Label, Result, amount_of, error};
use crate::vector::vectorized;
use crate::work::Work;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Coding {
    Unrooted {
        n: usize,
    },
    AnyForest {
        n: usize,
    },
    /// With 1 to n roots.
    Forest {
        n: usize,
        roots: usize,
    },
}

/// The image of a vertex from which no cycle goes on, in the labels of the object.
pub(super) const NOWHERE: u32 = u32::MAX;

impl Coding {
    #[inline(always)]
    pub fn n(self) -> usize {
        let (Self::Unrooted { n } | Self::AnyForest { n } | Self::Forest { n, .. }) = self;
        n
    }

    /// What hanging adds to each label.
    #[inline(always)]
    pub(super) fn lift(self) -> usize {
        usize::from(!matches!(self, Self::Unrooted { .. }))
    }

    /// The vertex of the object that has the first place of the code.
    #[inline(always)]
    pub fn first_place(self) -> usize {
        1 - self.lift()
    }

    /// The vertices of the tree that has the code.
    #[inline(always)]
    pub fn map_size(self) -> usize {
        self.n() + self.lift()
    }

    pub fn letters(self) -> usize {
        if matches!(self, Self::AnyForest { .. }) { self.map_size() } else { self.n() }
    }

    /// The entries of the code.
    #[inline(always)]
    pub fn places(self) -> usize {
        self.map_size().saturating_sub(2)
    }

    /// The places of the code that hold a 0 and are no part of the word.
    #[inline(always)]
    pub fn zeros(self) -> usize {
        match self {
            Self::Forest { roots, .. } => roots - 1,
            _ => 0,
        }
    }

    /// The entries of the word.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.places() - self.zeros()
    }

    /// The word, which `map` holds between `read` and `write`.
    #[inline(always)]
    pub fn word<'a>(self, map: &'a mut Map<'_>) -> &'a mut [u32] {
        &mut map.code()[..self.length()]
    }

    /// The same from a map's `entries`, with this many `spare` ones after it. Also returns those that are
    /// free until `write`.
    #[inline(always)]
    pub fn word_and_scratch(self, entries: &mut [u32], spare: usize) -> (&mut [u32], &mut [u32]) {
        let (images, scratch) = entries.split_at_mut(self.map_size() + spare);
        (&mut images[1..1 + self.length() + spare], scratch)
    }

    /// Checks `parents`, and finds its word and its `zeros`.
    pub fn read(
        self,
        parents: &[i32],
        map: &mut Map<'_>,
        zeros: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        vectorized!(simd => {
            match self {
                Self::Unrooted { .. } if !map.try_read_tree(simd, parents, work)? => {
                    return Err(diagnosis::explain_tree(parents, map, work));
                }
                Self::Unrooted { .. } => {}
                _ => match map.try_read_forest(simd, parents, work)? {
                    None => return Err(diagnosis::explain_forest(parents, map, work)),
                    Some(found) if matches!(self, Self::Forest { roots, .. } if roots != found) => {
                        return Err(self.wrong_roots(parents, found));
                    }
                    Some(_) => {}
                },
            }
            map.cut_path_into_cycles(work)?;
            if let Self::Forest { .. } = self {
                take_out_zeros(map.code(), zeros);
            }
            Ok(())
        })
    }

    #[cold]
    fn wrong_roots(self, parents: &[i32], found: usize) -> crate::Error {
        const NAMED: usize = 4;
        let roots = (0..parents.len()).filter(|&vertex| parents[vertex] < 0);
        let mut named = Vec::from_iter(roots.take(NAMED).map(|root| Label(root).to_string()));
        if found > NAMED {
            named.push("...".into());
        }
        let (roots, named, wanted) =
            (amount_of(found, "root", "roots"), named.join(", "), self.zeros() + 1);
        let error =
            error!(NotInFamily, "the forest has {roots} ({named}); this family has {wanted}");
        if wanted == 1 { error.with_hint(diagnosis::SEVERAL_ROOTS) } else { error }
    }

    /// Writes the object of the word in `map`, which is then lost. A failure leaves `parents` as it was.
    pub fn write(
        self,
        map: &mut Map<'_>,
        zeros: &[u32],
        parents: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        vectorized!(simd => {
            self.complete_code(map.code(), zeros);
            map.write_tree(simd, parents, work)
        })
    }

    /// Writes an object that has the same degrees as `write` would give, more quickly.
    pub fn write_drawn(
        self,
        code: &mut [u32],
        zeros: &[u32],
        parents: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        self.complete_code(code, zeros);
        from_paths(code, parents, self.lift() as u32, work)
    }

    #[inline(always)]
    fn complete_code(self, code: &mut [u32], zeros: &[u32]) {
        if let Self::Forest { .. } = self {
            put_in_zeros(code, zeros);
        }
    }

    /// Writes the vertex of the object to which each place of the word belongs, if there are `zeros`.
    pub fn find_vertices(self, zeros: &[u32], vertex_of: &mut [u32]) {
        crate::order::subsets::complement(zeros, vertex_of);
    }

    /// The code as a function on the vertices of the object, in its labels.
    #[inline(always)]
    pub fn write_images(self, word: &[u32], vertex_of: &[u32], images: &mut [u32]) {
        images.fill(NOWHERE);
        if self.zeros() > 0 {
            vertex_of
                .iter()
                .zip(word)
                .for_each(|(&vertex, &letter)| images[vertex as usize] = letter);
        } else {
            let (first, lowered) = self.offsets();
            let pairs = images[first as usize..].iter_mut().zip(word);
            pairs.for_each(|(image, letter)| *image = letter.wrapping_sub(lowered));
        }
    }

    /// The vertex of the word's first place, and how much a letter is above its vertex.
    #[inline(always)]
    pub(super) fn offsets(self) -> (u32, u32) {
        match self {
            Self::Unrooted { .. } => (1, 0),
            Self::AnyForest { .. } => (0, 1),
            Self::Forest { .. } => (0, 0),
        }
    }
}

/// Notes the places of 0, and moves the other entries, each less one, to the front.
#[inline(always)]
fn take_out_zeros(code: &mut [u32], zeros: &mut [u32]) {
    if has_few_zeros(code, zeros) {
        let mut found = 0;
        for (start, piece) in (0..).step_by(16).zip(code.chunks(16)) {
            if found == zeros.len() {
                break;
            }
            let mut marks = (0..)
                .zip(piece)
                .fold(0u32, |marks, (bit, &entry)| marks | u32::from(entry == 0) << bit);
            while marks != 0 {
                (zeros[found], found, marks) =
                    (start + marks.trailing_zeros(), found + 1, marks & (marks - 1));
            }
        }
        code.iter_mut().for_each(|entry| *entry = entry.wrapping_sub(1));
        for (passed, &zero) in zeros.iter().enumerate() {
            let end = zeros.get(passed + 1).map_or(code.len(), |&next| next as usize);
            code.copy_within(zero as usize + 1..end, zero as usize - passed);
        }
        return;
    }
    // With no branch on the data: each entry is written to both, and kept in one.
    let (mut found, last) = (0, zeros.len() - 1);
    let mut last_zero = 0;
    for place in 0..code.len() {
        let entry = code[place];
        (zeros[found.min(last)], code[place - found]) = (place as u32, entry.wrapping_sub(1));
        last_zero = select_unpredictable(entry == 0, place as u32, last_zero);
        found += usize::from(entry == 0);
    }
    zeros[last] = last_zero;
}

/// Undoes `take_out_zeros`.
#[inline(always)]
fn put_in_zeros(code: &mut [u32], zeros: &[u32]) {
    let (has_few, mut end) = (has_few_zeros(code, zeros), code.len());
    code[..end - zeros.len()].iter_mut().for_each(|entry| *entry += 1);
    if has_few {
        for (passed, &zero) in zeros.iter().enumerate().rev() {
            let zero = zero as usize;
            code.copy_within(zero - passed..end - passed - 1, zero + 1);
            (code[zero], end) = (0, zero);
        }
        return;
    }
    let mut left = zeros.len();
    while left > 0 {
        end -= 1;
        let is_zero = zeros[left - 1] as usize == end;
        left -= usize::from(is_zero);
        code[end] = select_unpredictable(is_zero, 0, code[end - left]);
    }
}

/// Whether moving the stretches between zeros beats a step for each entry. A move costs about four.
#[inline(always)]
fn has_few_zeros(code: &[u32], zeros: &[u32]) -> bool {
    4 * zeros.len() <= code.len()
}
