//! Levels made of a few faces and boxes.

use std::collections::HashMap;

use navscope::Level;
use navscope::glam::{Affine3A, Vec3, vec3};

/// From and to, along one axis.
type Span = [f32; 2];

#[derive(Clone, Default)]
pub struct Sketch {
    triangles: Vec<[Vec3; 3]>,
}

impl Sketch {
    pub fn new() -> Self {
        Self::default()
    }

    /// A convex face, which looks toward the side from which it winds counter-clockwise.
    pub fn face(mut self, corners: &[Vec3]) -> Self {
        self.triangles.extend(corners[1..].windows(2).map(|side| [corners[0], side[0], side[1]]));
        self
    }

    /// A sheet that looks up and whose height changes along x.
    pub fn ramp(self, [x0, x1]: Span, [y0, y1]: Span, [z0, z1]: Span) -> Self {
        self.face(&[vec3(x0, y0, z0), vec3(x0, y0, z1), vec3(x1, y1, z1), vec3(x1, y1, z0)])
    }

    pub fn floor(self, x: Span, y: f32, z: Span) -> Self {
        self.ramp(x, [y, y], z)
    }

    /// A closed solid over a convex base that looks up.
    pub fn prism(mut self, base: &[Vec3], along: Vec3) -> Self {
        let top: Vec<_> = base.iter().map(|&corner| corner + along).collect();
        for (i, j) in (0..base.len()).zip((1..base.len()).chain([0])) {
            self = self.face(&[base[i], base[j], top[j], top[i]]);
        }
        self.face(&top).and(Self::new().face(base).inside_out())
    }

    /// A closed box.
    pub fn block(self, [x0, x1]: Span, [y0, y1]: Span, [z0, z1]: Span) -> Self {
        let base = [vec3(x0, y0, z0), vec3(x0, y0, z1), vec3(x1, y0, z1), vec3(x1, y0, z0)];
        self.prism(&base, Vec3::Y * (y1 - y0))
    }

    /// A closed solid under [`Self::ramp`]'s sheet, rising from y = 0.
    pub fn wedge(self, [x0, x1]: Span, rise: f32, [z0, z1]: Span) -> Self {
        self.prism(&[vec3(x0, 0.0, z0), vec3(x1, 0.0, z0), vec3(x1, rise, z0)], Vec3::Z * (z1 - z0))
    }

    /// A wall across x = 0. With no thickness it is a single face.
    pub fn wall(self, thickness: f32, y: Span, z: Span) -> Self {
        if thickness > 0.0 {
            return self.block([-thickness / 2.0, thickness / 2.0], y, z);
        }
        self.face(&[(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, j)| vec3(0.0, y[i], z[j])))
    }

    /// Ground in squares of a metre, reaching `half_size` from the origin.
    pub fn terrain(mut self, half_size: i16, height: impl Fn(f32, f32) -> f32) -> Self {
        for (i, j) in super::product(-half_size..half_size, -half_size..half_size) {
            let corners = [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)];
            let lifted = |(x, z): (i16, i16)| vec3(x.into(), height(x.into(), z.into()), z.into());
            self = self.face(&corners.map(lifted));
        }
        self
    }

    pub fn and(mut self, other: Self) -> Self {
        self.triangles.extend(other.triangles);
        self
    }

    pub fn inside_out(mut self) -> Self {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self
    }

    /// Leaves out the faces that look toward `direction`.
    pub fn open_toward(mut self, direction: Vec3) -> Self {
        self.triangles.retain(|&[a, b, c]| (b - a).cross(c - a).normalize().dot(direction) < 0.9);
        self
    }

    pub fn transformed(mut self, transform: Affine3A) -> Self {
        self.triangles.iter_mut().flatten().for_each(|p| *p = transform.transform_point3(*p));
        self
    }

    /// Corners at one position share a vertex.
    pub fn level(&self) -> Level {
        let (mut vertices, mut indices) = (Vec::new(), HashMap::new());
        let mut weld = |corner: Vec3| {
            *indices.entry(corner.to_array().map(f32::to_bits)).or_insert_with(|| {
                vertices.push(corner);
                vertices.len() as u32 - 1
            })
        };
        let triangles = self.triangles.iter().map(|corners| corners.map(&mut weld)).collect();
        Level::new(vertices, triangles).unwrap()
    }

    /// Each triangle has vertices of its own, as from an exporter that splits them by normal.
    pub fn unwelded_level(&self) -> Level {
        let triangles = (0..self.triangles.len() as u32).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]);
        Level::new(self.triangles.concat(), triangles.collect()).unwrap()
    }
}
