//! The rankers and the stepper on masks against the plain methods.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::super::bounded::Bounded;
use super::super::multiplicities::ByMultiplicities;
use super::super::{Script, Stop, Words};
use super::{MAX_LETTERS, MAX_STEPPED};
use crate::number::Number;
use crate::vector::forced::same_at_every_level;
use crate::work::Work;

const WORK: Work<'_> = Work::ALONE;

/// Sets of every kind over so many letters, with the length of their words.
fn sets(letters: usize) -> Vec<(Box<dyn Words>, usize)> {
    let mut sets: Vec<(Box<dyn Words>, _)> = Vec::new();
    for length in [0, letters / 2, letters - 1] {
        for spread in [1, 3, letters] {
            let mut sizes = vec![0; letters];
            (0..length).for_each(|place| {
                sizes[(place * place * 7 + place / 2) % spread * 5 % letters] += 1
            });
            let sizes = Vec::from_iter(sizes.into_iter().map(|size| (size, 1)));
            sets.push((Box::new(ByMultiplicities::given(sizes.clone(), length)), length));
            sets.push((Box::new(ByMultiplicities::in_any_order(sizes, length).unwrap()), length));
        }
        for max_size in [1, 2, 3, 4, letters] {
            sets.push((Box::new(Bounded::new(letters, length, max_size).unwrap()), length));
        }
    }
    sets
}

#[test]
fn shortcuts_equal_the_plain_rankers() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for (letters, (words, length)) in (1..=MAX_LETTERS + 1)
        .flat_map(|letters| sets(letters).into_iter().map(move |set| (letters, set)))
    {
        let count = words.count(1e9, WORK).unwrap();
        let (ranker, mut state) =
            (words.ranker(&count, 1e9, WORK).unwrap(), vec![0; words.state_len()]);
        let Some(shortcut) = ranker.shortcut() else {
            assert!(letters > MAX_LETTERS || count.bits() > 126);
            continue;
        };
        let mut plain_rank = |word: &[u32]| {
            words
                .read(word, &mut state, WORK)
                .ok()
                .map(|()| ranker.rank(word, &mut state, WORK).unwrap())
        };
        let mut word = vec![0; length];
        let mut ranks = vec![Number::ZERO, &count - 1u32];
        for _ in 0..3 {
            words.draw(rng, &mut vec![0; words.draw_scratch_len()], &mut word, WORK).unwrap();
            ranks.extend(plain_rank(&word));
            // The first word of a run, where a fraction is closest to a wrong digit, and the one before.
            word.sort_unstable();
            let first = plain_rank(&word).unwrap();
            ranks.extend([first.clone().saturating_sub(&Number::ONE), first]);
        }
        for (turn, rank) in ranks.iter().enumerate() {
            let mut word = same_at_every_level(|| {
                let mut word = vec![0; length];
                shortcut.unrank(rank, &mut word).unwrap();
                assert_eq!(shortcut.rank(&word).as_ref(), Some(rank));
                word
            });
            assert_eq!(plain_rank(&word).as_ref(), Some(rank), "{word:?}");
            word.iter_mut()
                .take(turn % 4 + 1)
                .for_each(|letter| *letter = (turn * 3 % letters) as u32);
            assert_eq!(same_at_every_level(|| shortcut.rank(&word)), plain_rank(&word), "{word:?}");
        }
    }
}

#[test]
fn steps_follow_the_ranks_on_both_sides_of_the_limit() {
    for (words, length) in [1, 2, 5, 9, 33, MAX_STEPPED, MAX_STEPPED + 1].into_iter().flat_map(sets)
    {
        let count = words.count(1e9, WORK).unwrap();
        let ranker = words.ranker(&count, 1e9, WORK).unwrap();
        let (mut state, mut scratch) = (vec![0; words.state_len()], vec![0; words.state_len()]);
        let (mut word, mut expected, mut script) =
            (vec![0; length], vec![0; length], Script::new());
        for mut rank in [Number::ZERO, &count / 3u32, count.clone().saturating_sub(&40u32.into())] {
            ranker.unrank(&rank, &mut word, &mut state, WORK).unwrap();
            assert!(words.read(&word, &mut state, WORK).is_ok());
            words.prepare_to_step(&mut state, WORK).unwrap();
            // The longer runs play patterns.
            for steps in (1..12).chain([70, 200, 200]) {
                script.restart(steps);
                let stop = words.step(&mut word, &mut state, &mut script, WORK).unwrap();
                rank +=
                    &Number::from(steps - script.steps_left() + usize::from(stop != Stop::Full));
                assert_eq!(stop == Stop::Ended, rank == count);
                if stop == Stop::Ended {
                    break;
                }
                ranker.unrank(&rank, &mut expected, &mut scratch, WORK).unwrap();
                assert_eq!(word, expected);
            }
        }
    }
}
