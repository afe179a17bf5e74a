//! A level that is made of pieces, and a cache of its tiles.

use std::hash::{DefaultHasher, Hash, Hasher};

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::survey::{FaceKind, FaceTraits};
use super::tile::{BuiltTile, Job};
use super::tiling::TilePlan;
use crate::nav::geom::plan::ring_area;
use crate::nav::{BuildError, Level};

/// Levels that are built as one. A crack between two of them is a ledge however narrow it is, unless
/// a patch fills it.
pub(crate) struct Patchwork<'a> {
    pub pieces: Vec<&'a Level>,
    /// Ground, in counter-clockwise quads.
    pub patches: Vec<[Vec3; 4]>,
    /// No crack that is wider than this, in metres, is taken for rounding.
    pub tolerance: f32,
}

impl Patchwork<'_> {
    /// The whole level and its faces. `survey` gets the pieces alone, whose solids a patch would open.
    pub(super) fn level(
        &self,
        survey: impl FnOnce(&Level) -> Vec<FaceTraits>,
    ) -> (Level, Vec<FaceTraits>) {
        let pieces = Level::joined(self.pieces.iter().copied());
        let mut faces = survey(&pieces);
        let numbers = (0..)
            .zip(&self.pieces)
            .flat_map(|(number, piece)| std::iter::repeat_n(number, piece.triangles().len()));
        faces.iter_mut().zip(numbers).for_each(|(face, number)| face.piece = number);

        let halves = self.patches.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [c, d, a]]);
        let vertices: Vec<_> = halves.filter(|half| ring_area(half) > 0.0).flatten().collect();
        let triangles: Vec<_> =
            (0..vertices.len() as u32 / 3).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
        // The third edge of each half is the quad's diagonal.
        let rims = [true, true, false];
        let patch = FaceTraits {
            kind: FaceKind::Walkable,
            tall: false,
            rims,
            shell: None,
            piece: u32::MAX,
        };
        let patches = Level::new(vertices, triangles).unwrap_or_default();
        faces.extend(std::iter::repeat_n(patch, patches.triangles().len()));
        (Level::joined([&pieces, &patches]), faces)
    }
}

/// The tiles of the last build, by all that went into each. It serves one set of settings.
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
        let tiles = job.build_tiles(|place| self.tiles.get(&keys[place]).cloned())?;
        self.built = keys.iter().filter(|key| !self.tiles.contains_key(key)).count();
        self.tiles = keys.into_iter().zip(tiles.iter().map(BuiltTile::untimed)).collect();
        Ok(tiles)
    }
}

/// Shells and pieces count by their order in the tile, which a change elsewhere leaves alone.
fn key_of(job: &Job, plan: &TilePlan) -> u64 {
    fn ranks<T: Ord + Copy>(
        values: impl Iterator<Item = T> + Clone,
    ) -> impl Iterator<Item = usize> {
        let mut sorted: Vec<_> = values.clone().collect();
        sorted.sort_unstable();
        sorted.dedup();
        values.map(move |value| sorted.partition_point(|&other| other < value))
    }
    let mut hasher = DefaultHasher::new();
    [plan.nodes.min, plan.nodes.max, plan.window.min, plan.window.max].hash(&mut hasher);
    job.grid.seam_probe.map(f64::to_bits).hash(&mut hasher);
    let faces = plan.triangles.iter().map(|&triangle| job.faces[triangle as usize]);
    for (&triangle, face) in plan.triangles.iter().zip(faces.clone()) {
        job.level
            .corners(triangle as usize)
            .map(|corner| corner.to_array().map(f32::to_bits))
            .hash(&mut hasher);
        (face.kind as u8, face.tall, face.rims, face.is_closed()).hash(&mut hasher);
    }
    let numbers =
        ranks(faces.clone().map(|face| face.shell)).zip(ranks(faces.map(|face| face.piece)));
    numbers.for_each(|pair| pair.hash(&mut hasher));
    hasher.finish()
}
