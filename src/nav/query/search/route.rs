//! Turns the trail of a search's node into a path.

use glam::Vec3;
use smallvec::SmallVec;

use super::frontier::{Frontier, Via};
use super::funnel::{Gate, pull_taut};
use super::refract::{Walk, refract};
use crate::nav::geom::plan::{plan, polyline_length};
use crate::nav::query::path::LinkCrossing;
use crate::nav::{Algorithm, Filter, NavMesh, Path, PolyId};

/// The path from `start` to `end`, which is in the polygon of the node `last`. The caller fills in
/// which search made it.
pub(super) fn path_to(
    mesh: &NavMesh,
    filter: &(impl Filter + ?Sized),
    only_rate: Option<f32>,
    frontier: &Frontier,
    last: u32,
    [start, end]: [Vec3; 2],
) -> Path {
    // The gate before each polygon, which means nothing for the first or after a link.
    let mut gates = SmallVec::<[Gate; 64]>::new();
    let (mut polygons, mut hops) = (SmallVec::<[PolyId; 64]>::new(), Vec::new());
    for (_, node) in frontier.trail(last) {
        let polygon = mesh.at(node.polygon);
        gates.push(match node.via {
            Via::Target => continue,
            Via::Side(entry) => {
                let side = &polygon.side_records()[entry as usize];
                Gate { left: side.start, right: side.end }
            }
            Via::Hop(hop) => {
                let before = frontier.nodes[node.parent as usize].polygon;
                hops.push((polygons.len(), mesh.hops_from(before)[hop as usize]));
                Gate::at(start)
            }
            Via::Start => Gate::at(start),
        });
        polygons.push(polygon.id());
    }
    gates.reverse();
    let (count, corridor) = (polygons.len(), polygons.iter().rev().copied().collect());
    let mut path = Path {
        corridor,
        corners: Vec::new(),
        links: Vec::new(),
        cost: 0.0,
        algorithm: Algorithm::default(),
        nodes_expanded: 0,
        corner_places: SmallVec::new(),
    };

    // Each link ends one walk and starts the next.
    let (mut start, mut first, mut cost) = (start, 0, 0.0);
    loop {
        let hop = hops.pop();
        let (place, end) =
            hop.map_or((count, end), |(later, hop)| (count - 1 - later, hop.from.position));
        let walk = Walk {
            mesh,
            start,
            end,
            polygons: &path.corridor[first..place],
            gates: &gates[first + 1..place],
        };
        let mut corners = pull_taut(start, walk.gates, end);
        cost += match only_rate {
            Some(rate) => polyline_length(corners.iter().map(|corner| corner.0)) * f64::from(rate),
            None => refract(&walk, &mut corners, |polygon| filter.cost(polygon)),
        };
        add_corners(&mut path, &corners, first);
        let Some((_, hop)) = hop else { break };
        let rate = mesh.link(hop.link).map_or(1.0, |link| filter.link_cost(&link));
        cost += plan(end).distance(plan(hop.to.position)) * f64::from(rate);
        path.links.push(LinkCrossing { link: hop.link, corner: path.corners.len() - 1 });
        (start, first) = (hop.to.position, place);
    }
    if path.corners.len() == 1 {
        path.corners.push(end);
        path.corner_places.push(count - 1);
    }
    path.cost = cost as f32;
    path
}

/// Adds a walk's corners, leaving out any that repeats the last.
fn add_corners(path: &mut Path, corners: &[(Vec3, usize)], first_place: usize) {
    let walk_start = path.corners.len();
    path.corners.reserve(corners.len());
    path.corner_places.reserve(corners.len());
    for &(corner, passed) in corners {
        if path.corners[walk_start..].last().is_some_and(|&last| plan(last) == plan(corner)) {
            if path.corners.len() == walk_start + 1 {
                continue;
            }
            path.corners.pop();
            path.corner_places.pop();
        }
        path.corners.push(corner);
        path.corner_places.push(first_place + passed);
    }
}
