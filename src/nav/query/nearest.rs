//! The nearest point on the mesh.

use glam::{Vec3, Vec3Swizzles};

use crate::nav::geom::Bounds;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::{MeshPoint, NavMesh, Polygon};

/// How far a point may be from the mesh and still be taken as on it, in metres.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    in_plan: f32,
    in_height: f32,
}

impl Reach {
    pub(super) const SNAP: Self = Self { in_plan: 2.0, in_height: 4.0 };
    pub(super) const ANYWHERE: Self = Self { in_plan: f32::INFINITY, in_height: f32::INFINITY };

    /// The squared length of an offset; infinite when it is out of reach.
    #[inline]
    fn cost(self, offset: Vec3) -> f32 {
        let in_reach = offset.xz().length_squared() <= self.in_plan * self.in_plan
            && offset.y.abs() <= self.in_height;
        if in_reach { offset.length_squared() } else { f32::INFINITY }
    }
}

impl NavMesh {
    /// The nearest walkable spot within 2 m in plan and 4 m in height.
    ///
    /// Height counts toward the distance, so a point finds its own storey. A point over a slope
    /// drops straight down onto it.
    pub fn nearest_point(&self, point: Vec3) -> Option<MeshPoint> {
        self.nearest_where(point, Reach::SNAP, |_| true)
    }

    pub(super) fn nearest_where(
        &self,
        point: Vec3,
        reach: Reach,
        accept: impl Fn(Polygon) -> bool,
    ) -> Option<MeshPoint> {
        if !point.is_finite() {
            return None;
        }
        let mut nearest = None;
        let least_cost = |bounds: Bounds| reach.cost(bounds.offset_to(point));
        self.minimise(f32::INFINITY, least_cost, |polygon, best| {
            if !accept(polygon) {
                return best;
            }
            let in_plan = polygon.nearest_in_plan(plan(point));
            let offset = |rise: f32| lift(in_plan - plan(point), rise);
            if reach.cost(offset(0.0)) >= best {
                return best;
            }
            let height = polygon.height_at(in_plan);
            let cost = reach.cost(offset(height - point.y));
            if cost < best {
                nearest = Some((polygon, in_plan, height));
            }
            cost.min(best)
        });
        let (polygon, in_plan, height) = nearest?;
        Some(MeshPoint { polygon: polygon.id(), position: polygon.settle(in_plan, height) })
    }
}
