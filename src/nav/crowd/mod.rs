//! Agents that walk a navmesh together: parts that work alone, and the [`Crowd`] that composes them.

mod agent;
mod avoidance;
mod body;
mod boundary;
mod collision;
mod context;
mod corridor;
mod decide;
mod errand;
mod error;
mod give_way;
mod headway;
mod inspect;
mod intent;
mod keep_right;
mod lane;
mod manager;
mod movement;
mod negotiate;
mod neighbours;
mod order;
mod planning;
mod queue;
mod right_of_way;
mod settings;
mod settle;
mod state;
mod steering;
mod tick;

pub use agent::{AgentId, CrowdAgent};
pub use avoidance::{Avoidance, Barrier, Disc, Mover, Situation};
pub use collision::{Contact, resolve_step};
pub use corridor::{Corner, CornerKind, Corridor, Sight};
pub use error::CrowdError;
pub use manager::Crowd;
pub use order::Order;
pub use queue::{PathQueue, Planned};
pub use settings::{AgentSettings, CrowdSettings};
pub use state::{AgentState, StuckCause};
pub use steering::{Steering, arrival_speed, distance_left, separate};
pub use tick::TickReport;

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {
    avoidance::{HalfPlane, Obstacle, Sample, VelocitySpace},
    inspect::Inspection,
};
