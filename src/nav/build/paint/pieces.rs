//! Fills a cut polygon with convex pieces, each wholly inside the prism or wholly outside.

use glam::Vec3;
use rustc_hash::FxHashMap;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::prism::{PaintError, Solid};
use super::rims::Rim;
use super::{middle, snap_distance};
use crate::nav::Polygon;
use crate::nav::build::detail::{detail_within, own_detail};
use crate::nav::build::merge::{EdgeIndex, Merged, merge_convex};
use crate::nav::geom::plan::{plan, ring_edges};
use crate::nav::mesh::{Corner, Detail};

pub(super) struct Piece {
    pub corners: Vec<Corner>,
    pub detail: Detail,
    pub inside: bool,
}

pub(super) fn fill(polygon: Polygon, rim: &Rim, solid: &Solid) -> Result<Vec<Piece>, PaintError> {
    let outline = rim.corners.iter().map(|corner| corner.position);
    let vertices: Vec<_> = outline.chain(rim.inner_points.iter().copied()).collect();
    let numbers = triangulate(&vertices, rim, snap_distance(polygon))
        .ok_or(PaintError::CannotCut(vertices[0]))?;
    let triangles: Vec<_> = numbers.iter().map(|corners| corners.map(|v| vertices[v])).collect();
    let inside: Vec<_> = triangles.iter().map(|t| solid.holds(polygon, middle(t))).collect();

    let edges: Vec<_> = numbers.iter().flat_map(|corners| ring_edges(corners)).collect();
    let by_ends: FxHashMap<_, EdgeIndex> = edges.iter().copied().zip(0..).collect();
    let twins: Vec<_> = edges.iter().map(|&(from, to)| by_ends.get(&(to, from)).copied()).collect();
    let merged = merge_convex(&triangles, &twins, |a, b| inside[a] == inside[b]);

    let corner = |&edge: &EdgeIndex| {
        let from = edges[edge as usize].0;
        let open = twins[edge as usize].is_some() || rim.corners[from].open;
        Corner { position: vertices[from], open }
    };
    let piece = |Merged { outline, triangles }: &Merged| {
        let corners: Vec<_> = outline.iter().map(corner).collect();
        let is_whole = merged.len() == 1 && !polygon.detail().1.is_empty();
        let detail = if is_whole { own_detail(polygon) } else { detail_within(polygon, &corners) };
        Piece { corners, detail, inside: inside[triangles[0] as usize] }
    };
    Ok(merged.iter().map(piece).collect())
}

/// The triangles inside the rim, with the cuts among their edges. The rim's corners come first in
/// `vertices`.
fn triangulate(vertices: &[Vec3], rim: &Rim, snap: f64) -> Option<Vec<[usize; 3]>> {
    let points: Vec<_> = vertices.iter().map(|&vertex| plan(vertex)).collect();
    let mut cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    for (number, point) in points.iter().enumerate() {
        cdt.insert(Point2::new(point.x, point.y)).ok().filter(|vertex| vertex.index() == number)?;
    }
    let handles: Vec<_> = (0..points.len()).map(FixedVertexHandle::from_index).collect();
    let outline = || ring_edges(&handles[..rim.corners.len()]);
    if !outline().all(|(from, to)| cdt.try_add_constraint(from, to).len() == 1) {
        return None;
    }
    for cut in &rim.cuts {
        // A cut goes through each vertex that it passes closely, and so crosses no other.
        let near = (0..points.len()).filter(|&v| cut.distance_squared(points[v]) <= snap * snap);
        let mut stops: Vec<_> =
            near.map(|v| ((points[v] - cut.start).dot(cut.end - cut.start), v)).collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        for leg in stops.windows(2) {
            cdt.try_add_constraint(handles[leg[0].1], handles[leg[1].1]);
        }
    }

    let is_outline =
        |from: usize, to: usize| from < rim.corners.len() && to == (from + 1) % rim.corners.len();
    let mut waiting = vec![cdt.get_edge_from_neighbors(handles[0], handles[1])?];
    let (mut triangles, mut seen) = (Vec::new(), vec![false; cdt.num_all_faces()]);
    while let Some(edge) = waiting.pop() {
        let face = edge.face().as_inner()?;
        if !std::mem::replace(&mut seen[face.index()], true) {
            triangles.push(face.vertices().map(|vertex| vertex.index()));
            let edges = face.adjacent_edges().into_iter();
            let inner = edges.filter(|edge| !is_outline(edge.from().index(), edge.to().index()));
            waiting.extend(inner.map(|edge| edge.rev()));
        }
    }
    Some(triangles)
}
