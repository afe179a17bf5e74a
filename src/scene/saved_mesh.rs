//! A navmesh that is built already, with the level that it was made for.

use std::path::Path;
use std::sync::Arc;

use glam::Vec3;

use super::Scene;
use crate::formats::{self, FileError, FileProblem, ReadOptions};
use crate::{Level, LevelError, NavMesh, Ray, Warning, stitch};

const NAVMESH_EXTENSIONS: &[&str] = &["navmesh", "bin"];

/// Whether `path` is named as a saved navmesh is: ours, or Detour's.
pub fn is_navmesh_file(path: &Path) -> bool {
    NAVMESH_EXTENSIONS.contains(&formats::extension(path).as_str())
}

impl Scene {
    /// The file that a scene's key `navmesh` names.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn navmesh_file(&self) -> Option<&Path> {
        self.navmesh_file.as_deref()
    }

    /// Reads a level and adds it as a piece at the origin. Under a saved navmesh it is not built.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn add_level(
        &mut self,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<(), FileError> {
        if is_navmesh_file(path) || super::is_scene_file(path) || super::is_geometry_set(path) {
            return Err(FileProblem::NotALevel.in_file(path));
        }
        let mut level = super::open(path, options)?;
        // A saved navmesh that a `[[piece]]` names has a file and no piece.
        if self.pieces.is_empty() {
            self.navmesh_file = self.navmesh_file.take().or(self.files.pop());
            self.scales.clear();
        }
        self.pieces.append(&mut level.pieces);
        self.scales.append(&mut level.scales);
        self.warnings.append(&mut level.warnings);
        self.origins.levels.append(&mut level.origins.levels);
        self.files.push(path.to_owned());
        self.warn_of_misfit();
        Ok(())
    }

    pub(super) fn level_of_saved_mesh(&self) -> Result<Option<Arc<Level>>, LevelError> {
        if self.pieces.is_empty() {
            return Ok(None);
        }
        Ok(Some(Arc::new(stitch::merged_level(&self.pieces)?)))
    }

    pub(super) fn warn_of_misfit(&mut self) {
        let Ok(Some(level)) = self.level_of_saved_mesh() else { return };
        self.warnings.extend(self.saved_mesh().and_then(|mesh| misfit(mesh, &level)));
    }
}

/// A warning if most of a saved navmesh does not lie on `level`.
pub fn misfit(mesh: &NavMesh, level: &Level) -> Option<Warning> {
    const SAMPLES: usize = 64;
    let reach = mesh.agent().height / 2.0;
    let polygons = mesh.polygons().step_by(mesh.polygon_count() / SAMPLES + 1);
    let spots = polygons.filter_map(|polygon| polygon.triangles().next());
    let (near, far): (Vec<_>, Vec<_>) =
        spots.map(|[a, b, c]| (a + b + c) / 3.0).partition(|spot| {
            let down = Ray { origin: spot.with_y(spot.y + reach), direction: Vec3::NEG_Y };
            level.raycast(down).is_some_and(|hit| hit.distance <= 2.0 * reach)
        });
    let message = "most of the navmesh does not lie on this level; if it is the right level, check \
                   its up axis and its scale";
    (far.len() > near.len()).then(|| Warning::new(message, mesh.bounds()))
}
