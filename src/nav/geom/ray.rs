//! Rays against triangles and boxes.

use glam::Vec3;

use super::Bounds;

/// How far outside a triangle, as a share of its size, a ray still hits it, so that none slips
/// through the edge between two.
const EDGE_SLACK: f64 = 1e-9;

/// A half-line in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub origin: Vec3,
    /// Where it points. Distances along the ray are in multiples of this vector.
    pub direction: Vec3,
}

impl Ray {
    /// The point at `distance` along the ray.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn at(self, distance: f32) -> Vec3 {
        self.origin + self.direction * distance
    }

    /// The distance to either side of a triangle (Möller and Trumbore, 1997).
    pub(crate) fn hit_triangle(self, corners: [Vec3; 3]) -> Option<f32> {
        let [a, b, c] = corners.map(|corner| corner.as_dvec3());
        let (direction, from_a) = (self.direction.as_dvec3(), self.origin.as_dvec3() - a);
        let (across_ac, across_ab) = (direction.cross(c - a), from_a.cross(b - a));
        let scale = (b - a).dot(across_ac).recip();
        let (u, v) = (from_a.dot(across_ac) * scale, direction.dot(across_ab) * scale);
        let distance = (c - a).dot(across_ab) * scale;
        let inside = u >= -EDGE_SLACK && v >= -EDGE_SLACK && u + v <= 1.0 + EDGE_SLACK;
        (inside && distance >= 0.0 && distance.is_finite()).then_some(distance as f32)
    }

    /// The distance at which the ray enters a box; infinite when it misses.
    pub(crate) fn enter_bounds(self, bounds: Bounds) -> f32 {
        let (mut enter, mut leave) = (0.0_f32, f32::INFINITY);
        for axis in 0..3 {
            let (min, max) = (bounds.min[axis], bounds.max[axis]);
            let (origin, direction) = (self.origin[axis], self.direction[axis]);
            if direction != 0.0 {
                let (a, b) = ((min - origin) / direction, (max - origin) / direction);
                enter = enter.max(a.min(b));
                leave = leave.min(a.max(b));
            } else if origin < min || origin > max {
                return f32::INFINITY;
            }
        }
        // Rounding must not turn a graze of a flat box into a miss.
        if enter <= leave * (1.0 + 8.0 * f32::EPSILON) { enter } else { f32::INFINITY }
    }
}
