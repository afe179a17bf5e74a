//! Sweeps a triangle along one axis of cell space.

use glam::{DVec2, DVec3};

/// A corner's place along the sweep, and two values that vary linearly over the triangle.
type Stop = (f64, DVec2);

/// The least and the greatest of the two values.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub min: DVec2,
    pub max: DVec2,
}

impl Range {
    #[inline(always)]
    fn of(a: DVec2, b: DVec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    #[inline(always)]
    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

pub(super) struct Scan {
    /// In the order of the sweep.
    stops: [Stop; 3],
    /// The change for each cell along the edges 0–2, 0–1 and 1–2.
    slopes: [DVec2; 3],
}

impl Scan {
    /// From south to north; the values are x and the height.
    #[inline(always)]
    pub(super) fn northward(&[a, b, c]: &[DVec3; 3]) -> Self {
        let stop = |corner: DVec3| (corner.y, DVec2::new(corner.x, corner.z));
        Self::new(stop(a), stop(b), stop(c))
    }

    /// From west to east; the values are y and the height.
    #[inline(always)]
    pub(super) fn eastward(&[a, b, c]: &[DVec3; 3]) -> Self {
        let stop = |corner: DVec3| (corner.x, DVec2::new(corner.y, corner.z));
        Self::new(stop(a), stop(b), stop(c))
    }

    #[inline(always)]
    fn new(a: Stop, b: Stop, c: Stop) -> Self {
        let ordered = |a: Stop, b: Stop| if a.0 <= b.0 { (a, b) } else { (b, a) };
        let (low, high) = ordered(a, b);
        let (middle, last) = ordered(high, c);
        let (first, middle) = ordered(low, middle);
        let slope = |from: Stop, to: Stop| {
            if to.0 > from.0 { (to.1 - from.1) / (to.0 - from.0) } else { DVec2::ZERO }
        };
        Self {
            stops: [first, middle, last],
            slopes: [slope(first, last), slope(first, middle), slope(middle, last)],
        }
    }

    /// The values on a line across the triangle; those of its first or last corner beyond it.
    #[inline(always)]
    pub(super) fn across(&self, at: f64) -> Range {
        let [first, middle, last] = self.stops;
        if at >= last.0 {
            return Range::of(last.1, if middle.0 == last.0 { middle.1 } else { last.1 });
        }
        let along = if at > first.0 { at - first.0 } else { 0.0 };
        let short = if at < middle.0 {
            first.1 + self.slopes[1] * along
        } else {
            middle.1 + self.slopes[2] * (at - middle.0)
        };
        Range::of(first.1 + self.slopes[0] * along, short)
    }

    /// The values between two lines.
    pub(super) fn between(&self, from: f64, to: f64) -> Range {
        self.with_corners(self.across(from).union(self.across(to)), from, to)
    }

    /// Visits the rows or columns of cells from `first` to `last`, each with its values.
    #[inline(always)]
    pub(super) fn for_each_band(&self, first: i32, last: i32, mut visit: impl FnMut(i32, Range)) {
        let mut from = f64::from(first);
        let mut behind = self.across(from);
        // A triangle that lies wholly on the first line is beyond it already.
        if self.stops[0].0 >= from {
            behind = behind.union(Range::of(self.stops[0].1, self.stops[0].1));
        }
        for band in first..last + 1 {
            let ahead = self.across(from + 1.0);
            visit(band, self.with_corners(behind.union(ahead), from, from + 1.0));
            (behind, from) = (ahead, from + 1.0);
        }
    }

    #[inline(always)]
    fn with_corners(&self, range: Range, from: f64, to: f64) -> Range {
        let (at, middle) = self.stops[1];
        if from <= at && at <= to { range.union(Range { min: middle, max: middle }) } else { range }
    }
}
