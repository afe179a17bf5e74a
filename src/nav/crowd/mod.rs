//! Agents that walk a navmesh together: parts that work alone, and the [`Crowd`] that composes them.

mod avoidance;

pub use avoidance::{
    Avoidance, Barrier, Disc, HalfPlane, Mover, Obstacle, Sample, Situation, VelocitySpace,
};
