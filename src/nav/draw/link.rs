//! The picture of an off-mesh link.

use glam::Vec3;

use super::{Meaning, Shapes};
use crate::nav::Link;

const ARC_LEGS: u8 = 24;
/// The arc's rise as a share of its length, and at most in metres.
const ARC_RISE: f32 = 0.2;
const HIGHEST_ARC: f32 = 4.0;
/// The length of an arrowhead, in metres.
const ARROWHEAD: f32 = 0.6;

/// A link as an arc, with an arrowhead at each end that it can be taken toward.
pub fn link(link: &Link) -> Shapes {
    let mut shapes = Shapes::default();
    let start = link.start.map_or(link.request.from, |point| point.position);
    let end = link.end.map_or(link.request.to, |point| point.position);
    if !start.is_finite() || !end.is_finite() {
        return shapes;
    }
    let meaning =
        if link.start.and(link.end).is_some() { Meaning::Link } else { Meaning::FailedLink };
    let points = arc(start, end);
    shapes.add_polyline(&points, meaning);
    shapes.add_points([start, end], meaning);
    let heads = [(end, points[points.len() - 2]), (start, points[1])];
    for &(tip, behind) in &heads[..if link.request.two_way { 2 } else { 1 }] {
        let back = (behind - tip).normalize_or_zero() * ARROWHEAD.min(start.distance(end) / 3.0);
        let aside = back.cross(Vec3::Y).normalize_or(Vec3::X) * back.length() / 2.0;
        shapes.add_polyline(&[tip + back + aside, tip, tip + back - aside], meaning);
    }
    shapes
}

pub(super) fn arc(start: Vec3, end: Vec3) -> Vec<Vec3> {
    let rise = (start.distance(end) * ARC_RISE).min(HIGHEST_ARC);
    let shares = (0..=ARC_LEGS).map(|leg| f32::from(leg) / f32::from(ARC_LEGS));
    shares.map(|t| start.lerp(end, t) + Vec3::Y * rise * 4.0 * t * (1.0 - t)).collect()
}
