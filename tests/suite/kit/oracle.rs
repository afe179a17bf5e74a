//! Shortest distances by Dijkstra's search of a visibility graph. It shares nothing with the
//! library's searches.
//!
//! Each node stands a hair inside the walkable ground, and a line that so much as touches a wall is
//! blocked. So a path may graze a wall, but cannot pass between two corners that touch.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::{PI, TAU};

use navscope::glam::{DVec2, Vec3};
use navscope::{NavMesh, PolyId, Polygon};

/// In metres: far above the rounding of `f64`, and far below what the tests can tell.
const HAIR: f64 = 1e-6;

/// Seen from above, so that counter-clockwise stays so.
pub fn flat(point: Vec3) -> DVec2 {
    DVec2::new(point.x.into(), (-point.z).into())
}

fn is_left(from: DVec2, to: DVec2, point: DVec2) -> bool {
    (to - from).perp_dot(point - from) > 0.0
}

#[derive(Clone, Copy)]
pub struct Spot {
    at: DVec2,
    /// Which tells one storey from another.
    polygon: Option<PolyId>,
}

impl Spot {
    /// A point of `polygon`, moved off its outline. `frame` takes the mesh's points to `point`'s.
    pub fn inside(polygon: Polygon, point: Vec3, frame: impl Fn(Vec3) -> Vec3) -> Self {
        let corners = polygon.corners();
        let centre = corners.iter().map(|&c| flat(frame(c))).sum::<DVec2>() / corners.len() as f64;
        let inward = (centre - flat(point)).normalize_or_zero();
        Self { at: flat(point) + inward * HAIR, polygon: Some(polygon.id()) }
    }
}

enum Obstacles<'a> {
    /// Of ground that nowhere lies over itself.
    Walls(Vec<[DVec2; 2]>),
    /// Lines are followed from polygon to polygon, so there may be storeys.
    Mesh(&'a NavMesh),
}

pub struct Oracle<'a> {
    obstacles: Obstacles<'a>,
    spots: Vec<Spot>,
    /// For each spot, those that can be reached in a straight line.
    edges: Vec<Vec<usize>>,
}

impl<'a> Oracle<'a> {
    /// The walls form closed outlines, in any order and direction.
    pub fn among_walls(walls: impl IntoIterator<Item = [Vec3; 2]>) -> Self {
        let walls: Vec<_> = walls.into_iter().map(|wall| wall.map(flat)).collect();
        let mut corners = BTreeMap::<_, (DVec2, Vec<f64>)>::new();
        for (from, to) in walls.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            // Adding zero turns a negative zero into a plain one.
            let key = from.to_array().map(|value| (value + 0.0).to_bits());
            corners.entry(key).or_insert((from, Vec::new())).1.push((to - from).to_angle());
        }
        let mut spots = Vec::new();
        for (corner, mut bearings) in corners.into_values() {
            assert!(bearings.len() % 2 == 0, "the outline is open at {corner}");
            bearings.sort_by(f64::total_cmp);
            bearings.push(bearings[0] + TAU);
            for wedge in bearings.windows(2).filter(|wedge| wedge[1] - wedge[0] > PI + 1e-12) {
                let at = corner + DVec2::from_angle(wedge[0].midpoint(wedge[1])) * HAIR;
                spots.push(Spot { at, polygon: None });
            }
        }
        Self::new(Obstacles::Walls(walls), spots)
    }

    /// Has a node in every corner of a polygon that touches a wall.
    pub fn across_storeys(mesh: &'a NavMesh) -> Self {
        let key = |point: Vec3| [point.x, point.z].map(|value| (value + 0.0).to_bits());
        let walls = mesh.polygons().flat_map(Polygon::sides).filter(|s| s.neighbour.is_none());
        let wall_ends: HashSet<_> = walls.flat_map(|s| [key(s.start), key(s.end)]).collect();
        let mut spots = Vec::new();
        for polygon in mesh.polygons() {
            let sides: Vec<_> = polygon.sides().collect();
            for (before, after) in sides.iter().zip(sides.iter().cycle().skip(1)) {
                let [a, b] = [before, after].map(|s| (flat(s.end) - flat(s.start)).normalize());
                if wall_ends.contains(&key(after.start)) {
                    let at = flat(after.start) + (a + b).perp().normalize() * HAIR;
                    spots.push(Spot { at, polygon: Some(polygon.id()) });
                }
            }
        }
        Self::new(Obstacles::Mesh(mesh), spots)
    }

    fn new(obstacles: Obstacles<'a>, spots: Vec<Spot>) -> Self {
        let mut oracle = Self { obstacles, spots: Vec::new(), edges: Vec::new() };
        spots.into_iter().for_each(|spot| _ = oracle.add(spot));
        oracle
    }

    fn add(&mut self, spot: Spot) -> usize {
        let (index, seen) = (self.spots.len(), self.seen_from(spot));
        seen.iter().for_each(|&other| self.edges[other].push(index));
        self.spots.push(spot);
        self.edges.push(seen);
        index
    }

    /// A straight way through anything.
    pub fn add_link(&mut self, from: Spot, to: Spot, two_way: bool) {
        let (from, to) = (self.add(from), self.add(to));
        self.edges[from].push(to);
        if two_way {
            self.edges[to].push(from);
        }
    }

    fn seen_from(&self, spot: Spot) -> Vec<usize> {
        (0..self.spots.len()).filter(|&other| self.sees(spot, self.spots[other])).collect()
    }

    fn sees(&self, from: Spot, to: Spot) -> bool {
        let (p, q) = (from.at, to.at);
        match &self.obstacles {
            Obstacles::Walls(walls) => !walls.iter().any(|&[a, b]| {
                is_left(p, q, a) != is_left(p, q, b) && is_left(a, b, p) != is_left(a, b, q)
            }),
            Obstacles::Mesh(mesh) => {
                let mut here = from.polygon;
                while let Some(id) = here.filter(|_| here != to.polygon) {
                    let exit = mesh.polygon(id).unwrap().sides().find(|side| {
                        let (a, b) = (flat(side.start), flat(side.end));
                        !is_left(p, q, a) && is_left(p, q, b) && !is_left(a, b, q)
                    });
                    here = exit.and_then(|side| side.neighbour);
                }
                here.is_some()
            }
        }
    }

    /// In plan; `None` if there is no way.
    pub fn distance(&self, from: Spot, to: Spot) -> Option<f64> {
        if self.sees(from, to) {
            return Some(from.at.distance(to.at));
        }
        let mut distances = vec![f64::INFINITY; self.spots.len()];
        for first in self.seen_from(from) {
            distances[first] = from.at.distance(self.spots[first].at);
        }
        let mut waiting: Vec<_> = (0..self.spots.len()).collect();
        while let Some(place) = (0..waiting.len())
            .min_by(|&a, &b| distances[waiting[a]].total_cmp(&distances[waiting[b]]))
        {
            let nearest = waiting.swap_remove(place);
            for &next in &self.edges[nearest] {
                let leg = self.spots[nearest].at.distance(self.spots[next].at);
                distances[next] = distances[next].min(distances[nearest] + leg);
            }
        }
        let totals = self.seen_from(to).into_iter();
        let totals = totals.map(|last| distances[last] + self.spots[last].at.distance(to.at));
        totals.filter(|total| total.is_finite()).reduce(f64::min)
    }
}
