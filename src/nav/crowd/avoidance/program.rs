//! The nearest point to an aim within a circle and some half-planes, found by adding them one at a
//! time: when the best so far breaks a new limit, the new best is on that limit's edge.

use glam::Vec2;

/// Metres a second by which a limit may be broken. Without it, rounding would make two limits
/// that share an edge contradict each other.
const TOLERANCE: f32 = 1e-4;
/// Sides of the polygon that stands for the circle in an outline.
const CIRCLE_SIDES: usize = 96;

/// The velocities with at least `least` along the unit vector `normal`.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) normal: Vec2,
    pub(super) least: f32,
}

impl Limit {
    /// How far inside the velocity is.
    #[inline]
    pub(super) fn slack(self, velocity: Vec2) -> f32 {
        self.normal.dot(velocity) - self.least
    }

    #[inline]
    pub(super) fn allows(self, velocity: Vec2) -> bool {
        self.slack(velocity) >= -TOLERANCE
    }

    /// The best velocity on its edge that `others` allow, if they allow any.
    #[inline]
    pub(super) fn best_on_edge(self, others: &[Self], max_speed: f32, aim: Vec2) -> Option<Vec2> {
        let half_chord_squared = max_speed * max_speed - self.least * self.least;
        if half_chord_squared < 0.0 {
            return None;
        }
        let (middle, along) = (self.normal * self.least, self.normal.perp());
        let mut high = half_chord_squared.sqrt();
        let mut low = -high;
        for other in others {
            let (rate, slack) = (other.normal.dot(along), other.slack(middle) + TOLERANCE);
            // Parallel edges give an infinite bound of the right sign, or NaN, which is passed over.
            let bound = -slack / rate;
            let (lower, upper) = if rate.is_sign_positive() { (bound, high) } else { (low, bound) };
            low = if lower > low { lower } else { low };
            high = if upper < high { upper } else { high };
        }
        (low <= high).then(|| middle + along * aim.dot(along).max(low).min(high))
    }
}

/// The allowed velocity nearest to `aim`, for limits that are known to allow one.
pub(super) fn nearest(limits: &[Limit], max_speed: f32, aim: Vec2) -> Option<Vec2> {
    limits.iter().enumerate().try_fold(aim, |best, (index, limit)| {
        if limit.allows(best) {
            Some(best)
        } else {
            limit.best_on_edge(&limits[..index], max_speed, aim)
        }
    })
}

/// The outline of what is allowed. It is empty if that has no area.
pub(super) fn outline(limits: &[Limit], max_speed: f32) -> Vec<Vec2> {
    let step = std::f32::consts::TAU / CIRCLE_SIDES as f32;
    let circle = (0..CIRCLE_SIDES).map(|side| Vec2::from_angle(side as f32 * step) * max_speed);
    limits.iter().fold(circle.collect(), |ring: Vec<Vec2>, limit| {
        let mut clipped = Vec::with_capacity(ring.len() + 1);
        for (from, to) in crate::nav::geom::plan::ring_edges(&ring) {
            let (before, after) = (limit.slack(from), limit.slack(to));
            if before >= 0.0 {
                clipped.push(from);
            }
            if (before >= 0.0) != (after >= 0.0) {
                clipped.push(from.lerp(to, before / (before - after)));
            }
        }
        clipped
    })
}
