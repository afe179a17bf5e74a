//! What `navscope stitch` prints.

use std::fmt;
use std::time::Duration;

use navscope::scene::BuiltScene;
use navscope::stitch::{self, MissCause, Stitching, UnjoinedCause};
use serde::Serialize;

use crate::cli::load::Loaded;
use crate::cli::output::{point_text, row};

/// The stages of a build that join its pieces.
const JOINING_STAGES: [&str; 3] = ["find seams", "weld seams", "stitches"];

type Point = [f32; 3];

#[derive(Serialize)]
pub struct Answer {
    components_before: usize,
    components_after: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<usize>,
    stitches: Vec<Stitch>,
    stitch_ms: f64,
    seams: Vec<Seam>,
    near_misses: Vec<NearMiss>,
    unjoined: Vec<Unjoined>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Stitch {
    from: Point,
    to: Point,
    length: f32,
}

/// A stretch of border between two pieces.
#[derive(Serialize)]
struct Stretch {
    pieces: [usize; 2],
    from: Point,
    to: Point,
}

#[derive(Serialize)]
struct Seam {
    #[serde(flatten)]
    stretch: Stretch,
    gap: f32,
    step: f32,
}

#[derive(Serialize)]
struct NearMiss {
    #[serde(flatten)]
    stretch: Stretch,
    cause: &'static str,
    measured: Option<f32>,
    limit: Option<f32>,
    message: String,
}

#[derive(Serialize)]
struct Unjoined {
    components: Vec<u32>,
    bounds: [Point; 2],
    cause: &'static str,
    message: String,
}

impl Answer {
    pub fn of_flight(stitching: &Stitching, nodes: usize, warnings: Vec<String>) -> Self {
        Self { nodes: Some(nodes), ..Self::new(stitching, warnings) }
    }

    pub fn of_ground(loaded: Loaded, islands_apart: usize) -> Self {
        let Loaded { built, warnings, .. } = loaded;
        let BuiltScene { mesh, report, seams, near_misses, stitching, .. } = built;
        let joining = report.stages.iter().filter(|stage| JOINING_STAGES.contains(&stage.name));
        Self {
            components_before: islands_apart,
            components_after: stitching
                .as_ref()
                .map_or(mesh.island_count(), |s| s.components_after),
            stitch_ms: milliseconds(joining.map(|stage| stage.duration).sum()),
            seams: seams.iter().map(Seam::from).collect(),
            near_misses: near_misses.iter().map(NearMiss::from).collect(),
            ..Self::new(&stitching.unwrap_or_default(), warnings)
        }
    }

    fn new(stitching: &Stitching, warnings: Vec<String>) -> Self {
        let stitch = |s: &stitch::Stitch| Stitch {
            from: s.from.into(),
            to: s.to.into(),
            length: s.length(),
        };
        Self {
            components_before: stitching.components_before,
            components_after: stitching.components_after,
            nodes: None,
            stitches: stitching.stitches.iter().map(stitch).collect(),
            stitch_ms: milliseconds(stitching.duration),
            seams: Vec::new(),
            near_misses: Vec::new(),
            unjoined: stitching.unjoined.iter().map(Unjoined::from).collect(),
            warnings,
        }
    }
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_nanos() as f64 / 1e6
}

impl From<&stitch::Seam> for Seam {
    fn from(&stitch::Seam { pieces, ends, gap, step, .. }: &stitch::Seam) -> Self {
        let [from, to] = ends.map(Point::from);
        Self { stretch: Stretch { pieces, from, to }, gap, step }
    }
}

impl From<&stitch::NearMiss> for NearMiss {
    fn from(miss: &stitch::NearMiss) -> Self {
        let (cause, figures) = match miss.cause {
            MissCause::Gap { gap, tolerance, .. } => ("gap", Some((gap, tolerance))),
            MissCause::Step { step, climb, .. } => ("step", Some((step, climb))),
            MissCause::Wall => ("wall", None),
            _ => ("other", None),
        };
        let ([from, to], (measured, limit)) = (miss.ends.map(Point::from), figures.unzip());
        let stretch = Stretch { pieces: miss.pieces, from, to };
        Self { stretch, cause, measured, limit, message: miss.cause.to_string() }
    }
}

impl From<&stitch::Unjoined> for Unjoined {
    fn from(group: &stitch::Unjoined) -> Self {
        let cause = match group.cause {
            UnjoinedCause::TooFar { .. } => "too_far",
            UnjoinedCause::Blocked { .. } => "blocked",
            UnjoinedCause::NoFreeNode => "no_free_node",
            _ => "other",
        };
        let bounds = [group.bounds.min.into(), group.bounds.max.into()];
        Self {
            components: group.components.clone(),
            bounds,
            cause,
            message: group.cause.to_string(),
        }
    }
}

fn span(from: Point, to: Point) -> String {
    format!("{} to {}", point_text(from), point_text(to))
}

impl fmt::Display for Stretch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.pieces;
        write!(formatter, "pieces {a} and {b}, {}", span(self.from, self.to))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = (self.components_before, self.components_after);
        row(formatter, "components", format_args!("{before} before, {after} after"))?;
        row(formatter, "stitch time", format_args!("{:.2} ms", self.stitch_ms))?;
        if let Some(nodes) = self.nodes {
            row(formatter, "nodes", nodes)?;
        } else {
            row(formatter, "seams", self.seams.len())?;
            for Seam { stretch, gap, step } in &self.seams {
                writeln!(formatter, "  {stretch}: gap {gap:.3} m, step {step:.3} m")?;
            }
            row(formatter, "near misses", self.near_misses.len())?;
            for NearMiss { stretch, message, .. } in &self.near_misses {
                writeln!(formatter, "  {stretch}\n    {message}")?;
            }
        }
        row(formatter, "stitches", self.stitches.len())?;
        for &Stitch { from, to, length } in &self.stitches {
            writeln!(formatter, "  {}: {length:.2} m", span(from, to))?;
        }
        row(formatter, "unjoined", after.saturating_sub(1))?;
        for &Unjoined { bounds: [min, max], ref message, .. } in &self.unjoined {
            writeln!(formatter, "  within {}\n    {message}", span(min, max))?;
        }
        if after > 1 && self.unjoined.is_empty() {
            writeln!(formatter, "  No links were tried; pass --max-length to link islands.")?;
        }
        Ok(())
    }
}
