//! The picture of a path.

use super::link::arc;
use super::{Meaning, Shapes};
use crate::nav::{NavMesh, Path};

/// A path's corridor, line and turning points. A path that has gone stale is drawn straight from
/// corner to corner.
pub fn path(mesh: &NavMesh, path: &Path) -> Shapes {
    let mut shapes = Shapes::default();
    for polygon in path.corridor.iter().filter_map(|&id| mesh.polygon(id)) {
        shapes.add_triangles(polygon.triangles(), Meaning::Corridor);
    }
    let on_surface = path.follow_surface(mesh);
    let mut jumps = path
        .links
        .iter()
        .filter_map(|crossing| path.corners.get(crossing.corner..crossing.corner + 2))
        .peekable();
    for leg in on_surface.as_ref().map_or(&path.corners, |surface| &surface.points).windows(2) {
        match jumps.next_if_eq(&leg) {
            Some(_) => shapes.add_polyline(&arc(leg[0], leg[1]), Meaning::PathLine),
            None => shapes.add_polyline(leg, Meaning::PathLine),
        }
    }
    shapes.add_points(path.corners.iter().copied(), Meaning::PathCorner);
    shapes
}
