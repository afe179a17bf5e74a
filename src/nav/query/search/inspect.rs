//! A search's nodes, for a debugger to show.

use glam::Vec3;

use super::frontier::Via;
use super::{Algorithm, NodePlacement, PathSearch, SearchOptions};
use crate::nav::{Filter, NavMesh, PolyId, QueryError};

/// Where a node is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeState {
    /// It waits to be expanded.
    Open,
    /// It has been expanded, or a better way to its root or to a choke has made it needless.
    Closed,
    /// It was the last to be expanded.
    Current,
}

/// One node of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchNode {
    /// Where it is in its life.
    pub state: NodeState,
    /// The place in the list of the node that it was reached from; `None` for the start.
    pub parent: Option<usize>,
    /// The polygon that it leads into.
    pub polygon: PolyId,
    /// For A*, the node itself. For the exact search, its root: where its path last turned.
    pub position: Vec3,
    /// For the exact search, the stretch of a portal that the root sees.
    pub interval: Option<[Vec3; 2]>,
    /// Its g: the cost from the start to `position`.
    pub cost: f32,
    /// Its h: the least that the rest of the way can cost.
    pub heuristic: f32,
}

/// What only the search that made a node knows of it.
pub(super) struct Figure {
    pub position: Vec3,
    pub interval: Option<[Vec3; 2]>,
    pub cost: f32,
}

impl PathSearch {
    /// Every node so far. Each keeps its place as the search goes on, but the list starts afresh
    /// when the search does: to heed chokes, or because the goal turns out to be shut off.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn nodes(&self, mesh: &NavMesh) -> Result<Vec<SearchNode>, QueryError> {
        self.check_mesh(mesh)?;
        let nodes = self.frontier.nodes.iter().enumerate().map(|(index, node)| {
            let Figure { position, interval, cost } = match self.algorithm() {
                Algorithm::Shortest => self.shortest.figure(mesh, &self.frontier, index),
                Algorithm::AStar => self.astar.figure(mesh, &self.frontier, index),
            };
            let state = match node.closed {
                true if self.current == Some(index as u32) => NodeState::Current,
                true => NodeState::Closed,
                false => NodeState::Open,
            };
            let parent = (node.via != Via::Start).then_some(node.parent as usize);
            let (polygon, heuristic) =
                (mesh.at(node.polygon).id(), (node.estimate - cost).max(0.0));
            SearchNode { state, parent, polygon, position, interval, cost, heuristic }
        });
        Ok(nodes.collect())
    }

    /// How many nodes wait to be expanded.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn open_count(&self) -> usize {
        self.frontier.open_count
    }

    /// The f of the node that was expanded last, or of the start before any.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn current_estimate(&self) -> f32 {
        self.frontier
            .nodes
            .get(self.current.unwrap_or(0) as usize)
            .map_or(0.0, |node| node.estimate)
    }
}

impl NavMesh {
    /// Every node that A* can reach from `from`, as it places them on its way to `to`. That is the
    /// skeleton on which it measures the ground. It is empty if an end is off the mesh.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn node_skeleton(
        &self,
        from: Vec3,
        to: Vec3,
        filter: &(impl Filter + ?Sized),
        placement: NodePlacement,
    ) -> Result<Vec<SearchNode>, QueryError> {
        let mut search = PathSearch::default();
        let options = SearchOptions {
            algorithm: Algorithm::AStar,
            placement,
            node_budget: None,
            ignore_chokes: true,
        };
        search.start(self, from, to, filter, options)?;
        if let Some(mut quest) = search.quest(self, filter) {
            quest.target_polygon = None;
            while let Some(index) = search.frontier.close_next() {
                search.astar.expand(&quest, &mut search.frontier, index);
            }
        }
        search.nodes(self)
    }
}
