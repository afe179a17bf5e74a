//! Cuts outlines into convex polygons: a constrained Delaunay triangulation, from which every edge
//! that convexity does not need is taken out (Hertel and Mehlhorn, 1983).

use glam::{DVec2, Vec3};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::nav::geom::plan::{plan, turn};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Splits the ground to the left of `edges`, which form rings that do not touch. Returns each
/// polygon's vertices counter-clockwise, or `None` if the rings enclose nothing sensible.
pub(crate) fn split_into_convex(
    vertices: &[Vec3],
    edges: &[[usize; 2]],
) -> Option<Vec<Vec<usize>>> {
    split_with(vertices, edges, loaded)
}

/// [`split_into_convex`] for outlines of hundreds of corners.
pub(super) fn split_many_into_convex(
    vertices: &[Vec3],
    edges: &[[usize; 2]],
) -> Option<Vec<Vec<usize>>> {
    split_with(vertices, edges, constrained_afterwards)
}

fn split_with(
    vertices: &[Vec3],
    edges: &[[usize; 2]],
    load: fn(&[DVec2], &[[usize; 2]]) -> Option<Cdt>,
) -> Option<Vec<Vec<usize>>> {
    let points: Vec<_> = vertices.iter().map(|&vertex| plan(vertex)).collect();
    let is_one_convex_ring = edges.iter().enumerate().all(|(place, &[a, b])| {
        let [next_a, c] = edges[(place + 1) % edges.len()];
        next_a == b && turn(points[a], points[b], points[c]) >= 0.0
    });
    if is_one_convex_ring {
        return Some(vec![edges.iter().map(|edge| edge[0]).collect()]);
    }
    let mut mesh = enclosed(&load(&points, edges)?, edges)?;
    mesh.merge(&points);
    Some(mesh.polygons())
}

/// [`split_into_convex`] without the merging: each polygon has three vertices.
pub(super) fn split_into_triangles(
    vertices: &[Vec3],
    edges: &[[usize; 2]],
) -> Option<Vec<Vec<usize>>> {
    let points: Vec<_> = vertices.iter().map(|&vertex| plan(vertex)).collect();
    Some(enclosed(&constrained_afterwards(&points, edges)?, edges)?.polygons())
}

#[derive(Clone, Copy, Default)]
struct HalfEdge {
    from: usize,
    next: usize,
    previous: usize,
    /// Whether it bounds a polygon.
    live: bool,
    /// Whether it is part of an outline.
    fixed: bool,
}

/// Half-edges 2n and 2n + 1 are the two sides of an edge.
struct HalfEdges(Vec<HalfEdge>);

/// Constrains the edges as the points go in. `None` if two cross.
fn loaded(points: &[DVec2], edges: &[[usize; 2]]) -> Option<Cdt> {
    let vertices = points.iter().map(|point| Point2::new(point.x, point.y)).collect();
    let mut crossed = false;
    let cdt = Cdt::try_bulk_load_cdt(vertices, edges.to_vec(), |_| crossed = true);
    cdt.ok().filter(|cdt| !crossed && cdt.num_vertices() == points.len())
}

/// Like [`loaded`], and quicker for many points, as the hull need not stay convex while they go in.
fn constrained_afterwards(points: &[DVec2], edges: &[[usize; 2]]) -> Option<Cdt> {
    let mut cdt = loaded(points, &[])?;
    for &[from, to] in edges {
        let handle = FixedVertexHandle::from_index;
        cdt.try_add_constraint(handle(from), handle(to)).first()?;
    }
    Some(cdt)
}

/// The triangles to the left of `edges`.
fn enclosed(cdt: &Cdt, edges: &[[usize; 2]]) -> Option<HalfEdges> {
    let outline = |&[from, to]: &[usize; 2]| {
        let [from, to] = [from, to].map(FixedVertexHandle::from_index);
        cdt.get_edge_from_neighbors(from, to)
    };
    let outline: Vec<_> = edges.iter().map(outline).collect::<Option<_>>()?;
    let mut halves = vec![HalfEdge::default(); cdt.num_directed_edges()];
    let mut waiting = outline.clone();
    while let Some(first) = waiting.pop() {
        if halves[first.index()].live {
            continue;
        }
        first.face().as_inner()?;
        for edge in [first, first.next(), first.prev()] {
            let fixed = edge.is_constraint_edge();
            let (next, previous) = (edge.next().index(), edge.prev().index());
            let from = edge.from().index();
            halves[edge.index()] = HalfEdge { from, next, previous, live: true, fixed };
            if !fixed {
                waiting.push(edge.rev());
            }
        }
    }
    let leaked = outline.iter().any(|edge| halves[edge.rev().index()].live);
    (!leaked).then_some(HalfEdges(halves))
}

impl HalfEdges {
    /// The longest edges go first, which leaves the short ones across narrow places.
    fn merge(&mut self, points: &[DVec2]) {
        let halves = &mut self.0;
        let length =
            |edge: usize| points[halves[edge].from].distance_squared(points[halves[edge ^ 1].from]);
        let inner =
            (0..halves.len()).step_by(2).filter(|&edge| halves[edge].live && !halves[edge].fixed);
        let mut inner: Vec<_> = inner.map(|edge| (length(edge), edge)).collect();
        inner.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, edge) in inner {
            // Without the edge, these half-edges would follow each other at its two ends.
            let joints =
                [edge, edge ^ 1].map(|half| (halves[half].previous, halves[half ^ 1].next));
            let stays_convex = |&(before, after): &(usize, usize)| {
                let [a, b, c] = [before, after, halves[after].next].map(|h| points[halves[h].from]);
                turn(a, b, c) > 0.0 || turn(a, b, c) == 0.0 && (b - a).dot(c - b) > 0.0
            };
            if joints.iter().all(stays_convex) {
                for (before, after) in joints {
                    (halves[before].next, halves[after].previous) = (after, before);
                }
                (halves[edge].live, halves[edge ^ 1].live) = (false, false);
            }
        }
    }

    fn polygons(mut self) -> Vec<Vec<usize>> {
        let mut polygons = Vec::new();
        for mut edge in 0..self.0.len() {
            if !self.0[edge].live {
                continue;
            }
            let mut polygon = Vec::with_capacity(8);
            while std::mem::take(&mut self.0[edge].live) {
                polygon.push(self.0[edge].from);
                edge = self.0[edge].next;
            }
            polygons.push(polygon);
        }
        polygons
    }
}
