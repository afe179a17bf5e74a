//! The as-is builder, for a level that is a navmesh already. docs/as-is.md describes its stages.

mod faces;
mod flats;
mod joins;
mod mend;
mod overlaps;
mod polygons;
mod weld;

use std::time::Instant;

use glam::Vec3;

pub(crate) use self::overlaps::uncovered;
use super::report::{Stopwatch, timed};
use super::{BuildError, BuildReport, BuildSettings, Built, Progress};
use crate::nav::geom::{Bounds, FARTHEST};
use crate::nav::{Level, NavMesh, Warning};

/// Points nearer to each other than this many metres are meant to be one.
const HAIR: f32 = 1e-3;

/// Faces that overlap within this many metres of each other are at one height.
pub(crate) const ONE_HEIGHT: f32 = 0.1;

/// [`HAIR`], or a few steps of `f32` where those are larger.
fn hair_at(point: Vec3) -> f32 {
    (point.abs().max_element() * 4.0 * f32::EPSILON).max(HAIR)
}

/// A warning about some faces or edges, placed at the first; none if there are none.
fn warn_of<const N: usize>(parts: &[[Vec3; N]], kind: &str, message: &str) -> Option<Warning> {
    let place = Bounds::enclosing(*parts.first()?);
    let Vec3 { x, y, z } = place.centre();
    let count = parts.len();
    let message = format!("{message} (such {kind}: {count}, the first at {x:.2}, {y:.2}, {z:.2})");
    Some(Warning::new(message, Some(place)))
}

fn check_range(level: &Level) -> Result<(), BuildError> {
    let corners = level.triangles().iter().flatten().map(|&at| level.vertices()[at as usize]);
    let distance = corners.map(|corner| corner.abs().max_element()).fold(0.0, f32::max);
    if distance > FARTHEST { Err(BuildError::OutOfRange { distance }) } else { Ok(()) }
}

pub(super) fn build(
    level: &Level,
    settings: &BuildSettings,
    progress: &Progress,
) -> Result<Built, BuildError> {
    settings.validate()?;
    check_range(level)?;
    let (start, mut stopwatch, agent) = (Instant::now(), Stopwatch::default(), settings.agent);
    let welded = timed!(stopwatch, "weld", weld::weld(level));
    progress.check()?;
    progress.begin(1);
    let mut faces = timed!(stopwatch, "sort faces", faces::Faces::sort(welded)?);
    timed!(stopwatch, "overlaps", {
        // The higher of two faces stays, or else the first.
        let hides = |cover, face, rise: f64| rise > 0.0 || rise == 0.0 && cover < face;
        let limits = [0.0, agent.highest_joined_step().min(ONE_HEIGHT)];
        if let Some(ground) = uncovered(&faces.ground, &faces.ground, limits, hides) {
            faces.ground = faces::Faces::sort(weld::weld(&Level::of_triangles(&ground)))?.ground;
        }
    });
    progress.check()?;
    let mended = timed!(stopwatch, "mend", mend::mend(&faces.ground, agent.highest_joined_step()));
    progress.check()?;
    let joins = timed!(stopwatch, "join", joins::Joins::find(&mended.ground, &faces, agent));
    progress.check()?;
    let refilled = timed!(stopwatch, "refill", flats::refill(&mended.ground, &joins));
    progress.check()?;
    let shape = timed!(
        stopwatch,
        "merge",
        match refilled {
            Some(ground) =>
                polygons::assemble(&ground, &joins::Joins::find(&ground, &faces, agent)),
            None => polygons::assemble(&mended.ground, &joins),
        }
    );
    let mesh = timed!(stopwatch, "link", NavMesh::new(agent, vec![shape]));
    progress.check()?;
    progress.finish_tile();

    let warnings = faces.warnings(agent.highest_joined_step()).chain(mended.warning());
    let warnings = warnings.chain(joins.warnings).collect();
    let report = BuildReport { duration: start.elapsed(), stages: stopwatch.stages, warnings };
    Ok(Built { mesh, report })
}
