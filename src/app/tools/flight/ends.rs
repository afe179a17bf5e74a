//! The start and the goal, which hang in the air.

use egui::Ui;
use glam::{Vec3, Vec3Swizzles};
use lucide_icons::Icon;
use navscope::{Bounds, Ray};

use crate::app::picture::{Sketch, Tag};
use crate::app::tools::{Pointer, World};
use crate::app::widgets::{self, Number};

pub const NAMES: [&str; 2] = ["Start", "Goal"];
/// How far from a clicked surface an end is placed, in the flier's radii.
const STANDOFF: f32 = 4.0;

/// As far as they have been placed.
#[derive(Default)]
pub struct Ends(pub Vec<Vec3>);

impl Ends {
    pub fn both(&self) -> Option<[Vec3; 2]> {
        self.0[..].try_into().ok()
    }

    /// Places the next end: off the surface under the pointer, or against the sky at the height of
    /// the last one. A third starts anew.
    pub fn place(&mut self, world: World<'_>, pointer: Pointer) {
        let Some(model) = world.level else { return };
        let off_surface = pointer.spot.map(|spot| {
            let is_spot = |position: Vec3| position.distance(spot.position) < 0.01;
            let hit = model.level.raycast_where(pointer.ray, |hit| is_spot(hit.position));
            let normal = hit.map_or(Vec3::Y, |hit| model.normal(hit.triangle));
            let outward = if normal.dot(pointer.ray.direction) > 0.0 { -normal } else { normal };
            spot.position + outward * STANDOFF * world.flight.radius.max(0.25)
        });
        let bounds = model.extent.bounds;
        let height = self.0.last().map_or(bounds.centre().y, |end| end.y);
        let Some(position) = off_surface.or_else(|| at_height(pointer.ray, height, bounds)) else {
            return;
        };
        if self.0.len() == 2 {
            self.0.clear();
        }
        self.0.push(position);
    }

    /// Keeps its height; with Shift, changes only that.
    pub fn drag(&mut self, world: World<'_>, index: usize, pointer: Pointer) {
        let (Some(end), Some(model)) = (self.0.get_mut(index), world.level) else { return };
        let (ray, bounds) = (pointer.ray, model.extent.bounds);
        let moved = if pointer.modifiers.shift {
            let along = ray.direction.xz();
            let distance = (*end - ray.origin).xz().dot(along) / along.length_squared();
            // From straight above, the pointer says nothing of height.
            (along.length() > 0.1).then(|| within_reach(end.with_y(ray.at(distance).y), bounds))
        } else {
            at_height(ray, end.y, bounds)
        };
        *end = moved.unwrap_or(*end);
    }

    /// `example` gives the ends of a flight that shows the scene off.
    pub fn buttons_ui(&mut self, ui: &mut Ui, example: impl FnOnce() -> Option<[Vec3; 2]>) {
        if widgets::row_button(ui, Icon::Eraser, "Clear the flight", !self.0.is_empty()) {
            self.0.clear();
        }
        if widgets::row_button(ui, Icon::ArrowLeftRight, "Swap the ends", self.0.len() == 2) {
            self.0.reverse();
        }
        if widgets::row_button(ui, Icon::Sparkles, "Show an example", true) {
            self.0 = example().map_or(Vec::new(), Vec::from);
        }
    }

    pub fn heights_ui(&mut self, ui: &mut Ui) {
        for (index, name) in ["Start height", "Goal height"].into_iter().enumerate() {
            let tooltip = "Or drag its pin with Shift held.";
            let (range, decimals) = (-1e6..=1e6, 1..=2);
            let field = Number { name, unit: " m", range, speed: 0.1, decimals, tooltip };
            match self.0.get_mut(index) {
                Some(end) => field.ui(ui, &mut end.y),
                None => _ = ui.add_enabled_ui(false, |ui| field.ui(ui, &mut 0.0)),
            }
        }
    }

    /// `faults` are the ends that no flight can use.
    pub fn sketch(&self, world: World<'_>, faults: [bool; 2], sketch: &mut Sketch) {
        for (index, &end) in self.0.iter().enumerate() {
            let tag = if faults[index] { Tag::OffMesh } else { [Tag::Start, Tag::Goal][index] };
            let head = end + Vec3::Y * world.agent.height;
            sketch.lines.push(([end, head], tag));
            sketch.points.push((end, tag));
            sketch.labels.push((head, NAMES[index].to_owned(), tag));
            sketch_drop(world, end, sketch);
        }
    }
}

/// A plumb line to what lies below `point`, or else to the grid, which tells how deep in the view
/// the point is.
fn sketch_drop(world: World<'_>, point: Vec3, sketch: &mut Sketch) {
    let Some(model) = world.level else { return };
    let hit = model.level.raycast(Ray { origin: point, direction: Vec3::NEG_Y });
    let foot = hit.map_or(point.with_y(model.extent.bounds.min.y), |hit| hit.position);
    sketch.dashed_line(point, foot, Tag::DropLine);
    sketch.circle(foot, 2.0 * world.flight.radius, Tag::DropLine);
}

fn at_height(ray: Ray, height: f32, level: Bounds) -> Option<Vec3> {
    let distance = (height - ray.origin.y) / ray.direction.y;
    (distance.is_finite() && distance > 0.0)
        .then(|| within_reach(ray.at(distance), level).with_y(height))
}

/// Near the horizon a small move of the pointer would fling an end out of sight.
fn within_reach(point: Vec3, level: Bounds) -> Vec3 {
    let reach = level.size().max_element();
    point.clamp(level.min - reach, level.max + reach)
}
