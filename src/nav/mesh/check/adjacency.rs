//! Portals that are broken, and portals that are missing.

use glam::{DVec2, Vec3};

use super::{FaultKind, MeshFault, fault, slack};
use crate::nav::Level;
use crate::nav::geom::plan::{lift, plan};
use crate::nav::geom::{Ray, Segment};
use crate::nav::mesh::{Polygon, SideRecord};

/// Walls that share less than this many hairs only meet at a corner.
const SHORTEST_IN_HAIRS: f64 = 10.0;
/// A thin wall is felt for this far above the ground and to either side, in metres.
const FEELER: f32 = 0.05;

pub(super) fn broken_portals(polygon: Polygon<'_>) -> impl Iterator<Item = MeshFault> {
    polygon.side_records().iter().filter_map(move |side| {
        let (mesh, across) = (polygon.mesh, side.across?);
        let tile = mesh.tiles.get(across.slot as usize);
        let exists = tile.is_some_and(|tile| (across.index as usize) < tile.polygons.len());
        let other = exists.then(|| mesh.at(across));
        let their_sides = other.map_or(&[][..], Polygon::side_records);
        let leads_back = |theirs: &SideRecord| theirs.across == Some(polygon.reference());
        let is_twin = |theirs: &SideRecord| {
            leads_back(theirs) && (theirs.start, theirs.end) == (side.end, side.start)
        };
        let kind = if their_sides.get(side.twin as usize).is_some_and(is_twin) {
            return None;
        } else if their_sides.iter().any(leads_back) {
            FaultKind::MismatchedPortal
        } else {
            FaultKind::OneSidedPortal
        };
        Some(fault(kind, polygon, other, [side.start, side.end]))
    })
}

pub(super) fn missing_portal(
    polygon: Polygon<'_>,
    other: Polygon<'_>,
    level: Option<&Level>,
) -> Option<MeshFault> {
    let climb = polygon.mesh.agent.max_climb.min(polygon.mesh.seam_height());
    let pairs = walls(polygon).flat_map(|own| walls(other).map(move |theirs| (own, theirs)));
    let mut shared =
        pairs.filter_map(|(own, theirs)| along_each_other(own, theirs, slack(polygon)));
    let stretch = shared.find(|stretch| {
        let middle = stretch.at(0.5);
        let [own, theirs] = [polygon, other].map(|side| side.height_at(middle));
        let is_walled = |level| stands_on(level, *stretch, own.max(theirs));
        (own - theirs).abs() <= climb && !level.is_some_and(is_walled)
    })?;
    let ends = [stretch.start, stretch.end].map(|end| lift(end, polygon.height_at(end)));
    Some(fault(FaultKind::MissingPortal, polygon, Some(other), ends))
}

fn walls(polygon: Polygon<'_>) -> impl Iterator<Item = Segment> {
    let walls = polygon.side_records().iter().filter(|side| side.across.is_none());
    walls.map(|side| Segment { start: plan(side.start), end: plan(side.end) })
}

/// The stretch of `own` that `theirs` runs back along, within `slack` of it all the way.
fn along_each_other(own: Segment, theirs: Segment, slack: f64) -> Option<Segment> {
    let [start, end] = [theirs.end, theirs.start].map(|point| own.nearest(point));
    let is_long =
        (end - start).dot((own.end - own.start).normalize_or_zero()) > slack * SHORTEST_IN_HAIRS;
    let touches = |point: DVec2| theirs.distance_squared(point) <= slack * slack;
    (is_long && touches(start) && touches(end)).then_some(Segment { start, end })
}

/// Whether some of the level stands on the middle of a stretch of ground.
fn stands_on(level: &Level, stretch: Segment, height: f32) -> bool {
    let across = lift((stretch.end - stretch.start).perp().normalize(), 0.0) * FEELER;
    let origin = lift(stretch.at(0.5), height) + Vec3::Y * FEELER - across;
    level.raycast(Ray { origin, direction: across * 2.0 }).is_some_and(|hit| hit.distance <= 1.0)
}
