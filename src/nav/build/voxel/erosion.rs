//! Wears the floors away by the agent's radius, measured from each node to the nearest barrier.

use glam::DVec2;

use super::barriers::{Barrier, Barriers};
use super::floors::{Floor, FloorId, Floors};
use super::fringe::Place;
use super::grid::{CellRect, Direction, Grid, node_of};
use super::nearest::{Nearest, nearest_barriers};
use super::surface::Surface;

use crate::nav::{BuildError, Progress};

/// Only a node this near to a ledge, in cells, can be out in the air beyond it.
const HALF_DIAGONAL_SQUARED: f32 = 0.501;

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
        surface: Surface,
        barriers: Barriers,
        nodes: CellRect,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        let Surface { field, floors, grid } = surface;
        let nearest = nearest_barriers(surface, &barriers, nodes, progress)?;
        let clearance_squared = grid.clearance_squared();

        // Four links round a square can only end a storey higher if one of them climbs far.
        let spirals_anywhere = 4.0 * floors.links.highest_rise >= grid.headroom;
        let keeps = |id: FloorId, floor: &Floor, distance_squared: f32| {
            let overhangs = || {
                distance_squared <= HALF_DIAGONAL_SQUARED
                    && !floor
                        .treads_in(field)
                        .any(|tread| field.face(tread).covers(node_of(floor.cell)))
            };
            let is_inner = barriers.fringe.place(id) == Place::Inner;
            distance_squared >= clearance_squared
                && (is_inner || !barriers.fringe.is_worn_away)
                && !((spirals_anywhere || !is_inner) && starts_a_spiral(floors, id))
                && !overhangs()
        };
        let kept = floors
            .iter()
            .zip(&nearest)
            .map(|((id, floor), node)| keeps(id, floor, node.distance_squared))
            .collect();
        Ok(Self { barriers, nearest, kept })
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.nearest[..]) + size_of_val(&self.kept[..])
    }

    #[inline]
    pub(crate) fn keeps(&self, floor: FloorId) -> bool {
        self.kept[floor.index()]
    }

    /// In cells; infinite for a node that is well clear of every barrier, and 0 for a cramped one.
    pub(crate) fn distance(&self, floor: FloorId) -> f32 {
        let cramped = self.barriers.fringe.place(floor) == Place::Cramped;
        if cramped { 0.0 } else { self.nearest[floor.index()].distance_squared.sqrt() }
    }

    #[inline]
    pub(super) fn nearest_barrier(&self, floor: FloorId) -> Option<&Barrier> {
        self.barriers.list.get(self.nearest[floor.index()].barrier as usize)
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
        let (own, theirs) =
            (self.nearest_barrier(floor), next.and_then(|next| self.nearest_barrier(next)));
        let mut hit = None;
        for barrier in theirs
            .into_iter()
            .chain(own.filter(|&own| !theirs.is_some_and(|t| std::ptr::eq(t, own))))
        {
            if let Some(run) = barrier.free_run(node, outward, grid.radius_cells)
                && run <= hit.map_or(1.0, |(nearest, _)| nearest)
            {
                hit = Some((run, barrier));
            }
        }
        // Nothing is known of an unlinked cell, nor of a node that was dropped for no barrier.
        let nearly_kept = grid.radius_cells..grid.clearance_cells;
        let unhindered = || {
            if next.is_some_and(|next| nearly_kept.contains(&self.distance(next).into())) {
                1.0
            } else {
                0.5
            }
        };
        let furthest = if next.is_some() { 1.0 } else { 0.5 } - gap;
        let point =
            node + outward * hit.map_or_else(unhindered, |hit| hit.0).min(furthest).max(gap);

        let away = hit.map(|hit| hit.1).or(theirs).or(own).map(|barrier| barrier.offset_to(point));
        let at_radius =
            |away: &DVec2| away.length_squared() < (grid.clearance_cells + 2.0 * gap).powi(2);
        Crossing { point, normal: away.filter(at_radius).and_then(DVec2::try_normalize) }
    }
}

/// Whether three links lead from this floor round a square of nodes, and the fourth not back.
/// Dropping such floors leaves ground that lies flat in every square, which the contours rely on.
fn starts_a_spiral(floors: &Floors, floor: FloorId) -> bool {
    use Direction::{East, North, South, West};
    let is_open = |first, second, third| {
        let round = floors.link(floor, first).and_then(|at| floors.link(at, second));
        let round = round.and_then(|at| floors.link(at, third));
        round.is_some() && round != floors.link(floor, second)
    };
    is_open(East, North, West)
        || is_open(North, West, South)
        || is_open(West, South, East)
        || is_open(South, East, North)
}
