//! A triangle as a piece of ground: in plan, with a height at each point.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::clip_ring_into;
use super::plan::{plan_with_height, turn};

/// It must have an area in plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facet {
    /// Counter-clockwise, with heights as `z`.
    pub corners: [DVec3; 3],
    /// The rise for each metre along each axis.
    pub gradient: DVec2,
}

impl Facet {
    #[inline]
    pub(crate) fn new([a, b, c]: [DVec3; 3]) -> Self {
        let normal = (b - a).cross(c - a);
        let corners = if normal.z < 0.0 { [a, c, b] } else { [a, b, c] };
        Self { corners, gradient: -normal.xy() / normal.z }
    }

    #[inline]
    pub(crate) fn of(corners: [Vec3; 3]) -> Self {
        let [a, b, c] = corners;
        Self::new([plan_with_height(a), plan_with_height(b), plan_with_height(c)])
    }

    /// On its plane, which goes on past its edges.
    #[inline]
    pub(crate) fn height_at(&self, point: DVec2) -> f64 {
        self.corners[0].z + self.gradient.dot(point - self.corners[0].xy())
    }

    #[inline]
    pub(crate) fn edges(&self) -> [(DVec2, DVec2); 3] {
        let [a, b, c] = [self.corners[0].xy(), self.corners[1].xy(), self.corners[2].xy()];
        [(a, b), (b, c), (c, a)]
    }

    /// Its edges count.
    #[inline]
    pub(crate) fn covers(&self, point: DVec2) -> bool {
        self.edges().iter().all(|&(from, to)| turn(from, to, point) >= 0.0)
    }

    /// Whether some points are all outside one of its edges, or inside it by less than `slack`.
    #[inline]
    pub(crate) fn is_clear_of(&self, points: &[DVec3], slack: f64) -> bool {
        self.edges().iter().fold(false, |is_clear, &(from, to)| {
            let most = slack * slack * from.distance_squared(to);
            let is_out = |point: DVec3| {
                let depth = turn(from, to, point.xy());
                depth * depth.abs() <= most
            };
            is_clear | points.iter().fold(true, |all, &point| all & is_out(point))
        })
    }

    /// Cuts a convex ring down to the part over or under it.
    pub(crate) fn clip(&self, ring: &mut Vec<DVec3>, spare: &mut Vec<DVec3>) {
        for (from, to) in self.edges() {
            clip_ring_into(ring, |point| turn(from, to, point.xy()), spare);
            std::mem::swap(ring, spare);
        }
    }
}
