//! Sorts a level's triangles into tiles. Only tiles with something to stand on exist.

use glam::{DVec3, IVec2};
use rustc_hash::FxHashMap;

use super::grid::{CellRect, FURTHEST_CELL, Grid, floor_index};
use super::scan::Scan;
use super::survey::{FaceKind, FaceTraits};
use crate::nav::build::limits::{
    MOST_CELLS_WITH_MARGINS, MOST_TILE_CELLS, MOST_TILES, check_ground,
};
use crate::nav::{BuildError, Level};

/// A single tile that is wider than this many cells is built in parts, which are then put together.
const SINGLE_TILE_PART: i32 = 512;

/// The cells in which `f32` coordinates are fine enough for a mesh.
pub(super) const PRECISE_CELLS: CellRect =
    CellRect { min: IVec2::splat(-FURTHEST_CELL), max: IVec2::splat(FURTHEST_CELL) };

/// The input of one tile's build.
#[derive(Clone, Debug)]
pub(crate) struct TilePlan {
    pub coord: IVec2,
    /// The nodes that it meshes. Those on its outline belong to its neighbours too.
    pub nodes: CellRect,
    /// The cells that it looks at: all geometry that can bear on those nodes.
    pub(super) window: CellRect,
    /// In the level's order.
    pub(super) triangles: Vec<u32>,
}

pub(super) fn plan_tiles(
    level: &Level,
    faces: &[FaceTraits],
    grid: &Grid,
    tile_size: u32,
) -> Result<Vec<TilePlan>, BuildError> {
    let corners_of = |triangle: u32| grid.triangle_in_cells(level.corners(triangle as usize));
    let (mut ground, mut cells) = (CellRect::EMPTY, 0.0);
    let mut triangles = Vec::with_capacity(faces.len());
    for (index, face) in (0..).zip(faces).filter(|(_, face)| face.kind != FaceKind::Degenerate) {
        let corners @ [a, b, c] = corners_of(index);
        let under = CellRect::under(corners);
        let is_ground =
            face.kind == FaceKind::Walkable && !under.intersection(PRECISE_CELLS).is_empty();
        if is_ground {
            ground = ground.union(under.intersection(PRECISE_CELLS));
            cells += (b - a).cross(c - a).z / 2.0;
        }
        triangles.push((index, under, is_ground));
    }
    if ground.is_empty() {
        return Ok(Vec::new());
    }
    check_ground(cells, grid.cell_size)?;

    let lattice = TileLattice::new(ground.grown(1), tile_size);
    let tiles = (cells / f64::from(lattice.size).powi(2)) as u64;
    if tiles > MOST_TILES {
        return Err(BuildError::TooManyTiles { tiles });
    }
    let margin = grid.reach + 1;
    let window = (ground.max - ground.min + 1).min(IVec2::splat(lattice.size + 2 * margin));
    if tiles as f64 * window.as_dvec2().element_product() > MOST_CELLS_WITH_MARGINS as f64 {
        return Err(BuildError::MarginsTooWide { radius_cells: grid.radius_cells as f32 });
    }
    let mut tiles = FxHashMap::default();
    // Triangles that follow each other in a file are mostly in one tile, well inside it.
    let mut inside = CellRect::EMPTY;
    for &(index, under, _) in triangles.iter().filter(|triangle| triangle.2) {
        if under.intersection(inside) != under {
            lattice.for_each_tile(
                under,
                || corners_of(index),
                0,
                |coord| {
                    let nodes = lattice.nodes_of(coord);
                    let plan = || TilePlan {
                        coord,
                        nodes,
                        window: CellRect::EMPTY,
                        triangles: Vec::new(),
                    };
                    tiles.entry(coord).or_insert_with(plan);
                    inside = nodes.grown(-1);
                },
            );
        }
    }
    let places: FxHashMap<_, _> = tiles.keys().copied().zip(0_usize..).collect();
    let mut tiles: Vec<_> = tiles.into_values().collect();

    let (mut last, mut inside) = (0, CellRect::EMPTY);
    for (index, under, is_ground) in triangles {
        let add_to = |tile: &mut TilePlan| {
            tile.triangles.push(index);
            // Nothing matters further than a cell from the ground.
            if is_ground {
                tile.window = tile.window.union(under.grown(1));
            }
        };
        if under.intersection(inside) == under {
            add_to(&mut tiles[last]);
            continue;
        }
        lattice.for_each_tile(
            under,
            || corners_of(index),
            margin,
            |coord| {
                if let Some(&place) = places.get(&coord) {
                    add_to(&mut tiles[place]);
                    (last, inside) = (place, tiles[place].nodes.grown(-margin - 1));
                }
            },
        );
    }

    tiles.sort_by_key(|tile| (tile.coord.y, tile.coord.x));
    for tile in &mut tiles {
        tile.triangles.shrink_to_fit();
        tile.window = tile.window.intersection(tile.nodes.grown(margin));
        let cells = tile.window.cell_count();
        if cells > MOST_TILE_CELLS {
            return Err(BuildError::TileTooLarge { cells: cells as u64 });
        }
    }
    tiles.retain(|tile| !tile.window.is_empty());
    Ok(tiles)
}

struct TileLattice {
    origin: IVec2,
    size: i32,
    /// The tiles that can hold ground.
    coords: CellRect,
}

impl TileLattice {
    fn new(ground: CellRect, tile_size: u32) -> Self {
        let (origin, size) = match tile_size {
            0 => (ground.min, (ground.max - ground.min + 1).max_element().min(SINGLE_TILE_PART)),
            _ => {
                // Small levels are mostly around the origin, so that is in the middle of a tile.
                let size = tile_size.min(4 * FURTHEST_CELL as u32) as i32;
                (IVec2::splat(-size / 2), size)
            }
        };
        let [min, max] =
            [ground.min, ground.max].map(|cell| (cell - origin).div_euclid(IVec2::splat(size)));
        Self { origin, size, coords: CellRect { min, max } }
    }

    fn nodes_of(&self, coord: IVec2) -> CellRect {
        let min = self.origin + coord * self.size;
        CellRect { min, max: min + self.size }
    }

    /// Visits the tiles that have a node within `margin` cells of one that the triangle touches.
    fn for_each_tile(
        &self,
        under: CellRect,
        corners: impl Fn() -> [DVec3; 3],
        margin: i32,
        mut visit: impl FnMut(IVec2),
    ) {
        let tiles_along = |axis: usize, first: i32, last: i32| {
            let origin = self.origin[axis];
            let first = (first - origin - margin - 1).div_euclid(self.size);
            let last = (last - origin + margin).div_euclid(self.size);
            first.max(self.coords.min[axis])..=last.min(self.coords.max[axis])
        };
        let rows = tiles_along(1, under.min.y, under.max.y);
        if rows.start() == rows.end() {
            let y = *rows.start();
            return tiles_along(0, under.min.x, under.max.x).for_each(|x| visit(IVec2::new(x, y)));
        }
        let scan = Scan::northward(&corners());
        for y in rows {
            let seen = self.nodes_of(IVec2::new(0, y)).grown(margin);
            let range = scan.between(seen.min.y.into(), (seen.max.y + 1).into());
            for x in tiles_along(0, floor_index(range.min.x), floor_index(range.max.x)) {
                visit(IVec2::new(x, y));
            }
        }
    }
}
