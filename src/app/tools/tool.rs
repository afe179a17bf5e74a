//! What the window asks of a tool.

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::scene::Probe;

use super::{Gesture, Marquee, Pick, Pointer, Tick, World};
use crate::app::command::Command;
use crate::app::picture::{Batch, Notes, Shared, Sketch};
use crate::app::simulation::Simulation;
use crate::app::work::Edit;

/// How a tool appears in the rail and in Help.
pub struct About {
    pub name: &'static str,
    pub summary: &'static str,
    pub icon: Icon,
    pub key: Key,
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

/// Pins that a tool's clicks place and its drags move.
pub trait Pinboard {
    /// Where the pins stand.
    fn feet(&self) -> Vec<Vec3>;

    fn place(&mut self, position: Vec3);

    /// `pin` is an index into [`Self::feet`].
    fn drag(&mut self, pin: usize, position: Vec3);

    fn mesh_changed(&mut self);

    fn clear(&mut self);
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

    /// With a pinboard, a tool need not handle clicks, drags, a new mesh or clearing.
    fn pinboard(&self) -> Option<&dyn Pinboard> {
        None
    }

    fn pinboard_mut(&mut self) -> Option<&mut dyn Pinboard> {
        None
    }

    fn click(&mut self, _world: World<'_>, pick: Pick) {
        self.pinboard_mut().into_iter().for_each(|pins| pins.place(pick.position));
    }

    /// In place of [`Self::click`], for a tool that takes clicks on the sky too.
    fn click_along(&mut self, world: World<'_>, pointer: Pointer) {
        pointer.spot.into_iter().for_each(|pick| self.click(world, pick));
    }

    /// The feet of the pins that can be dragged. A drag from anywhere else is a [`Gesture`].
    fn handles(&self) -> Vec<Vec3> {
        self.pinboard().map_or_else(Vec::new, Pinboard::feet)
    }

    /// `handle` is an index into [`Self::handles`].
    fn drag(&mut self, _world: World<'_>, handle: usize, pick: Pick) {
        self.pinboard_mut().into_iter().for_each(|pins| pins.drag(handle, pick.position));
    }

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
    fn take_command(&mut self) -> Option<Command> {
        None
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
    fn mesh_changed(&mut self, _world: World<'_>) {
        self.pinboard_mut().into_iter().for_each(Pinboard::mesh_changed);
    }

    /// Forgets what was placed, on Escape or when other geometry is opened.
    fn clear(&mut self) {
        self.pinboard_mut().into_iter().for_each(Pinboard::clear);
    }
}
