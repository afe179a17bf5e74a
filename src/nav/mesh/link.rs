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

/// Works out the sides of the tiles in `slots`.
pub(super) fn link_tiles(mesh: &mut NavMesh, slots: &[u32]) {
    let linked: Vec<_> =
        slots.par_iter().map(|&slot| sides_of(mesh, &mesh.tiles[slot as usize])).collect();
    for (&slot, (sides, slices)) in slots.iter().zip(linked) {
        let tile = &mut mesh.tiles[slot as usize];
        tile.sides = sides;
        for (polygon, sides) in tile.polygons.iter_mut().zip(slices) {
            let portals = tile.sides[sides.range()].iter().filter(|side| side.across.is_some());
            (polygon.sides, polygon.dead_end) = (sides, portals.count() == 1);
        }
    }
    for &slot in slots {
        for index in 0..mesh.tiles[slot as usize].polygons.len() as u32 {
            pair_sides(mesh, PolyRef { slot, index });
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
        for (start, end, edge) in tile.shape.edges(polygon) {
            match edge {
                Edge::Wall => sides.push(SideRecord::new(start, end, None)),
                Edge::Inner { polygon: index } => {
                    let across = Some(PolyRef { slot: tile.id.slot, index });
                    sides.push(SideRecord::new(start, end, across));
                }
                Edge::Border => {
                    let (edge, here) = (BorderEdge { polygon, start, end }, tile.id.slot);
                    index.for_each_meeting(in_plan(&edge), |other| {
                        portals.extend(portal_between(mesh, (here, edge), facing[other as usize]));
                    });
                    fill_edge(start, end, &mut portals, &mut sides);
                }
            }
        }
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
