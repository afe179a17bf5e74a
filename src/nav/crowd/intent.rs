//! The steering phase: what an agent would do if it were alone.

use glam::Vec3Swizzles;

use super::agent::Footing;
use super::body::Body;
use super::context::{Context, Workspace};
use super::right_of_way::Lane;
use super::steering::{arrival_speed, distance_left};
use super::{CornerKind, Crowd, CrowdAgent, Sight};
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
    let (mut body, mesh, position) = (agent.body(), context.mesh, agent.position());
    corners.clear();
    if agent.footing != Footing::Ground || agent.settled.is_some() {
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
    let direction = settings.steering.direction(position, corners, settings.radius, seconds);
    body.distance_left = distance_left(position, corners);
    body.desired = direction * arrival_speed(settings, body.distance_left);
    body.lane = Lane::along(body.position, corners, settings.radius);

    let next = corners.first().filter(|corner| corner.kind == CornerKind::Link);
    if next.is_some_and(|link| link.position.xz().distance(body.position) <= settings.radius) {
        agent.corridor.take_link();
        agent.footing = Footing::Link { position, seconds_waited: 0.0 };
        (agent.claim, agent.boundary) = (None, Default::default());
        body = agent.body();
    }
    Ok((body, sight))
}
