//! The search debugger: a sliced search, played and scrubbed a node at a time.

mod replay;
mod table;

use egui::{Frame, Key, Margin, Panel, Ui};
use lucide_icons::Icon;
use navscope::PathResult;

use super::playback::{self, Transport, plots_ui};
use super::tree::estimate;
use super::trip::Trip;
use super::{About, Activity, DockPanel, Pick, Pinboard, Shortcut, Tick, Tool, World};
use crate::app::picture::{Batch, Shared, Sketch};
use crate::app::{units, widgets};
use replay::{Moment, Replay};

pub struct SearchTool {
    trip: Trip<Replay>,
    transport: Transport,
    /// The node whose row was under the pointer in this frame.
    hovered_row: Option<usize>,
    /// The node under the pointer, in the view or in the table.
    lit: Option<usize>,
    /// Whether the table is due to scroll, after a step or a node being pointed at in the view.
    reveal_row: bool,
}

impl SearchTool {
    pub fn new(trip: Trip<Replay>) -> Self {
        let transport = Transport::default();
        Self { trip, transport, hovered_row: None, lit: None, reveal_row: false }
    }

    fn moment(&self) -> Option<&Moment> {
        self.trip.answer().map(|replay| &replay.moment)
    }

    fn best(&self) -> Option<&PathResult> {
        self.moment().map(|moment| &moment.best)
    }

    /// Brings the search to the step that is wanted, and returns whether it was elsewhere.
    fn wind(&mut self) -> bool {
        let step = self.transport.step();
        let is_elsewhere = self.moment().is_some_and(|moment| moment.step != step);
        if is_elsewhere {
            self.trip.amend(|question, replay| replay.seek(question, step));
        }
        is_elsewhere
    }

    /// Returns whether another node is lit.
    fn light(&mut self, tick: Tick) -> bool {
        let in_view = self.moment().and_then(|moment| moment.tree.hovered(tick, self.trip.pins()));
        let lit = self.hovered_row.take().or(in_view);
        let changed = std::mem::replace(&mut self.lit, lit) != lit;
        self.reveal_row = changed && in_view.is_some();
        changed
    }

    fn facts_ui(&self, ui: &mut Ui) {
        let moment = self.moment();
        let open = moment.map(|moment| units::count_of(moment.open.len(), "node"));
        widgets::fact_or_dash(ui, "Open", open, "Found, and waiting to be expanded.");
        let closed = moment.map(|moment| units::count_of(moment.closed_count(), "node"));
        widgets::fact_or_dash(
            ui,
            "Closed",
            closed,
            "Taken off the open list, the current one among them.",
        );
        let best = self.best().and_then(PathResult::path).map(|path| path.length_xz());
        let tooltip = "In plan: the path that finishing now would give.";
        widgets::fact_or_dash(ui, "Best so far", best.map(units::metres), tooltip);
        let current = moment.and_then(Moment::current).map(|node| {
            format!("{:.2} + {:.2} = {:.2}", node.cost, node.heuristic, estimate(node))
        });
        let tooltip = "Of the current node: the cost so far, and the estimate of the rest.";
        widgets::fact_or_dash(ui, "g + h = f", current, tooltip);
    }
}

impl DockPanel for SearchTool {
    fn controls_ui(&mut self, ui: &mut Ui) {
        self.transport.ui(ui);
    }

    fn ui(&mut self, ui: &mut Ui) {
        let Some(replay) = self.trip.answer().filter(|replay| !replay.history.is_empty()) else {
            let advice = "Place a start and an end on the navmesh to see the search between them.";
            ui.centered_and_justified(|ui| ui.weak(advice));
            return;
        };
        let frame = Frame::new().inner_margin(Margin { left: 12, ..Margin::ZERO });
        let side = Panel::right("open list").resizable(false).exact_size(table::WIDTH);
        side.show_separator_line(false).frame(frame).show(ui, |ui| {
            self.hovered_row = table::table_ui(ui, &replay.moment, self.lit, self.reveal_row);
        });
        if let Some(step) = plots_ui(ui, &replay.history, self.transport.step()) {
            self.transport.go_to(step);
        }
    }
}

impl Tool for SearchTool {
    fn about(&self) -> About {
        let summary = "Step through a search";
        About { name: "Search", summary, icon: Icon::Footprints, key: Key::B }
    }

    fn hint(&self) -> &'static str {
        self.trip.hint(self.best(), "Space plays, the arrows step. Point at a node for its costs")
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        self.trip.heading_ui(ui, world, self.best());
        self.trip.options_ui(ui, self.trip.answer().map(Replay::algorithm));
        self.trip.chokes_ui(ui);
        self.facts_ui(ui);
    }

    fn dock_panel(&mut self) -> Option<&mut dyn DockPanel> {
        Some(self)
    }

    fn shortcuts(&self) -> &'static [Shortcut] {
        &playback::SHORTCUTS
    }

    fn key_pressed(&mut self, key: Key) {
        self.transport.press(key);
    }

    fn tick(&mut self, world: World<'_>, tick: Tick) -> Activity {
        let (activity, is_new) = self.trip.refresh(world, Replay::record);
        if is_new {
            self.transport.load(self.trip.answer().map_or(0, |replay| replay.history.len()));
        }
        self.transport.pass_time(tick.seconds);
        let has_moved = self.wind() || is_new;
        let is_relit = self.light(tick);
        self.reveal_row |= has_moved;
        if has_moved || is_relit || self.transport.is_playing() {
            Activity::Changing
        } else {
            activity
        }
    }

    fn batch(&self) -> Option<Shared<Batch>> {
        self.moment().map(|moment| moment.batch.clone())
    }

    fn sketch(&self, _world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        sketch.clone_from(&self.trip.pins().sketch);
        if let Some((moment, lit)) = self.moment().zip(self.lit) {
            moment.tree.sketch_lit(sketch, lit);
        }
    }

    fn pinboard(&self) -> Option<&dyn Pinboard> {
        Some(&self.trip)
    }

    fn pinboard_mut(&mut self) -> Option<&mut dyn Pinboard> {
        Some(&mut self.trip)
    }
}
