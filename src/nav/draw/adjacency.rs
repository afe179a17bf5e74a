//! A picture of how a mesh's polygons are joined.

use glam::Vec3;

use super::mesh::meaning_of;
use super::{Meaning, Shapes};
use crate::nav::query::drape_segment;
use crate::nav::{NavMesh, Side};

/// The side of its tile that a portal leaves by. North is toward −z, and east toward +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TileSide {
    /// Toward −z.
    North,
    /// Toward +x.
    East,
    /// Toward +z.
    South,
    /// Toward −x.
    West,
    /// Along neither axis, as a seam between pieces may be.
    Oblique,
}

impl TileSide {
    fn of(side: Side) -> Self {
        match (side.end - side.start).to_array() {
            [x, _, 0.0] if x < 0.0 => Self::North,
            [_, _, 0.0] => Self::South,
            [0.0, _, z] if z < 0.0 => Self::East,
            [0.0, _, _] => Self::West,
            _ => Self::Oblique,
        }
    }
}

/// The surface, its walls and its portals. Each polygon draws the first half of each of its portals,
/// so one between tiles shows both of its sides, and one with no way back is half missing.
pub fn adjacency(mesh: &NavMesh) -> Shapes {
    puffin::profile_scope!("draw adjacency");
    let mut shapes = Shapes::default();
    for polygon in mesh.polygons() {
        shapes.add_triangles(polygon.triangles(), Meaning::Surface);
        for side in polygon.sides() {
            let line = drape_segment(polygon, side.start, side.end);
            let meaning = match meaning_of(polygon, side) {
                Meaning::TilePortal => Meaning::PortalTo(TileSide::of(side)),
                other => other,
            };
            let is_wall = side.neighbour.is_none();
            shapes.add_polyline(&if is_wall { line } else { first_half(line, side) }, meaning);
        }
    }
    shapes
}

/// `line` is the side laid on the ground, and so is straight in plan.
fn first_half(mut line: Vec<Vec3>, side: Side) -> Vec<Vec3> {
    let along = |point: Vec3| (point - side.start).with_y(0.0).length();
    let half = along(side.end) / 2.0;
    if let Some(next) = line.iter().position(|&point| along(point) > half) {
        let (before, after) = (line[next - 1], line[next]);
        line[next] = before.lerp(after, (half - along(before)) / (along(after) - along(before)));
        line.truncate(next + 1);
    }
    line
}
