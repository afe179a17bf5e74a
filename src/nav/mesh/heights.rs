//! The height of a polygon's surface at a point in plan.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, ring_edges, turn};

/// On the plane that best fits the corners.
pub(super) fn plane_height(corners: &[Vec3], point: DVec2) -> f32 {
    let first = corners[0];
    if corners.iter().all(|corner| corner.y == first.y) {
        return first.y;
    }
    let relative = |corner: Vec3| (plan(corner) - plan(first)).extend((corner.y - first.y).into());
    let normal: DVec3 = ring_edges(corners).map(|(a, b)| relative(a).cross(relative(b))).sum();
    first.y - (normal.xy().dot(point - plan(first)) / normal.z) as f32
}

/// On the triangle that holds the point, or else on the nearest edge of any.
pub(super) fn detail_height(vertices: &[Vec3], triangles: &[[u32; 3]], point: DVec2) -> f32 {
    let triangles = || triangles.iter().map(|triangle| triangle.map(|v| vertices[v as usize]));
    for [a, b, c] in triangles() {
        let weights = [(b, c), (c, a), (a, b)].map(|(p, q)| turn(plan(p), plan(q), point));
        let weights = DVec3::from_array(weights);
        if weights.cmpge(DVec3::ZERO).all() && weights != DVec3::ZERO {
            return (weights.dot(Vec3::new(a.y, b.y, c.y).as_dvec3()) / weights.element_sum())
                as f32;
        }
    }
    let mut nearest = (f64::INFINITY, 0.0);
    for (a, b) in triangles().flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]) {
        let edge = Segment { start: plan(a), end: plan(b) };
        let share = edge.nearest_share(point);
        let distance = edge.at(share).distance_squared(point);
        if distance < nearest.0 {
            nearest = (distance, a.y + (b.y - a.y) * share as f32);
        }
    }
    nearest.1
}
