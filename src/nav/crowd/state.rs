//! What an agent is doing, and why it gets nowhere.

use std::fmt;

use super::AgentId;

/// What an agent is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AgentState {
    /// Standing, with nowhere to go.
    Idle,
    /// Waiting for its path.
    Planning,
    /// On its way.
    Walking,
    /// Making room for another agent.
    GivingWay,
    /// Crossing an off-mesh link.
    OnLink,
    /// Standing at its goal, or as near as it can get.
    Arrived,
    /// Being dragged.
    Held,
    /// The mesh under it has gone, and there is none left to put it on.
    OffMesh,
}

impl AgentState {
    /// The state, for people.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Planning => "planning",
            Self::Walking => "walking",
            Self::GivingWay => "giving way",
            Self::OnLink => "on a link",
            Self::Arrived => "arrived",
            Self::Held => "held",
            Self::OffMesh => "off the mesh",
        }
    }
}

/// Why an agent does not get to its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StuckCause {
    /// No path leads there. It goes as near as it can.
    NoPath,
    /// There is no mesh near its goal.
    GoalOffMesh,
    /// There is no mesh for it to stand on.
    OffMesh,
    /// It has got no nearer for five seconds, and another agent is in its way.
    Blocked {
        /// The agent in its way.
        by: AgentId,
    },
    /// It has got no nearer for five seconds, with nobody in its way.
    NoProgress,
}

impl fmt::Display for StuckCause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPath => write!(formatter, "No path leads to its goal."),
            Self::GoalOffMesh => write!(formatter, "There is no mesh near its goal."),
            Self::OffMesh => write!(formatter, "There is no mesh for it to stand on."),
            Self::Blocked { by } => write!(formatter, "Agent {by} is in its way."),
            Self::NoProgress => write!(formatter, "It gets no nearer to its goal."),
        }
    }
}
