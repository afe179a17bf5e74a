//! The patterns of velocities that the sampling methods score.

use glam::{Vec2, Vec4};

use super::penalty::{Lanes, Scorer};
use super::{Mover, Sample, Situation, VelocitySpace};

/// Steps of the grid from standing still to the top speed.
const GRID_STEPS: i32 = 8;
/// How many times the rings are laid, each time half as wide.
const ROUNDS: usize = 5;
/// The sevenths of a turn, written out because sines differ between machines.
const SEVENTHS: [Vec2; 7] = [
    Vec2::new(1.0, 0.0),
    Vec2::new(0.623_489_8, 0.781_831_5),
    Vec2::new(0.623_489_8, -0.781_831_5),
    Vec2::new(-0.222_520_93, 0.974_927_9),
    Vec2::new(-0.222_520_93, -0.974_927_9),
    Vec2::new(-0.900_968_85, 0.433_883_73),
    Vec2::new(-0.900_968_85, -0.433_883_73),
];

/// Keeps the best of the velocities that it is offered.
pub(super) struct Contest<'a> {
    scorer: &'a Scorer,
    max_speed: f32,
    best: Vec2,
    lowest: f32,
    samples: Option<&'a mut Vec<Sample>>,
}

impl Contest<'_> {
    /// Scores the first `count` lanes.
    #[inline]
    fn offer(&mut self, velocities: Lanes, count: usize, spacing: f32) {
        let to_beat = if self.samples.is_some() { f32::INFINITY } else { self.lowest };
        let Some(scores) = self.scorer.score(velocities, to_beat) else { return };
        let totals = scores.total();
        if totals.cmplt(Vec4::splat(self.lowest)).any() {
            for lane in 0..count {
                if totals[lane] < self.lowest {
                    (self.best, self.lowest) = (velocities.get(lane), totals[lane]);
                }
            }
        }
        if let Some(samples) = &mut self.samples {
            let sample = |lane| self.scorer.sample(velocities.get(lane), spacing, &scores, lane);
            samples.extend((0..count).map(sample));
        }
    }

    /// Slows those that are over the top speed.
    #[inline]
    fn within_reach(&self, velocities: Lanes) -> Lanes {
        let top = Vec4::splat(self.max_speed);
        let scale = top / velocities.length_squared().sqrt().max(top);
        Lanes { x: velocities.x * scale, y: velocities.y * scale }
    }
}

pub(super) fn choose(
    situation: &Situation,
    pattern: impl Fn(&mut Contest, &Mover),
    working: Option<&mut VelocitySpace>,
) -> Vec2 {
    let mover = situation.mover;
    let mut scorer = Scorer::new(mover, situation.horizon, situation.wall_horizon);
    scorer.add_obstacles(situation);
    let is_free = scorer.is_desired_free();
    if is_free && working.is_none() {
        return mover.desired;
    }
    let mut contest = Contest {
        scorer: &scorer,
        max_speed: mover.max_speed,
        best: Vec2::ZERO,
        lowest: f32::INFINITY,
        samples: working.map(|space| &mut space.samples),
    };
    contest.offer(Lanes::splat(mover.desired), 1, mover.max_speed / GRID_STEPS as f32);
    pattern(&mut contest, &mover);
    if is_free { mover.desired } else { contest.best }
}

/// Every point of a square grid that is within the top speed.
pub(super) fn grid(contest: &mut Contest, mover: &Mover) {
    let spacing = mover.max_speed / GRID_STEPS as f32;
    // Rows near the desired velocity go first: a good score early lets most others be skipped.
    let sign = if mover.desired.y < 0.0 { 1 } else { -1 };
    for row in (-GRID_STEPS..=GRID_STEPS).map(|row| row * sign) {
        let last = ((GRID_STEPS * GRID_STEPS - row * row) as f32).sqrt() as i32;
        let y = Vec4::splat(row as f32 * spacing);
        for column in (-last..=last).step_by(4) {
            let x = (Vec4::new(0.0, 1.0, 2.0, 3.0) + column as f32) * spacing;
            contest.offer(Lanes { x, y }, (last + 1 - column).min(4) as usize, spacing);
        }
    }
}

/// Two rings of seven around standing still, then smaller ones around the best so far.
pub(super) fn adaptive(contest: &mut Contest, mover: &Mover) {
    let heading =
        mover.desired.try_normalize().unwrap_or_else(|| mover.velocity.normalize_or(Vec2::X));
    // The inner ring is the outer one reversed, which puts its points between the outer's.
    let point = |index: usize| match index {
        0..7 => SEVENTHS[index],
        7..14 => SEVENTHS[index - 7] * -0.5,
        _ => Vec2::ZERO,
    };
    let pattern: [Lanes; 4] = std::array::from_fn(|batch| {
        let points: [Vec2; 4] = std::array::from_fn(|lane| point(batch * 4 + lane));
        let (ahead, right) = (Vec4::from(points.map(|p| p.x)), Vec4::from(points.map(|p| p.y)));
        Lanes { x: ahead * heading.x - right * heading.y, y: ahead * heading.y + right * heading.x }
    });
    let (mut centre, mut radius) = (Vec2::ZERO, mover.max_speed);
    for round in 0..ROUNDS {
        // The centre of a later round has been scored already.
        let counts = [4, 4, 4, if round == 0 { 3 } else { 2 }];
        for (points, count) in pattern.iter().zip(counts) {
            let laid = Lanes { x: points.x * radius + centre.x, y: points.y * radius + centre.y };
            contest.offer(contest.within_reach(laid), count, radius * 0.5);
        }
        (centre, radius) = (contest.best, radius * 0.5);
    }
}
