//! How names compare. In all of it a space counts as `_`.

use std::cmp::Ordering;
use std::hint::black_box;

use super::buffers::{self, BATCH};
use crate::error::Result;
use crate::work::memory;

fn matched(byte: u8) -> u8 {
    if byte == b' ' { b'_' } else { byte }
}

fn lowered(byte: u8) -> u8 {
    matched(byte).to_ascii_lowercase()
}

#[inline]
pub(super) fn are_same(first: &str, second: &str) -> bool {
    first == second || first.bytes().map(matched).eq(second.bytes().map(matched))
}

/// A hash that is equal for matching names. Without `keys`, nobody can choose names that
/// collide. It is the usual folded multiplication, a word at a time.
#[inline]
pub(super) fn hash(name: &str, keys: [u64; 2]) -> u32 {
    const ONES: u64 = u64::MAX / 0xff;
    let fold = |state: u64, word: u64| {
        // The top bit of each byte that is a space.
        let other = word ^ (ONES * u64::from(b' '));
        let spaces = !(((other & (ONES * 0x7f)) + ONES * 0x7f) | other) & (ONES * 0x80);
        let word = word ^ ((spaces >> 7) * u64::from(b' ' ^ b'_'));
        folded_product(state ^ word, keys[1])
    };
    let (words, rest) = name.as_bytes().as_chunks();
    let state = words.iter().fold(keys[0], |state, &word| fold(state, u64::from_le_bytes(word)));
    let last = match name.as_bytes().last_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    fold(fold(state, last), (name.len() as u64) << 1 | 1) as u32
}

/// Keys from where the system put the stack and the code. The standard library's random keys are
/// local to a thread, and their first use aborts if memory is short.
pub(super) fn secret_keys() -> [u64; 2] {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let on_stack = 0u8;
    let addresses = [(&raw const on_stack).addr(), (secret_keys as *const ()).addr()];
    let mix = |word: u64| folded_product(word ^ GOLDEN_RATIO, GOLDEN_RATIO);
    addresses.map(|address| mix(mix(address as u64)) | 1)
}

#[inline(always)]
fn folded_product(first: u64, second: u64) -> u64 {
    let product = u128::from(first) * u128::from(second);
    (product >> 64) as u64 ^ product as u64
}

/// Some names in sorted order. Integer keys decide most comparisons without reading the names.
pub(super) struct Sorted {
    keyed: Vec<Keyed>,
    /// The first position whose name came before, and where it did.
    pub repeat: Option<(usize, usize)>,
}

/// A name's position, after a key that is never lower for a later name.
type Keyed = (u64, u32);

impl Sorted {
    pub fn new(names: &[&str]) -> Result<Self> {
        let (mut keyed, mut ties) =
            (memory::with_capacity(names.len())?, Ties { names, repeat: None });
        keyed.extend(names.iter().zip(0..).map_while(|(name, position)| {
            Integer::parse(name).map(|integer| (integer.key(), position))
        }));
        if keyed.len() == names.len() {
            for tied in sort_by_keys(&mut keyed) {
                ties.sort(tied, |a, b| Integer::parse(a).cmp(&Integer::parse(b)));
            }
        } else {
            keyed.clear();
            keyed.extend((0..names.len() as u32).map(|position| (0, position)));
            sort_texts(&mut keyed, &mut ties)?;
        }
        Ok(Self { keyed, repeat: ties.repeat })
    }

    /// Where each name was.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.keyed.iter().map(|entry| entry.1 as usize)
    }

    /// Where each name goes.
    pub fn labels(&self) -> Result<Vec<i32>> {
        let mut labels = memory::filled(self.keyed.len(), 0)?;
        self.positions().zip(0..).for_each(|(position, label)| labels[position] = label);
        Ok(labels)
    }
}

/// Returns the runs of equal keys.
fn sort_by_keys(keyed: &mut [Keyed]) -> impl Iterator<Item = &mut [Keyed]> {
    keyed.sort_unstable_by_key(|entry| entry.0);
    keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1)
}

/// Sorts by the first eight bytes, then each run of ties by the next eight, and so on.
fn sort_texts(keyed: &mut [Keyed], ties: &mut Ties<'_>) -> Result<()> {
    let mut runs = Vec::new();
    buffers::push(&mut runs, (keyed, 0))?;
    while let Some((run, compared)) = runs.pop() {
        let mut longest = 0;
        for batch in run.chunks_mut(BATCH) {
            prefetch(batch.iter().map(|entry| ties.names[entry.1 as usize]));
            for (key, position) in batch {
                let name = ties.names[*position as usize].as_bytes();
                (*key, longest) = (text_key(name, compared), longest.max(name.len()));
            }
        }
        if longest > compared {
            sort_by_keys(run)
                .try_for_each(|tied| buffers::push(&mut runs, (tied, compared + 8)))?;
        } else {
            // They differ only in letter case, or in how many zero bytes end them.
            ties.sort(run, |a, b| a.len().cmp(&b.len()));
        }
    }
    Ok(())
}

/// Brings a batch of names into the cache.
#[inline]
pub(super) fn prefetch<'a>(names: impl Iterator<Item = &'a str>) {
    names.for_each(|name| _ = black_box(name.as_bytes().first().copied()));
}

struct Ties<'a> {
    names: &'a [&'a str],
    repeat: Option<(usize, usize)>,
}

impl Ties<'_> {
    /// Sorts by `compare` and then by code point, which in UTF-8 is the order of the bytes.
    fn sort(&mut self, tied: &mut [Keyed], compare: fn(&str, &str) -> Ordering) {
        let name = |entry: &Keyed| self.names[entry.1 as usize];
        let bytes = |entry: &Keyed| name(entry).bytes().map(matched);
        tied.sort_unstable_by(|a, b| {
            compare(name(a), name(b)).then_with(|| bytes(a).cmp(bytes(b))).then(a.1.cmp(&b.1))
        });
        let repeats = tied.windows(2).filter(|pair| are_same(name(&pair[0]), name(&pair[1])));
        let repeats = repeats.map(|pair| (pair[1].1 as usize, pair[0].1 as usize));
        self.repeat = repeats.chain(self.repeat).min();
    }
}

fn text_key(name: &[u8], start: usize) -> u64 {
    let (rest, mut key) = (name.get(start..).unwrap_or_default(), [0; 8]);
    let length = rest.len().min(key.len());
    key[..length].copy_from_slice(&rest[..length]);
    u64::from_be_bytes(key.map(lowered))
}

/// The value of a name such as `-12` or `7.0`, which may have any number of digits.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Integer<'a> {
    Negative(std::cmp::Reverse<Digits<'a>>),
    Other(Digits<'a>),
}

/// How many digits follow the leading zeros, and those digits.
type Digits<'a> = (usize, &'a str);

impl<'a> Integer<'a> {
    fn parse(name: &'a str) -> Option<Self> {
        let unsigned = name.strip_prefix('-').unwrap_or(name);
        let (digits, rest) =
            unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
        if digits.is_empty() || !(rest.is_empty() || rest.trim_end_matches('0') == ".") {
            return None;
        }
        let digits = digits.trim_start_matches('0');
        Some(if unsigned.len() < name.len() && !digits.is_empty() {
            Self::Negative(std::cmp::Reverse((digits.len(), digits)))
        } else {
            Self::Other((digits.len(), digits))
        })
    }

    /// Never lower for a higher value.
    fn key(&self) -> u64 {
        const ZERO: u64 = 1 << 63;
        let size = |(length, digits): Digits<'_>| match length {
            0 => 0,
            _ => digits.parse().map_or(ZERO - 1, |size: u64| size.min(ZERO - 1)),
        };
        match *self {
            Self::Negative(digits) => ZERO - size(digits.0),
            Self::Other(digits) => ZERO + size(digits),
        }
    }
}
