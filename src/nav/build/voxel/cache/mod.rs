//! A tile's walkable heightfield, kept compressed, and the tile built again from it around obstacles.

mod carve;
mod inherit;
mod layer;
mod pack;

pub(super) use pack::{PackedRegion, pack};

use self::carve::Blocker;
use self::inherit::Inheritance;
use self::layer::Layer;
use super::contours::Tracer;
use super::detail::fit_detail;
use super::grid::{CellRect, Grid};
use super::ground::RegionGround;
use super::polygons::RegionShape;
use super::regions::Regions;
use crate::nav::Traits;
use crate::nav::mesh::{TileAssembler, TileShape};
use crate::nav::obstacles::{Footprint, Partition};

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
    Tile(TileShape),
}

impl PackedField {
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
        let blockers: Vec<_> =
            obstacles.iter().map(|footprint| Blocker::new(footprint, &self.grid)).collect();
        let mut layers = Vec::with_capacity(self.regions.len());
        for region in &self.regions {
            let near =
                blockers.iter().filter(|blocker| blocker.may_reach(region.window, region.heights));
            let near: Vec<_> = near.cloned().collect();
            let mut layer = if near.is_empty() { None } else { Some(region.unpack(self.grid)?) };
            layers.push(layer.take_if(|layer| layer.carve(near)));
        }
        if layers.iter().all(Option::is_none) {
            return Some(Carved::Untouched);
        }
        let mut assembler = TileAssembler::default();
        for (region, layer) in self.regions.iter().zip(layers) {
            match layer {
                Some(layer) => self.add_polygons(
                    &layer,
                    Inheritance::new(first, region.polygons.clone()),
                    partition,
                    &mut assembler,
                )?,
                None => first.copy_to(&mut assembler, region.polygons.clone()),
            }
        }
        Some(Carved::Tile(assembler.finish()))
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
            for corners in &shape.polygons {
                let detail = inheritance.surface_of(corners).unwrap_or_else(|| {
                    let ground = ground.get_or_insert_with(|| RegionGround::new(layer, &regions));
                    ground.choose(region);
                    // The first tile's detail points are good ones, and spare the search for them.
                    fit_detail(ground, corners, inheritance.first.detail_points())
                });
                assembler.add(corners, detail, Traits::default());
            }
        }
        Some(())
    }
}
