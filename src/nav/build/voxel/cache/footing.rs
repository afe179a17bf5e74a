//! Which of a region's ground an obstacle is in the way of, by the heightfield under it.

use glam::{DVec2, Vec3};

use super::super::grid::{Grid, node_of};
use super::carve::Blocker;
use super::heights::PackedHeights;
use crate::nav::geom::plan::{plan, ring_edges, turn};

/// Ground is within this many cells of a node: a restored corner is the furthest from one.
const NODE_REACH: f64 = 1.5;

pub(super) enum Footing {
    /// It is over or under all the ground that it covers in plan.
    Clear,
    /// It is in the way on all of that.
    Whole,
    /// The nodes around it in plan, and whether it is in the way at the height of each.
    Partial(Vec<(DVec2, bool)>),
}

impl Footing {
    pub(super) fn of(blocker: &Blocker, heights: &PackedHeights, grid: &Grid) -> Option<Self> {
        let is_whole = |extremes: [f32; 2]| extremes.into_iter().all(|y| blocker.stands_at(y));
        let cells = blocker.cells.grown(1);
        let mut blocks = heights.blocks_at(cells).map(|(_, block)| block.extremes);
        if is_whole(heights.extremes) {
            return Some(Self::Whole);
        } else if !blocks.any(|extremes| blocker.stands_between(extremes)) {
            return Some(Self::Clear);
        }
        let is_near = |cell| blocker.room_to_spare(node_of(cell)) < NODE_REACH;
        let mut spares_some = false;
        heights.read_blocks(
            cells,
            |extremes| !is_whole(extremes),
            |cell, y| spares_some = spares_some || !blocker.stands_at(y) && is_near(cell),
        )?;
        if !spares_some {
            return Some(Self::Whole);
        }
        let mut nodes = Vec::with_capacity(256);
        heights.read(cells, |cell, y| {
            nodes.extend(is_near(cell).then(|| (node_of(cell), blocker.stands_at(y))));
        })?;
        if !nodes.iter().any(|node| node.1) {
            return Some(Self::Clear);
        }
        nodes.iter_mut().for_each(|node| node.0 = (node.0 - 0.5) * grid.cell_size);
        Some(Self::Partial(nodes))
    }

    /// Whether it is in the way on a polygon that it meets in plan; `None` if only on some of that.
    pub(super) fn blocks(&self, corners: &[Vec3], grid: &Grid) -> Option<bool> {
        let Self::Partial(nodes) = self else { return Some(matches!(self, Self::Whole)) };
        let mut near = nodes.clone();
        for (a, b) in ring_edges(corners).map(|(a, b)| (plan(a), plan(b))) {
            let least = -grid.cell_size * a.distance(b);
            near.retain(|node| turn(a, b, node.0) > least);
        }
        let first = near.first()?.1;
        near.iter().all(|node| node.1 == first).then_some(first)
    }
}
