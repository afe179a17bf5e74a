//! Obstacles as solids.

use glam::Vec3;
use navscope::obstacles::{Obstacle, ObstacleShape};
use rustc_hash::FxHashMap;

use super::{Sketch, Tag};

/// Faces whose normals are further apart than about 14° have a line between them, which leaves a
/// cylinder's side smooth.
const CREASE_COSINE: f32 = 0.97;

impl Sketch {
    pub fn obstacles(&mut self, obstacles: &[Obstacle]) {
        for obstacle in obstacles {
            self.triangles.extend(obstacle.triangles().into_iter().map(|it| (it, Tag::Obstacle)));
            self.obstacle_edges(obstacle, Tag::ObstacleCrease);
        }
    }

    pub fn obstacle_edges(&mut self, obstacle: &Obstacle, tag: Tag) {
        let bits = |point: Vec3| point.to_array().map(f32::to_bits);
        let mut normals = FxHashMap::default();
        for [a, b, c] in obstacle.triangles() {
            let normal = (b - a).cross(c - a).normalize_or_zero();
            for ends in [[a, b], [b, c], [c, a]] {
                match normals.remove(&[ends[1], ends[0]].map(bits)) {
                    Some(across) if normal.dot(across) < CREASE_COSINE => {
                        self.lines.push((ends, tag));
                    }
                    Some(_) => {}
                    None => _ = normals.insert(ends.map(bits), normal),
                }
            }
        }
        // A hull that is a line or a point has no faces to be seen by.
        if let ObstacleShape::Hull(hull) = &obstacle.shape
            && let ends @ ([first] | [first, _]) = hull.vertices()
        {
            let placed = |end: Vec3| obstacle.position + end.rotate_y(obstacle.yaw.to_radians());
            self.lines.push(([*first, ends[ends.len() - 1]].map(placed), tag));
        }
    }
}
