//! An agent's part in clearing a jam: its claim, and what it wants to do in the light of it.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::body::Body;
use super::context::Context;
use super::errand::{self, Errand};
use super::right_of_way::{Rank, claimed_by, weigh_claims};
use super::{Crowd, CrowdAgent, give_way, keep_right};
use crate::nav::{Filter, QueryError, Scratch};

/// An agent whose claim gets it nowhere for this long, in seconds, goes to the back.
const LONGEST_ATTEMPT: f32 = 3.0;
/// One that is pressed into a dead end for this long goes to the front.
const LONGEST_CORNERED: f32 = 0.7;

/// Brings the agent's claim up to date, and gives the velocity that it wants.
pub(super) fn negotiate<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    body: &Body,
    bodies: &[Body],
    context: &Context<F>,
    scratch: &mut Scratch,
) -> Result<Vec2, QueryError> {
    let mut desired = if agent.settled.is_some() { Vec2::ZERO } else { body.desired };
    let neighbours = body.among(bodies, &agent.neighbours).map(|(_, other)| other);
    let is_calm = |other: &Body| other.claim.is_none() && !other.is_fixed();
    if agent.headway.delay == 0.0 && neighbours.clone().all(is_calm) && !agent.is_on_errand() {
        (agent.claim, agent.blocker) = (None, None);
        return Ok(desired);
    }
    let is_in_the_way = |other: &&Body| body.lane.holds(other.position, body.reach(other));
    agent.blocker = neighbours.clone().find(is_in_the_way).map(|other| other.id);
    if !context.settings.give_way {
        agent.claim = None;
        return Ok(desired);
    }

    let corridor = &agent.corridor;
    let mut slide = |to: Vec2| {
        let end =
            corridor.probe(context.mesh, Vec3::new(to.x, 0.0, to.y), context.filter, scratch)?;
        Ok(end.position.xz())
    };
    let (mut claim, claimant) = weigh_claims(agent, body, neighbours.clone());
    let mut is_cornered = false;
    if let (Some(claim), Some(claimant)) = (&mut claim, claimant)
        && let Some((_, lane)) = claimed_by(claimant)
    {
        let others = neighbours.clone().filter(|other| other.id != claimant.id);
        let way_out = give_way::velocity_out_of(&lane, [body, claimant], others, &mut slide)?;
        desired = way_out.unwrap_or_default();
        if lane.holds(body.position, body.reach(claimant)) {
            claim.retreat = desired.normalize_or_zero();
        }
        agent.blocker = Some(claimant.id);
        is_cornered = way_out.is_none()
            && claimant.position.distance(body.position) < 1.1 * body.reach(claimant)
            && claimant.velocity.length() < 0.2 * claimant.speed;
    } else if agent.errand == Errand::None
        && let Some(toward) =
            errand::direction(agent, body, neighbours.clone(), context.tick, &mut slide)?
    {
        agent.errand = Errand::Wanted(toward);
    }
    agent.keep_right_ticks =
        agent.keep_right_ticks.max(keep_right::ticks_to_keep(body, neighbours));
    agent.claim = claim;
    review_rank(agent, is_cornered, context.tick);
    Ok(desired)
}

fn review_rank(agent: &mut CrowdAgent, is_cornered: bool, tick: u64) {
    let change = if is_cornered { Crowd::TICK } else { -Crowd::TICK };
    agent.seconds_cornered = (agent.seconds_cornered + change).max(0.0);
    if agent.seconds_cornered > LONGEST_CORNERED
        && let Some(rank) = agent.claim.and_then(|claim| claim.outbid(agent.id))
    {
        (agent.rank, agent.seconds_cornered) = (rank, 0.0);
    }
    if !agent.claim.is_some_and(|claim| claim.is_own()) {
        agent.headway.start_attempt();
    } else if agent.headway.seconds_in_vain() > LONGEST_ATTEMPT {
        agent.rank = Rank::since(tick, agent.id);
        agent.headway.start_attempt();
    }
}
