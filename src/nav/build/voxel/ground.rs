//! Looks up the ground of one region by position.

use glam::{DVec2, IVec2};

use super::floors::{FloorId, MaybeFloor};
use super::grid::{CellRect, cell_at, node_of};
use super::lattice::Lattice;
use super::regions::{RegionId, Regions};
use super::surface::Sample;

pub(super) struct RegionGround<'a, L> {
    pub lattice: &'a L,
    regions: &'a Regions,
    cells: CellRect,
    /// The chosen region's floor in each cell. It has at most one, as it does not overlap itself.
    floors: Vec<MaybeFloor>,
    chosen: Option<RegionId>,
}

impl<'a, L: Lattice> RegionGround<'a, L> {
    pub(super) fn new(lattice: &'a L, regions: &'a Regions) -> Self {
        let cells = lattice.window();
        Self {
            lattice,
            regions,
            cells,
            floors: vec![MaybeFloor::NONE; cells.cell_count()],
            chosen: None,
        }
    }

    pub(super) fn choose(&mut self, region: RegionId) {
        if self.chosen == Some(region) {
            return;
        }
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

    /// The floors along part of one row.
    #[inline]
    pub(super) fn row(&self, row: CellRect) -> &[MaybeFloor] {
        let row = row.intersection(self.cells);
        if row.is_empty() {
            &[]
        } else {
            &self.floors[self.cells.index_of(row.min)..][..row.width()]
        }
    }

    #[inline]
    fn floor_at(&self, cell: IVec2) -> Option<FloorId> {
        self.cells.contains(cell).then(|| self.floors[self.cells.index_of(cell)].get())?
    }

    /// The ground at a point in the region or just outside it. Where the region winds back to within
    /// a cell of itself, the part near `height` is taken.
    #[inline]
    pub(super) fn sample(&self, point: DVec2, height: f32) -> Option<Sample> {
        let lattice = self.lattice;
        let is_other_storey =
            |floor: FloorId| (lattice.top(floor) - height).abs() > lattice.grid().headroom / 2.0;
        let cell = cell_at(point);
        let nearest_within = |reach: i32| {
            let around = CellRect { min: cell, max: cell }.grown(reach).cells();
            around.filter_map(|cell| self.floor_at(cell)).min_by_key(|&floor| {
                let distance = node_of(lattice.cell(floor)).distance_squared(point);
                (is_other_storey(floor), distance.to_bits())
            })
        };
        if let Some(floor) = self.floor_at(cell).filter(|&floor| !is_other_storey(floor)) {
            return Some(lattice.sample(floor, point));
        }
        let floor = nearest_within(1).or_else(|| nearest_within(2))?;
        Some(lattice.sample_near(floor, point))
    }
}
