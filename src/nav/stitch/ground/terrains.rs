//! Builds the grid and Delaunay pieces, which must know their seams first.

use std::sync::Arc;

use super::facing::{Border, Stretch};
use super::parts::{OwnMesh, PlacedPiece};
use crate::nav::build::terrain::Opening;
use crate::nav::{BuildError, Progress};

/// A terrain's mesh, which is kept while the piece and its seams stay as they are.
pub(super) struct BuiltTerrain {
    placed: Arc<PlacedPiece>,
    openings: Vec<Opening>,
    pub mesh: OwnMesh,
}

/// One for each piece; `None` for a piece that is no terrain.
pub(super) type Terrains = Vec<Option<Arc<BuiltTerrain>>>;

/// For each piece, the parts of its borders that are seams.
pub(super) fn openings<'a>(
    seams: impl Iterator<Item = &'a Stretch>,
    borders: &[Border],
    piece_count: usize,
    tolerance: f32,
) -> Vec<Vec<Opening>> {
    let mut openings = vec![Vec::new(); piece_count];
    for seam in seams {
        for (side, border) in seam.borders.into_iter().enumerate() {
            let piece = borders[border].piece;
            let ledge = border - borders.partition_point(|other| other.piece < piece);
            let [a, b] = seam.ends.map(|mark| mark.along[side]);
            let along = [a.min(b), a.max(b)];
            openings[piece].push(Opening { ledge, along, tolerance: tolerance.into() });
        }
    }
    openings
}

/// Brings `terrains` up to date, and returns how many tiles had to be built.
pub(super) fn build(
    terrains: &mut Terrains,
    pieces: &[Arc<PlacedPiece>],
    openings: Vec<Vec<Opening>>,
    progress: &Progress,
) -> Result<usize, BuildError> {
    let mut tiles_built = 0;
    let build = |(placed, openings): (&Arc<PlacedPiece>, Vec<Opening>)| {
        let Some(terrain) = &placed.terrain else { return Ok(None) };
        let is_same =
            |old: &&Arc<BuiltTerrain>| Arc::ptr_eq(&old.placed, placed) && old.openings == openings;
        if let Some(old) = terrains.iter().flatten().find(is_same) {
            return Ok(Some(old.clone()));
        }
        let mesh = OwnMesh::of(terrain.build(&openings, progress))?;
        tiles_built += mesh.shapes.len();
        Ok(Some(Arc::new(BuiltTerrain { placed: placed.clone(), openings, mesh })))
    };
    *terrains = pieces.iter().zip(openings).map(build).collect::<Result<_, BuildError>>()?;
    Ok(tiles_built)
}
