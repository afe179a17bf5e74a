//! The voxel builder. docs/builder.md describes its stages; `tile.rs` runs them.

mod barriers;
mod bevels;
mod contours;
mod detail;
mod diagnosis;
mod erosion;
mod face;
mod flights;
mod floors;
mod fringe;
pub(crate) mod grid;
mod ground;
mod heightfield;
mod ledges;
mod links;
mod polygons;
mod prune;
mod regions;
mod scan;
pub(crate) mod shells;
mod simplify;
mod surface;
mod survey;
mod tile;
mod tiling;
mod topology;
mod treads;
mod walls;

use std::time::Instant;

use rayon::prelude::*;

pub(crate) use contours::Contour;
pub(crate) use tile::{Job, TileStages};

use super::report::{Stopwatch, timed};
use super::{BuildError, BuildReport, BuildSettings, Built, Progress};
use crate::nav::mesh::TileShape;
use crate::nav::{Level, NavMesh};

pub(super) fn build(
    level: &Level,
    settings: &BuildSettings,
    progress: &Progress,
) -> Result<Built, BuildError> {
    let (start, mut stopwatch) = (Instant::now(), Stopwatch::default());
    let job = timed!(stopwatch, "survey", Job::new(level, settings, progress)?);
    progress.begin(job.plans.len());
    let tiles = job.plans.par_iter().with_max_len(1).map(|plan| job.build_tile(plan));
    let tiles: Vec<_> = tiles.collect::<Result<_, _>>()?;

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
            Err(diagnosis::explain_empty(&job, &notes))
        } else {
            build(level, &BuildSettings { min_island_area: 0.0, ..*settings }, progress)
        };
    }

    let warnings = diagnosis::warnings(&job, &notes, &small_islands);
    let report = BuildReport { duration: start.elapsed(), stages: stopwatch.stages, warnings };
    Ok(Built { mesh, report })
}
