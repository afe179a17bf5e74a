//! The Delaunay builder: triangulates the clear ground, and clips the triangles into tiles.

use glam::IVec2;
use rustc_hash::FxHashMap;

use super::clip::{Clipped, for_each_part};
use super::outline::{Ring, opened};
use super::polygons::{add_polygons, triangles_of};
use super::rims::{Rims, chains};
use super::{Job, erosion};
use crate::nav::BuildError;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::mesh::{TileAssembler, TileShape};

/// What falls in one tile.
#[derive(Default)]
struct Contents {
    parts: Vec<Clipped>,
    /// Holes and islands that touch no border, and so need no clipping.
    rings: Vec<Ring>,
}

pub(super) fn tiles(job: &Job, stopwatch: &mut Stopwatch) -> Result<Vec<TileShape>, BuildError> {
    let lattice = &job.lattice;
    let ground = timed!(stopwatch, "erode", erosion::clear_ground(job));
    job.progress.check()?;
    let (mut tiles, mut spanning) = (FxHashMap::<IVec2, Contents>::default(), Vec::new());
    // With no radius, a ring can touch an edge that clipping would round away from it.
    let are_apart = job.terrain.radius() > lattice.precision.hair;
    for ring in ground {
        match lattice.tile_around(&ring).filter(|_| are_apart) {
            Some(tile) => tiles.entry(tile).or_default().rings.push(ring),
            None => spanning.push(ring),
        }
    }
    let triangles = timed!(stopwatch, "triangulate", triangles_of(&spanning, lattice.precision)?);
    job.progress.check()?;
    timed!(stopwatch, "clip", {
        for triangle in triangles {
            for_each_part(triangle, lattice, |tile, part| {
                tiles.entry(tile).or_default().parts.push(part);
            });
        }
    });
    let is_border = |axis: usize, at: f64| lattice.nearest_tile_line(axis, at) == at;
    job.build_tiles(tiles, stopwatch, |_, contents, drape, stopwatch| {
        let mut rings = timed!(stopwatch, "merge", rings_round(&contents.parts));
        rings.extend_from_slice(&contents.rings);
        let mut assembler = TileAssembler::default();
        timed!(stopwatch, "polygons", add_polygons(job, &rings, is_border, drape, &mut assembler)?);
        Ok(assembler.finish())
    })
}

/// Takes out every edge between the parts. Cutting what is left afresh gives fewer polygons than
/// merging the parts could, and no trace of one that rounding flattened or turned over.
fn rings_round(parts: &[Clipped]) -> Vec<Ring> {
    let mut rims = Rims::default();
    parts.iter().for_each(|part| rims.add(part));
    chains(&rims.edges()).into_iter().map(opened).collect()
}
