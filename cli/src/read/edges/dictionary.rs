//! Numbers the names of an edge list in the order in which they first occur.
//!
//! This is a hash table with linear probing, as `Names` is. It adds [`Dictionary::warm`], since with
//! a million names nearly all the time goes on waiting for memory, once for the slot and once for
//! the text. Most files name their vertices by small numbers, and those index a far smaller array.
//! `benches/command.py` times both.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;

use crate::failure::Result;
use crate::labels::plain_number;
use crate::limits::{MAX_TEXT_BYTES, filled, push, too_long};

/// Numbers below this are *small*. Their array then takes at most a few milliseconds to clear.
const SMALL: usize = 1 << 22;

fn small_number(name: &str) -> Option<usize> {
    plain_number(name).filter(|&value| value < SMALL)
}

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    id: u32,
    /// The name's place in the text. No name is empty, so a slot whose end is 0 is free.
    start: u32,
    end: u32,
}

/// Names that are not empty, among which a space counts as `_`.
pub(super) struct Dictionary {
    text: String,
    ends: Vec<u32>,
    /// For each small number, one more than its id, or 0.
    by_value: Vec<u32>,
    /// For the other names. A power of two of them, of which at most three quarters are `taken`.
    slots: Vec<Slot>,
    taken: usize,
    hasher: RandomState,
}

impl Dictionary {
    pub(super) fn new() -> Dictionary {
        Dictionary {
            text: String::new(),
            ends: Vec::new(),
            by_value: Vec::new(),
            slots: vec![Slot::default(); 16],
            taken: 0,
            hasher: RandomState::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, id: usize) -> &str {
        let start = id.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[id] as usize]
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        (0..self.len()).map(|id| self.get(id))
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        if let Some(value) = small_number(name) {
            return (*self.by_value.get(value)? as usize).checked_sub(1);
        }
        let slot = self.slots[self.place(name, self.hash(name))];
        (slot.end != 0).then_some(slot.id as usize)
    }

    /// The number of `name`, which is the next one if it is new.
    pub(super) fn insert(&mut self, name: &str) -> Result<usize> {
        if let Some(value) = small_number(name) {
            return self.insert_small(name, value);
        }
        if 4 * self.taken >= 3 * self.slots.len() {
            self.grow()?;
        }
        let hash = self.hash(name);
        let place = self.place(name, hash);
        if self.slots[place].end == 0 {
            let (id, start) = (self.len() as u32, self.text.len() as u32);
            self.slots[place] = Slot { hash, id, start, end: self.append(name)? };
            self.taken += 1;
        }
        Ok(self.slots[place].id as usize)
    }

    fn insert_small(&mut self, name: &str, value: usize) -> Result<usize> {
        if value >= self.by_value.len() {
            let length = (value + 1).next_power_of_two();
            self.by_value.try_reserve_exact(length - self.by_value.len())?;
            self.by_value.resize(length, 0);
        }
        if self.by_value[value] == 0 {
            self.append(name)?;
            self.by_value[value] = self.len() as u32;
        }
        Ok(self.by_value[value] as usize - 1)
    }

    /// Keeps the text of a new name, and returns where it ends.
    fn append(&mut self, name: &str) -> Result<u32> {
        let end = self.text.len() + name.len();
        if end > MAX_TEXT_BYTES {
            return Err(too_long("the text of the names"));
        }
        self.text.try_reserve(name.len())?;
        push(&mut self.ends, end as u32)?;
        self.text.push_str(name);
        Ok(end as u32)
    }

    /// Brings into the cache what these names will need. No load here waits for another name's, so
    /// the processor has many under way at once.
    pub(super) fn warm<'a>(&self, names: impl Iterator<Item = &'a str>) {
        let (mut values, mut hashes) = (Vec::new(), Vec::new());
        names.for_each(|name| match small_number(name) {
            Some(value) => values.push(value),
            None => hashes.push(self.hash(name)),
        });
        black_box(
            values.iter().filter_map(|&value| self.by_value.get(value)).fold(0, |sum, id| sum ^ id),
        );
        let pair = |hash: u32| {
            [0, 3].map(|step| self.slots[(hash as usize + step) & (self.slots.len() - 1)])
        };
        black_box(hashes.iter().flat_map(|&hash| pair(hash)).fold(0, |sum, slot| sum ^ slot.end));
        let start = |&hash: &u32| {
            let near =
                (0..4).map(|step| self.slots[(hash as usize + step) & (self.slots.len() - 1)]);
            near.fold(0, |start, slot| start | (slot.start * u32::from(slot.hash == hash)))
        };
        let byte = |start: u32| self.text.as_bytes().get(start as usize).copied().unwrap_or(0);
        black_box(hashes.iter().map(start).fold(0, |sum, start| sum ^ byte(start)));
    }

    fn hash(&self, name: &str) -> u32 {
        let has_space = name.bytes().any(|byte| byte == b' ');
        let hash = if has_space {
            self.hasher.hash_one(&*name.replace(' ', "_"))
        } else {
            self.hasher.hash_one(name)
        };
        (hash ^ hash >> 32) as u32
    }

    /// The name's slot, or else the free one where it would go.
    fn place(&self, name: &str, hash: u32) -> usize {
        let folded = |byte: &u8| if *byte == b' ' { b'_' } else { *byte };
        let is_name = |slot: Slot| {
            let known = &self.text.as_bytes()[slot.start as usize..slot.end as usize];
            known == name.as_bytes()
                || known.iter().map(folded).eq(name.as_bytes().iter().map(folded))
        };
        let mut place = hash as usize;
        loop {
            place &= self.slots.len() - 1;
            let slot = self.slots[place];
            if slot.end == 0 || slot.hash == hash && is_name(slot) {
                return place;
            }
            place += 1;
        }
    }

    fn grow(&mut self) -> Result<()> {
        let mut slots = filled(2 * self.slots.len(), Slot::default())?;
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|slot| slot.end != 0) {
            let mut place = slot.hash as usize & mask;
            while slots[place].end != 0 {
                place = (place + 1) & mask;
            }
            slots[place] = slot;
        }
        self.slots = slots;
        Ok(())
    }
}
