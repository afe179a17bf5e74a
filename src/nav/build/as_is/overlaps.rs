//! Cuts away ground that other ground covers at the same height, so that the two meet edge to edge.

use glam::{DVec3, Vec3, Vec3Swizzles};

use super::hair_at;
use crate::nav::geom::plan::{fan, turn};
use crate::nav::geom::{Bounds, Bvh, Facet, clip_ring};

/// What is left of `ground` beside `covers`, or `None` if none of them reaches further than `depth`
/// into it within `step` of its height. `hides` is given a cover's number, the face's, and how much
/// higher the cover is. All are counter-clockwise in plan.
pub(crate) fn uncovered(
    ground: &[[Vec3; 3]],
    covers: &[[Vec3; 3]],
    [depth, step]: [f32; 2],
    hides: impl Fn(usize, usize, f64) -> bool,
) -> Option<Vec<[Vec3; 3]>> {
    let index = Bvh::new((0..).zip(covers.iter().map(|&cover| Bounds::enclosing(cover))));
    let (mut kept, mut is_deep, mut near) = (Vec::with_capacity(ground.len()), false, Vec::new());
    for (number, &corners) in ground.iter().enumerate() {
        let (face, hair) = (Facet::of(corners), f64::from(hair_at(corners[0])));
        let overlaps = |cover: &Facet, by: f64| {
            !face.is_clear_of(&cover.corners, by) && !cover.is_clear_of(&face.corners, by)
        };
        near.clear();
        index.for_each_meeting(Bounds::enclosing(corners).grown(Vec3::Y * step), |other| {
            let cover = Facet::of(covers[other as usize]);
            if overlaps(&cover, hair) {
                let mut shared = face.corners.to_vec();
                cover.clip(&mut shared, &mut Vec::new());
                let rises = shared.iter().map(|at| cover.height_at(at.xy()) - at.z);
                let rise = rises.clone().sum::<f64>() / shared.len() as f64;
                if rises.map(f64::abs).all(|rise| rise <= f64::from(step) + hair)
                    && hides(other as usize, number, if rise.abs() > hair { rise } else { 0.0 })
                {
                    is_deep |= overlaps(&cover, f64::from(depth) + hair);
                    near.push((other, cover));
                }
            }
        });
        if near.is_empty() {
            kept.push(corners);
            continue;
        }
        near.sort_by_key(|cover| cover.0);
        let beside = |parts: Vec<Vec<DVec3>>, (_, cover): &(u32, Facet)| {
            parts.into_iter().flat_map(|part| outside(part, cover, hair)).collect()
        };
        kept.extend(
            near.iter().fold(vec![face.corners.to_vec()], beside).iter().flat_map(|part| fan(part)),
        );
    }
    is_deep.then_some(kept)
}

/// The convex parts of a convex ring that are beside a triangle.
fn outside(mut ring: Vec<DVec3>, cover: &Facet, hair: f64) -> Vec<Vec<DVec3>> {
    if cover.is_clear_of(&ring, hair) {
        return vec![ring];
    }
    let mut parts = Vec::new();
    for (from, to) in cover.edges() {
        let depth = |at: DVec3| turn(from, to, at.xy()) / from.distance(to);
        if ring.iter().any(|&at| depth(at) < -hair) {
            parts.push(clip_ring(&ring, |at| -depth(at)));
            ring = clip_ring(&ring, depth);
        }
    }
    parts
}
