//! Subsets of at most 32 positions as bit masks.
//!
//! The plain method is in `pascal`, and takes a step for each member or position. Here tables do
//! 8 or 16 positions at once. Masks with the same number of members are in numeric order.

/// The positions that one table covers.
pub(super) const LOW: usize = 16;

/// What each value of each byte of a mask adds to the rank. A byte has a row for each number of
/// members that can lie below it, from row `FIRST_ROWS[byte]` on.
static TERMS: [[u32; 256]; 52] = {
    let (mut terms, mut row, mut byte) = ([[0; 256]; _], 0, 0);
    while byte < 4 {
        let mut below = 0;
        while below <= 8 * byte {
            let mut value = 1usize;
            while value < 256 {
                let top = value.ilog2() as usize;
                let members = below + value.count_ones() as usize;
                let term = binomial(8 * byte + top, members) as u32;
                terms[row][value] = terms[row][value - (1 << top)] + term;
                value += 1;
            }
            (below, row) = (below + 1, row + 1);
        }
        byte += 1;
    }
    terms
};

const FIRST_ROWS: [usize; 4] = [0, 1, 10, 27];

/// Where the masks with each number of members start in `BY_RANK`.
const STARTS: [usize; LOW + 1] = {
    let (mut starts, mut members) = ([0; _], 0);
    while members < LOW {
        starts[members + 1] = starts[members] + binomial(LOW, members);
        members += 1;
    }
    starts
};

/// All masks of 16 positions, by number of members and then by rank.
static BY_RANK: [u16; 1 << LOW] = {
    let (mut masks, mut next, mut mask) = ([0; _], STARTS, 0usize);
    while mask < 1 << LOW {
        let members = mask.count_ones() as usize;
        masks[next[members]] = mask as u16;
        next[members] += 1;
        mask += 1;
    }
    masks
};

const fn binomial(n: usize, k: usize) -> usize {
    let (mut product, mut factors) = (1u64, 0);
    while factors < k && product > 0 {
        product = product * (n - factors) as u64 / (factors as u64 + 1);
        factors += 1;
    }
    product as usize
}

/// The subset of `k` among the first 16 positions that has this `rank`.
#[inline(always)]
pub(super) fn unrank_low(k: usize, rank: usize) -> u16 {
    BY_RANK[(STARTS[k] + rank) % (1 << LOW)]
}

/// The rank of a subset of the first 32 positions.
#[inline(always)]
pub(crate) fn rank(mask: u32) -> u32 {
    rank_low(mask as u16) + term(mask, 2) + term(mask, 3)
}

/// The same for the first 16.
#[inline(always)]
pub(crate) fn rank_low(mask: u16) -> u32 {
    term(mask.into(), 0) + term(mask.into(), 1)
}

#[inline(always)]
fn term(mask: u32, byte: usize) -> u32 {
    let below = (mask & ((1 << (8 * byte)) - 1)).count_ones() as usize;
    TERMS[FIRST_ROWS[byte] + below][(mask >> (8 * byte)) as u8 as usize]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order::subsets::pascal;

    #[test]
    fn ranks_equal_the_sum_of_binomials() {
        let spread = (0..20_000u32).map(|index| index.wrapping_mul(0x9e37_79b9) >> (index % 17));
        for mask in (0..1 << 17).chain(spread).chain([u32::MAX]) {
            let members = Vec::from_iter((0..32).filter(|position| mask >> position & 1 == 1));
            let expected = pascal::rank(32, &members).unwrap();
            assert_eq!(u128::from(rank(mask)), expected);
            for n in [32 - mask.leading_zeros() as usize, 32, 64] {
                assert_eq!(pascal::unrank_mask(n, members.len(), expected as u64), mask.into());
            }
        }
    }
}
