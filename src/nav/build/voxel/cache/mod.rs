//! A tile's walkable heightfield, kept compressed, and the tile built again from it around obstacles.

mod carve;
mod cavity;
mod diagonals;
mod footing;
mod heights;
mod inherit;
mod layer;
mod pack;
mod patch;
mod varint;
mod window;

pub(super) use pack::{PackedRegion, pack};

use self::carve::Blocker;
use self::inherit::Inheritance;
use self::layer::Layer;
use self::patch::Patch;
use super::contours::Tracer;
use super::detail::{SharedEdges, fit_detail};
use super::grid::{CellRect, Grid};
use super::ground::RegionGround;
use super::polygons::RegionShape;
use super::regions::Regions;
use crate::nav::Traits;
use crate::nav::mesh::{TileAssembler, TileShape};
use crate::nav::obstacles::{Footprint, Partition, Rebuild};

/// The ground that is left of a tile after erosion.
#[derive(Clone, Debug)]
pub(crate) struct PackedField {
    pub(super) grid: Grid,
    pub(super) nodes: CellRect,
    /// In the order of their polygons.
    pub(super) regions: Vec<PackedRegion>,
    /// The size of the heightfield that the build worked on.
    pub working_bytes: usize,
}

/// What a heightfield made of some obstacles.
pub(crate) enum Carved {
    /// They stand on none of its ground.
    Untouched,
    Tile(TileShape, Rebuild),
}

/// What becomes of a region that obstacles stand on.
enum Change<'a> {
    Patched(Patch<'a>),
    Traced(Layer),
}

impl PackedField {
    /// The one that a tile was built from, if it was kept.
    pub(crate) fn of(shape: &TileShape) -> Option<&Self> {
        shape.source.as_deref()?.downcast_ref()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.regions.iter().map(PackedRegion::bytes).sum::<usize>()
    }

    pub(crate) fn cell_size(&self) -> f32 {
        self.grid.cell_size as f32
    }

    /// The field of the same tile with only some of its polygons, which are whole regions.
    pub(super) fn filtered(&self, kept: &[bool]) -> Self {
        let (mut field, mut count) = (self.clone(), 0);
        field.regions.retain(|region| kept[region.polygons.start as usize]);
        for region in &mut field.regions {
            region.polygons = count..count + region.polygons.len() as u32;
            count = region.polygons.end;
        }
        field
    }

    /// The tile without the ground under some obstacles. `first` is the tile as it was built.
    /// `None` if an outline could not be filled.
    pub(crate) fn carve(
        &self,
        first: &TileShape,
        obstacles: &[&Footprint],
        partition: Partition,
    ) -> Option<Carved> {
        // Patches go on one after another, in an order that does not hang on which came first.
        let mut obstacles: Vec<_> = obstacles
            .iter()
            .map(|&footprint| (footprint, Blocker::new(footprint, &self.grid)))
            .collect();
        obstacles.sort_by(|a, b| a.0.order(b.0));
        let mut changes = Vec::new();
        for region in &self.regions {
            let near = obstacles.iter().map(|(footprint, blocker)| (*footprint, blocker));
            let near = near.filter(|near| near.1.may_reach(region.window, region.heights.extremes));
            if near.clone().next().is_none() {
                continue;
            }
            if partition == Partition::Largest
                && let Some(patch) = Patch::new(first, &self.grid, region, near.clone())
            {
                if !patch.is_empty() {
                    changes.push((region, Change::Patched(patch)));
                }
                continue;
            }
            let mut layer = region.unpack(self.grid)?;
            if layer.carve(near.map(|near| near.1.clone()).collect()) {
                changes.push((region, Change::Traced(layer)));
            }
        }
        if changes.is_empty() {
            return Some(Carved::Untouched);
        }
        let more_detail = changes.iter().fold([0; 2], |sum, (_, change)| match change {
            Change::Patched(patch) => [0, 1].map(|part| sum[part] + patch.detail_size()[part]),
            Change::Traced(_) => sum,
        });
        let mut assembler = TileAssembler::with_room_for(first, more_detail);
        let (mut method, mut done) = (Rebuild::Patched, 0);
        for (region, change) in changes {
            first.copy_to(&mut assembler, done..region.polygons.start);
            done = region.polygons.end;
            match change {
                Change::Patched(patch) => patch.add_to(&mut assembler),
                Change::Traced(layer) => {
                    let inheritance = Inheritance::new(first, region.polygons.clone());
                    self.add_polygons(&layer, inheritance, partition, &mut assembler)?;
                    method = Rebuild::FromHeightfield;
                }
            }
        }
        first.copy_to(&mut assembler, done..first.polygon_count() as u32);
        Some(Carved::Tile(assembler.finish(), method))
    }

    fn add_polygons(
        &self,
        layer: &Layer,
        mut inheritance: Inheritance,
        partition: Partition,
        assembler: &mut TileAssembler,
    ) -> Option<()> {
        let regions = Regions::new(layer, self.nodes, partition);
        let tracer = Tracer { lattice: layer, regions: &regions, nodes: self.nodes };
        let (mut traced_by, mut ground) = (vec![None; regions.runs.len()], None);
        for region in regions.ids() {
            let shape = RegionShape::new(&tracer.trace(region, &mut traced_by), &self.grid)?;
            let mut shared = SharedEdges::default();
            for corners in &shape.polygons {
                let detail = inheritance.surface_of(corners).cloned().unwrap_or_else(|| {
                    let ground = ground.get_or_insert_with(|| RegionGround::new(layer, &regions));
                    ground.choose(region);
                    // The first tile's detail points are good ones, and spare the search for them.
                    fit_detail(ground, &mut shared, corners, inheritance.first.detail_points())
                });
                assembler.add(corners, detail, Traits::default());
            }
        }
        Some(())
    }
}
