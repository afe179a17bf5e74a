//! Geometry in plan: the world seen from above.
//!
//! A point in plan is (x, −z), so that "left" and "counter-clockwise" mean what they do on paper.
//! It is held in `f64`, where the differences and products of nearby `f32` coordinates are exact,
//! and so is the sign of [`turn`].

use glam::{DVec2, Vec3};

#[inline]
pub(crate) fn plan(point: Vec3) -> DVec2 {
    DVec2::new(point.x.into(), (-point.z).into())
}

#[inline]
pub(crate) fn lift(point: DVec2, height: f32) -> Vec3 {
    // Subtracting from zero never gives −0.
    Vec3::new(point.x as f32, height, (0.0 - point.y) as f32)
}

/// Twice the signed area of a triangle: positive when `c` is left of the line from `a` to `b`.
#[inline]
pub(crate) fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - a)
}

/// How far along the segment, from 0 to 1, its nearest point to `point` lies.
#[inline]
pub(crate) fn nearest_fraction(a: DVec2, b: DVec2, point: DVec2) -> f64 {
    let length_squared = a.distance_squared(b);
    if length_squared == 0.0 {
        return 0.0;
    }
    ((point - a).dot(b - a) / length_squared).clamp(0.0, 1.0)
}

#[inline]
pub(crate) fn nearest_on_segment(a: DVec2, b: DVec2, point: DVec2) -> DVec2 {
    a + (b - a) * nearest_fraction(a, b, point)
}

/// Each item of a closed loop with the one after it.
#[inline]
pub(crate) fn ring_edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    (0..ring.len()).map(|i| (ring[i], ring[if i + 1 == ring.len() { 0 } else { i + 1 }]))
}

/// The area in plan of a loop; positive when it runs counter-clockwise.
pub(crate) fn ring_area(ring: &[Vec3]) -> f64 {
    ring_edges(ring).map(|(a, b)| turn(plan(ring[0]), plan(a), plan(b))).sum::<f64>() / 2.0
}
