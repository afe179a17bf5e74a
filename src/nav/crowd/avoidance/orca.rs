//! Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha).

use glam::Vec2;

use super::barrier::Face;
use super::program::{self, Limit};
use super::{Disc, Few, HalfPlane, Mover, Obstacle, Situation, VelocitySpace};

/// How far to the right a pair on a collision course is taken to be already, as a share of the
/// distance at which they touch. Both lean the same way, so their half-planes still match.
const KEEP_RIGHT: f32 = 0.6;
/// The tangent is the one nearest to a relative velocity this far from the present to the desired.
/// By the present alone, a mover that has slowed would find every gap between discs shut.
const FORESIGHT: f32 = 0.4;
/// The most that one disc may ask for, as a share of the top speed. A mover that cannot get clear
/// in time should still try.
const MOST_ASKED: f32 = 0.9;
/// A mover that is left less than this share of its desired progress looks for a way round.
const BLOCKED: f32 = 0.3;
/// The turn to the right, as a cosine and a sine, with which it looks.
const SIDESTEP: Vec2 = Vec2::new(0.5, 0.866_025_4);
/// How many times better the left must be for a mover at rest to take it.
const HABIT: f32 = 2.0;

pub(super) fn choose(situation: &Situation, mut working: Option<&mut VelocitySpace>) -> Vec2 {
    let Mover { max_speed, desired, .. } = situation.mover;
    let mut kept = Few::new();
    let mut best = desired;
    // Adds a limit unless it contradicts the earlier ones, and tells whether it was in the way.
    let mut add = |limit: Limit, source| {
        let is_in_the_way = !limit.allows(best);
        let mut dropped = false;
        if is_in_the_way {
            match (limit.best_on_edge(&kept, max_speed, desired), source) {
                (Some(velocity), _) => best = velocity,
                // Every wall allows standing still, so only rounding can get here.
                (None, Obstacle::Wall(_)) => best = Vec2::ZERO,
                (None, Obstacle::Disc(_)) => dropped = true,
            }
        }
        if !dropped {
            kept.push(limit);
        }
        if let Some(space) = &mut working {
            let Limit { normal, least } = limit;
            space.half_planes.push(HalfPlane { point: normal * least, normal, source, dropped });
        }
        is_in_the_way
    };

    let mut faces = Few::new();
    if !situation.walls.is_empty() {
        for (index, wall) in situation.walls.iter().enumerate() {
            if let Some(face) = Face::new(wall, situation) {
                faces.push((index, face));
            }
        }
        // A mover that one wall turns aside must find the next piece of that wall open.
        let slide = |aim, (_, face): &(usize, Face)| {
            if face.blocks(aim) { aim - face.normal * face.front().slack(aim) } else { aim }
        };
        let aim = faces.iter().fold(desired, slide);
        for (index, face) in &faces {
            let limit =
                if face.blocks(desired) { Some(face.front()) } else { face.limit_around(aim) };
            if let Some(limit) = limit {
                add(limit, Obstacle::Wall(*index));
            }
        }
    }
    let mut is_hindered = false;
    for (index, disc) in situation.discs.iter().enumerate() {
        if situation.heeds(disc) {
            is_hindered |= add(disc_limit(situation, disc, &faces), Obstacle::Disc(index));
        }
    }

    let is_blocked = is_hindered && best.dot(desired) < BLOCKED * desired.length_squared();
    let way_round = if is_blocked { sidestep(&situation.mover, &kept) } else { None };
    let (aim, chosen) = way_round.unwrap_or((desired, best));
    if let Some(space) = working {
        space.aim = aim;
        space.feasible = program::outline(&kept, max_speed);
    }
    chosen
}

/// The mover's share of keeping the pair's relative velocity behind a tangent to the velocities
/// that collide. Those form a cone, cut off by a circle at the horizon.
#[inline]
fn disc_limit(situation: &Situation, disc: &Disc, faces: &[(usize, Face)]) -> Limit {
    let mover = &situation.mover;
    let (offset, touching) = (disc.offset, mover.radius + disc.radius);
    let relative = mover.velocity - disc.velocity;
    let distance_squared = offset.length_squared();
    let leg_squared = distance_squared - touching * touching;

    let (normal, least_relative) = if leg_squared <= 0.0 {
        situation.parting(disc)
    } else {
        // Scaled by the horizon, the circle that cuts the cone off is the disc itself.
        let wish = mover.desired - disc.desired;
        let mut from_centre =
            (relative + (wish - relative) * FORESIGHT) * situation.horizon - offset;
        let closing = wish.dot(offset);
        if closing > 0.0 && closing * closing > leg_squared * wish.length_squared() {
            from_centre += offset.perp() * (KEEP_RIGHT * touching / distance_squared.sqrt());
            // A mover that does all the avoiding has nobody to match, and can take the open side.
            if disc.share >= 1.0 && !faces.is_empty() {
                let across = offset.perp_dot(from_centre) / distance_squared;
                let is_shut = |side: f32| {
                    let tangent =
                        offset * leg_squared.sqrt() + offset.perp() * touching.copysign(side);
                    let velocity = tangent * (mover.max_speed / distance_squared);
                    faces.iter().any(|(_, face)| face.blocks(velocity))
                };
                if is_shut(across) && !is_shut(-across) {
                    from_centre -= offset.perp() * (2.0 * across);
                }
            }
        }
        let (ahead, length_squared) = (from_centre.dot(offset), from_centre.length_squared());
        if ahead < 0.0 && ahead * ahead > touching * touching * length_squared {
            let normal = from_centre * length_squared.sqrt().recip();
            (normal, (normal.dot(offset) + touching) / situation.horizon)
        } else {
            let leg = leg_squared.sqrt().copysign(offset.perp_dot(from_centre));
            ((offset.perp() * leg - offset * touching) * distance_squared.recip(), 0.0)
        }
    };
    let shortfall = least_relative - normal.dot(relative);
    let least = normal.dot(mover.velocity) + disc.share.min(1.0) * shortfall;
    Limit { normal, least: least.min(MOST_ASKED * mover.max_speed) }
}

/// An aim to one side of the desired velocity, and the allowed velocity nearest to it. Movers that
/// meet squarely would otherwise stand face to face for ever.
fn sidestep(mover: &Mover, limits: &[Limit]) -> Option<(Vec2, Vec2)> {
    let towards = |turn: Vec2| {
        let aim = turn.rotate(mover.desired);
        let velocity = program::nearest(limits, mover.max_speed, aim)?;
        Some((aim, velocity))
    };
    let (right, left) = (towards(SIDESTEP)?, towards(SIDESTEP * Vec2::new(1.0, -1.0))?);
    let gain = |(aim, velocity): (Vec2, Vec2)| aim.dot(velocity).max(0.0);
    // A mover that has set off to the left keeps to it, or it would dither.
    let is_going_left =
        mover.desired.perp_dot(mover.velocity) < -0.01 * mover.desired.length_squared();
    let habit = if is_going_left { HABIT.recip() } else { HABIT };
    Some(if gain(left) > habit * gain(right) { left } else { right })
}
