//! Ranking with no stored row: each round computes its own window, modulo many primes.
//!
//! A round's weight is then found modulo each prime, and recovered once by the Chinese remainder
//! theorem (CRT). Unranking also needs the window's leading digits for its guess, and `fractions`
//! recovers those alone. The long entries themselves are never formed.

mod entries;
mod fractions;
mod weight;

use std::borrow::Cow;

use super::bounds::PARTITION_SLACK;
use super::position::{Head, Partitions, Position};
use crate::error::Result;
use crate::number::residues::{self, LANES, Moduli, PRIME_BITS, Primes, RESIDUE_BYTES, Residues};
use crate::number::{Number, bytes_of, digits, prime_factors};
use crate::order::triangle::{
    CostModel, MEAN_ENTRY, PackedRow, Point, Round, RoundRanker, Spacing,
};
use crate::vector::vectorized;
use crate::work::{Cost, Work, memory, rates, threads};
use entries::Window;

/// Shorter rounds save no memory worth having, and too few primes have roots of unity for longer
/// ones.
const STRIDES: [usize; 9] = [16, 32, 64, 128, 256, 512, 1024, 2048, 4096];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The stride is a power of two.
    pub spacing: Spacing,
    /// So many threads have room for their scratch.
    pub max_threads: usize,
}

impl Plan {
    /// The length of the transform.
    fn length(self) -> usize {
        2 * self.spacing.stride
    }

    fn primes(self) -> Primes {
        Primes { step: self.length() as u32 }
    }

    /// What it takes on one thread, and the scratch of each further one. `None` if primes run out.
    fn cost(self, partitions: Partitions, model: &CostModel) -> Option<(Cost, f64)> {
        /// The rank, the weight, an entry and the product of the primes, as limbs and as digits.
        const LONG_NUMBERS: f64 = 8.0;
        /// The estimate is for the mean of a rank and an unrank.
        const SHARE_OF_UNRANKS: f64 = 0.5;

        let (stride, bits) = (self.spacing.stride, partitions.log2_count());
        let primes = self.primes().needed_for(bits)?;
        let wide = (stride + 1).min(partitions.blocks).min(partitions.spare + 1);
        let coefficient_bits = model.log2_paths(stride);
        // The product of the primes may exceed the entries by a whole batch.
        let fraction_bits = model.leading_bits(stride, bits) + PRIME_BITS * LANES as f64;
        let computing = entries::batch_cost(partitions, stride, wide, primes);
        let weighing = weight::batch_cost(wide, coefficient_bits);
        let leading = fractions::batch_cost(wide, fraction_bits);
        let crt = residues::crt_of_numerators_cost(primes);
        let (counting, guessing) = (model.coefficients(stride), model.guessing(self.spacing));

        let each_thread = computing.scratch.max(weighing.scratch).max(leading.scratch);
        let window = RESIDUE_BYTES * wide as f64 * primes as f64;
        // Computing the window, guessing and weighing take turns. The coefficients outlast all three.
        let row = wide as f64 * PackedRow::entry_bytes(fraction_bits.max(coefficient_bits));
        let in_turn = each_thread.max(guessing.scratch) + row;
        let numbers = crt.scratch + LONG_NUMBERS * bytes_of(bits);

        // A round takes only the primes that its entries need.
        let rounds = partitions.items().div_ceil(stride) as f64;
        let batches = rounds * (primes / LANES + 1) as f64 * MEAN_ENTRY;
        let ranking = batches * (computing.call + weighing.call)
            + rounds * crt.setup * MEAN_ENTRY
            + counting.call;
        // Unranking also recovers an entry and divides the rank, together as much as one full CRT.
        let unranking = batches * leading.call + rounds * crt.setup + guessing.call;

        // The fields of `Multimodular`: each prime, its root, and a factor of each number up to K.
        let (roots, factors) =
            (RESIDUE_BYTES * primes as f64, size_of::<u16>() * partitions.blocks);
        let own = Cost {
            tables: RESIDUE_BYTES * primes as f64 + roots + factors as f64,
            scratch: window + counting.scratch + in_turn + numbers,
            setup: 0.0,
            call: ranking + SHARE_OF_UNRANKS * unranking,
        };
        Some((own + self.primes().cost(primes), each_thread))
    }
}

/// The plans worth considering, and what each takes.
pub(super) fn plans(
    partitions: Partitions,
    model: &CostModel,
    memory_limit: f64,
) -> impl Iterator<Item = (Plan, Cost)> {
    let spacings = STRIDES
        .into_iter()
        .flat_map(|stride| [Spacing::roomy(stride), Spacing { stride, max_parts: 2 }]);
    spacings.filter_map(move |spacing| {
        let (cost, each_thread) = Plan { spacing, max_threads: 1 }.cost(partitions, model)?;
        let more_threads = ((memory_limit - cost.memory()) / each_thread) as usize;
        Some((Plan { spacing, max_threads: more_threads.saturating_add(1) }, cost))
    })
}

pub(super) struct Multimodular {
    partitions: Partitions,
    plan: Plan,
    primes: Vec<u32>,
    /// For each batch of primes, a root of unity for the transform.
    roots: Vec<Residues>,
    /// A proper factor of each number up to K.
    factors: Vec<u16>,
}

impl Multimodular {
    pub fn new(partitions: Partitions, plan: Plan, work: Work<'_>) -> Result<Self> {
        let needed =
            plan.primes().needed_for(partitions.log2_count()).expect("this method has a plan");
        let primes = plan.primes().largest(needed, work)?;
        let mut roots = memory::with_capacity(needed / LANES)?;
        for batch in primes.as_chunks().0 {
            let order = plan.length();
            roots.push(
                vectorized!(simd => residues::root_of_unity(&Moduli::new(simd, batch), order)),
            );
            work.spend(residues::numerators_time(0))?;
        }
        Ok(Self {
            partitions,
            plan,
            primes,
            roots,
            factors: prime_factors(partitions.blocks, work)?,
        })
    }

    /// Runs rounds up to the tail. Each returns the point that it reached.
    fn walk(&self, mut run: impl FnMut(Round) -> Result<Point>) -> Result<Position> {
        let (triangle, mut start) = (self.partitions.triangle(), Point::APEX);
        while !triangle.is_settled(start) {
            start = run(Round::new(triangle, start, self.plan.spacing.stride))?;
        }
        Ok(self.partitions.position(start))
    }

    fn limited<'a>(&self, mut work: Work<'a>) -> Work<'a> {
        work.threads = work.threads.min(self.plan.max_threads);
        work
    }

    fn window(&self, round: Round, work: Work<'_>) -> Result<Window<'_>> {
        // No entry and no weight exceeds the ways to finish from the round's start.
        let needed = self
            .plan
            .primes()
            .needed_for(self.partitions.log2_ways_from(round.start))
            .unwrap_or(usize::MAX);
        let (primes, joins) = (&self.primes[..needed.min(self.primes.len())], round.window());
        let mut numerators = memory::with_capacity(primes.len() / LANES * joins.len())?;
        for _ in 0..primes.len() / LANES {
            numerators.resize(numerators.len() + joins.len(), Residues::default());
            work.spend(rates::time(joins.len() * size_of::<Residues>(), rates::FRESH_BYTE))?;
        }
        let unopened = |joins: usize| self.partitions.blocks - 1 + joins - round.end;
        let request = entries::Request {
            blocks: self.partitions.blocks,
            items: round.triangle.steps() - round.end,
            unopened: unopened(joins.start)..unopened(joins.end),
            length: self.plan.length(),
            factors: &self.factors,
            primes,
        };
        let tasks = numerators.chunks_mut(joins.len()).zip(primes.as_chunks().0).zip(&self.roots);
        threads::share(
            work,
            tasks,
            |((numerators, own), &root), work| vectorized!(simd => request.write(&Moduli::new(simd, own), root, numerators, work)),
        )?;
        Ok(Window { joins, primes, numerators })
    }

    /// Writes choices whose weight is close to `rest`, from the window and `rest` as fractions of
    /// the product of the primes.
    fn guess(
        &self,
        ranker: &mut RoundRanker,
        round: Round,
        window: &Window<'_>,
        rest: &[u32],
        choices: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let modulus = Number::product(window.primes.iter().copied(), work)?;
        // A row rises and then falls, so its least entry is at one end.
        let size = |joins: usize| self.partitions.log2_ways_from(Point { row: round.end, joins });
        let least = size(window.joins.start).min(size(window.joins.end - 1)) - PARTITION_SLACK;
        let bits = (modulus.bits() as f64 - least) as usize + round.precision();
        let (row, length) = fractions::leading(window, bits, work)?;
        let point = length as u64 * u64::from(digits::BITS);
        let scaled = digits::to_number(rest)?.try_shifted_up(point)?.divide(&modulus, work)?.0;
        ranker.unrank_leading(round, (&row, 0), &mut digits::of_number(&scaled)?, choices, work)
    }
}

impl Head for Multimodular {
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Position)> {
        let (work, choices) = (self.limited(work), &blocks[1..]);
        let (mut ranker, mut rank) = (RoundRanker::new(self.plan.spacing.max_parts), Number::ZERO);
        let position = self.walk(|round| {
            if choices[round.start.row..round.end].iter().any(|&block| block != 0) {
                let coefficients = ranker.coefficients(round, choices, work)?;
                rank.try_add(&weight::of(coefficients, &self.window(round, work)?, work)?)?;
            }
            Ok(round.follow(choices))
        })?;
        Ok((rank, position))
    }

    fn unrank(
        &self,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)> {
        let (work, choices) = (self.limited(work), &mut blocks[1..]);
        let (mut ranker, mut rest) =
            (RoundRanker::new(self.plan.spacing.max_parts), digits::of_number(&rank)?);
        let position = self.walk(|round| {
            let window = self.window(round, work)?;
            self.guess(&mut ranker, round, &window, &rest, choices, work)?;
            let weight = weight::of(ranker.coefficients(round, choices, work)?, &window, work)?;
            let entry = |joins| digits::of_number(&window.entry(joins, work)?).map(Cow::Owned);
            round.correct(choices, &mut digits::of_number(&weight)?, &mut rest, entry)
        })?;
        Ok((digits::to_number(&rest)?, position))
    }
}
