//! Points as this module holds them, in plan with the height as `z`, and what stands at one.

use glam::{DVec3, Vec3, Vec3Swizzles};

use crate::nav::geom::plan::{in_world, plan_with_height, ring_edges, turn};
use crate::nav::geom::{Segment, clip_to_box};
use crate::nav::obstacles::{Obstacle, Obstacles};
use crate::nav::{Bounds, NavMesh, Polygon};

/// A path's end snaps to mesh this far above or below it, in metres.
pub(super) const REACH_IN_HEIGHT: f64 = 4.0;

pub(super) fn text_of(point: DVec3) -> String {
    // Adding zero turns −0 into 0.
    let Vec3 { x, y, z } = (in_world(point) * 10.0).round() / 10.0 + 0.0;
    format!("{x:.1}, {y:.1}, {z:.1}")
}

/// A box in plan, with heights as `z`.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub min: DVec3,
    pub max: DVec3,
}

impl Region {
    pub(super) fn around(centre: DVec3, in_plan: f64, in_height: f64) -> Self {
        Self::of([centre]).grown(in_plan, in_height)
    }

    pub(super) fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let none = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
        points.into_iter().fold(none, |all, p| Self { min: all.min.min(p), max: all.max.max(p) })
    }

    #[inline]
    pub(super) fn of_bounds(Bounds { min, max }: Bounds) -> Self {
        Self { min: plan_with_height(min.with_z(max.z)), max: plan_with_height(max.with_z(min.z)) }
    }

    /// In the world. Rounding keeps the order of numbers, so it meets every box that it met.
    #[inline]
    pub(super) fn bounds(self) -> Bounds {
        Bounds::enclosing([self.min, self.max].map(in_world))
    }

    pub(super) fn grown(self, in_plan: f64, in_height: f64) -> Self {
        let margin = DVec3::new(in_plan, in_plan, in_height);
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The part of a convex ring that is over or under it.
    pub(super) fn clip_in_plan(self, ring: &[DVec3]) -> Vec<DVec3> {
        let Self { min, max } = self.grown(0.0, f64::INFINITY);
        clip_to_box(ring, min, max)
    }

    #[inline]
    pub(super) fn meets(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }
}

pub(super) fn for_each_polygon_in<'a>(
    mesh: &'a NavMesh,
    region: Region,
    visit: impl FnMut(Polygon<'a>),
) {
    mesh.for_each_polygon_meeting(region.bounds(), visit);
}

/// How far the mesh may lie above or below the ground that it stands for. It runs over stairs as a
/// ramp, and the next storey is at least twice as far.
pub(super) fn height_slack(mesh: &NavMesh) -> f64 {
    let agent = mesh.agent();
    agent.max_climb.max(0.5).min(agent.height / 2.0).into()
}

/// The nearest mesh on a point's own storey, within `reach` in plan.
pub(super) fn mesh_near(mesh: &NavMesh, at: DVec3, reach: f64) -> Option<(Polygon<'_>, DVec3)> {
    let (slack, mut nearest) = (height_slack(mesh), None);
    let mut best = (reach, f64::INFINITY);
    for_each_polygon_in(mesh, Region::around(at, reach, slack), |polygon| {
        let spot = polygon.nearest_in_plan(at.xy());
        if spot.distance(at.xy()) <= best.0 {
            let spot = spot.extend(polygon.height_at(spot).into());
            let misses = (spot.xy().distance(at.xy()), (spot.z - at.z).abs());
            if misses.1 <= slack && misses < best {
                (best, nearest) = (misses, Some((polygon, spot)));
            }
        }
    });
    nearest
}

/// An obstacle beside a point, or over it.
pub(super) struct NearObstacle<'a> {
    /// Its place in the list.
    pub number: usize,
    pub obstacle: &'a Obstacle,
    /// In plan, and 0 inside it.
    pub distance: f64,
}

/// The nearest obstacle at the height of a body that stands at a point.
pub(super) fn nearest_obstacle<'a>(
    obstacles: &'a Obstacles,
    mesh: &NavMesh,
    at: DVec3,
) -> Option<NearObstacle<'a>> {
    let (feet, head) = (at.z - height_slack(mesh), at.z + f64::from(mesh.agent().height));
    let measure = |(number, (_, obstacle)): (usize, (_, &'a Obstacle))| {
        let footprint = obstacle.footprint();
        let edges = || ring_edges(&footprint.outline);
        let is_inside =
            footprint.outline.len() > 2 && edges().all(|(a, b)| turn(a, b, at.xy()) >= 0.0);
        let distances =
            edges().map(|(start, end)| Segment { start, end }.distance_squared(at.xy()));
        let outside = distances.fold(f64::INFINITY, f64::min).sqrt() - footprint.radius;
        let distance = if is_inside { 0.0 } else { outside.max(0.0) };
        (f64::from(footprint.max_y) > feet && f64::from(footprint.min_y) < head)
            .then_some(NearObstacle { number, obstacle, distance })
    };
    let near = obstacles.iter().enumerate().filter_map(measure);
    near.min_by(|a, b| a.distance.total_cmp(&b.distance))
}
