//! Cuts a shape into few convex polygons. Each reflex corner needs a cut, so cuts that serve two
//! corners are chosen first, short ones before long. A constrained Delaunay triangulation supplies
//! the rest, and every cut that convexity does not need is taken out.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::half_edges::{ConvexPolygon, HalfEdges};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{in_plan, is_convex, ring_edges, turn};
use crate::nav::mesh::Corner;

pub(super) type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// A cut that serves two corners counts as this share of its length.
const DOUBLE_CUT: f64 = 0.25;
/// A cut that passes this close to another point would leave a sliver, in metres.
const GRAZING: f64 = 0.004;
/// A corner looks for a partner through at most this many triangles.
const MOST_TRIANGLES: usize = 48;

/// The convex polygons of one ring; `None` if it crosses itself.
pub(crate) fn split_ring(ring: &[Corner]) -> Option<Vec<Vec<Corner>>> {
    let positions = |ring: &[Corner]| Vec::from_iter(ring.iter().map(|corner| corner.position));
    let vertices = positions(ring);
    let (_, polygons) = split_into_convex(&in_plan(&vertices), &edges_round(ring.len()), |_| ())?;
    let rings = polygons.iter().map(|polygon| polygon.corners_in(&vertices, ring));
    rings.map(|ring| is_convex(&positions(&ring)).then_some(ring)).collect()
}

/// The edges of a ring of the first `count` points.
pub(crate) fn edges_round(count: usize) -> Vec<[usize; 2]> {
    (0..count).map(|from| [from, (from + 1) % count]).collect()
}

/// Splits the ground to the left of `edges`, which form rings that may touch but do not cross. `None`
/// if they enclose nothing sensible. `improve` is the last step, and may add to the points.
pub(super) fn split_into_convex(
    points: &[DVec2],
    edges: &[[usize; 2]],
    improve: impl FnOnce(&mut HalfEdges),
) -> Option<(Vec<DVec2>, Vec<ConvexPolygon>)> {
    let is_one_convex_ring = ring_edges(edges)
        .all(|([a, b], [next_a, c])| next_a == b && turn(points[a], points[b], points[c]) >= 0.0);
    if is_one_convex_ring {
        let corners = (0..).zip(edges).map(|(number, edge)| (edge[0], Some(number))).collect();
        return Some((points.to_vec(), vec![ConvexPolygon { corners, kind: false }]));
    }
    let (mut cdt, outline) = triangulate(points, edges)?;
    let chosen = add_best_cuts(&mut cdt, &Vec::from_iter(outline.iter().map(|it| it.1)), points);
    let mut mesh = HalfEdges::enclosed(&cdt, &outline, points, |_| false)?;
    mesh.merge(|edge| chosen.contains(&edge));
    improve(&mut mesh);
    let polygons = mesh.take_polygons();
    Some((mesh.points, polygons))
}

/// [`split_into_convex`] into polygons of two kinds, which meet only along `borders`. `kind_of` is asked
/// of triangles. No edge may pass through a point, as the polygon beyond it would lack that corner.
pub(crate) fn split_by_kind(
    points: &[DVec2],
    edges: &[[usize; 2]],
    borders: impl Iterator<Item = [usize; 2]>,
    kind_of: impl Fn([usize; 3]) -> bool,
) -> Option<Vec<ConvexPolygon>> {
    let (mut cdt, outline) = triangulate(points, edges).filter(|it| it.1.len() == edges.len())?;
    for [from, to] in borders.map(|border| border.map(FixedVertexHandle::from_index)) {
        cdt.try_add_constraint(from, to);
    }
    let mut mesh = HalfEdges::enclosed(&cdt, &outline, points, kind_of)?;
    mesh.merge(|_| false);
    Some(mesh.take_polygons())
}

/// [`split_into_convex`] without the merging: each polygon has three corners.
pub(crate) fn split_into_triangles(
    points: &[DVec2],
    edges: &[[usize; 2]],
) -> Option<Vec<ConvexPolygon>> {
    let (cdt, outline) = triangulate(points, edges)?;
    Some(HalfEdges::enclosed(&cdt, &outline, points, |_| false)?.take_polygons())
}

/// Numbers the points of some rings, one number for each place, and lists their edges.
pub(crate) fn numbered<T>(
    rings: &[Vec<T>],
    place: impl Fn(&T) -> DVec2,
) -> (Vec<DVec2>, Vec<[usize; 2]>) {
    let (mut points, mut edges, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
    for ring in rings {
        let number = |vertex: &T| {
            *numbers.entry((place(vertex) + 0.0).to_array().map(f64::to_bits)).or_insert_with(
                || {
                    points.push(place(vertex));
                    points.len() - 1
                },
            )
        };
        edges.extend(ring_edges(&Vec::from_iter(ring.iter().map(number))).map(<[usize; 2]>::from));
    }
    (points, edges)
}

/// Also gives the outline's edges in the triangulation, which splits those that pass through a point.
fn triangulate(
    points: &[DVec2],
    edges: &[[usize; 2]],
) -> Option<(Cdt, Vec<(usize, FixedDirectedEdgeHandle)>)> {
    let vertices = points.iter().map(|point| Point2::new(point.x, point.y)).collect();
    let mut cdt = Cdt::bulk_load_cdt(vertices, Vec::new()).ok()?;
    let mut outline = Vec::with_capacity(edges.len());
    (cdt.num_vertices() == points.len()).then_some(())?;
    for (number, edge) in edges.iter().enumerate() {
        let [from, to] = edge.map(FixedVertexHandle::from_index);
        let parts = cdt.try_add_constraint(from, to);
        parts.first()?;
        outline.extend(parts.into_iter().map(|part| (number, part)));
    }
    Some((cdt, outline))
}

/// Returns the cuts, by their undirected edges.
fn add_best_cuts(
    cdt: &mut Cdt,
    outline: &[FixedDirectedEdgeHandle],
    points: &[DVec2],
) -> FxHashSet<usize> {
    // For each reflex corner, the corners before and after it.
    let mut reflex = vec![None; points.len()];
    let ends = |edge| cdt.directed_edge(edge).vertices().map(|vertex| vertex.index());
    let corners = ring_edges(outline).map(|(before, after)| (ends(before), ends(after), after));
    let (mut starts, mut beside) = (Vec::new(), vec![[0; 2]; points.len()]);
    for ([a, b], [same, c], edge) in corners.chain(ring_closings(outline, &ends)) {
        if b == same {
            beside[b] = [a, c];
        }
        if b == same && turn(points[a], points[b], points[c]) < 0.0 {
            reflex[b] = Some([a, c]);
            starts.push((b, edge));
        }
    }
    let serves = |corner: usize, other: usize| {
        reflex[corner].is_some_and(|[a, c]| {
            let [a, b, c, to] = [a, corner, c, other].map(|index| points[index]);
            turn(a, b, to) >= 0.0 && turn(b, c, to) >= 0.0
        })
    };
    let (mut cuts, mut seen) = (Vec::new(), Vec::new());
    for (corner, edge) in starts {
        let Some([before, after]) = reflex[corner] else { continue };
        let at = points[corner];
        seen.clear();
        for_each_in_sight(cdt, edge, [at - points[before], at - points[after]], |it| seen.push(it));
        for &other in seen.iter().filter(|&&other| serves(corner, other)) {
            let cut = Segment { start: at, end: points[other] };
            let is_grazed = |&point: &usize| {
                ![corner, other].contains(&point)
                    && cut.distance_squared(points[point]) < GRAZING * GRAZING
            };
            if !seen.iter().chain(&[before, after]).chain(&beside[other]).any(is_grazed) {
                let share = if serves(other, corner) { DOUBLE_CUT } else { 1.0 };
                cuts.push((((at.distance(cut.end) * share) as f32).to_bits(), corner, other));
            }
        }
    }
    cuts.sort_unstable();
    let (mut is_served, mut chosen) = (vec![false; points.len()], FxHashSet::default());
    for wants_two in [true, false] {
        for &(_, corner, other) in &cuts {
            let is_double = serves(other, corner) && !is_served[other];
            if !is_served[corner] && (is_double || !wants_two) {
                let [from, to] = [corner, other].map(FixedVertexHandle::from_index);
                let parts = cdt.try_add_constraint(from, to);
                is_served[corner] = !parts.is_empty();
                is_served[other] |= is_double && !parts.is_empty();
                chosen.extend(parts.iter().map(|part| part.as_undirected().index()));
            }
        }
    }
    chosen
}

/// The corner at which each ring closes, which [`ring_edges`] gives only for a single ring.
fn ring_closings(
    outline: &[FixedDirectedEdgeHandle],
    ends: &impl Fn(FixedDirectedEdgeHandle) -> [usize; 2],
) -> Vec<([usize; 2], [usize; 2], FixedDirectedEdgeHandle)> {
    let rings = outline
        .chunk_by(|&a, &b| ends(a)[1] == ends(b)[0])
        .filter(|ring| ring.len() < outline.len());
    rings.map(|ring| (ends(ring[ring.len() - 1]), ends(ring[0]), ring[0])).collect()
}

/// Visits the points that the start of `edge` sees between two directions, counter-clockwise.
fn for_each_in_sight(
    cdt: &Cdt,
    edge: FixedDirectedEdgeHandle,
    cone: [DVec2; 2],
    mut visit: impl FnMut(usize),
) {
    let place = |point: Point2<f64>| DVec2::new(point.x, point.y);
    let mut spoke = cdt.directed_edge(edge);
    let (eye, mut waiting) = (place(spoke.from().position()), std::collections::VecDeque::new());
    while !spoke.is_outer_edge() {
        waiting.push_back((spoke.next(), cone));
        spoke = spoke.ccw();
        if spoke.is_constraint_edge() {
            break;
        }
        visit(spoke.to().index());
    }
    for _ in 0..MOST_TRIANGLES {
        let Some((window, [right, left])) = waiting.pop_front() else { return };
        let [from, to] = window.positions().map(|end| place(end) - eye);
        let is_seen = right.perp_dot(to) > 0.0 && from.perp_dot(left) > 0.0
            || right.perp_dot(from) >= 0.0 && from.perp_dot(left) > 0.0;
        if window.is_constraint_edge() || window.rev().is_outer_edge() || !is_seen {
            continue;
        }
        let right = if right.perp_dot(from) > 0.0 { from } else { right };
        let left = if to.perp_dot(left) > 0.0 { to } else { left };
        let (first, second) = (window.rev().next(), window.rev().prev());
        let tip = place(first.to().position()) - eye;
        if right.perp_dot(tip) >= 0.0 && tip.perp_dot(left) >= 0.0 {
            visit(first.to().index());
        }
        waiting.extend([(first, [right, left]), (second, [right, left])]);
    }
}
