//! The Area tool's part of the inspector.

use egui::{Button, Label, RichText, Ui};
use lucide_icons::Icon;
use navscope::{AreaPrism, Flags};

use super::{AreaTool, shown_heights};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::tools::{Tool, World};
use crate::app::widgets::{self, Explain, Number};
use crate::app::work::Edit;
use crate::app::{traits, units};

impl AreaTool {
    pub(super) fn next_area_ui(&mut self, ui: &mut Ui) {
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            widgets::verdict(ui, Icon::CircleDashed, colours(ui).text, "New area");
            ui.weak(units::count_of(self.draft.len(), "corner"));
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::from_right(ui, |ui| {
                self.is_finishing |=
                    widgets::row_button(ui, Icon::Check, "Paint the area", self.draft.len() >= 3);
                let has_corners = !self.draft.is_empty();
                if widgets::row_button(ui, Icon::Undo2, "Take back the last corner", has_corners) {
                    self.undo_corner();
                }
            });
        });
        traits::cost_field().ui(ui, &mut self.next.cost);
        height("Above", 0.0, f32::MAX, "How far it reaches over its highest corner.")
            .ui(ui, &mut self.next.above);
        height("Below", 0.0, f32::MAX, "How far it reaches under its lowest corner.")
            .ui(ui, &mut self.next.below);
        flags_ui(ui, &mut self.next.flags);
        if let Some(refusal) = &self.refusal {
            ui.label(RichText::new(refusal).small().color(colours(ui).error));
        }
    }

    pub(super) fn selected_ui(
        &mut self,
        ui: &mut Ui,
        world: World<'_>,
        index: usize,
        prism: &AreaPrism,
    ) {
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            traits::area_swatch(ui, prism.area);
            ui.label(widgets::strong(ui, traits::area_name(prism.area)));
            ui.weak(units::count_of(prism.outline.len(), "corner"));
            if widgets::from_right(ui, |ui| widgets::row_button(ui, Icon::X, "Deselect", true)) {
                self.selected = None;
            }
        });
        let mut cost = world.filter.area_cost(prism.area);
        traits::cost_field().ui(ui, &mut cost);
        if cost != world.filter.area_cost(prism.area) {
            self.edits.push(Edit::SetCost(prism.area, cost));
        }

        let (mut changed, shown) = (prism.clone(), shown_heights(world, prism));
        let [mut bottom, mut top] = shown;
        height("Top", bottom, f32::MAX, "Ground above this is not painted.").ui(ui, &mut top);
        height("Bottom", f32::MIN, top, "Ground below this is not painted.").ui(ui, &mut bottom);
        if [bottom, top] != shown {
            (changed.min_y, changed.max_y) = (bottom, top);
        }
        let mut flags = prism.flags.unwrap_or_default();
        flags_ui(ui, &mut flags);
        if flags != prism.flags.unwrap_or_default() {
            changed.flags = Some(flags);
        }
        self.edits.extend((changed != *prism).then_some(Edit::ReplaceArea(index, changed)));
    }

    pub(super) fn list_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let on_mesh: Vec<_> = world.mesh.into_iter().flat_map(|mesh| mesh.areas()).collect();
        let areas = world.edits.markup.areas.iter().map(|prism| prism.area);
        for (index, area) in areas.clone().enumerate() {
            let name = traits::area_name(area);
            widgets::row(ui, CONTROL_HEIGHT, |ui| {
                traits::area_swatch(ui, area);
                let button = ui.add(Button::selectable(self.selected == Some(index), &name));
                if button.tooltip("Select it").clicked() {
                    self.clear();
                    self.selected = Some(index);
                }
                if on_mesh.contains(&area) {
                    ui.weak(format!("cost {}", units::factor(world.filter.area_cost(area))));
                } else {
                    let text = RichText::new("paints nothing").color(colours(ui).warning);
                    ui.add(Label::new(text))
                        .tooltip("No navmesh lies in it, or later areas cover it.");
                }
                widgets::from_right(ui, |ui| {
                    if widgets::row_button(ui, Icon::Trash2, &format!("Delete {name}"), true) {
                        self.edits.push(Edit::RemoveArea(index));
                        let is_last = areas.clone().filter(|&other| other == area).count() == 1;
                        self.edits.extend(is_last.then_some(Edit::SetCost(area, 1.0)));
                        let selected = self.selected.filter(|&selected| selected != index);
                        self.selected = selected.map(|at| at - usize::from(at > index));
                    }
                });
            });
        }
    }
}

fn height(name: &'static str, least: f32, most: f32, tooltip: &'static str) -> Number<f32> {
    Number { name, unit: " m", range: least..=most, speed: 0.02, decimals: 2..=2, tooltip }
}

fn flags_ui(ui: &mut Ui, flags: &mut Flags) {
    let tooltip = "The flags of its polygons, which the filter includes or excludes.";
    traits::flags_ui(ui, "Flags", tooltip, !Flags::DISABLED, flags);
}
