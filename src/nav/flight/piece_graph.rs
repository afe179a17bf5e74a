//! The nodes and edges of one piece. Once made it is shared, and neither changed nor copied.

use std::collections::BinaryHeap;

use glam::Vec3;

use crate::nav::Bounds;
use crate::nav::collections::{DisjointSets, group_by_key};
use crate::nav::geom::Bvh;

/// The neighbours of each node.
#[derive(Debug, Default)]
pub(super) struct Adjacency {
    neighbours: Vec<u32>,
    starts: Vec<u32>,
}

impl Adjacency {
    pub(super) fn new(node_count: usize, edges: &[[u32; 2]]) -> Self {
        let both_ways = || edges.iter().flat_map(|&[a, b]| [(a as usize, b), (b as usize, a)]);
        let (neighbours, starts) = group_by_key(node_count, both_ways);
        Self { neighbours, starts }
    }

    #[inline]
    pub(super) fn of(&self, node: u32) -> &[u32] {
        let node = node as usize;
        &self.neighbours[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    pub(super) fn edge_count(&self) -> usize {
        self.neighbours.len() / 2
    }
}

/// A graph in the order of its making.
pub(super) struct Draft {
    /// The position of each, and the size of its cell.
    pub nodes: Vec<(Vec3, f32)>,
    pub edges: Vec<[u32; 2]>,
}

/// Nodes are sorted by component, so the stitcher can borrow each component as a slice.
#[derive(Debug, Default)]
pub(super) struct PieceGraph {
    /// In the world.
    pub positions: Vec<Vec3>,
    pub cell_sizes: Vec<f32>,
    pub adjacency: Adjacency,
    /// The first node of each component.
    pub component_starts: Vec<u32>,
    index: Bvh,
}

impl PieceGraph {
    /// Leaves out the nodes that have no edge.
    pub(super) fn new(Draft { nodes, mut edges }: Draft) -> Self {
        let mut sets = DisjointSets::new(nodes.len());
        edges.iter().for_each(|&[a, b]| sets.join(a, b));
        let (labels, count) = sets.into_labels();
        let labelled = || labels.iter().enumerate().map(|(node, &label)| (label as usize, node));
        let (order, starts) = group_by_key(count, labelled);

        let (mut graph, mut numbers) = (Self::default(), vec![0; nodes.len()]);
        for range in starts.windows(2).filter(|range| range[1] - range[0] > 1) {
            graph.component_starts.push(graph.positions.len() as u32);
            for &node in &order[range[0] as usize..range[1] as usize] {
                numbers[node] = graph.positions.len() as u32;
                graph.positions.push(nodes[node].0);
                graph.cell_sizes.push(nodes[node].1);
            }
        }
        edges.iter_mut().flatten().for_each(|node| *node = numbers[*node as usize]);
        graph.adjacency = Adjacency::new(graph.positions.len(), &edges);
        let points = graph.positions.iter().map(|&at| Bounds::around(at, Vec3::ZERO));
        graph.index = Bvh::new((0..).zip(points));
        graph
    }

    pub(super) fn bounds(&self) -> Option<Bounds> {
        self.index.bounds()
    }

    pub(super) fn components(&self) -> impl Iterator<Item = &[Vec3]> {
        let starts = self.component_starts.iter().map(|&start| start as usize);
        let ends = starts.clone().skip(1).chain([self.positions.len()]);
        starts.zip(ends).map(|(start, end)| &self.positions[start..end])
    }

    /// Up to `count` nodes, the nearest first.
    pub(super) fn nearest(&self, point: Vec3, count: usize) -> impl Iterator<Item = u32> + use<> {
        // The bits of a number that is not negative sort as it does.
        let mut found = BinaryHeap::new();
        let to_box = |bounds: Bounds| bounds.offset_to(point).length_squared();
        self.index.minimise(f32::INFINITY, to_box, |node, best| {
            found.push((self.positions[node as usize].distance_squared(point).to_bits(), node));
            if found.len() > count {
                found.pop();
            }
            let farthest = found.peek().filter(|_| found.len() == count);
            farthest.map_or(best, |&(distance, _)| f32::from_bits(distance))
        });
        found.into_sorted_vec().into_iter().map(|(_, node)| node)
    }
}
