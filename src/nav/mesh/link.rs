//! Joins tiles: gives new ones their sides, and mends those of the tiles around them.

use glam::Vec3;
use rayon::prelude::*;

use super::NavMesh;
use super::borders::FacingBorders;
use super::shape::Edge;
use super::tile::{BorderEdge, PolyRef, SideRecord, Tile};
use crate::nav::collections::Slice;
use crate::nav::geom::plan::{plan, turn};

/// So few are linked sooner than other threads wake.
const FEW_TILES: usize = 16;

/// Works out the sides of the new tiles in `slots`, which are in order, and mends those of the tiles
/// around them. `stale` has a tile's slot once for each of its portals to the old ones. Returns all
/// that were mended.
pub(super) fn link_tiles(mesh: &mut NavMesh, slots: &[u32], mut stale: Vec<u32>) -> Vec<u32> {
    let link = |&slot: &u32| sides_of(mesh, &mesh.tiles[slot as usize]);
    let linked: Vec<_> = if slots.len() <= FEW_TILES {
        slots.iter().map(link).collect()
    } else {
        slots.par_iter().map(link).collect()
    };
    let is_new = |slot: u32| slots.binary_search(&slot).is_ok();
    let mut mirrored = Vec::with_capacity(stale.len() + 4);
    for (&slot, (sides, slices)) in slots.iter().zip(linked) {
        for (index, slice) in (0..).zip(&slices) {
            for side in &sides[slice.range()] {
                if let Some(across) = side.across.filter(|to| to.slot != slot && !is_new(to.slot)) {
                    let here = PolyRef { slot, index };
                    mirrored.push((across, SideRecord::new(side.end, side.start, Some(here))));
                }
            }
        }
        set_sides(&mut mesh.tiles[slot as usize], sides, slices);
    }
    mirrored.sort_by_key(|&(polygon, _)| polygon);
    stale.retain(|&slot| !is_new(slot));
    stale.sort_unstable();
    let mut neighbours: Vec<_> =
        stale.iter().copied().chain(mirrored.iter().map(|(polygon, _)| polygon.slot)).collect();
    neighbours.sort_unstable();
    neighbours.dedup();
    let (mut changed, mut stale, mut mirrored) = (Vec::new(), &stale[..], &mirrored[..]);
    for &slot in &neighbours {
        let (old, new);
        (old, stale) = stale.split_at(stale.partition_point(|&other| other == slot));
        (new, mirrored) = mirrored.split_at(mirrored.partition_point(|new| new.0.slot == slot));
        let tile = &mut mesh.tiles[slot as usize];
        if old.len() != new.len() || !redirect_portals(tile, new, is_new) {
            mend_sides(tile, new, is_new, &mut changed);
        }
    }
    for &slot in slots {
        for index in 0..mesh.tiles[slot as usize].polygons.len() as u32 {
            pair_sides(&mut mesh.tiles, PolyRef { slot, index });
        }
    }
    changed.into_iter().for_each(|polygon| pair_sides(&mut mesh.tiles, polygon));
    neighbours
}

/// Most often a tile's portals to replaced tiles stay where they are, and only lead to other
/// polygons. Returns whether each of `mirrored` took the place of one.
fn redirect_portals(
    tile: &mut Tile,
    mirrored: &[(PolyRef, SideRecord)],
    is_new: impl Fn(u32) -> bool,
) -> bool {
    mirrored.iter().all(|(polygon, new)| {
        let sides = &mut tile.sides[tile.polygons[polygon.index as usize].sides.range()];
        let old = sides.iter_mut().find(|old| {
            (old.start, old.end) == (new.start, new.end)
                && old.twin != SideRecord::UNPAIRED
                && old.across.is_some_and(|across| is_new(across.slot))
        });
        old.map(|old| *old = *new).is_some()
    })
}

fn set_sides(tile: &mut Tile, sides: Vec<SideRecord>, slices: Vec<Slice>) {
    tile.sides = sides;
    for (polygon, sides) in tile.polygons.iter_mut().zip(slices) {
        let bits = (0..u32::BITS).zip(&tile.sides[sides.range()]);
        polygon.portals = bits.map(|(bit, side)| u32::from(side.across.is_some()) << bit).sum();
        polygon.sides = sides;
    }
}

/// Swaps a tile's portals to replaced tiles for those in `mirrored`, which is in order of polygon.
fn mend_sides(
    tile: &mut Tile,
    mirrored: &[(PolyRef, SideRecord)],
    is_new: impl Fn(u32) -> bool,
    changed: &mut Vec<PolyRef>,
) {
    let slot = tile.id.slot;
    let (mut sides, mut slices) =
        (Vec::with_capacity(tile.sides.len() + 8), Vec::with_capacity(tile.polygons.len()));
    let (mut rest, mut portals) = (mirrored, Vec::new());
    for (index, polygon) in (0..).zip(&tile.polygons) {
        let (here, old, first) =
            (PolyRef { slot, index }, &tile.sides[polygon.sides.range()], sides.len());
        let new;
        (new, rest) = rest.split_at(rest.iter().take_while(|new| new.0 == here).count());
        let is_stale = |side: &SideRecord| side.across.is_some_and(|across| is_new(across.slot));
        if new.is_empty() && !old.iter().any(is_stale) {
            sides.extend_from_slice(old);
        } else {
            changed.push(here);
            add_sides(tile, index, &mut sides, &mut portals, |start, end, portals| {
                let (a, b) = (plan(start), plan(end));
                let is_on_edge = |side: &&SideRecord| {
                    let (c, d) = (plan(side.start), plan(side.end));
                    let middle = c.midpoint(d);
                    turn(a, b, c) == 0.0
                        && turn(a, b, d) == 0.0
                        && (middle - a).dot(middle - b) < 0.0
                };
                let kept = old.iter().filter(|side| side.across.is_some() && !is_stale(side));
                let all = kept.chain(new.iter().map(|new| &new.1)).filter(is_on_edge);
                portals.extend(all.map(|side| SideRecord::new(side.start, side.end, side.across)));
            });
        }
        slices.push(Slice::new(first..sides.len()));
    }
    set_sides(tile, sides, slices);
}

/// Adds a polygon's sides. `find_portals` lists those on a border edge, given its ends.
fn add_sides(
    tile: &Tile,
    polygon: u32,
    sides: &mut Vec<SideRecord>,
    portals: &mut Vec<SideRecord>,
    find_portals: impl Fn(Vec3, Vec3, &mut Vec<SideRecord>),
) {
    for (start, end, edge) in tile.shape.edges(polygon) {
        match edge {
            Edge::Wall => sides.push(SideRecord::new(start, end, None)),
            Edge::Inner { polygon: index } => {
                sides.push(SideRecord::new(
                    start,
                    end,
                    Some(PolyRef { slot: tile.id.slot, index }),
                ));
            }
            Edge::Border => {
                find_portals(start, end, portals);
                fill_edge(start, end, portals, sides);
            }
        }
    }
}

/// Tells each of a polygon's portals, and its twin, where the other is.
fn pair_sides(tiles: &mut [Tile], polygon: PolyRef) {
    let range_of = |tiles: &[Tile], PolyRef { slot, index }: PolyRef| {
        tiles[slot as usize].polygons[index as usize].sides.range()
    };
    for (place, own) in (0..).zip(range_of(tiles, polygon)) {
        let side = tiles[polygon.slot as usize].sides[own];
        let Some(across) = side.across.filter(|_| side.twin == SideRecord::UNPAIRED) else {
            continue;
        };
        let is_twin = |other: &SideRecord| {
            other.across == Some(polygon) && other.start == side.end && other.end == side.start
        };
        let range = range_of(tiles, across);
        let theirs = &mut tiles[across.slot as usize].sides[range];
        tiles[polygon.slot as usize].sides[own] = match theirs.iter().position(is_twin) {
            Some(twin) => {
                theirs[twin].twin = place;
                SideRecord { twin: twin as u32, ..side }
            }
            // Only polygons that overlap, as a damaged file's might, leave a portal without one.
            None => SideRecord::new(side.start, side.end, None),
        };
    }
}

fn sides_of(mesh: &NavMesh, tile: &Tile) -> (Vec<SideRecord>, Vec<Slice>) {
    let (facing, mut portals) = (FacingBorders::new(mesh, tile), Vec::new());
    let mut sides = Vec::with_capacity(tile.shape.edge_count() + tile.borders.len());
    let slices = (0..tile.shape.polygon_count() as u32).map(|polygon| {
        let first = sides.len();
        add_sides(tile, polygon, &mut sides, &mut portals, |start, end, portals| {
            facing.find_portals(BorderEdge { polygon, start, end }, portals);
        });
        Slice::new(first..sides.len())
    });
    let slices = slices.collect();
    sides.shrink_to_fit();
    (sides, slices)
}

/// Moves an edge's portals to `sides` in order, with walls between them.
fn fill_edge(start: Vec3, end: Vec3, portals: &mut Vec<SideRecord>, sides: &mut Vec<SideRecord>) {
    let along = |point: Vec3| (plan(point) - plan(start)).dot(plan(end) - plan(start));
    portals.sort_by(|a, b| {
        along(a.start).total_cmp(&along(b.start)).then(along(b.end).total_cmp(&along(a.end)))
    });
    let mut reached = start;
    for portal in portals.drain(..) {
        // Pieces that overlap, if only by rounding, share tile lines and offer a stretch twice.
        if along(portal.end) <= along(reached) {
            continue;
        }
        if along(portal.start) > along(reached) {
            sides.push(SideRecord::new(reached, portal.start, None));
        }
        sides.push(portal);
        reached = portal.end;
    }
    if along(end) > along(reached) {
        sides.push(SideRecord::new(reached, end, None));
    }
}
