//! Lists small trees by running all of Θ for each, in byte vectors.
//!
//! Each instruction of Θ waits for the last, so several trees go through it side by side.

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i8x64};

use super::Edit;
use crate::shape::tree::ByteCoding;
use crate::vector::rows::{BLOCK, Blocks, blocks};

/// Codes are made this many at a time, and then their trees.
const BATCH: usize = 64;
/// The trees of one vector.
const ROWS: usize = 4;

#[repr(align(64))]
struct Aligned<T>(T);

/// See `Lister::write`. B is `bytes.blocks()`.
#[inline(always)]
pub(super) fn write<S: Simd, const B: usize>(
    simd: S,
    bytes: &ByteCoding,
    images: &mut [u32],
    edits: &[Edit],
    mut rows: &mut [i32],
) {
    let (n, images) = (bytes.n(), &mut images.as_chunks_mut::<BLOCK>().0[..B]);
    let mut code: [i8x16<S>; B] = blocks!(b => i8x16::from_fn(
        simd,
        #[inline(always)]
        |lane| images[b][lane] as i8,
    ));
    // By block and then by tree, so that one load takes a block of several trees.
    let (Aligned(codes), mut edits) = (&mut Aligned([[[0; BLOCK]; BATCH]; B]), edits.iter());
    loop {
        let mut made = 0;
        while made < BATCH {
            (0..B).for_each(|b| codes[b][made] = *code[b]);
            let Some(edit) = edits.next() else { break };
            made += usize::from(edit.is_first());
            let (place, value) = (edit.place() as i8, i8x16::splat(simd, edit.value as i8));
            code = blocks!(b => i8x16::indices(simd, b).simd_eq(place).select(value, code[b]));
        }
        let is_last = made < BATCH;
        let (made, mut done) = ((made + usize::from(is_last)).min(rows.len() / n), 0);
        while done + ROWS <= made {
            let group =
                blocks!(b => i8x64::from_slice(simd, codes[b][done..][..ROWS].as_flattened()));
            bytes.write::<S, _, B>(simd, group, &mut rows[done * n..][..ROWS * n]);
            done += ROWS;
        }
        for row in done..made {
            let one = blocks!(b => i8x16::load_array_ref(simd, &codes[b][row]));
            bytes.write::<S, _, B>(simd, one, &mut rows[row * n..][..n]);
        }
        if is_last {
            break;
        }
        rows = &mut rows[made * n..];
    }
    for (images, code) in images.iter_mut().zip(code) {
        *images = code.map(|image| image as u32);
    }
}
