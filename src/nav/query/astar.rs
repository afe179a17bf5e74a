//! A* (Hart, Nilsson and Raphael, 1968) with a node on each portal, measured in plan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::nav::mesh::{PolyRef, SideRecord, SideRef};
use crate::nav::{NavMesh, Polygon};

/// A node keeps this share of its portal's length from either end.
const END_MARGIN: f32 = 0.1;

#[derive(Clone, Copy)]
struct Node {
    /// The polygon that it leads into.
    polygon: PolyRef,
    /// The side that it is on and the node before it; `None` for the start.
    came_by: Option<(SideRef, u32)>,
    /// In plan, from the start: small numbers, however far the level is from the origin.
    position: Vec2,
    cost: f32,
    closed: bool,
}

/// The memory of a search. Reusing it makes the next search allocate nothing.
#[derive(Default)]
pub(super) struct AStar {
    nodes: Vec<Node>,
    /// By side number. An entry counts only if the node that it names is on that side, so the list
    /// never has to be cleared.
    node_on_side: rustc_hash::FxHashMap<(u32, u32), u32>,
    /// The bits of the estimate, which sort as it does, above the node's index.
    open: BinaryHeap<Reverse<u64>>,
    pub expanded: usize,
}

impl AStar {
    /// The sides crossed on the way from one polygon to another, if there is a way.
    pub(super) fn search(
        &mut self,
        mesh: &NavMesh,
        (from, start): (PolyRef, Vec3),
        (to, goal): (PolyRef, Vec3),
    ) -> Option<Vec<SideRef>> {
        self.nodes.clear();
        self.open.clear();
        self.node_on_side.clear();
        self.expanded = 0;
        let first =
            Node { polygon: from, came_by: None, position: Vec2::ZERO, cost: 0.0, closed: false };
        self.nodes.push(first);
        self.open.push(Reverse(0));

        while let Some(Reverse(entry)) = self.open.pop() {
            let index = entry as u32;
            let node = &mut self.nodes[index as usize];
            if std::mem::replace(&mut node.closed, true) {
                continue;
            }
            self.expanded += 1;
            // In the goal's polygon the estimate is the true cost, as the polygon is convex.
            if node.polygon == to {
                return Some(self.sides_to(index));
            }
            let polygon = mesh.at(node.polygon);
            self.expand(polygon, index, start.xz(), (goal - start).xz());
        }
        None
    }

    fn expand(&mut self, polygon: Polygon, parent: u32, origin: Vec2, goal: Vec2) {
        let from = self.nodes[parent as usize];
        let behind = from.came_by.map(|(_, before)| self.nodes[before as usize].polygon);

        for (place, side) in polygon.side_records().iter().enumerate() {
            let Some(across) = side.across.filter(|&across| Some(across) != behind) else {
                continue;
            };
            let side_ref = polygon.side_ref(place);
            let slot = self.node_on_side.entry((side_ref.slot, side_ref.index)).or_default();
            let known = (self.nodes.get(*slot as usize))
                .filter(|node| node.came_by.is_some_and(|(side, _)| side == side_ref));
            if known.is_some_and(|node| node.closed) {
                continue;
            }
            let position = toward_goal(side, origin, from.position, goal);
            let cost = from.cost + from.position.distance(position);
            let estimate = cost + position.distance(goal);
            let came_by = Some((side_ref, parent));
            let node = Node { polygon: across, came_by, position, cost, closed: false };
            match known {
                Some(old) if old.cost + old.position.distance(goal) <= estimate => continue,
                Some(_) => self.nodes[*slot as usize] = node,
                None => {
                    *slot = self.nodes.len() as u32;
                    self.nodes.push(node);
                }
            }
            self.open.push(Reverse(u64::from(estimate.to_bits()) << 32 | u64::from(*slot)));
        }
    }

    fn sides_to(&self, last: u32) -> Vec<SideRef> {
        let came_by = |node: u32| self.nodes[node as usize].came_by;
        let steps = std::iter::successors(came_by(last), |&(_, before)| came_by(before));
        let mut sides: Vec<_> = steps.map(|(side, _)| side).collect();
        sides.reverse();
        sides
    }
}

/// The point on a portal through which the way from `from` to the goal is shortest.
#[inline]
fn toward_goal(side: &SideRecord, origin: Vec2, from: Vec2, goal: Vec2) -> Vec2 {
    let (start, along) = (side.start.xz() - origin, (side.end - side.start).xz());
    let [(from_along, from_off), (goal_along, goal_off)] = [from, goal]
        .map(|point| ((point - start).dot(along), (point - start).perp_dot(along).abs()));
    let crossing =
        from_along + (goal_along - from_along) * from_off / (from_off + goal_off + 1e-12);
    start + along * (crossing / along.length_squared()).clamp(END_MARGIN, 1.0 - END_MARGIN)
}
