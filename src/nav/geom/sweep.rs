//! A ball moved along a segment, against boxes and triangles.

use glam::DVec3;

use super::{Bounds, nearest_on_triangle};

pub(crate) struct Sweep {
    from: DVec3,
    to: DVec3,
    radius: f64,
    /// One over the segment's extent along each axis.
    inverse: DVec3,
}

impl Sweep {
    pub(crate) fn new(from: DVec3, to: DVec3, radius: f64) -> Self {
        // A finite stand-in for one over zero keeps NaN out of the test for boxes.
        let inverse = (to - from).recip().clamp(DVec3::splat(-1e200), DVec3::splat(1e200));
        Self { from, to, radius, inverse }
    }

    /// The share of the way before which the ball cannot touch a box; infinite if it never does.
    #[inline]
    pub(crate) fn enter_bounds(&self, bounds: Bounds) -> f32 {
        let a = (bounds.min.as_dvec3() - self.radius - self.from) * self.inverse;
        let b = (bounds.max.as_dvec3() + self.radius - self.from) * self.inverse;
        let enter = a.min(b).max_element().max(0.0);
        if enter <= a.max(b).min_element().min(1.0) { enter as f32 } else { f32::INFINITY }
    }

    /// The triangle's nearest point to the segment, if that is nearer than the radius.
    pub(crate) fn hit_triangle(&self, corners @ [a, b, c]: [DVec3; 3]) -> Option<DVec3> {
        let normal = (b - a).cross(c - a);
        let (above_from, above_to) = (normal.dot(self.from - a), normal.dot(self.to - a));
        let reach = self.radius * normal.length();
        if above_from.min(above_to) > reach || above_from.max(above_to) < -reach {
            return None;
        }
        // Each candidate is a true pair of points, so an ill-conditioned one does no harm.
        let (mut least, mut hit) = (self.radius * self.radius, None);
        let mut consider = |on_segment: DVec3, on_triangle: DVec3| {
            let distance = on_segment.distance_squared(on_triangle);
            if distance < least {
                (least, hit) = (distance, Some(on_triangle));
            }
        };
        if above_from * above_to < 0.0 {
            let crossing = self.from.lerp(self.to, above_from / (above_from - above_to));
            consider(crossing, nearest_on_triangle(corners, crossing));
        }
        for end in [self.from, self.to] {
            consider(end, nearest_on_triangle(corners, end));
        }
        for edge in [[a, b], [b, c], [c, a]] {
            let [on_segment, on_edge] = nearest_between([self.from, self.to], edge);
            consider(on_segment, on_edge);
        }
        hit
    }
}

/// The nearest points of two segments, which may be parallel or have no length.
fn nearest_between([p0, p1]: [DVec3; 2], [q0, q1]: [DVec3; 2]) -> [DVec3; 2] {
    let share = |part: f64, whole: f64| (part / whole.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let (p, q) = (p1 - p0, q1 - q0);
    let across = p.cross(q);
    let guess = p0 + p * share((q0 - p0).cross(q).dot(across), across.length_squared());
    let on_q = q0 + q * share((guess - q0).dot(q), q.length_squared());
    [p0 + p * share((on_q - p0).dot(p), p.length_squared()), on_q]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The distance is convex along the segment, so a ternary search finds its least.
    fn distance_by_search(from: DVec3, to: DVec3, corners: [DVec3; 3]) -> f64 {
        let at = |share| {
            let point = from.lerp(to, share);
            nearest_on_triangle(corners, point).distance(point)
        };
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..60 {
            let third = (high - low) / 3.0;
            if at(low + third) < at(high - third) { high -= third } else { low += third }
        }
        at(low)
    }

    /// On a lattice this small, most cases are collinear, coplanar, parallel or of no size.
    #[test]
    fn sweep_hits_exactly_when_the_radius_exceeds_the_distance() {
        let mut random = fastrand::Rng::with_seed(5);
        for case in 0..6000 {
            let origin = DVec3::splat(if case % 2 == 0 { 0.0 } else { 250_000.0 });
            let [from, to, a, b, c] = [(); 5]
                .map(|()| origin + DVec3::from_array([3, 2, 4].map(|n| random.u8(..n).into())));
            let distance = distance_by_search(from, to, [a, b, c]);
            let wide = Sweep::new(from, to, distance + 1e-6);
            assert!(wide.hit_triangle([a, b, c]).is_some(), "case {case}");
            let bounds = Bounds::enclosing([a, b, c].map(|corner| corner.as_vec3()));
            assert!(wide.enter_bounds(bounds) <= 1.0, "case {case}");
            let narrow = Sweep::new(from, to, (distance - 1e-6).max(0.0));
            assert_eq!(narrow.hit_triangle([a, b, c]), None, "case {case}");
        }
    }
}
