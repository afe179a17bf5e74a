//! The ground that is within the agent's radius of a line.

use std::f64::consts::PI;

use glam::DVec2;

use super::grid::Ring;
use crate::nav::geom::plan::turn;
use crate::nav::geom::{Rect, Segment};

/// How far outside the true arc a rounded corner's vertices stand, in metres. Twice this must be
/// well under the 2 cm by which an opening is promised to be found.
pub(super) const ARC_EXCESS: f64 = 0.006;

/// An arc turns by at least this many radians at a vertex, which counts beyond a radius of 2 km.
const LEAST_TURN: f64 = 0.005;

/// How much ground may be lost where a narrow recess is passed over, in metres.
pub(super) const RECESS_DEPTH: f64 = 0.002;

/// Lines that follow each other, with the ground to their left.
pub(crate) struct Chain {
    pub points: Vec<DVec2>,
    /// Whether the radius is kept all round its start, and all round its end.
    pub has_caps: [bool; 2],
}

impl Chain {
    /// Takes out the points that are within `slack` of a straight run, and the recesses that a
    /// circle of `radius` could hardly sink into. Their bands would all cross each other.
    pub(crate) fn straighten(&mut self, slack: f64, radius: f64) {
        let widest_squared = 8.0 * radius * RECESS_DEPTH;
        // Each kept point has how far the dropped ones before it may be from their edge.
        let mut kept: Vec<(DVec2, f64)> = Vec::with_capacity(self.points.len());
        for &point in &self.points {
            let mut error = 0.0_f64;
            while let [.., (start, _), (middle, before)] = kept[..] {
                let off = Segment { start, end: point }.distance_squared(middle).sqrt();
                // The two sides of a thin wall must not be taken for those of a recess.
                let longest = start.distance(middle).max(middle.distance(point));
                let is_recess = start.distance_squared(point) <= widest_squared
                    && turn(start, middle, point) > 8.0 * slack * longest;
                if !is_recess && error.max(before) + off > slack {
                    break;
                }
                error = error.max(before) + if is_recess { 0.0 } else { off };
                kept.pop();
            }
            if kept.last().is_none_or(|last| last.0 != point) {
                kept.push((point, error));
            }
        }
        self.points.clear();
        self.points.extend(kept.iter().map(|kept| kept.0));
    }

    /// A loop that winds at least once round all that is within `radius` to its left. A leg that is
    /// shorter than `stub` may point any way.
    pub(crate) fn band(mut self, radius: f64, stub: f64) -> Ring {
        if self.points.len() > 2 && self.points.first() == self.points.last() {
            self.points.push(self.points[1]);
            self.has_caps = [false; 2];
        }
        let (points, mut side) = (&self.points, Vec::with_capacity(4 * self.points.len()));
        let leg = |index: usize| (points[index + 1] - points[index]).normalize_and_length();
        if points.len() < 2 {
            return grown(points, radius);
        }
        let end = |side: &mut Ring, at: DVec2, ahead: DVec2, has_cap: bool| {
            if has_cap {
                add_arc(at, ahead, PI, radius, side);
            }
            side.push(at + ahead.perp() * if has_cap { -radius } else { radius });
        };
        let start = |side: &mut Ring, at: DVec2, ahead: DVec2, has_cap: bool| {
            side.push(at + ahead.perp() * if has_cap { -radius } else { radius });
            if has_cap {
                add_arc(at, -ahead, PI, radius, side);
            }
        };
        let (mut ahead, mut length) = leg(0);
        start(&mut side, points[0], ahead, self.has_caps[0]);
        for (index, &corner) in points.iter().enumerate().take(points.len() - 1).skip(1) {
            let (next, next_length) = leg(index);
            let (sine, cosine, shorter) =
                (ahead.perp_dot(next), ahead.dot(next), length.min(next_length));
            // A thin wall's tip turns right round, and rounding must not make that a left turn.
            if sine < 0.0 || cosine < -0.9999 {
                add_arc(corner, ahead, sine.abs().atan2(cosine), radius, &mut side);
            } else if 2.0 * radius * sine < (1.0 + cosine) * shorter {
                side.push(corner + (ahead + next).perp() * (radius / (1.0 + cosine)));
            } else {
                let has_caps = shorter < stub && cosine < 0.5 || cosine < -0.99;
                end(&mut side, corner, ahead, has_caps);
                side.push(corner);
                start(&mut side, corner, next, has_caps);
            }
            (ahead, length) = (next, next_length);
        }
        end(&mut side, points[points.len() - 1], ahead, self.has_caps[1]);
        side.extend(points.iter().rev());
        side.reverse();
        side
    }
}

/// Goes clockwise by `angle` from the left of `ahead`. Every side touches the circle.
fn add_arc(centre: DVec2, ahead: DVec2, angle: f64, radius: f64, points: &mut Vec<DVec2>) {
    let longest_turn =
        (8.0 * ARC_EXCESS / (radius + ARC_EXCESS)).sqrt().clamp(LEAST_TURN, PI / 2.0);
    let count = (angle / longest_turn).ceil().max(1.0);
    let half_step = DVec2::from_angle(-angle / count / 2.0);
    let (step, mut spoke) = (half_step.rotate(half_step), half_step.rotate(ahead.perp()));
    for _ in 0..count as u32 {
        points.push(centre + spoke * (radius / half_step.x));
        spoke = step.rotate(spoke);
    }
}

/// All that is within `radius` of a convex ring, which may be one point or two.
pub(crate) fn grown(ring: &[DVec2], radius: f64) -> Ring {
    let mut outline = Vec::new();
    let leg = |index: usize| (ring[index] - ring[(index + 1) % ring.len()]).normalize_or(DVec2::X);
    for index in (0..ring.len()).rev() {
        let (ahead, next) = (leg(index), leg((index + ring.len() - 1) % ring.len()));
        let angle =
            if ring.len() < 3 { 2.0 * PI / ring.len() as f64 } else { ahead.angle_to(next).abs() };
        add_arc(ring[index], ahead, angle, radius, &mut outline);
    }
    outline.reverse();
    outline
}

/// A ring that winds round the same ground within `area`. Its points on the sides are worked out
/// before anything is rounded, so the area next door gets the same ones.
pub(crate) fn clipped(ring: Ring, area: Rect) -> Ring {
    if area.holds(Rect::enclosing(ring.iter().copied())) {
        return ring;
    }
    let mut ring = Vec::from_iter(ring.iter().map(|at| at.extend(0.0)));
    area.clip(&mut ring, &mut Vec::new());
    ring.iter().map(|at| at.truncate()).collect()
}
