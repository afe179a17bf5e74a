//! Polygons that cover next to no ground, and ground that is covered twice.

use glam::{DVec2, DVec3};

use super::{FaultKind, HAIR, MeshFault, fault, slack};
use crate::nav::geom::clip_ring;
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::mesh::Polygon;

pub(super) fn sliver(polygon: Polygon<'_>) -> Option<MeshFault> {
    let corners = polygon.corners().iter().copied();
    let is_thin = mean_width(&in_plan(polygon)) < HAIR;
    is_thin.then(|| fault(FaultKind::Sliver, polygon, None, corners))
}

pub(super) fn overlap(polygon: Polygon<'_>, other: Polygon<'_>) -> Option<MeshFault> {
    if has_edge_clear_of(polygon, other) || has_edge_clear_of(other, polygon) {
        return None;
    }
    let common = ring_edges(other.corners()).fold(in_plan(polygon), |ring, (a, b)| {
        clip_ring(&ring, |point| turn(plan(a), plan(b), point.truncate()))
    });
    if mean_width(&common) < slack(polygon) {
        return None;
    }
    let corners = || common.iter().map(|corner| corner.truncate());
    let middle = corners().sum::<DVec2>() / common.len() as f64;
    let apart = (polygon.height_at(middle) - other.height_at(middle)).abs();
    let points = corners().map(|corner| lift(corner, polygon.height_at(corner)));
    (apart < polygon.mesh.seam_height())
        .then(|| fault(FaultKind::Overlap, polygon, Some(other), points))
}

/// Whether all of `other` lies beyond one of the polygon's edges, which settles most pairs.
fn has_edge_clear_of(polygon: Polygon<'_>, other: Polygon<'_>) -> bool {
    ring_edges(polygon.corners()).map(|(a, b)| (plan(a), plan(b))).any(|(a, b)| {
        a != b && other.corners().iter().all(|&corner| turn(a, b, plan(corner)) <= 0.0)
    })
}

fn in_plan(polygon: Polygon<'_>) -> Vec<DVec3> {
    polygon.corners().iter().map(|&corner| plan(corner).extend(0.0)).collect()
}

/// The area over half the perimeter; 0 for a ring that is empty or a point.
fn mean_width(ring: &[DVec3]) -> f64 {
    let twice_area: f64 = ring_edges(ring).map(|(a, b)| (a - ring[0]).cross(b - ring[0]).z).sum();
    let perimeter: f64 = ring_edges(ring).map(|(a, b)| a.distance(b)).sum();
    if perimeter > 0.0 { twice_area / perimeter } else { 0.0 }
}
