//! Cuts a triangle into horizontal bands of cell space.

use glam::DVec3;

/// A triangle with its corners from south to north.
pub(super) struct Scan {
    corners: [DVec3; 3],
    /// Change for each cell northward along the edges 0–2, 0–1 and 1–2.
    slopes: [DVec3; 3],
}

impl Scan {
    #[inline]
    pub(super) fn new(corners: [DVec3; 3]) -> Self {
        let ordered = |a: DVec3, b: DVec3| if a.y <= b.y { (a, b) } else { (b, a) };
        let (low, high) = ordered(corners[0], corners[1]);
        let (middle, north) = ordered(high, corners[2]);
        let (south, middle) = ordered(low, middle);
        let slope = |from: DVec3, to: DVec3| {
            if to.y > from.y { (to - from) * (to.y - from.y).recip() } else { DVec3::ZERO }
        };
        Self {
            corners: [south, middle, north],
            slopes: [slope(south, north), slope(south, middle), slope(middle, north)],
        }
    }

    /// The outline of the part between two lines, which must meet the triangle. Corners repeat when
    /// it has fewer than five.
    #[inline]
    pub(super) fn band(&self, from: f64, to: f64) -> [DVec3; 5] {
        let [south, middle, north] = self.corners;
        let across = |y: f64| {
            let long = south + self.slopes[0] * (y - south.y);
            let short = if y < middle.y {
                south + self.slopes[1] * (y - south.y)
            } else {
                middle + self.slopes[2] * (y - middle.y)
            };
            (long, short)
        };
        let (long_from, short_from) = if from <= south.y { (south, south) } else { across(from) };
        let (long_to, short_to) = if to >= north.y { (north, north) } else { across(to) };
        let bend = if from <= middle.y && middle.y <= to { middle } else { short_to };
        [long_from, long_to, short_to, bend, short_from]
    }
}

/// The west and east ends of a band's outline.
#[inline]
pub(super) fn extent(outline: &[DVec3; 5]) -> (f64, f64) {
    outline.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(west, east), point| {
        (if point.x < west { point.x } else { west }, if point.x > east { point.x } else { east })
    })
}
