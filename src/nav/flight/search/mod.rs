//! The search for a flight, whole or a few nodes at a time.

mod astar;
mod ends;

use glam::Vec3;

pub(super) use astar::AStar;
pub use astar::FlightSearchNode;

use super::straighten::straighten;
use super::{EndFault, FlightGraph, FlightPath, FlightResult};
use crate::nav::SearchState;

/// A search for a flight that can be run a few nodes at a time. It shares the graph as it was at
/// the start, so stitching or building again does not disturb it.
#[derive(Clone, Debug)]
pub struct FlightSearch {
    graph: FlightGraph,
    /// Or what is wrong with the start and the goal.
    plan: Result<Plan, [Option<EndFault>; 2]>,
}

#[derive(Clone, Debug)]
struct Plan {
    /// From the start toward the first node.
    lead_in: Vec<Vec3>,
    astar: AStar,
    /// On from the last node to the goal; `None` if that cannot be reached.
    lead_out: Option<Vec<Vec3>>,
}

impl FlightSearch {
    /// Connects the ends to the nodes that they see. If they see each other it is done at once.
    pub fn start(graph: &FlightGraph, from: Vec3, to: Vec3) -> Self {
        Self { graph: graph.clone(), plan: Plan::new(graph, from, to) }
    }

    /// Expands up to `nodes` more nodes.
    pub fn advance(&mut self, nodes: usize) -> SearchState {
        let Ok(Plan { astar, .. }) = &mut self.plan else { return SearchState::Done };
        astar.advance(&self.graph, nodes);
        if astar.is_done() { SearchState::Done } else { SearchState::Running }
    }

    /// Runs the search to its end. The result is the same however it was sliced.
    pub fn finish(&mut self) -> FlightResult {
        let _ = self.advance(usize::MAX);
        self.best_so_far()
    }

    /// The result without any more searching: [`FlightResult::Unfinished`] if it is not done.
    pub fn best_so_far(&self) -> FlightResult {
        let Plan { lead_in, astar, lead_out } = match &self.plan {
            Ok(plan) => plan,
            &Err([start, goal]) => return FlightResult::OffGraph { start, goal },
        };
        let way = astar.best_way();
        let mut nodes = lead_in.clone();
        nodes.extend(way.iter().map(|&node| self.graph.position(node)));
        nodes.extend(lead_out.iter().flatten().filter(|_| astar.is_done()));
        nodes.dedup();
        // Even a flight that goes nowhere has two ends.
        nodes.resize(nodes.len().max(2), lead_in[0]);
        let corners = straighten(self.graph.space(), &nodes);
        let length = corners.windows(2).map(|leg| leg[0].as_dvec3().distance(leg[1].as_dvec3()));
        let length = length.sum::<f64>() as f32;
        let stitches = self.graph.stitches_on(&way).collect();
        let path = FlightPath { corners, nodes, stitches, length, nodes_expanded: astar.expanded };
        match (astar.is_done(), lead_out) {
            (false, _) => FlightResult::Unfinished(path),
            (true, Some(_)) => FlightResult::Complete(path),
            (true, None) => FlightResult::Partial(path),
        }
    }

    /// How many nodes have been expanded.
    pub fn nodes_expanded(&self) -> usize {
        self.plan.as_ref().map_or(0, |plan| plan.astar.expanded)
    }

    /// How many nodes have been reached and not expanded.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn open_count(&self) -> usize {
        self.plan.as_ref().map_or(0, |plan| plan.astar.visits.len() - plan.astar.expanded)
    }

    /// The f of the node that was expanded last; 0 before the first.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn current_estimate(&self) -> f32 {
        self.plan.as_ref().map_or(0.0, |plan| plan.astar.current_estimate())
    }

    /// Every node so far. Each keeps its place as the search goes on.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn nodes(&self) -> Vec<FlightSearchNode> {
        self.plan.as_ref().map(|plan| plan.astar.visits.clone()).unwrap_or_default()
    }
}

impl Plan {
    fn new(graph: &FlightGraph, from: Vec3, to: Vec3) -> Result<Self, [Option<EndFault>; 2]> {
        let [from, to] = both([from, to].map(|end| ends::in_free_air(graph.space(), end)))?;
        if graph.space().is_clear(from, to) {
            let astar = AStar::default();
            return Ok(Self { lead_in: vec![from], astar, lead_out: Some(vec![to]) });
        }
        let [start, goal] = both([from, to].map(|end| ends::approach(graph, end)))?;
        let mut within_reach = vec![false; graph.component_count()];
        start.nodes.iter().for_each(|&node| within_reach[graph.group(node) as usize] = true);
        let can_reach = |&node: &u32| within_reach[graph.group(node) as usize];
        let search =
            |goal, exits: &[u32]| AStar::new(graph, start.lookout(), &start.nodes, goal, exits);

        if goal.nodes.iter().any(can_reach) {
            let astar = search(goal.lookout(), &goal.nodes);
            let lead_out = Some(goal.way.into_iter().rev().collect());
            return Ok(Self { lead_in: start.way, astar, lead_out });
        }
        // Heading for the nearest node spares a search of all that can be reached.
        let distance = |node: &u32| graph.position(*node).distance_squared(to).to_bits();
        let nearest = (0..graph.node_count() as u32).filter(can_reach).min_by_key(distance);
        let astar = nearest.map(|node| search(graph.position(node), &[node])).unwrap_or_default();
        Ok(Self { lead_in: start.way, astar, lead_out: None })
    }
}

fn both<T>(ends: [Result<T, EndFault>; 2]) -> Result<[T; 2], [Option<EndFault>; 2]> {
    match ends {
        [Ok(start), Ok(goal)] => Ok([start, goal]),
        faulty => Err(faulty.map(Result::err)),
    }
}

impl FlightGraph {
    /// A whole [`FlightSearch`] in one call: A*, straightened by line of sight.
    pub fn find_path(&self, from: Vec3, to: Vec3) -> FlightResult {
        FlightSearch::start(self, from, to).finish()
    }
}
