//! Making a navmesh from a level.

mod as_is;
mod convex;
mod detail;
mod error;
mod facing;
mod inside_out;
mod limits;
mod margin;
mod merge;
pub mod obstacles;
mod paint;
mod progress;
pub(crate) mod report;
pub(crate) mod reshape;
mod settings;
pub(crate) mod terrain;
pub(crate) mod voxel;

pub(crate) use convex::split_into_convex;
pub(crate) use detail::detail_of;
pub use error::BuildError;
pub use paint::{AreaPrism, PaintError};
pub use progress::Progress;
pub use report::{BuildReport, Built, StageTime};
pub use settings::{BuildSettings, Builder};

use super::Level;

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
        Builder::Voxel => {
            let mut built = voxel::build(level, settings, progress)?;
            built.report.warnings.extend(inside_out::warning(
                level,
                settings,
                &built.mesh,
                progress,
            )?);
            Ok(built)
        }
        Builder::Grid | Builder::Delaunay => terrain::build(level, settings, progress),
        Builder::AsIs => as_is::build(level, settings, progress),
    }
}
