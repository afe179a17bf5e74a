//! Leaves out islands too small to matter, such as the tops of crates and pillars.

use std::sync::Arc;

use super::PackedField;
use crate::nav::geom::Bounds;
use crate::nav::{BuildSettings, NavMesh};

pub(super) fn least_island_nodes(settings: &BuildSettings) -> usize {
    (settings.min_island_area / settings.cell_size.powi(2)).ceil() as usize
}

/// Islands are judged whole and by their count of nodes, so the tile size plays no part.
/// `node_counts` has one for each polygon. Returns where the dropped ones were.
pub(super) fn drop_small_islands(
    mesh: &mut NavMesh,
    node_counts: &[usize],
    settings: &BuildSettings,
) -> Vec<Bounds> {
    let mut islands = vec![(0, Bounds::EMPTY); mesh.island_count()];
    for (polygon, nodes) in mesh.polygons().zip(node_counts) {
        let (count, bounds) = &mut islands[polygon.island().0 as usize];
        *count += nodes;
        *bounds = bounds.union(Bounds::enclosing(polygon.corners().iter().copied()));
    }
    let least = least_island_nodes(settings);

    let mut replacements = Vec::new();
    for tile in mesh.tiles() {
        let kept: Vec<_> =
            mesh.polygons_of(tile).map(|p| islands[p.island().0 as usize].0 >= least).collect();
        if kept.contains(&false) {
            let mut shape = tile.shape.filtered(|polygon| kept[polygon as usize]);
            if let Some(field) = PackedField::of(&tile.shape) {
                shape.source = Some(Arc::new(field.filtered(&kept)));
            }
            replacements.push((tile.id.slot, shape));
        }
    }
    if !replacements.is_empty() {
        mesh.replace_tiles(replacements);
    }
    islands.into_iter().filter(|island| island.0 < least).map(|island| island.1).collect()
}
