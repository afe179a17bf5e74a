//! The lattice that the builder works on.
//!
//! Cell space is the plan measured in cells: cell (i, j) covers [i, i + 1) × [j, j + 1). Its centre
//! is a node, and lies in the world at a whole multiple of the cell size. The lattice is tied to the
//! world's origin and not to the level or a tile, so a cell gets the same bits whoever computes it.

use std::f64::consts::SQRT_2;

use glam::{DVec2, DVec3, IVec2, Vec3, Vec3Swizzles};

use crate::nav::geom::plan::{lift, plan};
use crate::nav::{Bounds, BuildSettings};

/// Heights closer than this are the same, in metres: twice an `f32`'s step 30 km from the origin.
pub(super) const HEIGHT_SLACK: f32 = 0.004;

/// The settings in the units that the stages use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub cell_size: f64,
    cells_per_metre: f64,
    /// The highest step in metres, slack included.
    pub climb: f32,
    /// The least headroom in metres, slack included.
    pub headroom: f32,
    pub radius_cells: f64,
    /// The distance from barriers at which a node is kept, in cells. It is a little more than the
    /// radius: just enough for the whole link between two kept nodes to clear the radius.
    pub clearance_cells: f64,
    /// How many links from a floor that lies against it a barrier can wear away a node.
    pub hops: i32,
    /// How many cells from a node a floor can be whose barriers bear on it.
    pub reach: i32,
    /// How far the mesh may stray from uneven ground, in metres.
    pub height_error: f32,
    /// In a patchwork, how far past a rim another piece's ground is felt for, in cells.
    pub seam_probe: Option<f64>,
}

impl Grid {
    pub(crate) fn new(settings: &BuildSettings) -> Self {
        let cell_size = f64::from(settings.cell_size);
        let radius_cells = f64::from(settings.agent.radius) / cell_size;
        // The hair more keeps tidy levels from landing exactly on it.
        let clearance_cells = radius_cells.hypot(0.5) + 1e-4;
        let hops = floor_index(clearance_cells * SQRT_2 + 1.0).min(FURTHEST_CELL);
        Self {
            cell_size,
            cells_per_metre: cell_size.recip(),
            climb: settings.agent.max_climb + HEIGHT_SLACK,
            headroom: (settings.agent.height - HEIGHT_SLACK).max(2.0 * HEIGHT_SLACK),
            radius_cells,
            clearance_cells,
            hops,
            reach: hops.max(floor_index(clearance_cells + 2.0)).min(FURTHEST_CELL),
            height_error: (settings.cell_height / 2.0).max(HEIGHT_SLACK),
            seam_probe: None,
        }
    }

    #[inline]
    pub(super) fn clearance_squared(&self) -> f32 {
        self.clearance_cells.powi(2) as f32
    }

    #[inline]
    pub(super) fn in_cells(&self, point: Vec3) -> DVec2 {
        plan(point) * self.cells_per_metre + 0.5
    }

    /// A point in cell space, with its height in metres as `z`.
    #[inline]
    pub(super) fn in_cells_with_height(&self, point: Vec3) -> DVec3 {
        self.in_cells(point).extend(point.y.into())
    }

    #[inline]
    pub(super) fn triangle_in_cells(&self, [a, b, c]: [Vec3; 3]) -> [DVec3; 3] {
        [self.in_cells_with_height(a), self.in_cells_with_height(b), self.in_cells_with_height(c)]
    }

    #[inline]
    pub(crate) fn in_world(&self, point: DVec2, height: f32) -> Vec3 {
        lift((point - 0.5) * self.cell_size, height)
    }

    #[inline]
    pub(crate) fn cells_under(&self, bounds: Bounds) -> CellRect {
        // North is toward −z.
        let (min, max) = (bounds.min.with_z(bounds.max.z), bounds.max.with_z(bounds.min.z));
        CellRect { min: cell_at(self.in_cells(min)), max: cell_at(self.in_cells(max)) }
    }

    /// The least distance in cells, at `point`, that still parts two vertices once they are `f32`.
    pub(super) fn least_gap(&self, point: DVec2) -> f64 {
        (point.abs().max_element() * 2.0 * f64::from(f32::EPSILON)).max(1.0 / 32.0)
    }
}

/// Beyond this many cells from the origin, [`Grid::least_gap`] passes a quarter of a cell.
pub(super) const FURTHEST_CELL: i32 = 1 << 20;

/// Rounds down, to at most 2²⁹ either way, and takes a millionth short of a whole number for that
/// number. The standard `floor` is a library call unless the build targets SSE 4.1.
#[inline(always)]
pub(super) fn floor_index(value: f64) -> i32 {
    const LIMIT: f64 = (1 << 29) as f64;
    // The sum's last twenty bits are the fraction, and the next 32 are the whole number plus 2³¹.
    const SHIFT: f64 = (3_u64 << 31) as f64;
    let value = if value < LIMIT { value } else { LIMIT };
    let value = if value > -LIMIT { value } else { -LIMIT };
    ((value + SHIFT).to_bits() >> 20) as i32 ^ i32::MIN
}

#[inline]
pub(super) fn cell_at(point: DVec2) -> IVec2 {
    IVec2::new(floor_index(point.x), floor_index(point.y))
}

#[inline]
pub(crate) fn node_of(cell: IVec2) -> DVec2 {
    cell.as_dvec2() + 0.5
}

/// A block of cells, both corners included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CellRect {
    pub min: IVec2,
    pub max: IVec2,
}

impl CellRect {
    pub(super) const EMPTY: Self = Self { min: IVec2::MAX, max: IVec2::MIN };

    #[inline]
    pub(super) fn under([a, b, c]: [DVec3; 3]) -> Self {
        Self { min: cell_at(a.min(b).min(c).xy()), max: cell_at(a.max(b).max(c).xy()) }
    }

    #[inline]
    pub(super) fn grown(self, cells: i32) -> Self {
        Self { min: self.min - cells, max: self.max + cells }
    }

    #[inline]
    pub(super) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.min.x > self.max.x || self.min.y > self.max.y
    }

    #[inline]
    pub(crate) fn contains(self, cell: IVec2) -> bool {
        self.min.x <= cell.x && cell.x <= self.max.x && self.min.y <= cell.y && cell.y <= self.max.y
    }

    #[inline]
    pub(super) fn width(self) -> usize {
        (self.max.x - self.min.x + 1) as usize
    }

    pub(super) fn cell_count(self) -> usize {
        if self.is_empty() { 0 } else { self.width() * (self.max.y - self.min.y + 1) as usize }
    }

    /// A cell's place in a list that holds the block row by row.
    #[inline]
    pub(super) fn index_of(self, cell: IVec2) -> usize {
        (cell.y - self.min.y) as usize * self.width() + (cell.x - self.min.x) as usize
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = IVec2> {
        (self.min.y..self.max.y + 1)
            .flat_map(move |y| (self.min.x..self.max.x + 1).map(move |x| IVec2::new(x, y)))
    }
}

/// A side of a cell, in counter-clockwise order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    East,
    North,
    West,
    South,
}

impl Direction {
    pub(super) const ALL: [Self; 4] = [Self::East, Self::North, Self::West, Self::South];

    #[inline]
    pub(super) fn offset(self) -> IVec2 {
        [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y][self as usize]
    }

    #[inline]
    pub(super) fn left(self) -> Self {
        Self::ALL[(self as usize + 1) % 4]
    }

    #[inline]
    pub(super) fn opposite(self) -> Self {
        self.left().left()
    }

    #[inline]
    pub(super) fn right(self) -> Self {
        self.opposite().left()
    }
}
