//! The shapes that answers are drawn with.

use glam::Vec3;
use navscope::{NavMesh, PolyId, Wall};

use crate::app::picture::{Sketch, Tag};
use crate::app::work::centre;

/// A line on the ground takes its height this often, in metres, unless it is very long.
const DRAPE_STEP: f32 = 0.25;
const MOST_DRAPE_STEPS: f32 = 2000.0;
const ARROW_LENGTH: f32 = 1.5;

/// A line that is straight in plan, laid on the storey that it starts on.
pub fn ground_line(sketch: &mut Sketch, mesh: &NavMesh, [from, to]: [Vec3; 2], tag: Tag) {
    let steps = (from.distance(to) / DRAPE_STEP).ceil().min(MOST_DRAPE_STEPS);
    let mut last = from;
    for step in 1..=steps as u32 {
        let ahead = from.lerp(to, step as f32 / steps).with_y(last.y);
        let next = mesh.nearest_point(ahead).map_or(ahead, |on| ahead.with_y(on.position.y));
        sketch.lines.push(([last, next], tag));
        last = next;
    }
}

pub fn wall(sketch: &mut Sketch, mesh: &NavMesh, wall: &Wall) {
    ground_line(sketch, mesh, [wall.start, wall.end], Tag::Wall);
}

/// An arrow along a level unit vector.
pub fn normal(sketch: &mut Sketch, foot: Vec3, direction: Vec3) {
    let tip = foot + direction * ARROW_LENGTH;
    let barb = |side: f32| tip - (direction + direction.cross(Vec3::Y) * side) * 0.35;
    sketch.lines.extend([foot, barb(0.6), barb(-0.6)].map(|end| ([end, tip], Tag::Normal)));
}

pub fn polygons(sketch: &mut Sketch, mesh: &NavMesh, ids: &[PolyId], tag: Tag) {
    for polygon in ids.iter().filter_map(|&id| mesh.polygon(id)) {
        sketch.polygon(&polygon, tag);
    }
}

pub fn middle(mesh: &NavMesh, id: PolyId) -> Option<Vec3> {
    mesh.polygon(id).map(|polygon| centre(polygon.corners()))
}
