//! Which border edges Detour joins when it loads the tiles.

use glam::{IVec2, Vec3};

use crate::Bounds;
use crate::nav::geom::Bvh;

/// Edges may be this far off one line, and must overlap by twice as much, in metres.
pub(super) const SLACK: f32 = 0.01;

/// An edge that is marked as lying on a side of its tile.
#[derive(Clone, Copy)]
pub(super) struct Border {
    /// The caller's name for the edge.
    pub edge: usize,
    pub cell: IVec2,
    pub layer: i32,
    /// Out of the tile.
    pub way: IVec2,
    pub ends: [Vec3; 2],
    pub climb: f32,
}

impl Border {
    /// The axis that crosses it, and the one that it runs along.
    pub(super) fn axes(&self) -> [usize; 2] {
        if self.way.x == 0 { [2, 0] } else { [0, 2] }
    }

    fn joins(&self, other: &Self) -> bool {
        let is_beside = other.cell == self.cell.wrapping_add(self.way)
            || other.cell == self.cell && other.layer != self.layer;
        let [across, along] = self.axes();
        let [own, theirs] = [self, other].map(|border| Bounds::enclosing(border.ends));
        let overlap =
            [own.min.max(theirs.min)[along] + SLACK, own.max.min(theirs.max)[along] - SLACK];
        let height = |[a, b]: [Vec3; 2], at: f32| {
            a.y + (b.y - a.y) * (at - a[along]) / (b[along] - a[along])
        };
        let [first, last] = overlap.map(|at| height(self.ends, at) - height(other.ends, at));
        let reach = 2.0 * self.climb.max(other.climb);
        is_beside
            && other.way == -self.way
            && (self.ends[0][across] - other.ends[0][across]).abs() <= SLACK
            && overlap[0] <= overlap[1]
            && (first * last < 0.0 || first.abs().min(last.abs()) <= reach)
    }
}

/// Each pair once.
pub(super) fn find(borders: &[Border]) -> Vec<[&Border; 2]> {
    let in_plan = |border: &Border| Bounds::enclosing(border.ends.map(|end| end.with_y(0.0)));
    let index = Bvh::new((0..).zip(borders.iter().map(in_plan)));
    let mut pairs = Vec::new();
    for border in borders.iter().filter(|border| [IVec2::X, IVec2::Y].contains(&border.way)) {
        index.for_each_meeting(in_plan(border).grown(Vec3::splat(2.0 * SLACK)), |other| {
            let other = &borders[other as usize];
            pairs.extend(border.joins(other).then_some([border, other]));
        });
    }
    pairs
}
