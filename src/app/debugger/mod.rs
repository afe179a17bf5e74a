//! The crowd debugger: the timeline, the stuck list, and what one agent is about to decide.

mod card;
mod chart;
mod overlays;
mod stuck;
mod transport;
mod velocity;
mod watch;

use egui::{Frame, Margin, Panel, Ui};

pub use transport::{KEYS, press, transport_ui};
pub use watch::Watch;

use super::command::Commands;
use super::simulation::Simulation;

/// The body of the dock's timeline tab.
pub fn timeline_ui(ui: &mut Ui, simulation: &mut Simulation, commands: &mut Commands) {
    if simulation.history().is_none() {
        let advice = "Add agents with the Crowd tool, or open a scene that has some.";
        ui.centered_and_justified(|ui| ui.weak(advice));
        return;
    }
    let frame = Frame::new().inner_margin(Margin { left: 12, ..Margin::ZERO });
    let width = (ui.available_width() * 0.36).min(400.0);
    let side = Panel::right("stuck agents").resizable(false).exact_size(width);
    side.show_separator_line(false).frame(frame).show(ui, |ui| {
        stuck::list_ui(ui, simulation, commands);
    });
    if let Some(tick) = chart::chart_ui(ui, simulation) {
        simulation.go_to(tick);
    }
}
