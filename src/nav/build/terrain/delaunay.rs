//! The Delaunay builder: triangulates the clear ground, and clips the triangles into tiles.

use glam::{DVec2, IVec2};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::clip::{Clipped, for_each_part};
use super::polygons::{add_shapes, triangles_of};
use super::rims::{Rims, chains};
use super::{Job, erosion, outline};
use crate::nav::BuildError;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::geom::plan::lift;
use crate::nav::mesh::{TileAssembler, TileShape};

pub(super) fn tiles(job: &Job, stopwatch: &mut Stopwatch) -> Result<Vec<TileShape>, BuildError> {
    let lattice = &job.lattice;
    let ground = timed!(stopwatch, "erode", erosion::clear_ground(job));
    job.progress.check()?;
    let triangles: Vec<_> =
        timed!(stopwatch, "triangulate", ground.par_iter().map(triangles_of).collect());
    job.progress.check()?;
    let mut tiles: FxHashMap<IVec2, Vec<Clipped>> = FxHashMap::default();
    timed!(stopwatch, "clip", {
        for shape in triangles {
            for triangle in shape? {
                for_each_part(triangle, lattice, |tile, part| {
                    tiles.entry(tile).or_default().push(part);
                });
            }
        }
    });
    let is_border = |axis: usize, at: f64| lattice.nearest_tile_line(axis, at) == at;
    job.build_tiles(tiles, stopwatch, |_, parts, stopwatch| {
        let shapes =
            timed!(stopwatch, "merge", outline::union(&rings_round(parts), lattice.precision));
        let mut assembler = TileAssembler::default();
        timed!(stopwatch, "polygons", add_shapes(job, &shapes, is_border, &mut assembler)?);
        Ok(assembler.finish())
    })
}

/// Takes out every edge between the parts. Cutting what is left afresh gives fewer polygons than
/// merging the parts could, and no trace of one that rounding flattened or turned over.
fn rings_round(parts: &[Clipped]) -> Vec<Vec<DVec2>> {
    let mut rims = Rims::default();
    for part in parts {
        rims.add(&part.iter().map(|&point| lift(point, 0.0)).collect::<Vec<_>>());
    }
    chains(&rims.edges())
}
