//! Gives the two sides of a seam the same points.
//!
//! Both polygons at a portal must hold the same two points. So at each end of a stretch the two
//! sides get one point: corners that are near each other move together, and a corner that faces the
//! middle of an edge is added to that edge.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;

use super::facing::{Border, Stretch, rounding_at};
use super::report::Limits;
use crate::nav::build::reshape::{Part, reshaped};
use crate::nav::collections::{DisjointSets, PositionKey, position_key};
use crate::nav::geom::plan::{lift, plan, ring_edges};
use crate::nav::mesh::{Corner, PolyRef};
use crate::nav::{NavMesh, Polygon};

/// How far welding may move a corner of the voxel pieces' outline, in metres. Rounding leaves a notch
/// of a few millimetres in it where two seams meet.
const MOST_FIXED_MOVE: f32 = 0.015;

/// The piece of each tile. The voxel pieces count as one, whose outline hardly moves.
pub(super) struct Owners<'a> {
    pub by_slot: &'a [usize],
    pub fixed: Option<usize>,
}

/// A portal's end has the height of the higher side. This is the polygon's own.
pub(super) fn own_corner(polygon: Polygon, point: Vec3) -> Vec3 {
    let corner = polygon.corners().iter().find(|&&corner| plan(corner) == plan(point));
    corner.copied().unwrap_or_else(|| point.with_y(polygon.height_at(plan(point))))
}

/// A corner of one piece, or a new point on one of its edges.
struct Node {
    position: Vec3,
    weight: Weight,
}

/// The nodes of a joint meet at the mean of those with the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Edge,
    Corner,
    /// Moving it has spoilt its polygon.
    Pinned,
    FixedEdge,
    FixedCorner,
}

/// A part of a wall that becomes a portal.
#[derive(Clone, Copy)]
struct Opening {
    /// In the wall's order: the distance along it, and the node.
    ends: [(f64, u32); 2],
}

/// A corner of a polygon as it was, and the node that it moves with.
#[derive(Clone, Copy)]
struct RingPoint {
    old: Corner,
    node: Option<u32>,
}

pub(super) struct Joints<'a> {
    mesh: &'a NavMesh,
    owners: &'a Owners<'a>,
    limits: Limits,
    nodes: Vec<Node>,
    /// By piece and place in plan, the corners' nodes: one for each storey.
    corners: FxHashMap<(usize, PositionKey), Vec<u32>>,
    /// For each stretch, the two pairs of nodes that become one.
    pairs: Vec<[[u32; 2]; 2]>,
    openings: BTreeMap<(PolyRef, usize), Vec<Opening>>,
}

impl<'a> Joints<'a> {
    pub(super) fn new(mesh: &'a NavMesh, owners: &'a Owners, limits: Limits) -> Self {
        let (nodes, corners, pairs, openings) = Default::default();
        Self { mesh, owners, limits, nodes, corners, pairs, openings }
    }

    fn corner(&self, piece: usize, point: Vec3) -> Option<u32> {
        let is_level = |&node: &u32| {
            (self.nodes[node as usize].position.y - point.y).abs() < self.mesh.agent().height / 2.0
        };
        self.corners.get(&(piece, position_key(point.with_y(0.0))))?.iter().copied().find(is_level)
    }

    /// The node at a distance along a border, and the distance once it has snapped to a corner.
    fn node(&mut self, border: &Border, along: f64) -> (f64, u32) {
        let (length, next) = (border.length(), self.nodes.len() as u32);
        let snap =
            (f64::from(self.limits.tolerance) + 4.0 * rounding_at(border.start)).min(0.45 * length);
        let (weight, of_corner) = match self.owners.fixed == Some(border.piece) {
            true => (Weight::FixedEdge, Weight::FixedCorner),
            false => (Weight::Edge, Weight::Corner),
        };
        let (along, position) = match along {
            _ if along <= snap => (0.0, border.start),
            _ if along >= length - snap => (length, border.end),
            _ => {
                self.nodes.push(Node { position: border.at(along), weight });
                return (along, next);
            }
        };
        (along, self.corner_node(border.piece, position, of_corner))
    }

    fn corner_node(&mut self, piece: usize, position: Vec3, weight: Weight) -> u32 {
        self.corner(piece, position).unwrap_or_else(|| {
            let node = self.nodes.len() as u32;
            self.nodes.push(Node { position, weight });
            self.corners.entry((piece, position_key(position.with_y(0.0)))).or_default().push(node);
            node
        })
    }

    pub(super) fn add(
        &mut self,
        stretch: &Stretch,
        borders: &[Border],
        sides: &[(PolyRef, usize)],
    ) {
        let [a, b] = [0, 1].map(|side| {
            stretch.ends.map(|mark| self.node(&borders[stretch.borders[side]], mark.along[side]))
        });
        self.pairs.push([[a[0].1, b[0].1], [a[1].1, b[1].1]]);
        for (border, ends) in stretch.borders.into_iter().zip([a, [b[1], b[0]]]) {
            self.openings.entry(sides[border]).or_default().push(Opening { ends });
        }
    }

    /// For each node, its joint; and for each joint, its place in plan.
    fn places(&self) -> (Vec<u32>, Vec<DVec2>) {
        let mut sets = DisjointSets::new(self.nodes.len());
        self.pairs.iter().flatten().for_each(|&[a, b]| sets.join(a, b));
        let (joints, count) = sets.into_labels();
        let mut sums = vec![(Weight::Edge, DVec2::ZERO, 0.0); count];
        for (node, &joint) in self.nodes.iter().zip(&joints) {
            let (weight, sum, count) = &mut sums[joint as usize];
            if node.weight > *weight {
                (*weight, *sum, *count) = (node.weight, DVec2::ZERO, 0.0);
            }
            if node.weight == *weight {
                (*sum, *count) = (*sum + plan(node.position), *count + 1.0);
            }
        }
        (joints, sums.into_iter().map(|(_, sum, count)| plan(lift(sum / count, 0.0))).collect())
    }

    /// What becomes of each polygon that changes, or else the stretches that spoil one.
    pub(super) fn new_polygons(&mut self) -> Result<BTreeMap<PolyRef, Vec<Part>>, BTreeSet<usize>> {
        let (joints, places) = self.places();
        let (mut parts, mut spoiling, mut swept) = (BTreeMap::new(), BTreeSet::new(), Vec::new());
        let mut to_pin = Vec::new();
        for (polygon, ring) in self.rings() {
            let joint = |point: &RingPoint| point.node.map(|node| joints[node as usize]);
            let moved = |point: &RingPoint| {
                let Some(joint) = joint(point) else { return point.old };
                let (place, old) = (places[joint as usize], point.old.position);
                // A plane is carried on. Uneven ground keeps the height of its edge.
                let is_carried = polygon.detail().1.is_empty() && place != plan(old);
                let height = if is_carried { polygon.height_at(place) } else { old.y };
                Corner { position: lift(place, height), ..point.old }
            };
            let corners: Vec<_> = ring.iter().map(moved).collect();
            // Of two corners that have become one, the later knows the edge that leaves it.
            let edges = ring_edges(&corners).filter(|(a, b)| plan(a.position) != plan(b.position));
            match reshaped(polygon, &edges.map(|edge| edge.0).collect::<Vec<_>>()) {
                Some(new) => _ = parts.insert(polygon.reference(), new),
                None => {
                    spoiling.extend(ring.iter().filter_map(joint));
                    swept.extend(self.swept_corners(polygon, &ring));
                    to_pin.extend(ring.iter().filter_map(|point| point.node));
                }
            }
        }
        if !swept.is_empty() {
            swept
                .into_iter()
                .for_each(|(key, node)| self.corners.entry(key).or_default().push(node));
            return self.new_polygons();
        }
        // A point that moves in beside a sharp corner can cross the polygon. The other side moves instead.
        to_pin.retain(|&node| self.nodes[node as usize].weight < Weight::Pinned);
        if !to_pin.is_empty() {
            to_pin.into_iter().for_each(|node| self.nodes[node as usize].weight = Weight::Pinned);
            return self.new_polygons();
        }
        if spoiling.is_empty() {
            return Ok(parts);
        }
        let spoils = |&place: &usize| {
            self.pairs[place].iter().any(|pair| spoiling.contains(&joints[pair[0] as usize]))
        };
        Err((0..self.pairs.len()).filter(spoils).collect())
    }

    /// Where pieces overlap, a seam moves in over the corners just behind it. Gives each of those a
    /// node to go with.
    fn swept_corners(
        &self,
        polygon: Polygon,
        ring: &[RingPoint],
    ) -> Vec<((usize, PositionKey), u32)> {
        let piece = self.owners.by_slot[polygon.reference().slot as usize];
        let loose = ring.iter().filter(|point| point.node.is_none());
        let with_node = |point: &RingPoint| {
            let at = point.old.position;
            let distance = |node: &u32| self.nodes[*node as usize].position.distance(at);
            let own =
                self.corners.iter().filter(|(key, _)| key.0 == piece).flat_map(|(_, nodes)| nodes);
            let near = ring.iter().filter_map(|point| point.node).chain(own.copied());
            let nearest = near.min_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)))?;
            let reach = (2.0 * self.limits.tolerance).min(self.mesh.agent().height / 4.0);
            let reach =
                if self.owners.fixed == Some(piece) { reach.min(MOST_FIXED_MOVE) } else { reach };
            (distance(&nearest) <= reach)
                .then_some(((piece, position_key(at.with_y(0.0))), nearest))
        };
        loose.filter_map(with_node).collect()
    }

    /// The polygons that have a node, with their outlines.
    fn rings(&self) -> Vec<(Polygon<'a>, Vec<RingPoint>)> {
        let rings = self.mesh.polygons().map(|polygon| (polygon, self.ring(polygon)));
        rings.filter(|(_, ring)| ring.iter().any(|point| point.node.is_some())).collect()
    }

    /// A polygon's outline with its openings.
    fn ring(&self, polygon: Polygon) -> Vec<RingPoint> {
        let piece = self.owners.by_slot[polygon.reference().slot as usize];
        let mut ring = Vec::new();
        for (place, side) in polygon.side_records().iter().enumerate() {
            let [start, end] = [side.start, side.end].map(|point| own_corner(polygon, point));
            let old = Corner { position: start, open: side.across.is_some() };
            ring.push(RingPoint { old, node: self.corner(piece, start) });
            let Some(openings) = self.openings.get(&(polygon.reference(), place)) else { continue };
            let (border, mut openings) = (Border { piece, start, end }, openings.clone());
            openings.sort_by(|a, b| {
                (a.ends[0].0 + a.ends[1].0).total_cmp(&(b.ends[0].0 + b.ends[1].0))
            });
            for Opening { ends } in openings {
                for ((along, node), open) in ends.into_iter().zip([true, false]) {
                    let position = if along == 0.0 {
                        start
                    } else if along == border.length() {
                        end
                    } else {
                        border.at(along)
                    };
                    ring.push(RingPoint { old: Corner { position, open }, node: Some(node) });
                }
            }
        }
        ring
    }
}
