//! The user's work: what is open, its settings and its navmesh. Opening, building and exporting
//! run off the UI thread, and a failure of any leaves the rest in place.

mod baseline;
mod checks;
mod document;
mod edits;
mod flashes;
mod ground;
mod layers;
mod layout;
mod marks;
mod obstacles;
mod pieces;
mod recent;
mod subject;
mod worker;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use navscope::formats::{self, ReadOptions};
use navscope::stitch::{Assembler, Piece};
use navscope::{Agent, AreaFilter, BuildReport, BuildSettings, Builder, NavMesh, Warning};
use rayon::{ThreadPool, ThreadPoolBuilder};

use checks::Checker;
pub use checks::{CheckEdit, CheckRun};
pub use document::{Document, Source};
use edits::Bare;
pub use edits::{Edit, Edits, Toggle, centre};
pub use ground::Joins;
use ground::{Ground, Recipe};
pub use layers::Layers;
use layout::Import;
pub use layout::Layout;
use obstacles::Prop;
pub use obstacles::{ObstacleEdit, Standing};
pub use recent::Recent;
pub use subject::Subject;
pub use worker::Worker;

use super::picture::{Layer, LayerKind, LevelModel, Shared};
use super::simulation::Simulation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Open,
    Build,
    Edit,
    Export,
    Save,
    Spawn,
    Layer,
    Check,
}

/// A failure that is shown until it is dismissed or the same task succeeds.
pub struct Problem {
    pub task: Task,
    pub message: String,
}

/// What [`Work::update`] found to be new.
#[derive(Default)]
pub struct Changes {
    /// Other geometry is open, so old positions mean nothing. A reload does not count.
    pub document: bool,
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
    /// Whether the scene's crowd waits for a navmesh to start on.
    crowd_is_due: bool,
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
    opener: Worker<(Document, Option<NavMesh>)>,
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
            pool: Arc::new(pool.build()?),
            edits: Edits::default(),
            bare: None,
            builds: 0,
            edit_warnings: Vec::new(),
            crowd_warnings: Vec::new(),
            crowd_is_due: false,
            announced: Default::default(),
            mesh_is_another: false,
            overrides,
            attempted: None,
            placed: Vec::new(),
            assembler: Arc::default(),
            up_to_date: true,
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

    pub fn edits(&self) -> &Edits {
        &self.edits
    }

    /// Changes the layout, or else the mesh at once, with no build. An edit that cannot be made
    /// leaves all as it was.
    pub fn edit(&mut self, edit: Edit) {
        let Some(edit) = self.edit_layout(edit) else { return };
        if let Edit::SetCost(area, cost) = edit {
            let result = self.filter.set_cost(area, cost);
            self.accept(Task::Edit, result.map_err(Into::into));
            return;
        }
        if let Edit::Obstacles(edit) = edit {
            let result = self.obstacles.edit(edit);
            self.accept(Task::Edit, result);
            return;
        }
        if let Edit::Checks(edit) = edit {
            return edit.apply(&mut self.edits.checks);
        }
        let before = self.edits.clone();
        self.edits.apply(edit);
        if self.edits != before && !self.apply_edits() {
            self.edits = before;
        }
    }

    /// Returns whether that went well.
    fn apply_edits(&mut self) -> bool {
        let Some(bare) = &mut self.bare else { return true };
        let result = bare.edited(&self.edits).and_then(|(mut mesh, warnings)| {
            self.obstacles.move_to(&mut mesh)?;
            Ok((mesh, warnings))
        });
        let Some((mesh, warnings)) = self.accept(Task::Edit, result) else { return false };
        (self.mesh, self.edit_warnings) = (Some(Shared::new(mesh)), warnings);
        (self.exported, self.mesh_is_another) = (None, true);
        true
    }

    fn set_bare_mesh(&mut self, mesh: Option<NavMesh>, report: Option<BuildReport>) {
        (self.bare, self.report) = (mesh.map(Bare::new), report);
        (self.mesh, self.exported) = (None, None);
        (self.joins, self.unstitched, self.no_ground) = Default::default();
        self.builds += 1;
        self.edit_warnings.clear();
        self.apply_edits();
    }

    /// Stages are the voxel builder's, which did not make a saved navmesh.
    pub fn can_show(&self, layer: &Layer) -> bool {
        match layer.kind {
            LayerKind::Stage(_) => {
                self.layout.builder() == Some(Builder::Voxel) && !self.is_saved_mesh()
            }
            LayerKind::Unwalkable => self.level().is_some(),
            LayerKind::Mesh(_) | LayerKind::Change => true,
        }
    }

    pub fn is_opening(&self) -> bool {
        self.opener.is_busy() || self.importer.is_busy() || self.prop_reader.is_busy()
    }

    pub fn is_exporting(&self) -> bool {
        self.exporter.is_busy()
    }

    /// The share that is done of the build in progress.
    pub fn build_progress(&self) -> Option<f32> {
        self.builder.is_busy().then(|| self.builder.progress().map_or(0.0, |done| done.fraction()))
    }

    /// Whether the last build failed or was cancelled.
    pub fn is_out_of_date(&self) -> bool {
        !self.up_to_date && !self.builder.is_busy()
    }

    pub fn open(&mut self, source: Source, read: ReadOptions) {
        self.opener.start(move |_| Document::open(source, read));
    }

    pub fn reload(&mut self) {
        if let Some(document) = &self.document {
            self.open(document.source.clone(), document.read);
        }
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
        self.rebuild_tiles(Duration::MAX);
        let Some(mesh) = self.mesh.clone() else { return };
        self.exported = None;
        self.exporter.start(move |_| Ok(formats::save(&mesh, &path).map(|told| (path, told))?));
    }

    /// Takes in what has finished, and starts a build if one is due. Call it every frame.
    pub fn update(&mut self) -> Changes {
        let mut changes = Changes::default();
        if let Some((document, saved)) = self.opener.poll().and_then(|r| self.accept(Task::Open, r))
        {
            changes.document = self.take_document(document, saved);
        }
        self.follow_pieces();
        self.follow_obstacles();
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
        if self.crowd_is_due && self.up_to_date {
            self.spawn_crowd();
        }
        changes
    }

    pub fn has_scene_agents(&self) -> bool {
        self.document.as_ref().is_some_and(|document| !document.crowd.agents.is_empty())
    }

    /// Replaces the crowd and its history with the scene's agents, if it has any.
    pub fn restart_crowd(&mut self) {
        self.crowd_is_due |= self.has_scene_agents();
    }

    fn spawn_crowd(&mut self) {
        let (Some(document), Some(mesh)) = (&self.document, &self.mesh) else { return };
        let result = document.crowd.spawn(mesh);
        self.crowd_is_due = false;
        if let Some(spawned) = self.accept(Task::Spawn, result.map_err(Into::into)) {
            self.simulation.start(spawned.crowd);
            self.crowd_warnings = spawned.warnings;
        }
    }

    /// Turns a failure into the problem on show; a success clears that task's problem.
    fn accept<T>(&mut self, task: Task, result: Result<T>) -> Option<T> {
        self.problem.take_if(|problem| problem.task == task);
        result
            .map_err(|error| self.problem = Some(Problem { task, message: format!("{error:#}") }))
            .ok()
    }

    /// Returns whether it is other geometry than before.
    fn take_document(&mut self, document: Document, saved: Option<NavMesh>) -> bool {
        let is_reload =
            |old: &Document| (&old.source, old.read) == (&document.source, document.read);
        let is_new = !self.document.as_ref().is_some_and(is_reload);
        self.problem = None;
        self.take_values(&document, is_new);
        if is_new || saved.is_some() {
            self.importer.cancel();
            self.assembler = Arc::default();
            self.set_bare_mesh(saved, None);
        } else {
            self.apply_edits();
        }
        if let Source::File(path) = &document.source {
            self.recent.add(path, document.read);
        }
        self.builder.cancel();
        self.placer.cancel();
        self.placed.clone_from(&document.layout.pieces);
        self.document = Some(document);
        (self.attempted, self.up_to_date) = (None, true);
        is_new
    }

    /// On a reload, the user's own values stay unless the file's have changed.
    fn take_values(&mut self, new: &Document, is_other_geometry: bool) {
        let old = self.document.as_ref().filter(|old| old.source == new.source);
        // A level has nothing to say about the agent, so the last one stays.
        if new.has_settings() && old.is_none_or(|old| old.settings != new.settings) {
            self.settings = new.settings;
        }
        match old {
            Some(old) => self.layout.reload(&old.layout, &new.layout),
            None => self.layout = new.layout.clone(),
        }
        if let Some(change) = self.overrides.take_if(|_| self.level_due.is_none()) {
            change(&mut self.settings, &mut self.layout.pieces);
        }
        self.crowd_is_due |= is_other_geometry || old.is_none_or(|old| old.crowd != new.crowd);
        let is_same = |old: &Document| (&old.markup, &old.filter) == (&new.markup, &new.filter);
        if is_other_geometry || !old.is_some_and(is_same) {
            let checks = std::mem::take(&mut self.edits.checks);
            self.edits = Edits { markup: new.markup.clone(), checks, ..Edits::default() };
            self.filter = new.filter.clone();
        }
        if is_other_geometry || old.is_none_or(|old| old.checks != new.checks) {
            self.edits.checks.clone_from(&new.checks);
        }
        if is_other_geometry || old.is_none_or(|old| old.obstacles != new.obstacles) {
            let result = self.obstacles.replace_all(&new.obstacles);
            self.accept(Task::Edit, result);
        }
    }
}
