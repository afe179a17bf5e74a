//! The nearest point of a triangle in space.

use glam::DVec3;

pub(crate) fn nearest_on_triangle([a, b, c]: [DVec3; 3], point: DVec3) -> DVec3 {
    let normal = (b - a).cross(c - a);
    let edges = [(a, b), (b, c), (c, a)];
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return point - (point - a).project_onto(normal);
    }
    let on_edge = |(from, to): (DVec3, DVec3)| {
        let share =
            (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
        from.lerp(to, share.clamp(0.0, 1.0))
    };
    let nearer = |p: DVec3, q: DVec3| {
        if q.distance_squared(point) < p.distance_squared(point) { q } else { p }
    };
    edges.into_iter().map(on_edge).fold(a, nearer)
}
