//! Finds the portals on a tile's border edges. A portal is wherever two of them lie along each other;
//! their corners need not match. Both tiles work it out from the same numbers, so they agree on its
//! ends exactly.

use glam::{Vec3, Vec4};

use super::NavMesh;
use super::tile::{BorderEdge, PolyRef, SideRecord, Tile};
use crate::nav::geom::plan::{plan, turn};
use crate::nav::geom::{Bounds, Bvh};

/// So few edges are all tried sooner than they are indexed.
const FEW_EDGES: usize = 256;

/// The border edges that touch a tile, its own included.
pub(super) struct FacingBorders<'a> {
    mesh: &'a NavMesh,
    slot: u32,
    /// Each with its [`lows`] and its tile's slot.
    edges: Vec<(Vec4, u32, &'a BorderEdge)>,
    index: Option<Bvh>,
}

/// The least x, z, −x and −z of two points. Boxes meet in plan if one's are at most the other's
/// [`highs`].
#[inline]
fn lows(a: Vec3, b: Vec3) -> Vec4 {
    Vec4::new(a.x, a.z, -a.x, -a.z).min(Vec4::new(b.x, b.z, -b.x, -b.z))
}

#[inline]
fn highs(a: Vec3, b: Vec3) -> Vec4 {
    Vec4::new(a.x, a.z, -a.x, -a.z).max(Vec4::new(b.x, b.z, -b.x, -b.z))
}

fn in_plan(edge: &BorderEdge) -> Bounds {
    Bounds::enclosing([edge.start.with_y(0.0), edge.end.with_y(0.0)])
}

impl<'a> FacingBorders<'a> {
    pub(super) fn new(mesh: &'a NavMesh, tile: &Tile) -> Self {
        let mut edges = Vec::with_capacity(4 * tile.borders.len());
        if let Some(bounds) = tile.bounds() {
            let column = highs(bounds.min, bounds.max);
            mesh.for_each_tile_near(bounds, |other| {
                let group = |tile: &Tile| mesh.groups.get(tile.id.slot as usize);
                if group(other) != group(tile) {
                    return;
                }
                for edge in &other.borders {
                    let lows = lows(edge.start, edge.end);
                    if lows.cmple(column).all() {
                        edges.push((lows, other.id.slot, edge));
                    }
                }
            });
        }
        let index = (edges.len() > FEW_EDGES)
            .then(|| Bvh::new((0..).zip(edges.iter().map(|(_, _, edge)| in_plan(edge)))));
        Self { mesh, slot: tile.id.slot, edges, index }
    }

    /// Adds the portals on one of the tile's own edges, in no order.
    pub(super) fn find_portals(&self, edge: BorderEdge, portals: &mut Vec<SideRecord>) {
        let mut consider = |&(_, slot, other): &(Vec4, u32, &BorderEdge)| {
            if let Some(portal) = portal_between(self.mesh, (self.slot, edge), (slot, *other)) {
                portals.push(portal);
            }
        };
        if let Some(index) = &self.index {
            index.for_each_meeting(in_plan(&edge), |other| consider(&self.edges[other as usize]));
        } else {
            let highs = highs(edge.start, edge.end);
            self.edges.iter().filter(|other| other.0.cmple(highs).all()).for_each(consider);
        }
    }
}

#[inline]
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
    let across = PolyRef { slot: there, index: other.polygon };
    if edge.start == other.end && edge.end == other.start {
        return Some(SideRecord::new(start, end, Some(across)));
    }
    let middle = plan(start).midpoint(plan(end));
    let own_height = mesh.at(PolyRef { slot: here, index: edge.polygon }).height_at(middle);
    ((own_height - mesh.at(across).height_at(middle)).abs() < mesh.seam_height())
        .then_some(SideRecord::new(start, end, Some(across)))
}
