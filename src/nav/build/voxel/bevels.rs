//! Steep faces that are only a step: a bevelled kerb, or a wrinkle in rubble. An agent that could
//! climb them if they were upright is not stopped because they lean.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::survey::{FaceKind, FaceTraits};

use crate::nav::geom::plan::{plan_with_height, turn};
use crate::nav::level::topology::Topology;
use crate::nav::{Agent, Level};

/// A walk that crosses more faces than this is circling a vertex.
const MOST_CROSSINGS: usize = 256;

/// The slopes that, along their fall line, have walkable ground on both sides within one step in
/// height and one stride, the agent's diameter, in plan.
pub(super) fn find_bevels(
    level: &Level,
    topology: &Topology,
    faces: &[FaceTraits],
    agent: &Agent,
) -> Vec<usize> {
    let is_candidate = |face: &FaceTraits| face.kind == FaceKind::Slope && !face.tall;
    if !faces.iter().any(is_candidate) {
        return Vec::new();
    }
    let mut neighbours = vec![[None; 3]; faces.len()];
    for edge in topology.edges() {
        for half in edge.iter().filter(|half| is_candidate(&faces[half.triangle as usize])) {
            let other = edge.iter().find(|other| {
                let face = &faces[other.triangle as usize];
                other.forward != half.forward
                    && (face.kind == FaceKind::Walkable || is_candidate(face))
            });
            neighbours[half.triangle as usize][usize::from(half.corner)] =
                other.map(|other| other.triangle);
        }
    }
    let slopes = Slopes { level, faces, neighbours, stride: 2.0 * f64::from(agent.radius) };
    (0..faces.len())
        .filter(|&face| is_candidate(&faces[face]) && slopes.is_step(face, agent.max_climb.into()))
        .collect()
}

struct Slopes<'a> {
    level: &'a Level,
    faces: &'a [FaceTraits],
    /// For each edge of a low slope, the walkable face or low slope across it.
    neighbours: Vec<[Option<u32>; 3]>,
    stride: f64,
}

/// A straight walk in plan to the end of the slopes.
struct Walk {
    length: f64,
    low: f64,
    high: f64,
}

impl Slopes<'_> {
    /// In plan, with the height as `z`.
    fn corners(&self, face: usize) -> [DVec3; 3] {
        self.level.corners(face).map(plan_with_height)
    }

    fn is_step(&self, face: usize, climb: f64) -> bool {
        let corners @ [a, b, c] = self.corners(face);
        let downhill = (b - a).cross(c - a).xy().normalize_or_zero();
        corners.iter().all(|&corner| {
            let start = corner.midpoint((a + b + c) / 3.0).xy();
            let walks = self.walk(face, start, downhill).zip(self.walk(face, start, -downhill));
            walks.is_some_and(|(down, up)| {
                down.length + up.length <= self.stride
                    && down.high.max(up.high) - down.low.min(up.low) <= climb
            })
        })
    }

    fn walk(&self, mut face: usize, start: DVec2, direction: DVec2) -> Option<Walk> {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for _ in 0..MOST_CROSSINGS {
            let corners = self.corners(face);
            let aside = corners.map(|corner| turn(start, start + direction, corner.xy()));
            let edge = (0..3).find(|&edge| aside[edge] <= 0.0 && aside[(edge + 1) % 3] > 0.0)?;
            let next = (edge + 1) % 3;
            let exit = corners[edge].lerp(corners[next], aside[edge] / (aside[edge] - aside[next]));
            (low, high) = (low.min(exit.z), high.max(exit.z));
            let length = exit.xy().distance(start);
            face = self.neighbours[face][edge].filter(|_| length <= self.stride)? as usize;
            if self.faces[face].kind == FaceKind::Walkable {
                return Some(Walk { length, low, high });
            }
        }
        None
    }
}
