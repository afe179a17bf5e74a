//! The record of one search between two groups, for stepping through it afterwards.

use glam::Vec3;

use super::Stitch;
use crate::nav::Bounds;

/// Where a round's pairs come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairing {
    /// The k1 nodes of each group nearest the other's centre, by rank.
    Ranked,
    /// The same with four times as many nodes.
    RankedWider,
    /// Each node of the smaller group with its nearest nodes in the other.
    Nearest,
}

/// One of the two groups of a [`Round`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RoundGroup {
    /// The components that had been merged into it.
    pub components: Vec<u32>,
    /// The box around its nodes.
    pub bounds: Bounds,
    /// The middle of that box.
    pub centre: Vec3,
    /// Its ends of the round's pairs.
    pub candidates: Vec<Vec3>,
}

/// A pair that was turned down.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pruned {
    /// Its end in the first group.
    pub from: Vec3,
    /// Its end in the second.
    pub to: Vec3,
    /// Where it hit geometry, or `None` if it was too long.
    pub hit: Option<Vec3>,
}

/// One search for stitches between two groups. Widening it makes another round.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// The groups, as they stood.
    pub groups: [RoundGroup; 2],
    /// How the pairs were made.
    pub pairing: Pairing,
    /// Whether the round before was between the same groups, and found too little.
    pub widened: bool,
    /// Shortest first. Of [`Pairing::Nearest`], only those kept and those in `pruned`.
    pub pairs: Vec<[Vec3; 2]>,
    /// Shortest first. Of [`Pairing::Nearest`], only the first 256.
    pub pruned: Vec<Pruned>,
    /// How many were turned down, listed or not.
    pub pruned_count: usize,
    /// Those that were kept.
    pub stitches: Vec<Stitch>,
}
