//! Pictures of a finished mesh.

use glam::Vec3;

use super::{Meaning, Shapes};
use crate::nav::geom::Bounds;
use crate::nav::query::drape_segment;
use crate::nav::{AreaId, Flags, NavMesh, Polygon, Side};

/// A way to look at a mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeshLayer {
    /// The walkable ground with its areas, walls, portals and links.
    Surface,
    /// Each polygon apart, with its corners.
    Polygons,
    /// The triangles that give the heights.
    Detail,
    /// Each tile apart, in its box.
    Tiles,
    /// Each island apart.
    Islands,
}

/// One layer of a mesh.
pub fn mesh(mesh: &NavMesh, layer: MeshLayer) -> Shapes {
    puffin::profile_scope!("draw mesh");
    let mut shapes = Shapes::default();
    for (number, polygon) in (0..).zip(mesh.polygons()) {
        let fill = match layer {
            MeshLayer::Surface if polygon.flags().intersects(Flags::DISABLED) => Meaning::Disabled,
            MeshLayer::Surface if polygon.area() != AreaId::GROUND => {
                Meaning::Area(polygon.area().0)
            }
            MeshLayer::Surface | MeshLayer::Detail => Meaning::Surface,
            MeshLayer::Polygons => Meaning::Polygon(number),
            MeshLayer::Tiles => Meaning::Tile(polygon.id().tile().slot),
            MeshLayer::Islands => Meaning::Island(polygon.island().0),
        };
        shapes.add_triangles(polygon.triangles(), fill);
        add_sides(&mut shapes, polygon, |edge| match layer {
            MeshLayer::Islands => edge == Meaning::WallEdge,
            MeshLayer::Tiles => edge != Meaning::InnerEdge,
            _ => true,
        });
        if layer == MeshLayer::Polygons {
            shapes.add_points(polygon.corners().iter().copied(), Meaning::Corner);
        } else if layer == MeshLayer::Detail {
            add_detail_edges(&mut shapes, polygon);
        }
    }
    if layer == MeshLayer::Surface {
        mesh.links().for_each(|link| shapes.append(super::link(&link)));
    } else if layer == MeshLayer::Tiles {
        mesh.tiles().filter_map(|tile| tile.bounds()).for_each(|b| add_box(&mut shapes, b));
    }
    shapes
}

/// One polygon's surface, and its whole outline laid on that.
pub fn polygon(polygon: Polygon) -> Shapes {
    let mut shapes = Shapes::default();
    shapes.add_triangles(polygon.triangles(), Meaning::Surface);
    for side in polygon.sides() {
        shapes
            .add_polyline(&drape_segment(polygon, side.start, side.end), meaning_of(polygon, side));
    }
    shapes
}

pub(super) fn meaning_of(polygon: Polygon, side: Side) -> Meaning {
    match side.neighbour {
        None => Meaning::WallEdge,
        Some(neighbour) if neighbour.tile() == polygon.id().tile() => Meaning::InnerEdge,
        Some(_) => Meaning::TilePortal,
    }
}

fn add_sides(shapes: &mut Shapes, polygon: Polygon, wanted: impl Fn(Meaning) -> bool) {
    // Of two polygons, the first draws the portal between them.
    for side in
        polygon.sides().filter(|side| side.neighbour.is_none_or(|other| other > polygon.id()))
    {
        let meaning = meaning_of(polygon, side);
        if wanted(meaning) {
            shapes.add_polyline(&drape_segment(polygon, side.start, side.end), meaning);
        }
    }
}

fn add_detail_edges(shapes: &mut Shapes, polygon: Polygon) {
    let (vertices, triangles) = polygon.detail();
    let edges = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    for ends in edges.filter(|[from, to]| from < to) {
        shapes.add_polyline(&ends.map(|vertex| vertices[vertex as usize]), Meaning::DetailEdge);
    }
}

fn add_box(shapes: &mut Shapes, Bounds { min, max }: Bounds) {
    let plan = [(min.x, min.z), (min.x, max.z), (max.x, max.z), (max.x, min.z), (min.x, min.z)];
    let [bottom, top] = [min.y, max.y].map(|y| plan.map(|(x, z)| Vec3::new(x, y, z)));
    shapes.add_polyline(&bottom, Meaning::TileOutline);
    if max.y > min.y {
        shapes.add_polyline(&top, Meaning::TileOutline);
        (0..4).for_each(|i| shapes.add_polyline(&[bottom[i], top[i]], Meaning::TileOutline));
    }
}
