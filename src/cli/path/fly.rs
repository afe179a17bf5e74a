//! `navscope path --fly`: the same answers, from the flight graph.

use std::time::Instant;

use navscope::flight::{FlightGraph, FlightResult, FlightSearch};
use navscope::formats::Pair;
use navscope::glam::Vec3Swizzles;

use super::{Answer, FindPath, Search, Status};
use crate::cli::load;
use crate::cli::output::Output;

impl FindPath {
    pub(super) fn run_flights(&self, pairs: Vec<Pair>, output: Output) -> anyhow::Result<()> {
        let (scene, warnings) = load::scene(&self.file, &self.options)?;
        let mut graph = self.flight.graph(&self.file, &scene)?;
        graph.stitch(&scene.stitch)?;
        for (number, pair) in (1..).zip(pairs) {
            let pair_number = self.pairs.is_some().then_some(number);
            output.print(&Answer { warnings: &warnings, pair_number, ..self.fly(&graph, pair) })?;
        }
        Ok(())
    }

    fn fly(&self, graph: &FlightGraph, Pair { from, to }: Pair) -> Answer<'static> {
        let started = Instant::now();
        let mut search = FlightSearch::start(graph, from, to);
        let _ = search.advance(self.node_budget.unwrap_or(usize::MAX));
        let result = search.best_so_far();
        let search_us = started.elapsed().as_nanos() as f64 / 1e3;

        let mut answer = Answer { search_us, ..Answer::default() };
        match result {
            FlightResult::Complete(_) => answer.status = Status::Complete,
            FlightResult::Partial(_) => answer.status = Status::Partial,
            FlightResult::Unfinished(_) => answer.status = Status::Unfinished,
            FlightResult::OffGraph { start, goal } => {
                for (end, fault) in [("start", start), ("goal", goal)] {
                    answer.off_mesh.extend(fault.map(|_| end));
                    answer.faults.extend(fault.map(|fault| format!("the {end} {fault}")));
                }
            }
        }
        if let Some(path) = result.path() {
            answer.corners = path.corners.iter().map(|corner| corner.to_array()).collect();
            answer.points = answer.corners.clone();
            (answer.length, answer.cost) = (path.length, path.length);
            let legs = path.corners.windows(2);
            answer.length_xz = legs.map(|leg| leg[0].xz().distance(leg[1].xz())).sum();
            (answer.search, answer.nodes) = (Some(Search::Astar), path.nodes_expanded);
        }
        answer
    }
}
