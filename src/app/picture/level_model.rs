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

    /// With the index for picking, which would otherwise stall the first hover.
    pub fn indexed(level: Level) -> Self {
        puffin::profile_scope!("measure level");
        let any_ray = Ray { origin: Vec3::ZERO, direction: Vec3::NEG_Y };
        // Not in rayon's pool, where the crowd's ticks would wait for it.
        let extent = std::thread::scope(|scope| {
            // With no thread to be had, the first hover builds it.
            _ = std::thread::Builder::new()
                .name("index".to_owned())
                .spawn_scoped(scope, || level.raycast(any_ray));
            Extent::of_level(&level)
        });
        Self { extent, level }
    }

    /// The unit normal of a triangle; zero if it has no area.
    pub fn normal(&self, triangle: usize) -> Vec3 {
        let [a, b, c] = self.level.corners(triangle);
        (b - a).cross(c - a).normalize_or_zero()
    }
}
