//! Cutting a face of n corners into n − 2 triangles that wind as it does.

use earcut::Earcut;
use glam::{DVec2, DVec3, Vec3};

/// Triangles may cover this much more or less than their face, as a share, before its outline is
/// said to cross itself. It allows for rounding in the file.
const AREA_SLACK: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outline {
    Sound,
    CrossesItself,
}

/// Keeps its buffers from one face to the next.
#[derive(Default)]
pub(super) struct Triangulator {
    earcut: Earcut<f64>,
    /// The face's corners, measured from its first.
    corners: Vec<DVec3>,
}

impl Triangulator {
    pub fn add(&mut self, vertices: &[Vec3], face: &[usize], out: &mut Vec<[u32; 3]>) -> Outline {
        let in_level = |corners: [usize; 3]| corners.map(|corner| face[corner] as u32);
        if face.len() == 3 {
            out.push(in_level([0, 1, 2]));
            return Outline::Sound;
        }
        let origin = vertices[face[0]].as_dvec3();
        self.corners.clear();
        self.corners.extend(face.iter().map(|&vertex| vertices[vertex].as_dvec3() - origin));

        let fan_normals = || self.corners[1..].windows(2).map(|side| side[0].cross(side[1]));
        let normal: DVec3 = fan_normals().sum();
        if fan_normals().all(|part| part.dot(normal) >= 0.0) {
            out.extend((2..face.len()).map(|corner| in_level([0, corner - 1, corner])));
            let cancels_out = normal == DVec3::ZERO && fan_normals().any(|part| part != normal);
            return if cancels_out { Outline::CrossesItself } else { Outline::Sound };
        }
        let (mut triangles, area) = self.clip_ears(normal.normalize());
        restore_dropped_corners(&mut triangles, face.len());
        out.extend(triangles.into_iter().map(in_level));
        let is_covered = (2.0 * area / normal.length() - 1.0).abs() <= AREA_SLACK;
        if is_covered { Outline::Sound } else { Outline::CrossesItself }
    }

    /// Triangles of the face's corners, counter-clockwise about `normal`, and the area they cover.
    fn clip_ears(&mut self, normal: DVec3) -> (Vec<[usize; 3]>, f64) {
        // Dropping an axis, unlike turning the face, keeps corners that are in line exactly so.
        let axis = normal.abs().max_position();
        let flatten = |p: &DVec3| [p[(axis + 1) % 3] * normal[axis].signum(), p[(axis + 2) % 3]];
        let mut indices: Vec<usize> = Vec::new();
        self.earcut.earcut(self.corners.iter().map(flatten), &[], &mut indices);

        let mut triangles = indices.as_chunks::<3>().0.to_vec();
        let mut flat_area = 0.0;
        for triangle in &mut triangles {
            let [a, b, c] = triangle.map(|corner| DVec2::from(flatten(&self.corners[corner])));
            let signed_area = (b - a).perp_dot(c - a) / 2.0;
            if signed_area < 0.0 {
                triangle.swap(1, 2);
            }
            flat_area += signed_area.abs();
        }
        (triangles, flat_area / normal[axis].abs())
    }
}

/// Earcut drops corners that repeat or lie in line. Each comes back as a sliver, so that the face
/// still shares every edge with its neighbours and a closed solid stays closed.
fn restore_dropped_corners(triangles: &mut Vec<[usize; 3]>, count: usize) {
    let mut is_used = vec![false; count];
    triangles.iter().flatten().for_each(|&corner| is_used[corner] = true);
    let start = is_used.iter().position(|&used| used).unwrap_or(0);
    let mut last_used = start;
    for corner in (start + 1..start + count).map(|corner| corner % count) {
        if is_used[corner] {
            last_used = corner;
        } else {
            triangles.push([last_used, corner, (corner + 1) % count]);
        }
    }
    triangles.resize(count - 2, [start; 3]);
}
