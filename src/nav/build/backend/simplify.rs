//! Thins an outline, cheapest change first. A vertex is dropped, or an edge gives way to the point
//! where its neighbours meet, which turns an arc into one corner. No change takes the outline far
//! from where it was, or narrows a passage by much.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;

use super::grid::Grid;
use super::{Side, Vertex};
use crate::nav::build::rules::Rules;
use crate::nav::geom::plan::{ring_edges, turn};
use crate::nav::geom::{Bvh, Rect, Segment};

/// One change leaves a narrow passage at least this share of its width.
const LEAST_WIDTH_SHARE: f64 = 0.6;
/// Cutting off a corner that saves no polygon counts as this many times the loss.
const NEEDLESS_LOSS: f64 = 4.0;

#[derive(Clone, Copy)]
struct Node {
    at: DVec2,
    side: Side,
    before: u32,
    after: u32,
    /// The first vertex that it stands for.
    origin: u32,
    ring: u32,
    /// Counts the changes near it, which outdate its entries in the queue.
    version: u32,
}

/// The nodes after `from` and before `to` give way to `corner`, or to nothing.
struct Change {
    from: u32,
    to: u32,
    /// With the first vertex that is nearest to it.
    corner: Option<(DVec2, u32)>,
    cost: f64,
}

struct Outline {
    /// The first vertices, each with the number of the next.
    first: Vec<(DVec2, u32)>,
    nodes: Vec<Node>,
    ring_lengths: Vec<usize>,
    /// For each first edge, the node whose edge stands for it.
    owners: Vec<u32>,
    index: Bvh,
    grid: Grid,
    most_loss: f64,
    most_gain: f64,
    /// A passage that is wider than this is in no danger.
    roomy: f64,
}

pub(super) fn simplify(rings: &[Vec<Vertex>], rules: &Rules, grid: Grid) -> Vec<Vec<Vertex>> {
    let mut outline = Outline::new(rings, rules, grid);
    let (count, mut queue) = (outline.nodes.len() as u32, BinaryHeap::new());
    let offer = |outline: &Outline, queue: &mut BinaryHeap<_>, node: u32| {
        for is_edge in [false, true] {
            if let Some(change) = outline.change_at(node, is_edge) {
                let version = outline.nodes[node as usize].version;
                queue.push(Reverse(((change.cost as f32).to_bits(), node, is_edge, version)));
            }
        }
    };
    (0..count).for_each(|node| offer(&outline, &mut queue, node));
    while let Some(Reverse((_, node, is_edge, version))) = queue.pop() {
        if outline.nodes[node as usize].version == version
            && let Some(change) = outline.change_at(node, is_edge)
            && outline.leaves_room(&change)
        {
            outline.apply(&change);
            let (mut node, last) =
                (outline.node(change.from).before, outline.node(change.to).after);
            for _ in 0..if change.corner.is_some() { 4 } else { 3 } {
                outline.nodes[node as usize].version += 1;
                offer(&outline, &mut queue, node);
                node = outline.node(node).after;
            }
            debug_assert_eq!(node, last);
        }
    }
    let mut start = 0;
    let ring = |(first, &length): (&Vec<Vertex>, &usize)| {
        let mut node = outline.owners[start];
        start += first.len();
        let vertex = |_| {
            let Node { at, side, after, .. } = outline.node(node);
            node = after;
            Vertex { at, side }
        };
        (0..length).map(vertex).collect()
    };
    rings.iter().zip(&outline.ring_lengths).map(ring).collect()
}

impl Outline {
    fn new(rings: &[Vec<Vertex>], rules: &Rules, grid: Grid) -> Self {
        let mut nodes = Vec::with_capacity(rings.iter().map(Vec::len).sum());
        for (ring, vertices) in (0..).zip(rings) {
            let (start, count) = (nodes.len() as u32, vertices.len() as u32);
            nodes.extend((0..).zip(vertices).map(|(index, &Vertex { at, side })| {
                let [before, after] = [count - 1, 1].map(|ahead| start + (index + ahead) % count);
                Node { at, side, before, after, origin: start + index, ring, version: 0 }
            }));
        }
        let edge = |node: &Node| Rect::enclosing([node.at, nodes[node.after as usize].at]);
        Self {
            first: nodes.iter().map(|node| (node.at, node.after)).collect(),
            ring_lengths: rings.iter().map(Vec::len).collect(),
            owners: (0..nodes.len() as u32).collect(),
            index: Bvh::new(nodes.iter().map(|node| (node.origin, edge(node).between(0.0, 0.0)))),
            nodes,
            grid,
            most_loss: rules.outline_loss.max(2.0 * grid.unit),
            most_gain: rules.outline_gain.max(1.5 * grid.unit),
            roomy: rules.outline_loss.max(2.0 * grid.unit),
        }
    }

    #[inline]
    fn node(&self, node: u32) -> Node {
        self.nodes[node as usize]
    }

    /// The first vertices from one up to another.
    #[inline]
    fn first_between(&self, mut from: u32, to: u32) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let next = self.first[from as usize].1;
            (from != to).then(|| std::mem::replace(&mut from, next))
        })
    }

    /// Drops a node, or the edge that starts at it, if that is within the tolerance.
    fn change_at(&self, node: u32, is_edge: bool) -> Option<Change> {
        let b = self.node(node);
        let (a, c) = (self.node(b.before), self.node(b.after));
        if a.side != Side::Wall || b.side != Side::Wall || self.ring_lengths[b.ring as usize] <= 3 {
            return None;
        }
        if !is_edge {
            let is_convex =
                |n: Node| turn(self.node(n.before).at, n.at, self.node(n.after).at) > 0.0;
            let (behind, ahead) = (b.at - a.at, c.at - b.at);
            // A room's corner and a plank's end stay, however little ground they hold.
            let is_corner = behind.perp_dot(ahead) > behind.dot(ahead)
                && behind.length().max(ahead.length()) > 4.0 * self.most_loss
                && behind.length().min(ahead.length()) > 4.0 * self.grid.unit;
            if is_corner && is_convex(a) && is_convex(c) {
                return None;
            }
            let weight = if [a, b, c].into_iter().all(is_convex) { NEEDLESS_LOSS } else { 1.0 };
            let cost = weight * self.misfit([a.at, c.at], a.origin, c.origin)?;
            return (cost <= 1.0).then_some(Change {
                from: b.before,
                to: b.after,
                corner: None,
                cost,
            });
        }
        let d = self.node(c.after);
        let (behind, ahead) = (b.at - a.at, d.at - c.at);
        let share = (c.at - a.at).perp_dot(ahead) / behind.perp_dot(ahead);
        let at = self.grid.snap(a.at + behind * share);
        let is_sound =
            share > 0.0 && share.is_finite() && (d.at - at).dot(ahead) > 0.0 && at != a.at;
        if c.side != Side::Wall || !is_sound || turn(b.at, c.at, at) < 0.0 {
            return None;
        }
        let (mut nearest, mut origin, mut to_origin) = (f64::INFINITY, b.origin, f64::INFINITY);
        for vertex in self.first_between(a.origin, d.origin) {
            let (start, next) = self.first[vertex as usize];
            nearest = nearest
                .min(Segment { start, end: self.first[next as usize].0 }.distance_squared(at));
            if vertex != a.origin && start.distance_squared(at) < to_origin {
                (origin, to_origin) = (vertex, start.distance_squared(at));
            }
        }
        let cost = nearest.sqrt() / self.most_loss;
        if cost > 1.0 {
            return None;
        }
        let cost = cost.max(self.misfit([a.at, at], a.origin, origin)?);
        let cost = cost.max(self.misfit([at, d.at], origin, d.origin)?);
        Some(Change { from: b.before, to: c.after, corner: Some((at, origin)), cost })
    }

    /// How far some first vertices are from an edge, as a share of the tolerance on their side of it.
    fn misfit(&self, [start, end]: [DVec2; 2], from: u32, to: u32) -> Option<f64> {
        let (line, mut loss, mut gain) = (Segment { start, end }, 0.0_f64, 0.0_f64);
        for vertex in self.first_between(from, to).chain([to]) {
            let at = self.first[vertex as usize].0;
            let (share, left) = (line.nearest_share(at), turn(start, end, at));
            if left > 0.0 && 0.0 < share && share < 1.0 {
                gain = gain.max(left);
            } else {
                loss = loss.max(line.at(share).distance_squared(at));
            }
        }
        let misfit =
            (loss.sqrt() / self.most_loss).max(gain / (start.distance(end) * self.most_gain));
        (misfit <= 1.0 && start != end).then_some(misfit)
    }

    fn leaves_room(&self, change: &Change) -> bool {
        let (from, to) = (self.node(change.from), self.node(change.to));
        let last = self.node(to.before);
        let old = [from.at, self.node(from.after).at, last.at, to.at];
        let new = [from.at, change.corner.map_or(to.at, |corner| corner.0), to.at];
        let swept = [old[0], old[1], old[2], old[3], new[1]];
        let near = Rect::enclosing(swept).grown(self.roomy);
        let distance = |path: &[DVec2], other: Segment| {
            let legs = path.windows(2).filter(|leg| leg[0] != leg[1]);
            legs.map(|leg| Segment { start: leg[0], end: leg[1] }.distance_to(other))
                .fold(f64::MAX, f64::min)
        };
        let is_swept = |at: DVec2| {
            let crosses = |&(a, b): &(DVec2, DVec2)| {
                (a.y > at.y) != (b.y > at.y) && (turn(a, b, at) > 0.0) == (b.y > a.y)
            };
            ring_edges(&swept).filter(crosses).count() % 2 == 1
        };
        let mut seen =
            smallvec::SmallVec::<[u32; 32]>::from_slice(&[change.from, from.after, to.before]);
        !self.index.any_meeting(near.grown(self.most_loss).between(0.0, 0.0), |edge| {
            let owner = self.owners[edge as usize];
            if seen.contains(&owner) {
                return false;
            }
            seen.push(owner);
            let node = self.node(owner);
            let other = Segment { start: node.at, end: self.node(node.after).at };
            if owner == change.to || node.after == change.from {
                // A neighbour may not be folded back on.
                let far = if owner == change.to { other.end } else { other.start };
                let at_far = Segment { start: far, end: far };
                return is_swept(far) || distance(&new, at_far) < self.grid.unit / 2.0;
            }
            if !near.meets(Rect::enclosing([other.start, other.end])) {
                return false;
            }
            let width = distance(&new, other);
            // Beyond an open side the passage goes on.
            let share =
                if node.side == Side::Open { LEAST_WIDTH_SHARE / 2.0 } else { LEAST_WIDTH_SHARE };
            width < self.grid.unit / 2.0
                || width < self.roomy && width < share * distance(&old, other)
                || is_swept(other.start)
        })
    }

    fn apply(&mut self, &Change { from, to, corner, .. }: &Change) {
        let (first, last) = (self.node(from).after, self.node(to).before);
        self.nodes[last as usize].version += 1;
        let before = corner.map_or(from, |(at, origin)| {
            let node = &mut self.nodes[first as usize];
            (node.at, node.origin) = (at, origin);
            first
        });
        (self.nodes[before as usize].after, self.nodes[to as usize].before) = (to, before);
        self.ring_lengths[self.nodes[from as usize].ring as usize] -= 1;
        for node in [from, before] {
            let (mut edge, end) = (self.node(node).origin, self.node(self.node(node).after).origin);
            while edge != end {
                self.owners[edge as usize] = node;
                edge = self.first[edge as usize].1;
            }
        }
    }
}
