//! `navscope build`: a level in, a navmesh out.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use navscope::formats::{SAVE_EXTENSIONS, detour};
use navscope::{AreaId, BuildReport};
use serde::Serialize;

use super::detour::SetOptions;
use super::load::{self, Loaded};
use super::options::BuildOptions;
use super::output::{Output, row};
use super::summary::MeshSummary;
use super::{BadUsage, filter};

#[derive(clap::Args)]
pub struct Build {
    /// A level (.obj, .glb, .gltf, .mesh, .png), a scene (.toml, .gset) or a saved navmesh (.navmesh, .bin)
    file: PathBuf,
    /// Where to save the navmesh (.navmesh), a Detour set (.bin) or the polygons (.obj)
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: BuildOptions,
    #[command(flatten)]
    set: SetOptions,
}

impl Build {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        self.set.check(self.output.as_deref())?;
        if let Some(out) = &self.output {
            check_format(out)?;
        }
        let mut loaded = load::navmesh_sparing(&self.file, &self.options, self.output.as_deref())?;
        if let Some(out) = &self.output {
            for warning in self.set.save(&loaded.built.mesh, out)? {
                loaded.warn(warning.message);
            }
            warn_of_losses(&mut loaded, out);
        }
        let Loaded { built, warnings, .. } = loaded;
        let (mesh, BuildReport { duration, stages, .. }) = (built.mesh, built.report);
        let milliseconds = |duration: Duration| duration.as_nanos() as f64 / 1e6;
        let stages = stages.iter().map(|s| Stage { name: s.name, ms: milliseconds(s.duration) });
        output.print(&Answer {
            mesh: MeshSummary::of(&mesh),
            build_ms: milliseconds(duration),
            stages: stages.collect(),
            warnings,
            saved_to: self.output,
        })
    }
}

/// Says what the scene has and the saved file cannot hold.
fn warn_of_losses(loaded: &mut Loaded, out: &Path) {
    if out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("obj")) {
        let has_areas = loaded.built.mesh.areas().any(|area| area != AreaId::GROUND);
        if has_areas || loaded.built.mesh.links().next().is_some() {
            let loss = "an .obj holds only the polygons; save to .navmesh to keep areas and links";
            loaded.warn(loss.to_owned());
        }
    } else if let Some(options) = filter::cost_options(&loaded.built.mesh, &loaded.built.filter) {
        let also = if detour::is_set(out) { ", and set them in the game's filter" } else { "" };
        loaded.warn(format!(
            "a saved navmesh keeps its areas but not their costs; give `navscope path` {options}{also}"
        ));
    }
}

/// Done first, so that a long build is not lost to a slip in the name.
fn check_format(out: &Path) -> Result<(), BadUsage> {
    let extension = out.extension().unwrap_or_default();
    if !SAVE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        let known = SAVE_EXTENSIONS.join(" or .");
        return Err(BadUsage(format!("{}: the output's name must end in .{known}", out.display())));
    }
    Ok(())
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    mesh: MeshSummary,
    build_ms: f64,
    stages: Vec<Stage>,
    warnings: Vec<String>,
    #[serde(skip)]
    saved_to: Option<PathBuf>,
}

#[derive(Serialize)]
struct Stage {
    name: &'static str,
    ms: f64,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mesh.fmt(formatter)?;
        if !self.stages.is_empty() {
            let time = format!("{:.1} ms; by stage, summed over threads:", self.build_ms);
            row(formatter, "build time", time)?;
        }
        for Stage { name, ms } in &self.stages {
            row(formatter, &format!("  {name}"), format_args!("{ms:.1} ms"))?;
        }
        self.saved_to.as_ref().map_or(Ok(()), |out| row(formatter, "saved to", out.display()))
    }
}
