//! Why an agent moves as it does.

use glam::Vec2;

use super::body::Body;
use super::context::{Context, Workspace};
use super::manager::place_of;
use super::neighbours::NeighbourGrid;
use super::planning::check_corridor;
use super::{AgentId, Corner, Crowd, CrowdError, Sight, VelocitySpace, decide, intent};
use crate::nav::{Filter, NavMesh, Wall};

/// What an agent is about to decide, with the working.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// The next corners of its path. None if it is not walking.
    pub corners: Vec<Corner>,
    /// The shortcut's ray, if there is a corner to look past.
    pub sight: Option<Sight>,
    /// The agents that it avoids, in the order of the velocity space's discs.
    pub neighbours: Vec<AgentId>,
    /// The walls around it, in the order of the velocity space's walls.
    pub walls: Vec<Wall>,
    /// The velocity that it would like, along x and z.
    pub desired: Vec2,
    /// The radius of the velocity space.
    pub max_speed: f32,
    /// The agent whose lane it is clearing.
    pub giving_way_to: Option<AgentId>,
    /// How it chooses its velocity.
    pub velocity_space: VelocitySpace,
}

impl Crowd {
    /// Works out an agent's next decision, and changes nothing.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn inspect(
        &self,
        mesh: &NavMesh,
        filter: &(impl Filter + ?Sized),
        id: AgentId,
    ) -> Result<Inspection, CrowdError> {
        let place = place_of(&self.agents, id).ok_or(CrowdError::NoSuchAgent(id))?;
        let context = &Context { mesh, filter, settings: self.settings, tick: self.ticks };
        let workspace = &mut Workspace::default();
        let copy_of = |place: usize| {
            let mut agent = self.agents[place].clone();
            if self.revision != mesh.revision() {
                check_corridor(&mut agent, mesh, filter, true);
            }
            agent
        };
        let mut agent = copy_of(place);
        let mut bodies: Vec<_> = self.agents.iter().map(Body::of).collect();
        if self.has_jumped {
            agent.within_touch = NeighbourGrid::new(&bodies).find(
                &bodies,
                place,
                &mut workspace.gaps,
                &mut agent.neighbours,
            );
        }
        for other in agent.neighbours.iter().map(|&other| other as usize) {
            bodies[other] = intent::form(&mut copy_of(other), context, workspace)?.0;
        }
        let (body, sight) = intent::form(&mut agent, context, workspace)?;
        let situation = decide::assess(&mut agent, &body, &bodies, context, workspace)?;
        let (desired, velocity_space) =
            (situation.mover.desired, agent.settings.avoidance.explain(&situation));
        let (point, range) = (agent.corridor.position(), decide::wall_range(&agent));
        let walls = match mesh.polygon(point.polygon) {
            Some(_) => {
                agent.boundary.walls_near(mesh, point, range, filter, &mut workspace.scratch)?
            }
            None => &[],
        };
        Ok(Inspection {
            corners: std::mem::take(&mut workspace.corners),
            sight,
            neighbours: workspace.disc_places.iter().map(|&other| bodies[other].id).collect(),
            walls: walls.to_vec(),
            desired,
            max_speed: body.speed,
            giving_way_to: agent.claim.and_then(|claim| claim.giving_way_to),
            velocity_space,
        })
    }
}
