//! Runs a crowd and keeps its score.

use std::time::Duration;

use navscope::crowd::Crowd;
use navscope::glam::{Vec3, Vec3Swizzles};

use super::{DIAMETER, SPEED, Walkers, distance};
use crate::pairs::Pair;

/// A second. Everybody has to stay at their goal this long for a run to end early.
const SECOND: usize = 60;
/// As a share of a diameter.
const MAX_OVERLAP: f32 = 0.15;

#[derive(Clone, Default)]
pub struct Score {
    pub agents: usize,
    /// Those within a diameter of their goal at the end.
    pub arrived: usize,
    /// The tick since which everybody has been there.
    pub all_arrived: Option<usize>,
    /// The worst, as a share of a diameter.
    pub overlap: f32,
    /// The longest step of a tick in plan, in metres a second.
    pub top_speed: f32,
    /// Of each tick.
    pub times: Vec<Duration>,
    /// How many ticks passed before half had arrived. Later ones are cheap for a crowd that rests.
    pub busy_ticks: usize,
}

impl Score {
    /// How the run falls short of what a crowd must do, however fast it is.
    pub fn fault(&self) -> Option<&'static str> {
        let faults = [
            (self.arrived < self.agents, "some do not arrive"),
            (self.overlap > MAX_OVERLAP, "agents overlap"),
            (self.top_speed > 2.0 * SPEED, "agents are flung"),
        ];
        faults.into_iter().find_map(|(is_so, fault)| is_so.then_some(fault))
    }

    /// The time that 99 ticks in 100 keep within. The very worst is often the system's doing.
    pub fn slow_tick(&self) -> Duration {
        let mut times = self.times.clone();
        times.sort_unstable();
        times[(times.len() * 99).div_ceil(100) - 1]
    }

    pub fn busy_times(&self) -> &[Duration] {
        &self.times[..self.busy_ticks.max(1)]
    }
}

pub struct Run<W> {
    pub walkers: W,
    pub score: Score,
    goals: Vec<Vec3>,
    positions: Vec<Vec3>,
    /// The agents by row and then along it, kept since it is nearly sorted for the next tick.
    sweep: Vec<(i32, Vec3, usize)>,
    ticks_allowed: usize,
}

impl<W: Walkers> Run<W> {
    pub fn new(walkers: W, trips: &[Pair], seconds: f32) -> Self {
        Self {
            score: Score { agents: trips.len(), ..Score::default() },
            goals: trips.iter().map(|trip| trip[1]).collect(),
            positions: walkers.positions(),
            sweep: (0..trips.len()).map(|agent| (0, Vec3::ZERO, agent)).collect(),
            ticks_allowed: (seconds / Crowd::TICK).round() as usize,
            walkers,
        }
    }

    pub fn is_over(&self) -> bool {
        let ticks = self.score.times.len();
        ticks >= self.ticks_allowed || self.score.all_arrived.is_some_and(|at| ticks >= at + SECOND)
    }

    /// Runs this many ticks, or until it is over.
    pub fn advance(&mut self, ticks: usize) -> anyhow::Result<()> {
        for _ in 0..ticks {
            if self.is_over() {
                break;
            }
            self.score.times.push(self.walkers.tick()?);
            let before = std::mem::replace(&mut self.positions, self.walkers.positions());
            let steps = before.iter().zip(&self.positions).map(|(a, b)| a.xz().distance(b.xz()));
            let (step, nearest) = (steps.fold(0.0, f32::max), self.nearest_pair());
            let arrived = self.goals.len() - self.short().count();

            let (ticks, score) = (self.score.times.len(), &mut self.score);
            score.top_speed = score.top_speed.max(step / Crowd::TICK);
            score.overlap = score.overlap.max(1.0 - nearest / DIAMETER);
            score.arrived = arrived;
            score.all_arrived =
                (arrived == score.agents).then(|| score.all_arrived.unwrap_or(ticks));
            if 2 * arrived < score.agents && score.busy_ticks + 1 == ticks {
                score.busy_ticks = ticks;
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> anyhow::Result<Self> {
        self.advance(usize::MAX)?;
        Ok(self)
    }

    /// The agents that are not within a diameter of their goals.
    pub fn short(&self) -> impl Iterator<Item = usize> {
        (0..self.goals.len()).filter(|&i| distance(self.positions[i], self.goals[i]) > DIAMETER)
    }

    /// The least distance between two agents, if that is under a diameter.
    fn nearest_pair(&mut self) -> f32 {
        for (row, position, agent) in &mut self.sweep {
            *position = self.positions[*agent];
            *row = (position.z / DIAMETER).floor() as i32;
        }
        self.sweep.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)));
        let (mut nearest, mut next_row) = (DIAMETER, 0);
        for (index, &(row, position, _)) in self.sweep.iter().enumerate() {
            let is_behind = |other: &&(i32, Vec3, usize)| {
                (other.0, other.1.x) < (row + 1, position.x - DIAMETER)
            };
            next_row += self.sweep[next_row..].iter().take_while(is_behind).count();
            for (first, row) in [(index + 1, row), (next_row, row + 1)] {
                let near = self.sweep[first..]
                    .iter()
                    .take_while(|other| other.0 == row && other.1.x < position.x + DIAMETER);
                nearest = near.map(|other| distance(position, other.1)).fold(nearest, f32::min);
            }
        }
        nearest
    }
}

/// The cells that every table of crowds has, over some runs.
pub fn cells(scores: &[Score]) -> [(&'static str, String); 4] {
    let total = |count: fn(&Score) -> usize| scores.iter().map(count).sum::<usize>();
    let worst = |measure: fn(&Score) -> f32| scores.iter().map(measure).fold(0.0, f32::max);
    let last = worst(|score| score.all_arrived.map_or(f32::INFINITY, |at| at as f32 * Crowd::TICK));
    [
        ("arrived", format!("{} of {}", total(|score| score.arrived), total(|score| score.agents))),
        ("the last, s", if last.is_finite() { format!("{last:.1}") } else { "–".into() }),
        ("overlap", format!("{:.0}%", 100.0 * worst(|score| score.overlap))),
        ("top speed, m/s", format!("{:.1}", worst(|score| score.top_speed))),
    ]
}

/// The mean of the busy ticks of some runs.
pub fn mean_tick(scores: &[Score]) -> Duration {
    let times = scores.iter().flat_map(Score::busy_times);
    times.clone().sum::<Duration>() / times.count() as u32
}

/// Runs crowds to their ends in turns of a second, so that a drifting machine slows all alike.
pub fn in_turns(
    crowds: Vec<Box<dyn Walkers + '_>>,
    trips: &[Pair],
    seconds: f32,
) -> anyhow::Result<Vec<Score>> {
    let mut runs: Vec<_> =
        crowds.into_iter().map(|crowd| Run::new(crowd, trips, seconds)).collect();
    while !runs.iter().all(Run::is_over) {
        runs.iter_mut().try_for_each(|run| run.advance(SECOND))?;
    }
    Ok(runs.into_iter().map(|run| run.score).collect())
}
