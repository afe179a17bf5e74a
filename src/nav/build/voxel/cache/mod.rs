//! A tile's walkable heightfield, kept compressed, and the tile built again from it around obstacles.

mod carve;
mod layer;
mod pack;

use glam::Vec3;

pub(crate) use pack::PackedField;
pub(super) use pack::pack;

use self::carve::Blocker;

use super::contours::Tracer;
use super::detail::fit_detail;
use super::ground::RegionGround;
use super::polygons::RegionShape;
use super::regions::Regions;
use crate::nav::Traits;
use crate::nav::geom::plan::{plan, ring_area, ring_edges, turn};
use crate::nav::mesh::{Corner, TileAssembler, TileShape};
use crate::nav::obstacles::{Footprint, Partition};

/// What a heightfield made of some obstacles.
pub(crate) enum Carved {
    /// They stand on none of its ground.
    Untouched,
    Tile(TileShape),
}

impl PackedField {
    /// The tile without the ground under some obstacles. `first` is the tile as it was built.
    /// `None` if an outline could not be filled.
    pub(crate) fn carve(
        &self,
        first: &TileShape,
        obstacles: &[&Footprint],
        partition: Partition,
    ) -> Option<Carved> {
        let mut layer = self.unpack()?;
        let blockers =
            obstacles.iter().map(|footprint| Blocker::new(footprint, &self.grid)).collect();
        if !layer.carve(blockers) {
            return Some(Carved::Untouched);
        }
        let regions = Regions::new(&layer, self.nodes, partition);
        let tracer = Tracer { lattice: &layer, regions: &regions, nodes: self.nodes };
        let mut traced_by = vec![None; regions.runs.len()];
        let (mut ground, mut assembler) =
            (RegionGround::new(&layer, &regions), TileAssembler::default());
        for region in regions.ids() {
            let shape = RegionShape::new(&tracer.trace(region, &mut traced_by), &self.grid)?;
            if self.has_lost_islands && !lies_on(first, &shape.polygons, self.grid.headroom / 2.0) {
                continue;
            }
            ground.choose(region);
            for corners in &shape.polygons {
                // The first tile's detail points are good ones, and spare the search for them.
                assembler.add(
                    corners,
                    fit_detail(&ground, corners, first.detail_points()),
                    Traits::default(),
                );
            }
        }
        Some(Carved::Tile(assembler.finish()))
    }
}

/// Whether a region is ground that the first tile has, and no island that was left out of it.
fn lies_on(first: &TileShape, polygons: &[Vec<Corner>], within: f32) -> bool {
    let rings = polygons
        .iter()
        .map(|corners| corners.iter().map(|corner| corner.position).collect::<Vec<_>>());
    let mut rings: Vec<_> = rings.collect();
    rings.sort_by(|a, b| ring_area(b).total_cmp(&ring_area(a)));
    rings.iter().any(|ring| {
        let middle = ring.iter().sum::<Vec3>() / ring.len() as f32;
        (0..first.polygon_count() as u32).any(|polygon| {
            let corners = first.positions(polygon);
            let heights = corners.iter().chain(first.detail(polygon).0).map(|point| point.y);
            ring_edges(corners).all(|(a, b)| turn(plan(a), plan(b), plan(middle)) >= 0.0)
                && heights.clone().any(|y| y > middle.y - within)
                && heights.clone().any(|y| y < middle.y + within)
        })
    })
}
