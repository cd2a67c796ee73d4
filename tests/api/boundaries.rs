//! The ranks where cut-off arithmetic goes wrong and random ones never land, under every method.

use std::collections::BTreeSet;

use treerank::{DEFAULT_MEMORY_LIMIT, Family};

use crate::support::model::Model;
use crate::support::random::Random;
use crate::support::spec::Spec;
use crate::support::{big, number};

/// The family under memory limits from the least that does, by fours up to `most`, and under the
/// default. The number of threads varies with them.
pub fn under_many_settings(spec: &Spec, most: usize) -> Vec<Family> {
    let (tight, least) = spec.open_tight(1);
    let larger = std::iter::successors(Some(2 * least.max(4096)), |limit| Some(4 * limit));
    let limits = larger.take_while(|&limit| limit < most).chain([DEFAULT_MEMORY_LIMIT; 2]);
    let others = limits.zip([2, 1, 3].into_iter().cycle());
    others.map(|(limit, threads)| spec.open_with(limit, threads)).chain([tight]).collect()
}

/// Both ends, and both sides of the first member with a prefix, for so many `prefixes`.
pub fn assert_boundaries(spec: &Spec, prefixes: usize, families: &[Family]) {
    let (model, random) = (Model::new(spec), &mut Random::new(spec.length() as u64));
    let mut ranks = BTreeSet::from([0u32.into(), &model.count - 1u32]);
    let stretch = model.choices().div_ceil(prefixes);
    for index in 0..prefixes {
        let digits = 1 + index * stretch + random.below(stretch);
        ranks.extend(model.boundary(&random.member(spec), digits));
    }
    for rank in ranks {
        let member = model.assert_round_trip(&families[0], &rank);
        for family in &families[1..] {
            assert_eq!(family.unrank(number(&rank)).as_ref(), Ok(&member), "{spec:?}, {family:?}");
            assert_eq!(big(&family.rank(&member).unwrap()), rank, "{spec:?}, {family:?}");
        }
    }
    for family in families {
        assert_eq!(big(&family.count().unwrap()), model.count, "{spec:?}, {family:?}");
    }
}

#[test]
fn every_prefix_in_all_eight_families() {
    for (n, k) in [(14, 5), (27, 10), (60, 22), (60, 4), (60, 56)] {
        for spec in Random::new(1).eight_families(n, k) {
            assert_boundaries(&spec, 2 * n, &[spec.open(), spec.open_tight(1).0]);
        }
    }
}

#[test]
fn partitions_of_every_shape_under_every_limit() {
    let shapes = [(130, 60), (200, 25), (300, 190), (300, 100), (300, 3), (400, 12), (400, 390)];
    for (n, k) in shapes.into_iter().chain([(400, 330), (500, 1), (500, 499), (500, 500)]) {
        let spec = Spec::Partitions(n, k);
        assert_boundaries(&spec, 4, &under_many_settings(&spec, 4 << 20));
    }
}

#[test]
fn trees_by_leaves_under_every_limit() {
    for (n, k) in [(250, 92), (300, 8), (300, 292)] {
        for spec in &Random::new(2).eight_families(n, k)[1..3] {
            assert_boundaries(spec, 5, &under_many_settings(spec, 4 << 20));
        }
    }
}

#[test]
fn families_with_no_table_at_two_thousand_items() {
    let mut specs = Random::new(3).eight_families(2000, 736);
    specs.extend(Random::new(4).eight_families(2000, 1995).drain(3..6));
    specs.retain(|spec| {
        !matches!(spec, Spec::LeafCount(..) | Spec::Leaves(..) | Spec::Partitions(..))
    });
    // The method for subsets changes where the smaller side passes √n.
    specs.extend([44, 45, 1955, 1956].map(|k| Spec::Subsets(2000, k)));
    specs.push(Spec::Subsets(100_000_000, 80));
    for spec in specs {
        assert_boundaries(&spec, 5, &[spec.open(), spec.open_tight(2).0]);
    }
}
