//! Turns facing walls of a mesh into portals.
//!
//! Both polygons at a portal must hold the same two points. So at each end of a stretch the two
//! sides get one point: corners that are near each other move together, and a corner that faces the
//! middle of an edge is added to that edge.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;

use super::facing::{Border, Borders, Stretch, rounding_at};
use super::report::Limits;
use super::walls::Walls;
use crate::nav::build::reshape::{Part, reshaped, tiles_with};
use crate::nav::collections::{DisjointSets, PositionKey, position_key};
use crate::nav::geom::plan::{lift, plan};
use crate::nav::mesh::{Corner, PolyRef};
use crate::nav::{NavMesh, Polygon};

/// The piece of each tile. The voxel pieces count as one, whose outline never moves.
pub(super) struct Owners<'a> {
    pub by_slot: &'a [usize],
    pub fixed: Option<usize>,
}

/// Joins what faces each other within the limits. Returns where a seam had to be left shut, because
/// it would have turned a polygon inside out.
pub(super) fn weld(
    mesh: &mut NavMesh,
    owners: &Owners,
    walls: &Walls,
    limits: Limits,
) -> Vec<Vec3> {
    let (mut list, mut sides) = (Vec::new(), Vec::new());
    for polygon in mesh.polygons() {
        let piece = owners.by_slot[polygon.reference().slot as usize];
        for (place, side) in
            polygon.side_records().iter().enumerate().filter(|side| side.1.across.is_none())
        {
            let [start, end] = [side.start, side.end].map(|point| own_corner(polygon, point));
            list.push(Border { piece, start, end });
            sides.push((polygon.reference(), place));
        }
    }
    let borders = Borders::new(list);
    let near = borders.stretches([limits.tolerance, limits.climb].map(f64::from));
    let open = near.flat_map(|stretch| walls.split(stretch, &borders.list)).filter(|part| part.1);
    let mut stretches = without_rivals(open.map(|part| part.0).collect());
    let mut left_shut = Vec::new();
    loop {
        let mut joints = Joints::new(mesh, owners, limits);
        stretches.iter().for_each(|stretch| joints.add(stretch, &borders.list, &sides));
        match joints.new_polygons() {
            Ok(parts) => {
                let shapes = tiles_with(mesh, parts);
                mesh.replace_tiles(shapes);
                return left_shut;
            }
            Err(at_fault) => {
                left_shut
                    .extend(at_fault.iter().map(|&place| stretches[place].on(0, &borders.list)[0]));
                at_fault.iter().rev().for_each(|&place| _ = stretches.remove(place));
            }
        }
    }
}

/// A portal's end has the height of the higher side. This is the polygon's own.
fn own_corner(polygon: Polygon, point: Vec3) -> Vec3 {
    let corner = polygon.corners().iter().find(|&&corner| plan(corner) == plan(point));
    corner.copied().unwrap_or_else(|| point.with_y(polygon.height_at(plan(point))))
}

/// Where two pieces lie on top of each other, only the closer joins a third.
fn without_rivals(mut stretches: Vec<Stretch>) -> Vec<Stretch> {
    let misfit = |stretch: &Stretch| stretch.mark(0.5).gap.abs() + stretch.mark(0.5).rise.abs();
    stretches.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)));
    let mut taken: FxHashMap<usize, Vec<(f64, f64)>> = FxHashMap::default();
    stretches.retain(|stretch| {
        let spans = [0, 1].map(|side| {
            let [a, b] = stretch.ends.map(|mark| mark.along[side]);
            (stretch.borders[side], (a.min(b), a.max(b)))
        });
        let is_taken = |(border, (from, to)): &(usize, (f64, f64))| {
            let overlaps = |other: &(f64, f64)| {
                to.min(other.1) - from.max(other.0) > (to - from).min(other.1 - other.0) / 2.0
            };
            taken.get(border).is_some_and(|others| others.iter().any(overlaps))
        };
        let is_free = !spans.iter().any(is_taken);
        spans
            .into_iter()
            .filter(|_| is_free)
            .for_each(|(border, span)| taken.entry(border).or_default().push(span));
        is_free
    });
    stretches
}

/// A corner of one piece, or a new point on one of its edges.
struct Node {
    position: Vec3,
    /// The nodes of a joint meet at the mean of those with the highest.
    weight: u8,
}

/// A part of a wall that becomes a portal.
#[derive(Clone, Copy)]
struct Opening {
    /// In the wall's order: the distance along it, and the node.
    ends: [(f64, u32); 2],
}

struct Joints<'a> {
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
    fn new(mesh: &'a NavMesh, owners: &'a Owners, limits: Limits) -> Self {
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
        let weight = 2 * u8::from(self.owners.fixed == Some(border.piece));
        let (along, position) = match along {
            _ if along <= snap => (0.0, border.start),
            _ if along >= length - snap => (length, border.end),
            _ => {
                self.nodes.push(Node { position: border.at(along), weight });
                return (along, next);
            }
        };
        if let Some(known) = self.corner(border.piece, position) {
            return (along, known);
        }
        self.nodes.push(Node { position, weight: weight + 1 });
        self.corners
            .entry((border.piece, position_key(position.with_y(0.0))))
            .or_default()
            .push(next);
        (along, next)
    }

    fn add(&mut self, stretch: &Stretch, borders: &[Border], sides: &[(PolyRef, usize)]) {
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
        let mut sums = vec![(0, DVec2::ZERO, 0.0); count];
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
    fn new_polygons(&self) -> Result<BTreeMap<PolyRef, Vec<Part>>, BTreeSet<usize>> {
        let (joints, places) = self.places();
        let (mut parts, mut spoiling) = (BTreeMap::new(), BTreeSet::new());
        let mut used = Vec::new();
        for polygon in self.mesh.polygons() {
            used.clear();
            let mut ring = self.ring(polygon, &mut |node, old: Vec3| {
                used.push(joints[node as usize]);
                let place = places[joints[node as usize] as usize];
                // A plane is carried on. Uneven ground keeps the height of its edge.
                let is_carried = polygon.detail().1.is_empty() && place != plan(old);
                lift(place, if is_carried { polygon.height_at(place) } else { old.y })
            });
            if used.is_empty() {
                continue;
            }
            // Of two corners that have become one, the later knows the edge that leaves it.
            let next = |place: usize| plan(ring[(place + 1) % ring.len()].position);
            ring = (0..ring.len())
                .filter(|&i| plan(ring[i].position) != next(i))
                .map(|i| ring[i])
                .collect();
            match reshaped(polygon, &ring) {
                Some(new) => _ = parts.insert(polygon.reference(), new),
                None => spoiling.extend(used.iter().copied()),
            }
        }
        if spoiling.is_empty() {
            return Ok(parts);
        }
        let spoils = |&place: &usize| {
            self.pairs[place].iter().any(|pair| spoiling.contains(&joints[pair[0] as usize]))
        };
        Err((0..self.pairs.len()).filter(spoils).collect())
    }

    /// A polygon's outline with its openings. `moved` gives the new place of a node's point.
    fn ring(&self, polygon: Polygon, moved: &mut impl FnMut(u32, Vec3) -> Vec3) -> Vec<Corner> {
        let piece = self.owners.by_slot[polygon.reference().slot as usize];
        let mut ring = Vec::new();
        for (place, side) in polygon.side_records().iter().enumerate() {
            let [start, end] = [side.start, side.end].map(|point| own_corner(polygon, point));
            let position = self.corner(piece, start).map_or(start, |node| moved(node, start));
            ring.push(Corner { position, open: side.across.is_some() });
            let Some(openings) = self.openings.get(&(polygon.reference(), place)) else { continue };
            let (border, mut openings) = (Border { piece, start, end }, openings.clone());
            openings.sort_by(|a, b| {
                (a.ends[0].0 + a.ends[1].0).total_cmp(&(b.ends[0].0 + b.ends[1].0))
            });
            for Opening { ends } in openings {
                for ((along, node), open) in ends.into_iter().zip([true, false]) {
                    let point = if along == 0.0 {
                        start
                    } else if along == border.length() {
                        end
                    } else {
                        border.at(along)
                    };
                    ring.push(Corner { position: moved(node, point), open });
                }
            }
        }
        ring
    }
}
