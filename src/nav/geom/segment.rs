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

    /// One segment for both, if they lie on one line and touch, to within `slack`.
    pub(crate) fn joined_with(self, other: Self, slack: f64) -> Option<Self> {
        let length_squared = |line: Self| line.start.distance_squared(line.end);
        let (long, short) = if length_squared(self) >= length_squared(other) {
            (self, other)
        } else {
            (other, self)
        };
        let (along, length) = (long.end - long.start, length_squared(long).sqrt());
        if length == 0.0 {
            return (long.start.distance(short.start) <= slack).then_some(long);
        }
        let ends = [short.start, short.end];
        if ends.iter().any(|&end| turn(long.start, long.end, end).abs() > slack * length) {
            return None;
        }
        let [a, b] = ends.map(|end| (end - long.start).dot(along) / length);
        let (first, last) = (a.min(b), a.max(b));
        (last >= -slack && first <= length + slack).then(|| Self {
            start: long.at(first.min(0.0) / length),
            end: long.at(last.max(length) / length),
        })
    }

    /// How far a point can go from `origin` along the unit vector `direction` before it comes within
    /// `radius` of the segment. It must start further away than that.
    pub(crate) fn free_run(self, origin: DVec2, direction: DVec2, radius: f64) -> Option<f64> {
        let to_end = |end: DVec2| {
            let (ahead, aside) =
                ((end - origin).dot(direction), (end - origin).perp_dot(direction));
            (aside.abs() <= radius).then(|| ahead - (radius * radius - aside * aside).sqrt())
        };
        let along = self.end - self.start;
        let to_side = along.perp().try_normalize().and_then(|normal| {
            let away = (origin - self.start).dot(normal);
            let run = (away.abs() - radius) / -(direction.dot(normal) * away.signum());
            let reached = (origin + direction * run - self.start).dot(along);
            (0.0..=along.length_squared()).contains(&reached).then_some(run)
        });
        let runs = [to_end(self.start), to_end(self.end), to_side].into_iter().flatten();
        runs.filter(|&run| run >= 0.0).min_by(f64::total_cmp)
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

    #[test]
    fn free_run_agrees_with_marching() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let (line, origin) = (lattice_segment(&mut random), lattice_point(&mut random));
            let is_near = |point| line.distance_squared(point) <= 0.75 * 0.75;
            if is_near(origin) {
                continue;
            }
            let mut steps = (0..1000).map(|i| f64::from(i) / 100.0);
            let marched = steps.find(|&run| is_near(origin + DVec2::X * run)).unwrap_or(99.0);
            let run = line.free_run(origin, DVec2::X, 0.75).unwrap_or(99.0);
            assert!((run - marched).abs() < 0.011, "{line:?} from {origin}: {run}, not {marched}");
        }
    }
}
