//! The names of vertices, with an index from name to label.

use std::fmt::{self, Write};
use std::hint::select_unpredictable;

use super::buffers::{self, BATCH, in_batches};
use super::collation::{self, Sorted};
use crate::error::{MAX_SIZE, Result, require, require_size};
use crate::work::memory;

/// Distinct names for the labels 0, 1, 2, and so on.
///
/// A name may be any text, and keeps it. In matching and sorting a space counts as `_`, since Newick
/// writes one for the other.
///
/// ```
/// use treerank::newick::Names;
///
/// let names = Names::sorted(["pan", "Pongo", "Homo sapiens"])?;
/// assert_eq!(names.get(1), Some("pan"));
/// assert_eq!(names.find("Homo_sapiens"), Some(0));
/// assert_eq!(Names::sorted(["10", "9", "-1"])?, Names::new(["-1", "9", "10"])?);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone)]
pub struct Names {
    /// All the names, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
    /// A hash table with linear probing, at most half full. A standard map would need an
    /// allocation for each name.
    slots: Vec<Slot>,
    keys: [u64; 2],
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    label: u32,
}

impl Slot {
    const FREE: Self = Self { hash: 0, label: u32::MAX };

    fn is_free(self) -> bool {
        self.label == Self::FREE.label
    }
}

impl Names {
    /// A table with fewer slots takes under 128 KiB, so it is likely to be in the second-level cache.
    const IN_CACHE: usize = 1 << 14;

    /// These names, in this order. A repeat is `InvalidArgument`.
    pub fn new(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let (mut all, mut names) = (Self::default(), names.into_iter().fuse());
        all.reserve_slots(names.size_hint().0.min(MAX_SIZE))?;
        let mut batch = memory::with_capacity(BATCH)?;
        loop {
            batch.extend(names.by_ref().take(BATCH));
            if batch.is_empty() {
                return Ok(all);
            }
            all.prefetch_searches(batch.iter().map(AsRef::as_ref));
            for name in batch.drain(..) {
                let (label, first) = (all.len(), all.insert(name.as_ref())?);
                require!(
                    first == label,
                    InvalidArgument,
                    "the name {} is repeated, at entries {first} and {label}",
                    Shown(name.as_ref())
                );
            }
        }
    }

    /// These names, sorted: by value if all match `-?[0-9]+(\.0*)?`, and otherwise by code point
    /// after lowering ASCII letters. Ties go by the unlowered code points.
    pub fn sorted(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut all = Self::new(names)?;
        all.sort()?;
        Ok(all)
    }

    /// The `n` numbers from `first` on.
    pub fn numbers(n: usize, first: usize) -> Result<Self> {
        require_size(n)?;
        Self::new((0..n).map(|label| (first as u128 + label as u128).to_string()))
    }

    /// How many names there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name of `label`.
    pub fn get(&self, label: usize) -> Option<&str> {
        (label < self.len()).then(|| self.name(label))
    }

    /// The names, in the order of their labels.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|label| self.name(label))
    }

    /// The label of `name`.
    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        if self.is_empty() {
            return None;
        }
        self.search(name, collation::hash(name, self.keys)).ok()
    }

    /// The label of `name`, which becomes the last if it is new.
    pub fn insert(&mut self, name: &str) -> Result<usize> {
        let label = self.len();
        self.reserve_slots(label + 1)?;
        let hash = collation::hash(name, self.keys);
        let free = match self.search(name, hash) {
            Ok(known) => return Ok(known),
            Err(free) => free,
        };
        require!(label < MAX_SIZE, TooLarge, "there are more than {MAX_SIZE} names, the limit");
        buffers::reserve(&mut self.text, name.len())?;
        buffers::push(&mut self.ends, self.text.len() + name.len())?;
        self.text.push_str(name);
        self.slots[free] = Slot { hash, label: label as u32 };
        Ok(label)
    }

    /// Puts the names in the order of [`sorted`](Self::sorted). Returns each old label's new one.
    pub fn sort(&mut self) -> Result<Vec<i32>> {
        let names = memory::collected(self.iter())?;
        let sorted = Sorted::new(&names)?;
        let labels = sorted.labels()?;
        *self = Self::in_order(&names, &sorted)?;
        Ok(labels)
    }

    /// These names, which are distinct.
    pub(super) fn in_order(names: &[&str], sorted: &Sorted) -> Result<Self> {
        let mut all = Self { ends: memory::with_capacity(names.len())?, ..Self::default() };
        buffers::reserve(&mut all.text, names.iter().map(|name| name.len()).sum())?;
        all.reserve_slots(names.len())?;
        in_batches(sorted.positions().map(|position| names[position]), |batch| {
            collation::prefetch(batch.iter().copied());
            all.prefetch_searches(batch.iter().copied());
            batch.iter().try_for_each(|name| all.insert(name).map(drop))
        })?;
        Ok(all)
    }

    #[inline]
    pub(super) fn name(&self, label: usize) -> &str {
        let start = label.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[label]]
    }

    /// Brings into the cache what finding or inserting a batch of `names` will read.
    pub(super) fn prefetch_searches<'a>(&self, names: impl Iterator<Item = &'a str>) {
        if self.slots.len() < Self::IN_CACHE {
            return;
        }
        let (mut wanted, mask) = ([Slot::FREE; BATCH], self.slots.len() - 1);
        wanted
            .iter_mut()
            .zip(names)
            .for_each(|(slot, name)| slot.hash = collation::hash(name, self.keys));
        for slot in &mut wanted {
            // Nine names in ten are in their first slot or the next.
            let [first, second] =
                [0, 1].map(|step| self.slots[(slot.hash as usize).wrapping_add(step) & mask]);
            let found = select_unpredictable(first.hash == slot.hash, first, second);
            slot.label = select_unpredictable(found.hash == slot.hash, found.label, 0);
        }
        collation::prefetch(wanted.iter().filter_map(|slot| self.get(slot.label as usize)));
    }

    /// The name's label, or else the free slot where it would go.
    #[inline]
    fn search(&self, name: &str, hash: u32) -> Result<usize, usize> {
        let mut index = hash as usize;
        loop {
            index &= self.slots.len() - 1;
            let slot = self.slots[index];
            if slot.is_free() {
                return Err(index);
            }
            if slot.hash == hash && collation::are_same(self.name(slot.label as usize), name) {
                return Ok(slot.label as usize);
            }
            index += 1;
        }
    }

    /// Makes the table large enough for this number of `names`.
    #[inline]
    fn reserve_slots(&mut self, names: usize) -> Result<()> {
        if 2 * names <= self.slots.len() {
            return Ok(());
        }
        let mut slots = memory::filled((2 * names).next_power_of_two(), Slot::FREE)?;
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|slot| !slot.is_free()) {
            let mut index = slot.hash as usize & mask;
            while !slots[index].is_free() {
                index = (index + 1) & mask;
            }
            slots[index] = slot;
        }
        self.slots = slots;
        Ok(())
    }
}

impl Default for Names {
    fn default() -> Self {
        let keys = collation::secret_keys();
        Self { text: String::new(), ends: Vec::new(), slots: Vec::new(), keys }
    }
}

/// Equal names have the same text, in the same order.
impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends && self.text == other.text
    }
}

impl Eq for Names {}

impl fmt::Debug for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

/// A name in a message: quoted, of bounded length, and with nothing that a terminal would act on.
pub(super) struct Shown<'a>(pub &'a str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_SHOWN: usize = 100;
        let end = self.0.char_indices().nth(MAX_SHOWN).map_or(self.0.len(), |(end, _)| end);
        formatter.write_char('"')?;
        let mut escaped = self.0[..end].escape_debug().peekable();
        while let Some(character) = escaped.next() {
            // Within double quotes an apostrophe needs no backslash.
            if character != '\\' || escaped.peek() != Some(&'\'') {
                formatter.write_char(character)?;
            }
        }
        formatter.write_str(if end < self.0.len() { "\"..." } else { "\"" })
    }
}
