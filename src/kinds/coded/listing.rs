//! Listing: the set of words says what each step changes, and the shape writes the objects.

use super::Coded;
use super::layout::State;
use crate::error::Result;
use crate::kinds::coded::words::{Script, Stop};
use crate::kinds::{Kind, Stepper};
use crate::order::{fill_increasing, subsets};
use crate::shape::tree::Lister;
use crate::work::Work;
use crate::work::memory::carve;

struct Place<'a> {
    state: State<'a>,
    word: &'a mut [u32],
    lister: Lister<'a>,
}

impl Coded {
    fn cursor_lengths(&self) -> [usize; 3] {
        [self.state_len(), self.layout.coding.length(), self.listing.state_len()]
    }

    fn place<'a>(&'a self, cursor: &'a mut [u32]) -> Place<'a> {
        let [state, word, lister] = carve(cursor, self.cursor_lengths());
        Place { state: self.layout.state(state), word, lister: self.listing.lister(lister) }
    }

    fn go_to_first_word(&self, place: &mut Place<'_>, work: Work<'_>) -> Result<()> {
        self.words.first(place.word, work)?;
        let read = self.words.read(place.word, place.state.of_word, work);
        read.map_err(|refusal| super::wording::explain(self.layout.coding, refusal))?;
        self.words.prepare_to_step(place.state.of_word, work)
    }
}

impl Place<'_> {
    fn load(&mut self, work: Work<'_>) -> Result<()> {
        self.lister.load(self.word, self.state.zeros, &mut self.state.map, work)
    }
}

impl Stepper for Coded {
    fn cursor_len(&self) -> usize {
        self.cursor_lengths().iter().sum()
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()> {
        if let Some(member) = member {
            self.read(member, cursor, work)?;
        }
        let mut place = self.place(cursor);
        if member.is_some() {
            place.word.copy_from_slice(self.layout.coding.word(&mut place.state.map));
            self.words.prepare_to_step(place.state.of_word, work)?;
        } else {
            fill_increasing(place.state.zeros);
            self.go_to_first_word(&mut place, work)?;
        }
        place.load(work)
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        work: Work<'_>,
    ) -> Result<Option<usize>> {
        let (mut place, mut script) = (self.place(cursor), Script::new());
        let (n, mut written) = (self.layout.coding.n(), 0);
        while written < rows {
            script.restart(rows - written);
            let stop = self.words.step(place.word, place.state.of_word, &mut script, work)?;
            // The object before a jump or the end is written too.
            let end = rows - script.steps_left() + usize::from(stop != Stop::Full);
            place.lister.write(script.edits(), &mut objects[written * n..end * n]);
            written = end;
            if stop == Stop::Ended {
                if !subsets::step(place.state.zeros, self.layout.coding.places()) {
                    return Ok(Some(written));
                }
                self.go_to_first_word(&mut place, work)?;
            }
            if stop != Stop::Full {
                place.load(work)?;
            }
        }
        Ok(None)
    }
}
