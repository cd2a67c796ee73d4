//! Takes small codes apart in byte vectors.
//!
//! The plain method numbers the letters of the code by first use, and counts for each used letter
//! the higher ones with a lower block. This equals it, with these changes:
//!
//! 1. No block is numbered. Each letter finds how early its first place is, which orders the
//!    letters as their blocks do.
//! 2. The permutation's digits stay at their letters, where a leaf has the digit 0 and the radix 1.
//!    Horner's rule joins neighbouring digits in all lanes at once, three times.

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i8x32};

use super::tables::{Tables, WIDTH};
use crate::vector::rows::{BLOCK, Blocks, SHIFTS, SPLATS, blocks, lookup};

/// A place's *earliness* is this less its vertex. A letter has that of its first place, or 0.
pub(super) const EARLIEST: i8 = WIDTH as i8 - 1;

/// Entry i is the shuffle that repeats the letter of place i, and that place's earliness.
static PLACES: [[[i8; BLOCK]; 2]; WIDTH] = {
    let (mut places, mut place) = ([[[0; _]; _]; _], 0);
    while place < WIDTH {
        places[place] = [SPLATS[place % BLOCK], SPLATS[EARLIEST as usize - place]];
        place += 1;
    }
    places
};

/// What the vectors find out about `V::ROWS` codes.
#[derive(Clone, Copy)]
pub(super) struct Reading<S: Simd, V: Blocks<S>, const B: usize> {
    /// What each repeat's term depends on. With two blocks that is the earliness of its letter, and
    /// with one its index into `Tables::whole_terms`.
    pub keys: [V; B],
    /// Those of each eight letters.
    pub digits: [V::U64; B],
    pub radices: [V::U64; B],
    /// Bit masks of the used letters, of the entries that are no place of the word, and of repeats.
    pub used: [u64; B],
    pub non_places: [u64; B],
    pub repeats: [u64; B],
}

impl<S: Simd, V: Blocks<S>, const B: usize> Reading<S, V, B> {
    /// From the earliness `of_letters`, and the digits and radices that `join_digits` has `joined`.
    #[inline(always)]
    pub fn new(simd: S, code: [V; B], of_letters: [V; B], joined: [(V::U64, V::U64); B]) -> Self {
        let earliness: [V; B] = blocks!(b => lookup(of_letters, code[b]));
        let own: [V; B] = blocks!(b => !V::indices(simd, b) & EARLIEST);
        let mut keys = earliness;
        if B == 1 {
            let opens = V::minus_one_where(earliness[0].simd_eq(own[0])) & 1;
            let unopened = count_to_end(opens);
            let from_own = unopened.shuffle(earliness[0] ^ EARLIEST);
            keys[0] = (unopened.bitcast::<V::U16>() << 4).bitcast::<V>() | from_own;
        }
        Self {
            keys,
            digits: blocks!(b => joined[b].0),
            radices: blocks!(b => joined[b].1),
            used: blocks!(b => of_letters[b].simd_gt(0).to_bitmask()),
            non_places: blocks!(b => code[b].simd_lt(0).to_bitmask()),
            repeats: blocks!(b => earliness[b].simd_gt(own[b]).to_bitmask()),
        }
    }
}

impl<const B: usize> Tables<B> {
    /// The earliness of each of `letters`.
    #[inline(always)]
    pub fn earliness<S: Simd, V: Blocks<S>, const C: usize>(
        &self,
        simd: S,
        code: [V; B],
        letters: [V; C],
    ) -> [V; C] {
        // Earlier places overwrite later ones. Two chains halve the wait.
        let (mut even, mut odd) = ([V::splat(simd, 0); C], [V::splat(simd, 0); C]);
        let mut note = {
            #[inline(always)]
            |block: usize, pairs: u8| {
                for [first, second] in
                    PLACES[BLOCK * block..].as_chunks().0[..pairs.into()].iter().rev()
                {
                    even = note_place(simd, letters, even, code[block], first);
                    odd = note_place(simd, letters, odd, code[block], second);
                }
            }
        };
        if B > 1 {
            note(B - 1, self.place_pairs);
        }
        note(0, if B > 1 { BLOCK as u8 / 2 } else { self.place_pairs });
        blocks!(b => even[b].max(odd[b]))
    }

    /// The rest of the reading, from the `earliness` of each letter.
    #[inline(always)]
    pub fn read_code<S: Simd, V: Blocks<S>>(
        &self,
        simd: S,
        code: [V; B],
        earliness: [V; B],
    ) -> Reading<S, V, B> {
        // A letter's digit is the number of higher letters that occur earlier.
        let (lower, upper) = (earliness[0], earliness[B - 1]);
        let mut digits = [count_higher(simd, upper, upper, &SHIFTS, self.place_pairs); B];
        let mut radices: [V; B] = blocks!(b => count_to_end(earliness[b]));
        if B > 1 {
            digits[0] = count_higher(simd, lower, lower, &SHIFTS, BLOCK as u8 / 2)
                + count_higher(simd, lower, upper, &SPLATS, self.letter_pairs);
            radices[0] += radices[B - 1].broadcast(0);
        }
        let joined = blocks!(b => join_digits(earliness[b], digits[b], radices[b]));
        Reading::new(simd, code, earliness, joined)
    }

    /// Both of those for a single row.
    #[inline(always)]
    pub fn read_one<S: Simd>(&self, simd: S, code: [i8x16<S>; B]) -> Reading<S, i8x16<S>, B> {
        if B == 1 {
            let earliness = self.earliness(simd, code, blocks!(b => i8x16::indices(simd, b)));
            return self.read_code(simd, code, earliness);
        }
        // With only one row, a vector has room for both of its blocks of letters.
        let letters = i8x16::indices(simd, 0).combine(i8x16::indices(simd, 1));
        let [both] = self.earliness(simd, blocks!(b => i8x32::block_splat(code[b])), [letters]);
        let (lower, upper) = both.split();
        let (zero, pairs) = (i8x16::splat(simd, 0), BLOCK as u8 / 2);
        let digits = count_higher(simd, both, both, &SHIFTS, pairs)
            + count_higher(simd, lower, upper, &SPLATS, self.letter_pairs).combine(zero);
        let radices = count_to_end(both);
        let radices = radices + radices.split().1.broadcast(0).combine(zero);
        let (digits, radices) = join_digits(both, digits, radices);
        let (digits, radices) = (digits.split(), radices.split());
        let joined =
            blocks!(b => if b == 0 { (digits.0, radices.0) } else { (digits.1, radices.1) });
        let earliness = blocks!(b => if b == 0 { lower } else { upper });
        Reading::new(simd, code, earliness, joined)
    }
}

/// Gives the letter at one of the `PLACES` that place's earliness.
#[inline(always)]
fn note_place<S: Simd, V: Blocks<S>, const B: usize>(
    simd: S,
    letters: [V; B],
    found: [V; B],
    code: V,
    [place, earliness]: &[[i8; BLOCK]; 2],
) -> [V; B] {
    let (letter, earliness) = (code.shuffle(V::repeat(simd, place)), V::repeat(simd, earliness));
    blocks!(b => letter.simd_eq(letters[b]).select(earliness, found[b]))
}

/// For each entry of `own`, in how many of this many `pairs` of `shuffles` of `others` it is exceeded.
#[inline(always)]
fn count_higher<S: Simd, V: Blocks<S>>(
    simd: S,
    own: V,
    others: V,
    shuffles: &[[i8; BLOCK]],
    pairs: u8,
) -> V {
    let (mut even, mut odd) = (V::splat(simd, 0), V::splat(simd, 0));
    for [first, second] in &shuffles.as_chunks().0[..pairs.into()] {
        even -= V::minus_one_where(others.shuffle(V::repeat(simd, first)).simd_gt(own));
        odd -= V::minus_one_where(others.shuffle(V::repeat(simd, second)).simd_gt(own));
    }
    even + odd
}

/// The entries of the block that are not 0, from each one on. For the earliness of the letters of
/// the last block, these are their radices.
#[inline(always)]
fn count_to_end<S: Simd, V: Blocks<S>>(entries: V) -> V {
    entries.min(1).suffix_scan(
        #[inline(always)]
        |a, b| a + b,
    )
}

/// The digit and the radix of each eight letters.
#[inline(always)]
fn join_digits<S: Simd, V: Blocks<S>>(earliness: V, digits: V, radices: V) -> (V::U64, V::U64) {
    let (is_leaf, zero) = (earliness.simd_eq(0), V::splat(earliness.token(), 0));
    let bytes = (is_leaf.select(zero, digits), is_leaf.select(zero + 1, radices));
    let pairs = join_halves::<S, V::U16>(bytes.0.bitcast(), bytes.1.bitcast(), 8);
    let fours = join_pairs::<S, V>(pairs.0.bitcast(), pairs.1.bitcast());
    join_halves::<S, V::U64>(fours.0.bitcast(), fours.1.bitcast(), 32)
}

/// Joins the two digits and the two radices of this many `bits` in each lane. The low half is the
/// more significant digit.
#[inline(always)]
fn join_halves<S: Simd, W: SimdInt<S>>(digits: W, radices: W, bits: u32) -> (W, W) {
    let (first_digit, first_radix) = (digits << bits >> bits, radices << bits >> bits);
    (first_digit * (radices >> bits) + (digits >> bits), first_radix * (radices >> bits))
}

/// `join_halves` for 16 bits, where one instruction multiplies and adds.
#[inline(always)]
fn join_pairs<S: Simd, V: Blocks<S>>(digits: V::I16, radices: V::I16) -> (V::I32, V::I32) {
    let second = radices.bitcast::<V::I32>() >> 16;
    let weights: V::I16 = (second | 1 << 16).bitcast();
    (digits.pairwise_dot_product(weights), radices.pairwise_dot_product(second.bitcast::<V::I16>()))
}
