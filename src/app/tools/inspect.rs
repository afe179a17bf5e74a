//! What the navmesh knows of one polygon.

use egui::{Key, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::{PolyId, Polygon};

use super::{About, Pick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::{units, widgets};

#[derive(Default)]
pub struct InspectTool {
    /// With the spot that was clicked, which finds its successor after a build.
    selected: Option<(PolyId, Vec3)>,
}

impl InspectTool {
    fn polygon<'a>(&self, world: World<'a>) -> Option<Polygon<'a>> {
        world.mesh?.polygon(self.selected?.0)
    }
}

/// Each once, in the order of the sides.
fn neighbours<'a>(world: World<'a>, polygon: &Polygon<'_>) -> Vec<Polygon<'a>> {
    let mut ids = Vec::new();
    for id in polygon.sides().filter_map(|side| side.neighbour) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    ids.into_iter().filter_map(|id| world.mesh?.polygon(id)).collect()
}

fn centre(polygon: &Polygon<'_>) -> Vec3 {
    let corners = polygon.corners();
    (corners.iter().map(|corner| corner.as_dvec3()).sum::<glam::DVec3>() / corners.len() as f64)
        .as_vec3()
}

impl Tool for InspectTool {
    fn about(&self) -> About {
        let summary = "Look at a polygon and its neighbours";
        About { name: "Inspect", summary, icon: Icon::ScanSearch, key: Key::I }
    }

    fn hint(&self) -> &'static str {
        "Click a polygon to inspect it"
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let Some(polygon) = self.polygon(world) else {
            ui.weak("No polygon is selected.");
            return;
        };
        widgets::fact(ui, "Polygon", &polygon.id().to_string(), "Its tile, and its number there.");
        let island = polygon.island().to_string();
        widgets::fact(ui, "Island", &island, "Paths join only polygons of the same island.");
        widgets::fact(ui, "Area", &units::area(polygon.plan_area()), "Seen from above.");
        widgets::fact(
            ui,
            "Corners",
            &units::count(polygon.corners().len()),
            "It is convex in plan.",
        );
        widgets::fact(ui, "Centre", &units::position(centre(&polygon)), "X, Y and Z in metres.");
        let neighbours = neighbours(world, &polygon);
        let tooltip = "The polygons that can be walked to in one step.";
        widgets::fact(ui, "Neighbours", &units::count(neighbours.len()), tooltip);
        ui.horizontal_wrapped(|ui| {
            for neighbour in neighbours {
                if ui.button(neighbour.id().to_string()).on_hover_text("Select it").clicked() {
                    self.selected = Some((neighbour.id(), centre(&neighbour)));
                }
            }
        });
    }

    fn sketch(&self, world: World<'_>, hovered: Option<Pick>, sketch: &mut Sketch) {
        if let Some(polygon) = self.polygon(world) {
            for neighbour in neighbours(world, &polygon) {
                sketch.polygon(&neighbour, Tag::Neighbour);
            }
            sketch.polygon(&polygon, Tag::Selected);
        }
        if let Some(polygon) = hovered.and_then(|pick| world.mesh?.polygon(pick.polygon?)) {
            sketch.polygon(&polygon, Tag::Hovered);
            let (id, island) = (polygon.id(), polygon.island());
            let label = format!("{id} · island {island} · {}", units::area(polygon.plan_area()));
            sketch.labels.push((centre(&polygon), label, Tag::Hovered));
        }
    }

    fn click(&mut self, _world: World<'_>, pick: Pick) {
        self.selected = pick.polygon.map(|id| (id, pick.position));
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        let nearest = self.selected.and_then(|(_, spot)| world.mesh?.nearest_point(spot));
        self.selected = nearest.map(|point| (point.polygon, point.position));
    }

    fn clear(&mut self) {
        self.selected = None;
    }
}
