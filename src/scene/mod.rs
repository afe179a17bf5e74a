//! A scene: ground, the settings that it is built with, and the areas, links and agents put on it.
//!
//! [`open`] reads a scene file. It takes a level or a saved navmesh too, as a scene with nothing
//! added, so a program needs only one way in.

mod crowd;
mod markup;
mod piece;
mod read;
mod read_crowd;
mod tables;

use std::path::{Path, PathBuf};

pub use crowd::{AgentOptions, SceneAgent, SceneCrowd, SceneOrder, SpawnedCrowd};
pub use markup::{AreaError, Markup};

use crate::formats::{self, Content, FileError, FileProblem, Opened, ReadOptions};
use crate::{
    AreaFilter, BuildError, BuildReport, BuildSettings, Builder, Flags, Level, NavMesh, Progress,
    Warning,
};

/// The extensions that [`open`] takes, without the dot.
pub const OPEN_EXTENSIONS: &[&str] = &["obj", "mesh", "navmesh", "toml"];

/// The flags by the names that scene files give them.
pub const NAMED_FLAGS: [(&str, Flags); 5] = [
    ("walk", Flags::WALK),
    ("swim", Flags::SWIM),
    ("door", Flags::DOOR),
    ("jump", Flags::JUMP),
    ("disabled", Flags::DISABLED),
];

/// What a file describes, with the files that it names read. Change any field before building.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The file's values, and the defaults for the rest. A saved navmesh has no use for them.
    pub settings: BuildSettings,
    /// The areas and links.
    pub markup: Markup,
    /// The cost of each area.
    pub filter: AreaFilter,
    /// The agents and their orders.
    pub crowd: SceneCrowd,
    /// What was odd about the files.
    pub warnings: Vec<Warning>,
    content: Content,
    files: Vec<PathBuf>,
}

/// A scene's navmesh, and the filter to search it with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuiltScene {
    /// With the areas painted and the links added.
    pub mesh: NavMesh,
    /// The mesh knows only which area a polygon is in; this knows what that costs.
    pub filter: AreaFilter,
    /// Its warnings include links that failed and areas that painted nothing.
    pub report: BuildReport,
}

/// Why a scene gave no navmesh.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SceneError {
    /// Its level could not be built.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// One of its areas could not be painted.
    #[error(transparent)]
    Area(#[from] AreaError),
}

/// Whether `path` is named as a scene file is.
pub fn is_scene_file(path: &Path) -> bool {
    formats::extension(path) == "toml"
}

/// Reads a scene file, a level or a saved navmesh. `options` apply to a level before it is placed.
pub fn open(path: &Path, options: &ReadOptions) -> Result<Scene, FileError> {
    if is_scene_file(path) {
        read::scene(path, options)
    } else if OPEN_EXTENSIONS.contains(&formats::extension(path).as_str()) || !path.is_file() {
        formats::open(path, options).map(Scene::from)
    } else {
        Err(FileProblem::UnknownFormat { known: OPEN_EXTENSIONS }.in_file(path))
    }
}

impl From<Opened> for Scene {
    fn from(Opened { content, warnings }: Opened) -> Self {
        let mut settings = BuildSettings::default();
        if matches!(content, Content::Surface(_)) {
            settings.builder = Builder::AsIs;
        }
        let (markup, filter, crowd) = Default::default();
        Self { settings, markup, filter, crowd, warnings, content, files: Vec::new() }
    }
}

impl Scene {
    /// The ground, in its place in the world.
    pub fn content(&self) -> &Content {
        &self.content
    }

    /// The files that a scene file names, as they were opened.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    /// The triangles that are built from; `None` if the ground is a saved navmesh.
    pub fn level(&self) -> Option<&Level> {
        match &self.content {
            Content::Level(level) | Content::Surface(level) => Some(level),
            Content::NavMesh(_) => None,
        }
    }

    /// Builds the ground, paints the areas in order and adds the links.
    pub fn build(&self) -> Result<BuiltScene, SceneError> {
        self.build_with_progress(&Progress::default())
    }

    /// [`Self::build`], which another thread can watch and cancel through `progress`.
    pub fn build_with_progress(&self, progress: &Progress) -> Result<BuiltScene, SceneError> {
        let (mut mesh, mut report) = match &self.content {
            Content::Level(level) | Content::Surface(level) => {
                let built = crate::build_with_progress(level, &self.settings, progress)?;
                (built.mesh, built.report)
            }
            Content::NavMesh(mesh) => (mesh.clone(), BuildReport::default()),
        };
        if self.markup != Markup::default() {
            let started = std::time::Instant::now();
            report.warnings.extend(self.markup.paint_areas(&mut mesh)?);
            self.markup.add_links(&mut mesh);
            let duration = started.elapsed();
            report.duration += duration;
            report.stages.push(crate::StageTime { name: "areas and links", duration });
        }
        // A saved navmesh may have brought failed links of its own.
        report.warnings.extend(mesh.links().filter_map(|link| link.failure()));
        Ok(BuiltScene { mesh, filter: self.filter.clone(), report })
    }
}
