//! From a scene to its navmesh.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{AreaError, Markup, Scene, Toggle};
use crate::obstacles::{ObstacleError, Obstacles};
use crate::stitch::{self, Assembler, NearMiss, Seam, StitchError, Stitching};
use crate::{AreaFilter, BuildError, BuildReport, Level, NavMesh, Progress};

/// A scene's navmesh, and the filter to search it with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuiltScene {
    /// With the areas painted, and the links and obstacles added.
    pub mesh: NavMesh,
    /// Those on `mesh`, in the scene's order. Change them here to move or remove them.
    pub obstacles: Obstacles,
    /// The mesh knows only which area a polygon is in; this knows what that costs.
    pub filter: AreaFilter,
    /// Its warnings include links that failed, and areas and obstacles that met no ground.
    pub report: BuildReport,
    /// The triangles of all the pieces in their places; `None` for a saved navmesh with no level.
    pub level: Option<Arc<Level>>,
    /// Where pieces joined.
    pub seams: Vec<Seam>,
    /// Where they nearly did.
    pub near_misses: Vec<NearMiss>,
    /// How islands were stitched, if the scene has a `max_length`. The mesh holds the links.
    pub stitching: Option<Stitching>,
}

/// Why a scene gave no navmesh.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SceneError {
    /// Its pieces could not be built.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// The level under its saved navmesh could not be placed.
    #[error(transparent)]
    Level(#[from] crate::LevelError),
    /// Its islands could not be stitched.
    #[error(transparent)]
    Stitch(#[from] StitchError),
    /// One of its areas could not be painted.
    #[error(transparent)]
    Area(#[from] AreaError),
    /// One of its obstacles has a number out of range.
    #[error(transparent)]
    Obstacle(#[from] ObstacleError),
}

impl Scene {
    /// Builds and joins the pieces, paints the areas in order, and adds the links and obstacles.
    pub fn build(&self) -> Result<BuiltScene, SceneError> {
        self.build_with_progress(&Progress::default())
    }

    /// [`Self::build`], which another thread can watch and cancel through `progress`.
    pub fn build_with_progress(&self, progress: &Progress) -> Result<BuiltScene, SceneError> {
        let mut built = self.ground(progress)?;
        let BuiltScene { mesh, report, level, stitching, obstacles, .. } = &mut built;
        if let Some(level) = level.as_ref().filter(|_| self.stitch.max_length > 0.0) {
            let started = Instant::now();
            *stitching = Some(stitch::stitch_islands(mesh, level, &self.stitch)?);
            add_stage(report, "stitches", started);
        }
        if self.markup != Markup::default() {
            let started = Instant::now();
            report.warnings.extend(self.markup.paint_areas(mesh)?);
            self.markup.add_links(mesh);
            add_stage(report, "areas and links", started);
        }
        Toggle::apply_all(&self.toggles, mesh);
        if !self.obstacles.is_empty() {
            let started = Instant::now();
            for (number, obstacle) in self.obstacles.iter().enumerate() {
                obstacles.add(obstacle.clone())?;
                report.warnings.extend(obstacle.warning_on(mesh, number));
            }
            obstacles.update(mesh, Duration::MAX);
            add_stage(report, "obstacles", started);
        }
        // A saved navmesh may have brought failed links of its own.
        report.warnings.extend(mesh.links().filter_map(|link| link.failure()));
        Ok(built)
    }

    fn ground(&self, progress: &Progress) -> Result<BuiltScene, SceneError> {
        let (filter, stitching, obstacles) = (self.filter.clone(), None, Obstacles::default());
        if let Some(mesh) = self.saved_mesh.clone() {
            let (report, seams, near_misses) = Default::default();
            let level = self.level_of_saved_mesh()?;
            return Ok(BuiltScene {
                mesh,
                obstacles,
                filter,
                report,
                level,
                seams,
                near_misses,
                stitching,
            });
        }
        let (mut settings, tolerance) = (self.settings, self.stitch.tolerance);
        settings.keep_heightfields |= !self.obstacles.is_empty();
        let stitch::Assembly { mesh, level, seams, near_misses, report, .. } =
            Assembler::default().build(&self.pieces, &settings, tolerance, progress)?;
        Ok(BuiltScene {
            mesh,
            obstacles,
            filter,
            report,
            level: Some(level),
            seams,
            near_misses,
            stitching,
        })
    }
}

fn add_stage(report: &mut BuildReport, name: &'static str, started: Instant) {
    let duration = started.elapsed();
    report.duration += duration;
    report.stages.push(crate::StageTime { name, duration });
}
