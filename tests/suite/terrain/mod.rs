//! The grid and Delaunay builders.

mod clipping;
mod ground;
mod seams;

use navscope::{BuildSettings, Builder};

use crate::kit::settings;

const BUILDERS: [Builder; 2] = [Builder::Grid, Builder::Delaunay];

fn with_radius(builder: Builder, radius: f32) -> BuildSettings {
    settings(|settings| (settings.builder, settings.agent.radius) = (builder, radius))
}

/// Nowhere steeper than 35°.
fn hills(x: f32, z: f32) -> f32 {
    1.5 * (x * 0.3).sin() + 1.2 * (z * 0.4).cos()
}
