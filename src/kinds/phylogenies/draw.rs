//! Uniform phylogenies, in linear time and with no table.
//!
//! The choices of a binary phylogeny are independent, so each is drawn alone.
//!
//! Any other is drawn as a word in postfix notation, with a letter for each leaf and one for each
//! fork, which gives its number of children. Of the rotations of any arrangement of those letters,
//! exactly one spells a tree with ordered children: this is the cycle lemma. A phylogeny has Π k!
//! such orderings, over its forks of k children, and `offspring` draws the forks with the weight
//! that cancels them.

use rand::{Rng, RngExt};

use super::offspring::draw_forks;
use super::{Drawer, Kind, Phylogenies};
use crate::error::Result;
use crate::order::shuffle::shuffle;
use crate::shape::phylogeny::pace;
use crate::work::Work;

impl Drawer for Phylogenies {
    fn scratch_len(&self) -> usize {
        self.state_len()
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        self.draw_choices(rng, scratch, object, work)?;
        self.write(scratch, object, work)
    }

    fn extra_time(&self) -> f64 {
        if self.is_binary() { 0.0 } else { 2.0 * self.size.read_time() }
    }
}

impl Phylogenies {
    /// Puts a uniform member in `scratch`, which is a state, and may overwrite `object`.
    #[inline(always)]
    pub(super) fn draw_choices(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        if self.is_binary() {
            for (earlier, choice) in scratch[..self.size.choice_count()].iter_mut().enumerate() {
                *choice = rng.random_range(0..=2 * earlier as u32);
                pace(earlier, work)?;
            }
        } else {
            let (word, stack) = scratch.split_at_mut(self.size.length());
            let word = self.draw_word(rng, word, work)?;
            self.spell(word, stack, object, work)?;
            self.read(object, scratch, work)?;
        }
        Ok(())
    }

    /// A leaf's letter is its label, and that of a fork of k children is n + k.
    fn draw_word<'a>(
        &self,
        rng: &mut dyn Rng,
        room: &'a mut [u32],
        work: Work<'_>,
    ) -> Result<&'a [u32]> {
        let (n, first) = (self.size.leaves as u32, self.size.first_leaf() as u32);
        let leaves = (n - first) as usize;
        let forks = draw_forks(leaves, rng, &mut room[leaves..], work)?;
        let word = &mut room[..leaves + forks];
        work.in_pieces(leaves, |piece| piece.for_each(|leaf| word[leaf] = first + leaf as u32))?;
        work.in_pieces(forks, |piece| word[leaves..][piece].iter_mut().for_each(|k| *k += n))?;
        shuffle(word, rng, work)?;
        Ok(word)
    }

    /// Writes the tree that one rotation of `word` spells.
    fn spell(
        &self,
        word: &[u32],
        stack: &mut [u32],
        parents: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let n = self.size.leaves as u32;
        // From the last place where the stack would be lowest, it never runs dry.
        let (mut height, mut lowest, mut start) = (0, 0, 0);
        for (place, &letter) in word.iter().enumerate() {
            if height <= lowest {
                (lowest, start) = (height, place);
            }
            height += 1 - letter.saturating_sub(n) as i32;
            pace(place, work)?;
        }
        work.in_pieces(parents.len(), |piece| parents[piece].fill(-1))?;
        let (mut depth, mut next_fork) = (0, n);
        for (step, &letter) in word[start..].iter().chain(&word[..start]).enumerate() {
            let children = letter.saturating_sub(n) as usize;
            depth -= children;
            stack[depth..][..children]
                .iter()
                .for_each(|&child| parents[child as usize] = next_fork as i32);
            stack[depth] = if children == 0 { letter } else { next_fork };
            next_fork += u32::from(children > 0);
            depth += 1;
            pace(step, work)?;
        }
        if self.size.first_leaf() == 1 {
            parents[stack[0] as usize] = 0;
        }
        Ok(())
    }
}
