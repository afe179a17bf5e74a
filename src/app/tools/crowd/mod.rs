//! Spawning, selecting, dragging and ordering agents.

mod carry;
mod inspector;
mod orders;
mod presets;
mod room;
mod spawn;

use std::collections::BTreeSet;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::crowd::{AgentId, Order};

use super::outbox::Outbox;
use super::{About, Activity, Gesture, Marquee, Pick, Pointer, Shortcut, Tick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::simulation::{Change, Simulation};
use carry::Carried;
use orders::Pending;
use spawn::Spawner;

/// What a click or a drag on the ground does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Mode {
    #[default]
    Spawn,
    Select,
}

enum Dragging {
    Brush,
    Box { adds: bool },
    Agents(Carried),
}

pub struct CrowdTool {
    mode: Mode,
    pending: Option<Pending>,
    dragging: Option<Dragging>,
    pointed_at: Option<AgentId>,
    /// In metres.
    wander_radius: f32,
    spawner: Spawner,
    outbox: Outbox,
    framing: Option<Vec<Vec3>>,
    /// Pressed in this frame.
    keys: Vec<Key>,
}

impl Default for CrowdTool {
    fn default() -> Self {
        Self {
            mode: Mode::default(),
            pending: None,
            dragging: None,
            pointed_at: None,
            wander_radius: 10.0,
            spawner: Spawner::default(),
            outbox: Outbox::default(),
            framing: None,
            keys: Vec::new(),
        }
    }
}

impl CrowdTool {
    fn delete_selection(&mut self, world: World<'_>) {
        self.outbox.changes.extend(world.simulation.selection.iter().map(|&id| Change::Remove(id)));
    }

    fn obey_key(&mut self, world: World<'_>, key: Key) {
        match (key, &mut self.pending) {
            (Key::Num1, _) => (self.mode, self.pending) = (Mode::Spawn, None),
            (Key::Num2, _) => (self.mode, self.pending) = (Mode::Select, None),
            (Key::Enter, _) => self.finish_patrol(world),
            (Key::Backspace, Some(Pending::Patrol(stops))) => _ = stops.pop(),
            // A Mac's Delete key is Backspace.
            (Key::Delete | Key::Backspace, None) => self.delete_selection(world),
            _ => {}
        }
    }
}

impl Tool for CrowdTool {
    fn about(&self) -> About {
        let summary = "Spawn, drag and order agents";
        About { name: "Crowd", summary, icon: Icon::Users, key: Key::U }
    }

    fn hint(&self) -> &'static str {
        match (&self.pending, self.pointed_at, self.mode) {
            (Some(Pending::GoTo), ..) => "Click where they should go",
            (Some(Pending::Follow), ..) => "Click the agent to follow",
            (Some(Pending::Patrol(_)), ..) => "Click each stop of the patrol, then press Enter",
            _ if matches!(self.dragging, Some(Dragging::Agents(_))) => "Let go to set them down",
            (None, Some(_), _) => "Click to select, Shift+click to add, or drag to move",
            (None, None, Mode::Spawn) => "Click to spawn an agent, or drag to paint many",
            (None, None, Mode::Select) => "Click an agent, or drag a box around several",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        ui.add_enabled_ui(world.mesh.is_some(), |ui| self.panel_ui(ui, world));
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &[
            Shortcut { key: Key::Num1, name: "Spawn" },
            Shortcut { key: Key::Num2, name: "Select" },
            Shortcut { key: Key::Delete, name: "Delete the selection" },
            Shortcut { key: Key::Enter, name: "Start the patrol" },
            Shortcut { key: Key::Backspace, name: "Take back a stop" },
        ]
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[("Add to the selection", &["Shift+click", "Shift+drag"])]
    }

    fn key_pressed(&mut self, key: Key) {
        self.keys.push(key);
    }

    fn select_all(&mut self, world: World<'_>) {
        self.outbox.select_all(world.simulation);
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        let keys = std::mem::take(&mut self.keys);
        keys.iter().for_each(|&key| self.obey_key(world, key));
        let is_orphaned = self.pending.take_if(|_| world.simulation.selection.is_empty()).is_some();
        if is_orphaned || !keys.is_empty() { Activity::Changing } else { Activity::Idle }
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        let on_mesh = hovered.filter(|pick| pick.polygon.is_some()).map(|pick| pick.position);
        let agent = self.pointed_at.and_then(|id| world.simulation.crowd().agent(id));
        let is_selecting =
            matches!(self.dragging, Some(Dragging::Agents(_) | Dragging::Box { .. }));
        match (&self.pending, agent, on_mesh) {
            (_, Some(agent), _) => {
                sketch.circle(agent.position(), agent.settings().radius * 1.3, Tag::Draft)
            }
            (Some(Pending::Patrol(stops)), ..) => {
                sketch.patrol(&stops.iter().copied().chain(on_mesh).collect::<Vec<_>>())
            }
            (Some(Pending::GoTo), _, Some(point)) => sketch.points.push((point, Tag::Draft)),
            (None, _, Some(point)) if self.mode == Mode::Spawn && !is_selecting => {
                self.spawner.sketch(world, point, sketch)
            }
            _ => {}
        }
    }

    fn hover(&mut self, world: World<'_>, pointer: Option<Pointer>) -> bool {
        let wants_ground = matches!(self.pending, Some(Pending::GoTo | Pending::Patrol(_)));
        self.pointed_at = pointer.filter(|_| !wants_ground).and_then(|pointer| {
            let met = world.simulation.crowd().agents().filter_map(|agent| {
                let settings = agent.settings();
                Some((
                    pointer.meets(agent.position(), settings.radius, settings.height)?,
                    agent.id(),
                ))
            });
            Some(met.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
        });
        self.pointed_at.is_some()
    }

    fn click_thing(&mut self, world: World<'_>, pointer: Pointer) {
        let Some(id) = self.pointed_at.filter(|&id| world.simulation.crowd().agent(id).is_some())
        else {
            return;
        };
        let clicked = BTreeSet::from([id]);
        match (&self.pending, &world.simulation.selection) {
            (Some(Pending::Follow), selection) if *selection == clicked => {
                self.outbox.refuse("An agent cannot follow itself. Click another.")
            }
            (Some(Pending::Follow), _) => self.give(world, Order::Follow(id)),
            (_, selection) if pointer.modifiers.shift => {
                self.outbox.selection = Some(selection ^ &clicked)
            }
            _ => self.outbox.selection = Some(clicked),
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        self.outbox.notice = None;
        match self.mode {
            _ if self.pending.is_some() => self.aim_order(world, pick.position),
            // A Shift+click that just misses an agent must not lose the selection.
            _ if pick.modifiers.shift => {}
            Mode::Select => self.outbox.selection = Some(BTreeSet::new()),
            Mode::Spawn => self.spawner.click(world, pick.position, &mut self.outbox),
        }
    }

    fn begin_gesture(&mut self, world: World<'_>, pointer: Pointer) -> Gesture {
        if self.pending.is_some() {
            return Gesture::MoveCamera;
        }
        let adds = pointer.modifiers.shift;
        let held = self.pointed_at.filter(|_| !adds);
        if let Some(agent) = held.and_then(|id| world.simulation.crowd().agent(id)) {
            self.dragging = Some(Dragging::Agents(Carried::pick_up(world.simulation, agent)));
            return Gesture::Carry(agent.position());
        }
        if adds || self.mode == Mode::Select {
            self.dragging = Some(Dragging::Box { adds });
            return Gesture::Enclose;
        }
        let Some(spot) = pointer.spot.filter(|spot| spot.polygon.is_some()) else {
            return Gesture::MoveCamera;
        };
        (self.dragging, self.outbox.notice) = (Some(Dragging::Brush), None);
        self.spawner.paint_to(world, spot.position, &mut self.outbox);
        Gesture::Paint
    }

    fn continue_gesture(&mut self, world: World<'_>, pointer: Pointer) {
        match (&mut self.dragging, pointer.spot.filter(|spot| spot.polygon.is_some())) {
            (Some(Dragging::Brush), Some(spot)) => {
                self.spawner.paint_to(world, spot.position, &mut self.outbox)
            }
            (Some(Dragging::Brush), None) => self.spawner.lift_brush(),
            (Some(Dragging::Agents(carried)), _) => {
                self.outbox.changes.extend(carried.follow(world.simulation, pointer))
            }
            _ => {}
        }
    }

    fn end_gesture(&mut self, world: World<'_>, marquee: Option<Marquee>) {
        let crowd = world.simulation.crowd();
        match (self.dragging.take(), marquee) {
            (Some(Dragging::Brush), _) => self.spawner.end_stroke(),
            (Some(Dragging::Agents(carried)), _) => {
                self.outbox.changes.extend(carried.set_down(crowd))
            }
            (Some(Dragging::Box { adds }), Some(marquee)) => {
                let kept = world.simulation.selection.iter().copied().filter(|_| adds);
                let boxed =
                    crowd.agents().filter(|a| marquee.holds(a.position(), a.settings().height));
                self.outbox.selection = Some(kept.chain(boxed.map(|agent| agent.id())).collect());
            }
            _ => {}
        }
    }

    fn take_framing(&mut self) -> Option<Vec<Vec3>> {
        self.framing.take()
    }

    fn direct(&mut self, simulation: &mut Simulation) {
        self.outbox.deliver(simulation);
    }

    fn shows_crowd(&self) -> bool {
        true
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        self.spawner.mesh_changed(world);
    }

    fn clear(&mut self) {
        self.outbox.notice = None;
        if self.pending.take().is_none() {
            self.outbox.selection = Some(BTreeSet::new());
        }
    }
}
