//! The working behind a choice, for plotting.

use glam::Vec2;

/// How a velocity was chosen.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct VelocitySpace {
    /// The velocity to take.
    pub chosen: Vec2,
    /// What the choice tried to be near: the desired velocity, unless ORCA found that blocked and
    /// turned it aside.
    pub aim: Vec2,
    /// What a sampling method scored, in order. The first is the desired velocity.
    pub samples: Vec<Sample>,
    /// ORCA's constraints, those of walls first. An obstacle that cannot matter has none.
    pub half_planes: Vec<HalfPlane>,
    /// The convex outline of the velocities that ORCA's kept constraints and the top speed allow.
    pub feasible: Vec<Vec2>,
}

/// A velocity that was scored. The lowest penalty wins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The velocity.
    pub velocity: Vec2,
    /// About how far it is from the next of its pattern.
    pub spacing: f32,
    /// The sum of the four parts below.
    pub penalty: f32,
    /// The part for straying from the desired velocity, and for being slower than it.
    pub detour: f32,
    /// The part for differing from the present velocity.
    pub change: f32,
    /// The part for keeping left.
    pub side: f32,
    /// The part for meeting a disc or a wall soon.
    pub impact: f32,
    /// Seconds until it meets a disc that does its share of the avoiding, or a wall. Infinite if
    /// it meets neither within its horizon.
    pub time_to_impact: f32,
}

/// The velocities that one obstacle allows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HalfPlane {
    /// A velocity on its edge.
    pub point: Vec2,
    /// The unit vector from its edge to the allowed side.
    pub normal: Vec2,
    /// What it keeps clear of.
    pub source: Obstacle,
    /// Whether it was given up, because walls and nearer discs left nothing that it allows.
    pub dropped: bool,
}

/// An obstacle, by its place in a [`Situation`](super::Situation).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Obstacle {
    /// One of its discs.
    Disc(usize),
    /// One of its walls.
    Wall(usize),
}
