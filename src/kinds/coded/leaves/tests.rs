//! The kernels, and Θ in byte vectors, against the plain method on every instruction set.

use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::MAX_CACHED;
use crate::kinds::coded::Coded;
use crate::kinds::coded::words::Words;
use crate::kinds::coded::words::all::AllWords;
use crate::kinds::coded::words::unused::ByUnused;
use crate::kinds::{Drawer, Kind, Ranker};
use crate::number::Number;
use crate::shape::tree::{self, Coding};
use crate::vector::forced::same_at_every_level;
use crate::vector::rows;
use crate::work::Work;

const LIMIT: f64 = 1e8;
const WORK: Work<'static> = Work::ALONE;

/// A family, with what the plain method says of some members and of some damaged arrays.
struct Trial {
    kind: Coded,
    count: Number,
    members: Vec<(Number, Vec<i32>)>,
    others: Vec<(Option<Number>, Vec<i32>)>,
}

impl Trial {
    fn new(coding: Coding, words: Box<dyn Words>) -> Self {
        let kind = Coded::new(coding, words);
        let (n, count) = (coding.n(), kind.count(LIMIT, WORK).unwrap());
        let plain = kind.plain_ranker(&count, LIMIT, WORK).unwrap();
        let rng = &mut ChaCha8Rng::seed_from_u64(n as u64);
        let rank_of = |object: &[i32]| {
            let state = &mut vec![0; kind.state_len()];
            kind.read(object, state, WORK).ok().map(|()| plain.rank(state, WORK).unwrap())
        };
        let member = |rank: Number| {
            let (state, mut object) = (&mut vec![0; kind.state_len()], vec![0; n]);
            plain.unrank(&rank, state, WORK).unwrap();
            kind.write(state, &mut object, WORK).unwrap();
            (rank, object)
        };

        let mut ranks = vec![Number::ZERO, Number::from(1000u32)];
        for turn in 0..if n <= 64 { 6 } else { 2 } {
            let mut object = vec![0; n];
            kind.draw(rng, &mut vec![0; kind.scratch_len()], &mut object, WORK).unwrap();
            let rank = rank_of(&object).unwrap();
            // The first rank whose object starts as this one does is at a boundary of the partitions.
            let (object, kept) = (member(rank.clone()).1, 1 + turn * n / 6);
            let (mut low, mut high) = (Number::ZERO, rank.clone());
            while turn < 2 && n <= 132 && low < high {
                let middle = (&low + &high) / 2u32;
                if member(middle.clone()).1[..kept] == object[..kept] {
                    high = middle;
                } else {
                    low = middle + 1u32;
                }
            }
            ranks.extend([rank, high]);
        }
        let beside = |rank: &Number| [rank % &count, (rank + &count - 1u32) % &count];
        let members = Vec::from_iter(ranks.iter().flat_map(beside).map(member));

        let mut others = Vec::new();
        for (turn, (_, member)) in members.iter().enumerate() {
            let mut object = member.clone();
            if turn % 2 == 0 && matches!(coding, Coding::Unrooted { .. }) {
                tree::reroot(&mut object, rng.random_range(0..n as i32)).unwrap();
            }
            others.push(object.clone());
            let odd = [-1, -7, i32::MIN, n as i32, 128, 255, 256, 1 << 16, i32::MAX];
            for entry in [rng.random_range(0..n as i32), odd[turn % odd.len()]] {
                let mut damaged = object.clone();
                damaged[rng.random_range(0..n)] = entry;
                others.push(damaged);
            }
        }
        others.extend(paths(n, rng));
        let others = others.into_iter().map(|object| (rank_of(&object), object)).collect();
        Self { kind, count, members, others }
    }

    fn by_leaves(coding: Coding, used: usize, is_given: bool) -> Option<Self> {
        let n = coding.n();
        let given = is_given.then(|| (0..used).map(|index| (index * n / used) as u32).collect());
        Some(Self::new(coding, Box::new(ByUnused::new(n, coding.length(), used, given)?)))
    }

    fn ranker(&self) -> Box<dyn Ranker> {
        self.kind.ranker(&self.count, LIMIT, WORK).unwrap()
    }

    fn check_numbers(&self, ranker: &dyn Ranker) {
        let coding = self.kind.layout.coding;
        for (rank, member) in &self.members {
            let mut object = vec![7; member.len()];
            ranker.unrank_directly(rank, &mut object).unwrap();
            assert_eq!(&object, member, "{coding:?} {rank}");
            assert_eq!(ranker.rank_directly(member).as_ref(), Some(rank), "{coding:?}");
        }
        for (rank, object) in &self.others {
            assert_eq!(&ranker.rank_directly(object), rank, "{coding:?} {object:?}");
        }
    }

    fn check_states(&self, ranker: &dyn Ranker) {
        let (rank, member) = self.members.last().unwrap();
        let (state, mut object) = (&mut vec![0; self.kind.state_len()], vec![7; member.len()]);
        ranker.unrank(rank, state, WORK).unwrap();
        self.kind.write(state, &mut object, WORK).unwrap();
        self.kind.read(member, state, WORK).unwrap();
        assert_eq!((&ranker.rank(state, WORK).unwrap(), &object), (rank, member));
    }

    /// Single calls and batches with ranks of this `size`. Returns whether rows went several at once.
    fn check_bytes(&self, ranker: &dyn Ranker, size: usize) -> bool {
        let (count, n) = (&self.count, self.kind.layout.coding.n());
        let bytes = |rank: &Number| {
            let mut bytes = vec![7; size];
            rank.fill_be_bytes(&mut bytes);
            bytes
        };
        let ranks = Vec::from_iter(self.members.iter().flat_map(|(rank, _)| bytes(rank)));
        let objects = Vec::from_iter(self.members.iter().flat_map(|(_, member)| member.clone()));
        let (mut ranked, mut unranked) = (vec![7; ranks.len()], vec![7; objects.len()]);
        assert!(ranker.unrank_from_bytes(count, &bytes(count), &mut unranked[..n]).is_none());
        assert!(ranker.unrank_from_bytes(count, &vec![255; size], &mut unranked[..n]).is_none());
        let short = &mut ranked[..count.byte_count() - 1];
        assert!(ranker.rank_to_bytes(count, &objects[..n], short).is_none());
        assert!(unranked.iter().all(|&entry| entry == 7) && ranked.iter().all(|&byte| byte == 7));

        let done = ranker.rank_rows(&objects, &mut ranked, size);
        assert_eq!(ranker.unrank_rows(&ranks, &mut unranked, size), self.members.len());
        assert!(unranked == objects);
        unranked[done.saturating_sub(4) * n..].fill(7);
        for row in done.saturating_sub(4)..self.members.len() {
            let (rank, object) = (row * size..(row + 1) * size, row * n..(row + 1) * n);
            ranker
                .rank_to_bytes(count, &objects[object.clone()], &mut ranked[rank.clone()])
                .unwrap();
            ranker.unrank_from_bytes(count, &ranks[rank], &mut unranked[object]).unwrap();
        }
        assert!(ranked == ranks && unranked == objects);
        for (turn, (rank, object)) in self.others.iter().enumerate().filter(|_| done > 0) {
            let (mut objects, row) = (objects[..8 * n].to_vec(), turn % 8);
            objects[row * n..][..n].copy_from_slice(object);
            let done = ranker.rank_rows(&objects, &mut ranked[..8 * size], size);
            match rank {
                Some(rank) => assert!(done == 8 && ranked[row * size..][..size] == bytes(rank)),
                None => assert_eq!(done, row / 4 * 4),
            }
        }
        done > 0
    }

    /// Checks that the small kernel runs where it should, if that is known.
    fn check(&self, is_small: Option<bool>) {
        same_at_every_level(|| {
            let (ranker, size) = (self.ranker(), self.count.byte_count());
            self.check_numbers(&*ranker);
            self.check_states(&*ranker);
            for size in [size, size + 1 + self.members.len() % 3, size + 20] {
                let takes_rows = self.check_bytes(&*ranker, size);
                assert!(is_small.is_none_or(|it| takes_rows == (it && rows::are_supported())));
            }
        });
    }
}

/// Paths from the last vertex to 0, which are the deepest trees, and each closed into a cycle.
fn paths(n: usize, rng: &mut ChaCha8Rng) -> Vec<Vec<i32>> {
    let (mut inner, mut arrays) = (Vec::from_iter(1..n as i32 - 1), Vec::new());
    for turn in 0..4 {
        let order = Vec::from_iter([n as i32 - 1].into_iter().chain(inner.clone()).chain([0]));
        let mut parents = vec![-1; n];
        order.windows(2).for_each(|edge| parents[edge[0] as usize] = edge[1]);
        parents[0] = -1;
        arrays.push(parents.clone());
        if tree::reroot(&mut parents, n as i32 - 1).is_ok() {
            arrays.push(parents.clone());
        }
        parents[order[order.len().min(2) - 1] as usize] = 0;
        arrays.push(parents);
        if turn == 0 { inner.reverse() } else { inner.shuffle(rng) }
    }
    arrays
}

fn codings(n: usize) -> [Coding; 4] {
    let forest = |roots: usize| Coding::Forest { n, roots: roots.clamp(1, n) };
    [Coding::Unrooted { n }, forest(1), forest(n / 4 + 1), forest(n - n / 8)]
}

#[test]
fn the_small_kernel_equals_the_plain_method_at_every_size() {
    for n in 2..=33 {
        for (index, coding) in codings(n).into_iter().enumerate() {
            let length = coding.length();
            for used in (0..=length).filter(|used| (used + index + n) % 4 == 0 || *used == length) {
                let is_small = match n {
                    ..=26 => Some(used > 0),
                    27..=28 if 2 * used >= n => Some(true),
                    27..=32 => None,
                    _ => Some(false),
                };
                let trial = Trial::by_leaves(coding, used, (used + n) % 3 == 0);
                trial.inspect(|trial| trial.check(is_small));
            }
        }
    }
}

#[test]
fn the_medium_kernel_equals_the_plain_method_on_both_sides_of_each_boundary() {
    for n in [40, 49, 64, 65, 100, 131, 132, MAX_CACHED.0, MAX_CACHED.0 + 1, 512] {
        for (index, coding) in codings(n).into_iter().enumerate() {
            let length = coding.length();
            // With fewer used letters than this, the general method runs.
            let fewest = if n > MAX_CACHED.0 { length.saturating_sub(MAX_CACHED.1) } else { 0 };
            let all = [1, 2, length / 4, length / 4 + 1, length / 2, length - 1, length];
            let mut all = Vec::from_iter(all.map(|used| used.max(fewest)));
            all.dedup();
            for (turn, used) in all.into_iter().enumerate() {
                if (turn + index) % 2 == 0 || n <= 65 {
                    Trial::by_leaves(coding, used, (turn + n) % 3 == 0).unwrap().check(Some(false));
                }
            }
        }
    }
    for (n, repeats) in [(513, MAX_CACHED.1), (MAX_CACHED.0 + 1, MAX_CACHED.1 + 1)] {
        let beyond = Trial::by_leaves(Coding::Unrooted { n }, n - 2 - repeats, false).unwrap();
        assert!(beyond.kind.by_leaves(LIMIT).is_none());
        beyond.check_states(&*beyond.ranker());
    }
}

#[test]
fn theta_in_bytes_equals_the_plain_method_in_every_coding() {
    for n in (1..=34).chain([48, 49, 64]) {
        for coding in codings(n).into_iter().chain([Coding::AnyForest { n }]) {
            let words = AllWords { letters: coding.letters(), length: coding.length() };
            let trial = Trial::new(coding, Box::new(words));
            same_at_every_level(|| trial.check_numbers(&*trial.ranker()));
        }
    }
}
