//! Uniform unlabelled trees of any size, in about linear time.
//!
//! The vertices that a symmetry of a rooted tree fixes form a labelled tree, its *core*, and the
//! rest hangs from them in *groups* of equal branches. With t(k) rooted trees of k vertices, and ρ
//! the radius of convergence of their series, a uniform tree has a uniform labelled core, and each
//! core vertex has a Poisson(t(k)·ρ^(ik)/i) number of groups of i ≥ 2 copies of a uniform tree of k.
//!
//! 1. Draw core vertices until they and their groups have n vertices. Start again if they have more.
//! 2. Keep the N of them with a probability in proportion to N^(N-1)·e^(-N)/N!, or start again.
//! 3. Join them by a uniform labelled tree.
//!
//! An unrooted tree first draws at most one more group for its root, of weight k·t(k)·ρ^(ik) against
//! 1 for none. That is the cycle pointing of Bodirsky, Fusy, Kang and Vigerske, *Boltzmann samplers,
//! Pólya theory, and cycle pointing*, SIAM Journal on Computing 40 (2011).
//!
//! The probabilities are doubles, and what is left out is rarer than their rounding: large groups,
//! a core of under n/2 vertices, and the extra weight of a tree with two equal halves.

use rand::{Rng, RngExt};

use super::forests::{Rules, UNLIMITED};
use super::ranker::{Coranks, WORDS_PER_SLOT};
use super::table::Table;
use crate::error::Result;
use crate::shape::phylogeny::pace;
use crate::shape::unlabelled::{Outline, Slots};
use crate::work::{Work, memory};

/// From this size, a core has under n/2 vertices with a probability below 10⁻¹⁹.
pub(super) const MIN_SIZE: usize = 400;

/// ρ, the reciprocal of Otter's constant.
const RADIUS: f64 = 0.338_321_856_899_207_7;
/// Groups of a lower weight are left out.
const NEGLIGIBLE: f64 = 1e-20;
/// Groups of larger trees are negligible.
const MAX_BRANCH: usize = 40;

/// So many copies of one tree of this size.
#[derive(Clone, Copy)]
struct Group {
    size: usize,
    copies: usize,
    /// t(size)·ρ^(size·copies).
    weight: f64,
}

impl Group {
    fn mean_per_vertex(&self) -> f64 {
        self.weight / self.copies as f64
    }

    fn weight_at_root(&self) -> f64 {
        self.weight * self.size as f64
    }
}

pub(super) struct Sampler {
    /// For the trees in groups.
    table: Table,
    /// The likeliest first.
    groups: Vec<Group>,
    /// The mean number of groups on a core vertex, and the probability of none.
    mean: f64,
    chance_of_none: f64,
    /// The weight of all groups for the root of an unrooted tree.
    at_root: f64,
}

impl Sampler {
    pub fn new(work: Work<'_>) -> Result<Self> {
        let table = Table::new(rooted(MAX_BRANCH + 1), work)?;
        let mut groups = memory::with_capacity(MAX_BRANCH * MAX_BRANCH)?;
        for size in 1..=MAX_BRANCH {
            let trees = table.multisets(size, 1).wide() as f64;
            let weight = |copies: usize| trees * libm::pow(RADIUS, (size * copies) as f64);
            let all = (2..).map(|copies| Group { size, copies, weight: weight(copies) });
            groups.extend(all.take_while(|group| group.weight >= NEGLIGIBLE));
        }
        groups.sort_unstable_by_key(|group| (!group.weight.to_bits(), group.size));
        let mean = groups.iter().rev().map(Group::mean_per_vertex).sum::<f64>();
        let at_root = groups.iter().rev().map(Group::weight_at_root).sum();
        Ok(Self { table, groups, mean, chance_of_none: libm::exp(-mean), at_root })
    }

    /// Writes a uniform tree, in no canonical form. `scratch` has a word for each vertex. A core of
    /// under `min_core` vertices comes less often than it should.
    pub fn draw(
        &self,
        is_rooted: bool,
        min_core: usize,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        parents: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        // Each group as its core vertex and its place in `groups`. It has two vertices or more.
        let hung = scratch[..parents.len()].as_chunks_mut().0;
        let (core, groups) = loop {
            if let Some((core, groups)) =
                self.try_sizes(parents.len(), is_rooted, rng, hung, work)?
                && rng.random::<f64>() * core_weight(min_core) < core_weight(core)
            {
                break (core, groups);
            }
        };
        // Aldous's uniform labelled tree. The core vertices are alike in law, so need no shuffle.
        parents[0] = -1;
        work.in_pieces(core - 1, |piece| {
            for before in piece {
                parents[before + 1] = rng.random_range(0..core as i32).min(before as i32);
            }
        })?;
        let mut next = core;
        for (step, &[vertex, group]) in hung[..groups].iter().enumerate() {
            pace(step, work)?;
            let Group { size, copies, .. } = self.groups[group as usize];
            let branch = &mut [0; MAX_BRANCH][..size];
            self.draw_branch(rng, branch, work)?;
            for _ in 0..copies {
                for (parent, &within) in parents[next..].iter_mut().zip(&*branch) {
                    *parent = if within < 0 { vertex as i32 } else { next as i32 + within };
                }
                next += size;
            }
        }
        Ok(())
    }

    /// Step 1. Returns the numbers of core vertices and of groups, if they make `n` vertices.
    fn try_sizes(
        &self,
        n: usize,
        is_rooted: bool,
        rng: &mut dyn Rng,
        hung: &mut [[u32; 2]],
        work: Work<'_>,
    ) -> Result<Option<(usize, usize)>> {
        let (mut core, mut groups, mut in_groups) = (0, 0, 0);
        let mut hang = |vertex: usize, group: usize, in_groups: &mut usize| {
            *in_groups += self.groups[group].size * self.groups[group].copies;
            if vertex + *in_groups < n {
                hung[groups] = [vertex as u32, group as u32];
                groups += 1;
            }
        };
        if !is_rooted && let share @ 0.0.. = rng.random::<f64>() * (1.0 + self.at_root) - 1.0 {
            hang(0, self.group_at(share, Group::weight_at_root), &mut in_groups);
        }
        while core == 0 || core + in_groups < n {
            pace(core, work)?;
            // Knuth's Poisson variate: the uniform factors that keep a product above e^(-mean).
            let mut product = rng.random::<f64>();
            while product > self.chance_of_none {
                let share = rng.random::<f64>() * self.mean;
                hang(core, self.group_at(share, Group::mean_per_vertex), &mut in_groups);
                product *= rng.random::<f64>();
            }
            core += 1;
        }
        Ok((core + in_groups == n).then_some((core, groups)))
    }

    /// The group at which the sum of the weights passes `share`.
    fn group_at(&self, mut share: f64, weight: impl Fn(&Group) -> f64) -> usize {
        let passes = |group: &Group| {
            share -= weight(group);
            share < 0.0
        };
        // Rounding can leave a little over.
        self.groups.iter().position(passes).unwrap_or(0)
    }

    /// Writes a uniform rooted tree of up to `MAX_BRANCH` vertices.
    fn draw_branch(&self, rng: &mut dyn Rng, parents: &mut [i32], work: Work<'_>) -> Result<()> {
        if parents.len() <= 2 {
            parents.iter_mut().zip(-1..).for_each(|(entry, parent)| *entry = parent);
            return Ok(());
        }
        let rules = rooted(parents.len());
        let mut state = [0; (Slots::ARRAYS + WORDS_PER_SLOT) * (MAX_BRANCH + 1)];
        let (mut slots, scratch) = Slots::split(rules.outline, &mut state);
        let forests = rules.around_vertex();
        let corank = rng.random_range(0..self.table.count(forests).wide() as u64).into();
        self.table.grow(forests, corank, &mut slots, &mut Coranks::in_words(scratch), work)?;
        slots.write(parents);
        Ok(())
    }
}

fn rooted(n: usize) -> Rules {
    Rules { outline: Outline::new(n, false, true), max_children: UNLIMITED }
}

/// N^(N-1)·e^(-N)/N!, times √(2π), by Stirling's series. It is exact to a double from N = 200.
fn core_weight(core: usize) -> f64 {
    let (core, square) = (core as f64, (core as f64).powi(2));
    let series = (1.0 / 12.0 - (1.0 / 360.0 - 1.0 / (1260.0 * square)) / square) / core;
    libm::exp(-series) / (core * core.sqrt())
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::*;
    use crate::Family;

    /// With any core allowed, the method is exact at sizes where every tree can be counted. An
    /// unrooted tree of odd size has no halves.
    #[test]
    fn every_small_tree_is_as_likely_as_another() {
        const EACH: usize = 600;
        let (sampler, mut rng) = (Sampler::new(Work::ALONE).unwrap(), ChaCha8Rng::seed_from_u64(1));
        for (name, n) in [("rooted_trees", 4), ("rooted_trees", 7), ("trees", 7), ("trees", 9)] {
            let family = Family::open(&format!("unlabelled_{name} n={n}")).unwrap();
            let mut seen = vec![0.0; family.count().unwrap().wide() as usize];
            let (mut scratch, mut tree) = (vec![0; n], vec![0; n]);
            for _ in 0..EACH * seen.len() {
                let is_rooted = family.shape().is_rooted();
                sampler.draw(is_rooted, 1, &mut rng, &mut scratch, &mut tree, Work::ALONE).unwrap();
                seen[family.rank(&tree).unwrap().wide() as usize] += 1.0;
            }
            let (each, freedom) = (EACH as f64, seen.len() as f64 - 1.0);
            let chi_square = seen.iter().map(|times| (times - each).powi(2) / each).sum::<f64>();
            assert!(chi_square < freedom + 4.0 * (2.0 * freedom).sqrt(), "{name} {n}: {seen:?}");
        }
    }

    /// At its radius of convergence, the series of labelled rooted trees takes the value 1/e.
    #[test]
    fn the_groups_add_up_to_what_the_radius_implies() {
        let mean = Sampler::new(Work::ALONE).unwrap().mean;
        assert!((mean + 1.0 + RADIUS.ln()).abs() < 1e-15, "{mean}");
    }
}
