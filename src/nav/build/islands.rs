//! Leaves out the islands that are too small to matter, such as the tops of crates, and those that
//! are inside solids.

use std::sync::Arc;

use super::job::{Job, TileSurface};
use super::solids::{self, Island};
use crate::nav::geom::Bounds;
use crate::nav::{NavMesh, Warning};

/// What was left out.
pub(super) struct Pruned {
    pub small: Vec<Bounds>,
    pub warnings: Vec<Warning>,
    pub has_sky_box: bool,
}

/// Islands are judged whole and by their area before thinning, so the tile size plays no part.
/// `areas` has one for each polygon, and `small` is what the tiles have left out already.
pub(super) fn prune(job: &Job, mesh: &mut NavMesh, areas: &[f32], small: Vec<Bounds>) -> Pruned {
    let mut islands = vec![Island::default(); mesh.island_count()];
    for (polygon, &area) in mesh.polygons().zip(areas) {
        islands[polygon.island().0 as usize].add(polygon, area);
    }
    let mut pruned = Pruned { small, warnings: Vec::new(), has_sky_box: false };
    for island in &mut islands {
        island.is_dropped = island.exact_area < job.settings.min_island_area.into();
        pruned.small.extend(island.is_dropped.then_some(island.bounds));
    }
    if !job.rules.is_terrain() {
        solids::drop_enclosed(job.level, &job.rules, mesh, &mut islands, &mut pruned);
    }
    let without_dropped = mesh.tiles().filter_map(|tile| {
        let polygons = mesh.polygons_of(tile);
        let is_kept =
            Vec::from_iter(polygons.map(|it| !islands[it.island().0 as usize].is_dropped));
        is_kept.contains(&false).then(|| {
            let mut shape = tile.shape.filtered(|polygon| is_kept[polygon as usize]);
            shape.shrink_to_fit();
            if let Some(surface) = TileSurface::of(&tile.shape) {
                shape.source = Some(Arc::new(surface.filtered(&is_kept)));
            }
            (tile.id.slot, shape)
        })
    });
    let replacements = Vec::from_iter(without_dropped);
    if !replacements.is_empty() {
        mesh.replace_tiles(replacements);
    }
    pruned
}
