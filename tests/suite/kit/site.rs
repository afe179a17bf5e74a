//! A level set down somewhere and built. Questions are put in the sketch's own coordinates.

use std::fmt;

use navscope::glam::{Affine3A, Quat, Vec3, Vec3Swizzles, vec3};
use navscope::{BuildSettings, Level, NavMesh, PathResult};

use super::{Sketch, judge};

/// A turn about Y in degrees, and then a shift.
#[derive(Clone, Copy)]
pub struct Place {
    pub yaw: f32,
    pub offset: Vec3,
}

/// On the grid and off it, square to it, diagonal and in between.
pub const PLACES: [Place; 10] = [
    Place { yaw: 0.0, offset: Vec3::ZERO },
    Place { yaw: 0.0, offset: vec3(0.15, 0.1, 0.15) },
    Place { yaw: 3.0, offset: vec3(-0.07, -3.33, 0.22) },
    Place { yaw: 22.5, offset: vec3(19.1, 0.19, -0.04) },
    Place { yaw: 45.0, offset: Vec3::ZERO },
    Place { yaw: 45.0, offset: vec3(0.11, 7.01, 0.26) },
    Place { yaw: 90.0, offset: vec3(-40.02, 0.05, 0.29) },
    Place { yaw: 150.0, offset: vec3(0.2, -0.13, 9.7) },
    Place { yaw: 217.0, offset: vec3(103.4, 51.27, -77.7) },
    Place { yaw: 289.0, offset: vec3(-5.55, 1.0, -5.05) },
];

impl Place {
    pub fn world_from_sketch(self) -> Affine3A {
        let turn = Quat::from_rotation_y(self.yaw.to_radians());
        Affine3A::from_rotation_translation(turn, self.offset)
    }

    pub fn shifted(self, shift: Vec3) -> Self {
        Self { offset: self.offset + shift, ..self }
    }
}

pub struct Site {
    pub level: Level,
    pub mesh: NavMesh,
    pub settings: BuildSettings,
    pub place: Place,
}

impl Sketch {
    pub fn build(&self, place: Place, settings: &BuildSettings) -> Site {
        Site::new(&self.level(), place, settings)
    }

    /// Built at each of [`PLACES`].
    pub fn sites(&self, settings: &BuildSettings) -> impl Iterator<Item = Site> + use<> {
        let (level, settings) = (self.level(), *settings);
        PLACES.into_iter().map(move |place| Site::new(&level, place, &settings))
    }
}

impl Site {
    pub fn new(level: &Level, place: Place, settings: &BuildSettings) -> Self {
        let level = level.transformed(place.world_from_sketch()).unwrap();
        let built = navscope::build(&level, settings).unwrap_or_else(|error| {
            panic!("{error}; yaw {}, offset {}, {settings:?}", place.yaw, place.offset)
        });
        Self { level, mesh: built.mesh, settings: *settings, place }
    }

    pub fn in_world(&self, point: Vec3) -> Vec3 {
        self.place.world_from_sketch().transform_point3(point)
    }

    pub fn in_sketch(&self, point: Vec3) -> Vec3 {
        self.place.world_from_sketch().inverse().transform_point3(point)
    }

    pub fn path(&self, from: Vec3, to: Vec3) -> PathResult {
        self.mesh.find_path(self.in_world(from), self.in_world(to))
    }

    /// Whether mesh lies within half a metre straight above or below the point.
    pub fn covers(&self, point: Vec3) -> bool {
        judge::mesh_height_error(&self.mesh, self.in_world(point), 0.5).is_some()
    }

    /// Whether paths run both ways, from the very points and not from somewhere near them.
    pub fn joins(&self, a: Vec3, b: Vec3) -> bool {
        let is_at = |corner: &Vec3, end: Vec3| {
            let miss = *corner - self.in_world(end);
            miss.xz().length() < 0.02 && miss.y.abs() < 0.5
        };
        [(a, b), (b, a)].into_iter().all(|(from, to)| match self.path(from, to) {
            PathResult::Complete(path) => {
                is_at(&path.corners[0], from) && is_at(path.corners.last().unwrap(), to)
            }
            _ => false,
        })
    }

    /// Whether both points are on the mesh, with no path either way.
    pub fn parts(&self, a: Vec3, b: Vec3) -> bool {
        [(a, b), (b, a)].into_iter().all(|(from, to)| {
            self.covers(from) && matches!(self.path(from, to), PathResult::Partial(_))
        })
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let BuildSettings { agent, cell_size, cell_height, tile_size, .. } = self.settings;
        write!(
            formatter,
            "yaw {} at {}, radius {}, climb {}, cell {cell_size} by {cell_height}, tile {tile_size}",
            self.place.yaw, self.place.offset, agent.radius, agent.max_climb,
        )
    }
}
