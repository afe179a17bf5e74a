//! What the view tells a tool about the pointer.

use egui::Modifiers;
use glam::{Vec2, Vec3, Vec3Swizzles};
use navscope::{PolyId, Ray};

use crate::app::picture::Camera;

/// The visible spot under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub position: Vec3,
    /// `None` on the level where there is no navmesh.
    pub polygon: Option<PolyId>,
    pub modifiers: Modifiers,
}

/// What the active tool is told once a frame.
#[derive(Clone, Copy)]
pub struct Tick {
    /// Since the last frame.
    pub seconds: f32,
    pub hovered: Option<Pick>,
    /// How near the hovered spot a thing must be to count as under the pointer, in metres.
    pub reach: f32,
}

/// The line of sight through the pointer, for finding things that stand on the ground.
#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    /// Its direction is one metre long.
    pub ray: Ray,
    /// `None` against the sky.
    pub spot: Option<Pick>,
    pub modifiers: Modifiers,
    /// The height cut.
    pub ceiling: f32,
}

impl Pointer {
    /// How far off it meets an upright cylinder, unless that is cut away or behind the level.
    pub fn meets(&self, foot: Vec3, radius: f32, height: f32) -> Option<f32> {
        let Ray { origin, direction } = self.ray;
        let (offset, along) = ((origin - foot).xz(), direction.xz());
        // Straight down, the ray is within the radius all the way or not at all.
        let rate = along.length_squared().max(1e-12);
        let nearest = -offset.dot(along) / rate;
        let spare = radius * radius - (offset + along * nearest).length_squared();
        if spare < 0.0 || foot.y > self.ceiling {
            return None;
        }
        let half_chord = (spare / rate).sqrt();
        let [bottom, top] = [foot.y, foot.y + height].map(|y| (y - origin.y) / direction.y);
        let enters = (nearest - half_chord).max(bottom.min(top)).max(0.0);
        let leaves = (nearest + half_chord).min(bottom.max(top));
        let visible = self.spot.map_or(f32::INFINITY, |spot| spot.position.distance(origin));
        (enters <= leaves.min(visible)).then_some(enters)
    }

    /// Where to carry a thing that is now at `height`: to the navmesh under the pointer if that is
    /// within `step` of it, or else across the level plane, so that walls and roofs do not snatch it.
    pub fn ground_near(&self, height: f32, step: f32) -> Option<Vec3> {
        let is_near =
            |spot: &Pick| spot.polygon.is_some() && (spot.position.y - height).abs() <= step;
        let distance = (height - self.ray.origin.y) / self.ray.direction.y;
        let on_plane = (distance.is_finite() && distance > 0.0).then(|| self.ray.at(distance));
        self.spot.filter(is_near).map(|spot| spot.position).or(on_plane)
    }
}

/// What a drag with the primary button does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    MoveCamera,
    /// Moves the thing whose foot is here. The tool is given a pointer that aims at the foot,
    /// wherever the thing was taken hold of.
    Carry(Vec3),
    /// The tool follows the pointer.
    Paint,
    /// Draws a box on the screen.
    Enclose,
}

/// A box drawn on the screen.
#[derive(Clone, Copy)]
pub struct Marquee {
    pub camera: Camera,
    pub aspect: f32,
    /// Two opposite corners, in the camera's screen positions.
    pub corners: [Vec2; 2],
    /// The height cut.
    pub ceiling: f32,
}

impl Marquee {
    /// Whether it holds the foot, middle or head of a thing that is not cut away. It reaches
    /// through walls.
    pub fn holds(&self, foot: Vec3, height: f32) -> bool {
        let [a, b] = self.corners;
        let holds = |share: f32| {
            let at = self.camera.project(foot + Vec3::Y * height * share, self.aspect);
            at.is_some_and(|at| at.clamp(a.min(b), a.max(b)) == at)
        };
        foot.y <= self.ceiling && [0.0, 0.5, 0.9].into_iter().any(holds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pointer(origin: Vec3, direction: Vec3) -> Pointer {
        let ray = Ray { origin, direction: direction.normalize() };
        Pointer { ray, spot: None, modifiers: Modifiers::NONE, ceiling: f32::MAX }
    }

    #[test]
    fn a_cylinder_is_met_at_its_side_or_its_top() {
        let meets = |origin, direction| pointer(origin, direction).meets(Vec3::ZERO, 0.5, 2.0);
        assert_eq!(meets(Vec3::new(-5.0, 1.0, 0.0), Vec3::X), Some(4.5));
        assert_eq!(meets(Vec3::new(0.3, 9.0, 0.0), Vec3::NEG_Y), Some(7.0));
        assert_eq!(meets(Vec3::new(0.6, 9.0, 0.0), Vec3::NEG_Y), None);
        assert_eq!(meets(Vec3::new(-5.0, 2.1, 0.0), Vec3::X), None);
        assert_eq!(meets(Vec3::new(-5.0, 1.0, 0.0), Vec3::NEG_X), None);
    }

    #[test]
    fn a_cylinder_under_a_roof_or_over_the_cut_is_not_met() {
        let above = pointer(Vec3::Y * 9.0, Vec3::NEG_Y);
        let roof = Pick { position: Vec3::Y * 3.0, polygon: None, modifiers: Modifiers::NONE };
        assert_eq!(Pointer { spot: Some(roof), ..above }.meets(Vec3::ZERO, 0.5, 2.0), None);
        assert_eq!(Pointer { ceiling: -1.0, ..above }.meets(Vec3::ZERO, 0.5, 2.0), None);
    }
}
