//! Sizes that no machine would get through, refused before any memory is taken for them.

use super::{BuildError, BuildSettings};
use crate::nav::Level;

/// The most walkable cells in a level: nearly 10 km square by default, and minutes of work.
pub(super) const MOST_LEVEL_CELLS: u64 = 1 << 30;
/// The most polygons that a terrain builder is asked for: some gigabytes.
pub(super) const MOST_POLYGONS: u64 = 1 << 23;
/// The most cells in all the voxel tiles, whose margins overlap.
pub(super) const MOST_CELLS_WITH_MARGINS: u64 = 2 * MOST_LEVEL_CELLS;
/// Each takes some kilobytes before any is built.
pub(super) const MOST_TILES: u64 = 1 << 20;
/// Up to this radius in cells a build is quick, and tells better why nothing is left.
const QUICK_RADIUS_CELLS: f32 = 64.0;

/// `cells` is the area of the ground.
pub(super) fn check_ground(cells: f64, cell_size: f64) -> Result<(), BuildError> {
    if cells > MOST_LEVEL_CELLS as f64 {
        let side = (cells.sqrt() * cell_size) as f32;
        return Err(BuildError::LevelTooLarge { side, cells: cells as u64 });
    }
    Ok(())
}

/// Refuses a great agent that is wider than the whole level.
pub(super) fn check_radius(settings: &BuildSettings, level: &Level) -> Result<(), BuildError> {
    let (radius, cell_size) = (settings.agent.radius, settings.cell_size);
    if radius > QUICK_RADIUS_CELLS * cell_size
        && let Some(extent) = level.bounds().map(|bounds| bounds.size().with_y(0.0).max_element())
        && 2.0 * radius > extent
    {
        return Err(BuildError::RadiusTooLarge { radius, cell_size, extent });
    }
    Ok(())
}
