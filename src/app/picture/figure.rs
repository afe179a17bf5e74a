//! Agents as they are drawn: one model, placed and coloured for each.

use glam::{Vec2, Vec3};

use super::Tag;

/// A body standing on the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    pub foot: Vec3,
    /// A unit vector in x and z.
    pub heading: Vec2,
    pub radius: f32,
    pub height: f32,
    pub tag: Tag,
    pub selected: bool,
}

/// One entry a figure, as the GPU takes them.
#[derive(Default)]
pub struct Figures {
    pub feet: Vec<[f32; 3]>,
    /// The heading's x and z, the radius and the height.
    pub builds: Vec<[f32; 4]>,
    /// The last channel is 255 for one that is selected.
    pub colours: Vec<[u8; 4]>,
    pub widest_radius: f32,
}

impl Figures {
    pub(super) fn push(&mut self, figure: &Figure, [red, green, blue]: [u8; 3]) {
        self.feet.push(figure.foot.to_array());
        self.builds.push([figure.heading.x, figure.heading.y, figure.radius, figure.height]);
        self.colours.push([red, green, blue, if figure.selected { u8::MAX } else { 0 }]);
        self.widest_radius = self.widest_radius.max(figure.radius);
    }
}
