//! A polygon's detail, from loose triangles.

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::nav::collections::position_key;
use crate::nav::mesh::Detail;

/// Ground within this many metres of a plane needs no detail.
pub(super) const EVEN: f32 = 1e-4;

/// Corners at one position share a vertex.
pub(super) fn detail_of(triangles: impl IntoIterator<Item = [Vec3; 3]>) -> Detail {
    let (mut vertices, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |corner: Vec3| {
        *numbers.entry(position_key(corner)).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    };
    let triangles = triangles.into_iter().map(|corners| corners.map(&mut number)).collect();
    Detail { vertices, triangles }
}
