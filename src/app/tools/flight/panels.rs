//! The Flight tool's part of the inspector, and its tab in the dock.

use egui::Ui;
use glam::Vec3;
use lucide_icons::Icon;
use navscope::flight::{FlightGraph, FlightResult};

use super::replay::Replay;
use super::{FlightTool, MODES, Mode, ends, graph};
use crate::app::theme::colours;
use crate::app::tools::airspace::k2_ui;
use crate::app::tools::playback::plots_ui;
use crate::app::tools::{DockPanel, World};
use crate::app::work::Edit;
use crate::app::{units, widgets};

impl FlightTool {
    pub(super) fn panel_ui(&mut self, ui: &mut Ui, world: World<'_>) {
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
        widgets::fact_or_dash(
            ui,
            "Graph nodes",
            count(FlightGraph::node_count),
            "In all the pieces.",
        );
        widgets::fact_or_dash(
            ui,
            "Graph edges",
            count(FlightGraph::edge_count),
            "Within the pieces.",
        );
        let tooltip = "Parts with no way between them, once stitched.";
        widgets::fact_or_dash(ui, "Components", count(FlightGraph::component_count), tooltip);
        for (name, fault) in ends::NAMES.into_iter().zip(self.faults()) {
            if let Some(fault) = fault.filter(|_| self.mode == Mode::One) {
                widgets::note(ui, &format!("The {} {fault}.", name.to_lowercase()));
            }
        }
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
        widgets::fact_or_dash(
            ui,
            "Length",
            path.map(|path| units::metres(path.length)),
            "Once straightened.",
        );
        let raw = path.map(|path| path.nodes.windows(2).map(|leg| leg[0].distance(leg[1])).sum());
        widgets::fact_or_dash(
            ui,
            "Before straightening",
            raw.map(units::metres),
            "From node to node.",
        );
        let stitches = path.map(|path| units::count(path.stitches.len()));
        widgets::fact_or_dash(ui, "Stitches crossed", stitches, "Those that A* went along.");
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
