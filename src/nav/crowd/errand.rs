//! Two agents in a single lane whose goals lie in the wrong order cannot both arrive by pushing.
//! One of them drives the other on to the nearest wide place, waits there, and follows it back in.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::body::{Body, Stance};
use super::context::Context;
use super::right_of_way::share_a_goal;
use super::{Crowd, CrowdAgent};
use crate::nav::{Filter, PathResult, QueryError, Scratch, SearchOptions};

/// Ground narrower than this many touching distances is a single lane.
const NARROW: f32 = 1.3;
/// An agent that has got no nearer for this long, in seconds, takes an errand wherever it is. It
/// looks once in so many ticks, each agent at a time of its own, so that two seldom set off at once.
const DESPAIR: f32 = 5.0;
const TICKS_BETWEEN_LOOKS: u64 = 120;
/// A wide place is looked for within these distances in turn, in the agent's diameters.
const RANGES: [f32; 3] = [8.0, 20.0, 50.0];
const TRIES_A_RANGE: usize = 40;
/// It is this many of the agent's radii from any wall.
const CLEARANCE: f32 = 1.0;
/// It waits there until nobody is walking within this many touching distances, or for this long.
const WAKE: f32 = 2.0;
const LONGEST_WAIT: f32 = 3.0;
/// An errand that gets nowhere for this long is dropped, in seconds.
const LONGEST_STALL: f32 = 4.0;
/// Where there is no wide place, it does not look again for this long, in seconds.
const REST: f32 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Errand {
    #[default]
    None,
    /// For the planning phase, which is to find a wide place in that direction.
    Wanted(Vec2),
    Going {
        to: Vec3,
        seconds_waited: f32,
    },
    /// For the planning phase, which is to send it back to its goal.
    Done,
    Hopeless {
        seconds: f32,
    },
}

/// The direction in which an agent should drive another, if it should. `slide` tells where a move
/// would end on the mesh.
pub(super) fn direction<'a>(
    agent: &CrowdAgent,
    body: &Body,
    mut neighbours: impl Iterator<Item = &'a Body>,
    tick: u64,
    mut slide: impl FnMut(Vec2) -> Result<Vec2, QueryError>,
) -> Result<Option<Vec2>, QueryError> {
    let despairs = agent.headway.seconds_stalled() > DESPAIR
        && (tick + body.id.0 * 37).is_multiple_of(TICKS_BETWEEN_LOOKS);
    let must_get_past = |other: &Body| {
        other.lane.holds(body.goal, 0.5 * body.reach(other))
            && other.distance_left > other.position.distance(body.goal) + 0.25 * body.reach(other)
    };
    let is_driven = |other: &&Body| {
        other.claim.is_some_and(|claim| claim.giving_way_to == Some(body.id))
            && !share_a_goal(body, other)
            && (despairs || body.distance_left < body.radius && must_get_past(other))
    };
    let Some(other) = neighbours.find(is_driven) else { return Ok(None) };
    let toward = (other.position - body.position).normalize_or_zero();
    let aside = toward.perp() * body.reach(other);
    let width = (slide(body.position + aside)? - slide(body.position - aside)?).dot(toward.perp());
    Ok((width < NARROW * body.reach(other)).then_some(toward))
}

/// Moves an errand on by a tick.
pub(super) fn review(agent: &mut CrowdAgent, body: &Body, bodies: &[Body]) {
    agent.errand = match agent.errand {
        Errand::Hopeless { seconds } if seconds > REST => Errand::None,
        Errand::Hopeless { seconds } => Errand::Hopeless { seconds: seconds + Crowd::TICK },
        Errand::Going { .. } if agent.headway.seconds_stalled() > LONGEST_STALL => Errand::Done,
        Errand::Going { to, seconds_waited }
            if seconds_waited > 0.0 || body.distance_left < body.radius && !agent.is_planning() =>
        {
            let is_passing = |(_, other): (usize, &Body)| {
                other.stance == Stance::Walking
                    && other.position.distance(body.position) < WAKE * body.reach(other)
            };
            if seconds_waited < LONGEST_WAIT
                && body.among(bodies, &agent.neighbours).any(is_passing)
            {
                Errand::Going { to, seconds_waited: seconds_waited + Crowd::TICK }
            } else {
                Errand::Done
            }
        }
        errand => errand,
    };
}

/// The nearest wide place to which the way starts in the direction `toward`.
pub(super) fn wide_place<F: Filter + ?Sized>(
    agent: &CrowdAgent,
    toward: Vec2,
    &Context { mesh, filter, tick, .. }: &Context<F>,
    scratch: &mut Scratch,
) -> Result<Option<Vec3>, QueryError> {
    let (here, radius) = (agent.corridor.position(), agent.settings.radius);
    for range in RANGES.map(|diameters| diameters * agent.diameter()) {
        let Some(points) = mesh.random_points_from(here, range, filter, tick)? else { continue };
        let mut nearest: Option<(f32, Vec3)> = None;
        for point in points.take(TRIES_A_RANGE) {
            let bound = nearest.map_or(2.0 * range, |(length, _)| length);
            let distance = point.position.xz().distance(here.position.xz());
            if !(2.0 * agent.diameter()..bound).contains(&distance)
                || mesh.nearest_wall(point, CLEARANCE * radius, filter, scratch)?.is_some()
            {
                continue;
            }
            let found = mesh.find_path_with(
                here.position,
                point.position,
                filter,
                SearchOptions::default(),
            )?;
            let PathResult::Complete(path) = found else { continue };
            let mut offsets = path.corners.iter().map(|&corner| (corner - here.position).xz());
            let sets_off_right = offsets
                .find(|offset| offset.length() > radius)
                .is_some_and(|way| way.dot(toward) > 0.0);
            if sets_off_right && path.links.is_empty() && path.length_xz() < bound {
                nearest = Some((path.length_xz(), point.position));
            }
        }
        if let Some((_, place)) = nearest {
            return Ok(Some(place));
        }
    }
    Ok(None)
}
