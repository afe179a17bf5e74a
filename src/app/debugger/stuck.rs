//! The agents that are stuck at the playhead, and why.

use egui::{Label, RichText, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use glam::Vec3;
use navscope::Bounds;
use navscope::crowd::CrowdAgent;

use crate::app::command::{Command, Commands};
use crate::app::simulation::Simulation;
use crate::app::theme::{SMALL_SIZE, colours};
use crate::app::widgets;

const ROW_HEIGHT: f32 = 18.0;
const CAUSE_INDENT: f32 = 82.0;
/// An agent is framed with this many of its radii around it.
const SURROUNDINGS: f32 = 8.0;

/// A click selects an agent and leads the camera to it.
pub fn list_ui(ui: &mut Ui, simulation: &mut Simulation, commands: &mut Commands) {
    let colours = colours(ui);
    let stuck = Vec::from_iter(simulation.crowd().agents().filter(|agent| agent.stuck().is_some()));
    ui.spacing_mut().item_spacing.y = 0.0;
    let (header, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
    for cell in [("Stuck", 6.0), ("Cause", CAUSE_INDENT)] {
        widgets::paint_cells(ui, header, cell, [], colours.text_weak);
    }
    ui.painter().hline(header.x_range(), header.bottom() - 0.5, (1.0, colours.line));
    if stuck.is_empty() {
        ui.centered_and_justified(|ui| ui.weak("No agent is stuck."));
        return;
    }
    let mut clicked = None;
    let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    area.show_rows(ui, ROW_HEIGHT, stuck.len(), |ui, rows| {
        for &agent in &stuck[rows] {
            if row_ui(ui, agent, simulation.selection.contains(&agent.id())) {
                let reach = Vec3::new(1.0, 0.0, 1.0) * agent.settings().radius * SURROUNDINGS;
                let (min, max) = (agent.position() - reach, agent.position() + reach);
                commands.push(Command::Visit(Bounds { min, max }));
                clicked = Some(agent.id());
            }
        }
    });
    if let Some(id) = clicked {
        simulation.selection = [id].into();
    }
}

/// Returns whether it was clicked.
fn row_ui(ui: &mut Ui, agent: &CrowdAgent, is_selected: bool) -> bool {
    let (colours, name) = (colours(ui), format!("Agent {}", agent.id()));
    let cause = agent.stuck().map(|cause| cause.to_string()).unwrap_or_default();
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    // By the agent, so that a click holds while rows come and go.
    let row = ui.interact(rect, ui.make_persistent_id(&name), Sense::click());
    row.widget_info(|| {
        WidgetInfo::selected(Role::Button, true, is_selected, format!("Stuck: {name}"))
    });
    if is_selected || row.hovered() || row.has_focus() {
        let fill = if is_selected { colours.accent_wash } else { colours.control };
        ui.painter().rect_filled(rect, 3, fill);
    }
    widgets::paint_cells(ui, rect, (&name, 6.0), [], colours.text_strong);
    let cell = UiBuilder::new().max_rect(rect.with_min_x(rect.left() + CAUSE_INDENT));
    let mut cell = ui.new_child(cell.layout(egui::Layout::left_to_right(egui::Align::Center)));
    cell.add(Label::new(RichText::new(cause).size(SMALL_SIZE)).selectable(false).truncate());
    row.clicked()
}
