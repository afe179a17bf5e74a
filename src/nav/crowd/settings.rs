//! The settings of an agent and of a crowd.

use super::error::require;
use super::{Avoidance, CrowdError, Steering};
use crate::nav::{Agent, NavMesh};

/// The radius of agents on a mesh that was built for a point.
const RADIUS_OF_A_POINT: f32 = 0.05;

/// How one agent moves. Start from [`Self::for_mesh`] and change fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AgentSettings {
    /// In metres. It keeps agents apart; the distance from walls is the mesh's.
    pub radius: f32,
    /// In metres. Agents further apart in height than this ignore each other.
    pub height: f32,
    /// The top speed, in metres a second.
    pub speed: f32,
    /// In metres a second squared.
    pub acceleration: f32,
    /// How it avoids other agents.
    pub avoidance: Avoidance,
    /// How it follows its path.
    pub steering: Steering,
    /// How strongly it keeps away from its neighbours while it walks, from 0 to 1.
    pub separation: f32,
}

impl AgentSettings {
    /// An agent of the size that the mesh was built for, at 3.5 m/s.
    pub fn for_mesh(mesh: &NavMesh) -> Self {
        Self::for_agent(mesh.agent())
    }

    pub(crate) fn for_agent(agent: Agent) -> Self {
        Self {
            radius: if agent.radius > 0.0 { agent.radius } else { RADIUS_OF_A_POINT },
            height: agent.height,
            speed: 3.5,
            acceleration: 20.0,
            avoidance: Avoidance::default(),
            steering: Steering::default(),
            separation: 0.0,
        }
    }

    /// Names the first setting that is out of its range.
    pub fn validate(&self) -> Result<(), CrowdError> {
        let fits = |value: f32| (0.001..=1000.0).contains(&value);
        require(fits(self.radius), "an agent's radius", "from 0.001 to 1000 m")?;
        require(fits(self.height), "an agent's height", "from 0.001 to 1000 m")?;
        require(fits(self.speed), "an agent's speed", "from 0.001 to 1000 m/s")?;
        require(fits(self.acceleration), "an agent's acceleration", "from 0.001 to 1000 m/s²")?;
        require((0.0..=1.0).contains(&self.separation), "an agent's separation", "from 0 to 1")
    }
}

/// What all the agents of a crowd share. Start from the default and change fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CrowdSettings {
    /// How many nodes the path searches may expand in a tick, all together. 0 counts as 1.
    pub path_nodes_per_tick: usize,
    /// Whether each agent looks past its next corner for a straighter way, at every tick.
    pub sight_shortcut: bool,
    /// Whether agents take turns to search a little way ahead for a shorter corridor.
    pub search_shortcut: bool,
    /// Whether agents give way to clear a jam.
    pub give_way: bool,
    /// Decides where agents wander and how the drunken ones sway.
    pub seed: u64,
}

impl Default for CrowdSettings {
    fn default() -> Self {
        Self {
            path_nodes_per_tick: 2048,
            sight_shortcut: true,
            search_shortcut: true,
            give_way: true,
            seed: 0,
        }
    }
}
