//! The keys of definitions: what their values look like, and whether they must be given.

use super::Value;
use crate::Shape;
use crate::error::Result;

/// Finds a key's value in an object.
pub(super) type Reader = fn(Shape, &[i32]) -> Result<Value>;

/// A word that a definition may hold.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key {
    /// In lower case, with `_`.
    pub name: &'static str,
    /// What its value looks like.
    pub form: Form,
    /// Whether it must be there.
    pub role: Role,
    pub(super) reader: Option<Reader>,
}

/// What a key's value looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A number that is not negative.
    Number,
    /// A set of vertices.
    Vertices,
    /// A number for each vertex.
    PerVertex,
    /// A number for each vertex, in any order.
    Multiset,
    /// Pairs of vertices.
    Edges,
    /// No value: the key stands alone.
    Flag,
    /// A phylogeny on all the leaves.
    Phylogeny,
}

/// Whether a key must be in a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// It must.
    Required,
    /// It may.
    Optional,
    /// At most one such key may.
    Condition,
}

impl Key {
    /// Whether [`Definition::read_off`] can find its value.
    pub fn can_be_read_off(&self) -> bool {
        self.reader.is_some()
    }
}

impl Form {
    /// The name in lower case, such as `per_vertex`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Vertices => "vertices",
            Self::PerVertex => "per_vertex",
            Self::Multiset => "multiset",
            Self::Edges => "edges",
            Self::Flag => "flag",
            Self::Phylogeny => "phylogeny",
        }
    }

    /// A value of this form, as it is written.
    pub fn example(self) -> &'static str {
        match self {
            Self::Number => "3",
            Self::Vertices => "2,4,5",
            Self::PerVertex | Self::Multiset => "1^3,3",
            Self::Edges => "0-1,1-2",
            Self::Flag => "",
            Self::Phylogeny => "(0,(1,3),2)",
        }
    }

    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::Vertices | Self::PerVertex | Self::Multiset)
    }

    pub(super) fn description(self) -> String {
        let what = match self {
            Self::Flag => return "no value".into(),
            Self::Number => "a number that is not negative",
            Self::Vertices => "a list of vertices",
            Self::PerVertex | Self::Multiset => "a list with a number for each vertex",
            Self::Edges => "a list of edges",
            Self::Phylogeny => "a tree with every leaf once",
        };
        format!("{what}, such as `{}`", self.example())
    }
}

impl Role {
    /// The name in lower case, such as `required`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Required => "required",
            Self::Optional => "optional",
            Self::Condition => "condition",
        }
    }
}
