//! The sign and the size of an integer that is known only by its residues.
//!
//! With M the product of the primes, the *share* of x at a prime p (its CRT coefficient) is x / (M / p) modulo p, and x / M
//! is the sum of share / p, less a whole number. So 64 bits of that sum show x, unless x is tiny beside
//! M. In that case a prime is not needed, and leaving it out multiplies every share by it. This is the
//! method of Brönnimann, Emiris, Pan and Pion. It takes no long numbers, and usually few rounds.

use crate::error::Result;
use crate::number::Number;
use crate::number::residues::{self, LANES, Prepared, Residues};
use crate::work::{Work, memory};

/// The primes in use. Every integer that it is asked about lies within M / 4 of 0.
pub(super) struct Basis {
    vectors: Vec<Vector>,
    /// No prime from this place on is in use.
    end: usize,
    log2_product: f64,
}

struct Vector {
    primes: Prepared,
    log2_primes: [f64; LANES],
    /// 2¹²⁸ / prime.
    reciprocals: [u128; LANES],
    /// The shares of 1 when all primes are in use, as plain integers.
    all_units: Residues,
    /// The same for the primes in use now, and 0 for the others.
    units: Residues,
    /// The shares of the integer at hand.
    shares: Residues,
}

impl Basis {
    pub const BYTES_PER_VECTOR: usize = size_of::<Vector>();

    /// Call `restore` before anything else.
    pub fn new(all_primes: &[u32], work: Work<'_>) -> Result<Self> {
        let mut vectors = memory::with_capacity(all_primes.len() / LANES)?;
        for own in all_primes.as_chunks().0 {
            let primes = Prepared::new(own);
            vectors.push(Vector {
                primes,
                log2_primes: own.map(|prime| libm::log2(prime.into())),
                reciprocals: own.map(|prime| u128::MAX / u128::from(prime)),
                all_units: primes.unit_numerators(all_primes),
                units: Residues::default(),
                shares: Residues::default(),
            });
            work.spend(residues::numerators_time(all_primes.len()))?;
        }
        Ok(Self { vectors, end: 0, log2_product: 0.0 })
    }

    /// Puts every prime in use.
    pub fn restore(&mut self) {
        self.vectors.iter_mut().for_each(|vector| vector.units = vector.all_units);
        self.end = self.vectors.len() * LANES;
        self.log2_product = self.vectors.iter().flat_map(|vector| vector.log2_primes).sum();
    }

    pub fn vectors_in_use(&self) -> usize {
        self.end.div_ceil(LANES)
    }

    /// Whether integers up to 2^`bits` in size are within range.
    pub fn holds(&self, bits: f64) -> bool {
        // A third bit covers rounding.
        self.log2_product >= bits + 3.0
    }

    /// Stops using the primes at which the `count` of a vector is 0.
    pub fn drop_lost(&mut self, count: impl Fn(usize) -> Residues) {
        for index in 0..self.vectors_in_use() {
            let (count, units) = (count(index).0, self.vectors[index].units.0);
            let is_lost = |&lane: &usize| (count[lane] == 0) & (units[lane] != 0);
            if (0..LANES).filter(is_lost).count() > 0 {
                (0..LANES).filter(is_lost).for_each(|lane| self.drop_prime(index * LANES + lane));
            }
        }
    }

    /// Stops using the last primes, as long as it still `holds` so many `bits`.
    pub fn narrow_to(&mut self, bits: f64) {
        while let Some(last) = self.last_in_use(self.end)
            && self.holds(bits + self.prime(last).1)
        {
            self.drop_prime(last);
            self.end = last;
        }
    }

    fn drop_prime(&mut self, place: usize) {
        let ((prime, log2_prime), in_use) = (self.prime(place), self.vectors_in_use());
        for vector in &mut self.vectors[..in_use] {
            vector.units = vector.primes.scaled(vector.units, prime);
        }
        self.log2_product -= log2_prime;
    }

    /// The prime at `place`, and its logarithm.
    fn prime(&self, place: usize) -> (u32, f64) {
        let vector = &self.vectors[place / LANES];
        (vector.primes.primes[place % LANES], vector.log2_primes[place % LANES])
    }

    fn last_in_use(&self, end: usize) -> Option<usize> {
        (0..end).rfind(|place| self.vectors[place / LANES].units.0[place % LANES] != 0)
    }

    /// Takes up the integer with these `residues` in each vector.
    fn load(&mut self, mut residues: impl FnMut(usize) -> Residues) -> &[Vector] {
        let in_use = self.vectors_in_use();
        for (index, vector) in self.vectors[..in_use].iter_mut().enumerate() {
            vector.shares = vector.primes.product(residues(index), vector.units);
        }
        &self.vectors[..in_use]
    }

    pub fn is_negative(&mut self, residues: impl FnMut(usize) -> Residues) -> bool {
        self.approximate(residues).0 < 0
    }

    /// A bound on log₂ of a positive integer, too high by less than 3.
    pub fn log2_bound(&mut self, residues: impl FnMut(usize) -> Residues) -> f64 {
        let (digits, exponent) = self.approximate(residues);
        f64::from(digits.ilog2() + 2) + exponent
    }

    /// The integer as digits · 2^exponent, to within a factor of 2.
    fn approximate(&mut self, residues: impl FnMut(usize) -> Residues) -> (i64, f64) {
        if self.load(residues).iter().all(|vector| vector.shares == Residues::default()) {
            return (0, 0.0);
        }
        let (mut end, mut log2_product) = (self.end, self.log2_product);
        loop {
            let vectors = self.vectors[..end.div_ceil(LANES)].iter();
            let digits = vectors.map(Vector::fraction).fold(0, i64::wrapping_add);
            // Each term is less than 2 too low.
            if digits.unsigned_abs() > 4 * end as u64 {
                return (digits, log2_product - 64.0);
            }
            end = self.last_in_use(end).expect("an integer other than 0 needs a prime");
            let (prime, log2_prime) = self.prime(end);
            for vector in &mut self.vectors[..=end / LANES] {
                vector.shares = vector.primes.scaled(vector.shares, prime);
            }
            log2_product -= log2_prime;
        }
    }

    /// The integer itself, which is not negative and has at most so many `bits`.
    pub fn join(
        &mut self,
        residues: impl FnMut(usize) -> Residues,
        bits: u64,
        work: Work<'_>,
    ) -> Result<Number> {
        let in_use = self.load(residues).iter().flat_map(|vector| {
            let lanes = (0..LANES).filter(|&lane| vector.units.0[lane] != 0);
            lanes.map(|lane| (vector.shares.0[lane], vector.primes.primes[lane]))
        });
        if bits <= 128 {
            return Ok(join_word(in_use).into());
        }
        let mut primes = memory::with_capacity(in_use.clone().count())?;
        primes.extend(in_use.clone().map(|(_, prime)| prime));
        residues::crt_of_numerators(in_use.map(|(share, _)| share), &primes, work)
    }
}

impl Vector {
    /// The sum of share / prime, less a whole number, times 2⁶⁴.
    fn fraction(&self) -> i64 {
        let terms = self.shares.0.iter().zip(&self.reciprocals);
        let terms =
            terms.map(|(&share, reciprocal)| ((u128::from(share) * reciprocal) >> 64) as i64);
        terms.fold(0, i64::wrapping_add)
    }
}

/// The sum of share · M / prime, less that whole number of times M, modulo 2¹²⁸.
fn join_word(shares_and_primes: impl Iterator<Item = (u32, u32)>) -> u128 {
    // The integer is from 0 to M / 4, so a start of a half keeps rounding clear of a whole number.
    let (mut sum, mut product, mut whole) = (0u128, 1u128, 0.5);
    for (share, prime) in shares_and_primes {
        sum = sum.wrapping_mul(prime.into()).wrapping_add(product.wrapping_mul(share.into()));
        product = product.wrapping_mul(prime.into());
        whole += f64::from(share) / f64::from(prime);
    }
    sum.wrapping_sub(product.wrapping_mul((whole as u32).into()))
}
