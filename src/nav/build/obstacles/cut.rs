//! Cuts obstacles out of a tile's polygons. It needs no heightfield, so it serves any mesh.

use std::f64::consts::TAU;

use glam::{DVec2, Vec2, Vec3Swizzles};

use super::Footprint;
use crate::nav::geom::plan::{lift, ring_edges};
use crate::nav::mesh::TileShape;
use crate::nav::{Agent, NavMesh};

/// A rounded corner turns by at most this much at each vertex, which adds under 4% to its radius.
const LONGEST_TURN: f64 = TAU / 12.0;
/// An obstacle is grown by at least this many metres, so that a flat one has an inside.
const LEAST_MARGIN: f64 = 0.01;

/// `None` if the obstacles stand on none of it.
pub(super) fn cut(first: &TileShape, obstacles: &[&Footprint], agent: Agent) -> Option<TileShape> {
    let mut alone = NavMesh::new(agent, vec![first.clone()]);
    let prisms = obstacles.iter().map(|footprint| {
        let heights = footprint.floors_blocked(agent.height);
        (grown_outline(footprint, agent.radius.into()), heights.start..=heights.end)
    });
    alone.cut_away(prisms).then(|| alone.shape_of(0).clone())
}

/// A polygon around all that is within `margin` of an obstacle.
pub(super) fn grown_outline(footprint: &Footprint, margin: f64) -> Vec<Vec2> {
    let rounding = footprint.outline[0].abs().max_element() * 16.0 * f64::from(f32::EPSILON);
    let radius = (footprint.radius + margin).max(LEAST_MARGIN).max(rounding);
    let edges: Vec<_> = ring_edges(&footprint.outline).collect();
    let outward = |(from, to): (DVec2, DVec2)| -(to - from).perp().normalize_or(DVec2::X);
    let mut outline = Vec::new();
    for (before, after) in ring_edges(&edges) {
        let turn = match edges.len() {
            count @ (1 | 2) => TAU / count as f64,
            _ => outward(before).angle_to(outward(after)).abs(),
        };
        let count = (turn / LONGEST_TURN - 1e-6).ceil().max(1.0);
        let (step, reach) = (turn / count, radius / (turn / count / 2.0).cos());
        let corner = |i: u32| {
            before.1
                + DVec2::from_angle(step * (f64::from(i) + 0.5)).rotate(outward(before)) * reach
        };
        outline.extend((0..count as u32).map(|i| lift(corner(i), 0.0).xz()));
    }
    outline.dedup();
    outline
}
