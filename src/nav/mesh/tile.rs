//! A tile in its place in a mesh.

use glam::Vec3;

use super::islands::PartLink;
use super::shape::{Edge, TileShape};
use super::{IslandId, PolyId, Revision, TileId};
use crate::nav::collections::Slice;
use crate::nav::geom::{Bounds, Bvh};

/// A polygon of the mesh as it is now. Unlike a `PolyId`, it is not checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PolyRef {
    pub slot: u32,
    pub index: u32,
}

/// A place in a tile's list of sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SideRef {
    pub slot: u32,
    pub index: u32,
}

/// A stretch of a polygon's outline that is all wall or all one portal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SideRecord {
    pub start: Vec3,
    pub end: Vec3,
    /// `None` for a wall.
    pub across: Option<PolyRef>,
    /// For a portal, the place of the same side among those of the polygon across it.
    pub twin: u32,
}

impl SideRecord {
    /// The `twin` of a portal while tiles are being linked.
    pub(super) const UNPAIRED: u32 = u32::MAX;

    pub(super) fn new(start: Vec3, end: Vec3, across: Option<PolyRef>) -> Self {
        Self { start, end, across, twin: if across.is_some() { Self::UNPAIRED } else { 0 } }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PolygonRecord {
    /// They go once round the polygon, counter-clockwise.
    pub sides: Slice,
    /// Its place in the tile's list of islands.
    pub part: u32,
    /// A bit for each of its first 32 sides that is a portal.
    pub portals: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BorderEdge {
    pub polygon: u32,
    pub start: Vec3,
    pub end: Vec3,
}

#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub id: TileId,
    pub shape: TileShape,
    pub(super) index: Bvh,
    pub(super) borders: Vec<BorderEdge>,
    pub(super) polygons: Vec<PolygonRecord>,
    pub(super) sides: Vec<SideRecord>,
    /// For each set of polygons that are joined within the tile.
    pub(super) islands: Vec<IslandId>,
    /// To tiles in higher slots.
    pub(super) part_links: Vec<PartLink>,
    pub(super) revision: Revision,
}

impl Tile {
    /// A tile with no sides yet.
    pub(super) fn new(id: TileId, shape: TileShape) -> Self {
        let polygons = 0..shape.polygon_count() as u32;
        let index = Bvh::new(polygons.clone().map(|polygon| (polygon, shape.bounds_of(polygon))));
        let mut borders = Vec::with_capacity(shape.border_count());
        for polygon in polygons {
            for (start, end, _) in shape.edges(polygon).filter(|edge| edge.2 == Edge::Border) {
                borders.push(BorderEdge { polygon, start, end });
            }
        }
        let unlinked = PolygonRecord { sides: Slice::default(), part: 0, portals: 0 };
        let polygons = vec![unlinked; shape.polygon_count()];
        Self {
            id,
            shape,
            index,
            borders,
            polygons,
            sides: Vec::new(),
            islands: Vec::new(),
            part_links: Vec::new(),
            revision: Revision::default(),
        }
    }

    pub(crate) fn bounds(&self) -> Option<Bounds> {
        self.index.bounds()
    }
}

impl From<PolyId> for PolyRef {
    fn from(id: PolyId) -> Self {
        Self { slot: id.tile.slot, index: id.index }
    }
}
