//! How many random trips arrive on real levels.

use navscope::Algorithm;
use navscope::crowd::Avoidance;

use super::ours::Ours;
use super::run::{self, Run};
use super::{DIAMETER, SPEED, build_settings, has_room};
use crate::levels::NamedLevel;
use crate::pairs::{self, Pair, Searcher};
use crate::table::Table;

const BATCH: usize = 30;
/// A level is full when this many trips in a row find no room, and the batch goes as it is.
const TRIES: usize = 200;
/// A batch has twice the time that its longest trip takes alone, and this many seconds more.
const GRACE: f32 = 60.0;

pub fn compare(levels: &[NamedLevel], count: usize) -> anyhow::Result<()> {
    let (mut table, mut all) = (Table::new("Seeded trips"), Vec::new());
    let mut add_row = |name: &str, scores: &[run::Score]| {
        let agents: usize = scores.iter().map(|score| score.agents).sum();
        let arrived: usize = scores.iter().map(|score| score.arrived).sum();
        let most = scores.iter().map(|score| score.agents).max().unwrap_or(0);
        let share = ("share", format!("{:.2}%", 100.0 * arrived as f64 / agents as f64));
        let cells = [("at a time", most.to_string()), share].into_iter();
        table.add(name, cells.chain(run::cells(scores)));
    };
    for (index, NamedLevel { name, level, .. }) in levels.iter().enumerate().take(count) {
        eprintln!("walking {name}");
        let mesh = navscope::build(level, &build_settings())?.mesh;
        anyhow::ensure!(mesh.polygon_count() > 0, "{name} has nowhere to walk");
        let mut pairs = pairs::seeded(&mesh);
        let mut searcher = Searcher::new(&mesh, Algorithm::Shortest);
        let (mut left, first) = ((count - index).div_ceil(levels.len()), all.len());
        while left > 0 {
            let (mut trips, mut longest) = (Vec::<Pair>::new(), 0.0_f64);
            while trips.len() < BATCH.min(left)
                && let Some(trip) =
                    pairs.by_ref().take(TRIES).find(|trip| has_room(trip, &trips, DIAMETER))
            {
                if let Some(corners) = searcher.corners(trip)? {
                    longest = longest.max(pairs::length(&corners));
                    trips.push(trip);
                }
            }
            let seconds = 2.0 * longest as f32 / SPEED + GRACE;
            let ours = Ours::new(&mesh, &trips, Avoidance::default())?;
            let run = Run::new(ours, &trips, seconds).finish()?;
            let agents: Vec<_> = run.walkers.crowd.agents().collect();
            for index in run.short() {
                let (agent, goal) = (agents[index], trips[index][1]);
                let (batch, at, state) = (all.len() - first, agent.position(), agent.state());
                eprintln!(
                    "  batch {batch}: agent {index} is {state:?} at {at:.2}, short of {goal:.2}"
                );
            }
            left -= trips.len();
            all.push(run.score);
        }
        add_row(name, &all[first..]);
    }
    add_row("all", &all);
    table.print();
    Ok(())
}
