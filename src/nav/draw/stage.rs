//! Pictures of the stages of a voxel build.

use glam::{DVec2, IVec2, Vec3};
use rayon::prelude::*;

use super::{Meaning, Shapes};
use crate::nav::build::voxel::grid::{CellRect, Grid, node_of};
use crate::nav::build::voxel::{Contour, Job, TileStages};
use crate::nav::geom::Bounds;
use crate::nav::{BuildError, BuildSettings, Level, Progress};

/// Each cell is drawn this much short of its sides, in cells, so that the lattice shows.
const CELL_INSET: f64 = 0.04;

/// A stage of a voxel build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The level's geometry in each column.
    Voxels,
    /// The tops that pass slope, step and headroom, and those of them that the radius removes.
    WalkableSpans,
    /// The walls and ledges, and each top's distance from them.
    Distance,
    /// The ground that is left, split so that no part lies over itself.
    Regions,
    /// The regions' outlines as traced.
    RawContours,
    /// The regions' outlines once thinned.
    SimpleContours,
}

/// Runs a build as far as `stage` and draws it, for all tiles or for those that meet `within` in
/// plan. That takes about as long as building them.
pub fn stage(
    level: &Level,
    settings: &BuildSettings,
    stage: Stage,
    within: Option<Bounds>,
    progress: &Progress,
) -> Result<Shapes, BuildError> {
    puffin::profile_scope!("draw stage");
    let job = Job::new(level, settings, progress)?;
    let within = within.map(|bounds| job.grid.cells_under(bounds));
    let wanted = |nodes: CellRect| within.is_none_or(|cells| !cells.intersection(nodes).is_empty());
    let plans: Vec<_> = (0_u32..).zip(&job.plans).filter(|(_, plan)| wanted(plan.nodes)).collect();
    progress.begin(plans.len());
    let pictures = plans.into_par_iter().map(|(number, plan)| {
        // The last row and column are the neighbours' first.
        let cells = CellRect { min: plan.nodes.min, max: plan.nodes.max - 1 };
        let first_region = number.wrapping_mul(7);
        let mut painter =
            Painter { grid: &job.grid, cells, first_region, shapes: Shapes::default() };
        let tile = job.stages(plan)?;
        match stage {
            Stage::Voxels => painter.voxels(&tile),
            Stage::WalkableSpans => painter.tops(&tile, |kept, _| {
                if kept { Meaning::WalkableVoxel } else { Meaning::ErodedVoxel }
            }),
            Stage::Distance => {
                painter.tops(&tile, |_, clearance| Meaning::Clearance(clearance));
                painter.barriers(&tile);
            }
            Stage::Regions => painter.regions(&tile),
            Stage::RawContours => {
                (0..).zip(&tile.contours).for_each(|(region, all)| painter.contours(region, all));
            }
            Stage::SimpleContours => {
                for (region, shape) in (0..).zip(&tile.shapes) {
                    shape.iter().for_each(|shape| painter.contours(region, &shape.outlines));
                }
            }
        }
        progress.finish_tile();
        Ok(painter.shapes)
    });
    let mut shapes = Shapes::default();
    pictures.collect::<Result<Vec<_>, _>>()?.into_iter().for_each(|tile| shapes.append(tile));
    Ok(shapes)
}

struct Painter<'a> {
    grid: &'a Grid,
    cells: CellRect,
    /// Keeps neighbouring tiles' regions from having the same numbers.
    first_region: u32,
    shapes: Shapes,
}

impl Painter<'_> {
    fn square(&self, cell: IVec2, height: f32) -> [Vec3; 4] {
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        corners.map(|corner| {
            self.grid.in_world(node_of(cell) + DVec2::from(corner) * (0.5 - CELL_INSET), height)
        })
    }

    fn voxels(&mut self, TileStages { field, floors, .. }: &TileStages) {
        for cell in self.cells.intersection(field.window).cells() {
            let mut fragments = field.column(cell).iter().rev().peekable();
            while let Some(highest) = fragments.next() {
                let mut bottom = highest.bottom;
                let touches = |top: f32, bottom: f32| top >= bottom - self.grid.height_error;
                while let Some(next) = fragments.next_if(|next| touches(next.top, bottom)) {
                    bottom = bottom.min(next.bottom);
                }
                let (low, high) = (self.square(cell, bottom), self.square(cell, highest.top));
                let meaning = if floors.in_cell(cell).any(|floor| floors[floor].top == highest.top)
                {
                    Meaning::WalkableVoxel
                } else {
                    Meaning::SolidVoxel
                };
                self.shapes.add_quad(high, meaning);
                for (a, b) in [(0, 1), (1, 2), (2, 3), (3, 0)].into_iter().filter(|_| low != high) {
                    self.shapes.add_quad([low[a], low[b], high[b], high[a]], Meaning::SolidVoxel);
                }
            }
        }
    }

    /// `meaning` is told whether a floor is kept, and its clearance from 0 to 1.
    fn tops(&mut self, tile: &TileStages, meaning: impl Fn(bool, f32) -> Meaning) {
        let TileStages { floors, erosion, .. } = tile;
        for (id, floor) in floors.iter().filter(|(_, floor)| self.cells.contains(floor.cell)) {
            let clearance = (erosion.distance(id) / self.grid.clearance_cells as f32).min(1.0);
            let square = self.square(floor.cell, floor.top);
            self.shapes.add_quad(square, meaning(erosion.keeps(id), clearance));
        }
    }

    fn barriers(&mut self, tile: &TileStages) {
        let barriers = &tile.erosion.barriers;
        for &(barrier, source) in &barriers.sources {
            let floor = &tile.floors[source];
            if self.cells.contains(floor.cell) {
                // Only the stretch beside this floor is at its height.
                let line = barriers.list[barrier as usize].segment();
                let beside = line.nearest(node_of(floor.cell));
                let ends = [line.start, line.end]
                    .map(|end| self.grid.in_world(beside.move_towards(end, 0.75), floor.top));
                self.shapes.add_polyline(&ends, Meaning::ObstacleEdge);
            }
        }
    }

    fn regions(&mut self, tile: &TileStages) {
        let TileStages { floors, regions, .. } = tile;
        for run in &regions.runs {
            let Some(region) = run.north else { continue };
            for floor in regions.floors_of(run).iter().map(|&floor| &floors[floor]) {
                if self.cells.contains(floor.cell) {
                    self.shapes.add_quad(self.square(floor.cell, floor.top), self.region(region.0));
                }
            }
        }
    }

    fn region(&self, region: u32) -> Meaning {
        Meaning::Region(self.first_region.wrapping_add(region))
    }

    fn contours(&mut self, region: u32, contours: &[Contour]) {
        for contour in contours {
            let mut ring: Vec<_> = contour.iter().map(|vertex| vertex.position).collect();
            self.shapes.add_points(ring.iter().copied(), Meaning::Corner);
            ring.extend(ring.first().copied());
            self.shapes.add_polyline(&ring, self.region(region));
        }
    }
}
