//! The frames' times, gathered by scope.

use std::collections::VecDeque;
use std::time::Duration;

use super::record::{Frame, Scope};

/// One scope through all the frames.
pub struct Series<'a> {
    pub scope: &'a Scope,
    /// The greatest time that it took in one frame.
    pub peak: Duration,
    /// The index of each frame that it ran in, and its time there.
    runs: Vec<(usize, Duration)>,
}

/// In the order of the scopes' numbers.
pub fn by_scope(frames: &VecDeque<Frame>) -> Vec<Series<'_>> {
    let mut all: Vec<Option<Series>> = Vec::new();
    for (index, frame) in frames.iter().enumerate() {
        for &(ref scope, total) in &frame.totals {
            all.resize_with(all.len().max(scope.number + 1), || None);
            let new = || Series { scope, peak: Duration::ZERO, runs: Vec::new() };
            let series = all[scope.number].get_or_insert_with(new);
            series.peak = series.peak.max(total);
            series.runs.push((index, total));
        }
    }
    all.into_iter().flatten().collect()
}

impl Series<'_> {
    pub fn time_in(&self, frame: usize) -> Option<Duration> {
        Some(self.runs[self.runs.binary_search_by_key(&frame, |run| run.0).ok()?].1)
    }

    pub fn peak_frame(&self) -> Option<usize> {
        self.runs.iter().find(|run| run.1 == self.peak).map(|run| run.0)
    }

    /// Frames and milliseconds. Most scopes seldom run, and a stretch at 0 needs only its ends.
    pub fn points(&self, frame_count: usize) -> Vec<[f64; 2]> {
        let (mut points, mut next) = (Vec::new(), 0);
        let rest = |from: usize, until: usize| {
            let mut idle = from..until;
            idle.next().into_iter().chain(idle.next_back()).map(|frame| [frame as f64, 0.0])
        };
        for &(frame, time) in &self.runs {
            points.extend(rest(next, frame).chain([[frame as f64, time.as_secs_f64() * 1e3]]));
            next = frame + 1;
        }
        points.extend(rest(next, frame_count));
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scope_that_seldom_runs_has_few_points() {
        let scope = Scope { number: 7, name: "build".into() };
        let frame = |number: u64| Frame {
            number,
            duration: Duration::ZERO,
            lanes: Default::default(),
            totals: [(100, 2), (101, 5), (103, 1)]
                .into_iter()
                .filter(|run| run.0 == number)
                .map(|(_, seconds)| (scope.clone(), Duration::from_secs(seconds)))
                .collect(),
        };
        let frames = (0..240).map(frame).collect();
        let [series] = &by_scope(&frames)[..] else { panic!("only one scope ran") };
        let (x, y): (Vec<_>, Vec<_>) = series.points(240).into_iter().map(|[x, y]| (x, y)).unzip();
        assert_eq!(x, [0.0, 99.0, 100.0, 101.0, 102.0, 103.0, 104.0, 239.0]);
        assert_eq!(y, [0.0, 0.0, 2e3, 5e3, 0.0, 1e3, 0.0, 0.0]);
        assert_eq!(series.peak_frame(), Some(101));
        assert_eq!([102, 103].map(|at| series.time_in(at)), [None, Some(Duration::from_secs(1))]);
    }
}
