//! From a mesh to a set's records.
//!
//! Inside a tile Detour is told each neighbour, so any seam and any link fits. Between tiles it
//! finds them itself, and only along the grid. Our own tiles are therefore forgotten, and the mesh
//! is cut afresh, as seldom as may be.

mod borders;
mod faces;
mod grid;
mod tiles;

use super::records::{LAST_AREA, NARROW_BITS, Set};
use super::write::bits_needed;
use super::{DetourError, ExportOptions, References};
use crate::{NavMesh, Warning};
use faces::Faces;
use grid::Grid;

/// Heights on either side of a border differ by rounding, in metres.
const LEAST_CLIMB: f32 = 0.02;

pub(super) fn set(
    mesh: &NavMesh,
    options: &ExportOptions,
) -> Result<(Set, Vec<Warning>), DetourError> {
    let wanted = Grid::new(mesh, options.tile_size)?;
    let mut grid = wanted;
    let (tiles, mut warnings) = loop {
        let (faces, mut warnings) = (Faces::new(mesh, grid), Vec::new());
        let climb = climb(mesh, &faces, &mut warnings);
        let is_kept = borders::review(&faces, climb, &mut warnings);
        match tiles::gather(mesh, &faces, &is_kept, climb, &mut warnings) {
            Some(tiles) => break (tiles, warnings),
            None => grid = grid.halved().ok_or(DetourError::TooDense)?,
        }
    };
    let mut warn = |message: String| warnings.push(Warning::new(message, None));
    if options.tile_size.is_some() && grid != wanted {
        let [asked, used] = [wanted, grid].map(|grid| grid.size.x);
        warn(format!("a tile of {asked} m would hold more than Detour can number; using {used} m"));
    }
    let [tile_bits, polygon_bits] = bits_needed(&tiles);
    let mut references = options.references;
    if references == References::Bits32 && tile_bits + polygon_bits > NARROW_BITS {
        references = References::Bits64;
        warn(format!(
            "the tiles need {tile_bits} bits and their polygons {polygon_bits}, and 32-bit \
             references have {NARROW_BITS} for both; writing 64-bit ones, which need a Detour built \
             with DT_POLYREF64. Larger tiles may fit"
        ));
    }
    let areas = mesh.areas().chain(mesh.links().map(|link| link.request.traits.area));
    if let Some(highest) = areas.map(|area| area.0).max().filter(|&area| area > LAST_AREA) {
        warn(format!(
            "Detour's areas end at {LAST_AREA}, so those above it, up to {highest}, are written as \
             {LAST_AREA}; give them lower numbers"
        ));
    }
    Ok((Set { references, origin: grid.origin, tile_size: grid.size, tiles }, warnings))
}

/// Detour joins tiles whose edges are within twice the climb, which must not reach the next storey.
fn climb(mesh: &NavMesh, faces: &Faces, warnings: &mut Vec<Warning>) -> f32 {
    let agent = mesh.agent();
    if faces.list.iter().all(|face| face.cell == faces.list[0].cell) {
        return agent.max_climb;
    }
    let climb = agent.max_climb.max(LEAST_CLIMB).min(0.49 * agent.height);
    if climb != agent.max_climb {
        let message = format!(
            "the climb is written as {climb:.2} m and not {:.2} m, so that Detour joins each \
             storey to itself across tiles, and to no other",
            agent.max_climb
        );
        warnings.push(Warning::new(message, None));
    }
    climb
}
