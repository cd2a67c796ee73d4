//! Subsets, permutations and set partitions as families. Their orders are in `crate::order`, since
//! the codes of trees are made of them too.

pub(crate) mod partitions;
pub(crate) mod permutations;
pub(crate) mod subsets;
