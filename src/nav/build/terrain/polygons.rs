//! From outlines in plan to convex polygons on the ground.

use glam::{DVec2, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Job;
use super::drape::detail_under;
use super::outline::Shape;
use crate::nav::build::convex::{split_into_convex, split_into_triangles};
use crate::nav::collections::position_key;
use crate::nav::geom::plan::{lift, plan, ring_edges, turn};
use crate::nav::mesh::{Corner, TileAssembler};
use crate::nav::{BuildError, Traits};

/// A shape as the triangulation takes it. Its vertices have no heights yet.
struct Graph {
    vertices: Vec<Vec3>,
    edges: Vec<[usize; 2]>,
}

impl Graph {
    /// Leaves out corners in straight lines, unless rings touch there. `split` may add points
    /// between the two ends of an edge.
    fn new(shape: &Shape, split: impl Fn(DVec2, DVec2, &mut Vec<DVec2>)) -> Self {
        let key = |point: DVec2| position_key(lift(point, 0.0));
        let mut uses: FxHashMap<_, u32> = FxHashMap::default();
        shape.iter().flatten().for_each(|&point| *uses.entry(key(point)).or_default() += 1);
        let (mut vertices, mut edges, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
        for ring in shape {
            let sides: Vec<_> = ring_edges(ring).collect();
            let corners: Vec<_> = ring_edges(&sides)
                .filter(|&((a, b), (_, c))| turn(a, b, c) != 0.0 || uses[&key(b)] > 1)
                .map(|((_, corner), _)| corner)
                .collect();
            let mut points = Vec::new();
            for (from, to) in ring_edges(&corners) {
                points.push(from);
                split(from, to, &mut points);
            }
            let number = |point: DVec2| {
                *numbers.entry(key(point)).or_insert_with(|| {
                    vertices.push(lift(point, 0.0));
                    vertices.len() - 1
                })
            };
            let ring: Vec<_> = points.into_iter().map(number).collect();
            edges.extend(ring_edges(&ring).map(|(from, to)| [from, to]));
        }
        Self { vertices, edges }
    }

    fn plain(shape: &Shape) -> Self {
        Self::new(shape, |_, _, _| {})
    }
}

fn tangled(shape: &Shape) -> BuildError {
    let Vec3 { x, z, .. } = lift(shape[0][0], 0.0);
    BuildError::TangledOutline { x, z }
}

/// The constrained Delaunay triangulation.
pub(super) fn triangles_of(shape: &Shape) -> Result<Vec<[DVec2; 3]>, BuildError> {
    let Graph { vertices, edges } = Graph::plain(shape);
    let triangles = split_into_triangles(&vertices, &edges).ok_or_else(|| tangled(shape))?;
    Ok(triangles.iter().map(|corners| [0, 1, 2].map(|i| plan(vertices[corners[i]]))).collect())
}

/// An outline is a wall, except along the lines that `is_border` knows by their axis and coordinate.
pub(super) fn add_shapes(
    job: &Job,
    shapes: &[Shape],
    is_border: impl Fn(usize, f64) -> bool,
    assembler: &mut TileAssembler,
) -> Result<(), BuildError> {
    let (ground, hair) = (&job.terrain.ground, job.terrain.precision.hair);
    let is_wall = |[a, b]: [DVec2; 2]| {
        !(0..2).any(|axis| a[axis] == b[axis] && is_border(axis, a[axis]))
            || [a, a.midpoint(b), b].into_iter().all(|point| job.seams.holds(point))
    };
    let split = |graph: Graph| Some((split_into_convex(&graph.vertices, &graph.edges)?, graph));
    for shape in shapes {
        // In a gap of a hair, a point that is added can be rounded on to the far side.
        let (polygons, Graph { mut vertices, edges }) =
            split(Graph::new(shape, |from, to, points| follow_seam(job, from, to, points)))
                .or_else(|| split(Graph::plain(shape)))
                .ok_or_else(|| tangled(shape))?;
        vertices.iter_mut().for_each(|vertex| vertex.y = ground.height_at(plan(*vertex), hair));
        let walls: FxHashSet<_> =
            edges.into_iter().filter(|edge| is_wall(edge.map(|end| plan(vertices[end])))).collect();
        for polygon in polygons {
            let corner = |(from, to)| Corner {
                position: vertices[from],
                open: !walls.contains(&[from, to]),
            };
            let corners: Vec<_> = ring_edges(&polygon).map(corner).collect();
            assembler.add(&corners, detail_under(ground, &corners), Traits::default());
        }
    }
    Ok(())
}

/// Seams are welded by the heights of their corners, so one over a hill needs some on the way.
fn follow_seam(job: &Job, from: DVec2, to: DVec2, points: &mut Vec<DVec2>) {
    let (terrain, precision) = (job.terrain, job.terrain.precision);
    let count = (from.distance(to) / job.lattice.cell) as u32;
    if job.seams.list.is_empty() || count < 2 {
        return;
    }
    let height = |point| terrain.ground.height_at(point, precision.hair);
    let (first, last) = (height(from), height(to));
    let tolerance = (terrain.settings.agent.max_climb / 8.0).clamp(0.005, 0.1);
    let strays = (1..count).map(|step| step as f32 / count as f32).any(|share| {
        let point = from.lerp(to, share.into());
        job.seams.holds(point) && (height(point) - first - (last - first) * share).abs() > tolerance
    });
    if strays {
        let middle = from.midpoint(to).map(|coordinate| precision.snap(coordinate));
        follow_seam(job, from, middle, points);
        points.push(middle);
        follow_seam(job, middle, to, points);
    }
}
