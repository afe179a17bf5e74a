//! Polygon Booleans on an integer grid whose points are all `f32` values, so that what is convex or
//! collinear here still is in the mesh.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use crate::nav::geom::Rect;
use crate::nav::geom::plan::{area_of, ring_edges};

/// A loop in plan, with the ground to its left.
pub(crate) type Ring = Vec<DVec2>;
/// An outline, and then its holes.
pub(crate) type Shape = Vec<Ring>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// A power of two, in metres.
    pub unit: f64,
}

pub(crate) fn power_of_two_up_to(length: f64) -> f64 {
    f64::from_bits(length.to_bits() & f64::INFINITY.to_bits())
}

pub(crate) fn shape_area(shape: &Shape) -> f64 {
    shape.iter().map(|ring| area_of(ring, |point| point)).sum()
}

/// As if it were a long strip.
pub(crate) fn mean_width(shape: &Shape) -> f64 {
    2.0 * shape_area(shape) / ring_edges(&shape[0]).map(|(a, b)| a.distance(b)).sum::<f64>()
}

pub(crate) fn shape_bounds(shape: &Shape) -> Rect {
    Rect::enclosing(shape[0].iter().copied())
}

/// A point `share` of the way up a shape, and as far along its longest stretch there.
pub(crate) fn point_inside(shape: &Shape, share: f64) -> Option<DVec2> {
    let Rect { min, max } = shape_bounds(shape);
    let y = min.y + (max.y - min.y) * share;
    let crossing =
        shape.iter().flat_map(|ring| ring_edges(ring)).filter(|(a, b)| (a.y > y) != (b.y > y));
    let mut xs = Vec::from_iter(crossing.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)));
    xs.sort_by(f64::total_cmp);
    let longest = xs.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    Some(DVec2::new(longest[0] + (longest[1] - longest[0]) * share, y))
}

impl Grid {
    /// As fine as `finest`, or as `f32` is anywhere in `area`.
    pub(crate) fn over(area: Rect, finest: f64) -> Self {
        Self { unit: power_of_two_up_to(finest.max(area.extent() * f64::from(f32::EPSILON))) }
    }

    pub(crate) fn snap(self, point: DVec2) -> DVec2 {
        (point / self.unit).round() * self.unit + 0.0
    }

    /// The grid's points round a point, the nearest first.
    pub(super) fn around(self, point: DVec2) -> [DVec2; 4] {
        let nearest = self.snap(point);
        let other = nearest + (point - nearest).signum() * self.unit;
        [nearest, nearest.with_x(other.x), nearest.with_y(other.y), other]
    }

    pub(crate) fn difference(self, ground: &[Ring], holes: &[Ring]) -> Vec<Shape> {
        self.overlay(ground, holes, OverlayRule::Difference)
    }

    pub(crate) fn intersection(self, a: &[Ring], b: &[Ring]) -> Vec<Shape> {
        self.overlay(a, b, OverlayRule::Intersect)
    }

    pub(crate) fn union(self, rings: &[Ring]) -> Vec<Shape> {
        self.overlay(rings, &[], OverlayRule::Subject)
    }

    /// Rings that cover the same ground. Where many small ones lie on each other, as round the bars
    /// of a gate, they are summed a few at a time, or every one would be crossed with every other.
    pub(crate) fn presummed(self, rings: Vec<Ring>, size: f64) -> Vec<Ring> {
        let (mut small, mut kept) = (Vec::new(), Vec::with_capacity(rings.len()));
        for ring in rings {
            let bounds = Rect::enclosing(ring.iter().copied());
            let square = (bounds.min.midpoint(bounds.max) / size).floor().as_ivec2().to_array();
            if bounds.size().max_element() < 2.0 * size {
                small.push((square, ring))
            } else {
                kept.push(ring)
            }
        }
        small.sort_by_key(|ring| ring.0);
        for crowd in small.chunk_by_mut(|a, b| a.0 == b.0) {
            let rings = crowd.iter_mut().map(|ring| std::mem::take(&mut ring.1));
            let rings = Vec::from_iter(rings);
            kept.extend(if rings.len() > 2 { self.sum(&rings) } else { rings });
        }
        kept
    }

    fn sum(self, rings: &[Ring]) -> Vec<Ring> {
        let (first, second) = rings.split_at(rings.len() / 2);
        match rings.len() {
            ..=3 => self.union(rings).concat(),
            _ => self.union(&[self.sum(first), self.sum(second)].concat()).concat(),
        }
    }

    /// The parts of a shape on each side of a line across an axis.
    pub(crate) fn halves(self, shape: &Shape, axis: usize, at: f64) -> impl Iterator<Item = Shape> {
        let halves = shape_bounds(shape).grown(self.unit).halves(axis, at);
        halves
            .into_iter()
            .flat_map(move |half| self.intersection(shape, &[half.corners().to_vec()]))
    }

    fn overlay(self, subject: &[Ring], clip: &[Ring], rule: OverlayRule) -> Vec<Shape> {
        const LIMIT: f64 = (1 << 29) as f64;
        let mut overlay = Overlay::<i32>::new(subject.iter().chain(clip).map(Vec::len).sum());
        let per_metre = self.unit.recip();
        // Truncating a positive number rounds down without a library call.
        let whole =
            |at: f64| ((at * per_metre).clamp(-LIMIT, LIMIT) + (LIMIT + 0.5)) as i32 - LIMIT as i32;
        for (rings, role) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
            for ring in rings {
                overlay.add_path_iter(
                    ring.iter().map(|at| IntPoint::new(whole(at.x), whole(at.y))),
                    role,
                );
            }
        }
        let point = |at: &IntPoint<i32>| DVec2::new(at.x.into(), at.y.into()) * self.unit;
        let shapes = overlay.overlay(rule, FillRule::NonZero).into_iter();
        shapes
            .map(|shape| shape.iter().map(|ring| ring.iter().map(point).collect()).collect())
            .collect()
    }
}
