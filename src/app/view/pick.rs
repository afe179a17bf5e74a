//! What is under the pointer. Only what is drawn can be picked.

use glam::Vec3;
use navscope::{PolyId, Ray};

use crate::app::picture::{Display, sink};
use crate::app::work::Work;

/// The first spot along `ray` that shows, with the polygon there if it is on the navmesh.
pub fn first_visible(work: &Work, display: Display, ray: Ray) -> Option<(Vec3, Option<PolyId>)> {
    puffin::profile_scope!("pick");
    let below_cut = |position: Vec3| position.y <= display.ceiling();
    let on_level = work.level().filter(|_| display.level).and_then(|model| {
        let is_solid =
            |triangle| display.solid_back_faces || model.normal(triangle).dot(ray.direction) < 0.0;
        model.level.raycast_where(ray, |hit| below_cut(hit.position) && is_solid(hit.triangle))
    });
    let on_mesh = work.mesh.as_ref().and_then(|mesh| mesh.pick(ray, |hit| below_cut(hit.position)));
    // The mesh is drawn through the floor that it dips into, and is picked likewise.
    let sink = sink(work.agent());
    let shows = |point: Vec3| {
        on_level.is_none_or(|hit| {
            let beyond = point - hit.position;
            let is_shallow = beyond.y.abs() <= sink.y && beyond.with_y(0.0).length() <= sink.x;
            beyond.dot(ray.direction) <= 0.0 || is_shallow
        })
    };
    let on_mesh =
        on_mesh.filter(|hit| shows(hit.position)).map(|hit| (hit.position, Some(hit.polygon)));
    on_mesh.or(on_level.map(|hit| (hit.position, None)))
}
