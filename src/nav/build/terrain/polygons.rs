//! From outlines in plan to convex polygons on the ground.

use glam::{DVec2, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Job;
use super::drape::Drape;
use super::lattice::Precision;
use super::outline::{self, Ring};
use crate::nav::build::convex::{split_into_triangles, split_many_into_convex};
use crate::nav::collections::position_key;
use crate::nav::geom::plan::{is_convex, lift, plan, ring_edges, turn};
use crate::nav::mesh::{Corner, TileAssembler};
use crate::nav::{BuildError, Traits};

/// Rings as the triangulation takes them. The vertices have no heights yet.
struct Graph {
    vertices: Vec<Vec3>,
    edges: Vec<[usize; 2]>,
}

impl Graph {
    /// Leaves out corners in straight lines, unless rings touch there. `split` may add points
    /// between the two ends of an edge.
    fn new(rings: &[Ring], split: impl Fn(DVec2, DVec2, &mut Vec<DVec2>)) -> Self {
        /// How often the rings pass a point, and its vertex if it has one.
        type Passes = (u32, Option<usize>);
        let key = |point: DVec2| position_key(lift(point, 0.0));
        let count = rings.iter().map(Vec::len).sum();
        let mut passes =
            FxHashMap::<_, Passes>::with_capacity_and_hasher(count, Default::default());
        rings.iter().flatten().for_each(|&point| passes.entry(key(point)).or_default().0 += 1);
        let (mut vertices, mut edges) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let (mut corners, mut points, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        for ring in rings {
            let afters = ring.iter().cycle().skip(2);
            let kept = ring_edges(ring)
                .zip(afters)
                .filter(|&((a, b), &c)| turn(a, b, c) != 0.0 || passes[&key(b)].0 > 1);
            corners.extend(kept.map(|((_, corner), _)| corner));
            for (from, to) in ring_edges(&corners) {
                points.push(from);
                split(from, to, &mut points);
            }
            numbers.extend(points.drain(..).map(|point| {
                *passes.entry(key(point)).or_default().1.get_or_insert_with(|| {
                    vertices.push(lift(point, 0.0));
                    vertices.len() - 1
                })
            }));
            edges.extend(ring_edges(&numbers).map(|(from, to)| [from, to]));
            corners.clear();
            numbers.clear();
        }
        Self { vertices, edges }
    }

    fn plain(rings: &[Ring]) -> Self {
        Self::new(rings, |_, _, _| {})
    }

    /// `None` if its edges cross, or enclose nothing sensible.
    fn cut(self, cut: Cut) -> Option<Pieces> {
        let is_sensible = self.edges.len() > 2 && self.edges.iter().all(|[from, to]| from != to);
        let polygons = is_sensible.then(|| cut(&self.vertices, &self.edges))??;
        // A ring that only turns left is not triangulated, though it may have a loop in it.
        let corners = |ring: &[usize]| ring.iter().map(|&at| self.vertices[at]).collect::<Vec<_>>();
        let has_loop = matches!(&polygons[..], [ring] if !is_convex(&corners(ring)));
        (!has_loop).then_some(Pieces { polygons, graph: self })
    }
}

/// A way to cut a graph's vertices and edges into polygons.
type Cut = fn(&[Vec3], &[[usize; 2]]) -> Option<Vec<Vec<usize>>>;

struct Pieces {
    polygons: Vec<Vec<usize>>,
    graph: Graph,
}

/// Cuts up what some rings enclose. Rounding seldom makes them cross, and the triangulation notices,
/// so only then are they untangled.
fn pieces_of(
    rings: &[Ring],
    precision: Precision,
    cut: Cut,
    split: impl Fn(DVec2, DVec2, &mut Vec<DVec2>),
) -> Result<Vec<Pieces>, BuildError> {
    if let Some(pieces) = Graph::new(rings, &split).cut(cut) {
        return Ok(vec![pieces]);
    }
    let of_shape = |shape: &Vec<Ring>| {
        let Vec3 { x, z, .. } = lift(shape[0][0], 0.0);
        // In a gap of a hair, a point that is added can be rounded on to the far side.
        let pieces = Graph::new(shape, &split).cut(cut).or_else(|| Graph::plain(shape).cut(cut));
        pieces.ok_or(BuildError::TangledOutline { x, z })
    };
    outline::union(rings, precision).iter().map(of_shape).collect()
}

/// The constrained Delaunay triangulation.
pub(super) fn triangles_of(
    rings: &[Ring],
    precision: Precision,
) -> Result<Vec<[DVec2; 3]>, BuildError> {
    let mut triangles = Vec::new();
    for Pieces { polygons, graph } in
        pieces_of(rings, precision, split_into_triangles, |_, _, _| {})?
    {
        triangles.extend(
            polygons.iter().map(|corners| [0, 1, 2].map(|i| plan(graph.vertices[corners[i]]))),
        );
    }
    Ok(triangles)
}

/// An outline is a wall, except along the lines that `is_border` knows by their axis and coordinate.
pub(super) fn add_polygons(
    job: &Job,
    rings: &[Ring],
    is_border: impl Fn(usize, f64) -> bool,
    drape: &mut Drape,
    assembler: &mut TileAssembler,
) -> Result<(), BuildError> {
    let (ground, hair) = (&job.terrain.ground, job.terrain.precision.hair);
    let is_wall = |[a, b]: [DVec2; 2]| {
        !(0..2).any(|axis| a[axis] == b[axis] && is_border(axis, a[axis]))
            || [a, a.midpoint(b), b].into_iter().all(|point| job.seams.holds(point))
    };
    let split = |from, to, points: &mut _| follow_seam(job, from, to, points);
    for pieces in pieces_of(rings, job.terrain.precision, split_many_into_convex, split)? {
        let Pieces { polygons, graph: Graph { mut vertices, edges } } = pieces;
        vertices.iter_mut().for_each(|vertex| vertex.y = ground.height_at(plan(*vertex), hair));
        let walls: FxHashSet<_> =
            edges.into_iter().filter(|edge| is_wall(edge.map(|end| plan(vertices[end])))).collect();
        for polygon in polygons {
            let corner = |(from, to)| Corner {
                position: vertices[from],
                open: !walls.contains(&[from, to]),
            };
            let corners: Vec<_> = ring_edges(&polygon).map(corner).collect();
            assembler.add(&corners, drape.detail_under(ground, &corners), Traits::default());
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
