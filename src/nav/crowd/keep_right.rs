//! Two streams that meet and jam each bear right, so that they slide past each other.

use glam::Vec2;

use super::body::{Body, Stance};

/// An agent bears right for this many ticks after it was last in such a jam.
const TICKS: u8 = 60;
/// The news loses this many ticks with each agent that passes it back.
const LOSS_A_HOP: u8 = 4;
/// The most that it bears right, as the tangent of the angle.
const SLANT: f32 = 1.0;
/// Agents whose lanes lead within about 45° of opposite ways are oncoming.
const ONCOMING: f32 = -0.7;

/// Nearer to its goal than this, an agent is no part of a stream.
const FAR_IN_RADII: f32 = 12.0;

/// For how many ticks its neighbours give an agent cause to bear right.
pub(super) fn ticks_to_keep<'a>(body: &Body, neighbours: impl Iterator<Item = &'a Body>) -> u8 {
    let is_travelling = |body: &Body| body.distance_left > FAR_IN_RADII * body.radius;
    if !is_travelling(body) {
        return 0;
    }
    let bearing = body.lane.bearing;
    let news_from = |other: &Body| {
        let alignment = bearing.dot(other.lane.bearing);
        let is_ahead = (other.position - body.position).dot(bearing) > 0.0;
        if alignment < ONCOMING && is_ahead && other.claim.is_some() && is_travelling(other) {
            TICKS
        } else if alignment > -ONCOMING {
            other.keep_right_ticks.saturating_sub(LOSS_A_HOP)
        } else {
            0
        }
    };
    let walking = neighbours.filter(|other| other.stance == Stance::Walking);
    walking.map(news_from).max().unwrap_or(0)
}

/// A unit direction turned to the right. `room` is the share of the turn that there is space for.
pub(super) fn slanted(direction: Vec2, ticks: u8, room: f32) -> Vec2 {
    let strength = (2.0 * f32::from(ticks) / f32::from(TICKS)).min(1.0);
    (direction + direction.perp() * SLANT * strength * room).normalize_or_zero()
}
