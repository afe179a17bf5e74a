//! A search that can be wound to any step. It is deterministic, so going back is starting again.

use navscope::draw::Meaning;
use navscope::{
    Algorithm, AreaFilter, NavMesh, NodeState, PathResult, PathSearch, QueryError, SearchNode,
    SearchState,
};
use rustc_hash::FxHashSet;

use crate::app::picture::{Batch, Shared, Sketch, Tag};
use crate::app::tools::playback::{History, Sample};
use crate::app::tools::tree::{Tree, estimate, sketch_path};
use crate::app::tools::trip::Question;

pub struct Replay {
    search: PathSearch,
    pub history: History,
    pub moment: Moment,
}

/// The search after some number of steps.
pub struct Moment {
    pub step: usize,
    pub tree: Tree,
    /// The open nodes, with the least f first.
    pub open: Vec<usize>,
    pub best: PathResult,
    pub batch: Shared<Batch>,
    current: Option<usize>,
}

impl Replay {
    /// Runs the whole search, and stays at its end.
    pub fn record(question: Question) -> Result<Self, QueryError> {
        puffin::profile_scope!("record search");
        let Question { mesh, ends, filter, options } = question;
        let (mesh, filter) = (&*mesh, &filter);
        let (mut search, mut history) = (PathSearch::default(), Vec::new());
        search.start(mesh, ends[0], ends[1], filter, options)?;
        let mut state = search.advance(mesh, filter, 0)?;
        while state == SearchState::Running {
            state = search.advance(mesh, filter, 1)?;
            let (estimate, open_count) = (search.current_estimate(), search.open_count());
            history.push(Sample { estimate, open_count });
        }
        let moment = Moment::new(&search, history.len(), mesh, filter)?;
        Ok(Self { search, history: History::new(history), moment })
    }

    pub fn algorithm(&self) -> Algorithm {
        self.search.algorithm()
    }

    /// `question` is the one that it was recorded for.
    pub fn seek(&mut self, question: &Question, step: usize) -> Result<(), QueryError> {
        let Question { mesh, ends, filter, options } = question;
        puffin::profile_scope!("wind search");
        let ahead = step.checked_sub(self.moment.step);
        if ahead.is_none() {
            self.search.start(mesh, ends[0], ends[1], filter, *options)?;
        }
        // The history already tells at which step it is done.
        _ = self.search.advance(mesh, filter, ahead.unwrap_or(step))?;
        self.moment = Moment::new(&self.search, step, mesh, filter)?;
        Ok(())
    }
}

impl Moment {
    fn new(
        search: &PathSearch,
        step: usize,
        mesh: &NavMesh,
        filter: &AreaFilter,
    ) -> Result<Self, QueryError> {
        let tree = Tree { nodes: search.nodes(mesh)? };
        let nodes = &tree.nodes;
        let current = nodes.iter().position(|node| node.state == NodeState::Current);
        let mut open: Vec<_> =
            (0..nodes.len()).filter(|&index| nodes[index].state == NodeState::Open).collect();
        open.sort_by(|&a, &b| estimate(&nodes[a]).total_cmp(&estimate(&nodes[b])));

        let mut sketch = sketch_nodes(&tree, mesh);
        if let Some(current) = current {
            tree.sketch_lineage(&mut sketch, &nodes[current], Tag::CurrentNode);
        }
        let best = search.best_so_far(mesh, filter)?;
        if let Some(path) = best.path() {
            let is_final = !matches!(best, PathResult::Unfinished(_));
            let tag = if is_final { Tag::Core(Meaning::PathLine) } else { Tag::BestSoFar };
            sketch_path(&mut sketch, mesh, path, tag)?;
        }
        Ok(Self { step, open, best, current, tree, batch: Shared::new(Batch::new(&sketch)) })
    }

    pub fn current(&self) -> Option<&SearchNode> {
        self.tree.nodes.get(self.current?)
    }

    /// With the current node.
    pub fn closed_count(&self) -> usize {
        self.tree.nodes.len() - self.open.len()
    }
}

/// The closed nodes over the ground that they cover, and over them the open ones.
fn sketch_nodes(tree: &Tree, mesh: &NavMesh) -> Sketch {
    let mut sketch = Sketch::default();
    let mut roots = FxHashSet::default();
    let (open, closed): (Vec<&SearchNode>, Vec<_>) =
        tree.nodes.iter().partition(|node| node.state == NodeState::Open);
    tree.sketch_explored(&mut sketch, mesh);
    for (nodes, tag) in [(&closed, Tag::ClosedNode), (&open, Tag::OpenNode)] {
        for node in nodes {
            let Some(interval) = node.interval else {
                tree.sketch_branch(&mut sketch, node, tag);
                continue;
            };
            // Siblings that turn the same corner share one root.
            if roots.insert((node.parent, node.position.to_array().map(f32::to_bits))) {
                tree.sketch_branch(&mut sketch, node, Tag::Root);
            }
            if tag == Tag::OpenNode {
                tree.sketch_cone(&mut sketch, node, Tag::OpenCone, false);
                sketch.lines.push((interval, Tag::OpenInterval));
            } else {
                sketch.lines.push((interval, Tag::ClosedInterval));
            }
        }
    }
    sketch
}
