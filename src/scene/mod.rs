//! A scene: pieces, the settings that build and join them, and what is put on top of them.
//!
//! [`open`] reads a scene file. It takes a level or a saved navmesh too, as a scene with nothing
//! added, so a program needs only one way in. [`Scene::save`] writes one.

mod check;
mod crowd;
mod exclude;
mod explain;
mod gset;
mod markup;
mod origins;
mod probe;
mod read;
mod saved_mesh;
mod toggle;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use check::{Check, CheckFailure, CheckOutcome};
pub use crowd::{AgentOptions, SceneAgent, SceneCrowd, SceneOrder, SpawnedCrowd};
pub use exclude::{UnknownPart, check_part};
pub use markup::{AreaError, Markup};
pub use origins::full_path;
pub use probe::Probe;
pub use saved_mesh::{is_navmesh_file, misfit};
pub use toggle::Toggle;
pub use write::align;

use crate::flight::FlightSettings;
use crate::formats::{self, Content, FileError, FileProblem, HeightMapScale, Opened, ReadOptions};
use crate::obstacles::{Obstacle, ObstacleError, Obstacles};
use crate::stitch::{
    self, Assembler, NearMiss, Piece, Seam, StitchError, StitchSettings, Stitching,
};
use crate::{
    AreaFilter, BuildError, BuildReport, BuildSettings, Builder, Flags, Level, NavMesh, Progress,
    Warning,
};

/// The extensions that [`open`] takes, without the dot.
pub const OPEN_EXTENSIONS: &[&str] =
    &["obj", "glb", "gltf", "mesh", "png", "navmesh", "bin", "toml", "gset"];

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

/// Whether `path` is named as a scene file is.
pub fn is_scene_file(path: &Path) -> bool {
    formats::extension(path) == "toml"
}

/// Whether `path` is named as RecastDemo's geometry set is. It opens as a scene, and is never written.
pub fn is_geometry_set(path: &Path) -> bool {
    formats::extension(path) == "gset"
}

/// Reads a scene file, a geometry set, a level or a saved navmesh. `options` apply to each level
/// before it is placed; where one is at its default, a scene's own holds.
pub fn open(path: &Path, options: &ReadOptions) -> Result<Scene, FileError> {
    open_with(path, |own| options.lay_over(own))
}

/// [`open`], where `change` is shown the file's own options and may set any of them.
pub fn open_with(path: &Path, change: impl FnOnce(&mut ReadOptions)) -> Result<Scene, FileError> {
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
    pub fn empty() -> Self {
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
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    /// The scale that the piece of that number was read at, if it is a height map.
    pub fn height_map_scale(&self, piece: usize) -> Option<HeightMapScale> {
        *self.scales.get(piece)?
    }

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
            *stitching = Some(stitch::stitch_islands(mesh, level, &self.stitch, false)?);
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
