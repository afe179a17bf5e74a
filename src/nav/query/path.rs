//! What a search gives back.

use glam::Vec3;

use crate::nav::PolyId;
use crate::nav::geom::plan::plan;

/// The answer to a request for a path.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum PathResult {
    /// The path ends at the goal.
    Complete(Path),
    /// The goal cannot be reached. The path ends as near to it as it can get.
    Partial(Path),
    /// An end has no walkable spot within 2 m in plan and 4 m in height.
    OffMesh {
        /// Whether the start is off the mesh.
        start: bool,
        /// Whether the goal is off the mesh.
        goal: bool,
    },
}

impl PathResult {
    /// The path, whether it is complete or not.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Complete(path) | Self::Partial(path) => Some(path),
            Self::OffMesh { .. } => None,
        }
    }
}

/// A way across a navmesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The polygons that it crosses, in order.
    pub corridor: Vec<PolyId>,
    /// The points where it turns in plan, with both ends.
    pub corners: Vec<Vec3>,
    /// How many nodes the search expanded.
    pub nodes_expanded: usize,
    /// For each corner, the place in the corridor of the polygon that the path goes on through.
    pub(super) corner_places: Vec<usize>,
}

impl Path {
    /// The length in plan, in metres.
    pub fn length_xz(&self) -> f32 {
        self.corners.windows(2).map(|leg| plan(leg[0]).distance(plan(leg[1]))).sum::<f64>() as f32
    }
}
