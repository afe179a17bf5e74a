//! Switching polygons off and on, as a game does with a door.

use egui::{Button, Key, Ui};
use lucide_icons::Icon;
use navscope::scene::Toggle;
use navscope::{Flags, NavMesh};

use super::{About, Pick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::theme::{CONTROL_HEIGHT, colours};
use crate::app::units;
use crate::app::widgets::{self, Explain};
use crate::app::work::{Edit, Edits};

#[derive(Default)]
pub struct ToggleTool {
    /// How many polygons are disabled, and their area.
    disabled: (usize, f64),
    edits: Vec<Edit>,
}

impl ToggleTool {
    fn buttons_ui(&mut self, ui: &mut Ui, Edits { toggles, saved_toggles, .. }: &Edits) {
        const GAP: f32 = 4.0;
        let is_saved = saved_toggles.as_ref() == Some(toggles);
        let can_restore = saved_toggles.is_some() && !is_saved;
        let buttons = [
            ("Save state", !is_saved, Edit::SaveToggles, "Remembers which polygons are disabled."),
            ("Restore", can_restore, Edit::RestoreToggles, "Goes back to the saved state."),
            ("Reset", !toggles.is_empty(), Edit::ResetToggles, "Undoes every toggle."),
        ];
        let size = [(ui.available_width() - 2.0 * GAP) / 3.0, CONTROL_HEIGHT];
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (name, enabled, edit, tooltip) in buttons {
                let button = ui.add_enabled_ui(enabled, |ui| ui.add_sized(size, Button::new(name)));
                self.edits.extend(button.inner.tooltip(tooltip).clicked().then_some(edit));
            }
        });
    }
}

impl Tool for ToggleTool {
    fn about(&self) -> About {
        let summary = "Disable and enable polygons";
        About { name: "Toggle", summary, icon: Icon::ToggleLeft, key: Key::X }
    }

    fn hint(&self) -> &'static str {
        "Click a polygon to disable it, or to enable it again"
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (count, area) = self.disabled;
        let value = format!("{} · {}", units::count_of(count, "polygon"), units::area(area));
        widgets::fact(ui, "Disabled", &value, "They keep their place in the mesh.");
        self.buttons_ui(ui, world.edits);
        if !world.filter.exclude.intersects(Flags::DISABLED) {
            ui.colored_label(colours(ui).warning, "The filter lets paths cross disabled polygons.");
        }
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        if let Some(polygon) = hovered.and_then(|pick| world.mesh?.polygon(pick.polygon?)) {
            sketch.polygon(&polygon, Tag::Hovered);
        }
    }

    fn click(&mut self, world: World<'_>, pick: Pick) {
        let polygon = pick.polygon.and_then(|id| world.mesh?.polygon(id));
        self.edits.extend(polygon.map(|polygon| Edit::Toggle(Toggle::of(polygon))));
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        std::mem::take(&mut self.edits)
    }

    fn shows_path(&self) -> bool {
        true
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        let polygons = world.mesh.into_iter().flat_map(NavMesh::polygons);
        self.disabled = polygons
            .filter(|polygon| polygon.flags().intersects(Flags::DISABLED))
            .fold((0, 0.0), |(count, area), polygon| (count + 1, area + polygon.plan_area()));
    }
}
