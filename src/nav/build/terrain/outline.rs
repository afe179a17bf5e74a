//! Areas in plan, and sums and differences of them. Results lie on whole quanta and never cross.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::Terrain;
use super::barriers::SHORTEST;
use super::lattice::Precision;
use super::rims::chains;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::{area_of, plan, ring_edges};

/// With its area to the left.
pub(super) type Ring = Vec<DVec2>;
/// An outer ring, and then its holes. They may touch at corners.
pub(super) type Shape = Vec<Ring>;

/// What the rings go round counter-clockwise more often than clockwise.
pub(super) fn union(rings: &[Ring], precision: Precision) -> Vec<Shape> {
    overlay(rings, &[], OverlayRule::Subject, precision)
}

pub(super) fn difference(rings: &[Ring], less: &[Ring], precision: Precision) -> Vec<Shape> {
    overlay(rings, less, OverlayRule::Difference, precision)
}

pub(super) fn intersection(rings: &[Ring], others: &[Ring], precision: Precision) -> Vec<Shape> {
    overlay(rings, others, OverlayRule::Intersect, precision)
}

fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule, precision: Precision) -> Vec<Shape> {
    let mut overlay = Overlay::<i32>::new(subject.iter().chain(clip).map(Vec::len).sum());
    // Where a corner touches an edge, the triangulation needs it in both.
    overlay.options.preserve_output_collinear = true;
    for (rings, kind) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
        for ring in rings {
            let quanta = ring.iter().map(|&point| (point / precision.quantum).round().as_ivec2());
            overlay.add_path_iter(quanta.map(|point| IntPoint::new(point.x, point.y)), kind);
        }
    }
    let point = |p: &IntPoint<i32>| DVec2::new(p.x.into(), p.y.into()) * precision.quantum;
    let shapes = overlay.overlay(rule, FillRule::Positive);
    shapes
        .iter()
        .map(|shape| shape.iter().map(|r| r.iter().map(point).collect()).collect())
        .collect()
}

/// The rings of some shapes without what rounding left: specks, pinholes and corners in straight
/// lines. They may cross again.
pub(super) fn tidied(shapes: Vec<Shape>, hair: f64) -> Vec<Ring> {
    let is_real = |ring: &Ring| {
        let area = area_of(ring, |point| point);
        let perimeter: f64 = ring_edges(ring).map(|(a, b)| a.distance(b)).sum();
        // A thin hole is a wall, but a thin island is nothing.
        area > perimeter * hair / 2.0 || -area > (SHORTEST * hair).powi(2) / 2.0
    };
    let tidy = |mut ring: Ring| {
        ring.push(ring[0]);
        straightened(ring, hair / 2.0)
    };
    let shapes = shapes.into_iter().filter(|shape| is_real(&shape[0]));
    shapes.flatten().filter(is_real).map(tidy).collect()
}

/// A chain that closes, with no point twice in a row.
pub(super) fn opened(mut chain: Vec<DVec2>) -> Ring {
    chain.dedup();
    chain.pop();
    chain
}

/// Leaves out the points within `tolerance` of the line without them (Douglas and Peucker, 1973).
/// A chain that closes may get another first point.
pub(super) fn straightened(mut chain: Vec<DVec2>, tolerance: f64) -> Vec<DVec2> {
    let last = chain.len() - 1;
    if chain[0] == chain[last] {
        // The point furthest from any other is a true corner.
        let distance = |place: &usize| chain[*place].distance_squared(chain[0]);
        let corner = (0..last).max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        chain[..last].rotate_left(corner);
        chain[last] = chain[0];
    }
    let (mut kept, mut first, mut ends) = (vec![chain[0]], 0, vec![last]);
    while let Some(&end) = ends.last() {
        let chord = Segment { start: chain[first], end: chain[end] };
        let misses = (first + 1..end).map(|place| (chord.distance_squared(chain[place]), place));
        match misses.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((miss, place)) if miss > tolerance * tolerance => ends.push(place),
            _ => {
                kept.push(chain[end]);
                first = end;
                ends.pop();
            }
        }
    }
    // A point in the middle of a side that runs along a chord can have been the furthest from it.
    let is_corner = |place: usize| {
        let ends = place.checked_sub(1).zip(kept.get(place + 1));
        ends.is_none_or(|(before, &end)| {
            Segment { start: kept[before], end }.distance_squared(kept[place]) > 0.0
        })
    };
    (0..kept.len()).filter(|&place| is_corner(place)).map(|place| kept[place]).collect()
}

impl Terrain {
    /// Rings whose union is the ground, with the cracks that rounding leaves at its joins filled.
    pub(super) fn outline(&self) -> Vec<Ring> {
        let filler = |join: &[glam::Vec3; 2]| {
            let [a, b] = join.map(plan);
            let left = (b - a).perp().normalize_or_zero() * self.precision.hair;
            vec![a - left, b - left, b + left, a + left]
        };
        let mut rings = chains(&self.rims);
        rings.extend(self.barriers.joins.iter().map(filler));
        rings
    }
}
