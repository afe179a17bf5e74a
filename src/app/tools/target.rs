//! Sending agents to a point: by a new path, or by patching the end of the one that they have.

use std::collections::BTreeSet;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::crowd::{AgentState, CrowdAgent, Order};
use navscope::scene::Probe;

use super::outbox::Outbox;
use super::ways::Ways;
use super::{About, Activity, Gesture, Pick, Pointer, Tick, Tool, World, saved};
use crate::app::picture::{Batch, Shared, Sketch, Tag};
use crate::app::simulation::{Change, Simulation};
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::{units, widgets};

/// More agents' ways than this would hide the level.
const WAYS_SHOWN: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Plan,
    Patch,
}

#[derive(Default)]
pub struct TargetTool {
    /// The last that was given.
    target: Option<(Vec3, Method)>,
    has_agents: bool,
    ways: Ways,
    outbox: Outbox,
}

/// The selection, or everyone if there is none.
fn addressed(simulation: &Simulation) -> impl Iterator<Item = &CrowdAgent> {
    let selection = &simulation.selection;
    let is_everyone = [0, simulation.crowd().len()].contains(&selection.len());
    simulation.crowd().agents().filter(move |agent| is_everyone || selection.contains(&agent.id()))
}

impl TargetTool {
    fn send(&mut self, world: World<'_>, point: Vec3, method: Method) {
        if world.simulation.crowd().is_empty() {
            return self
                .outbox
                .refuse("There is nobody to send. Spawn agents with the Crowd tool (U).");
        }
        let Some(goal) = world.mesh.and_then(|mesh| mesh.nearest_point_with(point, world.filter))
        else {
            return self.outbox.refuse("There is no navmesh there to go to.");
        };
        (self.target, self.outbox.notice) = (Some((goal.position, method)), None);
        self.outbox.changes.extend(addressed(world.simulation).map(|agent| match method {
            Method::Plan => Change::Order(agent.id(), Order::GoTo(goal.position)),
            Method::Patch => Change::MoveTarget(agent.id(), goal.position),
        }));
    }

    /// Where the ends of corridors were left, if walls kept them from a patched target.
    fn short_ends<'a>(&self, simulation: &'a Simulation) -> impl Iterator<Item = Vec3> + use<'a> {
        let patched = self.target.filter(|&(_, method)| method == Method::Patch);
        addressed(simulation).filter_map(move |agent| {
            let (Order::GoTo(end), (target, _)) = (agent.order(), patched?) else { return None };
            (end.distance(target) > agent.settings().radius).then_some(*end)
        })
    }
}

impl Tool for TargetTool {
    fn about(&self) -> About {
        let summary = "Send agents to a point";
        About { name: "Move target", summary, icon: Icon::Flag, key: Key::M }
    }

    fn hint(&self) -> &'static str {
        match self.has_agents {
            true => "Click to plan paths, or Shift+click or Shift+drag to patch their ends",
            false => "Spawn agents with the Crowd tool (U), then click where they should go",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let simulation = world.simulation;
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            let who = match simulation.selection.len() {
                0 => format!("Everyone: {}", units::count_of(simulation.crowd().len(), "agent")),
                count => format!("The selection: {}", units::count_of(count, "agent")),
            };
            ui.label(widgets::strong(ui, who));
            widgets::from_right(ui, |ui| {
                if widgets::row_button(
                    ui,
                    Icon::Users,
                    "Send everyone",
                    !simulation.selection.is_empty(),
                ) {
                    self.outbox.selection = Some(BTreeSet::new());
                }
            });
        });
        let (position, method) = match self.target {
            Some((point, Method::Plan)) => (units::position(point), "A new search"),
            Some((point, Method::Patch)) => (units::position(point), "A patch, with no search"),
            None => ("–".to_owned(), "–"),
        };
        widgets::fact(ui, "Last target", &position, "Where the last click sent them.");
        widgets::fact(
            ui,
            "Reached by",
            method,
            "A patch slides each corridor's end over the navmesh.",
        );
        let count = |holds: fn(&CrowdAgent) -> bool| {
            units::count(addressed(simulation).filter(|agent| holds(agent)).count())
        };
        let waiting = count(|agent| agent.state() == AgentState::Planning);
        widgets::fact(ui, "Waiting for a path", &waiting, "In the path queue.");
        let short = units::count(self.short_ends(simulation).count());
        widgets::fact(
            ui,
            "Ends held by a wall",
            &short,
            "A patch does not go around. Click to plan.",
        );
        let at_rest = count(|agent| agent.state() == AgentState::Arrived);
        widgets::fact(ui, "Settled", &at_rest, "At the target, or as near as the others let them.");
        self.outbox.notice_ui(ui);
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[("Patch with no search", &["Shift+click", "Shift+drag"])]
    }

    fn select_all(&mut self, world: World<'_>) {
        self.outbox.select_all(world.simulation);
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        self.has_agents = !world.simulation.crowd().is_empty();
        let under_way = addressed(world.simulation)
            .filter(|agent| agent.state() != AgentState::Arrived && *agent.order() != Order::Stay);
        match world.simulation.shared_mesh() {
            Some(mesh) => self.ways.update(mesh, under_way.take(WAYS_SHOWN)),
            None => self.ways = Ways::default(),
        }
        Activity::Idle
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.ways.batch.clone()
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        sketch.clone_from(&self.ways.first_legs);
        let Some((target, _)) = self.target.filter(|_| !world.simulation.crowd().is_empty()) else {
            return;
        };
        sketch.pin(target, world.agent, "Target", Tag::Goal);
        if let Some(end) = self.short_ends(world.simulation).next() {
            sketch.dashed_line(end, target, Tag::Shortfall);
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        self.send(
            world,
            pick.position,
            if pick.modifiers.shift { Method::Patch } else { Method::Plan },
        );
    }

    fn begin_gesture(&mut self, world: World<'_>, pointer: Pointer) -> Gesture {
        if !pointer.modifiers.shift {
            return Gesture::MoveCamera;
        }
        self.continue_gesture(world, pointer);
        Gesture::Paint
    }

    fn continue_gesture(&mut self, world: World<'_>, pointer: Pointer) {
        let is_new = |spot: &Pick| {
            self.target.is_none_or(|(target, _)| target.distance(spot.position) > 0.02)
        };
        if let Some(spot) = pointer.spot.filter(|spot| spot.polygon.is_some() && is_new(spot)) {
            self.send(world, spot.position, Method::Patch);
        }
    }

    fn direct(&mut self, simulation: &mut Simulation) {
        self.outbox.deliver(simulation);
    }

    fn shows_crowd(&self) -> bool {
        true
    }

    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        self.target.map(|(target, _)| saved::probe([target]))
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &Probe) {
        self.target = probe.points.first().map(|&target| (target, Method::Plan));
    }

    fn clear(&mut self) {
        (self.target, self.outbox.notice) = (None, None);
    }
}
