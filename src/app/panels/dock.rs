//! The panel under the view, which holds the profiler or the build log.

use egui::{Button, Ui};
use lucide_icons::Icon;
use serde::{Deserialize, Serialize};

use super::build_log::build_log_ui;
use crate::app::command::Commands;
use crate::app::profiler::Profiler;
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::widgets;
use crate::app::work::Work;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tab {
    Profiler,
    BuildLog,
}

/// `open` becomes `None` when the dock is closed.
pub fn dock_ui(
    ui: &mut Ui,
    open: &mut Option<Tab>,
    work: &Work,
    profiler: &mut Profiler,
    commands: &mut Commands,
) {
    ui.take_available_space();
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        for (name, tab) in [("Profiler", Tab::Profiler), ("Build log", Tab::BuildLog)] {
            if ui.add(Button::selectable(*open == Some(tab), name)).clicked() {
                *open = Some(tab);
            }
        }
        widgets::from_right(ui, |ui| {
            let close = widgets::icon_button(ui, Icon::X, "Close the panel", CONTROL_HEIGHT, false);
            if close.on_hover_text("Close the panel").clicked() {
                *open = None;
            }
            if *open == Some(Tab::Profiler) {
                profiler.controls_ui(ui);
            }
        });
    });
    ui.add_space(2.0);
    match open {
        Some(Tab::Profiler) => profiler.ui(ui),
        Some(Tab::BuildLog) => build_log_ui(ui, work, commands),
        None => {}
    }
}
