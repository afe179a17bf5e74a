//! Levels made of boxes.

use navscope::glam::{Affine3A, Vec3, vec3};
use navscope::{Level, LevelError};

pub type Span = [f32; 2];

#[derive(Default)]
pub struct Solids {
    vertices: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
    /// Places the boxes that are added from now on.
    pub world_from_local: Affine3A,
}

impl Solids {
    pub fn solid(&mut self, x: Span, y: Span, z: Span) {
        const FACES: [[u32; 4]; 6] =
            [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
        let first = self.vertices.len() as u32;
        let corners = (0..8).map(|i| vec3(x[i & 1], y[(i >> 1) & 1], z[i >> 2]));
        self.vertices.extend(corners.map(|corner| self.world_from_local.transform_point3(corner)));
        for [a, b, c, d] in FACES.map(|face| face.map(|corner| first + corner)) {
            self.triangles.extend([[a, b, c], [a, c, d]]);
        }
    }

    pub fn into_level(self) -> Result<Level, LevelError> {
        Level::new(self.vertices, self.triangles)
    }
}
