//! Agents that walk a navmesh together: parts that work alone, and the [`Crowd`] that composes them.
