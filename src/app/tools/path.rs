//! Two clicks give a path.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use egui::{Key, Ui};
use lucide_icons::Icon;
use navscope::scene::Probe;
use navscope::{PathResult, PathSearch};

use super::checks::check_between;
use super::trip::{Question, Trip, algorithm_name};
use super::{About, Activity, Pick, Pinboard, Tick, Tool, World};
use crate::app::command::Command;
use crate::app::picture::{Pins, Route, Sketch};
use crate::app::work::{CheckEdit, Edit};
use crate::app::{units, widgets};

pub struct PathTool {
    /// With the time that the search took.
    trip: Trip<(Route, Duration)>,
    /// Each search has a new thread, which would have no memory to reuse.
    search: Arc<Mutex<PathSearch>>,
    pinned: Option<Edit>,
    command: Option<Command>,
}

impl PathTool {
    pub fn new(trip: Trip<(Route, Duration)>) -> Self {
        Self { trip, search: Arc::default(), pinned: None, command: None }
    }

    fn result(&self) -> Option<&PathResult> {
        self.trip.answer().map(|(route, _)| &route.result)
    }

    fn heading_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (result, mut pinned, mut command) = (self.result(), None, None);
        self.trip.heading_with_ui(ui, world, result, |ui| {
            let Some(ends) = self.trip.ends() else { return };
            let check = check_between(ends);
            let is_new =
                world.edits.checks.iter().all(|old| (old.from, old.to) != (check.from, check.to));
            if widgets::row_button(ui, Icon::Pin, "Pin as a check", is_new) {
                pinned = Some(Edit::Checks(CheckEdit::Add(check)));
            }
            let is_missing =
                matches!(result, Some(PathResult::Partial(_) | PathResult::OffMesh { .. }));
            if is_missing && widgets::why_button(ui) {
                command = Some(Command::Explain(ends));
            }
        });
        (self.pinned, self.command) = (pinned, command);
    }

    fn facts_ui(&self, ui: &mut Ui) {
        let (route, path) = (self.trip.answer(), self.result().and_then(PathResult::path));
        let length = route.and_then(|(route, _)| route.length);
        widgets::fact_or_dash(ui, "Length", length.map(units::metres), "Along the surface.");
        let corners = path.map(|path| units::count(path.corners.len()));
        widgets::fact_or_dash(
            ui,
            "Corners",
            corners,
            "Where the path turns, with both of its ends.",
        );
        let corridor = path.map(|path| {
            let polygons = units::count_of(path.corridor.len(), "polygon");
            match path.links.len() {
                0 => polygons,
                links => format!("{polygons} · {}", units::count_of(links, "link")),
            }
        });
        widgets::fact_or_dash(
            ui,
            "Corridor",
            corridor,
            "The polygons and links that the path runs through.",
        );
        let search = path.zip(route).map(|(path, &(_, time))| {
            let (name, time) = (algorithm_name(path.algorithm), units::duration(time));
            format!("{name} · {time} · {}", units::count_of(path.nodes_expanded, "node"))
        });
        let tooltip = "The search that ran, its time with snapping, and the nodes it expanded.";
        widgets::fact_or_dash(ui, "Search", search, tooltip);
    }
}

impl Tool for PathTool {
    fn about(&self) -> About {
        let summary = "Find a path between two points";
        About { name: "Path", summary, icon: Icon::Route, key: Key::P }
    }

    fn hint(&self) -> &'static str {
        self.trip.hint(self.result(), "Drag either pin, or click to start a new path")
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        self.heading_ui(ui, world);
        let ran = self.result().and_then(PathResult::path).map(|path| path.algorithm);
        self.trip.options_ui(ui, ran);
        self.facts_ui(ui);
    }

    fn tick(&mut self, world: World<'_>, _tick: Tick) -> Activity {
        let search = Arc::clone(&self.search);
        let ask = move |Question { mesh, ends, filter, options }| {
            puffin::profile_scope!("find path");
            let mut search = search.lock().unwrap_or_else(PoisonError::into_inner);
            let started = Instant::now();
            search.start(&mesh, ends[0], ends[1], &filter, options)?;
            let (result, time) = (search.finish(&mesh, &filter)?, started.elapsed());
            // The trip's own pins are drawn, which keep up with the pointer.
            let pins = Pins { sketch: Sketch::default(), ..Pins::new(&mesh, &filter, &ends) };
            Ok((Route::new(&mesh, result, pins), time))
        };
        self.trip.refresh(world, ask).0
    }

    fn sketch(&self, _world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        sketch.clone_from(&self.trip.pins().sketch);
        self.trip.answer().into_iter().for_each(|(route, _)| sketch.append(route.sketch.clone()));
    }

    fn pinboard(&self) -> Option<&dyn Pinboard> {
        Some(&self.trip)
    }

    fn pinboard_mut(&mut self) -> Option<&mut dyn Pinboard> {
        Some(&mut self.trip)
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        Vec::from_iter(self.pinned.take())
    }

    fn take_command(&mut self) -> Option<Command> {
        self.command.take()
    }

    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        self.trip.probe()
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &Probe) {
        self.trip.set_probe(probe);
    }
}
