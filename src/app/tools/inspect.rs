//! What the navmesh knows of one polygon.

use egui::{Key, ScrollArea, Ui};
use glam::Vec3;
use lucide_icons::Icon;
use navscope::scene::Probe;
use navscope::{Filter, PolyId, Polygon, centre};

use super::{About, Activity, Pick, Tick, Tool, World};
use crate::app::picture::{Sketch, Tag};
use crate::app::theme::CONTROL_HEIGHT;
use crate::app::tools::saved;
use crate::app::widgets::{self, Explain};
use crate::app::{traits, units};

#[derive(Default)]
pub struct InspectTool {
    /// With the spot that was clicked, which finds its successor after a build.
    selected: Option<(PolyId, Vec3)>,
    hovered: Option<PolyId>,
    /// A scene's spot, until there is a navmesh to find its polygon on.
    due: Option<Vec3>,
}

impl InspectTool {
    /// The one under the pointer, or else the selected one.
    fn polygon<'a>(&self, world: World<'a>) -> Option<Polygon<'a>> {
        world.mesh?.polygon(self.hovered.or(self.selected.map(|(id, _)| id))?)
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

/// The rows stay when there is no polygon, so that hovering does not shake the inspector.
fn facts_ui(ui: &mut Ui, world: World<'_>, polygon: Option<Polygon<'_>>) {
    let mut fact = |name, tooltip, value: &dyn Fn(Polygon<'_>) -> String| {
        widgets::fact(ui, name, &polygon.map_or("–".to_owned(), value), tooltip);
    };
    fact("Polygon", "Its tile, and its number there.", &|p| p.id().to_string());
    fact("Tile", "The part of the mesh that is built as one.", &|p| p.id().tile().to_string());
    fact("Island", "Only a link leads from one island to another.", &|p| p.island().to_string());
    fact("Area", "Its kind of ground, and what a metre there costs.", &|p| {
        let cost = units::factor(world.filter.area_cost(p.area()));
        format!("{} · cost {cost}", traits::area_name(p.area()))
    });
    fact("Flags", "The filter includes or excludes it by these.", &|p| {
        let verdict = if world.filter.passes(p) { "" } else { " · filtered out" };
        format!("{}{verdict}", traits::flags_text(p.flags()))
    });
    fact("Shape", "Seen from above, where it is convex.", &|p| {
        format!("{} · {}", units::count_of(p.corners().len(), "corner"), units::area(p.plan_area()))
    });
    fact("Centre", "X, Y and Z in metres.", &|p| units::position(centre(p.corners())));
    let tooltip = "The polygons that can be walked to in one step.";
    fact("Neighbours", tooltip, &|p| units::count(neighbours(world, &p).len()));
}

impl Tool for InspectTool {
    fn about(&self) -> About {
        let summary = "Look at a polygon and its neighbours";
        About { name: "Inspect", summary, icon: Icon::ScanSearch, key: Key::I }
    }

    fn hint(&self) -> &'static str {
        "Point at a polygon to inspect it, and click to keep it"
    }

    fn inspector_ui(&mut self, ui: &mut Ui, world: World<'_>) {
        let polygon = self.polygon(world);
        facts_ui(ui, world, polygon);
        let neighbours = polygon.map_or_else(Vec::new, |polygon| neighbours(world, &polygon));
        let strip = ScrollArea::horizontal().auto_shrink([false, true]);
        strip.show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            widgets::row(ui, CONTROL_HEIGHT, |ui| {
                ui.set_min_height(CONTROL_HEIGHT);
                if polygon.is_none() {
                    ui.weak("No polygon is under the pointer.");
                }
                for neighbour in neighbours {
                    if ui.button(neighbour.id().to_string()).tooltip("Select it").clicked() {
                        self.selected = Some((neighbour.id(), centre(neighbour.corners())));
                    }
                }
            });
        });
    }

    fn tick(&mut self, _world: World<'_>, tick: Tick) -> Activity {
        let hovered = tick.hovered.and_then(|pick| pick.polygon);
        let before = std::mem::replace(&mut self.hovered, hovered);
        if before == hovered { Activity::Idle } else { Activity::Changing }
    }

    fn sketch(&self, world: World<'_>, _hovered: Option<Pick>, sketch: &mut Sketch) {
        let selected = self.selected.and_then(|(id, _)| world.mesh?.polygon(id));
        if let Some(polygon) = self.polygon(world) {
            for neighbour in neighbours(world, &polygon) {
                sketch.polygon(&neighbour, Tag::Neighbour);
            }
            if self.hovered.is_some() {
                sketch.polygon(&polygon, Tag::Hovered);
                let (area, flags) = (traits::area_name(polygon.area()), polygon.flags());
                let label = format!("{} · {area} · {}", polygon.id(), traits::flags_text(flags));
                sketch.labels.push((centre(polygon.corners()), label, Tag::Hovered));
            }
        }
        if let Some(polygon) = selected {
            sketch.polygon(&polygon, Tag::Selected);
        }
    }

    fn click(&mut self, _world: World<'_>, pick: Pick) {
        self.selected = pick.polygon.map(|id| (id, pick.position));
    }

    fn probe(&self, _world: World<'_>) -> Option<Probe> {
        self.selected.map(|(_, spot)| spot).or(self.due).map(|spot| saved::probe([spot]))
    }

    fn set_probe(&mut self, _world: World<'_>, probe: &Probe) {
        self.due = probe.points.first().copied();
    }

    fn mesh_changed(&mut self, world: World<'_>) {
        let spot =
            self.due.take_if(|_| world.mesh.is_some()).or(self.selected.map(|(_, spot)| spot));
        let nearest = spot.and_then(|spot| world.mesh?.nearest_point(spot));
        self.selected = nearest.map(|point| (point.polygon, point.position));
    }

    fn clear(&mut self) {
        (self.selected, self.due) = (None, None);
    }
}
