//! A polygon's heights, from the source triangles under it.

use glam::Vec3Swizzles;
use smallvec::SmallVec;

use super::faces::{Face, FaceIndex, column, fan};
use crate::nav::build::detail::{EVEN, detail_of};
use crate::nav::geom::clip_ring;
use crate::nav::geom::plan::{plan, ring_edges, turn};
use crate::nav::mesh::{Corner, Detail};

/// The ground, clipped to a convex polygon; nothing if it is all in the plane of the corners.
pub(super) fn detail_under(ground: &FaceIndex, corners: &[Corner]) -> Detail {
    let outline: Vec<_> = corners.iter().map(|corner| plan(corner.position)).collect();
    let edges: Vec<_> = ring_edges(&outline).collect();
    let (mut triangles, mut plane) = (Vec::new(), None::<&Face>);
    let mut cutting = SmallVec::<[_; 4]>::new();
    ground.for_each_meeting(column(outline.iter().copied(), 0.0), |_, face| {
        let [p, q, r] = face.in_plan();
        cutting.clear();
        for &(a, b) in &edges {
            let [p, q, r] = [turn(a, b, p), turn(a, b, q), turn(a, b, r)];
            if p <= 0.0 && q <= 0.0 && r <= 0.0 {
                return;
            }
            if p < 0.0 || q < 0.0 || r < 0.0 {
                cutting.push((a, b));
            }
        }
        if cutting.is_empty() {
            triangles.push(face.corners);
        } else {
            let part = cutting.iter().fold(face.ring(), |part, &(a, b)| {
                clip_ring(&part, |point| turn(a, b, point.xy()))
            });
            triangles.extend(fan(&part));
        }
        if plane.is_none() && !triangles.is_empty() {
            plane = Some(face);
        }
    });
    let mut points = triangles.iter().flatten().chain(corners.iter().map(|c| &c.position));
    let is_even = plane.is_none_or(|plane| {
        points.all(|&point| (plane.height_at(plan(point)) as f32 - point.y).abs() <= EVEN)
    });
    if is_even { Detail::default() } else { detail_of(triangles) }
}
