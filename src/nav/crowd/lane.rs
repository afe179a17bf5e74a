//! The ground that an agent is about to cross.

use glam::{Vec2, Vec3Swizzles};

use super::Corner;

/// The length of each leg of a lane, in the agent's radii.
pub(super) const LEG_IN_RADII: f32 = 2.0;

/// The next few metres of an agent's way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    points: [Vec2; 4],
    /// The unit vector from its start to its end, or zero.
    pub bearing: Vec2,
}

/// The point of a lane that is nearest to some position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Abreast {
    /// From the lane to the position.
    pub offset: Vec2,
    /// The unit vector along the lane there; zero for a lane of no length.
    pub forward: Vec2,
}

impl Lane {
    #[inline]
    pub(super) fn at(position: Vec2) -> Self {
        Self { points: [position; 4], bearing: Vec2::ZERO }
    }

    pub(super) fn straight(position: Vec2, way: Vec2) -> Self {
        Self::through([0.0, 1.0, 2.0, 3.0].map(|legs| position + way * (legs / 3.0)))
    }

    #[inline]
    pub(super) fn along(position: Vec2, corners: &[Corner], radius: f32) -> Self {
        let (mut points, mut here) = ([position; 4], position);
        let mut corners = corners.iter().map(|corner| corner.position.xz()).peekable();
        for point in &mut points[1..] {
            let mut left = radius * LEG_IN_RADII;
            while let Some(&corner) = corners.peek() {
                let distance = here.distance(corner);
                if distance > left {
                    here += (corner - here) * (left / distance);
                    break;
                }
                (here, left) = (corner, left - distance);
                corners.next();
            }
            *point = here;
        }
        Self::through(points)
    }

    #[inline]
    fn through(points: [Vec2; 4]) -> Self {
        Self { points, bearing: (points[3] - points[0]).normalize_or_zero() }
    }

    pub(super) fn abreast_of(&self, position: Vec2) -> Abreast {
        let mut nearest = (position - self.points[0], self.points[1] - self.points[0]);
        for leg in self.points.windows(2).filter(|leg| leg[0] != leg[1]) {
            let (along, from_start) = (leg[1] - leg[0], position - leg[0]);
            let share = (from_start.dot(along) / along.length_squared()).clamp(0.0, 1.0);
            let offset = from_start - along * share;
            if offset.length_squared() <= nearest.0.length_squared() {
                nearest = (offset, along);
            }
        }
        Abreast { offset: nearest.0, forward: nearest.1.normalize_or_zero() }
    }

    /// Whether a position is ahead of its start, and within `width` of it.
    pub(super) fn holds(&self, position: Vec2, width: f32) -> bool {
        let is_ahead = (position - self.points[0]).dot(self.points[1] - self.points[0]) >= 0.0;
        is_ahead && self.abreast_of(position).offset.length_squared() < width * width
    }
}
