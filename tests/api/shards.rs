//! Shards cover a family exactly once.

use treerank::ErrorKind::InvalidArgument;

use crate::assert_fails;
use crate::support::random::Random;
use crate::support::spec::spec;
use crate::support::{big, number};

#[test]
fn listing_every_shard_gives_every_member_once() {
    for spec in Random::new(1).every_family(5, 3) {
        let family = spec.open();
        let count = family.count().unwrap().to_u64().unwrap();
        let all = Vec::from_iter((0..count).map(|rank| family.unrank(rank).unwrap()));
        for shards in [1, 2, 7, (count - 1).max(1), count, 3 * count + 1] {
            let list = |index| family.cursor(family.shard(index, shards).unwrap()).unwrap();
            assert_eq!(Vec::from_iter((0..shards).flat_map(list)), all, "{shards} of {spec:?}");
        }
    }
}

#[test]
fn shards_are_exact_for_counts_of_any_size() {
    let random = &mut Random::new(2);
    for (n, k) in [(5, 3), (19, 7), (28, 10), (200, 74)] {
        for spec in random.every_family(n, k) {
            let (family, count) = (spec.open(), big(&spec.open().count().unwrap()));
            for shards in [3, 1 << 32, (1 << 53) + 1, u64::MAX] {
                for index in [0, 1, shards / 3, shards - 2, shards - 1] {
                    let [first, end] = [index, index + 1].map(|i| number(&(&count * i / shards)));
                    assert_eq!(family.shard(index, shards), Ok(first..end), "{spec:?}");
                }
            }
        }
    }
}

#[test]
fn no_shards_and_an_index_out_of_range_are_refused() {
    let family = spec!("trees n=9").open();
    assert_fails(family.shard(0, 0), InvalidArgument, "the number of shards is 0");
    assert_fails(family.shard(4, 4), InvalidArgument, "index is 4, out of the range 0 to 3");
    assert_fails(family.shard(u64::MAX, u64::MAX), InvalidArgument, "out of the range");
}
