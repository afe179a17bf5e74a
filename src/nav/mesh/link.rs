//! Joins tiles. A portal is wherever two border edges lie along each other; their corners need not
//! match. Both tiles work it out from the same numbers, so they agree on its ends exactly.

use glam::Vec3;
use rayon::prelude::*;

use super::NavMesh;
use super::shape::Edge;
use super::tile::{BorderEdge, PolyRef, SideRecord, Tile};
use crate::nav::collections::Slice;
use crate::nav::geom::plan::{plan, turn};
use crate::nav::geom::{Bounds, Bvh};

/// So few are linked sooner than other threads wake.
const FEW_TILES: usize = 16;

/// Works out the sides of the new tiles in `slots`, which are in order, and mends those of the tiles
/// around them. `neighbours` had portals to the old ones. Returns all that were mended.
pub(super) fn link_tiles(mesh: &mut NavMesh, slots: &[u32], mut neighbours: Vec<u32>) -> Vec<u32> {
    let link = |&slot: &u32| sides_of(mesh, &mesh.tiles[slot as usize]);
    let linked: Vec<_> = if slots.len() <= FEW_TILES {
        slots.iter().map(link).collect()
    } else {
        slots.par_iter().map(link).collect()
    };
    let is_new = |slot: u32| slots.binary_search(&slot).is_ok();
    let (mut changed, mut mirrored) = (Vec::new(), Vec::new());
    for (&slot, (sides, slices)) in slots.iter().zip(linked) {
        for (index, slice) in (0..).zip(&slices) {
            let here = PolyRef { slot, index };
            changed.push(here);
            mirrored.extend(sides[slice.range()].iter().filter_map(|side| {
                let across = side.across.filter(|across| !is_new(across.slot))?;
                Some((across, SideRecord::new(side.end, side.start, Some(here))))
            }));
        }
        set_sides(&mut mesh.tiles[slot as usize], sides, slices);
    }
    mirrored.sort_by_key(|&(polygon, _)| polygon);
    neighbours.extend(mirrored.iter().map(|(polygon, _)| polygon.slot));
    neighbours.retain(|&slot| !is_new(slot));
    neighbours.sort_unstable();
    neighbours.dedup();
    for &slot in &neighbours {
        mend_sides(&mut mesh.tiles[slot as usize], &mirrored, is_new, &mut changed);
    }
    changed.into_iter().for_each(|polygon| pair_sides(mesh, polygon));
    neighbours
}

fn set_sides(tile: &mut Tile, sides: Vec<SideRecord>, slices: Vec<Slice>) {
    tile.sides = sides;
    for (polygon, sides) in tile.polygons.iter_mut().zip(slices) {
        let portals = tile.sides[sides.range()].iter().filter(|side| side.across.is_some());
        (polygon.sides, polygon.dead_end) = (sides, portals.count() == 1);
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
    let (mut rest, mut portals) =
        (&mirrored[mirrored.partition_point(|new| new.0.slot < slot)..], Vec::new());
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
                portals.extend(kept.chain(new.iter().map(|new| &new.1)).filter(is_on_edge));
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
fn pair_sides(mesh: &mut NavMesh, polygon: PolyRef) {
    for place in 0..mesh.at(polygon).side_records().len() {
        let side = mesh.at(polygon).side_records()[place];
        let Some(across) = side.across else { continue };
        let is_twin = |other: &SideRecord| {
            other.across == Some(polygon) && other.start == side.end && other.end == side.start
        };
        let twin = mesh.at(across).side_records().iter().position(is_twin);
        let mut set = |owner: PolyRef, place: usize, twin: Option<usize>| {
            let index = mesh.at(owner).side_ref(place).index;
            let side = &mut mesh.tiles[owner.slot as usize].sides[index as usize];
            match twin {
                Some(twin) => side.twin = twin as u32,
                // Only polygons that overlap, as a damaged file's might, leave a portal without one.
                None => side.across = None,
            }
        };
        set(polygon, place, twin);
        if let Some(twin) = twin {
            set(across, twin, Some(place));
        }
    }
}

fn sides_of(mesh: &NavMesh, tile: &Tile) -> (Vec<SideRecord>, Vec<Slice>) {
    let facing = facing_borders(mesh, tile);
    let index = Bvh::new((0..).zip(facing.iter().map(|(_, edge)| in_plan(edge))));
    let (mut sides, mut slices, mut portals) = (Vec::new(), Vec::new(), Vec::new());
    for polygon in 0..tile.shape.polygon_count() as u32 {
        let first = sides.len();
        add_sides(tile, polygon, &mut sides, &mut portals, |start, end, portals| {
            let (edge, here) = (BorderEdge { polygon, start, end }, tile.id.slot);
            index.for_each_meeting(in_plan(&edge), |other| {
                portals.extend(portal_between(mesh, (here, edge), facing[other as usize]));
            });
        });
        slices.push(Slice::new(first..sides.len()));
    }
    (sides, slices)
}

fn in_plan(edge: &BorderEdge) -> Bounds {
    Bounds::enclosing([edge.start.with_y(0.0), edge.end.with_y(0.0)])
}

/// The border edges that touch a tile, its own included, with their slots.
fn facing_borders(mesh: &NavMesh, tile: &Tile) -> Vec<(u32, BorderEdge)> {
    let mut facing = Vec::new();
    let Some(bounds) = tile.bounds() else { return facing };
    let column = bounds.grown(Vec3::new(0.0, f32::INFINITY, 0.0));
    mesh.for_each_tile_near(bounds, |other| {
        let touches = |edge: &&BorderEdge| in_plan(edge).meets(column);
        facing.extend(other.borders.iter().filter(touches).map(|&edge| (other.id.slot, edge)));
    });
    facing
}

fn portal_between(
    mesh: &NavMesh,
    (here, edge): (u32, BorderEdge),
    (there, other): (u32, BorderEdge),
) -> Option<SideRecord> {
    let (a, b, c, d) = (plan(edge.start), plan(edge.end), plan(other.start), plan(other.end));
    if turn(a, b, c) != 0.0 || turn(a, b, d) != 0.0 || (b - a).dot(d - c) >= 0.0 {
        return None;
    }
    // Of two ends at one spot the higher is taken, whichever tile asks.
    let innermost = |own: Vec3, theirs: Vec3, inward: f64| {
        let ahead = (plan(theirs) - plan(own)).dot(b - a) * inward;
        if ahead > 0.0 || ahead == 0.0 && theirs.y > own.y { theirs } else { own }
    };
    let start = innermost(edge.start, other.end, 1.0);
    let end = innermost(edge.end, other.start, -1.0);
    if (plan(end) - plan(start)).dot(b - a) <= 0.0 {
        return None;
    }
    let middle = plan(start).midpoint(plan(end));
    let across = PolyRef { slot: there, index: other.polygon };
    let own_height = mesh.at(PolyRef { slot: here, index: edge.polygon }).height_at(middle);
    ((own_height - mesh.at(across).height_at(middle)).abs() < mesh.seam_height())
        .then_some(SideRecord::new(start, end, Some(across)))
}

/// Moves an edge's portals to `sides` in order, with walls between them.
fn fill_edge(start: Vec3, end: Vec3, portals: &mut Vec<SideRecord>, sides: &mut Vec<SideRecord>) {
    let along = |point: Vec3| (plan(point) - plan(start)).dot(plan(end) - plan(start));
    portals.sort_by(|a, b| along(a.start).total_cmp(&along(b.start)));
    let mut reached = start;
    for portal in portals.drain(..) {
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
