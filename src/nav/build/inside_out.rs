//! Tells of a level whose faces all look the wrong way. It still gives a little mesh, on the inner
//! side of each block's bottom.

use super::facing::Facing;
use super::{BuildError, BuildSettings, Progress, voxel};
use crate::nav::{Level, NavMesh, Warning};

/// A level is tried the other way round if its mesh covers less than this share of its faces that
/// look down.
const SUSPECT_SHARE: f64 = 0.2;
/// It is inside out if that gives this many times the mesh.
const LEAST_GAIN: f64 = 3.0;

pub(super) fn warning(
    level: &Level,
    settings: &BuildSettings,
    mesh: &NavMesh,
    progress: &Progress,
) -> Result<Option<Warning>, BuildError> {
    if volume(level) >= 0.0 {
        return Ok(None);
    }
    let area = mesh.walkable_area();
    if area >= SUSPECT_SHARE * Facing::of(level, settings.agent).down {
        return Ok(None);
    }
    let other = match voxel::build(&level.flipped(), settings, progress) {
        Ok(built) => built.mesh.walkable_area(),
        Err(BuildError::Cancelled) => return Err(BuildError::Cancelled),
        Err(_) => return Ok(None),
    };
    let message = format!(
        "The level looks inside out: it has {area:.1} m² of ground, and would have {other:.1} m² \
         with every face turned over. Pass `--flip`, or set `flip = true` under [import] in a scene."
    );
    Ok((other > LEAST_GAIN * area).then(|| Warning::new(message, None)))
}

/// The volume under the faces that look up, less that under those that look down. It is positive
/// for solids that are the right way out.
fn volume(level: &Level) -> f64 {
    let bottom = level.bounds().map_or(0.0, |bounds| bounds.min.y);
    let under = |triangle: usize| {
        let heights = level.corners(triangle).map(|corner| f64::from(corner.y - bottom));
        level.area_vector(triangle).y * heights.iter().sum::<f64>() / 6.0
    };
    (0..level.triangles().len()).map(under).sum()
}
