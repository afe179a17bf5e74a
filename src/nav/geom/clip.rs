//! Cutting a convex ring by a plane (Sutherland and Hodgman, 1974).

use glam::DVec3;

use super::plan::ring_edges;

/// The part of a convex ring in which `depth`, which changes evenly through space, is 0 or more.
pub(crate) fn clip_ring(ring: &[DVec3], depth: impl Fn(DVec3) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::new();
    for (from, to) in ring_edges(ring) {
        let [here, there] = [from, to].map(&depth);
        if here >= 0.0 {
            kept.push(from);
        }
        if here * there < 0.0 {
            kept.push(from.lerp(to, here / (here - there)));
        }
    }
    kept
}
