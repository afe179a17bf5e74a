//! The Obstacle tool's part of the inspector.

use egui::{Button, Key, Label, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::obstacles::{ObstacleShape, ObstacleUpdate, Partition, Rebuild};

use super::handling::{LEAST_SIZE, foot, scaled, standing_at};
use super::{Kind, ObstacleTool};
use crate::app::command::Action;
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::tools::World;
use crate::app::units;
use crate::app::widgets::{self, Explain, Number};
use crate::app::work::ObstacleEdit;

const KINDS: [(Kind, &str, &str); 3] = [
    (Kind::Cylinder, "Cylinder", "Place upright cylinders (1)"),
    (Kind::Box, "Box", "Place boxes, at any yaw (2)"),
    (Kind::Prop, "Prop", "Place the convex hull of a model (3)"),
];

impl ObstacleTool {
    pub(super) fn ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let mut kind = Kind::of(&self.patterns.next.shape);
        widgets::chips(ui, &mut kind, &KINDS);
        if kind != Kind::of(&self.patterns.next.shape) {
            self.choose(kind);
        }
        self.heading_ui(ui, world);
        self.subject_ui(ui, world);
        if kind == Kind::Prop {
            self.prop_ui(ui, world);
        }
        ui.separator();
        facts_ui(ui, world);
        self.rebuilding_ui(ui, world);
    }

    fn heading_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let (count, selected) = (world.obstacles.all().len(), self.selection(world));
        let title =
            selected.map_or("The next one".into(), |(index, _)| format!("Obstacle {index}"));
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.label(widgets::strong(ui, title));
            widgets::from_right(ui, |ui| {
                if ui
                    .add_enabled(count > 0, Button::new("Remove all"))
                    .tooltip("Gives back the mesh as it was built.")
                    .clicked()
                {
                    self.selected = None;
                    self.edits.push(ObstacleEdit::RemoveAll);
                }
                if widgets::row_button(ui, Icon::Trash2, "Remove the obstacle", selected.is_some())
                {
                    self.keys.push(Key::Delete);
                }
            });
        });
    }

    fn subject_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let subject = self.subject(world);
        let (mut shape, mut base, mut yaw) = (subject.shape.clone(), foot(&subject), subject.yaw);
        if self.selection(world).is_some() {
            let Vec3 { x, y, z } = &mut base;
            widgets::three_fields(ui, "Base, m", "", 0.02, [("X", x), ("Y", y), ("Z", z)]);
        }
        match &mut shape {
            ObstacleShape::Cylinder { radius, height } => {
                length_ui(ui, "Base radius", "Agents keep their own radius from it too.", radius);
                length_ui(ui, "Height from base", "Its top is this far above its base.", height);
            }
            ObstacleShape::Box { size } => {
                let Vec3 { x, y, z } = size;
                widgets::three_fields(
                    ui,
                    "Size, m",
                    "",
                    0.02,
                    [("Along X", x), ("Along Y", y), ("Along Z", z)],
                );
                if subject.shape.bounds().size() != *size {
                    *size = size.max(Vec3::splat(LEAST_SIZE));
                }
            }
            hull => {
                let before = hull.bounds().size().max_element();
                let mut longest = before;
                length_ui(ui, "Longest side", "A prop keeps its proportions.", &mut longest);
                if longest != before {
                    *hull = scaled(hull, longest / before);
                }
            }
        }
        if Kind::of(&shape) != Kind::Cylinder {
            let (range, tooltip) = (-360.0..=360.0, "Counter-clockwise seen from above.");
            Number { name: "Yaw", unit: "°", range, speed: 0.5, decimals: 0..=1, tooltip }
                .ui(ui, &mut yaw);
        }
        if (&shape, base, yaw) != (&subject.shape, foot(&subject), subject.yaw) {
            self.change(world, standing_at(shape, base, yaw));
        }
    }

    fn prop_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let prop = &world.obstacles.prop;
        widgets::row(ui, CONTROL_HEIGHT, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            widgets::from_right(ui, |ui| {
                for (text, action) in
                    [("By path…", Action::LoadPropByPath), ("Load…", Action::LoadProp)]
                {
                    let tooltip = action.tooltip(ui.ctx());
                    if ui.button(text).tooltip(tooltip).clicked() {
                        self.action = Some(action);
                    }
                }
                let corners = units::count_of(prop.hull.vertices().len(), "corner");
                let name = Label::new(format!("{}, {corners}", prop.name)).truncate();
                widgets::row(ui, CONTROL_HEIGHT, |ui| ui.add(name));
            });
        });
    }

    fn rebuilding_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let mut rebuilding = world.obstacles.rebuilding();
        let tooltip = "The time that a frame may spend on tiles. It always rebuilds at least one.";
        let (range, decimals) = (0.0..=1000.0, 1..=2);
        Number { name: "Budget a frame", unit: " ms", range, speed: 0.05, decimals, tooltip }
            .ui(ui, &mut rebuilding.budget_ms);
        let mut is_monotone = rebuilding.partition == Partition::Monotone;
        let tooltip =
            "Splits a rebuilt tile's ground through every hole, so that no region has one.";
        if ui.checkbox(&mut is_monotone, "Monotone regions").tooltip(tooltip).changed() {
            rebuilding.partition =
                if is_monotone { Partition::Monotone } else { Partition::Largest };
        }
        if rebuilding != world.obstacles.rebuilding() && rebuilding.budget_ms.is_finite() {
            self.edits.push(ObstacleEdit::Configure(rebuilding));
        }
    }
}

fn length_ui(ui: &mut Ui, name: &'static str, tooltip: &'static str, length: &mut f32) {
    let range = LEAST_SIZE..=f32::MAX;
    Number { name, unit: " m", range, speed: 0.01, decimals: 2..=2, tooltip }.ui(ui, length);
}

fn facts_ui(ui: &mut Ui, world: World<'_>) {
    let standing = world.obstacles;
    let count = units::count(standing.all().len());
    widgets::fact(ui, "Obstacles", &count, "There may be any number.");
    let cache = world.mesh.map(|mesh| mesh.surface_memory()).filter(|cache| cache.tiles > 0);
    let size = cache
        .map(|it| format!("{} in {}", units::bytes(it.bytes), units::count_of(it.tiles, "tile")));
    let tooltip =
        "The exact outlines and ground that tiles keep. A tile that has none is cut instead.";
    widgets::fact_or_dash(ui, "Cache", size, tooltip);
    let update = standing.last_update.as_ref();
    widgets::fact_or_dash(
        ui,
        "Last rebuilt",
        update.map(tiles_text),
        "In the last frame that rebuilt any.",
    );
    let time =
        update.map(|it| format!("{} a tile", units::duration(it.duration / it.tiles.len() as u32)));
    widgets::fact_or_dash(
        ui,
        "Rebuild time",
        time,
        "Of those tiles, with joining them to the mesh.",
    );
    let waiting = units::count(standing.tiles_waiting);
    widgets::fact(ui, "Tiles waiting", &waiting, "For later frames, as the budget was spent.");
}

fn tiles_text(update: &ObstacleUpdate) -> String {
    let all_are = |method| update.tiles.iter().all(|tile| tile.method == method);
    let cut = update.tiles.iter().filter(|tile| tile.method == Rebuild::Cut).count();
    let how = match cut {
        0 if all_are(Rebuild::Restored) => "restored".to_owned(),
        0 => "from the cache".to_owned(),
        _ => format!("{cut} by cutting"),
    };
    format!("{}, {how}", units::count_of(update.tiles.len(), "tile"))
}
