//! Tells the ground from the faces that cannot be part of a navmesh.

use glam::{DVec3, Vec3};
use rustc_hash::FxHashSet;

use super::{hair_at, warn_of};
use crate::nav::collections::position_key;
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::{plan, ring_edges};
use crate::nav::{BuildError, Warning};

/// A face that is narrower than this share of a hair is a line, but for rounding.
pub(super) const LINE_WIDTH: f32 = 0.25;

#[derive(Default)]
pub(super) struct Faces {
    /// Counter-clockwise in plan, each once.
    pub ground: Vec<[Vec3; 3]>,
    /// Those that are a line in plan, but not in space.
    pub upright: Vec<[Vec3; 3]>,
    downward: Vec<[Vec3; 3]>,
}

fn area_vector(corners: &[Vec3; 3]) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    (b - a).cross(c - a)
}

impl Faces {
    pub(super) fn sort(triangles: Vec<[Vec3; 3]>) -> Result<Self, BuildError> {
        let (mut faces, mut seen) = (Self::default(), FxHashSet::default());
        for corners in triangles {
            let normal = area_vector(&corners);
            let lengths = ring_edges(&corners).map(|(a, b)| plan(a).distance(plan(b)));
            let hair_wide = lengths.fold(0.0, f64::max) * f64::from(hair_at(corners[0]));
            if normal.y.abs() <= hair_wide && normal.with_y(0.0).length() > hair_wide {
                faces.upright.push(corners);
            } else if normal.y < -hair_wide {
                faces.downward.push(corners);
            } else if normal.y > hair_wide * f64::from(LINE_WIDTH) {
                let mut key = corners.map(position_key);
                key.sort_unstable();
                if seen.insert(key) {
                    faces.ground.push(corners);
                }
            }
        }
        if faces.ground.is_empty() { Err(faces.explain_empty()) } else { Ok(faces) }
    }

    fn explain_empty(&self) -> BuildError {
        let normals = || self.upright.iter().chain(&self.downward).map(area_vector);
        let total: f64 = normals().map(DVec3::length).sum();
        let toward = |axis: DVec3| normals().map(|normal| normal.dot(axis)).sum::<f64>() / total;
        if total == 0.0 {
            BuildError::NoFaces
        } else if toward(DVec3::Z) > 0.5 && toward(DVec3::Z) > toward(DVec3::NEG_Y) {
            BuildError::LooksZUp { share: (100.0 * toward(DVec3::Z)) as f32 }
        } else if self.downward.is_empty() {
            BuildError::AllUpright
        } else {
            BuildError::FacesDown
        }
    }

    pub(super) fn warnings(&self, step: f32) -> impl Iterator<Item = Warning> + use<> {
        let is_tall =
            |face: &[Vec3; 3]| Bounds::enclosing(*face).size().y > step + hair_at(face[0]);
        let tall: Vec<_> = self.upright.iter().copied().filter(is_tall).collect();
        let upright = format!(
            "upright faces cannot be stood on, and join no levels that are over {step} m apart; to \
             cross them, add a link or raise `--max-climb`, which counts up to half of \
             `--agent-height`; if the level is Z-up, pass `--up z`"
        );
        let downward = "faces that are wound downward are left out; if they are ground, flip them";
        [warn_of(&self.downward, "faces", downward), warn_of(&tall, "faces", &upright)]
            .into_iter()
            .flatten()
    }
}
