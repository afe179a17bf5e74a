//! What clicks in the view do. A tool is a file here that implements [`Tool`], and a line in [`all`].

mod airspace;
mod area;
mod checks;
mod crowd;
mod flight;
mod follower;
mod impassable;
mod input;
mod inspect;
mod job;
mod link;
mod mesh;
mod numbering;
mod obstacle;
mod path;
mod pieces;
mod query;
mod saved;
mod search;
mod skeleton;
mod stitcher;
mod target;
mod toggle;
mod tree;
mod trip;
mod ways;
mod why;

use std::rc::Rc;
use std::sync::Arc;

use egui::{Key, Modifiers, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::flight::FlightSettings;
use navscope::scene::Probe;
use navscope::stitch::{Piece, StitchSettings};
use navscope::{Agent, AreaFilter, NavMesh, PolyId};
use rayon::ThreadPool;

pub use input::{Gesture, Marquee, Pointer};
pub use path::Route;
pub use query::marks;

use super::command::{Action, Command};
use super::picture::{Batch, LevelModel, Notes, Shared, Sketch};
use super::simulation::Simulation;
use super::work::{CheckRun, Edit, Edits, Joins, Layout, Standing, Subject, Work};
use trip::Trip;

/// The path tool's place in [`all`].
pub const PATH: usize = 0;
/// The Why tool's.
pub const WHY: usize = 1;
/// The checks tool's.
pub const CHECKS: usize = 2;
/// The pieces tool's.
pub const PIECES: usize = 13;
/// The key that chooses the obstacle tool.
pub const OBSTACLE_KEY: Key = Key::Z;

/// The tools in the order of the rail. The first is active at start.
pub fn all(context: &egui::Context) -> Vec<Box<dyn Tool>> {
    let request = Rc::default();
    let airspace = airspace::Airspace::new(context);
    vec![
        Box::new(path::PathTool::new(Trip::new(&request, context))),
        Box::new(why::WhyTool::new(Trip::new(&request, context), context)),
        Box::<checks::ChecksTool>::default(),
        Box::new(search::SearchTool::new(Trip::new(&request, context))),
        Box::new(skeleton::SkeletonTool::new(Trip::new(&request, context))),
        Box::<query::QueryTool>::default(),
        Box::<query::NeighbourhoodTool>::default(),
        Box::<inspect::InspectTool>::default(),
        Box::<link::LinkTool>::default(),
        Box::<area::AreaTool>::default(),
        Box::<toggle::ToggleTool>::default(),
        Box::<crowd::CrowdTool>::default(),
        Box::<target::TargetTool>::default(),
        Box::<pieces::PiecesTool>::default(),
        Box::<obstacle::ObstacleTool>::default(),
        Box::new(stitcher::StitcherTool::new(airspace.clone(), context)),
        Box::new(flight::FlightTool::new(airspace, context)),
        Box::new(mesh::MeshTool::new(context)),
        Box::<impassable::ImpassableTool>::default(),
    ]
}

/// How a tool appears in the rail and in Help.
pub struct About {
    pub name: &'static str,
    pub summary: &'static str,
    pub icon: Icon,
    pub key: Key,
}

/// What a tool works on.
#[derive(Clone, Copy)]
pub struct World<'a> {
    /// `None` until a build has succeeded.
    pub mesh: Option<&'a NavMesh>,
    /// The same, to hand to another thread.
    pub shared_mesh: Option<&'a Shared<NavMesh>>,
    pub is_unsaved: bool,
    pub filter: &'a AreaFilter,
    pub edits: &'a Edits,
    pub obstacles: &'a Standing,
    pub simulation: &'a Simulation,
    pub agent: Agent,
    pub sample_path: Option<[Vec3; 2]>,
    /// Where they stand now, which may be ahead of `level` and `mesh`.
    pub pieces: &'a [Piece],
    /// The same pieces, with their names and boxes.
    pub layout: &'a Layout,
    pub stitch: StitchSettings,
    pub flight: FlightSettings,
    /// The triangles of all the pieces; `None` for a saved navmesh.
    pub level: Option<&'a Shared<LevelModel>>,
    /// The mesh before any ground stitch or edit.
    pub unstitched: Option<&'a Shared<NavMesh>>,
    pub joins: &'a Joins,
    /// The mesh with all that made it.
    pub subject: Option<&'a Shared<Subject>>,
    /// The last run of the checks.
    pub checked: Option<&'a Shared<CheckRun>>,
    /// For a tool's own heavy work.
    pub pool: &'a Arc<ThreadPool>,
}

impl<'a> From<&'a Work> for World<'a> {
    fn from(work: &'a Work) -> Self {
        let sample_path = work.document.as_ref().and_then(|document| document.sample_path());
        Self {
            mesh: work.mesh.as_deref(),
            shared_mesh: work.mesh.as_ref(),
            is_unsaved: work.history.is_unsaved(),
            filter: &work.filter,
            edits: work.edits(),
            obstacles: &work.obstacles,
            simulation: &work.simulation,
            agent: work.agent(),
            sample_path,
            pieces: &work.layout.pieces,
            layout: &work.layout,
            stitch: work.layout.stitch,
            flight: work.layout.flight,
            level: work.level(),
            unstitched: work.unstitched.as_ref(),
            joins: &work.joins,
            subject: work.subject.as_ref(),
            checked: work.checker.last.as_ref(),
            pool: &work.pool,
        }
    }
}

/// The visible spot under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub position: Vec3,
    /// `None` on the level where there is no navmesh.
    pub polygon: Option<PolyId>,
    pub modifiers: Modifiers,
}

/// What the active tool is told once a frame.
#[derive(Clone, Copy)]
pub struct Tick {
    /// Since the last frame.
    pub seconds: f32,
    pub hovered: Option<Pick>,
    /// How near the hovered spot a thing must be to count as under the pointer, in metres.
    pub reach: f32,
}

/// Whether a tool needs another frame. An idle window draws none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub enum Activity {
    Idle,
    /// It is playing, or has results that the panels have yet to show.
    Changing,
}

impl Activity {
    pub fn changing_if(is_changing: bool) -> Self {
        if is_changing { Self::Changing } else { Self::Idle }
    }
}

/// A key that works only while its tool is active.
#[derive(PartialEq)]
pub struct Shortcut {
    pub key: Key,
    /// As Help lists it.
    pub name: &'static str,
}

/// A tool's own tab in the dock, which comes to the front when the tool is chosen.
pub trait DockPanel {
    /// Beside the tabs, in a row that is filled from the right.
    fn controls_ui(&mut self, ui: &mut Ui);

    fn ui(&mut self, ui: &mut Ui);
}

/// Only the active tool gets input and is drawn, but every tool hears of a new mesh.
pub trait Tool {
    fn about(&self) -> About;

    /// What a click does now, in one line.
    fn hint(&self) -> &'static str;

    /// Its options and results.
    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>);

    fn dock_panel(&mut self) -> Option<&mut dyn DockPanel> {
        None
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &[]
    }

    /// What the mouse does in it, for Help: each entry is a name and its key caps.
    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[]
    }

    /// Whether clicks and drags mean nothing to it until there is a navmesh.
    fn needs_mesh(&self) -> bool {
        true
    }

    /// `key` is one of [`Self::shortcuts`].
    fn key_pressed(&mut self, _key: Key) {}

    /// On Ctrl+A.
    fn select_all(&mut self, _world: World<'_>) {}

    /// Called every frame, after all input and before the tool is drawn.
    fn tick(&mut self, _world: World<'_>, _tick: Tick) -> Activity {
        Activity::Idle
    }

    /// Shapes too many to sketch afresh in every frame. They lie under the sketch.
    fn batch(&self) -> Option<Shared<Batch>> {
        None
    }

    /// Labels too many to show at once. Earlier lists have the first pick of the room.
    fn notes(&self) -> Vec<Notes> {
        Vec::new()
    }

    /// Called every frame. The shapes go to the GPU only when they differ from the last.
    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch);

    fn click(&mut self, _world: World<'_>, _pick: Pick) {}

    /// In place of [`Self::click`], for a tool that takes clicks on the sky too.
    fn click_along(&mut self, world: World<'_>, pointer: Pointer) {
        pointer.spot.into_iter().for_each(|pick| self.click(world, pick));
    }

    /// The feet of the pins that can be dragged. A drag from anywhere else is a [`Gesture`].
    fn handles(&self) -> Vec<Vec3> {
        Vec::new()
    }

    /// `handle` is an index into [`Self::handles`].
    fn drag(&mut self, _world: World<'_>, _handle: usize, _pick: Pick) {}

    /// In place of [`Self::drag`], for handles that are not on the ground.
    fn drag_along(&mut self, world: World<'_>, handle: usize, pointer: Pointer) {
        pointer.spot.into_iter().for_each(|pick| self.drag(world, handle, pick));
    }

    /// Returns whether the pointer is on a thing of the tool's, so that a click goes to
    /// [`Self::click_thing`] and not to the ground behind it. It is given `None` during a drag, and
    /// is not asked between a press and what comes of it, so a thing that walks off is still caught.
    fn hover(&mut self, _world: World<'_>, _pointer: Option<Pointer>) -> bool {
        false
    }

    fn click_thing(&mut self, _world: World<'_>, _pointer: Pointer) {}

    /// Says what a drag from `pointer` does.
    fn begin_gesture(&mut self, _world: World<'_>, _pointer: Pointer) -> Gesture {
        Gesture::MoveCamera
    }

    /// Called in every frame of carrying or painting.
    fn continue_gesture(&mut self, _world: World<'_>, _pointer: Pointer) {}

    /// The button was let go. `marquee` is the box, if one was drawn.
    fn end_gesture(&mut self, _world: World<'_>, _marquee: Option<Marquee>) {}

    /// Points that the camera should bring into sight.
    fn take_framing(&mut self) -> Option<Vec<Vec3>> {
        None
    }

    /// The changes that it wants made. They are made at the end of the frame.
    fn take_edits(&mut self) -> Vec<Edit> {
        Vec::new()
    }

    /// What it asks of the app, such as a file dialog.
    fn take_action(&mut self) -> Option<Action> {
        None
    }

    /// In place of [`Self::take_action`], for what has an argument.
    fn take_command(&mut self) -> Option<Command> {
        self.take_action().map(Command::Run)
    }

    /// Takes up two points that another tool found no path between.
    fn ask_about(&mut self, _ends: [Vec3; 2]) {}

    /// Whether the islands layer takes the place of the navmesh while it is active.
    fn shows_islands(&self) -> bool {
        false
    }

    /// Changes the crowd. Every tool is called once a frame, after all input.
    fn direct(&mut self, _simulation: &mut Simulation) {}

    /// Whether choosing it brings the timeline to the front of the dock.
    fn shows_crowd(&self) -> bool {
        false
    }

    /// Whether the layers and the tint of steep faces are left out, since it draws its own.
    fn hides_ground(&self) -> bool {
        false
    }

    /// Whether the path tool's path stays on show, to be seen following the edits.
    fn shows_path(&self) -> bool {
        false
    }

    /// Its pins and options, to be saved with the scene.
    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        None
    }

    /// Takes them from a scene that has been opened, and passes over what it does not know.
    fn set_probe(&mut self, _world: World<'_>, _probe: &Probe) {}

    /// The navmesh or the filter was replaced: old ids are void, and results are due again.
    fn mesh_changed(&mut self, world: World<'_>);

    /// Forgets what was placed, on Escape or when other geometry is opened.
    fn clear(&mut self);
}
