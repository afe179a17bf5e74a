//! Labels each polygon with its island, so that an unreachable goal costs no search.
//!
//! A tile's polygons are first grouped into parts, which are joined within it. Only the parts have to
//! be joined again when another tile is replaced.

use smallvec::SmallVec;

use super::{IslandId, PolyRef, Tile};
use crate::nav::collections::DisjointSets;

/// A portal from a part of one tile to a part of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PartLink {
    own: u32,
    slot: u32,
    theirs: u32,
}

/// The `new` tiles still hold the islands and links of those that they replaced. Returns how many
/// islands there are, or `None` if the parts are joined as before and the labels stand.
pub(super) fn label_islands(tiles: &mut [Tile], new: &[u32], neighbours: &[u32]) -> Option<usize> {
    let mut has_changed = false;
    for &slot in new {
        let tile = &mut tiles[slot as usize];
        let count = tile.islands.len();
        find_parts(tile);
        has_changed |= tile.islands.len() != count;
    }
    // A link is kept by the lower of its two slots.
    let below = neighbours.iter().filter(|&slot| Some(slot) < new.last());
    for &slot in new.iter().chain(below) {
        let links = part_links(tiles, &tiles[slot as usize]);
        if *links != tiles[slot as usize].part_links[..] {
            tiles[slot as usize].part_links = links.into_vec();
            has_changed = true;
        }
    }
    has_changed.then(|| join_parts(tiles))
}

fn join_parts(tiles: &mut [Tile]) -> usize {
    let mut count = 0;
    let first_of = |tile: &Tile| {
        count += tile.islands.len() as u32;
        count - tile.islands.len() as u32
    };
    let firsts: Vec<_> = tiles.iter().map(first_of).collect();
    let mut islands = DisjointSets::new(count as usize);
    for (tile, &first) in tiles.iter().zip(&firsts) {
        for link in &tile.part_links {
            islands.join(first + link.own, firsts[link.slot as usize] + link.theirs);
        }
    }
    let (labels, island_count) = islands.into_labels();
    let parts = tiles.iter_mut().flat_map(|tile| &mut tile.islands);
    parts.zip(labels).for_each(|(island, label)| *island = IslandId(label));
    island_count
}

fn find_parts(tile: &mut Tile) {
    let mut parts = DisjointSets::new(tile.polygons.len());
    for (index, polygon) in (0..).zip(&tile.polygons) {
        let across = tile.sides[polygon.sides.range()].iter().filter_map(|side| side.across);
        across
            .filter(|other| other.slot == tile.id.slot && other.index < index)
            .for_each(|other| parts.join(index, other.index));
    }
    let (labels, count) = parts.into_labels();
    tile.polygons.iter_mut().zip(labels).for_each(|(polygon, part)| polygon.part = part);
    tile.islands.resize(count, IslandId(0));
}

fn part_links(tiles: &[Tile], tile: &Tile) -> SmallVec<[PartLink; 16]> {
    let mut links = SmallVec::new();
    for edges in tile.borders.chunk_by(|a, b| a.polygon == b.polygon) {
        let polygon = &tile.polygons[edges[0].polygon as usize];
        let across = tile.sides[polygon.sides.range()].iter().filter_map(|side| side.across);
        for PolyRef { slot, index } in across.filter(|other| other.slot > tile.id.slot) {
            let theirs = tiles[slot as usize].polygons[index as usize].part;
            links.push(PartLink { own: polygon.part, slot, theirs });
        }
    }
    links.sort_unstable();
    links.dedup();
    links
}
