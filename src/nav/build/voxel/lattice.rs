//! The eroded ground of a tile, as the stages from regions to detail see it. It is either fresh from
//! the rasteriser or unpacked from the cache.

use glam::{DVec2, IVec2};

use super::contours::Side;
use super::erosion::{Crossing, Erosion};
use super::floors::FloorId;
use super::grid::{CellRect, Direction, Grid, cell_at};
use super::surface::{Sample, Surface};
use crate::nav::geom::Segment;

/// Heights this close to each other are level, in metres.
pub(super) const PLANAR: f32 = 0.002;

pub(super) trait Lattice {
    /// Whether it is known to lie nowhere over itself.
    const LIES_FLAT: bool = false;

    fn grid(&self) -> &Grid;

    /// The cells that hold floors.
    fn window(&self) -> CellRect;

    /// Floors are numbered from 0, row by row, and each after the one to its west.
    fn floor_count(&self) -> usize;

    fn cell(&self, floor: FloorId) -> IVec2;

    /// Whether the agent's centre may be there.
    fn keeps(&self, floor: FloorId) -> bool;

    /// The floor on that side, kept or not.
    fn link(&self, floor: FloorId, direction: Direction) -> Option<FloorId>;

    /// The edge of the ground on a side of a kept floor that has no kept link.
    fn crossing(&self, side: Side) -> Crossing;

    /// Whether the line between the crossings of two sides may pass within half the radius of a wall.
    fn grazes(&self, sides: [Side; 2], crossings: [&Crossing; 2]) -> bool;

    /// A height in the cell, good enough to tell storeys apart.
    fn top(&self, floor: FloorId) -> f32;

    /// Whether all of the cell is at a height.
    fn lies_at(&self, floor: FloorId, height: f32) -> bool;

    /// The ground at a point in or beside a floor's cell.
    fn sample(&self, floor: FloorId, point: DVec2) -> Sample;

    /// [`Self::sample`] at the cell's centre.
    fn sample_node(&self, floor: FloorId) -> Sample;

    /// Whether the ground to the south of a floor's run, and to its north, is left to another lattice.
    fn cuts_at(&self, _: FloorId) -> [bool; 2] {
        [false; 2]
    }

    #[inline]
    fn kept_link(&self, floor: FloorId, direction: Direction) -> Option<FloorId> {
        self.link(floor, direction).filter(|&next| self.keeps(next))
    }

    /// The ground at a point, found by following links toward it as far as they go.
    fn sample_near(&self, mut floor: FloorId, point: DVec2) -> Sample {
        let goal = cell_at(point);
        loop {
            let left = goal - self.cell(floor);
            let onward = Direction::ALL.into_iter().filter(|side| side.offset().dot(left) > 0);
            match onward.filter_map(|side| self.link(floor, side)).next() {
                Some(next) => floor = next,
                None => return self.sample(floor, point),
            }
        }
    }
}

/// A tile in the middle of its build.
pub(super) struct Eroded<'a> {
    pub surface: Surface<'a>,
    pub erosion: &'a Erosion,
}

impl Lattice for Eroded<'_> {
    #[inline]
    fn grid(&self) -> &Grid {
        self.surface.grid
    }

    fn window(&self) -> CellRect {
        self.surface.field.window
    }

    fn floor_count(&self) -> usize {
        self.surface.floors.len()
    }

    #[inline]
    fn cell(&self, floor: FloorId) -> IVec2 {
        self.surface.floors[floor].cell
    }

    #[inline]
    fn keeps(&self, floor: FloorId) -> bool {
        self.erosion.keeps(floor)
    }

    #[inline]
    fn link(&self, floor: FloorId, direction: Direction) -> Option<FloorId> {
        self.surface.floors.link(floor, direction)
    }

    #[inline]
    fn crossing(&self, Side { floor, direction }: Side) -> Crossing {
        self.erosion.crossing(self.surface.floors, self.grid(), floor, direction)
    }

    fn grazes(&self, [side, next]: [Side; 2], [from, to]: [&Crossing; 2]) -> bool {
        let ahead = self.link(side.floor, side.direction.left());
        let chord = Segment { start: from.point, end: to.point };
        let beyond = |side: Side| self.link(side.floor, side.direction);
        let near = [Some(side.floor), ahead, Some(next.floor), beyond(side), beyond(next)];
        let mut barriers =
            near.into_iter().filter_map(|floor| self.erosion.nearest_barrier(floor?));
        barriers.any(|barrier| {
            barrier.segment().distance_to(chord) <= self.grid().radius_cells / 2.0 + 1e-3
        })
    }

    #[inline]
    fn top(&self, floor: FloorId) -> f32 {
        self.surface.floors[floor].top
    }

    #[inline]
    fn lies_at(&self, floor: FloorId, height: f32) -> bool {
        let floor = &self.surface.floors[floor];
        (floor.top - height).abs() < PLANAR && (floor.treads.low - height).abs() < PLANAR
    }

    #[inline]
    fn sample(&self, floor: FloorId, point: DVec2) -> Sample {
        self.surface.sample(floor, point)
    }

    #[inline]
    fn sample_node(&self, floor: FloorId) -> Sample {
        self.surface.sample(floor, super::grid::node_of(self.cell(floor)))
    }
}
