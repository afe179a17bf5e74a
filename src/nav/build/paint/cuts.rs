//! Finds where a prism's sides, floor and roof cross a polygon.

use glam::{DVec2, Vec3};

use super::prism::{Solid, crossing};
use super::snap_distance;
use crate::nav::Polygon;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{plan, ring_edges, turn};
use crate::nav::geom::spans::Linear;

/// A smaller jump in height, in metres, is rounding.
const LEAST_STEP: f64 = 0.005;

/// The lines in a polygon that have painted ground on one side only, before any rounding.
pub(super) fn through(polygon: Polygon, solid: &Solid) -> Vec<Segment> {
    let contours = contours(polygon, solid);
    let in_range = |point| solid.heights.contains(&polygon.height_at(point));
    let sides = solid.edges.iter().filter_map(|&edge| clip(edge, polygon));
    let sides = sides.flat_map(|side| stretches(side, &contours, in_range));
    let levels = contours.iter().filter_map(|&contour| clip(contour, polygon));
    let levels = levels.flat_map(|level| stretches(level, &solid.edges, |p| solid.surrounds(p)));
    sides.chain(levels).filter(|&cut| !follows_outline(cut, polygon)).collect()
}

/// Where the surface passes through the prism's least or greatest height.
fn contours(polygon: Polygon, solid: &Solid) -> Vec<Segment> {
    let mut contours = Vec::new();
    let mut add_face = |corners: &[Vec3]| {
        for (level, outward) in [(*solid.heights.start(), -1.0), (*solid.heights.end(), 1.0)] {
            let is_out = |corner: Vec3| (corner.y - level) * outward > 0.0;
            let mut ends =
                ring_edges(corners).filter(|&(a, b)| is_out(a) != is_out(b)).map(|(a, b)| {
                    let share =
                        (f64::from(level) - f64::from(a.y)) / (f64::from(b.y) - f64::from(a.y));
                    plan(a).lerp(plan(b), share)
                });
            while let (Some(start), Some(end)) = (ends.next(), ends.next()) {
                contours.extend((start != end).then_some(Segment { start, end }));
            }
        }
    };
    match polygon.detail() {
        (_, []) => add_face(polygon.corners()),
        _ => {
            polygon.triangles().for_each(|triangle| add_face(&triangle));
            polygon
                .triangles()
                .for_each(|triangle| contours.extend(risers(polygon, solid, triangle)));
        }
    }
    contours
}

/// The edges of a detail triangle at which the surface steps out of the prism's range of heights.
fn risers(polygon: Polygon, solid: &Solid, triangle: [Vec3; 3]) -> impl Iterator<Item = Segment> {
    let [least, most] = [*solid.heights.start(), *solid.heights.end()].map(f64::from);
    let ([a, b, c], snap) = (triangle, snap_distance(polygon));
    let outward = -2.0 * snap * turn(plan(a), plan(b), plan(c)).signum();
    [(a, b), (b, c), (c, a)].into_iter().filter_map(move |(a, b)| {
        let edge = Segment { start: plan(a), end: plan(b) };
        let height = Linear::through((0.0, a.y.into()), (1.0, b.y.into()));
        let (from, to) =
            Some(height.within((0.0, 1.0), least, most)).filter(|span| span.0 < span.1)?;
        let middle = from.midpoint(to);
        let beyond = polygon.height_at(edge.at(middle) + edge.direction().perp() * outward);
        let is_step = (f64::from(beyond) - height.at(middle)).abs() > LEAST_STEP + 20.0 * snap;
        (is_step && !solid.heights.contains(&beyond))
            .then(|| Segment { start: edge.at(from), end: edge.at(to) })
    })
}

/// The part of a segment that is in a polygon.
fn clip(segment: Segment, polygon: Polygon) -> Option<Segment> {
    let (mut first, mut last) = (0.0_f64, 1.0_f64);
    for (a, b) in ring_edges(polygon.corners()) {
        let [from, to] = [segment.start, segment.end].map(|end| turn(plan(a), plan(b), end));
        match (from < 0.0, to < 0.0) {
            (true, true) => return None,
            (true, false) => first = first.max(from / (from - to)),
            (false, true) => last = last.min(from / (from - to)),
            (false, false) => {}
        }
    }
    (first < last).then(|| Segment { start: segment.at(first), end: segment.at(last) })
}

/// Splits a segment where others cross it, and keeps the parts whose middles are wanted.
fn stretches(segment: Segment, others: &[Segment], wanted: impl Fn(DVec2) -> bool) -> Vec<Segment> {
    let crossings = others.iter().filter_map(|&other| crossing(segment, other));
    let mut shares: Vec<_> = crossings.chain([0.0, 1.0]).collect();
    shares.sort_by(f64::total_cmp);
    shares.dedup();
    let parts =
        shares.windows(2).map(|s| Segment { start: segment.at(s[0]), end: segment.at(s[1]) });
    parts.filter(|part| wanted(part.at(0.5))).collect()
}

/// Whether a cut only clips a corner or runs along an edge, so that it would part nothing but
/// rounding from the polygon. One that crosses a thin polygon does neither.
fn follows_outline(cut: Segment, polygon: Polygon) -> bool {
    let (snap, corners) = (snap_distance(polygon), polygon.corners());
    let is_near = |edge: Segment, point| edge.distance_squared(point) <= snap * snap;
    let by_a_corner =
        |&corner: &Vec3| [cut.start, cut.end].iter().all(|end| end.distance(plan(corner)) <= snap);
    let by_an_edge = |point| {
        ring_edges(corners).any(|(a, b)| is_near(Segment { start: plan(a), end: plan(b) }, point))
    };
    corners.iter().any(by_a_corner)
        || cut.start.distance(cut.end) > 4.0 * snap && by_an_edge(cut.at(0.5))
}
