//! Clearance measured against every triangle, by other means than the library's.

use navscope::flight::FlightGraph;
use navscope::glam::{DVec3, Vec3};
use navscope::stitch::{Piece, merged_level};

pub struct Judge {
    triangles: Vec<[DVec3; 3]>,
    /// The radius, less what placing the pieces in `f32` may take from it.
    least: f64,
}

impl Judge {
    pub fn new(pieces: &[Piece], radius: f32) -> Self {
        let level = merged_level(pieces).unwrap();
        let corners = |triangle| level.corners(triangle).map(|corner| corner.as_dvec3());
        let farthest = level.vertices().iter().map(|at| at.length()).fold(0.0, f32::max);
        Self {
            triangles: (0..level.triangles().len()).map(corners).collect(),
            least: f64::from(radius - 1e-5 - 2.0 * f32::EPSILON * farthest).max(1e-5),
        }
    }

    pub fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        let (from, to) = (from.as_dvec3(), to.as_dvec3());
        let (low, high) = (from.min(to) - self.least, from.max(to) + self.least);
        let is_near = |&&[a, b, c]: &&[DVec3; 3]| {
            a.min(b).min(c).cmple(high).all() && a.max(b).max(c).cmpge(low).all()
        };
        self.triangles.iter().filter(is_near).all(|&corners| self.keeps_off(corners, from, to))
    }

    /// Halves the segment until the balls of free space round its ends cover each part.
    fn keeps_off(&self, corners: [DVec3; 3], from: DVec3, to: DVec3) -> bool {
        let nearer = distance(corners, from).min(distance(corners, to));
        if nearer < self.least {
            return false;
        }
        let middle = from.midpoint(to);
        nearer.powi(2) - middle.distance_squared(to) >= self.least.powi(2) - 1e-12
            || self.keeps_off(corners, from, middle) && self.keeps_off(corners, middle, to)
    }

    #[track_caller]
    pub fn check_way(&self, way: &[Vec3]) {
        for leg in way.windows(2) {
            assert!(self.is_clear(leg[0], leg[1]), "{leg:?} is too near");
        }
    }

    /// Every node has an edge, so the edges stand for the nodes too.
    pub fn check_graph(&self, graph: &FlightGraph) {
        let nodes: Vec<_> = graph.nodes().map(|node| node.position).collect();
        let mut has_edge = vec![false; nodes.len()];
        for [a, b] in graph.edges() {
            (has_edge[a], has_edge[b]) = (true, true);
            self.check_way(&[nodes[a], nodes[b]]);
        }
        assert!(!has_edge.contains(&false), "a node is by itself");
        graph.stitches().iter().for_each(|stitch| self.check_way(&[stitch.from, stitch.to]));
    }
}

fn distance([a, b, c]: [DVec3; 3], point: DVec3) -> f64 {
    let (u, v, w) = (b - a, c - a, point - a);
    let determinant = u.dot(u) * v.dot(v) - u.dot(v).powi(2);
    let s = (w.dot(u) * v.dot(v) - w.dot(v) * u.dot(v)) / determinant;
    let t = (w.dot(v) * u.dot(u) - w.dot(u) * u.dot(v)) / determinant;
    if determinant > 1e-12 && s >= 0.0 && t >= 0.0 && s + t <= 1.0 {
        return w.distance(u * s + v * t);
    }
    let to_edge = |from: DVec3, to: DVec3| {
        let share = (point - from).dot(to - from) / from.distance_squared(to).max(1e-30);
        point.distance(from.lerp(to, share.clamp(0.0, 1.0)))
    };
    to_edge(a, b).min(to_edge(b, c)).min(to_edge(c, a))
}
