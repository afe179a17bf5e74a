//! Wears the floors away by the agent's radius, measured from each node to the nearest barrier.

use glam::{DVec2, IVec2};

use super::barriers::Barriers;
use super::floors::{FloorId, Floors};
use super::grid::{Direction, Grid, node_of};
use crate::nav::geom::Segment;
use crate::nav::{BuildError, Progress};

#[derive(Clone, Copy)]
struct Nearest {
    /// In cells. Infinite when no barrier is near.
    distance_squared: f32,
    barrier: u32,
    /// The last barrier that was measured from this node.
    visitor: u32,
}

pub(crate) struct Erosion {
    pub barriers: Barriers,
    nearest: Vec<Nearest>,
    kept: Vec<bool>,
}

/// Where the eroded ground ends between a kept node and the next.
pub(super) struct Crossing {
    pub point: DVec2,
    /// Points from the barrier to the ground, when the point is at the radius from one.
    pub normal: Option<DVec2>,
}

impl Erosion {
    pub(super) fn new(
        floors: &Floors,
        barriers: Barriers,
        grid: &Grid,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        let far = Nearest { distance_squared: f32::INFINITY, barrier: u32::MAX, visitor: u32::MAX };
        let mut nearest = vec![far; floors.len()];
        let clearance_squared = grid.clearance_cells.powi(2) as f32;

        let mut waiting: Vec<(FloorId, IVec2)> = Vec::new();
        for (index, barrier) in (0..).zip(&barriers.list) {
            progress.check()?;
            let source = node_of(floors[barrier.source].cell);
            waiting.push((barrier.source, IVec2::ZERO));
            while let Some((floor, offset)) = waiting.pop() {
                let distance_squared =
                    barrier.line.distance_squared(source + offset.as_dvec2()) as f32;
                let node = &mut nearest[floor.index()];
                if distance_squared < node.distance_squared {
                    (node.distance_squared, node.barrier) = (distance_squared, index);
                }
                if distance_squared >= clearance_squared && offset != IVec2::ZERO {
                    continue;
                }
                // Going only outward keeps to cells that every tile with the far node can see.
                for direction in Direction::ALL {
                    if (0..grid.reach).contains(&offset.dot(direction.offset()))
                        && let Some(next) = floors.link(floor, direction)
                        && std::mem::replace(&mut nearest[next.index()].visitor, index) != index
                    {
                        waiting.push((next, offset + direction.offset()));
                    }
                }
            }
        }

        for floor in &barriers.overhanging {
            nearest[floor.index()].distance_squared = 0.0;
        }
        let kept = (floors.iter().zip(&nearest))
            .map(|((floor, _), node)| {
                node.distance_squared >= clearance_squared && !starts_a_spiral(floors, floor)
            })
            .collect();
        Ok(Self { barriers, nearest, kept })
    }

    #[inline]
    pub(crate) fn keeps(&self, floor: FloorId) -> bool {
        self.kept[floor.index()]
    }

    /// In cells; infinite for a node that is well clear of every barrier.
    pub(crate) fn distance(&self, floor: FloorId) -> f32 {
        self.nearest[floor.index()].distance_squared.sqrt()
    }

    pub(super) fn nearest_barrier(&self, floor: FloorId) -> Option<Segment> {
        Some(self.barriers.list.get(self.nearest[floor.index()].barrier as usize)?.line)
    }

    /// The kept floor that is linked to this one on that side.
    #[inline]
    pub(super) fn kept_link(
        &self,
        floors: &Floors,
        floor: FloorId,
        direction: Direction,
    ) -> Option<FloorId> {
        floors.link(floor, direction).filter(|&next| self.keeps(next))
    }

    /// The edge of the ground on a side of a kept floor that has no kept link.
    pub(super) fn crossing(
        &self,
        floors: &Floors,
        grid: &Grid,
        floor: FloorId,
        direction: Direction,
    ) -> Crossing {
        let (node, outward) = (node_of(floors[floor].cell), direction.offset().as_dvec2());
        let next = floors.link(floor, direction);
        let gap = grid.least_gap(node);
        // Nothing is known of an unlinked cell, nor of a node that was dropped for no barrier.
        let clear_nearly = grid.radius_cells..grid.clearance_cells + 1e-4;
        let next_is_clear = next.is_some_and(|n| clear_nearly.contains(&self.distance(n).into()));
        let unhindered = if next_is_clear { 1.0 } else { 0.5 };

        let lines = || [next, Some(floor)].into_iter().filter_map(|f| self.nearest_barrier(f?));
        let hit = lines()
            .filter_map(|line| Some((line.free_run(node, outward, grid.radius_cells)?, line)))
            .filter(|&(run, _)| run <= 1.0)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let furthest = if next.is_some() { 1.0 } else { 0.5 } - gap;
        let point = node + outward * hit.map_or(unhindered, |hit| hit.0).clamp(gap, furthest);

        let line = hit.map(|hit| hit.1).or_else(|| lines().next());
        let away = line.map(|line| point - line.nearest(point));
        let at_radius = |away: &DVec2| away.length() < grid.clearance_cells + 2.0 * gap;
        Crossing { point, normal: away.filter(at_radius).and_then(DVec2::try_normalize) }
    }
}

/// Whether three links lead from this floor round a square of nodes, and the fourth not back.
/// Dropping such floors leaves ground that lies flat in every square, which the contours rely on.
#[inline]
fn starts_a_spiral(floors: &Floors, floor: FloorId) -> bool {
    Direction::ALL.into_iter().any(|first| {
        let third = floors
            .link(floor, first)
            .and_then(|at| floors.link(at, first.left()))
            .and_then(|at| floors.link(at, first.opposite()));
        third.is_some() && third != floors.link(floor, first.left())
    })
}
