//! The geometry of placed pieces. A question goes into each piece's own space, in `f64`.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec3};

use super::shape::{Contact, Shape, first_hit, nearest_contact};
use crate::nav::Bounds;
use crate::nav::geom::{Bvh, Sweep};

/// A shape in its place.
#[derive(Clone, Debug)]
pub(super) struct Body {
    pub shape: Arc<Shape>,
    pub world_from_piece: DAffine3,
    piece_from_world: DAffine3,
    /// In the world; `None` without triangles.
    pub bounds: Option<Bounds>,
}

impl Body {
    pub(super) fn new(shape: Arc<Shape>, world_from_piece: DAffine3) -> Self {
        let bounds = (shape.triangles.bounds())
            .map(|own| carried_box(own.min.as_dvec3(), own.max.as_dvec3(), &world_from_piece));
        Self { shape, world_from_piece, piece_from_world: world_from_piece.inverse(), bounds }
    }

    fn own(&self, point_in_world: DVec3) -> DVec3 {
        self.piece_from_world.transform_point3(point_in_world)
    }
}

impl PartialEq for Body {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape) && self.world_from_piece == other.world_from_piece
    }
}

/// The box round a box that is carried into another space, rounded outward.
pub(super) fn carried_box(min: DVec3, max: DVec3, transform: &DAffine3) -> Bounds {
    let centre = transform.transform_point3(min.midpoint(max));
    let half = transform.matrix3.abs() * ((max - min) / 2.0);
    Bounds {
        min: (centre - half).as_vec3().map(f32::next_down),
        max: (centre + half).as_vec3().map(f32::next_up),
    }
}

#[derive(Debug, Default)]
pub(super) struct Space {
    pub bodies: Vec<Body>,
    index: Bvh,
    /// The flier's.
    pub radius: f64,
}

impl Space {
    pub(super) fn new(bodies: Vec<Body>, radius: f64) -> Self {
        let index = Bvh::new((0..).zip(&bodies).filter_map(|(i, body)| Some((i, body.bounds?))));
        Self { bodies, index, radius }
    }

    /// Only the bodies whose boxes meet `area`, in order.
    pub(super) fn part_meeting(&self, area: Bounds) -> Self {
        let mut near = Vec::new();
        self.index.for_each_meeting(area, |body| near.push(body as usize));
        near.sort_unstable();
        Self::new(near.into_iter().map(|body| self.bodies[body].clone()).collect(), self.radius)
    }

    /// Whether the flier can go straight from one point to the other.
    pub(super) fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        self.hit(from.as_dvec3(), to.as_dvec3(), self.radius).is_none()
    }

    /// A point of the geometry that is nearer to the segment than `radius`.
    pub(super) fn hit(&self, from: DVec3, to: DVec3, radius: f64) -> Option<DVec3> {
        first_hit(&self.index, &Sweep::new(from, to, radius), |body| {
            let body = &self.bodies[body as usize];
            let hit = body.shape.hit(&Sweep::new(body.own(from), body.own(to), radius))?;
            Some(body.world_from_piece.transform_point3(hit))
        })
    }

    pub(super) fn nearest(&self, point: DVec3, within: f64) -> Option<Contact> {
        nearest_contact(&self.index, point, within, |body, within| {
            let body = &self.bodies[body as usize];
            let contact = body.shape.nearest(body.own(point), within)?;
            let position = body.world_from_piece.transform_point3(contact.position);
            let normal = body.world_from_piece.transform_vector3(contact.normal);
            Some(Contact { position, normal, ..contact })
        })
    }

    /// The distance to the geometry, or `most` if that is less.
    pub(super) fn distance(&self, point: DVec3, most: f64) -> f64 {
        self.nearest(point, most).map_or(most, |contact| contact.distance)
    }

    /// Whether a point is inside a solid of any piece.
    pub(super) fn is_solid(&self, point: DVec3) -> bool {
        let mut solid = false;
        self.index.for_each_meeting(Bounds::around(point.as_vec3(), Vec3::ZERO), |body| {
            let body = &self.bodies[body as usize];
            solid = solid || body.shape.is_solid(body.own(point).as_vec3());
        });
        solid
    }

    /// Visits at least the triangles that meet a box of some other space, with their corners in it.
    pub(super) fn for_each_triangle(
        &self,
        [min, max]: [DVec3; 2],
        world_from_other: &DAffine3,
        mut visit: impl FnMut([DVec3; 3]),
    ) {
        self.index.for_each_meeting(carried_box(min, max, world_from_other), |body| {
            let body = &self.bodies[body as usize];
            let piece_from_other = body.piece_from_world * *world_from_other;
            let other_from_piece = piece_from_other.inverse();
            let area = carried_box(min, max, &piece_from_other);
            body.shape.triangles.for_each_meeting(area, |triangle| {
                visit(body.shape.corners(triangle).map(|at| other_from_piece.transform_point3(at)));
            });
        });
    }
}
