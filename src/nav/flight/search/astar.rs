//! A* from a point that sees some nodes to a point that sees others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::iter;

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::nav::NodeState;
use crate::nav::flight::FlightGraph;

/// One node that a search has reached.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlightSearchNode {
    /// Where it is in its life.
    pub state: NodeState,
    /// The place in the list of the node that it was reached from; `None` if the start sees it.
    pub parent: Option<usize>,
    /// Where it is.
    pub position: Vec3,
    /// Its g: the length of the way to it.
    pub cost: f32,
    /// Its h: the least that the rest of the way can be.
    pub heuristic: f32,
}

#[derive(Clone, Debug, Default)]
pub(in crate::nav::flight) struct AStar {
    goal: Vec3,
    /// The nodes that see the goal, sorted.
    exits: Vec<u32>,
    pub visits: Vec<FlightSearchNode>,
    /// The graph's node of each visit, and the other way round.
    nodes: Vec<u32>,
    visit_of: FxHashMap<u32, usize>,
    /// By the bits of f, which sort as it does. A visit that was bettered is in it twice.
    open: BinaryHeap<Reverse<(u32, usize)>>,
    current: Option<usize>,
    /// The exit once it is done; until then, the expanded visit that is nearest to the goal.
    best: Option<usize>,
    pub expanded: usize,
}

impl AStar {
    pub fn new(
        graph: &FlightGraph,
        start: Vec3,
        entries: &[u32],
        goal: Vec3,
        exits: &[u32],
    ) -> Self {
        let mut search = Self { goal, exits: exits.to_vec(), ..Self::default() };
        search.exits.sort_unstable();
        for &node in entries {
            let position = graph.position(node);
            search.reach(node, position, None, start.distance(position));
        }
        search
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    pub fn current_estimate(&self) -> f32 {
        self.current.map_or(0.0, |visit| self.visits[visit].cost + self.visits[visit].heuristic)
    }

    pub fn advance(&mut self, graph: &FlightGraph, nodes: usize) {
        let limit = self.expanded.saturating_add(nodes);
        while self.expanded < limit
            && let Some(Reverse((_, visit))) = self.open.pop()
        {
            if self.visits[visit].state == NodeState::Open {
                self.expand(graph, visit);
            }
        }
    }

    /// The nodes from an entry to the best so far.
    pub fn best_way(&self) -> Vec<u32> {
        let back = iter::successors(self.best, |&visit| self.visits[visit].parent);
        let mut way: Vec<_> = back.map(|visit| self.nodes[visit]).collect();
        way.reverse();
        way
    }

    fn expand(&mut self, graph: &FlightGraph, visit: usize) {
        if let Some(last) = self.current.replace(visit) {
            self.visits[last].state = NodeState::Closed;
        }
        self.visits[visit].state = NodeState::Current;
        self.expanded += 1;
        let FlightSearchNode { position, cost, heuristic, .. } = self.visits[visit];
        // From an exit the heuristic is the true rest of the way, so the first exit is the best.
        if self.exits.binary_search(&self.nodes[visit]).is_ok() {
            self.best = Some(visit);
            self.open.clear();
            return;
        }
        if self.best.is_none_or(|best| heuristic < self.visits[best].heuristic) {
            self.best = Some(visit);
        }
        graph.for_each_neighbour(self.nodes[visit], |next, at| {
            self.reach(next, at, Some(visit), cost + position.distance(at));
        });
    }

    fn reach(&mut self, node: u32, position: Vec3, parent: Option<usize>, cost: f32) {
        let visit = match self.visit_of.entry(node) {
            Entry::Occupied(entry) => {
                let known = &mut self.visits[*entry.get()];
                if known.state != NodeState::Open || known.cost <= cost {
                    return;
                }
                (known.parent, known.cost) = (parent, cost);
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let (state, heuristic) = (NodeState::Open, position.distance(self.goal));
                self.visits.push(FlightSearchNode { state, parent, position, cost, heuristic });
                self.nodes.push(node);
                *entry.insert(self.nodes.len() - 1)
            }
        };
        self.open.push(Reverse(((cost + self.visits[visit].heuristic).to_bits(), visit)));
    }
}
