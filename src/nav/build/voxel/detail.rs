//! Detail heights: triangles inside a polygon that follow the ground. Points go in where the fit is
//! worst until it is good everywhere (Garland and Heckbert, 1995).

use std::collections::BinaryHeap;

use glam::{DVec2, DVec3, IVec2, Vec3, Vec3Swizzles};
use spade::handles::{FaceHandle, FixedFaceHandle, InnerTag};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::grid::{CellRect, Grid, cell_at, floor_index, node_of};
use super::ground::RegionGround;
use super::lattice::{Lattice, PLANAR};
use super::scan::Scan;
use super::surface::Sample;
use crate::nav::geom::plan::{plan, ring_edges};
use crate::nav::mesh::{Corner, Detail};

/// The distance between samples along an edge, in cells.
const EDGE_SPACING: f64 = 0.7;
/// Nodes nearer to an edge than this, in cells, are left to its samples: they would make slivers.
const EDGE_MARGIN: f64 = 0.3;

/// The triangles for a polygon of the chosen region; none if one plane will do. Those of `hints`
/// that lie in it are the first points to go in.
pub(super) fn fit_detail(
    ground: &RegionGround<impl Lattice>,
    corners: &[Corner],
    hints: &[Vec3],
) -> Detail {
    let grid = ground.lattice.grid();
    let ring: Vec<_> = corners.iter().map(|c| grid.in_cells_with_height(c.position)).collect();
    if is_level(ground, &ring) {
        return Detail::default();
    }
    let mut vertices = Vec::new();
    let edge_count = corners.len();
    for (edge, (from, to)) in ring_edges(corners).enumerate() {
        let before = (edge + edge_count - 1) % edge_count;
        vertices.push(Vertex { position: from.position, edges: Some([before, edge]) });
        let along = edge_points(ground, from.position, to.position);
        vertices
            .extend(along.into_iter().map(|position| Vertex { position, edges: Some([edge; 2]) }));
    }
    let nodes = Nodes::inside(ground, &ring);
    if vertices.len() == edge_count && nodes.fit_one_plane(&ring) {
        return Detail::default();
    }
    let node_at = |hint: &Vec3| {
        let cell = cell_at(grid.in_cells(*hint));
        let sample =
            nodes.cells.contains(cell).then(|| nodes.samples[nodes.cells.index_of(cell)])?;
        let is_on_it =
            sample.strictness > 0.0 && (sample.height - hint.y).abs() < grid.headroom / 4.0;
        is_on_it
            .then(|| Vertex { position: grid.in_world(node_of(cell), sample.height), edges: None })
    };
    vertices.extend(hints.iter().filter_map(node_at));
    refine(grid, &nodes, vertices).unwrap_or_default()
}

/// Whether all ground in and just around a polygon is at one height, as most is.
fn is_level(ground: &RegionGround<impl Lattice>, ring: &[DVec3]) -> bool {
    let height = ring[0].z as f32;
    let is_off = |y: f32| (y - height).abs() >= PLANAR;
    let row_is_level = |row: CellRect| {
        let mut floors = ground.row(row).iter().filter_map(|floor| floor.get());
        floors.all(|floor| ground.lattice.lies_at(floor, height))
    };
    !ring.iter().any(|corner| is_off(corner.z as f32)) && rows_inside(ring, -1.0).all(row_is_level)
}

/// The rows of nodes that are at least `margin` cells inside a convex ring, or for a negative
/// margin, no further than that outside.
fn rows_inside(ring: &[DVec3], margin: f64) -> impl Iterator<Item = CellRect> {
    let (min, max) = ring.iter().fold((DVec2::MAX, DVec2::MIN), |(min, max), corner| {
        (min.min(corner.xy()), max.max(corner.xy()))
    });
    let (min, max) = (min + margin, max - margin);
    let limits: Vec<_> = ring_edges(ring)
        .map(|(from, to)| {
            let inward = (to - from).xy().perp().normalize_or_zero();
            (from.xy() + inward * margin, inward)
        })
        .collect();
    (floor_index(min.y + 0.5)..floor_index(max.y + 0.5)).map(move |y| {
        let (mut west, mut east) = (min.x, max.x);
        for &(origin, inward) in limits.iter().filter(|(_, inward)| inward.x != 0.0) {
            let x = origin.x - (f64::from(y) + 0.5 - origin.y) * inward.y / inward.x;
            (west, east) = if inward.x > 0.0 { (west.max(x), east) } else { (west, east.min(x)) };
        }
        let (first, last) = (floor_index(west + 0.5), floor_index(east - 0.5));
        CellRect { min: IVec2::new(first, y), max: IVec2::new(last, y) }
    })
}

/// The points between its ends that an edge needs. The polygons on both sides get the same ones.
fn edge_points(ground: &RegionGround<impl Lattice>, from: Vec3, to: Vec3) -> Vec<Vec3> {
    if (from.x, from.z) > (to.x, to.z) {
        let mut points = edge_points(ground, to, from);
        points.reverse();
        return points;
    }
    let grid = ground.lattice.grid();
    let (start, end) = (grid.in_cells(from), grid.in_cells(to));
    let steps = (start.distance(end) / EDGE_SPACING) as usize + 1;
    let stride = (end - start) / steps as f64;
    let point = |step: usize| start + stride * f64::from(step as u32);
    let mut height = from.y;
    let sample = |step| {
        let sample = ground.sample(point(step), height).inspect(|sample| height = sample.height);
        sample.unwrap_or_default()
    };
    let mut samples: Vec<_> = (0..steps + 1).map(sample).collect();
    (samples[0].height, samples[steps].height) = (from.y, to.y);

    let mut kept = Vec::new();
    let mut waiting = vec![(0, steps)];
    while let Some((first, last)) = waiting.pop() {
        let rise = (samples[last].height - samples[first].height) / (last - first) as f32;
        let height = |step: usize| samples[first].height + rise * (step - first) as f32;
        let off = |step: usize| (height(step) - samples[step].height).abs();
        // Splitting where the ground is furthest off, strict or not, finds the creases.
        if (first + 1..last).any(|step| samples[step].misfit(height(step)) > 1.0)
            && let Some(worst) = (first + 1..last)
                .filter(|&step| samples[step].strictness > 0.0)
                .max_by(|&a, &b| off(a).total_cmp(&off(b)))
        {
            kept.push(worst);
            waiting.extend([(first, worst), (worst, last)]);
        }
    }
    kept.sort_unstable();
    kept.into_iter().map(|step| grid.in_world(point(step), samples[step].height)).collect()
}

/// The ground at the nodes well inside a polygon.
struct Nodes {
    cells: CellRect,
    samples: Vec<Sample>,
}

impl Nodes {
    fn inside(ground: &RegionGround<impl Lattice>, ring: &[DVec3]) -> Self {
        let rows: Vec<_> = rows_inside(ring, EDGE_MARGIN).filter(|row| !row.is_empty()).collect();
        let cells = rows.iter().fold(CellRect::EMPTY, |all, &row| all.union(row));
        let mut samples = vec![Sample::default(); cells.cell_count()];
        for row in rows {
            for floor in ground.row(row).iter().filter_map(|floor| floor.get()) {
                let cell = ground.lattice.cell(floor);
                samples[cells.index_of(cell)] = ground.lattice.sample_node(floor);
            }
        }
        Self { cells, samples }
    }

    fn fit_one_plane(&self, ring: &[DVec3]) -> bool {
        let origin = ring[0];
        let normal: DVec3 = ring_edges(ring).map(|(a, b)| (a - origin).cross(b - origin)).sum();
        let height =
            |point: DVec2| (origin.z - normal.xy().dot(point - origin.xy()) / normal.z) as f32;
        ring.iter().all(|corner| (height(corner.xy()) - corner.z as f32).abs() < PLANAR)
            && (self.samples.is_empty()
                || (self.cells.cells().zip(&self.samples))
                    .all(|(cell, sample)| sample.misfit(height(node_of(cell))) <= 1.0))
    }

    /// If a triangle fits some node badly, the node that is furthest off, and by how many metres.
    fn worst_under(&self, corners @ [a, b, c]: [DVec3; 3]) -> Option<(f32, IVec2)> {
        // A node on an edge belongs to the triangles on both sides.
        let south_west = cell_at(a.min(b).min(c).xy() + 0.499).max(self.cells.min);
        let north_east = cell_at(a.max(b).max(c).xy() - 0.499).min(self.cells.max);
        let normal = (b - a).cross(c - a);
        if normal.z <= 0.0 || south_west.cmpgt(north_east).any() {
            return None;
        }
        let gradient = -normal.xy() / normal.z;
        let scan = Scan::northward(&corners);
        let (mut worst, mut place, mut misfit) = (0.0, 0, 0.0);
        for y in south_west.y..north_east.y + 1 {
            let across = scan.across(f64::from(y) + 0.5);
            let first = IVec2::new(floor_index(across.min.x + 0.499).max(south_west.x), y);
            let length = floor_index(across.max.x - 0.499).min(north_east.x) + 1 - first.x;
            if length <= 0 {
                continue;
            }
            let start = self.cells.index_of(first);
            let mut height = (a.z + gradient.dot(node_of(first) - a.xy())) as f32;
            for (step, sample) in self.samples[start..start + length as usize].iter().enumerate() {
                let off = (height - sample.height).abs();
                misfit =
                    if off * sample.strictness > misfit { off * sample.strictness } else { misfit };
                if off > worst && sample.strictness > 0.0 {
                    (worst, place) = (off, start + step);
                }
                height += gradient.x as f32;
            }
        }
        let width = self.cells.width();
        (misfit > 1.0).then(|| {
            (worst, self.cells.min + IVec2::new((place % width) as i32, (place / width) as i32))
        })
    }
}

#[derive(Clone, Copy)]
struct Vertex {
    position: Vec3,
    /// The polygon's edges that it lies on: two for a corner, and one twice for a point between.
    edges: Option<[usize; 2]>,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        let point = plan(self.position);
        Point2::new(point.x, point.y)
    }
}

type Triangle<'a> = FaceHandle<'a, InnerTag, Vertex, (), (), ()>;

/// Rounding bends an edge at its points, and the triangulation fills the dents with slivers.
fn is_along_an_edge(triangle: Triangle) -> bool {
    let [a, b, c] = triangle.vertices();
    let (Some(a), Some(b), Some(c)) = (a.data().edges, b.data().edges, c.data().edges) else {
        return false;
    };
    a.iter().any(|edge| b.contains(edge) && c.contains(edge))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of a positive float, which sort as it does.
    error_bits: u32,
    cell: [i32; 2],
    triangle: FixedFaceHandle<InnerTag>,
    /// The triangle's vertices when it was measured. It may have been flipped away since.
    vertices: [u32; 3],
}

fn refine(grid: &Grid, nodes: &Nodes, outline: Vec<Vertex>) -> Option<Detail> {
    let vertices_of = |triangle: Triangle| {
        let [a, b, c] = triangle.vertices();
        [a.index() as u32, b.index() as u32, c.index() as u32]
    };
    let measure = |triangle: Triangle| {
        let [a, b, c] = triangle.vertices();
        let corners =
            grid.triangle_in_cells([a.data().position, b.data().position, c.data().position]);
        let (error, cell) = nodes.worst_under(corners)?;
        let (error_bits, vertices) = (error.to_bits(), vertices_of(triangle));
        Some(Candidate { error_bits, cell: cell.to_array(), triangle: triangle.fix(), vertices })
    };

    let mut mesh = DelaunayTriangulation::<Vertex>::bulk_load(outline).ok()?;
    let mut candidates: BinaryHeap<_> = mesh.inner_faces().filter_map(measure).collect();
    while let Some(candidate) = candidates.pop() {
        let triangle = mesh.face(candidate.triangle);
        if vertices_of(triangle) != candidate.vertices {
            continue;
        }
        let cell = IVec2::from_array(candidate.cell);
        let height = nodes.samples[nodes.cells.index_of(cell)].height;
        let vertex = Vertex { position: grid.in_world(node_of(cell), height), edges: None };
        let (near, count) = (triangle.vertices()[0].fix(), mesh.num_vertices());
        let added = mesh.insert_with_hint(vertex, near).ok()?;
        // Rounding on a steep face can pick a node that is a vertex already.
        if mesh.num_vertices() > count {
            let around = mesh.vertex(added).out_edges().filter_map(|edge| edge.face().as_inner());
            candidates.extend(around.filter_map(measure));
        }
    }
    let triangles = mesh.inner_faces().filter(|&triangle| !is_along_an_edge(triangle));
    Some(Detail {
        vertices: mesh.vertices().map(|vertex| vertex.data().position).collect(),
        triangles: triangles.map(vertices_of).collect(),
    })
}
