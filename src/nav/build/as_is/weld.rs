//! Gives vertices that are a hair apart the same position.

use glam::Vec3;

use super::hair_at;
use crate::nav::Level;
use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bounds, Bvh};

/// The level's triangles. Vertices above each other get the same place in plan, so that the top and
/// the foot of a step agree. A vertex moves onto an earlier one that stays, so nothing drifts.
pub(super) fn weld(level: &Level) -> Vec<[Vec3; 3]> {
    let mut vertices = level.vertices().to_vec();
    let mut loose = vec![false; vertices.len()];
    level.triangles().iter().flatten().for_each(|&vertex| loose[vertex as usize] = true);
    let footprint = |point: Vec3, reach| Bounds::around(point.with_y(0.0), Vec3::splat(reach));
    let used = (0..).zip(&vertices).filter(|&(vertex, _)| loose[vertex as usize]);
    let index = Bvh::new(used.map(|(vertex, &position)| (vertex, footprint(position, 0.0))));

    let mut column = Vec::new();
    for first in 0..vertices.len() {
        if !loose[first] {
            continue;
        }
        let (anchor, hair) = (vertices[first], hair_at(vertices[first]));
        index.for_each_meeting(footprint(anchor, hair), |vertex| {
            let vertex = vertex as usize;
            if loose[vertex] && plan(vertices[vertex]).distance(plan(anchor)) <= hair.into() {
                loose[vertex] = false;
                column.push(vertex);
            }
        });
        column.sort_by(|&a, &b| vertices[a].y.total_cmp(&vertices[b].y));
        let mut storey = f32::NEG_INFINITY;
        for vertex in column.drain(..) {
            if vertices[vertex].y - storey > hair {
                storey = vertices[vertex].y;
            }
            // Adding zero turns −0 into 0.
            vertices[vertex] = anchor.with_y(storey) + 0.0;
        }
    }
    level.triangles().iter().map(|corners| corners.map(|v| vertices[v as usize])).collect()
}
