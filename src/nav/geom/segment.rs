//! Line segments in a plane.

use glam::DVec2;

use super::plan::turn;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub start: DVec2,
    pub end: DVec2,
}

impl Segment {
    /// How far along the segment, from 0 to 1, its nearest point to `point` lies.
    #[inline]
    pub(crate) fn nearest_share(self, point: DVec2) -> f64 {
        let along = self.end - self.start;
        let (projected, length_squared) = ((point - self.start).dot(along), along.length_squared());
        if projected <= 0.0 {
            0.0
        } else if projected >= length_squared {
            1.0
        } else {
            projected / length_squared
        }
    }

    #[inline]
    pub(crate) fn at(self, share: f64) -> DVec2 {
        self.start + (self.end - self.start) * share
    }

    #[inline]
    pub(crate) fn nearest(self, point: DVec2) -> DVec2 {
        self.at(self.nearest_share(point))
    }

    #[inline]
    pub(crate) fn distance_squared(self, point: DVec2) -> f64 {
        self.nearest(point).distance_squared(point)
    }

    /// The unit vector along it; zero if it has no length.
    #[inline]
    pub(crate) fn direction(self) -> DVec2 {
        (self.end - self.start).normalize_or_zero()
    }

    /// How far to the left of its line a point is.
    #[inline]
    pub(crate) fn depth(self, point: DVec2) -> f64 {
        self.direction().perp_dot(point - self.start)
    }

    /// Whether the segments have any point in common.
    pub(crate) fn meets(self, other: Self) -> bool {
        let straddles = |a: Self, b: Self| {
            turn(a.start, a.end, b.start) * turn(a.start, a.end, b.end) <= 0.0
                && a.start.min(a.end).cmple(b.start.max(b.end)).all()
        };
        straddles(self, other) && straddles(other, self)
    }

    pub(crate) fn distance_to(self, other: Self) -> f64 {
        if self.meets(other) {
            return 0.0;
        }
        let ends_to = |a: Self, b: Self| b.distance_squared(a.start).min(b.distance_squared(a.end));
        ends_to(self, other).min(ends_to(other, self)).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lattice_point(random: &mut fastrand::Rng) -> DVec2 {
        DVec2::new(random.i8(-3..4).into(), random.i8(-3..4).into())
    }

    fn lattice_segment(random: &mut fastrand::Rng) -> Segment {
        Segment { start: lattice_point(random), end: lattice_point(random) }
    }

    #[test]
    fn distance_between_segments_agrees_with_sampling() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let (a, b) = (lattice_segment(&mut random), lattice_segment(&mut random));
            let sampled = (0..=600).map(|i| b.distance_squared(a.at(f64::from(i) / 600.0)).sqrt());
            let sampled = sampled.fold(f64::INFINITY, f64::min);
            assert!((a.distance_to(b) - sampled).abs() < 0.01, "{a:?} {b:?}");
        }
    }
}
