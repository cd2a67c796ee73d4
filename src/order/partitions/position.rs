//! Positions in the table H, and what every method of ranking provides.

use crate::error::Result;
use crate::number::Number;
use crate::order::triangle::{Point, Triangle};
use crate::work::Work;

/// The partitions of some items into some blocks, of which there is at least one partition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Partitions {
    pub(super) blocks: usize,
    /// The items minus the blocks.
    pub(super) spare: usize,
}

/// The entry H(spare, open).
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub spare: usize,
    pub open: usize,
}

impl Position {
    /// Moves past an item that goes to `block`.
    #[inline(always)]
    pub fn advance(&mut self, block: u32) {
        self.pass(block as usize == self.open);
    }

    /// Moves past an item that opens a block, or joins one.
    #[inline(always)]
    pub fn pass(&mut self, opens: bool) {
        self.open += usize::from(opens);
        self.spare -= usize::from(!opens);
    }
}

/// A method of ranking the items up to where the spare items or the unopened blocks run out.
pub(super) trait Head: Send + Sync {
    /// The weight of those items, and the position after them.
    fn rank(&self, blocks: &[u32], work: Work<'_>) -> Result<(Number, Position)>;
    /// Writes those items but the first. Returns the rest of the rank, and the position after them.
    fn unrank(
        &self,
        rank: Number,
        blocks: &mut [u32],
        work: Work<'_>,
    ) -> Result<(Number, Position)>;
}

impl Partitions {
    /// `None` if there is no such partition.
    pub fn new(items: usize, blocks: usize) -> Option<Self> {
        let spare = items.checked_sub(blocks)?;
        (blocks > 0 || items == 0).then_some(Self { blocks, spare })
    }

    #[inline(always)]
    pub fn blocks(self) -> usize {
        self.blocks
    }

    #[inline(always)]
    pub fn items(self) -> usize {
        self.blocks + self.spare
    }

    /// The position after the first item.
    #[inline(always)]
    pub(super) fn start(self) -> Position {
        Position { spare: self.spare, open: 1 }
    }

    /// The item that comes next at `position`.
    #[inline(always)]
    pub(super) fn item_at(self, position: Position) -> usize {
        self.spare - position.spare + position.open
    }

    /// Whether the items from `position` on need no table.
    #[inline(always)]
    pub(super) fn is_tail(self, position: Position) -> bool {
        position.spare == 0 || position.open == self.blocks
    }

    pub(super) fn triangle(self) -> Triangle {
        Triangle::of_partitions(self.blocks, self.spare)
    }

    /// The position in H of a point of the triangle.
    pub(super) fn position(self, point: Point) -> Position {
        Position { spare: self.spare - point.joins, open: point.opens() + 1 }
    }

    pub(super) fn point(self, position: Position) -> Point {
        Point { row: self.item_at(position) - 1, joins: self.spare - position.spare }
    }

    /// Whether there is only one partition.
    pub fn is_single(self) -> bool {
        self.spare == 0 || self.blocks == 1
    }
}
