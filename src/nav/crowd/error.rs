//! Why a crowd refused a change.

use glam::Vec3;

use super::{AgentId, Crowd};
use crate::nav::QueryError;

/// Why a [`Crowd`](super::Crowd) could not do as it was asked. The crowd is left as it was.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CrowdError {
    /// An agent was put where there is no mesh.
    #[error(
        "there is no mesh within 2 m in plan and 4 m in height of {}, {}, {}; \
         put the agent on walkable ground",
        position.x, position.y, position.z
    )]
    OffMesh {
        /// Where it was put.
        position: Vec3,
    },
    /// The agent was removed, or is another crowd's.
    #[error("agent {0} is not in the crowd")]
    NoSuchAgent(AgentId),
    /// The crowd would pass [`Crowd::MAX_AGENTS`].
    #[error("a crowd holds at most {} agents; use fewer, or several crowds", Crowd::MAX_AGENTS)]
    TooManyAgents,
    /// An argument is out of its range.
    #[error("{name} must be {allowed}")]
    BadArgument {
        /// The argument, in words.
        name: &'static str,
        /// Its range, in words.
        allowed: &'static str,
    },
    /// A query failed, as it does when a filter gives a bad cost. A tick may be part done.
    #[error(transparent)]
    Query(#[from] QueryError),
}

pub(super) fn require(
    holds: bool,
    name: &'static str,
    allowed: &'static str,
) -> Result<(), CrowdError> {
    if holds { Ok(()) } else { Err(CrowdError::BadArgument { name, allowed }) }
}
