//! Arrays of 16 or 32 small integers in byte vectors, with one or several arrays side by side.
//!
//! Every instruction set can shuffle bytes within a *block* of 16, so a *row* of 16 · B entries is
//! kept as B vectors, and each vector holds the same block of one row or of four. The same code
//! then serves a single call and a batch.

use fearless_simd::prelude::*;
use fearless_simd::{
    i8x16, i8x32, i8x64, i16x8, i16x16, i16x32, i32x4, i32x8, i32x16, u16x8, u16x16, u16x32, u64x2,
    u64x4, u64x8,
};

/// The entries of a block.
pub(crate) const BLOCK: usize = 16;

/// An array of B vectors, from an expression for each.
macro_rules! blocks {
    ($block:ident => $vector:expr) => {
        $crate::vector::rows::from_blocks(
            #[inline(always)]
            |$block: usize| $vector,
        )
    };
}
pub(crate) use blocks;

#[inline(always)]
pub(crate) fn from_blocks<T: Copy, const B: usize>(block: impl Fn(usize) -> T) -> [T; B] {
    // Written out, since the compiler may keep a loop, and then keeps the vectors in memory.
    const { assert!(B <= 4) };
    let mut blocks = [block(0); B];
    if const { B > 1 } {
        blocks[1] = block(1);
    }
    if const { B > 2 } {
        (blocks[2], blocks[B - 1]) = (block(2), block(B - 1));
    }
    blocks
}

/// Whether this module works on this processor.
pub(crate) fn are_supported() -> bool {
    super::vectorized!(simd => if_supported(simd, || Some(()))).is_some()
}

/// `vectorized!` for an expression that uses this module and gives an `Option`. Where rows are not
/// supported it gives `None`, and no code is generated for the expression.
macro_rules! with_rows {
    ($simd:ident => $body:expr) => {
        $crate::vector::vectorized!($simd => $crate::vector::rows::if_supported(
            $simd,
            #[inline(always)]
            || $body,
        ))
    };
}
pub(crate) use with_rows;

#[inline(always)]
pub(crate) fn if_supported<S: Simd, T>(_: S, job: impl FnOnce() -> Option<T>) -> Option<T> {
    if const { has_shuffles::<S>() } { job() } else { None }
}

/// Rows need a byte shuffle that gives 0 for a negative index, and little-endian lanes.
const fn has_shuffles<S: Simd>() -> bool {
    if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        <S::u8s as SimdBase<S>>::LEN > BLOCK
    } else {
        cfg!(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))
    }
}

/// A vector that holds one block from each of `ROWS` rows.
pub(crate) trait Blocks<S: Simd>: SimdInt<S, Element = i8, Block = i8x16<S>> {
    const ROWS: usize = Self::LEN / BLOCK;
    /// The same bytes in wider lanes.
    type U16: SimdInt<S, Element = u16, ByteVector = Self::ByteVector>;
    type I16: SimdIntWiden<S, Element = i16, ByteVector = Self::ByteVector, Widened = Self::I32>;
    type I32: SimdInt<S, Element = i32, ByteVector = Self::ByteVector>;
    type U64: SimdInt<S, Element = u64, ByteVector = Self::ByteVector>;

    fn from_rows(row: impl Fn(usize) -> i8x16<S>) -> Self;

    #[inline(always)]
    fn row(&self, row: usize) -> &[i8; BLOCK] {
        &self.as_slice().as_chunks().0[row]
    }

    /// The same entries in every row.
    #[inline(always)]
    fn repeat(simd: S, entries: &[i8; BLOCK]) -> Self {
        Self::block_splat(i8x16::load_array_ref(simd, entries))
    }

    /// Each entry's own index, if this is that `block` of its row.
    #[inline(always)]
    fn indices(simd: S, block: usize) -> Self {
        Self::repeat(simd, &INCREASING.as_chunks().0[block])
    }

    #[inline(always)]
    fn minus_one_where(mask: Self::Mask) -> Self {
        let simd = mask.token();
        mask.select(Self::splat(simd, -1), Self::splat(simd, 0))
    }

    /// The entries at `indices`, which are below 16. A negative index gives 0.
    #[inline(always)]
    fn shuffle(self, indices: Self) -> Self {
        self.swizzle_dyn_within_blocks(indices.to_bytes())
    }

    /// Entry `index` in every place of the block.
    #[inline(always)]
    fn broadcast(self, index: usize) -> Self {
        self.shuffle(Self::splat(self.token(), index as i8))
    }

    /// Combines each entry with all later ones of the block. 0 must be neutral.
    #[inline(always)]
    fn suffix_scan(mut self, combine: impl Fn(Self, Self) -> Self) -> Self {
        self = combine(self, self.slide_within_blocks::<1>(0));
        self = combine(self, self.slide_within_blocks::<2>(0));
        self = combine(self, self.slide_within_blocks::<4>(0));
        combine(self, self.slide_within_blocks::<8>(0))
    }

    /// The largest of each entry and all earlier ones of the block, none of which is negative.
    #[inline(always)]
    fn prefix_max(mut self) -> Self {
        let zero = Self::splat(self.token(), 0);
        self = self.max(zero.slide_within_blocks::<15>(self));
        self = self.max(zero.slide_within_blocks::<14>(self));
        self = self.max(zero.slide_within_blocks::<12>(self));
        self.max(zero.slide_within_blocks::<8>(self))
    }
}

impl<S: Simd> Blocks<S> for i8x16<S> {
    type U16 = u16x8<S>;
    type I16 = i16x8<S>;
    type I32 = i32x4<S>;
    type U64 = u64x2<S>;

    #[inline(always)]
    fn from_rows(row: impl Fn(usize) -> i8x16<S>) -> Self {
        row(0)
    }
}

impl<S: Simd> Blocks<S> for i8x32<S> {
    type U16 = u16x16<S>;
    type I16 = i16x16<S>;
    type I32 = i32x8<S>;
    type U64 = u64x4<S>;

    #[inline(always)]
    fn from_rows(row: impl Fn(usize) -> i8x16<S>) -> Self {
        row(0).combine(row(1))
    }
}

impl<S: Simd> Blocks<S> for i8x64<S> {
    type U16 = u16x32<S>;
    type I16 = i16x32<S>;
    type I32 = i32x16<S>;
    type U64 = u64x8<S>;

    #[inline(always)]
    fn from_rows(row: impl Fn(usize) -> i8x16<S>) -> Self {
        row(0).combine(row(1)).combine(row(2).combine(row(3)))
    }
}

const INCREASING: [i8; 2 * BLOCK] = {
    let (mut entries, mut index) = ([0; _], 0);
    while index < entries.len() {
        (entries[index], index) = (index as i8, index + 1);
    }
    entries
};

/// Entry i is a block of i's.
pub(crate) static SPLATS: [[i8; BLOCK]; 2 * BLOCK] = {
    let (mut splats, mut index) = ([[0; _]; _], 0);
    while index < splats.len() {
        (splats[index], index) = ([index as i8; _], index + 1);
    }
    splats
};

/// Entry i is the shuffle that moves each entry down by i + 1 places, with zeros after them.
pub(crate) static SHIFTS: [[i8; BLOCK]; BLOCK] = {
    let (mut shifts, mut entry) = ([[-1; _]; _], 0);
    while entry < BLOCK * BLOCK {
        let from = entry / BLOCK + 1 + entry % BLOCK;
        if from < BLOCK {
            shifts[entry / BLOCK][entry % BLOCK] = from as i8;
        }
        entry += 1;
    }
    shifts
};

/// The entries of `table` at `indices`, which are below 16 · B. A negative index of at least -64
/// gives 0.
#[inline(always)]
pub(crate) fn lookup<S: Simd, V: Blocks<S>, const B: usize>(table: [V; B], indices: V) -> V {
    const { assert!(B <= 2) };
    if B == 1 {
        return table[0].shuffle(indices);
    }
    let upper = indices - BLOCK as i8;
    if cfg!(target_arch = "aarch64") {
        // There an index of 16 or more gives 0 too.
        return table[0].shuffle(indices) | table[B - 1].shuffle(upper);
    }
    // On x86 such an index wraps round, so the second term cancels what the first one found.
    table[0].shuffle(indices) ^ (table[0] ^ table[B - 1]).shuffle(upper)
}

/// A bit for each entry of one `row`, from the bit masks of the blocks.
#[inline(always)]
pub(crate) fn row_bits<const B: usize>(masks: &[u64; B], row: usize) -> u32 {
    let block = |index: usize| u32::from((masks[index] >> (BLOCK * row)) as u16);
    if B == 1 { block(0) } else { block(0) | block(B - 1) << BLOCK }
}

/// Moves the entries of one row whose `bits` are set to the front.
#[inline(always)]
pub(crate) fn compress<S: Simd, const B: usize>(row: [i8x16<S>; B], bits: u32) -> [i8x16<S>; B] {
    let simd = row[0].token();
    if B == 1 {
        return [row[0].compress(SimdMask::from_bitmask(simd, bits.into())); B];
    }
    split(row[0].combine(row[B - 1]).compress(SimdMask::from_bitmask(simd, bits.into())))
}

/// Undoes `compress`, with -1 in the other entries.
#[inline(always)]
pub(crate) fn expand<S: Simd, const B: usize>(row: [i8x16<S>; B], bits: u32) -> [i8x16<S>; B] {
    let mask = SimdMask::from_bitmask(row[0].token(), bits.into());
    split(row[0].combine(row[B - 1]).expand_merge(mask, -1))
}

#[inline(always)]
fn split<S: Simd, const B: usize>(row: i8x32<S>) -> [i8x16<S>; B] {
    let (lower, upper) = row.split();
    blocks!(block => if block == 0 { lower } else { upper })
}
