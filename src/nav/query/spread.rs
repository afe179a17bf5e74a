//! Dijkstra's search outward from a point, through the portals that meet a region.
//!
//! A node is one way through a portal, at the point of it in the region that is nearest the start.
//! Unlike a midpoint, that does not make a polygon seem far off because its portal is long.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::Visit;
use super::filter::check_cost;
use super::ground::{Ground, in_plan};
use crate::nav::geom::Segment;
use crate::nav::mesh::PolyRef;
use crate::nav::{Filter, Polygon, QueryError};

/// Nodes closer than this, in metres, are the two ways through one portal.
const SAME_SPOT: f32 = 1e-9;

#[derive(Clone, Copy)]
struct Node {
    /// The polygon that it leaves and the side's place there; `None` for the start.
    came_by: Option<(PolyRef, usize)>,
    polygon: PolyRef,
    position: DVec2,
    cost: f32,
}

#[derive(Clone, Default)]
pub(super) struct Spread {
    nodes: Vec<Node>,
    /// The bits of a cost, which sort as it does, and the node's index.
    open: BinaryHeap<Reverse<(u32, usize)>>,
    least_costs: FxHashMap<(PolyRef, usize), f32>,
    /// Whether the search goes on through each polygon that it has come to.
    admitted: FxHashMap<PolyRef, bool>,
}

impl Spread {
    /// Shows `admit` each polygon once, cheapest first, and goes on through those that it takes.
    /// `gate` gives a portal's node, or `None` if the portal misses the region.
    pub(super) fn run<'a, F: Filter + ?Sized>(
        &mut self,
        ground: &Ground<'a, F>,
        gate: impl Fn(Segment) -> Option<DVec2>,
        mut admit: impl FnMut(Polygon<'a>, Visit) -> bool,
    ) -> Result<(), QueryError> {
        self.start(ground);
        let mut order = 0;
        while let Some(node) = self.pop() {
            if node.came_by.is_some_and(|portal| self.least_costs[&portal] < node.cost) {
                continue;
            }
            let polygon = ground.mesh.at(node.polygon);
            let came_from = node.came_by.map(|(polygon, _)| polygon);
            let admitted = *self.admitted.entry(node.polygon).or_insert_with(|| {
                let parent = came_from.map(|parent| ground.mesh.at(parent).id());
                order += 1;
                let visit =
                    Visit { polygon: polygon.id(), parent, cost: node.cost, order: order - 1 };
                admit(polygon, visit)
            });
            if !admitted {
                continue;
            }
            let cost_of_a_metre = ground.filter.cost(polygon);
            check_cost(cost_of_a_metre)?;
            for (place, side) in polygon.side_records().iter().enumerate() {
                let Some(next) = ground.beyond(side).map(Polygon::reference) else { continue };
                let Some(position) = gate(in_plan(side)) else { continue };
                let length = position.distance(node.position) as f32;
                if Some(next) == came_from && length < SAME_SPOT {
                    continue;
                }
                let cost = node.cost + length * cost_of_a_metre;
                let portal = (node.polygon, place);
                if self.least_costs.get(&portal).is_none_or(|&least| cost < least) {
                    self.least_costs.insert(portal, cost);
                    self.push(Node { came_by: Some(portal), polygon: next, position, cost });
                }
            }
        }
        Ok(())
    }

    /// Shows `look` each polygon once, in order of the distance in plan to the portal that leads to
    /// it, while that is within the reach that `look` last returned.
    pub(super) fn run_by_distance<'a, F: Filter + ?Sized>(
        &mut self,
        ground: &Ground<'a, F>,
        mut look: impl FnMut(Polygon<'a>) -> f64,
    ) {
        self.start(ground);
        let mut reach = f64::INFINITY;
        while let Some(node) = self.pop() {
            let is_in_reach = node.position.distance(ground.origin) <= reach;
            if !is_in_reach || self.admitted.insert(node.polygon, true).is_some() {
                continue;
            }
            let polygon = ground.mesh.at(node.polygon);
            reach = look(polygon);
            for (place, side) in polygon.side_records().iter().enumerate() {
                let Some(next) = ground.beyond(side).map(Polygon::reference) else { continue };
                let position = in_plan(side).nearest(ground.origin);
                let distance = position.distance(ground.origin);
                if distance <= reach {
                    let came_by = Some((node.polygon, place));
                    self.push(Node { came_by, polygon: next, position, cost: distance as f32 });
                }
            }
        }
    }

    fn start<F: ?Sized>(&mut self, ground: &Ground<F>) {
        self.nodes.clear();
        self.open.clear();
        self.least_costs.clear();
        self.admitted.clear();
        let polygon = ground.first.reference();
        self.push(Node { came_by: None, polygon, position: ground.origin, cost: 0.0 });
    }

    #[inline]
    fn push(&mut self, node: Node) {
        self.open.push(Reverse((node.cost.to_bits(), self.nodes.len())));
        self.nodes.push(node);
    }

    #[inline]
    fn pop(&mut self) -> Option<Node> {
        self.open.pop().map(|Reverse((_, index))| self.nodes[index])
    }
}

/// The gate of a circle.
pub(super) fn within(centre: DVec2, radius: f64) -> impl Fn(Segment) -> Option<DVec2> {
    move |portal| {
        Some(portal.nearest(centre)).filter(|node| node.distance_squared(centre) <= radius * radius)
    }
}
