//! The tiles of the last build of some pieces, by all that went into each.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::job::{BuiltTile, Job};
use super::report::Stopwatch;
use super::tiling::TilePlan;
use crate::nav::BuildError;
use crate::nav::collections::position_key;
use crate::nav::geom::Rect;
use crate::nav::geom::plan::plan;

/// It serves one set of settings.
#[derive(Default)]
pub(crate) struct TileCache {
    tiles: FxHashMap<u64, BuiltTile>,
    built: usize,
}

impl TileCache {
    pub(crate) fn len(&self) -> usize {
        self.tiles.len()
    }

    /// How many of its tiles the last build had to make.
    pub(crate) fn built(&self) -> usize {
        self.built
    }

    pub(super) fn tiles_of(&mut self, job: &Job) -> Result<Vec<BuiltTile>, BuildError> {
        let keys: Vec<_> = job.plans.iter().map(|plan| key_of(job, plan)).collect();
        let tiles = job.build_tiles(|index| self.tiles.get(&keys[index]).cloned())?;
        self.built = keys.iter().filter(|key| !self.tiles.contains_key(key)).count();
        let untimed =
            |tile: &BuiltTile| BuiltTile { stopwatch: Stopwatch::default(), ..tile.clone() };
        self.tiles = keys.into_iter().zip(tiles.iter().map(untimed)).collect();
        Ok(tiles)
    }
}

fn key_of(job: &Job, tile: &TilePlan) -> u64 {
    let (mut hasher, pieces, mut last_piece) = (DefaultHasher::new(), job.pieces, 0);
    let Rect { min, max } = tile.area;
    [min.x, min.y, max.x, max.y, pieces.tolerance].map(f64::to_bits).hash(&mut hasher);
    job.settings.builder.name().hash(&mut hasher);
    for triangle in &tile.triangles {
        job.level.corners(*triangle as usize).map(position_key).hash(&mut hasher);
        // Only where one piece gives way to the next counts, which a change elsewhere leaves alone.
        let piece = pieces.piece_of(*triangle);
        let is_marked = job.level.impassable().binary_search(triangle).is_ok();
        (std::mem::replace(&mut last_piece, piece) == piece, is_marked).hash(&mut hasher);
    }
    let window = tile.area.grown(2.0 * job.rules.margin(pieces.tolerance));
    for seam in pieces.seams.iter().filter(|seam| Rect::enclosing(seam.map(plan)).meets(window)) {
        seam.map(position_key).hash(&mut hasher);
    }
    hasher.finish()
}
