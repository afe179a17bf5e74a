//! Finds tiles and polygons by place, through the mesh's index of tiles and each tile's own.

use glam::Vec3;

use super::{NavMesh, Polygon, Tile};
use crate::nav::geom::Bounds;

impl NavMesh {
    pub(crate) fn for_each_slot_meeting(&self, area: Bounds, visit: impl FnMut(u32)) {
        self.index.for_each_meeting(area, visit);
    }

    pub(super) fn for_each_tile_near<'a>(
        &'a self,
        bounds: Bounds,
        mut visit: impl FnMut(&'a Tile),
    ) {
        let area = bounds.grown(Vec3::Y * self.seam_height());
        self.index.for_each_meeting(area, |slot| visit(&self.tiles[slot as usize]));
    }

    /// Visits each polygon, but for those inside a box that `is_wanted` turns down.
    pub(crate) fn for_each_polygon_where<'a>(
        &'a self,
        is_wanted: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(Polygon<'a>),
    ) {
        self.index.for_each_where(&is_wanted, |slot| {
            let tile = &self.tiles[slot as usize];
            tile.index
                .for_each_where(&is_wanted, |index| visit(Polygon { mesh: self, tile, index }));
        });
    }

    /// Visits each polygon whose box meets `area`.
    pub(crate) fn for_each_polygon_meeting<'a>(
        &'a self,
        area: Bounds,
        mut visit: impl FnMut(Polygon<'a>),
    ) {
        self.index.for_each_meeting(area, |slot| {
            let tile = &self.tiles[slot as usize];
            tile.index.for_each_meeting(area, |index| visit(Polygon { mesh: self, tile, index }));
        });
    }

    /// Branch and bound over every polygon. `least_cost` is a floor for anything inside a box.
    /// `visit` gets a polygon and the best cost so far, and returns the new best.
    pub(crate) fn minimise<'a>(
        &'a self,
        best: f32,
        least_cost: impl Fn(Bounds) -> f32,
        mut visit: impl FnMut(Polygon<'a>, f32) -> f32,
    ) {
        self.index.minimise(best, &least_cost, |slot, best| {
            let tile = &self.tiles[slot as usize];
            tile.index.minimise(best, &least_cost, |index, best| {
                visit(Polygon { mesh: self, tile, index }, best)
            })
        });
    }

    /// [`Self::minimise`] for the squared distance from a point.
    #[inline]
    pub(crate) fn minimise_distance<'a>(
        &'a self,
        point: Vec3,
        best: f32,
        mut visit: impl FnMut(Polygon<'a>, f32) -> f32,
    ) {
        self.index.nearest(point, best, |slot, best| {
            let tile = &self.tiles[slot as usize];
            let visit = |index, best| visit(Polygon { mesh: self, tile, index }, best);
            tile.index.nearest(point, best, visit)
        });
    }
}
