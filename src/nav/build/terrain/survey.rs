//! Sorts a level's triangles by the way they face.

use glam::Vec3;

use super::faces::{Face, SharedFace, Surface};
use super::lattice::{Precision, is_within};
use crate::nav::build::facing::Facing;
use crate::nav::geom::Bounds;
use crate::nav::{Agent, BuildError, Level, Warning};

#[derive(Default)]
pub(super) struct Survey {
    pub upward: Surface,
    /// Turned over, to be counter-clockwise like the rest.
    pub downward: Vec<Face>,
    /// Those that are a line in plan.
    pub upright: Vec<[Vec3; 3]>,
    pub warnings: Vec<Warning>,
}

impl Survey {
    pub(super) fn new(
        level: &Level,
        agent: Agent,
        Precision { hair, limit, .. }: Precision,
    ) -> Result<Self, BuildError> {
        let count = level.triangles().len();
        let vertices = level.vertices().iter().map(|&vertex| vertex.into()).collect();
        let upward = Surface { vertices, faces: Vec::with_capacity(count) };
        let mut survey = Self { upward, ..Self::default() };
        let is_all_near = level.vertices().iter().all(|&vertex| is_within(vertex, limit));
        let least_y = f64::from(agent.min_normal_y());
        let mut marked = level.impassable().iter().peekable();
        let (mut too_far, mut has_flat) = (Bounds::EMPTY, false);
        for triangle in 0..count {
            let (corners @ [a, b, c], normal) =
                (level.corners(triangle), level.area_vector(triangle));
            let is_marked = marked.next_if_eq(&&(triangle as u32)).is_some();
            let is_flat = normal.y > 0.0 && normal.y >= least_y * normal.length();
            let is_line = || {
                let size = Bounds::enclosing(corners).size().with_y(0.0).length();
                normal.y.abs() <= f64::from(size) * hair / 4.0
            };
            if !is_all_near && !corners.iter().all(|&corner| is_within(corner, limit)) {
                too_far = too_far.union(Bounds::enclosing(corners));
            } else if !is_flat && is_line() {
                survey.upright.push(corners);
            } else if normal.y > 0.0 {
                has_flat |= is_flat;
                let Face { gradient, walkable, .. } =
                    Face::new(corners, normal, is_flat && !is_marked);
                let corners = level.triangles()[triangle];
                survey.upward.faces.push(SharedFace { corners, gradient, walkable });
            } else {
                survey.downward.push(Face::new([a, c, b], normal, false));
            }
        }
        match (has_flat, too_far == Bounds::EMPTY) {
            (false, true) => {
                return Err(Facing::of(level, agent).fault().unwrap_or(BuildError::NoFaces));
            }
            (false, false) => return Err(BuildError::TooFarOut { limit }),
            (true, true) => {}
            (true, false) => {
                let message = format!(
                    "Triangles that reach more than {limit:.0} m from the origin are left out, as \
                     coordinates there are too coarse; move them nearer, or raise `--cell-size`."
                );
                survey.warnings.push(Warning::new(message, Some(too_far)));
            }
        }
        Ok(survey)
    }
}
