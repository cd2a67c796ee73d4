//! The table H for up to 511 places, and sums of its entries with the carries put off.

use crate::error::Result;
use crate::number::limbs::{self, Quad};
use crate::order::partitions::Partitions;
use crate::vector::{Simd, add_halves, prefetch_at};
use crate::work::rates::{self, FRESH_BYTE, LIMB_PRODUCT, STEP};
use crate::work::{Cost, Work, memory};

/// The quads of the longest entry. The partitions of 511 items number less than 2²⁹⁰⁰.
pub(super) const MAX_QUADS: usize = 12;
/// The entries of a row of `Ways::rounded` that are compared at once.
pub(super) const SEARCH: usize = 8;

/// A repeat, as the number of open blocks and how many of those are above its own.
#[inline(always)]
pub(super) fn pack(open: u32, above: u32) -> u32 {
    open << 16 | above
}

#[inline(always)]
pub(super) fn unpack(repeat: u32) -> (usize, u32) {
    ((repeat >> 16) as usize, repeat & 0xffff)
}

/// A sum for each half of each limb of a quad, the lowest first. They are signed, and wrap round.
pub(super) type Halves = [u64; 8];

pub(super) struct Ways {
    pub repeats: usize,
    /// Plane i has quad i of every entry, so a sum takes one pass for each and stays in registers.
    planes: Vec<Plane>,
    /// Every table has rows of H(e, 1) to H(e, K + 1), so H(e, j) is at e · `width` + j - 1.
    pub width: usize,
    /// H(e, j) / 2^`scales[e].exponent`, with `SEARCH` zeros after the last row.
    pub rounded: Vec<f64>,
    /// 1 / H(e - 1, j) in the scale of row e.
    pub reciprocals: Vec<f64>,
    pub scales: Vec<RowScale>,
}

struct Plane {
    /// The first row that it has. That one and all before it are zeros, unless this is plane 0.
    first_row: usize,
    quads: Vec<Folded>,
}

/// A quad's first four halves in the low halves of these limbs, and its others in the high ones.
/// `add_halves` then sums them in order.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Folded(Quad);

impl Folded {
    fn new(quad: &Quad) -> Self {
        let halves = halves_of(quad);
        Self(std::array::from_fn(|lane| halves[lane] | halves[4 + lane] << 32))
    }

    #[inline(always)]
    fn quad(self) -> Quad {
        let (Self([a, b, c, d]), low) = (self, u64::from(u32::MAX));
        [a & low | b << 32, c & low | d << 32, a >> 32 | b & !low, c >> 32 | d & !low]
    }
}

/// Whole entries would overflow a double. Those of one row differ by less than 2⁴⁰⁰.
#[derive(Clone, Copy)]
pub(super) struct RowScale {
    pub exponent: i32,
    /// What takes a number from this scale to that of the row below.
    pub to_lower: f64,
    /// ½ in this scale, or something tiny.
    pub half: f64,
}

#[inline(always)]
pub(super) fn power_of_two(exponent: i32) -> f64 {
    debug_assert!(exponent.abs() <= 1000);
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Ways {
    pub fn cost(partitions: &Partitions) -> Cost {
        let (blocks, rows) = (partitions.blocks(), partitions.items() - partitions.blocks() + 1);
        let quads = (partitions.log2_count() as usize / 256 + 1).min(MAX_QUADS);
        let planes = size_of::<Quad>() * quads * (blocks + 1);
        let rest = 2 * size_of::<f64>() * (blocks + 1) + size_of::<RowScale>();
        let tables = (rows * (planes + rest) + MAX_QUADS * size_of::<Plane>()) as f64;
        Cost {
            tables,
            scratch: (size_of::<Quad>() * MAX_QUADS * (blocks + 1)) as f64,
            setup: FRESH_BYTE * tables + LIMB_PRODUCT * (4 * quads * blocks * rows) as f64,
            call: STEP * (rows * (4 + quads)) as f64,
        }
    }

    pub fn new(blocks: usize, repeats: usize, work: Work<'_>) -> Result<Self> {
        let width = blocks + 1;
        let mut table = Self {
            repeats,
            planes: Vec::with_capacity(MAX_QUADS),
            rounded: memory::with_capacity((repeats + 1) * width + SEARCH)?,
            reciprocals: memory::with_capacity((repeats + 1) * width + SEARCH)?,
            width,
            scales: memory::with_capacity(repeats + 1)?,
        };
        // Each row of H is made in the place of the one below.
        let mut row = memory::filled(blocks + 1, [0; 4 * MAX_QUADS])?;
        row[..blocks].iter_mut().for_each(|entry| entry[0] = 1);
        let mut length = 1;
        for left in 0..=repeats {
            work.spend(rates::time(blocks * (length + 4), LIMB_PRODUCT))?;
            if left > 0 {
                let mut sum = [0; 4 * MAX_QUADS];
                for (index, entry) in row[..blocks].iter_mut().enumerate().rev() {
                    limbs::add_multiple(&mut sum[..=length], &entry[..length], index as u64 + 1, 0);
                    entry[..=length].copy_from_slice(&sum[..=length]);
                }
                length += usize::from(sum[length] != 0);
            }
            table.push_quads(left, &row, length.div_ceil(4))?;
            table.push_rounded(left, &row[..blocks], length);
        }
        table.rounded.extend([0.0; SEARCH]);
        table.reciprocals.extend([0.0; SEARCH]);
        Ok(table)
    }

    fn push_quads(
        &mut self,
        left: usize,
        row: &[[u64; 4 * MAX_QUADS]],
        quads: usize,
    ) -> Result<()> {
        if quads > self.planes.len() {
            let first_row = left.saturating_sub(1);
            let mut quads = memory::with_capacity((self.repeats + 1 - first_row) * row.len())?;
            quads.resize((left - first_row) * row.len(), Folded([0; 4]));
            self.planes.push(Plane { first_row, quads });
        }
        for (index, plane) in self.planes.iter_mut().enumerate() {
            plane.quads.extend(row.iter().map(|entry| Folded::new(&entry.as_chunks().0[index])));
        }
        Ok(())
    }

    fn push_rounded(&mut self, left: usize, row: &[[u64; 4 * MAX_QUADS]], length: usize) {
        let exponent = row.last().map_or(0, |least| limbs::bit_length(&least[..length])) as i32;
        let lower = self.scales.last().map_or(exponent, |lower| lower.exponent);
        let to_lower = power_of_two(exponent - lower);
        self.scales.push(RowScale {
            exponent,
            to_lower,
            half: power_of_two((-1 - exponent).max(-1000)),
        });
        self.rounded.extend(row.iter().map(|entry| {
            let dropped = limbs::bit_length(&entry[..length]).saturating_sub(63);
            limbs::window(entry, dropped) as i64 as f64 * power_of_two(dropped as i32 - exponent)
        }));
        self.rounded.push(0.0);
        let below = &self.rounded[left.saturating_sub(1) * self.width..][..self.width];
        self.reciprocals.extend(below.iter().map(|weight| to_lower / weight));
    }

    /// The quads of the longest entry.
    #[inline(always)]
    pub fn quads(&self) -> usize {
        self.planes.len()
    }

    /// One quad of H(`left`, `open`).
    #[inline(always)]
    pub fn quad(&self, index: usize, left: usize, open: usize) -> Quad {
        let Plane { first_row, quads } = &self.planes[index];
        let row = left.checked_sub(*first_row);
        row.map_or([0; 4], |row| quads[row * self.width + open - 1].quad())
    }

    /// Fills `limbs`, which are the longest entry's, with H(`left`, `open`).
    pub fn write_entry(&self, left: usize, open: usize, limbs: &mut [u64]) {
        for (index, quad) in limbs.as_chunks_mut().0.iter_mut().enumerate() {
            *quad = self.quad(index, left, open);
        }
    }

    /// Asks for this many `quads` of a repeat's terms to be brought into the cache, from the index of
    /// its `weight`. The next repeat's start is usually near that.
    #[inline(always)]
    pub fn prefetch(&self, quads: usize, weight: usize) {
        for plane in &self.planes[..quads] {
            let at = weight.wrapping_sub(plane.first_row * self.width);
            prefetch_at(&plane.quads, at);
            prefetch_at(&plane.quads, at.wrapping_add(2));
        }
    }

    /// Adds to `sums` one `quad` of what `repeats` add to a rank. So many `earlier` ones precede them.
    #[inline(always)]
    pub fn add(
        &self,
        simd: impl Simd,
        quad: usize,
        earlier: usize,
        repeats: &[u32],
        sums: &mut Halves,
    ) {
        let (Plane { first_row, quads }, width) = (&self.planes[quad], self.width);
        let rows = (self.repeats - earlier).saturating_sub(*first_row);
        if rows == 0 {
            return;
        }
        // With one index for both entries, one test shows that both are in range.
        let (mut row, mut total) = ((rows * width).wrapping_sub(1), *sums);
        let weights = &quads[..quads.len() - width - 1];
        let starts = &quads[width + 1..][..weights.len()];
        for &repeat in &repeats[..rows.min(repeats.len())] {
            let (open, above) = unpack(repeat);
            row = row.wrapping_sub(width);
            let at = row.wrapping_add(open);
            add_halves(simd, &mut total, &weights[at].0, above);
            add_halves(simd, &mut total, &starts[at].0, 1);
        }
        *sums = total;
    }
}

/// The negative of `halves`, with the `carry` from the quad below. Also returns the next carry.
#[inline(always)]
pub(super) fn negate_and_carry(halves: &Halves, mut carry: i64) -> (Quad, i64) {
    let mut quad = [0; 4];
    for (lane, limb) in quad.iter_mut().enumerate() {
        let low = carry - halves[2 * lane] as i64;
        let high = (low >> 32) - halves[2 * lane + 1] as i64;
        (*limb, carry) = (u64::from(low as u32) | (high as u64) << 32, high >> 32);
    }
    (quad, carry)
}

#[inline(always)]
fn halves_of(quad: &Quad) -> Halves {
    let mut halves = [0; 8];
    for (lane, limb) in quad.iter().enumerate() {
        (halves[2 * lane], halves[2 * lane + 1]) = (limb & 0xffff_ffff, limb >> 32);
    }
    halves
}

#[inline(always)]
pub(super) fn difference(a: &Quad, b: &Quad) -> Halves {
    let (mut halves, less) = (halves_of(a), halves_of(b));
    halves.iter_mut().zip(less).for_each(|(half, less)| *half = half.wrapping_sub(less));
    halves
}
