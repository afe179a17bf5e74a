//! The avoidance phase: from what an agent would like to the velocity that it takes.

use glam::{Vec2, Vec3Swizzles};

use super::body::{Body, Stance};
use super::context::{Context, Workspace};
use super::negotiate::negotiate;
use super::right_of_way::{Precedence, precedence, share_a_goal};
use super::steering::separate;
use super::{Avoidance, Barrier, Crowd, CrowdAgent, Disc, Mover, Situation, errand, settle};
use crate::nav::{Filter, QueryError};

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
        errand::review(agent, body, bodies);
        if !agent.is_on_errand() {
            settle::review(agent, body, bodies, context.tick);
        }
        desired = negotiate(agent, body, bodies, context, &mut workspace.scratch)?;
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
    let mover =
        Mover { radius: body.radius, max_speed: body.speed, velocity: body.velocity, desired };
    let usual = Situation::new(mover, &workspace.discs, &workspace.barriers, Crowd::TICK);
    // What lies beyond its goal is not in its way.
    let horizon = (body.distance_left / body.speed).clamp(0.25 * usual.horizon, usual.horizon);
    Ok(Situation { horizon, ..usual })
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

fn gather_discs(agent: &CrowdAgent, body: &Body, bodies: &[Body], workspace: &mut Workspace) {
    for (place, other) in body.among(bodies, &agent.neighbours) {
        let share = match precedence(body, other) {
            Precedence::Mine => continue,
            // Avoidance would stop it well short of those that it has to stand beside.
            Precedence::Theirs if other.stance == Stance::Standing && share_a_goal(body, other) => {
                continue;
            }
            Precedence::Neither if other.stance == Stance::Walking => 0.5,
            Precedence::Neither | Precedence::Theirs => 1.0,
        };
        let is_giving_way = other.claim.is_some_and(|claim| !claim.is_leading());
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
    (agent.settings.speed * Situation::WALL_HORIZON).max(agent.diameter())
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
