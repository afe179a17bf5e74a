//! Whether an agent is getting anywhere.

use super::Crowd;

/// Below this share of the speed that it wants, an agent is being held up.
const SLOW: f32 = 0.3;
/// No more delay than this is remembered, in seconds.
const LONGEST_DELAY: f32 = 1.0;
const SECONDS_UNTIL_STUCK: f32 = 5.0;

/// The time since an agent last beat a mark by a stride.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    /// How far past the mark it is, in metres.
    lead: f32,
    seconds: f32,
}

impl Record {
    #[inline]
    fn add(&mut self, gain: f32, stride: f32) {
        (self.lead, self.seconds) = (self.lead + gain, self.seconds + Crowd::TICK);
        if self.lead >= stride {
            *self = Self::default();
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Headway {
    /// Rises by the second while it is held up, and falls while it is not.
    pub delay: f32,
    /// Over the whole trip, so that going to and fro does not count.
    trip: Record,
    /// Since it last gave way, or gave up its rank.
    attempt: Record,
}

impl Headway {
    /// Notes a tick in which it came `gain` metres nearer, and would have liked `wanted`.
    #[inline]
    pub(super) fn note(&mut self, gain: f32, wanted: f32, radius: f32) {
        let shortfall = (1.0 - gain / (wanted * SLOW)).clamp(-2.0, 1.0);
        self.delay = (self.delay + shortfall * Crowd::TICK).clamp(0.0, LONGEST_DELAY);
        // A slow agent's stride is what it covers in half a second.
        let stride = radius.min(wanted * 0.5 / Crowd::TICK);
        self.trip.add(gain, stride);
        self.attempt.add(gain, stride);
    }

    pub(super) fn start_attempt(&mut self) {
        self.attempt = Record::default();
    }

    pub(super) fn seconds_in_vain(&self) -> f32 {
        self.attempt.seconds
    }

    pub(super) fn seconds_stalled(&self) -> f32 {
        self.trip.seconds
    }

    pub(super) fn is_stuck(&self) -> bool {
        // One that was pushed back and is on its way again gets longer.
        let is_held_up = self.delay > 0.5 * LONGEST_DELAY;
        self.trip.seconds >= SECONDS_UNTIL_STUCK * if is_held_up { 1.0 } else { 4.0 }
    }
}
