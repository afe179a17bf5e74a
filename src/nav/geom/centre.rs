//! The middle of a polygon.

use glam::{DVec3, Vec3};

/// The mean of the corners, summed in `f64` so that it holds far from the origin.
pub fn centre(corners: &[Vec3]) -> Vec3 {
    (corners.iter().map(|corner| corner.as_dvec3()).sum::<DVec3>() / corners.len() as f64).as_vec3()
}
