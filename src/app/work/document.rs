//! A level, scene or saved navmesh that is open, and where it came from.

use std::path::{Path, PathBuf};

use anyhow::Result;
use glam::Vec3;
use navscope::Warning;
use navscope::formats::ReadOptions;
use navscope::scene::{self, Probe, Scene};
use navscope::stitch::{self, Piece};

use super::Layout;
use super::setup::Setup;
use super::unpacked::Unpacked;
use crate::app::examples::EXAMPLES;
use crate::app::picture::{Extent, LevelModel, Shared};
use crate::builtin;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    File(PathBuf),
    /// An index into [`builtin::LEVELS`].
    Builtin(usize),
    /// An index into [`EXAMPLES`].
    Example(usize),
}

impl Source {
    /// With an absolute path, which stays right in the list of recent files.
    pub fn file(path: PathBuf) -> Self {
        Self::File(std::path::absolute(&path).unwrap_or(path))
    }

    pub fn path(&self) -> Option<&Path> {
        let Self::File(path) = self else { return None };
        Some(path)
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).display().to_string(),
            Self::Builtin(index) => builtin::LEVELS[*index].name.to_owned(),
            Self::Example(index) => format!("{} example", EXAMPLES[*index].tool),
        }
    }
}

pub struct Document {
    pub source: Source,
    pub read: ReadOptions,
    /// All the pieces where they now stand; `None` for a saved navmesh with no level.
    pub level: Option<Shared<LevelModel>>,
    pub extent: Extent,
    pub warnings: Vec<Warning>,
    /// As the file has them. What the user has made of them since is in [`Work`](super::Work).
    pub layout: Layout,
    pub(super) scene: Scene,
    /// With the file's own reading options.
    pub(super) filed: Setup,
}

/// Takes a while on a large level, so call it off the UI thread.
pub fn level_model(pieces: &[Piece]) -> Result<LevelModel> {
    Ok(LevelModel::indexed(stitch::merged_level(pieces)?))
}

impl Document {
    /// `change` is given the file's own reading options.
    pub fn open(source: Source, change: impl FnOnce(&mut ReadOptions)) -> Result<Self> {
        let mut own = ReadOptions::default();
        let mut unpacked = None;
        let (mut scene, file) = match &source {
            Source::File(path) => {
                let change = |options: &mut ReadOptions| {
                    own = *options;
                    change(options);
                };
                (scene::open_with(path, change)?, path.clone())
            }
            &Source::Builtin(index) => {
                let mut read = own;
                change(&mut read);
                let mut scene = Scene::from(builtin::LEVELS[index].open(&read)?);
                scene.read_options = read;
                (scene, source.name().into())
            }
            &Source::Example(index) => {
                let file = unpacked.insert(Unpacked::new(&(EXAMPLES[index].scene)())?).scene_file();
                (scene::open_with(&file, change)?, file)
            }
        };
        // A saved navmesh's links become edits like any other, so that they can be moved and deleted.
        scene.lift_links();
        let (extent, level) = match scene.saved_mesh() {
            Some(mesh) if scene.pieces.is_empty() => (Extent::of_mesh(mesh), None),
            _ => {
                let model = level_model(&scene.pieces)?;
                (model.extent.clone(), Some(Shared::new(model)))
            }
        };
        let mut layout = Layout::of_scene(&scene, &file);
        unpacked.iter().for_each(|files| files.name_as_built_in(&mut layout));
        let filed = Setup::of_scene(&scene, &layout, own);
        let (read, warnings) = (scene.read_options, std::mem::take(&mut scene.warnings));
        if unpacked.is_some() {
            // The files are about to go, so none may be watched, or named by a save.
            let with_files = std::mem::replace(&mut scene, Scene::empty());
            scene.probes = with_files.probes;
        }
        Ok(Self { source, read, level, extent, warnings, layout, scene, filed })
    }

    /// As they were last saved.
    pub fn probes(&self) -> &[Probe] {
        &self.scene.probes
    }

    pub fn reads(&self, path: &Path) -> bool {
        self.scene.named_files().any(|file| navscope::formats::would_replace(path, file))
    }

    pub fn is_scene(&self) -> bool {
        matches!(&self.source, Source::File(path) if scene::is_scene_file(path))
    }

    /// Whether its file says how to build.
    pub fn has_settings(&self) -> bool {
        self.is_scene()
            || matches!(self.source, Source::Example(_))
            || matches!(&self.source, Source::File(path) if scene::is_geometry_set(path))
    }

    /// The ends of a walk that shows off a built-in level.
    pub fn sample_path(&self) -> Option<[Vec3; 2]> {
        let Source::Builtin(index) = self.source else { return None };
        (self.read == ReadOptions::default()).then(|| builtin::LEVELS[index].sample_path)
    }
}
