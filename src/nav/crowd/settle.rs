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
const BESIDE: f32 = 1.25;
/// A follower stops this many touching distances from its leader.
const FOLLOWING_DISTANCE: f32 = 1.5;

pub(super) fn review(agent: &mut CrowdAgent, body: &Body, bodies: &[Body], tick: u64) {
    if agent.is_planning() {
        return;
    }
    let distance = body.position.distance(body.goal);
    let neighbours = || body.among(bodies, &agent.neighbours).map(|(_, other)| other);
    let is_with_leader = matches!(agent.order, Order::Follow(leader) if neighbours().any(|other| {
        let near = FOLLOWING_DISTANCE * body.reach(other);
        other.id == leader && body.distance_left < near * if agent.settled.is_some() { 1.2 } else { 1.0 }
    }));
    // Those that stand beside it, and nearer to its goal.
    let before_it = || {
        neighbours().filter(|other| {
            other.stance != Stance::Walking
                && other.position.distance(body.goal) < distance
                && other.position.distance(body.position) < BESIDE * body.reach(other)
        })
    };
    let is_on_goal = |radii: f32| body.distance_left <= radii * body.radius;
    if let Some(settled_at) = agent.settled {
        let is_content = is_on_goal(DISPLACED)
            || is_with_leader
            || distance < settled_at + DISPLACED * body.radius && before_it().next().is_some();
        if !is_content {
            (agent.settled, agent.rank) = (None, Rank::since(tick, agent.id));
        }
        return;
    }
    let stalled = if agent.headway.delay > 0.0 { agent.headway.seconds_stalled() } else { 0.0 };
    let has_taken_its_spot = |other: &Body| {
        let goals_overlap = other.goal.distance(body.goal) < body.reach(other);
        share_a_goal(body, other) && stalled > 0.6
            || goals_overlap && (is_on_goal(1.6) && stalled > 0.2 || stalled > 6.0)
    };
    if is_on_goal(ON_GOAL) || is_with_leader || stalled > 0.0 && before_it().any(has_taken_its_spot)
    {
        (agent.settled, agent.headway) = (Some(distance), Headway::default());
    }
}
