//! The pairs between two groups that really are nearest, shortest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::num::NonZero;

use glam::Vec3;
use kiddo::{ImmutableKdTree, SquaredEuclidean};
use rustc_hash::FxHashSet;

use super::groups::{GroupId, Groups, Node, gap, sort_key};
use crate::nav::Bounds;

/// With no limit on length, the tree holds the nodes within the smaller group's box and the nearest
/// outside it: this many, or this many times the smaller group's if that is more.
const NODES_OUTSIDE: (usize, usize) = (4096, 4);

/// What to do for a node when the search has come as far as some length.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Offer {
        partner: u32,
    },
    /// Find more partners than those that are known.
    Look {
        known: u32,
    },
}

pub(super) struct NearestPairs {
    /// Those of the smaller group.
    nodes: Vec<Node>,
    partners: Vec<Node>,
    /// Whether the smaller group is the second.
    swapped: bool,
    /// Over the partners. Without it they are all measured.
    tree: Option<ImmutableKdTree<f32, 3>>,
    /// By squared length, with the node's index.
    queue: BinaryHeap<Reverse<(u32, Step, u32)>>,
    /// A second look finds the partners of the first again, with ties in any order.
    offered: FxHashSet<(u32, u32)>,
    max_length: f32,
}

impl NearestPairs {
    /// Asks the tree about a node only once the search has come as far as the other group's box.
    pub fn by_tree(groups: &Groups, pair: [GroupId; 2], max_length: f32) -> Self {
        let mut pairs = Self::gather(groups, pair, max_length);
        let [small, large] = [pairs.swapped, !pairs.swapped].map(|i| pair[usize::from(i)]);
        if max_length.is_infinite() {
            let outside = NODES_OUTSIDE.0.max(NODES_OUTSIDE.1 * pairs.nodes.len());
            crop(&mut pairs.partners, groups[small].bounds, outside);
        }
        if !pairs.nodes.is_empty() && !pairs.partners.is_empty() {
            let points: Vec<_> = pairs.partners.iter().map(|p| p.position.to_array()).collect();
            // Should the tree refuse these points, measuring them all gives the same pairs.
            pairs.tree = ImmutableKdTree::new_from_slice(&points).ok();
            pairs.start(|position| groups[large].bounds.offset_to(position).length_squared());
        }
        pairs
    }

    /// Measures from every node to every other.
    pub fn by_brute_force(groups: &Groups, pair: [GroupId; 2], max_length: f32) -> Self {
        let mut pairs = Self::gather(groups, pair, max_length);
        pairs.start(|_| 0.0);
        pairs
    }

    fn gather(groups: &Groups, [a, b]: [GroupId; 2], max_length: f32) -> Self {
        let swapped = groups[b].free < groups[a].free;
        let [small, large] = if swapped { [b, a] } else { [a, b] };
        Self {
            nodes: nodes_near(groups, small, groups[large].bounds, max_length),
            partners: nodes_near(groups, large, groups[small].bounds, max_length),
            swapped,
            tree: None,
            queue: BinaryHeap::new(),
            offered: FxHashSet::default(),
            max_length,
        }
    }

    fn start(&mut self, least_distance: impl Fn(Vec3) -> f32) {
        let first_look = |(index, node): (u32, &Node)| {
            Reverse((sort_key(least_distance(node.position)), Step::Look { known: 0 }, index))
        };
        self.queue = (0..).zip(&self.nodes).map(first_look).collect();
    }

    /// How many nodes look for partners.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The next pair of free nodes. Each node looks no further than its nearest `most_partners`.
    pub fn next(&mut self, groups: &Groups, most_partners: usize) -> Option<[Node; 2]> {
        while let Some(Reverse((distance, step, index))) = self.queue.pop() {
            let node = self.nodes[index as usize];
            if f32::from_bits(distance).sqrt() > self.max_length {
                return None;
            }
            match step {
                _ if groups.is_taken(node.id) => {}
                Step::Look { known } => self.look(index, known as usize, most_partners),
                Step::Offer { partner } => {
                    let other = self.partners[partner as usize];
                    if !groups.is_taken(other.id) && self.offered.insert((index, partner)) {
                        return Some(if self.swapped { [other, node] } else { [node, other] });
                    }
                }
            }
        }
        None
    }

    fn look(&mut self, index: u32, known: usize, most_partners: usize) {
        let count = (known * 8).max(1).min(most_partners).min(self.partners.len());
        let Some(count) = NonZero::new(count).filter(|count| count.get() > known) else { return };
        let mut furthest = 0;
        for (distance, partner) in self.nearest_partners(self.nodes[index as usize].position, count)
        {
            furthest = furthest.max(distance);
            self.queue.push(Reverse((distance, Step::Offer { partner }, index)));
        }
        self.queue.push(Reverse((furthest, Step::Look { known: count.get() as u32 }, index)));
    }

    /// Their squared distances and indices.
    fn nearest_partners(&self, position: Vec3, count: NonZero<usize>) -> Vec<(u32, u32)> {
        if let Some(tree) = &self.tree {
            let point = position.to_array();
            let found = tree.query(&point).nearest_n::<SquaredEuclidean<f32>>(count).execute();
            return found.into_iter().map(|near| (sort_key(near.distance), near.item)).collect();
        }
        let mut nearest = BinaryHeap::with_capacity(count.get());
        for (index, partner) in (0..).zip(&self.partners) {
            let found = (sort_key(partner.position.distance_squared(position)), index);
            if nearest.len() < count.get() {
                nearest.push(found);
            } else if let Some(mut furthest) = nearest.peek_mut().filter(|worst| found < **worst) {
                *furthest = found;
            }
        }
        nearest.into_vec()
    }
}

/// The free nodes of a group that are within `reach` of a box.
fn nodes_near(groups: &Groups, group: GroupId, bounds: Bounds, reach: f32) -> Vec<Node> {
    let mut nodes = Vec::with_capacity(groups[group].free);
    let is_near =
        |node: &Node| reach.is_infinite() || bounds.offset_to(node.position).length() <= reach;
    for &component in &groups[group].components {
        if gap(groups.bounds_of(component), bounds) <= reach {
            nodes.extend(
                groups
                    .nodes_of(component)
                    .filter(|node| !groups.is_taken(node.id) && is_near(node)),
            );
        }
    }
    nodes
}

/// Keeps the nodes within a box, and the nearest `outside` others.
fn crop(nodes: &mut Vec<Node>, bounds: Bounds, outside: usize) {
    if nodes.len() <= outside {
        return;
    }
    let distance = |node: &Node| sort_key(bounds.offset_to(node.position).length_squared());
    let mut distances: Vec<_> = nodes.iter().map(distance).filter(|&key| key > 0).collect();
    if distances.len() > outside {
        let limit = *distances.select_nth_unstable(outside).1;
        nodes.retain(|node| distance(node) <= limit);
    }
}
