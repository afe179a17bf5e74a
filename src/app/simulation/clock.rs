//! Turning the time between frames into whole ticks.

use navscope::crowd::Crowd;

/// Simulated seconds in a real one.
pub const SPEEDS: [f32; 7] = [0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0];
const REAL_TIME: usize = 4;
/// No more than this many seconds of a frame are made up for, so that nothing leaps after a stall.
const LONGEST_FRAME: f32 = 0.25;
/// About how many seconds the pace is averaged over.
const PACE_MEMORY: f32 = 1.0;
/// Below this pace it has fallen behind.
const KEEPING_UP: f32 = 0.9;

pub struct Clock {
    /// An index into [`SPEEDS`].
    pub speed: usize,
    /// The share of the next tick that has passed.
    owed: f32,
    /// The share of the ticks that were due that have been run, lately.
    pace: f32,
}

impl Default for Clock {
    fn default() -> Self {
        Self { speed: REAL_TIME, owed: 0.0, pace: 1.0 }
    }
}

impl Clock {
    pub fn change_speed(&mut self, steps: isize) {
        self.speed = self.speed.saturating_add_signed(steps).min(SPEEDS.len() - 1);
    }

    /// How many ticks a frame of `seconds` is to run.
    pub fn due(&mut self, seconds: f32) -> usize {
        let ticks = self.owed + seconds.min(LONGEST_FRAME) * SPEEDS[self.speed] / Crowd::TICK;
        self.owed = ticks.fract();
        ticks as usize
    }

    /// Notes that the frame ran `share` of its ticks. The rest are let go: time slows down.
    pub fn note_pace(&mut self, seconds: f32, share: f32) {
        let pace = share * (LONGEST_FRAME / seconds).min(1.0);
        self.pace += (pace - self.pace) * (seconds / PACE_MEMORY).min(1.0);
    }

    pub fn stop(&mut self) {
        (self.owed, self.pace) = (0.0, 1.0);
    }

    /// The speed that it manages, if that is well short of the one asked for.
    pub fn lagging_speed(&self) -> Option<f32> {
        (self.pace < KEEPING_UP).then(|| self.pace * SPEEDS[self.speed])
    }
}
