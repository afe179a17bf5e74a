//! The options that shape the flight graph, and its build.

use std::path::Path;

use anyhow::{Context, ensure};
use navscope::Progress;
use navscope::flight::{FlightBuilder, FlightGraph, FlightSettings};
use navscope::scene::Scene;

use super::BadUsage;

/// For a command that has an argument named `fly`.
#[derive(clap::Args)]
#[command(next_help_heading = "Flying")]
pub struct FlightOptions {
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, requires = "fly")]
    #[arg(help = help("The radius of the flier", |default| default.radius))]
    flight_radius: Option<f32>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, requires = "fly")]
    #[arg(help = help("The side of the cells beside geometry", |default| default.spacing))]
    flight_spacing: Option<f32>,
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, requires = "fly")]
    #[arg(help = help("How far round each piece the air is covered", |default| default.margin))]
    flight_margin: Option<f32>,
}

fn help(meaning: &str, setting: fn(FlightSettings) -> f32) -> String {
    format!("{meaning} [default: the scene's, or {}]", setting(FlightSettings::default()))
}

impl FlightOptions {
    /// The graph of a scene's pieces, not yet stitched.
    pub fn graph(&self, file: &Path, scene: &Scene) -> anyhow::Result<FlightGraph> {
        let mut settings = scene.flight;
        settings.radius = self.flight_radius.unwrap_or(settings.radius);
        settings.spacing = self.flight_spacing.unwrap_or(settings.spacing);
        settings.margin = self.flight_margin.unwrap_or(settings.margin);
        settings.validate().map_err(|error| BadUsage(error.to_string()))?;
        ensure!(
            !scene.pieces.is_empty(),
            "{}: a saved navmesh has no geometry to fly round; open its level or scene, or give \
             --level",
            file.display()
        );
        let graph = FlightBuilder::default().build(&scene.pieces, &settings, &Progress::default());
        graph.with_context(|| file.display().to_string())
    }
}
