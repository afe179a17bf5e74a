//! What a mover knows when it chooses.

use glam::Vec2;

/// Seconds. Keeps the inverse of a horizon finite.
const SHORTEST_STEP: f32 = 1e-4;
/// Seconds over which discs that overlap aim to part. Doing it in one step would fling them.
const PARTING_TIME: f32 = 0.2;
/// Metres. Centres nearer than this give no direction to part in.
const COINCIDENT: f32 = 1e-6;

/// The agent that chooses. It stands at the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mover {
    /// Its radius, which counts against discs but not against walls.
    pub radius: f32,
    /// No faster velocity is chosen.
    pub max_speed: f32,
    /// How it moves now.
    pub velocity: Vec2,
    /// How it would move if it were alone.
    pub desired: Vec2,
}

/// Another agent, or anything round that moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disc {
    /// From the mover's centre to its own.
    pub offset: Vec2,
    /// Its radius.
    pub radius: f32,
    /// How it moves now.
    pub velocity: Vec2,
    /// How it would move if it were alone. Give its velocity if that is not known.
    pub desired: Vec2,
    /// How much of the avoiding falls to the mover: 0.5 if both avoid, 1 if this one will not
    /// budge. At 0 it is ignored.
    pub share: f32,
}

/// A wall, relative to the mover, with open ground on its left as seen from above, like a
/// [`Wall`](crate::Wall). It stops nothing that comes from behind.
///
/// A navmesh already keeps a radius away from the level, so the mover's centre may touch a
/// barrier, slide along it and graze its end, all at full speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Barrier {
    /// Where it starts.
    pub start: Vec2,
    /// Where it ends.
    pub end: Vec2,
}

/// A mover and what is around it. Every vector is (x, z).
///
/// An obstacle with a number that is not finite is ignored, and a mover with one stands still.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Situation<'a> {
    /// Who chooses.
    pub mover: Mover,
    /// Nearest first, which is the order of their priority.
    pub discs: &'a [Disc],
    /// In any order.
    pub walls: &'a [Barrier],
    /// How many seconds ahead meeting a disc matters.
    pub horizon: f32,
    /// How many seconds ahead meeting a wall matters.
    pub wall_horizon: f32,
    /// Seconds until the next choice. Neither horizon is taken to be shorter.
    pub time_step: f32,
}

impl<'a> Situation<'a> {
    pub(crate) const WALL_HORIZON: f32 = 0.2;

    /// With a crowd's horizons: 1 s for discs and 0.2 s for walls.
    pub fn new(mover: Mover, discs: &'a [Disc], walls: &'a [Barrier], time_step: f32) -> Self {
        Self { mover, discs, walls, horizon: 1.0, wall_horizon: Self::WALL_HORIZON, time_step }
    }

    /// With its numbers brought into range, or `None` if the mover cannot move.
    pub(super) fn tamed(&self) -> Option<Self> {
        let Mover { radius, max_speed, velocity, desired } = self.mover;
        let sum = radius + max_speed + velocity.length_squared() + desired.length_squared();
        if !sum.is_finite() || max_speed < f32::EPSILON {
            return None;
        }
        // A direction times the top speed is often a rounding over it, and must come back as it is.
        let is_too_fast = desired.length_squared() > max_speed * max_speed * 1.000_01;
        let desired = if is_too_fast { desired.clamp_length_max(max_speed) } else { desired };
        let time_step = self.time_step.max(SHORTEST_STEP);
        Some(Self {
            mover: Mover { desired, ..self.mover },
            horizon: self.horizon.max(time_step),
            wall_horizon: self.wall_horizon.max(time_step),
            time_step,
            ..*self
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.discs.is_empty() && self.walls.is_empty()
    }

    /// Whether the mover has to heed the disc, and could meet it within the horizon.
    #[inline]
    pub(super) fn heeds(&self, disc: &Disc) -> bool {
        // The sum of the parts is never less than the speed, and needs no square root.
        let closing = self.mover.max_speed + disc.velocity.abs().element_sum();
        let reach = self.mover.radius + disc.radius + closing * self.horizon;
        disc.share > 0.0 && disc.offset.length_squared() < reach * reach && reach.is_finite()
    }

    /// For a disc that overlaps the mover: the direction away from it, and how fast to part.
    pub(super) fn parting(&self, disc: &Disc) -> (Vec2, f32) {
        let distance = disc.offset.length();
        let away = if distance > COINCIDENT {
            -disc.offset / distance
        } else {
            // Each of these is opposite for the other of the pair.
            (self.mover.velocity - disc.velocity)
                .try_normalize()
                .unwrap_or_else(|| (self.mover.desired - disc.desired).normalize_or(Vec2::X))
        };
        let overlap = self.mover.radius + disc.radius - distance;
        (away, overlap / PARTING_TIME.max(self.time_step))
    }
}
