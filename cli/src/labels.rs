//! What the vertices are called.

use std::borrow::Cow;
use std::rc::Rc;

use treerank::newick::Names;

use crate::failure::{Failure, Result};
use crate::limits::require_name;

/// The names of vertex 0, vertex 1, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Labels {
    /// The numbers from this one, which is 0 or 1.
    From(usize),
    /// Any other names.
    Named(Rc<Names>),
}

impl Labels {
    pub(crate) fn of(names: Names) -> Result<Labels> {
        names.iter().try_for_each(require_name)?;
        Ok(Labels::of_any_length(names))
    }

    pub(crate) fn of_any_length(names: Names) -> Labels {
        let counts_from = |first: &usize| {
            names.iter().zip(*first..).all(|(name, label)| plain_number(name) == Some(label))
        };
        (0..2).find(counts_from).map_or_else(|| Labels::Named(Rc::new(names)), Labels::From)
    }

    /// The names of `n` vertices, spelled out.
    pub(crate) fn names(&self, n: usize) -> Result<Rc<Names>> {
        match self {
            Labels::From(first) => Ok(Rc::new(Names::numbers(n, *first)?)),
            Labels::Named(names) => Ok(Rc::clone(names)),
        }
    }

    pub(crate) fn name(&self, label: usize) -> Cow<'_, str> {
        match self {
            Labels::From(first) => (label + first).to_string().into(),
            Labels::Named(names) => names.get(label).unwrap_or_default().into(),
        }
    }

    /// The label of `name` among `n` vertices.
    pub(crate) fn find(&self, name: &str, n: usize) -> Option<usize> {
        match self {
            Labels::From(first) => {
                plain_number(name)?.checked_sub(*first).filter(|&label| label < n)
            }
            Labels::Named(names) => names.find(name),
        }
    }

    /// Whether both name the same vertices, with a space counting as `_`.
    pub(crate) fn matches(&self, other: &Labels) -> bool {
        match (self, other) {
            (Labels::Named(ours), Labels::Named(theirs)) => {
                ours.len() == theirs.len()
                    && theirs.iter().zip(0..).all(|(name, label)| ours.find(name) == Some(label))
            }
            _ => self == other,
        }
    }

    /// A library error, with the vertices called as the file calls them. Other numbers count from
    /// `base`.
    pub(crate) fn explain(&self, error: &treerank::Error, base: usize) -> Failure {
        let message = match self {
            Labels::From(first) => error.message_with(*first, |_| None),
            Labels::Named(names) => error.message_with(base, |label| names.get(label)),
        };
        Failure::of_library(error, message)
    }
}

/// The value of digits that have no sign, point or leading zero.
#[inline]
pub(crate) fn plain_number(name: &str) -> Option<usize> {
    match name.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => name.parse().ok(),
        _ => None,
    }
}

/// A name that matches `-?[0-9]+(\.0*)?`, without its point and zeros.
pub(crate) fn whole_part(name: &str) -> Option<&str> {
    let (whole, fraction) = name.split_once('.').unwrap_or((name, ""));
    let digits = whole.strip_prefix('-').unwrap_or(whole);
    let is_whole = !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && fraction.bytes().all(|byte| byte == b'0');
    is_whole.then_some(whole)
}
