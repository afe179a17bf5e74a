//! Whether a straight line can be walked.

use glam::{DVec2, Vec3};

use super::ground::{Ground, checked_target, surface_point};
use super::{Scratch, Wall};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;
use crate::nav::{Filter, MeshPoint, NavMesh, PolyId, QueryError};

/// What [`NavMesh::raycast`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Raycast<'a> {
    /// Where it ended, and why.
    pub end: RayEnd,
    /// The polygons crossed, from the start's to the end's. Each has a portal to the next.
    pub polygons: &'a [PolyId],
}

/// How a ray along the surface ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RayEnd {
    /// Straight above or below the target, on whichever storey the ray came to.
    Reached(MeshPoint),
    /// Short of the target.
    Hit {
        /// Where it met the wall.
        point: MeshPoint,
        /// The wall. Of several that meet at a corner, the one that faces the ray most squarely.
        wall: Wall,
    },
}

impl NavMesh {
    /// Walks straight toward `target`, whose height is ignored, until a wall is in the way.
    ///
    /// A ray that grazes a corner, runs along a wall or ends on one is not stopped by it.
    pub fn raycast<'s>(
        &self,
        start: MeshPoint,
        target: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &'s mut Scratch,
    ) -> Result<Raycast<'s>, QueryError> {
        let ground = Ground::new(self, start, filter)?;
        let line = Segment { start: ground.origin, end: checked_target(target)? };
        let Scratch { trace, polygons, .. } = scratch;
        let (step, end) = if let Some(step) = trace.follow(&ground, ground.first, line) {
            (step, RayEnd::Reached(surface_point(trace.polygon(self, step), line.end)))
        } else {
            let back = line.start - line.end;
            let hit = trace.best_contact(|contact| plan(contact.wall.normal()).dot(back))?;
            let point = surface_point(trace.polygon(self, hit.step), hit.point);
            (hit.step, RayEnd::Hit { point, wall: hit.wall })
        };
        polygons.clear();
        polygons.push(start.polygon);
        trace.add_polygons(self, step, polygons);
        Ok(Raycast { end, polygons })
    }

    /// A raycast that works out no heights: the polygons crossed, or where in plan it was stopped.
    pub(crate) fn look<'s>(
        &self,
        start: MeshPoint,
        target: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &'s mut Scratch,
    ) -> Result<Result<&'s mut Vec<PolyId>, DVec2>, QueryError> {
        let ground = Ground::new(self, start, filter)?;
        let line = Segment { start: ground.origin, end: checked_target(target)? };
        let Scratch { trace, polygons, .. } = scratch;
        let Some(step) = trace.follow(&ground, ground.first, line) else {
            return Ok(Err(trace.best_contact(|_| 0.0)?.point));
        };
        polygons.clear();
        polygons.push(start.polygon);
        trace.add_polygons(self, step, polygons);
        Ok(Ok(polygons))
    }
}
