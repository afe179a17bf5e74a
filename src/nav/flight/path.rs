//! What a search of the flight graph gives.

use std::fmt;

use glam::Vec3;

/// A way through the air.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlightPath {
    /// The turning points, both ends included. An end that was within the flier's radius of a
    /// surface has been moved out from it.
    pub corners: Vec<Vec3>,
    /// The way before it was straightened, both ends included.
    pub nodes: Vec<Vec3>,
    /// The places in [`FlightGraph::stitches`](super::FlightGraph::stitches) of those on `nodes`.
    pub stitches: Vec<usize>,
    /// Along `corners`, in metres.
    pub length: f32,
    /// How much searching it took.
    pub nodes_expanded: usize,
}

/// The outcome of a search of the flight graph.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum FlightResult {
    /// The path reaches the goal.
    Complete(FlightPath),
    /// The goal is in another component. The path ends at the nearest node that can be reached.
    Partial(FlightPath),
    /// The search is not done. The path leads to the node that is nearest to the goal so far.
    Unfinished(FlightPath),
    /// One end or both cannot be flown from.
    OffGraph {
        /// What is wrong with the start, if anything.
        start: Option<EndFault>,
        /// What is wrong with the goal, if anything.
        goal: Option<EndFault>,
    },
}

impl FlightResult {
    /// The path, whether or not it reaches the goal.
    pub fn path(&self) -> Option<&FlightPath> {
        match self {
            Self::Complete(path) | Self::Partial(path) | Self::Unfinished(path) => Some(path),
            Self::OffGraph { .. } => None,
        }
    }
}

/// Why a point cannot be an end of a flight. It is displayed as words to follow "the start".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndFault {
    /// A coordinate is infinite or NaN.
    NotFinite,
    /// It is inside a closed solid.
    InsideSolid,
    /// The flier does not fit there or close by.
    TooTight,
    /// It is in free air, but no node can be reached from it.
    OutOfSight,
}

impl fmt::Display for EndFault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NotFinite => "is not a finite point",
            Self::InsideSolid => "is inside a solid",
            Self::TooTight => "is in a space too tight for the flier",
            Self::OutOfSight => "sees no node; lower the flight spacing or raise the margin",
        })
    }
}
