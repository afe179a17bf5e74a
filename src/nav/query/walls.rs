//! The stretches of a polygon's outline that cannot be crossed.

use glam::Vec3;

use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::mesh::SideRecord;
use crate::nav::{Filter, NavMesh, PolyId, Polygon, QueryError};

/// An edge of the mesh, or a portal to a polygon that the filter refuses.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wall {
    /// The polygon that it bounds, which is on its left seen from above.
    pub polygon: PolyId,
    /// Where it starts.
    pub start: Vec3,
    /// Where it ends.
    pub end: Vec3,
}

impl Wall {
    #[inline]
    pub(super) fn new(polygon: Polygon, side: &SideRecord) -> Self {
        Self { polygon: polygon.id(), start: side.start, end: side.end }
    }

    /// The level unit vector that points from it into its polygon.
    pub fn normal(&self) -> Vec3 {
        lift((plan(self.end) - plan(self.start)).perp().normalize_or_zero(), 0.0)
    }

    #[inline]
    pub(super) fn in_plan(&self) -> Segment {
        Segment { start: plan(self.start), end: plan(self.end) }
    }
}

impl NavMesh {
    /// A polygon's walls, counter-clockwise seen from above.
    pub fn walls(
        &self,
        polygon: PolyId,
        filter: &(impl Filter + ?Sized),
    ) -> Result<impl Iterator<Item = Wall>, QueryError> {
        let polygon = self.checked(polygon)?;
        let is_wall =
            |side: &&SideRecord| side.across.is_none_or(|across| !filter.passes(self.at(across)));
        Ok(polygon.side_records().iter().filter(is_wall).map(move |side| Wall::new(polygon, side)))
    }
}
