//! Puts into words what is odd about a level, and why a build came out empty.

use glam::Vec3;

use super::grid::FURTHEST_CELL;
use super::survey::{FaceKind, FaceTraits};
use super::tile::{Job, TileNotes};
use super::tiling::PRECISE_CELLS;
use crate::nav::build::facing::Facing;
use crate::nav::geom::Bounds;
use crate::nav::{BuildError, Level, Warning};

/// A triangle is a stray when it is further from the level's bulk than this many times the bulk's size.
const STRAY_DISTANCE: f32 = 5.0;

pub(super) fn explain_empty(job: &Job, notes: &[TileNotes]) -> BuildError {
    let agent = job.settings.agent;
    if let Some(fault) = Facing::of(job.level, agent).fault() {
        fault
    } else if notes.is_empty() {
        BuildError::TooFarOut { limit: furthest_distance(job) }
    } else if notes.iter().all(|tile| !tile.has_floors) {
        BuildError::NoHeadroom { height: agent.height }
    } else {
        let size = job.level.bounds().map(Bounds::size).unwrap_or_default();
        let (radius, cell_size) = (agent.radius, job.settings.cell_size);
        BuildError::RadiusTooLarge { radius, cell_size, extent: size.x.max(size.z) }
    }
}

fn furthest_distance(job: &Job) -> f32 {
    FURTHEST_CELL as f32 * job.settings.cell_size
}

pub(super) fn warnings(job: &Job, notes: &[TileNotes], small_islands: &[Bounds]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if let Some(share) = Facing::of(job.level, job.settings.agent).z_up_share() {
        let message = format!("{share:.0}% of the level faces +Z. If it is Z-up, pass `--up z`.");
        warnings.push(Warning::new(message, None));
    }
    let mut warn = |places: &[Bounds], noun: &str, rest: &str| {
        let widest = places.iter().max_by(|a, b| a.size().length().total_cmp(&b.size().length()));
        if let Some(&place) = widest {
            let (count, [x, y, z]) = (places.len(), place.centre().to_array());
            let (plural, which) = if count == 1 { ("", "It") } else { ("s", "The largest") };
            let message =
                format!("{count} {noun}{plural} {rest}. {which} is at {x:.1}, {y:.1}, {z:.1}.");
            warnings.push(Warning::new(message, Some(place)));
        }
    };
    let bounds_of = |triangle: usize| Bounds::enclosing(job.level.corners(triangle));
    let of_kind = |kind| (0..job.faces.len()).filter(move |&face| job.faces[face].kind == kind);

    let mut upside_down = ceilings_beyond_all_ground(job);
    for (tile, plan) in notes.iter().zip(&job.plans) {
        upside_down.extend(tile.upside_down.iter().map(|&place| plan.triangles[place]));
    }
    upside_down.sort_unstable();
    upside_down.dedup();
    let upside_down: Vec<_> =
        upside_down.into_iter().map(|face| bounds_of(face as usize)).collect();
    warn(
        &upside_down,
        "flat triangle",
        "wound downward with no ground below; flip any that are floor",
    );

    let degenerate: Vec<_> = of_kind(FaceKind::Degenerate).map(bounds_of).collect();
    warn(&degenerate, "triangle", "with no area ignored");

    let whole = job.level.bounds().unwrap_or(Bounds::EMPTY);
    let is_too_far = |bounds: &Bounds| {
        let under = job.grid.cells_under(*bounds);
        under.intersection(PRECISE_CELLS) != under
    };
    let too_far: Vec<_> = if is_too_far(&whole) {
        of_kind(FaceKind::Walkable).map(bounds_of).filter(is_too_far).collect()
    } else {
        Vec::new()
    };
    let limit = furthest_distance(job);
    warn(
        &too_far,
        "triangle",
        &format!(
            "left without mesh beyond {limit:.0} m from the origin, where coordinates are too coarse for the cell size"
        ),
    );

    warn(&strays(job.level, whole), "stray triangle", "far from the rest of the level");

    let unfilled: Vec<_> = notes.iter().flat_map(|tile| &tile.unfilled).copied().collect();
    warn(
        &unfilled,
        "region",
        "left without mesh, as the outline crosses itself; try another cell size",
    );

    let area = job.settings.min_island_area;
    warn(small_islands, "island", &format!("under {area} m² left out"));
    warnings
}

/// Faces that look down, are part of no solid, and that no tile looks at.
fn ceilings_beyond_all_ground(job: &Job) -> Vec<u32> {
    let is_bare_ceiling =
        |face: &FaceTraits| face.kind == FaceKind::Ceiling && face.shell.is_none();
    let mut unseen: Vec<_> = job.faces.iter().map(is_bare_ceiling).collect();
    for plan in &job.plans {
        for triangle in plan.triangles.iter().map(|&triangle| triangle as usize) {
            let under = || job.grid.cells_under(Bounds::enclosing(job.level.corners(triangle)));
            unseen[triangle] = unseen[triangle] && under().intersection(plan.window).is_empty();
        }
    }
    (0..).zip(unseen).filter_map(|(triangle, unseen)| unseen.then_some(triangle)).collect()
}

/// The boxes of the triangles that lie far outside the level's bulk.
fn strays(level: &Level, whole: Bounds) -> Vec<Bounds> {
    let around = |bulk: Bounds| bulk.grown(Vec3::splat(bulk.size().max_element() * STRAY_DISTANCE));
    let Some(near) = level.bulk().map(around).filter(|&near| whole.union(near) != near) else {
        return Vec::new();
    };
    let boxes =
        (0..level.triangles().len()).map(|triangle| Bounds::enclosing(level.corners(triangle)));
    boxes.filter(|bounds| !bounds.meets(near)).collect()
}
