//! Agents that walk a navmesh together: parts that work alone, and the [`Crowd`] that composes them.

mod avoidance;
mod corridor;
mod queue;

pub use avoidance::{
    Avoidance, Barrier, Disc, HalfPlane, Mover, Obstacle, Sample, Situation, VelocitySpace,
};
pub use corridor::{Corner, CornerKind, Corridor, Sight};
pub use queue::{PathQueue, Planned};
