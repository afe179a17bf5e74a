//! Geometry in plan: the world seen from above.
//!
//! A point in plan is (x, −z), so that "left" and "counter-clockwise" mean what they do on paper.
//! It is held in `f64`, where the differences and products of nearby `f32` coordinates are exact,
//! and so is the sign of [`turn`].

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use smallvec::SmallVec;

#[inline]
pub(crate) fn plan(point: Vec3) -> DVec2 {
    DVec2::new(point.x.into(), (-point.z).into())
}

pub(crate) fn in_plan(points: &[Vec3]) -> Vec<DVec2> {
    points.iter().map(|&point| plan(point)).collect()
}

#[inline]
pub(crate) fn lift(point: DVec2, height: f32) -> Vec3 {
    // Subtracting from zero never gives −0.
    Vec3::new(point.x as f32, height, (0.0 - point.y) as f32)
}

/// A point in plan, with its height as `z`.
#[inline]
pub(crate) fn plan_with_height(point: Vec3) -> DVec3 {
    plan(point).extend(point.y.into())
}

/// Undoes [`plan_with_height`].
#[inline]
pub(crate) fn in_world(point: DVec3) -> Vec3 {
    lift(point.xy(), point.z as f32)
}

/// Twice the signed area of a triangle: positive when `c` is left of the line from `a` to `b`.
#[inline]
pub(crate) fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - a)
}

/// Each item of a closed loop with the one after it.
#[inline]
pub(crate) fn ring_edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    (0..ring.len()).map(|i| (ring[i], ring[if i + 1 == ring.len() { 0 } else { i + 1 }]))
}

/// The area in plan of a loop; positive when it runs counter-clockwise.
pub(crate) fn ring_area(ring: &[Vec3]) -> f64 {
    area_of(ring, plan)
}

/// [`ring_area`] for a loop whose items `place` puts in plan.
#[inline]
pub(crate) fn area_of<T: Copy>(ring: &[T], place: impl Fn(T) -> DVec2) -> f64 {
    ring_edges(ring).map(|(a, b)| turn(place(ring[0]), place(a), place(b))).sum::<f64>() / 2.0
}

/// The triangles of a convex ring of points with heights, but for those that rounding flattens.
pub(crate) fn fan(ring: &[DVec3]) -> impl Iterator<Item = [Vec3; 3]> {
    let triangles = (2..ring.len()).map(|last| [0, last - 1, last].map(|i| in_world(ring[i])));
    triangles.filter(|&[a, b, c]| turn(plan(a), plan(b), plan(c)) > 0.0)
}

/// Whether a loop goes once round a convex area, counter-clockwise, with no corner repeated.
pub(crate) fn is_convex(ring: &[Vec3]) -> bool {
    let edges: SmallVec<[_; 16]> = ring_edges(ring).map(|(a, b)| plan(b) - plan(a)).collect();
    let bends_left =
        |(a, b): (DVec2, DVec2)| a.perp_dot(b) > 0.0 || a.perp_dot(b) == 0.0 && a.dot(b) > 0.0;
    let laps = ring_edges(&edges).filter(|(a, b)| a.y < 0.0 && b.y >= 0.0).count();
    laps == 1 && ring_edges(&edges).all(bends_left)
}

/// The length in plan of a line through some points.
pub(crate) fn polyline_length(points: impl Iterator<Item = Vec3>) -> f64 {
    let mut last = None;
    points
        .map(plan)
        .fold(0.0, |sum, point| sum + last.replace(point).map_or(0.0, |l| point.distance(l)))
}
