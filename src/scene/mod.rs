//! A scene: pieces, the settings that build and join them, and what is put on top of them.
//!
//! [`open`] reads a scene file. It takes a level or a saved navmesh too, as a scene with nothing
//! added, so a program needs only one way in. [`Scene::save`] writes one.

mod build;
mod check;
mod crowd;
mod explain;
mod gset;
mod leave_out;
mod markup;
mod origins;
mod probe;
mod read;
mod saved_mesh;
mod toggle;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use build::{BuiltScene, SceneError};
pub use check::{Check, CheckFailure, CheckOutcome};
pub use crowd::{AgentOptions, SceneAgent, SceneCrowd, SceneOrder, SpawnedCrowd};
pub use markup::{AreaError, Markup};
pub use toggle::Toggle;

#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) use {
    leave_out::{UnknownPart, check_part},
    origins::full_path,
    probe::Probe,
    saved_mesh::{is_navmesh_file, misfit},
    write::align,
};

use crate::flight::FlightSettings;
use crate::formats::{self, Content, FileError, FileProblem, HeightMapScale, Opened, ReadOptions};
use crate::obstacles::Obstacle;
use crate::stitch::{Piece, StitchSettings};
use crate::{AreaFilter, BuildSettings, Builder, Flags, NavMesh, Warning};

/// The extensions that [`open`] takes, without the dot.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) const OPEN_EXTENSIONS: &[&str] =
    &["obj", "glb", "gltf", "mesh", "png", "navmesh", "bin", "toml", "gset"];

/// The flags by the names that scene files give them.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) const NAMED_FLAGS: [(&str, Flags); 5] = [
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
    /// The levels in their places. A plain level is one piece. Those beside a saved navmesh are
    /// its level, and are not built.
    pub pieces: Vec<Piece>,
    /// The file's values, and the defaults for the rest. Each piece has its own builder, so the
    /// one here goes unused; a saved navmesh has no use for any.
    pub settings: BuildSettings,
    /// How the pieces are joined.
    pub stitch: StitchSettings,
    /// How the flight graph is made.
    pub flight: FlightSettings,
    /// The areas and links.
    pub markup: Markup,
    /// The polygons that are switched off or on, once the areas are painted.
    pub toggles: Vec<Toggle>,
    /// They go on the mesh last.
    pub obstacles: Vec<Obstacle>,
    /// The cost of each area.
    pub filter: AreaFilter,
    /// The agents and their orders.
    pub crowd: SceneCrowd,
    /// What must hold after every build.
    pub checks: Vec<Check>,
    /// The pins and options of the window's tools.
    #[doc(hidden)]
    pub probes: Vec<Probe>,
    /// How its levels and props were read. A change here is saved, and does not read them again.
    pub read_options: ReadOptions,
    /// What was odd about the files.
    pub warnings: Vec<Warning>,
    origins: origins::Origins,
    saved_mesh: Option<NavMesh>,
    /// The file that the key `navmesh` names.
    navmesh_file: Option<PathBuf>,
    files: Vec<PathBuf>,
    /// One for each piece that was read.
    scales: Vec<Option<HeightMapScale>>,
}

/// Whether `path` is named as a scene file is.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn is_scene_file(path: &Path) -> bool {
    formats::extension(path) == "toml"
}

/// Whether `path` is named as RecastDemo's geometry set is. It opens as a scene, and is never written.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn is_geometry_set(path: &Path) -> bool {
    formats::extension(path) == "gset"
}

/// Reads a scene file, a geometry set, a level or a saved navmesh. `options` apply to each level
/// before it is placed; where one is at its default, a scene's own holds.
pub fn open(path: &Path, options: &ReadOptions) -> Result<Scene, FileError> {
    open_with(path, |own| options.lay_over(own))
}

/// [`open`], where `change` is shown the file's own options and may set any of them.
#[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
pub(crate) fn open_with(
    path: &Path,
    change: impl FnOnce(&mut ReadOptions),
) -> Result<Scene, FileError> {
    let mut scene = if is_scene_file(path) {
        read::scene(path, change)?
    } else {
        let mut read_options = ReadOptions::default();
        change(&mut read_options);
        Scene { read_options, ..open_other(path, &read_options)? }
    };
    scene.note_origins(path);
    Ok(scene)
}

fn open_other(path: &Path, options: &ReadOptions) -> Result<Scene, FileError> {
    if is_geometry_set(path) {
        gset::scene(path, options)
    } else if OPEN_EXTENSIONS.contains(&formats::extension(path).as_str()) || !path.is_file() {
        let scales = vec![formats::is_height_map(path).then(|| options.height_map_scale())];
        Ok(Scene { scales, ..formats::open(path, options)?.into() })
    } else {
        Err(FileProblem::UnknownFormat { known: OPEN_EXTENSIONS }.in_file(path))
    }
}

impl From<Opened> for Scene {
    fn from(Opened { content, warnings }: Opened) -> Self {
        let scene = Self { warnings, ..Self::empty() };
        let (level, builder) = match content {
            Content::Level(level) => (level, Builder::Voxel),
            Content::Surface(level) => (level, Builder::AsIs),
            Content::NavMesh(mesh) => return Self { saved_mesh: Some(mesh), ..scene },
        };
        Self { pieces: vec![Piece { builder, ..Piece::new(Arc::new(level)) }], ..scene }
    }
}

impl Scene {
    /// One with no pieces, and every default.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn empty() -> Self {
        let (pieces, settings, stitch, flight, saved_mesh) = Default::default();
        let (markup, obstacles, filter, crowd, warnings, files) = Default::default();
        Self {
            pieces,
            settings,
            stitch,
            flight,
            markup,
            toggles: Vec::new(),
            probes: Vec::new(),
            read_options: ReadOptions::default(),
            origins: origins::Origins::default(),
            obstacles,
            filter,
            crowd,
            checks: Vec::new(),
            warnings,
            saved_mesh,
            navmesh_file: None,
            files,
            scales: Vec::new(),
        }
    }

    /// The ground, if it is a saved navmesh and not pieces.
    pub fn saved_mesh(&self) -> Option<&NavMesh> {
        self.saved_mesh.as_ref()
    }

    /// A scene's own areas are numbered on from this.
    fn highest_saved_area(&self) -> crate::AreaId {
        self.saved_mesh.iter().flat_map(NavMesh::areas).max().unwrap_or_default()
    }

    /// The file of each `[[piece]]` of a scene file, in order, or the level of a geometry set.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    /// The scale that the piece of that number was read at, if it is a height map.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn height_map_scale(&self, piece: usize) -> Option<HeightMapScale> {
        *self.scales.get(piece)?
    }
}
