//! Looking a mesh over for broken adjacency, slivers and overlaps.

mod adjacency;
mod ground;
#[cfg(test)]
mod tests;

use std::fmt;

use glam::Vec3;
use rayon::prelude::*;

use super::{NavMesh, PolyId, Polygon};
use crate::nav::Level;
use crate::nav::geom::Bounds;

/// What is thinner than this has no width, in metres.
const HAIR: f64 = 1e-3;

/// Something wrong with a mesh. Its text says what, in a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshFault {
    /// What is wrong.
    pub kind: FaultKind,
    /// The polygon that has it.
    pub polygon: PolyId,
    /// The other polygon, unless it concerns only one.
    pub other: Option<PolyId>,
    /// The box around the side, the sliver or the common ground.
    pub place: Bounds,
}

/// The kinds of [`MeshFault`], the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FaultKind {
    /// A portal leads to a polygon that has none back.
    OneSidedPortal,
    /// Two polygons have portals to each other, but do not agree on them.
    MismatchedPortal,
    /// Two walls lie along each other within the agent's climb, where a portal might be.
    MissingPortal,
    /// Two polygons cover the same ground on one storey.
    Overlap,
    /// A polygon is under a millimetre wide on average.
    Sliver,
}

impl FaultKind {
    /// A word or two for a list.
    pub fn name(self) -> &'static str {
        match self {
            Self::OneSidedPortal => "One-sided portal",
            Self::MismatchedPortal => "Mismatched portal",
            Self::MissingPortal => "Missing portal",
            Self::Overlap => "Overlap",
            Self::Sliver => "Sliver",
        }
    }
}

impl fmt::Display for MeshFault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = match self.kind {
            FaultKind::OneSidedPortal => "has a portal to, but none back from,",
            FaultKind::MismatchedPortal => "does not agree on its portal with",
            FaultKind::MissingPortal => "has no portal along the edge that it shares with",
            FaultKind::Overlap => "covers some of the same ground as",
            FaultKind::Sliver => "is under a millimetre wide",
        };
        let other = self.other.map_or(String::new(), |other| format!(" polygon {other}"));
        let Vec3 { x, y, z } = self.place.centre();
        let polygon = self.polygon;
        write!(formatter, "polygon {polygon} {relation}{other}, at {x:.2}, {y:.2}, {z:.2}")
    }
}

impl NavMesh {
    /// Every fault of the mesh, the gravest first. With the `level` that it was built from, a wall
    /// of no thickness between two polygons is told from a missing portal.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn check(&self, level: Option<&Level>) -> Vec<MeshFault> {
        puffin::profile_scope!("check mesh");
        let polygons: Vec<_> = self.polygons().collect();
        let faults_of = |&polygon: &Polygon<'_>| {
            let mut faults: Vec<_> = adjacency::broken_portals(polygon).collect();
            faults.extend(ground::sliver(polygon));
            for_each_later_nearby(polygon, |other| {
                faults.extend(adjacency::missing_portal(polygon, other, level));
                faults.extend(ground::overlap(polygon, other));
            });
            faults
        };
        let mut faults: Vec<_> = polygons.par_iter().flat_map_iter(faults_of).collect();
        faults.sort_by_key(|fault| (fault.kind, fault.polygon, fault.other));
        faults
    }
}

/// Visits each pair of polygons once, if they may touch on one storey.
fn for_each_later_nearby<'a>(polygon: Polygon<'a>, mut visit: impl FnMut(Polygon<'a>)) {
    let mesh = polygon.mesh;
    let points = polygon.corners().iter().chain(polygon.detail().0);
    let slack = slack(polygon) as f32;
    let area =
        Bounds::enclosing(points.copied()).grown(Vec3::new(slack, mesh.seam_height(), slack));
    mesh.index.for_each_meeting(area, |slot| {
        let tile = &mesh.tiles[slot as usize];
        tile.index.for_each_meeting(area, |index| {
            let other = Polygon { mesh, tile, index };
            if other.id() > polygon.id() {
                visit(other);
            }
        });
    });
}

/// A hair, and what rounding may have moved the polygon's corners by, in metres.
fn slack(polygon: Polygon<'_>) -> f64 {
    HAIR + f64::from(polygon.corners()[0].abs().max_element() * f32::EPSILON)
}

fn fault(
    kind: FaultKind,
    polygon: Polygon<'_>,
    other: Option<Polygon<'_>>,
    points: impl IntoIterator<Item = Vec3>,
) -> MeshFault {
    let (other, place) = (other.map(Polygon::id), Bounds::enclosing(points));
    MeshFault { kind, polygon: polygon.id(), other, place }
}
