//! Crossing where there is no ground.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::fault::Fault;
use super::ground::{Ground, SLACK};
use super::place::Region;
use super::section::{Cut, HAIR, Section};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::ring_edges;

/// A leap needs clear air this far above the higher of its ends, in metres.
const CLEARANCE: f64 = 0.45;
/// How far from a rim a foot is put, in metres.
const TOE: f64 = 0.01;
/// Turns that each end of a gap takes at moving closer to the other.
const TIGHTENINGS: usize = 6;

/// Where the ground ends, with open air beyond.
#[derive(Clone, Copy)]
pub(super) struct Brink {
    at: DVec3,
    direction: DVec2,
    triangle: u32,
}

/// Follows walkable ground along a section, from within `slack` of `height`, to where it drops away.
pub(super) fn brink(ground: &Ground, section: &Section, height: f64, slack: f64) -> Option<Brink> {
    let (mut end, mut most, mut last) = (DVec2::new(0.0, height), slack, None);
    let miss = |cut: &Cut, end: DVec2| (cut.height_at(end.x) - end.y).abs();
    while end.x < section.length {
        let onward = section.cuts.iter().filter(|cut| {
            cut.looks_up && cut.from.x <= end.x + HAIR && cut.to.x > end.x && miss(cut, end) <= most
        });
        let Some(next) = onward
            .filter(|cut| ground.is_walkable(cut.triangle))
            .min_by(|a, b| miss(a, end).total_cmp(&miss(b, end)))
        else {
            let line = [(0.0, height), (end.x + 5.0 * TOE, end.y)]
                .map(|(x, y)| DVec2::new(x, y + CLEARANCE));
            let (at, direction) = (section.point(end.x, end.y), section.direction);
            let brink = last.map(|triangle| Brink { at, direction, triangle });
            return brink.filter(|_| section.blocker_of(&line).is_none());
        };
        (end, most, last) = (next.to, ground.rules.climb + SLACK, Some(next.triangle));
    }
    None
}

pub(super) enum Leap {
    Lands(DVec3, Fault),
    /// Something is in the way of any longer leap.
    Blocked,
    FallsShort,
}

impl Brink {
    /// The easiest leap straight on whose length, with any height over the climb, is within `reach`.
    pub(super) fn leap(&self, ground: &Ground, reach: f64) -> Leap {
        let (rules, start) = (&ground.rules, self.at.xy() - self.direction * TOE);
        let section = Section::new(ground, start, start + self.direction * (reach + 3.0 * TOE));
        let effort =
            |cut: &Cut| cut.from.x + ((cut.from.y - self.at.z).abs() - rules.climb).max(0.0);
        let carries_on = |cut: &Cut| {
            section.cuts.iter().any(|before| {
                ground.is_walkable(before.triangle)
                    && before.covers(cut.from.x - HAIR)
                    && (before.height_at(cut.from.x) - cut.from.y).abs() <= rules.climb + SLACK
            })
        };
        let is_clear = |along: f64, height: f64| {
            let top = self.at.z.max(height) + CLEARANCE;
            let line = [
                (0.0, self.at.z + CLEARANCE),
                (0.0, top),
                (along, top),
                (along, height + CLEARANCE),
            ];
            section.blocker_of(&line.map(DVec2::from)).is_none()
        };
        let mut landings: Vec<_> = (section.cuts.iter())
            .filter(|cut| ground.is_walkable(cut.triangle) && cut.from.x > TOE + HAIR)
            .filter(|cut| cut.to.x - cut.from.x > TOE && effort(cut) <= reach + TOE)
            .collect();
        landings.sort_by(|a, b| effort(a).total_cmp(&effort(b)));
        let is_landing = |cut: &&Cut| !carries_on(cut) && is_clear(cut.from.x + TOE, cut.from.y);
        let Some(cut) = landings.into_iter().find(is_landing) else {
            return if is_clear(reach, self.at.z) { Leap::FallsShort } else { Leap::Blocked };
        };
        let (rim, culprits) =
            (section.point(cut.from.x, cut.from.y), [self.triangle, cut.triangle]);
        let upward = if rim.z > self.at.z { [self.at, rim] } else { [rim, self.at] };
        let step = Fault::step(rules, upward, culprits).filter(|_| cut.from.x - TOE < rules.crack);
        let foot = section.point(cut.from.x + TOE, cut.height_at(cut.from.x + TOE));
        Leap::Lands(foot, step.unwrap_or_else(|| Fault::gap(rules, [self.at, rim], culprits)))
    }
}

/// The same gap where it is narrowest within `reach` of its ends. A leap crosses it at whatever angle
/// it set out.
pub(super) fn tightened(ground: &Ground, mut gap: Fault, reach: f64) -> Fault {
    let (slack, first) = (ground.rules.climb + SLACK, gap.span);
    for end in [0, 1].repeat(TIGHTENINGS) {
        let (moving, fixed) = (gap.span[end], gap.span[1 - end]);
        let mut least = moving.xy().distance(fixed.xy());
        ground.for_each_in(Region::around(moving, least.min(2.0 * reach), slack), |triangle| {
            let corners = ground.corners(triangle);
            for (a, b) in ring_edges(&corners).filter(|_| ground.is_walkable(triangle)) {
                let point =
                    a.lerp(b, Segment { start: a.xy(), end: b.xy() }.nearest_share(fixed.xy()));
                let distance = point.xy().distance(fixed.xy());
                let is_on_this_side = point.xy().distance(first[end].xy()) <= reach
                    && point.xy().distance(moving.xy()) < 1.5 * distance
                    && (point - fixed).xy().dot((moving - fixed).xy()) > 0.5 * distance * least;
                if distance < least && is_on_this_side && (point.z - moving.z).abs() <= slack {
                    (least, gap.span[end], gap.culprits[end]) = (distance, point, triangle);
                }
            }
        });
        gap.measured = least;
    }
    gap
}
