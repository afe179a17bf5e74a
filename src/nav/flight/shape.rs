//! A level made ready for a flier's questions, in its own space. Pieces of one level share it.

use std::sync::Arc;

use glam::{DVec3, Vec3};

use crate::nav::geom::{Bvh, Sweep, nearest_on_triangle};
use crate::nav::level::shells::{ShellId, Windings, shells_of};
use crate::nav::{Bounds, Level, Ray};

/// Directions that no modeller lines an edge up with.
const ODD_DIRECTIONS: [Vec3; 3] = [
    Vec3::new(0.137_21, 0.970_43, 0.198_57),
    Vec3::new(-0.291_73, -0.943_19, 0.159_11),
    Vec3::new(0.613_37, 0.271_93, -0.741_53),
];

#[derive(Debug)]
pub(super) struct Shape {
    pub level: Arc<Level>,
    pub triangles: Bvh,
    /// Only the triangles that belong to a shell.
    closed: Bvh,
    shells: Vec<Option<ShellId>>,
}

/// The nearest spot of a surface.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub distance: f64,
    pub position: DVec3,
    /// Of its face; zero if that has no area.
    pub normal: DVec3,
}

impl Shape {
    pub(super) fn new(level: Arc<Level>) -> Self {
        let shells = shells_of(&level);
        let boxes = (0..shells.len()).map(|i| (i as u32, Bounds::enclosing(level.corners(i))));
        let closed = Bvh::new(boxes.clone().filter(|item| shells[item.0 as usize].is_some()));
        let triangles = Bvh::new(boxes);
        Self { level, triangles, closed, shells }
    }

    pub(super) fn corners(&self, triangle: u32) -> [DVec3; 3] {
        let [a, b, c] = self.level.corners(triangle as usize);
        [a.as_dvec3(), b.as_dvec3(), c.as_dvec3()]
    }

    /// A point that the ball hits; not always the first.
    pub(super) fn hit(&self, sweep: &Sweep) -> Option<DVec3> {
        first_hit(&self.triangles, sweep, |triangle| sweep.hit_triangle(self.corners(triangle)))
    }

    pub(super) fn nearest(&self, point: DVec3, within: f64) -> Option<Contact> {
        nearest_contact(&self.triangles, point, within, |triangle, _| {
            let position = nearest_on_triangle(self.corners(triangle), point);
            let normal = self.level.area_vector(triangle as usize).normalize_or_zero();
            Some(Contact { distance: position.distance(point), position, normal })
        })
    }

    /// A ray that grazes an edge may miscount, so two of three decide.
    pub(super) fn is_solid(&self, origin: Vec3) -> bool {
        let point = Bounds::around(origin, Vec3::ZERO);
        if !self.closed.bounds().is_some_and(|bounds| bounds.meets(point)) {
            return false;
        }
        let says_solid =
            |n: usize| self.starts_in_solid(Ray { origin, direction: ODD_DIRECTIONS[n] });
        let first = says_solid(0);
        if first == says_solid(1) { first } else { says_solid(2) }
    }

    fn starts_in_solid(&self, ray: Ray) -> bool {
        let mut windings = Windings::default();
        let enter = |bounds| ray.enter_bounds(bounds);
        self.closed.minimise(f32::INFINITY, enter, |triangle, best| {
            let triangle = triangle as usize;
            if let Some(shell) = self.shells[triangle]
                && ray.hit_triangle(self.level.corners(triangle)).is_some()
            {
                let leaves = self.level.area_vector(triangle).dot(ray.direction.as_dvec3()) > 0.0;
                windings.cross(shell, leaves);
            }
            best
        });
        windings.is_solid()
    }
}

/// Tries the items along a sweep until `hit` finds something in one.
pub(super) fn first_hit(
    index: &Bvh,
    sweep: &Sweep,
    hit: impl Fn(u32) -> Option<DVec3>,
) -> Option<DVec3> {
    let mut found = None;
    let enter = |bounds| sweep.enter_bounds(bounds);
    index.minimise(f32::INFINITY, enter, |item, best| {
        found = hit(item);
        if found.is_some() { f32::NEG_INFINITY } else { best }
    });
    found
}

/// The nearest of the items' contacts. `contact` is told the distance that it has to beat.
pub(super) fn nearest_contact(
    index: &Bvh,
    point: DVec3,
    mut within: f64,
    contact: impl Fn(u32, f64) -> Option<Contact>,
) -> Option<Contact> {
    let mut nearest = None;
    let to_box = |bounds: Bounds| {
        point.distance(point.max(bounds.min.as_dvec3()).min(bounds.max.as_dvec3())) as f32
    };
    index.minimise((within as f32).next_up(), to_box, |item, _| {
        if let Some(found) = contact(item, within).filter(|found| found.distance < within) {
            (within, nearest) = (found.distance, Some(found));
        }
        (within as f32).next_up()
    });
    nearest
}
