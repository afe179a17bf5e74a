//! The ground around a point as one flat map, for steering that works in plan.

use glam::Vec3;

use super::ground::{Ground, checked_radius, in_plan};
use super::spread::within;
use super::{Scratch, Visit, Wall};
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::{plan, ring_edges, turn};
use crate::nav::mesh::PolyRef;
use crate::nav::{Filter, MeshPoint, NavMesh, Polygon, QueryError};

/// What [`NavMesh::neighbourhood`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Neighbourhood<'a> {
    /// Nearest first. No two overlap in plan, and each is joined to the first through the others.
    pub kept: &'a [Visit],
    /// Those that overlap one kept before them, nearest first. The search stops at them.
    pub culled: &'a [Visit],
    /// The kept polygons' walls that meet the circle, nearest first.
    pub walls: &'a [Wall],
}

/// A kept polygon, and the box around it in plan.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    polygon: PolyRef,
    bounds: Bounds,
}

/// Another filter without its costs: mud makes nothing further away.
struct ByDistance<'a, F: ?Sized>(&'a F);

impl<F: Filter + ?Sized> Filter for ByDistance<'_, F> {
    fn passes(&self, polygon: Polygon) -> bool {
        self.0.passes(polygon)
    }
}

impl NavMesh {
    /// The polygons and walls within `radius` of a point, without those above or below nearer
    /// ones: under a bridge the ground, and on it the deck. The filter's costs play no part.
    pub fn neighbourhood<'s>(
        &self,
        centre: MeshPoint,
        radius: f32,
        filter: &(impl Filter + ?Sized),
        scratch: &'s mut Scratch,
    ) -> Result<Neighbourhood<'s>, QueryError> {
        let filter = ByDistance(filter);
        let ground = Ground::new(self, centre, &filter)?;
        let gate = within(ground.origin, checked_radius(radius)?);
        let Scratch { spread, visits: kept, culled, footprints, walls, .. } = scratch;
        kept.clear();
        culled.clear();
        footprints.clear();
        walls.clear();
        spread.run(&ground, &gate, |polygon, visit| {
            let bounds = Bounds::enclosing(polygon.corners().iter().map(|c| c.with_y(0.0)));
            let covers = |other: &Footprint| {
                other.bounds.meets(bounds) && overlap(polygon, self.at(other.polygon))
            };
            if footprints.iter().any(covers) {
                culled.push(visit);
                return false;
            }
            kept.push(visit);
            footprints.push(Footprint { polygon: polygon.reference(), bounds });
            let sides = polygon.side_records().iter();
            let near = sides.filter(|s| ground.beyond(s).is_none() && gate(in_plan(s)).is_some());
            walls.extend(near.map(|side| Wall::new(polygon, side)));
            true
        })?;
        let distance = |wall: &Wall| wall.in_plan().distance_squared(ground.origin);
        walls.sort_unstable_by(|a, b| distance(a).total_cmp(&distance(b)));
        Ok(Neighbourhood { kept, culled, walls })
    }
}

/// Whether two polygons share some area in plan. If they do not, an edge of one separates them.
fn overlap(a: Polygon, b: Polygon) -> bool {
    let separates = |own: &[Vec3], other: &[Vec3]| {
        ring_edges(own).any(|(from, to)| {
            other.iter().all(|&corner| turn(plan(from), plan(to), plan(corner)) <= 0.0)
        })
    };
    !separates(a.corners(), b.corners()) && !separates(b.corners(), a.corners())
}
