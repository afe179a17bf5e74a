//! `navscope stitch`: how a scene's pieces join, on the ground or in the air.

mod answer;

use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use navscope::scene::Scene;
use navscope::stitch::{self, StitchMethod, StitchSettings};

use super::BadUsage;
use super::flight::FlightOptions;
use super::load::{self, Loaded};
use super::options::BuildOptions;
use super::output::Output;
use answer::Answer;

#[derive(clap::Args)]
pub struct Stitch {
    /// A scene (.toml, .gset), or a level (.obj, .glb, .gltf, .mesh, .png) as a scene of one piece
    file: PathBuf,
    /// Stitch the flight graph and not the ground
    #[arg(long)]
    fly: bool,
    #[command(flatten)]
    stitching: StitchOptions,
    #[command(flatten)]
    flight: FlightOptions,
    #[command(flatten)]
    options: BuildOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Stitching")]
struct StitchOptions {
    /// How stitches are chosen [default: the scene's, or centres]
    #[arg(long, value_parser = method())]
    method: Option<StitchMethod>,
    /// How many candidate pairs are made [default: the scene's, or 64]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    k1: Option<usize>,
    /// How many stitches are kept between two components [default: the scene's, or 8]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    k2: Option<usize>,
    /// Borders this close become one seam [default: the scene's, or 0.05]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, conflicts_with = "fly")]
    tolerance: Option<f32>,
    /// Above 0, islands are joined by links up to this long [default: the scene's, or 0]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, conflicts_with = "fly")]
    max_length: Option<f32>,
}

fn method() -> impl TypedValueParser<Value = StitchMethod> {
    PossibleValuesParser::new(StitchMethod::ALL.iter().map(|method| method.name())).map(|name| {
        StitchMethod::ALL.iter().copied().find(|method| method.name() == name).unwrap_or_default()
    })
}

impl StitchOptions {
    fn laid_over(&self, mut settings: StitchSettings) -> StitchSettings {
        settings.method = self.method.unwrap_or(settings.method);
        settings.k1 = self.k1.unwrap_or(settings.k1);
        settings.k2 = self.k2.unwrap_or(settings.k2);
        settings.tolerance = self.tolerance.unwrap_or(settings.tolerance);
        settings.max_length = self.max_length.unwrap_or(settings.max_length);
        settings
    }
}

impl Stitch {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let typed = self.stitching.laid_over(StitchSettings::default());
        typed.validate().map_err(|error| BadUsage(error.to_string()))?;
        let (mut scene, warnings) = load::scene(&self.file, &self.options)?;
        anyhow::ensure!(
            !scene.pieces.is_empty(),
            "{}: a saved navmesh has no pieces to stitch; open its scene or level, or give --level",
            self.file.display()
        );
        scene.stitch = self.stitching.laid_over(scene.stitch);
        output.print(&if self.fly {
            let mut graph = self.flight.graph(&self.file, &scene)?;
            Answer::of_flight(&graph.stitch(&scene.stitch)?, graph.node_count(), warnings)
        } else {
            ground(&self.file, scene, warnings)?
        })
    }
}

fn ground(file: &Path, scene: Scene, warnings: Vec<String>) -> anyhow::Result<Answer> {
    let loaded = load::build(file, scene, warnings)?;
    let Loaded { scene, .. } = &loaded;
    let islands_apart = match scene.saved_mesh() {
        Some(mesh) => mesh.island_count(),
        None => stitch::islands_apart(&scene.pieces, &scene.settings)
            .with_context(|| file.display().to_string())?,
    };
    Ok(Answer::of_ground(loaded, islands_apart))
}
