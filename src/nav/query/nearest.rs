//! The nearest point on the mesh.

use glam::{Vec3, Vec3Swizzles};

use crate::nav::geom::plan::{lift, plan};
use crate::nav::geom::{Bounds, nearest_on_triangle};
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon};

/// How far a point may be from the mesh and still be taken as on it, in metres.
const REACH_IN_PLAN: f32 = 2.0;
const REACH_IN_HEIGHT: f32 = 4.0;

/// The squared length of an offset; infinite when it is out of reach.
#[inline]
fn snap_cost(offset: Vec3) -> f32 {
    let in_reach = offset.xz().length_squared() <= REACH_IN_PLAN * REACH_IN_PLAN
        && offset.y.abs() <= REACH_IN_HEIGHT;
    if in_reach { offset.length_squared() } else { f32::INFINITY }
}

impl NavMesh {
    /// The nearest walkable spot within 2 m in plan and 4 m in height.
    ///
    /// Height counts toward the distance, so a point finds its own storey. A point over a slope
    /// drops straight down onto it.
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
        let mut nearest = None;
        let furthest = REACH_IN_PLAN.powi(2) + REACH_IN_HEIGHT.powi(2);
        self.minimise_distance(point, furthest.next_up(), |polygon, best| {
            let in_plan = polygon.nearest_in_plan(plan(point));
            let cost = |rise: f32| snap_cost(lift(in_plan - plan(point), rise));
            if cost(0.0) >= best || !accept(polygon) {
                return best;
            }
            let height = polygon.height_at(in_plan);
            if cost(height - point.y) < best {
                nearest = Some((polygon, in_plan, height));
            }
            cost(height - point.y).min(best)
        });
        let (polygon, in_plan, height) = nearest?;
        let position = if in_plan == plan(point) {
            lift(in_plan, height)
        } else {
            polygon.settle(in_plan, height)
        };
        Some(MeshPoint { polygon: polygon.id(), position })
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
