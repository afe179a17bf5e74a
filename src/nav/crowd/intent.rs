//! The steering phase: what an agent would do if it were alone.

use glam::{Vec3, Vec3Swizzles};

use super::agent::Footing;
use super::body::Body;
use super::context::{Context, Workspace};
use super::lane::Lane;
use super::steering::{arrival_speed, distance_left};
use super::{CornerKind, Crowd, CrowdAgent, Sight, keep_right};
use crate::nav::{Filter, QueryError};

/// How far the shortcut's ray reaches, in metres.
const SIGHT_RANGE: f32 = 25.0;
const CORNERS: usize = 3;
/// In a jam it needs its whole lane, and a rounded corner is several.
const CORNERS_IN_A_JAM: usize = 8;

/// Straightens an agent's corridor and gives its body. The corners are left in the workspace.
pub(super) fn form<F: Filter + ?Sized>(
    agent: &mut CrowdAgent,
    context: &Context<F>,
    Workspace { corners, scratch, .. }: &mut Workspace,
) -> Result<(Body, Option<Sight>), QueryError> {
    let (mut body, mesh, position) = (Body::of(agent), context.mesh, agent.position());
    corners.clear();
    if agent.footing != Footing::Ground || agent.settled.is_some() {
        agent.keep_right_ticks = 0;
        body.distance_left = body.position.distance(body.goal);
        return Ok((body, None));
    }
    let most = if agent.claim.is_some() { CORNERS_IN_A_JAM } else { CORNERS };
    agent.corridor.corners(mesh, most, corners)?;
    let mut sight = None;
    if context.settings.sight_shortcut && corners.len() > 1 {
        let beyond = corners[1].position;
        let seen =
            agent.corridor.shortcut_by_sight(mesh, beyond, SIGHT_RANGE, context.filter, scratch)?;
        if seen.taken {
            agent.corridor.corners(mesh, most, corners)?;
        }
        sight = Some(seen);
    }

    let settings = &agent.settings;
    // Each agent sways to a clock of its own.
    let head_start = (context.settings.seed % 997 + agent.id.0 % 991) as f64 * 0.61;
    let seconds = context.tick as f64 * f64::from(Crowd::TICK) + head_start;
    let mut direction = settings.steering.direction(position, corners, settings.radius, seconds);
    if agent.keep_right_ticks > 0 {
        agent.keep_right_ticks -= 1;
        // There must be room on its right, and time to come back before its next corner.
        let aside = direction.perp() * settings.radius;
        let toward = position + Vec3::new(aside.x, 0.0, aside.y);
        let end = agent.corridor.probe(mesh, toward, context.filter, scratch)?;
        let room = (end.position - position).xz().dot(aside) / aside.length_squared().max(1e-12);
        let time = corners[0].position.xz().distance(body.position) / agent.diameter() - 2.0;
        direction =
            keep_right::slanted(direction, agent.keep_right_ticks, room.min(time).clamp(0.0, 1.0));
    }
    body.distance_left = distance_left(position, corners);
    body.desired = direction * arrival_speed(settings, body.distance_left);
    body.lane = Lane::along(body.position, corners, settings.radius);

    let next = corners.first().filter(|corner| corner.kind == CornerKind::Link);
    if next.is_some_and(|link| link.position.xz().distance(body.position) <= settings.radius) {
        agent.corridor.take_link();
        agent.footing = Footing::Link { position, seconds_waited: 0.0 };
        (agent.claim, agent.boundary) = (None, Default::default());
        body = Body::of(agent);
    }
    Ok((body, sight))
}
