//! A polygon's detail, from loose triangles.

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::nav::Polygon;
use crate::nav::collections::position_key;
use crate::nav::geom::plan::plan;
use crate::nav::mesh::Detail;

/// Ground within this many metres of a plane needs no detail.
pub(super) const EVEN: f32 = 1e-4;

/// Corners at one position share a vertex.
pub(crate) fn detail_of(triangles: impl IntoIterator<Item = [Vec3; 3]>) -> Detail {
    let triangles = triangles.into_iter();
    let expected = triangles.size_hint().0;
    let mut vertices = Vec::with_capacity(expected);
    let mut numbers = FxHashMap::with_capacity_and_hasher(expected, Default::default());
    let mut number = |corner: Vec3| {
        *numbers.entry(position_key(corner)).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    };
    let triangles = triangles.map(|[a, b, c]| [number(a), number(b), number(c)]).collect();
    Detail { vertices, triangles }
}

pub(super) fn own_detail(polygon: Polygon) -> Detail {
    let (vertices, triangles) = polygon.detail();
    Detail { vertices: vertices.to_vec(), triangles: triangles.to_vec() }
}

/// Whether a polygon is one plane, with all of an outline on it.
pub(super) fn is_plane_through(polygon: Polygon, outline: &[Vec3]) -> bool {
    let on_surface = |&corner: &Vec3| (polygon.height_at(plan(corner)) - corner.y).abs() <= EVEN;
    polygon.detail().1.is_empty() && outline.iter().all(on_surface)
}

/// [`detail_of`], or nothing if the triangles and their outline are all at one height.
pub(super) fn detail_unless_level(triangles: Vec<[Vec3; 3]>, outline: &[Vec3]) -> Detail {
    let is_level = triangles.iter().flatten().chain(outline).all(|point| point.y == outline[0].y);
    if is_level { Detail::default() } else { detail_of(triangles) }
}
