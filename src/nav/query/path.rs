//! What a search gives back.

use glam::Vec3;
use smallvec::SmallVec;

use crate::nav::geom::plan::polyline_length;
use crate::nav::{Algorithm, LinkId, PolyId};

/// The answer to a request for a path.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum PathResult {
    /// The path ends at the goal.
    Complete(Path),
    /// The goal cannot be reached. The path ends as near to it as it can get.
    Partial(Path),
    /// The search spent its budget of nodes, or was asked early. The path is the best so far.
    Unfinished(Path),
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
            Self::Complete(path) | Self::Partial(path) | Self::Unfinished(path) => Some(path),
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
    /// The points where it turns in plan, with both ends and those of its links.
    pub corners: Vec<Vec3>,
    /// The off-mesh links that it takes, in order.
    pub links: Vec<LinkCrossing>,
    /// Its length in plan, with each metre weighted by the filter's cost.
    pub cost: f32,
    /// The search that ran.
    pub algorithm: Algorithm,
    /// How many nodes the search expanded.
    pub nodes_expanded: usize,
    /// For each corner, the place in the corridor of the polygon that the path goes on through.
    pub(crate) corner_places: SmallVec<[usize; 8]>,
}

/// Where a path takes an off-mesh link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkCrossing {
    /// The link.
    pub link: LinkId,
    /// The path leaves the ground at this corner, and lands at the next.
    pub corner: usize,
}

impl Path {
    /// The length in plan, in metres.
    pub fn length_xz(&self) -> f32 {
        polyline_length(self.corners.iter().copied()) as f32
    }
}
