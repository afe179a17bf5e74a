//! A level, scene or saved navmesh that is open, and where it came from.

use std::path::PathBuf;

use anyhow::Result;
use glam::Vec3;
use navscope::formats::ReadOptions;
use navscope::obstacles::Obstacle;
use navscope::scene::{self, Check, Markup, Scene, SceneCrowd};
use navscope::stitch::{self, Piece};
use navscope::{AreaFilter, BuildSettings, NavMesh, Warning};

use super::Layout;
use crate::app::picture::{Extent, LevelModel, Shared};
use crate::builtin;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    File(PathBuf),
    /// An index into [`builtin::LEVELS`].
    Builtin(usize),
}

impl Source {
    /// With an absolute path, which stays right in the list of recent files.
    pub fn file(path: PathBuf) -> Self {
        Self::File(std::path::absolute(&path).unwrap_or(path))
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).display().to_string(),
            Self::Builtin(index) => builtin::LEVELS[*index].name.to_owned(),
        }
    }
}

pub struct Document {
    pub source: Source,
    pub read: ReadOptions,
    /// All the pieces where they now stand; `None` for a saved navmesh with no level.
    pub level: Option<Shared<LevelModel>>,
    /// The file of its saved navmesh, if it has one. Its pieces are then shown and not built.
    pub navmesh: Option<PathBuf>,
    pub extent: Extent,
    pub warnings: Vec<Warning>,
    /// As the file has them. What the user has made of them since is in [`Work`](super::Work).
    pub settings: BuildSettings,
    pub layout: Layout,
    pub markup: Markup,
    pub obstacles: Vec<Obstacle>,
    pub filter: AreaFilter,
    pub crowd: SceneCrowd,
    pub checks: Vec<Check>,
}

/// Takes a while on a large level, so call it off the UI thread.
pub fn level_model(pieces: &[Piece]) -> Result<LevelModel> {
    Ok(LevelModel::new(stitch::merged_level(pieces)?).indexed())
}

impl Document {
    /// Also gives the navmesh, if the file is one.
    pub fn open(source: Source, read: ReadOptions) -> Result<(Self, Option<NavMesh>)> {
        let mut scene = match &source {
            Source::File(path) => scene::open(path, &read)?,
            Source::Builtin(index) => builtin::LEVELS[*index].open(&read)?.into(),
        };
        let (extent, level, mut mesh) = match scene.saved_mesh() {
            Some(mesh) if scene.pieces.is_empty() => {
                (Extent::of_mesh(mesh), None, Some(mesh.clone()))
            }
            saved => {
                let model = level_model(&scene.pieces)?;
                (model.extent.clone(), Some(Shared::new(model)), saved.cloned())
            }
        };
        if let Some(mesh) = &mut mesh {
            // Its links become edits like any other, so that they can be moved and deleted.
            let ids: Vec<_> = mesh.links().map(|link| link.id).collect();
            scene.markup.links.splice(..0, ids.into_iter().filter_map(|id| mesh.remove_link(id)));
        }
        let file = match &source {
            Source::File(path) => path.clone(),
            builtin => builtin.name().into(),
        };
        let navmesh = scene.navmesh_file().or(scene.files().next()).unwrap_or(&file);
        let navmesh = mesh.is_some().then(|| navmesh.to_owned());
        let layout = Layout::of_scene(&scene, &file);
        let Scene { settings, markup, obstacles, filter, crowd, checks, warnings, .. } = scene;
        Ok((
            Self {
                source,
                read,
                level,
                navmesh,
                extent,
                warnings,
                settings,
                layout,
                markup,
                obstacles,
                filter,
                crowd,
                checks,
            },
            mesh,
        ))
    }

    pub fn is_scene(&self) -> bool {
        matches!(&self.source, Source::File(path) if scene::is_scene_file(path))
    }

    /// Whether its file says how to build.
    pub fn has_settings(&self) -> bool {
        self.is_scene()
            || matches!(&self.source, Source::File(path) if scene::is_geometry_set(path))
    }

    /// The ends of a walk that shows off a built-in level.
    pub fn sample_path(&self) -> Option<[Vec3; 2]> {
        let Source::Builtin(index) = self.source else { return None };
        (self.read == ReadOptions::default()).then(|| builtin::LEVELS[index].sample_path)
    }
}
