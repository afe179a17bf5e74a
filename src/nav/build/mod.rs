//! Making a navmesh from a level.

pub(crate) mod as_is;
pub(crate) mod backend;
mod cache;
mod detail;
mod diagnosis;
mod error;
mod facing;
mod islands;
pub(crate) mod job;
mod limits;
mod margin;
mod merge;
pub mod obstacles;
mod paint;
mod progress;
pub(crate) mod report;
pub(crate) mod reshape;
pub(crate) mod rules;
mod settings;
mod sky;
pub(crate) mod solids;
pub(crate) mod surface;
pub(crate) mod tiling;

use std::time::Instant;

pub(crate) use backend::split_ring;
pub(crate) use cache::TileCache;
pub(crate) use detail::detail_of;
pub use error::BuildError;
pub use paint::{AreaPrism, PaintError};
pub use progress::Progress;
pub use report::{BuildReport, Built, StageTime};
pub use settings::{BuildSettings, Builder};

use self::diagnosis::Notes;
use self::job::Job;
use self::report::{Stopwatch, timed};
use self::surface::Pieces;
use super::mesh::TileShape;
use super::{Level, NavMesh};

/// Builds a navmesh, with the tiles in parallel on the current rayon pool. The mesh is the same
/// on any number of threads.
///
/// A level with nothing walkable is an error, which says why and what to try.
pub fn build(level: &Level, settings: &BuildSettings) -> Result<Built, BuildError> {
    build_with_progress(level, settings, &Progress::default())
}

/// [`build`], which another thread can watch and cancel through `progress`.
pub fn build_with_progress(
    level: &Level,
    settings: &BuildSettings,
    progress: &Progress,
) -> Result<Built, BuildError> {
    puffin::profile_scope!("build");
    match settings.builder {
        Builder::AsIs => as_is::build(level, settings, progress),
        _ => build_pieces(level, settings, Pieces::default(), None, progress),
    }
}

/// Builds only the tiles that the cache lacks, and leaves this build's in it.
pub(crate) fn build_pieces(
    level: &Level,
    settings: &BuildSettings,
    pieces: Pieces,
    cache: Option<&mut TileCache>,
    progress: &Progress,
) -> Result<Built, BuildError> {
    let (start, mut watch) = (Instant::now(), Stopwatch::default());
    let mut job = timed!(watch, "survey", Job::new(level, settings, pieces, progress)?);
    let (mesh, notes) = assemble(&mut job, cache, &mut watch)?;
    if mesh.polygon_count() == 0 && !notes.pruned.small.is_empty() {
        let keeping_specks = BuildSettings { min_island_area: 0.0, ..*settings };
        return build_pieces(level, &keeping_specks, pieces, None, progress);
    } else if mesh.polygon_count() == 0 {
        return Err(diagnosis::explain_empty(&job, &notes));
    }
    let warnings = timed!(watch, "warnings", diagnosis::warnings(&job, &mesh, notes));
    let report = BuildReport { duration: start.elapsed(), stages: watch.stages, warnings };
    Ok(Built { mesh, report })
}

/// Builds the tiles and joins them. The mesh may be empty.
fn assemble(
    job: &mut Job,
    cache: Option<&mut TileCache>,
    watch: &mut Stopwatch,
) -> Result<(NavMesh, Notes), BuildError> {
    let tiles = match cache {
        Some(cache) => cache.tiles_of(job)?,
        None => job.build_tiles(|_| None)?,
    };
    let (mut shapes, mut areas, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    let mut level_walls = Vec::with_capacity(tiles.iter().map(|tile| tile.level_walls.len()).sum());
    let mut is_covered = vec![false; job.level.triangles().len()];
    for (mut tile, plan) in tiles.into_iter().zip(std::mem::take(&mut job.plans)) {
        tile.stopwatch.stages.into_iter().for_each(|stage| watch.add(stage));
        let ceilings = std::mem::take(&mut tile.notes.ceilings).into_iter();
        ceilings.for_each(|index| is_covered[plan.triangles[index as usize] as usize] = true);
        notes.push(tile.notes);
        if tile.shape.polygon_count() > 0 {
            shapes.push(tile.shape);
            areas.extend(tile.areas);
            level_walls.extend(tile.level_walls);
        }
    }
    if job.settings.tile_size == 0 && shapes.len() > 1 {
        shapes = vec![TileShape::merged(&shapes)];
    }
    let mut mesh = timed!(watch, "link", NavMesh::new(job.settings.agent, shapes));
    let small = notes.iter().flat_map(|tile| &tile.small_islands).copied().collect();
    let pruned = timed!(watch, "islands", islands::prune(job, &mut mesh, &areas, small));
    job.progress.check()?;
    Ok((mesh.with_level_walls(level_walls), Notes { tiles: notes, pruned, is_covered }))
}
