//! What each of a level's triangles is to an agent. Worked out once, for all tiles.

use glam::{DVec3, Vec3};

use crate::nav::level::shells::{ShellId, find_shells};
use crate::nav::level::topology::Topology;
use crate::nav::{BuildSettings, Level};

/// A face whose unit normal has less Y than this is a wall and not a slope.
const LEANING: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaceKind {
    /// Flat enough to stand on, or a bevel that is stepped over.
    Walkable,
    /// Looks up, but is too steep.
    Slope,
    /// Upright or overhanging.
    Wall,
    /// Would be walkable if it were wound the other way.
    Ceiling,
    /// Has no area, and is ignored.
    Degenerate,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FaceTraits {
    pub kind: FaceKind,
    /// Whether it rises by more than a step along its fall line.
    pub tall: bool,
    /// For each edge, whether no walkable face carries on across it. Only there can a floor end.
    pub rims: [bool; 3],
    pub shell: Option<ShellId>,
}

impl FaceTraits {
    /// Whether it is part of a solid or of a room.
    pub(crate) fn is_closed(&self) -> bool {
        self.shell.is_some()
    }
}

pub(crate) fn survey_of(level: &Level, settings: &BuildSettings) -> Vec<FaceTraits> {
    let agent = &settings.agent;
    let topology = Topology::new(level);
    let min_normal_y = f64::from(agent.min_normal_y());
    let mut faces: Vec<_> = (find_shells(level, &topology).into_iter().enumerate())
        .map(|(triangle, shell)| {
            let normal = level.area_vector(triangle);
            let kind = kind_of(normal, min_normal_y);
            let tall = kind != FaceKind::Walkable
                && rise(level.corners(triangle), normal) > f64::from(agent.max_climb);
            FaceTraits { kind, tall, rims: [true; 3], shell }
        })
        .collect();

    for edge in topology.edges().filter(|edge| edge.len() > 1) {
        let mut walkable_sides = [false; 2];
        for half in edge {
            walkable_sides[usize::from(half.forward)] |=
                faces[half.triangle as usize].kind == FaceKind::Walkable;
        }
        for half in edge.iter().filter(|_| walkable_sides == [true; 2]) {
            faces[half.triangle as usize].rims[usize::from(half.corner)] = false;
        }
    }
    faces
}

fn kind_of(normal: DVec3, min_normal_y: f64) -> FaceKind {
    match normal.y / normal.length() {
        up if up >= min_normal_y => FaceKind::Walkable,
        up if up >= LEANING => FaceKind::Slope,
        up if up <= -min_normal_y => FaceKind::Ceiling,
        up if up.is_nan() => FaceKind::Degenerate,
        _ => FaceKind::Wall,
    }
}

/// The height of the longest stretch of fall line in a triangle. A kerb along a sloping street
/// spans much height, but rises little.
fn rise([a, b, c]: [Vec3; 3], normal: DVec3) -> f64 {
    let level_line = DVec3::new(-normal.z, 0.0, normal.x);
    let (b, c) = ((b - a).as_dvec3().dot(level_line), (c - a).as_dvec3().dot(level_line));
    let width = b.max(c).max(0.0) - b.min(c).min(0.0);
    if width > 0.0 { level_line.length_squared() / width } else { 0.0 }
}
