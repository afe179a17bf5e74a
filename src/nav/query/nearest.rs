//! The nearest point on the mesh.

use glam::{DVec2, Vec3};

use crate::nav::geom::plan::{lift, plan, turn};
use crate::nav::geom::{Bounds, Segment, nearest_on_triangle};
use crate::nav::mesh::SideRecord;
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon};

/// How far a point may be from the mesh and still be taken as on it, in metres.
const REACH_IN_PLAN: f32 = 2.0;
const REACH_IN_HEIGHT: f32 = 4.0;

/// Mesh that is more than this over a point is a floor above it, in metres.
const OVERHEAD: f32 = 0.01;
/// A point beyond a corner of the mesh counts as no less than this share of its distance.
const CORNER_SHARE: f32 = 0.5;

/// How far a point is beyond the lines of the two walls that meet at a corner. One that is in a
/// room's corner is within the agent's radius of both, and so nearer than any mesh behind a wall.
fn beyond_corner(mesh: &NavMesh, polygon: Polygon, corner: DVec2, point: DVec2) -> Option<f32> {
    let wall = |end: fn(&SideRecord) -> Vec3| {
        let mut polygon = polygon;
        // No corner of a sound mesh has so many polygons round it.
        for _ in 0..64 {
            let side = polygon.side_records().iter().find(|side| plan(end(side)) == corner)?;
            match side.across {
                Some(next) => polygon = mesh.at(next),
                None => return Some(Segment { start: plan(side.start), end: plan(side.end) }),
            }
        }
        None
    };
    let beyond = |Segment { start, end }| -turn(start, end, point) / start.distance(end);
    Some(beyond(wall(|side| side.start)?).max(beyond(wall(|side| side.end)?)) as f32)
}

impl NavMesh {
    /// The nearest walkable spot within 2 m in plan and 4 m in height.
    ///
    /// Height counts toward the distance, so a point finds its own storey, and the ground that it
    /// stands over before a floor above it. A point over a slope drops straight down onto it, and
    /// one beside a wall stays on its own side if that has mesh within reach.
    pub fn nearest_point(&self, point: Vec3) -> Option<MeshPoint> {
        self.snap(point, |_| true)
    }

    /// [`Self::nearest_point`] among the polygons that a filter passes.
    pub fn nearest_point_with(
        &self,
        point: Vec3,
        filter: &(impl Filter + ?Sized),
    ) -> Option<MeshPoint> {
        self.snap(point, |polygon| filter.passes(polygon))
    }

    fn snap(&self, point: Vec3, accept: impl Fn(Polygon) -> bool) -> Option<MeshPoint> {
        if !point.is_finite() {
            return None;
        }
        let mut nearest = self.nearest_within(point, [REACH_IN_PLAN, REACH_IN_HEIGHT], &accept)?;
        let (agent, rise) = (self.agent(), nearest.2 - point.y);
        if rise > OVERHEAD {
            // The mesh ends the radius short of the ground, and a little more at a corner. A point
            // within a climb of a floor may be on a stair, so only ground straight below it counts.
            let is_out_of_climb = rise > agent.max_climb;
            let run = if is_out_of_climb { (2.0 * agent.radius).min(REACH_IN_PLAN) } else { 0.0 };
            let reach = [run, (rise - agent.height / 2.0).min(0.0)];
            let stands_over =
                |below: &(_, _, f32)| is_out_of_climb || point.y - below.2 < agent.height;
            nearest =
                self.nearest_within(point, reach, &accept).filter(stands_over).unwrap_or(nearest);
        }
        let (polygon, in_plan, height) = nearest;
        let position = if in_plan == plan(point) {
            lift(in_plan, height)
        } else {
            polygon.settle(in_plan, height)
        };
        Some(MeshPoint { polygon: polygon.id(), position })
    }

    /// The polygon, the place in plan and the height of the nearest spot that is within `most_run` in
    /// plan and no more than `most_rise` higher.
    fn nearest_within(
        &self,
        point: Vec3,
        [most_run, most_rise]: [f32; 2],
        accept: &impl Fn(Polygon) -> bool,
    ) -> Option<(Polygon<'_>, DVec2, f32)> {
        // The search is bounded by true distances, which the cost at a corner may be under.
        let (mut least, mut nearest, scale) = (f32::INFINITY, None, CORNER_SHARE.powi(-2));
        let furthest = (most_run.powi(2) + REACH_IN_HEIGHT.powi(2)).next_up();
        self.minimise_distance(point, furthest, |polygon, bound| {
            let in_plan = polygon.nearest_in_plan(plan(point));
            let mut run = in_plan.distance(plan(point)) as f32;
            if run > most_run || run * run >= least * scale || !accept(polygon) {
                return bound;
            }
            // No wall is much nearer to the mesh than the radius.
            let may_be_walled = run > 0.8 * self.agent().radius;
            if run > 0.0
                && let Some(beyond) = beyond_corner(self, polygon, in_plan, plan(point))
                && beyond <= 1.05 * self.agent().radius
            {
                run = beyond.clamp(CORNER_SHARE * run, run);
            }
            let height = polygon.height_at(in_plan);
            let (rise, mut cost) = (height - point.y, run * run + (height - point.y).powi(2));
            if !(-REACH_IN_HEIGHT..=most_rise).contains(&rise) {
                return bound.min(least * scale);
            }
            if may_be_walled && cost < least && self.is_behind_wall(point, lift(in_plan, height)) {
                cost += furthest;
            }
            if cost < least {
                (least, nearest) = (cost, Some((polygon, in_plan, height)));
            }
            bound.min(least * scale)
        });
        nearest
    }

    /// The point of the polygons that `accept` takes that is nearest in space, however far it is.
    pub(crate) fn closest_among(
        &self,
        point: Vec3,
        accept: impl Fn(Polygon) -> bool,
    ) -> Option<MeshPoint> {
        let mut closest = None;
        let least_cost = |bounds: Bounds| bounds.offset_to(point).length_squared();
        self.minimise_distance(point, f32::INFINITY, |polygon, mut best| {
            if !accept(polygon) {
                return best;
            }
            for triangle in polygon.triangles() {
                if least_cost(Bounds::enclosing(triangle)) < best {
                    let spot = nearest_on_triangle(triangle.map(Vec3::as_dvec3), point.as_dvec3());
                    let cost = spot.distance_squared(point.as_dvec3()) as f32;
                    if cost < best {
                        (best, closest) = (cost, Some((polygon, spot.as_vec3())));
                    }
                }
            }
            best
        });
        let (polygon, spot) = closest?;
        let position = polygon.settle(polygon.nearest_in_plan(plan(spot)), spot.y);
        Some(MeshPoint { polygon: polygon.id(), position })
    }
}
