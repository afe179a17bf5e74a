//! Leaves out islands too small to matter.

use std::collections::BTreeMap;

use super::seams::Seams;
use crate::nav::build::reshape::tiles_with;
use crate::nav::geom::Bounds;
use crate::nav::geom::plan::plan;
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
    let dropped: BTreeMap<_, _> =
        mesh.polygons().filter(is_small).map(|polygon| (polygon.reference(), Vec::new())).collect();
    let shapes = tiles_with(mesh, dropped);
    mesh.replace_tiles(shapes);
    let message = format!(
        "Islands under {least} m² are left out ({count} of them); lower `--min-island-area` to \
         keep them."
    );
    Some(Warning::new(message, Some(place)))
}
