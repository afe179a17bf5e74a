//! A flight, and its search wound to any step. Going back is starting again.

use glam::Vec3;
use navscope::flight::{FlightResult, FlightSearch};
use navscope::{NodeState, SearchState};

use crate::app::picture::{Shared, Sketch, Tag};
use crate::app::tools::airspace::Air;
use crate::app::tools::playback::{History, Sample};

pub struct Replay {
    pub air: Shared<Air>,
    pub ends: [Vec3; 2],
    pub history: History,
    /// What finishing at this step would give.
    pub result: FlightResult,
    search: FlightSearch,
    step: usize,
}

impl Replay {
    /// Runs the whole search, and stays at its end.
    pub fn record(air: Shared<Air>, ends: [Vec3; 2]) -> Self {
        puffin::profile_scope!("record flight");
        let mut search = FlightSearch::start(&air.graph, ends[0], ends[1]);
        let (mut history, mut state) = (Vec::new(), search.advance(0));
        while state == SearchState::Running {
            state = search.advance(1);
            let (estimate, open_count) = (search.current_estimate(), search.open_count());
            history.push(Sample { estimate, open_count });
        }
        let history = History::new(history);
        Self { air, ends, step: history.len(), history, result: search.best_so_far(), search }
    }

    /// Returns whether it was at another step.
    pub fn seek(&mut self, step: usize) -> bool {
        if step == self.step {
            return false;
        }
        if step < self.step {
            self.search = FlightSearch::start(&self.air.graph, self.ends[0], self.ends[1]);
            self.step = 0;
        }
        // The history already tells at which step it is done.
        _ = self.search.advance(step - self.step);
        (self.step, self.result) = (step, self.search.best_so_far());
        true
    }

    /// The search's tree until the last step, and then the flight before and after straightening.
    pub fn sketch(&self, sketch: &mut Sketch) {
        let is_done = self.step == self.history.len();
        if !is_done {
            self.sketch_tree(sketch);
        }
        let Some(path) = self.result.path() else { return };
        let mut polyline = |points: &[Vec3], tag| {
            sketch.lines.extend(points.windows(2).map(|leg| ([leg[0], leg[1]], tag)));
            sketch.points.extend(points.iter().map(|&point| (point, tag)));
        };
        if is_done {
            polyline(&path.nodes, Tag::RawFlight);
        }
        polyline(&path.corners, if is_done { Tag::Flight } else { Tag::BestSoFar });
        if let (FlightResult::Partial(_), Some(&last)) = (&self.result, path.corners.last()) {
            sketch.dashed_line(last, self.ends[1], Tag::Shortfall);
        }
    }

    fn sketch_tree(&self, sketch: &mut Sketch) {
        let nodes = self.search.nodes();
        for node in &nodes {
            let tag = match node.state {
                NodeState::Open => Tag::OpenAir,
                NodeState::Current => Tag::CurrentNode,
                _ => Tag::ClosedNode,
            };
            sketch.points.push((node.position, tag));
            if let Some(parent) = node.parent.filter(|_| tag != Tag::OpenAir) {
                sketch.lines.push(([nodes[parent].position, node.position], tag));
            }
        }
    }
}
