//! From the next corners of a path to the velocity that an agent would like.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{AgentSettings, Corner, CornerKind, Crowd, Disc};

/// An agent brakes for its goal with this share of its acceleration.
const BRAKING_SHARE: f32 = 0.4;
/// Nearer than this many radii, an agent heads straight for a corner.
const STRAIGHT_WITHIN_RADII: f32 = 1.0;
/// The widest sway of a drunken agent, as the tangent of its angle.
const SWAY: f32 = 0.8;
/// Neighbours repel an agent while the gap between them is under this many of its radii.
const PERSONAL_SPACE_IN_RADII: f32 = 3.0;

/// How an agent follows its path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Steering {
    /// Straight at the next corner.
    Straight,
    /// Swinging wide before a turn, so as to round it.
    #[default]
    Smooth,
    /// Swaying from side to side.
    Drunken,
}

impl Steering {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Straight, Self::Smooth, Self::Drunken];

    /// Its name in scene files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Straight => "straight",
            Self::Smooth => "smooth",
            Self::Drunken => "drunken",
        }
    }

    /// The unit vector along x and z to walk in, or zero at the path's end. `seconds` is any clock,
    /// and drives a drunken agent's sway.
    pub fn direction(self, position: Vec3, corners: &[Corner], radius: f32, seconds: f64) -> Vec2 {
        let (Some(next), Some(last)) = (corners.first(), corners.last()) else { return Vec2::ZERO };
        let (straight, distance) = (next.position - position).xz().normalize_and_length();
        if distance == 0.0 {
            return Vec2::ZERO;
        }
        let freedom = (distance / (radius * STRAIGHT_WITHIN_RADII) - 1.0).clamp(0.0, 1.0);
        let sideways = match self {
            Self::Straight => return straight,
            Self::Smooth if corners.len() == 1 => return straight,
            Self::Smooth => {
                let beyond = (last.position - position).xz().normalize_or_zero();
                -straight.perp_dot(beyond) * 0.5
            }
            Self::Drunken => SWAY * (0.7 * wave(seconds / 2.3) + 0.3 * wave(seconds / 0.9)),
        };
        (straight + straight.perp() * sideways * freedom).normalize()
    }
}

/// Like a sine of period 1, but the same on every machine.
fn wave(turns: f64) -> f32 {
    let phase = 2.0 * turns.rem_euclid(1.0) as f32 - 1.0;
    4.0 * phase * (1.0 - phase.abs())
}

/// How far it is in plan to the path's end; infinite if the corners stop short of it.
pub fn distance_left(position: Vec3, corners: &[Corner]) -> f32 {
    if corners.last().is_none_or(|last| last.kind != CornerKind::End) {
        return f32::INFINITY;
    }
    let mut from = position;
    let legs = corners.iter().map(|c| std::mem::replace(&mut from, c.position) - c.position);
    legs.map(|leg| leg.xz().length()).sum()
}

/// The speed from which an agent stops in `distance` metres, and never steps past them.
pub fn arrival_speed(settings: &AgentSettings, distance: f32) -> f32 {
    let braking = (2.0 * BRAKING_SHARE * settings.acceleration * distance).sqrt();
    settings.speed.min(braking).min(distance / Crowd::TICK)
}

/// Bends a desired velocity away from near neighbours, without making it faster or turning it back.
pub fn separate(settings: &AgentSettings, desired: Vec2, neighbours: &[Disc]) -> Vec2 {
    let space = settings.radius * PERSONAL_SPACE_IN_RADII;
    let repulsion = |disc: &Disc| {
        let (toward, distance) = disc.offset.normalize_and_length();
        -toward * (1.0 - (distance - settings.radius - disc.radius) / space).clamp(0.0, 1.0)
    };
    let push = neighbours.iter().map(repulsion).sum::<Vec2>().clamp_length_max(0.8);
    let speed = desired.length();
    (desired + push * settings.separation * speed).clamp_length_max(speed)
}
