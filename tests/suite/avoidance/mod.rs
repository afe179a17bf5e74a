//! Local avoidance on its own, with no mesh and no crowd.

mod choices;
mod walks;
mod walls;

use fastrand::Rng;
use navscope::crowd::{Avoidance, Barrier, Disc, Mover, Situation};
use navscope::glam::Vec2;

const RADIUS: f32 = 0.5;
const SPEED: f32 = 3.5;
const TICK: f32 = 1.0 / 60.0;
const HORIZON: f32 = 2.0;
const WALL_HORIZON: f32 = 0.4;

fn methods() -> impl Iterator<Item = Avoidance> {
    Avoidance::ALL.iter().copied().filter(|&method| method != Avoidance::None)
}

fn situation<'a>(
    velocity: Vec2,
    desired: Vec2,
    discs: &'a [Disc],
    walls: &'a [Barrier],
) -> Situation<'a> {
    let mover = Mover { radius: RADIUS, max_speed: SPEED, velocity, desired };
    let mut situation = Situation::new(mover, discs, walls, TICK);
    (situation.horizon, situation.wall_horizon) = (HORIZON, WALL_HORIZON);
    situation
}

/// A disc that stands and will not budge.
fn post(offset: Vec2) -> Disc {
    Disc { offset, radius: RADIUS, velocity: Vec2::ZERO, desired: Vec2::ZERO, share: 1.0 }
}

fn direction(random: &mut Rng) -> Vec2 {
    Vec2::from_angle(random.f32() * std::f32::consts::TAU)
}

fn within(random: &mut Rng, radius: f32) -> Vec2 {
    direction(random) * radius * random.f32().sqrt()
}
