//! Puts into words what is odd about a level, and why a build came out empty.

use glam::{DVec2, Vec3};

use super::facing::Facing;
use super::islands::Pruned;
use super::job::{Job, TileNotes};
use super::report::Stopwatch;
use super::solids::hits;
use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bounds, Ray, Rect};
use crate::nav::{BuildError, BuildSettings, Level, NavMesh, Progress, Warning};

/// A triangle is a stray when it is further from the level's bulk than this many times the bulk's size.
const STRAY_DISTANCE: f32 = 5.0;
/// A level is tried the other way round if its mesh covers less than this share of its faces that
/// look down, and is inside out if that gives this many times the mesh.
const INSIDE_OUT: (f64, f64) = (0.2, 3.0);

/// What a build has noticed.
pub(super) struct Notes {
    pub tiles: Vec<TileNotes>,
    pub pruned: Pruned,
    /// For each triangle, whether it looks down and a tile saw other faces over or under it.
    pub is_covered: Vec<bool>,
}

pub(super) fn explain_empty(job: &Job, Notes { tiles: notes, pruned, .. }: &Notes) -> BuildError {
    let is_all_solid = !pruned.warnings.is_empty();
    let (agent, facing) = (job.settings.agent, Facing::of(job.level, job.settings.agent));
    let has_floors = notes.iter().any(|tile| tile.has_floors) && !is_all_solid;
    if let Some(fault) = facing.fault() {
        fault
    } else if notes.is_empty() {
        BuildError::TooFarOut { limit: job.rules.furthest() as f32 }
    } else if !has_floors && job.rules.is_terrain() {
        BuildError::AllImpassable
    } else if !has_floors {
        BuildError::NoHeadroom { height: agent.height }
    } else {
        let size = job.level.bounds().map(Bounds::size).unwrap_or_default();
        let (radius, cell_size) = (agent.radius, job.settings.cell_size);
        BuildError::RadiusTooLarge { radius, cell_size, extent: size.x.max(size.z) }
    }
}

pub(super) fn warnings(job: &Job, mesh: &NavMesh, notes: Notes) -> Vec<Warning> {
    let Notes { tiles: notes, pruned, is_covered } = notes;
    let (level, facing, mut warnings) =
        (job.level, Facing::of(job.level, job.settings.agent), pruned.warnings);
    if let Some(share) = facing.z_up_share() {
        let message = format!("{share:.0}% of the level faces +Z. If it is Z-up, pass `--up z`.");
        warnings.push(Warning::new(message, None));
    } else if !pruned.has_sky_box && mesh.walkable_area() < INSIDE_OUT.0 * facing.down {
        warnings.extend(inside_out(job, mesh.walkable_area()));
    }
    if let Some(place) = notes.iter().find_map(|tile| tile.overhang) {
        let message = "The level lies over itself, and this builder sees only its top: ground under \
                       an overhang is left out. Pass `--builder voxel` to keep it.";
        warnings.push(Warning::new(message, Some(place)));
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
    let (mut bare, mut degenerate, mut too_far) = (Vec::new(), Vec::new(), Vec::new());
    let top = mesh.bounds().map_or(f32::MAX, |bounds| bounds.max.y + job.settings.agent.height);
    let (limit, least) = (job.rules.furthest(), job.rules.min_normal_y.powi(2));
    for (triangle, &is_covered) in is_covered.iter().enumerate() {
        let (corners, normal) = (level.corners(triangle), level.area_vector(triangle));
        let is_precise = || {
            Rect::enclosing([DVec2::ZERO]).grown(limit).holds(Rect::enclosing(corners.map(plan)))
        };
        if normal.length_squared() == 0.0 {
            degenerate.push(Bounds::enclosing(corners));
        } else if normal.y * normal.y < least * normal.length_squared() {
        } else if normal.y < 0.0 && !is_covered && !job.rules.is_terrain() {
            let is_sky = pruned.has_sky_box && corners[0].y > top;
            bare.extend((!is_sky).then_some(triangle));
        } else if normal.y > 0.0 && !is_precise() {
            too_far.push(Bounds::enclosing(corners));
        }
    }
    warn(
        &upside_down(level, &bare),
        "flat triangle",
        "wound downward with no ground below; flip any that are floor",
    );
    warn(&degenerate, "triangle", "with no area ignored");
    warn(
        &too_far,
        "triangle",
        &format!(
            "left without mesh beyond {limit:.0} m from the origin, where coordinates are too coarse for the cell size"
        ),
    );
    warn(&strays(level), "stray triangle", "far from the rest of the level");
    let unfilled: Vec<_> = notes.iter().flat_map(|tile| &tile.unfilled).copied().collect();
    warn(
        &unfilled,
        "region",
        "left without mesh, as the outline crosses itself; try another agent radius",
    );
    let area = job.settings.min_island_area;
    // What is left of a crate's top is not worth a warning.
    let is_worth_telling =
        |island: &&Bounds| island.size().x.min(island.size().z) > job.settings.cell_size;
    warn(
        &Vec::from_iter(pruned.small.iter().filter(is_worth_telling).copied()),
        "island",
        &format!("under {area} m² left out"),
    );
    warnings
}

fn inside_out(job: &Job, area: f64) -> Option<Warning> {
    let flipped = job.level.flipped();
    let settings = BuildSettings { keep_heightfields: false, ..*job.settings };
    let progress = Progress::default();
    let mut job = Job::new(&flipped, &settings, job.pieces, &progress).ok()?;
    let other = super::assemble(&mut job, None, &mut Stopwatch::default()).ok()?.0.walkable_area();
    let message = format!(
        "The level looks inside out: it has {area:.1} m² of ground, and would have {other:.1} m² \
         with every face turned over. Pass `--flip`, or set `flip = true` under [import] in a scene."
    );
    (other > INSIDE_OUT.1 * area).then(|| Warning::new(message, None))
}

/// The boxes of those of some triangles that have no face that looks up over them.
fn upside_down(level: &Level, triangles: &[usize]) -> Vec<Bounds> {
    let ray = |&triangle: &usize| {
        let [a, b, c] = level.corners(triangle);
        Ray { origin: a + (b - a) * 0.31 + (c - a) * 0.35 - Vec3::Y * 0.01, direction: Vec3::Y }
    };
    let mut is_bare = vec![true; triangles.len()];
    for hit in hits(level, &Vec::from_iter(triangles.iter().map(ray))) {
        is_bare[hit.ray] &= !hit.is_back;
    }
    let bare = triangles.iter().zip(is_bare).filter(|it| it.1);
    bare.map(|(&triangle, _)| Bounds::enclosing(level.corners(triangle))).collect()
}

/// The boxes of the triangles that lie far outside the level's bulk.
fn strays(level: &Level) -> Vec<Bounds> {
    let whole = level.bounds().unwrap_or(Bounds::EMPTY);
    let around = |bulk: Bounds| bulk.grown(Vec3::splat(bulk.size().max_element() * STRAY_DISTANCE));
    let Some(near) = level.bulk().map(around).filter(|&near| whole.union(near) != near) else {
        return Vec::new();
    };
    let boxes =
        (0..level.triangles().len()).map(|triangle| Bounds::enclosing(level.corners(triangle)));
    boxes.filter(|bounds| !bounds.meets(near)).collect()
}
