//! Detour joins edges that are nearly on one line, and our mesh only those that are exactly on it.

use std::collections::BTreeMap;

use glam::Vec3;

use crate::formats::detour::detail::rounding_at;
use crate::formats::detour::joins::{Border, SLACK};

/// For each axis, coordinates that give way to another, by their bits. Every vertex that has one
/// is moved, so what was joined inside a tile stays joined.
#[derive(Default)]
pub(super) struct Alignment([BTreeMap<u32, f32>; 3]);

impl Alignment {
    pub(super) fn new(joined: &[[&Border; 2]]) -> Self {
        let mut alignment = Self::default();
        for [own, theirs] in joined {
            let [across, along] = own.axes();
            for end in [own.ends[1], theirs.ends[0], theirs.ends[1]] {
                alignment.unite(across, [own.ends[0], end], 2.0 * SLACK);
            }
            // Corners that miss each other by rounding would leave a hair of wall or of portal.
            for ends in [[own.ends[0], theirs.ends[1]], [own.ends[1], theirs.ends[0]]] {
                alignment.unite(along, ends, rounding_at(ends[0]));
            }
        }
        alignment
    }

    fn unite(&mut self, axis: usize, points: [Vec3; 2], reach: f32) {
        let [a, b] = points.map(|point| self.coordinate(axis, point[axis]));
        if a != b && (points[0][axis] - points[1][axis]).abs() <= reach {
            self.0[axis].insert(a.max(b).to_bits(), a.min(b));
        }
    }

    fn coordinate(&self, axis: usize, value: f32) -> f32 {
        // Adding zero turns −0 into 0.
        let mut value = value + 0.0;
        while let Some(&lower) = self.0[axis].get(&value.to_bits()) {
            value = lower;
        }
        value
    }

    pub(super) fn moved(&self, point: Vec3) -> Vec3 {
        Vec3::new(self.coordinate(0, point.x), point.y, self.coordinate(2, point.z))
    }
}
