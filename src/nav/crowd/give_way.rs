//! Where an agent goes to clear another's lane.

use glam::{Vec2, Vec3};

use super::body::Body;
use super::right_of_way::{Lane, VERGE};
use crate::nav::QueryError;

/// It tries moves of this length, in touching distances.
const STRIDE: f32 = 1.1;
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

/// The velocity that takes `body` out of `claimant`'s lane: aside if there is room, and otherwise
/// on ahead of it. `slide` tells where a move toward a point would end on the mesh.
pub(super) fn velocity_out_of<'a>(
    lane: &Lane,
    [body, claimant]: [&Body; 2],
    others: impl Iterator<Item = &'a Body> + Clone,
    mut slide: impl FnMut(Vec3) -> Result<Vec2, QueryError>,
) -> Result<Vec2, QueryError> {
    let reach = body.reach(claimant);
    let here = lane.abreast_of(body.position);
    let aside = here.forward.perp_dot(here.offset).abs();
    if aside >= reach {
        // On the verge it may go its own way, but no nearer to the lane.
        let outward = here.offset.normalize_or_zero();
        let leeway = (aside / reach - 1.0) / (VERGE - 1.0);
        let along = body.desired - outward * body.desired.dot(outward).min(0.0);
        return Ok(along * leeway.min(1.0) * 0.5);
    }
    let last_way = body.claim.map_or(Vec2::ZERO, |claim| claim.retreat);
    let mut best = (f32::NEG_INFINITY, Vec2::ZERO);
    for way in WAYS {
        let target = body.position + here.forward.rotate(way) * reach * STRIDE;
        let end = slide(Vec3::new(target.x, 0.0, target.y))?;
        let (direction, length) = (end - body.position).normalize_and_length();
        if length < 0.05 * reach {
            continue;
        }
        let there = lane.abreast_of(end);
        let clearance = (there.forward.perp_dot(there.offset).abs() / reach).min(1.05);
        let ahead = (end - body.position).dot(here.forward) / reach;
        let in_the_way = |other: &Body| {
            let (toward, distance) = (other.position - body.position).normalize_and_length();
            let nearness = (2.0 - distance / body.reach(other)).clamp(0.0, 1.0);
            nearness * toward.dot(direction).max(0.0).powi(2)
        };
        let score = clearance.powi(2) + 0.45 * ahead + 0.15 * direction.dot(last_way)
            - 1.5 * in_the_way(claimant)
            - 0.35 * others.clone().map(in_the_way).sum::<f32>();
        if score > best.0 {
            best = (score, direction);
        }
    }
    // Past the lane's end it has only to keep its distance.
    let urgency = (4.0 * (1.0 - here.offset.length() / reach) + 0.3).clamp(0.3, 1.0);
    Ok(best.1 * body.speed * urgency)
}
