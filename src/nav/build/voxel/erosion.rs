//! Wears the floors away by the agent's radius, measured from each node to the nearest barrier.

use std::hint::select_unpredictable;

use glam::{DVec2, IVec2};

use super::barriers::{Barrier, Barriers};
use super::floors::{Floor, FloorId, Floors};
use super::fringe::Place;
use super::grid::{Direction, Grid, node_of};
use super::surface::Surface;
use crate::nav::collections::group_by_key;
use crate::nav::{BuildError, Progress};

/// Only a node this near to a ledge, in cells, can be out in the air beyond it.
const HALF_DIAGONAL_SQUARED: f32 = 0.501;

#[derive(Clone, Copy)]
struct Nearest {
    /// In cells. Infinite when no barrier is near.
    distance_squared: f32,
    barrier: u32,
    /// The last barrier that was measured from this node.
    visitor: u32,
}

impl Nearest {
    /// Returns the squared distance.
    #[inline(always)]
    fn measure(&mut self, index: u32, barrier: &Barrier, cell: IVec2) -> f32 {
        let distance_squared = barrier.distance_squared(node_of(cell)) as f32;
        // Which of two barriers is nearer is a toss-up that a branch would often guess wrong.
        let nearer = distance_squared < self.distance_squared;
        self.barrier = select_unpredictable(nearer, index, self.barrier);
        self.distance_squared = if nearer { distance_squared } else { self.distance_squared };
        self.visitor = index;
        distance_squared
    }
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
        surface: Surface,
        barriers: Barriers,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        let Surface { field, floors, grid } = surface;
        let far = Nearest { distance_squared: f32::INFINITY, barrier: u32::MAX, visitor: u32::MAX };
        let mut nearest = vec![far; floors.len()];
        let clearance_squared = grid.clearance_cells.powi(2) as f32;

        let sources = || barriers.sources.iter().map(|&(barrier, floor)| (barrier as usize, floor));
        let (sources, starts) = group_by_key(barriers.list.len(), sources);
        let mut reached = Vec::new();
        for ((index, barrier), range) in (0..).zip(&barriers.list).zip(starts.windows(2)) {
            progress.check()?;
            // Breadth first, and for a set number of links: a ramp's ledge does not follow the
            // ground along beneath it, and every tile that has a node finds the same barriers.
            reached.clear();
            for &source in &sources[range[0] as usize..range[1] as usize] {
                let node = &mut nearest[source.index()];
                if node.visitor != index {
                    node.measure(index, barrier, floors[source].cell);
                    reached.push((source, floors[source].cell));
                }
            }
            let (mut front, mut hops) = (0..reached.len(), 0);
            while !front.is_empty() && hops < grid.hops {
                for place in front.clone() {
                    let (floor, cell) = reached[place];
                    for direction in Direction::ALL {
                        let Some(next) = floors.link(floor, direction) else { continue };
                        let node = &mut nearest[next.index()];
                        if node.visitor != index {
                            let cell = cell + direction.offset();
                            if node.measure(index, barrier, cell) < clearance_squared {
                                reached.push((next, cell));
                            }
                        }
                    }
                }
                (front, hops) = (front.end..reached.len(), hops + 1);
            }
        }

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
