//! The avoidance phase: from what an agent would like to the velocity that it takes.

use glam::{Vec2, Vec3Swizzles};

use super::body::{Body, Stance};
use super::context::{Context, Workspace};
use super::right_of_way::{Precedence, Rank, claimed_by, precedence, weigh_claims};
use super::steering::separate;
use super::{Avoidance, Barrier, Crowd, CrowdAgent, Disc, Mover, Situation, give_way, settle};
use crate::nav::{Filter, QueryError};

/// How far ahead collisions with agents count, in seconds.
const HORIZON: f32 = 1.0;
const WALL_HORIZON: f32 = 0.2;
/// An agent whose claim gets it nowhere for this long, in seconds, goes to the back.
const LONGEST_ATTEMPT: f32 = 3.0;

/// Settles who gives way to whom, and lays out what is left for avoidance to solve.
pub(super) fn assess<'w, F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    body: &Body,
    bodies: &[Body],
    context: &Context<F>,
    workspace: &'w mut Workspace,
) -> Result<Situation<'w>, QueryError> {
    workspace.discs.clear();
    workspace.disc_places.clear();
    workspace.barriers.clear();
    let mut desired = Vec2::ZERO;
    if matches!(body.stance, Stance::Walking | Stance::Standing) {
        settle::review(agent, body, bodies, context.tick);
        desired = negotiate(agent, body, bodies, context, workspace)?;
    }
    if desired != Vec2::ZERO {
        gather_discs(agent, &Body { claim: agent.claim, ..*body }, bodies, workspace);
        if agent.settings.separation > 0.0 && agent.claim.is_none() {
            desired = separate(&agent.settings, desired, &workspace.discs);
        }
        // Alone, it has only to follow its path, which is clear of walls.
        if !workspace.discs.is_empty() && agent.settings.avoidance != Avoidance::None {
            gather_walls(agent, context, workspace)?;
        }
    }
    Ok(Situation {
        mover: Mover {
            radius: body.radius,
            max_speed: body.speed,
            velocity: body.velocity,
            desired,
        },
        discs: &workspace.discs,
        walls: &workspace.barriers,
        // What lies beyond its goal is not in its way.
        horizon: (body.distance_left / body.speed).clamp(0.25 * HORIZON, HORIZON),
        wall_horizon: WALL_HORIZON,
        time_step: Crowd::TICK,
    })
}

/// The velocity that the agent takes into the next phase.
pub(super) fn velocity(agent: &CrowdAgent, situation: &Situation) -> Vec2 {
    let Mover { velocity, desired, .. } = situation.mover;
    let chosen = if situation.discs.is_empty() {
        desired
    } else {
        agent.settings.avoidance.choose(situation)
    };
    velocity + (chosen - velocity).clamp_length_max(agent.settings.acceleration * Crowd::TICK)
}

/// Brings the agent's claim up to date. Returns the velocity that it wants in the light of it.
fn negotiate<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    body: &Body,
    bodies: &[Body],
    context: &Context<F>,
    workspace: &mut Workspace,
) -> Result<Vec2, QueryError> {
    let own = if agent.settled.is_some() { Vec2::ZERO } else { body.desired };
    let is_calm = |(_, other): (usize, &Body)| other.claim.is_none() && !other.is_fixed();
    if agent.headway.delay == 0.0 && body.among(bodies, &agent.neighbours).all(is_calm) {
        (agent.claim, agent.blocker) = (None, None);
        return Ok(own);
    }
    let neighbours = body.among(bodies, &agent.neighbours).map(|(_, other)| other);
    let is_in_the_way = |other: &&Body| body.lane.holds(other.position, body.reach(other));
    agent.blocker = neighbours.clone().find(is_in_the_way).map(|other| other.id);
    if !context.settings.give_way {
        agent.claim = None;
        return Ok(own);
    }
    let (mesh, filter, scratch) = (context.mesh, context.filter, &mut workspace.scratch);
    let mut slide = |to| Ok(agent.corridor.probe(mesh, to, filter, scratch)?.position.xz());
    let (mut claim, claimant) = weigh_claims(agent, body, neighbours.clone(), |_| true);
    let mut desired = own;
    if let (Some(claim), Some(claimant)) = (&mut claim, claimant)
        && let Some((_, lane)) = claimed_by(claimant)
    {
        let others = neighbours.filter(|other| other.id != claimant.id);
        desired = give_way::velocity_out_of(&lane, [body, claimant], others, &mut slide)?;
        if lane.holds(body.position, body.reach(claimant)) {
            claim.retreat = desired.normalize_or_zero();
        }
        agent.blocker = Some(claimant.id);
    }
    agent.claim = claim;
    if !claim.is_some_and(|claim| claim.is_own()) {
        agent.headway.start_attempt();
    } else if agent.headway.seconds_in_vain() > LONGEST_ATTEMPT {
        agent.rank = Rank::since(context.tick, agent.id);
        agent.headway.start_attempt();
    }
    Ok(desired)
}

fn gather_discs(agent: &CrowdAgent, body: &Body, bodies: &[Body], workspace: &mut Workspace) {
    for (place, other) in body.among(bodies, &agent.neighbours) {
        let share = match precedence(body, other) {
            Precedence::Mine => continue,
            Precedence::Neither if other.stance == Stance::Walking => 0.5,
            Precedence::Neither | Precedence::Theirs => 1.0,
        };
        let is_giving_way = other.claim.is_some_and(|claim| claim.giving_way_to.is_some());
        workspace.disc_places.push(place);
        workspace.discs.push(Disc {
            offset: other.position - body.position,
            radius: other.radius,
            velocity: other.velocity,
            desired: if is_giving_way || other.is_fixed() { other.velocity } else { other.desired },
            share,
        });
    }
}

pub(super) fn wall_range(agent: &CrowdAgent) -> f32 {
    (agent.settings.speed * WALL_HORIZON).max(agent.diameter())
}

fn gather_walls<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    context: &Context<F>,
    Workspace { barriers, scratch, .. }: &mut Workspace,
) -> Result<(), QueryError> {
    let (point, range) = (agent.corridor.position(), wall_range(agent));
    let walls = agent.boundary.walls_near(context.mesh, point, range, context.filter, scratch)?;
    barriers.extend(walls.iter().map(|wall| Barrier {
        start: (wall.start - point.position).xz(),
        end: (wall.end - point.position).xz(),
    }));
    Ok(())
}
