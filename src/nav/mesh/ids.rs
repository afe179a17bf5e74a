//! Names for the parts of a navmesh.

use std::fmt;

/// A tile of one [`NavMesh`](super::NavMesh). A tile that is replaced gets a new id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TileId {
    pub(crate) slot: u32,
    pub(super) generation: u32,
}

/// A polygon of one [`NavMesh`](super::NavMesh). Once its tile is replaced the id is stale, and
/// finds nothing instead of another polygon. It means nothing to any other mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PolyId {
    pub(super) tile: TileId,
    pub(crate) index: u32,
}

impl PolyId {
    /// The tile that holds it.
    pub fn tile(self) -> TileId {
        self.tile
    }
}

/// A set of polygons that are joined by portals. Any change to the mesh numbers them afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IslandId(pub(crate) u32);

/// An id that the mesh does not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("polygon {polygon} is no longer in the mesh; search again")]
#[non_exhaustive]
pub struct StaleId {
    /// The id that was asked for.
    pub polygon: PolyId,
}

impl fmt::Display for TileId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.slot.fmt(formatter)
    }
}

impl fmt::Display for PolyId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.tile, self.index)
    }
}

impl fmt::Display for IslandId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
