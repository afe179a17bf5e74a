//! Sorts a level's triangles into tiles. Only tiles with something to stand on exist.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::backend::power_of_two_up_to;
use super::limits::{MOST_CELLS_WITH_MARGINS, MOST_POLYGONS, MOST_TILES, check_ground};
use super::rules::Rules;
use crate::nav::geom::Rect;
use crate::nav::geom::plan::plan_with_height;
use crate::nav::{BuildError, Level};

/// A single tile that is wider than this many cells is built in parts, which are then put together.
const SINGLE_TILE_PART: f64 = 2048.0;

/// The input of one tile's build.
#[derive(Clone, Debug)]
pub(crate) struct TilePlan {
    /// The part of the tile that can have ground.
    pub area: Rect,
    /// All that can bear on it, in the level's order.
    pub triangles: Vec<u32>,
}

/// `margin` is how far from a tile a triangle can bear on it.
pub(super) fn plan_tiles(
    level: &Level,
    rules: &Rules,
    tile_size: u32,
    margin: f64,
) -> Result<Vec<TilePlan>, BuildError> {
    let corners_of = |triangle: usize| level.corners(triangle).map(plan_with_height);
    let precise = Rect::enclosing([DVec2::ZERO]).grown(rules.furthest());
    let (mut ground, mut area) = (Rect::EMPTY, 0.0);
    let is_ground = Vec::from_iter((0..level.triangles().len()).map(|triangle| {
        let corners @ [a, b, c] = corners_of(triangle);
        let (normal, under) = ((b - a).cross(c - a), Rect::under(&corners));
        let is_flat = normal.z > 0.0
            && normal.z.powi(2) >= rules.min_normal_y.powi(2) * normal.length_squared();
        if is_flat && under.meets(precise) {
            (ground, area) = (ground.union(under.intersection(precise)), area + normal.z / 2.0);
        }
        is_flat && under.meets(precise)
    }));
    if ground == Rect::EMPTY {
        return Ok(Vec::new());
    }
    let lattice = Lattice::new(ground.grown(margin), rules.cell, tile_size);
    check_size(area, &lattice, rules, margin)?;

    let mut tiles = FxHashMap::<IVec2, TilePlan>::default();
    for triangle in (0..is_ground.len()).filter(|&triangle| is_ground[triangle]) {
        let corners = corners_of(triangle);
        lattice.for_each_tile(&corners, 0.0, |tile| {
            let plan =
                tiles.entry(tile).or_insert(TilePlan { area: Rect::EMPTY, triangles: Vec::new() });
            plan.area = plan.area.union(Rect::under(&corners));
        });
    }
    for triangle in 0..is_ground.len() {
        lattice.for_each_tile(&corners_of(triangle), margin, |tile| {
            tiles.get_mut(&tile).into_iter().for_each(|plan| plan.triangles.push(triangle as u32));
        });
    }
    let mut tiles = Vec::from_iter(tiles);
    tiles.sort_by_key(|(tile, _)| (tile.y, tile.x));
    let finish = |(tile, mut plan): (IVec2, TilePlan)| {
        plan.triangles.shrink_to_fit();
        // The ground's box is grown, as the filler of a crack may lie outside it.
        let Rect { min, max } = plan.area.grown(margin).intersection(precise);
        let own = Rect { min: lattice.corner(tile), max: lattice.corner(tile + 1) };
        TilePlan {
            area: own.intersection(Rect { min: lattice.snap(min), max: lattice.snap(max) }),
            ..plan
        }
    };
    Ok(tiles.into_iter().map(finish).filter(|plan| plan.area.size().min_element() > 0.0).collect())
}

fn check_size(area: f64, lattice: &Lattice, rules: &Rules, margin: f64) -> Result<(), BuildError> {
    let cells = area / (rules.cell * rules.cell);
    check_ground(cells, rules.cell)?;
    let tiles = (area / (lattice.size * lattice.size)) as u64;
    let polygons = if rules.cuts_cells { cells as u64 } else { tiles };
    let window = lattice.ground.size().min(DVec2::splat(lattice.size + 2.0 * margin)) / rules.cell;
    if rules.is_terrain() && polygons > MOST_POLYGONS {
        Err(BuildError::TooManyPolygons { polygons })
    } else if tiles > MOST_TILES {
        Err(BuildError::TooManyTiles { tiles })
    } else if tiles as f64 * window.element_product() > MOST_CELLS_WITH_MARGINS as f64 {
        Err(BuildError::MarginsTooWide { radius_cells: (rules.radius / rules.cell) as f32 })
    } else {
        Ok(())
    }
}

/// Tied to the world's origin, so that a tile is the same whatever else the level holds.
struct Lattice {
    origin: DVec2,
    size: f64,
    /// Tiles' sides are at multiples of this, which every tile's grid has.
    step: f64,
    ground: Rect,
}

impl Lattice {
    fn new(ground: Rect, cell: f64, tile_size: u32) -> Self {
        let (origin, size) = match tile_size {
            0 => (ground.min, (ground.size().max_element() + cell).min(SINGLE_TILE_PART * cell)),
            // Small levels are mostly around the origin, so that is in the middle of a tile.
            _ => (DVec2::splat(-f64::from(tile_size / 2) * cell), f64::from(tile_size) * cell),
        };
        Self { origin, size, step: power_of_two_up_to(cell / 4.0), ground }
    }

    fn snap(&self, point: DVec2) -> DVec2 {
        (point / self.step).round() * self.step + 0.0
    }

    fn corner(&self, tile: IVec2) -> DVec2 {
        self.snap(self.origin + tile.as_dvec2() * self.size)
    }

    fn tiles_along(&self, axis: usize, area: Rect) -> RangeInclusive<i32> {
        const SHIFT: f64 = (1 << 30) as f64;
        let tile = |at: f64| ((at - self.origin[axis]) / self.size + SHIFT) as i32 - SHIFT as i32;
        let Rect { min, max } = area.intersection(self.ground);
        if min[axis] <= max[axis] {
            tile(min[axis])..=tile(max[axis])
        } else {
            RangeInclusive::new(1, 0)
        }
    }

    /// Visits the tiles that a triangle comes within `margin` of.
    fn for_each_tile(&self, corners: &[DVec3; 3], margin: f64, mut visit: impl FnMut(IVec2)) {
        let (margin, under) = (margin + self.step, Rect::under(corners));
        let (columns, rows) =
            (self.tiles_along(0, under.grown(margin)), self.tiles_along(1, under.grown(margin)));
        let is_large = columns.end() > columns.start() && rows.end() > rows.start();
        for y in rows {
            let mut columns = columns.clone();
            if is_large {
                let [min, max] = [y, y + 1].map(|y| self.corner(IVec2::new(0, y)));
                let row =
                    Rect { min: min.with_x(f64::MIN), max: max.with_x(f64::MAX) }.grown(margin);
                let mut ring = corners.to_vec();
                row.clip(&mut ring, &mut Vec::new());
                columns = self
                    .tiles_along(0, Rect::enclosing(ring.iter().map(|at| at.xy())).grown(margin));
            }
            columns.for_each(|x| visit(IVec2::new(x, y)));
        }
    }
}
