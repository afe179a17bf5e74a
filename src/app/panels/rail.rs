//! The strip of tools at the left, with the dock's switches at its foot.

use std::ops::RangeInclusive;

use egui::{Align, Layout, Ui};
use lucide_icons::Icon;

use super::Tab;
use crate::app::command::{Action, Command, Commands};
use crate::app::tools::Tool;
use crate::app::widgets;

/// The side of a button, which shrinks so that all fit. Past the least, the tools scroll.
const BUTTON: RangeInclusive<f32> = 24.0..=34.0;
const GAP: f32 = 2.0;
const TABS: [(Action, Icon, Tab); 3] = [
    (Action::Timeline, Icon::History, Tab::Timeline),
    (Action::BuildLog, Icon::ScrollText, Tab::BuildLog),
    (Action::Profiler, Icon::Activity, Tab::Profiler),
];

pub fn rail_ui(
    ui: &mut Ui,
    tools: &[Box<dyn Tool>],
    active: usize,
    dock: Option<Tab>,
    commands: &mut Commands,
) {
    // With Help, and a space above the tabs.
    let places = tools.len() + TABS.len() + 2;
    let size = (ui.available_height() / places as f32 - GAP).floor();
    let size = size.clamp(*BUTTON.start(), *BUTTON.end());
    ui.spacing_mut().item_spacing.y = GAP;
    ui.with_layout(Layout::bottom_up(Align::Center), |ui| {
        commands.icon_button(ui, Action::Help, Icon::Keyboard, size, false);
        for (action, icon, tab) in TABS {
            commands.icon_button(ui, action, icon, size, dock == Some(tab));
        }
        ui.with_layout(Layout::top_down(Align::Center), |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| tools_ui(ui, tools, active, size, commands));
        });
    });
}

fn tools_ui(
    ui: &mut Ui,
    tools: &[Box<dyn Tool>],
    active: usize,
    size: f32,
    commands: &mut Commands,
) {
    for (index, about) in tools.iter().map(|tool| tool.about()).enumerate() {
        let name = format!("{} tool", about.name);
        let button = widgets::icon_button(ui, about.icon, &name, size, index == active);
        let button = button.on_hover_ui(|ui| {
            ui.horizontal(|ui| {
                ui.label(widgets::strong(ui, about.name));
                widgets::key_cap(ui, about.key.symbol_or_name());
            });
            ui.label(about.summary);
        });
        if button.clicked() {
            commands.push(Command::SelectTool(index));
        }
    }
}
