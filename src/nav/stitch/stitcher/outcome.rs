//! What stitching gives back.

use std::fmt;
use std::time::Duration;

use glam::Vec3;

use super::Round;
use crate::nav::Bounds;

/// A node, by its place in the lists that were stitched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeRef {
    /// The index of its component.
    pub component: u32,
    /// Its index in that component.
    pub node: u32,
}

/// A two-way edge between nodes of different components.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stitch {
    /// Its ends, which no other stitch has.
    #[doc(hidden)]
    pub nodes: [NodeRef; 2],
    /// Where the first is.
    pub from: Vec3,
    /// Where the second is.
    pub to: Vec3,
}

impl Stitch {
    /// In metres.
    pub fn length(&self) -> f32 {
        self.from.distance(self.to)
    }
}

/// The stitches that were made, and what they left apart.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stitching {
    /// How many components were given.
    pub components_before: usize,
    /// How many groups of them the stitches leave.
    pub components_after: usize,
    /// In the order in which they were made.
    pub stitches: Vec<Stitch>,
    /// Every group but the one with the most nodes, largest first.
    pub unjoined: Vec<Unjoined>,
    /// How long it took.
    pub duration: Duration,
    /// Every search, in order. Empty unless a record was asked for.
    #[doc(hidden)]
    pub rounds: Vec<Round>,
}

/// Components that are joined to each other, but not to the rest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unjoined {
    /// Their indices, in rising order.
    pub components: Vec<u32>,
    /// The box around their nodes.
    pub bounds: Bounds,
    /// What kept them apart.
    pub cause: UnjoinedCause,
}

/// Why a group was not joined. `Display` gives a sentence with the cure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum UnjoinedCause {
    /// No free node of another group is within the longest length allowed.
    TooFar {
        /// That length, in metres.
        max_length: f32,
    },
    /// Every pair that was tested hit geometry. Large groups have more pairs than are tested.
    Blocked {
        /// How many tests were made.
        tested: usize,
        /// Where the shortest pair was blocked.
        hit: Vec3,
    },
    /// Every node of this group, or of all the others, serves a stitch already.
    NoFreeNode,
}

impl fmt::Display for UnjoinedCause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooFar { max_length } => write!(
                formatter,
                "Nothing to join is within {max_length} m; raise the max length or move it closer."
            ),
            Self::Blocked { tested, hit: Vec3 { x, y, z } } => write!(
                formatter,
                "Every stitch tried ({tested}) hits geometry, the shortest at {x:.1}, {y:.1}, \
                 {z:.1}; open a way through."
            ),
            Self::NoFreeNode => {
                write!(formatter, "No node is free for another stitch; use more nodes or lower k2.")
            }
        }
    }
}
