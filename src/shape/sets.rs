//! Checking subsets, permutations and set partitions.

use crate::error::{
    Error, ErrorKind, Index, Label, Result, error, hint_if_one_based, range_below, require,
    require_size,
};
use crate::work::{Work, memory};

/// Sorts the members of a subset of any set.
pub(super) fn canonicalize_subset(members: &mut [i32]) -> Result<()> {
    let mut sorted = memory::collected(members.iter().copied())?;
    sorted.sort_unstable();
    if let Some(place) = members.iter().position(|&member| member < 0) {
        return Err(error!(Malformed, "entry {} is negative", Index(place)));
    }
    for pair in sorted.windows(2) {
        require!(pair[0] != pair[1], Malformed, "the member {} is repeated", Label(pair[0]));
    }
    members.copy_from_slice(&sorted);
    Ok(())
}

pub(super) fn check_permutation(values: &[i32]) -> Result<()> {
    let n = values.len();
    require_size(n)?;
    if are_distinct(values, n, &mut memory::filled(n.div_ceil(32), 0)?, Work::ALONE)? {
        return Ok(());
    }
    Err(explain_labels(ErrorKind::Malformed, "permutation", values, n))
}

pub(crate) fn check_partition(blocks: &[i32]) -> Result<()> {
    let Some(item) = blocks.iter().position(|&label| label < 0) else { return Ok(()) };
    let (item, label) = (Index(item), Index(blocks[item]));
    Err(error!(Malformed, "item {item} has the negative block label {label}"))
}

/// Numbers the blocks by first use.
pub(super) fn canonicalize_partition(blocks: &mut [i32]) -> Result<()> {
    check_partition(blocks)?;
    let mut labels = memory::collected(blocks.iter().copied())?;
    labels.sort_unstable();
    labels.dedup();
    let (mut numbers, mut next) = (memory::filled(labels.len(), None)?, 0..);
    for block in blocks {
        let number = &mut numbers[labels.partition_point(|label| label < block)];
        *number = number.or_else(|| next.next());
        *block = number.expect("it has just been set");
    }
    Ok(())
}

/// Marks each of `labels` in the bit set `seen`. Returns whether all are distinct and below `n`.
#[inline(always)]
pub(crate) fn are_distinct(
    labels: &[i32],
    n: usize,
    seen: &mut [u32],
    work: Work<'_>,
) -> Result<bool> {
    seen.fill(0);
    let mut are_distinct = true;
    work.in_pieces(labels.len(), |piece| {
        are_distinct = are_distinct
            && labels[piece].iter().map(|&label| label as usize).all(|label| {
                label < n && {
                    seen[label / 32] ^= 1 << (label % 32);
                    seen[label / 32] & 1 << (label % 32) != 0
                }
            });
    })?;
    Ok(are_distinct)
}

/// Says why `labels`, which are the `what`, are not distinct and below `n`.
#[cold]
pub(crate) fn explain_labels(class: ErrorKind, what: &str, labels: &[i32], n: usize) -> Error {
    if let Some(place) = labels.iter().position(|&label| label as usize >= n) {
        let (label, place, range) = (Index(labels[place]), Index(place), range_below(n));
        let message =
            format_args!("entry {place} of the {what} is {label}, out of the range {range}");
        return hint_if_one_based(Error::new(class, message), labels, n);
    }
    let mut seen = match memory::filled(n, false) {
        Ok(seen) => seen,
        Err(refused) => return refused,
    };
    let second =
        labels.iter().position(|&label| std::mem::replace(&mut seen[label as usize], true));
    let second = second.expect("labels in range are at fault only by a repeat");
    let label = labels[second];
    let first = labels.iter().take_while(|&&other| other != label).count();
    let (label, first, second) = (Label(label), Index(first), Index(second));
    Error::new(
        class,
        format_args!("{label} is repeated in the {what}, at entries {first} and {second}"),
    )
}
