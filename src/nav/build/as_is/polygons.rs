//! From joined triangles to a tile of convex polygons.

use glam::Vec3;

use super::joins::Joins;
use crate::nav::Traits;
use crate::nav::build::detail::{EVEN, detail_of};
use crate::nav::build::merge::{EdgeIndex, Merged, edge_ends, merge_convex};
use crate::nav::collections::position_key;
use crate::nav::geom::plan::{plan, ring_area, ring_edges, turn};
use crate::nav::mesh::{Corner, Detail, TileAssembler, TileShape};

/// An uneven polygon stops growing here, since finding a height in it looks at every triangle.
const MOST_DETAIL_TRIANGLES: usize = 128;

/// What is known of a polygon as it grows.
#[derive(Clone, Copy)]
struct Relief {
    triangles: usize,
    /// Its largest triangle, while it seems to be all in that one's plane.
    plane: Option<[Vec3; 3]>,
}

impl Relief {
    fn joined(self, other: Self) -> Self {
        let plane = self.plane.zip(other.plane).and_then(|(a, b)| {
            let (larger, smaller) = if ring_area(&a) >= ring_area(&b) { (a, b) } else { (b, a) };
            lies_in_plane(smaller, larger).then_some(larger)
        });
        Self { triangles: self.triangles + other.triangles, plane }
    }
}

pub(super) fn lies_in_plane(triangle: [Vec3; 3], plane: [Vec3; 3]) -> bool {
    let [a, b, c] = plane.map(|corner| corner.as_dvec3());
    let normal = (b - a).cross(c - a);
    triangle.iter().all(|p| ((p.as_dvec3() - a).dot(normal) / normal.y).abs() <= EVEN.into())
}

pub(super) fn assemble(ground: &[[Vec3; 3]], joins: &Joins) -> TileShape {
    let mut reliefs: Vec<_> =
        ground.iter().map(|&corners| Relief { triangles: 1, plane: Some(corners) }).collect();
    let polygons = merge_convex(ground, &joins.twins, |kept, absorbed| {
        let relief = reliefs[kept].joined(reliefs[absorbed]);
        let will_do = relief.plane.is_some() || relief.triangles <= MOST_DETAIL_TRIANGLES;
        if will_do {
            reliefs[kept] = relief;
        }
        will_do
    });
    let mut owners = vec![0; ground.len()];
    for (number, polygon) in polygons.iter().enumerate() {
        polygon.triangles.iter().for_each(|&triangle| owners[triangle as usize] = number);
    }

    let mut assembler = TileAssembler::default();
    for polygon in &polygons {
        let triangles = polygon.triangles.iter().map(|&triangle| ground[triangle as usize]);
        let plane = reliefs[polygon.triangles[0] as usize].plane;
        let is_even = plane.is_some_and(|plane| triangles.clone().all(|t| lies_in_plane(t, plane)));
        let detail = if is_even { Detail::default() } else { detail_of(triangles) };
        assembler.add(&corners_of(polygon, ground, joins, &owners), detail, Traits::default());
    }
    assembler.finish()
}

/// Leaves out a corner in the middle of a straight wall or portal.
fn corners_of(
    polygon: &Merged,
    ground: &[[Vec3; 3]],
    joins: &Joins,
    owners: &[usize],
) -> Vec<Corner> {
    let beyond = |edge: EdgeIndex| joins.twins[edge as usize].map(|twin| owners[twin as usize / 3]);
    let is_step = |edge: EdgeIndex| joins.steps[edge as usize];
    let corner = |(before, edge): (EdgeIndex, EdgeIndex)| {
        let ([previous, _], [position, next]) =
            (edge_ends(ground, before), edge_ends(ground, edge));
        let is_idle = beyond(before) == beyond(edge)
            && !is_step(before)
            && !is_step(edge)
            && is_straight(previous, position, next);
        (!is_idle).then_some(Corner { position, open: beyond(edge).is_some() || is_step(edge) })
    };
    ring_edges(&polygon.outline).filter_map(corner).collect()
}

/// The answer is the same from either end, so both polygons at a portal keep the same corners.
fn is_straight(a: Vec3, middle: Vec3, b: Vec3) -> bool {
    let (a, b) = if position_key(a) < position_key(b) { (a, b) } else { (b, a) };
    let share = plan(a).distance(plan(middle)) / plan(a).distance(plan(b));
    let off_line = f64::from(middle.y - a.y) - f64::from(b.y - a.y) * share;
    turn(plan(a), plan(middle), plan(b)) == 0.0 && off_line.abs() <= EVEN.into()
}
