//! The voxel builder. docs/builder.md describes its stages; `tile.rs` runs them.

mod barriers;
mod bevels;
mod cache;
mod contours;
mod detail;
mod diagnosis;
mod erosion;
mod face;
mod flights;
mod floors;
mod fragment;
mod fringe;
pub(crate) mod grid;
mod ground;
mod heightfield;
mod lattice;
mod ledges;
mod links;
mod nearest;
mod patchwork;
mod polygons;
mod prune;
mod regions;
mod scan;

mod simplify;
mod surface;
mod survey;
mod tile;
mod tiling;

mod treads;
mod walls;

use std::time::Instant;

pub(crate) use cache::{Carved, PackedField};
pub(crate) use contours::Contour;
pub(crate) use patchwork::{Patchwork, TileCache};
pub(crate) use survey::{FaceKind, FaceTraits, survey_of};
pub(crate) use tile::{Job, TileStages};

use self::grid::Grid;
use self::tile::BuiltTile;
use super::report::{Stopwatch, timed};
use super::{BuildError, BuildReport, BuildSettings, Built, Progress};
use crate::nav::mesh::TileShape;
use crate::nav::{Level, NavMesh};

/// The least and the greatest crack between pieces that is taken for rounding, in cells.
const SEAM_PROBES: (f64, f64) = (0.004, 0.05);

pub(super) fn build(
    level: &Level,
    settings: &BuildSettings,
    progress: &Progress,
) -> Result<Built, BuildError> {
    let (start, mut stopwatch) = (Instant::now(), Stopwatch::default());
    let job = timed!(stopwatch, "survey", Job::new(level, settings, progress)?);
    let built = finish(&job, job.build_tiles(|_| None)?, start, stopwatch, progress)?;
    built.map_or_else(|| build(level, &keeping_specks(settings), progress), Ok)
}

/// Builds only the tiles that the cache lacks, and leaves this build's in it.
pub(crate) fn build_patchwork(
    patchwork: &Patchwork,
    settings: &BuildSettings,
    cache: &mut TileCache,
    progress: &Progress,
) -> Result<Built, BuildError> {
    let (start, mut stopwatch, mut grid) =
        (Instant::now(), Stopwatch::default(), Grid::new(settings));
    let tolerance_cells = f64::from(patchwork.tolerance) / grid.cell_size;
    grid.seam_probe = Some(tolerance_cells.clamp(SEAM_PROBES.0, SEAM_PROBES.1));
    let (level, faces) =
        timed!(stopwatch, "survey", patchwork.level(|level| survey_of(level, settings)));
    let job = Job::surveyed(&level, faces, grid, settings, progress)?;
    let built = finish(&job, cache.tiles_of(&job)?, start, stopwatch, progress)?;
    let again = || {
        build_patchwork(patchwork, &keeping_specks(settings), &mut TileCache::default(), progress)
    };
    built.map_or_else(again, Ok)
}

fn keeping_specks(settings: &BuildSettings) -> BuildSettings {
    BuildSettings { min_island_area: 0.0, ..*settings }
}

/// Joins the tiles. `None` if small islands are all that there is.
fn finish(
    job: &Job,
    tiles: Vec<BuiltTile>,
    start: Instant,
    mut stopwatch: Stopwatch,
    progress: &Progress,
) -> Result<Option<Built>, BuildError> {
    let settings = job.settings;
    let (mut shapes, mut node_counts, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for tile in tiles {
        tile.stopwatch.stages.into_iter().for_each(|stage| stopwatch.add(stage));
        notes.push(tile.notes);
        if tile.shape.polygon_count() > 0 {
            shapes.push(tile.shape);
            node_counts.extend(tile.node_counts);
        }
    }
    if settings.tile_size == 0 && shapes.len() > 1 {
        shapes = vec![TileShape::merged(&shapes)];
    }
    let mut mesh = timed!(stopwatch, "link", NavMesh::new(settings.agent, shapes));
    let mut small_islands =
        timed!(stopwatch, "islands", prune::drop_small_islands(&mut mesh, &node_counts, settings));
    small_islands.extend(notes.iter().flat_map(|tile| &tile.small_islands));
    progress.check()?;
    if mesh.polygon_count() == 0 {
        return if small_islands.is_empty() {
            Err(diagnosis::explain_empty(job, &notes))
        } else {
            Ok(None)
        };
    }

    let warnings = diagnosis::warnings(job, &notes, &small_islands);
    let report = BuildReport { duration: start.elapsed(), stages: stopwatch.stages, warnings };
    Ok(Some(Built { mesh, report }))
}
