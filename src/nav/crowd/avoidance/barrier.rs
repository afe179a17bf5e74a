//! Walls as obstacles to a point.
//!
//! Paths run along walls and exactly through their corners, so a test with no slack would block
//! them whenever rounding fell the wrong way.

use glam::Vec2;

use super::program::Limit;
use super::{Barrier, Situation};

/// Metres by which a mover may aim into a wall or across its end. It covers rounding, and a path
/// that turns for its next corner just before it reaches this one.
pub(super) const SKIN: f32 = 0.02;
/// Metres. A shorter wall has no direction.
const SHORTEST: f32 = 1e-5;
/// Metres a second by which a velocity that was put on a limit may miss it.
const ROUNDING: f32 = 1e-3;

/// A barrier that faces the mover and is within its reach.
#[derive(Clone, Copy)]
pub(super) struct Face {
    pub(super) start: Vec2,
    pub(super) end: Vec2,
    /// Towards open ground.
    pub(super) normal: Vec2,
    /// From the mover to the back of the wall's skin.
    pub(super) room: f32,
    nearest: Vec2,
    per_horizon: f32,
}

impl Face {
    #[inline]
    pub(super) fn new(&Barrier { start, end }: &Barrier, situation: &Situation) -> Option<Self> {
        let along = end - start;
        let length = along.length();
        let reach = situation.mover.max_speed * situation.wall_horizon;
        let area = start.dot(along.perp());
        if !(length > SHORTEST && area > -SKIN * length && area < reach * length) {
            return None;
        }
        let along = along * length.recip();
        let nearest = start + along * (-start.dot(along)).max(0.0).min(length);
        let normal = -along.perp();
        (nearest.length_squared() < reach * reach).then(|| Self {
            start,
            end,
            normal,
            room: (-start.dot(normal)).max(0.0) + SKIN,
            nearest,
            per_horizon: situation.wall_horizon.recip(),
        })
    }

    /// The velocities that do not get through the wall's line within the horizon.
    #[inline]
    pub(super) fn front(&self) -> Limit {
        Limit { normal: self.normal, least: -self.room * self.per_horizon }
    }

    /// Whether the velocity goes through the wall, further than the skin from either end.
    #[inline]
    pub(super) fn blocks(&self, velocity: Vec2) -> bool {
        if self.front().slack(velocity) >= -ROUNDING {
            return false;
        }
        let margin = SKIN * velocity.length();
        velocity.perp_dot(self.start) > margin && velocity.perp_dot(self.end) < -margin
    }

    /// A half-plane that keeps clear of the wall and allows standing still. It allows `aim` too,
    /// unless the wall blocks that.
    ///
    /// The velocities that miss a wall are not convex: they stop short of it, or pass one end or
    /// the other. Taking the way that `aim` takes is what keeps corners and doors open.
    #[inline]
    pub(super) fn limit_around(&self, aim: Vec2) -> Option<Limit> {
        let distance = self.nearest.length();
        if distance > SKIN {
            let least = -(distance + SKIN) * self.per_horizon;
            let short = Limit { normal: self.nearest * -distance.recip(), least };
            if short.slack(aim) >= 0.0 {
                return Some(short);
            }
        }
        if self.front().slack(aim) >= -ROUNDING || self.blocks(aim) {
            return Some(self.front());
        }
        let passes_start = aim.perp_dot(self.start) < -aim.perp_dot(self.end);
        let (corner, side) = if passes_start { (self.start, 1.0) } else { (self.end, -1.0) };
        if corner.length_squared() <= SKIN * SKIN {
            return None;
        }
        let edge = if corner.perp_dot(aim) * side >= 0.0 { corner } else { aim };
        Some(Limit { normal: edge.try_normalize()?.perp() * side, least: 0.0 })
    }
}
