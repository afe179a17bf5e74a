//! A scene's agents and their orders.

use glam::Vec3;

use crate::crowd::{
    AgentId, AgentSettings, Avoidance, Crowd, CrowdError, CrowdSettings, Order, Steering,
};
use crate::formats::text;
use crate::{Bounds, NavMesh, Warning};

/// Agents and their orders, kept apart from any mesh so that they outlast a build.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SceneCrowd {
    /// What all the agents share.
    pub settings: CrowdSettings,
    /// For the settings that an agent leaves out.
    pub defaults: AgentOptions,
    /// Added in this order.
    pub agents: Vec<SceneAgent>,
}

/// An agent as a scene describes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SceneAgent {
    /// What messages call it, beside its number.
    pub name: Option<String>,
    /// Where it starts. It snaps to the mesh as a path's end does.
    pub position: Vec3,
    /// The settings of its own.
    pub options: AgentOptions,
    /// What it is to do.
    pub order: SceneOrder,
}

/// An order for an agent that has no id yet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SceneOrder {
    /// One that names no other agent.
    Alone(Order),
    /// Follow the agent at this index of [`SceneCrowd::agents`].
    Follow(usize),
}

/// Those of the [`AgentSettings`] that were given.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the field of `AgentSettings` with that name")]
pub struct AgentOptions {
    pub radius: Option<f32>,
    pub height: Option<f32>,
    pub speed: Option<f32>,
    pub acceleration: Option<f32>,
    pub avoidance: Option<Avoidance>,
    pub steering: Option<Steering>,
    pub separation: Option<f32>,
}

/// A scene's agents on a mesh, before their first tick.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpawnedCrowd {
    /// With every order given.
    pub crowd: Crowd,
    /// One for each of [`SceneCrowd::agents`]; `None` for one that found no mesh to stand on.
    pub ids: Vec<Option<AgentId>>,
    /// Of agents that start off the mesh, their followers, and goals that are off it.
    pub warnings: Vec<Warning>,
}

impl AgentOptions {
    /// `settings`, with what was given in place of its own.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn laid_over(self, settings: AgentSettings) -> AgentSettings {
        AgentSettings {
            radius: self.radius.unwrap_or(settings.radius),
            height: self.height.unwrap_or(settings.height),
            speed: self.speed.unwrap_or(settings.speed),
            acceleration: self.acceleration.unwrap_or(settings.acceleration),
            avoidance: self.avoidance.unwrap_or(settings.avoidance),
            steering: self.steering.unwrap_or(settings.steering),
            separation: self.separation.unwrap_or(settings.separation),
        }
    }

    /// Names the first that is out of its range.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn validate(self) -> Result<(), CrowdError> {
        self.laid_over(AgentSettings::for_agent(crate::Agent::default())).validate()
    }
}

impl SceneAgent {
    /// One with no name and no settings of its own.
    pub fn new(position: Vec3, order: SceneOrder) -> Self {
        Self { name: None, position, options: AgentOptions::default(), order }
    }

    fn goals(&self) -> &[Vec3] {
        match &self.order {
            SceneOrder::Alone(Order::GoTo(goal)) => std::slice::from_ref(goal),
            SceneOrder::Alone(Order::Patrol(points)) => points,
            _ => &[],
        }
    }
}

impl SceneCrowd {
    /// Puts the agents on a mesh and gives them their orders. One that is off the mesh is left out,
    /// with a warning.
    pub fn spawn(&self, mesh: &NavMesh) -> Result<SpawnedCrowd, CrowdError> {
        if self.agents.len() > Crowd::MAX_AGENTS {
            return Err(CrowdError::TooManyAgents);
        }
        let (mut crowd, mut warnings) = (Crowd::new(self.settings), Vec::new());
        let defaults = self.defaults.laid_over(AgentSettings::for_mesh(mesh));
        let add = |agent: &SceneAgent| match crowd.add(
            mesh,
            agent.position,
            agent.options.laid_over(defaults),
        ) {
            Err(CrowdError::OffMesh { .. }) => Ok(None),
            added => added.map(Some),
        };
        let ids = self.agents.iter().map(add).collect::<Result<Vec<_>, _>>()?;

        for (index, (agent, &id)) in self.agents.iter().zip(&ids).enumerate() {
            let Some(id) = id else {
                warnings.push(self.off_mesh(index, "starts", agent.position));
                continue;
            };
            let lost = agent.goals().iter().filter(|&&goal| mesh.nearest_point(goal).is_none());
            warnings.extend(lost.map(|&goal| self.off_mesh(index, "has a goal", goal)));
            match agent.order {
                SceneOrder::Alone(ref order) => crowd.order(id, order.clone())?,
                SceneOrder::Follow(leader) => match ids.get(leader) {
                    Some(&Some(leader)) => crowd.order(id, Order::Follow(leader))?,
                    Some(None) => {
                        let [follower, leader] = [index, leader].map(|index| self.label(index));
                        let message = format!("{follower} stays put, as {leader} is off the mesh");
                        warnings.push(Warning::new(message, Bounds::of_points([agent.position])));
                    }
                    None => {
                        let allowed = "one of the scene's agents";
                        return Err(CrowdError::BadArgument { name: "the leader", allowed });
                    }
                },
            }
        }
        Ok(SpawnedCrowd { crowd, ids, warnings })
    }

    /// What messages call the agent at an index, such as "agent 3 (sentry)".
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn label(&self, index: usize) -> String {
        match self.agents.get(index).and_then(|agent| agent.name.as_ref()) {
            Some(name) => format!("agent {index} ({})", text::printable(name)),
            None => format!("agent {index}"),
        }
    }

    fn off_mesh(&self, index: usize, does: &str, point: Vec3) -> Warning {
        let (agent, Vec3 { x, y, z }) = (self.label(index), point);
        let message = format!(
            "{agent} {does} off the mesh: nothing is walkable within 2 m in plan and 4 m in height \
             of {x}, {y}, {z}; move the point onto walkable ground"
        );
        Warning::new(message, Bounds::of_points([point]).filter(|_| point.is_finite()))
    }
}
