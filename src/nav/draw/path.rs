//! The picture of a path.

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
    shapes
        .add_polyline(on_surface.as_ref().map_or(&path.corners, |p| &p.points), Meaning::PathLine);
    shapes.add_points(path.corners.iter().copied(), Meaning::PathCorner);
    shapes
}
