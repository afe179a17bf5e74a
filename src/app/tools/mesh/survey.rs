//! All that the Mesh tool shows of one mesh, worked out off the UI thread.

use glam::Vec3;
use navscope::draw::{self, Meaning};
use navscope::stitch::Piece;
use navscope::{Level, MeshFault, NavMesh, Polygon, Ray, centre};
use rustc_hash::FxHashMap;

use crate::app::picture::{Batch, Note, Notes, Shared, Sketch, Subject, Tag};

/// Which lines are drawn besides the walls.
#[derive(Clone, Copy, PartialEq)]
pub struct Lines {
    pub portals: bool,
    pub inner_edges: bool,
}

pub struct Survey {
    pub faults: Vec<MeshFault>,
    pub polygons: Notes,
    pub vertices: Notes,
    pub neighbours: Notes,
    sketch: Sketch,
}

impl Survey {
    pub fn new(mesh: &NavMesh, level: Option<&Level>) -> Self {
        let faults = mesh.check(level);
        let mut sketch = Sketch::from(&draw::adjacency(mesh));
        for (_, tag) in
            sketch.lines.iter_mut().filter(|line| line.1 == Tag::Core(Meaning::InnerEdge))
        {
            *tag = Tag::InnerPortal;
        }
        sketch.points.extend(faults.iter().map(|fault| (fault.place.centre(), Tag::Fault)));
        let (mut polygons, mut neighbours) = (Vec::new(), Vec::new());
        for polygon in mesh.polygons() {
            let middle = on_surface(mesh, polygon, centre(polygon.corners()));
            let size = polygon.plan_area().sqrt() as f32;
            // A polygon's own label comes into sight before those around its edge.
            polygons.push(note(Subject::Polygon(polygon.id()), middle, size * 1.5));
            neighbours.extend(polygon.sides().filter_map(|side| {
                let subject = Subject::Neighbour(side.neighbour?);
                let position = on_surface(mesh, polygon, side.start.midpoint(side.end));
                let toward =
                    position + (side.start - side.end).cross(Vec3::Y).normalize_or_zero() * 0.1;
                // In a polygon too thin for it, the label would seem to be another's.
                let length = side.start.distance(side.end);
                let size = (length * 0.6).min(size).min(size * size / length * 1.5);
                Some(Note { subject, position, toward, size })
            }));
        }
        let [polygons, vertices, neighbours] =
            [polygons, vertices(mesh), neighbours].map(Shared::new);
        Self { faults, polygons, vertices, neighbours, sketch }
    }

    pub fn batch(&self, lines: Lines) -> Batch {
        let mut sketch = self.sketch.clone();
        sketch.lines.retain(|&(_, tag)| match tag {
            Tag::InnerPortal => lines.inner_edges,
            Tag::Core(Meaning::PortalTo(_)) => lines.portals,
            _ => true,
        });
        Batch::new(&sketch)
    }
}

fn note(subject: Subject, position: Vec3, size: f32) -> Note {
    Note { subject, position, toward: position, size }
}

/// A large polygon follows the ground, and so may be far above or below its corners.
fn on_surface(mesh: &NavMesh, polygon: Polygon<'_>, point: Vec3) -> Vec3 {
    let top = mesh.bounds().map_or(point.y, |bounds| bounds.max.y) + 1.0;
    let origin = point.lerp(centre(polygon.corners()), 1e-3).with_y(top);
    let ray = Ray { origin, direction: Vec3::NEG_Y };
    mesh.pick(ray, |hit| hit.polygon == polygon.id()).map_or(point, |hit| hit.position)
}

/// Numbered in each tile as its polygons come to them, and as large as their longest edge.
fn vertices(mesh: &NavMesh) -> Vec<Note> {
    let (mut notes, mut known, mut tile) = (Vec::new(), FxHashMap::default(), None);
    for polygon in mesh.polygons() {
        if tile.replace(polygon.id().tile()) != Some(polygon.id().tile()) {
            known.clear();
        }
        let corners = polygon.corners();
        for (&corner, &next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let number = known.len() as u32;
            let index = *known.entry(corner.to_array().map(f32::to_bits)).or_insert_with(|| {
                notes.push(note(Subject::Vertex(number), corner, 0.0));
                notes.len() - 1
            });
            notes[index].size = notes[index].size.max(corner.distance(next) * 0.7);
        }
    }
    notes
}

/// Of the triangles that face up, numbered in each piece as a scene numbers them.
pub fn source_triangles(pieces: &[Piece]) -> Vec<Note> {
    let mut notes = Vec::new();
    for piece in pieces {
        let world_from_piece = piece.world_from_piece();
        notes.extend(piece.kept_triangles().into_iter().flatten().filter_map(|triangle| {
            let corners = piece.level.corners(triangle);
            let [a, b, c] = corners.map(|corner| world_from_piece.transform_point3(corner));
            let twice_plan_area = (b - a).cross(c - a).y;
            let subject = Subject::Triangle(triangle as u32);
            (twice_plan_area > 0.0)
                .then(|| note(subject, (a + b + c) / 3.0, twice_plan_area.sqrt()))
        }));
    }
    notes
}
