//! When an agent stops for good, and when it sets off again.

use super::body::{Body, Stance};
use super::headway::Headway;
use super::right_of_way::{Rank, share_a_goal};
use super::{CrowdAgent, Order};

/// Within this many radii of its goal, an agent is on it.
const ON_GOAL: f32 = 0.02;
/// A settled agent that is moved this many radii further from its goal goes back.
const DISPLACED: f32 = 0.5;
/// Agents within this many times their touching distance count as side by side.
const BESIDE: f32 = 1.4;
/// Once it has stopped, they may drift this far apart.
const STILL_BESIDE: f32 = 1.8;
/// A follower stops this many touching distances from its leader.
const FOLLOWING_DISTANCE: f32 = 1.5;

/// Two spots nearer than this share of the touching distance have no room for both agents.
const NO_ROOM: f32 = 0.95;
/// Seconds of delay after which one that is to stay gives up its spot. It would soon lay a claim.
const GIVING_UP: f32 = 0.5;

/// An agent that has stopped for good.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settled {
    pub tick: u64,
    /// From its goal, when it stopped.
    distance: f32,
}

impl Settled {
    pub(super) const ON_GOAL: Self = Self { tick: 0, distance: 0.0 };
}

pub(super) fn review(agent: &mut CrowdAgent, body: &Body, bodies: &[Body], tick: u64) {
    if agent.is_planning() {
        return;
    }
    let distance = body.position.distance(body.goal);
    let neighbours = || body.among(bodies, &agent.neighbours).map(|(_, other)| other);
    if agent.order == Order::Stay && distance > 0.0 && has_lost_its_spot(agent, body, neighbours())
    {
        return agent.stay();
    }
    let is_with_leader = matches!(agent.order, Order::Follow(leader) if neighbours().any(|other| {
        let near = FOLLOWING_DISTANCE * body.reach(other);
        other.id == leader && body.distance_left < near * if agent.settled.is_some() { 1.2 } else { 1.0 }
    }));
    let is_on_goal = |radii: f32| body.distance_left <= radii * body.radius;
    let beside = if agent.settled.is_some() { STILL_BESIDE } else { BESIDE };
    // Those that stand beside it, between it and its goal. Round a bend the straight line misleads,
    // and what counts is who came first.
    let before_it = || {
        neighbours().filter(|other| {
            other.stance != Stance::Walking
                && (other.position.distance(body.goal) < distance
                    || share_a_goal(body, other)
                        && other.stance == Stance::Standing
                        && other.settled_tick < agent.settled.map_or(tick, |own| own.tick)
                        && !is_on_goal(2.0))
                && other.position.distance(body.position) < beside * body.reach(other)
        })
    };

    if let Some(settled) = agent.settled {
        let is_content = is_on_goal(DISPLACED)
            || is_with_leader
            || distance < settled.distance + DISPLACED * body.radius
                && before_it().next().is_some();
        if !is_content {
            (agent.settled, agent.rank) = (None, Rank::since(tick, agent.id));
            agent.is_returning = true;
        }
        return;
    }
    // One that is moving may be on its way round, so its time counts for less.
    let stalled =
        agent.headway.seconds_stalled() * if agent.headway.delay > 0.0 { 1.0 } else { 0.3 };
    let has_taken_its_spot = |other: &Body| {
        let goals_overlap = other.goal.distance(body.goal) < body.reach(other);
        share_a_goal(body, other) && stalled > 0.6
            || goals_overlap && (is_on_goal(1.6) && stalled > 0.2 || stalled > 6.0)
    };
    if is_on_goal(ON_GOAL) || is_with_leader || stalled > 0.2 && before_it().any(has_taken_its_spot)
    {
        (agent.settled, agent.headway) = (Some(Settled { tick, distance }), Headway::default());
    }
}

/// Whether others at home leave it no room on its spot, or no way back. Pushing them off theirs
/// would never end.
fn has_lost_its_spot<'a>(
    agent: &CrowdAgent,
    body: &Body,
    neighbours: impl Iterator<Item = &'a Body>,
) -> bool {
    let is_held_up = body.is_homing && agent.headway.delay > GIVING_UP;
    neighbours.filter(|other| other.stance == Stance::Standing || other.is_homing).any(|other| {
        body.goal.distance(other.goal) < NO_ROOM * body.reach(other)
            || is_held_up && agent.blocker == Some(other.id)
    })
}
