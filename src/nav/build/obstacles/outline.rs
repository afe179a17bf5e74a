//! A polygon around an obstacle and the margin that agents keep from it.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use glam::{DVec2, Vec2, Vec3Swizzles};

use super::Footprint;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{lift, plan, ring_edges};

/// A rounded corner turns by at most this much at each vertex, which adds under 4% to its radius.
const LONGEST_TURN: f64 = TAU / 12.0;
/// An obstacle is grown by at least this many metres, so that a flat one has an inside.
const LEAST_MARGIN: f64 = 0.01;

impl Footprint {
    /// A polygon around all that is within `margin` of it, as (x, z).
    pub(super) fn grown_outline(&self, margin: f64) -> Vec<Vec2> {
        let corners = self.tangent_corners(self.radius_with(margin), LONGEST_TURN);
        let mut outline: Vec<_> = corners.iter().map(|&corner| lift(corner, 0.0).xz()).collect();
        outline.dedup();
        outline
    }

    /// The same in plan, rounded to `f32`, with few corners and none more than `excess` further out.
    pub(crate) fn coarse_outline(&self, margin: f64, excess: f64) -> Vec<DVec2> {
        let radius = self.radius_with(margin);
        let widest = if radius < excess { FRAC_PI_2 } else { FRAC_PI_4 };
        let longest_turn = (2.0 * (radius / (radius + excess)).acos()).min(widest);
        let mut outline = self.tangent_corners(radius, longest_turn);
        if self.outline.len() > 4 {
            self.drop_short_sides(&mut outline, radius + excess);
        }
        outline.iter_mut().for_each(|corner| *corner = plan(lift(*corner, 0.0)));
        outline.dedup();
        outline
    }

    fn radius_with(&self, margin: f64) -> f64 {
        let rounding = self.outline[0].abs().max_element() * 16.0 * f64::from(f32::EPSILON);
        (self.radius + margin).max(LEAST_MARGIN).max(rounding)
    }

    /// Every side is at `radius` from the outline.
    fn tangent_corners(&self, radius: f64, longest_turn: f64) -> Vec<DVec2> {
        let edges: Vec<_> = ring_edges(&self.outline).collect();
        let outward = |(from, to): (DVec2, DVec2)| -(to - from).perp().normalize_or(DVec2::X);
        let mut outline = Vec::with_capacity(16);
        for (before, after) in ring_edges(&edges) {
            let turn = match edges.len() {
                count @ (1 | 2) => TAU / count as f64,
                _ => outward(before).angle_to(outward(after)).abs(),
            };
            let count = (turn / longest_turn - 1e-6).ceil().max(1.0);
            let half_step = DVec2::from_angle(turn / count / 2.0);
            let mut spoke = half_step.rotate(outward(before)) * radius / half_step.x;
            for _ in 0..count as u32 {
                outline.push(before.1 + spoke);
                spoke = half_step.rotate(half_step).rotate(spoke);
            }
        }
        outline
    }

    /// Carries on the sides before and after one until they meet, where that is within `reach`.
    fn drop_short_sides(&self, ring: &mut Vec<DVec2>, reach: f64) {
        let is_in_reach = |point: DVec2| {
            ring_edges(&self.outline)
                .any(|(start, end)| Segment { start, end }.distance_squared(point) <= reach * reach)
        };
        let mut place = 0;
        while place < ring.len() && ring.len() > 4 {
            let [a, b, c, d] = [0, 1, 2, 3].map(|ahead| ring[(place + ahead) % ring.len()]);
            let bend = (b - a).perp_dot(d - c);
            let apex = b + (b - a) * (c - b).perp_dot(d - c) / bend;
            if bend > 0.0 && is_in_reach(apex) {
                let count = ring.len();
                ring[(place + 1) % count] = apex;
                ring.remove((place + 2) % count);
            } else {
                place += 1;
            }
        }
    }
}
