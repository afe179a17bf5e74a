//! Leaves out islands too small to matter.

use super::seams::Seams;
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::plan;
use crate::nav::mesh::Tile;
use crate::nav::{NavMesh, Polygon, Warning};

/// An island at a seam stays, as it is part of something larger. So do all, if all are small.
pub(super) fn drop_small(mesh: &mut NavMesh, least: f32, seams: &Seams) -> Option<Warning> {
    let mut areas = vec![0.0; mesh.island_count()];
    for polygon in mesh.polygons() {
        let is_at_seam = !seams.list.is_empty()
            && polygon.corners().iter().any(|&corner| seams.holds(plan(corner)));
        areas[polygon.island().0 as usize] +=
            if is_at_seam { f64::INFINITY } else { polygon.plan_area() };
    }
    let count = areas.iter().filter(|&&area| area < least.into()).count();
    if count == areas.len() {
        return None;
    }
    let is_small = |polygon: &Polygon| areas[polygon.island().0 as usize] < least.into();
    let place = Bounds::enclosing(mesh.polygons().find(is_small)?.corners().iter().copied());
    let without_small = |tile: &Tile| {
        let is_kept: Vec<_> = mesh.polygons_of(tile).map(|polygon| !is_small(&polygon)).collect();
        let kept = || tile.shape.filtered(|polygon| is_kept[polygon as usize]);
        is_kept.contains(&false).then(|| (tile.id.slot, kept()))
    };
    let shapes: Vec<_> = mesh.tiles().filter_map(without_small).collect();
    mesh.replace_tiles(shapes);
    let message = format!(
        "Islands under {least} m² are left out ({count} of them); lower `--min-island-area` to \
         keep them."
    );
    Some(Warning::new(message, Some(place)))
}
