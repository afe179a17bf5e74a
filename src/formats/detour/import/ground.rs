//! The set's polygons as ours, and how the joins of the two meshes differ.

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec3;

use super::align::Alignment;
use super::{Joins, Pair};
use crate::formats::detour::detail::{clipped, fan, has_area};
use crate::formats::detour::records::{MOST_CORNERS, Set};
use crate::formats::detour::warn_of;
use crate::nav::geom::plan::{is_convex, plan, ring_area, ring_edges, turn};
use crate::nav::mesh::{Corner, Detail, PolyRef, TileAssembler};
use crate::nav::{detail_of, split_ring};
use crate::{Agent, Bounds, NavMesh, Traits, Warning};

struct Face {
    corners: Vec<Corner>,
    triangles: Vec<[Vec3; 3]>,
    traits: Traits,
    tile: usize,
}

/// Every ground polygon of the set, in its order.
pub(super) struct Ground {
    faces: Vec<Face>,
    tile_count: usize,
}

pub(super) struct Built {
    pub mesh: NavMesh,
    /// The pairs that the mesh has joined, and where.
    portals: BTreeMap<Pair, Bounds>,
    left_out: BTreeMap<usize, Bounds>,
}

impl Ground {
    /// With every edge a wall.
    pub(super) fn new(set: &Set, alignment: &Alignment) -> Self {
        let mut faces = Vec::new();
        for (number, tile) in set.tiles.iter().enumerate() {
            for polygon in &tile.polygons {
                let (outline, moved) = (tile.outline(polygon), |point| alignment.moved(point));
                let corners = outline.iter().map(|&at| Corner { position: moved(at), open: false });
                let triangles = polygon.detail.unpacked(&outline).map(|corners| corners.map(moved));
                let (corners, triangles) =
                    (corners.collect(), triangles.filter(has_area).collect());
                faces.push(Face { corners, triangles, traits: polygon.traits, tile: number });
            }
        }
        Self { faces, tile_count: set.tiles.len() }
    }

    pub(super) fn open(&mut self, edge: usize) {
        self.faces[edge / MOST_CORNERS].corners[edge % MOST_CORNERS].open = true;
    }

    /// Our mesh takes edges that are half the agent's height apart for different storeys, unless
    /// they have the same ends. So both polygons are given those of the overlap.
    pub(super) fn force(&mut self, pair: Pair, [[a, b], [c, d]]: [[Vec3; 2]; 2]) {
        let along = |point: Vec3| (plan(point) - plan(a)).dot(plan(b) - plan(a));
        let ends = [if along(d) > 0.0 { d } else { a }, if along(c) < along(b) { c } else { b }];
        for face in pair {
            ends.iter().for_each(|&end| self.faces[face].put_corner(end));
        }
    }

    pub(super) fn build(&self, agent: Agent) -> Built {
        let mut tiles: Vec<_> = (0..self.tile_count).map(|_| TileAssembler::default()).collect();
        let (mut owners, mut left_out) = (vec![Vec::new(); self.tile_count], BTreeMap::new());
        for (number, face) in self.faces.iter().enumerate() {
            let parts = face.convex_parts().unwrap_or_else(|| {
                left_out.insert(number, Bounds::enclosing(positions(&face.corners)));
                Vec::new()
            });
            for corners in &parts {
                let detail = face.detail(&positions(corners), parts.len() == 1);
                tiles[face.tile].add(corners, detail, face.traits);
                owners[face.tile].push(number);
            }
        }
        let mesh = NavMesh::new(agent, tiles.into_iter().map(TileAssembler::finish).collect());
        let owner = |polygon: PolyRef| owners[polygon.slot as usize][polygon.index as usize];
        let mut portals = BTreeMap::new();
        for polygon in mesh.polygons() {
            for side in polygon.side_records() {
                let pair = side.across.map(|across| [polygon.reference(), across].map(owner));
                let place = Bounds::enclosing([side.start, side.end]);
                portals.extend(pair.filter(|[a, b]| a < b).map(|pair| (pair, place)));
            }
        }
        Built { mesh, portals, left_out }
    }
}

fn positions(corners: &[Corner]) -> Vec<Vec3> {
    corners.iter().map(|corner| corner.position).collect()
}

impl Face {
    /// Gives the outline a corner at `point`, if that is on it in plan.
    fn put_corner(&mut self, point: Vec3) {
        let spot = plan(point);
        if let Some(corner) = self.corners.iter_mut().find(|at| plan(at.position) == spot) {
            corner.position = point;
            return;
        }
        let holds = |(from, to): (Corner, Corner)| {
            let (a, b) = (plan(from.position), plan(to.position));
            turn(a, b, spot) == 0.0 && (spot - a).dot(spot - b) < 0.0
        };
        let place = ring_edges(&self.corners).position(holds);
        if let Some(place) = place {
            self.corners.insert(place + 1, Corner { position: point, ..self.corners[place] });
        }
    }

    /// Itself, unless rounding has dented it. `None` if it covers no ground.
    fn convex_parts(&self) -> Option<Vec<Vec<Corner>>> {
        let edges = ring_edges(&self.corners).filter(|(a, b)| plan(a.position) != plan(b.position));
        let ring: Vec<_> = edges.map(|edge| edge.0).collect();
        let outline = positions(&ring);
        if ring.len() < 3 || ring_area(&outline) <= 0.0 {
            return None;
        } else if is_convex(&outline) {
            return Some(vec![ring]);
        }
        split_ring(&ring)
    }

    fn detail(&self, outline: &[Vec3], is_whole: bool) -> Detail {
        let own = self.triangles.iter().copied();
        let mut triangles: Vec<_> =
            if is_whole { own.collect() } else { clipped(own, outline).collect() };
        if triangles.is_empty() {
            triangles.extend(fan(outline));
        }
        let is_level = triangles.iter().flatten().chain(outline).all(|at| at.y == outline[0].y);
        if is_level { Detail::default() } else { detail_of(triangles) }
    }
}

impl Built {
    /// Detour's joins that the mesh lacks, though it has both polygons.
    pub(super) fn lost(&self, joins: &Joins) -> impl Iterator<Item = Pair> {
        let is_there = |pair: &Pair| pair.iter().all(|face| !self.left_out.contains_key(face));
        joins.keys().copied().filter(is_there).filter(|pair| !self.portals.contains_key(pair))
    }

    pub(super) fn differences(&self, joins: &Joins) -> impl Iterator<Item = Warning> + use<> {
        let left_out: Vec<_> = self.left_out.values().copied().collect();
        let lost: Vec<_> =
            self.lost(joins).map(|pair| Bounds::enclosing(joins[&pair][0])).collect();
        // The neighbours of a polygon with no width meet each other, and were joined through it.
        let bereft = joins.keys().filter(|pair| pair.iter().any(|f| self.left_out.contains_key(f)));
        let bereft: BTreeSet<_> = bereft.flatten().collect();
        let is_new =
            |pair: &Pair| !joins.contains_key(pair) && !pair.iter().all(|f| bereft.contains(f));
        let gained: Vec<_> =
            self.portals.iter().filter(|at| is_new(at.0)).map(|at| *at.1).collect();
        let no_ground = "a polygon is left out, as it has no area, faces down or crosses itself";
        let wall = "Detour joins two polygons whose edges do not lie along each other, or which \
                    overlap a third; here there is a wall";
        let portal = "two polygons are joined here that Detour keeps apart, as their edges barely \
                      overlap or are more than twice the climb apart";
        [(left_out, "polygons", no_ground), (lost, "edges", wall), (gained, "edges", portal)]
            .into_iter()
            .filter_map(|(places, kind, message)| warn_of(&places, kind, message))
    }
}
