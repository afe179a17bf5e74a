//! The movement phase: collisions, and then the mesh, which has the last word.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::agent::Footing;
use super::body::{Body, Stance};
use super::collision::{TOP_SPEED_SHARE, resolve_step, share_of_bent_step};
use super::context::{Context, Workspace};
use super::right_of_way::{Precedence, precedence};
use super::{AgentId, Contact, Crowd, CrowdAgent};
use crate::nav::{Filter, QueryError};

/// The share of an overlap that falls to the agent with the right of way.
const SHARE_OF_THE_FIRST: f32 = 0.15;
/// An agent on a link waits no longer than this for room to land, in seconds.
const LONGEST_WAIT_TO_LAND: f32 = 3.0;
/// How quickly an agent turns to face the way that it moves, at full speed, in radians a second.
const TURN_RATE: f32 = 12.0;
/// Below this share of its speed, a standing agent is still.
const STILL: f32 = 1e-3;

/// Moves an agent by one tick. `velocities` holds what every agent has chosen.
pub(super) fn advance<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    place: usize,
    (bodies, velocities): (&[Body], &[Vec2]),
    context: &Context<F>,
    workspace: &mut Workspace,
) -> Result<(), QueryError> {
    let body = &bodies[place];
    match agent.footing {
        Footing::Lost => return Ok(()),
        Footing::Held => {
            // A drag gives it a velocity, for the others to see. It fades when the drag rests.
            agent.velocity *= if agent.velocity.length() > 0.1 * body.speed { 0.8 } else { 0.0 };
            return Ok(());
        }
        Footing::Link { position, seconds_waited } => {
            agent.footing = fly(agent, body, bodies, position, seconds_waited);
        }
        Footing::Ground => {
            gather_contacts(agent, body, (bodies, velocities), &mut workspace.contacts);
            walk(agent, velocities[place] * Crowd::TICK, context, workspace)?;
        }
    }
    let step = agent.position().xz() - body.position;
    agent.velocity = step / Crowd::TICK;
    if step != Vec2::ZERO {
        let turn = TURN_RATE / body.speed;
        // The nudge to one side lets it turn right round.
        let nudge = agent.heading.perp() * (-agent.heading.dot(step)).max(0.0) * 0.1;
        agent.heading = (agent.heading + (step + nudge) * turn).normalize_or(agent.heading);
    }
    if agent.settled.is_none() && body.desired != Vec2::ZERO {
        let (direction, speed) = body.desired.normalize_and_length();
        agent.headway.note(step.dot(direction), speed * Crowd::TICK, body.radius);
    }
    Ok(())
}

/// A direction for two agents on one spot, which is the opposite for the other.
fn parting_direction(from: AgentId, to: AgentId) -> Vec2 {
    let mut random = fastrand::Rng::with_seed(from.0.min(to.0) << 32 ^ from.0.max(to.0));
    let direction = Vec2::new(random.f32() - 0.5, random.f32() - 0.5).normalize_or(Vec2::X);
    if from < to { direction } else { -direction }
}

fn gather_contacts(
    agent: &CrowdAgent,
    body: &Body,
    (bodies, velocities): (&[Body], &[Vec2]),
    contacts: &mut Vec<Contact>,
) {
    contacts.clear();
    let near = &agent.neighbours[..agent.within_touch.min(agent.neighbours.len())];
    for (place, other) in body.among(bodies, near) {
        let (offset, reach) = (other.position - body.position, body.reach(other));
        let steps = 2.0 * body.speed.max(other.speed) * TOP_SPEED_SHARE * Crowd::TICK;
        if offset.length_squared() > (reach + steps).powi(2) {
            continue;
        }
        let distance = offset.length();
        let direction =
            if distance > 1e-6 { offset / distance } else { parting_direction(body.id, other.id) };
        let share = match (precedence(body, other), body.stance, other.stance) {
            _ if other.is_fixed() => 1.0,
            (Precedence::Mine, Stance::Standing, Stance::Walking) => 0.0,
            (Precedence::Theirs, Stance::Walking, Stance::Standing) => 1.0,
            (Precedence::Neither, Stance::Standing, Stance::Walking) => 0.0,
            (Precedence::Neither, Stance::Walking, Stance::Standing) => 1.0,
            (Precedence::Mine, ..) => SHARE_OF_THE_FIRST,
            (Precedence::Theirs, ..) => 1.0 - SHARE_OF_THE_FIRST,
            (Precedence::Neither, ..) => 0.5,
        };
        let step = velocities[place] * Crowd::TICK;
        contacts.push(Contact { direction, distance, reach, step, share });
    }
}

fn walk<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    mut step: Vec2,
    Context { mesh, filter, .. }: &Context<F>,
    Workspace { contacts, scratch, .. }: &mut Workspace,
) -> Result<(), QueryError> {
    let (start, stride) = (agent.position(), agent.settings.speed * Crowd::TICK);
    let end_of = |step: Vec2| start + Vec3::new(step.x, 0.0, step.y);
    step = resolve_step(step, stride * TOP_SPEED_SHARE, contacts);
    if step == Vec2::ZERO || agent.settled.is_some() && step.length() < STILL * stride {
        return Ok(());
    }
    // A slide round a corner can be longer than the step, and one along a wall can lead into a
    // neighbour. It gets one more try, shorter, and then the agent stays where it is.
    for _ in 0..2 {
        let end = agent.corridor.probe(mesh, end_of(step), *filter, scratch)?;
        let bent = (end.position - start).xz();
        let too_long = bent.length_squared() > (1.2 * TOP_SPEED_SHARE * stride).powi(2);
        let share = if too_long { 0.5 } else { share_of_bent_step(bent, contacts) };
        if share == 1.0 {
            agent.corridor.move_to(mesh, end_of(step), *filter, scratch)?;
            break;
        }
        step = bent * share * 0.8;
    }
    Ok(())
}

/// One tick along a link, straight to where the corridor goes on.
fn fly(agent: &CrowdAgent, body: &Body, bodies: &[Body], from: Vec3, waited: f32) -> Footing {
    let landing = agent.corridor.position().position;
    let next = from.move_towards(landing, body.speed * Crowd::TICK);
    let step = (next - from).xz();
    let is_in_the_way = |(_, other): (usize, &Body)| {
        let (now, then) = (other.position - body.position, other.position - next.xz());
        // Agents that meet in the air pass each other.
        let counts = other.stance != Stance::Flying
            || other.velocity.dot(step) >= 0.0 && now.dot(step) > 0.0;
        counts && then.length() < body.reach(other).min(now.length())
    };
    if waited < LONGEST_WAIT_TO_LAND && body.among(bodies, &agent.neighbours).any(is_in_the_way) {
        Footing::Link { position: from, seconds_waited: waited + Crowd::TICK }
    } else if next == landing {
        Footing::Ground
    } else {
        Footing::Link { position: next, seconds_waited: waited }
    }
}
