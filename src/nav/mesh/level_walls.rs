//! The feet of the level's walls. The mesh stops short of them, so it cannot tell by itself which
//! side of a thin wall a point is on.

use std::sync::{Arc, OnceLock};

use glam::{DVec2, Vec3};

use super::NavMesh;
use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bounds, Bvh, Segment};

/// A point this far behind a wall's foot is on its face, in metres.
const ON_FACE: f64 = 0.005;

#[derive(Debug, Default)]
pub(super) struct LevelWalls {
    /// Each has its floor to its left.
    feet: Vec<[Vec3; 2]>,
    index: OnceLock<Bvh>,
}

impl NavMesh {
    /// A ready-made mesh has none.
    pub(crate) fn level_walls(&self) -> &[[Vec3; 2]] {
        &self.level_walls.feet
    }

    pub(crate) fn with_level_walls(self, feet: Vec<[Vec3; 2]>) -> Self {
        Self { level_walls: Arc::new(LevelWalls { feet, index: OnceLock::new() }), ..self }
    }

    /// Whether the way from a point to a spot runs into a wall of the floor that the point is at.
    pub(crate) fn is_behind_wall(&self, point: Vec3, spot: Vec3) -> bool {
        let LevelWalls { feet, index } = &*self.level_walls;
        let index = index
            .get_or_init(|| Bvh::new((0..).zip(feet.iter().map(|&foot| Bounds::enclosing(foot)))));
        // A point that is level with a crate's top is not held to the floor round the crate.
        let depth = (point.y - spot.y).abs() + self.agent.max_climb;
        let heights = [point.y - depth.min(self.agent.height), point.y + self.agent.max_climb];
        let area = Bounds::enclosing([point.with_y(heights[0]), spot.with_y(heights[1])]);
        index.any_meeting(area.grown(Vec3::splat(ON_FACE as f32)), |foot| {
            let [start, end] = feet[foot as usize].map(plan);
            let wall = Segment { start, end };
            let in_front: DVec2 = plan(point) + wall.direction().perp() * ON_FACE;
            wall.depth(in_front) > 0.0 && wall.meets(Segment { start: in_front, end: plan(spot) })
        })
    }
}
