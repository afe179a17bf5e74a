//! Triangles seen from above.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3A};

use crate::nav::geom::plan::{lift, plan, plan_with_height, turn};
use crate::nav::geom::{Bounds, Bvh};

#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    /// Counter-clockwise in plan.
    pub corners: [Vec3; 3],
    /// The rise for each metre along the axes of the plan.
    pub gradient: Vec2,
    pub walkable: bool,
}

impl Face {
    #[inline]
    pub(super) fn new(corners: [Vec3; 3], normal: DVec3, walkable: bool) -> Self {
        let gradient = (DVec2::new(-normal.x, normal.z) / normal.y).as_vec2();
        Self { corners, gradient, walkable }
    }

    #[inline]
    pub(super) fn in_plan(&self) -> [DVec2; 3] {
        let [a, b, c] = self.corners;
        [plan(a), plan(b), plan(c)]
    }

    /// Whether it is many hairs wide, and has no corner sharper than 23°.
    pub(super) fn is_stout(&self, hair: f64) -> bool {
        let [a, b, c] = self.in_plan();
        let longest_squared =
            a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        turn(a, b, c) >= 0.4 * longest_squared && longest_squared > (64.0 * hair).powi(2)
    }

    /// Its corners in plan, with the height third.
    pub(super) fn ring(&self) -> Vec<DVec3> {
        self.corners.map(plan_with_height).to_vec()
    }

    #[inline]
    pub(super) fn area(&self) -> f64 {
        let [a, b, c] = self.in_plan();
        turn(a, b, c) / 2.0
    }

    #[inline]
    pub(super) fn bounds(&self) -> Bounds {
        let [a, b, c] = self.corners;
        Bounds { min: a.min(b).min(c), max: a.max(b).max(c) }
    }

    /// On its plane.
    #[inline]
    pub(super) fn height_at(&self, point: DVec2) -> f64 {
        f64::from(self.corners[0].y) + self.gradient.as_dvec2().dot(point - plan(self.corners[0]))
    }

    /// Roughly how far outside it a point is; 0 if it is inside or on an edge.
    pub(super) fn distance_to(&self, point: DVec2) -> f64 {
        let [a, b, c] = self.in_plan();
        if turn(a, b, point).min(turn(b, c, point)).min(turn(c, a, point)) > 0.0 {
            return 0.0;
        }
        let beyond_box = (a.min(b).min(c) - point).max(point - a.max(b).max(c)).max_element();
        let beyond = |from: DVec2, to: DVec2| -turn(from, to, point) / from.distance(to);
        beyond(a, b).max(beyond(b, c)).max(beyond(c, a)).max(beyond_box).max(0.0)
    }
}

/// Everything over and under the box round some points in plan, grown by a margin.
pub(super) fn column(points: impl IntoIterator<Item = DVec2>, margin: f64) -> Bounds {
    let flat = Bounds::enclosing(points.into_iter().map(|point| lift(point, 0.0)));
    flat.grown(Vec3::splat(margin as f32).with_y(f32::MAX))
}

/// A tree over boxes laid flat, to be asked with a [`column()`].
pub(super) fn plan_index(boxes: impl Iterator<Item = Bounds>) -> Bvh {
    let flat = |Bounds { min, max }| Bounds { min: min.with_y(0.0), max: max.with_y(0.0) };
    Bvh::new((0..).zip(boxes.map(flat)))
}

/// A [`Face`] whose corners are places in a list of vertices.
#[derive(Clone, Copy)]
pub(super) struct SharedFace {
    pub corners: [u32; 3],
    pub gradient: Vec2,
    pub walkable: bool,
}

/// Faces that share their vertices.
#[derive(Default)]
pub(super) struct Surface {
    pub vertices: Vec<Vec3A>,
    pub faces: Vec<SharedFace>,
}

impl Surface {
    #[inline]
    pub(super) fn position(&self, vertex: u32) -> Vec3 {
        self.vertices[vertex as usize].into()
    }

    #[inline]
    pub(super) fn face(
        &self,
        &SharedFace { corners: [a, b, c], gradient, walkable }: &SharedFace,
    ) -> Face {
        Face { corners: [self.position(a), self.position(b), self.position(c)], gradient, walkable }
    }

    /// The least and the greatest corner of a face's box.
    #[inline]
    pub(super) fn extent(&self, face: &SharedFace) -> [Vec3A; 2] {
        let at = |corner: usize| self.vertices[face.corners[corner] as usize];
        let [a, b, c] = [at(0), at(1), at(2)];
        [a.min(b).min(c), a.max(b).max(c)]
    }

    /// Gives the face vertices of its own.
    pub(super) fn push(&mut self, Face { corners, gradient, walkable }: Face) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(corners.map(Vec3A::from));
        self.faces.push(SharedFace { corners: [first, first + 1, first + 2], gradient, walkable });
    }
}
