//! A level's triangle in cell space, with the exact measurements that the stages ask of it.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::survey::{FaceKind, FaceTraits};
use crate::nav::geom::plan::{ring_edges, turn};

#[derive(Clone, Debug)]
pub(super) struct Face {
    /// In cell space, with the height in metres as `z`.
    pub corners: [DVec3; 3],
    /// Metres of height for each cell in plan. Zero for an upright face.
    pub gradient: DVec2,
    /// Twice its area in plan; negative when it looks down.
    pub plan_turn: f64,
    pub traits: FaceTraits,
    /// Its index in the level.
    pub triangle: u32,
}

impl Face {
    pub(super) fn new(corners: [DVec3; 3], traits: FaceTraits, triangle: u32) -> Self {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        let gradient = if normal.z == 0.0 { DVec2::ZERO } else { -normal.xy() / normal.z };
        Self { corners, gradient, plan_turn: normal.z, traits, triangle }
    }

    #[inline]
    pub(super) fn is_walkable(&self) -> bool {
        self.traits.kind == FaceKind::Walkable
    }

    /// The height of the face's plane, which goes on past its edges.
    #[inline]
    pub(super) fn height_at(&self, point: DVec2) -> f32 {
        let origin = self.corners[0];
        (origin.z + self.gradient.dot(point - origin.xy())) as f32
    }

    /// Whether the face is over or under `point`, or misses it by no more than `slack` cells.
    #[inline]
    pub(super) fn covers(&self, point: DVec2, slack: f64) -> bool {
        let [a, b, c] = self.corners.map(|corner| corner.xy());
        let inside = |from: DVec2, to: DVec2| {
            let depth = turn(from, to, point) * self.plan_turn.signum();
            depth >= 0.0 || depth * depth <= slack * slack * from.distance_squared(to)
        };
        self.plan_turn != 0.0 && inside(a, b) && inside(b, c) && inside(c, a)
    }

    /// The least difference in height between two faces' planes within `half_size` of `centre`.
    /// It is zero where they meet in a crease, however steep they are.
    pub(super) fn step_to(&self, other: &Self, centre: DVec2, half_size: DVec2) -> f32 {
        let closing = (self.gradient - other.gradient).abs().dot(half_size) as f32;
        ((self.height_at(centre) - other.height_at(centre)).abs() - closing).max(0.0)
    }

    /// The part of the face inside a box.
    pub(super) fn clipped(&self, min: DVec3, max: DVec3) -> Shard {
        let mut shard = Shard { points: [DVec3::ZERO; Shard::CAPACITY], count: 3 };
        shard.points[..3].copy_from_slice(&self.corners);
        for axis in 0..3 {
            shard.keep(|point| point[axis] - min[axis]);
            shard.keep(|point| max[axis] - point[axis]);
        }
        shard
    }
}

/// A convex piece of a face.
pub(super) struct Shard {
    points: [DVec3; Self::CAPACITY],
    count: usize,
}

impl Shard {
    /// Each of a box's six sides adds at most one corner to a triangle.
    const CAPACITY: usize = 9;

    pub(super) fn points(&self) -> &[DVec3] {
        &self.points[..self.count]
    }

    #[inline]
    fn keep(&mut self, depth: impl Fn(DVec3) -> f64) {
        if self.points().iter().all(|&point| depth(point) >= 0.0) {
            return;
        }
        let (before, count) = (self.points, std::mem::take(&mut self.count));
        let mut push = |point| {
            // Only rounding in a sliver can ask for more, and then the extra corner is a repeat.
            if self.count < Self::CAPACITY {
                self.points[self.count] = point;
                self.count += 1;
            }
        };
        for (from, to) in ring_edges(&before[..count]) {
            let (from_depth, to_depth) = (depth(from), depth(to));
            if from_depth >= 0.0 {
                push(from);
            }
            if from_depth * to_depth < 0.0 {
                push(from + (to - from) * (from_depth / (from_depth - to_depth)));
            }
        }
    }
}
