//! Θ and its inverse for up to 32 vertices, in byte vectors, with no branch on the tree's shape.
//!
//! The plain method is in `theta`: to invert Θ, walk the path from the last vertex to the root, and
//! point each vertex that is larger than all later ones at the start of its stretch of the path.
//! To apply it, find the largest vertex of each cycle and point it at the image of the next smaller
//! such vertex. This equals that, with these changes:
//!
//! 1. A shuffle composes two maps, so doubling gives every vertex's 1st, 2nd, 4th, ... ancestor.
//!    The last of those shows any cycle, and together they list the path.
//! 2. Every vertex searches that list at once for the start of its stretch.
//! 3. Forests are not hung from a further vertex, so 16 vertices still fit one block. The code is
//!    kept in the object's own labels: entry v is the image of vertex v, and -1 stands for the
//!    hung tree's vertex 0 and for a vertex that has no place in the code.

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i32x8, u64x2};

use super::Coding;
use crate::vector::rows::{self, BLOCK, Blocks, blocks, compress, expand, lookup, row_bits};

/// The entries of a parent array that are loaded or stored at once.
const LANES: usize = BLOCK / 2;

/// A coding with its constant vectors. Its methods take B = `blocks()`.
#[derive(Clone)]
pub(crate) struct ByteCoding {
    coding: Coding,
    /// A byte, so that the compiler sees that no index overflows.
    n: u8,
    /// Bit masks of the vertices that have a place in the code, and of the entries past the last.
    places: u32,
    padding_bits: u32,
    /// The last vertex, in every entry.
    last: [i8; BLOCK],
    /// The first shuffles of a search. As constants they would be compiled to three steps each.
    probes: [[i8; BLOCK]; 3],
    /// -1 past the last vertex.
    padding: [[i8; BLOCK]; 2],
    /// -1 at the entries that are no place of the code.
    non_places: [[i8; BLOCK]; 2],
    /// -1 at the ends of the path that Θ makes: the last vertex, and 0 in an unrooted tree.
    path_ends: [[i8; BLOCK]; 2],
    /// The last loads and stores overlap the earlier ones. These shuffles allow for that.
    after_load: [i8; BLOCK],
    before_store: [i8; BLOCK],
}

/// Entry i is each vertex's 2^i-th ancestor, where a root is its own parent.
type Jumps<V, const B: usize> = [[V; B]; 6];

impl ByteCoding {
    pub const MAX_VERTICES: usize = 2 * BLOCK;

    /// `None` if there are too many vertices, or the processor lacks the instructions.
    pub fn new(coding: Coding) -> Option<Self> {
        let n = Some(coding.n()).filter(|&n| n <= Self::MAX_VERTICES && rows::are_supported())?;
        let bits = |holds: &dyn Fn(usize) -> bool| {
            (0..Self::MAX_VERTICES).map(|vertex| u32::from(holds(vertex)) << vertex).sum::<u32>()
        };
        let marks = |bits: u32| {
            let mark = |vertex: usize| -((bits >> vertex & 1) as i8);
            [0, BLOCK].map(|start| std::array::from_fn(|lane| mark(start + lane)))
        };
        let first = coding.first_place();
        let (places, padding_bits) = (bits(&|v| first <= v && v + 1 < n), bits(&|v| v >= n));
        // The lanes from `moved` on hold the end of the array, which starts `overlap` entries early.
        let (moved, start) = if n > BLOCK { (0, BLOCK) } else { (LANES, 0) };
        let overlap = |lane: usize| if lane < moved { 0 } else { start + BLOCK - n };
        Some(Self {
            coding,
            n: n as u8,
            places,
            padding_bits,
            last: [n as i8 - 1; _],
            probes: [[3; _], [7; _], [11; _]],
            padding: marks(padding_bits),
            non_places: marks(!places),
            path_ends: marks(!places & !padding_bits),
            after_load: std::array::from_fn(|lane| (lane + overlap(lane)) as i8),
            before_store: std::array::from_fn(|lane| (start + lane) as i8 - overlap(lane) as i8),
        })
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n.into()
    }

    /// The blocks of a row.
    #[inline(always)]
    pub fn blocks(&self) -> usize {
        self.n().div_ceil(BLOCK)
    }

    /// The vertices that have a place in the code, as a bit mask.
    #[inline(always)]
    pub fn places(&self) -> u32 {
        self.places
    }

    /// The codes of `V::ROWS` parent arrays that lie one after another, if all are well formed.
    #[inline(always)]
    pub fn read<S: Simd, V: Blocks<S>, const B: usize>(
        &self,
        simd: S,
        arrays: &[i32],
    ) -> Option<[V; B]> {
        debug_assert_eq!((B, arrays.len()), (self.blocks(), V::ROWS * self.n()));
        let (mut parents, last) = (self.load::<S, V, B>(simd, arrays), V::repeat(simd, &self.last));
        if parents[0].max(parents[B - 1]).simd_gt(last).any_true() {
            return None;
        }
        let roots: [u64; B] = blocks!(b => parents[b].simd_lt(0).to_bitmask());
        match self.coding {
            Coding::Unrooted { .. } if self.is_rooted_at_zero(roots, V::ROWS) => {}
            Coding::Unrooted { .. } => {
                self.has_roots(roots, V::ROWS, 1).then_some(())?;
                parents = self.rerooted(simd, parents)?;
            }
            Coding::Forest { roots: wanted, .. } => {
                self.has_roots(roots, V::ROWS, wanted).then_some(())?;
            }
            Coding::AnyForest { .. } => {}
        }
        let jumps = checked_jumps(simd, parents)?;
        let path = ancestors(simd, &jumps, last);
        let non_places: [V; B] = blocks!(b => V::repeat(simd, &self.non_places[b]));
        let (mut code, mut near): ([V; B], V) =
            (blocks!(b => parents[b].max(-1) | non_places[b]), path);
        let places: [V; B] = blocks!(b => V::indices(simd, b) | non_places[b]);
        if B > 1 {
            // Few paths have more than 16 vertices.
            let further = lookup(jumps[4], path);
            if further.simd_eq(path.broadcast(BLOCK - 1)).any_false() {
                let largest = suffix_max(further);
                code = self.cut_into_cycles(simd, code, places, further, largest);
                near = path.max(largest.broadcast(0));
            }
        }
        Some(self.cut_into_cycles(simd, code, places, path, suffix_max(near)))
    }

    /// Writes the parent arrays of `V::ROWS` codes. Entries that are no place may hold anything.
    #[inline(always)]
    pub fn write<S: Simd, V: Blocks<S>, const B: usize>(
        &self,
        simd: S,
        code: [V; B],
        arrays: &mut [i32],
    ) {
        debug_assert_eq!((B, arrays.len()), (self.blocks(), V::ROWS * self.n()));
        let vertices: [V; B] = blocks!(b => V::indices(simd, b));
        let code: [V; B] = blocks!(b => code[b] | V::repeat(simd, &self.non_places[b]));
        let images: [V; B] = blocks!(b => code[b].simd_lt(0).select(vertices[b], code[b]));
        // After i rounds, `jump` takes 2^i steps, and `largest` is the largest vertex that they leave.
        let mut largest: [V; B] = blocks!(b => vertices[b].max(images[b]));
        let mut jump: [V; B] = blocks!(b => lookup(images, images[b]));
        for _ in 1..(BLOCK * B).ilog2() {
            largest = blocks!(b => largest[b].max(lookup(largest, jump[b])));
            jump = blocks!(b => lookup(jump, jump[b]));
        }
        let is_maximum: [V::Mask; B] = blocks!(b => {
            let is_root = (code[b] & !V::repeat(simd, &self.path_ends[b])).simd_lt(0);
            lookup(largest, jump[b]).simd_eq(vertices[b]) & !is_root
        });
        // One more than the next smaller maximum, or 0 if there is none.
        let zero = V::splat(simd, 0);
        let mut below: [V; B] =
            blocks!(b => is_maximum[b].select(vertices[b] + 1, zero).prefix_max());
        if B > 1 {
            below[B - 1] = below[B - 1].max(below[0].broadcast(BLOCK - 1));
        }
        let raised: [V; B] = blocks!(b => images[b] + 1);
        let parents: [V; B] = blocks!(b => {
            let earlier = if b == 0 { zero } else { below[0] };
            let smaller = earlier.slide_within_blocks::<15>(below[b]) - 1;
            is_maximum[b].select(lookup(raised, smaller) - 1, code[b])
        });
        self.store(simd, parents, arrays);
    }

    /// `read` for one array, as its word. Returns the places of the zeros as a bit mask.
    #[inline(always)]
    pub fn read_word<S: Simd, const B: usize>(
        &self,
        simd: S,
        parents: &[i32],
        word: &mut [u32; Self::MAX_VERTICES],
    ) -> Option<u32> {
        let code: [i8x16<S>; B] = self.read(simd, parents)?;
        let mut zeros = 0;
        let letters: [i8x16<S>; B] = match self.coding {
            Coding::Unrooted { .. } => blocks!(b => code[b].slide::<1>(code[B - 1])),
            Coding::AnyForest { .. } => blocks!(b => code[b] + 1),
            Coding::Forest { roots: 1, .. } => code,
            Coding::Forest { .. } => {
                zeros =
                    self.places & row_bits::<B>(&blocks!(b => code[b].simd_lt(0).to_bitmask()), 0);
                compress(code, !zeros)
            }
        };
        for (piece, letters) in word.as_chunks_mut::<BLOCK>().0.iter_mut().zip(letters) {
            piece.iter_mut().zip(*letters).for_each(|(place, letter)| *place = letter as u32);
        }
        Some(zeros)
    }

    /// Undoes `read_word`.
    #[inline(always)]
    pub fn write_word<S: Simd, const B: usize>(
        &self,
        simd: S,
        word: &[u32; Self::MAX_VERTICES],
        zeros: u32,
        parents: &mut [i32],
    ) {
        let letters: [i8x16<S>; B] = blocks!(b => i8x16::from_fn(
            simd,
            #[inline(always)]
            |lane| word[BLOCK * b + lane] as i8,
        ));
        let code = match self.coding {
            Coding::Unrooted { .. } => blocks!(b => letters[0].slide::<15>(letters[b])),
            Coding::AnyForest { .. } => blocks!(b => letters[b] - 1),
            Coding::Forest { roots: 1, .. } => letters,
            Coding::Forest { .. } => expand(letters, !zeros),
        };
        self.write::<S, i8x16<S>, B>(simd, code, parents);
    }

    /// Points each of `places` at the first vertex of `path` from which it is the `largest`, if
    /// there is one.
    #[inline(always)]
    fn cut_into_cycles<S: Simd, V: Blocks<S>, const B: usize>(
        &self,
        simd: S,
        code: [V; B],
        places: [V; B],
        path: V,
        largest: V,
    ) -> [V; B] {
        blocks!(b => {
            // `largest` decreases, so two rounds of a four-way search count the entries above a vertex.
            let above = {
                #[inline(always)]
                |at: V| V::minus_one_where(largest.shuffle(at).simd_gt(places[b]))
            };
            let probes: [V; 3] = blocks!(probe => above(V::repeat(simd, &self.probes[probe])) & 4);
            let start = probes[0] + probes[1] + probes[2];
            let at = start - above(start) - above(start + 1) - above(start + 2);
            largest.shuffle(at).simd_eq(places[b]).select(path.shuffle(at), code[b])
        })
    }

    #[inline(always)]
    fn is_rooted_at_zero<const B: usize>(&self, roots: [u64; B], rows: usize) -> bool {
        let in_every_row = (u64::MAX / 0xffff) >> (64 - BLOCK * rows);
        let wanted = |block: usize| u64::from(((self.padding_bits | 1) >> (BLOCK * block)) as u16);
        (0..B).all(|block| roots[block] == wanted(block) * in_every_row)
    }

    #[inline(always)]
    fn has_roots<const B: usize>(&self, roots: [u64; B], rows: usize, wanted: usize) -> bool {
        let found = |row: usize| (row_bits(&roots, row) & !self.padding_bits).count_ones();
        (0..rows).all(|row| found(row) as usize == wanted)
    }

    /// The same trees rooted at 0, if they are trees. Each vertex of the path from 0 finds its place
    /// on it from its depth, and takes the vertex before as its parent.
    #[inline(always)]
    fn rerooted<S: Simd, V: Blocks<S>, const B: usize>(
        &self,
        simd: S,
        parents: [V; B],
    ) -> Option<[V; B]> {
        let (jumps, zero) = (checked_jumps(simd, parents)?, V::splat(simd, 0));
        let mut depths: [V; B] = blocks!(b => parents[b].simd_lt(0).select(zero, zero + 1));
        for jump in &jumps[..(BLOCK * B).ilog2() as usize] {
            depths = blocks!(b => depths[b] + lookup(depths, jump[b]));
        }
        let near = ancestors(simd, &jumps, zero);
        let path: [V; B] = blocks!(b => if b == 0 { near } else { lookup(jumps[4], near) });
        let raised: [V; B] = blocks!(b => path[b] + 1);
        Some(blocks!(b => {
            let place = depths[0].broadcast(0) - depths[b];
            let is_on_path = lookup(path, place).simd_eq(V::indices(simd, b));
            is_on_path.select(lookup(raised, place - 1) - 1, parents[b])
        }))
    }

    /// The entries as bytes, clamped, with -1 after them.
    #[inline(always)]
    fn load<S: Simd, V: Blocks<S>, const B: usize>(&self, simd: S, arrays: &[i32]) -> [V; B] {
        let (n, arrays) = (self.n(), &arrays[..V::ROWS * self.n()]);
        let mut parents: [V; B] = if B == 1 && n < LANES {
            [V::from_rows(
                #[inline(always)]
                |row| u64x2::splat(simd, short_bytes(&arrays[row * n..][..n])).bitcast(),
            ); B]
        } else {
            blocks!(b => V::from_rows(
                #[inline(always)]
                |row| load_block::<S, B>(simd, &arrays[row * n..][..n], b),
            ))
        };
        parents[B - 1] = parents[B - 1].shuffle(V::repeat(simd, &self.after_load))
            | V::repeat(simd, &self.padding[B - 1]);
        parents
    }

    #[inline(always)]
    fn store<S: Simd, V: Blocks<S>, const B: usize>(
        &self,
        simd: S,
        parents: [V; B],
        arrays: &mut [i32],
    ) {
        let end = lookup(parents, V::repeat(simd, &self.before_store));
        let arrays = &mut arrays[..V::ROWS * self.n()];
        for row in 0..V::ROWS {
            let (array, end) = (&mut arrays[row * self.n()..][..self.n()], end.row(row));
            if B > 1 {
                widen_ends::<BLOCK>(parents[0].row(row), end, array);
            } else if self.n() >= LANES {
                widen_ends::<LANES>(end, end, array);
            } else if self.n() >= LANES / 2 {
                widen_ends::<{ LANES / 2 }>(end, end, array);
            } else {
                array.iter_mut().zip(&end[..LANES / 2]).for_each(|(to, &from)| *to = from.into());
            }
        }
    }
}

/// One `block` of an `array`, before the shuffle that puts the last entries in place.
#[inline(always)]
fn load_block<S: Simd, const B: usize>(simd: S, array: &[i32], block: usize) -> i8x16<S> {
    let n = array.len();
    let piece = if B == 1 { array } else { &array[block * (n - BLOCK)..][..BLOCK] };
    let first = i32x8::from_slice(simd, &piece[..LANES]);
    let last = i32x8::from_slice(simd, &piece[piece.len() - LANES..]);
    let (lower, upper) = first.saturating_narrow(last).split();
    lower.saturating_narrow(upper)
}

/// Fewer than eight entries as bytes, clamped.
#[inline(always)]
fn short_bytes(array: &[i32]) -> u64 {
    let byte = |parent: i32| u64::from(parent.clamp(-1, i8::MAX.into()) as u8);
    array.iter().rfold(0, |bytes, &parent| bytes << 8 | byte(parent))
}

/// Writes the first N entries of `array` from those of `start`, and its last N from those of `end`.
#[inline(always)]
fn widen_ends<const N: usize>(start: &[i8; BLOCK], end: &[i8; BLOCK], array: &mut [i32]) {
    // Every load comes before any store, since the compiler may not see that `array` lies apart,
    // and would then use no vectors.
    let (mut first, mut last, n) = ([0; N], [0; N], array.len());
    for lane in 0..N {
        (first[lane], last[lane]) = (start[lane].into(), end[BLOCK - N + lane].into());
    }
    array[..N].copy_from_slice(&first);
    array[n - N..].copy_from_slice(&last);
}

/// The jumps of `parents`, if every vertex leads to a root.
#[inline(always)]
fn checked_jumps<S: Simd, V: Blocks<S>, const B: usize>(
    simd: S,
    parents: [V; B],
) -> Option<Jumps<V, B>> {
    let rounds = (BLOCK * B).ilog2() as usize;
    let mut jumps: Jumps<V, B> =
        [blocks!(b => parents[b].simd_lt(0).select(V::indices(simd, b), parents[b])); _];
    for round in 0..rounds {
        jumps[round + 1] = blocks!(b => lookup(jumps[round], jumps[round][b]));
    }
    let reached: [V; B] = blocks!(b => lookup(parents, jumps[rounds][b]));
    (reached[0] & reached[B - 1]).simd_lt(0).all_true().then_some(jumps)
}

/// The vertex `start`, and its first 15 ancestors.
#[inline(always)]
fn ancestors<S: Simd, V: Blocks<S>, const B: usize>(simd: S, jumps: &Jumps<V, B>, start: V) -> V {
    let mut path = start;
    for (round, &jump) in jumps[..4].iter().enumerate() {
        let stays = (V::indices(simd, 0) & 1 << round).simd_eq(0);
        path = stays.select(path, lookup(jump, path));
    }
    path
}

#[inline(always)]
fn suffix_max<S: Simd, V: Blocks<S>>(block: V) -> V {
    block.suffix_scan(
        #[inline(always)]
        |a, b| a.max(b),
    )
}
