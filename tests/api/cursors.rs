//! Listing by steps equals unranking.

use std::ops::Bound::{Excluded, Included};

use treerank::ErrorKind::{InvalidArgument, RankOutOfRange};
use treerank::{Number, tree};

use crate::assert_fails;
use crate::support::model::Model;
use crate::support::random::Random;
use crate::support::spec::Spec;
use crate::support::{big, number, trees};

/// Just before the first member with a prefix, every later digit is at its largest. So a prefix of
/// each length gives a carry into each digit.
#[test]
fn a_cursor_steps_over_every_kind_of_carry() {
    let random = &mut Random::new(1);
    for (n, k) in [(12, 5), (20, 2), (20, 18), (40, 15), (70, 60)] {
        for spec in random.eight_families(n, k) {
            let (family, model) = (spec.open(), Model::new(&spec));
            for digits in (0..=model.choices()).flat_map(|digits| [digits; 2]) {
                let carry = model.prefix_rank(&random.member(&spec), digits);
                let first = number(&(carry.max(2u32.into()) - 2u32));
                let mut cursor = family.cursor(first.clone()..).unwrap();
                for rank in (0..5u32).map(|step| &first + step) {
                    let expected = family.unrank(&rank).ok();
                    assert_eq!(cursor.next(), expected, "rank {rank} in {spec:?}");
                    assert_eq!(big(&cursor.rank()), big(&(rank + 1u32)).min(model.count.clone()));
                }
            }
        }
    }
}

#[test]
fn a_cursor_starts_at_the_first_member_and_stops_after_the_last() {
    let random = &mut Random::new(2);
    for spec in [random.eight_families(18, 7), random.eight_families(200, 74)].concat() {
        let (family, model) = (spec.open(), Model::new(&spec));
        let count = number(&model.count);
        let mut cursor = family.cursor(..).unwrap();
        (0..40u32).for_each(|rank| model.assert_is_at(&cursor.next().unwrap(), &rank.into()));

        let mut cursor = family.cursor(&count - 3u32..).unwrap();
        for back in [3u32, 2, 1] {
            model.assert_is_at(&cursor.next().unwrap(), &(&model.count - back));
        }
        assert_eq!((cursor.next(), cursor.next(), cursor.rank()), (None, None, count.clone()));
        assert_eq!(family.cursor(count..).unwrap().next(), None);
    }
}

#[test]
fn a_stopped_search_goes_on_from_the_cursors_rank() {
    let random = &mut Random::new(3);
    for spec in [random.eight_families(11, 5), random.eight_families(150, 50)].concat() {
        let (family, length) = (spec.open(), spec.length());
        let first = family.count().unwrap() / 3u32;
        let end = &first + 100u32;
        let expected = (0..100u32).flat_map(|step| family.unrank(&first + step).unwrap());
        let (mut listed, mut rank) = (Vec::new(), first.clone());
        for rows in [0, 1, 7, 30, 61, 5, 5] {
            let mut cursor = family.cursor(rank..end.clone()).unwrap();
            let mut objects = vec![-7; rows * length];
            let written = cursor.fill(&mut objects, rows).unwrap();
            assert_eq!(written, rows.min(100 - listed.len() / length));
            assert!(objects[written * length..].iter().all(|&entry| entry == -7));
            listed.extend(&objects[..written * length]);
            rank = cursor.rank();
        }
        assert_eq!((listed, rank), (expected.collect::<Vec<_>>(), end), "{spec:?}");
    }
}

/// Long enough that each call goes through its rows in several stretches.
#[test]
fn a_range_filled_in_several_long_calls_ends_where_it_should() {
    const ROWS: usize = 4001;
    let family = Spec::LeafCount(9, 5).open();
    let mut cursor = family.cursor(Number::from(500u32)..Number::from(10_500u32)).unwrap();
    let mut ranks = 500u32..;
    for expected in [ROWS, ROWS, 10_000 - 2 * ROWS, 0] {
        let mut objects = vec![-7; 9 * ROWS];
        assert_eq!(cursor.fill(&mut objects, ROWS), Ok(expected));
        let (written, untouched) = objects.split_at(9 * expected);
        for (object, rank) in written.chunks(9).zip(&mut ranks) {
            assert_eq!(object, family.unrank(rank).unwrap());
        }
        assert!(untouched.iter().all(|&entry| entry == -7));
    }
    assert_eq!(cursor.rank(), 10_500u32.into());
}

#[test]
fn a_cursor_outlives_its_family_and_a_clone_goes_its_own_way() {
    let mut cursor = Spec::LeafCount(9, 5).open().cursor(Number::from(920_195u32)..).unwrap();
    assert_eq!(cursor.fill(&mut [0; 9], 1), Ok(1));
    assert_eq!(cursor.clone().next().unwrap(), crate::PAPER_TREE);
    assert_eq!(cursor.next().unwrap(), crate::PAPER_TREE);
    assert!(format!("{cursor:?}").contains("920197"));
}

#[test]
fn every_form_of_range_is_taken() {
    let (family, rank) = (Spec::Subsets(6, 1).open(), |rank: u8| Number::from(rank));
    let listed =
        |cursor: treerank::Result<treerank::Cursor>| Vec::from_iter(cursor.unwrap().flatten());
    assert_eq!(listed(family.cursor(..rank(2))), [0, 1]);
    assert_eq!(listed(family.cursor(rank(3)..=rank(5))), [3, 4, 5]);
    assert_eq!(listed(family.cursor((Excluded(rank(1)), Included(rank(2))))), [2]);
    assert_eq!(listed(family.cursor(rank(4)..rank(4))), []);
    assert_eq!(listed(family.cursor(rank(6)..rank(6))), []);
}

#[test]
fn a_backward_range_or_one_past_the_count_is_refused() {
    let random = &mut Random::new(4);
    for spec in [random.eight_families(9, 4), random.eight_families(150, 50)].concat() {
        let count = number(&Model::new(&spec).count);
        let past = &count + 1u32;
        // Each family is new, so that it has only an estimate of its count.
        let backward = spec.open().cursor(Number::from(5u8)..Number::from(4u8));
        assert_fails(backward, InvalidArgument, "end, 4, is before its first rank, 5");
        assert_fails(spec.open().cursor(past.clone()..), RankOutOfRange, "first rank");
        assert_fails(spec.open().cursor(..past), RankOutOfRange, "past the count");
        assert_fails(spec.open().cursor(..=count), RankOutOfRange, "the range's end");
    }
}

#[test]
fn a_cursor_from_rank_0_needs_no_table_at_a_million_vertices() {
    let (n, inner) = (1_000_000, 632_121);
    let family = Spec::LeafCount(n, n - inner).open_with(0, 1);
    let mut cursor = family.cursor(..Number::from(1u64 << 60)).unwrap();
    // The lowest vertices are the leaves, and the first block takes all the spare positions.
    let first_inner = (n - inner) as i32;
    let mut code = vec![first_inner; n - 2 - inner];
    code.extend(first_inner..n as i32);
    let first = cursor.next().unwrap();
    assert!(trees::leaves(&first).into_iter().eq(0..first_inner));
    assert!(tree::theta_inverse(&first).unwrap() == code);
    // The next partition opens its second block one position sooner.
    code.swap(n - 2 - inner, n - 1 - inner);
    assert!(tree::theta_inverse(&cursor.next().unwrap()).unwrap() == code);
    assert_eq!(cursor.rank(), 2u8.into());
}
