//! The height of a polygon's surface at a point in plan.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles, Vec4};

use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};

/// A point on a polygon's outline misses its triangles by less than this, in metres.
const ROUNDING: f32 = 0.05;

/// The plane that best fits a polygon's corners.
#[derive(Clone, Copy)]
pub(crate) struct Plane {
    first: Vec3,
    /// In plan, with heights as z; `None` if it is level.
    normal: Option<DVec3>,
}

impl Plane {
    #[inline]
    pub(crate) fn through(corners: &[Vec3]) -> Self {
        let first = corners[0];
        let relative =
            |corner: Vec3| (plan(corner) - plan(first)).extend((corner.y - first.y).into());
        let normal = || ring_edges(corners).map(|(a, b)| relative(a).cross(relative(b))).sum();
        Self { first, normal: corners.iter().any(|corner| corner.y != first.y).then(normal) }
    }

    #[inline]
    pub(crate) fn height_at(self, point: DVec2) -> f32 {
        let Self { first, normal: Some(normal) } = self else { return self.first.y };
        first.y - (normal.xy().dot(point - plan(first)) / normal.z) as f32
    }
}

/// On the plane that best fits the corners.
pub(super) fn plane_height(corners: &[Vec3], point: DVec2) -> f32 {
    Plane::through(corners).height_at(point)
}

/// A triangle's box in plan, as its least x, z, −x and −z: one comparison tests a point against it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Footprint(Vec4);

impl Footprint {
    #[inline]
    fn of_point(point: Vec3) -> Vec4 {
        Vec4::new(point.x, point.z, -point.x, -point.z)
    }

    pub(super) fn of([a, b, c]: [Vec3; 3]) -> Self {
        Self(Self::of_point(a).min(Self::of_point(b)).min(Self::of_point(c)))
    }
}

/// On the triangle that holds the point, or else on the nearest edge of any.
pub(super) fn detail_height(
    vertices: &[Vec3],
    triangles: &[[u32; 3]],
    footprints: &[Footprint],
    point: DVec2,
) -> f32 {
    let spot = Footprint::of_point(lift(point, 0.0));
    let within = |slack: f32| {
        let near = footprints
            .iter()
            .zip(triangles)
            .filter(move |(footprint, _)| footprint.0.cmple(spot + slack).all());
        near.map(|(_, &[a, b, c])| {
            [vertices[a as usize], vertices[b as usize], vertices[c as usize]]
        })
    };
    for [a, b, c] in within(0.0) {
        let weight = |p: Vec3, q: Vec3| turn(plan(p), plan(q), point);
        let weights = DVec3::new(weight(b, c), weight(c, a), weight(a, b));
        if weights.cmpge(DVec3::ZERO).all() && weights != DVec3::ZERO {
            return (weights.dot(Vec3::new(a.y, b.y, c.y).as_dvec3()) / weights.element_sum())
                as f32;
        }
    }
    let slack = if within(ROUNDING).next().is_some() { ROUNDING } else { f32::INFINITY };
    let mut nearest = (f64::INFINITY, 0.0);
    for (a, b) in within(slack).flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]) {
        let edge = Segment { start: plan(a), end: plan(b) };
        let share = edge.nearest_share(point);
        let distance = edge.at(share).distance_squared(point);
        if distance < nearest.0 {
            nearest = (distance, a.y + (b.y - a.y) * share as f32);
        }
    }
    nearest.1
}
