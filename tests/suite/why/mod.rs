//! The answers to "why", on levels that have one cause each.

mod change;
mod command_line;
mod pairs;
mod shared_data;
mod shut;
mod spots;

use navscope::explain::{Answer, Explainer};
use navscope::glam::Vec3;

use crate::kit::{Site, Sketch};

const WEST: Vec3 = Vec3::new(-7.0, 0.0, 0.0);
const EAST: Vec3 = Vec3::new(7.0, 0.0, 0.0);

fn explainer(site: &Site) -> Explainer<'_> {
    Explainer::new(&site.mesh).with_level(&site.level, &site.settings)
}

fn yard() -> Sketch {
    Sketch::new().floor([-10.0, 10.0], 0.0, [-6.0, 6.0])
}

/// A wall 4 m high across the yard, with a doorway that is centred on z = 3.
fn doorway(thickness: f32, width: f32) -> Sketch {
    let (near, far) = ([-6.0, 3.0 - width / 2.0], [3.0 + width / 2.0, 6.0]);
    yard().wall(thickness, [0.0, 4.0], near).wall(thickness, [0.0, 4.0], far)
}

fn measures<Reason>(answer: &Answer<Reason>, value: f32) -> bool {
    answer.measured.is_some_and(|measured| (measured - value).abs() <= 0.03 * value)
}
