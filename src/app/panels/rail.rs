//! The strip of tools at the left, with the dock's switches at its foot.

use egui::{Align, Layout, Ui};
use lucide_icons::Icon;

use super::Tab;
use crate::app::command::{Action, Command, Commands};
use crate::app::tools::Tool;
use crate::app::widgets;

const BUTTON: f32 = 34.0;

pub fn rail_ui(
    ui: &mut Ui,
    tools: &[Box<dyn Tool>],
    active: usize,
    dock: Option<Tab>,
    commands: &mut Commands,
) {
    ui.with_layout(Layout::bottom_up(Align::Center), |ui| {
        commands.icon_button(ui, Action::Help, Icon::Keyboard, BUTTON, false);
        for (action, icon, tab) in [
            (Action::Timeline, Icon::History, Tab::Timeline),
            (Action::BuildLog, Icon::ScrollText, Tab::BuildLog),
            (Action::Profiler, Icon::Activity, Tab::Profiler),
        ] {
            commands.icon_button(ui, action, icon, BUTTON, dock == Some(tab));
        }
        ui.with_layout(Layout::top_down(Align::Center), |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| tools_ui(ui, tools, active, commands));
        });
    });
}

fn tools_ui(ui: &mut Ui, tools: &[Box<dyn Tool>], active: usize, commands: &mut Commands) {
    for (index, about) in tools.iter().map(|tool| tool.about()).enumerate() {
        let name = format!("{} tool", about.name);
        let button = widgets::icon_button(ui, about.icon, &name, BUTTON, index == active);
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
