//! The navmesh: tiles of convex polygons, joined by portals. It knows nothing of how it was built.

mod borders;
mod check;
mod heights;
mod ids;
mod islands;
mod level_walls;
mod link;
mod lookup;
mod off_mesh;
mod polygon;
mod rooms;
mod shape;
mod tile;
mod traits;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use glam::Vec3;

pub use check::{FaultKind, MeshFault};
pub(crate) use heights::Plane;
pub use ids::{IslandId, PolyId, StaleId, TileId};
pub(crate) use off_mesh::Hop;
pub use off_mesh::{Link, LinkId, OffMeshLink};
pub use polygon::{Polygon, Side};
pub(crate) use rooms::{RoomId, Rooms};
pub(crate) use shape::{Corner, Detail, TileAssembler, TileShape};
pub(crate) use tile::{PolyRef, SideRecord, SideRef, Tile};
pub use traits::{AreaId, Flags, StaleTile, TileState, Traits};

use super::Agent;
use super::geom::{Bounds, Bvh};

/// The ground that an agent's centre can stand on, as polygons that are convex in plan.
///
/// Queries only read it, so threads can share one.
#[derive(Clone, Debug)]
pub struct NavMesh {
    agent: Agent,
    /// A tile keeps its slot for good, even when it is replaced by an empty one.
    tiles: Vec<Tile>,
    /// By slot; empty if any tile may join any other.
    groups: Vec<usize>,
    index: Bvh,
    island_count: usize,
    links: off_mesh::Links,
    level_walls: Arc<level_walls::LevelWalls>,
    /// How many polygons have each combination.
    traits_counts: BTreeMap<Traits, usize>,
    /// That of the tile that changed last.
    revision: Revision,
    /// That of the last change to its portals or links.
    layout: Revision,
    /// Found when a search first needs them.
    rooms: OnceLock<Arc<Rooms>>,
    /// Summed when it is first asked for.
    area: OnceLock<f64>,
}

/// Names one state of a tile. No two states have the same, in any mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Revision(u64);

impl Revision {
    fn fresh() -> Self {
        static LAST: AtomicU64 = AtomicU64::new(0);
        Self(LAST.fetch_add(1, Relaxed) + 1)
    }
}

/// A point on a navmesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshPoint {
    /// The polygon that it lies in.
    pub polygon: PolyId,
    /// Where it is, at the height of the surface.
    pub position: Vec3,
}

impl NavMesh {
    pub(crate) fn new(agent: Agent, shapes: Vec<TileShape>) -> Self {
        Self::in_groups(agent, shapes, Vec::new())
    }

    /// A mesh in which a tile joins only those of its own group.
    pub(crate) fn in_groups(agent: Agent, shapes: Vec<TileShape>, groups: Vec<usize>) -> Self {
        let tiles: Vec<_> = (0..)
            .zip(shapes)
            .map(|(slot, shape)| Tile::new(TileId { slot, generation: 0 }, shape))
            .collect();
        let slots: Vec<_> = (0..tiles.len() as u32).collect();
        let mut mesh = Self {
            agent,
            tiles,
            groups,
            index: Bvh::default(),
            island_count: 0,
            links: off_mesh::Links::default(),
            level_walls: Arc::default(),
            traits_counts: BTreeMap::new(),
            revision: Revision::default(),
            layout: Revision::default(),
            rooms: OnceLock::new(),
            area: OnceLock::new(),
        };
        mesh.tiles
            .iter()
            .for_each(|tile| traits::recount(&mut mesh.traits_counts, None, &tile.shape));
        mesh.index_tiles();
        mesh.relink(&slots, Vec::new());
        mesh
    }

    /// Puts new shapes in the given slots, and returns the old ones in the same order. Ids of the
    /// old tiles' polygons go stale.
    pub(crate) fn replace_tiles(
        &mut self,
        shapes: impl IntoIterator<Item = (u32, TileShape)>,
    ) -> Vec<TileShape> {
        let (mut slots, mut old_shapes, mut stale) = (Vec::new(), Vec::new(), Vec::new());
        let (mut has_same_tiles, mut resized) = (true, Bounds::EMPTY);
        for (slot, shape) in shapes {
            let old = &mut self.tiles[slot as usize];
            let mut tile = Tile::new(TileId { slot, generation: old.id.generation + 1 }, shape);
            traits::recount(&mut self.traits_counts, Some(&old.shape), &tile.shape);
            stale.reserve(2 * old.borders.len());
            stale.extend(
                old.sides
                    .iter()
                    .filter_map(|side| Some(side.across?.slot))
                    .filter(|&other| other != slot),
            );
            match (old.bounds(), tile.bounds()) {
                (Some(was), Some(is)) if was != is => resized = resized.union(was),
                (was, is) => has_same_tiles &= was == is,
            }
            (tile.islands, tile.part_links) =
                (std::mem::take(&mut old.islands), std::mem::take(&mut old.part_links));
            old_shapes.push(std::mem::replace(old, tile).shape);
            slots.push(slot);
        }
        slots.sort_unstable();
        slots.dedup();
        if has_same_tiles {
            let bounds_of = |slot: u32| self.tiles[slot as usize].bounds().unwrap_or(Bounds::EMPTY);
            self.index.refit(resized, bounds_of);
        } else {
            self.index_tiles();
        }
        self.relink(&slots, stale);
        old_shapes
    }

    fn index_tiles(&mut self) {
        self.index = Bvh::new(self.tiles.iter().filter_map(|t| Some((t.id.slot, t.bounds()?))));
    }

    /// Joins the new tiles in `slots`, which are in order. `stale` has a tile's slot once for each
    /// of its portals to the old ones.
    fn relink(&mut self, slots: &[u32], stale: Vec<u32>) {
        puffin::profile_scope!("link tiles");
        self.area = OnceLock::new();
        let neighbours = link::link_tiles(self, slots, stale);
        slots.iter().chain(&neighbours).for_each(|&slot| self.mark_changed(slot));
        let count = islands::label_islands(&mut self.tiles, slots, &neighbours);
        self.island_count = count.unwrap_or(self.island_count);
        self.reattach_links();
        self.mark_layout_changed();
    }

    fn mark_layout_changed(&mut self) {
        (self.layout, self.rooms) = (Revision::fresh(), OnceLock::new());
    }

    pub(crate) fn layout(&self) -> Revision {
        self.layout
    }

    #[inline]
    pub(crate) fn rooms(&self) -> &Rooms {
        self.rooms.get_or_init(|| Arc::new(Rooms::of(self)))
    }

    fn mark_changed(&mut self, slot: u32) {
        self.revision = Revision::fresh();
        self.tiles[slot as usize].revision = self.revision;
    }

    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    /// The state of the tile in a slot: its sides, its traits and the links that leave it.
    pub(crate) fn revision_of(&self, slot: u32) -> Option<Revision> {
        self.tiles.get(slot as usize).map(|tile| tile.revision)
    }

    /// Borders at heights closer than this are one. Storeys are at least twice as far apart.
    fn seam_height(&self) -> f32 {
        self.agent.height / 2.0
    }

    /// Who the mesh was built for.
    pub fn agent(&self) -> Agent {
        self.agent
    }

    /// The box around the whole mesh, or `None` if it has no polygons.
    pub fn bounds(&self) -> Option<Bounds> {
        self.index.bounds()
    }

    /// How many polygons it has.
    pub fn polygon_count(&self) -> usize {
        self.traits_counts.values().sum()
    }

    /// How many tiles hold polygons.
    pub fn tile_count(&self) -> usize {
        self.tiles().count()
    }

    /// How many parts it has that no portal joins. Off-mesh links do not count.
    pub fn island_count(&self) -> usize {
        self.island_count
    }

    /// The area in plan, in square metres. Each storey counts.
    pub fn walkable_area(&self) -> f64 {
        *self.area.get_or_init(|| self.polygons().map(Polygon::plan_area).sum())
    }

    /// Every polygon, tile by tile.
    pub fn polygons(&self) -> impl Iterator<Item = Polygon<'_>> {
        self.tiles.iter().flat_map(|tile| self.polygons_of(tile))
    }

    /// The polygon with that id, or `None` if its tile has been replaced since.
    pub fn polygon(&self, id: PolyId) -> Option<Polygon<'_>> {
        let tile = self.tiles.get(id.tile.slot as usize)?;
        (tile.id == id.tile && (id.index as usize) < tile.shape.polygon_count())
            .then_some(Polygon { mesh: self, tile, index: id.index })
    }

    pub(crate) fn checked(&self, polygon: PolyId) -> Result<Polygon<'_>, StaleId> {
        self.polygon(polygon).ok_or(StaleId { polygon })
    }

    /// By slot, the empty ones too.
    pub(crate) fn all_tiles(&self) -> impl Iterator<Item = &Tile> {
        self.tiles.iter()
    }

    pub(crate) fn shape_of(&self, slot: u32) -> &TileShape {
        &self.tiles[slot as usize].shape
    }

    pub(crate) fn bounds_of(&self, slot: u32) -> Option<Bounds> {
        self.tiles[slot as usize].bounds()
    }

    /// The tiles that hold polygons.
    pub(crate) fn tiles(&self) -> impl Iterator<Item = &Tile> {
        self.tiles.iter().filter(|tile| tile.shape.polygon_count() > 0)
    }

    pub(crate) fn polygons_of<'a>(&'a self, tile: &'a Tile) -> impl Iterator<Item = Polygon<'a>> {
        (0..tile.shape.polygon_count() as u32).map(move |index| Polygon { mesh: self, tile, index })
    }

    #[inline]
    pub(crate) fn at(&self, polygon: PolyRef) -> Polygon<'_> {
        Polygon { mesh: self, tile: &self.tiles[polygon.slot as usize], index: polygon.index }
    }

    #[inline]
    pub(crate) fn side(&self, side: SideRef) -> &SideRecord {
        &self.tiles[side.slot as usize].sides[side.index as usize]
    }

    #[inline]
    pub(crate) fn side_count_of(&self, slot: u32) -> usize {
        self.tiles[slot as usize].sides.len()
    }
}
