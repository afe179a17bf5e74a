//! Labels each polygon with its island, so that an unreachable goal costs no search.

use super::{IslandId, Tile};
use crate::nav::collections::DisjointSets;

/// Returns how many islands there are.
pub(super) fn label_islands(tiles: &mut [Tile]) -> usize {
    let mut count = 0;
    let mut firsts = Vec::with_capacity(tiles.len());
    for tile in tiles.iter() {
        firsts.push(count);
        count += tile.polygons.len() as u32;
    }
    let mut islands = DisjointSets::new(count as usize);
    for (tile, &first) in tiles.iter().zip(&firsts) {
        for (number, polygon) in (first..).zip(&tile.polygons) {
            for across in tile.sides[polygon.sides.range()].iter().filter_map(|side| side.across) {
                islands.join(number, firsts[across.slot as usize] + across.index);
            }
        }
    }
    let (labels, island_count) = islands.into_labels();
    let polygons = tiles.iter_mut().flat_map(|tile| &mut tile.polygons);
    polygons.zip(labels).for_each(|(polygon, label)| polygon.island = IslandId(label));
    island_count
}
