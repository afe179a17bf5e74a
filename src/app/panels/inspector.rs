//! The panel at the right: the active tool, the settings, the layers and the filter.

use egui::{ScrollArea, Ui};

use super::section::section;
use super::{filter, parts, settings};
use crate::app::command::{Action, Commands};
use crate::app::picture::{Display, Layer};
use crate::app::tools::{Tool, World};
use crate::app::widgets::{self, Explain};
use crate::app::work::{Layers, Work};

pub fn inspector_ui(
    ui: &mut Ui,
    work: &mut Work,
    tool: &mut dyn Tool,
    layers: &mut Layers,
    display: &mut Display,
    commands: &mut Commands,
) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        section(ui, tool.about().name, |ui| tool.inspector_ui(ui, World::from(&*work)));
        let is_saved_mesh = work.is_saved_mesh();
        if is_saved_mesh && work.level().is_none() {
            section(ui, "Level", |ui| {
                let tooltip = "Choose the level that this navmesh was made for. It is drawn under \
                               the mesh, and not built.";
                if ui.button("Show its level…").tooltip(tooltip).clicked() {
                    commands.run(Action::AddPiece);
                }
            });
        }
        section(ui, "Agent", |ui| {
            if is_saved_mesh {
                ui.weak("This is a saved navmesh. Open its level to build for another agent.");
                ui.add_enabled_ui(false, |ui| settings::agent_ui(ui, &mut work.agent()));
            } else {
                settings::agent_ui(ui, &mut work.settings.agent);
            }
        });
        section(ui, "Layers", |ui| layers_ui(ui, layers, work, tool.hides_ground()));
        section(ui, "Filter", |ui| filter::filter_ui(ui, &mut work.filter, work.mesh.as_deref()));
        if !is_saved_mesh {
            section(ui, "Build", |ui| settings::build_ui(ui, &mut work.settings, &mut work.layout));
        }
        if let Some(document) = work.document.as_ref().filter(|_| !is_saved_mesh) {
            section(ui, "Level", |ui| settings::level_ui(ui, document, commands));
        }
        parts::parts_section(ui, work);
        section(ui, "Display", |ui| display_ui(ui, display));
    });
}

fn layers_ui(ui: &mut Ui, layers: &mut Layers, work: &Work, are_hidden: bool) {
    const COLUMNS: usize = 3;
    const GAP: f32 = 4.0;
    ui.spacing_mut().item_spacing.x = GAP;
    ui.spacing_mut().button_padding.x = 2.0;
    let pitch = (ui.available_width() + GAP) / COLUMNS as f32;
    let (overlays, indices): (Vec<_>, Vec<_>) =
        (0..Layer::ALL.len()).partition(|&index| Layer::ALL[index].is_overlay());
    for row in indices.chunks(COLUMNS).chain([&overlays[..]]) {
        ui.horizontal(|ui| {
            for (column, &index) in row.iter().enumerate() {
                // The last layer takes what is left of its row.
                let columns = if column + 1 == row.len() { COLUMNS - column } else { 1 };
                let layer = &Layer::ALL[index];
                let hindrance = match work.can_show(layer) {
                    _ if are_hidden => Some("This tool draws its own view in place of the layers."),
                    true => None,
                    false if layer.is_overlay() => Some("It needs a level."),
                    false => Some("A stage needs a level and the voxel builder."),
                };
                ui.add_enabled_ui(hindrance.is_none(), |ui| {
                    layer_ui(ui, layers, index, hindrance, pitch * columns as f32 - GAP)
                });
            }
        });
    }
}

fn layer_ui(ui: &mut Ui, layers: &mut Layers, index: usize, hindrance: Option<&str>, width: f32) {
    let layer @ Layer { name, tooltip, .. } = &Layer::ALL[index];
    let usage = hindrance.unwrap_or(match layer.is_overlay() {
        true => "It goes over the other layers.",
        false => "Shift+click to show it with others.",
    });
    let chip = widgets::chip(ui, name, layers.is_shown(index), width)
        .tooltip(format!("{tooltip}\n{usage}"));
    if chip.clicked() {
        if layer.is_overlay() || layers.is_shown(index) || ui.input(|input| input.modifiers.shift) {
            layers.toggle(index);
        } else {
            layers.show_only(index);
        }
    }
}

fn display_ui(ui: &mut Ui, display: &mut Display) {
    let switches = [
        (&mut display.level, "Level geometry", "The triangles that the navmesh is built from."),
        (
            &mut display.solid_back_faces,
            "Solid back faces",
            "Otherwise they are faint, so that sealed rooms can be seen into.",
        ),
        (
            &mut display.steep_tint,
            "Steep faces",
            "Tints faces that are over the agent's slope limit.",
        ),
        (&mut display.shadows, "Shadows", "Sunlight, which helps to judge heights."),
        (
            &mut display.grid,
            "Grid",
            "On the ground and on floors. The status bar gives its spacing.",
        ),
    ];
    widgets::switches(ui, switches);
}
