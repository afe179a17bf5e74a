//! The polygons that can be walked to within a circle or a convex shape.

use glam::{DVec2, Vec3};

use super::Scratch;
use super::ground::{Ground, checked_radius};
use super::spread::within;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{is_convex, plan, ring_area, ring_edges, turn};
use crate::nav::{Filter, MeshPoint, NavMesh, PolyId, QueryError};

/// A polygon that a search outward from a point came to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// The polygon.
    pub polygon: PolyId,
    /// The polygon that it was entered from, which came earlier. `None` for the start's.
    pub parent: Option<PolyId>,
    /// Metres in plan times the filter's costs, by way of each portal's nearest point to the start.
    pub cost: f32,
    /// How many polygons the search came to before it.
    pub order: usize,
}

impl NavMesh {
    /// The polygons joined to the centre's by portals that meet a circle in plan, cheapest first.
    pub fn polygons_in_circle<'s>(
        &self,
        centre: MeshPoint,
        radius: f32,
        filter: &(impl Filter + ?Sized),
        scratch: &'s mut Scratch,
    ) -> Result<&'s [Visit], QueryError> {
        let ground = Ground::new(self, centre, filter)?;
        let gate = within(ground.origin, checked_radius(radius)?);
        let Scratch { spread, visits, .. } = scratch;
        visits.clear();
        spread.run(&ground, gate, |_, visit| {
            visits.push(visit);
            true
        })?;
        Ok(visits)
    }

    /// The polygons joined to the start's by portals that meet a convex shape in plan, cheapest
    /// first. The outline may wind either way, and its heights are ignored.
    pub fn polygons_in_shape<'s>(
        &self,
        start: MeshPoint,
        outline: &[Vec3],
        filter: &(impl Filter + ?Sized),
        scratch: &'s mut Scratch,
    ) -> Result<&'s [Visit], QueryError> {
        let ground = Ground::new(self, start, filter)?;
        let Scratch { spread, visits, points: shape, .. } = scratch;
        outline.clone_into(shape);
        if ring_area(shape) < 0.0 {
            shape.reverse();
        }
        if !(shape.iter().all(|corner| corner.is_finite()) && is_convex(shape)) {
            let allowed = "three or more different, finite corners that are convex in plan";
            return Err(QueryError::BadArgument { name: "outline", allowed });
        }
        visits.clear();
        let gate = |portal| nearest_inside(portal, shape, ground.origin);
        spread.run(&ground, gate, |_, visit| {
            visits.push(visit);
            true
        })?;
        Ok(visits)
    }
}

/// The nearest point to `point` of the part of a portal that is in a counter-clockwise shape.
fn nearest_inside(portal: Segment, shape: &[Vec3], point: DVec2) -> Option<DVec2> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (a, b) in ring_edges(shape) {
        let [start, end] = [portal.start, portal.end].map(|end| turn(plan(a), plan(b), end));
        match (start < 0.0, end < 0.0) {
            (true, true) => return None,
            (true, false) => enters = enters.max(start / (start - end)),
            (false, true) => leaves = leaves.min(start / (start - end)),
            (false, false) => {}
        }
    }
    // The shares are rounded, so signs decide whether a corner of the shape just touches the portal.
    let sides = || shape.iter().map(|&corner| turn(portal.start, portal.end, plan(corner)));
    let is_met = sides().any(|side| side <= 0.0) && sides().any(|side| side >= 0.0);
    is_met.then(|| portal.at(portal.nearest_share(point).max(enters).min(leaves)))
}
