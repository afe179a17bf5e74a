//! One tile, built again around the obstacles on it.

use std::ops::Range;

use glam::{DVec2, Vec3};

use super::Footprint;
use super::cut::cut;
use crate::nav::build::voxel::{Carved, PackedField};
use crate::nav::geom::plan::lift;
use crate::nav::mesh::TileShape;
use crate::nav::{Agent, Bounds, NavMesh};

/// An obstacle whose top is within this many metres of a floor is under it, not on it.
const FLUSH: f32 = 0.005;

/// How the ground around obstacles is split into regions, in a tile that has a heightfield.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Partition {
    /// As large as they can be, with holes. It gives the fewest polygons, and is the quickest:
    /// the regions stay, so most polygons can too.
    #[default]
    Largest,
    /// Cut from west to east wherever the ground forks, so that none has a hole.
    Monotone,
}

/// How a tile was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rebuild {
    /// Only the polygons that obstacles stand on were made anew. Its compressed heightfield told
    /// which ground is at their height.
    Patched,
    /// Some region of it was traced again from its compressed heightfield.
    FromHeightfield,
    /// By cutting the obstacles out of its first polygons, as it has no heightfield.
    Cut,
    /// No obstacle stands on it any more, so it is as it first was.
    Restored,
}

/// The heightfields that a mesh keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeightfieldMemory {
    /// How many tiles have one.
    pub tiles: usize,
    /// Their size, compressed.
    pub bytes: usize,
    /// The size of the fragments, floors, links and distances that the build made them from.
    pub working_bytes: usize,
}

impl HeightfieldMemory {
    /// How many times smaller they are than what they were made from; 0 without any.
    pub fn ratio(&self) -> f32 {
        self.working_bytes as f32 / self.bytes.max(1) as f32
    }
}

impl NavMesh {
    /// What [`BuildSettings::keep_heightfields`](crate::BuildSettings::keep_heightfields) costs.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn heightfield_memory(&self) -> HeightfieldMemory {
        let fields = self.all_tiles().filter_map(|tile| PackedField::of(&tile.shape));
        fields.fold(HeightfieldMemory::default(), |sum, field| HeightfieldMemory {
            tiles: sum.tiles + 1,
            bytes: sum.bytes + field.bytes(),
            working_bytes: sum.working_bytes + field.working_bytes,
        })
    }
}

impl Footprint {
    /// The heights of the floors on which it is in the way of an agent that tall. However low it is,
    /// it is not stepped over.
    pub(crate) fn floors_blocked(&self, agent_height: f32) -> Range<f32> {
        self.min_y - agent_height + FLUSH..(self.max_y - FLUSH).max(self.min_y + FLUSH)
    }

    /// The box around all the ground that it can take from an agent.
    pub(super) fn reach(&self, agent: Agent, slack: f32) -> Bounds {
        let (heights, margin) =
            (self.floors_blocked(agent.height), self.radius + f64::from(agent.radius + slack));
        let corners = |&point: &DVec2| {
            [lift(point - margin, heights.start), lift(point + margin, heights.end)]
        };
        Bounds::enclosing(self.outline.iter().flat_map(corners)).grown(Vec3::Y * slack)
    }
}

/// A tile around some obstacles; `None` if they leave it as it first was.
pub(super) fn rebuild(
    first: &TileShape,
    obstacles: &[&Footprint],
    agent: Agent,
    partition: Partition,
) -> Option<(TileShape, Rebuild)> {
    if obstacles.is_empty() {
        return None;
    }
    let is_plain = first.runs_of_traits().all(|(traits, _)| traits == Default::default());
    let field = PackedField::of(first).filter(|_| is_plain);
    let (mut shape, method) = match field.and_then(|field| field.carve(first, obstacles, partition))
    {
        Some(Carved::Untouched) => return None,
        Some(Carved::Tile(shape, method)) => (shape, method),
        None => (cut(first, obstacles, agent)?, Rebuild::Cut),
    };
    shape.source.clone_from(&first.source);
    Some((shape, method))
}
