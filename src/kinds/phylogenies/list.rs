//! Listing phylogenies.
//!
//! The plain method counts through the choices and grows each tree from nothing. Here the cursor
//! keeps the tree of all leaves but the last, so a member is a copy of it with one insertion. When
//! the last leaf runs out of choices, only the insertions that change are taken back and made again.

use super::{Phylogenies, Stepper, write_labels};
use crate::error::Result;
use crate::work::Work;
use crate::work::memory::carve;
use crate::work::memory::zeros;

/// The next member.
struct Position<'a> {
    /// How many forks `stem` has.
    forks: &'a mut u32,
    choices: &'a mut [u32],
    /// The tree that all choices but the last make.
    stem: &'a mut [u32],
}

impl Phylogenies {
    fn cursor_layout(&self) -> [usize; 3] {
        [1, self.size.choice_count(), self.size.length()]
    }

    fn position<'a>(&self, cursor: &'a mut [u32]) -> Position<'a> {
        let [forks, choices, stem] = carve(cursor, self.cursor_layout());
        Position { forks: &mut forks[0], choices, stem }
    }

    /// Moves to the next stem, whose `choices` lack the last. Returns its forks, if there is one.
    fn next_stem(&self, choices: &mut [u32], stem: &mut [u32], mut forks: usize) -> Option<usize> {
        let mut changed = choices.len();
        loop {
            changed = changed.checked_sub(1)?;
            let choice = std::mem::take(&mut choices[changed]);
            // A choice that made a fork is below this bound, and one that joined a fork is not.
            forks -= usize::from((choice as usize) < changed + 1 + forks);
            self.size.insertion(changed, forks, choice as usize).undo(stem);
            if choice + 1 < self.options(changed, forks) {
                choices[changed] = choice + 1;
                break;
            }
        }
        for (earlier, &choice) in choices.iter().enumerate().skip(changed) {
            forks = self.size.insert(earlier, forks, choice, stem);
        }
        Some(forks)
    }
}

impl Stepper for Phylogenies {
    fn cursor_len(&self) -> usize {
        self.cursor_layout().iter().sum()
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()> {
        let Position { forks, choices, stem } = self.position(cursor);
        if let Some(member) = member {
            self.size.read(member, choices, &mut zeros(self.size.scratch_len(), work)?, work)?;
        }
        *forks = self.size.grow(&choices[..choices.len().saturating_sub(1)], stem, work)? as u32;
        Ok(())
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        _: Work<'_>,
    ) -> Result<Option<usize>> {
        let Position { forks, choices, stem } = self.position(cursor);
        let objects = objects.chunks_exact_mut(stem.len()).take(rows);
        let Some((last, earlier)) = choices.split_last_mut() else {
            return Ok(objects.map(|object| write_labels(stem, object)).next().map(|()| 1));
        };
        for (row, object) in objects.enumerate() {
            write_labels(stem, object);
            let insertion = self.size.insertion(earlier.len(), *forks as usize, *last as usize);
            insertion.apply(object, insertion.parent as i32);
            *last += 1;
            if *last == self.options(earlier.len(), *forks as usize) {
                match self.next_stem(earlier, stem, *forks as usize) {
                    Some(next_forks) => (*forks, *last) = (next_forks as u32, 0),
                    None => return Ok(Some(row + 1)),
                }
            }
        }
        Ok(None)
    }
}
