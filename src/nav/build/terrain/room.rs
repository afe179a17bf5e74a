//! Whether a wide agent may fit anywhere. The bands that erosion lays along the barriers would all
//! cross each other, which takes the square of their number to work out.

use glam::DVec2;

use super::Terrain;
use super::faces::{column, plan_index};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;

/// Up to this radius in cells, erosion is quick enough to be left to find out.
const WIDE_RADIUS_CELLS: f32 = 8.0;
/// A square this much smaller than the radius that is still in doubt may have room.
const FINEST_SHARE: f64 = 1.0 / 64.0;

impl Terrain {
    /// `false` only if all the ground is within the radius of a barrier. Squares are quartered until
    /// they have no ground, or lie wholly within it.
    pub(super) fn may_have_room(&self) -> bool {
        let radius = self.radius();
        if self.settings.agent.radius <= WIDE_RADIUS_CELLS * self.settings.cell_size {
            return true;
        }
        let barriers = self.barriers.ledges.iter().chain(&self.barriers.divides);
        let lines =
            Vec::from_iter(barriers.map(|&[a, b]| Segment { start: plan(a), end: plan(b) }));
        let index = plan_index(lines.iter().map(|line| column([line.start, line.end], 0.0)));
        let is_within = |point: DVec2, reach: f64| {
            let is_near = |line: u32| lines[line as usize].distance_squared(point) < reach * reach;
            reach > 0.0 && index.any_meeting(column([point], reach), is_near)
        };
        let half_side = plan(self.bounds.size()).abs().max_element() / 2.0 + self.precision.hair;
        let mut squares = vec![(plan(self.bounds.centre()), half_side)];
        while let Some((centre, half_side)) = squares.pop() {
            let half_diagonal = half_side * std::f64::consts::SQRT_2;
            if is_within(centre, radius - half_diagonal)
                || !self.ground.comes_within(centre, half_diagonal)
            {
                continue;
            } else if half_side <= FINEST_SHARE * radius {
                return true;
            }
            let quarters = [(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)].map(DVec2::from);
            squares.extend(quarters.map(|to| (centre + to * half_side, half_side / 2.0)));
        }
        false
    }
}
