//! Crowds, ours and DetourCrowd, judged alike from where their agents are after each tick.

pub mod jams;
mod ours;
mod run;
pub mod sizes;
mod theirs;
pub mod trips;

use std::time::Duration;

use navscope::BuildSettings;
use navscope::glam::{Vec3, Vec3Swizzles};

use crate::pairs::Pair;

const RADIUS: f32 = 0.5;
const DIAMETER: f32 = 2.0 * RADIUS;
const HEIGHT: f32 = 2.0;
const SPEED: f32 = 3.5;

/// A crowd whose agents have their goals.
trait Walkers {
    /// Runs a tick, and gives the time that the crowd took over it.
    fn tick(&mut self) -> anyhow::Result<Duration>;
    /// In the order of their trips.
    fn positions(&self) -> Vec<Vec3>;
}

fn build_settings() -> BuildSettings {
    let mut settings = BuildSettings::default();
    (settings.agent.radius, settings.agent.height) = (RADIUS, HEIGHT);
    // Recast rounds the radius up to whole cells, which would narrow its doors.
    settings.cell_size = RADIUS / 2.0;
    settings
}

/// The distance in plan, or infinity between storeys.
fn distance(a: Vec3, b: Vec3) -> f32 {
    if (a.y - b.y).abs() < HEIGHT { a.xz().distance(b.xz()) } else { f32::INFINITY }
}

/// Whether the trip's start is `gap` from every other start, and its goal from every other goal.
fn has_room(trip: &Pair, others: &[Pair], gap: f32) -> bool {
    others.iter().all(|other| (0..2).all(|end| distance(trip[end], other[end]) >= gap))
}

impl Walkers for Box<dyn Walkers + '_> {
    fn tick(&mut self) -> anyhow::Result<Duration> {
        self.as_mut().tick()
    }

    fn positions(&self) -> Vec<Vec3> {
        self.as_ref().positions()
    }
}
