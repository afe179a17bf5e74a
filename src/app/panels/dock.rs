//! The panel under the view, which holds the profiler, the build log, the timeline or a tool's own panel.

use egui::{Button, Ui};
use lucide_icons::Icon;
use serde::{Deserialize, Serialize};

use super::build_log::build_log_ui;
use crate::app::command::{Action, Commands};
use crate::app::debugger;
use crate::app::profiler::Profiler;
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::tools::Tool;
use crate::app::widgets::{self, Explain};
use crate::app::work::Work;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tab {
    Profiler,
    BuildLog,
    Timeline,
    /// The active tool's panel.
    Tool,
}

/// `open` becomes `None` when the dock is closed.
pub fn dock_ui(
    ui: &mut Ui,
    open: &mut Option<Tab>,
    work: &mut Work,
    profiler: &mut Profiler,
    tool: &mut dyn Tool,
    commands: &mut Commands,
) {
    ui.take_available_space();
    let own_tab = (tool.about().name, Tab::Tool);
    let mut panel = tool.dock_panel();
    let tabs =
        [("Profiler", Tab::Profiler), ("Build log", Tab::BuildLog), ("Timeline", Tab::Timeline)];
    widgets::row(ui, CONTROL_HEIGHT, |ui| {
        for (name, tab) in panel.is_some().then_some(own_tab).into_iter().chain(tabs) {
            if ui.add(Button::selectable(*open == Some(tab), name)).clicked() {
                *open = Some(tab);
            }
        }
        widgets::from_right(ui, |ui| {
            let close = widgets::icon_button(ui, Icon::X, "Close the panel", CONTROL_HEIGHT, false);
            if close.tooltip("Close the panel").clicked() {
                *open = None;
            }
            match (*open, &mut panel) {
                (Some(Tab::Profiler), _) => profiler.controls_ui(ui, &work.simulation),
                (Some(Tab::Timeline), _) => {
                    if work.has_scene_agents() {
                        commands.icon_button(
                            ui,
                            Action::RestartCrowd,
                            Icon::RotateCcw,
                            CONTROL_HEIGHT,
                            false,
                        );
                    }
                    debugger::transport_ui(ui, &mut work.simulation);
                }
                (Some(Tab::Tool), Some(panel)) => panel.controls_ui(ui),
                _ => {}
            }
        });
    });
    ui.add_space(2.0);
    match open {
        Some(Tab::Profiler) => profiler.ui(ui, &work.simulation),
        Some(Tab::Timeline) => debugger::timeline_ui(ui, &mut work.simulation, commands),
        Some(Tab::BuildLog) => build_log_ui(ui, work, commands),
        Some(Tab::Tool) => panel.into_iter().for_each(|panel| panel.ui(ui)),
        None => {}
    }
}
