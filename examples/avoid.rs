//! Avoidance with no navmesh and no crowd: two robots drive at each other, and pass.

use navscope::crowd::{Avoidance, Disc, Mover, Situation};
use navscope::glam::{Vec2, vec2};

const RADIUS: f32 = 0.5;
const SPEED: f32 = 2.0;
const TIME_STEP: f32 = 0.05;

#[derive(Clone, Copy)]
struct Robot {
    position: Vec2,
    velocity: Vec2,
    goal: Vec2,
}

impl Robot {
    fn desired(&self) -> Vec2 {
        ((self.goal - self.position) / TIME_STEP).clamp_length_max(SPEED)
    }

    fn step_beside(self, other: Self) -> Self {
        let Self { position, velocity, goal } = self;
        let disc = Disc {
            offset: other.position - position,
            radius: RADIUS,
            velocity: other.velocity,
            desired: other.desired(),
            // Each does half of the avoiding.
            share: 0.5,
        };
        let mover = Mover { radius: RADIUS, max_speed: SPEED, velocity, desired: self.desired() };
        let velocity = Avoidance::Orca.choose(&Situation::new(mover, &[disc], &[], TIME_STEP));
        Self { position: position + velocity * TIME_STEP, velocity, goal }
    }
}

fn main() {
    let from = |x| Robot { position: vec2(x, 0.0), velocity: Vec2::ZERO, goal: vec2(-x, 0.0) };
    let (mut a, mut b, mut least_gap) = (from(-5.0), from(5.0), f32::INFINITY);
    for _ in 0..200 {
        (a, b) = (a.step_beside(b), b.step_beside(a));
        least_gap = least_gap.min(a.position.distance(b.position) - 2.0 * RADIUS);
    }
    assert!(least_gap > -0.01 && a.position.distance(a.goal) < 0.01);
    println!("They changed places, and passed {least_gap:.2} m apart.");
}
