//! Where most of a level is, whatever stray triangles it has.

use glam::Vec3;

use super::Level;
use crate::nav::geom::Bounds;

/// The share of the level, at each end of each axis, that may be stray.
const STRAY_SHARE: f64 = 0.08;
/// In a larger level, the thickest of each run of triangles stands for the run.
const MOST_RUNS: usize = 512;

impl Level {
    /// A box round most of the level, which a stray triangle or vertex does not stretch. `None`
    /// without triangles.
    #[cfg_attr(feature = "unstable", visibility::make(pub), doc(hidden))]
    pub(crate) fn bulk(&self) -> Option<Bounds> {
        let count = self.triangles.len();
        let length = count.div_ceil(MOST_RUNS).max(1);
        // Weighing by thickness lets a big ground quad count, but not a spike to one misplaced vertex.
        let run_from = |first: usize| {
            let (mut thickest, mut weight) = ((0.0, first), 0.0);
            for triangle in first..count.min(first + length) {
                let thickness = thickness(self.corners(triangle));
                thickest = if thickness > thickest.0 { (thickness, triangle) } else { thickest };
                weight += thickness;
            }
            (Bounds::enclosing(self.corners(thickest.1)), weight)
        };
        let runs: Vec<_> = (0..count).step_by(length).map(run_from).collect();
        let allowance = runs.iter().map(|run| run.1).sum::<f64>() * STRAY_SHARE;
        let least = |corner: fn(Bounds) -> Vec3| {
            Vec3::from_array([0, 1, 2].map(|axis| {
                let values = runs.iter().map(|&(bounds, weight)| (corner(bounds)[axis], weight));
                least_after(allowance, values.collect())
            }))
        };
        let ends = [least(|bounds| bounds.min), -least(|bounds| -bounds.max)];
        (count > 0).then(|| Bounds::enclosing(ends))
    }
}

/// The least of the weighted values, once the lowest up to a weight of `allowance` are passed over.
fn least_after(mut allowance: f64, mut values: Vec<(f32, f64)>) -> f32 {
    let mut rest = &mut values[..];
    while rest.len() > 1 {
        let half = rest.len() / 2;
        rest.select_nth_unstable_by(half, |a, b| a.0.total_cmp(&b.0));
        let (lower, upper) = rest.split_at_mut(half);
        let weight: f64 = lower.iter().map(|(_, weight)| weight).sum();
        (rest, allowance) =
            if weight >= allowance { (lower, allowance) } else { (upper, allowance - weight) };
    }
    rest.first().map_or(0.0, |&(value, _)| value)
}

/// A triangle's least altitude.
fn thickness(corners: [Vec3; 3]) -> f64 {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let longest_squared =
        a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    ((b - a).cross(c - a).length_squared() / longest_squared.max(f64::MIN_POSITIVE)).sqrt()
}
