//! Which entries a table holds, where they lie, and computing them.
//!
//! With no `margin` it holds all of H. With one it holds a *band*: in each tier, the entries
//! that lie within so many open blocks of the path of a typical partition.

use std::ops::Range;

use super::{ADDING_A_QUAD, AT_ONCE, READING_AN_ITEM, RowLayout, Table};
use crate::error::Result;
use crate::number::limbs::{self, Quad, Quads};
use crate::order::digit::TopBits;
use crate::order::partitions::position::Partitions;
use crate::order::triangle::MEAN_ENTRY;
use crate::work::rates::{self, FRESH_BYTE, LIMB_PRODUCT, LIMB_SUM};
use crate::work::{Cost, Work, memory};

const QUAD_BYTES: f64 = size_of::<Quad>() as f64;
const TOP_BITS_BYTES: f64 = size_of::<TopBits>() as f64;
/// The size of a `RowLayout` on a 64-bit machine, so that all machines decide alike.
const ROW_BYTES: f64 = 40.0;
/// Four limbs, each with a product and a share of one vector copy.
const COMPUTING_A_QUAD: f64 = 4.0 * (LIMB_PRODUCT + LIMB_SUM / 4.0);
const STORING_A_QUAD: f64 = QUAD_BYTES * FRESH_BYTE;

/// Neighbouring rows that hold the same `opens`, in entries of one `length` in quads.
struct Tier {
    rows: Range<usize>,
    opens: Range<usize>,
    length: usize,
}

fn tiers(partitions: Partitions, margin: Option<usize>) -> impl Iterator<Item = Tier> {
    let band = margin.map(|margin| (margin, partitions.typical_path()));
    let mut lengths =
        partitions.limbs_along(1).map(|limbs| limbs.div_ceil(4)).enumerate().peekable();
    std::iter::from_fn(move || {
        let (floor, length) = lengths.next()?;
        let mut rows = floor..floor + 1;
        while lengths.next_if(|&(_, next)| next == length).is_some() {
            rows.end += 1;
        }
        let (first, last) = band.as_ref().map_or((1, partitions.blocks), |(margin, open_at)| {
            (open_at(rows.end).saturating_sub(*margin), open_at(floor) + margin + AT_ONCE)
        });
        Some(Tier { rows, opens: first.max(1)..last.min(partitions.blocks) + 1, length })
    })
}

/// Rounding up to whole quads adds at most one to each entry.
fn mean_quads(partitions: Partitions) -> f64 {
    partitions.mean_log2_ways(1) / (QUAD_BYTES * f64::from(u8::BITS)) + 1.0
}

/// The bytes of the entries for one number of open blocks.
pub fn column_bytes(partitions: Partitions) -> f64 {
    (partitions.spare + 1) as f64 * (QUAD_BYTES * mean_quads(partitions) + TOP_BITS_BYTES)
}

/// With a `margin` this takes time in proportion to the spare items.
pub fn cost(partitions: Partitions, margin: Option<usize>) -> Cost {
    /// A call holds the rank, and the two halves and the total of a `LazySum`.
    const NUMBERS_IN_CALL: f64 = 4.0;
    let (quads, rows, blocks) =
        (mean_quads(partitions), (partitions.spare + 1) as f64, partitions.blocks as f64);
    let bytes_of = |tier: Tier| {
        let entries = tier.rows.len() as f64 * tier.opens.len() as f64;
        entries * (QUAD_BYTES * tier.length as f64 + TOP_BITS_BYTES)
    };
    let held = match margin {
        None => blocks * column_bytes(partitions),
        Some(_) => tiers(partitions, margin).map(bytes_of).sum(),
    };
    Cost {
        tables: held + rows * ROW_BYTES,
        // The fill takes a row of the longest entries, and one more for the running sum.
        scratch: QUAD_BYTES * quads / MEAN_ENTRY * (blocks + 1.0).max(NUMBERS_IN_CALL),
        setup: COMPUTING_A_QUAD * rows * blocks * quads + FRESH_BYTE * held,
        call: partitions.items() as f64 * (READING_AN_ITEM + ADDING_A_QUAD * quads),
    }
}

impl Table {
    pub fn new(partitions: Partitions, margin: Option<usize>, work: Work<'_>) -> Result<Self> {
        let (mut rows, mut quads, mut entries) =
            (memory::with_capacity(partitions.spare + 1)?, 0, 0);
        for Tier { rows: numbers, opens, length } in tiers(partitions, margin) {
            let end = if opens.end > partitions.blocks {
                partitions.blocks
            } else {
                opens.end + 1 - AT_ONCE
            };
            for _ in numbers.clone() {
                rows.push(RowLayout {
                    start: quads,
                    first_entry: entries,
                    length: length as u32,
                    floor: numbers.start as u32,
                    first: opens.start as u32,
                    width: opens.len() as u32,
                    end: end as u32,
                });
                (quads, entries) = (quads + length * opens.len(), entries + opens.len());
            }
        }
        let (quads, top_bits) = (Quads::with_capacity(quads)?, memory::with_capacity(entries)?);
        let mut table = Self { partitions, rows, quads, top_bits };
        table.fill(work)?;
        Ok(table)
    }

    /// Computes each whole row of H in the place of the one below, and keeps its part.
    fn fill(&mut self, work: Work<'_>) -> Result<()> {
        let longest = self.limbs();
        let mut ways = memory::filled(longest * self.partitions.blocks, 0)?;
        let mut running = memory::filled(longest, 0)?;
        ways.iter_mut().step_by(longest).for_each(|entry| *entry = 1);
        for (spare, row) in self.rows.iter().enumerate() {
            let running = &mut running[..4 * row.length()];
            if spare > 0 {
                running.fill(0);
                for (index, entry) in ways.chunks_mut(longest).enumerate().rev() {
                    work.spend(rates::time(row.length(), COMPUTING_A_QUAD))?;
                    let entry = &mut entry[..running.len()];
                    let carry = limbs::add_multiple(running, entry, index as u64 + 1, 0);
                    assert_eq!(carry, 0, "the entry fits its bound");
                    entry.copy_from_slice(running);
                }
            }
            // RowLayout by row, since touching fresh memory takes much of the time.
            let kept = &mut self.quads.grow_to(row.start + row.length() * row.width())[row.start..];
            let made = ways.chunks(longest).skip(row.first as usize - 1);
            for (kept, entry) in kept.chunks_mut(row.length()).zip(made) {
                work.spend(rates::time(row.length(), STORING_A_QUAD))?;
                kept.as_flattened_mut().copy_from_slice(&entry[..running.len()]);
                self.top_bits.push(TopBits::of(kept.as_flattened()));
            }
        }
        Ok(())
    }
}
