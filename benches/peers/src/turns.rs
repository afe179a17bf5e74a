//! Timing on a machine whose speed drifts: contestants take turns, and each one's best counts.

use std::time::{Duration, Instant};

use crate::city;

/// How much is measured.
#[derive(Clone, Copy)]
pub struct Effort {
    pub rounds: u32,
    pub pairs: usize,
    /// Whether to run even what is slow and changes no verdict.
    pub is_thorough: bool,
}

impl Effort {
    pub fn saves_time_on(self, level: &str) -> bool {
        !self.is_thorough && city::is_named(level)
    }

    pub fn rounds_on(self, level: &str) -> u32 {
        if self.saves_time_on(level) { self.rounds.div_ceil(2) } else { self.rounds }
    }
}

pub struct Timed<T> {
    pub time: Duration,
    pub result: T,
}

impl<T> Timed<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Timed<U> {
        Timed { time: self.time, result: change(self.result) }
    }
}

pub fn timed<T>(work: impl FnOnce() -> anyhow::Result<T>) -> anyhow::Result<Timed<T>> {
    let started = Instant::now();
    let result = work()?;
    Ok(Timed { time: started.elapsed(), result })
}

/// The fastest run of each contestant, or the error that put it out.
pub fn best_of<C, T>(
    rounds: u32,
    contestants: &[C],
    run: impl Fn(&C) -> anyhow::Result<Timed<T>>,
) -> Vec<anyhow::Result<Timed<T>>> {
    best_after_heat(rounds, contestants, (|_: &C| false, 0), run)
}

/// The same, but of those that are in the heat only the fastest few go on from the first round.
pub fn best_after_heat<C, T>(
    rounds: u32,
    contestants: &[C],
    (is_in_heat, finalists): (impl Fn(&C) -> bool, usize),
    run: impl Fn(&C) -> anyhow::Result<Timed<T>>,
) -> Vec<anyhow::Result<Timed<T>>> {
    let mut bests: Vec<_> = contestants.iter().map(&run).collect();
    let mut heat: Vec<_> = (0..bests.len()).filter(|&i| is_in_heat(&contestants[i])).collect();
    heat.sort_by_key(|&i| bests[i].as_ref().map_or(Duration::MAX, |best| best.time));
    let beaten = heat.get(finalists..).unwrap_or_default();
    for _ in 1..rounds {
        for place in (0..contestants.len()).filter(|place| !beaten.contains(place)) {
            let (contestant, best) = (&contestants[place], &mut bests[place]);
            let Ok(Timed { time: time_to_beat, .. }) = *best else { continue };
            let again = run(contestant);
            if !again.as_ref().is_ok_and(|again| again.time >= time_to_beat) {
                *best = again;
            }
        }
    }
    bests
}
