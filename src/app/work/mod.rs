//! The user's work: what is open, its settings and its navmesh. Opening, building and exporting
//! run off the UI thread, and a failure of any leaves the rest in place.

mod baseline;
mod checks;
mod crowd;
mod document;
mod editing;
mod edits;
mod flashes;
mod ground;
mod history;
mod layers;
mod layout;
mod merge;
mod obstacles;
mod opening;
mod pieces;
mod recent;
mod saving;
mod setup;
mod status;
mod subject;
mod unpacked;
mod watch;
mod worker;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use anyhow::{Result, anyhow};
use navscope::formats;
use navscope::scene::SceneCrowd;
use navscope::stitch::{Assembler, Piece};
use navscope::{Agent, AreaFilter, BuildReport, BuildSettings, NavMesh, Warning};
use rayon::{ThreadPool, ThreadPoolBuilder};

use checks::Checker;
pub use checks::{CheckEdit, CheckRun};
pub use document::{Document, Source};
use edits::Bare;
pub use edits::{Edit, Edits};
pub use ground::Joins;
use ground::{Ground, Recipe};
use history::History;
pub use layers::Layers;
use layout::Import;
pub use layout::Layout;
use obstacles::Prop;
pub use obstacles::{ObstacleEdit, Rebuilding, Standing};
use opening::Occasion;
pub use recent::Recent;
#[cfg(test)]
pub use setup::Setup;
pub use status::{Problem, Task};
pub use subject::Subject;
use watch::Watcher;
#[cfg(test)]
pub use worker::Threads;
pub use worker::Worker;

use super::picture::{LevelModel, Shared};
use super::simulation::Simulation;

/// What [`Work::update`] found to be new.
#[derive(Default)]
pub struct Changes {
    /// Other geometry is open, so old positions mean nothing. A reload does not count.
    pub document: bool,
    /// Another file is open, and its probes are to be put in the tools.
    pub probes: bool,
    /// The open file was read again.
    pub reloaded: bool,
    /// The navmesh or the filter is another, so results are due again.
    pub mesh: bool,
}

/// Lays the command line's options over the settings of the file that it names.
pub type Overrides = Box<dyn Fn(&mut BuildSettings, &mut [Piece])>;

pub struct Work {
    /// A change starts a build.
    pub settings: BuildSettings,
    /// A change to its pieces, or to how they are joined, starts a build too.
    pub layout: Layout,
    /// What the tools' queries may use, and at what cost.
    pub filter: AreaFilter,
    pub document: Option<Document>,
    /// The built mesh with the edits and the obstacles on it.
    pub mesh: Option<Shared<NavMesh>>,
    /// `mesh` with all that made it.
    pub subject: Option<Shared<Subject>>,
    pub checker: Checker,
    pub obstacles: Standing,
    /// Of the build that made `mesh`.
    pub report: Option<BuildReport>,
    pub joins: Joins,
    /// As that build left it, before any stitch or edit.
    pub unstitched: Option<Shared<NavMesh>>,
    /// Why a world of several pieces has no navmesh. That is no failure, as it can be flown in.
    pub no_ground: Option<String>,
    /// The crowd on `mesh`.
    pub simulation: Simulation,
    pub problem: Option<Problem>,
    /// Where `mesh` was last exported to.
    pub exported: Option<PathBuf>,
    /// What that file holds otherwise than `mesh` does.
    export_warnings: Vec<Warning>,
    /// A level to put under the saved navmesh that is being opened.
    pub level_due: Option<PathBuf>,
    pub recent: Recent,
    pub history: History,
    /// Runs builds and stage layers.
    pub pool: Arc<ThreadPool>,
    edits: Edits,
    bare: Option<Bare>,
    /// How often `bare` has been replaced.
    builds: u64,
    /// Of the edits that came to nothing.
    edit_warnings: Vec<Warning>,
    /// Of the scene's agents that found no mesh.
    crowd_warnings: Vec<Warning>,
    /// Agents that wait for a navmesh to start on.
    crowd_due: Option<Arc<SceneCrowd>>,
    /// The mesh and the filter that [`Self::update`] last told of.
    announced: (Option<Shared<NavMesh>>, AreaFilter),
    /// Whether `mesh` differs from that one by more than the tiles that obstacles have replaced.
    mesh_is_another: bool,
    /// For the first document only.
    overrides: Option<Overrides>,
    /// Of the last build that was started; `None` asks for another.
    attempted: Option<Recipe>,
    /// The pieces that the document's level shows, or will once the placer is done.
    placed: Vec<Piece>,
    /// Holds what it built, so that a move builds only the tiles that it touches.
    assembler: Arc<Mutex<Assembler>>,
    /// Whether `mesh` is that build's.
    up_to_date: bool,
    watcher: Watcher,
    /// Why the opener was last started, and when.
    reading: (Occasion, SystemTime),
    opener: Worker<opening::Read>,
    importer: Worker<Import>,
    prop_reader: Worker<Prop>,
    placer: Worker<LevelModel>,
    builder: Worker<Ground>,
    exporter: Worker<(PathBuf, Vec<Warning>)>,
}

impl Work {
    pub fn new(
        context: &egui::Context,
        overrides: Option<Overrides>,
        recent: Recent,
    ) -> Result<Self> {
        let mut settings = BuildSettings::default();
        overrides.iter().for_each(|change| change(&mut settings, &mut []));
        let pool = ThreadPoolBuilder::new()
            .num_threads(rayon::current_num_threads())
            .thread_name(|index| format!("builder {}", index + 1));
        Ok(Self {
            settings,
            layout: Layout::default(),
            filter: AreaFilter::default(),
            document: None,
            mesh: None,
            subject: None,
            checker: Checker::new(context),
            obstacles: Standing::new()?,
            report: None,
            joins: Joins::default(),
            unstitched: None,
            no_ground: None,
            simulation: Simulation::default(),
            problem: None,
            exported: None,
            export_warnings: Vec::new(),
            level_due: None,
            recent,
            history: History::default(),
            pool: Arc::new(pool.build()?),
            edits: Edits::default(),
            bare: None,
            builds: 0,
            edit_warnings: Vec::new(),
            crowd_warnings: Vec::new(),
            crowd_due: None,
            announced: Default::default(),
            mesh_is_another: false,
            overrides,
            attempted: None,
            placed: Vec::new(),
            assembler: Arc::default(),
            up_to_date: true,
            watcher: Watcher::new(context)?,
            reading: (Occasion::Opened, SystemTime::now()),
            opener: Worker::new("open", context),
            importer: Worker::new("open piece", context),
            prop_reader: Worker::new("open prop", context),
            placer: Worker::new("place pieces", context),
            builder: Worker::new("build", context),
            exporter: Worker::new("export", context),
        })
    }

    pub fn level(&self) -> Option<&Shared<LevelModel>> {
        self.document.as_ref()?.level.as_ref()
    }

    /// The agent that the navmesh on show was built for.
    pub fn agent(&self) -> Agent {
        self.mesh.as_ref().map_or(self.settings.agent, |mesh| mesh.agent())
    }

    /// From reading the file, from building, from editing, from placing agents, then from exporting.
    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        let of_file = self.document.iter().flat_map(|document| &document.warnings);
        let of_build = self.report.iter().flat_map(|report| &report.warnings);
        let of_edits = self.edit_warnings.iter().chain(&self.obstacles.warnings);
        let of_export = self.exported.iter().flat_map(|_| &self.export_warnings);
        of_file.chain(of_build).chain(of_edits).chain(&self.crowd_warnings).chain(of_export)
    }

    /// Builds every tile anew.
    pub fn rebuild(&mut self) {
        (self.assembler, self.attempted) = Default::default();
    }

    pub fn cancel(&mut self) {
        self.opener.cancel();
        self.prop_reader.cancel();
        self.importer.cancel();
        self.builder.cancel();
        // Moves that were waiting for that build start no other.
        if let Some(attempted) = &mut self.attempted {
            attempted.pieces.clone_from(&self.layout.pieces);
        }
    }

    pub fn export(&mut self, path: PathBuf) {
        if self.layout.files().any(|level| formats::would_replace(&path, level)) {
            let refusal = anyhow!(
                "{}: it is a level that the navmesh is made from; choose another name",
                path.display()
            );
            self.accept::<()>(Task::Export, Err(refusal));
            return;
        }
        self.rebuild_tiles(Duration::MAX);
        let Some(mesh) = self.mesh.clone() else { return };
        self.exported = None;
        self.exporter.start(move |_| Ok(formats::save(&mesh, &path).map(|told| (path, told))?));
    }

    /// Takes in what has finished, and starts a build if one is due. Call it every frame.
    pub fn update(&mut self, context: &egui::Context) -> Changes {
        let mut changes = Changes::default();
        self.follow_files(&mut changes);
        self.follow_pieces();
        self.follow_obstacles(context);
        if let Some((path, told)) = self.exporter.poll().and_then(|r| self.accept(Task::Export, r))
        {
            (self.exported, self.export_warnings) = (Some(path), told);
        }
        let now = (self.mesh.clone(), self.filter.clone());
        changes.mesh = now != self.announced;
        self.announced = now;
        self.follow_subject();
        self.follow_checks();
        if changes.document {
            self.simulation.close();
            self.crowd_warnings.clear();
        }
        if let Some(mesh) = self.mesh.as_ref().filter(|_| changes.mesh) {
            if std::mem::take(&mut self.mesh_is_another) {
                self.simulation.set_ground(mesh, &self.filter);
            } else {
                self.simulation.update_ground(mesh, &self.filter);
            }
        }
        self.follow_crowd();
        changes
    }
}
