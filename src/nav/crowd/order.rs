//! What an agent can be told to do.

use glam::Vec3;

use super::error::require;
use super::{AgentId, CrowdError};

/// What an agent is to do. A point snaps to the mesh as a path's end does.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Order {
    /// Stand where it is. It steps aside for others, and comes back.
    #[default]
    Stay,
    /// Go to a point, or as near to it as it can get.
    GoTo(Vec3),
    /// Keep close to another agent. If that one is removed, the order becomes [`Self::Stay`].
    Follow(AgentId),
    /// Visit the points in turn, round and round.
    Patrol(Vec<Vec3>),
    /// Go from one random point to the next.
    Wander {
        /// How far the points may be from where it got the order, in metres. May be infinite.
        radius: f32,
    },
}

impl Order {
    pub(super) fn check(&self, agent: AgentId) -> Result<(), CrowdError> {
        match self {
            Self::Stay => Ok(()),
            Self::GoTo(goal) => require(goal.is_finite(), "a goal", "a finite point"),
            Self::Follow(leader) => require(*leader != agent, "the leader", "another agent"),
            Self::Patrol(points) => {
                let is_sound = !points.is_empty() && points.iter().all(|point| point.is_finite());
                require(is_sound, "a patrol", "one or more finite points")
            }
            Self::Wander { radius } => require(*radius > 0.0, "a wander's radius", "above 0 m"),
        }
    }
}
