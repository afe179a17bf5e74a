//! `navscope why`: why a spot is not walkable, or why two points have no path.

use std::fmt;
use std::path::PathBuf;
use std::time::Instant;

use clap::ArgGroup;
use navscope::Progress;
use navscope::explain::{Answer, Cure, PairReason};
use navscope::glam::Vec3;
use serde::Serialize;

use super::filter::FilterOptions;
use super::load;
use super::options::{BuildOptions, point};
use super::output::{Output, point_text, row};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("question").required(true).args(["at", "from"])))]
pub struct Why {
    /// A level, a scene or a saved navmesh
    file: PathBuf,
    /// The spot to ask about
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    at: Option<Vec3>,
    /// The start of the path that is missing
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    #[arg(requires = "to")]
    from: Option<Vec3>,
    /// Its goal
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = point)]
    #[arg(requires = "from", conflicts_with = "at")]
    to: Option<Vec3>,
    /// Do not look for settings that open the way, which takes a rebuild
    #[arg(long, conflicts_with = "at")]
    no_cure: bool,
    #[command(flatten)]
    filter: FilterOptions,
    #[command(flatten)]
    options: BuildOptions,
}

impl Why {
    pub fn run(self, output: Output) -> anyhow::Result<()> {
        let mut loaded = load::navmesh(&self.file, &self.options)?;
        self.filter.apply(&mut loaded)?;
        let started = Instant::now();
        let (explainer, filter) = (loaded.explainer(), &loaded.built.filter);
        let mut printed = match (self.at, self.from.zip(self.to)) {
            (Some(at), _) => {
                let answer = explainer.spot(at);
                Explanation::new(&answer, answer.reason.name(), answer.reason.unit())
            }
            (None, Some((from, to))) => {
                let answer = explainer.pair(from, to, filter);
                let find = || loaded.scene.cure(&explainer, &answer, filter, &Progress::default());
                let cure = (!self.no_cure).then(find).transpose()?.flatten();
                Explanation::of_pair(&answer, cure.as_ref())
            }
            (None, None) => unreachable!("clap requires one of the questions"),
        };
        printed.why_ms = Some(started.elapsed().as_secs_f64() * 1e3);
        output.print(&printed)
    }
}

#[derive(Serialize)]
pub struct Explanation {
    reason: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    measured: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    position: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    triangles: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    objects: Vec<String>,
    #[serde(flatten)]
    footing: Option<PrintedFooting>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cure: Vec<CureOption>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why_ms: Option<f64>,
}

#[derive(Serialize)]
struct PrintedFooting {
    polygon: String,
    island_area: f32,
    cut_off: bool,
    moved: f32,
}

#[derive(Serialize)]
struct CureOption {
    option: String,
    value: f32,
}

impl Explanation {
    fn new<Reason>(answer: &Answer<Reason>, reason: &'static str, unit: &'static str) -> Self {
        Self {
            reason,
            message: answer.message.clone(),
            measured: answer.measured,
            limit: answer.limit,
            unit: answer.measured.map(|_| unit),
            position: answer.position.map(Vec3::into),
            triangles: answer.culprits.clone(),
            objects: answer.objects.clone(),
            footing: answer.footing.map(|footing| PrintedFooting {
                polygon: footing.polygon.to_string(),
                island_area: footing.island_area,
                cut_off: footing.is_cut_off,
                moved: footing.moved,
            }),
            cure: Vec::new(),
            why_ms: None,
        }
    }

    /// For a fault that has no place. `metres` are what was measured and its limit.
    pub fn plain(reason: &'static str, message: &str, metres: Option<[f32; 2]>) -> Self {
        let (position, triangles, objects, footing, cure, why_ms) = Default::default();
        let (measured, limit) = metres.map(<(f32, f32)>::from).unzip();
        let (message, unit) = (message.to_owned(), metres.map(|_| "m"));
        Self {
            reason,
            message,
            measured,
            limit,
            unit,
            position,
            triangles,
            objects,
            footing,
            cure,
            why_ms,
        }
    }

    pub fn of_pair(answer: &Answer<PairReason>, cure: Option<&Cure>) -> Self {
        let options = cure.into_iter().flat_map(|cure| &cure.changes).map(|change| CureOption {
            option: format!("--{}", change.setting.name().replace(' ', "-")),
            value: change.to,
        });
        Self {
            cure: options.collect(),
            ..Self::new(answer, answer.reason.name(), answer.reason.unit())
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}", self.message)?;
        row(formatter, "reason", self.reason)?;
        if let Some(position) = self.position {
            row(formatter, "position", point_text(position))?;
        }
        if !self.triangles.is_empty() {
            let numbers: Vec<_> = self.triangles.iter().map(ToString::to_string).collect();
            row(formatter, "triangles", numbers.join(", "))?;
        }
        if !self.objects.is_empty() {
            let names: Vec<_> = self.objects.iter().map(|name| format!("{name:?}")).collect();
            row(formatter, "objects", names.join(", "))?;
        }
        if let Some(PrintedFooting { polygon, island_area, .. }) = &self.footing {
            row(formatter, "polygon", polygon)?;
            row(formatter, "island", format_args!("{island_area:.1} m²"))?;
        }
        if !self.cure.is_empty() {
            let option = |CureOption { option, value }: &CureOption| format!("{option} {value}");
            let options: Vec<_> = self.cure.iter().map(option).collect();
            row(
                formatter,
                "opens with",
                format_args!("{} (proved by a rebuild)", options.join(" ")),
            )?;
        }
        Ok(())
    }
}
