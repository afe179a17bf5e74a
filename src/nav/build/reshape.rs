//! Giving polygons of a finished mesh a new outline.

use std::collections::BTreeMap;

use super::backend::split_ring;
use super::detail::own_detail;
use super::margin::detail_over;
use crate::nav::geom::plan::ring_area;
use crate::nav::mesh::{Corner, Detail, PolyRef, TileAssembler, TileShape};
use crate::nav::{NavMesh, Polygon, Traits};

/// A polygon that takes the place of another, or of some of it.
pub(crate) struct Part {
    pub corners: Vec<Corner>,
    pub detail: Detail,
    pub traits: Traits,
}

/// The convex parts of a polygon whose outline has become `ring`; `None` if that crosses itself.
pub(crate) fn reshaped(polygon: Polygon, ring: &[Corner]) -> Option<Vec<Part>> {
    let vertices: Vec<_> = ring.iter().map(|corner| corner.position).collect();
    if ring.len() < 3 || ring_area(&vertices) == 0.0 {
        return Some(Vec::new());
    }
    let part = |corners: Vec<Corner>| Part {
        detail: detail_over(polygon, &corners),
        corners,
        traits: polygon.traits(),
    };
    Some(split_ring(ring)?.into_iter().map(part).collect())
}

/// The tiles that hold some polygons, by slot, with their parts in their places.
pub(crate) fn tiles_with(
    mesh: &NavMesh,
    mut parts: BTreeMap<PolyRef, Vec<Part>>,
) -> Vec<(u32, TileShape)> {
    let mut shapes = Vec::new();
    for tile in mesh.tiles() {
        if parts.first_key_value().is_none_or(|(first, _)| first.slot != tile.id.slot) {
            continue;
        }
        let mut assembler = TileAssembler::default();
        for polygon in mesh.polygons_of(tile) {
            let unchanged = || {
                let corners = polygon.shape_corners().collect();
                vec![Part { corners, detail: own_detail(polygon), traits: polygon.traits() }]
            };
            for Part { corners, detail, traits } in
                parts.remove(&polygon.reference()).unwrap_or_else(unchanged)
            {
                assembler.add(&corners, detail, traits);
            }
        }
        shapes.push((tile.id.slot, assembler.finish()));
    }
    shapes
}
