//! What a point can see through a portal.

use glam::DVec2;

use crate::nav::geom::Segment;

/// The directions between two rays from a root. Each ray is the difference of two mesh points and
/// never a computed crossing, so which side of it a vertex lies on is known exactly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cone {
    pub right: DVec2,
    pub left: DVec2,
}

impl Cone {
    /// The stretch of a portal that is in the cone. The portal starts on the right.
    pub(super) fn interval(self, root: DVec2, portal: Segment) -> Segment {
        Segment {
            start: crossing(root, self.right, portal),
            end: crossing(root, self.left, portal),
        }
    }

    /// The length of the shortest way from the root through the cone's part of a portal to `target`,
    /// if nothing else were in the way.
    #[inline]
    pub(super) fn least_length(self, root: DVec2, portal: Segment, mut target: DVec2) -> f64 {
        let along = portal.end - portal.start;
        let behind = along.perp_dot(target - portal.start);
        if behind > 0.0 {
            target -= along.perp() * (2.0 * behind / along.length_squared());
        }
        let ray = if self.right.perp_dot(target - root) < 0.0 {
            self.right
        } else if self.left.perp_dot(target - root) > 0.0 {
            self.left
        } else {
            return root.distance(target);
        };
        let bend = crossing(root, ray, portal);
        root.distance(bend) + bend.distance(target)
    }
}

#[inline]
fn crossing(root: DVec2, ray: DVec2, portal: Segment) -> DVec2 {
    let (start, end) = (ray.perp_dot(portal.start - root), ray.perp_dot(portal.end - root));
    portal.at(start / (start - end))
}
