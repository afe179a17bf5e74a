//! Sky boxes: shells round a level that are there to be looked at.

use glam::{DVec3, Vec3};

use super::rules::Rules;
use super::solids::{Enclosure, Island, TOUCHING};
use crate::nav::collections::DisjointSets;
use crate::nav::geom::Bounds;
use crate::nav::level::topology::weld;
use crate::nav::{Level, Warning};

/// Fewer triangles than this in a shell may be a prop that is hidden in a block.
const LEAST_LEVEL: usize = 100;
/// A ceiling that is not this many times the agent's height over all ground is a room's.
const LOWEST_SKY: f32 = 4.0;

/// A shell round most of the level is no solid, and its roof is no ground.
pub(super) fn spare_outward(
    level: &Level,
    rules: &Rules,
    islands: &mut [Island],
    shells: &mut [Option<Enclosure>],
) -> Option<Warning> {
    let footprint = |shell: &Enclosure| shell.bounds.size().x * shell.bounds.size().z;
    let largest @ Enclosure { bounds: sky, lid, walls } =
        shells.iter().flatten().copied().max_by(|a, b| footprint(a).total_cmp(&footprint(b)))?;
    // The box of a long block that stands askew covers much that the block does not.
    let planes =
        walls.map(|wall| (level.corners(wall)[0], level.area_vector(wall).normalize().as_vec3()));
    let is_under = |at: Vec3| {
        at.y < sky.max.y - TOUCHING
            && planes.iter().all(|&(corner, normal)| normal.dot(at - corner) <= TOUCHING)
            && sky.grown(Vec3::splat(TOUCHING)).offset_to(at.with_y(sky.max.y)) == Vec3::ZERO
    };
    let (mut count, mut inside, mut outside) = (0, 0.0, 0.0);
    for triangle in 0..level.triangles().len() {
        let (corners, normal): (_, DVec3) = (level.corners(triangle), level.area_vector(triangle));
        let area = if normal.y >= rules.min_normal_y * normal.length() { normal.y } else { 0.0 };
        if corners.into_iter().all(is_under) {
            (count, inside) = (count + 1, inside + area);
        } else if corners.iter().any(|corner| corner.y < sky.min.y) {
            outside += area;
        }
    }
    let is_beside = |(island, shell): (&Island, &Option<_>)| {
        shell.is_none() && !island.is_dropped && island.bounds.min.y < sky.min.y
    };
    let has_all_ground = inside > outside && !islands.iter().zip(&*shells).any(is_beside);
    if !has_all_ground && 2 * count < level.triangles().len().max(2 * LEAST_LEVEL) {
        return None;
    }
    for (island, shell) in islands.iter_mut().zip(shells) {
        island.is_dropped |= island.bounds.max.y >= sky.max.y - TOUCHING
            && shell.is_none()
            && island.bounds.min.y > sky.min.y;
        shell.take_if(|shell| footprint(shell) > footprint(&largest) / 4.0);
    }
    let message = format!(
        "A shell round most of the level is taken for a sky box, so the ground in it stays and its \
         roof gets no mesh. It is {}; leave it out or delete it.",
        level.describe(lid),
    );
    Some(Warning::new(message, Some(Bounds::enclosing(level.corners(lid)))))
}

/// A sky that faces inward takes no ground away. It differs from a hall in that the rest of the level
/// does not stand on its floor.
pub(super) fn find_inward(level: &Level, rules: &Rules, islands: &[Island]) -> Option<Warning> {
    let bounds = |triangle: usize| Bounds::enclosing(level.corners(triangle));
    let triangles = || 0..level.triangles().len();
    let lows = triangles().map(|triangle| (bounds(triangle).min.y, triangle));
    let (top, lid) = lows.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let height = rules.height as f32;
    let is_far_below = |island: &Island| island.bounds.max.y + LOWEST_SKY * height < top;
    if level.area_vector(lid).y >= 0.0 || !islands.iter().all(is_far_below) {
        return None;
    }
    let (welded, mut sets) = (weld(level), DisjointSets::new(level.vertices().len()));
    for &[a, b, c] in &welded {
        sets.join(a, b);
        sets.join(a, c);
    }
    let (mut sky, mut rest, mut has_floor) = (Bounds::EMPTY, Bounds::EMPTY, false);
    for triangle in triangles() {
        if sets.find(welded[triangle][0]) == sets.find(welded[lid][0]) {
            let normal = level.area_vector(triangle);
            sky = sky.union(bounds(triangle));
            has_floor |= normal.y > rules.min_normal_y * normal.length();
        } else {
            rest = rest.union(bounds(triangle));
        }
    }
    let clearance = (rest.min - sky.min).with_y(height).min(sky.max - rest.max);
    let is_round_rest = clearance.min_element() >= height;
    let has_ground = |island: &Island| {
        let reach = rest.grown(Vec3::splat(TOUCHING));
        !island.is_dropped && reach.union(island.bounds) == reach
    };
    let is_sky = is_round_rest
        && (!has_floor || sky.min.y < rest.min.y - height)
        && islands.iter().any(has_ground);
    is_sky.then(|| {
        let floor = if has_floor { ", and its floor has mesh" } else { "" };
        let message = format!(
            "A shell round the level looks like a sky box{floor}. It is {}; leave it out or delete it.",
            level.describe(lid),
        );
        Warning::new(message, Some(bounds(lid)))
    })
}
