//! The levels and the prop inside the binary. `meshes/generator` writes them.

use std::path::Path;

use navscope::formats::{self, FileError, Opened, ReadOptions};
use navscope::glam::Vec3;

pub struct BuiltinLevel {
    pub name: &'static str,
    pub description: &'static str,
    pub obj: &'static [u8],
    /// The ends of a path that shows the level off, for the default agent.
    pub sample_path: [Vec3; 2],
}

/// The first is the default.
pub const LEVELS: &[BuiltinLevel] = &[
    BuiltinLevel {
        name: "Citadel",
        description: "A castle on four storeys, with stairs, a ramp, doors and two bridges",
        obj: include_bytes!("../meshes/citadel.obj"),
        sample_path: [Vec3::new(-6.0, 0.0, 28.5), Vec3::new(19.5, 12.25, -19.5)],
    },
    BuiltinLevel {
        name: "Highlands",
        description: "Open hills, a mesa with cliffs, and a bridge over a gorge",
        obj: include_bytes!("../meshes/highlands.obj"),
        sample_path: [Vec3::new(29.0, 10.6, -27.0), Vec3::new(-24.0, 11.0, -24.0)],
    },
    BuiltinLevel {
        name: "Concourse",
        description: "Level ground for crowds: a wide square, a door, pillars and a corridor",
        obj: include_bytes!("../meshes/concourse.obj"),
        sample_path: [Vec3::new(45.0, 0.0, -24.0), Vec3::new(30.0, 0.0, 24.5)],
    },
];

/// The prop that the Obstacle tool starts with.
pub const PROP_FILE: &str = "boulder.obj";
pub const PROP_OBJ: &[u8] = include_bytes!("../meshes/props/boulder.obj");

impl BuiltinLevel {
    pub fn open(&self, options: &ReadOptions) -> Result<Opened, FileError> {
        formats::open_bytes(&Path::new(self.name).with_extension("obj"), self.obj, options)
    }
}
