//! Keeps a tree equal to Θ of a code whose entries change one at a time.
//!
//! The tree equals the code but at the maxima of the cycles, each of which points where the next
//! lower maximum did. So a cycle enters or leaves the tree by one swap: of its maximum's parent with
//! that of the next higher maximum. What remains is to see whether a changed entry lies on a cycle.
//! Following the images tells, and three things make that short:
//!
//! 1. The vertices that changed recently are *stations*. No other image changes, so each vertex
//!    remembers the first station that it leads to, and a walk goes from station to station.
//! 2. Vertices learn their station only when a walk passes them, so new stations cost nothing at once.
//! 3. While one vertex takes value after value, the kept tree has that entry cut out. Each row is a
//!    copy of it, with at most three entries written over.

use super::Edit;
use crate::error::Result;
use crate::shape::tree::coding::NOWHERE;
use crate::shape::tree::{Coding, Map};
use crate::vector::vectorized;
use crate::work::Work;
use crate::work::memory::carve;

/// A mark is an era, above the number of a station or this.
const NO_STATION: u32 = 15;
const ERA: u32 = NO_STATION + 1;
/// From this many steps at one vertex, it pays to forget the other stations and keep walks short.
const LONG_RUN: usize = 8;
/// The stations that a long run tolerates: its own, and those that carries reach next.
const FEW_STATIONS: usize = 3;

#[inline(always)]
fn convert<const LANES: usize>(row: &mut [i32; LANES], tree: &[u32; LANES]) {
    let parents = *tree;
    for lane in 0..LANES {
        row[lane] = parents[lane] as i32;
    }
}

pub(super) struct Relinker<'a> {
    images: &'a mut [u32],
    /// With `NOWHERE` at a root.
    tree: &'a mut [u32],
    /// A bit for each cycle's maximum, and for the last vertex.
    maxima: &'a mut [u32],
    /// For each vertex, its mark and the largest vertex on the way to its station. Only marks of this
    /// era count.
    leads: &'a mut [[u32; 2]],
    path: &'a mut [u32],
    stations: &'a mut [u32],
    /// The era, and the number of stations.
    counters: &'a mut [u32],
}

impl<'a> Relinker<'a> {
    #[inline(always)]
    fn lengths(n: usize) -> [usize; 6] {
        [n, n.div_ceil(32), 2 * n, n, NO_STATION as usize, 2]
    }

    pub fn state_len(n: usize) -> usize {
        Self::lengths(n).iter().sum()
    }

    #[inline(always)]
    pub fn new(images: &'a mut [u32], state: &'a mut [u32]) -> Self {
        let [tree, maxima, leads, path, stations, counters] =
            carve(state, Self::lengths(images.len()));
        Self { images, tree, maxima, leads: leads.as_chunks_mut().0, path, stations, counters }
    }

    /// Runs all of Θ on the images. The state must have begun as zeros.
    pub fn load(&mut self, coding: Coding, map: &mut Map<'_>, work: Work<'_>) -> Result<()> {
        let lift = coding.lift() as u32;
        let pairs = map.code().iter_mut().zip(&self.images[1 - lift as usize..]);
        pairs.for_each(|(entry, image)| *entry = image.wrapping_add(lift));
        work.in_pieces(self.tree.len(), |piece| {
            self.tree[piece.clone()].copy_from_slice(&self.images[piece])
        })?;
        self.maxima.fill(0);
        let mut tail = self.tree.len() - 1;
        let maxima = vectorized!(simd => map.cycle_maxima(simd, work))?;
        for &maximum in &map.entries[maxima] {
            self.maxima[tail / 32] |= 1 << (tail % 32);
            self.tree[tail] = map.entries[maximum as usize].wrapping_sub(lift);
            tail = maximum.wrapping_sub(lift) as usize;
        }
        if lift == 0 {
            // If it is also the last vertex, the loop has pointed it at itself.
            self.tree[0] = NOWHERE;
        }
        self.counters[1] = 0;
        Ok(())
    }

    /// See `Lister::write`. A tree is copied `LANES` entries at once, and must have that many.
    #[inline(always)]
    pub fn write<const LANES: usize>(&mut self, mut edits: &[Edit], rows: &mut [i32]) {
        debug_assert!(self.tree.len() >= LANES);
        let mut rows = rows.chunks_exact_mut(self.tree.len());
        while let Some(&first) = edits.first() {
            let vertex = first.place();
            if first.is_first() {
                self.copy::<LANES>(rows.next().expect("a row for each step"));
            }
            let is_long = edits
                .get(LONG_RUN - 2..=LONG_RUN)
                .is_some_and(|later| later.iter().all(|edit| edit.place() == vertex));
            let station = self.station_at(vertex, is_long);
            self.relink(station, self.images[vertex]);
            let mut image = first.value;
            edits = &edits[1..];
            // A further edit at the same vertex starts a step.
            while let [edit, later @ ..] = edits
                && edit.place() == vertex
            {
                let row = rows.next().expect("a row for each step");
                self.copy::<LANES>(row);
                row[vertex] = image as i32;
                if let Some(maximum) = self.cycle_maximum(station, image) {
                    row.swap(maximum, self.next_higher(maximum));
                }
                (image, edits) = (edit.value, later);
            }
            (self.images[vertex], self.tree[vertex]) = (image, image);
            self.relink(station, image);
        }
        rows.for_each(
            #[inline(always)]
            |row| self.copy::<LANES>(row),
        );
    }

    #[inline(always)]
    fn copy<const LANES: usize>(&self, row: &mut [i32]) {
        // Whole vectors, the last of which overlaps, beat both a call and a loop with a remainder.
        for (to, from) in row.as_chunks_mut().0.iter_mut().zip(self.tree.as_chunks().0) {
            convert::<LANES>(to, from);
        }
        if let Some((to, from)) = row.last_chunk_mut().zip(self.tree.last_chunk()) {
            convert::<LANES>(to, from);
        }
    }

    /// If `image` leads to `station`, puts that cycle into the tree, or takes it out again.
    #[inline(always)]
    fn relink(&mut self, station: u32, image: u32) {
        if let Some(maximum) = self.cycle_maximum(station, image) {
            self.tree.swap(maximum, self.next_higher(maximum));
            self.maxima[maximum / 32] ^= 1 << (maximum % 32);
        }
    }

    #[inline(always)]
    fn next_higher(&self, maximum: usize) -> usize {
        let mut index = maximum / 32;
        let mut bits = self.maxima[index] & (!1 << (maximum % 32));
        while bits == 0 {
            index += 1;
            bits = self.maxima[index];
        }
        32 * index + bits.trailing_zeros() as usize
    }

    /// The largest vertex on the way from `vertex` to `station`, if it leads there.
    #[inline(always)]
    fn cycle_maximum(&mut self, station: u32, mut vertex: u32) -> Option<usize> {
        let (mut largest, mut passed) = (0, 1 << NO_STATION);
        loop {
            let [mut mark, mut on_the_way] = *self.leads.get(vertex as usize)?;
            if mark < self.counters[0] {
                [mark, on_the_way] = self.find_lead(vertex);
            }
            let reached = mark % ERA;
            largest = on_the_way.max(largest);
            if reached == station {
                return Some(largest as usize);
            }
            if passed >> reached & 1 == 1 {
                return None;
            }
            passed |= 1 << reached;
            vertex = self.images[self.stations[reached as usize] as usize];
        }
    }

    /// Walks until a vertex knows its station, and tells all that were passed.
    fn find_lead(&mut self, mut vertex: u32) -> [u32; 2] {
        // A walk that meets itself is on a cycle with no station, so this is the right mark there.
        let mut lead = [self.counters[0] | NO_STATION, 0];
        let mut length = 0;
        while vertex != NOWHERE {
            let known = &mut self.leads[vertex as usize];
            if known[0] >= self.counters[0] {
                lead = *known;
                break;
            }
            (*known, self.path[length]) = (lead, vertex);
            (vertex, length) = (self.images[vertex as usize], length + 1);
        }
        if lead[0] % ERA != NO_STATION {
            for &vertex in self.path[..length].iter().rev() {
                lead[1] = lead[1].max(vertex);
                self.leads[vertex as usize] = lead;
            }
        }
        lead
    }

    /// Makes `vertex` a station, if it is none, and returns its number.
    #[inline(always)]
    fn station_at(&mut self, vertex: usize, is_long_run: bool) -> u32 {
        let (count, number) = (self.counters[1], self.leads[vertex][0] % ERA);
        let is_known = number < count && self.stations[number as usize] as usize == vertex;
        let most = if is_long_run { FEW_STATIONS as u32 } else { NO_STATION };
        match is_known {
            true if count <= most => number,
            false if count < most => self.add_station(vertex, count),
            _ => self.add_station(vertex, 0),
        }
    }

    /// Keeps this many stations, adds `vertex`, and starts a new era.
    fn add_station(&mut self, vertex: usize, kept: u32) -> u32 {
        let era = self.counters[0].checked_add(ERA).unwrap_or_else(|| {
            self.leads.fill([0; 2]);
            ERA
        });
        (self.counters[0], self.counters[1], self.stations[kept as usize]) =
            (era, kept + 1, vertex as u32);
        for (number, &station) in (0..=kept).zip(&*self.stations) {
            self.leads[station as usize] = [era | number, station];
        }
        kept
    }
}
