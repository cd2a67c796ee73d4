//! Words in which each letter occurs a given number of times, its *size*: arrangements.
//!
//! With only a multiset of sizes given, they are first *assigned* to the letters, which is an
//! arrangement too.

mod small;

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand::Rng;
use small::SmallRanker;

use super::masks::{MAX_STEPPED, Stepping};
use super::refill::LatePlaces;
use super::{Refusal, Script, Shortcut, Stop, Tally, WordRanker, Words, count_letters};
use crate::error::Result;
use crate::kinds::coded::product::Product;
use crate::kinds::coded::words::arrangements::{Arrangements, Estimates};
use crate::kinds::near;
use crate::number::Number;
use crate::order::shuffle::shuffle;
use crate::work::memory::carve;
use crate::work::{Cost, Once, Work, memory};

pub(crate) struct ByMultiplicities(Arc<Sizes>);

struct Sizes {
    /// Each size and how many letters in a row have it. With a multiset, this is the first assignment.
    runs: Vec<(u32, u32)>,
    /// The same for each letter. A call that is refused must not have filled it.
    expanded: Once<Vec<u32>>,
    letters: usize,
    /// The sum of the sizes.
    length: usize,
    multiset: Option<Multiset>,
}

struct Multiset {
    /// The distinct sizes, in increasing order: the letters of an assignment.
    sizes: Vec<u32>,
    /// How many letters have each.
    letters: Vec<u32>,
}

struct State<'a> {
    /// Each letter's size in this word.
    sizes: &'a mut [u32],
    picks: &'a mut [u32],
    assignment_picks: &'a mut [u32],
    /// An assignment, while it is read. While stepping, the late places.
    spare: &'a mut [u32],
    scratch: &'a mut [u32],
}

impl ByMultiplicities {
    /// The sizes come as runs. They sum to `length`, which is below their number.
    pub fn given(runs: Vec<(u32, u32)>, length: usize) -> Self {
        Self::new(runs, length, None)
    }

    /// The same, with the sizes assigned to the letters in any way.
    pub fn in_any_order(mut runs: Vec<(u32, u32)>, length: usize) -> Result<Self> {
        runs.sort_unstable();
        let equal = || runs.chunk_by(|a, b| a.0 == b.0);
        let distinct = equal().count();
        let mut multiset = Multiset {
            sizes: memory::with_capacity(distinct)?,
            letters: memory::with_capacity(distinct)?,
        };
        multiset.sizes.extend(equal().map(|runs| runs[0].0));
        multiset.letters.extend(equal().map(|runs| runs.iter().map(|run| run.1).sum::<u32>()));
        Ok(Self::new(runs, length, Some(multiset)))
    }

    fn new(runs: Vec<(u32, u32)>, length: usize, multiset: Option<Multiset>) -> Self {
        let letters = runs.iter().map(|&(_, letters)| letters as usize).sum();
        Self(Arc::new(Sizes { runs, expanded: Once::default(), letters, length, multiset }))
    }
}

impl Sizes {
    fn each(&self) -> impl Iterator<Item = u32> {
        self.runs.iter().flat_map(|&(size, letters)| std::iter::repeat_n(size, letters as usize))
    }

    #[inline(always)]
    fn expanded(&self, work: Work<'_>) -> Result<&[u32]> {
        let expand = || {
            let (mut sizes, mut each) = (memory::with_capacity(self.letters)?, self.each());
            work.in_pieces(self.letters, |piece| sizes.extend(each.by_ref().take(piece.len())))?;
            Ok(sizes)
        };
        Ok(self.expanded.get_or_build(work, expand)?)
    }

    fn word_estimates(&self) -> Estimates<impl Iterator<Item = (u32, u32)> + Clone> {
        Estimates { runs: self.runs.iter().copied(), length: self.length }
    }

    fn words<'a>(&self, sizes: &'a [u32]) -> Arrangements<'a> {
        Arrangements { sizes, length: self.length }
    }

    /// The ways to assign the sizes: where they are given, one empty word.
    fn assignments(&self) -> Arrangements<'_> {
        match &self.multiset {
            Some(multiset) => Arrangements { sizes: &multiset.letters, length: self.letters },
            None => Arrangements { sizes: &[], length: 0 },
        }
    }

    fn lengths(&self) -> [usize; 5] {
        let letters = self.letters;
        let spare = LatePlaces::state_len(letters);
        [letters, self.length, self.assignments().length, spare, Arrangements::scratch_len(letters)]
    }

    fn state<'a>(&self, state: &'a mut [u32]) -> State<'a> {
        let [sizes, picks, assignment_picks, spare, scratch] = carve(state, self.lengths());
        State { sizes, picks, assignment_picks, spare, scratch }
    }

    /// Sets the sizes from the assignment's picks.
    fn assign(&self, state: &mut State<'_>, work: Work<'_>) -> Result<()> {
        let Some(multiset) = &self.multiset else {
            state.sizes.copy_from_slice(self.expanded(work)?);
            return Ok(());
        };
        self.assignments().word_of(state.assignment_picks, state.sizes, state.scratch, work)?;
        state.sizes.iter_mut().for_each(|index| *index = multiset.sizes[*index as usize]);
        Ok(())
    }

    /// Checks the sizes, and sets the assignment's picks from them.
    fn read_assignment(&self, state: &mut State<'_>, work: Work<'_>) -> Result<(), Refusal> {
        let Some(multiset) = &self.multiset else {
            let mut pairs = (0..).zip(state.sizes.iter().zip(self.expanded(work)?));
            return match pairs.find(|(_, (found, wanted))| found != wanted) {
                Some((letter, (&found, &wanted))) => Err(Refusal::Times {
                    letter,
                    times: Tally { found: found as usize, wanted: wanted as usize },
                }),
                None => Ok(()),
            };
        };
        let (assignment, seen) =
            (&mut state.spare[..self.letters], &mut state.scratch[..multiset.sizes.len()]);
        seen.fill(0);
        for (place, &size) in assignment.iter_mut().zip(&*state.sizes) {
            let index = multiset
                .sizes
                .binary_search(&size)
                .map_err(|_| wrong_share(state.sizes, size, 0))?;
            seen[index] += 1;
            if seen[index] > multiset.letters[index] {
                return Err(wrong_share(state.sizes, size, multiset.letters[index]));
            }
            *place = index as u32;
        }
        Ok(self.assignments().picks_of(assignment, state.assignment_picks, state.scratch, work)?)
    }

    /// Moves on from the last word of an assignment.
    #[cold]
    fn next_assignment(
        &self,
        word: &mut [u32],
        state: &mut State<'_>,
        work: Work<'_>,
    ) -> Result<Stop> {
        if self.assignments().step(state.assignment_picks).is_none() {
            return Ok(Stop::Ended);
        }
        self.assign(state, work)?;
        self.words(state.sizes).sorted_word(word, work)?;
        self.words(state.sizes).first(state.picks);
        LatePlaces::new(self.length, state.spare).forget();
        Ok(Stop::Jumped)
    }
}

#[cold]
fn wrong_share(sizes: &[u32], size: u32, wanted: u32) -> Refusal {
    let found = sizes.iter().filter(|&&other| other == size).count();
    Refusal::Share { times: size as usize, letters: Tally { found, wanted: wanted as usize } }
}

impl Words for ByMultiplicities {
    fn state_len(&self) -> usize {
        self.0.lengths().iter().sum()
    }

    fn read(&self, word: &[u32], state: &mut [u32], work: Work<'_>) -> Result<(), Refusal> {
        let mut state = self.0.state(state);
        count_letters(word, state.sizes, work)?;
        self.0.read_assignment(&mut state, work)?;
        Ok(self.0.words(state.sizes).picks_of(word, state.picks, state.scratch, work)?)
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        near(self.0.assignments().estimates().log2_count() + self.0.word_estimates().log2_count())
    }

    fn count_cost(&self, _: f64) -> Cost {
        self.0.assignments().estimates().count_cost() + self.0.word_estimates().count_cost()
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        Product([
            self.0.assignments().count(work)?,
            self.0.words(self.0.expanded(work)?).count(work)?,
        ])
        .count(work)
    }

    fn cost(&self, _: f64) -> Cost {
        self.0.assignments().estimates().cost().after(self.0.assignments().estimates().count_cost())
            + self.0.word_estimates().cost()
    }

    fn ranker(&self, count: &Number, _: f64, work: Work<'_>) -> Result<Box<dyn WordRanker>> {
        let assignments = self.0.assignments().count(work)?;
        let each = count.divide(&assignments, work)?.0;
        let small = SmallRanker::new(&self.0, count)?;
        Ok(Box::new(SizesRanker {
            small,
            sizes: Arc::clone(&self.0),
            parts: Product([assignments, each]),
        }))
    }

    fn first(&self, word: &mut [u32], work: Work<'_>) -> Result<()> {
        self.0.words(self.0.expanded(work)?).sorted_word(word, work)
    }

    fn prepare_to_step(&self, state: &mut [u32], _: Work<'_>) -> Result<()> {
        LatePlaces::new(self.0.length, self.0.state(state).spare).forget();
        Ok(())
    }

    fn step(
        &self,
        word: &mut [u32],
        state: &mut [u32],
        script: &mut Script,
        work: Work<'_>,
    ) -> Result<Stop> {
        let mut state = self.0.state(state);
        if state.sizes.len() <= MAX_STEPPED {
            let sizes = state.sizes.iter().map(|&size| size as usize);
            return match Stepping::new(sizes, 0).step(word, script) {
                Stop::Ended => self.0.next_assignment(word, &mut state, work),
                stop => Ok(stop),
            };
        }
        let mut late = LatePlaces::new(self.0.length, state.spare);
        while script.room() > 0 {
            let Some((letter, start)) = self.0.words(state.sizes).step(state.picks) else {
                return self.0.next_assignment(word, &mut state, work);
            };
            if !late.refill(
                word,
                (letter, &state.picks[start..]),
                state.sizes,
                state.scratch,
                script,
            ) {
                return Ok(Stop::Jumped);
            }
        }
        Ok(Stop::Full)
    }

    fn draw_scratch_len(&self) -> usize {
        self.0.letters
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        sizes: &mut [u32],
        word: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        sizes.copy_from_slice(self.0.expanded(work)?);
        if self.0.multiset.is_some() {
            shuffle(sizes, rng, work)?;
        }
        self.0.words(sizes).sorted_word(word, work)?;
        shuffle(word, rng, work)
    }
}

struct SizesRanker {
    sizes: Arc<Sizes>,
    /// The number of assignments, and of words for each.
    parts: Product<Number, 2>,
    small: Option<SmallRanker>,
}

impl WordRanker for SizesRanker {
    fn shortcut(&self) -> Option<&dyn Shortcut> {
        self.small.as_ref().map(|small| small as _)
    }

    fn rank(&self, _: &[u32], state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let (state, Product([assignments, each])) = (self.sizes.state(state), &self.parts);
        let assignment = self.sizes.assignments().rank(
            state.assignment_picks,
            assignments,
            state.scratch,
            work,
        )?;
        let within = self.sizes.words(state.sizes).rank(state.picks, each, state.scratch, work)?;
        self.parts.join([assignment, within], work)
    }

    fn unrank(
        &self,
        rank: &Number,
        word: &mut [u32],
        state: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let (mut state, Product([assignments, each])) = (self.sizes.state(state), &self.parts);
        let [assignment, within] = self.parts.split(rank, work)?;
        self.sizes.assignments().unrank(
            assignment,
            assignments,
            state.assignment_picks,
            state.scratch,
            work,
        )?;
        self.sizes.assign(&mut state, work)?;
        let words = self.sizes.words(state.sizes);
        words.unrank(within, each, state.picks, state.scratch, work)?;
        words.word_of(state.picks, word, state.scratch, work)
    }
}
