//! What the local queries share: checked arguments, and the mesh as a filter leaves it.

use glam::{DVec2, Vec3};

use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::mesh::SideRecord;
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon, QueryError};

/// The polygons that a query may enter: those that its filter passes, and the one that it starts
/// in, so that an agent can leave ground that was shut under it.
pub(super) struct Ground<'a, F: ?Sized> {
    pub mesh: &'a NavMesh,
    pub filter: &'a F,
    pub first: Polygon<'a>,
    /// The start, in plan.
    pub origin: DVec2,
}

impl<'a, F: Filter + ?Sized> Ground<'a, F> {
    pub(super) fn new(
        mesh: &'a NavMesh,
        start: MeshPoint,
        filter: &'a F,
    ) -> Result<Self, QueryError> {
        let first = mesh.checked(start.polygon)?;
        let origin = plan(start.position);
        if !(start.position.is_finite() && first.contains(origin)) {
            let allowed = "a point inside its polygon, as a query returned it";
            return Err(QueryError::BadArgument { name: "start", allowed });
        }
        Ok(Self { mesh, filter, first, origin })
    }

    /// The polygon beyond a side, or `None` if the side is a wall.
    #[inline]
    pub(super) fn beyond(&self, side: &SideRecord) -> Option<Polygon<'a>> {
        let across = side.across?;
        let polygon = self.mesh.at(across);
        (self.filter.passes(polygon) || across == self.first.reference()).then_some(polygon)
    }
}

pub(super) fn checked_target(target: Vec3) -> Result<DVec2, QueryError> {
    let fault = QueryError::BadArgument { name: "target", allowed: "a finite point" };
    target.is_finite().then(|| plan(target)).ok_or(fault)
}

/// Infinity is a radius too.
pub(super) fn checked_radius(radius: f32) -> Result<f64, QueryError> {
    let fault = QueryError::BadArgument { name: "radius", allowed: "0 or more metres" };
    (radius >= 0.0).then_some(radius.into()).ok_or(fault)
}

#[inline]
pub(super) fn in_plan(side: &SideRecord) -> Segment {
    Segment { start: plan(side.start), end: plan(side.end) }
}

/// The point of a polygon's surface at `point`, which is in it or within rounding of it.
///
/// A point that rounds to the far side of an edge takes the next `f32` that is inside. Moving it
/// toward the centre instead would drag an agent along each wall that it touches.
pub(super) fn surface_point(polygon: Polygon, point: DVec2) -> MeshPoint {
    let rounded = lift(point, polygon.height_at(point));
    let position = if polygon.contains(plan(rounded)) {
        rounded
    } else {
        let steps = |value: f32| [value, value.next_down(), value.next_up()];
        (steps(rounded.x).into_iter())
            .flat_map(|x| steps(rounded.z).map(|z| Vec3::new(x, rounded.y, z)))
            .find(|&near| polygon.contains(plan(near)))
            .unwrap_or_else(|| polygon.settle(point, rounded.y))
    };
    MeshPoint { polygon: polygon.id(), position }
}
