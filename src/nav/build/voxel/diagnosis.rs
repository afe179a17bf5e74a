//! Puts into words what is odd about a level, and why a build came out empty.

use glam::{DVec3, Vec3};

use super::grid::FURTHEST_CELL;
use super::survey::{FaceKind, FaceTraits};
use super::tile::{Job, TileNotes};
use super::tiling::PRECISE_CELLS;
use crate::nav::geom::Bounds;
use crate::nav::{BuildError, Warning};

/// A level looks Z-up when this many times as much of it faces +Z as faces either up or −Z.
const Z_UP_RATIO: f64 = 2.0;
/// Triangles are strays when they are under this share of the level, and lie further from the rest
/// than the rest is wide by `STRAY_DISTANCE` times.
const STRAY_SHARE: f64 = 0.01;
const STRAY_DISTANCE: f32 = 5.0;

/// How much of a level, in square metres, would be walkable with each direction up.
#[derive(Default)]
struct Facing {
    total: f64,
    up: f64,
    down: f64,
    plus_z: f64,
    minus_z: f64,
    greatest_normal_y: f64,
}

impl Facing {
    fn of(job: &Job) -> Self {
        let least = f64::from(job.settings.agent.min_normal_y());
        let mut facing = Self::default();
        for triangle in 0..job.faces.len() {
            let (normal, area) = normal_and_area(job, triangle);
            let area_if = |component: f64| if component >= least { area } else { 0.0 };
            facing.total += area;
            facing.up += area_if(normal.y);
            facing.down += area_if(-normal.y);
            facing.plus_z += area_if(normal.z);
            facing.minus_z += area_if(-normal.z);
            facing.greatest_normal_y = facing.greatest_normal_y.max(normal.y);
        }
        facing
    }

    /// The share of the level that faces +Z in percent, if that looks like its floor.
    fn z_up_share(&self) -> Option<f32> {
        (self.plus_z > Z_UP_RATIO * self.up.max(self.minus_z).max(self.down))
            .then(|| (100.0 * self.plus_z / self.total) as f32)
    }
}

fn normal_and_area(job: &Job, triangle: usize) -> (DVec3, f64) {
    let normal = job.level.area_vector(triangle);
    let length = normal.length();
    (if length > 0.0 { normal / length } else { normal }, length / 2.0)
}

pub(super) fn explain_empty(job: &Job, notes: &[TileNotes]) -> BuildError {
    let (facing, agent) = (Facing::of(job), job.settings.agent);
    // A Z-up level of closed slabs faces −Z as much as +Z, and has next to nothing that faces up.
    let slab_share = (facing.plus_z > 10.0 * facing.up && facing.plus_z > 0.4 * facing.total)
        .then(|| (100.0 * facing.plus_z / facing.total) as f32);
    if facing.total == 0.0 {
        BuildError::NoFaces
    } else if facing.down > Z_UP_RATIO * facing.up && facing.down >= facing.plus_z {
        BuildError::FacesDown
    } else if let Some(share) = facing.z_up_share().or(slab_share) {
        BuildError::LooksZUp { share }
    } else if facing.up == 0.0 && facing.down > 0.0 {
        BuildError::FacesDown
    } else if facing.up == 0.0 {
        let flattest = facing.greatest_normal_y.acos().to_degrees() as f32;
        BuildError::TooSteep { flattest, max_slope: agent.max_slope }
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
    if let Some(share) = Facing::of(job).z_up_share() {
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

    warn(
        &strays((0..job.faces.len()).map(bounds_of), whole),
        "stray triangle",
        "far from the rest of the level",
    );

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

/// The boxes that lie far outside the bulk of the others.
fn strays(boxes: impl ExactSizeIterator<Item = Bounds> + Clone, whole: Bounds) -> Vec<Bounds> {
    // A sample finds the bulk as well as all would.
    let sample: Vec<_> = boxes.clone().step_by(boxes.len() / 400 + 1).collect();
    let trimmed = (sample.len() as f64 * STRAY_SHARE).ceil() as usize;
    if sample.len() <= 2 * trimmed {
        return Vec::new();
    }
    let mut bulk = Bounds::EMPTY;
    for axis in 0..3 {
        let lowest =
            |mut values: Vec<f32>| *values.select_nth_unstable_by(trimmed, f32::total_cmp).1;
        bulk.min[axis] = lowest(sample.iter().map(|bounds| bounds.min[axis]).collect());
        bulk.max[axis] = -lowest(sample.iter().map(|bounds| -bounds.max[axis]).collect());
    }
    let near = bulk.grown(Vec3::splat(bulk.size().max_element() * STRAY_DISTANCE));
    if whole.union(near) == near {
        return Vec::new();
    }
    boxes.filter(|bounds| !bounds.meets(near)).collect()
}
