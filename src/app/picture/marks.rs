//! Shapes that lie on the navmesh: lines, walls, normals and polygons.

use glam::Vec3;
use navscope::{NavMesh, PolyId, Wall, centre, draw};

use super::{Sketch, Tag};

const ARROW_LENGTH: f32 = 1.5;

/// A line that is straight in plan, laid on the storey that it starts on.
pub fn ground_line(sketch: &mut Sketch, mesh: &NavMesh, [from, to]: [Vec3; 2], tag: Tag) {
    let points = draw::ground_line(mesh, from, to);
    sketch.lines.extend(points.array_windows().map(|&leg| (leg, tag)));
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
