//! The steps that coordinates are rounded to, and the lines between cells and between tiles.

use std::ops::RangeInclusive;

use glam::{DVec2, IVec2, Vec3};

use super::Terrain;
use crate::nav::build::limits::{MOST_TILE_CELLS, check_ground};
use crate::nav::geom::plan::plan;
use crate::nav::{BuildError, BuildSettings, Builder, Level};

/// This many cells from the origin, a hair is an eighth of a cell.
const FURTHEST_CELL: f32 = (1 << 18) as f32;
/// In metres. It and the next shrink with very small cells.
const FINEST_QUANTUM: f64 = 1.0 / 65536.0;
const FINEST_HAIR: f64 = 2.5e-4;

/// Some gigabytes.
const MOST_POLYGONS: f64 = (1 << 23) as f64;

/// A single tile is built in parts, which are then put together. The grid builder's are this wide.
const PART_CELLS: i32 = 512;
/// The Delaunay builder's hold about this many triangles, since finding a height in a polygon
/// looks at each of them.
const PART_TRIANGLES: f64 = 4096.0;

/// How exact a level's coordinates are, in metres.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// A power of two, whose multiples within the level are all exact in `f32`.
    pub quantum: f64,
    /// Lines nearer to each other than this are meant to be one.
    pub hair: f64,
    /// How far from the origin ground may be.
    pub limit: f32,
}

impl Precision {
    pub(super) fn of(level: &Level, settings: &BuildSettings) -> Self {
        let (cell, limit) = (f64::from(settings.cell_size), settings.cell_size * FURTHEST_CELL);
        let usable = level.vertices().iter().filter(|&&vertex| is_within(vertex, limit));
        let furthest = usable.fold(Vec3::ZERO, |all, vertex| all.max(vertex.abs())).max_element();
        let step = f64::from(furthest.min(limit) * f32::EPSILON / 2.0);
        let quantum = step.max(FINEST_QUANTUM.min(cell / 64.0)).log2().ceil().exp2();
        Self { quantum, hair: (4.0 * quantum).max(FINEST_HAIR.min(cell / 16.0)), limit }
    }

    pub(super) fn snap(self, coordinate: f64) -> f64 {
        (coordinate / self.quantum).round() * self.quantum
    }
}

#[inline]
pub(super) fn is_within(point: Vec3, limit: f32) -> bool {
    point.x.abs() <= limit && point.z.abs() <= limit
}

/// Cells and tiles in plan.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    pub precision: Precision,
    /// In metres.
    pub cell: f64,
    /// The first cell of tile (0, 0).
    pub origin: IVec2,
    /// Of a tile, in cells.
    pub side: i32,
}

impl Lattice {
    /// Refuses sizes that no machine would get through.
    pub(super) fn new(terrain: &Terrain) -> Result<Self, BuildError> {
        let Terrain { settings, precision, area, .. } = *terrain;
        let (cell, is_grid) = (f64::from(settings.cell_size), settings.builder == Builder::Grid);
        let cells = area / (cell * cell);
        check_ground(cells, cell)?;
        let [first, last] = terrain.cells();
        let (extent, triangles) = (last - first + 1, terrain.ground.len() as f64);
        let (origin, side) = match settings.tile_size.min(8 * FURTHEST_CELL as u32) as i32 {
            0 if is_grid => (first, PART_CELLS),
            0 if triangles <= PART_TRIANGLES => (first, extent.max_element()),
            0 => (first, (cells * PART_TRIANGLES / triangles).sqrt() as i32 + 1),
            // Small levels are mostly around the origin, so that is in the middle of a tile.
            side => (IVec2::splat(-side / 2), side),
        };
        let tile_cells = extent.min(IVec2::splat(side)).as_dvec2().element_product();
        if is_grid && tile_cells > MOST_TILE_CELLS as f64 {
            return Err(BuildError::TileTooLarge { cells: tile_cells as u64 });
        }
        let polygons = if is_grid && !settings.merge_cells { cells } else { cells / tile_cells };
        if polygons > MOST_POLYGONS {
            return Err(BuildError::TooManyPolygons { polygons: polygons as u64 });
        }
        Ok(Self { precision, cell, origin, side })
    }

    /// Where a cell starts, along either axis.
    pub(super) fn cell_line(&self, cell: i32) -> f64 {
        self.precision.snap(f64::from(cell) * self.cell)
    }

    /// Where a tile starts.
    pub(super) fn tile_line(&self, axis: usize, tile: i32) -> f64 {
        self.cell_line(self.origin[axis] + tile * self.side)
    }

    pub(super) fn is_cell_line(&self, coordinate: f64) -> bool {
        self.cell_line((coordinate / self.cell).round() as i32) == coordinate
    }

    pub(super) fn nearest_tile_line(&self, axis: usize, coordinate: f64) -> f64 {
        self.tile_line(axis, self.in_tiles(axis, coordinate).round() as i32)
    }

    /// The tiles that a range meets, and perhaps one that it only comes near.
    pub(super) fn tiles_along(&self, axis: usize, [low, high]: [f64; 2]) -> RangeInclusive<i32> {
        let tile = |coordinate| self.in_tiles(axis, coordinate).floor() as i32;
        tile(low - self.precision.quantum)..=tile(high + self.precision.quantum)
    }

    /// The tile that holds all the points, clear of its borders.
    pub(super) fn tile_around(&self, points: &[DVec2]) -> Option<IVec2> {
        let first = points.first()?;
        let tile = DVec2::new(self.in_tiles(0, first.x), self.in_tiles(1, first.y));
        let tile = tile.floor().as_ivec2();
        let corner = |tile: IVec2| DVec2::new(self.tile_line(0, tile.x), self.tile_line(1, tile.y));
        let (low, high) = (corner(tile), corner(tile + 1));
        points.iter().all(|point| (point.cmpgt(low) & point.cmplt(high)).all()).then_some(tile)
    }

    fn in_tiles(&self, axis: usize, coordinate: f64) -> f64 {
        (coordinate / self.cell - f64::from(self.origin[axis])) / f64::from(self.side)
    }
}

impl Terrain {
    /// The first and the last cell that the ground can touch.
    pub(super) fn cells(&self) -> [IVec2; 2] {
        let [a, b] = [self.bounds.min, self.bounds.max].map(plan);
        let cell = |point: DVec2| (point / f64::from(self.settings.cell_size)).floor().as_ivec2();
        [cell(a.min(b) - self.precision.hair), cell(a.max(b) + self.precision.hair)]
    }
}
