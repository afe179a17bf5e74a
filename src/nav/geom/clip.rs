//! Cutting a convex ring by a plane (Sutherland and Hodgman, 1974).

use glam::DVec3;

use super::plan::ring_edges;

/// The part of a convex ring in which `depth`, which changes evenly through space, is 0 or more.
pub(crate) fn clip_ring(ring: &[DVec3], depth: impl Fn(DVec3) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::new();
    clip_ring_into(ring, depth, &mut kept);
    kept
}

/// The part of a convex ring that is inside a box, whose faces may be at infinity.
pub(crate) fn clip_to_box(ring: &[DVec3], min: DVec3, max: DVec3) -> Vec<DVec3> {
    let (mut kept, mut spare) = (ring.to_vec(), Vec::new());
    for axis in 0..3 {
        clip_ring_into(&kept, |point| point[axis] - min[axis], &mut spare);
        clip_ring_into(&spare, |point| max[axis] - point[axis], &mut kept);
    }
    kept
}

/// [`clip_ring`] into a list that is used again.
#[inline]
pub(crate) fn clip_ring_into(ring: &[DVec3], depth: impl Fn(DVec3) -> f64, kept: &mut Vec<DVec3>) {
    kept.clear();
    let mut there = ring.first().map_or(0.0, |&first| depth(first));
    for (from, to) in ring_edges(ring) {
        let here = std::mem::replace(&mut there, depth(to));
        if here >= 0.0 {
            kept.push(from);
        }
        if here * there < 0.0 {
            kept.push(from.lerp(to, here / (here - there)));
        }
    }
}
