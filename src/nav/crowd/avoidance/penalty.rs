//! Scores velocities four at a time, after the reciprocal velocity obstacles of van den Berg, Lin
//! and Manocha: the distance from the desired velocity, plus the inverse of the time to impact.
//!
//! Only exactly rounded operations are used, so every machine gives the same scores.

use glam::{Vec2, Vec4};

use super::barrier::{Face, SKIN};
use super::{Few, Mover, Sample, Situation};

/// The weight of differing from the present velocity, where straying from the desired weighs 1.
const CHANGE: f32 = 0.15;
/// The weight of being slower than desired. Without it, standing still would beat stepping aside.
const STALL: f32 = 1.0;
/// The weight of the part of a velocity that is to the left of the desired one.
const SIDE: f32 = 0.25;
/// Seconds. The weight of the inverse of the time to impact.
const IMPACT: f32 = 1.0;
/// Metres. A narrower gap counts as this wide, so that touching discs still prefer a slow
/// approach to a fast one.
const NARROWEST_GAP: f32 = 0.02;

/// Four velocities.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    pub(super) x: Vec4,
    pub(super) y: Vec4,
}

impl Lanes {
    #[inline]
    pub(super) fn splat(vector: Vec2) -> Self {
        Self { x: Vec4::splat(vector.x), y: Vec4::splat(vector.y) }
    }

    #[inline]
    pub(super) fn get(self, lane: usize) -> Vec2 {
        Vec2::new(self.x[lane], self.y[lane])
    }

    #[inline]
    pub(super) fn length_squared(self) -> Vec4 {
        self.x * self.x + self.y * self.y
    }

    #[inline]
    fn minus(self, vector: Vec2) -> Self {
        Self { x: self.x - vector.x, y: self.y - vector.y }
    }

    #[inline]
    fn dot(self, vector: Vec2) -> Vec4 {
        self.x * vector.x + self.y * vector.y
    }
}

/// The velocities that meet a disc.
struct Cone {
    apex: Vec2,
    /// Towards the disc, and as long as the way to it.
    axis: Vec2,
    /// The square of the length of a tangent to the disc.
    leg_squared: f32,
    /// Turns the root of the quadratic into the inverse of a time.
    scale: f32,
}

/// The velocities that meet the back of a wall's skin.
struct Wedge {
    /// Normals of its two edges, pointing inwards.
    edges: [Vec2; 2],
    /// Its product with a velocity is the inverse of the time to impact.
    approach: Vec2,
}

/// The obstacles that matter, ready to score velocities against.
pub(super) struct Scorer {
    mover: Mover,
    cones: Few<Cone>,
    wedges: Few<Wedge>,
    per_horizon: f32,
    per_wall_horizon: f32,
    per_speed: f32,
    /// The desired speed, as a share of the top speed.
    desired_share: f32,
    left: Vec2,
    walls_block_desired: bool,
}

/// The penalties of four velocities, in parts.
pub(super) struct Scores {
    detour: Vec4,
    change: Vec4,
    side: Vec4,
    impact: Vec4,
    /// The inverse of the time to meet a disc, and a wall.
    urgency: [Vec4; 2],
}

impl Scores {
    #[inline]
    pub(super) fn total(&self) -> Vec4 {
        self.detour + self.change + self.side + self.impact
    }
}

impl Scorer {
    #[inline]
    pub(super) fn new(mover: Mover, horizon: f32, wall_horizon: f32) -> Self {
        Self {
            mover,
            cones: Few::new(),
            wedges: Few::new(),
            per_horizon: horizon.recip(),
            per_wall_horizon: wall_horizon.recip(),
            per_speed: mover.max_speed.recip(),
            desired_share: mover.desired.length() / mover.max_speed,
            left: -mover.desired.normalize_or_zero().perp(),
            walls_block_desired: false,
        }
    }

    pub(super) fn add_obstacles(&mut self, situation: &Situation) {
        let mover = self.mover;
        for disc in situation.discs.iter().filter(|disc| situation.heeds(disc)) {
            let (share, touching) = (disc.share.clamp(0.01, 1.0), mover.radius + disc.radius);
            let (mut axis, mut velocity) = (disc.offset, disc.velocity);
            let leg_squared = (axis.length_squared() - touching * touching).max(0.0);
            if leg_squared == 0.0 {
                // As a disc that only touches, and comes on as fast as the two should part.
                let (away, speed) = situation.parting(disc);
                (axis, velocity) = (-away * touching, velocity + away * speed);
            }
            let narrowest = NARROWEST_GAP * (2.0 * touching.max(0.0) + NARROWEST_GAP);
            // A change of velocity counts for 1 / share, since the disc makes the rest of it.
            let apex = mover.velocity + (velocity - mover.velocity) * share;
            let scale = (share * leg_squared.max(narrowest)).recip();
            self.cones.push(Cone { apex, axis, leg_squared, scale });
        }
        for face in situation.walls.iter().filter_map(|wall| Face::new(wall, situation)) {
            self.walls_block_desired |= face.blocks(mover.desired);
            let back = face.normal * -SKIN;
            let edges = [-(face.start + back).perp(), (face.end + back).perp()];
            self.wedges.push(Wedge { edges, approach: face.normal / -face.room });
        }
    }

    /// Whether the desired velocity meets nothing within the horizons.
    pub(super) fn is_desired_free(&self) -> bool {
        !self.walls_block_desired
            && self.disc_urgency(Lanes::splat(self.mover.desired)).x <= self.per_horizon
    }

    /// The inverse of the time until each velocity first meets a disc, or 0.
    #[inline]
    fn disc_urgency(&self, velocities: Lanes) -> Vec4 {
        self.cones.iter().fold(Vec4::ZERO, |most, cone| {
            let relative = velocities.minus(cone.apex);
            let closing = relative.dot(cone.axis);
            let discriminant = closing * closing - relative.length_squared() * cone.leg_squared;
            // Negative for a velocity that leads away.
            let urgency = (closing + discriminant.abs().sqrt()) * cone.scale;
            most.max(Vec4::select(discriminant.cmpgt(Vec4::ZERO), urgency, Vec4::ZERO))
        })
    }

    #[inline]
    fn wall_urgency(&self, velocities: Lanes) -> Vec4 {
        self.wedges.iter().fold(Vec4::ZERO, |most, Wedge { edges, approach }| {
            let inside = velocities.dot(edges[0]).min(velocities.dot(edges[1])).cmpge(Vec4::ZERO);
            most.max(Vec4::select(inside, velocities.dot(*approach), Vec4::ZERO))
        })
    }

    /// The scores, unless even with no impact none of them would be under `to_beat`.
    #[inline]
    pub(super) fn score(&self, velocities: Lanes, to_beat: f32) -> Option<Scores> {
        let distance = |to| velocities.minus(to).length_squared().sqrt() * self.per_speed;
        let stall = (self.desired_share - distance(Vec2::ZERO)).max(Vec4::ZERO);
        let detour = distance(self.mover.desired) + stall * STALL;
        let change = distance(self.mover.velocity) * CHANGE;
        let side = velocities.dot(self.left).max(Vec4::ZERO) * (self.per_speed * SIDE);
        if (detour + change + side).cmpge(Vec4::splat(to_beat)).all() {
            return None;
        }
        let urgency = [self.disc_urgency(velocities), self.wall_urgency(velocities)];
        let excess = (urgency[0] - self.per_horizon).max(urgency[1] - self.per_wall_horizon);
        Some(Scores { detour, change, side, impact: excess.max(Vec4::ZERO) * IMPACT, urgency })
    }

    /// One lane of some scores, for showing.
    pub(super) fn sample(
        &self,
        velocity: Vec2,
        spacing: f32,
        scores: &Scores,
        lane: usize,
    ) -> Sample {
        let time = |urgency: Vec4, least: f32| {
            if urgency[lane] > least { urgency[lane].recip() } else { f32::INFINITY }
        };
        let [disc, wall] = scores.urgency;
        Sample {
            velocity,
            spacing,
            penalty: scores.total()[lane],
            detour: scores.detour[lane],
            change: scores.change[lane],
            side: scores.side[lane],
            impact: scores.impact[lane],
            time_to_impact: time(disc, self.per_horizon).min(time(wall, self.per_wall_horizon)),
        }
    }
}
