//! Flying: one flight and its search, or many flights and the load that they put on the stitches.

mod ends;
mod graph;
mod panels;
mod replay;
mod traffic;

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::flight::FlightResult;
use navscope::scene::Probe;
use navscope::stitch::StitchSettings;

use super::airspace::{Air, Airspace};
use super::playback::{self, Transport};
use super::{About, Activity, DockPanel, Pick, Pointer, Shortcut, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch, Tag};
use crate::app::tools::saved;
use crate::app::work::Edit;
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
        self.panel_ui(ui, world);
    }

    fn dock_panel(&mut self) -> Option<&mut dyn DockPanel> {
        Some(self)
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &playback::SHORTCUTS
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

    fn clear(&mut self) {
        self.ends.0.clear();
    }
}
