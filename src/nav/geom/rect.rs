//! Upright rectangles in plan, and boxes over them.

use glam::{DVec2, DVec3, Vec2Swizzles, Vec3, Vec3Swizzles};

use super::plan::plan_with_height;
use super::spans::{Linear, Span};
use super::{Bounds, clip_ring_into};

/// Its edges count as inside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rect {
    pub(crate) const EMPTY: Self = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };

    #[inline]
    pub(crate) fn enclosing(points: impl IntoIterator<Item = DVec2>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, at| all.union(Self { min: at, max: at }))
    }

    #[inline]
    pub(crate) fn under(points: &[DVec3]) -> Self {
        Self::enclosing(points.iter().map(|point| point.xy()))
    }

    #[inline]
    pub(crate) fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    #[inline]
    pub(crate) fn size(self) -> DVec2 {
        self.max - self.min
    }

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    #[inline]
    pub(crate) fn contains(self, point: DVec2) -> bool {
        (self.min.cmple(point) & point.cmple(self.max)).all()
    }

    #[inline]
    pub(crate) fn holds(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    /// The greatest distance of any of it from the origin along an axis.
    pub(crate) fn extent(self) -> f64 {
        self.min.abs().max(self.max.abs()).max_element()
    }

    /// Counter-clockwise.
    pub(crate) fn corners(self) -> [DVec2; 4] {
        [self.min, self.max.with_y(self.min.y), self.max, self.min.with_y(self.max.y)]
    }

    /// The parts before and after a line across an axis.
    pub(crate) fn halves(self, axis: usize, at: f64) -> [Self; 2] {
        let mut halves = [self; 2];
        (halves[0].max[axis], halves[1].min[axis]) = (at, at);
        halves
    }

    /// The shares of the way from `a` to `b` between which it is inside.
    #[inline]
    pub(crate) fn crossed(self, a: DVec2, b: DVec2) -> Span {
        (0..2).fold((0.0, 1.0), |span, axis| {
            let value = Linear { at_zero: a[axis], slope: b[axis] - a[axis] };
            value.within(span, self.min[axis], self.max[axis])
        })
    }

    /// The part of a line with heights that is over it, if any.
    pub(crate) fn clip_line(self, [a, b]: [DVec3; 2]) -> Option<[DVec3; 2]> {
        let (from, to) = self.crossed(a.xy(), b.xy());
        (from < to).then(|| [a.lerp(b, from), a.lerp(b, to)])
    }

    /// The part over it of a triangle in the world, in plan with heights as `z`.
    pub(crate) fn clip_triangle(self, corners: [Vec3; 3]) -> Vec<DVec3> {
        let mut ring = corners.map(plan_with_height).to_vec();
        self.clip(&mut ring, &mut Vec::new());
        ring
    }

    /// Whether any of the way from `a` to `b` is inside.
    #[inline]
    pub(crate) fn meets_line(self, a: DVec2, b: DVec2) -> bool {
        let (along, offset) = (b - a, self.min + self.max - a - b);
        self.meets(Self { min: a.min(b), max: a.max(b) })
            & (along.perp_dot(offset).abs() <= along.abs().dot(self.size().yx()))
    }

    /// Cuts a convex ring down to the part over it.
    pub(crate) fn clip(self, ring: &mut Vec<DVec3>, spare: &mut Vec<DVec3>) {
        let under = Self::under(ring);
        for axis in 0..2 {
            if under.min[axis] < self.min[axis] || self.max[axis] < under.max[axis] {
                clip_ring_into(ring, |point| point[axis] - self.min[axis], spare);
                clip_ring_into(spare, |point| self.max[axis] - point[axis], ring);
            }
        }
    }

    /// The box over it between two heights, for an index in plan with heights as `z`.
    #[inline]
    pub(crate) fn between(self, low: f64, high: f64) -> Bounds {
        Bounds { min: self.min.extend(low).as_vec3(), max: self.max.extend(high).as_vec3() }
    }
}

/// The box round points in plan with heights as `z`, grown in plan, downward and upward.
#[inline]
pub(crate) fn box_around(points: &[DVec3], margin: f64, below: f64, above: f64) -> Bounds {
    let (min, max) = (points.iter())
        .fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |all, &at| (all.0.min(at), all.1.max(at)));
    Rect { min: min.xy(), max: max.xy() }.grown(margin).between(min.z - below, max.z + above)
}
