//! A level's triangle in cell space, with the exact measurements that the stages ask of it.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::grid::CellRect;
use super::survey::{FaceKind, FaceTraits};
use crate::nav::geom::plan::turn;

#[derive(Clone, Debug)]
pub(super) struct Face {
    /// In cell space, with the height in metres as `z`.
    pub corners: [DVec3; 3],
    pub cells: CellRect,
    /// Metres of height for each cell in plan. Zero for an upright face.
    pub gradient: DVec2,
    /// Twice its area in plan; negative when it looks down.
    pub plan_turn: f64,
    pub traits: FaceTraits,
    /// Its index in the level.
    pub triangle: u32,
}

impl Face {
    #[inline]
    pub(super) fn new(corners: [DVec3; 3], traits: FaceTraits, triangle: u32) -> Self {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        let gradient = if normal.z == 0.0 { DVec2::ZERO } else { -normal.xy() / normal.z };
        Self {
            corners,
            cells: CellRect::under(corners),
            gradient,
            plan_turn: normal.z,
            traits,
            triangle,
        }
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

    /// Whether the face is over or under `point`, its edges included.
    #[inline]
    pub(super) fn covers(&self, point: DVec2) -> bool {
        let [a, b, c] = &self.corners;
        let (a, b, c) = (a.xy() - point, b.xy() - point, c.xy() - point);
        // Each is a corner's share of the point, times a positive number.
        let share = |from: DVec2, to: DVec2| from.perp_dot(to) * self.plan_turn;
        let least = -1e-12 * self.plan_turn * self.plan_turn;
        (share(a, b) > least) & (share(b, c) > least) & (share(c, a) > least)
    }

    /// Whether the face misses `point` by no more than about `slack` cells.
    #[inline]
    pub(super) fn nearly_covers(&self, point: DVec2, slack: f64) -> bool {
        let [a, b, c] = &self.corners;
        let inside = |from: DVec2, to: DVec2| {
            let depth = turn(from, to, point) * self.plan_turn.signum();
            depth >= 0.0 || depth * depth <= slack * slack * from.distance_squared(to)
        };
        self.plan_turn != 0.0
            && inside(a.xy(), b.xy())
            && inside(b.xy(), c.xy())
            && inside(c.xy(), a.xy())
    }

    /// The least difference in height between two faces' planes within `half_size` of `centre`.
    /// It is 0 or less where they meet in a crease, however steep they are.
    #[inline]
    pub(super) fn step_to(&self, other: &Self, centre: DVec2, half_size: DVec2) -> f32 {
        let closing = (self.gradient - other.gradient).abs().dot(half_size) as f32;
        (self.height_at(centre) - other.height_at(centre)).abs() - closing
    }

    /// The part of the face over a rectangle in plan.
    pub(super) fn over(&self, min: DVec2, max: DVec2) -> Shard {
        let mut shard = Shard::whole(self);
        for axis in 0..2 {
            shard.keep(|point| point[axis] - min[axis]);
            shard.keep(|point| max[axis] - point[axis]);
        }
        shard
    }

    #[inline]
    pub(super) fn between_heights(&self, low: f64, high: f64) -> Shard {
        let mut shard = Shard::whole(self);
        shard.keep(|point| point.z - low);
        shard.keep(|point| high - point.z);
        shard
    }
}

/// A convex piece of a face.
pub(super) struct Shard {
    points: [DVec3; Self::CAPACITY],
    count: usize,
}

impl Shard {
    /// Each of a rectangle's sides adds at most one corner to a triangle.
    const CAPACITY: usize = 7;

    #[inline]
    fn whole(face: &Face) -> Self {
        let [a, b, c] = face.corners;
        Self { points: [a, b, c, c, c, c, c], count: 3 }
    }

    #[inline]
    pub(super) fn points(&self) -> &[DVec3] {
        &self.points[..self.count]
    }

    #[inline(always)]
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
        let mut from = before[count - 1];
        for &to in &before[..count] {
            let (from_depth, to_depth) = (depth(from), depth(to));
            if from_depth * to_depth < 0.0 {
                push(from + (to - from) * (from_depth / (from_depth - to_depth)));
            }
            if to_depth >= 0.0 {
                push(to);
            }
            from = to;
        }
    }
}
