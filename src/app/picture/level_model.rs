//! A level made ready for drawing and picking.

use glam::Vec3;
use navscope::{Level, Ray};

use super::Extent;

pub struct LevelModel {
    pub level: Level,
    pub extent: Extent,
}

impl LevelModel {
    /// Takes a while on a large level, so call it off the UI thread.
    pub fn new(level: Level) -> Self {
        puffin::profile_scope!("measure level");
        Self { extent: Extent::of_level(&level), level }
    }

    /// Builds the index for picking now, which would otherwise stall the first hover.
    pub fn indexed(self) -> Self {
        self.level.raycast(Ray { origin: Vec3::ZERO, direction: Vec3::NEG_Y });
        self
    }

    /// The unit normal of a triangle; zero if it has no area.
    pub fn normal(&self, triangle: usize) -> Vec3 {
        let [a, b, c] = self.level.corners(triangle);
        (b - a).cross(c - a).normalize_or_zero()
    }
}
