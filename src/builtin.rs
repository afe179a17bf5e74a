//! The levels and the prop inside the binary. `meshes/generator` writes them.

use std::path::{Path, PathBuf};

use navscope::formats::{self, FileError, Opened, ReadOptions};
use navscope::glam::Vec3;

const CITADEL: &[u8] = include_bytes!("../meshes/citadel.obj");
const CONCOURSE: &[u8] = include_bytes!("../meshes/concourse.obj");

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
        obj: CITADEL,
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
        obj: CONCOURSE,
        sample_path: [Vec3::new(45.0, 0.0, -24.0), Vec3::new(30.0, 0.0, 24.5)],
    },
];

/// The prop that the Obstacle tool starts with.
pub const PROP_FILE: &str = "boulder.obj";
pub const PROP_OBJ: &[u8] = include_bytes!("../meshes/props/boulder.obj");

/// What the examples name, by its path in `meshes/`.
pub static FILES: &[(&str, &[u8])] = &[
    ("citadel.obj", CITADEL),
    ("concourse.obj", CONCOURSE),
    ("props/boulder.obj", PROP_OBJ),
    ("depot.obj", include_bytes!("../meshes/depot.obj")),
    ("uplands.png", include_bytes!("../meshes/uplands.png")),
    ("station/dish.obj", include_bytes!("../meshes/station/dish.obj")),
    ("station/hangar.obj", include_bytes!("../meshes/station/hangar.obj")),
    ("station/solar.obj", include_bytes!("../meshes/station/solar.obj")),
    ("station/tanks.obj", include_bytes!("../meshes/station/tanks.obj")),
    ("station/wheel.obj", include_bytes!("../meshes/station/wheel.obj")),
    ("terraces/balcony.obj", include_bytes!("../meshes/terraces/balcony.obj")),
    ("terraces/bridge.obj", include_bytes!("../meshes/terraces/bridge.obj")),
    ("terraces/court.obj", include_bytes!("../meshes/terraces/court.obj")),
    ("terraces/rotunda.obj", include_bytes!("../meshes/terraces/rotunda.obj")),
    ("terraces/stairs.obj", include_bytes!("../meshes/terraces/stairs.obj")),
];

/// A file name for one of [`LEVELS`] or [`FILES`], and what to write there.
pub fn file_for(name: &Path) -> Option<(PathBuf, &'static [u8])> {
    if let Some(level) = LEVELS.iter().find(|level| name == Path::new(level.name)) {
        return Some((Path::new(&level.name.to_lowercase()).with_extension("obj"), level.obj));
    }
    let &(_, bytes) = FILES.iter().find(|file| name == Path::new(file.0))?;
    Some((name.file_name()?.into(), bytes))
}

impl BuiltinLevel {
    pub fn open(&self, options: &ReadOptions) -> Result<Opened, FileError> {
        formats::open_bytes(&Path::new(self.name).with_extension("obj"), self.obj, options)
    }
}
