//! Looks up the ground of one region by position.

use glam::{DVec2, IVec2};

use super::floors::{FloorId, MaybeFloor};
use super::grid::{CellRect, cell_at, node_of};
use super::regions::{RegionId, Regions};
use super::surface::{Sample, Surface};

pub(super) struct RegionGround<'a> {
    pub surface: Surface<'a>,
    regions: &'a Regions,
    cells: CellRect,
    /// The chosen region's floor in each cell. It has at most one, as it does not overlap itself.
    floors: Vec<MaybeFloor>,
    chosen: Option<RegionId>,
}

impl<'a> RegionGround<'a> {
    pub(super) fn new(surface: Surface<'a>, regions: &'a Regions) -> Self {
        let cells = surface.field.window;
        Self {
            surface,
            regions,
            cells,
            floors: vec![MaybeFloor::NONE; cells.cell_count()],
            chosen: None,
        }
    }

    pub(super) fn choose(&mut self, region: RegionId) {
        if let Some(last) = self.chosen.replace(region) {
            self.paint(last, |_| MaybeFloor::NONE);
        }
        self.paint(region, MaybeFloor::some);
    }

    fn paint(&mut self, region: RegionId, value: impl Fn(FloorId) -> MaybeFloor) {
        for run in self.regions.runs_of(region) {
            let row = &mut self.floors[self.cells.index_of(run.first_cell)..];
            for (slot, &floor) in row.iter_mut().zip(self.regions.floors_of(run)) {
                *slot = value(floor);
            }
        }
    }

    #[inline]
    pub(super) fn floor_at(&self, cell: IVec2) -> Option<FloorId> {
        self.cells.contains(cell).then(|| self.floors[self.cells.index_of(cell)].get())?
    }

    /// The ground at a point in the region or just outside it.
    pub(super) fn sample(&self, point: DVec2) -> Sample {
        let cell = cell_at(point);
        let nearest_within = |reach: i32| {
            let around = CellRect { min: cell, max: cell }.grown(reach).cells();
            let found = around.filter_map(|cell| {
                Some((self.floor_at(cell)?, node_of(cell).distance_squared(point)))
            });
            found.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(floor, _)| floor)
        };
        let floor = self.floor_at(cell).or_else(|| nearest_within(1)).or_else(|| nearest_within(2));
        floor.map(|floor| self.surface.sample_near(floor, point)).unwrap_or_default()
    }
}
