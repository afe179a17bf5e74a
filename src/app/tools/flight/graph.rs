//! The flight graph's settings, and ways to see it. All its edges at once are a fog, hence the slice.

use egui::Ui;
use navscope::flight::{FlightGraph, FlightNode, FlightSettings};

use crate::app::picture::{Sketch, Tag};
use crate::app::widgets::{self, Number};

#[derive(Clone, Copy, Default, PartialEq)]
enum Parts {
    Hidden,
    #[default]
    Nodes,
    Slice,
    Edges,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct GraphView {
    parts: Parts,
    /// From the middle of the graph, so that it suits any scene.
    slice_rise: f32,
}

impl GraphView {
    pub fn ui(&mut self, ui: &mut Ui, graph: Option<&FlightGraph>) {
        let choices = [
            (Parts::Hidden, "Hidden", "Only the stitches are drawn."),
            (Parts::Nodes, "Nodes", "Every node, coloured by its component."),
            (Parts::Slice, "Slice", "The nodes and edges at one height."),
            (Parts::Edges, "Edges", "Every edge."),
        ];
        widgets::chips(ui, &mut self.parts, &choices);
        if let Some(bounds) =
            graph.and_then(FlightGraph::bounds).filter(|_| self.parts == Parts::Slice)
        {
            let (name, tooltip) = ("Slice height", "The cells at this height are drawn.");
            let (range, decimals) = (bounds.min.y..=bounds.max.y, 1..=1);
            let before = bounds.centre().y + self.slice_rise;
            let mut height = before;
            Number { name, unit: " m", range, speed: 0.1, decimals, tooltip }.ui(ui, &mut height);
            self.slice_rise += height - before;
        }
    }

    pub fn sketch(self, graph: &FlightGraph, sketch: &mut Sketch) {
        let Some(bounds) = graph.bounds().filter(|_| self.parts != Parts::Hidden) else { return };
        let height = bounds.centre().y + self.slice_rise;
        let shows = |node: &FlightNode| {
            let half = node.cell_size / 2.0;
            self.parts != Parts::Slice || (-half..half).contains(&(node.position.y - height))
        };
        let tag = |node: &FlightNode| match self.parts {
            Parts::Slice => Tag::AirSlice(node.component),
            Parts::Edges => Tag::AirEdge(node.component),
            _ => Tag::Component(node.component),
        };
        let nodes: Vec<_> = graph.nodes().collect();
        sketch.points.extend(nodes.iter().filter(|n| shows(n)).map(|n| (n.position, tag(n))));
        if self.parts != Parts::Nodes {
            let edges = graph.edges().map(|edge| edge.map(|index| &nodes[index]));
            let edges = edges.filter(|[a, b]| shows(a) && shows(b));
            sketch.lines.extend(edges.map(|[a, b]| ([a.position, b.position], tag(a))));
        }
    }
}

pub fn settings_ui(ui: &mut Ui, settings: &mut FlightSettings) {
    let FlightSettings { radius, spacing, margin, .. } = settings;
    for (name, value, range, tooltip) in [
        ("Flier's radius", radius, 0.0..=100.0, "No edge comes nearer to geometry than this."),
        ("Node spacing", spacing, 0.1..=100.0, "The distance between nodes near geometry."),
        ("Margin", margin, 0.0..=1000.0, "How far the graph reaches around each piece."),
    ] {
        Number { name, unit: " m", range, speed: 0.02, decimals: 2..=2, tooltip }.ui(ui, value);
    }
}
