//! Timing on a machine whose speed drifts: contestants take turns, and each one's best counts.

use std::time::{Duration, Instant};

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
    let mut bests: Vec<_> = contestants.iter().map(&run).collect();
    for _ in 1..rounds {
        for (contestant, best) in contestants.iter().zip(&mut bests) {
            let Ok(Timed { time: time_to_beat, .. }) = *best else { continue };
            let again = run(contestant);
            if !again.as_ref().is_ok_and(|again| again.time >= time_to_beat) {
                *best = again;
            }
        }
    }
    bests
}
