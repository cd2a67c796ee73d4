//! Every source of T against its defining sum, and every ranker against the others.

use super::plain::Ways;
use super::*;

/// `ways[a][l]` is T(a, l).
fn by_definition(bound: Bound) -> Vec<Vec<Number>> {
    let mut ways =
        vec![Vec::from_iter((0..=bound.length).map(|length| Number::from(u8::from(length == 0))))];
    for fewer in 0..bound.letters {
        let entry = |length: usize| {
            (0..=bound.max_size.min(length)).fold(Number::ZERO, |sum, size| {
                sum + Subsets { n: length, k: size }.count(Work::ALONE).unwrap()
                    * &ways[fewer][length - size]
            })
        };
        let row = Vec::from_iter((0..=bound.length).map(entry));
        ways.push(row);
    }
    ways
}

#[test]
fn every_method_ranks_as_the_defining_sum_does() {
    let work = Work::ALONE;
    let sizes = [
        (1, 0, 0),
        (3, 1, 1),
        (9, 7, 2),
        (30, 28, 1),
        (40, 5, 3),
        (44, 43, 43),
        (72, 71, 26),
        (90, 88, 3),
    ];
    for (letters, length, max_size) in sizes {
        let words = Bounded::new(letters, length, max_size).unwrap();
        let (bound, ways) = (words.bound, by_definition(words.bound));
        let count = &ways[letters][length];
        assert_eq!(&words.count(0.0, work).unwrap(), count);
        assert!(words.log2_count().contains(&count.log2()));
        let table = Table::new(bound, work).unwrap();
        for (later, length) in
            (0..letters).flat_map(|later| (0..=length).map(move |length| (later, length)))
        {
            assert_eq!((&table).get(later, length).unwrap(), ways[later][length]);
        }
        // The ends, some between, and both sides of the first word that holds letter 0.
        let border = &ways[letters - 1][length];
        let mut ranks = vec![Number::ZERO, count / 7u32, count - 1u32, border.clone()];
        ranks.push(border.clone().saturating_sub(&Number::ONE));
        ranks.retain(|rank| rank < count);
        let others = [Method::Table, Method::Window]
            .map(|method| BoundedRanker::new(bound, method, work).unwrap());
        let plain = BoundedRanker { bound, source: Source::Table(table), small: None };
        let mut state = vec![0; words.state_len()];
        for rank in ranks {
            let (mut expected, mut word) = (vec![0; length], vec![0; length]);
            plain.unrank(&rank, &mut expected, &mut state, work).unwrap();
            assert_eq!(expected.contains(&0), rank >= *border && length > 0);
            for ranker in others.iter().chain([&plain]) {
                ranker.unrank(&rank, &mut word, &mut state, work).unwrap();
                assert_eq!(word, expected, "{bound:?}, rank {rank}");
                assert!(words.read(&word, &mut state, work).is_ok());
                assert_eq!(ranker.rank(&word, &mut state, work).unwrap(), rank, "{bound:?}");
            }
        }
    }
}
