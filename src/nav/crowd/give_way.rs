//! Where an agent goes to clear another's lane.

use glam::Vec2;

use super::body::Body;
use super::lane::Lane;
use super::right_of_way::VERGE;
use crate::nav::QueryError;

/// It tries moves of this length. Like the lengths below, it is a share of the touching distance.
const STRIDE: f32 = 1.1;
/// In the open, a move that ends this far from the lane's middle will do: it can go on from there.
const CLEAR_ENOUGH: f32 = 0.7;
/// One that a wall stops must get this far from it, where the ground is `WIDE_ENOUGH` for the
/// claimant to squeeze by on the other side.
const HALF_CLEAR: f32 = 0.3;
const WIDE_ENOUGH: f32 = 0.92;
/// The directions tried, as the cosine and sine of the angle from the lane.
const WAYS: [Vec2; 7] = [
    Vec2::new(1.0, 0.0),
    Vec2::new(0.707, 0.707),
    Vec2::new(0.707, -0.707),
    Vec2::new(0.0, 1.0),
    Vec2::new(0.0, -1.0),
    Vec2::new(-0.5, 0.866),
    Vec2::new(-0.5, -0.866),
];

/// The direction with the highest score so far.
#[derive(Default)]
struct Best(Option<(f32, Vec2)>);

impl Best {
    fn offer(&mut self, score: f32, direction: Vec2) {
        if self.0.is_none_or(|(best, _)| score > best) {
            self.0 = Some((score, direction));
        }
    }
}

/// The velocity that takes `body` out of `claimant`'s lane: aside if there is room, and otherwise on
/// ahead of it. `None` if walls leave it neither. `slide` tells where a move would end on the mesh.
pub(super) fn velocity_out_of<'a>(
    lane: &Lane,
    [body, claimant]: [&Body; 2],
    others: impl Iterator<Item = &'a Body> + Clone,
    mut slide: impl FnMut(Vec2) -> Result<Vec2, QueryError>,
) -> Result<Option<Vec2>, QueryError> {
    let reach = body.reach(claimant);
    let here = lane.abreast_of(body.position);
    let aside = here.forward.perp_dot(here.offset).abs() / reach;
    if aside >= 1.0 {
        // On the verge it may go its own way, but no nearer to the lane.
        let outward = here.offset.normalize_or_zero();
        let along = body.desired - outward * body.desired.dot(outward).min(0.0);
        return Ok(Some(along * 0.5 * ((aside - 1.0) / (VERGE - 1.0)).min(1.0)));
    }
    let last_way = body.claim.map_or(Vec2::ZERO, |claim| claim.retreat);
    let right = if body.keep_right_ticks > 0 { body.lane.bearing.perp() } else { Vec2::ZERO };
    let leaning = 0.5 * right + 0.2 * body.desired.normalize_or_zero();
    let (mut sidestep, mut retreat) = (Best::default(), Best::default());
    for way in WAYS {
        let target = body.position + here.forward.rotate(way) * reach * STRIDE;
        let end = slide(target)?;
        let (direction, length) = (end - body.position).normalize_and_length();
        if length < 0.05 * reach {
            continue;
        }
        let there = lane.abreast_of(end);
        let sideways = there.forward.perp_dot(there.offset) / reach;
        let clearance = sideways.abs().min(1.05);
        let ahead = (end - body.position).dot(here.forward) / reach;
        let in_the_way = |other: &Body| {
            let (toward, distance) = (other.position - body.position).normalize_and_length();
            let nearness = (2.0 - distance / body.reach(other)).clamp(0.0, 1.0);
            nearness * toward.dot(direction).max(0.0).powi(2)
        };
        let ease = 0.15 * direction.dot(last_way) - 1.5 * in_the_way(claimant);
        if ahead > 0.1 {
            retreat.offer(ease + ahead + 0.2 * clearance, direction);
        }
        let makes_room = if in_the_way(claimant) >= 0.2 || clearance < HALF_CLEAR {
            false
        } else if clearance > 1.0 || end.distance(target) < 0.01 * reach {
            clearance > CLEAR_ENOUGH
        } else {
            let across = there.forward.perp() * -sideways.signum();
            (slide(end + across * reach * 1.05)? - end).dot(across) > WIDE_ENOUGH * reach
        };
        if makes_room {
            let crowding = others.clone().map(in_the_way).sum::<f32>();
            let gain = clearance.powi(2) + 0.15 * ahead + direction.dot(leaning);
            sidestep.offer(ease + gain - 0.35 * crowding, direction);
        }
    }
    // It slows as it nears the lane's edge or end, so as to go no further than it must.
    let urgency = (4.0 * (1.0 - here.offset.length() / reach) + 0.2).clamp(0.2, 1.0);
    Ok(sidestep.0.or(retreat.0).map(|(_, direction)| direction * body.speed * urgency))
}
