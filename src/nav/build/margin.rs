//! Detail for a polygon whose outline has moved, and may reach beyond the ground that it had.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::detail::{EVEN, detail_unless_level, is_plane_through, own_detail};
use crate::nav::Polygon;
use crate::nav::geom::plan::{fan, plan, plan_with_height, ring_edges, turn};
use crate::nav::geom::{Segment, clip_ring};
use crate::nav::mesh::{Corner, Detail};

/// Triangles that cover a convex outline: the polygon's own where it lies, and beyond it a margin
/// at the height of the nearest point of its edge. Nothing if the corners tell as much.
pub(super) fn detail_over(polygon: Polygon, corners: &[Corner]) -> Detail {
    let outline: Vec<_> = corners.iter().map(|corner| corner.position).collect();
    if is_plane_through(polygon, &outline) {
        return Detail::default();
    }
    let hair = f64::from((outline[0].abs().max_element() * 2.0 * f32::EPSILON).max(EVEN));
    let [old, new] = [polygon.corners(), &outline].map(edges_of);
    // The edges of one outline that the other passes beyond.
    let passed = |edges: &[Segment], ring: &[Vec3]| -> Vec<Segment> {
        let is_passed = |edge: &&Segment| ring.iter().any(|&at| edge.depth(plan(at)) < -hair);
        edges.iter().filter(is_passed).copied().collect()
    };
    let (cutting, outgrown) = (passed(&new, polygon.corners()), passed(&old, &outline));
    if cutting.is_empty() && outgrown.is_empty() && !polygon.detail().1.is_empty() {
        return own_detail(polygon);
    }

    let mut triangles = Vec::new();
    for triangle in polygon.triangles() {
        let mut part = triangle.map(plan_with_height).to_vec();
        for edge in &cutting {
            let inside = |point: DVec3| turn(edge.start, edge.end, point.xy());
            if part.iter().any(|&point| inside(point) < 0.0) {
                part = clip_ring(&part, inside);
            }
        }
        triangles.extend(fan(&part));
    }
    let whole: Vec<_> = outline.iter().copied().map(plan_with_height).collect();
    for edge in &outgrown {
        add_strip(polygon, edge, &whole, hair, &mut triangles);
    }
    for (before, after) in ring_edges(&old) {
        add_wedge(polygon, [before, after], &whole, hair, &mut triangles);
    }
    detail_unless_level(triangles, &outline)
}

/// Covers what lies square out from an edge of the polygon, following the ground along that edge.
fn add_strip(
    polygon: Polygon,
    edge: &Segment,
    whole: &[DVec3],
    hair: f64,
    triangles: &mut Vec<[Vec3; 3]>,
) {
    let (ahead, length) = (edge.direction(), edge.start.distance(edge.end));
    let along = |point: DVec2| ahead.dot(point - edge.start);
    let on_edge = polygon.detail().0.iter().map(|&vertex| plan(vertex));
    let mut bends: Vec<_> = on_edge.filter(|&at| edge.depth(at) < 2.0 * hair).map(along).collect();
    bends.retain(|&bend| hair < bend && bend < length - hair);
    bends.sort_by(f64::total_cmp);
    bends.dedup_by(|next, kept| *next - *kept < hair);
    let (beyond, mut from) = (clip_ring(whole, |point| -edge.depth(point.xy())), 0.0);
    for to in bends.into_iter().chain([length]) {
        let part = clip_ring(&beyond, |point| along(point.xy()) - from);
        let part = clip_ring(&part, |point| to - along(point.xy()));
        if !part.is_empty() {
            // A bend may be a step, with two heights, so the slope is taken between bends.
            let [near, far] = [0.25, 0.75].map(|share| {
                f64::from(polygon.height_at(edge.start + ahead * (from + (to - from) * share)))
            });
            let share = |point: DVec3| (along(point.xy()) - from) / (to - from);
            add_fan(&part, |point| near + (far - near) * (2.0 * share(point) - 0.5), triangles);
        }
        from = to;
    }
}

/// Covers what lies between the strips of two edges, at the height of their corner.
fn add_wedge(
    polygon: Polygon,
    [before, after]: [Segment; 2],
    whole: &[DVec3],
    hair: f64,
    triangles: &mut Vec<[Vec3; 3]>,
) {
    let (corner, [from, to]) = (after.start, [before, after].map(Segment::direction));
    let part = [-(from + to).perp(), from, -to].iter().fold(whole.to_vec(), |part, inward| {
        clip_ring(&part, |point| inward.dot(point.xy() - corner))
    });
    if part.iter().any(|point| point.xy().distance(corner) > hair) {
        let height = polygon.height_at(corner).into();
        add_fan(&part, |_| height, triangles);
    }
}

fn add_fan(ring: &[DVec3], height: impl Fn(DVec3) -> f64, triangles: &mut Vec<[Vec3; 3]>) {
    let ring: Vec<_> = ring.iter().map(|&point| point.with_z(height(point))).collect();
    triangles.extend(fan(&ring));
}

fn edges_of(ring: &[Vec3]) -> Vec<Segment> {
    ring_edges(ring).map(|(a, b)| Segment { start: plan(a), end: plan(b) }).collect()
}
