//! What a build tells of itself.

use std::time::{Duration, Instant};

use crate::nav::{NavMesh, Warning};

/// A navmesh and the story of its build.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// The mesh. It has at least one polygon.
    pub mesh: NavMesh,
    /// Times and warnings.
    pub report: BuildReport,
}

/// The times and warnings of a build.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildReport {
    /// How long it took from start to end.
    pub duration: Duration,
    /// The stages in order. On several threads their sum is more than `duration`.
    pub stages: Vec<StageTime>,
    /// What looked wrong in the level, and what was left out.
    pub warnings: Vec<Warning>,
}

/// The time spent in one stage, summed over all tiles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageTime {
    /// The stage, for people.
    pub name: &'static str,
    /// The time.
    pub duration: Duration,
}

/// Adds up the time of each stage, in the order in which they first ran.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stopwatch {
    pub stages: Vec<StageTime>,
}

impl Stopwatch {
    pub(crate) fn add(&mut self, time: StageTime) {
        match self.stages.iter_mut().find(|stage| stage.name == time.name) {
            Some(stage) => stage.duration += time.duration,
            None => self.stages.push(time),
        }
    }

    pub(crate) fn add_since(&mut self, name: &'static str, start: Instant) {
        self.add(StageTime { name, duration: start.elapsed() });
    }
}

/// Runs a stage under the stopwatch and a profiler scope. A scope's name must be a literal.
macro_rules! timed {
    ($stopwatch:expr, $name:literal, $work:expr) => {{
        puffin::profile_scope!($name);
        let start = std::time::Instant::now();
        let result = $work;
        $stopwatch.add_since($name, start);
        result
    }};
}
pub(crate) use timed;
