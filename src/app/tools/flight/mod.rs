//! Flying: one flight and its search, or many flights and the load that they put on the stitches.

mod ends;
mod graph;
mod replay;
mod traffic;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::flight::{FlightGraph, FlightResult};
use navscope::scene::Probe;
use navscope::stitch::StitchSettings;

use super::airspace::{Air, Airspace, k2_ui};
use super::search::plot::plots_ui;
use super::search::transport::{self, Transport};
use super::trip::{fact_ui, note_ui};
use super::{About, Activity, DockPanel, Pick, Pointer, Shortcut, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch, Tag};
use crate::app::theme::colours;
use crate::app::tools::saved;
use crate::app::work::Edit;
use crate::app::{units, widgets};
use ends::Ends;
use graph::GraphView;
use replay::Replay;
use traffic::{Loads, Traffic};

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    One,
    Many,
}

const MODES: [(Mode, &str, &str); 2] = [
    (Mode::One, "One flight", "From a start to a goal, with its search."),
    (Mode::Many, "Many flights", "Colours each stitch by the flights that go along it."),
];

/// All that the batch depends on, but for the replay.
type Drawn = (Option<Shared<Air>>, Mode, GraphView, Option<Shared<Loads>>);

pub struct FlightTool {
    airspace: Airspace,
    mode: Mode,
    ends: Ends,
    replay: Option<Replay>,
    transport: Transport,
    traffic: Traffic,
    view: GraphView,
    /// The scene's, for the dock, which is not given the world.
    stitch: StitchSettings,
    drawn: Option<(Drawn, Shared<Batch>)>,
    edits: Vec<Edit>,
}

impl FlightTool {
    pub fn new(airspace: Airspace, context: &egui::Context) -> Self {
        Self {
            airspace,
            mode: Mode::One,
            ends: Ends::default(),
            replay: None,
            transport: Transport::default(),
            traffic: Traffic::new(context),
            view: GraphView::default(),
            stitch: StitchSettings::default(),
            drawn: None,
            edits: Vec::new(),
        }
    }

    fn result(&self) -> Option<&FlightResult> {
        self.replay.as_ref().map(|replay| &replay.result)
    }

    /// What is wrong with each end, to follow its name.
    fn faults(&self) -> [Option<String>; 2] {
        let Some(FlightResult::OffGraph { start, goal }) = self.result() else {
            return [None, None];
        };
        [start, goal].map(|fault| fault.as_ref().map(ToString::to_string))
    }

    /// Searches again if the ends or the graph have changed. Returns whether there is news.
    fn fly(&mut self, air: Option<Shared<Air>>, seconds: f32) -> bool {
        let question = air.zip(self.ends.both());
        let is_new = question != self.replay.as_ref().map(|old| (old.air.clone(), old.ends));
        if is_new {
            self.replay = question.map(|(air, ends)| Replay::record(air, ends));
            self.transport.load(self.replay.as_ref().map_or(0, |replay| replay.history.len()));
        }
        self.transport.pass_time(seconds);
        self.replay.as_mut().is_some_and(|replay| replay.seek(self.transport.step())) || is_new
    }

    fn draw(&self, air: Option<&Air>) -> Batch {
        let mut sketch = Sketch::default();
        let Some(air) = air else { return Batch::default() };
        // A search's own nodes would be lost among the graph's.
        if self.mode == Mode::Many || self.transport.is_at_end() {
            self.view.sketch(&air.graph, &mut sketch);
        }
        if self.mode == Mode::Many {
            self.traffic.loads().into_iter().for_each(|loads| loads.sketch(&mut sketch));
        } else {
            let stitches = air.graph.stitches().iter();
            sketch.lines.extend(stitches.map(|stitch| ([stitch.from, stitch.to], Tag::OldStitch)));
            self.replay.iter().for_each(|replay| replay.sketch(&mut sketch));
        }
        Batch::new(&sketch)
    }

    fn one_flight_ui(&mut self, ui: &mut Ui, world: World<'_>, graph: Option<&FlightGraph>) {
        let colours = colours(ui);
        let (icon, colour, text) = match self.result() {
            None => (Icon::CircleDashed, colours.text_weak, "No flight yet"),
            Some(FlightResult::Complete(_)) => (Icon::CircleCheck, colours.good, "Complete"),
            Some(FlightResult::Partial(_)) => (Icon::TriangleAlert, colours.warning, "Partial"),
            Some(FlightResult::Unfinished(_)) => {
                (Icon::CircleEllipsis, colours.accent, "Searching")
            }
            Some(_) => (Icon::CircleX, colours.error, "Off the graph"),
        };
        self.airspace.status_ui(ui, world, |ui| {
            widgets::verdict(ui, icon, colour, text);
            widgets::from_right(ui, |ui| self.ends.buttons_ui(ui, || example(graph?)));
        });
        self.ends.heights_ui(ui);
        let path = self.result().and_then(FlightResult::path);
        fact_ui(ui, "Length", path.map(|path| units::metres(path.length)), "Once straightened.");
        let raw = path.map(|path| path.nodes.windows(2).map(|leg| leg[0].distance(leg[1])).sum());
        fact_ui(ui, "Before straightening", raw.map(units::metres), "From node to node.");
        let stitches = path.map(|path| units::count(path.stitches.len()));
        fact_ui(ui, "Stitches crossed", stitches, "Those that A* went along.");
    }
}

/// A long flight: between the two furthest apart of some random points.
fn example(graph: &FlightGraph) -> Option<[Vec3; 2]> {
    let points: Vec<_> = (0..32).filter_map(|seed| graph.random_point(seed)).collect();
    let pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| [a, b]));
    pairs.max_by(|p, q| p[0].distance(p[1]).total_cmp(&q[0].distance(q[1])))
}

impl DockPanel for FlightTool {
    fn controls_ui(&mut self, ui: &mut Ui) {
        if self.mode == Mode::One {
            self.transport.ui(ui);
        }
    }

    fn ui(&mut self, ui: &mut Ui) {
        if self.mode == Mode::Many {
            let mut stitch = self.stitch;
            self.traffic.charts_ui(ui, &mut stitch);
            self.edits.extend((stitch != self.stitch).then_some(Edit::SetStitch(stitch)));
            return;
        }
        let advice = match &self.replay {
            Some(replay) if !replay.history.is_empty() => {
                if let Some(step) = plots_ui(ui, &replay.history, self.transport.step()) {
                    self.transport.go_to(step);
                }
                return;
            }
            Some(Replay { result: FlightResult::Complete(_), .. }) => {
                "The ends are in sight of each other, so there is nothing to search."
            }
            None if self.ends.both().is_some() => "The search shows here once there is a graph.",
            _ => "Place a start and a goal in free air to see the search between them.",
        };
        ui.centered_and_justified(|ui| ui.weak(advice));
    }
}

impl Tool for FlightTool {
    fn about(&self) -> About {
        let summary = "Fly, and find bottlenecks";
        About { name: "Flight", summary, icon: Icon::Rocket, key: Key::Y }
    }

    fn hint(&self) -> &'static str {
        match (self.mode, self.ends.0.len(), self.result()) {
            (Mode::Many, ..) => "Raise k2 to spread the flights over more stitches",
            (_, 0, _) => "Click a surface or the sky to place the start",
            (_, 1, _) => "Click a surface or the sky to place the goal",
            (.., Some(FlightResult::OffGraph { .. })) => "Drag the grey pin into free air",
            _ => "Drag a pin, with Shift for its height. Space plays the search",
        }
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        widgets::chips(ui, &mut self.mode, &MODES);
        let air = self.airspace.air();
        let graph = air.as_ref().map(|air| &air.graph);
        match self.mode {
            Mode::One => self.one_flight_ui(ui, world, graph),
            Mode::Many if air.is_some() => self.traffic.inspector_ui(ui),
            Mode::Many => self.airspace.status_ui(ui, world, |_| {}),
        }
        ui.separator();
        let (mut flight, mut stitch) = (world.flight, world.stitch);
        k2_ui(ui, &mut stitch);
        graph::settings_ui(ui, &mut flight);
        self.edits.extend((stitch != world.stitch).then_some(Edit::SetStitch(stitch)));
        self.edits.extend((flight != world.flight).then_some(Edit::SetFlight(flight)));
        self.view.ui(ui, graph);
        let count = |count: fn(&FlightGraph) -> usize| graph.map(count).map(units::count);
        fact_ui(ui, "Graph nodes", count(FlightGraph::node_count), "In all the pieces.");
        fact_ui(ui, "Graph edges", count(FlightGraph::edge_count), "Within the pieces.");
        let tooltip = "Parts with no way between them, once stitched.";
        fact_ui(ui, "Components", count(FlightGraph::component_count), tooltip);
        for (name, fault) in ends::NAMES.into_iter().zip(self.faults()) {
            if let Some(fault) = fault.filter(|_| self.mode == Mode::One) {
                note_ui(ui, &format!("The {} {fault}.", name.to_lowercase()));
            }
        }
    }

    fn dock_panel(&mut self) -> Option<&mut dyn DockPanel> {
        Some(self)
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &transport::SHORTCUTS
    }

    fn controls(&self) -> &'static [(&'static str, &'static [&'static str])] {
        &[("Move a pin at its height", &["Drag"]), ("Raise or lower a pin", &["Shift+drag"])]
    }

    fn key_pressed(&mut self, key: Key) {
        self.transport.press(key);
    }

    fn tick(&mut self, world: World<'_>, tick: Tick) -> Activity {
        self.stitch = world.stitch;
        let is_building = self.airspace.update(world);
        let air = self.airspace.air();
        let (has_flown, is_going) = match self.mode {
            Mode::One => (self.fly(air.clone(), tick.seconds), self.transport.is_playing()),
            Mode::Many => (false, self.traffic.update(world, air.as_ref())),
        };
        let due = (air.clone(), self.mode, self.view, self.traffic.loads().cloned());
        if has_flown || self.drawn.as_ref().is_none_or(|(drawn, _)| *drawn != due) {
            self.drawn = Some((due, Shared::new(self.draw(air.as_deref()))));
        }
        Activity::changing_if(is_building || has_flown || is_going)
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.drawn.as_ref().map(|(_, batch)| batch.clone())
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        match self.mode {
            Mode::One => self.ends.sketch(world, self.faults().map(|f| f.is_some()), sketch),
            Mode::Many => self.traffic.loads().into_iter().for_each(|l| l.label_worst(sketch)),
        }
    }

    fn click_along(&mut self, world: World<'_>, pointer: Pointer) {
        if self.mode == Mode::One {
            self.ends.place(world, pointer);
        }
    }

    fn handles(&self) -> Vec<Vec3> {
        if self.mode == Mode::One { self.ends.0.clone() } else { Vec::new() }
    }

    fn drag_along(&mut self, world: World<'_>, handle: usize, pointer: Pointer) {
        self.ends.drag(world, handle, pointer);
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn needs_mesh(&self) -> bool {
        false
    }

    fn hides_ground(&self) -> bool {
        true
    }

    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        let mut probe = saved::probe(self.ends.0.iter().copied());
        saved::put_choice(&mut probe, &MODES, self.mode);
        if self.mode == Mode::Many {
            saved::put_number(&mut probe, "flights", self.traffic.flights);
        }
        (self.mode == Mode::Many || !self.ends.0.is_empty()).then_some(probe)
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &Probe) {
        self.ends.0 = saved::ends(probe);
        saved::take_choice(probe, &MODES, &mut self.mode);
        let flights = saved::number(probe, "flights", 1.0..=10_000.0);
        self.traffic.flights = flights.map_or(self.traffic.flights, |it| it as usize);
    }

    fn mesh_changed(&mut self, _world: World<'_>) {}

    fn clear(&mut self) {
        self.ends.0.clear();
    }
}
