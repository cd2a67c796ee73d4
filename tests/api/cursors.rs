//! Listing by steps equals unranking.

use std::ops::Bound::{Excluded, Included};

use treerank::ErrorKind::{InvalidArgument, RankOutOfRange};
use treerank::{Family, Number, tree};

use crate::assert_fails;
use crate::boundaries::WITHOUT_A_TABLE;
use crate::support::model::Model;
use crate::support::random::Random;
use crate::support::spec::{Spec, spec};
use crate::support::{big, number, trees};

/// Lists `rows` members from `first` in uneven batches, and compares every `stride`th and the last of
/// each batch with unranking.
#[track_caller]
fn assert_lists(spec: &Spec, family: &Family, first: Number, rows: usize, stride: usize) {
    let (count, length) = (family.count().unwrap(), spec.length());
    let (mut cursor, mut done) = (family.cursor(first.clone()..).unwrap(), 0);
    for batch in [1, 2, rows / 3, 0, rows - rows / 3 - 3] {
        let mut objects = vec![-7; batch * length];
        let written = cursor.fill(&mut objects, batch).unwrap();
        for row in (0..written).filter(|row| row % stride == 0 || row + 1 == written) {
            let (rank, object) = (&first + (done + row), &objects[row * length..][..length]);
            assert_eq!(
                object,
                family.unrank(&rank).unwrap(),
                "{} rows after {first} in {spec:?}",
                done + row
            );
        }
        assert!(objects[written * length..].iter().all(|&entry| entry == -7), "{spec:?}");
        done += written;
        assert_eq!(cursor.rank(), &first + done, "{spec:?}");
        assert!(written == batch || cursor.rank() == count, "{spec:?} ends early");
    }
}

/// Just before the first member with a prefix, every later digit is at its largest. So a prefix of
/// each length gives a carry into each digit. This tries so many of them, evenly spread.
fn assert_carries(model: &Model, family: &Family, carries: usize, random: &mut Random) {
    let stretch = model.choices().div_ceil(carries);
    for start in (0..=model.choices()).step_by(stretch) {
        let carry = model.prefix_rank(&random.member(&model.spec), start + random.below(stretch));
        // The carry falls at the end of a batch, or inside one.
        let before = 1 + random.below(5);
        assert_lists(&model.spec, family, number(&(carry.max(before.into()) - before)), 7, 1);
    }
}

#[test]
fn a_cursor_steps_over_every_kind_of_carry() {
    let random = &mut Random::new(1);
    for (n, k) in [(12, 5), (20, 2), (20, 18), (40, 15), (70, 60)] {
        for model in random.every_model(n, k) {
            assert_carries(&model, &model.spec.open(), model.choices(), random);
        }
    }
}

/// From rank 0, from a random rank, to the end, and across some carries.
fn assert_listing(spec: &Spec, random: &mut Random) {
    // Each letter takes its turn in the last place, where it opens and closes cycles of the code.
    let (family, rows) = (spec.open(), (2 * spec.n()).max(300));
    // Unranking a spanning tree takes a determinant.
    let stride = if spec.has("edges") { spec.n() } else { 1 + spec.n() / 24 };
    let count = big(&family.count().unwrap());
    for first in [0u32.into(), random.rank(&count), count.clone().max(9u32.into()) - 9u32] {
        assert_lists(spec, &family, number(&first), rows, stride);
    }
    if Model::reaches(spec) {
        assert_carries(&Model::new(spec), &family, 4, random);
    }
}

#[test]
fn listing_equals_unranking_on_both_sides_of_each_vector_width() {
    let random = &mut Random::new(2);
    for n in [15, 16, 17, 21, 22, 31, 32, 33, 64, 65] {
        for k in [2 + n % 2, n * 3 / 8, n - 1 - n % 3] {
            random.every_family(n, k).iter().for_each(|spec| assert_listing(spec, random));
        }
    }
}

/// Paths, and trees with few inner vertices, take their steps from a pattern.
#[test]
fn listing_equals_unranking_where_runs_are_short() {
    let random = &mut Random::new(5);
    for n in [7, 16, 40] {
        for leaves in (1..=10).filter(|inner| inner + 2 < n).map(|inner| n - inner).chain([2]) {
            for name in ["trees", "rooted_trees"] {
                // A rooted path has one leaf.
                let leaves = leaves - usize::from(name != "trees" && leaves == 2);
                let spec = spec!("{name} n={n} leaf_count={leaves}");
                let family = spec.open();
                for first in [0u32.into(), random.rank(&big(&family.count().unwrap()))] {
                    assert_lists(&spec, &family, number(&first), 800, 1);
                }
            }
        }
    }
}

#[test]
fn listing_equals_unranking_at_hundreds_of_vertices() {
    let random = &mut Random::new(3);
    for (n, k) in [(128, 4), (129, 120), (257, 95)] {
        random.every_family(n, k).iter().for_each(|spec| assert_listing(spec, random));
    }
}

#[test]
fn listing_equals_unranking_at_a_thousand_vertices() {
    let random = &mut Random::new(4);
    let by_leaves = ["trees leaf_count", "rooted_trees leaves", "set_partitions k"];
    for (kinds, k) in
        [(&WITHOUT_A_TABLE[..], 368), (&by_leaves, 6), (&by_leaves[..1], 368), (&by_leaves, 990)]
    {
        kinds.iter().for_each(|kind| assert_listing(&random.family(kind, 1000, k), random));
    }
}

#[test]
fn a_cursor_starts_at_the_first_member_and_stops_after_the_last() {
    let random = &mut Random::new(2);
    for model in random.every_model(13, 5).chain(random.every_model(140, 52)) {
        let (family, count) = (model.spec.open(), number(&model.count));
        let mut cursor = family.cursor(..).unwrap();
        (0..10u32).for_each(|rank| model.assert_is_at(&cursor.next().unwrap(), &rank.into()));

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
    for spec in [random.every_family(16, 7), random.every_family(80, 30)].concat() {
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
    let family = spec!("trees n=9 leaf_count=5").open();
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
    let mut cursor =
        spec!("trees n=9 leaf_count=5").open().cursor(Number::from(920_195u32)..).unwrap();
    assert_eq!(cursor.fill(&mut [0; 9], 1), Ok(1));
    assert_eq!(cursor.clone().next().unwrap(), crate::PAPER_TREE);
    assert_eq!(cursor.next().unwrap(), crate::PAPER_TREE);
    assert!(format!("{cursor:?}").contains("920197"));
}

#[test]
fn every_form_of_range_is_taken() {
    let (family, rank) = (spec!("subsets n=6 k=1").open(), |rank: u8| Number::from(rank));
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
    for spec in [random.every_family(9, 4), random.every_family(150, 50)].concat() {
        let count = spec.open().count().unwrap();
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
    let family = spec!("trees n={n} leaf_count={}", n - inner).open_with(0, 1);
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
