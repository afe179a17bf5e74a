//! The obstacles that stand on the navmesh. They are kept apart from it, and so outlast a build.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use navscope::formats::{self, Opened, ReadOptions};
use navscope::obstacles::{Hull, Obstacle, ObstacleId, ObstacleUpdate, Obstacles, Partition};
use navscope::scene::Scene;
use navscope::{NavMesh, Warning};

use super::flashes::Flashes;
use super::{Task, Work};
use crate::app::lockstep;
use crate::app::picture::{Batch, Shared, Sketch};
use crate::builtin;

/// Obstacles are named by their place in [`Standing::all`].
#[derive(Clone, Debug, PartialEq)]
pub enum ObstacleEdit {
    Add(Obstacle),
    Replace(usize, Obstacle),
    Remove(usize),
    RemoveAll,
    Configure(Rebuilding),
}

/// How changes reach the mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rebuilding {
    /// For each frame.
    pub budget_ms: f32,
    pub partition: Partition,
}

impl Default for Rebuilding {
    fn default() -> Self {
        Self { budget_ms: 2.0, partition: Partition::default() }
    }
}

/// The hull of a file, from which obstacles are made.
pub struct Prop {
    pub name: String,
    file: PathBuf,
    pub hull: Arc<Hull>,
}

impl Prop {
    fn new(file: &Path, opened: Opened) -> Result<Self> {
        let cure =
            || format!("{}: a saved navmesh is no prop; choose an .obj or a .glb", file.display());
        let piece = Scene::from(opened).pieces.pop().with_context(cure)?;
        let name = file.file_stem().unwrap_or_default().display().to_string();
        Ok(Self { name, file: file.to_owned(), hull: Arc::new(Hull::of_level(&piece.level)?) })
    }
}

pub struct Standing {
    /// The built-in one, or the last that was loaded.
    pub prop: Prop,
    pub flashes: Flashes,
    /// The last that rebuilt a tile.
    pub last_update: Option<ObstacleUpdate>,
    pub tiles_waiting: usize,
    /// Of those that touch no ground.
    pub warnings: Vec<Warning>,
    rebuilding: Rebuilding,
    all: Vec<Obstacle>,
    /// One for each of `all`.
    ids: Vec<ObstacleId>,
    /// It belongs to the window's mesh.
    manager: Obstacles,
    /// That mesh before any obstacle.
    bare: Option<NavMesh>,
    /// Whether `solids` and `warnings` are behind `all`.
    is_stale: bool,
    solids: Option<Shared<Batch>>,
}

impl Standing {
    pub fn new() -> Result<Self> {
        let (file, obj) = (Path::new(builtin::PROP_FILE), builtin::PROP_OBJ);
        Ok(Self {
            prop: Prop::new(file, formats::open_bytes(file, obj, &ReadOptions::default())?)?,
            flashes: Flashes::default(),
            last_update: None,
            tiles_waiting: 0,
            warnings: Vec::new(),
            rebuilding: Rebuilding::default(),
            all: Vec::new(),
            ids: Vec::new(),
            manager: Obstacles::default(),
            bare: None,
            is_stale: false,
            solids: None,
        })
    }

    pub fn all(&self) -> &[Obstacle] {
        &self.all
    }

    pub(super) fn manager(&self) -> &Obstacles {
        &self.manager
    }

    pub fn rebuilding(&self) -> Rebuilding {
        self.rebuilding
    }

    pub fn solids(&self) -> Option<Shared<Batch>> {
        self.solids.clone()
    }

    /// Whether another frame is needed.
    pub fn is_changing(&self) -> bool {
        self.tiles_waiting > 0 || self.flashes.is_lit()
    }

    /// An edit that fails changes nothing.
    pub(super) fn edit(&mut self, edit: ObstacleEdit) -> Result<()> {
        match edit {
            ObstacleEdit::Add(obstacle) => {
                self.ids.push(self.manager.add(obstacle.clone())?);
                self.all.push(obstacle);
            }
            ObstacleEdit::Replace(index, obstacle) if index < self.all.len() => {
                self.manager.set(self.ids[index], obstacle.clone())?;
                self.all[index] = obstacle;
            }
            ObstacleEdit::Remove(index) if index < self.all.len() => {
                self.manager.remove(self.ids.remove(index))?;
                self.all.remove(index);
            }
            ObstacleEdit::RemoveAll => {
                self.all.clear();
                self.ids.drain(..).try_for_each(|id| self.manager.remove(id).map(drop))?;
            }
            ObstacleEdit::Configure(rebuilding) => {
                self.rebuilding = rebuilding;
                self.manager.set_partition(rebuilding.partition);
            }
            ObstacleEdit::Replace(..) | ObstacleEdit::Remove(_) => {}
        }
        self.is_stale = true;
        Ok(())
    }

    pub(super) fn replace_all(&mut self, obstacles: &[Obstacle]) -> Result<()> {
        self.edit(ObstacleEdit::RemoveAll)?;
        obstacles.iter().try_for_each(|obstacle| self.edit(ObstacleEdit::Add(obstacle.clone())))
    }

    /// Puts them all on a new mesh at once, so that nobody walks into one that has yet to arrive.
    pub(super) fn move_to(&mut self, mesh: &mut NavMesh) -> Result<()> {
        let mut manager = Obstacles::default();
        manager.set_partition(self.rebuilding.partition);
        let ids = self.all.iter().map(|obstacle| manager.add(obstacle.clone()));
        self.ids = ids.collect::<Result<_, _>>()?;
        self.bare = (!self.all.is_empty()).then(|| mesh.clone());
        let update = manager.update(mesh, Duration::MAX);
        self.last_update = Some(update).filter(|update| !update.tiles.is_empty());
        (self.manager, self.flashes, self.is_stale) = (manager, Flashes::default(), true);
        Ok(())
    }

    /// The mesh after a budget's worth of rebuilding, if any tile of it is new.
    fn advance(&mut self, before: &NavMesh, budget: Duration) -> Option<NavMesh> {
        if self.manager.is_up_to_date() {
            return None;
        }
        // The crowd's history and the layers' threads still hold the old one.
        let mut mesh = before.clone();
        self.bare.get_or_insert_with(|| before.clone());
        let update = self.manager.update(&mut mesh, budget);
        self.tiles_waiting = update.tiles_left;
        self.last_update = Some(Some(update).filter(|update| !update.tiles.is_empty())?);
        self.flashes.light(before, &mesh);
        Some(mesh)
    }

    fn refresh(&mut self) {
        let mut sketch = Sketch::default();
        sketch.obstacles(&self.all);
        self.solids = (!self.all.is_empty()).then(|| Shared::new(Batch::new(&sketch)));
        let warning = |(number, obstacle): (usize, &Obstacle)| {
            obstacle.warning_on(self.bare.as_ref()?, number)
        };
        self.warnings = self.all.iter().enumerate().filter_map(warning).collect();
    }
}

impl Work {
    /// Reads a prop as the open file was read.
    pub fn load_prop(&mut self, path: PathBuf) {
        let read = self.document.as_ref().map(|open| open.read).unwrap_or_default();
        self.prop_reader.start(move |_| Prop::new(&path, formats::open(&path, &read)?));
    }

    pub(super) fn follow_obstacles(&mut self, context: &egui::Context) {
        if let Some(prop) = self.prop_reader.poll().and_then(|r| self.accept(Task::Open, r)) {
            self.document.iter_mut().for_each(|open| open.scene.name_prop(&prop.hull, &prop.file));
            self.obstacles.prop = prop;
        }
        self.obstacles.tiles_waiting = 0;
        let budget = Duration::from_secs_f32(self.obstacles.rebuilding.budget_ms / 1e3);
        self.rebuild_tiles(lockstep::time_limit(context, budget));
        if std::mem::take(&mut self.obstacles.is_stale) {
            self.obstacles.refresh();
        }
    }

    pub(super) fn rebuild_tiles(&mut self, budget: Duration) {
        if let Some(mesh) = self.mesh.as_ref().and_then(|old| self.obstacles.advance(old, budget)) {
            (self.mesh, self.exported) = (Some(Shared::new(mesh)), None);
        }
    }
}
