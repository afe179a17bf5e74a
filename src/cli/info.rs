//! `navscope info`: what a file holds.

use std::fmt;
use std::path::PathBuf;

use navscope::Level;
use navscope::formats::{self, Content};
use serde::Serialize;

use super::options::FileOptions;
use super::output::{self, Output, point_text, row};

#[derive(clap::Args)]
pub struct Info {
    /// A level (.obj) or a saved navmesh (.navmesh)
    file: PathBuf,
    #[command(flatten)]
    options: FileOptions,
}

impl Info {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let opened = formats::open(&self.file, &self.options.read_options())?;
        opened.warnings.iter().for_each(output::warn);
        let warnings = opened.warnings.iter().map(ToString::to_string).collect();
        match opened.content {
            Content::Level(level) => output.print(&Answer::new(&level, warnings)),
            _ => anyhow::bail!("not a level"),
        }
    }
}

#[derive(Serialize)]
struct Answer {
    vertices: usize,
    triangles: usize,
    bounds: Option<[[f32; 3]; 2]>,
    surface_area: f64,
    warnings: Vec<String>,
}

impl Answer {
    fn new(level: &Level, warnings: Vec<String>) -> Self {
        Self {
            vertices: level.vertices().len(),
            triangles: level.triangles().len(),
            bounds: level.bounds().map(|bounds| [bounds.min.to_array(), bounds.max.to_array()]),
            surface_area: level.surface_area(),
            warnings,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        row(formatter, "vertices", self.vertices)?;
        row(formatter, "triangles", self.triangles)?;
        if let Some([min, max]) = self.bounds {
            row(formatter, "bounds", format_args!("{} to {}", point_text(min), point_text(max)))?;
        }
        row(formatter, "surface area", format_args!("{:.1} m²", self.surface_area))
    }
}
