//! The pieces' graphs side by side, and the stitches between them.

use std::sync::Arc;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::FlightSettings;
use super::piece_graph::PieceGraph;
use super::space::Space;
use crate::nav::Bounds;
use crate::nav::collections::DisjointSets;
use crate::nav::stitch::{Stitch, StitchError, StitchSettings, Stitching, stitch_components};

/// Where a flier can go. A clone is cheap, since it shares the pieces' graphs.
#[derive(Clone, Debug, Default)]
pub struct FlightGraph {
    parts: Arc<Parts>,
    joins: Arc<Joins>,
}

/// One node of a [`FlightGraph`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlightNode {
    /// Where it is.
    pub position: Vec3,
    /// The longest side of its cell.
    pub cell_size: f32,
    /// The piece whose graph holds it.
    pub piece: usize,
    /// Its component before stitching, numbered as the stitcher does.
    pub component: usize,
    /// Its component after stitching, below [`FlightGraph::component_count`].
    pub group: usize,
}

/// Nodes and components are numbered through all the pieces.
#[derive(Debug, Default)]
struct Parts {
    settings: FlightSettings,
    space: Space,
    pieces: Vec<Arc<PieceGraph>>,
    /// The first node of each piece.
    piece_starts: Vec<u32>,
    component_starts: Vec<u32>,
    node_count: usize,
}

#[derive(Debug, Default)]
struct Joins {
    stitches: Vec<Stitch>,
    /// For a node that serves a stitch: the node at its other end, and the stitch.
    across: FxHashMap<u32, (u32, usize)>,
    /// Of each component.
    groups: Vec<u32>,
    group_count: usize,
}

impl Joins {
    fn new(component_starts: &[u32], stitches: Vec<Stitch>) -> Self {
        let mut sets = DisjointSets::new(component_starts.len());
        let mut across = FxHashMap::default();
        for (number, stitch) in stitches.iter().enumerate() {
            sets.join(stitch.nodes[0].component, stitch.nodes[1].component);
            let [a, b] =
                stitch.nodes.map(|end| component_starts[end.component as usize] + end.node);
            across.extend([(a, (b, number)), (b, (a, number))]);
        }
        let (groups, group_count) = sets.into_labels();
        Self { stitches, across, groups, group_count }
    }
}

impl FlightGraph {
    /// The most nodes that a graph may have, and the most cells that its build may hold.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) const MAX_NODES: usize = 2_000_000;

    pub(super) fn new(
        settings: FlightSettings,
        space: Space,
        pieces: Vec<Arc<PieceGraph>>,
    ) -> Self {
        let mut parts = Parts { settings, space, pieces, ..Parts::default() };
        for piece in &parts.pieces {
            let first = parts.node_count as u32;
            parts.piece_starts.push(first);
            parts.component_starts.extend(piece.component_starts.iter().map(|start| first + start));
            parts.node_count += piece.positions.len();
        }
        let joins = Joins::new(&parts.component_starts, Vec::new());
        Self { parts: Arc::new(parts), joins: Arc::new(joins) }
    }

    /// Joins the components by stitches that the flier can fly, of any length, in place of any
    /// that it had.
    pub fn stitch(&mut self, settings: &StitchSettings) -> Result<Stitching, StitchError> {
        let components: Vec<_> = self.parts.pieces.iter().flat_map(|at| at.components()).collect();
        let obstruction = |from, to| self.obstruction(from, to);
        let stitching = stitch_components(&components, settings, f32::INFINITY, obstruction)?;
        self.joins = Arc::new(Joins::new(&self.parts.component_starts, stitching.stitches.clone()));
        Ok(stitching)
    }

    /// What it was built with.
    pub fn settings(&self) -> FlightSettings {
        self.parts.settings
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.parts.node_count
    }

    /// How many edges there are, without the stitches.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn edge_count(&self) -> usize {
        self.parts.pieces.iter().map(|piece| piece.adjacency.edge_count()).sum()
    }

    /// How many parts there are that neither an edge nor a stitch joins.
    pub fn component_count(&self) -> usize {
        self.joins.group_count
    }

    /// The box round the nodes, or `None` without any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.parts.pieces.iter().filter_map(|piece| piece.bounds()).reduce(Bounds::union)
    }

    /// Every node, piece after piece.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn nodes(&self) -> impl Iterator<Item = FlightNode> {
        (0..self.node_count()).filter_map(|index| self.node(index))
    }

    /// The node at a place in [`Self::nodes`].
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn node(&self, index: usize) -> Option<FlightNode> {
        let node = (index < self.node_count()).then_some(index as u32)?;
        let (piece, own) = self.locate(node);
        let graph = &self.parts.pieces[piece];
        let (position, cell_size) = (graph.positions[own as usize], graph.cell_sizes[own as usize]);
        let (component, group) = (self.component(node), self.group(node) as usize);
        Some(FlightNode { position, cell_size, piece, component, group })
    }

    /// Each edge once, as two places in [`Self::nodes`]. Stitches are not among them.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        self.pieces().flat_map(|(first, piece)| {
            (0..piece.positions.len() as u32).flat_map(move |a| {
                let later = piece.adjacency.of(a).iter().filter(move |&&b| a < b);
                later.map(move |b| [(first + a) as usize, (first + b) as usize])
            })
        })
    }

    /// Those of the last call of [`Self::stitch`].
    pub fn stitches(&self) -> &[Stitch] {
        &self.joins.stitches
    }

    /// A point of the geometry that the flier would hit on the straight way between two finite
    /// points. It need not be the first.
    pub fn obstruction(&self, from: Vec3, to: Vec3) -> Option<Vec3> {
        let space = self.space();
        space.hit(from.as_dvec3(), to.as_dvec3(), space.radius).map(|hit| hit.as_vec3())
    }

    pub(super) fn space(&self) -> &Space {
        &self.parts.space
    }

    /// Each with the number of its first node.
    pub(super) fn pieces(&self) -> impl Iterator<Item = (u32, &PieceGraph)> {
        let graphs = self.parts.pieces.iter().map(Arc::as_ref);
        self.parts.piece_starts.iter().copied().zip(graphs)
    }

    pub(super) fn position(&self, node: u32) -> Vec3 {
        let (piece, own) = self.locate(node);
        self.parts.pieces[piece].positions[own as usize]
    }

    pub(super) fn group(&self, node: u32) -> u32 {
        self.joins.groups[self.component(node)]
    }

    /// Visits the nodes that an edge or a stitch leads to, with their positions.
    pub(super) fn for_each_neighbour(&self, node: u32, mut visit: impl FnMut(u32, Vec3)) {
        let (piece, own) = self.locate(node);
        let graph = &self.parts.pieces[piece];
        for &next in graph.adjacency.of(own) {
            visit(node - own + next, graph.positions[next as usize]);
        }
        if let Some(&(next, _)) = self.joins.across.get(&node) {
            visit(next, self.position(next));
        }
    }

    /// The stitches on a way from node to node.
    pub(super) fn stitches_on(&self, nodes: &[u32]) -> impl Iterator<Item = usize> {
        nodes.windows(2).filter_map(|step| {
            let &(other, stitch) = self.joins.across.get(&step[0])?;
            (other == step[1]).then_some(stitch)
        })
    }

    fn component(&self, node: u32) -> usize {
        self.parts.component_starts.partition_point(|&start| start <= node) - 1
    }

    /// A node's piece, and its number there.
    fn locate(&self, node: u32) -> (usize, u32) {
        let piece = self.parts.piece_starts.partition_point(|&start| start <= node) - 1;
        (piece, node - self.parts.piece_starts[piece])
    }
}
