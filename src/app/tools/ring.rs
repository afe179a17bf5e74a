//! Moving a thing in a plane, and the ring by which it is turned.

use glam::Vec3;
use navscope::Ray;

use crate::app::picture::{Sketch, Tag};

/// Where `ray` meets the plane through `point`, unless that is so far off as to be the horizon.
pub fn on_plane(ray: Ray, point: Vec3, normal: Vec3) -> Option<Vec3> {
    let distance = (point - ray.origin).dot(normal) / ray.direction.dot(normal);
    let furthest = 20.0 * point.distance(ray.origin);
    (0.0..=furthest).contains(&distance).then(|| ray.at(distance))
}

/// Rounded to a tenth of a millimetre, so that the fields show no dust.
pub fn tidy(position: Vec3) -> Vec3 {
    position.map(|value| ((f64::from(value) * 1e4).round() / 1e4) as f32 + 0.0)
}

/// A level circle around the selected thing.
#[derive(Clone, Copy)]
pub struct Ring {
    pub centre: Vec3,
    pub radius: f32,
    /// The furthest from its line that it can be taken hold of, so that it takes no click that is
    /// meant for the thing.
    pub grip: f32,
}

impl Ring {
    /// The spot on it that is under the pointer.
    pub fn under(self, ray: Ray) -> Option<Vec3> {
        let spot = on_plane(ray, self.centre, Vec3::Y)?;
        let slack = (0.012 * spot.distance(ray.origin)).min(self.grip);
        ((spot.distance(self.centre) - self.radius).abs() <= slack).then_some(spot)
    }

    /// The angle about its centre between two spots, in degrees counter-clockwise.
    pub fn turn(self, from: Vec3, to: Vec3) -> f32 {
        let bearing = |spot: Vec3| (self.centre.z - spot.z).atan2(spot.x - self.centre.x);
        bearing(to).to_degrees() - bearing(from).to_degrees()
    }

    /// With a knob where the thing's own +x points.
    pub fn sketch(self, yaw: f32, is_lit: bool, sketch: &mut Sketch) {
        let tag = if is_lit { Tag::Draft } else { Tag::Selected };
        sketch.circle(self.centre, self.radius, tag);
        let heading = Vec3::X.rotate_y(yaw.to_radians());
        sketch.points.push((self.centre + heading * self.radius, tag));
    }
}
